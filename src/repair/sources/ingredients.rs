//! Edits that put a piece of any solution, or of the student's own program, anywhere that it fits.
//!
//! There are far more such edits than can be tried. So each is first only ranked, from a guess at its size, and the
//! best are then built.

use rustc_hash::FxHashMap;

use super::Rules;
use super::binding::{Binder, Filling, fill};
use super::mutations::parts;
use crate::align::shape::{condition, ends_in_jump, is_jump, is_literal, is_loop, target};
use crate::align::{Place, Sort, Type};
use crate::repair::draft::{Draft, Edit, Facts, Role, Spot, SpotId};
use crate::repair::knowledge::{Form, Hole, Studied, Template, setting};
use crate::repair::pool::{Doubt, Pool};
use crate::syntax::{Kind, NodeId, Op};

/// A value or a statement, with the student's names.
struct Ingredient<'a> {
    node: NodeId,
    /// Unknown for a statement.
    of_type: Type,
    doubt: Doubt,
    /// Empty if it suits any.
    settings: &'a [u64],
}

struct Wrapper<'a> {
    template: &'a Template,
    filling: Filling,
    operand: Type,
    facts: Facts,
    uses: u64,
    doubt: Doubt,
}

#[derive(Clone, Copy)]
enum Use {
    Put,
    PutNegated,
    /// Joins a condition by `&&` or `||`, negated or not.
    Join(Op, bool),
    /// Becomes the condition of the statement, negated or not.
    Guard(bool),
    /// Becomes the condition of a new `break` or `continue`.
    Leave(Kind),
    /// The number is a wrapper's, and this is its operand.
    Wrap(NodeId),
}

struct Idea {
    rank: u32,
    doubt: Doubt,
    spot: SpotId,
    number: usize,
    how: Use,
}

pub struct Supply<'a> {
    pub studied: &'a Studied,
    pub templates: &'a [Template],
    pub rules: &'a [&'a Rules],
}

/// Adds about `quota` patches.
pub fn propose(draft: &mut Draft, pool: &mut Pool, supply: &Supply, quota: usize) {
    let mut kitchen = Kitchen {
        ingredients: Vec::new(),
        wrappers: Vec::new(),
        ideas: Vec::new(),
        known: FxHashMap::default(),
        worst: 150,
        quota,
    };
    let suspects = pool.suspects();
    for routine in 0..draft.outline.routines.len().min(12) {
        let mut spots: Vec<SpotId> =
            suspects.iter().copied().filter(|spot| draft.spot(*spot).routine == Some(routine)).collect();
        if !spots.is_empty() {
            let first = (kitchen.ingredients.len(), kitchen.wrappers.len());
            kitchen.gather(draft, supply, routine, &spots);
            kitchen.ingredients[first.0..].sort_by_key(|ingredient| ingredient.doubt);
            kitchen.wrappers[first.1..].sort_by_key(|wrapper| wrapper.doubt);
            spots.sort_by_key(|spot| pool.suspicion[*spot]);
            spots.into_iter().for_each(|spot| kitchen.imagine(draft, pool, spot, first));
        }
    }
    kitchen.keep_best();
    for idea in &kitchen.ideas {
        kitchen.build(draft, pool, supply.studied, idea);
    }
}

struct Kitchen<'a> {
    ingredients: Vec<Ingredient<'a>>,
    wrappers: Vec<Wrapper<'a>>,
    ideas: Vec<Idea>,
    /// The ingredients of the current routine, by hash.
    known: FxHashMap<u64, usize>,
    /// No idea of a worse rank can be among the best.
    worst: u32,
    quota: usize,
}

impl<'a> Kitchen<'a> {
    fn gather(&mut self, draft: &mut Draft, supply: &Supply<'a>, routine: usize, spots: &[SpotId]) {
        self.known.clear();
        let mut binder = Binder::new(supply.studied, draft, routine);
        let solutions = supply.studied.panel.len().max(1) as u32;
        for template in supply.templates {
            let rarity = 6 + (6 * (16 * solutions / template.votes).ilog2()).saturating_sub(24);
            let of_type = supply.studied.pantry.code.facts(template.node).of_type;
            for (doubt, filling) in
                binder.fillings(draft, template, if template.votes > 1 || solutions < 8 { 4 } else { 2 })
            {
                let doubt = doubt + rarity;
                if let Some(Hole::Operand(operand)) =
                    template.holes.iter().find(|hole| matches!(hole, Hole::Operand(_)))
                {
                    let uses =
                        filling.iter().fold(0, |uses, node| uses | draft.code.facts(*node).uses) & draft.own_variables;
                    self.wrappers.push(Wrapper {
                        template,
                        filling,
                        operand: *operand,
                        facts: *supply.studied.pantry.code.facts(template.node),
                        uses,
                        doubt,
                    });
                } else if let Some(node) = fill(supply.studied, &mut draft.code, template, &filling, NodeId::ABSENT) {
                    let of_type = if template.form == Form::Value { of_type } else { Type::default() };
                    self.stock(draft, Ingredient { node, of_type, doubt, settings: &template.settings });
                }
            }
        }
        for (node, of_type, doubt) in
            supply.rules.iter().flat_map(|rules| rules.stock(draft, routine)).collect::<Vec<_>>()
        {
            self.stock(draft, Ingredient { node, of_type, doubt, settings: &[] });
        }
        if supply.rules.is_empty() {
            return;
        }
        for (kind, children) in [(Kind::Break, &[][..]), (Kind::Continue, &[]), (Kind::Return, &[NodeId::ABSENT])] {
            let node = draft.code.plain(kind, children);
            self.stock(draft, Ingredient { node, of_type: Type::default(), doubt: 20, settings: &[] });
        }
        for spot in spots.iter().map(|spot| draft.spot(*spot)) {
            let (facts, kind) = (draft.code.facts(spot.node), draft.tree().kind(spot.node));
            let is_value = spot.role == Role::Value
                && facts.size > 1
                && facts.uses != 0
                && target(draft.tree(), spot.node).is_none();
            if is_value
                || (matches!(spot.role, Role::Statement | Role::Compound)
                    && facts.size < 24
                    && !matches!(kind, Kind::Empty | Kind::Block))
            {
                let of_type = if is_value { facts.of_type } else { Type::default() };
                self.stock(draft, Ingredient { node: spot.node, of_type, doubt: 44, settings: &[] });
            }
        }
    }

    fn stock(&mut self, draft: &Draft, ingredient: Ingredient<'a>) {
        let number = *self.known.entry(draft.code.facts(ingredient.node).hash).or_insert(self.ingredients.len());
        match self.ingredients.get_mut(number) {
            Some(known) => known.doubt = known.doubt.min(ingredient.doubt),
            None => self.ingredients.push(ingredient),
        }
    }

    fn imagine(&mut self, draft: &Draft, pool: &Pool, id: SpotId, first: (usize, usize)) {
        let (spot, tree) = (draft.spot(id), draft.tree());
        let (old, old_kind) = (*draft.code.facts(spot.node), tree.kind(spot.node));
        let (parent, position) = draft.context(spot.node);
        let place =
            if spot.role == Role::Value { setting(tree, parent, position) } else { u64::from(spot.loops.min(2)) };
        let is_decision = old.of_type.sort == Sort::Bool
            && (spot.unit == spot.node || spot.converts || tree.kind(parent) == Kind::Conditional)
            && old_kind != Kind::Bool;
        let (suspicion, worst, ideas) = (pool.suspicion[id].unwrap_or(0), self.worst, &mut self.ideas);
        let near = near_variables(draft, &spot);
        let most_tokens = pool.ceiling / 10 * (1 + u32::from(pool.touched[id]));
        let mut note = |number, how, doubt: Doubt, tokens: u32| {
            let rank = doubt + suspicion + 3 * tokens;
            if rank <= worst && tokens <= most_tokens {
                ideas.push(Idea { rank, doubt, spot: id, number, how });
            }
        };
        let is_value = |ingredient: &Ingredient| {
            ingredient.of_type.sort == old.of_type.sort || (spot.converts && ingredient.of_type.sort.is_number())
        };
        let is_of_use = |ingredient: &Ingredient| {
            if spot.role == Role::Value {
                is_value(ingredient)
            } else {
                matches!(ingredient.of_type.sort, Sort::Unknown | Sort::Bool)
            }
        };
        let likely =
            self.ingredients.iter().enumerate().skip(first.0).take_while(|(_, it)| it.doubt + suspicion < worst);
        for (number, ingredient) in likely.filter(|(_, it)| is_of_use(it)) {
            let new = draft.code.facts(ingredient.node);
            if new.uses & !spot.scope != 0 {
                continue;
            }
            let (kind, doubt) = (tree.kind(ingredient.node), ingredient.doubt + 14 * (new.uses & !near).count_ones());
            let elsewhere = |place, extra| {
                if ingredient.settings.is_empty() || ingredient.settings.contains(&place) { 0 } else { extra }
            };
            let changed = old.size.max(new.size).saturating_sub((old.labels & new.labels).count_ones()).max(1);
            match (spot.role, ingredient.of_type.sort) {
                (Role::Value, sort) if sort != Sort::Unknown => {
                    if ingredient.of_type == old.of_type
                        || (spot.converts && old.of_type.sort == Sort::Real && sort.is_number())
                    {
                        // What a method returns is the likeliest thing to be wrong as a whole.
                        let is_result = tree.kind(parent) == Kind::Return
                            && !ingredient.settings.is_empty()
                            && elsewhere(place, 1) == 0;
                        let literal = 10 * Doubt::from(is_literal(kind) && !is_literal(old_kind));
                        note(
                            number,
                            Use::Put,
                            doubt + literal + elsewhere(place, 26),
                            if is_result { changed / 3 } else { changed },
                        );
                    }
                    if is_decision && sort == Sort::Bool && !is_literal(kind) {
                        note(number, Use::PutNegated, doubt + 20, changed);
                        // Where the other outcome mends a test, a missing case is the likeliest fault.
                        let joined = if pool.is_pivotal[id] { doubt * 2 / 3 } else { doubt + 30 };
                        for (op, negated) in [(Op::And, false), (Op::Or, false), (Op::And, true), (Op::Or, true)] {
                            note(number, Use::Join(op, negated), joined + 14 * Doubt::from(negated), new.size + 1);
                        }
                    }
                }
                (Role::Statement, Sort::Bool) if !is_literal(kind) && old_kind != Kind::Return => {
                    note(number, Use::Guard(false), doubt + 30, new.size + 3);
                    note(number, Use::Guard(true), doubt + 40, new.size + 3);
                }
                (Role::Before | Role::After, Sort::Bool) if spot.loops > 0 && !is_literal(kind) => {
                    note(number, Use::Leave(Kind::Break), doubt + 44, new.size + 5);
                    note(number, Use::Leave(Kind::Continue), doubt + 54, new.size + 5);
                }
                (Role::Statement | Role::Compound, Sort::Unknown) if may_stand(draft, &spot, ingredient.node) => {
                    let is_alike = kind == old_kind || (is_loop(kind) && is_loop(old_kind));
                    note(number, Use::Put, doubt + elsewhere(place, 20) + if is_alike { 10 } else { 30 }, changed);
                }
                (role, Sort::Unknown) if role.is_gap() && may_stand(draft, &spot, ingredient.node) => {
                    note(
                        number,
                        Use::Put,
                        doubt + elsewhere(place, 24) + 8 * Doubt::from(role == Role::Else),
                        new.size * 2 / 3 + 1,
                    );
                }
                _ => {}
            }
        }
        if spot.role == Role::Value && !is_literal(old_kind) {
            let mut operands = parts(draft, spot.node, 3);
            operands.retain(|part| !is_literal(tree.kind(*part)));
            operands.truncate(6);
            operands.push(spot.node);
            let likely =
                self.wrappers.iter().enumerate().skip(first.1).take_while(|(_, it)| it.doubt + suspicion + 15 < worst);
            for (number, wrapper) in likely.filter(|(_, it)| it.uses & !spot.scope == 0) {
                let new = wrapper.facts;
                let is_widening = new.of_type.sort == Sort::Real && old.of_type.sort == Sort::Integer && !spot.converts;
                if new.of_type != old.of_type && !is_widening {
                    continue;
                }
                let doubt = wrapper.doubt
                    + 12
                    + 20 * Doubt::from(!wrapper.template.settings.contains(&place))
                    + 16 * Doubt::from(is_widening);
                for operand in operands.iter().filter(|part| draft.code.facts(**part).of_type == wrapper.operand) {
                    let (lost, kept) = (old.size - draft.code.facts(*operand).size, old.labels & new.labels);
                    note(
                        number,
                        Use::Wrap(*operand),
                        doubt,
                        lost.max(new.size).saturating_sub(kept.count_ones().min(lost)).max(1),
                    );
                }
            }
        }
        if self.ideas.len() > 2 * self.quota + 100 {
            self.keep_best();
        }
    }

    fn keep_best(&mut self) {
        self.ideas.sort_by_key(|idea| idea.rank);
        if self.ideas.len() > self.quota {
            self.ideas.truncate(self.quota);
            self.worst = self.ideas.last().map_or(0, |idea| idea.rank);
        }
    }

    fn build(&self, draft: &mut Draft, pool: &mut Pool, studied: &Studied, idea: &Idea) -> Option<usize> {
        let old = draft.spot(idea.spot).node;
        if let Use::Wrap(operand) = idea.how {
            let wrapper = &self.wrappers[idea.number];
            let new = fill(studied, &mut draft.code, wrapper.template, &wrapper.filling, operand)?;
            return pool.retype(draft, old, new, idea.doubt);
        }
        let (code, node) = (&mut draft.code, self.ingredients[idea.number].node);
        let is_negated = matches!(idea.how, Use::PutNegated | Use::Join(_, true) | Use::Guard(true));
        let node = if is_negated { code.negate(node) } else { node };
        let node = match idea.how {
            // The new test goes first if the old one may throw without it.
            Use::Join(op, _) if code.tree.descendants(old).any(|id| code.tree.kind(id) == Kind::Index) => {
                code.binary(op, node, old)
            }
            Use::Join(op, _) => code.binary(op, old, node),
            Use::Guard(_) => code.plain(Kind::If, &[node, old, NodeId::ABSENT]),
            Use::Leave(kind) => {
                let jump = code.plain(kind, &[]);
                code.plain(Kind::If, &[node, jump, NodeId::ABSENT])
            }
            _ => node,
        };
        if draft.spot(idea.spot).role.is_gap() {
            return pool.put(draft, Edit { spot: idea.spot, node }, idea.doubt);
        }
        pool.replace(draft, old, node, idea.doubt)
    }
}

/// The variables of the statement at the spot, of its neighbours, and of the conditions around it. A fix seldom
/// needs others.
fn near_variables(draft: &Draft, spot: &Spot) -> u64 {
    let (tree, mut near) = (draft.tree(), 0);
    let named = |id: NodeId| draft.code.facts(id).uses | draft.code.facts(id).declares;
    let (mut id, mut lists) = (spot.node, 0);
    while let Some(parent) = draft.spots.parent(id).present() {
        let siblings = tree.children(parent);
        match tree.kind(parent) {
            Kind::Block | Kind::Unit if lists == 0 => {
                let (_, place) = draft.place(id);
                near = siblings
                    .iter()
                    .take(place + 2)
                    .skip(place.saturating_sub(2))
                    .fold(near, |near, id| near | named(*id));
                lists += 1;
            }
            Kind::Method => near |= named(tree.child(parent, 2)),
            _ => near |= named(condition(tree, parent)),
        }
        id = parent;
    }
    near
}

/// A jump must have somewhere to go, and must not cut off the code after it.
fn may_stand(draft: &Draft, spot: &Spot, statement: NodeId) -> bool {
    let tree = draft.tree();
    let is_last = || {
        matches!(spot.role, Role::After | Role::Inside | Role::Else)
            || (spot.role != Role::Before
                && (is_jump(tree.kind(spot.node)) || draft.spots.gap(Place::After(spot.node)).is_some()))
    };
    match tree.kind(statement) {
        Kind::Break | Kind::Continue if spot.loops == 0 => false,
        _ => !ends_in_jump(tree, statement) || is_last(),
    }
}
