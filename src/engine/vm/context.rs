//! What a library function can do: allocate, read objects, throw, and reach the console.

use std::any::Any;

use super::heap::{OBJECT_BYTES, VALUE_BYTES};
use super::{Heap, Layout, Object, State, Value};
use crate::engine::types::{TypeId, TypeList, TypeTable};
use crate::engine::{Limit, Program, Run};

pub type Outcome<T = Value> = Result<T, Stop>;

/// Why a function did not return. A library function passes it on, unless .NET catches there too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// From [`Context::throw`].
    Thrown,
    /// This and the next three are those exceptions, with their default messages.
    NullReference,
    IndexOutOfRange,
    DivideByZero,
    Overflow,
    Limit(Limit),
    /// From [`Context::exit`].
    Exit,
    WrongOutput,
    /// From [`Context::unsupported`].
    Unsupported,
}

/// A run in progress. Nothing is collected while a library function runs, so it may hold values freely.
pub struct Context<'a> {
    pub heap: &'a mut Heap,
    /// The return type of the library member that is running, or the type that a constructor makes.
    pub returns: TypeId,
    pub(super) type_arguments: TypeList,
    pub(super) program: &'a Program,
    pub(super) run: &'a Run<'a>,
    pub(super) state: &'a mut State,
    /// What is left of the current slice of fuel.
    pub(super) fuel: i64,
    /// The fuel beyond the current slice.
    pub(super) spare_fuel: i64,
    /// The bytes that were live at the last collection, and all allocated since.
    pub(super) bytes: usize,
    /// The size of the heap at which the next collection is due.
    pub(super) collect_at: usize,
    /// The loop turns and calls left before the interpreter takes stock.
    pub(super) turns: i64,
    /// The turns that were set aside to make it take stock sooner.
    pub(super) spare_turns: i64,
    /// The bits of the shortcuts that would pass by a choice which this run has to see.
    pub(super) closed_shortcuts: u64,
    /// The end of the innermost frame.
    pub(super) top: usize,
    /// How deeply the library is inside itself, or inside the program's code that it called.
    pub(super) nesting: u32,
}

/// Objects.
impl Context<'_> {
    /// An empty object, to be filled with no more than `content_bytes`.
    #[inline]
    pub fn allocate(&mut self, ty: TypeId, layout: Layout, content_bytes: usize) -> Outcome<(Value, &mut Object)> {
        self.reserve(content_bytes.saturating_add(OBJECT_BYTES))?;
        let (handle, object) = self.heap.allocate(layout);
        Ok((Value::new(ty, handle), object))
    }

    /// With [`Layout::Array`] an array, and with [`Layout::List`] anything that enumerates as `values`.
    #[inline]
    pub fn new_object(&mut self, ty: TypeId, layout: Layout, values: &[Value]) -> Outcome {
        let (value, object) = self.allocate(ty, layout, size_of_val(values))?;
        object.values.extend_from_slice(values);
        Ok(value)
    }

    /// An array of the type that the running member returns.
    pub fn new_array(&mut self, items: &[Value]) -> Outcome {
        self.new_object(self.returns, Layout::Array, items)
    }

    #[inline]
    pub fn object(&self, value: Value) -> Outcome<&Object> {
        let object = self.heap.get(value);
        if object.layout == Layout::Free { Err(Stop::NullReference) } else { Ok(object) }
    }

    /// Call [`Context::reserve`] before making it grow.
    #[inline]
    pub fn object_mut(&mut self, value: Value) -> Outcome<&mut Object> {
        self.heap.get_mut(value).ok_or(Stop::NullReference)
    }

    /// The items of an array or a list, or the fields of an object. `null` has none.
    #[inline]
    pub fn items(&self, value: Value) -> &[Value] {
        &self.heap.get(value).values
    }

    #[inline]
    pub fn item(&self, value: Value, index: usize) -> Outcome {
        self.object(value)?.values.get(index).copied().ok_or(Stop::IndexOutOfRange)
    }

    #[inline]
    pub fn set_item(&mut self, value: Value, index: usize, item: Value) -> Outcome<()> {
        *self.object_mut(value)?.values.get_mut(index).ok_or(Stop::IndexOutOfRange)? = item;
        Ok(())
    }

    #[inline]
    pub fn push_item(&mut self, value: Value, item: Value) -> Outcome<()> {
        self.reserve(VALUE_BYTES)?;
        self.object_mut(value)?.values.push(item);
        Ok(())
    }

    /// An object that holds any Rust data of about `bytes`, such as a big integer. It may have `values` too.
    pub fn new_foreign(&mut self, ty: TypeId, data: impl Any + Send, bytes: usize) -> Outcome {
        let (value, object) = self.allocate(ty, Layout::Opaque, bytes)?;
        object.foreign = Some(Box::new(data));
        object.foreign_bytes = bytes as u32;
        Ok(value)
    }

    /// There is none for `null`, nor for a struct's default value, whose `bits` are 0.
    pub fn foreign<T: Any>(&self, value: Value) -> Option<&T> {
        self.heap.get(value).foreign.as_ref()?.downcast_ref()
    }

    pub fn foreign_mut<T: Any>(&mut self, value: Value) -> Option<&mut T> {
        self.heap.get_mut(value)?.foreign.as_mut()?.downcast_mut()
    }

    /// A struct of 128 bits, such as a `decimal`.
    pub fn new_wide(&mut self, ty: TypeId, words: [u32; 4]) -> Outcome {
        let (value, object) = self.allocate(ty, Layout::Opaque, 0)?;
        object.words = words;
        Ok(value)
    }

    /// All zeros for the struct's default value.
    #[inline]
    pub fn wide(&self, value: Value) -> [u32; 4] {
        self.heap.get(value).words
    }
}

/// Strings.
impl Context<'_> {
    /// A string's UTF-16 units, or an object's `text`. `null` reads as empty.
    #[inline]
    pub fn text(&self, value: Value) -> &[u16] {
        &self.heap.get(value).text
    }

    /// For messages and parsers. A lone surrogate becomes U+FFFD.
    pub fn utf8(&self, value: Value) -> String {
        String::from_utf16_lossy(self.text(value))
    }

    pub fn new_string(&mut self, units: &[u16]) -> Outcome {
        let (value, object) = self.allocate(TypeId::STRING, Layout::Text, size_of_val(units))?;
        object.text.extend_from_slice(units);
        Ok(value)
    }

    pub fn new_str(&mut self, text: &str) -> Outcome {
        let (value, object) = self.allocate(TypeId::STRING, Layout::Text, 2 * text.len())?;
        if text.is_ascii() {
            object.text.extend(text.bytes().map(u16::from));
        } else {
            object.text.extend(text.encode_utf16());
        }
        Ok(value)
    }

    /// The string that `fill` writes into an empty buffer.
    #[inline]
    pub fn build_string(&mut self, fill: impl FnOnce(&mut Self, &mut Vec<u16>) -> Outcome<()>) -> Outcome {
        self.with_text(|context, buffer| {
            fill(context, buffer)?;
            let (value, object) = context.allocate(TypeId::STRING, Layout::Text, 2 * buffer.len())?;
            object.text.extend_from_slice(buffer);
            Ok(value)
        })
    }

    /// Lends an empty buffer, which saves allocating one.
    #[inline]
    pub fn with_text<T>(&mut self, work: impl FnOnce(&mut Self, &mut Vec<u16>) -> T) -> T {
        let mut buffer = self.state.spare_texts.pop().unwrap_or_default();
        let result = work(self, &mut buffer);
        buffer.clear();
        self.state.spare_texts.push(buffer);
        result
    }

    /// As [`Context::with_text`].
    #[inline]
    pub fn with_values<T>(&mut self, work: impl FnOnce(&mut Self, &mut Vec<Value>) -> T) -> T {
        let mut buffer = self.state.spare_values.pop().unwrap_or_default();
        let result = work(self, &mut buffer);
        buffer.clear();
        self.state.spare_values.push(buffer);
        result
    }
}

/// Ending.
impl Context<'_> {
    /// `ArgumentNullException` if `value` is null.
    #[inline]
    pub fn require(&mut self, value: Value, parameter: &str) -> Outcome {
        if value.is_null() {
            return Err(self.throw_argument("ArgumentNullException", "Value cannot be null.", parameter));
        }
        Ok(value)
    }

    /// Adds `(Parameter 'name')` to the message, as `ArgumentException` and those below it do.
    #[cold]
    pub fn throw_argument(&mut self, exception: &str, message: &str, parameter: &str) -> Stop {
        self.throw(exception, &format!("{message} (Parameter '{parameter}')"))
    }

    /// Ends the run because the engine does not know what .NET would do. `what` is for a person, as in "the format 'K'".
    #[cold]
    pub fn unsupported(&mut self, what: impl Into<String>) -> Stop {
        self.state.unsupported = what.into();
        Stop::Unsupported
    }

    pub fn exit(&mut self, code: i32) -> Stop {
        self.state.exit_code = code;
        Stop::Exit
    }
}

/// Types.
impl<'a> Context<'a> {
    #[inline]
    pub fn types(&self) -> &'a TypeTable {
        &self.program.types
    }

    /// Of the running member: its class's type arguments come first, then its own.
    pub fn type_argument(&self, position: usize) -> TypeId {
        self.types().list(self.type_arguments).get(position).copied().unwrap_or(TypeId::OBJECT)
    }

    /// The library's class of this name that has no type parameters, such as `Match`.
    pub fn library_type(&self, name: &str) -> TypeId {
        self.types().named(name).unwrap_or(TypeId::OBJECT)
    }
}

/// The console.
impl<'a> Context<'a> {
    /// The input that has not been read yet.
    pub fn stdin(&self) -> &'a str {
        self.run.stdin.get(self.state.stdin_read..).unwrap_or("")
    }

    pub fn consume_stdin(&mut self, bytes: usize) {
        self.state.stdin_read += bytes;
    }

    pub fn write(&mut self, units: &[u16]) -> Outcome<()> {
        self.charge(units.len() / 4)?;
        self.state.output.write(units, self.run)
    }

    /// A few values that live for the run, all null at its start, for a class's static state.
    pub fn globals(&mut self) -> &mut [Value; 8] {
        &mut self.state.globals
    }
}
