//! `Choice`: many variants of a program in one.
//!
//! A run leaves nearly every choice at its original, yet a statement may hold a dozen. So such a statement is emitted
//! twice: as if it had none, behind a shortcut that tests one bit, and again with each of them.

use super::Emitter;
use super::code::{Instruction, Register, Target, Window};
use super::control::Goal;
use super::program::Choice;
use super::sections::Section;
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;

impl Emitter<'_> {
    /// The node that is emitted in the place of `id`.
    #[inline]
    pub(super) fn taken(&self, mut id: Id) -> Id {
        while self.takes_originals
            && let Some(original) = self.original_of(id)
        {
            id = original;
        }
        id
    }

    /// Emits a simple statement or a condition twice, if that pays, and says whether it did.
    #[inline]
    pub(super) fn with_shortcut(&mut self, id: Id, goal: Goal) -> bool {
        if self.section != Section::Main || self.takes_originals {
            return false;
        }
        self.scratch.choices.clear();
        let is_choice = self.original_of(id).is_some();
        if !self.gather_choices(id) || self.scratch.choices.len() <= usize::from(is_choice) {
            return false;
        }
        // Shortcuts may share a bit: that only makes a run look at choices that it leaves alone.
        let bit = 1 << (self.shortcuts % u64::BITS);
        self.shortcuts += 1;
        while let Some(number) = self.scratch.choices.pop() {
            self.choice_numbered(number as usize).shortcuts |= bit;
        }
        let (choosing, end, cost_before) = (self.label(), self.label(), self.cost);
        self.add_unpaid(Instruction::Shortcut(bit, choosing));

        self.section = Section::Choosing;
        self.place(choosing);
        self.pursue(id, goal);
        self.add(Instruction::Jump(end));

        (self.section, self.cost, self.takes_originals) = (Section::Main, cost_before, true);
        self.pursue(id, goal);
        self.takes_originals = false;
        self.place(end);
        true
    }

    /// The original follows the instruction, and the alternatives are out of its way.
    pub(super) fn choice(&mut self, id: Id, number: u32, goal: Goal) {
        let children = self.module.children(id);
        let Some((&original, alternatives)) = children.split_first() else { return };
        if self.takes_originals {
            return self.pursue(original, goal);
        }
        self.note_offers(number as usize, children);
        let (table, end, cost_before) = (self.program.alternatives.len(), self.label(), self.cost);
        self.program.alternatives.resize(table + children.len(), Target::NOWHERE);
        let (section, instruction) =
            (self.section, Instruction::Choice { number, table: table as u32, count: children.len() as u32 });
        let start = self.label();
        if section == Section::Alternatives {
            self.add_unpaid(Instruction::Jump(start));
        }
        self.section = Section::Alternatives;
        for (index, &alternative) in alternatives.iter().enumerate() {
            if self.module.node(alternative).form != Form::Dropped {
                self.program.alternatives[table + 1 + index] = self.here();
                self.alternative(alternative, goal);
                self.add(Instruction::Jump(end));
            }
            self.cost = cost_before;
        }
        self.section = section;
        self.place(start);
        self.add_unpaid(instruction);
        self.pursue(original, goal);
        self.place(end);
    }

    fn original_of(&self, id: Id) -> Option<Id> {
        let is_choice = matches!(self.module.node(id).form, Form::Choice(_));
        is_choice.then(|| self.module.children(id).first().copied())?
    }

    /// Notes the choices that the originals come to. It is false if `id` holds statements, or cannot be repeated.
    fn gather_choices(&mut self, id: Id) -> bool {
        let (node, mut children) = (self.module.node(id), self.module.children(id));
        match node.form {
            Form::Block | Form::If if node.ty == TypeId::VOID && children.len() > 1 => return false,
            Form::Label(_) | Form::Loop { .. } | Form::Try | Form::Watch(_) => return false,
            _ if children.is_empty() => return true,
            Form::Choice(number) => {
                self.scratch.choices.push(number);
                children = &children[..1];
            }
            _ => {}
        }
        if !self.descend() {
            return false;
        }
        let is_simple = children.iter().all(|&child| self.gather_choices(child));
        self.depth -= 1;
        is_simple
    }

    fn choice_numbered(&mut self, number: usize) -> &mut Choice {
        if self.program.choices.len() <= number {
            self.program.choices.resize_with(number + 1, Choice::default);
        }
        &mut self.program.choices[number]
    }

    fn alternative(&mut self, id: Id, goal: Goal) {
        let (start, housed) = (self.free, self.scratch.housed.len());
        self.house_locals_of(id);
        if self.free > start {
            self.add(Instruction::Clear(Window { start: Register(start), count: self.free - start }));
        }
        self.pursue(id, goal);
        self.evict_locals(housed);
        self.free = start;
    }

    /// Where a choice occurs more than once, an alternative must be valid each time.
    fn note_offers(&mut self, number: usize, children: &[Id]) {
        self.choice_numbered(number);
        let (module, program) = (self.module, &mut *self.program);
        if program.choices[number].offered.is_empty() {
            program.choices[number].offered = program.offered.len()..program.offered.len() + children.len();
            program.offered.resize(program.offered.len() + children.len(), true);
        }
        for (offered, &child) in program.offered[program.choices[number].offered.clone()].iter_mut().zip(children) {
            *offered &= module.node(child).form != Form::Dropped;
        }
    }
}
