//! Binds statements.

mod exceptions;
mod jumps;
mod locals;
mod loops;
mod switches;

use std::cell::Cell;

use super::scopes::{Meaning, Target};
use super::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;
use crate::syntax::{Kind, Modifiers, NodeId};

impl Binder<'_> {
    pub(super) fn statement(&mut self, node: NodeId) -> Id {
        if !self.enter(node) {
            return FAILED;
        }
        let id = self.bind_statement(node);
        self.depth -= 1;
        self.tagged(id, node)
    }

    /// Notes that `id` is the whole of this statement.
    fn tagged(&mut self, mut id: Id, node: NodeId) -> Id {
        if id == Id::NOTHING || self.has_failed(id) || self.tree.kind(node) == Kind::Choice {
            return id;
        }
        if self.module.node(id).statement != NodeId::ABSENT {
            id = self.block(node, &[id]);
        }
        self.module.nodes[id.0 as usize].statement = node;
        id
    }

    fn bind_statement(&mut self, node: NodeId) -> Id {
        let (tree, first) = (self.tree, self.tree.child(node, 0));
        match tree.kind(node) {
            Kind::ExpressionStatement => self.effect(first),
            Kind::Block => self.scoped_statements(tree.children(node), node),
            Kind::Empty | Kind::Absent => Id::NOTHING,
            Kind::Local => self.local_declaration(node, None),
            Kind::If => {
                let parts =
                    [self.condition(first), self.embedded(tree.child(node, 1)), self.embedded(tree.child(node, 2))];
                self.node(Form::If, TypeId::VOID, node, &parts)
            }
            Kind::While | Kind::DoWhile | Kind::For | Kind::Foreach => self.any_loop(node),
            Kind::Return => self.return_statement(node),
            Kind::Break | Kind::Continue => self.leave_loop(node),
            Kind::Choice => self.statement_choice(node),
            Kind::Switch => self.switch_statement(node),
            Kind::YieldReturn | Kind::YieldBreak => self.yield_statement(node),
            Kind::ThrowStatement => self.throw_statement(node),
            Kind::Try => self.try_statement(node),
            Kind::UsingStatement => self.using_statement(node),
            Kind::Goto => self.goto_statement(node),
            Kind::Labelled => self.labelled(node),
            Kind::Method => self.local_function(node),
            Kind::Checked => {
                let around = self.context.checked.replace(tree.name(node) == "checked");
                let block = self.statement(first);
                self.context.checked = around;
                block
            }
            Kind::Unsupported => unsupported!(self, node, "{}", tree.name(node)),
            _ => refuse!(self, 1525, node, "A statement is expected here."),
        }
    }

    fn statement_choice(&mut self, node: NodeId) -> Id {
        let is_original = Cell::new(true);
        self.choose(node, true, &|binder, child| {
            let is_alternative = !is_original.replace(false);
            match binder.tree.kind(binder.original(child)) {
                Kind::Labelled | Kind::Method if is_alternative => {
                    return unsupported!(binder, child, "this alternative");
                }
                Kind::Local if is_alternative => binder.declare_ahead(&[child]),
                _ => {}
            }
            binder.statement(child)
        })
    }

    /// The body of an `if` or a loop.
    fn embedded(&mut self, node: NodeId) -> Id {
        match self.tree.kind(node) {
            Kind::Absent => Id::NOTHING,
            Kind::Block => self.statement(node),
            Kind::Local | Kind::Labelled | Kind::Method => {
                refuse!(self, 1023, node, "A declaration here needs braces around it.")
            }
            _ => self.scoped(|binder| binder.statement(node)),
        }
    }

    pub(super) fn scoped(&mut self, bind: impl FnOnce(&mut Self) -> Id) -> Id {
        let outer = self.open_scope();
        let body = bind(self);
        self.close_scope(outer, body)
    }

    pub(super) fn scoped_statements(&mut self, statements: &[NodeId], at: NodeId) -> Id {
        self.scoped(|binder| {
            let base = binder.stack.len();
            binder.declare_ahead(statements);
            binder.push_statements(statements);
            binder.node_from_stack(Form::Block, TypeId::VOID, at, base)
        })
    }

    /// Puts each on the stack.
    fn push_statements(&mut self, statements: &[NodeId]) {
        for (position, &node) in statements.iter().enumerate() {
            let is_using = self.tree.kind(node) == Kind::Local && self.tree.modifiers(node).has(Modifiers::USING);
            let id =
                if is_using { self.using_declaration(node, &statements[position + 1..]) } else { self.statement(node) };
            self.stack.extend((id != Id::NOTHING).then_some(id));
            if is_using {
                return;
            }
        }
    }

    /// Declares what is in scope throughout a block, and puts a mark for each local function on the stack.
    fn declare_ahead(&mut self, statements: &[NodeId]) {
        let tree = self.tree;
        for &statement in statements {
            let mut node = self.original(statement);
            while tree.kind(node) == Kind::Labelled {
                let (name, target) = (tree.symbol(node), Target { label: self.new_label(), tries: self.frame.tries });
                if self.scopes.labels[self.frame.first_label..].iter().any(|label| label.0 == name) {
                    refuse!(self, 140, node, "There is already a label named `{}`.", tree.name(node));
                }
                self.scopes.labels.push((name, target));
                node = self.original(tree.child(node, 0));
            }
            match tree.kind(node) {
                Kind::Local => {
                    tree.children(node).iter().skip(1).for_each(|it| self.declare(self.original(*it), Meaning::Later))
                }
                Kind::Method => self.declare_local_function(node),
                _ => {}
            }
        }
    }

    /// A block, or an expression whose value the function returns.
    pub(super) fn function_body(&mut self, node: NodeId) -> Id {
        match self.tree.kind(self.original(node)) {
            Kind::Block => self.statement(node),
            Kind::Arrow => self.function_body(self.tree.child(self.original(node), 0)),
            kind => self.scoped(|binder| match binder.frame.returns {
                TypeId::VOID if kind == Kind::Throw => binder.value_as(node, TypeId::VOID),
                TypeId::VOID => binder.effect(node),
                _ => binder.return_expression(node, node),
            }),
        }
    }
}
