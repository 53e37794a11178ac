//! The edits proposed for one draft, each once, with its size and how soon to try it.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::draft::{Draft, Edit, Role, SpotId};
use super::knowledge::{Idiom, link, links};
use super::text::Size;
use crate::align::shape::{count_units, each_unit, is_literal, is_statement, opposite};
use crate::search::edit_distance;
use crate::syntax::{Kind, NodeId, Op, Symbol, needs_parentheses, push_tokens};

/// Proposing does not watch the clock, so this bounds it on a very long program.
const MOST_SUSPECTS: usize = 1200;

pub type PatchId = usize;
pub type PatchSet = SmallVec<[PatchId; 4]>;

/// How unlikely a source thinks its edit is: 0 for the commonest mistakes, about 100 for a long shot.
pub type Doubt = u32;

#[derive(Clone, Copy, Debug)]
pub struct Patch {
    pub edit: Edit,
    pub size: Size,
    pub doubt: Doubt,
    /// How unlike the solutions' code it is.
    pub strangeness: u32,
    /// New variables that it uses and that it declares. Either keeps it out of a schema.
    pub needs: u64,
    pub declares: u64,
}

/// Patches that are meant to go together.
pub struct Script {
    pub patches: PatchSet,
    /// What it may come to, if that is less than the sum of its patches.
    pub size: Option<Size>,
}

pub struct Pool<'a> {
    pub patches: Vec<Patch>,
    pub scripts: Vec<Script>,
    /// By spot: how unlikely the mistake is to be there, or `None` if no failing test comes there.
    pub suspicion: Vec<Option<Doubt>>,
    /// By spot: whether an earlier step has changed its statement already.
    pub touched: Vec<bool>,
    /// By spot: whether some edit there has made a failing test pass.
    pub is_pivotal: Vec<bool>,
    /// A patch that costs more cannot be part of a better repair than one already found.
    pub ceiling: u32,
    idiom: &'a Idiom,
    /// The links that the draft has already.
    familiar: FxHashSet<u64>,
    seen: FxHashMap<(SpotId, u64), Option<PatchId>>,
    old_tokens: Vec<Option<Vec<Symbol>>>,
    new_tokens: Vec<Symbol>,
}

impl<'a> Pool<'a> {
    pub fn new(draft: &Draft, idiom: &'a Idiom, suspicion: Vec<Option<Doubt>>, touched: Vec<bool>) -> Pool<'a> {
        let familiar = links(draft.tree(), draft.tree().root()).collect();
        let (patches, scripts, seen, new_tokens) = Default::default();
        Pool {
            patches,
            scripts,
            old_tokens: vec![None; touched.len()],
            is_pivotal: vec![false; touched.len()],
            suspicion,
            touched,
            ceiling: u32::MAX,
            idiom,
            familiar,
            seen,
            new_tokens,
        }
    }

    /// The spots that a failing test reaches.
    pub fn suspects(&self) -> Vec<SpotId> {
        let mut spots: Vec<SpotId> = (0..self.suspicion.len()).filter(|spot| self.suspicion[*spot].is_some()).collect();
        if spots.len() > MOST_SUSPECTS {
            spots.sort_by_key(|spot| self.suspicion[*spot]);
            spots.truncate(MOST_SUSPECTS);
        }
        spots
    }

    /// Turns suspicion to the statements where edits have mended a test, as mutation-based fault localisation does.
    pub fn refocus(&mut self, draft: &Draft) {
        let pivots = draft.spots.all.iter().zip(&self.is_pivotal).filter(|(_, is_pivotal)| **is_pivotal);
        let units: FxHashSet<NodeId> = pivots.map(|(spot, _)| spot.unit.present().unwrap_or(spot.node)).collect();
        for (spot, suspicion) in draft.spots.all.iter().zip(&mut self.suspicion).filter(|_| !units.is_empty()) {
            if let Some(suspicion) = suspicion
                && !units.contains(&spot.unit.present().unwrap_or(spot.node))
            {
                *suspicion += if spot.role.is_gap() { 12 } else { 20 };
            }
        }
    }

    /// Lower is tried sooner. Size counts for less than in the cost, since the aim is first to find any repair.
    pub fn rank(&self, patch: PatchId) -> u32 {
        let patch = &self.patches[patch];
        3 * patch.size.tokens
            + patch.doubt
            + patch.strangeness.min(patch.doubt + 8) / 2
            + self.suspicion[patch.edit.spot].unwrap_or(60)
    }

    /// Whether the patch changes how other code is checked, so that it must be compiled by itself.
    pub fn is_slow(&self, draft: &Draft, patch: PatchId) -> bool {
        let patch = &self.patches[patch];
        patch.needs | patch.declares != 0 || draft.spot(patch.edit.spot).role == Role::Type
    }

    /// The size of several patches, of which those in one statement count it once.
    pub fn size(&self, draft: &Draft, set: &[PatchId]) -> Size {
        let unit = |patch: &PatchId| draft.spot(self.patches[*patch].edit.spot).unit;
        let mut size = Size::default();
        for (number, patch) in set.iter().enumerate() {
            let Patch { edit, size: own, .. } = self.patches[*patch];
            let is_shared =
                unit(patch) != NodeId::ABSENT && set[..number].iter().any(|other| unit(other) == unit(patch));
            size.tokens += if self.touched[edit.spot] { own.tokens.div_ceil(2) } else { own.tokens };
            size.statements += own.statements.saturating_sub(u32::from(is_shared || self.touched[edit.spot]));
        }
        size
    }

    /// What is added to a repair's cost, so that of two about equally small the plainer wins.
    pub fn oddness(&self, set: &[PatchId]) -> u32 {
        set.iter().map(|patch| (self.patches[*patch].doubt / 4).min(25)).sum()
    }

    pub fn edits(&self, set: &[PatchId]) -> SmallVec<[Edit; 4]> {
        set.iter().map(|patch| self.patches[*patch].edit).collect()
    }

    /// Proposes `new` in place of `old`, where both have the same type.
    pub fn replace(&mut self, draft: &mut Draft, old: NodeId, new: NodeId, doubt: Doubt) -> Option<PatchId> {
        self.lift(draft, old, new, true, doubt)
    }

    /// Proposes `new` in place of `old`, whatever its type.
    pub fn retype(&mut self, draft: &mut Draft, old: NodeId, new: NodeId, doubt: Doubt) -> Option<PatchId> {
        let of_type = draft.code.facts(new).of_type;
        self.lift(draft, old, new, of_type.is_known() && of_type == draft.code.facts(old).of_type, doubt)
    }

    /// Moves the edit down to the one part that differs, or up to the nearest spot that can take it.
    fn lift(&mut self, draft: &mut Draft, old: NodeId, new: NodeId, mut fits: bool, doubt: Doubt) -> Option<PatchId> {
        let (mut old, mut new) = (draft.tree().bare(old), draft.tree().bare(new));
        if draft.code.same(old, new) {
            return None;
        }
        if let Some(narrower) = only_difference(draft, old, new) {
            ((old, new), fits) = (narrower, true);
        }
        loop {
            if let Some(spot) = draft.spots.at(old).filter(|spot| fits || draft.spot(*spot).converts) {
                return self.put(draft, Edit { spot, node: new }, doubt);
            }
            let (parent, position) = draft.place(old);
            let label = draft.tree().label(parent.present()?);
            if is_statement(label.kind) && draft.spots.at(parent).is_none() {
                return None;
            }
            fits |= matches!(label.kind, Kind::Cast | Kind::Interpolated) || opposite(label.op).is_some();
            (old, new) = (parent, draft.code.with_child(parent, position, new));
        }
    }

    /// Proposes the edit as it is.
    pub fn put(&mut self, draft: &Draft, edit: Edit, doubt: Doubt) -> Option<PatchId> {
        let (spot, facts) = (draft.spot(edit.spot), draft.code.facts(edit.node));
        let outside = facts.uses & !spot.scope & !draft.code.facts(spot.node).uses;
        if outside & draft.own_variables != 0 || (spot.role == Role::Value && is_disguised_deletion(draft, edit)) {
            return None;
        }
        if let Some(known) = self.seen.get(&(edit.spot, facts.hash)) {
            return known.inspect(|patch| self.patches[*patch].doubt = self.patches[*patch].doubt.min(doubt));
        }
        let size = self.measure(draft, edit);
        let declares = if spot.role.is_gap() { facts.declares } else { 0 };
        let patch = (size.cost() <= self.ceiling.saturating_mul(1 + u32::from(self.touched[edit.spot]))).then(|| {
            let strangeness = self.strangeness(draft, edit);
            self.patches.push(Patch { edit, size, doubt, strangeness, needs: outside, declares });
            self.patches.len() - 1
        });
        self.seen.insert((edit.spot, facts.hash), patch);
        patch
    }

    fn strangeness(&self, draft: &Draft, edit: Edit) -> u32 {
        let (tree, spot) = (draft.tree(), draft.spot(edit.spot));
        let (parent, position) = draft.context(spot.node);
        let own = link(tree, parent, position, edit.node).filter(|_| spot.role == Role::Value);
        links(tree, edit.node)
            .chain(own)
            .filter(|link| !self.familiar.contains(link))
            .map(|link| self.idiom.strangeness(link))
            .sum()
    }

    fn measure(&mut self, draft: &Draft, edit: Edit) -> Size {
        let (tree, spot) = (draft.tree(), draft.spot(edit.spot));
        let scratch = &mut self.new_tokens;
        let mut whole = |id: NodeId| {
            scratch.clear();
            id.present().inspect(|id| push_tokens(tree, *id, scratch));
            Size { tokens: scratch.len() as u32, statements: count_units(tree, id) as u32 }
        };
        if let Some((statement, kept)) = draft.survivor(edit) {
            let (all, kept) = (whole(statement), whole(kept));
            return Size { tokens: all.tokens - kept.tokens, statements: all.statements - kept.statements };
        }
        if edit.node == draft.nothing || edit.node == NodeId::ABSENT {
            return whole(spot.node);
        }
        let new = whole(edit.node);
        if spot.role.is_gap() {
            let extra = if spot.role == Role::Else { 1 } else { 2 * u32::from(!spot.span.is_empty()) };
            return Size { tokens: new.tokens + extra, ..new };
        }
        let old = self.old_tokens[edit.spot].get_or_insert_with(|| {
            let mut tokens = Vec::new();
            push_tokens(tree, spot.node, &mut tokens);
            tokens
        });
        let (parent, position) = draft.place(spot.node);
        let parentheses = 2 * u32::from(needs_parentheses(tree.label(parent), position, tree.label(edit.node)));
        let statements = if spot.role == Role::Compound || new.statements > 1 {
            let units = |id| {
                let mut hashes = SmallVec::<[u64; 16]>::new();
                each_unit(tree, id, &mut |unit| hashes.push(draft.code.facts(unit).hash));
                hashes
            };
            edit_distance(&units(spot.node), &units(edit.node)).max(1) as u32
        } else {
            1
        };
        Size { tokens: edit_distance(old, &self.new_tokens) as u32 + parentheses, statements }
    }
}

/// Whether the new value only switches its neighbour off, as in `x * 1`, `x - x`, `p && true` or `x => 0`. Taking the code
/// away says the same more plainly.
pub fn is_disguised_deletion(draft: &Draft, edit: Edit) -> bool {
    const ZERO: Symbol = Symbol::of("0");
    const ONE: Symbol = Symbol::of("1");
    let (tree, value) = (draft.tree(), draft.spot(edit.spot).node);
    let (parent, position) = draft.context(value);
    let label = tree.label(edit.node);
    let is_void = |op: Op, [left, right]: [NodeId; 2]| {
        let (left_is, right_is) = (|symbol| tree.symbol(left) == symbol, |symbol| tree.symbol(right) == symbol);
        let is_repeated = draft.code.same(left, right);
        match op {
            Op::Add => left_is(ZERO) || right_is(ZERO),
            Op::Multiply => [ZERO, ONE].into_iter().any(|symbol| left_is(symbol) || right_is(symbol)),
            Op::Subtract => right_is(ZERO) || is_repeated,
            Op::Divide | Op::Remainder => right_is(ONE) || left_is(ZERO) || is_repeated,
            Op::And | Op::Or => is_repeated || tree.kind(left) == Kind::Bool || tree.kind(right) == Kind::Bool,
            _ => is_repeated || (is_literal(tree.kind(left)) && is_literal(tree.kind(right))),
        }
    };
    if label.kind == Kind::Binary && is_void(label.op, [tree.child(edit.node, 0), tree.child(edit.node, 1)]) {
        return true;
    }
    match tree.kind(parent) {
        Kind::Binary | Kind::Assign => {
            let mut operands = [tree.child(parent, 0), tree.child(parent, 1)];
            operands[position] = edit.node;
            is_void(tree.op(parent), operands)
        }
        Kind::Conditional if position > 0 => draft.code.same(edit.node, tree.child(parent, 3 - position)),
        Kind::Lambda => {
            let parameters = draft.code.facts(tree.child(parent, 0)).declares;
            draft.code.facts(value).uses & parameters != 0 && draft.code.facts(edit.node).uses & parameters == 0
        }
        Kind::Conditional | Kind::Prefix => label.kind == Kind::Bool,
        _ => label.kind == Kind::Bool && draft.governed(value).is_some() && draft.survivor(edit).is_none(),
    }
}

/// The deepest pair of values with one type outside which `old` and `new` are the same.
fn only_difference(draft: &Draft, mut old: NodeId, mut new: NodeId) -> Option<(NodeId, NodeId)> {
    let (tree, code) = (draft.tree(), &draft.code);
    let mut deepest = None;
    while tree.label(old) == tree.label(new) && tree.children(old).len() == tree.children(new).len() {
        let mut differing =
            tree.children(old).iter().zip(tree.children(new)).filter(|(old, new)| !code.same(**old, **new));
        let (Some((own, other)), None) = (differing.next(), differing.next()) else { break };
        (old, new) = (tree.bare(*own), tree.bare(*other));
        let is_alike = code.facts(old).of_type.is_known() && code.facts(old).of_type == code.facts(new).of_type;
        let takes = |spot| draft.spot(spot).role == Role::Value && (is_alike || draft.spot(spot).converts);
        if new != NodeId::ABSENT && draft.spots.at(old).is_some_and(takes) {
            deepest = Some((old, new));
        }
    }
    deepest
}
