//! `sarf submit`: as `batch`, through the fleet.

use std::io::{self, BufReader, BufWriter, IsTerminal, Write};
use std::process::ExitCode;
use std::time::Duration;

use futures_util::FutureExt;
use indicatif::ProgressBar;
use tokio::sync::mpsc;
use tokio::task::JoinSet;
use tokio::time::{Instant, sleep_until};

use crate::cli::{Failure, JobLines, Outcome, progress, warn};
use crate::feedback::count_of;
use crate::fleet::{AmqpSettings, Client};
use crate::job::{self, Job};

const HINT_AFTER: Duration = Duration::from_secs(15);

/// Send jobs from stdin to the fleet, one JSON object a line, with replies on stdout in any order
#[derive(clap::Args)]
#[command(after_help = "Example:\n  sarf submit --amqp-url amqp://sarf:password@broker < jobs.jsonl > replies.jsonl")]
pub struct Arguments {
    /// The most jobs that await their replies at once
    #[arg(long, env = "SARF_WINDOW", value_name = "N", default_value_t = 1000)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    window: u32,
    /// Give up after this long without any reply [default: never]
    #[arg(long, env = "SARF_GIVE_UP_S", value_name = "SECONDS")]
    give_up_s: Option<u32>,
    #[command(flatten)]
    amqp: AmqpSettings,
}

pub async fn run(arguments: Arguments) -> Outcome {
    let client = Client::new(&arguments.amqp)?;
    client.check().await?;
    if io::stdin().is_terminal() {
        warn("reading jobs from the terminal, one JSON object a line; Ctrl-D ends");
    }
    let (sender, mut lines) = mpsc::channel(64);
    let read = move || JobLines::new(BufReader::new(io::stdin())).try_for_each(|line| sender.blocking_send(line).ok());
    job::thread("read").spawn(read)?;
    let bar = if io::stdout().is_terminal() { ProgressBar::hidden() } else { progress("waiting for replies", None) };
    let mut out = BufWriter::new(io::stdout());
    let mut awaited = JoinSet::new();
    let limit = arguments.give_up_s.map(|seconds| Duration::from_secs(seconds.into()));
    let (mut has_input, mut has_hinted, mut silent_since) = (true, false, Instant::now());
    while has_input || !awaited.is_empty() {
        let is_waiting = !awaited.is_empty();
        tokio::select! {
            line = lines.recv(), if has_input && awaited.len() < arguments.window as usize => match line {
                Some(line) => {
                    silent_since = if is_waiting { silent_since } else { Instant::now() };
                    awaited.spawn(answer(client.clone(), line.map_err(|error| format!("stdin: {error}"))?));
                }
                None => has_input = false,
            },
            Some(first) = awaited.join_next() => {
                for reply in std::iter::once(first).chain(std::iter::from_fn(|| awaited.join_next().now_or_never()?)) {
                    out.write_all(&reply.map_err(Failure::new)?)?;
                    out.write_all(b"\n")?;
                }
                out.flush()?;
                silent_since = Instant::now();
            }
            () = sleep_until(silent_since + HINT_AFTER), if is_waiting && !has_hinted => {
                bar.suspend(|| warn("still waiting for a reply; is a worker running, and ready?"));
                has_hinted = true;
            }
            () = sleep_until(silent_since + limit.unwrap_or_default()), if is_waiting && limit.is_some() => {
                let jobs = count_of(awaited.len(), "job");
                return Err(Failure::new(format!("gave up on {jobs}; any late replies go to the queue sarf.feedback")));
            }
        }
    }
    client.close().await;
    Ok(ExitCode::SUCCESS)
}

/// A bad line gets its rejection here, where its number is known.
async fn answer(client: Client, (number, line): (usize, Vec<u8>)) -> Vec<u8> {
    let Err(rejection) = Job::parse(&line).map(drop) else { return client.ask(&line).await };
    warn(format!("stdin, line {number}: {}", rejection.reason.as_deref().unwrap_or_default()));
    rejection.to_json().into_bytes()
}
