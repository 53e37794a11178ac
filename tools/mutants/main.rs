//! Compares the embedded engine with real .NET on mutated programs, which are what repair feeds it.
//!
//!     cargo run --release --example mutants -- record FOLDER verdicts.jsonl --count 50000
//!     cargo run --release --example mutants -- compare verdicts.jsonl
//!
//! Recording needs .NET and takes minutes. Comparing needs only the file and takes seconds.

mod compare;
mod mutate;
mod record;

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

type Fallible<T> = Result<T, Box<dyn Error>>;

/// Compares the embedded engine with real .NET on mutated programs.
#[derive(Parser)]
enum Command {
    /// Adds mutants, each with .NET's verdict, to a file.
    Record {
        /// Holds exercise folders, or console programs NAME.cs that read NAME.in, or both.
        folder: PathBuf,
        verdicts: PathBuf,
        /// How many mutants the file should hold in the end.
        #[arg(long, default_value_t = 1000)]
        count: usize,
        #[arg(long, default_value_t = 1)]
        seed: u64,
    },
    /// Runs recorded mutants on the embedded engine and groups the differences. Exits with 1 if there are any.
    Compare {
        #[arg(required = true)]
        verdicts: Vec<PathBuf>,
        /// Saves the shortest program of each group in this folder.
        #[arg(long)]
        save: Option<PathBuf>,
    },
}

fn main() -> Fallible<ExitCode> {
    let agrees = match Command::parse() {
        Command::Record { folder, verdicts, count, seed } => {
            record::record(&folder, &verdicts, count, seed).map(|()| true)
        }
        Command::Compare { verdicts, save } => compare::compare(&verdicts, save.as_deref()),
    };
    Ok(if agrees? { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
