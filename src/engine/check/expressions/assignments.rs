//! `=`, `+=` and the like, `++` and `--`.

use super::places::{Place, Term};
use crate::engine::check::build::Ids;
use crate::engine::check::model::special;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Shape, TypeId};
use crate::syntax::{Kind, NodeId, Op};

impl Binder<'_> {
    pub(super) fn assignment(&mut self, node: NodeId) -> Id {
        let (op, target, source) =
            (self.tree.op(node), self.bare_original(self.tree.child(node, 0)), self.tree.child(node, 1));
        if op == Op::None && self.tree.kind(target) == Kind::Tuple {
            return self.deconstruction(target, source, node);
        } else if op == Op::None && self.is_discard(target) {
            let value = self.value(source);
            return if self.ty(value) == TypeId::VOID {
                refuse!(self, 8209, node, "This call returns nothing to discard.")
            } else {
                value
            };
        }
        let Some(mut place) = self.writable(target, 131) else {
            self.expression(source);
            return FAILED;
        };
        let ty = self.place_type(&place);
        if op == Op::None {
            let value = self.value_as(source, ty);
            return self.store(&place, value, node);
        }
        let mut steps = Ids::new();
        self.stabilise(&mut place, &mut steps);
        let old = self.load(&place, target);
        let result = match op {
            Op::Coalesce => self.assign_if_null(&place, old, source, node),
            _ => {
                let value = self.combined(op, old, source, node);
                self.store(&place, value, node)
            }
        };
        self.after(&steps, result)
    }

    pub(in crate::engine::check) fn is_discard(&mut self, node: NodeId) -> bool {
        self.tree.kind(node) == Kind::Name
            && self.tree.symbol(node) == special::DISCARD
            && self.find_variable(special::DISCARD).is_none()
            && self.member_in_scope(special::DISCARD).is_none()
    }

    /// The place that the node names, or `None` after saying why it cannot be assigned to.
    pub(super) fn writable(&mut self, node: NodeId, code: u16) -> Option<Place> {
        let term = self.term(node, false);
        self.writable_term(term, node, code)
    }

    pub(super) fn writable_term(&mut self, term: Term, node: NodeId, code: u16) -> Option<Place> {
        match term {
            Term::Place(Place::Property(property)) => {
                return self.require_setter(&property, node).then_some(Place::Property(property));
            }
            Term::Place(place) => return self.require_unlocked(&place, false, node).then_some(place),
            Term::Methods(_) => {
                refuse!(self, 1656, node, "`{}` is a method, so it cannot be assigned to.", self.quote(node))
            }
            Term::Value(value) if self.has_failed(value) => FAILED,
            Term::Value(value) if self.tree.kind(node) == Kind::This && self.is_user_struct(self.ty(value)) => {
                unsupported!(self, node, "an assignment to `this`")
            }
            Term::Value(_) if self.tree.kind(node) == Kind::This => {
                refuse!(self, 1604, node, "`this` cannot be changed.")
            }
            Term::Value(_) => {
                refuse!(self, code, node, "Only a variable can be changed, and `{}` is not one.", self.quote(node))
            }
            term => self.read(term, node),
        };
        None
    }

    /// What `old op= source` stores.
    fn combined(&mut self, op: Op, old: Id, source: NodeId, at: NodeId) -> Id {
        if self.tree.kind(source) == Kind::Choice {
            return self.choose(source, false, &|binder, child| binder.combined(op, old, child, at));
        }
        let (ty, right) = (self.ty(old), self.expression(source));
        let value = self.operate(op, old, right, at);
        let is_number = |ty| self.underlying(self.non_nullable(ty)).is_numeric();
        if self.ty(value) == ty || !is_number(ty) || !is_number(self.ty(value)) {
            return self.convert(value, ty);
        }
        // A small integer takes the result back if the right side would fit in it.
        if matches!(op, Op::ShiftLeft | Op::ShiftRight | Op::UnsignedShiftRight) || self.converts(right, ty) {
            return self.change_type(value, ty, at);
        }
        if self.ty(right) == TypeId::INT && self.constant(right).is_some() {
            self.convert(right, ty)
        } else {
            self.convert(value, ty)
        }
    }

    fn assign_if_null(&mut self, place: &Place, old: Id, source: NodeId, at: NodeId) -> Id {
        let (ty, right, mut steps) = (self.ty(old), self.expression(source), Ids::new());
        let inner = self.non_nullable(ty);
        if self.is_value_type(ty) && inner == ty || !self.converts(right, ty) {
            let (one, other) = (self.describe(old), self.describe(right));
            return refuse!(self, 19, at, "The operator `??=` cannot be used between {one} and {other}.");
        }
        let result = if self.converts(right, inner) { inner } else { ty };
        let (old, value) = (self.reusable(old, &mut steps), self.convert(right, result));
        let value = self.convert(value, ty);
        let stored = self.store(place, value, at);
        let parts = [self.is_null(old), self.retype(stored, result), self.retype(old, result)];
        let either = self.node(Form::If, result, at, &parts);
        self.after(&steps, either)
    }

    /// `is_used` says that something takes its value.
    pub(super) fn increment(&mut self, node: NodeId, is_used: bool) -> Id {
        let target = self.bare_original(self.tree.child(node, 0));
        let Some(mut place) = self.writable(target, 1059) else { return FAILED };
        let mut steps = Ids::new();
        self.stabilise(&mut place, &mut steps);
        let mut old = self.load(&place, target);
        let keeps_old = is_used && self.tree.kind(node) == Kind::Postfix;
        if keeps_old {
            old = self.spill(old, &mut steps);
        }
        let new = self.stepped(old, node);
        let mut result = self.store(&place, new, node);
        if keeps_old && !self.has_failed(result) {
            steps.push(std::mem::replace(&mut result, old));
        }
        self.after(&steps, result)
    }

    fn stepped(&mut self, old: Id, node: NodeId) -> Id {
        let (ty, op) = (self.ty(old), self.tree.op(node));
        if self.underlying(self.non_nullable(ty)).is_numeric() {
            let one = self.int(1, node);
            let new = self.operate(if op == Op::Increment { Op::Add } else { Op::Subtract }, old, one, node);
            return self.change_type(new, ty, node);
        }
        match self.shape(ty) {
            _ if ty == TypeId::ERROR => FAILED,
            Shape::Nullable => self.lift(op, &[old], node, |binder, present| binder.stepped(present[0], node)),
            _ if let Some(new) = self.declared_operator(op, &[old], node) => self.convert(new, ty),
            _ => refuse!(self, 23, node, "The operator `{}` cannot be used on {}.", op.text(), self.describe(old)),
        }
    }
}
