//! Texts that Roslyn's parser refuses, and texts that pass a limit.

use sarf::syntax::{ParseError, Position, parse};

fn refusal(source: &str) -> (u16, u32, String) {
    let Err(ParseError::Invalid(errors)) = parse(source) else { panic!("not refused: {source}") };
    (errors[0].code.unwrap(), Position::of(source, errors[0].span.start).line, errors[0].cause.clone())
}

/// Real Roslyn gives each of these codes on that line.
const CASES: &[(&str, u16, u32)] = &[
    ("F()\nint b = 2;", 1002, 1),
    ("F(1\n;", 1026, 1),
    ("class A {\nvoid F() {\n}\n", 1513, 3),
    ("class A { }\n}", 1022, 2),
    ("class A {\nreturn 1; }", 1519, 2),
    ("class A { F() { } }", 1520, 1),
    ("namespace N { int x; }", 116, 1),
    ("class A { }\nF();", 8803, 2),
    ("class A { }\nusing System;", 1529, 2),
    ("if (a); { }\nelse if (b) { }", 8641, 1),
    ("int class = 1;", 1001, 1),
    ("int[5] a;", 270, 1),
    ("int a[] = { 1 };", 650, 1),
    ("var a = new int[];", 1586, 1),
    ("var a = new int[2][3];", 178, 1),
    ("var a = new A;", 1526, 1),
    ("if (a)\nint b = 1;", 1023, 2),
    ("foreach (x in a) { }", 230, 1),
    ("static int x = 1;", 106, 1),
    ("const int x;", 145, 1),
    ("try { }", 1524, 1),
    ("x = int(y);", 1525, 1),
    ("x = 1 + ;", 1525, 1),
    ("x = a[];", 443, 1),
    ("F(a b);", 1003, 1),
    ("x = 'ab';", 1012, 1),
    ("x = '';", 1011, 1),
    ("x = \"a\\d\";", 1009, 1),
    ("F(\n\"open);\n", 1010, 2),
    ("x = 18446744073709551616;", 1021, 1),
    ("x = 1e39f;", 594, 1),
    ("x = $\"{a ? 1 : 2}\";", 8361, 1),
    ("x = $\"a}\";", 8086, 1),
    ("x = $\"{a\";", 8076, 1),
    ("{\n§\n}", 1056, 2),
    ("/* open", 1035, 1),
    ("#region", 1038, 1),
    ("#include <stdio.h>", 1024, 1),
];

#[test]
fn errors_have_roslyns_code_and_line() {
    for &(source, code, line) in CASES {
        let found = refusal(source);
        assert_eq!((found.0, found.1), (code, line), "{source}: {}", found.2);
    }
}

#[test]
fn causes_are_in_plain_words() {
    assert_eq!(refusal("int a = 1\nint b;").2, "`;` is missing after `1`.");
    assert_eq!(refusal("int class;").2, "A name is needed here, and `class` is a reserved word.");
}

#[test]
fn curly_quotes_are_named() {
    for source in ["F(“a”);", "F(\"a”);", "c = ‘a’;"] {
        assert!(refusal(source).2.contains("curly quote"), "{source}");
    }
}

#[test]
fn deep_and_large_texts_name_their_limit() {
    let nested =
        |open: &str, middle: &str, close: &str| format!("{}{middle}{};", open.repeat(20_000), close.repeat(20_000));
    for (source, limit) in [
        (nested("(", "1", ")"), "nesting"),
        (nested("", "1", "+1"), "nesting"),
        (nested("{", "", "}"), "nesting"),
        (nested("!", "a", ""), "nesting"),
        (nested("F(", "", ")"), "nesting"),
        (nested("a=>", "a", ""), "nesting"),
        (nested("", "a", "?.b"), "nesting"),
        (nested("if(a);else ", "", ""), "nesting"),
        (nested("$\"{", "1", "}\""), "nesting"),
        (nested("class A{", "", "}"), "nesting"),
        (format!("x is {}", nested("{a:", "1", "}")), "nesting"),
        (format!("new {}", nested("L<", "int", ">")), "nesting"),
        ("F();\n".repeat(60_000), "size"),
    ] {
        let Err(ParseError::Limit(error)) = parse(&source) else { panic!("no limit: {}", &source[..30]) };
        assert!(error.cause.contains(limit));
    }
}
