//! `sarf report`: how a class did on one exercise.

mod approaches;
mod csv;
mod html;
mod mistakes;

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ValueEnum;
use serde::Serialize;

use super::parallel::{for_each_file, read_submissions};
use super::repair::load_changed;
use super::{Failure, Outcome, RepairFlags, Threads, progress};
use crate::exercise::{LoadError, Spec};
use crate::feedback::{Reply, Status, count_of, printable};
use crate::job::Job;

const FORMAT_VERSION: u32 = 1;

/// Report on a folder of submissions: approaches, common mistakes and each student's feedback
#[derive(clap::Args)]
#[command(after_help = "\
The report is for staff: it has every program, and every fix unless --level says otherwise.

Examples:
  sarf report power submissions -o report.html
  sarf report power submissions -o report.html -o marks.csv
  sarf report power submissions --format json | jq .mistakes")]
pub struct Arguments {
    /// The exercise's folder
    exercise_dir: PathBuf,
    /// A folder of .cs files, each a whole program; subfolders too
    submissions_dir: PathBuf,
    /// Write to this file, in the format that its name ends in; may be repeated [default: stdout]
    #[arg(long, short, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// The format, whatever the file's name [default: html]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// The feedback level, whatever the exercise's own
    #[arg(long, value_name = "N", default_value_t = Spec::DEFAULT_LEVEL)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=5))]
    level: u8,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    repair: RepairFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// One page that needs no other file
    Html,
    /// All that the page shows
    Json,
    /// One row a submission
    Csv,
}

#[derive(Serialize)]
struct Report {
    format: u32,
    exercise: String,
    title: Option<String>,
    summary: Summary,
    approaches: Vec<approaches::Approach>,
    mistakes: Vec<mistakes::Mistake>,
    submissions: Vec<Submission>,
}

#[derive(Serialize)]
struct Summary {
    submissions: usize,
    statuses: BTreeMap<Status, usize>,
    /// Those that were graded and are not correct.
    wrong: usize,
    repaired_pct: Option<f64>,
    /// Over the wrong ones.
    median_ms: Option<f64>,
    mean_ms: Option<f64>,
}

#[derive(Serialize)]
struct Submission {
    name: String,
    /// An index into the report's approaches. A text that cannot be parsed, even once mended, has none.
    approach: Option<usize>,
    source: String,
    reply: Reply,
}

pub fn run(arguments: Arguments) -> Outcome {
    if arguments.output.is_empty() && arguments.format.is_none() && io::stdout().is_terminal() {
        return Err(Failure::new("name a file for the page, as in `-o report.html`"));
    }
    let report = build(&arguments)?;
    if arguments.output.is_empty() {
        io::stdout().write_all(report.render(arguments.format.unwrap_or(Format::Html)).as_bytes())?;
        return Ok(ExitCode::SUCCESS);
    }
    for path in &arguments.output {
        let text = report.render(arguments.format.unwrap_or_else(|| format_of(path)));
        std::fs::write(path, text).map_err(|error| LoadError::new(path, error))?;
    }
    let summary = &report.summary;
    let names: Vec<String> = arguments.output.iter().map(|path| path.display().to_string()).collect();
    writeln!(
        io::stdout(),
        "{}: {} correct, and {} of {} wrong ones repaired. Wrote {}.",
        count_of(summary.submissions, "submission"),
        summary.count(Status::Correct),
        summary.count(Status::Repaired),
        summary.wrong,
        names.join(" and ")
    )?;
    Ok(ExitCode::SUCCESS)
}

fn format_of(path: &Path) -> Format {
    let extension = path.extension().and_then(|extension| extension.to_str()).unwrap_or_default();
    Format::from_str(extension, true).unwrap_or(Format::Html)
}

fn build(arguments: &Arguments) -> Result<Report, Failure> {
    let (options, threads) = (arguments.repair.options()?, arguments.threads.count());
    let files = read_submissions(&arguments.submissions_dir)?;
    let exercise = load_changed(&arguments.exercise_dir, |folder| folder.spec.level = arguments.level)?;
    let spec = exercise.spec();
    let mut submissions = for_each_file("repairing", &files, threads, &options, |runner, file| {
        let mut job = Job::new(&spec.id, &file.source);
        job.id = Some(file.name.clone());
        let reply = runner.answer_locally(&job, &exercise).reply;
        Submission { name: file.name.clone(), approach: None, source: job.source, reply }
    })?;
    let _spinner = progress("grouping", None);
    Ok(Report {
        format: FORMAT_VERSION,
        exercise: spec.id.clone(),
        title: spec.title.clone(),
        summary: Summary::of(&submissions),
        approaches: approaches::cluster(&mut submissions),
        mistakes: mistakes::tally(&submissions),
        submissions,
    })
}

impl Report {
    fn render(&self, format: Format) -> String {
        match format {
            Format::Html => html::page(self),
            Format::Json => printable(&serde_json::to_string_pretty(self).unwrap_or_default()) + "\n",
            Format::Csv => csv::table(self),
        }
    }
}

impl Summary {
    fn of(submissions: &[Submission]) -> Summary {
        let replies = || submissions.iter().map(|submission| &submission.reply);
        let count = |status| replies().filter(|reply| reply.status == status).count();
        let wrong =
            replies().filter(|reply| !matches!(reply.status, Status::Correct | Status::Unsupported | Status::Rejected));
        let mut times: Vec<f64> = wrong.map(|reply| reply.elapsed_ms).collect();
        times.sort_by(f64::total_cmp);
        let per_wrong = |total: f64| (!times.is_empty()).then(|| (10.0 * total / times.len() as f64).round() / 10.0);
        Summary {
            submissions: submissions.len(),
            statuses: Status::ALL.into_iter().map(|status| (status, count(status))).collect(),
            wrong: times.len(),
            repaired_pct: per_wrong(100.0 * count(Status::Repaired) as f64),
            median_ms: times.get(times.len() / 2).copied(),
            mean_ms: per_wrong(times.iter().sum()),
        }
    }

    fn count(&self, status: Status) -> usize {
        self.statuses.get(&status).copied().unwrap_or(0)
    }
}

impl Submission {
    /// The program's tree, or that of its mended text if it cannot be parsed as it is.
    fn tree(&self) -> Option<crate::syntax::Tree> {
        let partial = self.reply.partial.as_ref().and_then(|partial| partial.source.as_ref());
        let texts = [Some(&self.source), self.reply.repaired_source.as_ref(), partial];
        texts.into_iter().flatten().find_map(|text| crate::syntax::parse_draft(text).ok())
    }
}
