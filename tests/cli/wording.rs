//! Snapshots of what a student reads. The repairs are given, so that only the wording is held.

use sarf::engine::{Exception, Limit};
use sarf::exercise::{Fault, Observed, Spec};
use sarf::feedback::{Failure, Finding, Show, compose};
use sarf::repair::{Change, ChangeKind, Outcome, Repair};
use sarf::syntax::{Diagnostic, Span};
use sarf::{Format, Reply, render};
use serde_json::{Value as Json, json};

const SOURCE: &str = "\
static int Sum(int[] a)
{
\tint sum = 1; // so far
    for (int i = 0; i < a.Length; i++)
    {
        sum += a[i] * a[i];
        Console.WriteLine(sum);
    }
    return sum;
}
";

fn span(text: &str, within: &str) -> Span {
    let start = SOURCE.find(within).unwrap() + within.rfind(text).unwrap();
    Span { start: start as u32, end: (start + text.len()) as u32 }
}

/// Changes the last `old` in `statement`.
fn change(statement: &str, old: &str, new: &str) -> Change {
    let kind = if new.is_empty() { ChangeKind::Delete } else { ChangeKind::Modify };
    Change { kind, old: span(old, statement), statement: Some(span(statement, statement)), new: new.into() }
}

fn insert(after: &str, statement: Option<&str>, new: &str) -> Change {
    let (old, statement) = (span("", after), statement.map(|statement| span(statement, statement)));
    Change { kind: ChangeKind::Insert, old, statement, new: new.into() }
}

fn repair(changes: Vec<Change>, passed: usize) -> Option<Repair> {
    let mut source = SOURCE.to_owned();
    changes.iter().rev().for_each(|change| source.replace_range(change.old.range(), &change.new));
    Some(Repair { changes, source, passed })
}

fn repaired(changes: Vec<Change>) -> Outcome {
    Outcome { repair: repair(changes, 3), ..Outcome::default() }
}

fn wrong(result: Option<Json>, fault: Option<Fault>) -> Finding {
    let line = fault.as_ref().map(|_| 6);
    Finding::Wrong { passed: 1, failure: Some(Failure { test: 0, observed: Observed { result, fault, line } }) }
}

fn reply(finding: &Finding, outcome: &Outcome, level: u8) -> Reply {
    let test = json!({ "args": [[2, 3]], "returns": 5 });
    let spec =
        Spec::from_manifest(&json!({ "entry": { "method": "Sum" }, "tests": [test, test, test] }).to_string(), "sum");
    compose(&spec.unwrap(), SOURCE, finding, outcome, Show::level(level), 250)
}

fn text(replies: impl IntoIterator<Item = Reply>) -> String {
    replies.into_iter().map(|reply| render(&reply, SOURCE, Format::Text)).collect::<Vec<_>>().join("────\n")
}

fn every_kind() -> Outcome {
    repaired(vec![
        change("int sum = 1;", "1", "0"),
        change("sum += a[i] * a[i];", "a[i]", "1"),
        change("Console.WriteLine(sum);", "Console.WriteLine(sum);", ""),
        insert("    }\n    ", None, "if (sum < 0)\n    {\n        return 0;\n    }\n    "),
    ])
}

#[test]
fn levels() {
    insta::assert_snapshot!(text((1..=5).map(|level| reply(&wrong(Some(json!(14)), None), &every_kind(), level))));
}

#[test]
fn formats() {
    let reply = reply(&wrong(Some(json!(14)), None), &every_kind(), 5);
    let formats = [Format::Json, Format::Markdown, Format::Html, Format::Diff, Format::Gradescope];
    insta::assert_snapshot!(formats.map(|format| render(&reply, SOURCE, format)).join("────\n"));
}

#[test]
fn insertions() {
    let changes = [
        insert("// so far\n    ", None, "sum--;"),
        insert("(sum);", None, "sum++;"),
        insert("i < a.Length", Some("i < a.Length"), " - 1"),
        insert("sum += a[i]", Some("sum += a[i] * a[i];"), " / 2"),
    ];
    insta::assert_snapshot!(text(changes.map(|change| reply(
        &wrong(Some(json!(14)), None),
        &repaired(vec![change]),
        5
    ))));
}

#[test]
fn several_edits_in_one_statement() {
    let changes = vec![change("sum += a[i] * a[i];", "+=", "-="), change("sum += a[i] * a[i];", "*", "/")];
    insta::assert_snapshot!(text([3, 5].map(|level| reply(
        &wrong(Some(json!(14)), None),
        &repaired(changes.clone()),
        level
    ))));
}

#[test]
fn a_partial_fix_that_gains_nothing_or_only_fits_the_tests_is_not_shown() {
    for (passed, is_shown) in [(1, false), (2, true), (3, false)] {
        let outcome = Outcome { partial: repair(vec![change("int sum = 1;", "1", "0")], passed), ..Outcome::default() };
        assert_eq!(reply(&wrong(Some(json!(14)), None), &outcome, 5).partial.is_some(), is_shown);
    }
}

#[test]
fn without_a_repair() {
    let thrown = Exception { name: "OverflowException".into(), message: "Value was too large.".into() };
    let partial = Outcome { partial: repair(vec![change("int sum = 1;", "1", "0")], 2), ..Outcome::default() };
    let (none, late) = (Outcome::default(), Outcome { timed_out: true, ..Outcome::default() });
    insta::assert_snapshot!(text([
        reply(&Finding::Correct, &none, 5),
        reply(&wrong(Some(json!(14)), None), &partial, 5),
        reply(&wrong(None, Some(Fault::Threw(thrown.clone()))), &partial, 1),
        reply(&wrong(None, Some(Fault::Threw(thrown))), &none, 2),
        reply(&wrong(None, Some(Fault::Limit(Limit::Fuel))), &late, 5),
        reply(&Finding::Wrong { passed: 2, failure: None }, &none, 5),
        reply(&Finding::NoEntry("static int Sum(int[] a)".into()), &none, 5),
        reply(&Finding::Unsupported("it uses `await` on line 3, which cannot be run here".into()), &none, 5),
        Reply::rejected(None, None, "it has no \"source\""),
    ]));
}

#[test]
fn compile_errors() {
    let cause = "There is no `sum` here.".into();
    let invalid = Finding::Invalid(vec![Diagnostic { code: Some(103), span: span("sum", "return sum"), cause }]);
    let changes = vec![change("return sum;", "sum", "total")];
    let partial = Outcome { partial: repair(changes.clone(), 1), ..Outcome::default() };
    let whole = repaired(changes);
    insta::assert_snapshot!(text([
        reply(&invalid, &partial, 5),
        reply(&invalid, &whole, 5),
        reply(&invalid, &whole, 2)
    ]));
}

#[test]
fn console_programs() {
    let spec = Spec::from_manifest(r#"{"tests": [{"stdin": "2\n3\n", "stdout": "Sum: 5\nBye"}]}"#, "sum").unwrap();
    let cases = [("Sum: 5\nbye", None), ("", None), ("Sum: 5\nBye\n5", None), ("Sum: 5", Some(Fault::Exited(3)))];
    let replies = cases.map(|(output, fault)| {
        let Finding::Wrong { failure, .. } = wrong(Some(json!(output)), fault) else { unreachable!() };
        compose(&spec, SOURCE, &Finding::Wrong { passed: 0, failure }, &Outcome::default(), Show::ALL, 250)
    });
    insta::assert_snapshot!(text(replies));
}

#[test]
fn one_row_of_output_is_told_in_one_sentence() {
    let spec = Spec::from_manifest(r#"{"tests": [{"stdout": "5"}]}"#, "five").unwrap();
    let message = compose(&spec, SOURCE, &wrong(Some(json!("")), None), &Outcome::default(), Show::ALL, 250).message;
    assert!(message.ends_with("\nIt should print `5`, but it prints nothing."), "{message}");
}
