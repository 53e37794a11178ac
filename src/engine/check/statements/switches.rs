//! The `switch` statement, as a row of tests that jump to their sections.

use crate::engine::check::Binder;
use crate::engine::check::build::{Ids, mark};
use crate::engine::check::expressions::Coverage;
use crate::engine::check::scopes::Target;
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;
use crate::syntax::NodeId;

impl Binder<'_> {
    pub(super) fn switch_statement(&mut self, node: NodeId) -> Id {
        let (tree, mut steps) = (self.tree, Ids::new());
        let sections = tree.children(node).get(1..).unwrap_or_default();
        let mut input = self.value(tree.child(node, 0));
        if self.ty(input) == TypeId::VOID {
            input =
                refuse!(self, 151, tree.child(node, 0), "This call returns nothing, so there is nothing to switch on.");
        }
        let input = self.spill(input, &mut steps);
        let (around, first_case, exit) = (self.frame, self.scopes.cases.len(), self.new_target());
        (self.frame.breaks, self.frame.cases) = (Some(exit), Some((first_case, self.ty(input))));
        let (outer, base) = (self.open_scope(), self.stack.len());
        let targets: Vec<Target> = sections.iter().map(|_| self.new_target()).collect();
        for (&section, &target) in sections.iter().zip(&targets) {
            self.declare_ahead(tree.children(tree.child(section, 1)));
            self.scopes.cases.extend(tree.children(tree.child(section, 0)).iter().map(|case| (*case, target)));
        }
        let (mut covered, mut otherwise) = (Coverage::default(), None);
        for (position, (&section, &target)) in sections.iter().zip(&targets).enumerate() {
            let (section_scope, cases) = (self.open_scope(), tree.children(tree.child(section, 0)));
            let mut tests = Ids::new();
            for case in cases.iter().map(|case| self.original(*case)).collect::<Vec<_>>() {
                if tree.child(case, 0) != NodeId::ABSENT {
                    let (test, jump) =
                        (self.guarded_pattern(case, input, &mut covered, 8120), self.goto(target.label, 0, case));
                    tests.push(self.when(test, jump, case));
                } else if otherwise.replace(target).is_some() {
                    refuse!(self, 152, case, "The switch already has a `default`.");
                }
            }
            let start = self.leaf(Form::Label(target.label), TypeId::VOID, section);
            self.stack.push(start);
            self.push_statements(tree.children(tree.child(section, 1)));
            let end = self.leaf(Form::Nothing, TypeId::VOID, cases.last().copied().unwrap_or(section));
            let end = self
                .marked(end, if position + 1 == sections.len() { mark::BARRIER | mark::LAST } else { mark::BARRIER });
            self.stack.push(end);
            self.close_scope_into(section_scope, &mut steps);
            steps.extend(tests);
        }
        steps.push(self.goto(otherwise.unwrap_or(exit).label, 0, node));
        let end = self.leaf(Form::Label(exit.label), TypeId::VOID, node);
        self.stack.push(end);
        self.stack.splice(base..base, steps);
        self.scopes.cases.truncate(first_case);
        (self.frame.breaks, self.frame.cases) = (around.breaks, around.cases);
        let body = self.node_from_stack(Form::Block, TypeId::VOID, node, base);
        self.close_scope(outer, body)
    }

    fn new_target(&mut self) -> Target {
        Target { label: self.new_label(), tries: self.frame.tries }
    }

    /// Where `goto case` or `goto default` leads.
    pub(super) fn case_target(&mut self, node: NodeId) -> Option<Target> {
        let Some((first, ty)) = self.frame.cases else {
            refuse!(self, 153, node, "`goto {}` can only be used inside a switch.", self.tree.name(node));
            return None;
        };
        let wanted = self.tree.child(node, 0).present().map(|value| self.value_as(self.original(value), ty));
        for position in first..self.scopes.cases.len() {
            let (case, target) = self.scopes.cases[position];
            let pattern = self.tree.child(self.original(case), 0).present();
            let value =
                pattern.and_then(|pattern| self.quietly(|binder| binder.value_as(binder.original(pattern), ty)));
            let both = wanted.and_then(|id| self.constant(id)).zip(value.and_then(|id| self.constant(id)));
            if wanted.is_none() && pattern.is_none() || both.is_some_and(|(one, other)| self.same_constant(one, other))
            {
                return Some(target);
            }
        }
        refuse!(self, 159, node, "The switch has no such case to go to.");
        None
    }
}
