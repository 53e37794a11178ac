//! `?:`, `??`, `?.`, `as` and switch expressions.

use super::Coverage;
use crate::engine::check::build::{Ids, mark};
use crate::engine::check::{Binder, FAILED, MAX_DEPTH};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Shape, TypeId};
use crate::syntax::NodeId;

impl Binder<'_> {
    pub(super) fn conditional(&mut self, node: NodeId) -> Id {
        let tree = self.tree;
        let condition = self.condition(tree.child(node, 0));
        let (then, otherwise) = (self.expression(tree.child(node, 1)), self.expression(tree.child(node, 2)));
        if [condition, then, otherwise].iter().any(|part| self.has_failed(*part)) {
            return FAILED;
        }
        let (one, other) = (self.ty(then), self.ty(otherwise));
        let to_other = other != TypeId::UNTYPED && self.converts(then, other);
        let to_one = one != TypeId::UNTYPED && self.converts(otherwise, one);
        let ty = match (to_one, to_other) {
            _ if one == TypeId::VOID || other == TypeId::VOID => TypeId::UNTYPED,
            (true, true) if !self.same(one, other) && self.type_converts(one, other) => other,
            (true, _) => one,
            (_, true) => other,
            _ => TypeId::UNTYPED,
        };
        let parts = match ty {
            TypeId::UNTYPED => [condition, then, otherwise],
            _ => [condition, self.convert(then, ty), self.convert(otherwise, ty)],
        };
        let either = self.node(Form::If, ty, node, &parts);
        match parts.map(|part| self.constant(part)) {
            [Some(holds), Some(then), Some(otherwise)] if ty != TypeId::UNTYPED => {
                self.folded(either, &parts, if holds == Form::Int(0) { otherwise } else { then })
            }
            _ => self.marked(either, mark::FLEXIBLE),
        }
    }

    pub(super) fn coalesce(&mut self, node: NodeId) -> Id {
        let (left, right) = (self.expression(self.tree.child(node, 0)), self.expression(self.tree.child(node, 1)));
        if self.has_failed(left) || self.has_failed(right) {
            return FAILED;
        }
        let left = if self.is_null_literal(left) { self.convert(left, self.ty(right)) } else { self.typed(left) };
        let (one, other, inner) = (self.ty(left), self.ty(right), self.non_nullable(self.ty(left)));
        let ty = match other {
            _ if self.is_value_type(one) && inner == one || one == TypeId::UNTYPED => None,
            _ if self.converts(right, inner) => Some(inner),
            _ if self.converts(right, one) => Some(one),
            TypeId::UNTYPED => None,
            _ => self.type_converts(inner, other).then_some(other),
        };
        let Some(ty) = ty else {
            let (one, other) = (self.describe(left), self.describe(right));
            return refuse!(self, 19, node, "The operator `??` cannot be used between {one} and {other}.");
        };
        let mut steps = Ids::new();
        let left = self.reusable(left, &mut steps);
        let (test, present) = (self.is_null(left), self.retype(left, inner));
        let parts = [test, self.convert(right, ty), self.convert(present, ty)];
        let either = self.node(Form::If, ty, node, &parts);
        self.after(&steps, either)
    }

    pub(super) fn conditional_access(&mut self, node: NodeId) -> Id {
        let (target, mut steps) = (self.value(self.tree.child(node, 0)), Ids::new());
        let ty = self.ty(target);
        if self.is_value_type(ty) && self.shape(ty) != Shape::Nullable {
            return refuse!(
                self,
                23,
                node,
                "The operator `?.` cannot be used on {}, which is never null.",
                self.describe(target)
            );
        }
        let target = self.spill(target, &mut steps);
        let present = self.retype(target, self.non_nullable(ty));
        let around = std::mem::replace(&mut self.context.receiver, present);
        let value = self.value(self.tree.child(node, 1));
        self.context.receiver = around;
        let (test, inner) = (self.is_null(target), self.ty(value));
        let ty = match inner {
            TypeId::ERROR => return FAILED,
            TypeId::VOID => inner,
            _ if self.admits_null(inner) || self.is_type_parameter(inner) => inner,
            _ => self.nullable_of(inner),
        };
        let null = if ty == TypeId::VOID { Id::NOTHING } else { self.leaf(Form::Default, ty, node) };
        let value = self.retype(value, ty);
        let either = self.node(Form::If, ty, node, &[test, null, value]);
        self.after(&steps, either)
    }

    pub(super) fn as_type(&mut self, node: NodeId) -> Id {
        let (value, ty) = (self.expression(self.tree.child(node, 0)), self.value_type(self.tree.child(node, 1)));
        let (from, inner) = (self.ty(value), self.non_nullable(ty));
        if from == TypeId::ERROR || ty == TypeId::ERROR {
            return FAILED;
        } else if !self.admits_null(ty) {
            let code = if self.is_type_parameter(ty) { 413 } else { 77 };
            return refuse!(self, code, node, "`as` needs a type that can be null, and `{}` cannot.", self.spell(ty));
        } else if from == TypeId::UNTYPED {
            return self.convert(value, ty);
        } else if !self.may_be(self.non_nullable(from), inner) && !self.is_open(from) && !self.is_open(ty) {
            return refuse!(
                self,
                39,
                node,
                "This is {}, which can never be of type `{}`.",
                self.describe(value),
                self.spell(ty)
            );
        }
        let mut steps = Ids::new();
        let value = self.reusable(value, &mut steps);
        let test = self.node(Form::Is(inner), TypeId::BOOL, node, &[value]);
        let parts = [test, self.retype(value, ty), self.leaf(Form::Default, ty, node)];
        let either = self.node(Form::If, ty, node, &parts);
        self.after(&steps, either)
    }

    pub(super) fn switch_expression(&mut self, node: NodeId) -> Id {
        let (tree, mut steps) = (self.tree, Ids::new());
        let arms = tree.children(node).get(1..).unwrap_or_default();
        if arms.len() as u32 + self.depth > MAX_DEPTH {
            return unsupported!(self, node, "a switch expression with this many arms");
        }
        let input = self.value(tree.child(node, 0));
        let input = self.spill(input, &mut steps);
        let (mut tests, mut results, mut covered) = (Ids::new(), Ids::new(), Coverage::default());
        self.depth += arms.len() as u32;
        for &arm in arms {
            let outer = self.open_scope();
            tests.push(self.guarded_pattern(arm, input, &mut covered, 8510));
            results.push(self.expression(tree.child(arm, 2)));
            let is_waiting = results.last().is_some_and(|result| matches!(self.form(*result), Form::Pending(_)));
            if is_waiting && self.scopes.variables.len() > self.scopes.start {
                unsupported!(self, arm, "a result without a type in an arm that declares variables");
            }
            self.close_scope_into(outer, &mut steps);
        }
        self.depth -= arms.len() as u32;
        let common = self.best_common_type(&results).filter(|ty| *ty != TypeId::VOID);
        let ty =
            common.filter(|ty| results.iter().all(|result| self.converts(*result, *ty))).unwrap_or(TypeId::UNTYPED);
        if ty == TypeId::ERROR {
            return FAILED;
        }
        let name = if self.library.class("SwitchExpressionException", 0).is_some() {
            "SwitchExpressionException"
        } else {
            "InvalidOperationException"
        };
        let exception = self.library_type(name, &[], node);
        let exception = self.construct_with(exception, &[], node);
        let mut value = self.node(Form::Throw, ty, node, &[exception]);
        for (test, result) in tests.into_iter().zip(results).rev() {
            let result = if ty == TypeId::UNTYPED { result } else { self.convert(result, ty) };
            let either = self.node(Form::If, ty, node, &[test, result, value]);
            value = self.marked(either, mark::FLEXIBLE);
        }
        let value = self.after(&steps, value);
        self.marked(value, mark::FLEXIBLE)
    }
}
