//! `sarf demo`: repairs of the examples, which are built into the binary.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anstyle::Style;

use super::{Failure, Outcome};
use crate::exercise::{Folder, LoadError, SolutionFile, Spec};
use crate::feedback::{Status, render_styled};
use crate::job::{self, Exercise, Job, Options, Runner};

/// Repair the bundled examples
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  sarf demo
  sarf demo --save examples && sarf serve examples")]
pub struct Arguments {
    /// Write the examples into this folder instead
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,
}

/// A file's name and text.
type File = (&'static str, &'static str);

struct Example {
    id: &'static str,
    manifest: &'static str,
    solutions: &'static [File],
    submissions: &'static [File],
}

macro_rules! example {
    ($id:literal, solutions: [$($solution:literal),*], submissions: [$($submission:literal),*]) => {
        Example {
            id: $id,
            manifest: include_str!(concat!("../../examples/", $id, "/exercise.json")),
            solutions: &[$(example!($id, "/solutions/", $solution)),*],
            submissions: &[$(example!($id, "/submissions/", $submission)),*],
        }
    };
    ($id:literal, $folder:literal, $name:literal) => {
        (concat!($name, ".cs"), include_str!(concat!("../../examples/", $id, $folder, $name, ".cs")))
    };
}

const EXAMPLES: &[Example] = &[
    example!(
        "chessboard",
        solutions: ["helper", "parity", "repeat", "toggle", "two_rows"],
        submissions: ["extra_row", "missing_flip", "same_rows"]
    ),
    example!(
        "digit-sum",
        solutions: ["linq", "loop", "recursive", "text"],
        submissions: ["character_codes", "endless", "last_digit_only", "missing_semicolon"]
    ),
    example!(
        "grade-book",
        solutions: ["array", "linq", "running"],
        submissions: ["past_the_end", "whole_division"]
    ),
    example!(
        "word-count",
        solutions: ["flag", "pieces", "split", "starts"],
        submissions: ["empty_pieces", "never_reset", "single_letters"]
    ),
];

pub fn run(arguments: Arguments) -> Outcome {
    match arguments.save {
        Some(folder) => save(&folder),
        None => show(),
    }
}

fn show() -> Outcome {
    let (heading, faint) = (Style::new().bold().underline(), Style::new().dimmed());
    let mut out = anstream::stdout().lock();
    let mut runner = Runner::new(Options::default());
    let (mut repaired, mut total) = (0, 0);
    for example in EXAMPLES {
        let exercise = Exercise::from(job::index(example.folder()?, Path::new(example.id))?);
        for (name, source) in example.submissions {
            let reply = runner.answer_locally(&Job::new(example.id, *source), &exercise).reply;
            let (id, time) = (example.id, reply.elapsed_ms);
            writeln!(out, "{heading}{id}/submissions/{name}{heading:#} {faint}({time:.1} ms){faint:#}")?;
            writeln!(out, "{}", render_styled(&reply, source))?;
            repaired += usize::from(reply.status == Status::Repaired);
            total += 1;
        }
    }
    writeln!(out, "Repaired {repaired} of {total} submissions. `sarf demo --save examples` writes out these files.")?;
    Ok(ExitCode::SUCCESS)
}

fn save(folder: &Path) -> Outcome {
    for example in EXAMPLES {
        let home = folder.join(example.id);
        example.folder()?.save(&home)?;
        let submissions = home.join("submissions");
        std::fs::create_dir(&submissions).map_err(|error| LoadError::new(&submissions, error))?;
        for (name, source) in example.submissions {
            std::fs::write(submissions.join(name), source).map_err(|error| LoadError::new(&submissions, error))?;
        }
    }
    writeln!(std::io::stdout(), "Wrote {} exercises into {}.", EXAMPLES.len(), folder.display())?;
    Ok(ExitCode::SUCCESS)
}

impl Example {
    fn folder(&self) -> Result<Folder, Failure> {
        let solutions =
            self.solutions.iter().map(|&(name, source)| SolutionFile { name: name.into(), source: source.into() });
        let spec = Spec::from_manifest(self.manifest, self.id)?;
        Ok(Folder { spec, solutions: solutions.collect(), rewrites: None, warnings: Vec::new() })
    }
}
