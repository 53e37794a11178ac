//! `while`, `do`, `for` and `foreach`.

use crate::engine::check::build::Ids;
use crate::engine::check::scopes::{Meaning, ReadOnly, Target};
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id, Label};
use crate::engine::types::TypeId;
use crate::syntax::{Kind, NodeId, Op, Symbol};

impl Binder<'_> {
    pub(super) fn any_loop(&mut self, node: NodeId) -> Id {
        let (tree, labels) = (self.tree, (self.new_label(), self.new_label()));
        let child = |position| tree.child(node, position);
        self.scoped(|binder| match tree.kind(node) {
            Kind::While => {
                // The condition's variables are new on each turn.
                let (outer, mut declares) = (binder.open_scope(), Ids::new());
                let (condition, body) = (binder.condition(child(0)), binder.loop_body(child(1), labels));
                binder.close_scope_into(outer, &mut declares);
                let declared = binder.after(&declares, condition);
                let parts = [binder.shadow_like(declared, condition), body, Id::NOTHING];
                binder.repeat(labels, parts, node)
            }
            Kind::DoWhile => {
                let (body, next) =
                    (binder.loop_body(child(0), labels), binder.leaf(Form::Label(labels.0), TypeId::VOID, node));
                let parts = [binder.condition(child(1)), Id::NOTHING, binder.goto(labels.1, 0, node)];
                let test = binder.node(Form::If, TypeId::VOID, node, &parts);
                let parts = [binder.boolean(true, node), binder.block(node, &[body, next, test]), Id::NOTHING];
                let unused = binder.new_label();
                binder.repeat((unused, labels.1), parts, node)
            }
            Kind::For => {
                let start = binder.header_list(child(0));
                let (condition, step) = (binder.for_condition(child(1), node), binder.header_list(child(2)));
                let body = binder.loop_body(child(3), labels);
                let repeat = binder.repeat(labels, [condition, body, step], node);
                binder.block(node, &[start, repeat])
            }
            _ => {
                let sequence = binder.sequence(child(1));
                binder.iterate(sequence, labels, child(1), &mut |binder, element| {
                    binder.foreach_body(node, element, labels)
                })
            }
        })
    }

    fn repeat(&mut self, (next, exit): (Label, Label), parts: [Id; 3], at: NodeId) -> Id {
        self.node(Form::Loop { next, exit }, TypeId::VOID, at, &parts)
    }

    fn loop_body(&mut self, node: NodeId, (next, exit): (Label, Label)) -> Id {
        let (around, tries) = ((self.frame.breaks, self.frame.continues), self.frame.tries);
        (self.frame.breaks, self.frame.continues) =
            (Some(Target { label: exit, tries }), Some(Target { label: next, tries }));
        let body = self.embedded(node);
        (self.frame.breaks, self.frame.continues) = around;
        body
    }

    fn for_condition(&mut self, node: NodeId, at: NodeId) -> Id {
        match self.tree.kind(node) {
            Kind::Absent => self.boolean(true, at),
            Kind::Choice => self.choose(node, false, &|binder, child| binder.for_condition(child, at)),
            _ => self.condition(node),
        }
    }

    /// The first or the last part of a `for` header.
    fn header_list(&mut self, node: NodeId) -> Id {
        match (self.tree.kind(node), self.tree.children(node)) {
            (Kind::Choice, _) => self.choose(node, true, &Self::header_list),
            (Kind::Local, _) => {
                self.declare_ahead(&[node]);
                self.local_declaration(node, None)
            }
            (Kind::List, [only]) => self.header_list(*only),
            (Kind::List, parts) => {
                let steps: Ids = parts.iter().map(|part| self.header_list(*part)).collect();
                self.block(node, &steps)
            }
            (Kind::Absent, _) => Id::NOTHING,
            _ => {
                let effect = self.effect(node);
                self.tagged(effect, node)
            }
        }
    }

    fn sequence(&mut self, node: NodeId) -> Id {
        let value = self.expression(node);
        match self.form(value) {
            _ if self.is_null_literal(value) => refuse!(self, 186, node, "foreach cannot go through null."),
            Form::Pending(_) if self.tree.kind(node) == Kind::Member => {
                refuse!(self, 446, node, "`{}` is a method. Add parentheses () to call it.", self.tree.name(node))
            }
            _ => self.typed(value),
        }
    }

    fn foreach_body(&mut self, node: NodeId, element: Id, labels: (Label, Label)) -> Id {
        let variable = self.tree.child(node, 0);
        self.scoped(|binder| {
            let start = if binder.tree.kind(variable) == Kind::Declaration {
                let ty = binder.declared_type(binder.tree.child(variable, 0)).unwrap_or(binder.ty(element));
                let (value, local) = (binder.cast(element, ty, variable), binder.new_local(ty));
                binder.record(variable, ty);
                binder.declare(variable, Meaning::ReadOnly(local, ReadOnly::Foreach));
                let place = binder.local(local, variable);
                binder.assign(place, value, variable)
            } else {
                binder.deconstruct_element(variable, element)
            };
            let body = binder.loop_body(binder.tree.child(node, 2), labels);
            binder.block(node, &[start, body])
        })
    }

    pub(in crate::engine::check) fn for_each(
        &mut self,
        sequence: Id,
        at: NodeId,
        body: &mut dyn FnMut(&mut Self, Id) -> Id,
    ) -> Id {
        let labels = (self.new_label(), self.new_label());
        self.iterate(sequence, labels, at, body)
    }

    /// A loop that gives each element to what `body` makes.
    fn iterate(
        &mut self,
        sequence: Id,
        labels: (Label, Label),
        at: NodeId,
        body: &mut dyn FnMut(&mut Self, Id) -> Id,
    ) -> Id {
        let (ty, mut steps) = (self.ty(sequence), Ids::new());
        let (condition, element, step) = if ty == TypeId::STRING || matches!(self.array_parts(ty), Some((_, 1))) {
            let (sequence, (_, index), zero) =
                (self.spill(sequence, &mut steps), self.temporary(TypeId::INT, at), self.int(0, at));
            steps.push(self.assign(index, zero, at));
            let (length, one) = (self.node(Form::Length, TypeId::INT, at, &[sequence]), self.int(1, at));
            let (length, next) = (self.spill(length, &mut steps), self.binary(Op::Add, TypeId::INT, at, index, one));
            (
                self.binary(Op::Less, TypeId::BOOL, at, index, length),
                self.element_at(sequence, index, at),
                self.assign(index, next, at),
            )
        } else if let Some(element) = self.enumerated_type(ty) {
            let iterator = self.node(Form::Iterate, TypeId::OBJECT, at, &[sequence]);
            let (iterator, (local, current)) = (self.spill(iterator, &mut steps), self.temporary(element, at));
            (self.node(Form::Next(local), TypeId::BOOL, at, &[iterator]), current, Id::NOTHING)
        } else {
            if self.definition(ty).is_some() && !self.members(ty, Symbol::of("GetEnumerator")).is_empty() {
                unsupported!(self, at, "foreach over a type that has GetEnumerator but is no IEnumerable");
            } else if ty != TypeId::ERROR {
                refuse!(
                    self,
                    1579,
                    at,
                    "foreach needs a collection to go through, but this is {}.",
                    self.describe(sequence)
                );
            }
            (FAILED, FAILED, Id::NOTHING)
        };
        let body = body(self, element);
        steps.push(self.repeat(labels, [condition, body, step], at));
        self.block(at, &steps)
    }

    fn enumerated_type(&mut self, ty: TypeId) -> Option<TypeId> {
        // These are typed sequences too, but the `GetEnumerator` that foreach finds on them is the old one.
        if matches!(self.library_name(ty), "MatchCollection" | "GroupCollection" | "CaptureCollection") {
            return Some(TypeId::OBJECT);
        }
        let typed = self.array_parts(ty).map(|parts| parts.0).or_else(|| self.sequence_element(ty));
        typed.or_else(|| self.is_a(ty, "IEnumerable").then_some(TypeId::OBJECT))
    }
}
