//! Constants, and what the compiler works out from them.

use num_traits::{FromPrimitive, ToPrimitive};
use rust_decimal::Decimal;

use crate::engine::check::MAX_WORK;
use crate::engine::check::build::mark;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Category, TypeId};
use crate::syntax::{NodeId, Op};

/// The least and the greatest value of an integer type, `char` or `bool`.
pub fn range_of(ty: TypeId) -> (i128, i128) {
    if ty == TypeId::BOOL { (0, 1) } else { ty.range().unwrap_or((i64::MIN.into(), i64::MAX.into())) }
}

pub fn fits(value: i128, ty: TypeId) -> bool {
    let (least, greatest) = range_of(ty);
    (least..=greatest).contains(&value)
}

fn wrap(value: i128, ty: TypeId) -> Form {
    let (least, greatest) = range_of(ty);
    Form::Int(((value.wrapping_sub(least) & (greatest - least)) + least) as i64)
}

fn real(value: f64, ty: TypeId) -> Form {
    Form::Real(if ty == TypeId::FLOAT { f64::from(value as f32) } else { value })
}

fn compare<T: PartialOrd>(op: Op, left: T, right: T) -> Option<Form> {
    op.holds(left, right).map(|holds| Form::Int(holds.into()))
}

impl Binder<'_> {
    /// Its value, if it is a constant to C#. Null is `Default`.
    pub(in crate::engine::check) fn constant(&self, id: Id) -> Option<Form> {
        let node = self.module.node(id);
        match node.form {
            Form::Int(_) | Form::Real(_) | Form::Decimal(_) | Form::String(_) => Some(node.form),
            Form::Default => (self.is_reference_type(node.ty) || self.is_null_literal(id)).then_some(node.form),
            _ if node.marks & mark::SHADOWED != 0 => self.shadows.get(&id.0).copied(),
            _ => None,
        }
    }

    pub(in crate::engine::check) fn integer(&self, id: Id) -> Option<i128> {
        let Form::Int(value) = self.constant(id)? else { return None };
        Some(if value < 0 && self.underlying(self.ty(id)) == TypeId::ULONG {
            (value as u64).into()
        } else {
            value.into()
        })
    }

    pub(in crate::engine::check) fn same_constant(&self, one: Form, other: Form) -> bool {
        match (one, other) {
            (Form::String(one), Form::String(other)) => self.module.text(one) == self.module.text(other),
            (Form::Decimal(one), Form::Decimal(other)) => self.decimal(one) == self.decimal(other),
            _ => one == other,
        }
    }

    fn decimal(&self, index: u32) -> Decimal {
        self.module.decimals[index as usize]
    }

    /// Whether it is a constant that may stand for a `to`, though its type may not.
    pub(in crate::engine::check) fn constant_fits(&self, value: Id, to: TypeId) -> bool {
        let (Some(number), from) = (self.integer(value), self.ty(value)) else { return false };
        match from {
            _ if self.category(to) == Category::Enum => number == 0 && from.is_integer(),
            TypeId::INT => to.is_integer() && fits(number, to),
            _ => from == TypeId::LONG && to == TypeId::ULONG && number >= 0,
        }
    }

    /// Lets `id` count as the constant that `original` is, if it is one.
    pub(in crate::engine::check) fn shadow_like(&mut self, id: Id, original: Id) -> Id {
        match self.constant(original) {
            Some(value) if !self.module.children(id).is_empty() => self.shadow(id, value),
            _ => id,
        }
    }

    fn shadow(&mut self, id: Id, value: Form) -> Id {
        self.shadows.insert(id.0, value);
        self.marked(id, mark::SHADOWED)
    }

    /// The constant in place of the node that computes it. The node stays if an operand has
    /// alternatives, or is a decimal, whose digits only the library gets exactly right.
    pub(in crate::engine::check) fn folded(&mut self, id: Id, operands: &[Id], value: Form) -> Id {
        let stays = |id: &Id| self.is_marked(*id, mark::SHADOWED) || self.ty(*id) == TypeId::DECIMAL;
        match id {
            FAILED => FAILED,
            _ if operands.iter().any(stays) => self.shadow(id, value),
            _ => self.leaf(value, self.ty(id), self.at(id)),
        }
    }

    /// Converts between numbers, `char` and enums.
    pub(super) fn change_number(&mut self, value: Id, to: TypeId, at: NodeId) -> Id {
        let (constant, target) = (self.constant(value), self.underlying(to));
        let folded = constant.map(|constant| self.change_constant(value, constant, target));
        if let Some(None) = folded {
            let code = if target == TypeId::DECIMAL || self.ty(value) == TypeId::DECIMAL { 31 } else { 221 };
            return refuse!(
                self,
                code,
                at,
                "The value of `{}` does not fit in the type `{}`.",
                self.quote(self.at(value)),
                self.spell(to)
            );
        }
        let is_exact = matches!(self.form(value), Form::Int(_));
        let node = match folded.flatten() {
            Some(form) if is_exact => return self.leaf(form, to, at),
            _ if target == TypeId::DECIMAL || self.ty(value) == TypeId::DECIMAL => self.change_decimal(value, to, at),
            _ => self.node(Form::Convert { checked: self.context.checked == Some(true) }, to, at, &[value]),
        };
        folded.flatten().map_or(node, |form| self.folded(node, &[value, node], form))
    }

    /// `None` if it does not fit.
    fn change_constant(&mut self, value: Id, constant: Form, to: TypeId) -> Option<Form> {
        let wraps = self.context.checked == Some(false);
        let whole = match (constant, to) {
            (Form::Int(_), TypeId::FLOAT) => return Some(Form::Real(f64::from(self.integer(value)? as f32))),
            (Form::Int(_), TypeId::DOUBLE) => return Some(Form::Real(self.integer(value)? as f64)),
            (Form::Int(_), TypeId::DECIMAL) => {
                return Some(self.decimal_form(Decimal::from_i128(self.integer(value)?)?));
            }
            (Form::Real(number), TypeId::FLOAT | TypeId::DOUBLE) => return Some(real(number, to)),
            (Form::Real(number), TypeId::DECIMAL) => return Some(self.decimal_form(Decimal::from_f64(number)?)),
            (Form::Decimal(index), TypeId::FLOAT | TypeId::DOUBLE) => {
                return Some(real(self.decimal(index).to_f64()?, to));
            }
            (Form::Decimal(index), _) => self.decimal(index).trunc().to_i128().filter(|whole| fits(*whole, to))?,
            (Form::Real(number), _) if number.is_nan() || !fits(number as i128, to) => {
                return wraps.then_some(Form::Int(0));
            }
            (Form::Real(number), _) => number as i128,
            _ => self.integer(value)?,
        };
        (wraps || fits(whole, to)).then(|| wrap(whole, to))
    }

    /// Folds `node`, which applies the operator to an operand of its own type.
    pub(in crate::engine::check) fn fold_unary(&mut self, node: Id, op: Op, operand: Id) -> Id {
        let ty = self.ty(operand);
        let form = match (self.constant(operand), self.integer(operand), op) {
            (_, Some(value), Op::Not) => Form::Int((value == 0).into()),
            (_, Some(value), Op::Complement) => wrap(!value, ty),
            (_, Some(value), _) => return self.fold_integer(node, &[operand], -value),
            (Some(Form::Real(value)), ..) => Form::Real(-value),
            (Some(Form::Decimal(index)), ..) => self.decimal_form(-self.decimal(index)),
            _ => return node,
        };
        self.folded(node, &[operand], form)
    }

    /// Folds `node`, which applies the operator to two numbers or two `bool`s.
    pub(in crate::engine::check) fn fold_binary(&mut self, node: Id, op: Op, left: Id, right: Id) -> Id {
        let Some(divisor) = self.constant(right) else { return node };
        let Some(dividend) = self.constant(left) else { return node };
        let is_zero =
            divisor == Form::Int(0) || matches!(divisor, Form::Decimal(index) if self.decimal(index).is_zero());
        if is_zero && matches!(op, Op::Divide | Op::Remainder) {
            return refuse!(self, 20, self.at(node), "This divides by zero.");
        }
        let ty = self.ty(left);
        let form = match (dividend, divisor, self.integer(left).zip(self.integer(right))) {
            (.., Some((one, other))) => {
                let count = other as u32 & if matches!(ty, TypeId::LONG | TypeId::ULONG) { 63 } else { 31 };
                let exact = match op {
                    Op::Add => one + other,
                    Op::Subtract => one - other,
                    Op::Multiply => one.wrapping_mul(other),
                    Op::Divide => one / other,
                    Op::Remainder => one % other,
                    Op::BitAnd | Op::And => one & other,
                    Op::BitOr | Op::Or => one | other,
                    Op::Xor => one ^ other,
                    Op::ShiftRight => one >> count,
                    Op::ShiftLeft => return self.folded(node, &[left, right], wrap(one << count, ty)),
                    _ => return compare(op, one, other).map_or(node, |form| self.folded(node, &[left, right], form)),
                };
                return self.fold_integer(node, &[left, right], exact);
            }
            (Form::Real(one), Form::Real(other), _) => match op {
                Op::Add => Some(real(one + other, ty)),
                Op::Subtract => Some(real(one - other, ty)),
                Op::Multiply => Some(real(one * other, ty)),
                Op::Divide => Some(real(one / other, ty)),
                Op::Remainder => Some(real(one % other, ty)),
                _ => compare(op, one, other),
            },
            (Form::Decimal(one), Form::Decimal(other), _) => {
                let (one, other) = (self.decimal(one), self.decimal(other));
                let result = match op {
                    Op::Add => one.checked_add(other),
                    Op::Subtract => one.checked_sub(other),
                    Op::Multiply => one.checked_mul(other),
                    Op::Divide => one.checked_div(other),
                    Op::Remainder => one.checked_rem(other),
                    _ => return compare(op, one, other).map_or(node, |form| self.folded(node, &[left, right], form)),
                };
                let Some(result) = result else {
                    return refuse!(self, 463, self.at(node), "The result does not fit in the type `decimal`.");
                };
                Some(self.decimal_form(result))
            }
            _ => None,
        };
        form.map_or(node, |form| self.folded(node, &[left, right], form))
    }

    fn fold_integer(&mut self, node: Id, operands: &[Id], exact: i128) -> Id {
        let ty = self.ty(node);
        if !fits(exact, ty) && self.context.checked != Some(false) {
            return refuse!(self, 220, self.at(node), "The result does not fit in the type `{}`.", self.spell(ty));
        }
        self.folded(node, operands, wrap(exact, ty))
    }

    /// Folds a `Concat` whose parts are all constant strings.
    pub(in crate::engine::check) fn fold_text(&mut self, node: Id) -> Id {
        let is_text = |part: &Id| self.ty(*part) == TypeId::STRING && self.constant(*part).is_some();
        if !self.module.children(node).iter().all(is_text) {
            return node;
        }
        let (parts, start) = (self.parts(node), self.module.text.len());
        for &part in &parts {
            if let Some(Form::String(text)) = self.constant(part) {
                // Constants that double one another would fill the memory.
                self.work = self.work.saturating_add(text.len / 2).min(MAX_WORK);
                self.module.text.extend_from_within(text.range());
            }
        }
        let text = self.string_since(start, self.at(node));
        self.folded(node, &parts, self.form(text))
    }
}
