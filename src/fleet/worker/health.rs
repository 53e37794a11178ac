//! Whether a worker is alive and whether it can take jobs, and the HTTP routes that say so.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use axum::Router;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::routing::get;

use super::Shared;
use crate::fleet::lock;

/// When each thread last showed progress on its job, if it has one.
pub struct Watchdog {
    busy_since: Vec<Mutex<Option<Instant>>>,
    limit: Duration,
}

impl Watchdog {
    pub fn new(threads: usize, limit: Duration) -> Watchdog {
        Watchdog { busy_since: (0..threads).map(|_| Mutex::default()).collect(), limit }
    }

    pub fn note(&self, thread: usize, busy_since: Option<Instant>) {
        *lock(&self.busy_since[thread]) = busy_since;
    }

    fn is_stuck(&self, now: Instant) -> bool {
        self.busy_since.iter().any(|since| lock(since).is_some_and(|since| now.duration_since(since) > self.limit))
    }
}

/// They run on the thread that talks to the broker, so if that is stuck no probe is answered.
pub fn routes(shared: Arc<Shared>) -> Router {
    let metrics = |State(shared): State<Arc<Shared>>| async move {
        ([(header::CONTENT_TYPE, prometheus::TEXT_FORMAT)], shared.metrics.render())
    };
    Router::new()
        .route("/metrics", get(metrics))
        .route("/healthz", get(alive))
        .route("/readyz", get(ready))
        .with_state(shared)
}

async fn alive(State(shared): State<Arc<Shared>>) -> (StatusCode, &'static str) {
    verdict(shared.watchdog.is_stuck(Instant::now()).then_some("a job is far past its deadline\n"))
}

async fn ready(State(shared): State<Arc<Shared>>) -> (StatusCode, &'static str) {
    let broker = lock(&shared.consuming_from).clone();
    verdict(match broker {
        _ if shared.stopping.is_cancelled() => Some("stopping\n"),
        _ if !*shared.store_up.borrow() => Some("waiting for Redis\n"),
        Some(broker) if broker.is_connected() && broker.is_blocked() => Some("RabbitMQ is blocking publishers\n"),
        Some(broker) if broker.is_connected() && broker.is_refusing() => Some("a queue refuses messages\n"),
        Some(broker) if broker.is_connected() => None,
        _ => Some("waiting for RabbitMQ\n"),
    })
}

fn verdict(trouble: Option<&'static str>) -> (StatusCode, &'static str) {
    trouble.map_or((StatusCode::OK, "ok\n"), |trouble| (StatusCode::SERVICE_UNAVAILABLE, trouble))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_thread_that_is_busy_past_the_limit_is_stuck() {
        let (start, minute) = (Instant::now(), Duration::from_secs(60));
        let watchdog = Watchdog::new(2, minute);
        assert!(!watchdog.is_stuck(start + minute * 9));
        watchdog.note(1, Some(start));
        assert!(!watchdog.is_stuck(start + minute / 2));
        assert!(watchdog.is_stuck(start + minute * 2));
        watchdog.note(1, None);
        assert!(!watchdog.is_stuck(start + minute * 2));
    }
}
