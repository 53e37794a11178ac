//! Reading, writing and referring to the values inside objects.

use super::{Context, Heap, Outcome, Stop, Value};
use crate::engine::types::{Shape, TypeId};

impl Stop {
    /// Why a value has nothing at some index.
    #[cold]
    pub(super) fn missed(container: Value) -> Stop {
        if container.is_null() { Stop::NullReference } else { Stop::IndexOutOfRange }
    }
}

impl Heap {
    #[inline]
    pub(super) fn slot(&self, object: Value, index: usize) -> Outcome {
        self.get(object).values.get(index).copied().ok_or_else(|| Stop::missed(object))
    }

    #[inline]
    pub(super) fn set_slot(&mut self, object: Value, index: usize, value: Value) -> Outcome<()> {
        let slot = self.get_mut(object).and_then(|object| object.values.get_mut(index));
        *slot.ok_or_else(|| Stop::missed(object))? = value;
        Ok(())
    }
}

/// A reference is an object's handle, with the index of one of its values in the upper half. So a cell is
/// a reference to its own content.
impl Context<'_> {
    /// Reads a `ref` parameter.
    pub fn load(&self, reference: Value) -> Outcome {
        self.heap.slot(reference, (reference.bits >> 32) as usize)
    }

    /// Writes an `out` or `ref` parameter.
    pub fn store(&mut self, reference: Value, value: Value) -> Outcome<()> {
        self.heap.set_slot(reference, (reference.bits >> 32) as usize, value)
    }

    /// Throws if the array, which the program sees as one of `seen`, cannot hold the value.
    pub fn require_fit(&mut self, array: Value, value: Value, seen: TypeId) -> Outcome<()> {
        match self.narrower_element(array, seen) {
            Some(own) if !value.is_null() && !self.types().is_assignable(value.ty, own) => Err(self.throw_mismatch()),
            _ => Ok(()),
        }
    }

    /// The array's own element type, if that derives from `seen`.
    pub(super) fn narrower_element(&self, array: Value, seen: TypeId) -> Option<TypeId> {
        let types = self.types();
        let own = *types.arguments(array.ty).first()?;
        let is_array = matches!(types.shape(array.ty), Shape::Array { .. });
        (is_array && !types.same(own, seen) && types.is_assignable(own, seen)).then_some(own)
    }

    pub(super) fn throw_mismatch(&mut self) -> Stop {
        self.throw(
            "ArrayTypeMismatchException",
            "Attempted to access an element as a type incompatible with the array.",
        )
    }

    pub(super) fn refer(&self, object: Value, index: usize) -> Outcome {
        self.heap.slot(object, index)?;
        Ok(Value::new(TypeId::OBJECT, object.bits | (index as u64) << 32))
    }
}
