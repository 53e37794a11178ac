//! Tests a submission as it is, on the embedded engine.

use std::time::Instant;

use serde_json::Value as Json;

use crate::engine::{Compiler, Ending, Limit, Limits, Machine, Program, Refusal};
use crate::exercise::{Case, Spec, attempt, observe};
use crate::feedback::{Failure, Finding};
use crate::syntax::{self, ParseError, Position, Tree};

/// Enough for nearly every test of a first course, and spent in well under a millisecond.
const FIRST_FUEL: u64 = 100_000;
/// For a program that is known to be wrong, where a slow test changes only the tally.
const TALLY_FUEL: u64 = 2_000_000;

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
        match self.compile(spec, signature, source) {
            Ok(tree) => self.test(spec, &tree, deadline),
            Err(finding) => finding,
        }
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
    pub fn observe(&mut self, tree: &Tree, case: &Case, limits: Limits) -> crate::exercise::Observed {
        observe(&mut self.machine, &self.program, tree, case, limits)
    }

    /// Every test first gets a little fuel, so that an endless loop burns the whole allowance at most once.
    fn test(&mut self, spec: &Spec, tree: &Tree, deadline: Option<Instant>) -> Finding {
        let full = Limits { deadline, ..Limits::default() };
        let order = simplest_first(spec);
        let (mut passed, mut failed, mut slow) = (0, Vec::new(), Vec::new());
        for (is_retry, test) in order.iter().map(|&test| (false, test)).chain(order.iter().map(|&test| (true, test))) {
            if is_retry && !slow.contains(&test) {
                continue;
            }
            let is_shown_wrong =
                failed.iter().any(|&(other, _): &(usize, _)| spec.tests[test].hidden || !spec.tests[other].hidden);
            let fuel = match (is_retry, is_shown_wrong) {
                (false, _) => FIRST_FUEL,
                (true, true) => TALLY_FUEL,
                (true, false) => full.fuel,
            };
            let case = &spec.tests[test].case;
            match attempt(&mut self.machine, &self.program, &[], case, spec.tolerance, Limits { fuel, ..full }) {
                (_, true) => passed += 1,
                (Ending::Limit(Limit::Deadline), _) => return Finding::OutOfTime,
                (Ending::Unsupported(what), _) => {
                    let line = self.stopped_line(tree);
                    // What it did may quote the input.
                    return unsupported(
                        if spec.tests[test].hidden { "something in a hidden test" } else { &what },
                        line,
                    );
                }
                (Ending::Limit(Limit::Fuel), _) if !is_retry => slow.push(test),
                (Ending::Limit(limit), _) => {
                    let line = self.stopped_line(tree);
                    if limit != Limit::Fuel || fuel == full.fuel {
                        failed.push((test, Some((limit, line))));
                    }
                    if is_retry {
                        break;
                    }
                }
                _ => failed.push((test, None)),
            }
        }
        if passed == spec.tests.len() {
            return Finding::Correct;
        }
        let simplest = order.iter().find_map(|test| failed.iter().find(|(other, _)| other == test));
        let failure = simplest.filter(|(test, _)| !spec.tests[*test].hidden).map(|&(test, limit)| {
            let fuel = if limit.is_some() {
                FIRST_FUEL
            } else if slow.contains(&test) {
                full.fuel
            } else {
                TALLY_FUEL
            };
            let mut observed = self.observe(tree, &spec.tests[test].case, Limits { fuel, ..full });
            if let Some((limit, line)) = limit {
                (observed.fault, observed.line) = (Some(crate::exercise::Fault::Limit(limit)), line);
            }
            Failure { test, observed }
        });
        Finding::Wrong { passed, failure }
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
