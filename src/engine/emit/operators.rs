//! Arithmetic, conversions and conditions.

use super::Emitter;
use super::code::{Instruction, Register, Target};
use super::control::Goal;
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;
use crate::syntax::Op;

impl Emitter<'_> {
    pub(super) fn unary(&mut self, id: Id, op: Op, checked: bool, result: Register) {
        if op == Op::Not {
            return self.truth(id, result);
        }
        let ty = self.number_type(id);
        let right = self.value(self.widened(self.child(id, 0)));
        let left = self.temporary();
        let (op, bits) = match (op, ty) {
            (Op::Complement, TypeId::UINT) => (Op::Xor, u64::from(u32::MAX)),
            (Op::Complement, _) => (Op::Xor, u64::MAX),
            (_, TypeId::FLOAT | TypeId::DOUBLE) => (op, (-0.0f64).to_bits()),
            _ => (op, 0),
        };
        self.add(Instruction::Set(left, ty, bits));
        self.add(Instruction::Binary { result, left, right, op, checked, ty });
    }

    pub(super) fn binary(&mut self, id: Id, op: Op, checked: bool, result: Register) {
        let (mut first, mut second) = (self.child(id, 0), self.child(id, 1));
        let ty = self.number_type(first);
        if matches!(op, Op::And | Op::Or) || (is_comparison(op) && ty != TypeId::ULONG) {
            return self.truth(id, result);
        }
        if matches!(op, Op::Add | Op::Multiply) && self.integer(first).is_some() {
            (first, second) = (second, first);
        }
        let left = self.value_before(self.widened(first), &[second]);
        if ty == TypeId::INT
            && let Some(constant) = self.integer(second)
            && let Some(instruction) = with_constant(op, checked, result, left, constant as i32)
        {
            return self.add(instruction);
        }
        let right = self.value(self.widened(second));
        self.add(match (ty, op, checked) {
            (TypeId::INT, Op::Add, false) => Instruction::AddInt(result, left, right),
            (TypeId::INT, Op::Subtract, false) => Instruction::SubtractInt(result, left, right),
            (TypeId::INT, Op::Multiply, false) => Instruction::MultiplyInt(result, left, right),
            (TypeId::INT, Op::Divide, _) => Instruction::DivideInt(result, left, right),
            (TypeId::INT, Op::Remainder, _) => Instruction::RemainderInt(result, left, right),
            (TypeId::LONG, Op::Add, false) => Instruction::AddLong(result, left, right),
            (TypeId::LONG, Op::Subtract, false) => Instruction::SubtractLong(result, left, right),
            (TypeId::LONG, Op::Multiply, false) => Instruction::MultiplyLong(result, left, right),
            (TypeId::LONG, Op::Remainder, _) => Instruction::RemainderLong(result, left, right),
            (TypeId::DOUBLE, Op::Add, _) => Instruction::AddDouble(result, left, right),
            (TypeId::DOUBLE, Op::Subtract, _) => Instruction::SubtractDouble(result, left, right),
            (TypeId::DOUBLE, Op::Multiply, _) => Instruction::MultiplyDouble(result, left, right),
            (TypeId::DOUBLE, Op::Divide, _) => Instruction::DivideDouble(result, left, right),
            _ => Instruction::Binary { result, left, right, op, checked, ty },
        });
    }

    pub(super) fn convert(&mut self, id: Id, checked: bool, result: Register) {
        let (source, ty) = (self.child(id, 0), self.value_type(self.module.node(id).ty));
        let (from, to) = (self.number_type(source), self.number_type(id));
        let value = self.value(self.widened(source));
        self.add(if keeps_bits(from, to) {
            Instruction::Widen(result, value, ty)
        } else {
            Instruction::Convert { result, value, from: from.0 as u8, to: to.0 as u8, checked, ty }
        });
    }

    /// Skips a conversion that changes no bits, for an instruction that does not look at its operand's type.
    pub(super) fn widened(&self, id: Id) -> Id {
        if !matches!(self.module.node(id).form, Form::Convert { .. }) {
            return id;
        }
        let source = self.child(id, 0);
        if keeps_bits(self.number_type(source), self.number_type(id)) { source } else { id }
    }

    /// The value of a condition that has only a jumping form.
    pub(super) fn truth(&mut self, id: Id, result: Register) {
        let (otherwise, end) = (self.label(), self.label());
        self.branch(id, false, otherwise);
        self.add(Instruction::Set(result, TypeId::BOOL, 1));
        self.add(Instruction::Jump(end));
        self.place(otherwise);
        self.add(Instruction::Set(result, TypeId::BOOL, 0));
        self.place(end);
    }

    /// Jumps to `target` if the condition comes out as `when`.
    pub(super) fn branch(&mut self, id: Id, when: bool, target: Target) {
        self.within(id, |emitter| {
            if !emitter.with_shortcut(id, Goal::Branch(when, target)) {
                emitter.condition(id, when, target);
            }
        });
    }

    fn condition(&mut self, id: Id, when: bool, target: Target) {
        let (first, second) = (self.child(id, 0), self.child(id, 1));
        match self.module.node(id).form {
            Form::Int(value) => {
                if (value != 0) == when {
                    self.add(Instruction::Jump(target));
                }
            }
            Form::Unary { op: Op::Not, .. } => self.branch(first, !when, target),
            Form::Binary { op: op @ (Op::And | Op::Or), .. } => {
                let (decisive, end) = (op == Op::Or, self.label());
                self.branch(first, decisive, if decisive == when { target } else { end });
                self.branch(second, when, target);
                self.place(end);
            }
            Form::Binary { op, .. } if is_comparison(op) && self.number_type(first) != TypeId::ULONG => {
                self.compare(first, op, second, when, target);
            }
            Form::SameText => {
                let (left, right) = (self.value_before(first, &[second]), self.value(second));
                self.add(Instruction::JumpOnSameText(left, right, when, target));
            }
            Form::IsNull => {
                let value = self.value(first);
                self.add(Instruction::JumpOnNull(value, when, target));
            }
            Form::Next(local) => {
                let (element, cursor) = (self.home(local), self.value(first));
                self.add(Instruction::JumpOnNext(element, cursor, when, target));
            }
            Form::Block | Form::If | Form::Choice(_) => self.compound(id, Goal::Branch(when, target)),
            _ => {
                let value = self.value(id);
                self.add(jump_on_constant(value, if when { Op::NotEqual } else { Op::Equal }, 0, target));
            }
        }
    }

    fn compare(&mut self, first: Id, op: Op, second: Id, when: bool, target: Target) {
        let left = self.value_before(self.widened(first), &[second]);
        if matches!(self.number_type(first), TypeId::FLOAT | TypeId::DOUBLE) {
            let right = self.value(self.widened(second));
            return self.add(Instruction::JumpOnReals(left, op, right, when, target));
        }
        let op = if when { op } else { negated(op) };
        if let Some(constant) = self.integer(second).filter(|&constant| constant < i64::MAX) {
            return self.add(jump_on_constant(left, op, constant, target));
        }
        let right = self.value(self.widened(second));
        self.add(match op {
            Op::Equal => Instruction::JumpIfEqual(left, right, target),
            Op::NotEqual => Instruction::JumpIfNotEqual(left, right, target),
            Op::Less => Instruction::JumpIfLess(left, right, target),
            Op::Greater => Instruction::JumpIfLess(right, left, target),
            Op::LessOrEqual => Instruction::JumpIfAtLeast(right, left, target),
            _ => Instruction::JumpIfAtLeast(left, right, target),
        });
    }

    fn integer(&self, id: Id) -> Option<i64> {
        if let Form::Int(value) = self.module.node(self.widened(id)).form { Some(value) } else { None }
    }

    fn number_type(&self, id: Id) -> TypeId {
        let ty = self.module.node(id).ty;
        if ty <= TypeId::OBJECT { ty } else { self.module.types.underlying(self.value_type(ty)) }
    }
}

fn with_constant(op: Op, checked: bool, result: Register, left: Register, constant: i32) -> Option<Instruction> {
    Some(match op {
        Op::Add if !checked => Instruction::AddIntConstant(result, left, constant),
        Op::Subtract if !checked => Instruction::AddIntConstant(result, left, constant.wrapping_neg()),
        Op::Multiply if !checked => Instruction::MultiplyIntConstant(result, left, constant),
        Op::Divide if constant > 0 => Instruction::DivideIntConstant(result, left, constant),
        Op::Remainder if constant > 0 => Instruction::RemainderIntConstant(result, left, constant),
        _ => return None,
    })
}

pub(super) fn jump_on_constant(left: Register, op: Op, constant: i64, target: Target) -> Instruction {
    match op {
        Op::Equal => Instruction::JumpIfEqualConstant(left, constant, target),
        Op::NotEqual => Instruction::JumpIfNotEqualConstant(left, constant, target),
        Op::Less => Instruction::JumpIfLessConstant(left, constant, target),
        Op::LessOrEqual => Instruction::JumpIfLessConstant(left, constant + 1, target),
        Op::Greater => Instruction::JumpIfAtLeastConstant(left, constant + 1, target),
        _ => Instruction::JumpIfAtLeastConstant(left, constant, target),
    }
}

fn is_comparison(op: Op) -> bool {
    matches!(op, Op::Equal | Op::NotEqual | Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual)
}

/// Right for integers only: with NaN, a comparison and its opposite are both false.
fn negated(op: Op) -> Op {
    match op {
        Op::Equal => Op::NotEqual,
        Op::NotEqual => Op::Equal,
        Op::Less => Op::GreaterOrEqual,
        Op::LessOrEqual => Op::Greater,
        Op::Greater => Op::LessOrEqual,
        _ => Op::Less,
    }
}

fn keeps_bits(from: TypeId, to: TypeId) -> bool {
    match (from.range(), to.range()) {
        (Some(from), Some(to)) => to.0 <= from.0 && from.1 <= to.1,
        _ => from == to || (from, to) == (TypeId::FLOAT, TypeId::DOUBLE),
    }
}
