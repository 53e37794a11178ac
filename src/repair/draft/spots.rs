//! The places in a program where an edit can go.

use super::Builder;
use crate::align::shape::{is_jump, is_list, is_loop, is_simple, is_statement, target};
use crate::align::{Origin, Outline, Place, Sort};
use crate::syntax::{Kind, Modifiers, NodeId, Span, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// An expression whose value is used.
    Value,
    /// A simple statement other than a declaration.
    Statement,
    /// A control statement, or the block of an `else`.
    Compound,
    /// An expression of a `for` header that is there for its effect.
    Step,
    /// The type of a local declaration. Changing it changes how later code is checked.
    Type,
    Before,
    After,
    /// In an empty block.
    Inside,
    /// Where an `if` has no `else`.
    Else,
}

impl Role {
    pub fn is_gap(self) -> bool {
        matches!(self, Role::Before | Role::After | Role::Inside | Role::Else)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub role: Role,
    pub node: NodeId,
    /// The statement, condition or part of a header that it belongs to. A gap has none.
    pub unit: NodeId,
    /// The text that an edit here rewrites.
    pub span: Span,
    /// The bits of the variables in scope.
    pub scope: u64,
    pub routine: Option<usize>,
    pub loops: u8,
    /// Whether an expression of another type can stand here, because it is converted or dropped.
    pub converts: bool,
}

impl Spot {
    /// Whether edits here and at `other` rewrite the same text.
    pub fn overlaps(&self, other: &Spot) -> bool {
        self.span.start < other.span.end && other.span.start < self.span.end
    }
}

pub type SpotId = usize;

/// A program with more has its later places left alone. It keeps a schema's numbers small.
const MOST_SPOTS: usize = 20_000;
const NONE: u16 = u16::MAX;

pub struct Spots {
    /// Outer ones before those inside them.
    pub all: Vec<Spot>,
    /// By node: the spot that it is, and the gaps before, after and within it.
    around: Vec<[u16; 4]>,
    parents: Vec<NodeId>,
}

impl Spots {
    pub fn of(builder: &Builder, outline: &Outline) -> Spots {
        let tree = &builder.tree;
        let count = tree.node_count();
        let mut spots = Spots { all: Vec::new(), around: vec![[NONE; 4]; count], parents: vec![NodeId::ABSENT; count] };
        for id in tree.descendants(tree.root()) {
            tree.children(id)
                .iter()
                .filter_map(|child| child.present())
                .for_each(|child| spots.parents[child.index()] = id);
        }
        let mut walk = Walk { builder, tree, outline, spots };
        let bits = |wanted: &dyn Fn(Origin, Option<usize>) -> bool| {
            let chosen = outline.variables.iter().filter(|variable| wanted(variable.origin, variable.routine));
            chosen.fold(0, |bits, variable| bits | builder.bit(variable.name))
        };
        let fields = bits(&|origin, _| origin == Origin::Field);
        let outside = Context { unit: NodeId::ABSENT, scope: fields, routine: None, loops: 0 };
        for (number, routine) in outline.routines.iter().enumerate() {
            let parameters = bits(&|origin, owner| matches!(origin, Origin::Parameter(_)) && owner == Some(number));
            let captured = builder.facts(routine.node).uses;
            walk.body(
                routine.body,
                Context { scope: fields | parameters | captured, routine: Some(number), ..outside },
            );
        }
        for field in outline.variables.iter().filter(|variable| variable.origin == Origin::Field) {
            let declaration = walk.spots.parent(field.node);
            if !tree.modifiers(declaration).has(Modifiers::CONST) {
                walk.value(tree.child(field.node, 0), Context { unit: declaration, ..outside }, true);
            }
        }
        walk.spots
    }

    pub fn parent(&self, id: NodeId) -> NodeId {
        self.parents.get(id.index()).copied().unwrap_or(NodeId::ABSENT)
    }

    pub fn at(&self, id: NodeId) -> Option<SpotId> {
        self.slot(id, 0)
    }

    pub fn gap(&self, place: Place) -> Option<SpotId> {
        match place {
            Place::Before(id) => self.slot(id, 1),
            Place::After(id) => self.slot(id, 2),
            Place::Inside(id) | Place::Else(id) => self.slot(id, 3),
        }
    }

    fn slot(&self, id: NodeId, slot: usize) -> Option<SpotId> {
        Some(self.around.get(id.index())?[slot]).filter(|spot| *spot != NONE).map(usize::from)
    }
}

#[derive(Clone, Copy)]
struct Context {
    unit: NodeId,
    scope: u64,
    routine: Option<usize>,
    loops: u8,
}

struct Walk<'a> {
    builder: &'a Builder,
    tree: &'a Tree,
    outline: &'a Outline,
    spots: Spots,
}

impl Walk<'_> {
    fn add(&mut self, role: Role, node: NodeId, context: Context, converts: bool) {
        let whole = self.tree.span(node);
        let is_listed = is_list(self.tree.kind(self.spots.parent(node)));
        let point = |at| Span { start: at, end: at };
        // Beside a statement without braces, an insertion rewrites that statement to add them.
        let (slot, span) = match role {
            Role::Before => (1, if is_listed { point(whole.start) } else { whole }),
            Role::After => (2, if is_listed { point(whole.end) } else { whole }),
            Role::Inside | Role::Else => {
                (3, Span { start: whole.end - 1, end: whole.end - u32::from(role == Role::Inside) })
            }
            _ => (0, whole),
        };
        if self.spots.all.len() < MOST_SPOTS {
            self.spots.around[node.index()][slot] = self.spots.all.len() as u16;
            let Context { unit, scope, routine, loops } = context;
            let unit = if role.is_gap() { NodeId::ABSENT } else { unit };
            self.spots.all.push(Spot { role, node, unit, span, scope, routine, loops, converts });
        }
    }

    /// A block, a list of statements, an arrow or a single statement.
    fn body(&mut self, id: NodeId, mut context: Context) {
        let tree = self.tree;
        let statements = match tree.kind(id) {
            Kind::Absent => return,
            Kind::Arrow => return self.value(tree.child(id, 0), Context { unit: tree.child(id, 0), ..context }, true),
            Kind::Block if tree.children(id).is_empty() => return self.add(Role::Inside, id, context, true),
            kind if is_list(kind) => tree.children(id),
            _ => std::slice::from_ref(&id),
        };
        let mut last = None;
        for statement in statements.iter().copied().filter(|statement| is_statement(tree.kind(*statement))) {
            self.add(Role::Before, statement, context, true);
            self.statement(statement, context);
            context.scope |= self.builder.facts(statement).declares;
            last = Some(statement);
        }
        if let Some(last) = last.filter(|last| !is_jump(tree.kind(*last))) {
            self.add(Role::After, last, context, true);
        }
    }

    fn statement(&mut self, id: NodeId, context: Context) {
        let (tree, kind) = (self.tree, self.tree.kind(id));
        let own = Context { unit: id, ..context };
        match kind {
            Kind::Local => return self.declaration(id, own),
            Kind::Labelled => return,
            _ if is_simple(kind) || kind == Kind::Empty => self.add(Role::Statement, id, own, true),
            _ => self.add(Role::Compound, id, Context { unit: NodeId::ABSENT, ..context }, true),
        }
        let declared = tree.children(id).iter().fold(0, |bits, child| bits | self.builder.facts(*child).declares);
        let inner = Context {
            scope: context.scope | declared,
            loops: context.loops.saturating_add(is_loop(kind).into()),
            ..context
        };
        let unit = |part: NodeId| Context { unit: tree.bare(part), ..inner };
        match (kind, tree.children(id)) {
            (Kind::ExpressionStatement, &[effect]) => self.operands(effect, own),
            (Kind::Return | Kind::YieldReturn, &[value]) => self.value(value, own, true),
            (Kind::Block, _) => self.body(id, context),
            (Kind::If, &[condition, then, otherwise]) => {
                self.value(condition, unit(condition), true);
                self.body(then, inner);
                match tree.kind(otherwise) {
                    Kind::Absent => self.add(Role::Else, id, inner, true),
                    Kind::If | Kind::Block => self.statement(otherwise, inner),
                    _ => self.body(otherwise, inner),
                }
            }
            (Kind::While, &[condition, body]) | (Kind::DoWhile, &[body, condition]) => {
                self.value(condition, unit(condition), true);
                self.body(body, inner);
            }
            (Kind::For, &[starts, condition, steps, body]) => {
                tree.children(starts).iter().for_each(|start| self.step(*start, Context { unit: starts, ..context }));
                self.value(condition, unit(condition), true);
                tree.children(steps).iter().for_each(|step| self.step(*step, unit(steps)));
                self.body(body, inner);
            }
            (Kind::Foreach, &[_, collection, body]) => {
                self.value(collection, Context { unit: tree.bare(collection), ..context }, false);
                self.body(body, inner);
            }
            (Kind::Switch, [subject, sections @ ..]) => {
                self.value(*subject, unit(*subject), false);
                sections.iter().for_each(|section| self.body(tree.child(*section, 1), inner));
            }
            (Kind::Try, &[block, catches, finally]) => {
                self.body(block, context);
                tree.children(catches).iter().for_each(|catch| self.body(tree.child(*catch, 2), inner));
                self.body(finally, context);
            }
            _ => {}
        }
    }

    fn step(&mut self, id: NodeId, context: Context) {
        if self.tree.kind(id) == Kind::Local {
            return self.declaration(id, context);
        }
        self.add(Role::Step, id, context, true);
        self.operands(id, context);
    }

    fn declaration(&mut self, id: NodeId, mut context: Context) {
        let tree = self.tree;
        if tree.modifiers(id).has(Modifiers::CONST) {
            let values = tree.children(id)[1..].iter().map(|declarator| tree.bare(tree.child(*declarator, 0)));
            return values.filter_map(NodeId::present).for_each(|value| self.add(Role::Type, value, context, true));
        }
        self.add(Role::Type, tree.child(id, 0), context, true);
        for declarator in &tree.children(id)[1..] {
            self.value(tree.child(*declarator, 0), context, true);
            context.scope |= self.builder.facts(*declarator).declares;
        }
    }

    fn value(&mut self, id: NodeId, context: Context, converts: bool) {
        let id = self.tree.bare(id);
        let is_value = match self.tree.kind(id) {
            Kind::Name => self.outline.variable_of(id).is_some(),
            Kind::Lambda | Kind::Argument | Kind::Initialiser | Kind::Declaration | Kind::Predefined => false,
            Kind::Throw | Kind::Collection | Kind::Range | Kind::This | Kind::Base | Kind::Absent => false,
            Kind::Null => converts,
            _ => self.outline.type_of(id).is_known(),
        };
        if is_value {
            self.add(Role::Value, id, context, converts);
        }
        self.operands(id, context);
    }

    /// The values inside an expression. What is assigned, called or must be constant is not one.
    fn operands(&mut self, id: NodeId, context: Context) {
        let (tree, children) = (self.tree, self.tree.children(id));
        if let Some(written) = target(tree, id) {
            self.operands(written, context);
            return children[1..].iter().for_each(|value| self.value(*value, context, false));
        }
        let values = match (tree.kind(id), children) {
            (Kind::Call, [callee, ..]) if tree.name(*callee) == "nameof" => &[],
            (Kind::Call, [callee, arguments @ ..]) => {
                self.operands(*callee, context);
                arguments
            }
            // A struct would be copied on its way through a choice.
            (Kind::Member, [owner, ..]) if self.outline.type_of(*owner).sort == Sort::Other => {
                return self.operands(tree.bare(*owner), context);
            }
            (Kind::Lambda, &[parameters, body]) => {
                let inner = Context { scope: context.scope | self.builder.facts(parameters).declares, ..context };
                return if tree.kind(body) == Kind::Block {
                    self.body(body, inner)
                } else {
                    self.value(body, inner, false)
                };
            }
            (Kind::New | Kind::NewArray, _) => {
                return children
                    .iter()
                    .filter(|part| tree.kind(**part) != Kind::Name)
                    .for_each(|part| self.operands(*part, context));
            }
            (Kind::Interpolated, _) => return children.iter().for_each(|part| self.operands(*part, context)),
            (Kind::ArrayType | Kind::Cast, _) => &children[1..],
            (Kind::Member | Kind::Hole | Kind::Is | Kind::As | Kind::ConditionalAccess | Kind::SwitchExpression, _) => {
                &children[..1]
            }
            (Kind::Initialiser, _) if children.iter().any(|part| tree.kind(*part) == Kind::Assign) => &[],
            (Kind::Binary | Kind::Prefix | Kind::Conditional | Kind::Index | Kind::List | Kind::Initialiser, _) => {
                children
            }
            (Kind::Argument | Kind::Range, _) => children,
            _ => &[],
        };
        // `-1` is one constant to a reader.
        if tree.kind(id) != Kind::Prefix || tree.kind(children[0]) != Kind::Integer {
            values.iter().for_each(|value| self.value(*value, context, false));
        }
    }
}
