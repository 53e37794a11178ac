//! `Math` and `MathF`. One function serves all the overloads of a name, by the type of its first argument.

use std::cmp::Ordering;

use rust_decimal::RoundingStrategy;

use super::number::{self, integer_of, integer_value};
use super::{Class, Context, Outcome, Stop, Value, bounds, constant, decimal, member, text};
use crate::engine::types::TypeId;

/// The fuel of a sine, a logarithm or a power.
const TRANSCENDENTAL: usize = 8;

/// The functions of one real type, the overloads for each listed type, and further members.
macro_rules! math_members {
    (
        $keyword:literal, $rust:ident, $make:path, $read:ident,
        [$($ordered:literal)*], [$($signed:literal)*], $($own:expr),* $(,)?
    ) => {{
        fn unary(context: &mut Context, args: &[Value], function: fn($rust) -> $rust) -> Outcome {
            context.charge(TRANSCENDENTAL)?;
            Ok($make(function(args[0].$read())))
        }
        fn binary(context: &mut Context, args: &[Value], function: fn($rust, $rust) -> $rust) -> Outcome {
            context.charge(TRANSCENDENTAL)?;
            Ok($make(function(args[0].$read(), args[1].$read())))
        }
        fn logarithm(value: $rust, base: $rust) -> $rust {
            let is_undefined = base == 1.0 || (value != 1.0 && (base == 0.0 || base == $rust::INFINITY));
            if is_undefined { $rust::NAN } else { value.ln() / base.ln() }
        }
        fn nearest_remainder(dividend: $rust, divisor: $rust) -> $rust {
            let near = dividend % divisor;
            let far = near - divisor.abs().copysign(dividend);
            let quotient = dividend / divisor;
            let rounds_outward = far.abs() == near.abs() && quotient.round_ties_even().abs() > quotient.abs();
            if far.abs() < near.abs() || rounds_outward { far } else { near }
        }
        &[
            constant(concat!("const ", $keyword, " PI"), $make(std::$rust::consts::PI)),
            constant(concat!("const ", $keyword, " E"), $make(std::$rust::consts::E)),
            constant(concat!("const ", $keyword, " Tau"), $make(std::$rust::consts::TAU)),
            member(signature!($keyword, "Sqrt", "d"), square_root),
            member(signature!($keyword, "Pow", "x", "y"), power),
            member(signature!($keyword, "Floor", "d"), floor),
            member(signature!($keyword, "Ceiling", "a"), ceiling),
            member(signature!($keyword, "Truncate", "d"), truncate),
            member(signature!($keyword, "Round", "a"), round),
            member(concat!("static ", $keyword, " Round(", $keyword, " value, int digits)"), round),
            member(concat!("static ", $keyword, " Round(", $keyword, " value, MidpointRounding mode)"), round),
            member(
                concat!("static ", $keyword, " Round(", $keyword, " value, int digits, MidpointRounding mode)"),
                round,
            ),
            member(signature!($keyword, "Exp", "d"), |context, args| unary(context, args, $rust::exp)),
            member(signature!($keyword, "Log", "d"), |context, args| unary(context, args, $rust::ln)),
            member(signature!($keyword, "Log", "a", "newBase"), |context, args| binary(context, args, logarithm)),
            member(signature!($keyword, "Log2", "x"), |context, args| unary(context, args, $rust::log2)),
            member(signature!($keyword, "Log10", "d"), |context, args| unary(context, args, $rust::log10)),
            member(signature!($keyword, "Sin", "a"), |context, args| unary(context, args, $rust::sin)),
            member(signature!($keyword, "Cos", "d"), |context, args| unary(context, args, $rust::cos)),
            member(signature!($keyword, "Tan", "a"), |context, args| unary(context, args, $rust::tan)),
            member(signature!($keyword, "Asin", "d"), |context, args| unary(context, args, $rust::asin)),
            member(signature!($keyword, "Acos", "d"), |context, args| unary(context, args, $rust::acos)),
            member(signature!($keyword, "Atan", "d"), |context, args| unary(context, args, $rust::atan)),
            member(signature!($keyword, "Atan2", "y", "x"), |context, args| binary(context, args, $rust::atan2)),
            member(signature!($keyword, "Sinh", "value"), |context, args| unary(context, args, $rust::sinh)),
            member(signature!($keyword, "Cosh", "value"), |context, args| unary(context, args, $rust::cosh)),
            member(signature!($keyword, "Tanh", "value"), |context, args| unary(context, args, $rust::tanh)),
            member(signature!($keyword, "CopySign", "x", "y"), |context, args| binary(context, args, $rust::copysign)),
            member(signature!($keyword, "IEEERemainder", "x", "y"), |context, args| {
                binary(context, args, nearest_remainder)
            }),
            $(
                member(signature!($ordered, "Max", "val1", "val2"), max),
                member(signature!($ordered, "Min", "val1", "val2"), min),
            )*
            $(
                member(signature!($signed, "Abs", "value"), abs),
                member(concat!("static int Sign(", $signed, " value)"), sign),
            )*
            $($own),*
        ]
    }};
}

/// A static method whose parameters and result all have one type.
macro_rules! signature {
    ($keyword:literal, $name:literal, $first:literal $(, $other:literal)*) => {
        concat!("static ", $keyword, " ", $name, "(", $keyword, " ", $first, $(", ", $keyword, " ", $other,)* ")")
    };
}

const MISSING: &str = "Acosh Asinh Atanh BitDecrement BitIncrement FusedMultiplyAdd ILogB MaxMagnitude MinMagnitude \
                       ReciprocalEstimate ReciprocalSqrtEstimate ScaleB SinCos BigMul Cbrt DivRem";

pub const CLASSES: &[Class] = &[
    Class::new(
        "System",
        "static class Math",
        math_members![
            "double",
            f64,
            Value::double,
            as_double,
            ["int" "long" "double" "decimal" "float" "uint" "ulong" "short" "ushort" "sbyte" "byte"],
            ["int" "long" "double" "decimal" "float" "short" "sbyte"],
            member("static decimal Floor(decimal d)", floor),
            member("static decimal Ceiling(decimal d)", ceiling),
            member("static decimal Truncate(decimal d)", truncate),
            member("static decimal Round(decimal d)", round),
            member("static decimal Round(decimal d, int decimals)", round),
            member("static decimal Round(decimal d, MidpointRounding mode)", round),
            member("static decimal Round(decimal d, int decimals, MidpointRounding mode)", round),
            member(signature!("int", "Clamp", "value", "min", "max"), clamp),
            member(signature!("long", "Clamp", "value", "min", "max"), clamp),
            member(signature!("double", "Clamp", "value", "min", "max"), clamp),
            member(signature!("decimal", "Clamp", "value", "min", "max"), clamp),
            member(signature!("float", "Clamp", "value", "min", "max"), clamp),
            member(signature!("uint", "Clamp", "value", "min", "max"), clamp),
            member(signature!("ulong", "Clamp", "value", "min", "max"), clamp),
            member(signature!("short", "Clamp", "value", "min", "max"), clamp),
            member(signature!("ushort", "Clamp", "value", "min", "max"), clamp),
            member(signature!("sbyte", "Clamp", "value", "min", "max"), clamp),
            member(signature!("byte", "Clamp", "value", "min", "max"), clamp),
            member("static long BigMul(int a, int b)", |_, args| {
                Ok(Value::long(args[0].as_long() * args[1].as_long()))
            }),
            member("static int DivRem(int a, int b, out int result)", divide_into),
            member("static long DivRem(long a, long b, out long result)", divide_into),
        ],
    )
    .missing(MISSING),
    Class::new(
        "System",
        "static class MathF",
        math_members!["float", f32, Value::float, as_float, ["float"], ["float"],],
    )
    .missing(MISSING),
    Class::new(
        "System",
        "enum MidpointRounding { ToEven, AwayFromZero, ToZero, ToNegativeInfinity, ToPositiveInfinity }",
        &[],
    ),
];

pub fn max(context: &mut Context, args: &[Value]) -> Outcome {
    Ok(extreme(context, args[0], args[1], Ordering::Greater))
}

pub fn min(context: &mut Context, args: &[Value]) -> Outcome {
    Ok(extreme(context, args[0], args[1], Ordering::Less))
}

#[inline]
fn extreme(context: &Context, left: Value, right: Value, wanted: Ordering) -> Value {
    let is_left = match left.ty {
        TypeId::INT | TypeId::LONG => left.as_long().cmp(&right.as_long()) == wanted,
        TypeId::FLOAT | TypeId::DOUBLE => {
            let (left, right) = (left.as_double(), right.as_double());
            left.is_nan() || (!right.is_nan() && left.total_cmp(&right) == wanted)
        }
        // Of equal decimals, which may differ in scale, `Max` gives the first and `Min` the second.
        _ => number::order(context, left, right).then(Ordering::Greater) == wanted,
    };
    if is_left { left } else { right }
}

pub fn clamp(context: &mut Context, args: &[Value]) -> Outcome {
    let (value, least, most) = (args[0], args[1], args[2]);
    let is_below = |context: &Context, left: Value, right: Value| match left.ty {
        TypeId::FLOAT | TypeId::DOUBLE => left.as_double() < right.as_double(),
        _ => number::order(context, left, right).is_lt(),
    };
    if is_below(context, most, least) {
        let (least, most) = (text::concat(context, &[least])?, text::concat(context, &[most])?);
        let message = format!("'{}' cannot be greater than {}.", context.utf8(least), context.utf8(most));
        return Err(context.throw("ArgumentException", &message));
    }
    let value = if is_below(context, value, least) { least } else { value };
    Ok(if is_below(context, most, value) { most } else { value })
}

pub fn abs(context: &mut Context, args: &[Value]) -> Outcome {
    match args[0].ty {
        TypeId::FLOAT | TypeId::DOUBLE => Ok(exact(args[0], f64::abs)),
        TypeId::DECIMAL => decimal::new(context, decimal::read(context, args[0]).abs()),
        ty => integer_value(ty, integer_of(args[0]).abs()).ok_or_else(|| {
            context.throw("OverflowException", "Negating the minimum value of a twos complement number is invalid.")
        }),
    }
}

pub fn sign(context: &mut Context, args: &[Value]) -> Outcome {
    if matches!(args[0].ty, TypeId::FLOAT | TypeId::DOUBLE) && args[0].as_double().is_nan() {
        return Err(
            context.throw("ArithmeticException", "Function does not accept floating point Not-a-Number values.")
        );
    }
    Ok(Value::int(number::order(context, args[0], Value::new(args[0].ty, 0)) as i32))
}

pub fn square_root(_: &mut Context, args: &[Value]) -> Outcome {
    Ok(match args[0].ty {
        TypeId::FLOAT => Value::float(args[0].as_float().sqrt()),
        _ => Value::double(args[0].as_double().sqrt()),
    })
}

pub fn power(context: &mut Context, args: &[Value]) -> Outcome {
    context.charge(TRANSCENDENTAL)?;
    Ok(match args[0].ty {
        TypeId::FLOAT => Value::float(args[0].as_float().powf(args[1].as_float())),
        _ => Value::double(args[0].as_double().powf(args[1].as_double())),
    })
}

/// The members of `MidpointRounding`, in their order.
const ROUNDINGS: [Rounding; 5] = [
    (f64::round_ties_even, RoundingStrategy::MidpointNearestEven),
    (f64::round, RoundingStrategy::MidpointAwayFromZero),
    (f64::trunc, RoundingStrategy::ToZero),
    (f64::floor, RoundingStrategy::ToNegativeInfinity),
    (f64::ceil, RoundingStrategy::ToPositiveInfinity),
];

type Rounding = (fn(f64) -> f64, RoundingStrategy);

pub fn truncate(context: &mut Context, args: &[Value]) -> Outcome {
    round_to(context, args[0], 0, ROUNDINGS[2])
}

pub fn floor(context: &mut Context, args: &[Value]) -> Outcome {
    round_to(context, args[0], 0, ROUNDINGS[3])
}

pub fn ceiling(context: &mut Context, args: &[Value]) -> Outcome {
    round_to(context, args[0], 0, ROUNDINGS[4])
}

/// After the number come any of the digits and the mode.
pub fn round(context: &mut Context, args: &[Value]) -> Outcome {
    let digits = args[1..].iter().find(|arg| arg.ty == TypeId::INT).map_or(0, |arg| arg.as_index());
    let mode = args[1..].iter().find(|arg| arg.ty != TypeId::INT).map_or(0, |arg| arg.as_int());
    let complaint = match args[0].ty {
        TypeId::FLOAT if digits > 6 => Some(("Rounding digits must be between 0 and 6, inclusive.", "digits")),
        TypeId::DOUBLE if digits > 15 => Some(("Rounding digits must be between 0 and 15, inclusive.", "digits")),
        _ if digits > 28 => Some(("Decimal can only round to between 0 and 28 digits of precision.", "decimals")),
        _ => None,
    };
    if let Some((message, parameter)) = complaint {
        return Err(bounds::out_of_range(context, message, parameter));
    }
    let Some(&rounding) = ROUNDINGS.get(mode as usize) else {
        let message = format!("The value '{mode}' is not valid for this usage of the type MidpointRounding.");
        return Err(context.throw_argument("ArgumentException", &message, "mode"));
    };
    round_to(context, args[0], digits as u32, rounding)
}

/// A real number is scaled in its own precision, so `Math.Round(1.005, 2)` sees 100.49999999999999.
#[inline]
fn round_to(context: &mut Context, value: Value, digits: u32, (whole, strategy): Rounding) -> Outcome {
    let real = value.as_double();
    Ok(match value.ty {
        TypeId::DECIMAL => {
            context.charge(TRANSCENDENTAL)?;
            let original = decimal::read(context, value);
            let mut rounded = original.round_dp_with_strategy(digits, strategy);
            rounded.set_sign_negative(original.is_sign_negative());
            decimal::new(context, rounded)?
        }
        _ if digits == 0 => exact(value, whole),
        TypeId::FLOAT if real.abs() < 1e8 => {
            let factor = 10_u32.pow(digits) as f32;
            Value::float(whole((value.as_float() * factor).into()) as f32 / factor)
        }
        TypeId::DOUBLE if real.abs() < 1e16 => {
            let factor = 10_u64.pow(digits) as f64;
            Value::double(whole(real * factor) / factor)
        }
        _ => value,
    })
}

/// Applies a function that takes every `float` to a `float`.
#[inline]
fn exact(value: Value, function: fn(f64) -> f64) -> Value {
    Value::new(value.ty, function(value.as_double()).to_bits())
}

fn divide_into(context: &mut Context, args: &[Value]) -> Outcome {
    let (ty, dividend, divisor) = (args[0].ty, integer_of(args[0]), integer_of(args[1]));
    let quotient = integer_value(ty, dividend.checked_div(divisor).ok_or(Stop::DivideByZero)?).ok_or(Stop::Overflow)?;
    context.store(args[2], Value::new(ty, (dividend % divisor) as u64))?;
    Ok(quotient)
}
