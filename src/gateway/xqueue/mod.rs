//! Grades the submissions of an Open edX course through the fleet.
//!
//! Nothing is kept here. The server leases a submission, and hands it out again unless a result comes
//! in time, so whatever befalls this process the submission is graded in the end. For the same reason
//! a result whose fate is in doubt is not sent twice: the legacy server would pass both to the course.

mod session;
mod submission;

pub use session::{Failure, Session};

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use prometheus::{IntCounterVec, IntGauge};
use tokio::net::TcpListener;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;

use super::connections;
use super::probes::{self, Metrics};
use crate::feedback::{Reply, Status};
use crate::fleet::{Backoff, Client};
use crate::job::MAX_JOB_BYTES;
use crate::syntax;
use submission::{Program, Submission};

/// A submission is left to its lease after this. It is twice the longer of the two servers' leases.
const PATIENCE: Duration = Duration::from_secs(600);
const SHUTDOWN_GRACE: Duration = Duration::from_secs(20);

pub struct Grader {
    pub session: Session,
    pub client: Client,
    pub queues: Vec<String>,
    /// How many submissions may be pulled and not yet posted.
    pub max_pending: u32,
    /// The pause after finding every queue empty.
    pub poll: Duration,
    pub partial_credit: bool,
}

struct Running {
    grader: Grader,
    /// The newest header of each submission in hand, by its id.
    pending: Mutex<HashMap<String, String>>,
    /// Whether the last round of pulls went well.
    ready: AtomicBool,
    outcomes: IntCounterVec,
    pending_gauge: IntGauge,
}

impl Grader {
    /// Runs until `stop`, and then finishes what is in hand.
    ///
    /// # Errors
    /// The server refuses the account before it has ever accepted it. Any later failure is waited out.
    pub async fn run(self, operator: Option<TcpListener>, stop: CancellationToken) -> Result<(), Failure> {
        let metrics = Metrics::default();
        let running = Arc::new(Running {
            grader: self,
            pending: Mutex::default(),
            ready: AtomicBool::new(false),
            outcomes: metrics.counter(
                "sarf_xqueue_submissions_total",
                "Submissions whose result was posted, or that were left to be handed out again.",
                "outcome",
                &["posted", "left"],
            ),
            pending_gauge: metrics.gauge("sarf_xqueue_pending", "Submissions pulled and not yet posted."),
        });
        if let Some(listener) = operator {
            let watched = running.clone();
            let probes = probes::routes(move || {
                let ready = watched.ready.load(Ordering::Relaxed);
                std::future::ready(if ready { Ok(()) } else { Err("cannot pull submissions: see the log") })
            });
            let routes = probes.merge(metrics.routes());
            tokio::spawn(connections::serve(listener, routes, CancellationToken::new(), SHUTDOWN_GRACE));
        }
        let places = Arc::new(Semaphore::new(running.grader.max_pending as usize));
        let finishing = async {
            running.pull_until(&stop, &places).await?;
            drop(places.acquire_many(running.grader.max_pending).await);
            Ok(())
        };
        let out_of_grace = async {
            stop.cancelled().await;
            sleep(SHUTDOWN_GRACE).await;
            tracing::warn!(submissions = running.pending().len(), "stopping; the server will hand these out again");
        };
        tokio::select! {
            outcome = finishing => outcome,
            () = out_of_grace => Ok(()),
        }
    }
}

impl Running {
    /// One pull at a time, because the legacy server gives the same submission to two that come at once.
    async fn pull_until(self: &Arc<Self>, stop: &CancellationToken, places: &Arc<Semaphore>) -> Result<(), Failure> {
        let (mut backoff, mut was_accepted) = (Backoff::default(), false);
        while !stop.is_cancelled() {
            // While the broker is away, submissions are better off waiting on the server.
            let Some(broker) = stop.run_until_cancelled(self.grader.client.check()).await else { break };
            let mut faults: Vec<String> = broker.err().iter().map(ToString::to_string).collect();
            let queues = if faults.is_empty() { &self.grader.queues[..] } else { &[] };
            let mut found = false;
            for queue in queues {
                let Some(Ok(place)) = stop.run_until_cancelled(places.clone().acquire_owned()).await else { break };
                match self.pull(queue.clone(), place).await {
                    Ok(is_new) => (found, was_accepted) = (found || is_new, true),
                    Err(failure @ Failure::Login(_)) if !was_accepted => return Err(failure),
                    Err(failure) => faults.push(failure.to_string()),
                }
            }
            self.ready.store(faults.is_empty(), Ordering::Relaxed);
            let pause = if faults.is_empty() {
                backoff = Backoff::default();
                self.grader.poll
            } else {
                tracing::warn!(cause = faults.join("; "), "cannot pull submissions");
                backoff.pause().max(self.grader.poll)
            };
            if !found {
                stop.run_until_cancelled(sleep(pause)).await;
            }
        }
        Ok(())
    }

    /// Whether it found a submission that was not yet in hand.
    async fn pull(self: &Arc<Self>, queue: String, place: OwnedSemaphorePermit) -> Result<bool, Failure> {
        let Some(text) = self.call(move |session| session.pull(&queue)).await? else { return Ok(false) };
        let submission = Submission::parse(&text).ok_or(Failure::Uncertain("a submission has no header".into()))?;
        if self.pending().insert(submission.id.clone(), submission.header.clone()).is_some() {
            tracing::info!(submission = submission.id, "pulled again while it is being graded");
            return Ok(false);
        }
        self.pending_gauge.inc();
        let running = self.clone();
        tokio::spawn(async move {
            running.settle(&submission).await;
            running.pending().remove(&submission.id);
            running.pending_gauge.dec();
            drop(place);
        });
        Ok(true)
    }

    async fn settle(self: &Arc<Self>, submission: &Submission) {
        let graded = timeout(PATIENCE, self.grade(submission)).await;
        let outcome = match graded.unwrap_or_else(|_| Err("it could not be graded and posted in time".into())) {
            Ok(status) => {
                tracing::info!(submission = submission.id, status = status.as_str(), "posted");
                "posted"
            }
            Err(cause) => {
                tracing::warn!(submission = submission.id, cause, "left for the server to hand out again");
                "left"
            }
        };
        self.outcomes.with_label_values(&[outcome]).inc();
    }

    async fn grade(self: &Arc<Self>, submission: &Submission) -> Result<Status, String> {
        let source = self.source(submission).await.map_err(|failure| failure.to_string())?;
        let (reply, source) = match source.and_then(|source| submission.job(&source)) {
            Ok(job) => {
                let reply = self.grader.client.ask(job.to_json().as_bytes()).await;
                (serde_json::from_slice(&reply).map_err(|_| "a worker's reply cannot be read")?, job.source)
            }
            Err(rejection) => (*rejection, String::new()),
        };
        if reply.status == Status::Rejected {
            tracing::warn!(submission = submission.id, cause = reply.reason, "rejected");
        }
        let result = submission::result(&reply, &source, self.grader.partial_credit);
        self.post(submission, &result).await.map_err(|failure| failure.to_string())?;
        Ok(reply.status)
    }

    /// The program, or the reply that says why there is none.
    async fn source(self: &Arc<Self>, submission: &Submission) -> Result<Result<String, Box<Reply>>, Failure> {
        let address = match submission.program() {
            Ok(Program::Uploaded(address)) => address.to_owned(),
            Ok(Program::Typed(text)) => return Ok(Ok(text.to_owned())),
            Err(rejection) => return Ok(Err(rejection)),
        };
        let bytes = self.call(move |session| session.download(&address, MAX_JOB_BYTES)).await?;
        Ok(bytes.map(|bytes| syntax::decode(&bytes)).ok_or_else(|| submission.reject("the file is too large")))
    }

    async fn post(self: &Arc<Self>, submission: &Submission, result: &str) -> Result<(), Failure> {
        let mut backoff = Backoff::default();
        loop {
            let header = self.pending().get(&submission.id).unwrap_or(&submission.header).clone();
            let result = result.to_owned();
            match self.call(move |session| session.put_result(&header, &result)).await {
                Err(Failure::Unreached(_) | Failure::Login(_)) => backoff.wait().await,
                outcome => return outcome,
            }
        }
    }

    async fn call<T: Send + 'static>(
        self: &Arc<Self>,
        call: impl FnOnce(&Session) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let running = self.clone();
        let outcome = tokio::task::spawn_blocking(move || call(&running.grader.session)).await;
        outcome.unwrap_or_else(|_| Err(Failure::Uncertain("the call was cut short".into())))
    }

    fn pending(&self) -> MutexGuard<'_, HashMap<String, String>> {
        self.pending.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
