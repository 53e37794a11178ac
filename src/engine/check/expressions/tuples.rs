//! Tuples and objects of anonymous types, as written.

use crate::engine::check::Binder;
use crate::engine::check::build::{Ids, mark};
use crate::engine::check::model::special;
use crate::engine::check::universe::TypeVec;
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Shape, TypeId};
use crate::syntax::{Kind, NodeId, Symbol};

impl Binder<'_> {
    pub(super) fn tuple(&mut self, node: NodeId) -> Id {
        let (tree, mut values) = (self.tree, Ids::new());
        let is_named = |element: &NodeId| tree.kind(*element) == Kind::Argument;
        let elements = tree.children(node);
        let mut names: Vec<String> =
            elements.iter().map(|it| if is_named(it) { tree.name(*it) } else { "" }.into()).collect();
        self.check_tuple_names(&names, node);
        for (position, element) in elements.iter().enumerate() {
            let value = self.expression(if is_named(element) { tree.child(*element, 0) } else { *element });
            values.push(value);
            if self.ty(value) == TypeId::VOID {
                return refuse!(self, 8210, *element, "This call returns nothing, so it cannot be part of a tuple.");
            }
            let implied = self.implied_name(*element);
            let is_repeated = elements.iter().filter(|it| tree.name(**it) == implied).count() > 1;
            if !is_named(element)
                && !is_repeated
                && !implied.starts_with("Item")
                && Symbol::of(implied) != special::DISCARD
            {
                names[position] = implied.to_owned();
            }
        }
        let types: TypeVec = values.iter().map(|value| self.ty(*value)).collect();
        let names = self.universe.element_names(names);
        let is_untyped = types.contains(&TypeId::UNTYPED) && !types.contains(&TypeId::ERROR);
        let ty = if is_untyped { TypeId::UNTYPED } else { self.make(Shape::Tuple(names), &types) };
        let tuple = self.node(Form::Tuple, ty, node, &values);
        self.marked(tuple, mark::FLEXIBLE)
    }

    pub(super) fn anonymous(&mut self, node: NodeId) -> Id {
        let (tree, mut values, mut names) = (self.tree, Ids::new(), Vec::<String>::new());
        for &member in tree.children(node) {
            let entry = self.original(member);
            let (named, value) = match self.assigned_kind(entry) {
                Some(Kind::Name) => (tree.child(entry, 0), tree.child(entry, 1)),
                _ => (member, member),
            };
            let name = self.implied_name(named).to_owned();
            if name.is_empty() {
                return refuse!(self, 746, member, "This member needs a name, as in `Name = value`.");
            } else if names.contains(&name) {
                return refuse!(self, 833, member, "Two members are named `{name}`.");
            }
            let value = self.expression(value);
            if self.ty(value) == TypeId::VOID || self.is_null_literal(value) {
                return refuse!(self, 828, member, "`{name}` cannot be given {}.", self.describe(value));
            }
            names.push(name);
            values.push(self.typed(value));
        }
        let types: TypeVec = values.iter().map(|value| self.ty(*value)).collect();
        let names = self.universe.element_names(names);
        let ty = self.make(Shape::Anonymous(names), &types);
        self.node(Form::Tuple, ty, node, &values)
    }

    /// The name that a tuple's element or an anonymous type's member takes from its value.
    fn implied_name(&self, mut node: NodeId) -> &str {
        node = self.original(node);
        while self.tree.kind(node) == Kind::ConditionalAccess {
            node = self.tree.child(node, 1);
        }
        if matches!(self.tree.kind(node), Kind::Name | Kind::Member) { self.tree.name(node) } else { "" }
    }
}
