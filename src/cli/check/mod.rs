//! `sarf check`: validates an exercise, its solutions and the strength of its tests.

mod weakness;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anstyle::AnsiColor;

use super::{Failure, Outcome, Threads, progress, terminal};
use crate::exercise::{Folder, MANIFEST, SOLUTIONS, SolutionFile, Test};
use crate::feedback::{count_of, printable};
use crate::job;

const MOST_DISPUTES_TOLD: usize = 8;
/// A teacher's own solutions are few, and imported ones have guards that nothing needs.
const MOST_SOLUTIONS_PROBED: usize = 3;

/// Validate an exercise, name each solution that fails, and warn of weak tests
#[derive(clap::Args)]
#[command(after_help = "\
Exits with 0 if every solution passes, 1 if one does not, and 2 if an exercise cannot be read.

Example:
  sarf check power")]
pub struct Arguments {
    /// The exercise's folder, or a folder of exercises
    exercise_dir: PathBuf,
    /// Exit with 1 on a warning too
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    threads: Threads,
}

struct Findings {
    errors: Vec<String>,
    warnings: Vec<String>,
    summary: String,
}

pub fn run(arguments: Arguments) -> Outcome {
    arguments.threads.count();
    let (red, yellow) = (AnsiColor::Red.on_default().bold(), AnsiColor::Yellow.on_default().bold());
    let mut exit_code = 0;
    for path in Folder::discover(&arguments.exercise_dir)? {
        let Findings { errors, warnings, summary } = match check(&path) {
            Ok(findings) => findings,
            Err(Failure::Error(cause)) => {
                terminal::error(cause);
                exit_code = 2;
                continue;
            }
            Err(failure) => return Err(failure),
        };
        let mut out = anstream::stdout().lock();
        for error in &errors {
            writeln!(out, "{red}error:{red:#} {}", printable(error))?;
        }
        for warning in &warnings {
            writeln!(out, "{yellow}warning:{yellow:#} {}", printable(warning))?;
        }
        writeln!(out, "{}", printable(&summary))?;
        exit_code = exit_code.max(u8::from(!errors.is_empty() || arguments.strict && !warnings.is_empty()));
    }
    Ok(ExitCode::from(exit_code))
}

fn check(path: &Path) -> Result<Findings, Failure> {
    let _spinner = progress("testing the solutions", None);
    let folder = Folder::load(path)?;
    let (manifest, solutions) = (path.join(MANIFEST), path.join(SOLUTIONS));
    let in_manifest = |text: &String| format!("{}: {text}", manifest.display());
    let in_solution = |name: &str, text: &str| format!("{}: {text}", solutions.join(name).display());
    let mut warnings: Vec<String> =
        folder.warnings.iter().chain(&weakness::of_tests(&folder.spec)).map(in_manifest).collect();
    let own = folder.solutions.iter().filter(|solution| !solution.name.starts_with("imported/"));
    let probed: Vec<SolutionFile> = own.take(MOST_SOLUTIONS_PROBED).cloned().collect();
    let total = folder.solutions.len();

    let indexed = job::index(folder, path)?;
    let spec = &indexed.knowledge.spec;
    let errors: Vec<String> = indexed.faults.iter().map(|(name, fault)| in_solution(name, fault)).collect();
    for SolutionFile { name, source } in
        probed.iter().filter(|file| indexed.faults.iter().all(|(name, _)| *name != file.name))
    {
        warnings.extend(weakness::untested_conditions(spec, source).iter().map(|text| in_solution(name, text)));
    }
    if !indexed.disputed.is_empty() {
        let offers = indexed.disputed.iter().take(MOST_DISPUTES_TOLD);
        let offers = offers.map(|case| format!("\n    {},", Test { case: case.clone(), hidden: false }.to_manifest()));
        warnings.push(in_manifest(&format!(
            "solutions that pass every test disagree on these inputs, shown with the commonest result. \
             If the task allows such an input, check its result and add it to the tests:{}",
            offers.collect::<String>()
        )));
    }
    let summary = format!(
        "{}: {}, passed by {} of {} ({} distinct, in {}); {}",
        spec.id,
        count_of(spec.tests.len(), "test"),
        total - errors.len(),
        count_of(total, "solution"),
        indexed.knowledge.solution_count(),
        count_of(indexed.shards.len(), "structure"),
        count_of(warnings.len(), "warning"),
    );
    Ok(Findings { errors, warnings, summary })
}
