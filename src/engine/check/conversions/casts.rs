//! Explicit conversions.

use crate::engine::check::build::mark;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::Id;
use crate::engine::types::{Category, Shape, TypeId};
use crate::syntax::NodeId;

impl Binder<'_> {
    pub(in crate::engine::check) fn cast(&mut self, value: Id, to: TypeId, at: NodeId) -> Id {
        let from = self.ty(value);
        if from == TypeId::ERROR || to == TypeId::ERROR {
            return FAILED;
        }
        if from == to && self.is_marked(value, mark::FLEXIBLE) {
            return self.after(&[Id::NOTHING], value);
        }
        if from == TypeId::UNTYPED {
            return self.convert(value, to);
        }
        if self.casts_plainly(from, to) {
            return self.change_type(value, to, at);
        }
        if self.converts(value, to) {
            return self.convert(value, to);
        }
        if let Some(operator) = self.user_conversion(Some(value), from, to, true) {
            return self.apply_user_conversion(operator, value, to, at);
        }
        let advice =
            if from == TypeId::STRING && to.is_numeric() { " Use Parse to read it from the text." } else { "" };
        refuse!(self, 30, at, "A cast cannot turn {} into the type `{}`.{advice}", self.describe(value), self.spell(to))
    }

    pub(in crate::engine::check) fn can_cast(&mut self, value: Option<Id>, from: TypeId, to: TypeId) -> bool {
        self.casts_plainly(from, to) || self.user_conversion(value, from, to, true).is_some()
    }

    /// Whether there is a conversion that no operator declares.
    pub(in crate::engine::check) fn casts_plainly(&mut self, from: TypeId, to: TypeId) -> bool {
        let (source, target) = (self.non_nullable(from), self.non_nullable(to));
        if self.underlying(source).is_numeric() && self.underlying(target).is_numeric() || self.same(source, target) {
            return true;
        }
        if let (Some(sources), Some(targets)) = (self.tuple_elements(source), self.tuple_elements(target)) {
            return sources.len() == targets.len()
                && sources.iter().zip(targets).all(|(from, to)| self.can_cast(None, *from, to));
        }
        self.may_be(source, target)
    }

    /// Whether a value of the type `from` may be a `to` at run time.
    pub(in crate::engine::check) fn may_be(&mut self, from: TypeId, to: TypeId) -> bool {
        if from == TypeId::VOID || self.is_subtype(from, to) || self.is_subtype(to, from) {
            return from != TypeId::VOID;
        }
        let is_interface = |binder: &Self, ty| binder.category(ty) == Category::Interface;
        if let (Shape::Array { rank }, _) | (_, Shape::Array { rank }) = (self.shape(from), self.shape(to)) {
            let is_list = |binder: &Self, ty| {
                binder.shape(ty) == Shape::Array { rank }
                    || rank == 1 && is_interface(binder, ty) && binder.arguments(ty).len() == 1
            };
            if !is_list(self, from) || !is_list(self, to) {
                return false;
            }
            let (one, other) = (self.arguments(from)[0], self.arguments(to)[0]);
            return self.is_reference_type(one) && self.is_reference_type(other) && self.may_be(one, other);
        }
        is_interface(self, from) && !self.is_sealed(to) || is_interface(self, to) && !self.is_sealed(from)
    }
}
