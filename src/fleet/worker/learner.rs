//! Learns from submissions on a thread of its own, so that no reply waits for it.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use super::Shared;
use crate::fleet::store::Lesson;
use crate::fleet::{Error, Store, digest, learning};
use crate::repair::{Knowledge, Repairer, Rewrites};

/// Submissions beyond these teach nothing: in a rush there are plenty.
pub const MOST_WAITING: usize = 512;
const LARGEST_SOURCE_BYTES: usize = 32 << 10;
const LOOK_INTERVAL: Duration = Duration::from_secs(1);

/// One that was correct, or that was repaired.
pub struct Submission {
    pub knowledge: Arc<Knowledge>,
    pub source: String,
    pub repaired: Option<String>,
}

impl Submission {
    pub fn send(self, shared: &Shared) {
        if self.source.len() <= LARGEST_SOURCE_BYTES {
            let _ = shared.submissions.try_send(self);
        }
    }
}

pub fn learn(shared: &Shared, mut store: Store, submissions: &Receiver<Submission>) {
    // The exercises that may have offers waiting.
    let mut watched = BTreeSet::new();
    let mut last_look = Instant::now();
    loop {
        if let Ok(submission) = submissions.recv_timeout(LOOK_INTERVAL) {
            let exercise = &submission.knowledge.spec.id;
            contain(exercise, || offer(shared, &mut store, &submission));
            watched.insert(exercise.clone());
        }
        if last_look.elapsed() >= LOOK_INTERVAL && *shared.store_up.borrow() {
            watched.retain(|exercise| contain(exercise, || take_offers(shared, &mut store, exercise)).unwrap_or(false));
            last_look = Instant::now();
        }
    }
}

/// Only a program that also passes the agreed inputs teaches, so one that hard-codes the tests does not.
fn offer(shared: &Shared, store: &mut Store, submission: &Submission) -> Result<(), Error> {
    let Submission { knowledge, source, repaired } = submission;
    let room = shared.options.learn_cap.saturating_sub(knowledge.solution_count());
    if repaired.is_none() && room == 0 {
        return Ok(());
    }
    let Some(fingerprint) = Repairer::default().vouch(knowledge, repaired.as_ref().unwrap_or(source)) else {
        return Ok(());
    };
    let exercise = &knowledge.spec.id;
    match repaired.as_ref().map(|repaired| Rewrites::mine(source, repaired)) {
        None => store.offer(exercise, Lesson::Solution { name: format!("{fingerprint:016x}"), source, room }),
        Some(rewrites) if rewrites.is_empty() => Ok(()),
        Some(rewrites) => store.offer(exercise, Lesson::Rewrites { name: digest([source]), rewrites: &rewrites }),
    }
}

/// Whether offers may still be waiting.
fn take_offers(shared: &Shared, store: &mut Store, exercise: &str) -> Result<bool, Error> {
    if !store.has_offers(exercise)? {
        return Ok(false);
    }
    if store.take_learning_turn(exercise, Duration::from_secs(shared.options.learn_interval_s.into()))? {
        let learning::Absorbed { solutions, rewrites } = learning::absorb(store, exercise, shared.options.learn_cap)?;
        shared.metrics.learned_solutions.inc_by(solutions as u64);
        shared.metrics.learned_rewrites.inc_by(rewrites as u64);
        tracing::info!(exercise, solutions, rewrites, "learned");
    }
    Ok(true)
}

fn contain<T>(exercise: &str, work: impl FnOnce() -> Result<T, Error>) -> Option<T> {
    let cause = match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(result)) => return Some(result),
        Ok(Err(error)) => error.to_string(),
        Err(_) => "a bug in sarf".to_owned(),
    };
    tracing::warn!(exercise, cause, "cannot learn");
    None
}
