//! The part of [`Context`] that needs the interpreter and the table of types.

use std::cmp::Ordering;

use super::{Context, Outcome, Stop, Value};
use crate::engine::types::TypeId;

impl Context<'_> {
    /// Throws the library's exception of this name, such as `FormatException`.
    pub fn throw(&mut self, _exception: &str, _message: &str) -> Stop {
        todo!()
    }

    /// Calls a delegate.
    pub fn call(&mut self, _delegate: Value, _arguments: &[Value]) -> Outcome {
        todo!()
    }

    /// Reads a `ref` parameter.
    pub fn load(&self, _reference: Value) -> Outcome {
        todo!()
    }

    /// Writes an `out` or `ref` parameter.
    pub fn store(&mut self, _reference: Value, _value: Value) -> Outcome<()> {
        todo!()
    }

    /// Visits the items of any `IEnumerable`, and charges for each.
    pub fn for_each(&mut self, _sequence: Value, _visit: impl FnMut(&mut Self, Value) -> Outcome<()>) -> Outcome<()> {
        todo!()
    }

    /// Appends `ToString()` of what is not null, a number, `bool`, `char` or string: an enum's name, a tuple, the
    /// program's override, a class's `Behaviour::text`, or the type's name.
    pub fn append_object(&mut self, _value: Value, _text: &mut Vec<u16>) -> Outcome<()> {
        todo!()
    }

    /// As `EqualityComparer<T>.Default`.
    pub fn equals(&mut self, _left: Value, _right: Value) -> Outcome<bool> {
        todo!()
    }

    /// As `Comparer<T>.Default`.
    pub fn compare(&mut self, _left: Value, _right: Value) -> Outcome<Ordering> {
        todo!()
    }

    /// `default(T)`. That of a library struct has `bits` 0.
    pub fn default_of(&mut self, _ty: TypeId) -> Outcome {
        todo!()
    }
}
