//! `sarf worker`, seen as an operator sees it.

use std::process::Command;

use serde_json::Value as Json;
use tempfile::NamedTempFile;

use super::{Process, http_get, sarf, wait_for, wait_until};

pub struct Worker {
    pub process: Process,
    /// Of `/metrics`, `/healthz` and `/readyz`.
    pub address: String,
    log: NamedTempFile,
}

impl Worker {
    /// Returns when it listens, which is before it is ready.
    pub fn start(amqp_url: &str, redis_url: &str, flags: &[&str]) -> Worker {
        Worker::start_command(sarf().args(["worker", "--amqp-url", amqp_url, "--redis-url", redis_url]).args(flags))
    }

    pub fn start_command(command: &mut Command) -> Worker {
        let log = NamedTempFile::new().unwrap();
        let process = Process::start(command.env("SARF_LISTEN", "127.0.0.1:0"), log.path());
        let mut worker = Worker { process, address: String::new(), log };
        worker.address = wait_for("the worker to listen", || {
            let ended = worker.process.ended();
            let address = worker.events("listening").first().map(|event| event["address"].as_str().unwrap().to_owned());
            assert!(address.is_some() || ended.is_none(), "the worker ended: {}", worker.log());
            address
        });
        worker
    }

    #[track_caller]
    pub fn wait_ready(&self) {
        wait_until("the worker to be ready", || self.status("/readyz") == Some(200));
    }

    pub fn status(&self, path: &str) -> Option<u16> {
        http_get(&self.address, path).map(|(status, _)| status)
    }

    pub fn metrics(&self) -> String {
        http_get(&self.address, "/metrics").expect("the worker listens").1
    }

    /// The sum of the series that start with `prefix`.
    #[track_caller]
    pub fn metric(&self, prefix: &str) -> f64 {
        let metrics = self.metrics();
        let series: Vec<&str> = metrics.lines().filter(|line| line.starts_with(prefix)).collect();
        assert!(!series.is_empty(), "no series starts with {prefix}");
        series.iter().map(|line| line.rsplit(' ').next().unwrap().parse::<f64>().unwrap()).sum()
    }

    pub fn log(&self) -> String {
        String::from_utf8_lossy(&std::fs::read(self.log.path()).unwrap()).into_owned()
    }

    /// The lines of the log with this message.
    pub fn events(&self, message: &str) -> Vec<Json> {
        let log = self.log();
        let lines = log.lines().filter(|line| line.contains(message));
        lines
            .filter_map(|line| serde_json::from_str::<Json>(line).ok())
            .filter(|event| event["message"] == message)
            .collect()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        if std::thread::panicking() {
            let log = self.log();
            let notable: Vec<&str> = log.lines().filter(|line| !line.contains(r#""message":"answered""#)).collect();
            eprintln!("the worker's log ends:\n{}", notable[notable.len().saturating_sub(30)..].join("\n"));
        }
    }
}
