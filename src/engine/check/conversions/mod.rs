//! Implicit conversions: whether one exists, and the nodes that make it.

mod casts;
pub mod constants;
mod untyped;
mod user;

use super::build::{Ids, mark};
use super::universe::TypeVec;
use super::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Shape, TypeId, Variance};
use crate::syntax::Kind;
use crate::syntax::NodeId;

/// Whether there is an implicit conversion between two different numeric types.
pub fn widens(from: TypeId, to: TypeId) -> bool {
    let is_signed = |ty| matches!(ty, TypeId::SBYTE | TypeId::SHORT | TypeId::INT | TypeId::LONG);
    match (from, to) {
        _ if !from.is_numeric() || !to.is_numeric() || from >= to => false,
        (TypeId::CHAR, _) => to >= TypeId::USHORT,
        (TypeId::FLOAT | TypeId::DOUBLE, _) => to == TypeId::DOUBLE,
        _ => !is_signed(from) || is_signed(to) || !to.is_integer(),
    }
}

impl Binder<'_> {
    /// Whether the conversion is an identity, to a base, or boxing.
    pub(super) fn is_subtype(&mut self, from: TypeId, to: TypeId) -> bool {
        if self.same(from, to) || to == TypeId::OBJECT && from != TypeId::VOID && from != TypeId::UNTYPED {
            return true;
        }
        if self.shape(to) == Shape::Simple {
            return false;
        }
        self.varies_to(from, to) || self.supertypes(from).into_iter().any(|from| self.varies_to(from, to))
    }

    fn varies_to(&mut self, from: TypeId, to: TypeId) -> bool {
        self.shape(from) == self.shape(to)
            && (0..self.arguments(to).len()).all(|at| {
                let (one, other) = (self.arguments(from)[at], self.arguments(to)[at]);
                self.same(one, other)
                    || match self.universe.table.variance(to, at) {
                        Variance::Out => self.is_reference_type(one) && self.is_subtype(one, other),
                        Variance::In => self.is_reference_type(other) && self.is_subtype(other, one),
                        Variance::None => false,
                    }
            })
    }

    /// Whether there is an implicit conversion that no operator declares.
    pub(super) fn converts_plainly(&mut self, from: TypeId, to: TypeId) -> bool {
        if from == to || from == TypeId::ERROR || to == TypeId::ERROR {
            return true;
        }
        match (self.shape(from), self.shape(to)) {
            (Shape::Simple, Shape::Simple) => widens(from, to) || self.is_subtype(from, to),
            (_, Shape::Nullable) => self.converts_plainly(self.non_nullable(from), self.non_nullable(to)),
            (Shape::Nullable, _) => !self.is_value_type(to) && self.is_subtype(self.non_nullable(from), to),
            (Shape::Tuple(_), Shape::Tuple(_)) => {
                let count = self.arguments(to).len();
                self.arguments(from).len() == count
                    && (0..count).all(|at| self.type_converts(self.arguments(from)[at], self.arguments(to)[at]))
            }
            _ => self.is_subtype(from, to),
        }
    }

    pub(super) fn type_converts(&mut self, from: TypeId, to: TypeId) -> bool {
        self.converts_plainly(from, to) || self.user_conversion(None, from, to, false).is_some()
    }

    pub(super) fn converts(&mut self, value: Id, to: TypeId) -> bool {
        let from = self.ty(value);
        if from == TypeId::UNTYPED {
            return to == TypeId::ERROR || self.untyped_converts(value, to);
        }
        self.converts_plainly(from, to)
            || self.constant_fits(value, self.non_nullable(to))
            || self.user_conversion(Some(value), from, to, false).is_some()
            || self.is_marked(value, mark::FLEXIBLE) && self.untyped_converts(value, to)
    }

    /// The value as a `to`, or the error that says why it is none.
    pub(super) fn convert(&mut self, value: Id, to: TypeId) -> Id {
        let (from, at) = (self.ty(value), self.at(value));
        if from == to {
            return value;
        }
        if from == TypeId::ERROR || to == TypeId::ERROR {
            return FAILED;
        }
        if from == TypeId::UNTYPED {
            return self.convert_untyped(value, to);
        }
        if self.converts_plainly(from, to) {
            return self.change_type(value, to, at);
        }
        if self.constant_fits(value, self.non_nullable(to)) {
            self.keep_only_constants(value);
            return self.change_type(value, to, at);
        }
        if let Some(operator) = self.user_conversion(Some(value), from, to, false) {
            return self.apply_user_conversion(operator, value, to, at);
        }
        let is_tuple =
            matches!(self.form(value), Form::Tuple) && self.arguments(from).len() == self.arguments(to).len();
        if self.is_marked(value, mark::FLEXIBLE) && (is_tuple || self.untyped_converts(value, to)) {
            return self.convert_untyped(value, to);
        }
        self.no_conversion(value, to)
    }

    #[cold]
    fn no_conversion(&mut self, value: Id, to: TypeId) -> Id {
        let (from, at) = (self.ty(value), self.at(value));
        if self.report.is_quiet {
            return self.fail(29, at, None);
        }
        let (found, needed) = (self.describe(value), self.spell(to));
        let is_constant = self.constant(value).is_some();
        if from == TypeId::INT && is_constant && self.non_nullable(to).is_integer() {
            return refuse!(self, 31, at, "The number {} does not fit in the type `{needed}`.", self.quote(at));
        }
        let is_literal = self.tree.kind(at) == Kind::Real;
        if from == TypeId::DOUBLE && is_literal && matches!(to, TypeId::FLOAT | TypeId::DECIMAL) {
            let suffix = if to == TypeId::FLOAT { 'f' } else { 'm' };
            return refuse!(
                self,
                664,
                at,
                "This number is a `double`. Write {}{suffix} for the type `{needed}`.",
                self.quote(at)
            );
        }
        if self.can_cast(Some(value), from, to) {
            let advice = match self.library_name(from) {
                "IEnumerable" | "IOrderedEnumerable" if self.array_parts(to).is_some() => "Add .ToArray().".to_owned(),
                "IEnumerable" | "IOrderedEnumerable" if self.library_name(to) == "List" => "Add .ToList().".to_owned(),
                _ => format!("Convert it with a cast, ({needed})."),
            };
            return refuse!(self, 266, at, "This is {found}, but the type `{needed}` is needed here. {advice}");
        }
        let advice = match (from, to) {
            (TypeId::STRING, _) if to.is_numeric() => format!(" Use {needed}.Parse(...) to read it from the text."),
            (_, TypeId::STRING) if from.is_numeric() => " Use .ToString() to make text of it.".to_owned(),
            (_, TypeId::BOOL) if self.tree.kind(at) == Kind::Assign => " To compare, write ==.".to_owned(),
            _ => String::new(),
        };
        refuse!(self, 29, at, "This is {found}, but the type `{needed}` is needed here.{advice}")
    }

    /// Makes a conversion that is known to exist, implicit or explicit, and that no operator declares.
    pub(super) fn change_type(&mut self, value: Id, to: TypeId, at: NodeId) -> Id {
        let from = self.ty(value);
        if from == TypeId::ERROR || to == TypeId::ERROR {
            return FAILED;
        }
        if self.same(from, to) {
            return self.retype(value, to);
        }
        if self.underlying(from).is_numeric() && self.underlying(to).is_numeric() {
            return self.change_number(value, to, at);
        }
        match (self.nullable_value(from), self.nullable_value(to)) {
            (Some(_), Some(inner)) => self.unless_null(value, to, |binder, value| binder.change_type(value, inner, at)),
            (None, Some(inner)) if self.is_value_type(from) => {
                let value = self.change_type(value, inner, at);
                self.retype(value, to)
            }
            (Some(inner), None) if self.is_value_type(to) => {
                let value = self.node(Form::Unwrap, inner, at, &[value]);
                self.change_type(value, to, at)
            }
            _ if matches!((self.shape(from), self.shape(to)), (Shape::Tuple(_), Shape::Tuple(_))) => {
                self.change_tuple(value, to, at)
            }
            _ if self.is_subtype(self.non_nullable(from), to) => {
                let value = self.copy_if_mutable(value);
                self.retype(value, to)
            }
            _ => {
                let value = self.node(Form::Cast, to, at, &[value]);
                self.copy_if_mutable(value)
            }
        }
    }

    /// A box must not share a struct that its methods change.
    fn copy_if_mutable(&mut self, value: Id) -> Id {
        let is_mutable = self.definition(self.ty(value)).is_some_and(|definition| definition.is_mutable);
        if is_mutable { self.node(Form::Clone, self.ty(value), self.at(value), &[value]) } else { value }
    }

    fn change_tuple(&mut self, value: Id, to: TypeId, at: NodeId) -> Id {
        let (mut steps, mut items) = (Ids::new(), Ids::new());
        let tuple = self.spill(value, &mut steps);
        for (position, ty) in TypeVec::from_slice(self.arguments(to)).into_iter().enumerate() {
            let item = self.item(tuple, position, at);
            items.push(self.cast(item, ty, at));
        }
        let tuple = self.node(Form::Tuple, to, at, &items);
        self.after(&steps, tuple)
    }

    /// Null of the type `to` if the value is null, and else what `then` makes of it.
    pub(super) fn unless_null(&mut self, value: Id, to: TypeId, then: impl FnOnce(&mut Self, Id) -> Id) -> Id {
        let (mut steps, at) = (Ids::new(), self.at(value));
        let value = self.reusable(value, &mut steps);
        let (test, present) = (self.is_null(value), self.retype(value, self.non_nullable(self.ty(value))));
        let (null, result) = (self.leaf(Form::Default, to, at), then(self, present));
        let result = self.retype(result, to);
        let either = self.node(Form::If, to, at, &[test, null, result]);
        self.after(&steps, either)
    }
}
