//! Calls, and the stack of frames.

use super::{Context, Layout, Outcome, Stop, VALUE_BYTES, Value};
use crate::engine::Limit;
use crate::engine::emit::Routine;
use crate::engine::emit::code::{FRAME_REGISTERS, Register, Window};
use crate::engine::types::{FunctionId, Shape, Slot, TypeId};

/// A place in a run: an instruction, and the start of its frame.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub next: usize,
    pub base: usize,
}

/// A function that waits for its callee.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub next: u32,
    pub base: u32,
    pub top: u32,
    pub result: Register,
}

/// What the library can call.
impl Context<'_> {
    /// Calls a delegate.
    #[inline]
    pub fn call(&mut self, delegate: Value, arguments: &[Value]) -> Outcome {
        // .NET throws ArgumentNullException on being handed it, which may be long before this.
        if delegate.is_null() {
            return Err(self.unsupported("null in place of a lambda"));
        }
        let base = self.push_arguments(arguments)?;
        let function = self.pass_captures(delegate, base + arguments.len())?;
        self.nested(|context| context.run_function(function, base))
    }

    /// Calls what the class of the first argument has in `slot`, if it is one of the program's and has anything there.
    pub fn call_override(&mut self, slot: Slot, arguments: &[Value]) -> Outcome<Option<Value>> {
        let Some(function) = arguments.first().and_then(|&this| self.method(this, slot)) else { return Ok(None) };
        let base = self.push_arguments(arguments)?;
        self.nested(|context| context.run_function(function, base)).map(Some)
    }

    fn push_arguments(&mut self, arguments: &[Value]) -> Outcome<usize> {
        self.claim_stack(self.top + arguments.len())?;
        self.state.stack[self.top..].iter_mut().zip(arguments).for_each(|(register, &value)| *register = value);
        Ok(self.top)
    }
}

impl<'a> Context<'a> {
    #[inline]
    pub(super) fn method(&self, this: Value, slot: Slot) -> Option<FunctionId> {
        if this.ty <= TypeId::OBJECT || !matches!(self.types().shape(this.ty), Shape::User(_)) {
            return None;
        }
        self.types().class(this.ty)?.method(slot)
    }

    /// Puts a delegate's captures on the stack from `position` on.
    #[inline]
    pub(super) fn pass_captures(&mut self, delegate: Value, position: usize) -> Outcome<FunctionId> {
        let object = self.heap.get(delegate);
        if object.layout != Layout::Delegate {
            return Err(Stop::NullReference);
        }
        let (function, count) = (FunctionId(object.words[0]), object.values.len());
        self.claim_stack(position + count)?;
        let captures = &self.heap.get(delegate).values;
        self.state.stack[position..].iter_mut().zip(captures).for_each(|(register, &cell)| *register = cell);
        Ok(function)
    }

    /// Runs a function, whose arguments are on the stack from `base` on, to its end.
    pub(super) fn run_function(&mut self, function: FunctionId, base: usize) -> Outcome {
        let top = self.top;
        let result = self.open_frame(function, base).and_then(|start| {
            self.charge(0)?;
            self.execute(start)
        });
        self.top = top;
        result
    }

    #[inline]
    pub(super) fn routine(&self, function: FunctionId) -> Outcome<&'a Routine> {
        self.program.routines.get(function.0 as usize).ok_or(Stop::NullReference)
    }

    /// Locals start as null, so that even a read of an unassigned one gives a value that fits its type.
    #[inline(always)]
    fn open_frame(&mut self, function: FunctionId, base: usize) -> Outcome<Position> {
        let routine = self.routine(function)?;
        self.claim_stack(base + usize::from(routine.size))?;
        self.top = base + usize::from(routine.size);
        self.state.stack[base + usize::from(routine.captures)..base + usize::from(routine.locals)].fill(Value::NULL);
        self.fuel -= i64::from(routine.cost);
        Ok(Position { next: routine.start as usize, base })
    }

    /// Suspends the frame at `from`, and opens the callee's at its register `start`.
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        function: FunctionId,
        from: Position,
        start: Register,
        result: Register,
    ) -> Outcome<Position> {
        if self.state.frames.len() >= self.run.limits.call_depth {
            return Err(Stop::Limit(Limit::CallDepth));
        }
        self.state.frames.push(Frame { next: from.next as u32, base: from.base as u32, top: self.top as u32, result });
        let position = self.open_frame(function, from.base + start.index())?;
        self.turns -= 1;
        if (self.fuel | self.turns) < 0 {
            self.take_stock()?;
        }
        Ok(position)
    }

    /// Gives where to go on: in the override, or after the call if the library has answered it.
    pub(super) fn call_virtual(
        &mut self,
        slot: Slot,
        from: Position,
        window: Window,
        result: Register,
    ) -> Outcome<Position> {
        let start = from.base + window.start.index();
        let this = self.state.stack[start];
        if let Some(function) = self.method(this, slot) {
            return self.enter(function, from, window.start, result);
        }
        let argument = |position| self.state.stack.get(start + position).copied().unwrap_or_default();
        let arguments = [this, argument(1), argument(2)];
        if this.is_null() {
            return Err(Stop::NullReference);
        }
        self.state.stack[from.base + result.index()] = crate::engine::library::call_slot(self, slot, &arguments)?;
        Ok(from)
    }

    /// Makes the registers before `end` usable.
    #[inline]
    pub(super) fn claim_stack(&mut self, end: usize) -> Outcome<()> {
        if end > self.state.stack_used {
            self.state.stack_used = end;
            if end + FRAME_REGISTERS > self.state.stack.len() {
                self.state.stack.resize(end + FRAME_REGISTERS + 256, Value::NULL);
            }
            if end * VALUE_BYTES > self.run.limits.memory_bytes.min(u32::MAX as usize) {
                return Err(Stop::Limit(Limit::CallDepth));
            }
        }
        Ok(())
    }
}
