//! `decimal`. Results keep the scale that .NET gives them, since that shows when they are printed.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use rust_decimal::Decimal;

use super::number::{self, number_members};
use super::{Behaviour, Class, Context, Outcome, Stop, Value};
use crate::engine::types::TypeId;

pub const LARGEST_MANTISSA: u128 = (1 << 96) - 1;
const LARGEST_SCALE: u32 = 28;
const SIGN: u32 = 1 << 31;
/// The fuel of an operation, beyond its call.
const OPERATION: usize = 8;

pub const CLASSES: &[Class] = &[Class::new(
    "System",
    "struct Decimal : IComparable, IComparable<decimal>, IEquatable<decimal>",
    number_members![
        "decimal",
        DECIMAL,
        member("new(int value)", from_number),
        member("new(uint value)", from_number),
        member("new(long value)", from_number),
        member("new(ulong value)", from_number),
        member("new(float value)", from_number),
        member("new(double value)", from_number),
        member("static get decimal MaxValue", |context, _| new(context, Decimal::MAX)),
        member("static get decimal MinValue", |context, _| new(context, Decimal::MIN)),
        member("static get decimal Zero", |context, _| new(context, Decimal::ZERO)),
        member("static get decimal One", |context, _| new(context, Decimal::ONE)),
        member("static get decimal MinusOne", |context, _| new(context, Decimal::NEGATIVE_ONE)),
        member("get byte Scale", |context, args| Ok(Value::new(TypeId::BYTE, read(context, args[0]).scale().into()))),
        member("operator decimal +(decimal d1, decimal d2)", |context, args| apply(context, args, add)),
        member("operator decimal -(decimal d1, decimal d2)", |context, args| apply(context, args, subtract)),
        member("operator decimal *(decimal d1, decimal d2)", |context, args| apply(context, args, multiply)),
        member("operator decimal /(decimal d1, decimal d2)", |context, args| apply_division(context, args, divide)),
        member("operator decimal %(decimal d1, decimal d2)", |context, args| apply_division(context, args, remainder)),
        member("operator decimal -(decimal d)", |context, args| new(context, -read(context, args[0]))),
        member("operator decimal +(decimal d)", |_, args| Ok(args[0])),
        member("operator decimal ++(decimal d)", |context, args| step(context, args[0], Decimal::ONE)),
        member("operator decimal --(decimal d)", |context, args| step(context, args[0], Decimal::NEGATIVE_ONE)),
        member("operator bool ==(decimal d1, decimal d2)", |context, args| test(context, args, Ordering::is_eq)),
        member("operator bool !=(decimal d1, decimal d2)", |context, args| test(context, args, Ordering::is_ne)),
        member("operator bool <(decimal d1, decimal d2)", |context, args| test(context, args, Ordering::is_lt)),
        member("operator bool <=(decimal d1, decimal d2)", |context, args| test(context, args, Ordering::is_le)),
        member("operator bool >(decimal d1, decimal d2)", |context, args| test(context, args, Ordering::is_gt)),
        member("operator bool >=(decimal d1, decimal d2)", |context, args| test(context, args, Ordering::is_ge)),
        member("implicit decimal(char value)", from_number),
        member("implicit decimal(sbyte value)", from_number),
        member("implicit decimal(byte value)", from_number),
        member("implicit decimal(short value)", from_number),
        member("implicit decimal(ushort value)", from_number),
        member("implicit decimal(int value)", from_number),
        member("implicit decimal(uint value)", from_number),
        member("implicit decimal(long value)", from_number),
        member("implicit decimal(ulong value)", from_number),
        member("explicit decimal(float value)", from_number),
        member("explicit decimal(double value)", from_number),
        member("explicit char(decimal value)", to_number),
        member("explicit sbyte(decimal value)", to_number),
        member("explicit byte(decimal value)", to_number),
        member("explicit short(decimal value)", to_number),
        member("explicit ushort(decimal value)", to_number),
        member("explicit int(decimal value)", to_number),
        member("explicit uint(decimal value)", to_number),
        member("explicit long(decimal value)", to_number),
        member("explicit ulong(decimal value)", to_number),
        member("explicit float(decimal value)", to_number),
        member("explicit double(decimal value)", to_number),
        member("static sbyte ToSByte(decimal value)", to_number),
        member("static byte ToByte(decimal value)", to_number),
        member("static short ToInt16(decimal value)", to_number),
        member("static ushort ToUInt16(decimal value)", to_number),
        member("static int ToInt32(decimal d)", to_number),
        member("static uint ToUInt32(decimal d)", to_number),
        member("static long ToInt64(decimal d)", to_number),
        member("static ulong ToUInt64(decimal d)", to_number),
        member("static float ToSingle(decimal d)", to_number),
        member("static double ToDouble(decimal d)", to_number),
        member("static decimal Add(decimal d1, decimal d2)", |context, args| apply(context, args, add)),
        member("static decimal Subtract(decimal d1, decimal d2)", |context, args| apply(context, args, subtract)),
        member("static decimal Multiply(decimal d1, decimal d2)", |context, args| apply(context, args, multiply)),
        member("static decimal Divide(decimal d1, decimal d2)", |context, args| apply_division(context, args, divide)),
        member("static decimal Remainder(decimal d1, decimal d2)", |context, args| {
            apply_division(context, args, remainder)
        }),
        member("static decimal Negate(decimal d)", |context, args| new(context, -read(context, args[0]))),
        member("static int Compare(decimal d1, decimal d2)", number::compare_to),
        member("static bool Equals(decimal d1, decimal d2)", number::equals),
        member("static decimal Abs(decimal value)", math::abs),
        member("static decimal Floor(decimal d)", math::floor),
        member("static decimal Ceiling(decimal d)", math::ceiling),
        member("static decimal Truncate(decimal d)", math::truncate),
        member("static decimal Round(decimal d)", math::round),
        member("static decimal Round(decimal d, int decimals)", math::round),
        member("static decimal Round(decimal d, MidpointRounding mode)", math::round),
        member("static decimal Round(decimal d, int decimals, MidpointRounding mode)", math::round),
        member("static bool IsInteger(decimal value)", |context, args| {
            Ok(Value::bool(read(context, args[0]).is_integer()))
        }),
        member("static int[] GetBits(decimal d)", |context, args| {
            context.new_array(&context.wide(args[0]).map(|word| Value::int(word as i32)))
        }),
    ],
)
.behaving(Behaviour {
    text: Some(super::text::append),
    equals: Some(|context, left, right| Ok(read(context, left) == read(context, right))),
    hash: Some(|context, value| Ok(rustc_hash::FxBuildHasher.hash_one(read(context, value).normalize().mantissa()))),
    compare: Some(|context, left, right| Ok(read(context, left).cmp(&read(context, right)))),
})
.missing(
    "new ConvertToInteger ConvertToIntegerNative CopySign CreateChecked CreateSaturating CreateTruncating \
     FromOACurrency GetTypeCode IsCanonical IsEvenInteger IsNegative IsOddInteger IsPositive MaxMagnitude \
     MinMagnitude ToOACurrency TryFormat TryGetBits",
)];

/// The words are those of `decimal.GetBits`.
pub fn new(context: &mut Context, value: Decimal) -> Outcome {
    let parts = value.unpack();
    let flags = parts.scale << 16 | if parts.negative { SIGN } else { 0 };
    context.new_wide(TypeId::DECIMAL, [parts.lo, parts.mid, parts.hi, flags])
}

pub fn read(context: &Context, value: Value) -> Decimal {
    let [low, middle, high, flags] = context.wide(value);
    let mut value = Decimal::from_parts(low, middle, high, false, (flags >> 16 & 0xff).min(LARGEST_SCALE));
    value.set_sign_negative(flags & SIGN != 0);
    value
}

/// There is none if the mantissa or the scale is too large.
pub fn from_parts(mantissa: u128, scale: u32, is_negative: bool) -> Option<Decimal> {
    let mut value = Decimal::try_from_i128_with_scale(mantissa.try_into().ok()?, scale).ok()?;
    value.set_sign_negative(is_negative);
    Some(value)
}

/// There is none on overflow. Likewise for the other operations, and for a division by zero.
pub fn add(left: Decimal, right: Decimal) -> Option<Decimal> {
    let scale = left.scale().max(right.scale());
    if left == -right {
        // .NET aligns the operand with fewer decimals and keeps its sign, but drops it if it is zero itself.
        let (coarser, finer) = if right.scale() < left.scale() { (right, left) } else { (left, right) };
        let signed = if coarser.is_zero() && coarser.scale() < scale { finer } else { coarser };
        return from_parts(0, scale, signed.is_sign_negative());
    }
    if left.is_zero() || right.is_zero() {
        let mut sum = if right.is_zero() { left } else { right };
        sum.rescale(scale);
        return Some(sum);
    }
    let exact = aligned(left, scale).zip(aligned(right, scale)).and_then(|(one, other)| one.checked_add(other));
    let exact = exact.and_then(|sum| from_parts(sum.unsigned_abs(), scale, sum < 0));
    exact.or_else(|| left.checked_add(right))
}

pub fn subtract(left: Decimal, right: Decimal) -> Option<Decimal> {
    add(left, -right)
}

pub fn multiply(left: Decimal, right: Decimal) -> Option<Decimal> {
    let is_small = |value: Decimal| value.mantissa().unsigned_abs() <= u32::MAX.into();
    let scale = left.scale() + right.scale();
    // Only the product of two small numbers keeps its scale when it is zero.
    if (left.is_zero() || right.is_zero()) && is_small(left) && is_small(right) && scale <= LARGEST_SCALE + 19 {
        return from_parts(0, scale.min(LARGEST_SCALE), left.is_sign_negative() != right.is_sign_negative());
    }
    left.checked_mul(right)
}

pub fn divide(left: Decimal, right: Decimal) -> Option<Decimal> {
    if right.is_zero() {
        return None;
    }
    let (dividend, divisor) = (left.mantissa().unsigned_abs(), right.mantissa().unsigned_abs());
    let is_negative = left.is_sign_negative() != right.is_sign_negative();
    if dividend % divisor != 0 {
        return left.checked_div(right).map(|quotient| quotient.normalize());
    }
    let mantissa = (dividend / divisor).checked_mul(10_u128.pow(right.scale().saturating_sub(left.scale())))?;
    from_parts(mantissa, left.scale().saturating_sub(right.scale()), is_negative)
}

pub fn remainder(left: Decimal, right: Decimal) -> Option<Decimal> {
    if left.abs() < right.abs() {
        return Some(left);
    }
    let scale = left.scale().max(right.scale());
    let divisor = aligned(right, scale)?.unsigned_abs();
    let mut rest = left.mantissa().unsigned_abs().checked_rem(divisor)?;
    for _ in left.scale()..scale {
        rest = rest * 10 % divisor;
    }
    from_parts(rest, scale, left.is_sign_negative())
}

/// Keeps 15 digits. There is none for what is too large or not a number.
pub fn from_double(value: f64) -> Option<Decimal> {
    from_real(value, 15)
}

/// Keeps 7 digits.
pub fn from_float(value: f32) -> Option<Decimal> {
    from_real(value.into(), 7)
}

pub fn to_double(value: Decimal) -> f64 {
    let mantissa = value.mantissa().unsigned_abs();
    let whole = mantissa as u64 as f64 + (mantissa >> 64) as f64 * 2_f64.powi(64);
    let magnitude = whole / power_of_ten(value.scale());
    if value.is_sign_negative() { -magnitude } else { magnitude }
}

/// The conversion of any other number to a `decimal`.
pub fn from_number(context: &mut Context, args: &[Value]) -> Outcome {
    let converted = match args[0].ty {
        TypeId::FLOAT => from_float(args[0].as_float()),
        TypeId::DOUBLE => from_double(args[0].as_double()),
        _ => Decimal::try_from_i128_with_scale(number::integer_of(args[0]), 0).ok(),
    };
    finish(context, converted)
}

/// The cast to the member's return type, which drops any fraction.
pub fn to_number(context: &mut Context, args: &[Value]) -> Outcome {
    context.charge(OPERATION)?;
    let value = read(context, args[0]);
    match context.returns {
        TypeId::FLOAT => Ok(Value::float(to_double(value) as f32)),
        TypeId::DOUBLE => Ok(Value::double(to_double(value))),
        ty => number::integer_value(ty, value.trunc().mantissa()).ok_or_else(|| number::overflow(context, ty)),
    }
}

/// Scales in floating point, as .NET does, so the last digit is not always the nearest.
fn from_real(value: f64, digits: i32) -> Option<Decimal> {
    let exponent = (value.to_bits() >> 52 & 0x7ff) as i32 - 1022;
    if exponent < -94 {
        return Some(Decimal::ZERO);
    }
    if exponent > 96 {
        return None;
    }
    // 19728 / 65536 is the logarithm of 2.
    let mut scale = (digits - 1 - ((exponent * 19728) >> 16)).min(LARGEST_SCALE as i32);
    let mut scaled = value.abs();
    if scale == -1 && scaled < power_of_ten(digits as u32) {
        scale = 0;
    }
    let factor = power_of_ten(scale.unsigned_abs());
    scaled = if scale >= 0 { scaled * factor } else { scaled / factor };
    if scaled < power_of_ten(digits as u32 - 1) && scale < LARGEST_SCALE as i32 {
        (scaled, scale) = (scaled * 10.0, scale + 1);
    }
    let mut mantissa = scaled.round_ties_even() as u128 * 10_u128.pow((-scale).max(0) as u32);
    if mantissa == 0 {
        return Some(Decimal::ZERO);
    }
    // A value that was rounded up to a power of ten keeps one zero, as in `0.010`.
    for _ in 1..digits {
        if scale > 0 && mantissa.is_multiple_of(10) {
            (mantissa, scale) = (mantissa / 10, scale - 1);
        }
    }
    from_parts(mantissa, scale.max(0) as u32, value < 0.0)
}

fn power_of_ten(exponent: u32) -> f64 {
    10_u128.pow(exponent) as f64
}

fn aligned(value: Decimal, scale: u32) -> Option<i128> {
    value.mantissa().checked_mul(10_i128.pow(scale - value.scale()))
}

fn apply(context: &mut Context, args: &[Value], operation: fn(Decimal, Decimal) -> Option<Decimal>) -> Outcome {
    finish(context, operation(read(context, args[0]), read(context, args[1])))
}

fn apply_division(
    context: &mut Context,
    args: &[Value],
    operation: fn(Decimal, Decimal) -> Option<Decimal>,
) -> Outcome {
    context.charge(3 * OPERATION)?;
    if read(context, args[1]).is_zero() { Err(Stop::DivideByZero) } else { apply(context, args, operation) }
}

fn step(context: &mut Context, value: Value, by: Decimal) -> Outcome {
    finish(context, add(read(context, value), by))
}

fn finish(context: &mut Context, result: Option<Decimal>) -> Outcome {
    context.charge(OPERATION)?;
    let result = result.ok_or_else(|| number::overflow(context, TypeId::DECIMAL))?;
    new(context, result)
}

fn test(context: &mut Context, args: &[Value], holds: fn(Ordering) -> bool) -> Outcome {
    Ok(Value::bool(holds(read(context, args[0]).cmp(&read(context, args[1])))))
}
