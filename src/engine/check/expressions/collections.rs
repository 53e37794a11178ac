//! Collection expressions, such as `[1, 2, ..rest]`.

use crate::engine::check::build::Ids;
use crate::engine::check::calls::Pending;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::Id;
use crate::engine::types::{Category, TypeId};
use crate::syntax::{Kind, NodeId, Symbol};

impl Binder<'_> {
    pub(super) fn collection(&mut self, node: NodeId) -> Id {
        let tree = self.tree;
        let elements = tree.children(node).iter().map(|&element| match tree.kind(element) {
            Kind::Spread => (self.value(tree.child(element, 0)), true),
            _ => (self.expression(element), false),
        });
        let elements = elements.collect();
        self.wait(Pending::Collection(elements), node)
    }

    /// Each element, and whether it is spread.
    pub(in crate::engine::check) fn collection_elements(&self, number: usize) -> Vec<(Id, bool)> {
        if let Pending::Collection(elements) = &self.pending[number] { elements.clone() } else { Vec::new() }
    }

    /// The element type, if a collection expression can make a `ty`.
    pub(in crate::engine::check) fn collection_element(&mut self, ty: TypeId) -> Option<TypeId> {
        let element = self.sequence_element(ty)?;
        let can_be_made = match self.category(ty) {
            Category::Interface => {
                let list = self.library_type("List", &[element], NodeId::ABSENT);
                self.is_subtype(list, ty)
            }
            _ => ty != TypeId::STRING,
        };
        can_be_made.then_some(element)
    }

    pub(in crate::engine::check) fn collection_fits(&mut self, number: usize, to: TypeId) -> bool {
        let Some(element) = self.collection_element(to) else { return false };
        self.collection_elements(number).into_iter().all(|(value, is_spread)| match is_spread {
            true => self.sequence_element(self.ty(value)).is_some_and(|from| self.type_converts(from, element)),
            false => self.converts(value, element),
        })
    }

    pub(in crate::engine::check) fn convert_collection(&mut self, number: usize, to: TypeId, at: NodeId) -> Id {
        let Some(element) = self.collection_element(to) else {
            return refuse!(self, 9174, at, "A list in square brackets cannot have the type `{}`.", self.spell(to));
        };
        let (elements, is_array) = (self.collection_elements(number), self.array_parts(to).is_some());
        if is_array && elements.iter().all(|(_, is_spread)| !is_spread) {
            let values: Ids = elements.iter().map(|(value, _)| self.convert(*value, element)).collect();
            return self.array_with(to, &[values.len()], &values, at);
        }
        let is_list = is_array || self.category(to) == Category::Interface;
        let ty = if is_list { self.library_type("List", &[element], at) } else { to };
        if !elements.is_empty() && self.members(ty, Symbol::of("Add")).is_empty() {
            return refuse!(
                self,
                1061,
                at,
                "The type `{}` has no method `Add` to take these elements.",
                self.spell(ty)
            );
        }
        let (made, mut steps) = (self.construct_with(ty, &[], at), Ids::new());
        if self.has_failed(made) {
            return FAILED;
        }
        let made = self.spill(made, &mut steps);
        for (value, is_spread) in elements {
            let mut add = |binder: &mut Self, value| {
                let value = binder.convert(value, element);
                binder.call_named(made, "Add", &[value], at)
            };
            steps.push(if is_spread { self.for_each(value, at, &mut add) } else { add(self, value) });
        }
        let result = if is_array { self.call_named(made, "ToArray", &[], at) } else { self.retype(made, to) };
        self.after(&steps, result)
    }
}
