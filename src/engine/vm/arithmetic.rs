//! Arithmetic and numeric conversions on any of the primitive types.

use super::{Outcome, Stop, Value};
use crate::engine::types::TypeId;
use crate::syntax::Op;

/// A division fails on zero, and on the least integer over -1.
#[inline]
pub(super) fn divided<T>(result: Option<T>, divisor: Value) -> Outcome<T> {
    result.ok_or(if divisor.bits == 0 { Stop::DivideByZero } else { Stop::Overflow })
}

#[inline(never)]
pub(super) fn binary(left: Value, op: Op, right: Value, ty: TypeId, checked: bool) -> Outcome {
    macro_rules! integers {
        ($rust:ty, $unsigned:ty, $wrap:path) => {{
            let (one, other) = (left.bits as $rust, right.bits as $rust);
            let (result, overflowed) = match op {
                Op::Add => one.overflowing_add(other),
                Op::Subtract => one.overflowing_sub(other),
                Op::Multiply => one.overflowing_mul(other),
                Op::Divide => (divided(one.checked_div(other), right)?, false),
                Op::Remainder => (divided(one.checked_rem(other), right)?, false),
                Op::ShiftLeft => (one.wrapping_shl(right.bits as u32), false),
                Op::ShiftRight => (one.wrapping_shr(right.bits as u32), false),
                Op::UnsignedShiftRight => ((one as $unsigned).wrapping_shr(right.bits as u32) as $rust, false),
                Op::BitAnd => (one & other, false),
                Op::BitOr => (one | other, false),
                Op::Xor => (one ^ other, false),
                _ => return Ok(Value::bool(op.holds(one, other) == Some(true))),
            };
            if overflowed && checked { Err(Stop::Overflow) } else { Ok($wrap(result)) }
        }};
    }
    match ty {
        TypeId::INT => integers!(i32, u32, Value::int),
        TypeId::UINT => integers!(u32, u32, Value::uint),
        TypeId::LONG => integers!(i64, u64, Value::long),
        TypeId::ULONG => integers!(u64, u64, Value::ulong),
        // A double has more than twice the digits of a float, so rounding twice does no harm.
        TypeId::FLOAT => Ok(Value::float(real(left.as_double(), op, right.as_double()) as f32)),
        TypeId::DOUBLE => Ok(Value::double(real(left.as_double(), op, right.as_double()))),
        _ => integers!(i64, u64, Value::long).map(|value| Value::new(ty, value.bits)),
    }
}

fn real(left: f64, op: Op, right: f64) -> f64 {
    match op {
        Op::Add => left + right,
        Op::Subtract => left - right,
        Op::Multiply => left * right,
        Op::Divide => left / right,
        _ => left % right,
    }
}

/// The bits of `value` as a `to`. As in .NET 9, a real number saturates at 32 or 64 bits, and then wraps.
#[inline(never)]
pub(super) fn convert(value: Value, from: TypeId, to: TypeId, checked: bool) -> Outcome<u64> {
    let is_real = matches!(from, TypeId::FLOAT | TypeId::DOUBLE);
    let real = value.as_double();
    match (to, from) {
        (TypeId::FLOAT, _) if is_real => return Ok(Value::float(real as f32).bits),
        (TypeId::DOUBLE, _) if is_real => return Ok(value.bits),
        (TypeId::FLOAT, TypeId::ULONG) => return Ok(Value::float(value.bits as f64 as f32).bits),
        (TypeId::DOUBLE, TypeId::ULONG) => return Ok((value.bits as f64).to_bits()),
        (TypeId::FLOAT, _) => return Ok(Value::float(value.as_long() as f32).bits),
        (TypeId::DOUBLE, _) => return Ok((value.as_long() as f64).to_bits()),
        _ => {}
    }
    if checked && let Some((least, greatest)) = to.range() {
        let exact = match from {
            _ if is_real => real as i128,
            TypeId::ULONG => value.bits.into(),
            _ => value.as_long().into(),
        };
        if (is_real && real.is_nan()) || !(least..=greatest).contains(&exact) {
            return Err(Stop::Overflow);
        }
    }
    let bits = match to {
        _ if !is_real => value.bits,
        TypeId::ULONG => real as u64,
        TypeId::LONG => real as i64 as u64,
        TypeId::UINT => u64::from(real as u32),
        _ => real as i32 as u64,
    };
    Ok(match to {
        TypeId::SBYTE => bits as i8 as u64,
        TypeId::BYTE => u64::from(bits as u8),
        TypeId::SHORT => bits as i16 as u64,
        TypeId::USHORT | TypeId::CHAR => u64::from(bits as u16),
        TypeId::INT => bits as i32 as u64,
        TypeId::UINT => u64::from(bits as u32),
        _ => bits,
    })
}
