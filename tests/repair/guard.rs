//! A repair must be right, and not only pass.

use sarf::job::in_pool;
use sarf::repair::Repairer;
use serde_json::json;

use crate::support::*;

fn largest() -> Course {
    // In each test the largest number is the last.
    let inputs = json!([[[3, 1, 4]], [[5]], [[2, 7, 1, 8]], [[-4, -9, -2]], [[6, 0, 10]]]);
    Course::method(
        "int F(int[] a)",
        inputs,
        &["return a.Max();", "Array.Sort(a); return a[a.Length - 1];", "return -a.Min(x => -x);"],
    )
}

#[test]
fn a_smaller_edit_that_only_fits_the_tests_loses() {
    assert_eq!(largest().changes("return a[a.Length - 2];"), ["a[a.Length - 2] => a.Max()"]);
}

#[test]
fn a_program_that_only_fits_the_tests_is_not_vouched_for() {
    let (course, exercise) = (largest(), largest().exercise());
    let vouch = |body| in_pool(|| Repairer::default().vouch(&exercise.knowledge, &course.program(body)));
    assert_eq!(vouch("return a.Last();"), None);
    assert!(vouch("return a.OrderBy(x => x).Last();").is_some());
}

#[test]
fn one_solution_does_not_decide_inputs_outside_the_tests_range() {
    // They differ below 1, where no test goes.
    let course = Course::method("int F(int n)", json!([[1], [4], [9], [30]]), &["return n * (n + 1) / 2;"]);
    assert_eq!(course.changes("int s = 1; for (int i = 2; i < n; i++) s += i; return s;"), ["< => <="]);
}
