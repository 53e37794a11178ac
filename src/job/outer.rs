//! Tests a submission, and candidates for its repair, on real .NET.

use std::time::Instant;

use serde_json::Value as Json;

use super::grade::{entry_point, simplest_first};
use crate::engine::Ending;
use crate::engine::dotnet::{Budget, Dotnet, Error, Input, Outcome, Session, Task, Verdict};
use crate::exercise::{Case, Fault, Observed, Spec, same_output, same_value, tidy};
use crate::feedback::{Failure, Finding};
use crate::syntax;

/// Many candidates loop for ever, so each gets this many times the steps that the submission took,
/// and no fewer than the floor.
const CANDIDATE_STEP_FACTOR: u64 = 20;
const CANDIDATE_STEP_FLOOR: u64 = 2_000_000;
/// Roslyn's CS5001.
const NO_MAIN: u16 = 5001;

/// One job's grader on .NET.
pub(super) struct Outer<'a> {
    session: Session<'a>,
    spec: &'a Spec,
    /// Indices into the tests, with the hidden ones last.
    order: Vec<usize>,
    most_steps: u64,
    /// A judgement of candidates was cut short by the deadline.
    pub ran_out_of_time: bool,
}

impl<'a> Outer<'a> {
    pub fn new(dotnet: &'a Dotnet, spec: &'a Spec, deadline: Instant) -> Outer<'a> {
        Outer {
            session: dotnet.session(deadline),
            spec,
            order: simplest_first(spec),
            most_steps: 0,
            ran_out_of_time: false,
        }
    }

    pub fn grade(&mut self, signature: Option<&str>, source: &str) -> Result<Finding, Error> {
        let spec = self.spec;
        // The failure that is shown must come from a process that has not yet seen a hidden input.
        let (hidden, shown): (Vec<usize>, Vec<usize>) = self.order.iter().partition(|&&test| spec.tests[test].hidden);
        let (mut passed, mut failure) = (0, None);
        for tests in [shown, hidden].iter().filter(|tests| !tests.is_empty()) {
            let outcomes = match self.judge(source, tests, Budget::default(), true)? {
                Verdict::Ran(outcomes) => outcomes,
                Verdict::Invalid(errors) if errors.iter().any(|error| error.code != Some(NO_MAIN)) => {
                    return Ok(self.refusal(source, errors));
                }
                Verdict::Invalid(_) | Verdict::NoEntry => return Ok(Finding::NoEntry(entry_point(spec, signature))),
            };
            for (&test, outcome) in tests.iter().zip(outcomes) {
                if outcome.ending == Ending::Finished {
                    self.most_steps = self.most_steps.max(outcome.steps);
                }
                if passes(spec, test, &outcome) {
                    passed += 1;
                } else if failure.is_none() && !spec.tests[test].hidden {
                    failure = Some(Failure { test, observed: observed(&spec.tests[test].case, outcome) });
                }
            }
        }
        Ok(if passed == spec.tests.len() { Finding::Correct } else { Finding::Wrong { passed, failure } })
    }

    /// How many tests `source` passes under the full budget, if it compiles.
    pub fn confirm(&mut self, source: &str) -> Result<Option<usize>, Error> {
        self.tally(source, Budget::default(), true)
    }

    /// See [`crate::repair::OuterJudge`]. It starts no candidate after `deadline`: those count as not compiling.
    pub fn judge_candidates(&mut self, candidates: &[String], deadline: Instant) -> Vec<Option<usize>> {
        let steps =
            self.most_steps.saturating_mul(CANDIDATE_STEP_FACTOR).clamp(CANDIDATE_STEP_FLOOR, Budget::default().steps);
        let budget = Budget { steps, limits_to_give_up: 1, ..Budget::default() };
        let mut tallies = Vec::new();
        for candidate in candidates {
            let tally =
                if Instant::now() < deadline { self.tally(candidate, budget, false) } else { Err(Error::Deadline) };
            match tally {
                Ok(tally) => tallies.push(tally),
                Err(error) => {
                    self.ran_out_of_time |= error == Error::Deadline;
                    break;
                }
            }
        }
        if !tallies.is_empty() {
            tallies.resize(candidates.len(), None);
        }
        tallies
    }

    fn tally(&mut self, source: &str, budget: Budget, explain: bool) -> Result<Option<usize>, Error> {
        let tests = self.order.clone();
        let Verdict::Ran(outcomes) = self.judge(source, &tests, budget, explain)? else { return Ok(None) };
        Ok(Some(tests.iter().zip(&outcomes).filter(|(test, outcome)| passes(self.spec, **test, outcome)).count()))
    }

    fn judge(&mut self, source: &str, tests: &[usize], budget: Budget, explain: bool) -> Result<Verdict, Error> {
        let input = |&test: &usize| match &self.spec.tests[test].case {
            Case::Method { args, .. } => Input::Args(args),
            Case::Console { stdin, .. } => Input::Stdin(stdin),
        };
        let inputs: Vec<Input> = tests.iter().map(input).collect();
        self.session.judge(&Task { source, entry: &self.spec.entry(), inputs: &inputs, budget, explain })
    }

    /// An old compiler's complaints about new syntax are not the student's fault.
    fn refusal(&self, source: &str, errors: Vec<syntax::Diagnostic>) -> Finding {
        let is_newer = || syntax::parse(source).is_ok_and(|tree| syntax::uses_newer_syntax(&tree, tree.root()));
        match self.session.language() {
            Some(version) if version < 12 && is_newer() => Finding::Unsupported(format!(
                "it uses syntax that is newer than C# {version}, which the .NET SDK here knows"
            )),
            _ => Finding::Invalid(errors),
        }
    }
}

fn passes(spec: &Spec, test: usize, outcome: &Outcome) -> bool {
    outcome.ending == Ending::Finished
        && match &spec.tests[test].case {
            Case::Console { stdout, .. } => same_output(&outcome.stdout, stdout, spec.tolerance),
            Case::Method { returns, .. } => same_value(&outcome.returned, returns, spec.tolerance),
        }
}

fn observed(case: &Case, outcome: Outcome) -> Observed {
    let fault = match outcome.ending {
        Ending::Finished | Ending::WrongOutput => None,
        Ending::Threw => outcome.exception.map(Fault::Threw),
        Ending::Exited(code) => Some(Fault::Exited(code)),
        Ending::Limit(limit) => Some(Fault::Limit(limit)),
        Ending::BadArguments => Some(Fault::BadArguments),
        Ending::Unsupported(what) => Some(Fault::Unsupported(what)),
    };
    let result = match case {
        Case::Console { .. } => Some(Json::String(tidy(&outcome.stdout))),
        Case::Method { .. } => fault.is_none().then_some(outcome.returned),
    };
    Observed { result, line: outcome.line.filter(|_| fault.is_some()), fault }
}
