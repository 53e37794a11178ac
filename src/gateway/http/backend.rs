//! Where jobs are answered: on threads of this process, or by the fleet.

use std::io;
use std::sync::{Arc, Mutex, PoisonError, mpsc};

use axum::http::StatusCode;
use tokio::sync::oneshot;

use super::exercises::{Description, Summary};
use super::problem::Problem;
use crate::feedback::Reply;
use crate::fleet::{self, Catalog, Client};
use crate::job::{self, Exercise, Folders, Job, Options, Runner};

pub enum Backend {
    Local(Local),
    Fleet { client: Client, catalog: Catalog },
}

pub struct Local {
    folders: Arc<Folders>,
    jobs: mpsc::Sender<(Job, oneshot::Sender<Reply>)>,
}

impl Local {
    /// Indexes every exercise now, so that no student waits for it. The threads end when this is dropped.
    pub fn start(folders: Folders, options: &Options, threads: usize) -> io::Result<Local> {
        let (jobs, queue) = mpsc::channel::<(Job, oneshot::Sender<Reply>)>();
        let (local, queue) = (Local { folders: Arc::new(folders), jobs }, Arc::new(Mutex::new(queue)));
        if local.exercises().count() == 0 {
            return Err(io::Error::other("no exercise can be served; `sarf check` says what is wrong with each"));
        }
        for _ in 0..threads {
            let (folders, queue, options) = (local.folders.clone(), queue.clone(), options.clone());
            job::thread("repair").spawn(move || {
                let mut runner = Runner::new(options);
                let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
                for (job, waiter) in std::iter::from_fn(next).filter(|(_, waiter)| !waiter.is_closed()) {
                    let _ = waiter.send(runner.answer_locally(&job, &*folders).reply);
                }
            })?;
        }
        Ok(local)
    }

    fn exercises(&self) -> impl Iterator<Item = &Exercise> {
        self.folders.ids().filter_map(|id| self.exercise(id))
    }

    fn exercise(&self, id: &str) -> Option<&Exercise> {
        self.folders.get(id)?.ok()
    }
}

impl Backend {
    /// Waits through any outage, so the caller sets the bound.
    pub(super) async fn answer(&self, job: Job) -> Result<Reply, Problem> {
        let failed = |cause| Problem::new(StatusCode::INTERNAL_SERVER_ERROR, cause);
        match self {
            Backend::Local(local) => {
                let (waiter, reply) = oneshot::channel();
                // If the job cannot be sent, its waiter is dropped and the wait fails.
                let _ = local.jobs.send((job, waiter));
                reply.await.map_err(|_| failed("The job was dropped; this is a bug in sarf."))
            }
            Backend::Fleet { client, .. } => serde_json::from_slice(&client.ask(job.to_json().as_bytes()).await)
                .map_err(|_| failed("A worker's reply cannot be read; are the workers newer than this server?")),
        }
    }

    /// In the order of their ids.
    pub(super) async fn summaries(&self) -> Result<Vec<Summary>, Problem> {
        let mut summaries: Vec<Summary> = match self {
            Backend::Local(local) => local.exercises().map(|exercise| Summary::of(exercise.spec())).collect(),
            Backend::Fleet { catalog, .. } => {
                catalog.exercises().await.map_err(unavailable)?.iter().map(|each| Summary::of(&each.spec)).collect()
            }
        };
        summaries.sort_by(|left, right| left.id.cmp(&right.id));
        Ok(summaries)
    }

    pub(super) async fn describe(&self, id: &str) -> Result<Option<Description>, Problem> {
        Ok(match self {
            Backend::Local(local) => local
                .exercise(id)
                .map(|exercise| Description::of(exercise.spec(), exercise.knowledge.entry_signature())),
            Backend::Fleet { catalog, .. } => {
                let listing = catalog.exercise(id).await.map_err(unavailable)?;
                listing.map(|listing| Description::of(&listing.spec, listing.entry_signature.as_deref()))
            }
        })
    }

    pub(super) async fn check(&self) -> Result<(), &'static str> {
        let Backend::Fleet { client, catalog } = self else { return Ok(()) };
        let away = |missing| {
            move |error: fleet::Error| {
                tracing::warn!(cause = %error, "not ready");
                missing
            }
        };
        client.check().await.map_err(away("RabbitMQ is away"))?;
        catalog.check().await.map_err(away("Redis is away"))
    }
}

/// The cause names the operator's hosts, so it goes only to the log.
fn unavailable(error: fleet::Error) -> Problem {
    tracing::warn!(cause = %error, "cannot read the exercises");
    Problem::new(StatusCode::SERVICE_UNAVAILABLE, "The exercises cannot be read just now. Try again shortly.")
}
