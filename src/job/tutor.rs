//! The library's way in.

use std::cell::Cell;
use std::path::Path;

use super::{Engine, Folders, Job, Options, Runner, in_pool};
use crate::exercise::LoadError;
use crate::feedback::Reply;

thread_local! {
    static RUNNER: Cell<Option<Runner>> = const { Cell::new(None) };
}

/// Answers jobs on a folder of exercises, as `sarf batch --engine embedded` does.
///
/// Share one between threads. The work runs on a pool with one thread a core.
pub struct Tutor {
    folders: Folders,
}

impl Tutor {
    /// `path` holds exercise folders, or is one. Each exercise is indexed once, when a job first needs it.
    ///
    /// # Errors
    /// If `path` cannot be read, or has no exercise.
    pub fn open(path: impl AsRef<Path>) -> Result<Tutor, LoadError> {
        Ok(Tutor { folders: Folders::open(path.as_ref(), |_| {})? })
    }

    /// The ids of the exercises, in order.
    pub fn exercises(&self) -> impl Iterator<Item = &str> {
        self.folders.ids()
    }

    /// Blocks until there is a reply, for at most 10 seconds once the job has started. Every job gets one: an
    /// unknown or broken exercise gives [`Status::Rejected`](crate::Status::Rejected).
    pub fn answer(&self, job: &Job) -> Reply {
        // Indexing uses the pool, so a pool thread that waited for an index could be waiting for itself.
        self.folders.get(&job.exercise);
        in_pool(|| {
            let mut runner = RUNNER
                .take()
                .unwrap_or_else(|| Runner::new(Options { engine: Engine::Embedded, ..Options::default() }));
            let reply = runner.answer_locally(job, &self.folders).reply;
            RUNNER.set(Some(runner));
            reply
        })
    }
}
