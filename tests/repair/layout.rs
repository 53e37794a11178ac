//! The repaired text is the student's own, with only the changes spliced in.

use crate::support::*;

const SOLUTION: &str = "int n = int.Parse(Console.ReadLine()); while (n > 0) { Console.WriteLine(n); n--; }";

fn repaired(wrong: &str) -> String {
    Course::console(&["1\n", "3\n", "6\n"], &[SOLUTION]).outcome(wrong).repair.unwrap().source
}

#[test]
fn a_new_statement_takes_the_indent_and_line_ends_around_it() {
    let wrong =
        "int k = int.Parse(Console.ReadLine());\r\nwhile (k > 0)\r\n{\r\n\tConsole.WriteLine(k); // show it\r\n}\r\n";
    assert_eq!(repaired(wrong), wrong.replace("it\r\n", "it\r\n\tk--;\r\n"));
}

#[test]
fn a_deleted_statement_takes_its_line_with_it() {
    let wrong = "int k = int.Parse(Console.ReadLine());\nfor (; k > 0; k--)\n{\n  Console.WriteLine(k);\n}\n  Console.ReadKey();\n";
    assert_eq!(repaired(wrong), wrong.replace("  Console.ReadKey();\n", ""));
}

#[test]
fn comments_inside_a_changed_statement_stay() {
    let wrong =
        "int k = int.Parse(Console.ReadLine());\nif ( k /* left */ > 0 ) { // again\n  Console.WriteLine(k--);\n}\n";
    assert_eq!(repaired(wrong), wrong.replace("if", "while"));
}

#[test]
fn a_string_from_a_solution_keeps_the_students_own_holes() {
    let solution = r#"int n = int.Parse(Console.ReadLine()); Console.WriteLine($"Twice {n * 2:D2} it is");"#;
    let wrong = r#"int k = int.Parse(Console.ReadLine()); Console.WriteLine($"Double {(k*2):D2} it is");"#;
    let repair = Course::console(&["1\n", "3\n", "6\n"], &[solution]).outcome(wrong).repair.unwrap();
    assert_eq!(repair.source, wrong.replace("Double", "Twice"));
}

#[test]
fn of_a_long_condition_only_the_operands_that_change_are_told() {
    let solution = "return c == 'a' || c == 'e' || c == 'i' || c == 'o';";
    let letters = serde_json::json!([["a"], ["b"], ["e"], ["i"], ["o"], ["x"], ["y"]]);
    let course = Course::method("bool F(char c)", letters, &[solution]).with(|settings| settings.ingredients = false);
    assert_eq!(course.changes("return c=='a' || c=='e' || c=='i';"), ["c=='i' => c=='i' || c=='o'"]);
}

#[test]
fn both_ends_of_a_pair_of_brackets_are_one_change() {
    let course = Course::method("int F(int[] a)", lists(), &["return a.Sum();"]);
    assert_eq!(course.changes("return sum(a);"), ["sum(a) => a.Sum()"]);
}
