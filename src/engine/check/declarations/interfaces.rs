//! Matches a type's members to what its interfaces ask for.

use super::ACCESS;
use super::layout::function_of;
use crate::engine::check::Binder;
use crate::engine::check::model::{Found, Member, Routine};
use crate::engine::check::universe::TypeVec;
use crate::engine::types::{Slot, TypeId};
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

impl Binder<'_> {
    pub(super) fn implement(&mut self, index: usize, interface: TypeId, node: NodeId) {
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
