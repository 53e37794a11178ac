//! Unary and binary operators.

use crate::engine::check::build::Ids;
use crate::engine::check::calls::Argument;
use crate::engine::check::model::{FoundVec, special};
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Category, Shape, TypeId, TypeList};
use crate::syntax::{Kind, NodeId, Op};

pub fn is_comparison(op: Op) -> bool {
    matches!(op, Op::Equal | Op::NotEqual | Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual)
}

/// Arithmetic on anything smaller than an `int` is done in `int`.
fn promoted(ty: TypeId) -> TypeId {
    ty.max(TypeId::INT)
}

impl Binder<'_> {
    pub(super) fn prefix(&mut self, node: NodeId) -> Id {
        let (op, child) = (self.tree.op(node), self.tree.child(node, 0));
        if op == Op::Xor {
            return unsupported!(self, node, "an index from the end outside square brackets");
        }
        let operand = self.expression(child);
        if op == Op::Subtract && self.tree.kind(child) == Kind::Integer && !self.tree.name(child).contains(['u', 'U']) {
            // These two literals are too large for their type until they are negated.
            match (self.ty(operand), self.form(operand)) {
                (TypeId::UINT, Form::Int(0x8000_0000)) => return self.int(i32::MIN.into(), node),
                (TypeId::ULONG, Form::Int(i64::MIN)) => return self.leaf(Form::Int(i64::MIN), TypeId::LONG, node),
                _ => {}
            }
        }
        self.operate_unary(op, operand, node)
    }

    pub(super) fn operate_unary(&mut self, op: Op, operand: Id, at: NodeId) -> Id {
        let from = self.ty(operand);
        let ty = match op {
            _ if from == TypeId::ERROR => return FAILED,
            Op::Not if from == TypeId::BOOL => from,
            Op::Subtract if from == TypeId::UINT => TypeId::LONG,
            Op::Subtract if from.is_numeric() && from != TypeId::ULONG => promoted(from),
            Op::Add if from.is_numeric() => {
                let value = self.change_type(operand, promoted(from), at);
                return if self.constant(value).is_some() { value } else { self.after(&[Id::NOTHING], value) };
            }
            Op::Complement if from.is_integer() || from == TypeId::CHAR => promoted(from),
            _ => return self.operate_unary_rarely(op, operand, at),
        };
        let operand = self.change_type(operand, ty, self.at(operand));
        let node = match ty {
            TypeId::DECIMAL => self.decimal_operator(op, &[operand], at),
            _ => self.node(Form::Unary { op, checked: self.context.checked == Some(true) }, ty, at, &[operand]),
        };
        self.fold_unary(node, op, operand)
    }

    fn operate_unary_rarely(&mut self, op: Op, operand: Id, at: NodeId) -> Id {
        let from = self.ty(operand);
        if op == Op::Complement && self.category(from) == Category::Enum {
            let number = self.change_type(operand, self.underlying(from), at);
            let around = self.context.checked.replace(false);
            let result = self.operate_unary(op, number, at);
            let result = self.change_type(result, from, at);
            self.context.checked = around;
            return result;
        }
        if self.shape(from) == Shape::Nullable {
            return self.lift(op, &[operand], at, |binder, operands| binder.operate_unary(op, operands[0], at));
        }
        self.declared_operator(op, &[operand], at).unwrap_or_else(|| {
            refuse!(self, 23, at, "The operator `{}` cannot be used on {}.", op.text(), self.describe(operand))
        })
    }

    pub(in crate::engine::check) fn operate(&mut self, op: Op, left: Id, right: Id, at: NodeId) -> Id {
        let (one, other) = (self.ty(left), self.ty(right));
        if one.is_numeric() && other.is_numeric() {
            return self.operate_on_numbers(op, left, right, at);
        }
        let is_logical = matches!(op, Op::And | Op::Or | Op::BitAnd | Op::BitOr | Op::Xor | Op::Equal | Op::NotEqual);
        match (one, other) {
            (TypeId::ERROR, _) | (_, TypeId::ERROR) => FAILED,
            (TypeId::BOOL, TypeId::BOOL) if is_logical => {
                let node = self.binary(op, TypeId::BOOL, at, left, right);
                self.fold_binary(node, op, left, right)
            }
            _ => self.operate_rarely(op, left, right, at).unwrap_or_else(|| self.no_operator(op, left, right, at)),
        }
    }

    fn operate_on_numbers(&mut self, op: Op, left: Id, right: Id, at: NodeId) -> Id {
        if op == Op::UnsignedShiftRight {
            return self.shift_unsigned(left, right, at);
        }
        let is_shift = matches!(op, Op::ShiftLeft | Op::ShiftRight);
        let is_bitwise = is_shift || matches!(op, Op::BitAnd | Op::BitOr | Op::Xor);
        let ty = match is_shift {
            true => self.converts(right, TypeId::INT).then_some(promoted(self.ty(left))),
            false => self.common_number(left, right),
        };
        let Some(ty) = ty.filter(|ty| !matches!(op, Op::And | Op::Or) && (ty.is_integer() || !is_bitwise)) else {
            return self.no_operator(op, left, right, at);
        };
        let (left, right) = (self.convert(left, ty), self.convert(right, if is_shift { TypeId::INT } else { ty }));
        let (result, checked) = (if is_comparison(op) { TypeId::BOOL } else { ty }, self.context.checked == Some(true));
        let node = match ty {
            TypeId::DECIMAL => self.decimal_operator(op, &[left, right], at),
            _ => self.node(Form::Binary { op, checked }, result, at, &[left, right]),
        };
        self.fold_binary(node, op, left, right)
    }

    fn shift_unsigned(&mut self, left: Id, right: Id, at: NodeId) -> Id {
        let ty = promoted(self.ty(left));
        if !ty.is_integer() {
            return self.no_operator(Op::UnsignedShiftRight, left, right, at);
        }
        let around = self.context.checked.replace(false);
        let bits = self.change_type(left, if ty <= TypeId::UINT { TypeId::UINT } else { TypeId::ULONG }, at);
        let shifted = self.operate(Op::ShiftRight, bits, right, at);
        let result = self.change_type(shifted, ty, at);
        self.context.checked = around;
        result
    }

    /// The type in which two numbers meet.
    fn common_number(&mut self, left: Id, right: Id) -> Option<TypeId> {
        let widest = promoted(self.ty(left).max(self.ty(right)));
        if matches!(widest, TypeId::INT | TypeId::LONG | TypeId::FLOAT | TypeId::DOUBLE)
            || self.converts(left, widest) && self.converts(right, widest)
        {
            return Some(widest);
        }
        (widest == TypeId::UINT).then_some(TypeId::LONG)
    }

    fn decimal_operator(&mut self, op: Op, operands: &[Id], at: NodeId) -> Id {
        let operators = self.own_members(TypeId::DECIMAL, special::operator(op));
        match operators.iter().find(|found| self.parameters(found.member).len() == operands.len()) {
            Some(found) => self.call_plainly(*found, operands, at),
            None => unsupported!(self, at, "the operator {} on decimals", op.text()),
        }
    }

    fn operate_rarely(&mut self, op: Op, left: Id, right: Id, at: NodeId) -> Option<Id> {
        let (one, other) = (self.ty(left), self.ty(right));
        let is_operand = |id: Id| match self.ty(id) {
            TypeId::UNTYPED => matches!(self.form(id), Form::Default),
            ty => ty != TypeId::VOID,
        };
        let is_text = op == Op::Add && (one == TypeId::STRING || other == TypeId::STRING);
        if !is_operand(left) || !is_operand(right) {
            let are_objects = is_text && self.converts(left, TypeId::OBJECT) && self.converts(right, TypeId::OBJECT);
            let objects = are_objects.then(|| [left, right].map(|side| self.convert(side, TypeId::OBJECT)))?;
            return Some(self.node(Form::Concat, TypeId::STRING, at, &objects));
        } else if matches!(op, Op::And | Op::Or) {
            return None;
        }
        if let Some(result) = self.declared_operator(op, &[left, right], at) {
            return Some(result);
        }
        if is_text || op == Op::Add && (self.joins_null(one, right) || self.joins_null(other, left)) {
            return Some(self.concatenate(left, right, at));
        }
        if one == TypeId::UNTYPED || other == TypeId::UNTYPED {
            return self.operate_with_null(op, left, right, at);
        }
        if self.shape(one) == Shape::Nullable || self.shape(other) == Shape::Nullable {
            if self.non_nullable(one) == TypeId::BOOL && matches!(op, Op::BitAnd | Op::BitOr) {
                return Some(unsupported!(self, at, "the operator {} on `bool?`", op.text()));
            }
            return Some(self.lift(op, &[left, right], at, |binder, it| binder.operate(op, it[0], it[1], at)));
        }
        match (self.category(one), self.category(other)) {
            (Category::Enum, _) | (_, Category::Enum) => self.operate_on_enums(op, left, right, at),
            (Category::Delegate, Category::Delegate) => Some(unsupported!(self, at, "an operator on delegates")),
            _ if [one, other]
                .iter()
                .any(|ty| self.definition(*ty).is_some() && !self.own_members(*ty, special::IMPLICIT).is_empty()) =>
            {
                Some(unsupported!(self, at, "an operator that needs a conversion of the program's own"))
            }
            _ if matches!(op, Op::Equal | Op::NotEqual) => self.equality(op, left, right, at),
            _ => None,
        }
    }

    /// Beside a value that has no `+` of its own, null is taken for a string.
    fn joins_null(&mut self, ty: TypeId, null: Id) -> bool {
        let ty = self.non_nullable(ty);
        let operators = [special::operator(Op::Add), special::IMPLICIT];
        self.is_null_literal(null)
            && ty != TypeId::UNTYPED
            && !self.underlying(ty).is_numeric()
            && self.category(ty) != Category::Delegate
            && operators.into_iter().all(|name| self.members(ty, name).is_empty())
    }

    fn operate_on_enums(&mut self, op: Op, left: Id, right: Id, at: NodeId) -> Option<Id> {
        let is_left = self.category(self.ty(left)) == Category::Enum;
        let (ty, other) = if is_left { (self.ty(left), right) } else { (self.ty(right), left) };
        let number = self.underlying(ty);
        let result = match op {
            Op::Add | Op::Subtract if self.converts(other, number) => ty,
            _ if !self.converts(other, ty) => return None,
            Op::Subtract => number,
            Op::BitAnd | Op::BitOr | Op::Xor => ty,
            _ if is_comparison(op) => TypeId::BOOL,
            _ => return None,
        };
        let (left, right) = (self.change_type(left, number, at), self.change_type(right, number, at));
        let value = self.operate(op, left, right, at);
        Some(self.change_type(value, result, at))
    }

    /// An operator that the type of an operand declares.
    pub(super) fn declared_operator(&mut self, op: Op, operands: &[Id], at: NodeId) -> Option<Id> {
        let mut candidates = FoundVec::new();
        for &operand in operands {
            if matches!(self.shape(self.ty(operand)), Shape::User(_) | Shape::Library(_)) {
                let mut found = self.members(self.ty(operand), special::operator(op));
                found.retain(|it| !candidates.iter().any(|other| (other.member, other.owner) == (it.member, it.owner)));
                candidates.extend(found);
            }
        }
        if candidates.is_empty() {
            return None;
        }
        let arguments: Vec<Argument> =
            operands.iter().map(|operand| Argument::plain(*operand, self.at(*operand))).collect();
        let selection = self.resolve(&candidates, TypeList::default(), &arguments).ok()?;
        Some(self.emit_call(selection, super::Receiver::Type, &arguments, at))
    }

    /// Applies an operator to operands that may be null.
    pub(super) fn lift(
        &mut self,
        op: Op,
        operands: &[Id],
        at: NodeId,
        apply: impl FnOnce(&mut Self, &[Id]) -> Id,
    ) -> Id {
        let (mut steps, mut present, mut nulls) = (Ids::new(), Ids::new(), Ids::new());
        for &operand in operands {
            let is_nullable = self.shape(self.ty(operand)) == Shape::Nullable;
            let operand = if self.constant(operand).is_some() { operand } else { self.spill(operand, &mut steps) };
            nulls.push(if is_nullable { self.is_null(operand) } else { self.boolean(false, at) });
            present.push(self.retype(operand, self.non_nullable(self.ty(operand))));
        }
        let value = apply(self, &present);
        if self.has_failed(value) {
            return FAILED;
        }
        let any_null = if let [one, other] = nulls[..] { self.or(one, other) } else { nulls[0] };
        let ty = if is_comparison(op) { self.ty(value) } else { self.nullable_of(self.ty(value)) };
        let otherwise = match op {
            Op::Equal | Op::NotEqual if nulls.iter().any(|null| self.constant(*null).is_some()) => {
                self.boolean(op == Op::NotEqual, at)
            }
            Op::Equal | Op::NotEqual => self.binary(op, TypeId::BOOL, at, nulls[0], nulls[1]),
            _ => self.default_value(ty, at),
        };
        let value = self.retype(value, ty);
        let either = self.node(Form::If, ty, at, &[any_null, otherwise, value]);
        self.after(&steps, either)
    }

    #[cold]
    fn no_operator(&mut self, op: Op, left: Id, right: Id, at: NodeId) -> Id {
        let (one, other) = (self.ty(left), self.ty(right));
        if self.report.is_quiet {
            return self.fail(19, at, None);
        }
        if self.category(one) == Category::Delegate && matches!(op, Op::Add | Op::Subtract) && other == TypeId::UNTYPED
        {
            return unsupported!(self, at, "an operator on delegates");
        }
        for side in [left, right] {
            if self.ty(side) == TypeId::UNTYPED && !matches!(self.form(side), Form::Default | Form::Pending(_)) {
                return self.typed(side);
            }
        }
        let is_arithmetic =
            is_comparison(op) || matches!(op, Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Remainder);
        let code = if is_arithmetic && one.is_integer() && other.is_integer() { 34 } else { 19 };
        let advice = match (one.min(other), one.max(other)) {
            (TypeId::CHAR, TypeId::STRING) => " A `char` is written in single quotes, a string in double quotes.",
            (TypeId::FLOAT | TypeId::DOUBLE, TypeId::DECIMAL) => " Write m after a number to make it a decimal.",
            (_, TypeId::UNTYPED) if !self.is_null_literal(left) && !self.is_null_literal(right) => {
                " A call needs parentheses ()."
            }
            _ => "",
        };
        let (one, other) = (self.describe(left), self.describe(right));
        refuse!(self, code, at, "The operator `{}` cannot be used between {one} and {other}.{advice}", op.text())
    }
}
