//! `bool`, the integer types, `float` and `double`.

mod custom;
mod digits;
mod format;
mod parse;

use std::cmp::Ordering;

pub use digits::Digits;
pub use format::{Format, append, append_digits, push_radix};
pub use parse::{from_bit_pattern, parse, parse_as, scan, style, styles_among, try_parse};

use super::{Class, Context, Outcome, Stop, Value, constant, decimal, member, text};
use crate::engine::types::TypeId;

/// The members that every number type has, then its own.
macro_rules! number_members {
    ($keyword:literal, $ty:ident, $($own:expr),* $(,)?) => {{
        use $crate::engine::library::{Native, math, member, number, text};
        const TRY_PARSE: Native = |context, args| number::try_parse(context, TypeId::$ty, args);
        &[
            member(concat!("static ", $keyword, " Parse(string s)"), number::parse),
            member(concat!("static ", $keyword, " Parse(char[] s)"), number::parse),
            member(concat!("static ", $keyword, " Parse(string s, NumberStyles style)"), number::parse),
            member(concat!("static ", $keyword, " Parse(string s, IFormatProvider provider)"), number::parse),
            member(
                concat!("static ", $keyword, " Parse(string s, NumberStyles style, IFormatProvider provider)"),
                number::parse,
            ),
            member(concat!("static bool TryParse(string s, out ", $keyword, " result)"), TRY_PARSE),
            member(concat!("static bool TryParse(char[] s, out ", $keyword, " result)"), TRY_PARSE),
            member(
                concat!("static bool TryParse(string s, IFormatProvider provider, out ", $keyword, " result)"),
                TRY_PARSE,
            ),
            member(
                concat!(
                    "static bool TryParse(string s, NumberStyles style, IFormatProvider provider, out ",
                    $keyword,
                    " result)"
                ),
                TRY_PARSE,
            ),
            member("string ToString()", text::concat),
            member("string ToString(string format)", text::to_string),
            member("string ToString(IFormatProvider provider)", text::to_string),
            member("string ToString(string format, IFormatProvider provider)", text::to_string),
            member(concat!("int CompareTo(", $keyword, " value)"), number::compare_to),
            member("int CompareTo(object value)", number::compare_to),
            member(concat!("bool Equals(", $keyword, " obj)"), number::equals),
            member("bool Equals(object obj)", number::equals),
            member(concat!("static ", $keyword, " Max(", $keyword, " x, ", $keyword, " y)"), math::max),
            member(concat!("static ", $keyword, " Min(", $keyword, " x, ", $keyword, " y)"), math::min),
            member(
                concat!("static ", $keyword, " Clamp(", $keyword, " value, ", $keyword, " min, ", $keyword, " max)"),
                math::clamp,
            ),
            member(concat!("static int Sign(", $keyword, " value)"), math::sign),
            $($own),*
        ]
    }};
}
pub(super) use number_members;

macro_rules! integer_class {
    ($name:literal, $keyword:literal, $ty:ident, $rust:ty $(, $own:expr)*) => {
        Class::new(
            "System",
            concat!("struct ", $name, " : IComparable, IComparable<", $keyword, ">, IEquatable<", $keyword, ">"),
            number_members![
                $keyword,
                $ty,
                constant(concat!("const ", $keyword, " MaxValue"), Value::new(TypeId::$ty, <$rust>::MAX as u64)),
                constant(concat!("const ", $keyword, " MinValue"), Value::new(TypeId::$ty, <$rust>::MIN as u64)),
                member(concat!("static bool IsEvenInteger(", $keyword, " value)"), is_even),
                member(concat!("static bool IsOddInteger(", $keyword, " value)"), is_odd),
                member(concat!("static bool IsPow2(", $keyword, " value)"), is_power_of_two),
                $($own),*
            ],
        )
        .missing(
            "BigMul CopySign CreateChecked CreateSaturating CreateTruncating DivRem GetTypeCode LeadingZeroCount \
             Log2 MaxMagnitude MinMagnitude PopCount RotateLeft RotateRight TrailingZeroCount TryFormat",
        )
    };
}

macro_rules! signed_class {
    ($name:literal, $keyword:literal, $ty:ident, $rust:ty) => {
        integer_class!(
            $name,
            $keyword,
            $ty,
            $rust,
            member(concat!("static ", $keyword, " Abs(", $keyword, " value)"), math::abs),
            member(concat!("static bool IsNegative(", $keyword, " value)"), is_negative),
            member(concat!("static bool IsPositive(", $keyword, " value)"), is_positive)
        )
    };
}

macro_rules! real_class {
    ($name:literal, $keyword:literal, $ty:ident, $rust:ident, $make:path) => {
        Class::new(
            "System",
            concat!("struct ", $name, " : IComparable, IComparable<", $keyword, ">, IEquatable<", $keyword, ">"),
            number_members![
                $keyword,
                $ty,
                constant(concat!("const ", $keyword, " MaxValue"), $make($rust::MAX)),
                constant(concat!("const ", $keyword, " MinValue"), $make($rust::MIN)),
                constant(concat!("const ", $keyword, " Epsilon"), $make($rust::from_bits(1))),
                constant(concat!("const ", $keyword, " NaN"), Value::new(TypeId::$ty, (-f64::NAN).to_bits())),
                constant(concat!("const ", $keyword, " PositiveInfinity"), $make($rust::INFINITY)),
                constant(concat!("const ", $keyword, " NegativeInfinity"), $make($rust::NEG_INFINITY)),
                constant(concat!("const ", $keyword, " NegativeZero"), $make(-0.0)),
                constant(concat!("const ", $keyword, " Pi"), $make(std::$rust::consts::PI)),
                constant(concat!("const ", $keyword, " E"), $make(std::$rust::consts::E)),
                constant(concat!("const ", $keyword, " Tau"), $make(std::$rust::consts::TAU)),
                member(concat!("static bool IsNaN(", $keyword, " d)"), |_, args| test(args, f64::is_nan)),
                member(concat!("static bool IsFinite(", $keyword, " d)"), |_, args| test(args, f64::is_finite)),
                member(concat!("static bool IsInfinity(", $keyword, " d)"), |_, args| test(args, f64::is_infinite)),
                member(concat!("static bool IsPositiveInfinity(", $keyword, " d)"), |_, args| {
                    test(args, |real| real == f64::INFINITY)
                }),
                member(concat!("static bool IsNegativeInfinity(", $keyword, " d)"), |_, args| {
                    test(args, |real| real == f64::NEG_INFINITY)
                }),
                member(concat!("static bool IsNegative(", $keyword, " d)"), |_, args| {
                    test(args, f64::is_sign_negative)
                }),
                member(concat!("static bool IsPositive(", $keyword, " value)"), |_, args| {
                    test(args, f64::is_sign_positive)
                }),
                member(concat!("static bool IsInteger(", $keyword, " value)"), |_, args| {
                    test(args, |real| real.fract() == 0.0)
                }),
                member(concat!("static ", $keyword, " Abs(", $keyword, " value)"), math::abs),
                member(concat!("static ", $keyword, " Floor(", $keyword, " x)"), math::floor),
                member(concat!("static ", $keyword, " Ceiling(", $keyword, " x)"), math::ceiling),
                member(concat!("static ", $keyword, " Truncate(", $keyword, " x)"), math::truncate),
                member(concat!("static ", $keyword, " Round(", $keyword, " x)"), math::round),
                member(concat!("static ", $keyword, " Round(", $keyword, " x, int digits)"), math::round),
                member(concat!("static ", $keyword, " Round(", $keyword, " x, MidpointRounding mode)"), math::round),
                member(
                    concat!("static ", $keyword, " Round(", $keyword, " x, int digits, MidpointRounding mode)"),
                    math::round,
                ),
                member(concat!("static ", $keyword, " Sqrt(", $keyword, " x)"), math::square_root),
                member(concat!("static ", $keyword, " Pow(", $keyword, " x, ", $keyword, " y)"), math::power),
            ],
        )
        .missing(
            "Acos AcosPi Acosh Asin AsinPi Asinh Atan Atan2 Atan2Pi AtanPi Atanh BitDecrement BitIncrement Cbrt \
             ConvertToInteger ConvertToIntegerNative CopySign Cos CosPi Cosh CreateChecked CreateSaturating \
             CreateTruncating DegreesToRadians Exp Exp10 Exp10M1 Exp2 Exp2M1 ExpM1 FusedMultiplyAdd GetTypeCode Hypot \
             ILogB Ieee754Remainder IsEvenInteger IsNormal IsOddInteger IsPow2 IsRealNumber IsSubnormal Lerp Log Log10 \
             Log10P1 Log2 Log2P1 LogP1 MaxMagnitude MaxMagnitudeNumber MaxNumber MinMagnitude MinMagnitudeNumber \
             MinNumber MultiplyAddEstimate RadiansToDegrees ReciprocalEstimate ReciprocalSqrtEstimate RootN ScaleB Sin \
             SinCos SinCosPi SinPi Sinh Tan TanPi Tanh TryFormat",
        )
    };
}

pub const CLASSES: &[Class] = &[
    signed_class!("SByte", "sbyte", SBYTE, i8),
    signed_class!("Int16", "short", SHORT, i16),
    signed_class!("Int32", "int", INT, i32),
    signed_class!("Int64", "long", LONG, i64),
    integer_class!("Byte", "byte", BYTE, u8),
    integer_class!("UInt16", "ushort", USHORT, u16),
    integer_class!("UInt32", "uint", UINT, u32),
    integer_class!("UInt64", "ulong", ULONG, u64),
    real_class!("Single", "float", FLOAT, f32, Value::float),
    real_class!("Double", "double", DOUBLE, f64, Value::double),
    Class::new(
        "System",
        "struct Boolean : IComparable, IComparable<bool>, IEquatable<bool>",
        &[
            member("static get string TrueString", |context, _| context.new_str("True")),
            member("static get string FalseString", |context, _| context.new_str("False")),
            member("static bool Parse(string value)", parse_bool),
            member("static bool TryParse(string value, out bool result)", |context, args| {
                let parsed = read_bool(context, args[0])?;
                context.store(args[1], Value::bool(parsed == Some(true)))?;
                Ok(Value::bool(parsed.is_some()))
            }),
            member("string ToString()", text::concat),
            member("string ToString(IFormatProvider provider)", text::to_string),
            member("int CompareTo(bool value)", compare_to),
            member("int CompareTo(object obj)", compare_to),
            member("bool Equals(bool obj)", equals),
            member("bool Equals(object obj)", equals),
        ],
    )
    .missing("GetTypeCode TryFormat"),
    Class::new(
        "System.Globalization",
        "flags enum NumberStyles { None = 0, AllowLeadingWhite = 1, AllowTrailingWhite = 2, AllowLeadingSign = 4, \
         Integer = 7, AllowTrailingSign = 8, AllowParentheses = 16, AllowDecimalPoint = 32, AllowThousands = 64, \
         Number = 111, AllowExponent = 128, Float = 167, AllowCurrencySymbol = 256, Currency = 383, Any = 511, \
         AllowHexSpecifier = 512, HexNumber = 515, AllowBinarySpecifier = 1024, BinaryNumber = 1027 }",
        &[],
    ),
];

/// The value of a `bool`, a `char`, an integer or an enum.
#[inline]
pub fn integer_of(value: Value) -> i128 {
    if value.ty == TypeId::ULONG { value.bits.into() } else { value.as_long().into() }
}

/// The integer as a `char` or an integer type, if it fits.
#[inline]
pub fn integer_value(ty: TypeId, integer: i128) -> Option<Value> {
    let is_signed = matches!(ty, TypeId::SBYTE | TypeId::SHORT | TypeId::INT | TypeId::LONG);
    let beyond = integer >> (integer_bits(ty) - u32::from(is_signed));
    (beyond == 0 || (is_signed && beyond == -1)).then_some(Value::new(ty, integer as u64))
}

#[inline]
pub fn integer_bits(ty: TypeId) -> u32 {
    match ty {
        TypeId::SBYTE | TypeId::BYTE => 8,
        TypeId::CHAR | TypeId::SHORT | TypeId::USHORT => 16,
        TypeId::INT | TypeId::UINT => 32,
        _ => 64,
    }
}

#[cold]
pub fn overflow(context: &mut Context, ty: TypeId) -> Stop {
    let name = match ty {
        TypeId::CHAR => "a character",
        TypeId::SBYTE => "a signed byte",
        TypeId::BYTE => "an unsigned byte",
        TypeId::SHORT => "an Int16",
        TypeId::USHORT => "a UInt16",
        TypeId::INT => "an Int32",
        TypeId::UINT => "a UInt32",
        TypeId::LONG => "an Int64",
        TypeId::ULONG => "a UInt64",
        _ => "a Decimal",
    };
    context.throw("OverflowException", &format!("Value was either too large or too small for {name}."))
}

/// Orders two numbers of one type.
pub fn order(context: &Context, left: Value, right: Value) -> Ordering {
    match left.ty {
        TypeId::FLOAT | TypeId::DOUBLE => compare_reals(left.as_double(), right.as_double()),
        TypeId::DECIMAL => decimal::read(context, left).cmp(&decimal::read(context, right)),
        _ => integer_of(left).cmp(&integer_of(right)),
    }
}

/// NaN equals itself, and comes before every number.
#[inline]
pub fn compare_reals(left: f64, right: f64) -> Ordering {
    left.partial_cmp(&right).unwrap_or_else(|| right.is_nan().cmp(&left.is_nan()))
}

/// The types narrower than `int` give the difference.
pub fn compare_to(context: &mut Context, args: &[Value]) -> Outcome {
    let (left, right) = (args[0], args[1]);
    if right.is_null() {
        return Ok(Value::int(1));
    }
    if right.ty != left.ty {
        return Err(wrong_type(context, left.ty));
    }
    let is_narrow = integer_bits(left.ty) < 32;
    Ok(Value::int(if is_narrow { left.as_int() - right.as_int() } else { order(context, left, right) as i32 }))
}

/// What `CompareTo(object)` throws.
#[cold]
pub fn wrong_type(context: &mut Context, expected: TypeId) -> Stop {
    context.throw("ArgumentException", &format!("Object must be of type {}.", context.types().name(expected)))
}

pub fn equals(context: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::bool(args[0].ty == args[1].ty && order(context, args[0], args[1]).is_eq()))
}

pub fn parse_bool(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "value")?;
    read_bool(context, args[0])?.map(Value::bool).ok_or_else(|| {
        let message = format!("String '{}' was not recognized as a valid Boolean.", context.utf8(args[0]));
        context.throw("FormatException", &message)
    })
}

fn read_bool(context: &mut Context, string: Value) -> Outcome<Option<bool>> {
    context.charge(context.text(string).len())?;
    let is_blank = |&unit: &u16| unit == 0 || super::character::is_white_space(unit);
    let mut words = context.text(string).split(is_blank).filter(|word| !word.is_empty());
    let (Some(word), None) = (words.next(), words.next()) else { return Ok(None) };
    let is = |name: &str| word.iter().map(|&unit| text::ascii(unit).to_ascii_lowercase()).eq(name.bytes());
    Ok((is("true") || is("false")).then(|| is("true")))
}

fn test(args: &[Value], holds: fn(f64) -> bool) -> Outcome {
    Ok(Value::bool(holds(args[0].as_double())))
}

fn is_even(_: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::bool(args[0].bits & 1 == 0))
}

fn is_odd(_: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::bool(args[0].bits & 1 == 1))
}

fn is_power_of_two(_: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::bool(integer_of(args[0]) > 0 && args[0].bits.is_power_of_two()))
}

fn is_negative(_: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::bool(args[0].as_long() < 0))
}

fn is_positive(_: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::bool(args[0].as_long() >= 0))
}
