//! Statements, and the forms that can stand for a statement, a value or a condition.

use super::Emitter;
use super::code::{Instruction, Register, Target};
use crate::engine::ir::{Form, Id};

/// What is wanted of a node.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    Effect,
    Value(Register),
    /// A jump, if it comes out as the `bool`.
    Branch(bool, Target),
}

impl Emitter<'_> {
    pub(super) fn effect(&mut self, id: Id) {
        self.within(id, |emitter| {
            if !emitter.with_shortcut(id, Goal::Effect) && emitter.statement(id).is_none() {
                let dropped = emitter.temporary();
                emitter.expression(id, dropped);
            }
        });
    }

    /// Emits a node for its effect and returns its form, unless it is an expression that has to be evaluated.
    pub(super) fn statement(&mut self, id: Id) -> Option<Form> {
        let (form, first) = (self.module.node(id).form, self.child(id, 0));
        match form {
            Form::Nothing | Form::Dropped | Form::Int(_) | Form::Local(_) | Form::Default => {}
            Form::Assign => self.assign(id, None),
            Form::Declare(local) => self.declare(local),
            Form::Block | Form::If | Form::Choice(_) => self.compound(id, Goal::Effect),
            Form::Loop { next, exit } => self.repeat(id, Target(next.0), Target(exit.0)),
            Form::Label(label) => self.place(Target(label.0)),
            Form::Goto { label, exits } => self.go_to(Target(label.0), exits as usize),
            Form::Return => self.leave_function(first),
            Form::Yield => {
                let value = self.value(first);
                self.add(Instruction::Yield(value));
            }
            Form::Throw => {
                let exception = self.value(first);
                self.add(Instruction::Throw(exception));
            }
            Form::Try => self.protect(id),
            Form::Catch(_) | Form::Pending(_) => self.give_up("an expression whose type is not known"),
            _ => return None,
        }
        Some(form)
    }

    /// A `Block`, an `If` or a `Choice`.
    pub(super) fn compound(&mut self, id: Id, goal: Goal) {
        match self.module.node(id).form {
            Form::If => self.conditional(id, goal),
            Form::Choice(number) => self.choice(id, number, goal),
            _ => {
                let (&last, rest) = self.module.children(id).split_last().unwrap_or((&Id::NOTHING, &[]));
                rest.iter().for_each(|&node| self.effect(node));
                self.pursue(last, goal);
            }
        }
    }

    pub(super) fn pursue(&mut self, id: Id, goal: Goal) {
        match goal {
            Goal::Effect => self.effect(id),
            Goal::Value(result) => self.evaluate(id, result),
            Goal::Branch(when, target) => self.branch(id, when, target),
        }
    }

    fn conditional(&mut self, id: Id, goal: Goal) {
        let (otherwise, alternative) = (self.label(), self.child(id, 2));
        self.branch(self.child(id, 0), false, otherwise);
        let cost_before = self.cost;
        self.pursue(self.child(id, 1), goal);
        if matches!(goal, Goal::Effect) && self.module.node(alternative).form == Form::Nothing {
            return self.place(otherwise);
        }
        let end = self.label();
        self.add(Instruction::Jump(end));
        let cost_if_true = std::mem::replace(&mut self.cost, cost_before);
        self.place(otherwise);
        self.pursue(alternative, goal);
        self.cost = self.cost.max(cost_if_true);
        self.place(end);
    }

    /// The condition stands after the body, so that a turn takes one jump.
    fn repeat(&mut self, id: Id, next: Target, exit: Target) {
        let (top, test) = (self.label(), self.label());
        self.add(Instruction::Jump(test));
        let cost_outside = std::mem::take(&mut self.cost);
        self.place(top);
        let turn = self.here();
        self.add(Instruction::Turn(0));
        self.effect(self.child(id, 1));
        self.place(next);
        self.effect(self.child(id, 2));
        self.place(test);
        self.branch(self.child(id, 0), true, top);
        let cost = std::mem::replace(&mut self.cost, cost_outside);
        self.replace(turn, Instruction::Turn(cost));
        self.place(exit);
    }

    fn go_to(&mut self, label: Target, exits: usize) {
        self.leave_protected(exits);
        let placed = self.placed(label);
        if placed.position != Target::NOWHERE {
            self.add(Instruction::Turn(self.cost.saturating_sub(placed.cost).saturating_add(2)));
        }
        self.add(Instruction::Jump(label));
    }
}
