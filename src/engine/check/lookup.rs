//! Finds the members of a type by name, and says who may use them.

use super::Binder;
use super::model::{Found, FoundVec, Member, MemberId, MemberKind, Parameter};
use crate::engine::types::{Category, Shape, TypeId};
use crate::syntax::{Modifiers, NodeId, Symbol};

impl Binder<'_> {
    pub(super) fn is_library(&self, id: MemberId) -> bool {
        (id.0 as usize) < self.library.members.len()
    }

    pub(super) fn member(&self, id: MemberId) -> &Member {
        let library = &self.library.members;
        library.get(id.0 as usize).unwrap_or_else(|| &self.declared.members[id.0 as usize - library.len()])
    }

    pub(super) fn member_mut(&mut self, id: MemberId) -> &mut Member {
        &mut self.declared.members[id.0 as usize - self.library.members.len()]
    }

    pub(super) fn parameters(&self, id: MemberId) -> &[Parameter] {
        let pool = if self.is_library(id) { &self.library.parameters } else { &self.declared.parameters };
        &pool[self.member(id).parameters.range()]
    }

    /// The type of a member that has no type parameters of its own.
    pub(super) fn type_of(&mut self, found: Found) -> TypeId {
        self.substitute(self.member(found.member).ty, self.argument_list(found.owner))
    }

    /// Those that the type declares itself.
    pub(super) fn own_members(&self, owner: TypeId, name: Symbol) -> FoundVec {
        let found = |member| Found { member, owner, distance: 0 };
        match (self.definition(owner), self.universe.class_of(owner)) {
            (Some(definition), _) => {
                definition.members.clone().map(MemberId).filter(|id| self.member(*id).name == name).map(found).collect()
            }
            (_, Some(class)) => self.library.group(class, name).map(found).collect(),
            _ => FoundVec::new(),
        }
    }

    /// The members of this name that are not hidden or overridden, the most derived first.
    /// Those that cannot be used from here count only if there are no others.
    pub(super) fn members(&mut self, ty: TypeId, name: Symbol) -> FoundVec {
        let mut all = self.own_members(ty, name);
        if all.first().is_some_and(|it| self.member(it.member).kind != MemberKind::Method && self.can_use(*it, None))
            && self.member(all[0].member).parameters.len == 0
        {
            return all;
        }
        let has_interfaces = self.category(ty) == Category::Interface || self.is_type_parameter(ty);
        let mut owners = self.supertypes(ty);
        owners.retain(|owner| has_interfaces || self.category(*owner) != Category::Interface);
        owners.extend((ty != TypeId::OBJECT).then_some(TypeId::OBJECT));
        for (distance, owner) in (1..).zip(owners) {
            for found in self.own_members(owner, name) {
                let slot_of = |member: &Member| member.get.slot.or(member.set.slot);
                let slot = slot_of(self.member(found.member));
                match all.iter_mut().find(|other| slot.is_some() && slot_of(self.member(other.member)) == slot) {
                    Some(overrider) => overrider.distance = distance,
                    None => all.push(Found { distance, ..found }),
                }
            }
        }
        if all.len() > 1 && !self.is_library(all[0].member) {
            if all.iter().any(|found| self.can_use(*found, None)) {
                all.retain(|found| self.can_use(*found, None));
            }
            let kind = self.member(all[0].member).kind;
            all.retain(|found| self.member(found.member).kind == kind);
        }
        all
    }

    /// The extension methods of this name: the program's own, or the library's.
    pub(super) fn extensions(&self, name: Symbol, own: bool) -> FoundVec {
        let all = if own { &self.declared.extensions[..] } else { self.library.extensions(name) };
        let (mut found, mut last_open) = (FoundVec::new(), None);
        for &id in all {
            let member = self.member(id);
            let namespace = match self.shape(member.owner) {
                Shape::Library(class) => self.library.classes[usize::from(class)].namespace,
                _ => self.definition(member.owner).map_or(Symbol::NONE, |definition| definition.namespace),
            };
            if member.name == name && (last_open == Some(namespace) || self.open_namespaces().any(|it| it == namespace))
            {
                last_open = Some(namespace);
                found.push(Found { member: id, owner: member.owner, distance: 0 });
            }
        }
        found
    }

    pub(super) fn can_use(&mut self, found: Found, through: Option<TypeId>) -> bool {
        let member = self.member(found.member);
        self.is_accessible(member.modifiers, found.owner, through.filter(|_| !member.is_static()))
    }

    /// Whether a member of `owner` with these modifiers can be used from here, on an object of the type `through`.
    pub(super) fn is_accessible(&mut self, modifiers: Modifiers, owner: TypeId, through: Option<TypeId>) -> bool {
        if modifiers.has(Modifiers::PUBLIC | Modifiers::INTERNAL) {
            return true;
        }
        let mut around = self.context.definition;
        while let Some(definition) = around {
            let here = self.declared.definitions[definition].ty;
            if self.shape(here) == self.shape(owner)
                || modifiers.has(Modifiers::PROTECTED)
                    && self.as_instance_of(here, self.shape(owner)).is_some()
                    && through.is_none_or(|through| self.as_instance_of(through, self.shape(here)).is_some())
            {
                return true;
            }
            around = self.declared.definitions[definition].outer;
        }
        false
    }

    pub(super) fn require_access(&mut self, found: Found, through: Option<TypeId>, node: NodeId) {
        if self.can_use(found, through) {
            return;
        }
        let member = *self.member(found.member);
        let name = if member.kind == MemberKind::Constructor {
            "The constructor".to_owned()
        } else {
            format!("`{}`", self.tree.text(member.name))
        };
        let code = if self.can_use(found, None) { 1540 } else { 122 };
        let access = if member.modifiers.has(Modifiers::PROTECTED) { "protected" } else { "private" };
        refuse!(
            self,
            code,
            node,
            "{name} is {access} in `{}`. Make it public to use it here.",
            self.spell(found.owner)
        );
    }

    /// Whether the library's table says that it lacks some overload of this name.
    pub(super) fn lacks_overloads(&self, candidates: &[Found], name: &str) -> bool {
        candidates
            .iter()
            .any(|it| self.universe.class_of(it.owner).is_some_and(|class| self.library.lacks(class, name)))
    }
}
