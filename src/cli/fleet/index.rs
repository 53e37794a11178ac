//! `sarf index`: exercise folders into Redis.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use crate::cli::terminal::error;
use crate::cli::{Failure, Outcome, Threads, progress, warn};
use crate::exercise::{Folder, LoadError, MANIFEST, SOLUTIONS, SolutionFile};
use crate::feedback::{count_of, printable};
use crate::fleet::learning::{self, Published};
use crate::fleet::{Backoff, Error, RedisSettings, Store};
use crate::job;
use crate::repair::Indexed;

/// Publish an exercise, or a folder of them, to the fleet's Redis
#[derive(clap::Args)]
#[command(after_help = "Example:\n  sarf index exercises --redis-url redis://store:6379\n\n\
    Exit code: 0 if every exercise was published, 1 if some were not, 2 if none could be.")]
pub struct Arguments {
    /// An exercise's folder, or a folder of them
    dir: PathBuf,
    /// How long to wait for a Redis that does not answer
    #[arg(long, env = "SARF_WAIT_S", value_name = "SECONDS", default_value_t = 0)]
    wait_s: u32,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    redis: RedisSettings,
}

pub fn run(arguments: Arguments) -> Outcome {
    arguments.threads.count();
    let paths = Folder::discover(&arguments.dir)?;
    let patience = Duration::from_secs(arguments.wait_s.into());
    let mut store = Store::new(&arguments.redis)?;
    persist(patience, || store.probe())?;
    let mut folders_by_id = HashMap::<String, usize>::new();
    paths.iter().for_each(|path| *folders_by_id.entry(Folder::id(path)).or_default() += 1);
    let bar = progress("indexing", Some(paths.len()));
    let mut failures = 0;
    for path in &paths {
        let loaded = match folders_by_id.get(&Folder::id(path)) {
            Some(2..) => Err(LoadError::new(path, "another folder has the same id; give each its own")),
            _ => load(path, |warning| bar.suspend(|| warn(warning))),
        };
        match loaded {
            Ok((indexed, solutions)) => {
                let published = persist(patience, || learning::publish(&mut store, &indexed, &solutions))?;
                bar.suspend(|| report(&published))?;
            }
            Err(cause) => {
                bar.suspend(|| error(cause));
                failures += 1;
            }
        }
        bar.inc(1);
    }
    Ok(ExitCode::from(if failures == paths.len() { 2 } else { u8::from(failures > 0) }))
}

fn load(path: &Path, warn: impl Fn(LoadError)) -> Result<(Indexed, Vec<SolutionFile>), LoadError> {
    let folder = Folder::load(path)?;
    folder.warnings.iter().for_each(|warning| warn(LoadError::new(&path.join(MANIFEST), warning)));
    let solutions = folder.solutions.clone();
    let indexed = job::index(folder, path)?;
    for (name, fault) in &indexed.faults {
        warn(LoadError::new(&path.join(SOLUTIONS).join(name), format!("left out: {fault}")));
    }
    if indexed.knowledge.solution_count() == 0 {
        return Err(LoadError::new(&path.join(SOLUTIONS), "no solution passes the tests, so nothing was published"));
    }
    Ok((indexed, solutions))
}

fn persist<T>(patience: Duration, mut attempt: impl FnMut() -> Result<T, Error>) -> Result<T, Error> {
    let (start, mut backoff) = (Instant::now(), Backoff::default());
    loop {
        match attempt() {
            Err(error @ Error::Store(_)) if start.elapsed() < patience => warn(format!("{error}; trying again")),
            outcome => return outcome,
        }
        std::thread::sleep(backoff.pause());
    }
}

fn report(Published { listing, forgotten, damage }: &Published) -> Result<(), Failure> {
    let id = printable(&listing.spec.id);
    if damage.is_some() {
        warn(format!("{id}: the stored exercise was damaged, and whatever it had learned is lost"));
    }
    if *forgotten > 0 {
        warn(format!("{id}: dropped {} that now fail or are in the folder", count_of(*forgotten, "learned solution")));
    }
    let learned = if listing.learned > 0 { format!(" ({} learned)", listing.learned) } else { String::new() };
    let line = format!("{id}: version {}, {}{learned}", listing.version, count_of(listing.solutions, "solution"));
    match writeln!(io::stdout(), "{line}") {
        // The other exercises are still to be published.
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written?),
    }
}
