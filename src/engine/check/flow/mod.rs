//! Follows the paths through a bound function: definite assignment, reachability, and every path returning.

mod functions;
mod state;

use rustc_hash::FxHashMap;

use self::functions::Summary;
use self::state::State;
use super::build::mark;
use super::{Binder, DROPPED};
use crate::engine::ir::{Form, Id, Label, LocalId};
use crate::engine::types::{FunctionId, TypeId};
use crate::syntax::{Kind, NodeId, Op, Symbol};

#[derive(Default)]
pub struct FlowBuffers {
    state: State,
    /// By label: what holds after the jumps to it so far, and whether it has been passed.
    labels: Vec<(State, bool)>,
    /// The labels' states before the alternative that is being followed changed them.
    undo: Vec<(Label, State)>,
    /// What holds after the `finally` of each `Try` around here.
    finallies: Vec<State>,
    /// What holds after the function's `return`s so far.
    exit: State,
    function: FunctionId,
    summaries: FxHashMap<FunctionId, Summary>,
    /// The local function that is being summarised, and the outer variables that it reads.
    summarising: Option<(FunctionId, Vec<LocalId>)>,
    /// What holds if the last `?.` was not on null, and then the temporary that has its result.
    present: Option<State>,
    accessed: Option<(LocalId, State)>,
    is_in_alternative: bool,
    /// A backward jump has changed what was assumed at its label.
    is_stale: bool,
    has_reported_stretch: bool,
}

impl FlowBuffers {
    pub fn clear(&mut self) {
        self.labels.clear();
        (self.present, self.accessed, self.has_reported_stretch) = (None, None, false);
    }
}

impl Binder<'_> {
    fn child(&self, id: Id, position: usize) -> Id {
        self.module.children(id)[position]
    }

    fn visit_children(&mut self, id: Id) {
        for position in self.module.node(id).children.range() {
            self.visit(self.module.children[position]);
        }
    }

    fn visit(&mut self, id: Id) {
        let node = self.module.node(id);
        let (form, marks, statement, at) = (node.form, node.marks, node.statement, node.at);
        if statement != NodeId::ABSENT {
            self.note_statement(statement);
        }
        match form {
            Form::Int(_) | Form::Real(_) | Form::String(_) => {}
            Form::Local(_) if marks & mark::SILENT != 0 => {}
            Form::Local(local) => self.read_local(local, at),
            Form::Field(position) | Form::Item(position)
                if let Some(part) = self.followed_part(self.child(id, 0), position) =>
            {
                self.read_part(part, at);
            }
            Form::Assign => {
                self.visit_operands(self.child(id, 0));
                self.visit(self.child(id, 1));
                self.note_assigned(self.child(id, 0));
                if let (Some(present), Form::Local(local)) = (self.flow.present.take(), self.form(self.child(id, 0)))
                    && self.locals[local.0 as usize].bit == 0
                    && self.tree.kind(self.at(self.child(id, 1))) == Kind::ConditionalAccess
                {
                    self.flow.accessed = Some((local, present));
                }
            }
            Form::Ref if marks & mark::OUT != 0 => self.visit_operands(self.child(id, 0)),
            Form::Binary { op: Op::And | Op::Or, .. } => {
                let when_false = self.test(id);
                self.flow.state.meet(&when_false);
            }
            Form::Call(_) | Form::CallVirtual(_) | Form::Native(..) | Form::Invoke => self.visit_call(id),
            Form::Closure(function) => self.visit_lambda(function),
            Form::Choice(_) => {
                self.visit_alternatives(id);
                self.visit(self.child(id, 0));
            }
            Form::If
            | Form::Loop { .. }
            | Form::Try
            | Form::Label(_)
            | Form::Goto { .. }
            | Form::Return
            | Form::Throw => {
                self.visit_control(id, form);
            }
            Form::Nothing if marks != 0 => self.visit_mark(id),
            _ => self.visit_children(id),
        }
    }

    fn visit_control(&mut self, id: Id, form: Form) {
        match form {
            Form::If => {
                let when_false = self.test_whole(id);
                self.visit(self.child(id, 1));
                let after_then = std::mem::replace(&mut self.flow.state, when_false);
                self.visit(self.child(id, 2));
                if self.tree.kind(self.at(id)) == Kind::ConditionalAccess {
                    self.flow.present = Some(self.flow.state);
                }
                self.flow.state.meet(&after_then);
            }
            Form::Loop { next, exit } => {
                let when_false = self.test_whole(id);
                self.visit(self.child(id, 1));
                self.flow.state.meet(&self.flow.labels[next.0 as usize].0);
                self.visit(self.child(id, 2));
                self.flow.state = when_false;
                self.flow.state.meet(&self.flow.labels[exit.0 as usize].0);
            }
            Form::Try => self.visit_try(id),
            Form::Label(label) => {
                let (state, is_passed) = &mut self.flow.labels[label.0 as usize];
                self.flow.state.meet(state);
                (*state, *is_passed) = (self.flow.state, true);
            }
            Form::Goto { label, exits } => {
                let flow = &mut *self.flow;
                let mut leaving = std::mem::replace(&mut flow.state, State::UNREACHABLE);
                flow.finallies.iter().rev().take(exits as usize).for_each(|finally| leaving.add(finally));
                let (state, is_passed) = &mut flow.labels[label.0 as usize];
                leaving.meet(state);
                flow.undo.extend(flow.is_in_alternative.then_some((label, *state)));
                flow.is_stale |= *is_passed && leaving != *state && !flow.is_in_alternative;
                *state = leaving;
            }
            _ => {
                self.visit_children(id);
                if form == Form::Return {
                    self.leave_function(self.at(id));
                }
                self.flow.state = State::UNREACHABLE;
            }
        }
    }

    fn visit_try(&mut self, id: Id) {
        let start = self.flow.state;
        self.visit(self.child(id, 1));
        let finally = std::mem::replace(&mut self.flow.state, start);
        self.flow.finallies.push(finally);
        self.visit(self.child(id, 0));
        for position in 2..self.module.children(id).len() {
            let (end, clause) = (std::mem::replace(&mut self.flow.state, start), self.child(id, position));
            self.test(self.child(clause, 0));
            self.visit(self.child(clause, 1));
            self.flow.state.meet(&end);
        }
        self.flow.finallies.pop();
        self.flow.state.add(&finally);
    }

    /// Follows the condition of an `If` or a `Loop`. Only a constant or a switch's case makes a branch unreachable.
    fn test_whole(&mut self, id: Id) -> State {
        let (condition, was_reachable) = (self.child(id, 0), self.flow.state.is_reachable());
        let mut when_false = self.test(condition);
        if was_reachable && self.constant(condition).is_none() && self.tree.kind(self.at(id)) != Kind::Case {
            self.flow.state.make_reachable();
            when_false.make_reachable();
        }
        when_false
    }

    /// Follows a condition. The state is then what holds if it is true, and the result what holds if it is false.
    fn test(&mut self, id: Id) -> State {
        let node = *self.module.node(id);
        let mut when_false = match node.form {
            Form::Unary { op: Op::Not, .. } => {
                let when_true = self.test(self.child(id, 0));
                std::mem::replace(&mut self.flow.state, when_true)
            }
            Form::Binary { op: Op::And, .. } => {
                let mut when_false = self.test(self.child(id, 0));
                when_false.meet(&self.test(self.child(id, 1)));
                when_false
            }
            Form::Binary { op: Op::Or, .. } => {
                let otherwise = self.test(self.child(id, 0));
                let when_true = std::mem::replace(&mut self.flow.state, otherwise);
                let when_false = self.test(self.child(id, 1));
                self.flow.state.meet(&when_true);
                when_false
            }
            Form::If if node.ty == TypeId::BOOL => {
                let otherwise = self.test(self.child(id, 0));
                let mut when_false = self.test(self.child(id, 1));
                let when_true = std::mem::replace(&mut self.flow.state, otherwise);
                when_false.meet(&self.test(self.child(id, 2)));
                self.flow.state.meet(&when_true);
                when_false
            }
            Form::Block if node.marks & mark::EXHAUSTIVE != 0 => {
                self.test(self.child(id, 0));
                State::UNREACHABLE
            }
            Form::Binary { op: op @ (Op::Equal | Op::NotEqual), .. }
                if self.ty(self.child(id, 1)) == TypeId::BOOL
                    && let Form::Int(truth) = self.form(self.child(id, 1)) =>
            {
                let otherwise = self.test(self.child(id, 0));
                if (truth != 0) == (op == Op::Equal) {
                    otherwise
                } else {
                    std::mem::replace(&mut self.flow.state, otherwise)
                }
            }
            Form::IsNull
                if let Some((local, present)) = self.flow.accessed
                    && self.form(self.child(id, 0)) == Form::Local(local) =>
            {
                let mut when_false = self.flow.state;
                when_false.add_assignments(&present);
                when_false
            }
            Form::Block | Form::Watch(_) if node.children.len > 0 => {
                let last = node.children.len as usize - 1;
                (0..last).for_each(|position| self.visit(self.child(id, position)));
                self.test(self.child(id, last))
            }
            Form::Choice(_) => {
                self.visit_alternatives(id);
                self.test(self.child(id, 0))
            }
            _ => {
                self.visit(id);
                self.flow.state
            }
        };
        match self.constant(id) {
            Some(Form::Int(0)) => self.flow.state = State::UNREACHABLE,
            Some(_) => when_false = State::UNREACHABLE,
            None => {}
        }
        when_false
    }

    /// Drops those that fail. None leaves a trace on what follows.
    fn visit_alternatives(&mut self, choice: Id) {
        let flow = &mut *self.flow;
        let (start, exit, undo, has_reported) = (flow.state, flow.exit, flow.undo.len(), flow.has_reported_stretch);
        let was_in_alternative = std::mem::replace(&mut flow.is_in_alternative, true);
        for position in self.module.node(choice).children.range().skip(1) {
            let alternative = self.module.children[position];
            if alternative == DROPPED {
                continue;
            }
            if self.quietly(|binder| binder.visit(alternative)).is_none() {
                self.module.children[position] = DROPPED;
            }
            let flow = &mut *self.flow;
            flow.state = start;
            flow.undo.drain(undo..).rev().for_each(|(label, state)| flow.labels[label.0 as usize].0 = state);
        }
        (self.flow.exit, self.flow.is_in_alternative, self.flow.has_reported_stretch) =
            (exit, was_in_alternative, has_reported);
    }

    fn visit_mark(&mut self, id: Id) {
        if self.is_marked(id, mark::BARRIER) && self.flow.state.is_reachable() {
            let code = if self.is_marked(id, mark::LAST) { 8070 } else { 163 };
            refuse!(self, code, self.at(id), "This case of the switch must end with `break` or `return`.");
        } else if let (true, Some(&Form::Call(function))) =
            (self.is_marked(id, mark::DEFINITION), self.shadows.get(&id.0))
        {
            self.summarise(function);
        }
    }

    fn note_statement(&mut self, statement: NodeId) {
        if self.flow.state.is_reachable() {
            self.flow.has_reported_stretch = false;
        } else if !self.flow.has_reported_stretch
            && !self.flow.is_in_alternative
            && !matches!(self.tree.kind(statement), Kind::Block | Kind::Labelled | Kind::ThrowStatement)
        {
            self.flow.has_reported_stretch = true;
            self.module.unreachable.push(statement);
        }
    }

    /// Follows what a place is made of, without reading the place itself.
    fn visit_operands(&mut self, place: Id) {
        if self.assigned_local(place).is_none() {
            self.visit_children(place);
        }
    }

    /// The local that the place is, or that stands for it.
    fn assigned_local(&self, place: Id) -> Option<LocalId> {
        match self.form(place) {
            Form::Local(local) => Some(local),
            Form::Field(position) => self.followed_part(self.child(place, 0), position),
            _ => None,
        }
    }

    fn note_assigned(&mut self, place: Id) {
        if let (Some(local), false) = (self.assigned_local(place), self.is_marked(place, mark::SILENT)) {
            let facts = self.locals[local.0 as usize];
            if facts.bit != 0 {
                (facts.bit..=facts.bit + facts.parts).for_each(|bit| self.flow.state.set(bit));
            }
        }
    }

    /// The local that stands for this field of a struct that is assigned field by field.
    fn followed_part(&self, whole: Id, position: u32) -> Option<LocalId> {
        let Form::Local(local) = self.form(whole) else { return None };
        let is_followed =
            position < u32::from(self.locals[local.0 as usize].parts) && !self.is_marked(whole, mark::SILENT);
        is_followed.then_some(LocalId(local.0 + 1 + position))
    }

    fn is_assigned(&self, local: LocalId) -> bool {
        let facts = &self.locals[local.0 as usize];
        facts.bit == 0
            || self.flow.state.has(facts.bit)
            || facts.parts > 0 && (1..=facts.parts).all(|part| self.flow.state.has(facts.bit + part))
    }

    fn read_local(&mut self, local: LocalId, at: NodeId) {
        if self.is_assigned(local) || self.is_read_for_caller(local) {
            return;
        }
        let facts = self.locals[local.0 as usize];
        if facts.name == Symbol::NONE {
            refuse!(self, 188, at, "A struct's constructor must give every field a value before it uses the struct.");
            return;
        }
        let (code, name) = (if facts.is_out { 269 } else { 165 }, self.tree.text(facts.name));
        refuse!(
            self,
            code,
            at,
            "`{name}` may have no value yet when it is used here. Give it one on every path, or where it is declared."
        );
        self.flow.state.set(facts.bit);
    }

    fn read_part(&mut self, part: LocalId, at: NodeId) {
        if !self.is_assigned(part) && !self.is_read_for_caller(part) {
            refuse!(self, 170, at, "`{}` may have no value yet when it is used here.", self.quote(at));
        }
    }
}
