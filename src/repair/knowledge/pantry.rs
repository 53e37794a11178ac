//! The solutions' expressions and statements as templates, with holes where their variables were.
//!
//! `total / values.Length` and `sum / a.Length` are one template, `#1 / #2.Length`, with two votes. Each hole
//! remembers some variables that filled it, so that a job can look for the student's variable that is most like them.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Reference;
use crate::align::shape::{is_literal, is_loop, is_statement, target};
use crate::align::{Origin, Sort, Type};
use crate::repair::draft::{Builder, Swap};
use crate::search::{label_hash, mix};
use crate::syntax::{Kind, Label, NodeId, Op, Symbol, Tree, uses_newer_syntax};

const MOST_TEMPLATES: usize = 900;
const MOST_NODES: u32 = 34;
const MOST_HOLES: usize = 7;

pub struct Pantry {
    pub code: Builder,
    /// The most used first.
    pub templates: Vec<Template>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Value,
    Statement,
    /// A value with one [`Hole::Operand`], such as `Math.Abs(#1)`.
    Wrapper,
}

#[derive(Clone)]
pub struct Template {
    pub node: NodeId,
    pub form: Form,
    pub holes: Vec<Hole>,
    /// How many solutions have it.
    pub votes: u32,
    /// The [`setting`]s in which they have it.
    pub settings: SmallVec<[u64; 4]>,
}

#[derive(Clone)]
pub enum Hole {
    /// Its examples are places in the panel and in that solution's variables. `argument` is its place among the
    /// entry method's parameters.
    Variable { of_type: Type, argument: Option<u8>, examples: SmallVec<[(u16, u16); 3]> },
    /// A variable that the template declares.
    Fresh(Origin, Sort),
    /// A method with this signature.
    Routine(u64),
    /// Any expression.
    Operand(Type),
}

/// The hole that a node of a template names.
pub fn hole_number(symbol: Symbol) -> Option<usize> {
    (1..=MOST_HOLES as u64).contains(&symbol.0).then(|| symbol.0 as usize - 1)
}

/// What a value is used for, as the child at `position` of `parent`.
pub fn setting(tree: &Tree, parent: NodeId, position: usize) -> u64 {
    match (tree.kind(parent), tree.op(parent)) {
        (Kind::Return | Kind::Arrow, _) => 10,
        (Kind::Declarator, _) | (Kind::Assign, Op::None) => 11,
        (Kind::If, _) | (Kind::Binary, Op::And | Op::Or) | (Kind::Prefix, Op::Not) => 12,
        (Kind::Conditional, _) => 12 - 2 * position.min(1) as u64,
        (kind, _) if is_loop(kind) => 13,
        (Kind::Call, _) => mix(tree.symbol(tree.child(parent, 0)).0, position as u64),
        _ => mix(label_hash(tree.label(parent)), position as u64),
    }
}

impl Pantry {
    pub fn stock(panel: &[Arc<Reference>]) -> Pantry {
        let mut stock = Stock { scratch: Builder::default(), templates: Vec::new(), by_key: FxHashMap::default() };
        for (number, reference) in panel.iter().enumerate() {
            for routine in &reference.outline.routines {
                stock.visit((number, reference), routine.body, routine.node, 0, 0);
            }
        }
        let Stock { scratch, mut templates, .. } = stock;
        let worth = |template: &Template| {
            let is_result = template.form == Form::Value && template.settings.contains(&10);
            (template.votes * if is_result { 3000 } else { 1000 }) / (20 + scratch.facts(template.node).size)
        };
        templates.sort_by_key(|(template, _)| std::cmp::Reverse(worth(template)));
        let mut code = Builder::default();
        let keep = |(template, _): (Template, usize)| {
            let mut copy = |_: &mut Builder, id| match scratch.tree.symbol(id) {
                symbol if hole_number(symbol).is_some() => Swap::Rename(symbol),
                _ => Swap::Keep,
            };
            Some(Template { node: code.import(&scratch, template.node, &mut copy)?, ..template })
        };
        let templates = templates.into_iter().take(MOST_TEMPLATES).filter_map(keep).collect();
        Pantry { code, templates }
    }
}

struct Stock {
    scratch: Builder,
    /// Each with the last solution that voted for it.
    templates: Vec<(Template, usize)>,
    by_key: FxHashMap<u64, usize>,
}

type Source<'a> = (usize, &'a Reference);

impl Stock {
    /// Returns the number of nodes at and below `id`. A statement's setting is the number of loops around it.
    fn visit(&mut self, source: Source, id: NodeId, parent: NodeId, position: usize, loops: u64) -> u32 {
        let (tree, outline) = (&source.1.tree, &source.1.outline);
        let (id, kind) = (tree.bare(id), tree.kind(tree.bare(id)));
        if matches!(kind, Kind::Absent | Kind::Method | Kind::Class | Kind::Namespace | Kind::Using) {
            return 0;
        }
        let inner = (loops + u64::from(is_loop(kind))).min(2);
        let sizes: SmallVec<[u32; 8]> = tree
            .children(id)
            .iter()
            .enumerate()
            .map(|(place, child)| self.visit(source, *child, id, place, inner))
            .collect();
        let size = 1 + sizes.iter().sum::<u32>();
        if size > MOST_NODES || self.scratch.tree.node_count() > 400_000 || uses_newer_syntax(tree, id) {
            return size;
        }
        if is_statement(kind) && !matches!(kind, Kind::Local | Kind::Block | Kind::Empty) {
            self.add_forms(source, id, Form::Statement, NodeId::ABSENT, loops);
        }
        let is_declared =
            matches!(kind, Kind::Declarator | Kind::Parameter | Kind::Declaration | Kind::Lambda | Kind::Initialiser);
        let is_effect = target(tree, id).is_some()
            || target(tree, parent) == Some(id)
            || tree.kind(parent) == Kind::ExpressionStatement;
        if outline.type_of(id).is_known() && !is_declared && !is_effect {
            let place = setting(tree, parent, position);
            self.add_forms(source, id, Form::Value, NodeId::ABSENT, place);
            for operand in operands(source.1, id, 4) {
                if size - tree.descendants(operand).filter(|id| tree.kind(*id) != Kind::Paren).count() as u32 <= 12 {
                    self.add(source, id, Form::Wrapper, Reading { operand, ..Reading::default() }, place);
                }
            }
        }
        size
    }

    /// As written, with definitions written out, and with each element as one variable.
    fn add_forms(&mut self, source: Source, id: NodeId, form: Form, operand: NodeId, place: u64) {
        let (tree, outline) = (&source.1.tree, &source.1.outline);
        let variables =
            || tree.descendants(id).filter_map(|id| outline.variable_of(id)).map(|number| &outline.variables[number]);
        let plain = Reading { operand, ..Reading::default() };
        self.add(source, id, form, plain, place);
        let mut defined: Vec<NodeId> =
            variables().filter(|variable| variable.definition.is_some()).map(|variable| variable.node).collect();
        defined.dedup();
        if !defined.is_empty() {
            self.add(source, id, form, Reading { inlines: true, ..plain }, place);
        }
        for only in defined.into_iter().take(3) {
            self.add(source, id, form, Reading { inlines_only: only, ..plain }, place);
        }
        if variables().any(|variable| variable.origin == Origin::Element) {
            self.add(source, id, form, Reading { folds_elements: true, ..plain }, place);
        }
    }

    fn add(&mut self, source: Source, id: NodeId, form: Form, reading: Reading, place: u64) {
        let mut cutter = Cutter { source, reading, holes: Vec::new(), owners: Vec::new(), depth: 0 };
        let Some(node) = cutter.cut(&mut self.scratch, id) else { return };
        let is_bare_hole = hole_number(self.scratch.tree.symbol(node)).is_some();
        if self.scratch.facts(node).size > MOST_NODES || is_bare_hole {
            return;
        }
        let identity = |hole: &Hole| match hole {
            Hole::Variable { of_type, argument, .. } => {
                mix(of_type.symbol.0, argument.map_or(0, |place| u64::from(place) + 1))
            }
            Hole::Operand(of_type) => mix(of_type.symbol.0, 99),
            Hole::Routine(signature) => *signature,
            Hole::Fresh(..) => 0,
        };
        let key = cutter.holes.iter().map(identity).fold(self.scratch.facts(node).hash, mix);
        let number = *self.by_key.entry(key).or_insert_with(|| {
            let template = Template { node, form, holes: cutter.holes.clone(), votes: 0, settings: SmallVec::new() };
            self.templates.push((template, usize::MAX));
            self.templates.len() - 1
        });
        let (template, last_voter) = &mut self.templates[number];
        template.votes += u32::from(std::mem::replace(last_voter, source.0) != source.0);
        if !template.settings.contains(&place) && template.settings.len() < 8 {
            template.settings.push(place);
        }
        for holes in template.holes.iter_mut().zip(cutter.holes) {
            if let (Hole::Variable { examples, .. }, Hole::Variable { examples: new, .. }) = holes
                && examples.len() < 3
                && !examples.contains(&new[0])
            {
                examples.push(new[0]);
            }
        }
    }
}

/// The values below `id`, to some depth, that a student may have worked out in a way of their own.
fn operands(reference: &Reference, id: NodeId, depth: usize) -> Vec<NodeId> {
    let tree = &reference.tree;
    let mut found = Vec::new();
    for child in tree.children(id).iter().map(|child| tree.bare(*child)).filter(|_| depth > 0) {
        if tree.kind(child) != Kind::Lambda && !is_literal(tree.kind(child)) {
            found.extend(
                Some(child)
                    .filter(|child| !matches!(reference.outline.type_of(*child).sort, Sort::Unknown | Sort::Other)),
            );
            found.extend(operands(reference, child, depth - 1));
        }
    }
    found
}

#[derive(Clone, Copy, Default)]
struct Reading {
    operand: NodeId,
    inlines: bool,
    /// The declarator of the one variable to write out.
    inlines_only: NodeId,
    folds_elements: bool,
}

/// Copies one piece of a solution, cutting out its names.
struct Cutter<'a> {
    source: Source<'a>,
    reading: Reading,
    holes: Vec<Hole>,
    /// For each hole, the first node of what it stands for.
    owners: Vec<NodeId>,
    depth: usize,
}

impl Cutter<'_> {
    fn cut(&mut self, code: &mut Builder, id: NodeId) -> Option<NodeId> {
        code.import(self.source.1, id, &mut |code, id| self.swap(code, id).unwrap_or(Swap::Fail))
    }

    fn swap(&mut self, code: &mut Builder, id: NodeId) -> Option<Swap> {
        let (place, reference) = self.source;
        let (tree, outline) = (&reference.tree, &reference.outline);
        let mut leaf =
            |symbol| Swap::Node(code.make_typed(Label::new(Kind::Name).with_symbol(symbol), &[], outline.type_of(id)));
        if id == self.reading.operand {
            return self.hole(id, || Hole::Operand(outline.type_of(id))).map(leaf);
        }
        let Some(number) = outline.variable_of(id) else {
            if tree.kind(id) != Kind::Name || !outline.names.contains(tree.symbol(id)) {
                return Some(Swap::Keep);
            }
            let routine = outline.routines.iter().find(|routine| tree.symbol(routine.node) == tree.symbol(id))?;
            return self.hole(routine.node, || Hole::Routine(routine.signature)).map(Swap::Rename);
        };
        let variable = &outline.variables[number];
        if !matches!(tree.kind(id), Kind::Name | Kind::Index) {
            return self.hole(variable.node, || Hole::Fresh(variable.origin, variable.of_type.sort)).map(Swap::Rename);
        }
        if variable.origin == Origin::Element && !self.reading.folds_elements {
            return Some(Swap::Keep);
        }
        if let Some(definition) = reference
            .written_out(number)
            .filter(|_| (self.reading.inlines || self.reading.inlines_only == variable.node) && self.depth < 4)
            && !self.owners.contains(&variable.node)
        {
            self.depth += 1;
            let value = self.cut(code, definition)?;
            self.depth -= 1;
            return Some(Swap::Node(reference.as_declared(code, number, value)));
        }
        let is_entry = variable.routine.is_some_and(|routine| outline.routines[routine].is_entry);
        let argument =
            if let (Origin::Parameter(place), true) = (variable.origin, is_entry) { Some(place) } else { None };
        let examples = smallvec::smallvec![(place as u16, number as u16)];
        self.hole(variable.node, || Hole::Variable { of_type: variable.of_type, argument, examples }).map(&mut leaf)
    }

    fn hole(&mut self, owner: NodeId, new: impl FnOnce() -> Hole) -> Option<Symbol> {
        let number = self.owners.iter().position(|other| *other == owner).unwrap_or_else(|| {
            self.owners.push(owner);
            self.holes.push(new());
            self.holes.len() - 1
        });
        (number < MOST_HOLES).then_some(Symbol(number as u64 + 1))
    }
}
