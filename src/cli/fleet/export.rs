//! `sarf export`: a published exercise back into a folder.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use crate::cli::{Failure, Outcome};
use crate::exercise::Folder;
use crate::feedback::count_of;
use crate::fleet::learning::{self, Export};
use crate::fleet::{RedisSettings, Store};

/// Write a published exercise, with all that it has learned, as an exercise folder
#[derive(clap::Args)]
#[command(after_help = "Example:\n  sarf export lcm next-term/lcm")]
pub struct Arguments {
    /// The exercise's id
    id: String,
    /// A folder that is new or empty
    dir: PathBuf,
    #[command(flatten)]
    redis: RedisSettings,
}

pub fn run(Arguments { id, dir, redis }: Arguments) -> Outcome {
    let Export { spec, solutions, rewrites } = learning::export(&mut Store::new(&redis)?, &id)?
        .ok_or_else(|| format!("there is no exercise {id:?}; `sarf exercises` lists them"))?;
    let counts = format!("{} and {}", count_of(solutions.len(), "solution"), count_of(rewrites.len(), "rewrite"));
    let rewrites = (!rewrites.is_empty()).then(|| serde_json::to_string_pretty(&rewrites));
    let rewrites = rewrites.transpose().map_err(Failure::new)?;
    Folder { spec, solutions, rewrites, warnings: Vec::new() }.save(&dir)?;
    writeln!(io::stdout(), "wrote {counts} to {}", dir.display())?;
    Ok(ExitCode::SUCCESS)
}
