//! `sarf learn`: keeps what fixed past submissions, to try first on later ones.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::parallel::{for_each_file, read_submissions};
use super::repair::load_changed;
use super::{Outcome, RepairFlags, Threads};
use crate::exercise::{LoadError, REWRITES};
use crate::feedback::count_of;
use crate::job::Job;
use crate::repair::Rewrites;

/// Repair a folder of submissions, and keep the fixes in the exercise's rewrites.json
#[derive(clap::Args)]
#[command(after_help = "\
The fixes are added to those already learned, so learning from one folder twice counts it twice.

Example:
  sarf learn power last-term/power")]
pub struct Arguments {
    /// The exercise's folder
    exercise_dir: PathBuf,
    /// A folder of .cs files, each a whole program; subfolders too
    submissions_dir: PathBuf,
    /// Replace what was learned before
    #[arg(long)]
    fresh: bool,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    repair: RepairFlags,
}

pub fn run(arguments: Arguments) -> Outcome {
    let (options, threads) = (arguments.repair.options()?, arguments.threads.count());
    let submissions = read_submissions(&arguments.submissions_dir)?;
    let exercise = load_changed(&arguments.exercise_dir, |folder| drop(folder.rewrites.take_if(|_| arguments.fresh)))?;
    let mined = for_each_file("repairing", &submissions, threads, &options, |runner, file| {
        let answer = runner.answer_locally(&Job::new(&exercise.spec().id, &file.source), &exercise);
        answer.repaired.map(|repaired| Rewrites::mine(&file.source, &repaired))
    })?;
    let repaired = mined.iter().flatten().count();
    let mut rewrites = exercise.knowledge.rewrites.clone();
    mined.into_iter().flatten().for_each(|found| rewrites.merge(found));

    let path = arguments.exercise_dir.join(REWRITES);
    replace(&path, &rewrites).map_err(|error| LoadError::new(&path, error))?;
    let (submissions, rewrites) = (count_of(submissions.len(), "submission"), count_of(rewrites.len(), "rewrite"));
    writeln!(io::stdout(), "Repaired {repaired} of {submissions}. {} now holds {rewrites}.", path.display())?;
    Ok(ExitCode::SUCCESS)
}

/// A grader that loads the exercise meanwhile sees the old file or the new one, never half of it.
fn replace(path: &Path, rewrites: &Rewrites) -> io::Result<()> {
    let draft = path.with_file_name(format!(".{REWRITES}.{}", std::process::id()));
    std::fs::write(&draft, serde_json::to_string_pretty(rewrites)? + "\n")?;
    std::fs::rename(draft, path)
}
