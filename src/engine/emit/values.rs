//! Expressions.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::code::{Instruction, Operation, Register, Window};
use super::control::Goal;
use super::{Constant, Emitter};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Shape, TypeId};

/// A longer array literal is filled element by element, to spare registers.
const SHORT_ARRAY: usize = 32;

impl Emitter<'_> {
    /// Evaluates `id` into `result`, which is written last: it may be a local that the expression reads.
    pub(super) fn evaluate(&mut self, id: Id, result: Register) {
        self.within(id, |emitter| emitter.expression(id, result));
    }

    /// A missing child reads as `Nothing`.
    pub(super) fn child(&self, id: Id, position: usize) -> Id {
        self.taken(self.module.children(id).get(position).copied().unwrap_or(Id::NOTHING))
    }

    pub(super) fn expression(&mut self, id: Id, result: Register) {
        let node = self.module.node(id);
        let (ty, first) = (node.ty, self.child(id, 0));
        match node.form {
            Form::Int(value) => self.add(Instruction::Set(result, self.value_type(ty), value as u64)),
            Form::Real(value) => self.add(Instruction::Set(result, self.value_type(ty), value.to_bits())),
            Form::Decimal(index) => {
                let value = self.module.decimals.get(index as usize).copied().unwrap_or_default();
                self.program.constants.push(Constant::Decimal(value));
                self.add(Instruction::Constant(result, self.program.constants.len() as u32 - 1));
            }
            Form::String(text) => {
                let constant = self.intern(self.module.text(text));
                self.add(Instruction::Constant(result, constant));
            }
            Form::Default => self.default(ty, result),
            Form::TypeOf(named) => self.add(Instruction::Set(result, ty, u64::from(named.0))),
            Form::Local(_) | Form::Static(_) | Form::Field(_) | Form::Element => self.read(id, result),
            Form::Assign => self.assign(id, Some(result)),
            Form::Ref => self.reference(first, result),
            Form::Unary { op, checked } => self.unary(id, op, checked, result),
            Form::Binary { op, checked } => self.binary(id, op, checked, result),
            Form::SameText | Form::IsNull | Form::Next(_) => self.truth(id, result),
            Form::Convert { checked } => self.convert(id, checked, result),
            Form::Retype => self.evaluate(first, result),
            Form::Call(_) | Form::CallVirtual(_) | Form::Native(..) | Form::Closure(_) | Form::Invoke => {
                self.call(id, result);
            }
            Form::Block | Form::If | Form::Choice(_) if ty != TypeId::VOID => self.compound(id, Goal::Value(result)),
            Form::ArrayOf => self.array_literal(id, result),
            _ => self.access(id, result),
        }
    }

    fn access(&mut self, id: Id, result: Register) {
        let first = self.child(id, 0);
        match self.module.node(id).form {
            Form::Length => {
                let value = self.value(first);
                let is_text = self.module.node(first).ty == TypeId::STRING;
                self.add(if is_text {
                    Instruction::TextLength(result, value)
                } else {
                    Instruction::Length(result, value)
                });
            }
            Form::CharAt => {
                let text = self.value_before(first, &[self.child(id, 1)]);
                let index = self.value(self.widened(self.child(id, 1)));
                self.add(Instruction::CharAt(result, text, index));
            }
            Form::Item(index) => {
                let tuple = self.value(first);
                self.add(Instruction::Field(result, tuple, index));
            }
            Form::NotNull => {
                let value = self.value(first);
                self.add(Instruction::CheckNotNull(value));
                self.transfer(result, value);
            }
            Form::Watch(number) => {
                self.evaluate(first, result);
                self.add_unpaid(Instruction::Watch(result, number));
            }
            _ => match self.operation(id) {
                Some(operation) => self.compute(result, operation),
                None => {
                    if self.statement(id) != Some(Form::Throw) {
                        self.add(Instruction::Clear(Window { start: result, count: 1 }));
                    }
                }
            },
        }
    }

    fn operation(&mut self, id: Id) -> Option<Operation> {
        let node = self.module.node(id);
        let (ty, first, children) = (node.ty, self.child(id, 0), self.module.children(id));
        Some(match node.form {
            Form::SameObject => {
                let second = self.child(id, 1);
                Operation::SameObject(self.value_before(first, &[second]), self.value(second))
            }
            Form::Cast => Operation::Cast(self.value(first), ty),
            Form::Unwrap => Operation::Unwrap(self.value(first)),
            Form::Is(tested) => Operation::Is(self.value(first), tested),
            Form::Concat => Operation::Concat(self.window(children)),
            Form::Format => Operation::Format(self.window(children)),
            Form::NewArray => Operation::NewArray(self.window(children), ty),
            Form::Subarray => Operation::Subarray(self.window(children)),
            Form::New => Operation::New(ty),
            Form::Clone => Operation::Clone(self.value(first)),
            Form::Tuple => Operation::Tuple(self.window(children), ty),
            Form::Iterate => Operation::Iterate(self.value(first)),
            _ => return None,
        })
    }

    pub(super) fn default(&mut self, ty: TypeId, result: Register) {
        if ty <= TypeId::DECIMAL {
            self.add(Instruction::Set(result, ty, 0));
        } else if self.module.types.admits_null(ty) {
            self.add(Instruction::Set(result, TypeId::VOID, 0));
        } else {
            self.compute(result, Operation::Default(ty));
        }
    }

    /// The run-time type of a value that is not null: a `T?` is held as a `T`.
    pub(super) fn value_type(&self, ty: TypeId) -> TypeId {
        let types = &self.module.types;
        if ty > TypeId::OBJECT && types.shape(ty) == Shape::Nullable { types.arguments(ty)[0] } else { ty }
    }

    /// Equal literals are one object, as in .NET.
    pub(super) fn intern(&mut self, text: &[u16]) -> u32 {
        let program = &mut *self.program;
        let next = program.constants.len() as u32;
        let known = *self.scratch.strings.entry(FxBuildHasher.hash_one(text)).or_insert(next);
        if let Some(Constant::Text(range)) = program.constants.get(known as usize)
            && program.text[range.clone()] == *text
        {
            return known;
        }
        program.constants.push(Constant::Text(program.text.len()..program.text.len() + text.len()));
        program.text.extend_from_slice(text);
        next
    }

    fn array_literal(&mut self, id: Id, result: Register) {
        let (ty, children) = (self.module.node(id).ty, self.module.children(id));
        let rank = if let Shape::Array { rank } = self.module.types.shape(ty) { usize::from(rank) } else { 1 };
        let (sizes, elements) = children.split_at(rank.min(children.len()));
        if rank == 1 && elements.len() <= SHORT_ARRAY {
            let window = self.window(elements);
            return self.compute(result, Operation::ArrayOf(window, ty));
        }
        let (array, element) = (self.temporary(), self.temporary());
        let sizes = self.window(sizes);
        self.compute(array, Operation::NewArray(sizes, ty));
        for (index, &node) in elements.iter().enumerate() {
            self.evaluate(node, element);
            self.add(Instruction::SetField(array, index as u32, element));
        }
        self.transfer(result, array);
    }
}
