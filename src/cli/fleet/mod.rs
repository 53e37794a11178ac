//! The commands that talk to RabbitMQ and Redis.

mod dead;
mod exercises;
mod export;
mod index;
mod submit;
mod worker;

use std::io::{self, Write};

use super::service::block_on;
use super::{Failure, Outcome};
use crate::feedback::printable;
use crate::fleet::Error;

#[derive(clap::Subcommand)]
pub enum Command {
    Index(index::Arguments),
    Worker(worker::Arguments),
    Submit(submit::Arguments),
    Exercises(exercises::Arguments),
    Export(export::Arguments),
    Dead(dead::Arguments),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Command::Index(arguments) => index::run(arguments),
            Command::Worker(arguments) => block_on(worker::run(arguments)),
            Command::Submit(arguments) => block_on(submit::run(arguments)),
            Command::Exercises(arguments) => exercises::run(arguments),
            Command::Export(arguments) => export::run(arguments),
            Command::Dead(arguments) => block_on(dead::run(arguments)),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        match error {
            Error::Broker(_) => Failure::new(format!("{error}; check the broker, and --amqp-url or SARF_AMQP_URL")),
            Error::Store(_) => Failure::new(format!("{error}; check the server, and --redis-url or SARF_REDIS_URL")),
            Error::Settings(_) | Error::Damaged { .. } => Failure::new(error),
        }
    }
}

fn print_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    Ok(writeln!(io::stdout(), "{}", serde_json::to_string(value).map_err(Failure::new)?)?)
}

/// The first row is the heading.
fn print_table<const COLUMNS: usize>(rows: &[[String; COLUMNS]]) -> Result<(), Failure> {
    let clean = |cell: &String| printable(cell).replace(['\n', '\t'], " ");
    let width = |column: usize| rows.iter().map(|row| clean(&row[column]).chars().count()).max().unwrap_or(0);
    let widths: [usize; COLUMNS] = std::array::from_fn(width);
    for row in rows {
        let cells: Vec<String> =
            row.iter().zip(widths).map(|(cell, width)| format!("{:width$}", clean(cell))).collect();
        writeln!(io::stdout(), "{}", cells.join("  ").trim_end())?;
    }
    Ok(())
}
