//! Tells a revision as changes of the submitted text.

use super::narrow::{bracket, cover, narrow};
use super::{Revision, Splice, Wording};
use crate::align::shape::each_unit;
use crate::repair::{Change, ChangeKind, Repair};
use crate::syntax::{Kind, Span, Tree};

/// In bytes. Brackets that are further apart are told one by one.
const LONGEST_PAIR: usize = 60;

/// `mending` leads from `submitted` to the text of `base`, which compiles, and `revision` leads on from there.
pub fn describe(
    submitted: &str,
    mending: &Revision,
    base: &Tree,
    revision: &Revision,
    passed: usize,
) -> Option<Repair> {
    let narrowed = narrow(base, revision).unwrap_or_else(|| revision.clone());
    let whole = mending.then(narrowed.splices)?;

    let units: Vec<Span> = units(base).into_iter().map(|unit| mending.origin(unit)).collect();
    let mut changes = Vec::new();
    for (old, new) in stretches(submitted, &whole) {
        let kind = match (old.is_empty(), new.is_empty()) {
            _ if submitted[old.range()] == whole.text[new.range()] => continue,
            (true, _) => ChangeKind::Insert,
            (_, true) => ChangeKind::Delete,
            _ => ChangeKind::Modify,
        };
        let new = &whole.text[new.range()];
        let around = units.iter().filter(|unit| unit.contains(old)).min_by_key(|unit| unit.end - unit.start).copied();
        let statement = match kind {
            ChangeKind::Insert if new.len() > 1 || new == "}" || new == "{" => None,
            ChangeKind::Insert => around,
            _ => around.or(Some(old)),
        };
        changes.push(Change { kind, old, statement, new: new.to_owned() });
    }
    (!changes.is_empty()).then_some(Repair { changes, source: whole.text, passed })
}

/// What is told as one change, in the submitted text and in the new.
fn stretches(submitted: &str, whole: &Revision) -> Vec<(Span, Span)> {
    let (before, after) = (Wording::of(submitted), Wording::of(&whole.text));
    let tell = |(splice, placed): (&Splice, Span)| {
        let (old, new) = (trimmed(submitted, splice.old), trimmed(&whole.text, placed));
        if old.is_empty() && !new.is_empty() { widen(&before, &after, &whole.text, old, new) } else { (old, new) }
    };
    let mut parts: Vec<(Span, Span)> = whole.placed().filter(|(splice, _)| !splice.is_silent).map(tell).collect();
    let hull = |one: Span, other: Span| Span { start: one.start.min(other.start), end: one.end.max(other.end) };
    let both = |first: (Span, Span), last: (Span, Span)| (hull(first.0, last.0), hull(first.1, last.1));
    // A few tokens added right after a change belong to it.
    parts.dedup_by(|next, last| {
        let is_addition =
            next.0.start == last.0.end && next.0.is_empty() && !whole.text[next.1.range()].ends_with([';', '}', '{']);
        let belongs = next.0.start < last.0.end || is_addition;
        if belongs {
            *last = both(*last, *next);
        }
        belongs
    });
    // So does all up to the mate of a bracket that it adds or removes.
    let depth = |text: &Wording, span| text.tokens[text.within(span)].iter().map(bracket).sum::<i32>();
    let is_closed = |(old, new): &(Span, Span)| depth(&before, *old) == depth(&after, *new);
    let is_short = |(old, _): &(Span, Span)| {
        old.range().len() <= LONGEST_PAIR && !submitted[old.range()].contains(['\n', '\r', ';'])
    };
    let (mut stretches, mut rest) = (Vec::new(), &parts[..]);
    while let Some(&first) = rest.first() {
        let last =
            rest.iter().map(|last| both(first, *last)).take_while(is_short).position(|it| is_closed(&it)).unwrap_or(0);
        stretches.push(both(first, rest[last]));
        rest = &rest[last + 1..];
    }
    stretches
}

fn units(tree: &Tree) -> Vec<Span> {
    let mut spans = Vec::new();
    for id in tree.descendants(tree.root()) {
        match tree.kind(id) {
            Kind::Field | Kind::Arrow => spans.push(tree.span(id)),
            Kind::Unit | Kind::Block => each_unit(tree, id, &mut |unit| spans.push(tree.span(unit))),
            _ => {}
        }
    }
    spans
}

fn trimmed(text: &str, span: Span) -> Span {
    let piece = &text[span.range()];
    if piece.trim().is_empty() {
        return Span { start: span.start, end: span.start };
    }
    let start = span.start + (piece.len() - piece.trim_start().len()) as u32;
    Span { start, end: start + piece.trim().len() as u32 }
}

/// A few tokens put inside a statement are told with their neighbour, which shows where they go.
fn widen(before: &Wording, after: &Wording, text: &str, old: Span, new: Span) -> (Span, Span) {
    let piece = &text[new.range()];
    if piece.ends_with([';', '}', '{']) {
        return (old, new);
    }
    let (next, written) = (before.within(old).start, after.within(new));
    let follows = piece.starts_with(['.', ')', ']', '=', ',']) || piece == "()";
    let (neighbour, wider) = if follows {
        (next.wrapping_sub(1), written.start.wrapping_sub(1)..written.end)
    } else {
        (next, written.start..written.end + 1)
    };
    let copy = if follows { wider.start } else { written.end };
    let is_kept = before.tokens.get(neighbour).is_some_and(|token| after.tokens.get(copy) == Some(token));
    match after.spans.get(wider).and_then(cover) {
        Some(wider) if is_kept && !written.is_empty() => (before.spans[neighbour], wider),
        _ => (old, new),
    }
}
