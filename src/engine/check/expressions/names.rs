//! What a name stands for: a variable, a member, a type or a namespace.

use super::places::{Lock, Place, Receiver, Term};
use crate::engine::check::calls::Group;
use crate::engine::check::model::Literal;
use crate::engine::check::model::{Container, Found, MemberKind};
use crate::engine::check::scopes::Meaning;
use crate::engine::check::universe::TypeVec;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id, LocalId};
use crate::engine::types::{Category, TypeId};
use crate::syntax::{Kind, NodeId, Symbol};

impl From<Container> for Term {
    fn from(container: Container) -> Term {
        match container {
            Container::Type(ty) => Term::Type(ty),
            Container::Namespace(namespace) => Term::Namespace(namespace),
        }
    }
}

impl Binder<'_> {
    /// The local of a name that needs no more checks to be read.
    pub(super) fn plain_local(&self, node: NodeId) -> Option<LocalId> {
        self.plain_local_named(self.tree.symbol(node)).filter(|_| self.tree.children(node).is_empty())
    }

    pub(in crate::engine::check) fn plain_local_named(&self, name: Symbol) -> Option<LocalId> {
        let position = self.find_variable(name).filter(|position| *position >= self.context.capturable_from)?;
        match self.scopes.variables[position].meaning {
            Meaning::Local(local) | Meaning::ReadOnly(local, _) => Some(local),
            _ => None,
        }
    }

    /// What the node stands for. `is_called` says that arguments in parentheses follow it.
    pub(in crate::engine::check) fn term(&mut self, node: NodeId, is_called: bool) -> Term {
        if !self.enter(node) {
            return Term::Value(FAILED);
        }
        let term = match self.tree.kind(node) {
            Kind::Name => self.simple_name(node, is_called),
            Kind::Member => self.dotted_name(node, is_called),
            Kind::Index => self.index(node),
            Kind::Predefined => Term::Type(self.resolve_type(node)),
            Kind::Receiver if self.context.receiver != Id::NOTHING => Term::Value(self.context.receiver),
            Kind::Receiver => Term::Value(refuse!(self, 1525, node, "A value is expected here.")),
            Kind::This => {
                let this = self.this(node);
                let is_struct = self.is_user_struct(self.ty(this));
                Term::Value(if is_struct { self.node(Form::Clone, self.ty(this), node, &[this]) } else { this })
            }
            Kind::Paren => match self.term(self.tree.child(node, 0), is_called) {
                term @ (Term::Type(_) | Term::Namespace(_)) => Term::Value(self.read(term, node)),
                term => term,
            },
            _ => Term::Value(self.expression(node)),
        };
        self.depth -= 1;
        if let (Term::Place(place), false) = (&term, self.recorded.is_empty()) {
            let ty = self.place_type(place);
            self.record(node, ty);
        } else if let Term::Value(value) = term {
            self.record(node, self.ty(value));
        }
        term
    }

    pub(in crate::engine::check) fn this(&mut self, at: NodeId) -> Id {
        let Some(this) = self.context.this.filter(|_| self.context.hides_this.is_none()) else {
            let code = if self.context.hides_this.is_some() { 27 } else { 26 };
            return refuse!(self, code, at, "There is no `this` object here.");
        };
        let local = *self.module.local(this);
        if local.owner != self.frame.function && self.is_user_struct(local.ty) {
            return refuse!(self, 1673, at, "A lambda or local function in a struct cannot use the struct's members.");
        } else if self.context.capturable_from > 0 {
            return refuse!(self, 8422, at, "A static local function cannot use `this`.");
        }
        self.local(this, at)
    }

    fn simple_name(&mut self, node: NodeId, is_called: bool) -> Term {
        let name = self.tree.symbol(node);
        if let Some(position) = self.find_variable(name) {
            return self.variable(position, node);
        }
        if let Some((found, ty, receiver)) = self.member_in_scope(name) {
            let is_hidden = is_called && !self.is_callable(found);
            if is_hidden {
                return Term::Value(self.not_a_method(node));
            }
            return self.member_term(found, ty, receiver, node);
        }
        self.find_container(node).unwrap_or_else(|| self.unknown_name(node, false)).into()
    }

    /// The first member of this name in the types around here, or in those named by `using static`.
    pub(super) fn member_in_scope(&mut self, name: Symbol) -> Option<(Found, TypeId, Receiver)> {
        let mut around = self.context.definition;
        while let Some(index) = around {
            let ty = self.declared.definitions[index].ty;
            if let Some(found) = self.members(ty, name).first() {
                return Some((*found, ty, Receiver::Implicit));
            }
            around = self.declared.definitions[index].outer;
        }
        if self.context.definition.is_none()
            && let Some(found) = self.own_members(TypeId::OBJECT, name).first()
        {
            return Some((*found, TypeId::OBJECT, Receiver::Implicit));
        }
        let spaces = std::iter::successors(Some(self.context.space), |space| self.declared.spaces[*space].parent);
        spaces.flat_map(|space| &self.declared.spaces[space].static_usings).find_map(|ty| {
            let found = self.own_members(*ty, name).into_iter().find(|it| self.member(it.member).is_static())?;
            Some((found, *ty, Receiver::Type))
        })
    }

    fn variable(&mut self, position: usize, node: NodeId) -> Term {
        let (variable, name) = (self.scopes.variables[position], self.tree.name(node));
        let (local, lock) = match variable.meaning {
            Meaning::Function(member) => {
                let group = self.group(Receiver::Type, TypeId::VOID, node);
                return Term::Methods(Group { local: Some(member), ..group });
            }
            _ if !self.tree.children(node).is_empty() => {
                return Term::Value(refuse!(
                    self,
                    307,
                    node,
                    "The variable `{name}` takes no types in angle brackets."
                ));
            }
            Meaning::Later => {
                let is_field = self
                    .member_in_scope(variable.name)
                    .is_some_and(|it| self.member(it.0.member).kind == MemberKind::Field);
                let code = if is_field { 844 } else { 841 };
                return Term::Value(refuse!(self, code, node, "The variable `{name}` is used before it is declared."));
            }
            Meaning::Constant(value) => {
                return Term::Value(self.literal(Literal::Node(value), self.ty(value), node));
            }
            Meaning::Local(local) => (local, None),
            Meaning::ReadOnly(local, reason) => (local, Some(Lock::Local(reason))),
        };
        if position < self.context.capturable_from {
            let cause = "which is declared outside it. Pass it as a parameter, or remove `static`";
            return Term::Value(refuse!(self, 8421, node, "A static local function cannot use `{name}`, {cause}."));
        }
        Term::Place(Place::Variable { id: self.local(local, node), guard: Id::NOTHING, lock })
    }

    pub(super) fn group(&mut self, receiver: Receiver, ty: TypeId, node: NodeId) -> Group {
        let written: TypeVec = self.type_arguments_of(node).iter().map(|argument| self.value_type(*argument)).collect();
        let type_arguments = self.universe.list(&written);
        Group { receiver, ty, name: self.tree.symbol(node), unwritten_name: "", type_arguments, local: None, node }
    }

    pub(super) fn is_callable(&mut self, found: Found) -> bool {
        let ty = self.type_of(found);
        self.member(found.member).kind == MemberKind::Method
            || ty == TypeId::ERROR
            || self.category(ty) == Category::Delegate
    }

    pub(super) fn not_a_method(&mut self, node: NodeId) -> Id {
        refuse!(self, 1955, node, "`{}` is not a method. Remove the parentheses after it.", self.tree.name(node))
    }

    pub(super) fn member_term(&mut self, found: Found, ty: TypeId, receiver: Receiver, node: NodeId) -> Term {
        if self.member(found.member).kind == MemberKind::Method {
            return Term::Methods(self.group(receiver, ty, node));
        }
        if !self.type_arguments_of(node).is_empty() {
            return Term::Value(refuse!(
                self,
                307,
                node,
                "`{}` takes no types in angle brackets.",
                self.tree.name(node)
            ));
        }
        self.access(found, receiver, node)
    }

    /// `nameof(x)`
    pub(in crate::engine::check) fn name_of(&mut self, node: NodeId) -> Id {
        let named = self.original(self.tree.child(node, 1));
        let mut first = named;
        while self.tree.kind(first) == Kind::Member {
            first = self.tree.child(first, 0);
        }
        let name = self.tree.symbol(first);
        if !matches!(self.tree.kind(named), Kind::Name | Kind::Member) {
            return refuse!(self, 8081, named, "`nameof` needs a name.");
        }
        let is_known = self.find_variable(name).is_some() || self.member_in_scope(name).is_some();
        if self.tree.kind(first) == Kind::Name && !is_known && self.find_container(first).is_none() {
            self.unknown_name(first, false);
        }
        self.string(self.tree.name(named), node)
    }
}
