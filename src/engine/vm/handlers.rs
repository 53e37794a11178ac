//! An exception's way to its `catch`, in .NET's two passes.
//!
//! The first searches for the clause that takes it, and runs filters while every frame is still there. The second
//! leaves the frames, and runs the `finally` blocks on the way.

use super::frames::Position;
use super::{Context, Outcome, Stop, Value};
use crate::engine::emit::code::{Instruction, Register};

/// The `catch` clauses or the `finally` block of a `try` statement that has been entered.
#[derive(Clone, Copy)]
pub(super) struct Handler {
    pub start: Position,
    pub frames: usize,
    pub top: usize,
    /// The registers before this one are those that outlive the statement.
    pub exception: Register,
}

/// The handler that takes an exception, and the body of its clause.
#[derive(Clone, Copy)]
pub(super) struct Destination {
    handler: u32,
    body: u32,
}

impl Destination {
    /// Beyond every handler within reach.
    const OUTSIDE: Destination = Destination { handler: u32::MAX, body: 0 };

    /// It waits in a register while a `finally` block runs, which may throw and catch exceptions of its own.
    fn to_value(self) -> Value {
        Value::ulong(u64::from(self.handler) << 32 | u64::from(self.body))
    }

    pub fn from_value(value: Value) -> Destination {
        Destination { handler: (value.bits >> 32) as u32, body: value.bits as u32 }
    }
}

impl Context<'_> {
    /// Does work whose exceptions the caller will [`Context::catch`], so that no filter further out sees them.
    #[inline]
    pub fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let hidden = std::mem::replace(&mut self.state.hidden_handlers, self.state.handlers.len());
        let result = work(self);
        self.state.hidden_handlers = hidden;
        result
    }

    /// Gives the next `finally` block or the `catch` to run. The first `floor` handlers belong to the library's
    /// callers, and to reach those the exception has to pass through the library.
    #[cold]
    pub(super) fn unwind(&mut self, stop: Stop, floor: usize) -> Outcome<Position> {
        if self.state.handlers.len() <= floor {
            return Err(stop);
        }
        let known = self.state.destination;
        let exception = self.catch(stop)?;
        let origin = self.state.stopped_at.take();
        let destination = match known {
            Some(destination) => destination,
            None => self.search(exception).inspect_err(|_| self.state.stopped_at = self.state.stopped_at.or(origin))?,
        };
        self.object_mut(exception)?.words[0] = origin.unwrap_or_default();

        while let Some(&Handler { start, frames, top, exception: register }) = self.state.handlers[floor..].last() {
            self.state.handlers.pop();
            let next = if self.state.handlers.len() == destination.handler as usize {
                destination.body as usize
            } else if let Some(Instruction::Catch(..)) = self.program.code.get(start.next) {
                continue;
            } else {
                self.state.stack[start.base + register.index()] = exception;
                self.state.stack[start.base + register.index() + 1] = destination.to_value();
                start.next
            };
            self.state.frames.truncate(frames);
            self.top = top;
            return Ok(Position { next, ..start });
        }
        (self.state.thrown, self.state.destination, self.state.stopped_at) = (exception, Some(destination), origin);
        Err(Stop::Thrown)
    }

    fn search(&mut self, exception: Value) -> Outcome<Destination> {
        for index in (self.state.hidden_handlers..self.state.handlers.len()).rev() {
            self.charge(1)?;
            if let Some(body) = self.clause_for(exception, self.state.handlers[index])? {
                return Ok(Destination { handler: index as u32, body });
            }
        }
        Ok(Destination::OUTSIDE)
    }

    /// The body of the handler's first clause that takes the exception.
    fn clause_for(&mut self, exception: Value, handler: Handler) -> Outcome<Option<u32>> {
        let (code, mut clause) = (&self.program.code, handler.start.next);
        while let Some(&Instruction::Catch(home, ty, next)) = code.get(clause) {
            self.charge(5)?;
            if self.types().is_assignable(exception.ty, ty) {
                self.state.stack[handler.start.base + home.index()] = exception;
                let Some(&Instruction::Filter(body)) = code.get(clause + 1) else { return Ok(Some(clause as u32 + 1)) };
                if self.passes_filter(handler, clause + 2)? {
                    return Ok(Some(body.0));
                }
            }
            clause = next.0 as usize;
        }
        Ok(None)
    }

    /// The frames of the handler's callees overlap its temporaries, so the filter runs in a copy of its frame.
    fn passes_filter(&mut self, handler: Handler, next: usize) -> Outcome<bool> {
        let (home, base, shared) = (handler.start.base, self.top, handler.exception.index());
        let top = base + (handler.top - home);
        self.charge(shared)?;
        self.claim_stack(top)?;
        self.state.stack.copy_within(home..home + shared, base);
        self.top = top;
        let answer = self.guarded(|context| context.nested(|context| context.execute(Position { next, base })));
        self.top = base;
        self.state.stack.copy_within(base..base + shared, home);
        answer.map(Value::as_bool).or_else(|stop| {
            // A filter that throws counts as false.
            self.catch(stop)?;
            self.state.stopped_at = None;
            Ok(false)
        })
    }
}
