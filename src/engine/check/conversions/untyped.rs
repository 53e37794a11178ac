//! Values that take their type from where they stand: `null`, `default`, lambdas, `new()` and the like.

use crate::engine::check::build::{Ids, mark};
use crate::engine::check::calls::Pending;
use crate::engine::check::universe::TypeVec;
use crate::engine::check::{Binder, DROPPED, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Category, TypeId};
use crate::syntax::Kind;

impl Binder<'_> {
    pub(super) fn untyped_converts(&mut self, value: Id, to: TypeId) -> bool {
        let parts = self.parts(value);
        match self.form(value) {
            Form::Default => self.is_marked(value, mark::DEFAULT) || self.admits_null(to),
            Form::Throw => true,
            Form::If => parts[1..].iter().all(|branch| self.converts(*branch, to)),
            Form::Block => parts.last().is_some_and(|last| self.converts(*last, to)),
            Form::Choice(_) => self.converts(parts[0], to),
            Form::Tuple => self.tuple_elements(self.non_nullable(to)).is_some_and(|types| {
                types.len() == parts.len() && parts.iter().zip(types).all(|(part, ty)| self.converts(*part, ty))
            }),
            Form::Pending(number) => {
                let number = number as usize;
                match &self.pending[number] {
                    Pending::New | Pending::OutVariable => true,
                    Pending::Collection(_) => self.collection_fits(number, to),
                    _ if self.category(to) != Category::Delegate => {
                        to == TypeId::OBJECT && self.natural_delegate(number, self.at(value)).is_some()
                    }
                    Pending::Lambda(_) => self.lambda_fits(number, to),
                    Pending::Group(_) => self.group_fits(number, to),
                }
            }
            _ => false,
        }
    }

    pub(super) fn convert_untyped(&mut self, value: Id, to: TypeId) -> Id {
        let (mut parts, at, form) = (self.parts(value), self.at(value), self.form(value));
        match form {
            Form::Default if self.untyped_converts(value, to) => return self.default_value(to, at),
            Form::Default => {
                let code = if self.is_type_parameter(to) { 403 } else { 37 };
                return refuse!(self, code, at, "A value of type `{}` cannot be null.", self.spell(to));
            }
            Form::Pending(number) => return self.convert_pending(number as usize, value, to),
            Form::Tuple => return self.convert_tuple(value, to),
            Form::If => (1..3).for_each(|branch| parts[branch] = self.convert(parts[branch], to)),
            Form::Block => {
                let last = parts.len() - 1;
                parts[last] = self.convert(parts[last], to);
            }
            Form::Choice(_) => {
                parts[0] = self.convert(parts[0], to);
                for part in parts.iter_mut().skip(1).filter(|part| **part != DROPPED) {
                    *part = self.alternative(|binder| Some(binder.convert(*part, to)));
                }
            }
            _ => {}
        }
        if parts.iter().any(|part| self.has_failed(*part)) { FAILED } else { self.node(form, to, at, &parts) }
    }

    fn convert_tuple(&mut self, value: Id, to: TypeId) -> Id {
        let (parts, at, tuple) = (self.parts(value), self.at(value), self.non_nullable(to));
        let Some(types) = self.tuple_elements(tuple).filter(|types| types.len() == parts.len()) else {
            return refuse!(
                self,
                8135,
                at,
                "A tuple of {} elements does not fit the type `{}`.",
                parts.len(),
                self.spell(to)
            );
        };
        let parts: Ids = parts.iter().zip(types).map(|(part, ty)| self.convert(*part, ty)).collect();
        let tuple = self.node(Form::Tuple, tuple, at, &parts);
        self.retype(tuple, to)
    }

    fn convert_pending(&mut self, number: usize, value: Id, to: TypeId) -> Id {
        let at = self.at(value);
        let has_natural_type = to == TypeId::OBJECT && self.natural_delegate(number, at).is_some();
        match self.pending[number] {
            Pending::New => {
                let made = self.new_object(at, self.non_nullable(to));
                self.convert(made, to)
            }
            Pending::OutVariable => self.out_variable(at, to),
            Pending::Collection(_) => self.convert_collection(number, to, at),
            Pending::Lambda(_) if self.category(to) == Category::Delegate => self.convert_lambda(number, to),
            Pending::Group(_) if self.category(to) == Category::Delegate => self.convert_group(number, to, at),
            _ if has_natural_type => {
                let delegate = self.typed(value);
                self.convert(delegate, to)
            }
            Pending::Lambda(_) => {
                refuse!(self, 1660, at, "This is a lambda, but the type `{}` is needed here.", self.spell(to))
            }
            Pending::Group(_) => {
                refuse!(self, 428, at, "`{}` is a method. Add parentheses () to call it.", self.tree.name(at))
            }
        }
    }

    /// The value with a type of its own, where nothing else gives it one.
    pub(in crate::engine::check) fn typed(&mut self, value: Id) -> Id {
        if self.ty(value) != TypeId::UNTYPED {
            return value;
        }
        let at = self.at(value);
        match self.form(value) {
            Form::Pending(number) => match self.natural_delegate(number as usize, at) {
                Some(ty) => self.convert(value, ty),
                None => self.explain_untyped(number as usize, value),
            },
            Form::Choice(_) => self.typed(self.parts(value)[0]),
            Form::Throw => refuse!(self, 8115, at, "`throw` cannot be used as a value here."),
            Form::If if self.tree.kind(at) == Kind::Conditional => {
                let parts = self.parts(value);
                let (one, other) = (self.describe(parts[1]), self.describe(parts[2]));
                refuse!(self, 173, at, "The two results of ?: need one type, but they are {one} and {other}.")
            }
            Form::If | Form::Block => refuse!(self, 8506, at, "The results of this switch have no type in common."),
            _ if self.is_marked(value, mark::DEFAULT) => refuse!(self, 8716, at, "`default` has no type to take here."),
            _ => refuse!(self, 815, at, "The type of `{}` cannot be worked out. Write the type.", self.quote(at)),
        }
    }

    fn explain_untyped(&mut self, number: usize, value: Id) -> Id {
        let at = self.at(value);
        match self.pending[number] {
            Pending::Group(_) => {
                refuse!(self, 8917, at, "`{}` is a method. Add parentheses () to call it.", self.tree.name(at))
            }
            Pending::Lambda(_) => refuse!(self, 8917, at, "The type of this lambda cannot be worked out."),
            Pending::Collection(_) => refuse!(self, 9176, at, "This collection has no type. Write one, such as int[]."),
            _ => refuse!(self, 8754, at, "There is no type for `new()` to take here. Write it after `new`."),
        }
    }

    /// The one type among those of the values to which all the others convert.
    pub(in crate::engine::check) fn best_common_type(&mut self, values: &[Id]) -> Option<TypeId> {
        let mut types = TypeVec::new();
        for ty in values.iter().map(|value| self.ty(*value)) {
            if ty == TypeId::ERROR {
                return Some(ty);
            }
            if ty != TypeId::UNTYPED && !types.iter().any(|other| self.same(*other, ty)) {
                types.push(ty);
            }
        }
        types.iter().copied().find(|to| types.iter().all(|from| self.type_converts(*from, *to)))
    }
}
