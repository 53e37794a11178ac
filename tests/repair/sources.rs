//! Each source of edits finds what it is there for.

use sarf::repair::{Rewrites, Settings, Strategy};
use serde_json::json;

use crate::support::*;

fn only_aligned(settings: &mut Settings) {
    (settings.ingredients, settings.error_model) = (false, false);
}

#[test]
fn the_papers_search_needs_the_same_control_flow() {
    let course = positive_sum(&[BY_LOOP]).with(|settings| *settings = Strategy::Paper.into());
    let same = "int t = 1; for (int k = 0; k <= a.Length; k++) if (0 < a[k]) t = t + a[k]; return t;";
    assert_eq!(course.changes(same), ["1 => 0", "<= => <"]);
    assert!(course.changes("int t = 1; foreach (int x in a) if (x > 0) t += x; return t;").is_empty());
}

#[test]
fn a_solution_of_nearby_structure_gives_a_guard_in_the_students_names() {
    let changes =
        positive_sum(&[BY_LOOP]).with(only_aligned).changes("int t = 0; foreach (int x in a) { t += x; } return t;");
    assert_eq!(changes, ["t += x; => if (x > 0)\n    t += x;"]);
}

#[test]
fn a_helper_method_is_aligned_with_its_like() {
    let solution = "return Twice(n) + 1; } static int Twice(int v) { return v * 37;";
    let course = Course::method("int F(int n)", json!([[1], [2], [9]]), &[solution]).with(only_aligned);
    assert_eq!(course.changes("return 1 + Scale(n); } static int Scale(int x) { return x * 73;"), ["73 => 37"]);
}

#[test]
fn a_new_variable_comes_with_its_declaration_and_a_neutral_name() {
    let solution = "int secret = a[0]; a[0] = a[a.Length - 1]; a[a.Length - 1] = secret; return a;";
    let course =
        Course::method("int[] F(int[] a)", lists(), &[solution]).with(|settings| *settings = Strategy::Paper.into());
    let changes = course.changes("a[0] = a[a.Length - 1]; a[a.Length - 1] = a[0]; return a;");
    assert_eq!(changes, ["add int value = a[0];", "a[0] => value"]);
}

#[test]
fn an_ingredient_shows_nothing_of_its_author() {
    let course = positive_sum(&[BY_QUERY]).with(|settings| (settings.neighbours, settings.nearby) = (0, false));
    assert_eq!(course.changes("return a.Sum();"), ["a => a.Where(x => x > 0)"]);
}

#[test]
fn the_error_model_needs_no_solution_of_the_same_kind() {
    let course = positive_sum(&[BY_QUERY]);
    let wrong = |from, to| course.changes(&BY_LOOP.replace(from, to));
    assert_eq!(wrong("i = 0", "i = 1"), ["1 => 0"]);
    assert_eq!(wrong("s += a[i]", "s = a[i]"), ["= => +="]);
    assert_eq!(wrong("s += a[i]", "s += i"), ["i => a[i]"]);
    assert_eq!(wrong("> 0) s", "> 0); s"), ["delete ;"]);
    assert_eq!(wrong("a[i]; }", "a[i]; else break; }"), ["break; => continue;"]);
}

#[test]
fn a_literal_is_read_off_the_expected_output_unless_the_test_is_hidden() {
    let mut course = Course::console(&["2\n", "5\n"], &["Console.WriteLine(\"Tot\" + \"al: \" + Console.ReadLine());"]);
    let wrong = "string n = Console.ReadLine(); Console.WriteLine($\"Sum: {n}\");";
    assert_eq!(course.changes(wrong), ["$\"Sum: {n}\" => $\"Total: {n}\""]);
    course.spec.tests.iter_mut().for_each(|test| test.hidden = true);
    assert!(!course.changes(wrong).concat().contains("Total"));
}

#[test]
fn a_learned_rewrite_repairs_what_no_other_source_does() {
    let solution = "int r = 0; while (n >= 7) { n -= 7; r += 3; } return r;";
    let mut course = Course::method("int F(int n)", json!([[1], [7], [20], [50], [13], [99]]), &[solution]);
    course.settings.budget /= 8;
    let wrong = "int weeks = n * 3 / 7; return weeks;";
    course.settings.error_model = false;
    assert!(course.changes(wrong).is_empty());
    course.rewrites = Rewrites::mine(&course.program("return n * 3 / 7;"), &course.program("return n / 7 * 3;"));
    assert_eq!(course.changes(wrong), ["n * 3 / 7 => n / 7 * 3"]);
}

#[test]
fn three_mistakes_are_mended_one_on_top_of_another_and_no_more_than_allowed() {
    let solution = "int n = int.Parse(Console.ReadLine()); Console.WriteLine($\"{n + 1}\\n{n * n}\\n{n / 2}\");";
    let mut course = Course::console(&["3\n", "8\n", "21\n"], &[solution]);
    let wrong = "int v = int.Parse(Console.ReadLine()); Console.WriteLine(v - 1); Console.WriteLine(v + v); Console.WriteLine(v % 2);";
    assert_eq!(course.changes(wrong), ["- => +", "+ => *", "% => /"]);
    course.spec.max_changes = 2;
    assert!(course.changes(wrong).is_empty());
}

#[test]
fn a_compile_error_and_a_mistake_of_logic_are_told_together() {
    let course = positive_sum(&[BY_LOOP]);
    assert_eq!(course.changes("int t = 0 foreach (int x in a) if (x < 0) t += x; return t;"), ["add ;", "< => >"]);
}

#[test]
fn an_edit_that_only_helps_is_partial() {
    let mut course = positive_sum(&[BY_QUERY]);
    course.spec.max_changes = 1;
    let wrong = "int t = 0; for (int i = 0; i <= a.Length; i++) t += a[i]; return t;";
    let outcome = course.outcome(wrong);
    assert_eq!(outcome.repair, None);
    let partial = outcome.partial.unwrap();
    assert_eq!((told(&course.program(wrong), &partial), partial.passed), (vec!["<= => <".to_owned()], 4));
}

#[test]
fn two_inputs_read_in_the_wrong_order_exchange_their_names() {
    let program = |first, second| {
        format!(
            "int {first} = int.Parse(Console.ReadLine()); int {second} = int.Parse(Console.ReadLine()); \
             Console.WriteLine(top); Console.WriteLine(top - low); Console.WriteLine(low); Console.WriteLine(top / low);"
        )
    };
    let course = Course::console(&["9\n2\n", "4\n7\n", "30\n5\n"], &[&program("top", "low")]);
    assert_eq!(course.changes(&program("low", "top")), ["low => top", "top => low"]);
}

#[test]
fn a_loop_that_removes_items_learns_to_step_back() {
    let wrong = "var kept = a.ToList(); for (int i = 0; i < kept.Count; i++) { if (kept[i] <= 0) { kept.RemoveAt(i); } } \
                 return kept.Sum();";
    let course = positive_sum(&[BY_QUERY]).with(|settings| (settings.ingredients, settings.budget) = (false, 200_000));
    assert_eq!(course.changes(wrong), ["add i--;"]);
}
