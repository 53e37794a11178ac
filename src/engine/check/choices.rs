//! `Choice` and `Watch`: many variants of a program in one check.

use std::cell::Cell;

use super::build::mark;
use super::expressions::{Receiver, Term};
use super::scopes::Variable;
use super::{Binder, DROPPED, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;
use crate::syntax::{Kind, NodeId};

impl Binder<'_> {
    /// Binds the original and each alternative with `bind`. Unless they are statements, an alternative
    /// must come out with the original's type.
    pub(super) fn choose(&mut self, node: NodeId, are_statements: bool, bind: &dyn Fn(&mut Self, NodeId) -> Id) -> Id {
        if !self.enter(node) {
            return FAILED;
        }
        let (variables, closed) = (self.scopes.variables.len(), self.scopes.closed.len());
        let original = bind(self, self.tree.child(node, 0));
        let ty = if are_statements { TypeId::VOID } else { self.ty(original) };
        if self.context.is_trial || self.has_failed(original) || self.is_null_literal(original) || self.report.is_halted
        {
            self.depth -= 1;
            return original;
        }
        // The alternatives do not see what the original declared.
        let declared: Vec<Variable> = self.scopes.variables.split_off(variables);
        let closed_inside: Vec<Variable> = self.scopes.closed.split_off(closed);
        let redeclarable = self.scopes.redeclarable.len();
        self.scopes.redeclarable.extend_from_slice(&declared);
        let base = self.stack.len();
        self.stack.push(original);
        for &child in self.tree.children(node).iter().skip(1) {
            let alternative = self.alternative(|binder| {
                let id = bind(binder, child);
                (are_statements || binder.ty(id) == ty).then_some(id)
            });
            self.stack.push(alternative);
        }
        self.scopes.redeclarable.truncate(redeclarable);
        self.scopes.variables.extend(declared);
        self.scopes.closed.extend(closed_inside);
        self.depth -= 1;
        let choice = self.node_from_stack(Form::Choice(self.tree.symbol(node).0 as u32), ty, node, base);
        if are_statements { choice } else { self.shadow_like(choice, original) }
    }

    /// Binds in a scope of its own, and leaves nothing behind if it fails.
    pub(super) fn alternative(&mut self, bind: impl FnOnce(&mut Self) -> Option<Id>) -> Id {
        let (nodes, children, functions) = (self.module.nodes.len(), self.module.children.len(), self.functions.len());
        let (frame, closed, bits_used) = (self.frame, self.scopes.closed.len(), self.scopes.bits_used);
        let (uses, calls) = (self.uses.len(), self.calls.len());
        let bound = self.quietly(|binder| {
            let outer = binder.open_scope();
            let id = bind(binder);
            let closed = binder.close_scope(outer, id.unwrap_or(Id::NOTHING));
            id.filter(|id| !binder.has_failed(*id) && binder.frame.has_yield == frame.has_yield).map(|_| closed)
        });
        (self.frame, self.scopes.bits_used) = (frame, bits_used);
        self.scopes.closed.truncate(closed);
        bound.flatten().unwrap_or_else(|| {
            self.module.nodes.truncate(nodes);
            self.module.children.truncate(children);
            self.uses.truncate(uses);
            self.calls.truncate(calls);
            self.discard_functions(functions);
            DROPPED
        })
    }

    /// A choice or a watch before a dot. It counts only if its original is a plain value.
    pub(super) fn chosen_receiver(&mut self, node: NodeId) -> Result<(Receiver, TypeId), Term> {
        let (is_original, other) = (Cell::new(true), Cell::new(None));
        let bind = |binder: &mut Self, child| match is_original.replace(false).then(|| binder.receiver(child)) {
            None => binder.value(child),
            Some(Ok((Receiver::Value(value), _))) => value,
            receiver => {
                other.set(receiver);
                FAILED
            }
        };
        let value = if self.tree.kind(node) == Kind::Choice {
            self.choose(node, false, &bind)
        } else {
            let value = bind(self, self.tree.child(node, 0));
            self.watch(node, value)
        };
        other.take().unwrap_or(if self.has_failed(value) {
            Err(Term::Value(FAILED))
        } else {
            Ok((Receiver::Value(value), self.ty(value)))
        })
    }

    /// The number of the pending value that it is, or that its original is.
    pub(super) fn pending_number(&self, value: Id) -> Option<usize> {
        match self.form(value) {
            Form::Pending(number) => Some(number as usize),
            Form::Choice(_) if self.ty(value) == TypeId::UNTYPED => self.pending_number(self.module.children(value)[0]),
            _ => None,
        }
    }

    pub(super) fn watch(&mut self, node: NodeId, value: Id) -> Id {
        if matches!(self.ty(value), TypeId::ERROR | TypeId::UNTYPED | TypeId::VOID) {
            return value;
        }
        let watch = self.node(Form::Watch(self.tree.symbol(node).0 as u32), self.ty(value), node, &[value]);
        self.shadow_like(watch, value)
    }

    /// The node without the choices and watches around it.
    pub(super) fn original(&self, mut node: NodeId) -> NodeId {
        while matches!(self.tree.kind(node), Kind::Choice | Kind::Watch) {
            node = self.tree.child(node, 0);
        }
        node
    }

    /// The same, and without parentheses.
    pub(super) fn bare_original(&self, mut node: NodeId) -> NodeId {
        while matches!(self.tree.kind(node), Kind::Choice | Kind::Watch | Kind::Paren) {
            node = self.tree.child(node, 0);
        }
        node
    }

    /// Where C# needs a constant, drops the alternatives that are none.
    pub(super) fn keep_only_constants(&mut self, id: Id) {
        if !self.is_marked(id, mark::SHADOWED) || !self.enter(self.at(id)) {
            return;
        }
        let is_choice = matches!(self.form(id), Form::Choice(_));
        for position in self.module.node(id).children.range() {
            let child = self.module.children[position];
            if is_choice && self.constant(child).is_none() {
                self.module.children[position] = DROPPED;
            }
            self.keep_only_constants(child);
        }
        self.depth -= 1;
    }
}
