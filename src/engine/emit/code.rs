//! The bytecode: typed instructions over the registers of a frame.
//!
//! An instruction that has a result names its register first, and writes it only after reading its operands.

use crate::engine::types::{FunctionId, Slot, TypeId};
use crate::syntax::Op;

/// The most registers in a frame. A power of two, so that masking a register's number replaces a bounds check.
pub const FRAME_REGISTERS: usize = 1 << 12;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Register(pub u16);

impl Register {
    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0) % FRAME_REGISTERS
    }
}

/// Neighbouring registers.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub start: Register,
    pub count: u16,
}

/// A label's number while the program is being written, and then an instruction's position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target(pub u32);

impl Target {
    pub const NOWHERE: Target = Target(u32::MAX);
}

#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// Pays this much fuel for one turn of a loop.
    Turn(u32),
    Move(Register, Register),
    Set(Register, TypeId, u64),
    /// A string or a decimal from `Program::constants`.
    Constant(Register, u32),
    Clear(Window),

    AddInt(Register, Register, Register),
    SubtractInt(Register, Register, Register),
    MultiplyInt(Register, Register, Register),
    DivideInt(Register, Register, Register),
    RemainderInt(Register, Register, Register),
    AddIntConstant(Register, Register, i32),
    MultiplyIntConstant(Register, Register, i32),
    /// This and the next have a positive constant.
    DivideIntConstant(Register, Register, i32),
    RemainderIntConstant(Register, Register, i32),
    AddLong(Register, Register, Register),
    SubtractLong(Register, Register, Register),
    MultiplyLong(Register, Register, Register),
    RemainderLong(Register, Register, Register),
    AddDouble(Register, Register, Register),
    SubtractDouble(Register, Register, Register),
    MultiplyDouble(Register, Register, Register),
    DivideDouble(Register, Register, Register),
    /// Any other arithmetic or comparison, on operands of the type `ty`.
    Binary {
        result: Register,
        left: Register,
        right: Register,
        op: Op,
        checked: bool,
        ty: TypeId,
    },
    /// The same bits under another type.
    Widen(Register, Register, TypeId),
    /// `from` and `to` are numbers, and `ty` is `to` or an enum over it.
    Convert {
        result: Register,
        value: Register,
        from: u8,
        to: u8,
        checked: bool,
        ty: TypeId,
    },

    Jump(Target),
    /// This and the next seven compare as signed 64-bit integers.
    JumpIfEqual(Register, Register, Target),
    JumpIfNotEqual(Register, Register, Target),
    JumpIfLess(Register, Register, Target),
    JumpIfAtLeast(Register, Register, Target),
    JumpIfEqualConstant(Register, i64, Target),
    JumpIfNotEqualConstant(Register, i64, Target),
    JumpIfLessConstant(Register, i64, Target),
    JumpIfAtLeastConstant(Register, i64, Target),
    /// This and the next three jump if their test comes out as the `bool`.
    JumpOnReals(Register, Op, Register, bool, Target),
    JumpOnNull(Register, bool, Target),
    JumpOnSameText(Register, Register, bool, Target),
    /// Advances the enumerator in the second register, and puts its element in the first.
    JumpOnNext(Register, Register, bool, Target),
    /// Jumps if the run takes an alternative of a choice that has this bit, or counts visits.
    Shortcut(u64, Target),
    /// Goes on with the original, or jumps to one of the `count` entries of `Program::alternatives` from `table` on.
    /// The first of them is unused.
    Choice {
        number: u32,
        table: u32,
        count: u32,
    },
    Watch(Register, u32),

    Static(Register, u32),
    SetStatic(u32, Register),
    /// Also a tuple's item, and with index 0 the content of a cell.
    Field(Register, Register, u32),
    SetField(Register, u32, Register),
    Element(Register, Register, Register),
    SetElement(Register, Register, Register),
    /// Extends the offset `outer` by one more dimension. It is negative if `index` is out of range.
    Offset {
        result: Register,
        array: Register,
        outer: Register,
        index: Register,
        dimension: u8,
    },
    CharAt(Register, Register, Register),
    Length(Register, Register),
    TextLength(Register, Register),
    CheckNotNull(Register),
    Compute(Register, Operation),

    /// The callee's frame starts at the second register, where its arguments and captures are.
    Call(Register, Register, FunctionId),
    CallVirtual(Register, Window, Slot),
    /// The window holds the arguments, and the register before it the delegate.
    Invoke(Register, Window),
    /// `site` is an index into `Program::sites`.
    Native {
        result: Register,
        arguments: [Register; 3],
        count: u8,
        site: u32,
    },
    Return(Register),
    ReturnNothing,
    Yield(Register),

    /// Until the matching `PopHandler`, exceptions meet the `Catch` clauses or the call of a `finally` block at the
    /// target. The register is the first of the `try` statement's own, and is the one that `Rethrow` reads.
    PushHandler(Register, Target),
    PopHandler,
    /// A clause that takes an exception of this type into the register. The target is the next clause, if it is one.
    /// This and the next are not run: the search for a handler reads them.
    Catch(Register, TypeId, Target),
    /// Follows a `Catch` that has a filter. The code after it returns the filter's answer, and the target is the body.
    Filter(Target),
    /// Runs a `finally` block, and notes in the register where to come back to.
    CallFinally(Register, Target),
    EndFinally(Register),
    Throw(Register),
    /// After a `finally` block, sends the exception on to the destination that the next register holds.
    Rethrow(Register),
}

/// The rarer and slower instructions that give a value. They are kept out of the interpreter's loop.
#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Default(TypeId),
    New(TypeId),
    Clone(Register),
    Cell(Register),
    Load(Register),
    Store {
        reference: Register,
        value: Register,
    },
    StaticReference(u32),
    FieldReference(Register, u32),
    /// This and the next have the element type that the program sees. The array's own may be narrower.
    ElementReference(Register, Register, TypeId),
    /// Array, index and value.
    StoreElement(Register, Register, Register, TypeId),
    Cast(Register, TypeId),
    Is(Register, TypeId),
    Unwrap(Register),
    /// The argument, or `ArgumentNullException`.
    Require {
        argument: Register,
        name: Register,
    },
    SameObject(Register, Register),
    Concat(Window),
    /// Value, alignment and format.
    Format(Window),
    /// The window holds the length of each dimension.
    NewArray(Window, TypeId),
    ArrayOf(Window, TypeId),
    /// Array, start and end.
    Subarray(Window),
    Tuple(Window, TypeId),
    /// The function's captures start at the register.
    Closure(Register, FunctionId, TypeId),
    Iterate(Register),
    /// The sequence that a call of this iterator gives.
    Suspend(FunctionId, TypeId),
    /// A call with more arguments than [`Instruction::Native`] holds.
    Native(Window, u32),
}

const _: () = assert!(size_of::<Instruction>() <= 16);

impl Instruction {
    pub(super) fn target_mut(&mut self) -> Option<&mut Target> {
        match self {
            Instruction::Jump(target)
            | Instruction::JumpIfEqual(.., target)
            | Instruction::JumpIfNotEqual(.., target)
            | Instruction::JumpIfLess(.., target)
            | Instruction::JumpIfAtLeast(.., target)
            | Instruction::JumpIfEqualConstant(.., target)
            | Instruction::JumpIfNotEqualConstant(.., target)
            | Instruction::JumpIfLessConstant(.., target)
            | Instruction::JumpIfAtLeastConstant(.., target)
            | Instruction::JumpOnReals(.., target)
            | Instruction::JumpOnNull(.., target)
            | Instruction::JumpOnSameText(.., target)
            | Instruction::JumpOnNext(.., target)
            | Instruction::Shortcut(_, target)
            | Instruction::PushHandler(_, target)
            | Instruction::Catch(.., target)
            | Instruction::Filter(target)
            | Instruction::CallFinally(_, target) => Some(target),
            _ => None,
        }
    }
}
