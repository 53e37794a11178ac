//! `sarf import`: sorts past submissions, and takes the correct ones as solutions.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::parallel::{for_each_file, read_submissions};
use super::repair::load;
use super::{Outcome, Threads};
use crate::exercise::{LoadError, SOLUTIONS, SolutionFile, read_sources};
use crate::feedback::{Finding, count_of, printable};
use crate::job::{Exercise, Options, Runner};

/// Sort a folder of past submissions, and add the correct ones to an exercise's solutions
#[derive(clap::Args)]
#[command(after_help = "\
New solutions go to EXERCISE_DIR/solutions/imported, under names that say nothing of their authors.
The submissions are left as they are, and importing them again adds nothing.

Example:
  sarf import power last-term/power --list")]
pub struct Arguments {
    /// The exercise's folder
    exercise_dir: PathBuf,
    /// A folder of .cs files, each a whole program; subfolders too
    submissions_dir: PathBuf,
    /// Name each file beside what became of it
    #[arg(long)]
    list: bool,
    /// Sort the files, and write nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    threads: Threads,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Pile {
    New,
    Known,
    Suspect,
    Wrong,
    Invalid,
    Unsupported,
}

pub fn run(arguments: Arguments) -> Outcome {
    let (threads, options) = (arguments.threads.count(), Options::default());
    let submissions = read_submissions(&arguments.submissions_dir)?;
    let exercise = load(&arguments.exercise_dir)?;
    let home = arguments.exercise_dir.join(SOLUTIONS);
    let vouch = |runner: &mut Runner, file: &SolutionFile| runner.vouch(&exercise, &file.source);
    let known = for_each_file("reading the solutions", &read_sources(&home)?, threads, &options, vouch)?;
    let mut known: BTreeSet<u64> = known.into_iter().flatten().collect();
    let sorted =
        for_each_file("testing", &submissions, threads, &options, |runner, file| sort(runner, &exercise, file))?;

    let mut piles = BTreeMap::<Pile, Vec<&str>>::new();
    for (file, sorted) in submissions.iter().zip(sorted) {
        let pile = match sorted {
            Ok(fingerprint) if known.insert(fingerprint) => {
                if !arguments.dry_run {
                    let path = home.join("imported").join(format!("{fingerprint:016x}.cs"));
                    let written =
                        fs::create_dir_all(home.join("imported")).and_then(|()| fs::write(&path, &file.source));
                    written.map_err(|error| LoadError::new(&path, error))?;
                }
                Pile::New
            }
            Ok(_) => Pile::Known,
            Err(pile) => pile,
        };
        piles.entry(pile).or_default().push(&file.name);
    }

    let mut out = io::stdout().lock();
    writeln!(out, "Of {}:", count_of(submissions.len(), "submission"))?;
    for (pile, names) in &piles {
        writeln!(out, "{:>7} {}", names.len(), pile.describe())?;
        for name in names.iter().filter(|_| arguments.list || *pile == Pile::Suspect) {
            writeln!(out, "          {}", printable(name))?;
        }
    }
    let added = count_of(piles.get(&Pile::New).map_or(0, Vec::len), "solution");
    writeln!(out, "{} {added} to {}.", if arguments.dry_run { "Would add" } else { "Added" }, home.display())?;
    Ok(ExitCode::SUCCESS)
}

/// The fingerprint of a submission that is fit to be a solution, or else why it is not.
fn sort(runner: &mut Runner, exercise: &Exercise, file: &SolutionFile) -> Result<u64, Pile> {
    match runner.test(exercise, &file.source) {
        Finding::Correct => runner.vouch(exercise, &file.source).ok_or(Pile::Suspect),
        Finding::Wrong { .. } | Finding::NoEntry(_) | Finding::OutOfTime => Err(Pile::Wrong),
        Finding::Invalid(_) => Err(Pile::Invalid),
        Finding::Unsupported(_) => Err(Pile::Unsupported),
    }
}

impl Pile {
    fn describe(self) -> &'static str {
        match self {
            Pile::New => "correct and new",
            Pile::Known => "correct, and the same as a solution apart from names and layout",
            Pile::Suspect => "passing the tests, but left out for disagreeing with the solutions on other inputs",
            Pile::Wrong => "wrong",
            Pile::Invalid => "not compiling",
            Pile::Unsupported => "unsupported by the embedded engine",
        }
    }
}
