//! `sarf worker`.

use std::process::ExitCode;

use crate::cli::service::LogFlags;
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
    #[command(flatten)]
    log: LogFlags,
    #[command(flatten)]
    worker: worker::Options,
}

pub async fn run(arguments: Arguments) -> Outcome {
    arguments.log.start();
    // Learning is the only user of the pool, and takes one core from the jobs at most.
    crate::job::limit_pool(1);
    worker::run(arguments.worker, arguments.repair.options()?, arguments.threads.count()).await?;
    Ok(ExitCode::SUCCESS)
}
