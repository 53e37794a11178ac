//! What an orchestrator and Prometheus ask of a process.

use std::time::Duration;

use axum::Router;
use axum::http::{StatusCode, header};
use axum::routing::get;
use prometheus::core::Collector;
use prometheus::{IntCounterVec, IntGauge, Opts, Registry, TextEncoder};
use tokio::time::timeout;

const READINESS_TIMEOUT: Duration = Duration::from_secs(3);

/// `/healthz`, and `/readyz` by `check`, whose error says what is missing.
pub fn routes<Check>(check: impl Fn() -> Check + Clone + Send + Sync + 'static) -> Router
where
    Check: Future<Output = Result<(), &'static str>> + Send,
{
    let ready = async move || match timeout(READINESS_TIMEOUT, check()).await {
        Ok(Ok(())) => (StatusCode::OK, "ready\n".to_owned()),
        Ok(Err(missing)) => (StatusCode::SERVICE_UNAVAILABLE, format!("{missing}\n")),
        Err(_) => (StatusCode::SERVICE_UNAVAILABLE, "a service does not answer\n".to_owned()),
    };
    Router::new().route("/healthz", get(async || "ok\n")).route("/readyz", get(ready))
}

#[derive(Default)]
pub struct Metrics(Registry);

impl Metrics {
    /// Its series for each of `values` exists from the start, so that a rate sees the first event.
    pub fn counter(&self, name: &str, help: &str, label: &str, values: &[&str]) -> IntCounterVec {
        let counter = self.register(IntCounterVec::new(Opts::new(name, help), &[label]));
        for value in values {
            counter.with_label_values(&[value]);
        }
        counter
    }

    pub fn gauge(&self, name: &str, help: &str) -> IntGauge {
        self.register(IntGauge::new(name, help))
    }

    /// `/metrics`.
    pub fn routes(self) -> Router {
        let Metrics(registry) = self;
        let answer = async move || {
            let text = TextEncoder::new().encode_to_string(&registry.gather()).unwrap_or_default();
            ([(header::CONTENT_TYPE, prometheus::TEXT_FORMAT)], text)
        };
        Router::new().route("/metrics", get(answer))
    }

    fn register<Metric: Collector + Clone + 'static>(&self, metric: prometheus::Result<Metric>) -> Metric {
        let metric = metric.expect("a metric's name is a valid constant");
        self.0.register(Box::new(metric.clone())).expect("each metric is made once");
        metric
    }
}
