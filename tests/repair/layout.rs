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
