//! Where the binder is: the member, the function, and the variables in scope.

use super::Binder;
use super::build::Ids;
use super::model::MemberId;
use crate::engine::ir::{Form, Function, Id, Label, Local, LocalId, Slice};
use crate::engine::types::{FunctionId, TypeId, TypeList};
use crate::syntax::{Kind, NodeId, Symbol};

/// How many variables of one member the flow analysis can follow at once.
pub const FLOW_BITS: u16 = 512;

/// What holds throughout a member, its lambdas included.
#[derive(Clone, Copy, Default)]
pub struct Context {
    pub space: usize,
    pub definition: Option<usize>,
    pub member: Option<MemberId>,
    pub generics: Slice,
    pub this: Option<LocalId>,
    /// In a field's initial value or a constructor's initialiser, where `this` may not be used.
    pub hides_this: Option<Prelude>,
    /// `Some` inside `checked` or `unchecked`.
    pub checked: Option<bool>,
    /// What a `Receiver` node stands for.
    pub receiver: Id,
    /// A lambda is being tried, and choices count as their originals.
    pub is_trial: bool,
    /// Variables below this position belong to something else.
    pub visible_from: usize,
    /// Variables below this position are outside a static local function.
    pub capturable_from: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prelude {
    Field,
    Initialiser,
}

/// What holds throughout one function.
#[derive(Clone, Copy, Default)]
pub struct Frame {
    pub function: FunctionId,
    /// `UNTYPED` while it is being inferred.
    pub returns: TypeId,
    pub has_yield: bool,
    pub has_return: Option<NodeId>,
    pub first_variable: usize,
    pub first_label: usize,
    pub breaks: Option<Target>,
    pub continues: Option<Target>,
    /// The stretch of `Scopes::cases` that `goto case` can reach.
    pub cases: Option<(usize, TypeId)>,
    /// How many `Try` nodes are around here, and how many were around the innermost `finally`.
    pub tries: u32,
    pub finally_at: Option<u32>,
    pub caught: Option<LocalId>,
}

#[derive(Clone, Copy)]
pub struct Target {
    pub label: Label,
    pub tries: u32,
}

#[derive(Clone, Copy, Default)]
pub struct LocalFacts {
    pub name: Symbol,
    /// Its place in the flow analysis, or 0 if it is always assigned.
    pub bit: u16,
    pub is_out: bool,
    /// For a struct that is declared without a value, how many of the next locals stand for its fields.
    pub parts: u16,
}

#[derive(Clone, Copy, Default)]
pub struct FunctionFacts {
    /// Set for lambdas and local functions.
    pub parent: Option<FunctionId>,
    /// The generic function that this one is to be a copy of.
    pub instance_of: Option<(FunctionId, TypeList)>,
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub name: Symbol,
    pub node: NodeId,
    pub meaning: Meaning,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    /// Its declaration comes later in the block.
    Later,
    Local(LocalId),
    ReadOnly(LocalId, ReadOnly),
    Constant(Id),
    Function(MemberId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ReadOnly {
    Foreach,
    Using,
    In,
    Range,
}

#[derive(Default)]
pub struct Scopes {
    pub variables: Vec<Variable>,
    /// Where the innermost scope starts in `variables` and in `closed`.
    pub start: usize,
    closed_start: usize,
    /// The variables of finished scopes, with which a later declaration around them conflicts.
    pub closed: Vec<Variable>,
    /// What the original of a choice declared, which its alternatives may declare again.
    pub redeclarable: Vec<Variable>,
    pub labels: Vec<(Symbol, Target)>,
    pub cases: Vec<(NodeId, Target)>,
    /// The values of a lambda's `return` statements while its type is inferred.
    pub returned: Vec<Option<Id>>,
    pub bits_used: u16,
}

/// What to go back to when a scope ends.
#[derive(Clone, Copy)]
pub struct Outer {
    start: usize,
    closed_start: usize,
    labels: usize,
}

impl Binder<'_> {
    pub(super) fn open_scope(&mut self) -> Outer {
        let scopes = &mut self.scopes;
        let outer = Outer { start: scopes.start, closed_start: scopes.closed_start, labels: scopes.labels.len() };
        (scopes.start, scopes.closed_start) = (scopes.variables.len(), scopes.closed.len());
        outer
    }

    /// Ends the scope, and gives its body after the `Declare` nodes that it needs.
    pub(super) fn close_scope(&mut self, outer: Outer, body: Id) -> Id {
        let mut declares = Ids::new();
        self.close_scope_into(outer, &mut declares);
        self.after(&declares, body)
    }

    pub(super) fn close_scope_into(&mut self, outer: Outer, declares: &mut Ids) {
        for position in self.scopes.start..self.scopes.variables.len() {
            let variable = self.scopes.variables[position];
            self.scopes.closed.push(variable);
            let (Meaning::Local(id) | Meaning::ReadOnly(id, _)) = variable.meaning else { continue };
            let is_redeclared = |other: &Variable| matches!(other.meaning, Meaning::Local(other) if other == id);
            for id in (id.0..=id.0 + u32::from(self.locals[id.0 as usize].parts)).map(LocalId) {
                let local = self.module.local(id);
                if (local.is_captured || local.is_referenced) && !self.scopes.redeclarable.iter().any(is_redeclared) {
                    declares.push(self.leaf(Form::Declare(id), TypeId::VOID, variable.node));
                }
            }
        }
        self.drop_scope(outer);
    }

    /// Ends a scope whose variables need no `Declare`.
    pub(super) fn drop_scope(&mut self, outer: Outer) {
        let scopes = &mut self.scopes;
        scopes.variables.truncate(scopes.start);
        scopes.labels.truncate(outer.labels);
        (scopes.start, scopes.closed_start) = (outer.start, outer.closed_start);
    }

    pub(super) fn find_variable(&self, name: Symbol) -> Option<usize> {
        let visible = &self.scopes.variables[self.context.visible_from..];
        visible.iter().rposition(|variable| variable.name == name).map(|at| at + self.context.visible_from)
    }

    /// Puts the node's name in the innermost scope.
    pub(super) fn declare(&mut self, node: NodeId, meaning: Meaning) {
        self.declare_as(self.tree.symbol(node), node, meaning);
    }

    pub(super) fn declare_as(&mut self, name: Symbol, node: NodeId, meaning: Meaning) {
        let scopes = &self.scopes;
        self.work += (scopes.variables.len() + scopes.closed.len() - scopes.closed_start) as u32 / 32;
        let text = || self.tree.text(name);
        let earlier = self.find_variable(name).filter(|position| *position >= self.frame.first_variable);
        let inner = scopes.closed[scopes.closed_start..].iter().find(|variable| variable.name == name);
        if let Some(position) = earlier.filter(|position| *position >= scopes.start) {
            let code = if self.tree.kind(scopes.variables[position].node) == Kind::Parameter { 100 } else { 128 };
            refuse!(self, code, node, "The name `{}` is already declared here. Choose another name.", text());
            return;
        } else if let Some(inner) = earlier.map(|_| node).or(inner.map(|variable| variable.node)) {
            let cause = "is also declared in a block or a parameter list around this one";
            refuse!(self, 136, inner, "The name `{}` {cause}. Choose another name.", text());
        }
        self.scopes.variables.push(Variable { name, node, meaning });
    }

    /// Gives a name that was declared [`Meaning::Later`] its meaning, or declares it now.
    pub(super) fn define(&mut self, node: NodeId, meaning: Meaning) {
        match self.scopes.variables.iter_mut().rev().find(|variable| variable.node == node) {
            Some(variable) => variable.meaning = meaning,
            None => self.declare(node, meaning),
        }
    }

    /// A variable of the program's, not yet assigned.
    pub(super) fn new_variable(&mut self, node: NodeId, ty: TypeId) -> LocalId {
        let name = self.tree.symbol(node);
        self.record(node, ty);
        for variable in &self.scopes.redeclarable {
            if let Meaning::Local(id) = variable.meaning
                && (variable.name, self.module.local(id).ty, self.module.local(id).owner)
                    == (name, ty, self.frame.function)
            {
                return id;
            }
        }
        self.new_followed_local(name, ty, node)
    }

    pub(super) fn new_followed_local(&mut self, name: Symbol, ty: TypeId, node: NodeId) -> LocalId {
        let id = self.new_local(ty);
        if self.scopes.bits_used + 1 < FLOW_BITS {
            self.scopes.bits_used += 1;
        } else {
            unsupported!(self, node, "a method with more than {} variables", FLOW_BITS - 1);
        }
        self.locals[id.0 as usize] = LocalFacts { name, bit: self.scopes.bits_used, ..LocalFacts::default() };
        id
    }

    pub(super) fn new_local(&mut self, ty: TypeId) -> LocalId {
        let owner = self.frame.function;
        self.module.locals.push(Local { ty, owner, is_captured: false, is_referenced: false, is_reference: false });
        self.locals.push(LocalFacts::default());
        LocalId(self.locals.len() as u32 - 1)
    }

    /// A node for the local, which is captured if it is another function's.
    pub(super) fn local(&mut self, id: LocalId, at: NodeId) -> Id {
        let local = *self.module.local(id);
        if local.owner != self.frame.function {
            if local.is_reference {
                let name = self.tree.text(self.locals[id.0 as usize].name);
                return refuse!(
                    self,
                    1628,
                    at,
                    "A lambda or local function cannot use the ref or out parameter `{name}`."
                );
            }
            self.module.locals[id.0 as usize].is_captured = true;
            if self.uses.last() != Some(&(self.frame.function, id)) {
                self.uses.push((self.frame.function, id));
            }
        }
        self.leaf(Form::Local(id), local.ty, at)
    }

    pub(super) fn new_function(&mut self, returns: TypeId, at: NodeId, parent: Option<FunctionId>) -> FunctionId {
        let is_template = self.context.generics.len > 0;
        self.module.functions.push(Function { returns, at, is_template, ..Function::default() });
        self.functions.push(FunctionFacts { parent, instance_of: None });
        FunctionId(self.functions.len() as u32 - 1)
    }

    /// Binds a function's parameters and body in a frame and a scope of their own.
    pub(super) fn within_function(&mut self, function: FunctionId, bind: impl FnOnce(&mut Self) -> Id) {
        let frame = Frame {
            function,
            returns: self.module.function(function).returns,
            first_variable: self.scopes.variables.len(),
            first_label: self.scopes.labels.len(),
            ..Frame::default()
        };
        let around = std::mem::replace(&mut self.frame, frame);
        let (closed, outer) = (self.scopes.closed.len(), self.open_scope());
        let body = bind(self);
        self.drop_scope(outer);
        self.scopes.closed.truncate(closed);
        let function = &mut self.module.functions[function.0 as usize];
        (function.body, function.is_iterator) = (body, self.frame.has_yield);
        if let Some(node) = self.frame.has_return.filter(|_| self.frame.has_yield) {
            refuse!(self, 1622, node, "A method that uses `yield` cannot use `return`. Write `yield break` to end it.");
        }
        self.frame = around;
    }

    pub(super) fn set_parameters(&mut self, function: FunctionId, parameters: &[LocalId]) {
        let start = self.module.local_lists.len() as u32;
        self.module.local_lists.extend_from_slice(parameters);
        self.module.functions[function.0 as usize].parameters = Slice { start, len: parameters.len() as u32 };
    }

    /// Marks the functions made since there were `count` as not to be emitted.
    pub(super) fn discard_functions(&mut self, count: usize) {
        for (function, facts) in self.module.functions.iter_mut().zip(&self.functions).skip(count) {
            function.is_template |= facts.instance_of.is_none();
        }
    }
}
