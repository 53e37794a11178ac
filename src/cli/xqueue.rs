//! `sarf xqueue`.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use url::Url;

use super::service::{self, LogFlags};
use super::{Failure, Outcome};
use crate::fleet::{AmqpSettings, Client};
use crate::gateway::xqueue::{Grader, Session};

const EXAMPLE: &str = "\
Example:
  sarf xqueue --xqueue-url https://xqueue.example.edu --queue csharp \\
      --xqueue-user grader --xqueue-password-file password --amqp-url amqp://broker";

/// Grade the submissions of an Open edX course through the fleet
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct Arguments {
    /// The server, legacy XQueue or edx-submissions, whose routes start with /xqueue/
    #[arg(long, env = "SARF_XQUEUE_URL", value_name = "URL", value_parser = web_address)]
    xqueue_url: Url,
    /// A queue to pull from; give it again for more
    #[arg(long = "queue", env = "SARF_QUEUE", value_name = "NAME", value_delimiter = ',', required = true)]
    queues: Vec<String>,
    /// The account on that server
    #[arg(long, env = "SARF_XQUEUE_USER", value_name = "NAME")]
    xqueue_user: String,
    /// Its password. Other users can read a flag, so prefer the variable
    #[arg(long, env = "SARF_XQUEUE_PASSWORD", value_name = "PASSWORD", hide_env_values = true)]
    xqueue_password: Option<String>,
    /// A file with that password
    #[arg(long, env = "SARF_XQUEUE_PASSWORD_FILE", value_name = "FILE", conflicts_with = "xqueue_password")]
    xqueue_password_file: Option<PathBuf>,
    /// Score a wrong program by the share of tests that it passes, in place of 0
    #[arg(long, env = "SARF_PARTIAL_CREDIT")]
    partial_credit: bool,
    /// Pull no more while this many submissions await their results
    #[arg(long, env = "SARF_MAX_PENDING", value_name = "N", default_value_t = 16)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=256))]
    max_pending: u32,
    /// The pause after finding every queue empty
    #[arg(long, env = "SARF_POLL_MS", value_name = "MS", default_value_t = 1000)]
    #[arg(value_parser = clap::value_parser!(u32).range(10..))]
    poll_ms: u32,
    /// Serve /metrics, /healthz and /readyz here
    #[arg(long, env = "SARF_LISTEN", value_name = "ADDRESS")]
    listen: Option<SocketAddr>,
    #[command(flatten)]
    log: LogFlags,
    #[command(flatten)]
    amqp: AmqpSettings,
}

pub async fn run(arguments: Arguments) -> Outcome {
    let password = service::secret(arguments.xqueue_password_file.as_deref(), arguments.xqueue_password)?
        .ok_or_else(|| Failure::new("no password: set SARF_XQUEUE_PASSWORD or pass --xqueue-password-file"))?;
    let grader = Grader {
        session: Session::new(&arguments.xqueue_url, arguments.xqueue_user, password),
        client: Client::new(&arguments.amqp)?,
        queues: arguments.queues,
        max_pending: arguments.max_pending,
        poll: Duration::from_millis(arguments.poll_ms.into()),
        partial_credit: arguments.partial_credit,
    };
    let operator = match arguments.listen {
        Some(address) => Some(service::listen(address, "--listen").await?),
        None => None,
    };
    arguments.log.start();
    grader.run(operator, service::stop_signal()?).await.map_err(Failure::new)?;
    Ok(ExitCode::SUCCESS)
}

fn web_address(text: &str) -> Result<Url, &'static str> {
    let is_plain = |url: &Url| matches!(url.scheme(), "http" | "https") && url.query().or(url.fragment()).is_none();
    Url::parse(text).ok().filter(is_plain).ok_or("write it as https://HOST, with a port and a path if it has them")
}
