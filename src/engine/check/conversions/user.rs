//! Conversions that an `implicit` or `explicit` operator declares.

use crate::engine::check::Binder;
use crate::engine::check::model::{Found, special};
use crate::engine::ir::Id;
use crate::engine::types::{Shape, TypeId};
use crate::syntax::NodeId;

#[derive(Clone, Copy)]
pub struct Operator {
    found: Found,
    from: TypeId,
    to: TypeId,
}

impl Binder<'_> {
    /// The most specific operator that leads from the value, or from any `from`, to `to`.
    pub(in crate::engine::check) fn user_conversion(
        &mut self,
        value: Option<Id>,
        from: TypeId,
        to: TypeId,
        is_explicit: bool,
    ) -> Option<Operator> {
        let is_lifted = self.shape(to) == Shape::Nullable || is_explicit;
        let (from, to) = (if is_lifted { self.non_nullable(from) } else { from }, self.non_nullable(to));
        let mut operators = Vec::new();
        for owner in [from, to] {
            if !matches!(self.shape(owner), Shape::User(_) | Shape::Library(_)) {
                continue;
            }
            for name in [special::IMPLICIT, special::EXPLICIT].into_iter().take(1 + usize::from(is_explicit)) {
                for found in self.own_members(owner, name) {
                    let Some(source) = self.parameters(found.member).first().map(|parameter| parameter.ty) else {
                        continue;
                    };
                    let (from, to) = (self.substitute(source, self.argument_list(owner)), self.type_of(found));
                    operators.push(Operator { found, from, to });
                }
            }
        }
        if operators.is_empty() {
            return None;
        }
        let takes = |binder: &mut Self, it: &Operator| {
            binder.converts_plainly(from, it.from) || value.is_some_and(|value| binder.constant_fits(value, it.from))
        };
        let gives = |binder: &mut Self, it: &Operator| binder.converts_plainly(it.to, to);
        operators.retain(|it| {
            (takes(self, it) || is_explicit && self.converts_plainly(it.from, from))
                && (gives(self, it) || is_explicit && self.converts_plainly(to, it.to))
        });
        let mut prefer = |test: &dyn Fn(&mut Self, &Operator, &[Operator]) -> bool| {
            let kept: Vec<Operator> = operators.iter().copied().filter(|it| test(self, it, &operators)).collect();
            if !kept.is_empty() {
                operators = kept;
            }
        };
        prefer(&|_, it, _| it.from == from);
        prefer(&|binder, it, _| takes(binder, it));
        prefer(&|binder, it, all| all.iter().all(|other| binder.converts_plainly(it.from, other.from)));
        prefer(&|_, it, _| it.to == to);
        prefer(&|binder, it, _| gives(binder, it));
        prefer(&|binder, it, all| all.iter().all(|other| binder.converts_plainly(other.to, it.to)));
        operators.first().copied()
    }

    pub(in crate::engine::check) fn apply_user_conversion(
        &mut self,
        operator: Operator,
        value: Id,
        to: TypeId,
        at: NodeId,
    ) -> Id {
        let apply = |binder: &mut Self, value, to| {
            let argument = binder.change_type(value, operator.from, at);
            let result = binder.call_plainly(operator.found, &[argument], at);
            binder.change_type(result, to, at)
        };
        match (self.nullable_value(self.ty(value)), self.nullable_value(to)) {
            (Some(_), Some(inner)) => self.unless_null(value, to, |binder, value| apply(binder, value, inner)),
            _ => apply(self, value, to),
        }
    }

    /// A conversion to or from `decimal`, which the library makes.
    pub(super) fn change_decimal(&mut self, value: Id, to: TypeId, at: NodeId) -> Id {
        let (from, target) = (self.underlying(self.ty(value)), self.underlying(to));
        let wide = |ty: TypeId| match ty {
            TypeId::FLOAT | TypeId::DOUBLE | TypeId::DECIMAL | TypeId::ULONG => ty,
            _ => TypeId::LONG,
        };
        let mut operators = self.own_members(TypeId::DECIMAL, special::IMPLICIT);
        operators.extend(self.own_members(TypeId::DECIMAL, special::EXPLICIT));
        let signature = |found: &&Found| (self.parameters(found.member)[0].ty, self.member(found.member).ty);
        let wanted = [(from, target), (wide(from), wide(target))];
        let Some(found) = wanted.iter().find_map(|wanted| operators.iter().find(|it| signature(it) == *wanted)) else {
            return unsupported!(self, at, "this conversion of a decimal");
        };
        let source = signature(&found).0;
        let argument = self.change_type(value, source, at);
        let result = self.call_plainly(*found, &[argument], at);
        // Narrowing a decimal always checks for overflow.
        let checked = self.context.checked.replace(true);
        let result = self.change_type(result, to, at);
        self.context.checked = checked;
        result
    }
}
