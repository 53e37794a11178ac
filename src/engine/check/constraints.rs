//! Holds type arguments to the `where` clauses of their parameters.

use super::Binder;
use super::model::special;
use super::universe::TypeVec;
use crate::engine::ir::Slice;
use crate::engine::types::{Category, TypeId};
use crate::syntax::{Modifiers, NodeId};

impl Binder<'_> {
    pub(super) fn check_constraints(&mut self, generics: Slice, arguments: &[TypeId], node: NodeId) {
        let list = self.universe.list(arguments);
        for (position, &argument) in generics.range().zip(arguments).filter(|pair| *pair.1 != TypeId::ERROR) {
            let parameter = self.declared.type_parameters[position].clone();
            let bounds: TypeVec = parameter.bounds.iter().map(|bound| self.substitute(*bound, list)).collect();
            let unmet = bounds.into_iter().find(|bound| !self.is_subtype(argument, *bound));
            let (code, need) = match unmet {
                _ if parameter.is_class && !self.is_reference_type(argument) => (452, "a class".to_owned()),
                _ if parameter.is_struct && !self.is_value_type(argument) => (453, "a value type".to_owned()),
                Some(bound) if self.is_type_parameter(argument) => (314, format!("a kind of `{}`", self.spell(bound))),
                Some(bound) if self.is_value_type(argument) => (315, format!("a kind of `{}`", self.spell(bound))),
                Some(bound) => (311, format!("a kind of `{}`", self.spell(bound))),
                _ if parameter.has_new && !self.can_be_made_plainly(argument) => {
                    (310, "a type with a public constructor that takes no arguments".to_owned())
                }
                _ => continue,
            };
            let name = self.tree.text(parameter.name);
            refuse!(self, code, node, "`{}` cannot stand for `{name}`, which must be {need}.", self.spell(argument));
        }
    }

    fn can_be_made_plainly(&mut self, ty: TypeId) -> bool {
        self.is_value_type(ty)
            || self.type_parameter(ty).is_some_and(|parameter| parameter.has_new)
            || self.category(ty) == Category::Class
                && !self.type_modifiers(ty).has(Modifiers::ABSTRACT)
                && self.own_members(ty, special::CONSTRUCTOR).iter().any(|found| {
                    let member = self.member(found.member);
                    member.parameters.len == 0 && member.modifiers.has(Modifiers::PUBLIC)
                })
    }
}
