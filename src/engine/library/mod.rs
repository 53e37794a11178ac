//! The .NET classes, as a table of signatures and functions. One file declares one class, or a few that belong together.
//!
//! The checker reads the headers and signatures, which are written much as in C#:
//!
//! | header | |
//! |---|---|
//! | `class List<T> : IList<T>, IReadOnlyList<T>` | also `static class`, `abstract class`, `struct` |
//! | `interface IEnumerable<out T> : IEnumerable` | |
//! | `delegate R Func<in A, out R>(A)` | |
//! | `enum RegexOptions { None, IgnoreCase, Compiled = 8 }` | `flags enum` prints as a set |
//! | `struct Int32 : IComparable<int>`, `class String` | the members of `int`, of `string` |
//! | `class Dictionary<K, V>.KeyCollection` | a nested class, which has its outer class's type parameters |
//!
//! | signature | |
//! |---|---|
//! | `new(int capacity)` | the function returns the new object, whose type is [`Context::returns`] |
//! | `static string Join<T>(string separator, IEnumerable<T> values)` | |
//! | `static int Count<T>(this IEnumerable<T> source)` | an extension method |
//! | `get int Count`, `set int Capacity`, `static get string Empty` | a setter's value comes last |
//! | `get T this[int index]`, `set T this[int index]` | |
//! | `const int MaxValue` | made by [`constant`] |
//! | `static bool TryParse(string s, out int result)` | also `ref`, `params` and `= default` values |
//! | `operator DateTime +(DateTime a, TimeSpan b)` | |
//! | `implicit BigInteger(int value)`, `explicit int(BigInteger value)` | |
//!
//! A function gets one value for each parameter, after `this` if it has one. `this` is never null, `params` come as
//! an array, defaults are filled in, and `out` and `ref` come as references for [`Context::store`]. Parameters have
//! the names that .NET gives them, since a call may name them.

mod big_integer;
pub(super) mod bounds;
pub(super) mod character;
pub(super) mod collation;
mod composite;
mod console;
mod convert;
mod culture;
pub(super) mod decimal;
mod math;
pub(super) mod number;
mod random;
mod regex;
mod string;
mod string_builder;
pub(super) mod text;
mod time;

use std::cmp::Ordering;
use std::sync::LazyLock;

use super::types::TypeId;
pub use super::vm::{Context, Layout, Outcome, Stop, Value};

mod collections;
mod linq;
mod objects;

pub(super) use collections::{collection_from, step_of};
pub(super) use linq::selection_of_array;
pub(super) use linq::type_name as query_name;
pub(super) use objects::call_slot;
pub(super) use objects::enums::append_enum;
pub(super) use objects::exceptions::{default_message, message_of_type};
pub(super) use objects::tuples::is_pair;

/// What a member does.
pub type Native = fn(&mut Context, &[Value]) -> Outcome;

/// Every class. A class's place here is its number.
pub fn classes() -> &'static [&'static Class] {
    static CLASSES: LazyLock<Vec<&Class>> = LazyLock::new(|| FILES.iter().copied().flatten().collect());
    &CLASSES
}

/// The class behind a type that has a keyword.
pub(super) fn class_of_keyword(ty: TypeId) -> Option<&'static Class> {
    static CLASSES: LazyLock<[Option<&Class>; TypeId::KEYWORDS.len()]> = LazyLock::new(|| {
        TypeId::KEYWORDS
            .map(|(_, name)| classes().iter().copied().find(|class| class.header.split(' ').nth(1) == Some(name)))
    });
    *CLASSES.get(ty.0 as usize)?
}

/// The `CLASSES` of each file.
#[rustfmt::skip]
const FILES: &[&[Class]] = &[
    // Objects and collections.
    objects::CLASSES,
    objects::comparers::CLASSES,
    objects::enums::CLASSES,
    objects::exceptions::CLASSES,
    objects::tuples::CLASSES,
    collections::CLASSES,
    collections::array::CLASSES,
    collections::array_list::CLASSES,
    collections::dictionaries::CLASSES,
    collections::linked_list::CLASSES,
    collections::list::CLASSES,
    collections::priority_queue::CLASSES,
    collections::sets::CLASSES,
    collections::stack_and_queue::CLASSES,
    linq::CLASSES,

    // Text and numbers.
    big_integer::CLASSES,
    character::CLASSES,
    console::CLASSES,
    convert::CLASSES,
    culture::CLASSES,
    decimal::CLASSES,
    math::CLASSES,
    number::CLASSES,
    random::CLASSES,
    regex::CLASSES,
    regex::matches::CLASSES,
    string::CLASSES,
    string_builder::CLASSES,
    time::CLASSES,
];

pub struct Class {
    pub namespace: &'static str,
    pub header: &'static str,
    pub members: &'static [Member],
    /// The names, between spaces, of members that .NET has and this table lacks, wholly or in some overload.
    /// A use of one that finds no match is unsupported rather than an error.
    pub missing: &'static str,
    pub behaviour: Behaviour,
}

type Append = fn(&mut Context, Value, &mut Vec<u16>) -> Outcome<()>;
type Relation<T> = fn(&mut Context, Value, Value) -> Outcome<T>;

/// What the instances of a class do when they are used as plain objects or through a type parameter. Without
/// `equals` or `hash` their `bits` decide, which suits both identity and a struct that fits in `bits`.
#[derive(Clone, Copy)]
pub struct Behaviour {
    /// Appends `ToString()`. Without it that is the type's full name.
    pub text: Option<Append>,
    /// Both values are of this class. Likewise for `compare`.
    pub equals: Option<Relation<bool>>,
    /// Any hash that agrees with `equals`. A program never sees it.
    pub hash: Option<fn(&mut Context, Value) -> Outcome<u64>>,
    /// Without it the instances cannot be ordered.
    pub compare: Option<Relation<Ordering>>,
}

impl Behaviour {
    pub const PLAIN: Behaviour = Behaviour { text: None, equals: None, hash: None, compare: None };
}

impl Class {
    pub const fn new(namespace: &'static str, header: &'static str, members: &'static [Member]) -> Class {
        Class { namespace, header, members, missing: "", behaviour: Behaviour::PLAIN }
    }

    pub const fn missing(self, missing: &'static str) -> Class {
        Class { missing, ..self }
    }

    pub const fn behaving(self, behaviour: Behaviour) -> Class {
        Class { behaviour, ..self }
    }
}

pub struct Member {
    pub signature: &'static str,
    pub body: Body,
}

#[derive(Clone, Copy)]
pub enum Body {
    Native(Native),
    /// A number, `char` or `bool`.
    Constant(Value),
}

pub const fn member(signature: &'static str, native: Native) -> Member {
    Member { signature, body: Body::Native(native) }
}

pub const fn constant(signature: &'static str, value: Value) -> Member {
    Member { signature, body: Body::Constant(value) }
}
