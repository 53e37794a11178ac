//! Reading, writing and referring to locals, fields and elements.

use super::Emitter;
use super::code::{Instruction, Operation, Register};
use crate::engine::ir::{Form, Id, LocalId};
use crate::engine::types::{Shape, TypeId};

/// A place whose children have been evaluated.
#[derive(Clone, Copy)]
enum Place {
    Register(Register),
    Cell(Register),
    Reference(Register),
    Static(u32),
    Field(Register, u32),
    Element(Register, Register),
}

impl Emitter<'_> {
    pub(super) fn read(&mut self, id: Id, result: Register) {
        match self.locate(id, Id::NOTHING) {
            Place::Register(home) => self.transfer(result, home),
            Place::Cell(cell) => self.add(Instruction::Field(result, cell, 0)),
            Place::Reference(reference) => self.compute(result, Operation::Load(reference)),
            Place::Static(index) => self.add(Instruction::Static(result, index)),
            Place::Field(object, index) => self.add(Instruction::Field(result, object, index)),
            Place::Element(array, index) => self.add(Instruction::Element(result, array, index)),
        }
    }

    pub(super) fn assign(&mut self, id: Id, result: Option<Register>) {
        let source = self.child(id, 1);
        let place = self.locate(self.child(id, 0), source);
        let value = if let Place::Register(home) = place {
            self.evaluate(source, home);
            home
        } else {
            self.value(source)
        };
        self.write(place, value, self.module.node(self.child(id, 0)).ty);
        if let Some(result) = result {
            self.transfer(result, value);
        }
    }

    pub(super) fn reference(&mut self, id: Id, result: Register) {
        match self.locate(id, Id::NOTHING) {
            Place::Register(home) => self.compute(result, Operation::Cell(home)),
            Place::Cell(reference) | Place::Reference(reference) => self.transfer(result, reference),
            Place::Static(index) => self.compute(result, Operation::StaticReference(index)),
            Place::Field(object, index) => self.compute(result, Operation::FieldReference(object, index)),
            Place::Element(array, index) => {
                self.compute(result, Operation::ElementReference(array, index, self.module.node(id).ty))
            }
        }
    }

    pub(super) fn declare(&mut self, local: LocalId) {
        if self.is_in_cell(local) {
            let home = self.home(local);
            self.default(self.module.local(local).ty, home);
            self.compute(home, Operation::Cell(home));
        }
    }

    fn write(&mut self, place: Place, value: Register, ty: TypeId) {
        match place {
            Place::Register(home) => self.transfer(home, value),
            Place::Cell(cell) => self.add(Instruction::SetField(cell, 0, value)),
            Place::Reference(reference) => self.compute(value, Operation::Store { reference, value }),
            Place::Static(index) => self.add(Instruction::SetStatic(index, value)),
            Place::Field(object, index) => self.add(Instruction::SetField(object, index, value)),
            Place::Element(array, index) if self.may_be_narrower(ty) => {
                self.compute(value, Operation::StoreElement(array, index, value, ty));
            }
            Place::Element(array, index) => self.add(Instruction::SetElement(array, index, value)),
        }
    }

    /// Whether an array of this element type can really be one of a derived type.
    fn may_be_narrower(&self, element: TypeId) -> bool {
        let types = &self.module.types;
        match types.shape(element) {
            Shape::Array { .. } => self.may_be_narrower(types.arguments(element)[0]),
            Shape::Nullable => false,
            _ => element != TypeId::STRING && types.admits_null(element),
        }
    }

    /// The place stays the same while `later` is evaluated.
    fn locate(&mut self, id: Id, later: Id) -> Place {
        match self.module.node(id).form {
            Form::Local(local) if self.module.local(local).is_reference => Place::Reference(self.home(local)),
            Form::Local(local) if self.is_in_cell(local) => Place::Cell(self.home(local)),
            Form::Local(local) => Place::Register(self.home(local)),
            Form::Static(index) => Place::Static(index),
            Form::Field(index) => Place::Field(self.value_before(self.child(id, 0), &[later]), index),
            Form::Element => self.locate_element(id, later),
            _ => {
                self.give_up("an assignment to something that is not a variable");
                Place::Register(self.temporary())
            }
        }
    }

    fn locate_element(&mut self, id: Id, later: Id) -> Place {
        let [array, first, second, third, fourth] = [0, 1, 2, 3, 4].map(|position| self.child(id, position));
        let rest = [first, second, third, fourth, later];
        let array = self.value_before(array, &rest);
        let mut outer = self.value_before(self.widened(first), &rest[1..]);
        let rank = self.module.children(id).len().min(rest.len()).saturating_sub(1);
        for (dimension, index) in rest.iter().enumerate().take(rank).skip(1) {
            let index = self.value(self.widened(*index));
            let result = self.temporary();
            self.add(Instruction::Offset { result, array, outer, index, dimension: dimension as u8 });
            outer = result;
        }
        Place::Element(array, outer)
    }
}
