//! `sarf serve`.

use std::io::{self, Write};
use std::net::SocketAddr;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use url::{Origin, Url};

use super::service::{self, LogFlags};
use super::{Outcome, RepairFlags, Threads, progress, warn};
use crate::fleet::{AmqpSettings, Catalog, Client, RedisSettings};
use crate::gateway::http::{Access, Backend, Local, Server};
use crate::job::Folders;

const EXAMPLES: &str = "\
Examples:
  sarf serve exercises                                            for this machine, at http://127.0.0.1:8080/
  sarf serve exercises --listen 0.0.0.0:8080 --token-file token   for a class
  sarf serve --fleet --amqp-url amqp://broker --redis-url redis://store";

const DEFAULT_QUEUE_WAIT: Duration = Duration::from_secs(20);

/// Serve the practice page and an HTTP API
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A folder of exercises, or one exercise, to repair in this process
    #[arg(value_name = "EXERCISES_DIR", required_unless_present = "fleet", conflicts_with = "fleet")]
    exercises: Option<PathBuf>,
    /// Pass the jobs to the fleet, and serve the exercises that are published to it
    #[arg(long, env = "SARF_FLEET")]
    fleet: bool,
    /// Any address but loopback needs a token
    #[arg(long, env = "SARF_LISTEN", value_name = "ADDRESS", default_value = "127.0.0.1:8080")]
    listen: SocketAddr,
    /// The token that every call of the API must carry. Other users can read a flag, so prefer the variable
    #[arg(long, env = "SARF_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// A file with that token
    #[arg(long, env = "SARF_TOKEN_FILE", value_name = "FILE", conflicts_with = "token")]
    token_file: Option<PathBuf>,
    /// Answer 429 while this many jobs await their replies
    #[arg(long, env = "SARF_MAX_PENDING", value_name = "N", default_value_t = 64)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=900))]
    max_pending: u16,
    /// Answer 504 when a reply takes this long [default: the job timeout and 20 s]
    #[arg(long, env = "SARF_WAIT_MS", value_name = "MS", value_parser = clap::value_parser!(u32).range(1..))]
    wait_ms: Option<u32>,
    /// A site that may show the page in a frame, such as https://lms.example.edu
    #[arg(long, env = "SARF_EMBED_IN", value_name = "ORIGIN", value_delimiter = ',', value_parser = origin)]
    embed_in: Vec<Origin>,
    /// Serve /metrics, /healthz and /readyz here
    #[arg(long, env = "SARF_METRICS_LISTEN", value_name = "ADDRESS")]
    metrics_listen: Option<SocketAddr>,
    #[command(flatten)]
    log: LogFlags,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    repair: RepairFlags,
    #[command(flatten)]
    amqp: AmqpSettings,
    #[command(flatten)]
    redis: RedisSettings,
}

pub async fn run(arguments: Arguments) -> Outcome {
    let token = service::secret(arguments.token_file.as_deref(), arguments.token)?;
    let access = Access::new(arguments.listen, token.as_deref())?;
    let options = arguments.repair.options()?;
    let public = service::listen(arguments.listen, "--listen").await?;
    let operator = match arguments.metrics_listen {
        Some(address) => Some(service::listen(address, "--metrics-listen").await?),
        None => None,
    };
    let backend = match &arguments.exercises {
        Some(path) => {
            let _progress = progress("Indexing the exercises", None);
            Backend::Local(Local::start(
                Folders::open(path, |error| warn(error))?,
                &options,
                arguments.threads.count(),
            )?)
        }
        None => Backend::Fleet { client: Client::new(&arguments.amqp)?, catalog: Catalog::new(&arguments.redis)? },
    };
    let server = Server {
        backend,
        access,
        max_pending: arguments.max_pending.into(),
        wait: arguments.wait_ms.map_or(options.timeout + DEFAULT_QUEUE_WAIT, |ms| Duration::from_millis(ms.into())),
        embedders: arguments.embed_in,
    };
    arguments.log.start();
    let stop = service::stop_signal()?;
    // The server is of use whether or not anyone reads this.
    let _ = writeln!(io::stdout(), "The practice page is at http://{}/", public.local_addr()?);
    server.run(public, operator, stop).await;
    Ok(ExitCode::SUCCESS)
}

fn origin(text: &str) -> Result<Origin, &'static str> {
    let origin = Url::parse(text).ok().map(|url| url.origin()).filter(Origin::is_tuple);
    origin.ok_or("write it as https://HOST or https://HOST:PORT")
}
