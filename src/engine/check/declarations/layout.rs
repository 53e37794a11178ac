//! Gives fields their places and virtual methods their slots, and matches overrides.

use super::ACCESS;
use crate::engine::check::Binder;
use crate::engine::check::model::{Code, Found, MemberId, MemberKind, Progress, Routine};
use crate::engine::check::universe::TypeVec;
use crate::engine::types::{Category, FunctionId, Slot, TypeId};
use crate::syntax::{Modifiers, NodeId, Symbol};

pub(super) fn function_of(routine: Routine) -> Option<FunctionId> {
    if let Code::Function(function) = routine.code { Some(function) } else { None }
}

impl Binder<'_> {
    pub(super) fn lay_out(&mut self, index: usize) {
        let definition = &mut self.declared.definitions[index];
        if std::mem::replace(&mut definition.progress, Progress::LaidOut) == Progress::LaidOut {
            return;
        }
        let (ty, base, (node, space)) = (definition.ty, definition.base, definition.parts[0]);
        for supertype in self.supertypes(ty) {
            self.definition_index(supertype).into_iter().for_each(|other| self.lay_out(other));
        }
        self.enter_definition(index, space);
        base.into_iter().for_each(|base| self.inherit(index, base));
        for id in self.member_ids(index) {
            self.place_storage(index, id);
            let modifiers = self.member(id).modifiers;
            if modifiers.has(Modifiers::OVERRIDE) {
                self.match_override(index, id);
            } else if modifiers.has(Modifiers::VIRTUAL | Modifiers::ABSTRACT) {
                self.declared.slots_used += 2;
                self.fill_slots(index, id, [2, 1].map(|back| Some(Slot(self.declared.slots_used - back))));
            }
        }
        let definition = &mut self.declared.definitions[index];
        definition.is_mutable =
            definition.category == Category::Struct && !definition.modifiers.has(Modifiers::READONLY);
        if definition.category != Category::Interface {
            for interface in definition.interfaces.clone() {
                let mut all = self.supertypes(interface);
                all.insert(0, interface);
                // The generic ones come last, so that they win a slot that both forms share.
                all.sort_by_key(|interface| self.arguments(*interface).len());
                all.into_iter().for_each(|interface| self.implement(index, interface, node));
            }
        }
    }

    fn inherit(&mut self, index: usize, base: TypeId) {
        let arguments = self.argument_list(base);
        let (mut fields, mut methods) = match self.definition(base) {
            Some(base) => (base.fields.clone(), base.methods.clone()),
            None if self.library_name(base) == "Enum" => return,
            None => (vec![TypeId::STRING, self.library_type("Exception", &[], NodeId::ABSENT)], Vec::new()),
        };
        fields.iter_mut().for_each(|field| *field = self.substitute(*field, arguments));
        methods.iter_mut().for_each(|method| method.2 = self.substitute(method.2, arguments));
        let definition = &mut self.declared.definitions[index];
        (definition.fields, definition.methods) = (fields, methods);
    }

    fn place_storage(&mut self, index: usize, id: MemberId) {
        let member = *self.member(id);
        if member.storage.is_none() {
            return;
        } else if member.is_static() && self.is_open(member.owner) {
            unsupported!(self, member.node, "a static field of a generic class");
        }
        let places =
            if member.is_static() { &mut self.module.statics } else { &mut self.declared.definitions[index].fields };
        places.push(member.ty);
        let position = places.len() as u32 - 1;
        self.member_mut(id).storage = Some(position);
    }

    /// Makes the member what these slots call, here and through every interface that led to what it replaces.
    fn fill_slots(&mut self, index: usize, id: MemberId, slots: [Option<Slot>; 2]) {
        let member = *self.member(id);
        if member.own_generics > 0 {
            unsupported!(self, member.node, "a generic method that is virtual or in an interface");
        }
        for (routine, slot) in [member.get, member.set].into_iter().zip(slots) {
            let Some((function, slot)) = function_of(routine).zip(slot) else { continue };
            let methods = &mut self.declared.definitions[index].methods;
            match methods.iter().find(|method| method.0 == slot).map(|method| method.1) {
                Some(old) => {
                    methods.iter_mut().filter(|it| it.1 == old).for_each(|it| (it.1, it.2) = (function, member.owner))
                }
                None => methods.push((slot, function, member.owner)),
            }
        }
        let member = self.member_mut(id);
        (member.get.slot, member.set.slot) = (slots[0], slots[1]);
    }

    pub(super) fn parameter_types(&mut self, found: Found) -> TypeVec {
        let mut types: TypeVec = self.parameters(found.member).iter().map(|parameter| parameter.ty).collect();
        types.iter_mut().for_each(|ty| *ty = self.substitute(*ty, self.argument_list(found.owner)));
        types
    }

    pub(super) fn has_parameters(&mut self, found: Found, types: &[TypeId]) -> bool {
        let own = self.parameter_types(found);
        own.len() == types.len() && own.iter().zip(types).all(|(one, other)| self.same(*one, *other))
    }

    fn match_override(&mut self, index: usize, id: MemberId) {
        let member = *self.member(id);
        let (name, node, types) = (
            self.tree.text(member.name),
            member.node,
            self.parameter_types(Found { member: id, owner: member.owner, distance: 0 }),
        );
        let mut bases = self.supertypes(member.owner);
        bases.retain(|base| self.category(*base) != Category::Interface);
        let candidates: Vec<Found> =
            bases.into_iter().chain([TypeId::OBJECT]).flat_map(|base| self.own_members(base, member.name)).collect();
        let Some(found) = candidates
            .into_iter()
            .find(|it| self.member(it.member).kind == member.kind && self.has_parameters(*it, &types))
        else {
            if self.is_a(member.owner, "Exception") && self.real_members(member.owner).contains(&name) {
                unsupported!(self, node, "an override of Exception.{name}");
            } else {
                refuse!(self, 115, node, "No base class has a member `{name}` with these parameters to override.");
            }
            return;
        };
        let (old, returns) = (*self.member(found.member), self.type_of(found));
        let own = [
            ("ToString", Slot::TO_STRING),
            ("Equals", Slot::EQUALS),
            ("GetHashCode", Slot::GET_HASH_CODE),
            ("Message", Slot::MESSAGE),
        ];
        let own =
            own.into_iter().find(|it| Symbol::of(it.0) == member.name && self.is_library(found.member)).map(|it| it.1);
        let slots = [own.or(old.get.slot), old.set.slot];
        let is_covariant =
            self.is_reference_type(member.ty) && !member.set.exists() && self.is_subtype(member.ty, returns);
        if slots == [None; 2] && self.is_library(found.member) && found.owner != TypeId::OBJECT {
            unsupported!(self, node, "an override of Exception.{name}");
        } else if slots == [None; 2] {
            refuse!(self, 506, node, "The base's `{name}` is not virtual or abstract, so it cannot be overridden.");
        } else if old.modifiers.has(Modifiers::SEALED) {
            refuse!(self, 239, node, "The base's `{name}` is sealed, so it cannot be overridden.");
        } else if old.modifiers.0 & ACCESS.0 != member.modifiers.0 & ACCESS.0 {
            refuse!(self, 507, node, "The override of `{name}` must be as public or protected as the base's.");
        } else if !self.same(member.ty, returns) && !is_covariant && member.ty != TypeId::ERROR {
            let code = if member.kind == MemberKind::Method { 508 } else { 1715 };
            refuse!(self, code, node, "The override of `{name}` must have the type `{}`.", self.spell(returns));
        } else if member.set.exists() && !old.set.exists() && !old.modifiers.has(Modifiers::OVERRIDE) {
            refuse!(self, 546, node, "The base's `{name}` has no `set` to override.");
        }
        self.fill_slots(index, id, slots);
    }
}
