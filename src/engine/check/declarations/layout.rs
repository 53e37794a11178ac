//! Gives fields their places and virtual methods their slots, and matches overrides and interfaces.

use super::ACCESS;
use crate::engine::check::Binder;
use crate::engine::check::model::{Code, Found, Member, MemberId, MemberKind, Progress, Routine};
use crate::engine::check::universe::TypeVec;
use crate::engine::types::{Category, FunctionId, Slot, TypeId};
use crate::syntax::{Modifiers, NodeId, Symbol};

/// A member that an interface asks for.
struct Demand {
    name: String,
    parameters: TypeVec,
    /// `None` if it is not checked.
    returns: Option<TypeId>,
    /// The slots of the method or getter, and of the setter.
    slots: [Option<Slot>; 2],
    /// What to use if the class has nothing.
    fallback: Option<Found>,
}

fn function_of(routine: Routine) -> Option<FunctionId> {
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

    fn has_parameters(&mut self, found: Found, types: &[TypeId]) -> bool {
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

    fn implement(&mut self, index: usize, interface: TypeId, node: NodeId) {
        let ty = self.declared.definitions[index].ty;
        for demand in self.demands(interface, node) {
            let short_name =
                self.definition(interface).map_or(self.library_name(interface), |it| self.tree.text(it.name));
            let is_explicit = |member: &Member| {
                let written = self
                    .tree
                    .text(member.name)
                    .strip_suffix(demand.name.as_str())
                    .and_then(|head| head.strip_suffix('.'));
                written.is_some_and(|head| {
                    let (name, is_generic) = head.split_once('<').map_or((head, false), |parts| (parts.0, true));
                    name.rsplit('.').next() == Some(short_name) && is_generic != self.arguments(interface).is_empty()
                })
            };
            let explicit = self.member_ids(index).filter(|id| is_explicit(self.member(*id)));
            let mut candidates: Vec<Found> = explicit.map(|member| Found { member, owner: ty, distance: 0 }).collect();
            let explicit_count = candidates.len();
            candidates.extend(self.members(ty, Symbol::of(&demand.name)));
            let position = candidates
                .iter()
                .position(|it| !self.is_library(it.member) && self.has_parameters(*it, &demand.parameters));
            let (name, whose) = (&demand.name, self.spell(interface));
            let Some(found) = position.map(|position| candidates[position]).or(demand.fallback) else {
                if candidates.iter().any(|it| self.has_parameters(*it, &demand.parameters)) {
                    unsupported!(self, node, "an interface member that the library's class implements");
                } else {
                    refuse!(
                        self,
                        535,
                        node,
                        "`{}` must have the member `{name}` of the interface `{whose}`.",
                        self.tree.name(node)
                    );
                }
                continue;
            };
            self.declared.explicit_members.extend(position.filter(|it| *it < explicit_count).map(|_| found.member));
            let (member, returns) = (*self.member(found.member), self.type_of(found));
            let routines = [member.get, member.set];
            let is_open = |routine: &Routine| routine.exists() && !routine.modifiers.has(ACCESS);
            if member.is_static()
                || !member.modifiers.has(Modifiers::PUBLIC) && position.is_some_and(|it| it >= explicit_count)
            {
                refuse!(
                    self,
                    if member.is_static() { 736 } else { 737 },
                    node,
                    "`{name}` must be public and not static to implement `{whose}`."
                );
            } else if demand.returns.is_some_and(|ty| !self.same(ty, returns) && returns != TypeId::ERROR) {
                refuse!(self, 738, node, "`{name}` must have the type that `{whose}` gives it.");
            } else if routines.iter().zip(demand.slots).any(|(routine, slot)| slot.is_some() && !is_open(routine)) {
                refuse!(
                    self,
                    535,
                    node,
                    "`{name}` must be a member like that of `{whose}`, with the same public accessors."
                );
            }
            for (function, slot) in
                routines.into_iter().zip(demand.slots).filter_map(|(routine, slot)| function_of(routine).zip(slot))
            {
                let methods = &mut self.declared.definitions[index].methods;
                methods.retain(|method| method.0 != slot);
                methods.push((slot, function, found.owner));
            }
        }
    }

    fn demands(&mut self, interface: TypeId, node: NodeId) -> Vec<Demand> {
        let Some(index) = self.definition_index(interface) else { return self.library_demands(interface, node) };
        let mut demands = Vec::new();
        for id in self.member_ids(index) {
            let (member, found) = (*self.member(id), Found { member: id, owner: interface, distance: 0 });
            if member.get.slot.is_some() {
                demands.push(Demand {
                    name: self.tree.text(member.name).to_owned(),
                    parameters: self.parameter_types(found),
                    returns: Some(self.type_of(found)),
                    slots: [member.get, member.set].map(|routine| routine.slot.filter(|_| routine.exists())),
                    fallback: Some(found).filter(|_| !member.modifiers.has(Modifiers::ABSTRACT)),
                });
            }
        }
        demands
    }

    /// The library's interfaces that a run can call on the program's objects.
    fn library_demands(&mut self, interface: TypeId, node: NodeId) -> Vec<Demand> {
        let argument = self.arguments(interface).first().copied();
        let it = argument.unwrap_or(TypeId::OBJECT);
        let demand = |name: &str, parameters: &[TypeId], returns, slot| Demand {
            name: name.to_owned(),
            parameters: parameters.into(),
            returns,
            slots: [slot, None],
            fallback: None,
        };
        let (int, bool, void) = (Some(TypeId::INT), Some(TypeId::BOOL), Some(TypeId::VOID));
        match self.library_name(interface) {
            "IComparable" => vec![demand("CompareTo", &[it], int, Some(Slot::COMPARE_TO))],
            "IComparer" => vec![demand("Compare", &[it, it], int, Some(Slot::COMPARE))],
            "IEquatable" => vec![demand("Equals", &[it], bool, Some(Slot::EQUALS_TYPED))],
            "IEqualityComparer" => {
                vec![
                    demand("Equals", &[it, it], bool, Some(Slot::EQUALS_PAIR)),
                    demand("GetHashCode", &[it], int, Some(Slot::HASH_OF)),
                ]
            }
            "IDisposable" => vec![demand("Dispose", &[], void, Some(Slot::DISPOSE))],
            "IEnumerable" => {
                let enumerator = self.library_type("IEnumerator", argument.as_slice(), node);
                vec![demand("GetEnumerator", &[], Some(enumerator), Some(Slot::GET_ENUMERATOR))]
            }
            "IEnumerator" if argument.is_some() => vec![demand("Current", &[], argument, Some(Slot::CURRENT))],
            "IEnumerator" => vec![
                demand("Current", &[], Some(it), Some(Slot::CURRENT)),
                demand("MoveNext", &[], bool, Some(Slot::MOVE_NEXT)),
                demand("Reset", &[], void, None),
            ],
            name => {
                unsupported!(self, node, "a type that implements {name}");
                Vec::new()
            }
        }
    }
}
