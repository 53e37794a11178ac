//! Types, functions and virtual methods as integers.
//!
//! Apart from the constants and [`TypeId::of_class`], a type's number depends on what the compiler
//! has seen before. Nothing that a program can observe, such as a hash, may be made from it.

mod table;

pub use table::{Class, Info, Interned, LibraryClass, TypeTable, Variance};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(pub u32);

impl TypeId {
    pub const VOID: TypeId = TypeId(0);
    pub const BOOL: TypeId = TypeId(1);
    pub const CHAR: TypeId = TypeId(2);
    pub const SBYTE: TypeId = TypeId(3);
    pub const BYTE: TypeId = TypeId(4);
    pub const SHORT: TypeId = TypeId(5);
    pub const USHORT: TypeId = TypeId(6);
    pub const INT: TypeId = TypeId(7);
    pub const UINT: TypeId = TypeId(8);
    pub const LONG: TypeId = TypeId(9);
    pub const ULONG: TypeId = TypeId(10);
    pub const FLOAT: TypeId = TypeId(11);
    pub const DOUBLE: TypeId = TypeId(12);
    pub const DECIMAL: TypeId = TypeId(13);
    pub const STRING: TypeId = TypeId(14);
    pub const OBJECT: TypeId = TypeId(15);
    /// Of what could not be checked. It is in no finished module.
    pub const ERROR: TypeId = TypeId(16);
    /// Of `null`, a lambda and the like before their conversion. It is in no finished module.
    pub const UNTYPED: TypeId = TypeId(17);
    pub const STRING_ARRAY: TypeId = TypeId(18);
    pub const CHAR_ARRAY: TypeId = TypeId(19);
    pub const OBJECT_ARRAY: TypeId = TypeId(20);
    const FIRST_CLASS: u32 = 21;

    /// The keyword and the name in `System` of each type from `VOID` to `OBJECT`.
    pub const KEYWORDS: [(&str, &str); 16] = [
        ("void", "Void"),
        ("bool", "Boolean"),
        ("char", "Char"),
        ("sbyte", "SByte"),
        ("byte", "Byte"),
        ("short", "Int16"),
        ("ushort", "UInt16"),
        ("int", "Int32"),
        ("uint", "UInt32"),
        ("long", "Int64"),
        ("ulong", "UInt64"),
        ("float", "Single"),
        ("double", "Double"),
        ("decimal", "Decimal"),
        ("string", "String"),
        ("object", "Object"),
    ];

    /// The class at this position of the library's table, unless it has a keyword. A generic class has
    /// its own parameters as arguments, which suits an object whose type no program can name.
    pub const fn of_class(class: u16) -> TypeId {
        TypeId(TypeId::FIRST_CLASS + class as u32)
    }

    /// `sbyte` to `ulong`.
    pub const fn is_integer(self) -> bool {
        TypeId::SBYTE.0 <= self.0 && self.0 <= TypeId::ULONG.0
    }

    /// The least and the greatest value of `char` or an integer type.
    #[inline]
    pub fn range(self) -> Option<(i128, i128)> {
        Some(match self {
            TypeId::SBYTE => (i8::MIN.into(), i8::MAX.into()),
            TypeId::BYTE => (0, u8::MAX.into()),
            TypeId::SHORT => (i16::MIN.into(), i16::MAX.into()),
            TypeId::USHORT | TypeId::CHAR => (0, u16::MAX.into()),
            TypeId::INT => (i32::MIN.into(), i32::MAX.into()),
            TypeId::UINT => (0, u32::MAX.into()),
            TypeId::LONG => (i64::MIN.into(), i64::MAX.into()),
            TypeId::ULONG => (0, u64::MAX.into()),
            _ => return None,
        })
    }

    /// `char`, an integer, `float`, `double` or `decimal`.
    pub const fn is_numeric(self) -> bool {
        TypeId::CHAR.0 <= self.0 && self.0 <= TypeId::DECIMAL.0
    }
}

/// An interned list of types.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TypeList {
    pub(super) start: u32,
    pub(super) len: u32,
}

/// A type apart from its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// One of `VOID` to `UNTYPED`.
    Simple,
    /// By its position in the library's table.
    Library(u16),
    /// One of the program's own. [`TypeTable::class`] describes it.
    User(u32),
    /// Its argument is the element type.
    Array { rank: u8 },
    /// Its values are null and those of its argument.
    Nullable,
    /// The number stands for the names of its elements.
    Tuple(u32),
    /// As a tuple, but a reference that prints as `{ A = 1, B = 2 }`.
    Anonymous(u32),
    /// A type parameter by position: the class's, then the method's. Only templates have these.
    Parameter(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Class,
    Interface,
    Delegate,
    /// The numbers, `bool`, `char`, tuples and nullables too.
    Struct,
    Enum,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId(pub u32);

/// A virtual or interface method. The library calls the named ones on a program's objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub u32);

impl Slot {
    /// `string (this)`
    pub const TO_STRING: Slot = Slot(0);
    /// `bool (this, object)`
    pub const EQUALS: Slot = Slot(1);
    /// `int (this)`
    pub const GET_HASH_CODE: Slot = Slot(2);
    /// `int (this, T or object)`, of either `IComparable`.
    pub const COMPARE_TO: Slot = Slot(3);
    /// `int (this, T, T)`, of `IComparer<T>`.
    pub const COMPARE: Slot = Slot(4);
    /// `IEnumerator<T> (this)`
    pub const GET_ENUMERATOR: Slot = Slot(5);
    /// `bool (this)`
    pub const MOVE_NEXT: Slot = Slot(6);
    /// `T (this)`
    pub const CURRENT: Slot = Slot(7);
    /// `bool (this, T)`, of `IEquatable<T>`. Collections prefer it to `EQUALS`.
    pub const EQUALS_TYPED: Slot = Slot(8);
    /// `bool (this, T, T)`, of `IEqualityComparer<T>`.
    pub const EQUALS_PAIR: Slot = Slot(9);
    /// `int (this, T)`, of `IEqualityComparer<T>`.
    pub const HASH_OF: Slot = Slot(10);
    /// `void (this)`
    pub const DISPOSE: Slot = Slot(11);
    /// `string (this)`: an override of `Exception.Message`.
    pub const MESSAGE: Slot = Slot(12);
    pub(super) const FIRST_FREE: u32 = 13;
}
