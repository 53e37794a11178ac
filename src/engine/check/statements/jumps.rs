//! `break`, `continue`, `goto`, `return` and `yield`.

use crate::engine::check::scopes::Target;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;
use crate::syntax::{Kind, NodeId};

impl Binder<'_> {
    pub(super) fn leave_loop(&mut self, node: NodeId) -> Id {
        let is_break = self.tree.kind(node) == Kind::Break;
        match if is_break { self.frame.breaks } else { self.frame.continues } {
            Some(target) => self.jump(target, node),
            None if is_break => refuse!(self, 139, node, "`break` can only be used inside a loop or a switch."),
            None => refuse!(self, 139, node, "`continue` can only be used inside a loop."),
        }
    }

    fn jump(&mut self, target: Target, at: NodeId) -> Id {
        if self.frame.finally_at.is_some_and(|tries| target.tries < tries) {
            return refuse!(self, 157, at, "A `finally` block must run to its end.");
        }
        self.goto(target.label, self.frame.tries.saturating_sub(target.tries), at)
    }

    fn find_label(&self, node: NodeId) -> Option<Target> {
        let labels = &self.scopes.labels[self.frame.first_label..];
        labels.iter().rev().find(|label| label.0 == self.tree.symbol(node)).map(|label| label.1)
    }

    pub(super) fn goto_statement(&mut self, node: NodeId) -> Id {
        let name = self.tree.name(node);
        match self.find_label(node) {
            Some(target) => self.jump(target, node),
            None if matches!(name, "case" | "default") => {
                self.case_target(node).map_or(FAILED, |it| self.jump(it, node))
            }
            None => refuse!(self, 159, node, "There is no label `{name}` in this block or those around it."),
        }
    }

    pub(super) fn labelled(&mut self, node: NodeId) -> Id {
        let Some(target) = self.find_label(node) else {
            return refuse!(self, 1023, node, "A label here needs braces around it.");
        };
        let parts =
            [self.leaf(Form::Label(target.label), TypeId::VOID, node), self.statement(self.tree.child(node, 0))];
        self.block(node, &parts)
    }

    pub(super) fn return_statement(&mut self, node: NodeId) -> Id {
        let value = self.tree.child(node, 0);
        if self.frame.finally_at.is_some() {
            return refuse!(self, 157, node, "A `finally` block must run to its end.");
        }
        // Top-level statements return an `int` if their first `return` has a value.
        let is_top_level = self.tree.kind(self.module.function(self.frame.function).at) == Kind::Unit;
        if self.frame.has_return.replace(node).is_none()
            && is_top_level
            && value != NodeId::ABSENT
            && !self.report.is_quiet
        {
            self.frame.returns = TypeId::INT;
            self.module.functions[self.frame.function.0 as usize].returns = TypeId::INT;
        }
        match (value.present(), self.frame.returns) {
            (Some(_), TypeId::VOID) => {
                let is_lambda = self.tree.kind(self.module.function(self.frame.function).at) == Kind::Lambda;
                self.expression(value);
                refuse!(
                    self,
                    if is_lambda { 8030 } else { 127 },
                    node,
                    "This method returns nothing, so `return` takes no value."
                )
            }
            (Some(_), _) => self.return_expression(value, node),
            (None, TypeId::VOID | TypeId::ERROR) => self.leaf(Form::Return, TypeId::VOID, node),
            (None, TypeId::UNTYPED) => {
                self.scopes.returned.push(None);
                Id::NOTHING
            }
            (None, ty) => refuse!(self, 126, node, "This `return` needs a value of type `{}`.", self.spell(ty)),
        }
    }

    pub(super) fn return_expression(&mut self, value: NodeId, at: NodeId) -> Id {
        let value = match self.frame.returns {
            TypeId::UNTYPED => self.expression(value),
            ty => self.value_as(value, ty),
        };
        self.return_value(value, at)
    }

    pub(in crate::engine::check) fn return_value(&mut self, value: Id, at: NodeId) -> Id {
        if self.frame.returns == TypeId::UNTYPED {
            self.scopes.returned.push(Some(value));
            return Id::NOTHING;
        }
        let value = self.convert(value, self.frame.returns);
        self.node(Form::Return, TypeId::VOID, at, &[value])
    }

    pub(super) fn yield_statement(&mut self, node: NodeId) -> Id {
        let returns = self.frame.returns;
        if self.tree.kind(self.module.function(self.frame.function).at) == Kind::Lambda {
            return refuse!(self, 1621, node, "`yield` cannot be used in a lambda.");
        } else if returns == TypeId::ERROR {
            return FAILED;
        } else if !matches!(self.library_name(returns), "IEnumerable" | "IEnumerator") {
            return refuse!(self, 1624, node, "A method that uses `yield` must return an IEnumerable<T>.");
        } else if self.module.parameters(self.frame.function).iter().any(|it| self.module.local(*it).is_reference) {
            return refuse!(self, 1623, node, "A method that uses `yield` cannot have ref or out parameters.");
        }
        self.frame.has_yield = true;
        match self.tree.child(node, 0).present() {
            _ if self.frame.tries > 0 => unsupported!(self, node, "`yield` inside `try` or `using`"),
            None => self.leaf(Form::Return, TypeId::VOID, node),
            Some(value) => {
                let value = self.value_as(value, self.arguments(returns).first().copied().unwrap_or(TypeId::OBJECT));
                self.node(Form::Yield, TypeId::VOID, node, &[value])
            }
        }
    }
}
