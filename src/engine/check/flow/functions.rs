//! The flow into and out of functions: their ends, their `out` parameters, lambdas and local functions.

use super::state::State;
use crate::engine::check::Binder;
use crate::engine::check::build::mark;
use crate::engine::check::scopes::LocalFacts;
use crate::engine::ir::{Form, Id, LocalId};
use crate::engine::types::{FunctionId, TypeId};
use crate::syntax::{Kind, NodeId};

/// What a call of a local function does with the variables around it.
#[derive(Clone)]
pub struct Summary {
    /// Those that it may read before it assigns them.
    reads: Vec<LocalId>,
    assigns: State,
}

/// Each backward jump can only clear bits, so real code settles in two or three passes.
const MAX_PASSES: usize = 20;

impl Binder<'_> {
    /// Follows a member's function and those inside it.
    pub(in crate::engine::check) fn follow(&mut self, function: FunctionId) {
        let (first_label, unreachable) = (self.flow.labels.len(), self.module.unreachable.len());
        self.flow.labels.resize(self.module.label_count as usize, (State::UNREACHABLE, false));
        for _ in 0..MAX_PASSES {
            self.module.unreachable.truncate(unreachable);
            self.flow.summaries.clear();
            self.flow.is_stale = false;
            self.visit_function(function, State::START);
            if !self.flow.is_stale {
                return;
            }
            self.flow.labels[first_label..].iter_mut().for_each(|label| label.1 = false);
        }
        unsupported!(self, self.module.function(function).at, "this many backward jumps");
    }

    /// Gives what holds when it returns, and leaves the state as it was.
    fn visit_function(&mut self, id: FunctionId, start: State) -> State {
        let (function, flow) = (*self.module.function(id), &mut *self.flow);
        let around = (flow.state, flow.exit, flow.function, std::mem::take(&mut flow.finallies));
        (flow.state, flow.exit, flow.function) = (start, State::UNREACHABLE, id);
        self.visit(function.body);
        if self.flow.state.is_reachable() && function.returns != TypeId::VOID && !function.is_iterator {
            let (code, what) =
                if self.tree.kind(function.at) == Kind::Lambda { (1643, "lambda") } else { (161, "method") };
            refuse!(
                self,
                code,
                function.at,
                "This {what} can come to its end without returning a value. Every path needs a `return`."
            );
        }
        self.leave_function(function.at);
        let (exit, flow) = (self.flow.exit, &mut *self.flow);
        (flow.state, flow.exit, flow.function, flow.finallies) = around;
        exit
    }

    pub(super) fn leave_function(&mut self, at: NodeId) {
        let flow = &mut *self.flow;
        flow.finallies.iter().for_each(|finally| flow.state.add(finally));
        flow.exit.meet(&flow.state);
        for position in 0..self.module.parameters(self.flow.function).len() {
            let parameter = self.module.parameters(self.flow.function)[position];
            let LocalFacts { name, is_out, .. } = self.locals[parameter.0 as usize];
            if !self.is_assigned(parameter) && !is_out {
                refuse!(self, 171, at, "A struct's constructor must give every field and property a value.");
            } else if !self.is_assigned(parameter) {
                let name = self.tree.text(name);
                refuse!(self, 177, at, "The out parameter `{name}` must be given a value before the method ends.");
            }
        }
    }

    pub(super) fn visit_lambda(&mut self, function: FunctionId) {
        let mut start = self.flow.state;
        start.make_reachable();
        self.visit_function(function, start);
    }

    pub(super) fn visit_call(&mut self, id: Id) {
        self.visit_children(id);
        if let Form::Call(callee) = self.form(id) {
            let facts = self.functions[callee.0 as usize];
            if facts.parent.is_some() {
                self.apply_summary(facts.instance_of.map_or(callee, |instance| instance.0), self.at(id));
            }
        }
        for position in self.module.node(id).children.range() {
            let argument = self.module.children[position];
            if self.is_marked(argument, mark::OUT) {
                self.note_assigned(self.child(argument, 0));
            }
        }
    }

    fn apply_summary(&mut self, function: FunctionId, at: NodeId) {
        // An alternative must not be the one to meet the errors of a function outside it.
        if !self.flow.is_in_alternative {
            self.summarise(function);
        }
        if let Some(summary) = self.flow.summaries.get(&function).cloned() {
            summary.reads.iter().for_each(|local| self.read_local(*local, at));
            self.flow.state.add_assignments(&summary.assigns);
        }
    }

    pub(super) fn summarise(&mut self, function: FunctionId) {
        if self.flow.summaries.contains_key(&function) || !self.enter(self.module.function(function).at) {
            return;
        }
        // A recursive call reads nothing new, and does not return unless the outer one does.
        self.flow.summaries.insert(function, Summary { reads: Vec::new(), assigns: State::UNREACHABLE });
        let around = self.flow.summarising.replace((function, Vec::new()));
        let assigns = self.visit_function(function, State::START);
        let reads = std::mem::replace(&mut self.flow.summarising, around).map(|it| it.1).unwrap_or_default();
        self.flow.summaries.insert(function, Summary { reads, assigns });
        self.depth -= 1;
    }

    /// Whether the local belongs outside the local function that is being summarised, whose callers must assign it.
    pub(super) fn is_read_for_caller(&mut self, local: LocalId) -> bool {
        let owner = self.module.local(local).owner;
        let Some((function, reads)) = &mut self.flow.summarising else { return false };
        let is_outer =
            std::iter::successors(Some(owner), |it| self.functions[it.0 as usize].parent).all(|it| it != *function);
        if is_outer && !self.flow.is_in_alternative && !reads.contains(&local) {
            reads.push(local);
        }
        is_outer
    }
}
