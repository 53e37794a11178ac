//! Which engine grades and repairs a job.

use std::time::Instant;

use super::outer::Outer;
use super::{Exercise, Grader, Options};
use crate::engine::dotnet::Error;
use crate::feedback::Finding;
use crate::repair::{Outcome, OuterJudge, Repairer, Request};
use crate::search::Unavailable;
use crate::syntax::{self, ParseError};

/// What runs submissions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Engine {
    /// Only the engine inside sarf
    Embedded,
    /// Only real .NET, in a sandbox
    Dotnet,
    /// The engine inside sarf, and .NET, if it is installed, for programs that it does not support
    #[default]
    Auto,
}

/// One job's way through the engines. Its fields hold what is known so far, which outlasts a panic.
pub(super) struct Attempt<'a> {
    options: &'a Options,
    exercise: &'a Exercise,
    source: &'a str,
    deadline: Instant,
    pub finding: Option<Finding>,
    pub outcome: Outcome,
    pub graded_at: Instant,
    /// A program on .NET can read the clock, so its reply may not come again.
    pub used_dotnet: bool,
}

impl<'a> Attempt<'a> {
    pub fn new(options: &'a Options, exercise: &'a Exercise, source: &'a str, deadline: Instant) -> Attempt<'a> {
        let (outcome, graded_at) = (Outcome::default(), Instant::now());
        Attempt { options, exercise, source, deadline, finding: None, outcome, graded_at, used_dotnet: false }
    }

    pub fn run(&mut self, grader: &mut Grader, repairer: &mut Repairer) -> Result<(), Unavailable> {
        if self.options.engine == Engine::Dotnet {
            return self.on_dotnet(repairer);
        }
        let signature = self.exercise.knowledge.entry_signature();
        self.found(grader.grade(self.exercise.spec(), signature, self.source, Some(self.deadline)));
        if matches!(self.finding, Some(Finding::Unsupported(_))) {
            // A text past the parser's limits is refused at once, whatever is installed.
            let falls_back =
                self.options.engine == Engine::Auto && !matches!(syntax::parse(self.source), Err(ParseError::Limit(_)));
            return if falls_back { self.on_dotnet(repairer) } else { Ok(()) };
        }
        if !self.needs_repair() {
            return Ok(());
        }
        if !self.options.confirm {
            self.outcome = self.search(repairer, self.deadline, None)?;
            return Ok(());
        }
        let mut outcome = self.search(repairer, self.search_deadline(), None)?;
        let had_repair = outcome.repair.is_some();
        self.confirm(&mut self.outer(), &mut outcome);
        let is_refuted = had_repair && outcome.repair.is_none() && !outcome.timed_out;
        self.outcome = outcome;
        // The engines disagree about this program, and .NET is the authority.
        if is_refuted { self.on_dotnet(repairer) } else { Ok(()) }
    }

    fn on_dotnet(&mut self, repairer: &mut Repairer) -> Result<(), Unavailable> {
        let mut outer = self.outer();
        let graded = outer.grade(self.exercise.knowledge.entry_signature(), self.source);
        self.used_dotnet |= !matches!(graded, Err(Error::NoSdk(_)));
        let finding = match (graded, self.finding.clone()) {
            (Ok(Finding::Unsupported(_)) | Err(Error::NoSdk(_)), Some(_)) => return Ok(()),
            (Ok(finding), _) => finding,
            (Err(Error::Deadline), _) => Finding::OutOfTime,
            // The cause may name the server's paths, which are no business of a student's.
            (Err(_), Some(Finding::Unsupported(reason))) => {
                Finding::Unsupported(format!("{reason}, and the .NET engine could not run it either"))
            }
            (Err(_), _) => Finding::Unsupported("the .NET engine could not run it".to_owned()),
        };
        self.found(finding);
        if self.needs_repair() {
            let deadline = self.search_deadline();
            let mut judge = |candidates: &[String]| outer.judge_candidates(candidates, deadline);
            let mut outcome = self.search(repairer, deadline, Some(&mut judge))?;
            outcome.timed_out |= outer.ran_out_of_time;
            self.confirm(&mut outer, &mut outcome);
            self.outcome = outcome;
        }
        Ok(())
    }

    /// Keeps a repair only if it passes every test on .NET, and a partial fix only if it does as well as claimed.
    fn confirm(&mut self, outer: &mut Outer, outcome: &mut Outcome) {
        for slot in [&mut outcome.repair, &mut outcome.partial] {
            let Some(repair) = slot else { continue };
            self.used_dotnet = true;
            match outer.confirm(&repair.source) {
                Ok(Some(passed)) if passed >= repair.passed => repair.passed = passed,
                refused => {
                    outcome.timed_out |= refused == Err(Error::Deadline);
                    *slot = None;
                }
            }
        }
    }

    fn search(
        &self,
        repairer: &mut Repairer,
        deadline: Instant,
        outer_judge: Option<OuterJudge>,
    ) -> Result<Outcome, Unavailable> {
        let outer_judge = outer_judge.map(|judge| judge as OuterJudge);
        let request = Request { source: self.source, strategy: self.options.strategy, deadline, outer_judge };
        repairer.repair(&self.exercise.knowledge, &*self.exercise.shards, request)
    }

    /// Leaves a fifth of the time for confirming what is found.
    fn search_deadline(&self) -> Instant {
        self.deadline - self.deadline.saturating_duration_since(Instant::now()) / 5
    }

    fn outer(&self) -> Outer<'a> {
        Outer::new(&self.options.dotnet, self.exercise.spec(), self.deadline)
    }

    fn found(&mut self, finding: Finding) {
        (self.finding, self.graded_at) = (Some(finding), Instant::now());
    }

    fn needs_repair(&self) -> bool {
        matches!(self.finding, Some(Finding::Wrong { .. } | Finding::Invalid(_)))
    }
}
