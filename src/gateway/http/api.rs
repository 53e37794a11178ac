//! The routes under `/v1` that need access.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::rejection::PathRejection;
use axum::extract::{DefaultBodyLimit, FromRequest, Path, Request, State};
use axum::http::{StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use prometheus::IntCounterVec;
use serde_json::json;
use tokio::sync::Semaphore;
use tokio::time::timeout;

use super::problem::Problem;
use super::{Access, Backend};
use crate::feedback::{Reply, Status};
use crate::job::{Job, MAX_JOB_BYTES};

pub const BODY_TIMEOUT: Duration = Duration::from_secs(10);

pub struct Api {
    pub backend: Backend,
    pub access: Access,
    /// One for each job from the first byte of its body to its reply.
    pub places: Arc<Semaphore>,
    pub wait: Duration,
    pub requests: IntCounterVec,
}

type Answer = Result<Response, Problem>;

pub fn routes(api: Arc<Api>) -> Router {
    Router::new()
        .route("/v1/repair", post(repair).layer(DefaultBodyLimit::max(MAX_JOB_BYTES)))
        .route("/v1/exercises", get(exercises))
        .route("/v1/exercises/{id}", get(exercise))
        .route_layer(middleware::from_fn_with_state(api.clone(), guard))
        .with_state(api)
}

async fn guard(State(api): State<Arc<Api>>, request: Request, next: Next) -> Response {
    let response = match api.access.admit(request.headers()) {
        Ok(()) => next.run(request).await,
        Err(problem) => problem.into_response(),
    };
    api.requests.with_label_values(&[response.status().as_str()]).inc();
    ([(header::CACHE_CONTROL, "no-store")], response).into_response()
}

async fn repair(State(api): State<Arc<Api>>, request: Request) -> Answer {
    let place = api.places.clone().try_acquire_owned().map_err(|_| {
        Problem::new(StatusCode::TOO_MANY_REQUESTS, "Too many programs are being checked. Try again in a moment.")
    })?;
    let body = timeout(BODY_TIMEOUT, Bytes::from_request(request, &()))
        .await
        .map_err(|_| Problem::new(StatusCode::REQUEST_TIMEOUT, "The request's body did not arrive in time."))?;
    let job = match body.map(|body| Job::parse(&body)) {
        Ok(Ok(job)) => job,
        Ok(Err(reply)) => return answer(StatusCode::BAD_REQUEST, &reply),
        Err(unread) => {
            let cause = match unread.status() {
                StatusCode::PAYLOAD_TOO_LARGE => format!("it is too large: the limit is {MAX_JOB_BYTES} bytes"),
                _ => "its body broke off".into(),
            };
            return answer(unread.status(), &Reply::rejected(None, None, cause));
        }
    };
    // A client that hangs up leaves its job behind, so the place is kept by a task that outlives the request.
    let task = tokio::spawn(async move {
        let answer = in_time(&api, settle(&api, job)).await;
        drop(place);
        answer
    });
    task.await.unwrap_or_else(|_| Err(Problem::new(StatusCode::INTERNAL_SERVER_ERROR, "This is a bug in sarf.")))
}

async fn settle(api: &Api, job: Job) -> Answer {
    let exercise = job.exercise.clone();
    let reply = api.backend.answer(job).await?;
    let status = match reply.status {
        Status::Rejected if api.backend.describe(&exercise).await?.is_none() => StatusCode::NOT_FOUND,
        // The job is well formed and its exercise is there, so the fault is ours: a dead letter, say.
        Status::Rejected => StatusCode::INTERNAL_SERVER_ERROR,
        _ => StatusCode::OK,
    };
    answer(status, &reply)
}

async fn exercises(State(api): State<Arc<Api>>) -> Answer {
    answer(StatusCode::OK, &json!({ "exercises": in_time(&api, api.backend.summaries()).await? }))
}

async fn exercise(State(api): State<Arc<Api>>, id: Result<Path<String>, PathRejection>) -> Answer {
    let unknown = || Problem::new(StatusCode::NOT_FOUND, "There is no such exercise. GET /v1/exercises lists them.");
    let Path(id) = id.map_err(|_| unknown())?;
    answer(StatusCode::OK, &in_time(&api, api.backend.describe(&id)).await?.ok_or_else(unknown)?)
}

async fn in_time<T>(api: &Api, work: impl Future<Output = Result<T, Problem>>) -> Result<T, Problem> {
    timeout(api.wait, work).await.unwrap_or_else(|_| {
        Err(Problem::new(StatusCode::GATEWAY_TIMEOUT, "No answer came in time. Try again shortly."))
    })
}

fn answer(status: StatusCode, body: &impl serde::Serialize) -> Answer {
    Ok((status, Json(body)).into_response())
}
