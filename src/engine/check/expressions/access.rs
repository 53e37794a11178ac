//! Fields, constants and properties once they are found.

use rust_decimal::Decimal;

use super::places::{Lock, Place, Property, Receiver, Term};
use crate::engine::check::build::Ids;
use crate::engine::check::model::{Code, Found, MemberKind, Routine};
use crate::engine::check::scopes::Prelude;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Slot, TypeId};
use crate::syntax::{Modifiers, NodeId};

impl Binder<'_> {
    /// A member that is no method.
    pub(in crate::engine::check) fn access(&mut self, found: Found, receiver: Receiver, at: NodeId) -> Term {
        let Some(receiver) = self.fit_receiver(found, receiver, at) else { return Term::Value(FAILED) };
        let (member, ty) = (*self.member(found.member), self.type_of(found));
        // Inside an enum's own declaration its members are plain numbers.
        let is_within =
            self.context.definition.is_some() && self.context.definition == self.definition_index(found.owner);
        let ty = if is_within && member.kind == MemberKind::Constant && ty == found.owner {
            self.underlying(ty)
        } else {
            ty
        };
        match member.kind {
            MemberKind::Constant => Term::Value(match self.constant_member(found.member) {
                Some(literal) => self.literal(literal, ty, at),
                None => FAILED,
            }),
            MemberKind::Property
                if found.owner == TypeId::DECIMAL
                    && let Some(value) = decimal_constant(self.tree.name(at)) =>
            {
                let form = self.decimal_form(value);
                Term::Value(self.leaf(form, ty, at))
            }
            MemberKind::Property => Term::Place(Place::Property(Box::new(Property {
                found,
                receiver,
                arguments: Ids::new(),
                steps: Ids::new(),
            }))),
            _ => {
                let is_locked = member.modifiers.has(Modifiers::READONLY) && !self.is_constructing(found, &receiver);
                let lock = is_locked.then_some(Lock::Field { is_static: member.is_static() });
                Term::Place(self.storage(found, receiver, lock, at))
            }
        }
    }

    /// The receiver as the member needs it, or `None` after saying why it does not suit the member.
    pub(in crate::engine::check) fn fit_receiver(
        &mut self,
        found: Found,
        receiver: Receiver,
        at: NodeId,
    ) -> Option<Receiver> {
        let member = self.member(found.member);
        let (is_static, name) = (member.is_static(), self.tree.name(at));
        if !member.modifiers.has(Modifiers::PUBLIC) {
            let through = if let Receiver::Value(value) = receiver { Some(self.ty(value)) } else { None };
            self.require_access(found, through, at);
        }
        match receiver {
            Receiver::Type | Receiver::Implicit if is_static => return Some(Receiver::Type),
            Receiver::Implicit if self.context.hides_this == Some(Prelude::Field) => {
                refuse!(self, 236, at, "The initial value of a field cannot use `{name}`, which is not static.")
            }
            Receiver::Implicit if self.has_this_of(found.owner) => return Some(Receiver::Own(self.this(at))),
            Receiver::Type | Receiver::Implicit => {
                let advice =
                    if self.is_library(found.member) { "" } else { " Make it static, or create an object with `new`." };
                refuse!(
                    self,
                    120,
                    at,
                    "`{name}` needs an object of type `{}` before the dot.{advice}",
                    self.spell(found.owner)
                )
            }
            _ if is_static => {
                refuse!(
                    self,
                    176,
                    at,
                    "`{name}` is static. Write the type before the dot: {}.{name}.",
                    self.spell(found.owner)
                )
            }
            _ => return Some(receiver),
        };
        None
    }

    fn has_this_of(&mut self, owner: TypeId) -> bool {
        let this = self.context.this.filter(|_| self.context.hides_this.is_none());
        this.is_some_and(|this| self.is_subtype(self.module.local(this).ty, owner))
    }

    /// Where a field or an automatic property keeps its value.
    fn storage(&mut self, found: Found, receiver: Receiver, lock: Option<Lock>, at: NodeId) -> Place {
        let (position, ty) = (self.member(found.member).storage.unwrap_or(0), self.type_of(found));
        let (object, lock) = match receiver {
            Receiver::Type | Receiver::Implicit => {
                let (id, guard) = (self.leaf(Form::Static(position), ty, at), self.statics_guard(found.owner, at));
                return Place::Variable { id, guard, lock };
            }
            Receiver::Variable(whole) => return Place::Part { whole, position, ty, lock },
            Receiver::Value(object) if self.is_value_type(self.ty(object)) => (object, lock.or(Some(Lock::Copy))),
            Receiver::Value(object) | Receiver::Own(object) | Receiver::Base(object) => (object, lock),
        };
        Place::Variable { id: self.node(Form::Field(position), ty, at, &[object]), guard: Id::NOTHING, lock }
    }

    fn has_plain_storage(&self, property: &Property, routine: Routine) -> bool {
        self.member(property.found.member).storage.is_some() && (routine.slot.is_none() || !routine.exists())
    }

    pub(super) fn get_property(&mut self, property: &Property, at: NodeId) -> Id {
        let (found, getter) = (property.found, self.member(property.found.member).get);
        let getter = if getter.exists() { getter } else { self.inherited_accessor(found, false) };
        if !getter.exists() {
            return refuse!(self, 154, at, "`{}` cannot be read, because it has no `get`.", self.quote(at));
        }
        self.require_accessor(found, getter, 271, at);
        let value = if self.has_plain_storage(property, getter) {
            let place = self.storage(found, property.receiver.clone(), None, at);
            self.load(&place, at)
        } else {
            let (ty, mut arguments) = (self.type_of(found), property.arguments.clone());
            if let Some(this) = self.this_argument(&property.receiver, found, getter, false, at) {
                arguments.insert(0, this);
            }
            self.call_routine(getter, found, self.argument_list(found.owner), &property.receiver, ty, &arguments, at)
        };
        self.after(&property.steps, value)
    }

    pub(super) fn set_property(&mut self, property: &Property, value: Id, at: NodeId) -> Id {
        let (found, mut steps) = (property.found, property.steps.clone());
        let setter = Some(self.member(found.member).set).filter(Routine::exists);
        let setter = setter.unwrap_or_else(|| self.inherited_accessor(found, true));
        if self.has_plain_storage(property, setter) {
            let place = self.storage(found, property.receiver.clone(), None, at);
            let stored = self.store(&place, value, at);
            return self.after(&steps, stored);
        }
        let (_, kept) = self.temporary(self.ty(value), at);
        let mut stored = self.assign(kept, value, at);
        if let Receiver::Variable(_) = property.receiver {
            steps.push(std::mem::replace(&mut stored, kept));
        }
        let mut arguments: Ids = self.this_argument(&property.receiver, found, setter, true, at).into_iter().collect();
        arguments.extend(property.arguments.iter().copied().chain([stored]));
        let generics = self.argument_list(found.owner);
        steps.push(self.call_routine(setter, found, generics, &property.receiver, TypeId::VOID, &arguments, at));
        self.after(&steps, kept)
    }

    /// The accessor that an override leaves out and its base has.
    fn inherited_accessor(&mut self, found: Found, is_setter: bool) -> Routine {
        let member = *self.member(found.member);
        let bases =
            if member.modifiers.has(Modifiers::OVERRIDE) { self.supertypes(found.owner) } else { Default::default() };
        let inherited = bases.into_iter().flat_map(|base| self.own_members(base, member.name));
        let accessors =
            inherited.map(|it| if is_setter { self.member(it.member).set } else { self.member(it.member).get });
        accessors.into_iter().find(|routine| routine.exists() && routine.slot.is_some()).unwrap_or_default()
    }

    /// Reports a property that cannot be set here.
    pub(super) fn require_setter(&mut self, property: &Property, at: NodeId) -> bool {
        let (found, member) = (property.found, *self.member(property.found.member));
        let setter = if member.set.exists() { member.set } else { self.inherited_accessor(found, true) };
        let is_constructing = self.is_constructing(found, &property.receiver);
        let is_constructor = self.context.member.is_some_and(|id| self.member(id).kind == MemberKind::Constructor);
        let is_initialising = match property.receiver {
            Receiver::Own(id) | Receiver::Base(id) => is_constructor || is_constructing || self.context.receiver == id,
            _ => false,
        };
        match &property.receiver {
            _ if !(setter.exists() || is_constructing && member.storage.is_some()) => {
                refuse!(self, 200, at, "`{}` cannot be changed: it is read-only.", self.quote(at))
            }
            _ if setter.modifiers.has(Modifiers::READONLY) && !is_initialising => {
                refuse!(self, 8852, at, "`{}` can only be set while its object is being created.", self.quote(at))
            }
            Receiver::Value(value) if self.is_value_type(self.ty(*value)) => {
                return self.require_unlocked(
                    &Place::Variable { id: *value, guard: Id::NOTHING, lock: Some(Lock::Copy) },
                    false,
                    at,
                );
            }
            Receiver::Variable(whole) => {
                let part = Place::Part { whole: whole.clone(), position: 0, ty: member.ty, lock: None };
                return self.require_accessor(found, setter, 272, at) && self.require_unlocked(&part, false, at);
            }
            _ => return self.require_accessor(found, setter, 272, at),
        };
        false
    }

    fn require_accessor(&mut self, found: Found, accessor: Routine, code: u16, at: NodeId) -> bool {
        let is_open = !accessor.modifiers.has(Modifiers::PRIVATE | Modifiers::PROTECTED)
            || self.is_accessible(accessor.modifiers, found.owner, None);
        if !is_open {
            let word = if code == 271 { "get" } else { "set" };
            refuse!(self, code, at, "The `{word}` of `{}` is not public, so it cannot be used here.", self.quote(at));
        }
        is_open
    }

    /// The `this` of a call. `changes` says that the routine may change a struct.
    pub(in crate::engine::check) fn this_argument(
        &mut self,
        receiver: &Receiver,
        found: Found,
        routine: Routine,
        changes: bool,
        at: NodeId,
    ) -> Option<Id> {
        let changes = changes && self.definition(found.owner).is_some_and(|definition| definition.is_mutable);
        Some(match receiver {
            Receiver::Type | Receiver::Implicit => return None,
            Receiver::Own(this) | Receiver::Base(this) => *this,
            Receiver::Variable(place) if changes => self.unshare(place, at),
            Receiver::Variable(place) => self.load(place, at),
            Receiver::Value(value) if changes => self.node(Form::Clone, self.ty(*value), at, &[*value]),
            Receiver::Value(value) => match (routine.code, routine.slot) {
                (Code::Function(_), None::<Slot>) if !self.is_value_type(self.ty(*value)) => {
                    self.node(Form::NotNull, self.ty(*value), at, &[*value])
                }
                _ => *value,
            },
        })
    }
}

/// The library's table can hold these only as properties, but they are constants.
fn decimal_constant(name: &str) -> Option<Decimal> {
    match name {
        "MaxValue" => Some(Decimal::MAX),
        "MinValue" => Some(Decimal::MIN),
        "Zero" => Some(Decimal::ZERO),
        "One" => Some(Decimal::ONE),
        "MinusOne" => Some(Decimal::NEGATIVE_ONE),
        _ => None,
    }
}
