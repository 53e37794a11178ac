//! Makes the reply from what a job found, leaving out what the level withholds.

use serde_json::Value as Json;

use super::document::one_line;
use super::literal;
use super::{
    Detail, Diagnostic, Difference, Edit, EditKind, FailingTest, PartialFix, Reply, Show, Status, Tests, Thrown,
};
use crate::engine::{Limit, Limits};
use crate::exercise::{Case, Fault, Observed, Spec, first_wrong_row};
use crate::repair::{Change, ChangeKind, Outcome, Repair};
use crate::syntax::{self, Kind, NodeId, Position, Span};

const MOST_DIAGNOSTICS: usize = 20;
const MOST_ROWS: usize = 40;
const MOST_LETTERS: usize = 2000;
const MOST_LETTERS_IN_A_ROW: usize = 200;

/// How a submission did as it is, on whichever engine.
#[derive(Clone, Debug, PartialEq)]
pub enum Finding {
    Correct,
    /// `failure` is the simplest failing test that is not hidden.
    Wrong {
        passed: usize,
        failure: Option<Failure>,
    },
    /// At least one.
    Invalid(Vec<syntax::Diagnostic>),
    /// It compiles and lacks the entry point, whose signature this is.
    NoEntry(String),
    /// No engine ran it. The reason follows a colon, and has no full stop.
    Unsupported(String),
    /// The job's time ran out while it was tested.
    OutOfTime,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    /// An index into the exercise's tests.
    pub test: usize,
    pub observed: Observed,
}

/// The reply without its id, exercise and time. `budget_ms` is the time that the job had.
pub fn compose(spec: &Spec, source: &str, finding: &Finding, outcome: &Outcome, show: Show, budget_ms: u128) -> Reply {
    let status = match finding {
        Finding::Correct => Status::Correct,
        _ if outcome.repair.is_some() => Status::Repaired,
        Finding::Unsupported(_) => Status::Unsupported,
        Finding::OutOfTime => Status::Timeout,
        _ if outcome.timed_out => Status::Timeout,
        Finding::Invalid(_) => Status::CompileError,
        Finding::Wrong { .. } | Finding::NoEntry(_) => Status::NoRepair,
    };
    let tests = |passed| Tests { passed, total: spec.tests.len() };
    let mut reply = Reply::blank(status);
    match finding {
        Finding::Correct => reply.tests = Some(tests(spec.tests.len())),
        Finding::Wrong { passed, failure } => {
            reply.tests = Some(tests(*passed));
            reply.failing_test = failure.as_ref().and_then(|failure| failing_test(spec, source, failure, show));
        }
        Finding::Invalid(diagnostics) => {
            (reply.tests, reply.compiles) = (Some(tests(0)), Some(false));
            // Beside a repair, a compile error would give away where the edit falls and often what it is.
            if status != Status::Repaired || show.has_whole_fix() {
                reply.diagnostics =
                    diagnostics.iter().take(MOST_DIAGNOSTICS).map(|one| diagnostic(source, one)).collect();
            }
        }
        Finding::NoEntry(signature) => {
            reply.tests = Some(tests(0));
            reply.reason = Some(format!("it needs the method `{signature}`"));
        }
        Finding::Unsupported(reason) => reply.reason = Some(reason.clone()),
        Finding::OutOfTime => {}
    }
    if status == Status::Timeout {
        reply.reason = Some(format!("the limit is {budget_ms} ms"));
    }
    let count = |repair: &Repair| show.has(Detail::Count).then_some(repair.changes.len());
    let text = |repair: &Repair| show.has_whole_fix().then(|| repair.source.clone());
    if let Some(repair) = &outcome.repair {
        (reply.changes, reply.edits, reply.repaired_source) =
            (count(repair), edits(source, repair, show), text(repair));
    } else if let Some(fix) = outcome.partial.as_ref().filter(|fix| is_a_gain(spec, finding, fix)) {
        let edits = edits(source, fix, show);
        reply.partial = Some(PartialFix { changes: count(fix), edits, source: text(fix), tests: tests(fix.passed) });
    }
    reply.worded()
}

/// An edit that passes every test and is still no repair only fits the tests, and would mislead.
fn is_a_gain(spec: &Spec, finding: &Finding, fix: &Repair) -> bool {
    match finding {
        Finding::Wrong { passed, .. } => *passed < fix.passed && fix.passed < spec.tests.len(),
        _ => true,
    }
}

/// What a program that passed the limit did, as words that follow "it".
pub fn describe_limit(limit: Limit) -> String {
    let Limits { memory_bytes, call_depth, output_bytes, .. } = Limits::default();
    match limit {
        Limit::Fuel => "runs past the limit on steps (fuel), as an endless loop does".into(),
        Limit::Memory => format!("uses more than the memory limit of {} MiB", memory_bytes >> 20),
        Limit::CallDepth => format!("passes the call depth limit of {call_depth}, as an endless recursion does"),
        Limit::Output => format!("prints more than the output limit of {} MiB", output_bytes >> 20),
        Limit::Deadline => "runs past the time limit".into(),
    }
}

fn diagnostic(source: &str, diagnostic: &syntax::Diagnostic) -> Diagnostic {
    let (start, end) = (Position::of(source, diagnostic.span.start), Position::of(source, diagnostic.span.end));
    Diagnostic {
        line: start.line,
        column: start.column,
        end_line: end.line,
        end_column: end.column,
        code: diagnostic.code.map(|code| format!("CS{code:04}")),
        cause: cut(&diagnostic.cause, MOST_LETTERS),
    }
}

fn edits(source: &str, repair: &Repair, show: Show) -> Vec<Edit> {
    let shows_any =
        [Detail::Line, Detail::Statement, Detail::Old, Detail::New].into_iter().any(|detail| show.has(detail));
    repair.changes.iter().filter(|_| shows_any).map(|change| edit(source, change, show)).collect()
}

fn edit(source: &str, change: &Change, show: Show) -> Edit {
    let kind = match change.kind {
        ChangeKind::Insert => EditKind::Insert,
        ChangeKind::Delete => EditKind::Delete,
        ChangeKind::Modify => EditKind::Modify,
    };
    let written = |span: Span| source.get(span.range()).unwrap_or_default().trim().to_owned();
    let (start, end) = (Position::of(source, change.old.start), Position::of(source, change.old.end));
    let shows_place = show.has(Detail::Line) && show.has(Detail::Old);
    Edit {
        kind,
        line: show.has(Detail::Line).then_some(start.line),
        column: shows_place.then_some(start.column),
        end_line: shows_place.then_some(end.line),
        end_column: shows_place.then_some(end.column),
        statement: change.statement.filter(|_| show.has(Detail::Statement)).map(written),
        old: (show.has(Detail::Old) && kind != EditKind::Insert).then(|| written(change.old)),
        new: (show.has(Detail::New) && kind != EditKind::Delete).then(|| change.new.trim().to_owned()),
        place: (shows_place && show.has(Detail::Statement)).then(|| super::place::describe(source, change)).flatten(),
    }
}

fn failing_test(spec: &Spec, source: &str, failure: &Failure, show: Show) -> Option<FailingTest> {
    let test = spec.tests.get(failure.test).filter(|test| !test.hidden)?;
    let Observed { result, fault, line } = &failure.observed;
    let mut shown =
        FailingTest { number: failure.test + 1, line: line.filter(|_| show.has(Detail::Line)), ..Default::default() };
    match &test.case {
        Case::Method { args, returns } => {
            shown.call = Some(call(spec.method.as_deref().unwrap_or_default(), args, source));
            (shown.expected, shown.actual) = (cut_value(returns), result.as_ref().map_or(Json::Null, cut_value));
        }
        Case::Console { stdin, stdout } => {
            let actual = result.as_ref().and_then(Json::as_str).unwrap_or_default();
            let row_of =
                |text: &str, row| text.split_terminator('\n').nth(row).map(|text| cut(text, MOST_LETTERS_IN_A_ROW));
            shown.difference = first_wrong_row(actual, stdout, spec.tolerance).map(|row| Difference {
                row: row + 1,
                expected: row_of(stdout, row),
                actual: row_of(actual, row),
            });
            shown.stdin = Some(cut_rows(stdin, MOST_ROWS));
            let rows = MOST_ROWS.min(stdout.lines().count() + 5);
            (shown.expected, shown.actual) = (cut_rows(stdout, MOST_ROWS).into(), cut_rows(actual, rows).into());
        }
    }
    match fault {
        Some(Fault::Threw(exception)) => {
            let message = cut(&one_line(&exception.message), MOST_LETTERS_IN_A_ROW);
            shown.exception = Some(Thrown { name: cut(&exception.name, MOST_LETTERS_IN_A_ROW), message });
        }
        Some(Fault::Exited(code)) => shown.stopped = Some(format!("exits with code {code}")),
        Some(Fault::Limit(limit)) => shown.stopped = Some(describe_limit(*limit)),
        Some(Fault::BadArguments) => {
            shown.stopped = Some("has parameters of types that these arguments do not fit".into())
        }
        Some(Fault::Unsupported(what)) => shown.stopped = Some(format!("uses {what}, which cannot be run here")),
        None => {}
    }
    Some(shown)
}

/// JSON has no `char`, so the student's own parameters say which one-letter strings are characters.
fn call(method: &str, args: &[Json], source: &str) -> String {
    let is_letter = |value: &Json| value.as_str().is_some_and(|text| text.chars().count() == 1 && text != "'");
    let tree = args.iter().any(is_letter).then(|| syntax::parse_draft(source).ok()).flatten();
    let is_char = |position| {
        let Some(tree) = &tree else { return false };
        let is_entry = |id: &NodeId| tree.kind(*id) == Kind::Method && tree.name(*id) == method;
        let parameter =
            tree.descendants(tree.root()).find(is_entry).map(|entry| tree.child(tree.child(entry, 2), position));
        parameter.is_some_and(|parameter| tree.name(tree.child(parameter, 0)) == "char")
    };
    let spell = |(position, value)| match literal(value) {
        text if is_letter(value) && is_char(position) => format!("'{}'", &text[1..text.len() - 1]),
        text => text,
    };
    format!("{method}({})", cut(&args.iter().enumerate().map(spell).collect::<Vec<_>>().join(", "), MOST_LETTERS))
}

/// The text, or its start and `…`.
pub fn cut(text: &str, most_letters: usize) -> String {
    match text.char_indices().nth(most_letters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

fn cut_rows(text: &str, most_rows: usize) -> String {
    match text.trim_end().match_indices('\n').nth(most_rows - 1) {
        Some((end, _)) => cut(&format!("{}\n…", &text[..end]), MOST_LETTERS),
        None => cut(text, MOST_LETTERS),
    }
}

fn cut_value(value: &Json) -> Json {
    match value {
        Json::String(text) => cut(text, MOST_LETTERS).into(),
        _ => match value.to_string() {
            text if text.len() > MOST_LETTERS => cut(&text, MOST_LETTERS).into(),
            _ => value.clone(),
        },
    }
}
