//! The HTTP API and the practice page.

mod access;
mod api;
mod assets;
mod backend;
mod exercises;
mod problem;

pub use access::Access;
pub use backend::{Backend, Local};

use std::sync::Arc;
use std::time::Duration;

use axum::http::{StatusCode, header};
use axum::middleware::map_response;
use axum::response::{IntoResponse, Response};
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;

use super::connections;
use super::probes::{self, Metrics};
use api::Api;
use problem::Problem;

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
    base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'";

pub struct Server {
    pub backend: Backend,
    pub access: Access,
    /// Past this many jobs without a reply, the answer is 429.
    pub max_pending: usize,
    /// Past this long without a reply, the answer is 504.
    pub wait: Duration,
    /// The origins whose pages may show the practice page in a frame.
    pub embedders: Vec<url::Origin>,
}

impl Server {
    /// Serves until `stop`, and then answers the requests in hand. Only `operator` serves the metrics.
    pub async fn run(self, public: TcpListener, operator: Option<TcpListener>, stop: CancellationToken) {
        let Server { backend, access, max_pending, wait, embedders } = self;
        let metrics = Metrics::default();
        let requests =
            metrics.counter("sarf_http_requests_total", "Requests to the API.", "code", &["200", "429", "503", "504"]);
        let api = Arc::new(Api { backend, access, places: Arc::new(Semaphore::new(max_pending)), wait, requests });
        let checked = api.clone();
        let probes = probes::routes(move || {
            let api = checked.clone();
            async move { api.backend.check().await }
        });
        let embedders: String = embedders.iter().map(|origin| format!(" {}", origin.ascii_serialization())).collect();
        let policy = format!("{POLICY}; frame-ancestors 'self'{embedders}");
        let routes = api::routes(api)
            .merge(assets::routes())
            .merge(probes.clone())
            .fallback(async || Problem::new(StatusCode::NOT_FOUND, "There is no such route: see /v1/openapi.json."))
            .method_not_allowed_fallback(async || {
                Problem::new(StatusCode::METHOD_NOT_ALLOWED, "This route has no such method: see /v1/openapi.json.")
            })
            .layer(map_response(move |response| std::future::ready(secured(response, &policy))));
        let grace = api::BODY_TIMEOUT + wait;
        if let Some(listener) = operator {
            tokio::spawn(connections::serve(listener, probes.merge(metrics.routes()), CancellationToken::new(), grace));
        }
        connections::serve(public, routes, stop, grace).await;
    }
}

fn secured(response: Response, policy: &str) -> Response {
    let headers = [
        (header::CONTENT_SECURITY_POLICY, policy),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
    ];
    (headers, response).into_response()
}
