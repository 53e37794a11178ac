//! Signs that wrong programs would pass an exercise's tests.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use serde_json::json;

use crate::exercise::{Case, Spec};
use crate::feedback::{Finding, count_of};
use crate::job::Grader;
use crate::syntax::{self, Kind, Position};

const ENOUGH_TESTS: usize = 5;
const MOST_CONDITIONS_TOLD: usize = 3;
const TIME_FOR_A_MUTANT: Duration = Duration::from_secs(1);

pub(super) fn of_tests(spec: &Spec) -> Vec<String> {
    let pairs = spec.tests.iter().map(|test| match &test.case {
        Case::Method { args, returns } => (json!(args).to_string(), returns.to_string(), !args.is_empty()),
        Case::Console { stdin, stdout } => (stdin.trim_end().to_owned(), stdout.clone(), !stdin.is_empty()),
    });
    let pairs: Vec<(String, String, bool)> = pairs.collect();
    let has_input = pairs.iter().any(|(_, _, has_input)| *has_input);
    let mut warnings = Vec::new();
    let mut seen = BTreeMap::new();
    for (number, (input, result, _)) in (1..).zip(&pairs) {
        match *seen.entry(input).or_insert((number, result)) {
            (first, _) if first == number => {}
            (first, same) if same == result => warnings.push(format!("test {number} repeats test {first}")),
            (first, _) => warnings.push(format!("tests {first} and {number} expect different results for one input")),
        }
    }
    if has_input && seen.len() < ENOUGH_TESTS {
        let tests = count_of(seen.len(), "input");
        warnings.push(format!(
            "the tests are weak: with only {tests} wrong programs will pass; give at least {ENOUGH_TESTS}"
        ));
    }
    if seen.len() > 1 && pairs.iter().all(|(_, result, _)| *result == pairs[0].1) {
        warnings
            .push("the tests are weak: all expect the same result, so a program that ignores its input passes".into());
    }
    if spec.tests.iter().all(|test| test.hidden) {
        warnings.push("every test is hidden, so no student is ever shown how their program fails".into());
    }
    warnings
}

/// The conditions of a passing solution that can be pinned to one value without failing a test.
pub(super) fn untested_conditions(spec: &Spec, source: &str) -> Vec<String> {
    let Ok(tree) = syntax::parse(source) else { return Vec::new() };
    let mut grader = Grader::default();
    let branches =
        tree.descendants(tree.root()).filter(|node| matches!(tree.kind(*node), Kind::If | Kind::Conditional));
    let untested = branches.map(|branch| tree.child(branch, 0)).filter_map(|condition| {
        let (span, written) = (tree.span(condition), tree.written(condition));
        // The condition still runs, since it may assign a variable or have an effect.
        let (_, how_often) = [("&& 0 == 1", "never"), ("|| 0 == 0", "always")].into_iter().find(|(pin, _)| {
            let mut mutant = source.to_owned();
            mutant.replace_range(span.range(), &format!("(({written}) {pin})"));
            grader.grade(spec, None, &mutant, Some(Instant::now() + TIME_FOR_A_MUTANT)) == Finding::Correct
        })?;
        let line = Position::of(source, span.start).line;
        Some(format!(
            "line {line}: the tests may be weak: they still pass if `{written}` is {how_often} true; add one for which it matters"
        ))
    });
    untested.take(MOST_CONDITIONS_TOLD).collect()
}
