//! Names after a dot, and what stands before it.

use super::places::{Lock, Place, Receiver, Term};
use crate::engine::check::model::Container;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Category, Shape, TypeId};
use crate::syntax::{Kind, NodeId, Symbol};

const LENGTH: Symbol = Symbol::of("Length");

impl Binder<'_> {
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

    pub(super) fn dotted_name(&mut self, node: NodeId, is_called: bool) -> Term {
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
}
