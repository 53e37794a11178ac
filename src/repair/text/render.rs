//! Turns edits of a draft into splices of its text, in the student's layout.

use std::ops::Range;

use super::Splice;
use crate::align::shape::is_statement;
use crate::repair::draft::{Draft, Edit, Role};
use crate::syntax::{Kind, Layout, NodeId, Span, print};

pub fn render(draft: &mut Draft, edits: &[Edit]) -> Vec<Splice> {
    let (mut splices, mut tidying) = (Vec::new(), Vec::new());
    for (number, edit) in edits.iter().enumerate() {
        let spot = draft.spot(edit.spot);
        if let Some((statement, kept)) = draft.survivor(*edit) {
            unwrap(draft, statement, kept, &mut splices, &mut tidying);
        } else if spot.role.is_gap() {
            if edits[..number].iter().all(|earlier| earlier.spot != edit.spot) {
                let here = edits.iter().filter(|other| other.spot == edit.spot).map(|other| other.node);
                splices.push(insert(draft, spot.role, spot.node, &here.collect::<Vec<_>>()));
            }
        } else if edit.node == draft.nothing || edit.node == NodeId::ABSENT {
            splices.push(removal(draft, spot.node));
        } else {
            splices.push(replace(draft, spot.node, edit.node));
        }
    }
    let is_clear =
        |tidy: &Splice| splices.iter().all(|it| it.old.end <= tidy.old.start || tidy.old.end <= it.old.start);
    tidying.retain(is_clear);
    splices.append(&mut tidying);
    splices
}

fn replace(draft: &mut Draft, old: NodeId, new: NodeId) -> Splice {
    let (parent, position) = draft.place(old);
    let new = in_own_words(draft, old, old, new);
    let has_else = draft.tree().kind(parent) == Kind::If && draft.tree().child(parent, 2) != NodeId::ABSENT;
    let new = if has_else && position == 1 && draft.tree().kind(new) == Kind::If {
        draft.code.plain(Kind::Block, &[new])
    } else {
        let (label, bare) = (draft.tree().label(parent), draft.tree().bare(new));
        draft.code.fit(label, position, bare)
    };
    let (tree, span) = (draft.tree(), draft.tree().span(old));
    let text = print(tree, new, &Layout::at(tree, span.start));
    // `return(x)` and `a+-b` must not run into what replaces their operand.
    let joins = |before: char, first: char| {
        (before.is_alphanumeric() && first.is_alphanumeric()) || (before == first && "+-".contains(first))
    };
    let needs_blank = tree.source()[..span.start as usize]
        .chars()
        .next_back()
        .zip(text.chars().next())
        .is_some_and(|(a, b)| joins(a, b));
    Splice::new(span.range(), if needs_blank { format!(" {text}") } else { text })
}

/// `new` with the student's own text wherever it repeats a value within `whole`. If that value is `twin`, which stood in
/// the same place, its parentheses stay too.
fn in_own_words(draft: &mut Draft, whole: NodeId, twin: NodeId, new: NodeId) -> NodeId {
    let (tree, bare) = (draft.tree(), draft.tree().bare(new));
    if bare == NodeId::ABSENT || !tree.span(bare).is_empty() {
        return new;
    }
    let is_repeated = |id: &NodeId| draft.code.same(*id, bare) && !is_statement(tree.kind(*id));
    let elsewhere = || tree.descendants(whole).filter(|id| draft.spots.at(*id).is_some()).find(is_repeated);
    if let Some(own) = Some(twin).filter(is_repeated).or_else(elsewhere) {
        return own;
    }
    let (label, parts, twin) = (tree.label(bare), tree.children(bare).to_vec(), tree.bare(twin));
    let twins = if tree.kind(twin) == label.kind { tree.children(twin).to_vec() } else { Vec::new() };
    let twins = twins.into_iter().chain(std::iter::repeat(NodeId::ABSENT));
    let parts: Vec<NodeId> = twins.zip(parts).map(|(twin, part)| in_own_words(draft, whole, twin, part)).collect();
    draft.code.make(label, &parts)
}

pub fn removal(draft: &Draft, statement: NodeId) -> Splice {
    let (tree, span) = (draft.tree(), draft.tree().span(statement));
    let (parent, position) = draft.context(statement);
    match tree.kind(parent) {
        Kind::If if position == 2 => Splice::new(tree.span(tree.child(parent, 1)).end as usize..span.end as usize, ""),
        _ if draft.is_listed(statement) => Splice::new(with_its_lines(tree.source(), span), ""),
        _ => Splice::new(span.range(), "{ }"),
    }
}

fn insert(draft: &mut Draft, role: Role, beside: NodeId, statements: &[NodeId]) -> Splice {
    let is_listed = draft.is_listed(beside);
    let span = draft.tree().span(beside);
    let mut layout = Layout::at(draft.tree(), span.start);
    let own: &[NodeId] = if draft.tree().kind(beside) == Kind::Empty { &[] } else { &[beside] };
    let braced = match role {
        Role::Before | Role::After if own.is_empty() && statements.len() == 1 && !is_listed => {
            let blank = if draft.tree().source()[..span.start as usize].ends_with(' ') { "" } else { " " };
            return Splice::new(span.range(), format!("{blank}{}", print(draft.tree(), statements[0], &layout)));
        }
        Role::Before if !is_listed => Some([statements, own].concat()),
        Role::After if !is_listed => Some([own, statements].concat()),
        Role::Else if statements.len() > 1 => Some(statements.to_vec()),
        _ => None,
    };
    let braced = braced.map(|inside| draft.code.plain(Kind::Block, &inside));
    let (tree, source) = (draft.tree(), draft.tree().source());
    let starts_line = line_start(source, span.start as usize).is_some();
    if role == Role::Inside {
        layout.indent.push_str(&layout.step.clone());
    }
    let on_new_line = format!("{}{}", layout.newline, layout.indent);
    let between = if starts_line || role == Role::Inside { on_new_line.as_str() } else { " " };
    let text = match braced {
        Some(block) => print(tree, block, &layout),
        None => statements.iter().map(|id| print(tree, *id, &layout)).collect::<Vec<_>>().join(between),
    };
    let (start, end) = (span.start as usize, span.end as usize);
    match role {
        Role::Else => Splice::new(end..end, format!("{between}else {text}")),
        Role::Inside => Splice::new(start + 1..start + 1, format!("{between}{text}")),
        _ if braced.is_some() => Splice::new(span.range(), text),
        Role::Before => Splice::new(start..start, format!("{text}{between}")),
        _ => match next_line(source, end, true).filter(|_| starts_line) {
            Some(next) => Splice::new(next..next, format!("{}{text}{}", layout.indent, layout.newline)),
            None => Splice::new(end..end, format!(" {text}")),
        },
    }
}

/// Leaves only `kept` of `statement`. Its braces and its extra indent go too, where that is safe.
fn unwrap(draft: &Draft, statement: NodeId, kept: NodeId, splices: &mut Vec<Splice>, tidying: &mut Vec<Splice>) {
    let (tree, source) = (draft.tree(), draft.tree().source());
    if kept == NodeId::ABSENT {
        return splices.push(removal(draft, statement));
    }
    let (whole, branch) = (tree.span(statement), tree.span(kept));

    let inner = match (tree.kind(kept), tree.children(kept)) {
        (Kind::Block, inside @ [first, .., last] | inside @ [first @ last])
            if draft.is_listed(statement) && inside.iter().all(|id| tree.kind(*id) != Kind::Local) =>
        {
            Span { start: tree.span(*first).start, end: tree.span(*last).end }
        }
        _ => branch,
    };
    // The braces stay if a comment would go with them.
    let is_bare = |from: u32, to: u32| !source[from as usize..to as usize].contains('/');
    let inner = if is_bare(branch.start, inner.start) && is_bare(inner.end, branch.end) { inner } else { branch };
    splices.push(Splice::new(whole.start as usize..inner.start as usize, ""));
    let rest = inner.end as usize..whole.end as usize;
    if !rest.is_empty() {
        splices.push(if branch.end < whole.end { Splice::new(rest, "") } else { Splice::silent(rest) });
    }
    let extra = Layout::at(tree, inner.start).indent.len().saturating_sub(Layout::at(tree, whole.start).indent.len());
    if extra > 0 && !source[inner.range()].contains("@\"") {
        let starts = source[inner.range()].match_indices('\n').map(|(at, _)| inner.start as usize + at + 1);
        let is_indent = |at: &usize| source.as_bytes()[*at..].iter().take(extra).all(|byte| b" \t".contains(byte));
        tidying.extend(starts.filter(is_indent).map(|at| Splice::silent(at..at + extra)));
    }
}

/// The whole lines of `span` if nothing else is on them, or else `span` and the blanks after it.
fn with_its_lines(source: &str, span: Span) -> Range<usize> {
    let (start, end) = (span.start as usize, span.end as usize);
    match line_start(source, start).zip(next_line(source, end, false)) {
        Some((first, next)) => first..next,
        None => start..source.len() - source[end..].trim_start_matches([' ', '\t']).len(),
    }
}

/// Where the line starts, if only blanks come before `at` on it.
fn line_start(source: &str, at: usize) -> Option<usize> {
    let before = source[..at].trim_end_matches([' ', '\t', '\u{a0}']);
    (before.ends_with(['\n', '\r']) || before.trim_start_matches('\u{feff}').is_empty()).then_some(before.len())
}

/// Where the next line starts, if only blanks, or if allowed a comment, follow `at`.
fn next_line(source: &str, at: usize, past_comment: bool) -> Option<usize> {
    let end = at + source[at..].find(['\n', '\r'])?;
    let rest = source[at..end].trim();
    (rest.is_empty() || (past_comment && rest.starts_with("//")))
        .then(|| end + 1 + usize::from(source[end..].starts_with("\r\n")))
}
