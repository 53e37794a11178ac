//! `==` and `!=` on strings, references, tuples and null.

use crate::engine::check::Binder;
use crate::engine::check::build::{Ids, mark};
use crate::engine::check::model::special;
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Category, Shape, TypeId};
use crate::syntax::{NodeId, Op};

impl Binder<'_> {
    /// Compares two typed values that are not numbers, nullable, or of a type with its own operator.
    pub(super) fn equality(&mut self, op: Op, left: Id, right: Id, at: NodeId) -> Option<Id> {
        let (one, other) = (self.ty(left), self.ty(right));
        let same = if one == TypeId::STRING && other == TypeId::STRING {
            let node = self.node(Form::SameText, TypeId::BOOL, at, &[left, right]);
            match self.constant(left).zip(self.constant(right)) {
                Some((one, other)) => {
                    self.folded(node, &[left, right], Form::Int(self.same_constant(one, other).into()))
                }
                None => node,
            }
        } else if let (Some(ones), Some(others)) = (self.tuple_elements(one), self.tuple_elements(other)) {
            if ones.len() != others.len() {
                return Some(refuse!(
                    self,
                    8384,
                    at,
                    "These tuples have {} and {} elements.",
                    ones.len(),
                    others.len()
                ));
            }
            let (mut steps, mut tests) = (Ids::new(), Ids::new());
            let (left, right) = (self.spill(left, &mut steps), self.spill(right, &mut steps));
            for position in 0..ones.len() {
                let (left, right) = (self.item(left, position, at), self.item(right, position, at));
                tests.push(self.operate(Op::Equal, left, right, at));
            }
            let all = self.all(&tests, at);
            self.after(&steps, all)
        } else if self.is_reference_type(one) && self.is_reference_type(other) && self.may_be(one, other) {
            self.node(Form::SameObject, TypeId::BOOL, at, &[left, right])
        } else {
            return None;
        };
        Some(if op == Op::Equal { same } else { self.operate_unary(Op::Not, same, at) })
    }

    /// One operand or both are `null` or `default`.
    pub(super) fn operate_with_null(&mut self, op: Op, left: Id, right: Id, at: NodeId) -> Option<Id> {
        let is_equality = matches!(op, Op::Equal | Op::NotEqual);
        let (null, value) = if self.ty(left) == TypeId::UNTYPED { (left, right) } else { (right, left) };
        let ty = self.ty(value);
        let target = match self.non_nullable(ty) {
            TypeId::UNTYPED => return is_equality.then(|| self.boolean(op == Op::Equal, at)),
            _ if self.is_marked(null, mark::DEFAULT) => is_equality.then_some(ty)?,
            _ if is_equality && ty != TypeId::STRING && (self.admits_null(ty) || self.is_type_parameter(ty)) => {
                let test = self.node(Form::IsNull, TypeId::BOOL, at, &[value]);
                return Some(if op == Op::Equal { test } else { self.not(test) });
            }
            TypeId::STRING if is_equality => ty,
            inner if self.has_operators(inner, op) => self.nullable_of(inner),
            _ => return None,
        };
        let null = self.convert(null, target);
        let (left, right) = if value == left { (left, null) } else { (null, right) };
        Some(self.operate(op, left, right, at))
    }

    /// Whether it is a value type whose operator can be lifted to null.
    fn has_operators(&self, ty: TypeId, op: Op) -> bool {
        match self.category(ty) {
            Category::Enum => true,
            Category::Struct => {
                self.shape(ty) == Shape::Simple || !self.own_members(ty, special::operator(op)).is_empty()
            }
            _ => false,
        }
    }
}
