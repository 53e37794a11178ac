//! Edits from lining the draft up with one solution: the paper's fixes, split down to sub-expressions.

use super::subsets::{Group, propose_subsets};
use crate::align::shape::is_statement;
use crate::align::{Difference, Origin, Place, Side, Tolerance, align, likeness, pair_routines, pair_variables};
use crate::repair::Settings;
use crate::repair::draft::{Builder, Draft, Edit, Swap};
use crate::repair::knowledge::Reference;
use crate::repair::pool::{Doubt, PatchSet, Pool};
use crate::repair::text::Size;
use crate::syntax::{Kind, Label, NodeId, Symbol, uses_newer_syntax};

/// Returns all the patches that turn the draft into the solution, if there were too many to try their subsets.
pub fn propose(
    draft: &mut Draft,
    pool: &mut Pool,
    reference: &Reference,
    doubt: Doubt,
    settings: &Settings,
    room: Size,
) -> Option<PatchSet> {
    let mut groups = Vec::new();
    let mut taken = Vec::new();
    for (ours, theirs) in pair_routines(&draft.outline, &reference.outline).into_iter().enumerate().take(12) {
        let Some(body) = theirs.and_then(|theirs| translate(draft, ours, reference, theirs, settings, &mut taken))
        else {
            continue;
        };
        let own_body = draft.outline.routines[ours].body;
        let differences = match (draft.tree().kind(own_body), draft.tree().children(body).last()) {
            (Kind::Arrow, Some(&last)) => {
                vec![Difference::Modify { ours: draft.tree().child(own_body, 0), theirs: draft.tree().child(last, 0) }]
            }
            _ => align(draft.tree(), own_body, body, settings.tolerance),
        };
        let mut fixes = Fixes { draft, pool, routine: ours, doubt, groups: &mut groups };
        differences.into_iter().take(60).for_each(|difference| fixes.add(difference));
    }
    propose_subsets(draft, pool, groups, settings, room)
}

/// The body of their routine as a block in the draft, with our names.
fn translate(
    draft: &mut Draft,
    ours: usize,
    reference: &Reference,
    theirs: usize,
    settings: &Settings,
    taken: &mut Vec<Symbol>,
) -> Option<NodeId> {
    let (own, other) = (&draft.outline, &reference.outline);
    let sides = (
        Side { tree: draft.tree(), outline: own, routine: ours },
        Side { tree: &reference.tree, outline: other, routine: theirs },
    );
    let mut pairs = pair_variables(sides.0, sides.1, settings.evidence);
    let is_nearby = settings.tolerance == Tolerance::Nearby;
    // An item of a `foreach` on one side is an element under a counter on the other.
    for number in other.variables_in(theirs).filter(|_| is_nearby) {
        let variable = &other.variables[number];
        let wanted = match variable.origin {
            Origin::Item => Origin::Element,
            Origin::Element => Origin::Item,
            _ => continue,
        };
        let score = |ours: &usize| likeness(&own.variables[*ours], variable);
        let fitting = own
            .variables_in(ours)
            .filter(|it| own.variables[*it].origin == wanted && own.variables[*it].of_type == variable.of_type);
        let best =
            fitting.max_by_key(score).filter(|best| score(best) > 40.max(pairs[number].as_ref().map_or(0, score)));
        pairs[number] = best.or(pairs[number]);
    }
    let Draft { code, outline, reads, .. } = draft;
    let names = vec![None; other.variables.len()];
    let mut translator =
        Translator { reference, own: outline, reads, pairs, names, taken, inlines: is_nearby, depth: 0 };
    let body = other.routines[theirs].body;
    if reference.tree.kind(body) == Kind::Arrow {
        let value = translator.copy(code, reference.tree.child(body, 0))?;
        let statement = code.plain(Kind::Return, &[value]);
        return Some(code.plain(Kind::Block, &[statement]));
    }
    let statements = reference.tree.children(body).iter().filter(|id| is_statement(reference.tree.kind(**id)));
    let statements: Vec<NodeId> = statements.filter_map(|statement| translator.copy(code, *statement)).collect();
    Some(code.plain(Kind::Block, &statements))
}

struct Translator<'a> {
    reference: &'a Reference,
    own: &'a crate::align::Outline,
    reads: &'a [NodeId],
    pairs: Vec<Option<usize>>,
    /// The neutral names of their variables that have no pair.
    names: Vec<Option<Symbol>>,
    taken: &'a mut Vec<Symbol>,
    inlines: bool,
    depth: usize,
}

impl Translator<'_> {
    fn copy(&mut self, code: &mut Builder, id: NodeId) -> Option<NodeId> {
        code.import(self.reference, id, &mut |code, id| self.swap(code, id))
    }

    fn swap(&mut self, code: &mut Builder, id: NodeId) -> Swap {
        let (tree, outline) = (&self.reference.tree, &self.reference.outline);
        let kind = tree.kind(id);
        let Some(number) = outline.variable_of(id) else {
            let called = outline
                .routines
                .iter()
                .find(|routine| kind == Kind::Name && tree.symbol(routine.node) == tree.symbol(id));
            let own = called.and_then(|called| {
                self.own
                    .routines
                    .iter()
                    .find(|own| own.signature == called.signature && own.is_entry == called.is_entry)
            });
            return own.map_or(Swap::Keep, |own| Swap::Rename(code.tree.symbol(own.node)));
        };
        let (variable, is_use) = (&outline.variables[number], matches!(kind, Kind::Name | Kind::Index));
        match self.pairs[number] {
            Some(own) if is_use => return Swap::Node(self.reads[own]),
            Some(own) if self.own.variables[own].origin != Origin::Element => {
                return Swap::Rename(self.own.variables[own].name);
            }
            _ if variable.origin == Origin::Element => return Swap::Keep,
            _ => {}
        }
        if let Some(definition) =
            self.reference.written_out(number).filter(|_| is_use && self.inlines && self.depth < 3)
        {
            self.depth += 1;
            let value = self.copy(code, definition);
            self.depth -= 1;
            return value.map_or(Swap::Fail, |value| Swap::Node(self.reference.as_declared(code, number, value)));
        }
        Swap::Rename(*self.names[number].get_or_insert_with(|| {
            let name = Draft::fresh_name(code, self.own, variable.origin, variable.of_type.sort, self.taken);
            self.taken.push(name);
            name
        }))
    }
}

/// Turns differences into patches, one group for each statement.
struct Fixes<'a, 'p> {
    draft: &'a mut Draft,
    pool: &'a mut Pool<'p>,
    routine: usize,
    doubt: Doubt,
    groups: &'a mut Vec<Group>,
}

impl Fixes<'_, '_> {
    fn add(&mut self, difference: Difference) {
        let draft = &mut *self.draft;
        match difference {
            Difference::Modify { theirs, .. } | Difference::Insert { theirs, .. }
                if uses_newer_syntax(draft.tree(), theirs) => {}
            Difference::Modify { ours, theirs } if draft.tree().kind(theirs) == Kind::Local => {
                self.declaration(theirs, ours, self.draft.spots.gap(Place::Before(ours)));
            }
            Difference::Insert { place, theirs } if draft.tree().kind(theirs) == Kind::Local => {
                self.declaration(theirs, NodeId::ABSENT, self.draft.spots.gap(place));
            }
            Difference::Modify { ours, theirs } => self.modify(ours, theirs),
            Difference::Negate { ours, theirs } => {
                let opposite = draft.code.negate(theirs);
                self.modify(ours, opposite);
            }
            Difference::Insert { place, theirs } => {
                self.put(self.draft.spots.gap(place).map(|spot| Edit { spot, node: theirs }))
            }
            Difference::Delete { ours } => self.put(super::moves::removal(self.draft, ours)),
            Difference::Unwrap { ours } => {
                let condition = draft.tree().bare(draft.tree().child(ours, 0));
                self.put(self.draft.spots.at(condition).map(|spot| Edit { spot, node: self.draft.always }));
            }
            Difference::Wrap { ours, condition } => {
                let node = draft.code.plain(Kind::If, &[condition, ours, NodeId::ABSENT]);
                self.put(self.draft.spots.at(ours).map(|spot| Edit { spot, node }));
            }
            Difference::Repeat { ours } => {
                let edit = super::moves::other_repetition(draft, ours);
                self.put(edit);
            }
        }
    }

    fn put(&mut self, edit: Option<Edit>) {
        let patch = edit.and_then(|edit| self.pool.put(self.draft, edit, self.doubt));
        self.groups.extend(patch.map(|patch| vec![patch]));
    }

    fn modify(&mut self, ours: NodeId, theirs: NodeId) {
        if theirs == NodeId::ABSENT || ours == NodeId::ABSENT {
            return;
        }
        let mut parts = Vec::new();
        split(self.draft, ours, theirs, &mut parts);
        let group: Option<Group> =
            parts.into_iter().map(|(old, new)| self.pool.retype(self.draft, old, new, self.doubt)).collect();
        // A part that is no patch by itself may still be one as a piece of the whole.
        let group = group.or_else(|| self.pool.retype(self.draft, ours, theirs, self.doubt).map(|patch| vec![patch]));
        self.groups.extend(group.filter(|group| !group.is_empty()));
    }

    /// Their variable is new, or ours needs its initial value or type, or needs setting to that value again at `gap`.
    fn declaration(&mut self, local: NodeId, ours: NodeId, gap: Option<usize>) {
        let (declared_type, declarators) =
            (self.draft.tree().child(local, 0), self.draft.tree().children(local)[1..].to_vec());
        for declarator in declarators {
            let draft = &mut *self.draft;
            let (name, value) = (draft.tree().symbol(declarator), draft.tree().child(declarator, 0));
            let Some(own) =
                draft.outline.variables_in(self.routine).find(|own| draft.outline.variables[*own].name == name)
            else {
                let node = draft.code.plain(Kind::Local, &[declared_type, declarator]);
                self.put(gap.map(|spot| Edit { spot, node }));
                continue;
            };
            let in_scope = |spot: &usize| draft.spot(*spot).scope & draft.code.bit(name) != 0;
            let nearest = draft.tree().children(ours).iter().copied().find(|id| draft.tree().symbol(*id) == name);
            let own_declarator = nearest.unwrap_or(draft.outline.variables[own].node);
            if let Some(spot) = gap.filter(in_scope).filter(|_| value != NodeId::ABSENT) {
                let assignment = draft.code.plain(Kind::Assign, &[draft.reads[own], value]);
                let node = draft.code.plain(Kind::ExpressionStatement, &[assignment]);
                self.put(Some(Edit { spot, node }));
            }
            let draft = &mut *self.draft;
            if draft.tree().kind(own_declarator) == Kind::Declarator {
                let own_type = draft.tree().child(draft.spots.parent(own_declarator), 0);
                let is_other = draft.code.facts(declarator).of_type != draft.outline.variables[own].of_type;
                if is_other
                    && draft.tree().label(declared_type) != Label::new(Kind::Name).with_symbol(Symbol::of("var"))
                {
                    self.put(self.draft.spots.at(own_type).map(|spot| Edit { spot, node: declared_type }));
                }
                self.modify(self.draft.tree().child(own_declarator, 0), value);
            }
        }
    }
}

/// The smallest pairs of sub-expressions that differ, as far down as their types agree.
fn split(draft: &Draft, old: NodeId, new: NodeId, parts: &mut Vec<(NodeId, NodeId)>) {
    let tree = draft.tree();
    let (old, new) = (tree.bare(old), tree.bare(new));
    if draft.code.same(old, new) {
        return;
    }
    let start = parts.len();
    if tree.label(old) == tree.label(new) && tree.children(old).len() == tree.children(new).len() {
        tree.children(old).iter().zip(tree.children(new)).for_each(|(old, new)| split(draft, *old, *new, parts));
        let stands_alone = |(old, new): &(NodeId, NodeId)| {
            let is_alike = draft.code.facts(*old).of_type == draft.code.facts(*new).of_type;
            *new != NodeId::ABSENT && draft.spots.at(*old).is_some_and(|spot| is_alike || draft.spot(spot).converts)
        };
        if parts[start..].iter().all(stands_alone) {
            return;
        }
    }
    parts.truncate(start);
    parts.push((old, new));
}
