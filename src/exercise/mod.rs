//! The format of an exercise, its tests and their verdicts.

mod spec;

pub use spec::{Case, SolutionFile, Spec, Test};

use crate::engine::{Ending, Limits, Machine, Program};

/// Console output as graders compare it: without CRs, blanks at a line's end and final empty lines.
pub fn tidy(_output: &str) -> String {
    todo!()
}

/// Runs one test, stopping at the first wrong byte, and says how it ended and whether it passed.
pub fn attempt(
    _machine: &mut Machine,
    _program: &Program,
    _choices: &[u16],
    _case: &Case,
    _tolerance: Option<f64>,
    _limits: Limits,
) -> (Ending, bool) {
    todo!()
}
