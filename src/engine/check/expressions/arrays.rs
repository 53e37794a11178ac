//! `new int[n]`, `new[] { 1, 2 }` and `{ 1, 2 }`.

use crate::engine::check::build::Ids;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Shape, TypeId};
use crate::syntax::{Kind, NodeId};

impl Binder<'_> {
    pub(super) fn new_array(&mut self, node: NodeId) -> Id {
        let tree = self.tree;
        let (written, initialiser) = (tree.child(node, 0), self.original(tree.child(node, 1)));
        if written == NodeId::ABSENT {
            return self.implicit_array(node, initialiser);
        }
        let (ty, sizes) = (self.array_type(written), tree.children(written).get(1..).unwrap_or_default());
        if sizes.contains(&NodeId::ABSENT)
            && (initialiser == NodeId::ABSENT || sizes.iter().any(|it| *it != NodeId::ABSENT))
        {
            return refuse!(
                self,
                1586,
                written,
                "A new array needs a size in its square brackets, or its elements in braces."
            );
        }
        let sizes: Ids =
            sizes.iter().filter_map(|size| size.present()).map(|size| self.position(size, None, true)).collect();
        if let Some(size) = sizes.iter().find(|size| self.integer(**size).is_some_and(|size| size < 0)) {
            return refuse!(self, 248, self.at(*size), "An array cannot have a negative size.");
        }
        if initialiser == NodeId::ABSENT {
            return self.node(Form::NewArray, ty, node, &sizes);
        }
        let array = self.array_initialiser(initialiser, ty);
        for (size, counted) in sizes.into_iter().zip(self.parts(array)) {
            match self.integer(size) {
                _ if self.has_failed(size) => {}
                None => {
                    return refuse!(
                        self,
                        150,
                        self.at(size),
                        "An array with its elements in braces needs a constant size, or none."
                    );
                }
                Some(size) if Some(size) != self.integer(counted) => {
                    return refuse!(
                        self,
                        847,
                        initialiser,
                        "The array's size is {size}, so the braces must hold {size} elements."
                    );
                }
                Some(_) => {}
            }
        }
        array
    }

    /// The initial value of a variable, a field or a property.
    pub(in crate::engine::check) fn initial_value(&mut self, node: NodeId, ty: TypeId) -> Id {
        match self.tree.kind(node) {
            Kind::Choice => self.choose(node, false, &|binder, child| binder.initial_value(child, ty)),
            Kind::Initialiser => self.array_initialiser(node, ty),
            _ => self.value_as(node, ty),
        }
    }

    fn array_initialiser(&mut self, node: NodeId, ty: TypeId) -> Id {
        let Some((element, rank)) = self.array_parts(ty) else {
            if ty == TypeId::ERROR {
                return FAILED;
            }
            return refuse!(
                self,
                622,
                node,
                "Only an array can be given a bare list in braces. Write `new {}` before it.",
                self.spell(ty)
            );
        };
        let Some((sizes, elements)) = self.flatten(node, rank) else { return FAILED };
        let values: Vec<Id> = elements.into_iter().map(|it| self.value_as(it, element)).collect();
        self.array_with(ty, &sizes, &values, node)
    }

    fn implicit_array(&mut self, node: NodeId, initialiser: NodeId) -> Id {
        let rank = (self.tree.name(node).len() + 1).min(32);
        let Some((sizes, elements)) = self.flatten(initialiser, rank) else { return FAILED };
        let mut values: Vec<Id> = elements.into_iter().map(|element| self.expression(element)).collect();
        let Some(element) = self.best_common_type(&values).filter(|ty| *ty != TypeId::VOID) else {
            return refuse!(
                self,
                826,
                node,
                "The elements of this array have no type in common. Write the type after `new`."
            );
        };
        values.iter_mut().for_each(|value| *value = self.convert(*value, element));
        let ty = self.make(Shape::Array { rank: rank as u8 }, &[element]);
        self.array_with(ty, &sizes, &values, node)
    }

    /// The size of each dimension of nested braces, and the elements in order.
    fn flatten(&mut self, node: NodeId, rank: usize) -> Option<(Vec<usize>, Vec<NodeId>)> {
        let (tree, mut sizes, mut level) = (self.tree, Vec::new(), vec![node]);
        for _ in 0..rank {
            let size = level.first().map_or(0, |first| tree.children(*first).len());
            for &row in &level {
                if tree.kind(row) != Kind::Initialiser {
                    refuse!(self, 846, row, "Each row of this array needs its own braces.");
                    return None;
                } else if tree.children(row).len() != size {
                    refuse!(self, 847, row, "Every row of this array must have {size} elements.");
                    return None;
                }
            }
            sizes.push(size);
            level = level.iter().flat_map(|row| tree.children(*row)).copied().collect();
        }
        Some((sizes, level))
    }

    pub(in crate::engine::check) fn array_with(
        &mut self,
        ty: TypeId,
        sizes: &[usize],
        values: &[Id],
        at: NodeId,
    ) -> Id {
        let base = self.stack.len();
        for &size in sizes {
            let size = self.int(size as i64, at);
            self.stack.push(size);
        }
        self.stack.extend_from_slice(values);
        self.node_from_stack(Form::ArrayOf, ty, at, base)
    }
}
