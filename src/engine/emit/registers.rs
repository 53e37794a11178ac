//! Which register holds what. Locals have theirs for a whole function or alternative, and temporaries stack above.

use super::Emitter;
use super::code::{FRAME_REGISTERS, Instruction, Register, Window};
use crate::engine::ir::{Form, Id, LocalId};

impl Emitter<'_> {
    pub(super) fn temporary(&mut self) -> Register {
        if usize::from(self.free) + 1 >= FRAME_REGISTERS {
            self.give_up("a method with thousands of variables or arguments");
            return Register(self.free);
        }
        self.free += 1;
        self.frame_size = self.frame_size.max(self.free);
        Register(self.free - 1)
    }

    pub(super) fn house(&mut self, local: LocalId) {
        self.scratch.homes[local.0 as usize] = Some(self.temporary());
        self.scratch.housed.push(local);
    }

    /// Finds a home for each local below `id`, apart from those that only alternatives use.
    pub(super) fn house_locals_of(&mut self, id: Id) {
        let mut children = self.module.children(id);
        match self.module.node(id).form {
            Form::Local(local) | Form::Declare(local) | Form::Next(local) | Form::Catch(local)
                if self.scratch.homes[local.0 as usize].is_none() =>
            {
                self.house(local);
            }
            Form::Choice(_) => children = &children[..children.len().min(1)],
            _ => {}
        }
        if !children.is_empty() && self.descend() {
            children.iter().for_each(|&child| self.house_locals_of(child));
            self.depth -= 1;
        }
    }

    /// Keeps only the first `kept` locals that were housed.
    pub(super) fn evict_locals(&mut self, kept: usize) {
        for local in self.scratch.housed.drain(kept..) {
            self.scratch.homes[local.0 as usize] = None;
        }
    }

    /// A capture that the function was not given can only come from an alternative. It reads as null.
    pub(super) fn home(&mut self, local: LocalId) -> Register {
        self.scratch.homes[local.0 as usize].unwrap_or_else(|| {
            let start = self.temporary();
            self.add(Instruction::Clear(Window { start, count: 1 }));
            start
        })
    }

    pub(super) fn is_in_cell(&self, local: LocalId) -> bool {
        let local = self.module.local(local);
        (local.is_captured || local.is_referenced) && !local.is_reference
    }

    /// The register that already holds the value of `id`, if it is a plain local.
    pub(super) fn resident(&self, id: Id) -> Option<Register> {
        let Form::Local(id) = self.module.node(self.without_retyping(self.taken(id))).form else { return None };
        let local = self.module.local(id);
        if local.is_captured || local.is_referenced || local.is_reference {
            return None;
        }
        self.scratch.homes[id.0 as usize]
    }

    /// Evaluates `id`, and says where its value is until the next assignment.
    pub(super) fn value(&mut self, id: Id) -> Register {
        self.resident(id).unwrap_or_else(|| self.copy(id))
    }

    /// As [`Emitter::value`], but the value outlasts the evaluation of `later`.
    pub(super) fn value_before(&mut self, id: Id, later: &[Id]) -> Register {
        match self.resident(id) {
            Some(home) if !later.iter().any(|&node| self.assigns(node)) => home,
            _ => self.copy(id),
        }
    }

    /// Evaluates `nodes` into fresh neighbouring registers.
    pub(super) fn window(&mut self, nodes: &[Id]) -> Window {
        let start = self.free;
        for &node in nodes {
            self.copy(node);
        }
        Window { start: Register(start), count: self.free - start }
    }

    pub(super) fn copy(&mut self, id: Id) -> Register {
        let register = self.temporary();
        self.evaluate(id, register);
        register
    }

    pub(super) fn transfer(&mut self, to: Register, from: Register) {
        if to != from {
            self.add(Instruction::Move(to, from));
        }
    }

    fn without_retyping(&self, id: Id) -> Id {
        if self.module.node(id).form == Form::Retype { self.child(id, 0) } else { id }
    }

    fn assigns(&mut self, id: Id) -> bool {
        let children = self.module.children(id);
        if children.is_empty() {
            return false;
        }
        if let Some(known) = self.scratch.assigns[id.0 as usize] {
            return known;
        }
        if matches!(self.module.node(id).form, Form::Assign | Form::Next(_)) || !self.descend() {
            return true;
        }
        let assigns = children.iter().any(|&child| self.assigns(child));
        self.depth -= 1;
        self.scratch.assigns[id.0 as usize] = Some(assigns);
        assigns
    }
}
