//! Tells a revision as changes of the submitted text.

use super::narrow::{cover, narrow};
use super::{Revision, Wording};
use crate::align::shape::each_unit;
use crate::repair::{Change, ChangeKind, Repair};
use crate::syntax::{Kind, Span, Tree};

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
    let (before, after) = (Wording::of(submitted), Wording::of(&whole.text));
    let units: Vec<Span> = units(base).into_iter().map(|unit| mending.origin(unit)).collect();
    let mut changes = Vec::new();
    for (splice, placed) in whole.placed().filter(|(splice, _)| !splice.is_silent) {
        let (old, new) = (trimmed(submitted, splice.old), trimmed(&whole.text, placed));
        let (old, new) =
            if old.is_empty() && !new.is_empty() { widen(&before, &after, &whole.text, old, new) } else { (old, new) };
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
