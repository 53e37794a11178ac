//! A repair keeps the student's approach.

use crate::support::*;

#[test]
fn an_answer_above_the_students_loop_is_no_repair() {
    let wrong = "int t = 1; for (int i = 0; i < a.Length; i++) { t = t * 3; t = t % 7; t = t ^ i; } return t;";
    let repair = positive_sum(&[BY_QUERY]).outcome(wrong).repair;
    assert_eq!(repair.map(|repair| repair.source), None);
}

#[test]
fn the_students_loop_is_mended_although_a_whole_answer_is_shorter() {
    let course = Course::method("int F(int[] a)", lists(), &["return a.Sum();"]);
    let changes =
        course.changes("int t = 0; for (int i = 0; i < a.Length; i++) { t += a[i] * a[i] * 2 + 1; } return t;");
    assert!(!changes.is_empty() && !changes.iter().any(|change| change.starts_with("t => ")), "{changes:?}");
}

#[test]
fn a_branch_that_must_never_run_is_deleted_and_not_disabled() {
    let wrong = BY_LOOP.replace("return s;", "if (s == 8) return 1; return s;");
    assert_eq!(positive_sum(&[BY_LOOP]).changes(&wrong), ["delete if (s == 8) return 1;"]);
}

#[test]
fn code_that_already_did_nothing_is_not_charged() {
    let wrong = format!("int u = 0; u++; u *= 2; u--; u += 5; {}", BY_LOOP.replace("s = 0", "s = 1"));
    assert_eq!(positive_sum(&[BY_LOOP]).changes(&wrong), ["1 => 0"]);
}

#[test]
fn an_answer_hidden_inside_the_students_loop_is_no_repair() {
    let solution = "return a.Count(x => x > 0) * 3;";
    let wrong =
        "int t = 0; foreach (int x in a) { if (x > 0) { return 77; } t = t * x; t = t % 7; t = t ^ x; } return 0;";
    let repair = Course::method("int F(int[] a)", lists(), &[solution]).outcome(wrong).repair;
    assert_eq!(repair.map(|repair| repair.source), None);
}
