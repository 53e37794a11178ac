//! Runs one test.

use serde_json::Value as Json;

use super::{Case, same_output, same_value, tidy};
use crate::engine::{Ending, Exception, Limit, Limits, Machine, Program, Run};
use crate::syntax::{Position, Tree};

/// What a program did on one test, on whichever engine.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Observed {
    /// What the method returned, or the tidy output of a console program so far as a string.
    pub result: Option<Json>,
    pub fault: Option<Fault>,
    /// The line at which `fault` arose.
    pub line: Option<u32>,
}

/// Why a run did not end normally.
#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    Threw(Exception),
    Exited(i32),
    Limit(Limit),
    BadArguments,
    Unsupported(String),
}

/// Runs one test, stopping at the first wrong byte, and says how it ended and whether it passed.
pub fn attempt(
    machine: &mut Machine,
    program: &Program,
    choices: &[u16],
    case: &Case,
    tolerance: Option<f64>,
    limits: Limits,
) -> (Ending, bool) {
    let mut run = Run { choices, ..run_of(case, limits) };
    if let (Case::Console { stdout, .. }, None) = (case, tolerance) {
        run.expected_stdout = Some(stdout);
    }
    let ending = machine.run(program, &run);
    let passed = ending == Ending::Finished
        && match case {
            Case::Console { stdout, .. } => same_output(machine.stdout(), stdout, tolerance),
            Case::Method { returns, .. } => {
                machine.returned_equals(returns)
                    || tolerance.is_some() && same_value(&machine.returned(), returns, tolerance)
            }
        };
    (ending, passed)
}

/// Runs one test to its end, for showing to a person. `program` is compiled from `tree`.
pub fn observe(machine: &mut Machine, program: &Program, tree: &Tree, case: &Case, limits: Limits) -> Observed {
    let fault = match machine.run(program, &run_of(case, limits)) {
        Ending::Finished | Ending::WrongOutput => None,
        Ending::Threw => machine.exception().map(Fault::Threw),
        Ending::Exited(code) => Some(Fault::Exited(code)),
        Ending::Limit(limit) => Some(Fault::Limit(limit)),
        Ending::BadArguments => Some(Fault::BadArguments),
        Ending::Unsupported(what) => Some(Fault::Unsupported(what)),
    };
    let result = match case {
        Case::Console { .. } => Some(Json::String(tidy(machine.stdout()))),
        Case::Method { .. } => fault.is_none().then(|| machine.returned()),
    };
    let place =
        fault.as_ref().filter(|fault| **fault != Fault::BadArguments).and_then(|_| machine.stopped_at().present());
    let line = place.map(|node| Position::of(tree.source(), tree.span(node).start).line);
    Observed { result, fault, line }
}

fn run_of(case: &Case, limits: Limits) -> Run<'_> {
    match case {
        Case::Method { args, .. } => Run { args, limits, ..Run::default() },
        Case::Console { stdin, .. } => Run { stdin, limits, ..Run::default() },
    }
}
