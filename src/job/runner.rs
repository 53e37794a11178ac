//! Grades, repairs and words one job.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::engines::Attempt;
use super::{Catalogue, Engine, Exercise, Grader, Job, Missing};
use crate::engine::dotnet::Dotnet;
use crate::feedback::{Finding, Reply, compose};
use crate::repair::{Effort, Outcome, Repairer, Strategy};
use crate::search::Unavailable;

#[derive(Clone, Debug)]
pub struct Options {
    pub strategy: Strategy,
    /// The most time that a job gets.
    pub timeout: Duration,
    pub engine: Engine,
    /// Whether a repair must also pass on real .NET before it is shown.
    pub confirm: bool,
    /// Clones of these options share one warmed process.
    #[doc(hidden)]
    pub dotnet: Arc<Dotnet>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            strategy: Strategy::Best,
            timeout: Duration::from_secs(10),
            engine: Engine::Auto,
            confirm: false,
            dotnet: Arc::default(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Answer {
    pub reply: Reply,
    pub effort: Effort,
    /// The time that testing the submission took.
    pub grading: Duration,
    /// The repaired text whatever the level, for `Rewrites::mine`. Never send it to the student.
    pub repaired: Option<String>,
    /// The same job would get the same reply again: neither the clock nor a panic had a say in it.
    pub repeatable: bool,
    /// A bug in sarf cut the job short. The reply says what was known by then.
    pub panicked: bool,
}

impl From<Reply> for Answer {
    /// The answer to a job on which no work was done.
    fn from(reply: Reply) -> Answer {
        let (effort, grading) = (Effort::default(), Duration::ZERO);
        Answer { reply, effort, grading, repaired: None, repeatable: false, panicked: false }
    }
}

/// Answers one job after another, on a thread with a stack of [`super::STACK_BYTES`]. No job affects another.
pub struct Runner {
    options: Options,
    grader: Grader,
    repairer: Repairer,
}

impl Runner {
    pub fn new(options: Options) -> Runner {
        Runner { options, grader: Grader::default(), repairer: Repairer::default() }
    }

    /// Never panics. An error means that the job has no reply yet, and can be tried again.
    pub fn answer(&mut self, job: &Job, catalogue: &dyn Catalogue) -> Result<Answer, Unavailable> {
        let cause = match (job.check_size(), catalogue.find(&job.exercise)) {
            (Err(cause), _) => cause,
            (_, Ok(exercise)) => return self.answer_on(job, &exercise),
            (_, Err(Missing::Unavailable(unavailable))) => return Err(unavailable),
            (_, Err(Missing::Unknown)) => format!("unknown exercise {:?}", job.exercise),
            (_, Err(Missing::Broken(cause))) => format!("the exercise {:?} is broken: {cause}", job.exercise),
        };
        Ok(job.reject(cause).into())
    }

    /// As [`Runner::answer`], for a catalogue that is in memory or on disk and so is never away.
    pub fn answer_locally(&mut self, job: &Job, catalogue: &dyn Catalogue) -> Answer {
        self.answer(job, catalogue).unwrap_or_else(|Unavailable(cause)| job.reject(cause).into())
    }

    /// How `source` does on the embedded engine, with no search for a repair. Never panics.
    pub fn test(&mut self, exercise: &Exercise, source: &str) -> Finding {
        let deadline = Some(Instant::now() + self.options.timeout);
        let finding = self.guarded(|runner| runner.grader.grade(exercise.spec(), None, source, deadline));
        finding.unwrap_or_else(internal_error)
    }

    /// If `source` is fit to join the solutions: its fingerprint, as from `Repairer::vouch`. Never panics.
    pub fn vouch(&mut self, exercise: &Exercise, source: &str) -> Option<u64> {
        self.guarded(|runner| runner.repairer.vouch(&exercise.knowledge, source)).flatten()
    }

    fn answer_on(&mut self, job: &Job, exercise: &Exercise) -> Result<Answer, Unavailable> {
        let started = Instant::now();
        let budget = job.timeout_ms.map_or(Duration::MAX, Duration::from_millis).min(self.options.timeout);
        let deadline = started + budget;
        let options = self.options.clone();
        let mut attempt = Attempt::new(&options, exercise, &job.source, deadline);
        let ended = self.guarded(|runner| attempt.run(&mut runner.grader, &mut runner.repairer)).transpose()?;
        let Attempt { finding, outcome, graded_at, used_dotnet, .. } = attempt;
        let (mut panicked, grading) = (ended.is_none(), graded_at - started);
        let finding = finding.unwrap_or_else(internal_error);
        let (spec, show) = (exercise.spec(), job.shown(exercise.spec().level));
        let word = |finding: &Finding, outcome: &Outcome| {
            compose(spec, &job.source, finding, outcome, show, budget.as_millis())
        };
        let mut reply = self.guarded(|_| word(&finding, &outcome)).unwrap_or_else(|| {
            panicked = true;
            word(&internal_error(), &Outcome::default())
        });
        (reply.id, reply.exercise) = (job.id.clone(), Some(job.exercise.clone()));
        reply.elapsed_ms = started.elapsed().as_micros() as f64 / 1000.0;
        let repeatable = !panicked
            && !used_dotnet
            && !outcome.timed_out
            && finding != Finding::OutOfTime
            && Instant::now() < deadline;
        let repaired = outcome.repair.map(|repair| repair.source);
        Ok(Answer { reply, effort: outcome.effort, grading, repaired, repeatable, panicked })
    }

    /// The panic boundary. Buffers that a panic may have left half written are thrown away.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Runner) -> T) -> Option<T> {
        let result = catch_unwind(AssertUnwindSafe(|| work(self)));
        if result.is_err() {
            (self.grader, self.repairer) = Default::default();
        }
        result.ok()
    }
}

fn internal_error() -> Finding {
    Finding::Unsupported("sarf failed on it, which is a bug in sarf".into())
}
