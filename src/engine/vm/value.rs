//! The one representation of every C# value.

use super::{Outcome, Stop};
use crate::engine::types::TypeId;

/// Sixty-four bits and the run-time type that says how to read them.
///
/// Typed code reads `bits` and never looks at `ty`, so boxing costs nothing. Signed integers and enums are
/// sign-extended, unsigned ones zero-extended, and a `float` is held as the `double` of the same value.
/// An object is a handle into the heap. A `T?` is either a plain `T` or [`Value::NULL`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Value {
    pub bits: u64,
    pub ty: TypeId,
}

impl Value {
    pub const NULL: Value = Value { bits: 0, ty: TypeId::VOID };
    /// What a `void` member returns.
    pub const VOID: Value = Value::NULL;

    #[inline]
    pub const fn new(ty: TypeId, bits: u64) -> Value {
        Value { bits, ty }
    }

    #[inline]
    pub const fn bool(value: bool) -> Value {
        Value::new(TypeId::BOOL, value as u64)
    }

    #[inline]
    pub const fn char(value: u16) -> Value {
        Value::new(TypeId::CHAR, value as u64)
    }

    #[inline]
    pub const fn int(value: i32) -> Value {
        Value::new(TypeId::INT, value as i64 as u64)
    }

    /// A length or an index as an `int`.
    #[inline]
    pub const fn count(value: usize) -> Value {
        Value::int(value as i32)
    }

    /// The index, or -1 for none.
    #[inline]
    pub const fn position(index: Option<usize>) -> Value {
        match index {
            Some(index) => Value::count(index),
            None => Value::int(-1),
        }
    }

    #[inline]
    pub const fn uint(value: u32) -> Value {
        Value::new(TypeId::UINT, value as u64)
    }

    #[inline]
    pub const fn long(value: i64) -> Value {
        Value::new(TypeId::LONG, value as u64)
    }

    #[inline]
    pub const fn ulong(value: u64) -> Value {
        Value::new(TypeId::ULONG, value)
    }

    #[inline]
    pub const fn float(value: f32) -> Value {
        Value::new(TypeId::FLOAT, (value as f64).to_bits())
    }

    #[inline]
    pub const fn double(value: f64) -> Value {
        Value::new(TypeId::DOUBLE, value.to_bits())
    }

    #[inline]
    pub fn is_null(self) -> bool {
        self.ty == TypeId::VOID
    }

    #[inline]
    pub fn not_null(self) -> Outcome {
        if self.is_null() { Err(Stop::NullReference) } else { Ok(self) }
    }

    #[inline]
    pub const fn as_bool(self) -> bool {
        self.bits != 0
    }

    #[inline]
    pub const fn as_char(self) -> u16 {
        self.bits as u16
    }

    /// Right for every integer type that fits an `int`, and for enums.
    #[inline]
    pub const fn as_int(self) -> i32 {
        self.bits as i32
    }

    /// Right for every integer type but `ulong`, which is `bits` itself.
    #[inline]
    pub const fn as_long(self) -> i64 {
        self.bits as i64
    }

    #[inline]
    pub const fn as_float(self) -> f32 {
        self.as_double() as f32
    }

    /// Right for a `float` too.
    #[inline]
    pub const fn as_double(self) -> f64 {
        f64::from_bits(self.bits)
    }

    /// An `int` as an index. A negative one becomes too large for any collection.
    #[inline]
    pub const fn as_index(self) -> usize {
        self.bits as usize
    }

    #[inline]
    pub(super) const fn handle(self) -> usize {
        self.bits as u32 as usize
    }
}
