//! What the commands that run for long have in common: a log, a runtime, ports and a signal to stop.

use std::io;
use std::net::SocketAddr;
use std::path::Path;

use tokio::net::TcpListener;
use tokio::signal::unix::{SignalKind, signal};
use tokio_util::sync::CancellationToken;
use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::prelude::*;

use super::{Failure, Outcome};

#[derive(clap::Args)]
pub struct LogFlags {
    /// The least that is logged, as JSON on stderr: error, warn, info or debug
    #[arg(long, env = "SARF_LOG_LEVEL", value_name = "LEVEL", default_value = "info")]
    log_level: LevelFilter,
}

impl LogFlags {
    pub fn start(&self) {
        // The libraries' own events are left out at every level, since they may hold a message or a password.
        let only_ours = Targets::new().with_target("sarf", self.log_level);
        let json = tracing_subscriber::fmt::layer().json().flatten_event(true).with_target(false);
        let _ = tracing_subscriber::registry().with(json.with_writer(io::stderr)).with(only_ours).try_init();
        // So may a panic's message.
        std::panic::set_hook(Box::new(|panic| {
            tracing::error!(place = panic.location().map(ToString::to_string), "panic");
        }));
    }
}

pub fn block_on(command: impl Future<Output = Outcome>) -> Outcome {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let outcome = runtime.block_on(command);
    // A look-up of a host's name may still be under way, and must not hold up the exit.
    runtime.shutdown_background();
    outcome
}

/// `flag` is the one that chose the address.
pub async fn listen(address: SocketAddr, flag: &str) -> Result<TcpListener, Failure> {
    let listener = TcpListener::bind(address).await;
    listener.map_err(|error| Failure::new(format!("cannot listen on {address}: {error}; choose another with {flag}")))
}

/// The file's content without its line end, or else the value that was given.
pub fn secret(file: Option<&Path>, value: Option<String>) -> Result<Option<String>, Failure> {
    let Some(file) = file else { return Ok(value) };
    match std::fs::read_to_string(file) {
        Ok(text) => Ok(Some(text.trim_end_matches(['\r', '\n']).to_owned())),
        Err(error) => Err(Failure::new(format!("cannot read {}: {error}", file.display()))),
    }
}

/// Is cancelled by SIGTERM or Ctrl-C.
pub fn stop_signal() -> io::Result<CancellationToken> {
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    let stop = CancellationToken::new();
    let stopper = stop.clone();
    tokio::spawn(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
        tracing::info!("stopping");
        stopper.cancel();
    });
    Ok(stop)
}
