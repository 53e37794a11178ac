//! Tests a submission as it is, on the embedded engine.

use std::time::Instant;

use serde_json::Value as Json;

use crate::engine::{Compiler, Ending, Limit, Limits, Machine, Program, Refusal};
use crate::exercise::{Case, Fault, Observed, Spec, Test, attempt, observe};
use crate::feedback::{Failure, Finding};
use crate::syntax::{self, ParseError, Position, Tree};

/// Enough for nearly every test of a first course, and spent in well under a millisecond.
const FIRST_FUEL: u64 = 100_000;
/// For a program that is known to be wrong, where a slow test changes only the tally.
const TALLY_FUEL: u64 = 2_000_000;

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Passed,
    /// It needs more fuel than it got, which was less than the limit.
    Slow,
    Wrong {
        fuel: u64,
    },
    Stopped {
        limit: Limit,
        line: Option<u32>,
    },
}

impl Verdict {
    fn fails(self) -> bool {
        matches!(self, Verdict::Wrong { .. } | Verdict::Stopped { .. })
    }
}

/// Grades one program after another, reusing its buffers.
#[derive(Default)]
pub struct Grader {
    compiler: Compiler,
    program: Program,
    machine: Machine,
}

impl Grader {
    /// `signature` is that of the entry method, for telling a student who lacks it.
    pub fn grade(&mut self, spec: &Spec, signature: Option<&str>, source: &str, deadline: Option<Instant>) -> Finding {
        let tested = self.compile(spec, signature, source).and_then(|tree| self.test(spec, &tree, deadline));
        tested.unwrap_or_else(|finding| finding)
    }

    /// Makes `source` the program that [`Grader::observe`] runs, or says why it cannot be run.
    pub fn compile(&mut self, spec: &Spec, signature: Option<&str>, source: &str) -> Result<Tree, Finding> {
        let line = |offset| Position::of(source, offset).line;
        let tree = syntax::parse(source).map_err(|error| match error {
            ParseError::Invalid(diagnostics) => Finding::Invalid(diagnostics),
            ParseError::Limit(limit) => {
                Finding::Unsupported(format!("line {}: {}", line(limit.span.start), limit.cause.trim_end_matches('.')))
            }
        })?;
        self.compiler.compile(&tree, &spec.entry(), &mut self.program).map_err(|refusal| match refusal {
            Refusal::Invalid(diagnostics) => Finding::Invalid(diagnostics),
            Refusal::Unsupported { construct, span } => unsupported(&construct, Some(line(span.start))),
            Refusal::NoEntry => Finding::NoEntry(entry_point(spec, signature)),
        })?;
        Ok(tree)
    }

    /// What the program last compiled, from `tree`, does with this case's input.
    pub fn observe(&mut self, tree: &Tree, case: &Case, limits: Limits) -> Observed {
        observe(&mut self.machine, &self.program, tree, case, limits)
    }

    /// Every test first gets a little fuel, so that an endless loop burns the whole allowance at most once.
    fn test(&mut self, spec: &Spec, tree: &Tree, deadline: Option<Instant>) -> Result<Finding, Finding> {
        let full = Limits { deadline, ..Limits::default() };
        let order = simplest_first(spec);
        let mut verdicts = Vec::with_capacity(order.len());
        for &test in &order {
            verdicts.push(self.try_test(spec, tree, test, Limits { fuel: FIRST_FUEL, ..full })?);
        }
        for (rank, &test) in order.iter().enumerate() {
            if verdicts[rank] != Verdict::Slow {
                continue;
            }
            // Hidden tests come last, so a failure up to the last visible one is one that can be shown.
            let matters = |other: &usize| spec.tests[test].hidden || !spec.tests[*other].hidden;
            let is_known_wrong = order.iter().zip(&verdicts).any(|(other, verdict)| verdict.fails() && matters(other));
            let fuel = if is_known_wrong { TALLY_FUEL } else { full.fuel };
            verdicts[rank] = self.try_test(spec, tree, test, Limits { fuel, ..full })?;
            if matches!(verdicts[rank], Verdict::Slow | Verdict::Stopped { .. }) {
                break;
            }
        }
        let passed = verdicts.iter().filter(|verdict| **verdict == Verdict::Passed).count();
        if passed == order.len() {
            return Ok(Finding::Correct);
        }
        let simplest =
            order.into_iter().zip(verdicts).find(|(test, verdict)| verdict.fails() && !spec.tests[*test].hidden);
        let failure = simplest.map(|(test, verdict)| Failure {
            test,
            observed: self.explain(tree, &spec.tests[test].case, verdict, full),
        });
        Ok(Finding::Wrong { passed, failure })
    }

    /// An error ends the grading.
    fn try_test(&mut self, spec: &Spec, tree: &Tree, test: usize, limits: Limits) -> Result<Verdict, Finding> {
        let Test { case, hidden } = &spec.tests[test];
        Ok(match attempt(&mut self.machine, &self.program, &[], case, spec.tolerance, limits) {
            (_, true) => Verdict::Passed,
            (Ending::Limit(Limit::Deadline), _) => return Err(Finding::OutOfTime),
            (Ending::Unsupported(what), _) => {
                // What it did may quote the input.
                let what = if *hidden { "something in a hidden test" } else { &what };
                return Err(unsupported(what, self.stopped_line(tree)));
            }
            (Ending::Limit(Limit::Fuel), _) if limits.fuel < Limits::default().fuel => Verdict::Slow,
            (Ending::Limit(limit), _) => Verdict::Stopped { limit, line: self.stopped_line(tree) },
            _ => Verdict::Wrong { fuel: self.machine.fuel_used() },
        })
    }

    /// Runs a failing test again, past its first wrong byte but not all the way to a limit.
    fn explain(&mut self, tree: &Tree, case: &Case, verdict: Verdict, full: Limits) -> Observed {
        let fuel = if let Verdict::Wrong { fuel } = verdict { fuel.saturating_add(TALLY_FUEL) } else { FIRST_FUEL };
        let mut observed = self.observe(tree, case, Limits { fuel, ..full });
        match verdict {
            Verdict::Stopped { limit, line } => (observed.fault, observed.line) = (Some(Fault::Limit(limit)), line),
            // The output was wrong already, and this run's small allowance says nothing of the real limit.
            _ if observed.fault == Some(Fault::Limit(Limit::Fuel)) => (observed.fault, observed.line) = (None, None),
            _ => {}
        }
        observed
    }

    fn stopped_line(&self, tree: &Tree) -> Option<u32> {
        let node = self.machine.stopped_at().present()?;
        Some(Position::of(tree.source(), tree.span(node).start).line)
    }
}

fn unsupported(construct: &str, line: Option<u32>) -> Finding {
    let line = line.map(|line| format!(" on line {line}")).unwrap_or_default();
    Finding::Unsupported(format!("it uses {construct}{line}, which cannot be run here"))
}

/// What a program must declare, for telling a student who lacks it.
pub(super) fn entry_point(spec: &Spec, signature: Option<&str>) -> String {
    match (signature, &spec.method) {
        (Some(signature), _) => signature.to_owned(),
        (None, Some(method)) => format!("static {method}(…)"),
        (None, None) => "static void Main()".into(),
    }
}

/// The tests' indices, with the hidden ones last.
pub(super) fn simplest_first(spec: &Spec) -> Vec<usize> {
    let mut order: Vec<usize> = (0..spec.tests.len()).collect();
    order.sort_by_cached_key(|&test| (spec.tests[test].hidden, complexity(&spec.tests[test].case)));
    order
}

/// Short inputs are the easiest to trace by hand, and of those the ones with small numbers.
fn complexity(case: &Case) -> (usize, u64) {
    let input = match case {
        Case::Method { args, .. } => Json::from(args.as_slice()).to_string(),
        Case::Console { stdin, .. } => stdin.clone(),
    };
    let numbers = input.split(|letter: char| !letter.is_ascii_digit()).filter_map(|digits| digits.parse::<u64>().ok());
    (input.len(), numbers.fold(0, u64::saturating_add))
}
