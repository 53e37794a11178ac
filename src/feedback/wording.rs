//! Every sentence that a student reads, made from the fields of a reply alone.

use serde_json::Value as Json;

use super::document::{Block, Item, Mark, Sentence, dedent, one_line};
use super::{Diagnostic, Difference, Edit, EditKind, FailingTest, PartialFix, Reply, Status, Tests};

/// Later errors are mostly echoes of the first few.
const MOST_DIAGNOSTICS_TOLD: usize = 3;
const LONGEST_INLINE_CODE: usize = 100;

/// "1 change", "2 changes".
pub fn count_of(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A test's value, much as C# spells it.
pub fn literal(value: &Json) -> String {
    match value {
        Json::Array(items) => format!("[{}]", items.iter().map(literal).collect::<Vec<_>>().join(", ")),
        _ => value.to_string(),
    }
}

pub(super) fn document(reply: &Reply) -> Vec<Block> {
    let mut blocks = vec![Block::Verdict(verdict(reply))];
    blocks.extend(edit_items(&reply.edits));
    if reply.status != Status::Repaired {
        blocks.extend(reply.diagnostics.iter().take(MOST_DIAGNOSTICS_TOLD).map(diagnostic_item));
    } else if reply.compiles == Some(false) {
        blocks.push(Block::Paragraph(match reply.diagnostics.first() {
            Some(first) => {
                let lead = Sentence::of(format!("As it is, it does not compile. Line {}: ", first.line));
                lead.quoting(&cause(first))
            }
            None => Sentence::of("As it is, it does not compile."),
        }));
    }
    match (&reply.failing_test, reply.tests) {
        (Some(test), tests) => blocks.extend(failing_test(test, tests.filter(|_| reply.status != Status::NoRepair))),
        (None, Some(tests)) if tests.passed < tests.total && reply.compiles.is_none() && reply.reason.is_none() => {
            let hidden = count_of(tests.total - tests.passed, "hidden test");
            blocks.push(Block::Paragraph(Sentence::of(format!("It fails {hidden}, and no other."))));
        }
        _ => {}
    }
    if let Some(partial) = &reply.partial {
        blocks.push(Block::Paragraph(partial_lead(partial, reply.compiles == Some(false))));
        blocks.extend(edit_items(&partial.edits));
    }
    blocks
}

fn verdict(reply: &Reply) -> Sentence {
    let Tests { passed, total } = reply.tests.unwrap_or(Tests { passed: 0, total: 0 });
    let because = |lead: &str| Sentence::of(lead).quoting(reply.reason.as_deref().unwrap_or_default()).words(".");
    match reply.status {
        Status::Correct if total == 1 => Sentence::of("The program is correct: it passes the test."),
        Status::Correct => Sentence::of(format!("The program is correct: it passes all {total} tests.")),
        Status::Repaired => {
            let changes = reply.changes.map_or("some changes".into(), |count| count_of(count, "change"));
            Sentence::of(format!("The program requires {changes}{}", if reply.edits.is_empty() { "." } else { ":" }))
        }
        Status::NoRepair if reply.reason.is_some() => because("The program cannot be tested: "),
        Status::NoRepair => Sentence::of(format!(
            "The program {}, and no small change was found that makes it right.",
            score(passed, total)
        )),
        Status::CompileError => Sentence::of("The program does not compile:"),
        Status::Unsupported => because("The program was not graded: "),
        Status::Timeout => because("No repair was found in time: "),
        Status::Rejected => because("The job was rejected: "),
    }
}

fn score(passed: usize, total: usize) -> String {
    match (passed, total) {
        (0, 1) => "fails the test".into(),
        (0, _) => format!("passes none of the {total} tests"),
        _ => format!("passes {passed} of the {total} tests"),
    }
}

fn partial_lead(partial: &PartialFix, mends_compiling: bool) -> Sentence {
    let changes = partial.changes.map_or("a small change".into(), |count| count_of(count, "change"));
    let score = score(partial.tests.passed, partial.tests.total);
    let effect = match (mends_compiling, partial.tests.passed == partial.tests.total) {
        (true, true) => "it compiles and passes the tests, though it may not be right on other inputs".into(),
        (true, false) => format!("it compiles, though it then {score}"),
        (false, _) => format!("it {score}"),
    };
    let end = if partial.edits.is_empty() { "." } else { ":" };
    Sentence::of(format!("A partial fix: with {changes} {effect}{end}"))
}

fn cause(diagnostic: &Diagnostic) -> String {
    let code = diagnostic.code.as_ref().map(|code| format!(" ({code})")).unwrap_or_default();
    let stop = if diagnostic.cause.ends_with(['.', '?', '!']) { "" } else { "." };
    format!("{}{stop}{code}", diagnostic.cause)
}

fn diagnostic_item(diagnostic: &Diagnostic) -> Block {
    let Diagnostic { line, column, end_line, end_column, .. } = *diagnostic;
    Block::Item(Item {
        sentence: Sentence::of(format!("Line {line}, column {column}: ")).quoting(&cause(diagnostic)),
        code: None,
        mark: Some(Mark {
            line,
            columns: Some((column, (end_line == line).then_some(end_column))),
            label: String::new(),
            added: None,
        }),
    })
}

/// Below level 4 several edits in one place look alike, and are told as one.
fn edit_items(edits: &[Edit]) -> impl Iterator<Item = Block> {
    let mut previous: Option<&Edit> = None;
    edits.chunk_by(|left, right| left == right && left.old.is_none() && left.new.is_none()).map(move |alike| {
        let edit = &alike[0];
        let (sentence, code) = instruction(edit, lead_in(edit, previous.replace(edit)), alike.len());
        Block::Item(Item { sentence, code, mark: mark(edit) })
    })
}

pub(super) fn mark(edit: &Edit) -> Option<Mark> {
    let line = edit.line.filter(|_| edit.statement.is_some() || edit.column.is_some())?;
    let columns = edit.column.map(|column| (column, edit.end_column.filter(|_| edit.end_line == Some(line))));
    let is_new_statement = edit.kind == EditKind::Insert && edit.statement.is_none();
    let added = edit.new.as_deref().filter(|_| is_new_statement).map(dedent);
    Some(Mark { line, columns, label: label(edit), added })
}

fn label(edit: &Edit) -> String {
    match (edit.kind, edit.new.as_deref().filter(|new| fits_inline(new))) {
        (EditKind::Delete, _) => "remove this".into(),
        (EditKind::Insert, Some(new)) => format!("add `{}`", one_line(new)),
        (EditKind::Insert, None) => "something is missing here".into(),
        (EditKind::Modify, Some(new)) => format!("change to `{}`", one_line(new)),
        (EditKind::Modify, None) => "change this".into(),
    }
}

fn fits_inline(code: &str) -> bool {
    !code.contains(['\n', '\r']) && code.chars().count() <= LONGEST_INLINE_CODE
}

/// Where the edit is, as far as that is shown.
fn lead_in(edit: &Edit, previous: Option<&Edit>) -> Sentence {
    // A long faulty part with little more than `return` around it is not worth quoting twice.
    let is_whole = |statement: &str| {
        let rest = |old: &str| statement.trim_end_matches(';').len().saturating_sub(old.trim_end_matches(';').len());
        edit.old.as_deref().is_some_and(|old| rest(old) * 4 < old.len() && edit.place.is_none())
    };
    let statement = edit.statement.as_deref().filter(|statement| !is_whole(statement));
    let follows_on = previous.is_some_and(|other| other.statement == edit.statement && other.line == edit.line);
    let within = |statement| Sentence::of("In ").code(&around(statement, edit.old.as_deref()));
    match (statement, edit.line) {
        (Some(_), Some(_)) if follows_on => Sentence::of("In the same statement, "),
        (Some(statement), Some(line)) => within(statement).words(format!(" on line {line}, ")),
        (Some(statement), None) => within(statement).words(", "),
        (None, Some(line)) if edit.kind == EditKind::Insert => Sentence::of(format!("At line {line}, ")),
        (None, Some(line)) => Sentence::of(format!("On line {line}, ")),
        (None, None) => Sentence::default(),
    }
}

/// The sentence, and the new code if that is too long to stand in it.
fn instruction(edit: &Edit, lead: Sentence, times: usize) -> (Sentence, Option<String>) {
    let opening = |words: &str| match lead.0.is_empty() {
        true => words[..1].to_uppercase() + &words[1..],
        false => words.to_owned(),
    };
    let something = if times == 1 { "something is".into() } else { format!("{times} things are") };
    let place = edit.place.as_deref().map(|place| format!(" {place}")).unwrap_or_default();
    let long = edit.new.as_deref().filter(|new| !fits_inline(new));
    let then = |words: &str| Sentence::of(opening(words));
    let rest = match (edit.kind, &edit.old, &edit.new) {
        (EditKind::Insert, _, None) => then(&something).words(" missing").quoting(&place),
        (EditKind::Insert, _, Some(_)) if long.is_some() => then("add this").quoting(&place),
        (EditKind::Insert, _, Some(new)) => then("add ").code(new).quoting(&place),
        (EditKind::Delete, None, _) => then(&something).words(" to be removed"),
        (EditKind::Delete, Some(old), _) => then("remove").words(place + " ").code(&abridged(old)),
        (EditKind::Modify, None, None) => then(&something).words(" wrong"),
        (EditKind::Modify, old, new) => {
            let change = match old {
                Some(old) => then("change").words(place + " ").code(&abridged(old)),
                None => then("change something"),
            };
            match new {
                Some(new) if long.is_none() => change.words(" to ").code(new),
                Some(_) => change.words(" to"),
                None => change,
            }
        }
    };
    (lead.and(rest).words(if long.is_some() { ":" } else { "." }), long.map(dedent))
}

/// The student's own code needs only to be recognised, so a long piece keeps just its ends.
fn abridged(code: &str) -> String {
    let code = one_line(code);
    if fits_inline(&code) {
        return code;
    }
    format!("{} … {}", start_of(&code, LONGEST_INLINE_CODE / 2), end_of(&code, LONGEST_INLINE_CODE / 3))
}

/// A long statement keeps what is around its faulty part.
fn around(statement: &str, old: Option<&str>) -> String {
    let (statement, old) = (one_line(statement), one_line(old.unwrap_or_default()));
    let is_found_once = !fits_inline(&statement) && fits_inline(&old) && statement.matches(&old).count() == 1;
    let Some((before, after)) = statement.split_once(&old).filter(|_| is_found_once) else {
        return abridged(&statement);
    };
    let (lead, tail) = (end_of(before, LONGEST_INLINE_CODE / 3), start_of(after, LONGEST_INLINE_CODE / 3));
    let dots = |is_cut| if is_cut { "…" } else { "" };
    format!("{}{lead}{old}{tail}{}", dots(lead != before), dots(tail != after))
}

/// At most this many letters, without half a word.
fn start_of(code: &str, letters: usize) -> &str {
    code.char_indices()
        .nth(letters)
        .map_or(code, |(end, _)| code[..end].trim_end_matches(char::is_alphanumeric).trim_end())
}

fn end_of(code: &str, letters: usize) -> &str {
    let start = code.char_indices().nth_back(letters);
    start.map_or(code, |(start, _)| code[start..].trim_start_matches(char::is_alphanumeric).trim_start())
}

fn failing_test(test: &FailingTest, tests: Option<Tests>) -> Vec<Block> {
    let tally = tests
        .filter(|tests| tests.total > 1)
        .map(|tests| format!("As it is, it {}. ", score(tests.passed, tests.total)));
    let lead = Sentence::of(tally.unwrap_or_default());
    if let Some(call) = &test.call {
        let sentence = lead.code(call).words(" should return ").code(&literal(&test.expected)).words(", but it ");
        return vec![Block::Paragraph(match test.exception.is_some() || test.stopped.is_some() {
            true => fault(sentence, test),
            false => sentence.words("returns ").code(&literal(&test.actual)).words("."),
        })];
    }
    let input = test.stdin.as_deref().map(str::trim_end).filter(|input| !input.is_empty());
    let (expected, actual) = (test.expected.as_str().unwrap_or_default(), test.actual.as_str().unwrap_or_default());
    let difference = test.difference.as_ref().filter(|_| test.exception.is_none() && test.stopped.is_none());
    let is_short = difference.is_some() && fits_inline(expected) && fits_inline(actual);
    let it = if input.is_some() { "On this input, it " } else { "It " };
    let printed = |text: &str| if text.is_empty() { Sentence::of("nothing") } else { Sentence::default().code(text) };
    let sentence = match difference {
        None => fault(lead.words(it), test),
        Some(_) if is_short => lead
            .words(it)
            .words("should print ")
            .and(printed(expected))
            .words(", but it prints ")
            .and(printed(actual))
            .words("."),
        Some(difference) => {
            wrong_row(lead.words(if input.is_some() { "On this input, " } else { "In the output, " }), difference)
        }
    };
    let output =
        |label, text: &str| Block::Listing { label, text: if text.is_empty() { "(nothing)" } else { text }.into() };
    let mut blocks = vec![Block::Paragraph(sentence)];
    blocks.extend(input.map(|input| Block::Listing { label: "Input", text: input.replace("\r\n", "\n") }));
    if !is_short {
        blocks.extend([output("Expected output", expected), output("Your output", actual)]);
    }
    blocks
}

fn wrong_row(lead: Sentence, difference: &Difference) -> Sentence {
    let row =
        |sentence: Sentence, text: &str| if text.is_empty() { sentence.words("empty") } else { sentence.code(text) };
    let lead = lead.words(format!("row {} ", difference.row));
    match (&difference.expected, &difference.actual) {
        (Some(expected), Some(actual)) => {
            row(row(lead.words("should be "), expected).words(", but it is "), actual).words(".")
        }
        (Some(expected), None) => row(lead.words("should be "), expected).words(", but it is missing."),
        (None, actual) => {
            row(lead.words("is "), actual.as_deref().unwrap_or_default()).words(", but the output should have ended.")
        }
    }
}

fn fault(lead: Sentence, test: &FailingTest) -> Sentence {
    let line = test.line.map(|line| format!(" on line {line}")).unwrap_or_default();
    match (&test.exception, &test.stopped) {
        (Some(thrown), _) => {
            let stop = if thrown.message.ends_with(['.', ')']) { "" } else { "." };
            lead.words("throws ").code(&thrown.name).words(format!("{line}: {}{stop}", one_line(&thrown.message)))
        }
        (None, Some(stopped)) if test.line.is_some() => lead.words(format!("{stopped}. The run ends{line}.")),
        (None, stopped) => lead.words(format!("{}.", stopped.as_deref().unwrap_or("fails"))),
    }
}
