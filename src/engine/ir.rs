//! What the checker hands to the emitter: a typed tree in which nothing is left to resolve.
//!
//! Conversions are explicit, overloads chosen, arguments complete and in the parameters' order, and
//! the program's own generics instantiated. Statements and expressions are one kind of [`Node`]: a
//! statement has the type `VOID`, and a value in a statement's place is dropped. Children are
//! evaluated from left to right, so in `x + (x = 1)` the left operand is the old `x`.
//!
//! No value is ever copied. Tuples are immutable, and the checker changes a struct by [`Form::Clone`].

use rust_decimal::Decimal;

use super::types::{FunctionId, Slot, TypeId, TypeList, TypeTable};
use crate::syntax::{NodeId, Op};

#[derive(Debug, Default)]
pub struct Module {
    pub types: TypeTable,
    pub functions: Vec<Function>,
    pub locals: Vec<Local>,
    /// The type of each static field. Every run starts with their default values.
    pub statics: Vec<TypeId>,
    /// Runs before `entry`, with no arguments.
    pub initialiser: Option<FunctionId>,
    /// A console program's has no parameter or one `string[]`, and returns `VOID` or `INT`.
    pub entry: FunctionId,
    /// Labels are numbered from 0 across the whole module, and each is placed once.
    pub label_count: u32,
    /// The first statement of each unreachable stretch.
    pub unreachable: Vec<NodeId>,
    pub decimals: Vec<Decimal>,
    /// Also holds nodes that no function reaches.
    pub nodes: Vec<Node>,
    pub(super) children: Vec<Id>,
    pub(super) local_lists: Vec<LocalId>,
    pub(super) text: Vec<u16>,
}

impl Module {
    pub fn node(&self, id: Id) -> &Node {
        &self.nodes[id.0 as usize]
    }

    pub fn children(&self, id: Id) -> &[Id] {
        &self.children[self.node(id).children.range()]
    }

    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.0 as usize]
    }

    pub fn local(&self, id: LocalId) -> &Local {
        &self.locals[id.0 as usize]
    }

    /// `this` comes first, if there is one.
    pub fn parameters(&self, id: FunctionId) -> &[LocalId] {
        &self.local_lists[self.function(id).parameters.range()]
    }

    /// The locals of enclosing functions that this one needs: those it uses, and those that the
    /// functions it calls or makes closures of need. Whoever calls it or makes its closure has them all,
    /// as own locals or as captures.
    pub fn captures(&self, id: FunctionId) -> &[LocalId] {
        &self.local_lists[self.function(id).captures.range()]
    }

    /// The UTF-16 of a [`Form::String`].
    pub fn text(&self, text: Slice) -> &[u16] {
        &self.text[text.range()]
    }
}

/// A method, constructor, accessor, lambda or local function.
#[derive(Clone, Copy, Debug, Default)]
pub struct Function {
    /// A statement. Its end is reached only if `returns` is `VOID`, in an iterator, or through an alternative.
    pub body: Id,
    pub returns: TypeId,
    /// A call runs nothing yet: it gives an `IEnumerable<T>` or `IEnumerator<T>` of what the body yields.
    /// No `Yield` is inside a `Try`.
    pub is_iterator: bool,
    /// Generic code, of which only copies are called, or what a dropped alternative left. It is not to be emitted.
    pub is_template: bool,
    pub at: NodeId,
    pub(super) parameters: Slice,
    pub(super) captures: Slice,
}

/// A variable, parameter or temporary. One that first appears in an alternative of a `Choice` is used
/// nowhere else, so alternatives can share registers.
#[derive(Clone, Copy, Debug)]
pub struct Local {
    pub ty: TypeId,
    pub owner: FunctionId,
    /// Another function uses it, so it lives in a cell: made by [`Form::Declare`], or on entry for a parameter.
    pub is_captured: bool,
    /// Some [`Form::Ref`] points at it. It has a `Declare` too, unless it is a parameter.
    pub is_referenced: bool,
    /// A `ref` or `out` parameter: it holds what a `Ref` made, and reads and writes go through that.
    /// It is never captured, and a `Ref` of it passes the same reference on.
    pub is_reference: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub form: Form,
    pub ty: TypeId,
    /// The syntax that it came from.
    pub at: NodeId,
    /// The statement of which this node is the whole, or `ABSENT`.
    pub statement: NodeId,
    pub(super) children: Slice,
    /// The checker's own notes.
    pub(super) marks: u8,
}

/// The children are given in brackets. A *place* is a `Local`, `Static`, `Field` or `Element`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// Does nothing.
    Nothing,
    /// A `bool` (0 or 1), `char`, enum or integer of any width. A `ulong` is its bits.
    Int(i64),
    /// A `double`, or a `float` widened.
    Real(f64),
    /// An index into `Module::decimals`.
    Decimal(u32),
    String(Slice),
    /// The type's default: null, zero, or a struct or tuple of defaults. It is also the literal `null`.
    Default,
    /// The `System.Type` of this type.
    TypeOf(TypeId),

    Local(LocalId),
    /// An index into `Module::statics`.
    Static(u32),
    /// `[object]`: an index into `Class::fields`.
    Field(u32),
    /// `[array, index+]`. Each index is an `int`.
    Element,
    /// `[place, value]`. Evaluates the place's children, then the value; stores it, and has it as its own value.
    Assign,
    /// `[place]`: a `ref` or `out` argument. Its type is the place's.
    Ref,
    /// Gives a captured or referenced local a fresh cell with its default value. Other locals have none.
    Declare(LocalId),

    /// `[operand]`. `Subtract` or `Complement` of an `int`, `uint`, `long`, `ulong`, `float` or `double`, or `Not`.
    Unary {
        op: Op,
        checked: bool,
    },
    /// `[left, right]`, both `int`, `uint`, `long`, `ulong`, `float`, `double` or `bool` and of one type,
    /// but a shift's count is an `int` (not yet masked). `And` and `Or` short-circuit. Never `Coalesce`.
    Binary {
        op: Op,
        checked: bool,
    },
    /// `[left, right]`: whether two strings, either of which may be null, have the same text.
    SameText,
    /// `[left, right]`: whether two references are the same.
    SameObject,
    /// `[value]`, of a reference type or a nullable one.
    IsNull,
    /// `[value]`: between any two of the integers, `char`, `float`, `double` and enums.
    Convert {
        checked: bool,
    },
    /// `[value]`: the same value under another type. It is boxing, a reference to a base, `T` to `T?`, a
    /// change of tuple names, or a cast that an earlier test has made safe. It never fails.
    Retype,
    /// `[value]`: a downcast or unboxing. Throws `InvalidCastException`, or `NullReferenceException` if
    /// the value is null and the type cannot be.
    Cast,
    /// `[value]`: `T?` to `T`. Throws `InvalidOperationException` on null.
    Unwrap,
    /// `[value]`: whether it is not null and its run-time type is assignable to this one.
    Is(TypeId),
    /// `[part*]`: evaluates parts of any type and joins their `ToString()`s. Null is empty.
    Concat,
    /// `[value, alignment, format]`: a hole of an interpolated string. The alignment is an `Int`, 0 if
    /// there is none. The format is a `String`, or `Default` if there is none.
    Format,

    /// `[size+]`, each an `int`: an array of defaults.
    NewArray,
    /// `[size+, element*]`: one `Int` a dimension, then all the elements, the last index varying fastest.
    ArrayOf,
    /// `[array or string]`: the number of elements, in all dimensions.
    Length,
    /// `[string, index]`
    CharAt,
    /// `[array, from, to]`: a copy of that part. Throws `ArgumentOutOfRangeException`.
    Subarray,
    /// An object of the program's own class or struct, with default fields. No constructor runs.
    New,
    /// `[object]`: a shallow copy of an object of the program's own, with the same run-time type.
    Clone,
    /// `[element*]`: a tuple, or an object of an anonymous type.
    Tuple,
    /// `[tuple or anonymous object]`
    Item(u32),

    /// `[argument*]`. It does not test `this` for null. The callee may have captures.
    Call(FunctionId),
    /// `[this, argument*]`: calls what the run-time class of `this` has in this slot. Throws on null.
    CallVirtual(Slot),
    /// `[this?, argument*]`: a member of the library. `this` may be null. A constructor has no `this`, and its type is what
    /// it makes. A setter's value is last. A `params` argument is an array. The list holds the class's
    /// type arguments, then the method's.
    Native(Native, TypeList),
    /// A delegate of this function and its captures. Method groups are wrapped in a function of their own.
    Closure(FunctionId),
    /// `[delegate, argument*]`
    Invoke,
    /// `[value]`: the value, or `NullReferenceException`.
    NotNull,

    /// `[sequence]`: starts a `foreach` over any enumerable. Its type is `OBJECT`.
    Iterate,
    /// `[what Iterate gave]`: advances, stores the element in the local (a plain temporary), and is false at the end.
    Next(LocalId),

    /// `[node*]`. Unless its type is `VOID`, it has the value of the last.
    Block,
    /// `[condition, then, else]`. Unless its type is `VOID`, it has the value of the branch taken.
    If,
    /// `[condition, body, step]`: while the condition holds. `next` stands before the step, `exit` after the loop.
    Loop {
        next: Label,
        exit: Label,
    },
    Label(Label),
    /// `exits` counts the `Try` nodes that it leaves, whether from the body or from a catch.
    Goto {
        label: Label,
        exits: u32,
    },
    /// `[value?]`. It ends an iterator too.
    Return,
    /// `[value]`
    Yield,
    /// `[exception]`. It may stand for a value of any type. Null throws `NullReferenceException`.
    Throw,
    /// `[body, finally or Nothing, Catch*]`
    Try,
    /// `[filter, body]`. Takes an exception assignable to the type of the local (a plain temporary), stores it there, and
    /// runs the body if the filter is true. Without `when` the filter is `Int(1)`.
    Catch(LocalId),

    /// `[original, alternative*]`, by the number and in the order of the syntax. Each child has the node's
    /// type, unless that is `VOID`. One number may occur more than once, or not at all.
    Choice(u32),
    /// An alternative that is not offered.
    Dropped,
    /// `[value]`
    Watch(u32),
    /// The checker's note of a value that waits for a target type. No function that is emitted has one.
    Pending(u32),
}

/// A member of the library's table, by the positions of its class and of itself in the class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Native {
    pub class: u16,
    pub member: u16,
}

/// A node of the module. `Id(0)` is always a `Nothing`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Id(pub u32);

impl Id {
    pub const NOTHING: Id = Id(0);
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LocalId(pub u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

/// A stretch of one of the module's pools.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Slice {
    pub start: u32,
    pub len: u32,
}

impl Slice {
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}
