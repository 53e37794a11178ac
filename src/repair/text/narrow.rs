//! Shrinks splices to the sub-expressions that really differ, so that `j % 2 == 0` to `(i + j) % 2 == 0` is
//! told as `j` to `(i + j)`, and the student's text around it stays as it was.

use super::{Revision, Splice, Wording};
use crate::align::shape::{is_simple, is_statement};
use crate::search::edit_distance;
use crate::syntax::{Kind, NodeId, Span, Symbol, Tree, parse_draft};

/// The same program as `revision`, which was made from `before`, by narrower splices.
pub fn narrow(before: &Tree, revision: &Revision) -> Option<Revision> {
    let after = parse_draft(&revision.text).ok()?;
    let (old, new) = (Wording::of(before.source()), Wording::of(&revision.text));
    let mut pair = Pair { before, after: &after, old: &old, new: &new, splices: Vec::new() };
    if !pair.regroup(revision) {
        let shifted = pair.shifted_chains(revision);
        let others = revision.placed().filter(|(splice, _)| !shifted.iter().any(|chain| chain.contains(splice.old)));
        others.for_each(|(splice, placed)| pair.splice(splice, placed));
    }
    let narrowed = Revision::unchanged(before.source()).then(pair.splices)?;
    (Wording::of(&narrowed.text).tokens == new.tokens).then_some(narrowed)
}

struct Pair<'a> {
    before: &'a Tree,
    after: &'a Tree,
    old: &'a Wording,
    new: &'a Wording,
    splices: Vec<Splice>,
}

impl Pair<'_> {
    /// A moved statement may come down to a stray `;`, an `else` or a pair of braces. If so, that is the change.
    fn regroup(&mut self, revision: &Revision) -> bool {
        let (old, new) = (&self.old.tokens, &self.new.tokens);
        let gap = old.len().abs_diff(new.len());
        let has_move =
            revision.splices.len() > 1 && revision.splices.iter().any(|it| it.new.is_empty() && !it.is_silent);
        if !has_move || !(1..=2).contains(&gap) || edit_distance(old, new) != gap {
            return false;
        }
        let (mut kept, mut written) = (0, 0);
        while kept < old.len() || written < new.len() {
            if old.get(kept) == new.get(written) {
                (kept, written) = (kept + 1, written + 1);
            } else if old.len() > new.len() && kept < old.len() {
                self.splices.push(Splice::new(self.old.spans[kept].range(), ""));
                kept += 1;
            } else if let Some(span) = self.new.spans.get(written) {
                let word = &self.after.source()[span.range()];
                self.splices.push(match (word, self.old.spans.get(kept), kept.checked_sub(1)) {
                    ("else", Some(next), _) => Splice::new(next.start as usize..next.start as usize, "else "),
                    (_, _, previous) => {
                        let end = previous.map_or(0, |previous| self.old.spans[previous].end as usize);
                        Splice::new(end..end, format!(" {word}"))
                    }
                });
                written += 1;
            } else {
                break;
            }
        }
        true
    }

    /// Several changes in one chain may only shift its operands along. Tells each such chain as one change, and
    /// returns where they are.
    fn shifted_chains(&mut self, revision: &Revision) -> Vec<Span> {
        let mut chains: Vec<Span> = Vec::new();
        for old in self.before.descendants(self.before.root()).filter(|id| self.before.kind(*id) == Kind::Binary) {
            let span = self.before.span(old);
            let within: Vec<_> = revision.placed().filter(|(splice, _)| span.contains(splice.old)).collect();
            let [(first, first_placed), .., (last, last_placed)] = within[..] else { continue };
            let placed = Span {
                start: first_placed.start - (first.old.start - span.start),
                end: last_placed.end + (span.end - last.old.end),
            };
            let written: usize = within.iter().map(|(_, placed)| self.new.within(*placed).len()).sum();
            if !chains.iter().any(|outer| outer.contains(span))
                && let Some(new) = node_of(self.after, &self.new.spans[self.new.within(placed)])
                && let Some((old, new)) = self.changed_operands(old, new)
                && self.new.within(new).len() < written
            {
                self.splices.push(Splice::new(old.range(), &self.after.source()[new.range()]));
                chains.push(span);
            }
        }
        chains
    }

    fn splice(&mut self, splice: &Splice, placed: Span) {
        let (old, new) = (self.old.within(splice.old), self.new.within(placed));
        if !old.is_empty() && self.old.tokens[old.clone()] == self.new.tokens[new.clone()] {
            return;
        }
        match node_of(self.before, &self.old.spans[old]).zip(node_of(self.after, &self.new.spans[new])) {
            Some((old, new)) => self.nodes(old, new),
            None => self.splices.push(splice.clone()),
        }
    }

    fn same(&self, old: NodeId, new: NodeId) -> bool {
        let (own, other) = (self.before.children(old), self.after.children(new));
        self.before.label(old) == self.after.label(new)
            && own.len() == other.len()
            && own.iter().zip(other).all(|(old, new)| self.same(*old, *new))
    }

    fn nodes(&mut self, old: NodeId, new: NodeId) {
        if let Some((old, new)) = self.changed_operands(old, new) {
            return self.splices.push(Splice::new(old.range(), &self.after.source()[new.range()]));
        }
        let (label, other) = (self.before.label(old), self.after.label(new));
        let pairs = || self.before.children(old).iter().copied().zip(self.after.children(new).iter().copied());
        let is_parallel = label.kind == other.kind
            && self.before.children(old).len() == self.after.children(new).len()
            && pairs().all(|(old, new)| (old == NodeId::ABSENT) == (new == NodeId::ABSENT));
        let differing: Vec<_> = pairs().filter(|(old, new)| !self.same(*old, *new)).collect();
        let is_part = |(old, _): &(NodeId, NodeId)| {
            !self.before.span(*old).is_empty()
                && !matches!(self.before.kind(*old), Kind::Text | Kind::List | Kind::Parameter)
        };
        let is_mostly_kept = differing.len() <= 1 || 2 * differing.len() <= pairs().count() || is_statement(label.kind);
        if is_parallel && label == other && is_mostly_kept && differing.iter().all(is_part) {
            return differing.into_iter().for_each(|(old, new)| self.nodes(old, new));
        }

        let is_one_word =
            is_parallel && differing.is_empty() && matches!(label.kind, Kind::Binary | Kind::Assign | Kind::Member);
        let is_long = is_statement(label.kind) && !is_simple(label.kind) && label.kind != Kind::Empty;
        let (old, new) = (self.before.span(old), self.after.span(new));
        let (old, new) = if is_one_word || is_long { self.trim(old, new).unwrap_or((old, new)) } else { (old, new) };
        self.splices.push(Splice::new(old.range(), &self.after.source()[new.range()]));
    }

    /// Of a chain such as `a || b || c` that has grown or shrunk, the stretch between the operands that it keeps at its ends.
    fn changed_operands(&self, old: NodeId, new: NodeId) -> Option<(Span, Span)> {
        let label = self.before.label(old);
        if label.kind != Kind::Binary || label != self.after.label(new) {
            return None;
        }
        let (old, new) = (operands(self.before, old), operands(self.after, new));
        let (mut old, mut new) = Some((&old[..], &new[..])).filter(|_| old.len() != new.len())?;
        while let ([own, rest @ ..], [other, others @ ..]) = (old, new)
            && !rest.is_empty()
            && !others.is_empty()
            && self.same(*own, *other)
        {
            (old, new) = (rest, others);
        }
        while let ([rest @ .., own], [others @ .., other]) = (old, new)
            && !rest.is_empty()
            && !others.is_empty()
            && self.same(*own, *other)
        {
            (old, new) = (rest, others);
        }
        let stretch = |tree: &Tree, ids: &[NodeId]| cover(&[tree.span(*ids.first()?), tree.span(*ids.last()?)]);
        stretch(self.before, old).zip(stretch(self.after, new))
    }

    /// Without the tokens that both start and end with, if each keeps at least one and no bracket loses its mate.
    fn trim(&self, old: Span, new: Span) -> Option<(Span, Span)> {
        let (old, new) = (self.old.within(old), self.new.within(new));
        let (own, other) = (&self.old.tokens[old.clone()], &self.new.tokens[new.clone()]);
        let spare = own.len().min(other.len()).checked_sub(1)?;
        let tail = own.iter().rev().zip(other.iter().rev()).take(spare).take_while(|(a, b)| a == b).count();
        let head = own.iter().zip(other).take(spare - tail).take_while(|(a, b)| a == b).count();
        let cuts = (0..=head.min(20)).flat_map(|less| (0..=tail.min(20)).map(move |fewer| (head - less, tail - fewer)));
        let is_whole =
            |(head, tail): &(usize, usize)| [own, other].iter().all(|it| is_balanced(&it[*head..it.len() - tail]));
        let (head, tail) = cuts.filter(is_whole).max_by_key(|(head, tail)| head + tail)?;
        cover(&self.old.spans[old.start + head..old.end - tail])
            .zip(cover(&self.new.spans[new.start + head..new.end - tail]))
    }
}

fn is_balanced(tokens: &[Symbol]) -> bool {
    tokens.iter().try_fold(0, |depth, token| Some(depth + bracket(token)).filter(|depth| *depth >= 0)) == Some(0)
}

/// 1 if the token opens a round or square bracket, and -1 if it closes one.
pub fn bracket(token: &Symbol) -> i32 {
    const OPEN: [Symbol; 2] = [Symbol::of("("), Symbol::of("[")];
    const CLOSE: [Symbol; 2] = [Symbol::of(")"), Symbol::of("]")];
    i32::from(OPEN.contains(token)) - i32::from(CLOSE.contains(token))
}

fn operands(tree: &Tree, chain: NodeId) -> Vec<NodeId> {
    let (mut operands, mut first) = (Vec::new(), chain);
    while tree.label(first) == tree.label(chain) {
        operands.push(tree.child(first, 1));
        first = tree.child(first, 0);
    }
    operands.push(first);
    operands.reverse();
    operands
}

pub fn cover(tokens: &[Span]) -> Option<Span> {
    Some(Span { start: tokens.first()?.start, end: tokens.last()?.end })
}

fn node_of(tree: &Tree, tokens: &[Span]) -> Option<NodeId> {
    let span = cover(tokens)?;
    tree.descendants(tree.root()).filter(|id| tree.span(*id) == span).last()
}
