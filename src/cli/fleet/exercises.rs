//! `sarf exercises`: what is published.

use std::process::ExitCode;

use serde_json::json;

use super::{print_json, print_table};
use crate::cli::terminal::error;
use crate::cli::{Outcome, warn};
use crate::fleet::{Listing, RedisSettings, Store};

/// List or remove the exercises in the fleet's Redis
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  sarf exercises\n  sarf exercises remove lcm")]
pub struct Arguments {
    #[command(subcommand)]
    action: Option<Action>,
    /// List as JSON Lines
    #[arg(long, global = true, env = "SARF_JSON")]
    json: bool,
    #[command(flatten)]
    redis: RedisSettings,
}

#[derive(clap::Subcommand)]
enum Action {
    /// List the exercises, which is the default
    List,
    /// Remove exercises, with all that they have learned
    Remove {
        /// The exercises' ids
        #[arg(required = true)]
        ids: Vec<String>,
    },
}

pub fn run(arguments: Arguments) -> Outcome {
    let mut store = Store::new(&arguments.redis)?;
    match arguments.action {
        None | Some(Action::List) => list(&store.listings()?, arguments.json),
        Some(Action::Remove { ids }) => {
            let mut code = ExitCode::SUCCESS;
            for id in ids {
                if !store.remove(&id)? {
                    error(format!("there is no exercise {id:?}; `sarf exercises` lists them"));
                    code = ExitCode::FAILURE;
                }
            }
            Ok(code)
        }
    }
}

fn list(listings: &[Listing], as_json: bool) -> Outcome {
    let mut rows = vec![["ID", "VERSION", "SOLUTIONS", "LEARNED", "REWRITES", "BYTES", "LEARNING"].map(String::from)];
    for Listing { spec, version, solutions, learned, rewrites, bytes, .. } in listings {
        if as_json {
            print_json(&json!({"id": spec.id, "version": version, "solutions": solutions, "learned": learned,
                "rewrites": rewrites, "bytes": bytes, "learn": spec.learn}))?;
        }
        let [solutions, learned, rewrites, bytes] = [solutions, learned, rewrites, bytes].map(usize::to_string);
        let learning = if spec.learn { "on" } else { "off" };
        rows.push([spec.id.clone(), version.clone(), solutions, learned, rewrites, bytes, learning.into()]);
    }
    match listings {
        _ if as_json => {}
        [] => warn("there are no exercises; `sarf index` publishes them"),
        _ => print_table(&rows)?,
    }
    Ok(ExitCode::SUCCESS)
}
