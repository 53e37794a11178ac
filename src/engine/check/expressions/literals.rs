//! The values of numbers as written.

use rust_decimal::Decimal;

use crate::engine::check::Binder;
use crate::engine::check::conversions::constants::fits;
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;
use crate::syntax::NodeId;

impl Binder<'_> {
    pub(super) fn integer_literal(&mut self, node: NodeId) -> Id {
        let text = self.tree.name(node);
        if let Ok(value) = text.parse::<i32>() {
            return self.int(value.into(), node);
        }
        let text = text.replace('_', "").to_ascii_lowercase();
        let digits = text.trim_end_matches(['u', 'l']);
        let value = match digits.split_at_checked(2) {
            Some(("0x", digits)) => u64::from_str_radix(digits, 16),
            Some(("0b", digits)) => u64::from_str_radix(digits, 2),
            _ => digits.parse(),
        };
        let types: &[TypeId] = match &text[digits.len()..] {
            "" => &[TypeId::INT, TypeId::UINT, TypeId::LONG],
            "u" => &[TypeId::UINT],
            "l" => &[TypeId::LONG],
            _ => &[],
        };
        let Ok(value) = value else {
            return refuse!(self, 1021, node, "This number is too large for any integer type.");
        };
        let ty = types.iter().copied().find(|ty| fits(value.into(), *ty)).unwrap_or(TypeId::ULONG);
        self.leaf(Form::Int(value as i64), ty, node)
    }

    pub(super) fn real_literal(&mut self, node: NodeId) -> Id {
        let text = self.tree.name(node).replace('_', "").to_ascii_lowercase();
        let digits = text.trim_end_matches(['f', 'd', 'm']);
        let finite = |value: f64| value.is_finite().then_some(Form::Real(value));
        let (ty, form) = match &text[digits.len()..] {
            "f" => (TypeId::FLOAT, digits.parse::<f32>().ok().map(f64::from).and_then(finite)),
            "m" => {
                let value = if digits.contains('e') { Decimal::from_scientific(digits) } else { digits.parse() };
                (TypeId::DECIMAL, value.ok().map(|value| self.decimal_form(value)))
            }
            _ => (TypeId::DOUBLE, digits.parse().ok().and_then(finite)),
        };
        match form {
            Some(form) => self.leaf(form, ty, node),
            None if ty == TypeId::DECIMAL && digits.contains("e-") => unsupported!(self, node, "a decimal this small"),
            None => refuse!(self, 594, node, "This number is too large for the type `{}`.", self.spell(ty)),
        }
    }
}
