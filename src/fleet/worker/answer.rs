//! The bytes of a job to the bytes of its reply, on a repair thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::Shared;
use super::exercises::Loader;
use super::learner::Submission;
use crate::feedback::{Reply, Status};
use crate::fleet::store::Edition;
use crate::fleet::{Error, Store, digest, lock, to_json};
use crate::job::{self, Catalogue, Exercise, Job, Missing, Runner};

/// A job that ran out of time after it waited this long for shards runs again, with those in the cache.
const UNFAIR_WAIT: Duration = Duration::from_millis(20);
const LONGEST_LOGGED_ID: usize = 128;

#[derive(Clone, Copy)]
pub enum Order {
    Run,
    RunAlone { crashes: u64 },
    GiveUp { crashes: u64 },
    Expire,
}

/// A reply, and as much of it as may be logged.
pub struct Answer {
    pub json: Vec<u8>,
    pub id: Option<String>,
    pub exercise: Option<String>,
    pub status: &'static str,
    pub elapsed_ms: f64,
}

pub struct Answerer {
    shared: Arc<Shared>,
    store: Arc<Mutex<Store>>,
    runner: Runner,
}

impl Answerer {
    pub fn new(shared: Arc<Shared>, store: Store) -> Answerer {
        Answerer { runner: Runner::new(shared.repair.clone()), shared, store: Arc::new(Mutex::new(store)) }
    }

    /// An error means that Redis is away.
    pub fn answer(&mut self, body: &[u8], arrived: Instant, order: Order) -> Result<Answer, Error> {
        let reply = match Job::parse(body) {
            Ok(job) => self.obey(&job, arrived, order)?,
            Err(rejection) => *rejection,
        };
        Ok(Answer {
            json: to_json(&reply),
            id: for_log(&reply.id),
            exercise: for_log(&reply.exercise),
            status: reply.status.as_str(),
            elapsed_ms: reply.elapsed_ms,
        })
    }

    fn obey(&mut self, job: &Job, arrived: Instant, order: Order) -> Result<Reply, Error> {
        match order {
            Order::Run => tracing::debug!(job = for_log(&job.id), "running"),
            Order::RunAlone { crashes } => tracing::info!(job = for_log(&job.id), crashes, "running alone"),
            Order::GiveUp { crashes } => {
                let cause =
                    format!("it brought down the worker that ran it {crashes} times, and was set aside for the staff");
                return Ok(job.reject(cause));
            }
            Order::Expire => return Ok(job.reject("its expiration passed while it waited in the queue")),
        }
        // The runner contains its own panics. This is for those in reading what the store holds.
        catch_unwind(AssertUnwindSafe(|| self.run(job, arrived))).unwrap_or_else(|_| {
            self.note_panic(job);
            Ok(job.reject("sarf failed on it, which is a bug in sarf"))
        })
    }

    fn run(&mut self, job: &Job, arrived: Instant) -> Result<Reply, Error> {
        let mut start = Instant::now();
        let mut current = self.current(job, arrived)?;
        let missing = loop {
            let Some(edition) = current else { break Missing::Unknown };
            let cause = match self.run_on(job, &edition, start) {
                Err(Error::Damaged { cause, .. }) => cause,
                outcome => return outcome,
            };
            start = Instant::now();
            current = self.current(job, start)?;
            if current.as_ref() == Some(&edition) {
                tracing::error!(
                    exercise = job.exercise,
                    cause,
                    "the stored exercise is damaged; run `sarf index` again"
                );
                break Missing::Broken(format!("{cause}, and it has to be indexed again"));
            }
        };
        Ok(self.runner.answer_locally(job, &missing).reply)
    }

    fn current(&self, job: &Job, since: Instant) -> Result<Option<Edition>, Error> {
        self.shared.pointers.current(&mut lock(&self.store), &job.exercise, since)
    }

    fn run_on(&mut self, job: &Job, edition: &Edition, start: Instant) -> Result<Reply, Error> {
        let shared = self.shared.clone();
        let (metrics, seconds) = (&shared.metrics, shared.options.reply_cache_ttl_s);
        let cache_key = (seconds > 0).then(|| self.cache_key(job, edition));
        if let Some(key) = &cache_key {
            let cached =
                lock(&self.store).cached_reply(key)?.and_then(|json| serde_json::from_slice::<Reply>(&json).ok());
            metrics.reply_cache.count(cached.is_some());
            if let Some(reply) = cached {
                return Ok(Reply {
                    id: job.id.clone(),
                    elapsed_ms: start.elapsed().as_micros() as f64 / 1000.0,
                    ..reply
                });
            }
        }
        let loader = Arc::new(Loader::new(shared.clone(), self.store.clone(), edition.clone()));
        let exercise = Exercise { knowledge: loader.knowledge()?, shards: loader.clone() };
        let mut loading = start.elapsed();
        let mut attempt = || {
            let answer = self.runner.answer(job, &exercise);
            let record = loader.take_record();
            loading += record.waited;
            match answer {
                Ok(answer) => Ok((answer, record.waited)),
                Err(unavailable) => Err(record.failure.unwrap_or(Error::Store(unavailable.0))),
            }
        };
        let (mut answer, waited) = attempt()?;
        if !answer.repeatable && !answer.panicked && waited > UNFAIR_WAIT {
            (answer, _) = attempt()?;
        }
        metrics.phases.load.observe(loading.as_secs_f64());
        self.measure(job, &answer);
        // Another worker may have the .NET that this one lacks.
        if let Some(key) = cache_key.filter(|_| answer.repeatable && answer.reply.status != Status::Unsupported) {
            let anonymous = Reply { id: None, ..answer.reply.clone() };
            // A store that is full or gone is no reason to withhold the reply.
            if let Err(error) = lock(&self.store).cache_reply(&key, &to_json(&anonymous), seconds) {
                tracing::debug!(cause = %error, "cannot cache a reply");
            }
        }
        if exercise.spec().learn && (answer.reply.status == Status::Correct || answer.repaired.is_some()) {
            Submission { knowledge: exercise.knowledge, source: job.source.clone(), repaired: answer.repaired }
                .send(&shared);
        }
        Ok(answer.reply)
    }

    /// Of everything that a reply depends on.
    fn cache_key(&self, job: &Job, edition: &Edition) -> String {
        let anonymous = to_json(&Job { id: None, ..job.clone() });
        digest([self.shared.build.as_bytes(), edition.version().as_bytes(), &anonymous])
    }

    fn measure(&self, job: &Job, answer: &job::Answer) {
        let (metrics, effort) = (&self.shared.metrics, &answer.effort);
        metrics.candidates.inc_by(effort.candidates);
        metrics.phases.grade.observe(answer.grading.as_secs_f64());
        let phases = &metrics.phases;
        for (phase, time) in
            [(&phases.search, effort.search), (&phases.align, effort.align), (&phases.repair, effort.repair)]
        {
            if !time.is_zero() {
                phase.observe(time.as_secs_f64());
            }
        }
        if answer.panicked {
            self.note_panic(job);
        }
    }

    fn note_panic(&self, job: &Job) {
        self.shared.metrics.panics.inc();
        tracing::error!(job = for_log(&job.id), "a job met a bug in sarf");
    }
}

/// The catalogue of a job that has no exercise, so that its rejection is worded as anywhere else.
impl Catalogue for Missing {
    fn find(&self, _: &str) -> Result<Exercise, Missing> {
        Err(self.clone())
    }
}

fn for_log(name: &Option<String>) -> Option<String> {
    name.as_ref().map(|name| name.chars().take(LONGEST_LOGGED_ID).collect())
}
