//! Simple names, and names after a dot.

use super::places::{Lock, Place, Receiver, Term};
use crate::engine::check::calls::Group;
use crate::engine::check::model::Literal;
use crate::engine::check::model::{Container, Found, MemberKind};
use crate::engine::check::scopes::Meaning;
use crate::engine::check::universe::TypeVec;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id, LocalId};
use crate::engine::types::{Category, Shape, TypeId};
use crate::syntax::{Kind, NodeId, Symbol};

const LENGTH: Symbol = Symbol::of("Length");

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

    fn group(&mut self, receiver: Receiver, ty: TypeId, node: NodeId) -> Group {
        let written: TypeVec = self.type_arguments_of(node).iter().map(|argument| self.value_type(*argument)).collect();
        let type_arguments = self.universe.list(&written);
        Group { receiver, ty, name: self.tree.symbol(node), unwritten_name: "", type_arguments, local: None, node }
    }

    fn is_callable(&mut self, found: Found) -> bool {
        let ty = self.type_of(found);
        self.member(found.member).kind == MemberKind::Method
            || ty == TypeId::ERROR
            || self.category(ty) == Category::Delegate
    }

    fn not_a_method(&mut self, node: NodeId) -> Id {
        refuse!(self, 1955, node, "`{}` is not a method. Remove the parentheses after it.", self.tree.name(node))
    }

    fn member_term(&mut self, found: Found, ty: TypeId, receiver: Receiver, node: NodeId) -> Term {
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

    /// What stands before a dot or square brackets, and the type whose members follow.
    pub(in crate::engine::check) fn receiver(&mut self, node: NodeId) -> Result<(Receiver, TypeId), Term> {
        match self.tree.kind(node) {
            Kind::This | Kind::Base => {
                let this = self.this(node);
                let ty = self.ty(this);
                self.record(node, ty);
                let base = self.definition(ty).and_then(|definition| definition.base).unwrap_or(TypeId::OBJECT);
                return match self.tree.kind(node) {
                    _ if ty == TypeId::ERROR => Err(Term::Value(FAILED)),
                    Kind::This => Ok((Receiver::Own(this), ty)),
                    _ => Ok((Receiver::Base(this), base)),
                };
            }
            Kind::Choice | Kind::Watch => return self.chosen_receiver(node),
            _ => {}
        }
        let value = match self.term(node, false) {
            term @ (Term::Type(_) | Term::Namespace(_)) => return Err(term),
            Term::Methods(_) => {
                let name = self.tree.name(node);
                return Err(Term::Value(refuse!(
                    self,
                    119,
                    node,
                    "`{name}` is a method. Add parentheses () to call it."
                )));
            }
            Term::Place(place @ (Place::Variable { .. } | Place::Part { .. })) => {
                let ty = self.place_type(&place);
                if self.is_user_struct(ty) || matches!(self.shape(ty), Shape::Tuple(_)) {
                    return Ok((Receiver::Variable(Box::new(place)), ty));
                }
                self.load(&place, node)
            }
            term => self.read(term, node),
        };
        if self.ty(value) == TypeId::VOID || self.is_null_literal(value) {
            return Err(Term::Value(refuse!(
                self,
                23,
                node,
                "This is {}, so nothing can follow it.",
                self.describe(value)
            )));
        }
        let value = self.typed(value);
        if self.has_failed(value) { Err(Term::Value(FAILED)) } else { Ok((Receiver::Value(value), self.ty(value))) }
    }

    fn dotted_name(&mut self, node: NodeId, is_called: bool) -> Term {
        let target = self.tree.child(node, 0);
        let receiver = match self.type_named_as_its_value(target, node) {
            Some(ty) => Err(Term::Type(ty)),
            None => self.receiver(target),
        };
        match receiver {
            Ok((receiver, ty)) => self.member_of(receiver, ty, node, is_called),
            Err(Term::Type(TypeId::ERROR)) => Term::Value(FAILED),
            Err(Term::Type(ty)) if self.is_type_parameter(ty) => Term::Value(refuse!(
                self,
                119,
                target,
                "`{}` is a type parameter, which has no static members.",
                self.spell(ty)
            )),
            Err(Term::Type(ty)) => self.member_of(Receiver::Type, ty, node, is_called),
            Err(Term::Namespace(namespace)) => {
                let outer = Container::Namespace(namespace);
                self.find_within(outer, node).unwrap_or_else(|| self.unknown_within(outer, node)).into()
            }
            Err(failed) => failed,
        }
    }

    /// In `Color.Red`, `Color` is the type even where a variable or a property of that type has the same name.
    fn type_named_as_its_value(&mut self, target: NodeId, member: NodeId) -> Option<TypeId> {
        let name = self.tree.symbol(target);
        let is_own = self.declared.definitions.iter().any(|definition| definition.name == name);
        if self.tree.kind(target) != Kind::Name || !is_own && self.library.classes_named(name).next().is_none() {
            return None;
        }
        let ty = match self.plain_local(target) {
            Some(local) => self.module.local(local).ty,
            None => self.member_in_scope(name).map(|found| self.type_of(found.0))?,
        };
        let is_static = self.members(ty, self.tree.symbol(member)).iter().all(|it| self.member(it.member).is_static());
        let is_member = !self.members(ty, self.tree.symbol(member)).is_empty();
        (is_member && is_static && self.find_container(target) == Some(Container::Type(ty))).then_some(ty)
    }

    /// The member of a receiver that has the name of this node.
    pub(super) fn member_of(&mut self, receiver: Receiver, ty: TypeId, node: NodeId, is_called: bool) -> Term {
        let (name, is_static) = (self.tree.symbol(node), matches!(receiver, Receiver::Type));
        let has_extensions = |binder: &Self| {
            !is_static && (!binder.library.extensions(name).is_empty() || !binder.extensions(name, true).is_empty())
        };
        if let Some(term) = self.built_in_member(&receiver, ty, node) {
            let is_delegate = matches!(&term, Term::Place(place) if { let ty = self.place_type(place); self.category(ty) == Category::Delegate });
            return if is_called && !is_delegate { Term::Value(self.not_a_method(node)) } else { term };
        }
        let is_library_static = is_static && self.definition(ty).is_none();
        let own = if is_library_static { self.own_members(ty, name).first().copied() } else { None };
        match own.or_else(|| self.members(ty, name).first().copied()) {
            Some(found) if !is_called || self.is_callable(found) => self.member_term(found, ty, receiver, node),
            Some(_) if !has_extensions(self) => Term::Value(self.not_a_method(node)),
            None if self.shape(ty) == Shape::Nullable && self.tree.name(node) == "GetValueOrDefault" => {
                Term::Methods(self.group(receiver, ty, node))
            }
            None if is_static && let Some(nested) = self.find_within(Container::Type(ty), node) => nested.into(),
            None if !has_extensions(self) || !is_called && !self.has_extension_for(ty, name) => {
                Term::Value(self.no_member(ty, self.tree.name(node), node, is_static))
            }
            _ => Term::Methods(self.group(receiver, ty, node)),
        }
    }

    /// The members that the IR has forms for.
    fn built_in_member(&mut self, receiver: &Receiver, ty: TypeId, node: NodeId) -> Option<Term> {
        let fixed = |id, lock| Some(Term::Place(Place::Variable { id, guard: Id::NOTHING, lock: Some(lock) }));
        let has_length = ty == TypeId::STRING || self.array_parts(ty).is_some();
        match (receiver, self.shape(ty)) {
            (Receiver::Value(value), _) if has_length && self.tree.symbol(node) == LENGTH => {
                fixed(self.node(Form::Length, TypeId::INT, node, &[*value]), Lock::Fixed)
            }
            (Receiver::Value(value), Shape::Nullable) => match self.tree.name(node) {
                "Value" => fixed(self.node(Form::Unwrap, self.non_nullable(ty), node, &[*value]), Lock::Fixed),
                "HasValue" => {
                    let is_null = self.is_null(*value);
                    fixed(self.not(is_null), Lock::Fixed)
                }
                _ => None,
            },
            (_, shape @ (Shape::Tuple(_) | Shape::Anonymous(_))) => {
                let (name, is_tuple) = (self.tree.name(node), matches!(shape, Shape::Tuple(_)));
                let numbered =
                    name.strip_prefix("Item").and_then(|number| number.parse::<usize>().ok()?.checked_sub(1));
                let named = self.universe.table.element_names(ty).iter().position(|other| other == name);
                let position = named.or(numbered.filter(|position| is_tuple && *position < self.arguments(ty).len()))?;
                match receiver {
                    Receiver::Variable(whole) => {
                        let (whole, ty) = (whole.clone(), self.arguments(ty)[position]);
                        Some(Term::Place(Place::Part { whole, position: position as u32, ty, lock: None }))
                    }
                    Receiver::Value(value) | Receiver::Own(value) => {
                        fixed(self.item(*value, position, node), if is_tuple { Lock::Copy } else { Lock::Fixed })
                    }
                    _ => None,
                }
            }
            _ => None,
        }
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
