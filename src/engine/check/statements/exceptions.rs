//! `throw`, `try` and `using`.

use crate::engine::check::build::Ids;
use crate::engine::check::scopes::{Meaning, ReadOnly};
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;
use crate::syntax::{Kind, NodeId};

impl Binder<'_> {
    pub(super) fn throw_statement(&mut self, node: NodeId) -> Id {
        let exception = match (self.tree.child(node, 0).present(), self.frame.caught) {
            (Some(exception), _) => self.exception(exception),
            (None, Some(caught)) => self.local(caught, node),
            (None, None) => {
                return refuse!(self, 156, node, "`throw` without an exception can only be used inside `catch`.");
            }
        };
        self.node(Form::Throw, TypeId::VOID, node, &[exception])
    }

    pub(super) fn try_statement(&mut self, node: NodeId) -> Id {
        let (tree, around) = (self.tree, self.frame);
        self.frame.tries += 1;
        let mut parts = Ids::from_slice(&[self.statement(tree.child(node, 0)), Id::NOTHING]);
        let mut taken = Vec::new();
        parts.extend(tree.children(tree.child(node, 1)).iter().map(|clause| self.catch_clause(*clause, &mut taken)));
        (self.frame.finally_at, self.frame.caught) = (Some(self.frame.tries), None);
        parts[1] = self.statement(tree.child(node, 2));
        (self.frame.tries, self.frame.finally_at, self.frame.caught) = (around.tries, around.finally_at, around.caught);
        self.node(Form::Try, TypeId::VOID, node, &parts)
    }

    /// `taken` holds the types that earlier clauses always catch, with `object` for a bare `catch`.
    fn catch_clause(&mut self, node: NodeId, taken: &mut Vec<TypeId>) -> Id {
        let (tree, exception) = (self.tree, self.library_type("Exception", &[], node));
        let (head, filter) = (tree.child(node, 0), tree.child(node, 1));
        let is_named = tree.kind(head) == Kind::Declaration;
        let written = head.present().map(|head| self.value_type(if is_named { tree.child(head, 0) } else { head }));
        let ty = written.unwrap_or(exception);
        if taken.contains(&TypeId::OBJECT) {
            refuse!(self, 1017, node, "No `catch` can follow one that has no type.");
        } else if ty != TypeId::ERROR && !self.is_subtype(ty, exception) {
            refuse!(self, 155, head, "`{}` is not an exception.", self.spell(ty));
        } else if written.is_some() && ty != TypeId::ERROR && taken.iter().any(|earlier| self.is_subtype(ty, *earlier))
        {
            refuse!(
                self,
                160,
                head,
                "An earlier `catch` already takes every `{}`. Put this one before it.",
                self.spell(ty)
            );
        }
        taken.extend((filter == NodeId::ABSENT).then_some(written.unwrap_or(TypeId::OBJECT)));
        let ((caught, value), outer, mut steps) = (self.temporary(ty, node), self.open_scope(), Ids::new());
        if is_named {
            let local = self.new_local(ty);
            self.record(head, ty);
            self.declare(head, Meaning::Local(local));
            let place = self.local(local, head);
            steps.push(self.assign(place, value, head));
        }
        let test = if filter == NodeId::ABSENT { self.boolean(true, node) } else { self.condition(filter) };
        let around = self.frame.caught.replace(caught);
        let body = self.statement(tree.child(node, 2));
        self.frame.caught = around;
        let mut start = Ids::new();
        self.close_scope_into(outer, &mut start);
        start.extend(steps);
        let parts =
            if filter == NodeId::ABSENT { [test, self.after(&start, body)] } else { [self.after(&start, test), body] };
        self.node(Form::Catch(caught), TypeId::VOID, node, &parts)
    }

    pub(super) fn using_statement(&mut self, node: NodeId) -> Id {
        let (resource, body) = (self.tree.child(node, 0), self.tree.child(node, 1));
        self.scoped(|binder| {
            if binder.tree.kind(resource) == Kind::Local {
                binder.declare_ahead(&[resource]);
            }
            binder.disposing(resource, |binder| binder.embedded(body))
        })
    }

    /// `using var x = ...;` and the statements after it.
    pub(super) fn using_declaration(&mut self, node: NodeId, rest: &[NodeId]) -> Id {
        if !self.enter(node) {
            return FAILED;
        }
        let id = self.disposing(node, |binder| {
            let base = binder.stack.len();
            binder.push_statements(rest);
            binder.node_from_stack(Form::Block, TypeId::VOID, node, base)
        });
        self.depth -= 1;
        id
    }

    fn disposing(&mut self, resource: NodeId, body: impl FnOnce(&mut Self) -> Id) -> Id {
        let value = match (self.tree.kind(resource), self.tree.children(resource).len()) {
            (Kind::Local, 2) => self.local_declaration(resource, Some(ReadOnly::Using)),
            (Kind::Local, _) => unsupported!(self, resource, "`using` with several variables"),
            _ => self.value(resource),
        };
        let (ty, mut steps) = (self.ty(value), Ids::new());
        let (value, disposable) = (self.spill(value, &mut steps), self.library_type("IDisposable", &[], resource));
        if ty != TypeId::ERROR && !self.is_a(ty, "IDisposable") {
            refuse!(self, 1674, resource, "`using` needs an IDisposable, and `{}` is not one.", self.spell(ty));
        }
        self.frame.tries += 1;
        let body = body(self);
        self.frame.tries -= 1;
        let value = self.retype(value, disposable);
        let parts = [self.is_null(value), Id::NOTHING, self.call_named(value, "Dispose", &[], resource)];
        let dispose = self.node(Form::If, TypeId::VOID, resource, &parts);
        steps.push(self.node(Form::Try, TypeId::VOID, resource, &[body, dispose]));
        self.block(resource, &steps)
    }
}
