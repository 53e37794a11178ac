//! `sarf repair`: feedback on one submission.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::{Failure, Outcome, RepairFlags, progress, warn};
use crate::exercise::{Folder, LoadError, SOLUTIONS};
use crate::feedback::{Detail, Format, Reply, printable, render, render_styled};
use crate::job::{self, Exercise, Job, MAX_JOB_BYTES, Runner};
use crate::syntax;

const MOST_FAULTS_TOLD: usize = 5;

/// Give feedback on one submission
#[derive(clap::Args)]
#[command(after_help = "\
Exits with 0 when there is a reply, whatever it says, and with 2 when it could not start.

Examples:
  sarf repair power Student.cs
  sarf repair power Student.cs --level 2
  sarf repair power Student.cs --format diff")]
pub struct Arguments {
    /// The exercise's folder
    exercise_dir: PathBuf,
    /// The student's program, or - for stdin
    file: PathBuf,
    /// How much to tell: 1 the number of changes, 2 lines, 3 statements, 4 the faulty parts, 5 the fix
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=5))]
    level: Option<u8>,
    /// Tell only these, of what the level allows
    #[arg(long, value_name = "DETAILS", value_delimiter = ',')]
    show: Option<Vec<Detail>>,
    /// How to write the reply
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    #[command(flatten)]
    repair: RepairFlags,
}

pub fn run(arguments: Arguments) -> Outcome {
    let mut runner = Runner::new(arguments.repair.options()?);
    let source = read_source(&arguments.file)?;
    let exercise = load(&arguments.exercise_dir)?;
    let mut job = Job::new(&exercise.spec().id, source);
    job.id = arguments.file.file_name().map(|name| name.to_string_lossy().into_owned());
    (job.level, job.show) = (arguments.level, arguments.show);
    let reply = runner.answer_locally(&job, &exercise).reply;
    print(&reply, &job.source, if arguments.json { Format::Json } else { arguments.format })?;
    Ok(ExitCode::SUCCESS)
}

pub(super) fn print(reply: &Reply, source: &str, format: Format) -> io::Result<()> {
    if format == Format::Text {
        return anstream::stdout().lock().write_all(render_styled(reply, source).as_bytes());
    }
    let mut text = render(reply, source, format);
    if io::stdout().is_terminal() {
        text = printable(&text.replace("\r\n", "\n"));
    }
    io::stdout().write_all(text.as_bytes())
}

/// Indexes an exercise, with a warning for the solutions that are left out.
pub(super) fn load(path: &Path) -> Result<Exercise, Failure> {
    load_changed(path, |_| {})
}

/// As [`load`], with a change to what was read.
pub(super) fn load_changed(path: &Path, change: impl FnOnce(&mut Folder)) -> Result<Exercise, Failure> {
    let spinner = progress("indexing the solutions", None);
    let mut folder = Folder::load(path)?;
    change(&mut folder);
    let indexed = job::index(folder, path).and_then(|indexed| job::require_solution(indexed, path))?;
    drop(spinner);
    for (name, fault) in indexed.faults.iter().take(MOST_FAULTS_TOLD) {
        warn(format!("{}: left out: {fault}", path.join(SOLUTIONS).join(name).display()));
    }
    if indexed.faults.len() > MOST_FAULTS_TOLD {
        warn(format!("{} solutions are left out in all; `sarf check` lists them", indexed.faults.len()));
    }
    Ok(indexed.into())
}

/// Reads only enough of a huge file to know that it is too large.
pub(super) fn read_source(path: &Path) -> Result<String, LoadError> {
    let mut bytes = Vec::new();
    let mut read = |input: &mut dyn Read| input.take(MAX_JOB_BYTES as u64).read_to_end(&mut bytes);
    let result =
        if path == "-" { read(&mut io::stdin()) } else { File::open(path).and_then(|mut file| read(&mut file)) };
    result.map_err(|error| LoadError::new(path, error))?;
    Ok(syntax::decode(&bytes))
}
