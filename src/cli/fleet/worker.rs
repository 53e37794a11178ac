//! `sarf worker`: its flags and its log.

use std::process::ExitCode;

use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::prelude::*;

use crate::cli::{Outcome, RepairFlags, Threads};
use crate::fleet::worker;

/// Answer jobs from RabbitMQ, with the exercises in Redis
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  sarf worker --amqp-url amqp://sarf@broker --amqp-password-file password --redis-url redis://store"
)]
pub struct Arguments {
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    repair: RepairFlags,
    /// The least that is logged, as JSON on stderr: error, warn, info or debug
    #[arg(long, env = "SARF_LOG_LEVEL", value_name = "LEVEL", default_value = "info")]
    log_level: LevelFilter,
    #[command(flatten)]
    worker: worker::Options,
}

pub async fn run(arguments: Arguments) -> Outcome {
    // The libraries' own events are left out at every level, since they may hold a message or a password.
    let only_ours = Targets::new().with_target("sarf", arguments.log_level);
    let json = tracing_subscriber::fmt::layer().json().flatten_event(true).with_target(false);
    let _ = tracing_subscriber::registry().with(json.with_writer(std::io::stderr)).with(only_ours).try_init();
    // So may a panic's message.
    std::panic::set_hook(Box::new(|panic| tracing::error!(place = panic.location().map(ToString::to_string), "panic")));
    // Learning is the only user of the pool, and takes one core from the jobs at most.
    crate::job::limit_pool(1);
    worker::run(arguments.worker, arguments.repair.options()?, arguments.threads.count()).await?;
    Ok(ExitCode::SUCCESS)
}
