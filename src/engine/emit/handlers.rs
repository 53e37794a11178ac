//! `try`, and the jumps that leave it. A `finally` block is emitted once, and called from each way out.

use super::Emitter;
use super::code::{Instruction, Register, Target};
use crate::engine::ir::{Form, Id};

/// A `try` statement, seen from its body or from one of its catches.
#[derive(Clone, Copy)]
pub(super) struct Protected {
    is_catching: bool,
    /// The register for the way back, and the start of the block.
    finally: Option<(Register, Target)>,
    /// Holds the value of a `return` while `finally` blocks run.
    result: Register,
}

impl Emitter<'_> {
    pub(super) fn protect(&mut self, id: Id) {
        let (cleanup, catches) = (self.child(id, 1), self.module.children(id).get(2..).unwrap_or_default());
        let [exception, _destination, result] = [(); 3].map(|()| self.temporary());
        let finally = (self.module.node(cleanup).form != Form::Nothing).then(|| (self.temporary(), self.label()));
        let [caught, uncaught, end] = [(); 3].map(|()| self.label());
        let mut protected = Protected { is_catching: !catches.is_empty(), finally, result };
        if finally.is_some() {
            self.add(Instruction::PushHandler(exception, uncaught));
        }
        if protected.is_catching {
            self.add(Instruction::PushHandler(exception, caught));
        }
        self.protected_part(self.child(id, 0), protected, end);

        if std::mem::take(&mut protected.is_catching) {
            self.place(caught);
            catches.iter().for_each(|&catch| self.catch(catch, protected, end));
            // Ends the clauses.
            self.add_unpaid(Instruction::Rethrow(exception));
        }
        if let Some((way_back, start)) = finally {
            self.place(uncaught);
            self.add(Instruction::CallFinally(way_back, start));
            self.add(Instruction::Rethrow(exception));
            self.place(start);
            self.effect(cleanup);
            self.add(Instruction::EndFinally(way_back));
        }
        self.place(end);
    }

    pub(super) fn leave_function(&mut self, value: Id) {
        let mut result = (value != Id::NOTHING).then(|| self.value(value));
        if let (Some(value), Some(&outermost)) = (result, self.scratch.protected.first()) {
            self.transfer(outermost.result, value);
            result = Some(outermost.result);
        }
        self.leave_protected(usize::MAX);
        self.add(result.map_or(Instruction::ReturnNothing, Instruction::Return));
    }

    /// Leaves the innermost `count` of the `try` statements around.
    pub(super) fn leave_protected(&mut self, count: usize) {
        for level in (0..self.scratch.protected.len()).rev().take(count) {
            let protected = self.scratch.protected[level];
            if protected.is_catching {
                self.add(Instruction::PopHandler);
            }
            if let Some((way_back, start)) = protected.finally {
                self.add(Instruction::PopHandler);
                self.add(Instruction::CallFinally(way_back, start));
            }
        }
    }

    fn catch(&mut self, id: Id, protected: Protected, end: Target) {
        let Form::Catch(local) = self.module.node(id).form else { return };
        let (next, home, filter) = (self.label(), self.home(local), self.child(id, 0));
        self.add(Instruction::Catch(home, self.module.local(local).ty, next));
        if self.module.node(filter).form != Form::Int(1) {
            let body = self.label();
            self.add(Instruction::Filter(body));
            let answer = self.value(filter);
            self.add(Instruction::Return(answer));
            self.place(body);
        }
        self.protected_part(self.child(id, 1), protected, end);
        self.place(next);
    }

    fn protected_part(&mut self, body: Id, protected: Protected, end: Target) {
        self.scratch.protected.push(protected);
        self.effect(body);
        self.leave_protected(1);
        self.scratch.protected.pop();
        self.add(Instruction::Jump(end));
    }
}
