//! `sarf dead`: the jobs that the fleet has given up on.

use std::io::{self, Write};
use std::process::ExitCode;

use super::{print_json, print_table};
use crate::cli::Outcome;
use crate::cli::terminal::error;
use crate::feedback::count_of;
use crate::fleet::{AmqpSettings, DeadLetters};

/// List, retry or discard the jobs that the fleet has given up on
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  sarf dead list\n  sarf dead list --json | sarf batch exercises\n  sarf dead retry s-17"
)]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
    #[command(flatten)]
    amqp: AmqpSettings,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Show the dead letters, and leave them where they are
    List {
        /// As JSON Lines, with the students' programs; each line is also a job
        #[arg(long, env = "SARF_JSON")]
        json: bool,
    },
    /// Send dead letters to the workers again
    Retry {
        /// The jobs' ids [default: all]
        ids: Vec<String>,
    },
    /// Delete dead letters for good
    Discard {
        /// The jobs' ids
        #[arg(required_unless_present = "all")]
        ids: Vec<String>,
        /// Every one
        #[arg(long, conflicts_with = "ids")]
        all: bool,
    },
}

pub async fn run(arguments: Arguments) -> Outcome {
    let mut letters = DeadLetters::open(&arguments.amqp).await?;
    let outcome = match &arguments.action {
        Action::List { json } => list(&mut letters, *json).await,
        Action::Retry { ids } => settle(&mut letters, ids, true).await,
        Action::Discard { ids, .. } => settle(&mut letters, ids, false).await,
    };
    letters.close().await;
    outcome
}

async fn list(letters: &mut DeadLetters, as_json: bool) -> Outcome {
    let mut rows = vec![["ID", "EXERCISE", "BYTES", "CAUSE"].map(String::from)];
    while let Some(letter) = letters.next().await? {
        if as_json {
            print_json(&letter)?;
        }
        let [id, exercise] = [letter.id, letter.exercise].map(|name| name.unwrap_or_else(|| "-".into()));
        rows.push([id, exercise, letter.bytes.to_string(), letter.cause]);
    }
    match rows.len() {
        _ if as_json => {}
        1 => writeln!(io::stdout(), "there are no dead letters")?,
        _ => print_table(&rows)?,
    }
    Ok(ExitCode::SUCCESS)
}

async fn settle(letters: &mut DeadLetters, ids: &[String], retry: bool) -> Outcome {
    let mut settled = Vec::new();
    while let Some(letter) = letters.next().await? {
        if ids.is_empty() || letter.id.as_ref().is_some_and(|id| ids.contains(id)) {
            if retry {
                letters.retry(&letter).await?
            } else {
                letters.discard(&letter).await?
            }
            settled.push(letter.id);
        }
    }
    writeln!(io::stdout(), "{} {}", if retry { "retried" } else { "discarded" }, count_of(settled.len(), "job"))?;
    let mut code = ExitCode::SUCCESS;
    for id in ids.iter().filter(|id| !settled.iter().flatten().any(|other| other == *id)) {
        error(format!("there is no dead letter {id:?}; `sarf dead list` shows them"));
        code = ExitCode::FAILURE;
    }
    Ok(code)
}
