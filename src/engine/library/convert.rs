//! `Convert`. Unlike a cast it rounds to the nearest integer, and it takes null for zero.

use super::number::{self, integer_bits, integer_of, integer_value};
use super::text::{self, ascii, ascii_at};
use super::{Class, Context, Outcome, Stop, Value, bounds, character, decimal, math, member, time};
use crate::engine::types::{Category, TypeId};

/// Every target from every source, those that can be read in another base, and further members.
macro_rules! conversions {
    ([$($target:literal)*], [$($based:literal)*], $($own:expr),* $(,)?) => {
        &[
            $(
                member(concat!("static ", $target, "(string value)"), from_string),
                member(concat!("static ", $target, "(string value, IFormatProvider provider)"), from_string),
                member(concat!("static ", $target, "(object value)"), convert),
                member(concat!("static ", $target, "(object value, IFormatProvider provider)"), convert),
                member(concat!("static ", $target, "(bool value)"), convert),
                member(concat!("static ", $target, "(char value)"), convert),
                member(concat!("static ", $target, "(sbyte value)"), convert),
                member(concat!("static ", $target, "(byte value)"), convert),
                member(concat!("static ", $target, "(short value)"), convert),
                member(concat!("static ", $target, "(ushort value)"), convert),
                member(concat!("static ", $target, "(int value)"), convert),
                member(concat!("static ", $target, "(uint value)"), convert),
                member(concat!("static ", $target, "(long value)"), convert),
                member(concat!("static ", $target, "(ulong value)"), convert),
                member(concat!("static ", $target, "(float value)"), convert),
                member(concat!("static ", $target, "(double value)"), convert),
                member(concat!("static ", $target, "(decimal value)"), convert),
            )*
            $(member(concat!("static ", $based, "(string value, int fromBase)"), from_base),)*
            $($own),*
        ]
    };
}

pub const CLASSES: &[Class] = &[Class::new(
    "System",
    "static class Convert",
    conversions![
        [
            "bool ToBoolean" "char ToChar" "sbyte ToSByte" "byte ToByte" "short ToInt16" "ushort ToUInt16" "int ToInt32"
            "uint ToUInt32" "long ToInt64" "ulong ToUInt64" "float ToSingle" "double ToDouble" "decimal ToDecimal"
            "string ToString"
        ],
        [
            "sbyte ToSByte" "byte ToByte" "short ToInt16" "ushort ToUInt16" "int ToInt32" "uint ToUInt32" "long ToInt64"
            "ulong ToUInt64"
        ],
        member("static string ToString(byte value, int toBase)", to_base),
        member("static string ToString(short value, int toBase)", to_base),
        member("static string ToString(int value, int toBase)", to_base),
        member("static string ToString(long value, int toBase)", to_base),
        member("static DateTime ToDateTime(string value)", from_string),
        member("static DateTime ToDateTime(string value, IFormatProvider provider)", from_string),
        member("static DateTime ToDateTime(object value)", convert),
    ],
)
.missing(
    "ChangeType DBNull FromBase64CharArray FromBase64String FromHexString GetTypeCode IsDBNull ToBase64CharArray \
     ToBase64String ToHexString ToHexStringLower TryFromBase64Chars TryFromBase64String TryToBase64Chars \
     TryToHexString TryToHexStringLower",
)];

fn from_string(context: &mut Context, args: &[Value]) -> Outcome {
    match context.returns {
        TypeId::STRING => Ok(args[0]),
        TypeId::CHAR => {
            context.require(args[0], "value")?;
            character::parse(context, args)
        }
        ty if args[0].is_null() => Ok(Value::new(ty, 0)),
        TypeId::BOOL => number::parse_bool(context, args),
        ty if ty.is_numeric() => number::parse_as(context, ty, args),
        _ => time::parse_date(context, args),
    }
}

fn convert(context: &mut Context, args: &[Value]) -> Outcome {
    let (target, mut value) = (context.returns, args[0]);
    if target == TypeId::STRING {
        return text::to_string(context, args);
    }
    if context.types().category(value.ty) == Category::Enum {
        value.ty = context.types().underlying(value.ty);
    }
    let is_fractional = |ty| matches!(ty, TypeId::FLOAT | TypeId::DOUBLE | TypeId::DECIMAL);
    let is_simple = |ty: TypeId| ty.is_numeric() || ty == TypeId::BOOL;
    match (value.ty, target) {
        (TypeId::VOID, _) => Ok(Value::new(target, 0)),
        (TypeId::STRING, _) => from_string(context, args),
        (source, _) if source == target => Ok(value),
        (source, _) if !is_simple(source) || !is_simple(target) => Err(invalid_cast(context, value.ty, target)),
        (TypeId::CHAR, other) | (other, TypeId::CHAR) if !other.is_integer() => {
            Err(invalid_cast(context, value.ty, target))
        }
        (source, TypeId::BOOL) => Ok(Value::bool(number::order(context, value, Value::new(source, 0)).is_ne())),
        (_, TypeId::DECIMAL) => decimal::from_number(context, &[value]),
        (TypeId::DECIMAL, _) => {
            let value = if is_fractional(target) { value } else { math::round(context, &[value])? };
            decimal::to_number(context, &[value])
        }
        (TypeId::FLOAT, TypeId::DOUBLE) => Ok(Value::double(value.as_double())),
        (TypeId::DOUBLE, TypeId::FLOAT) => Ok(Value::float(value.as_float())),
        (_, TypeId::DOUBLE) => Ok(Value::double(integer_of(value) as f64)),
        (_, TypeId::FLOAT) => Ok(Value::float(integer_of(value) as f32)),
        (source, _) if is_fractional(source) => from_real(context, value.as_double(), target),
        _ => integer_value(target, integer_of(value)).ok_or_else(|| number::overflow(context, target)),
    }
}

/// The narrow types go through `int`, which complains first.
fn from_real(context: &mut Context, real: f64, target: TypeId) -> Outcome {
    let integer = if real.is_nan() { i128::MAX } else { real.round_ties_even() as i128 };
    integer_value(target, integer).ok_or_else(|| match integer_bits(target) {
        64 => Stop::Overflow,
        8 | 16 if integer_value(TypeId::INT, integer).is_none() => number::overflow(context, TypeId::INT),
        _ => number::overflow(context, target),
    })
}

#[cold]
fn invalid_cast(context: &mut Context, source: TypeId, target: TypeId) -> Stop {
    let types = context.types();
    let message = if source <= TypeId::DECIMAL || source == context.library_type("DateTime") {
        format!("Invalid cast from '{}' to '{}'.", types.name(source), types.name(target))
    } else {
        format!("Unable to cast object of type '{}' to type 'System.IConvertible'.", types.full_name(source))
    };
    context.throw("InvalidCastException", &message)
}

fn radix(context: &mut Context, base: Value) -> Outcome<u32> {
    match base.as_int() {
        radix @ (2 | 8 | 10 | 16) => Ok(radix as u32),
        _ => Err(context.throw("ArgumentException", "Invalid Base.")),
    }
}

fn to_base(context: &mut Context, args: &[Value]) -> Outcome {
    let radix = radix(context, args[1])?;
    if radix == 10 {
        return text::concat(context, &args[..1]);
    }
    context.build_string(|context, text| {
        number::push_radix(text, args[0].bits & (u64::MAX >> (64 - integer_bits(args[0].ty))), radix.into(), 1, false);
        context.charge(2 * text.len())
    })
}

fn from_base(context: &mut Context, args: &[Value]) -> Outcome {
    let (target, radix) = (context.returns, radix(context, args[1])?);
    if args[0].is_null() {
        return Ok(Value::new(target, 0));
    }
    text::with_copy(context, args[0], |context, mut units| {
        context.charge(2 * units.len())?;
        let sign =
            ascii(*units.first().ok_or_else(|| {
                bounds::out_of_range(context, bounds::OUTSIDE_VALID_VALUES, bounds::INDEX_BELOW_SIZE)
            })?);
        if sign == b'-' && radix != 10 {
            return Err(context.throw("ArgumentException", "String cannot contain a minus sign if the base is not 10."));
        }
        if sign == b'-' && integer_value(target, -1).is_none() {
            let message = "The string was being parsed as an unsigned number and could not have a negative sign.";
            return Err(context.throw("OverflowException", message));
        }
        units = &units[usize::from(matches!(sign, b'-' | b'+'))..];
        if radix == 16 && ascii_at(units, 0) == b'0' && matches!(ascii_at(units, 1), b'x' | b'X') {
            units = &units[2..];
        }
        let digits = units.iter().map_while(|&unit| char::from(ascii(unit)).to_digit(radix));
        let count = digits.clone().count();
        let magnitude =
            digits.fold(0, |value: i128, digit| (value * i128::from(radix) + i128::from(digit)).min(1 << 70));
        let wide = match (integer_bits(target), radix == 10 && integer_value(target, -1).is_some()) {
            (64, true) => TypeId::LONG,
            (64, false) => TypeId::ULONG,
            (_, true) => TypeId::INT,
            (_, false) => TypeId::UINT,
        };
        let integer = if sign == b'-' { -magnitude } else { magnitude };
        if integer_value(wide, integer).is_none() {
            return Err(number::overflow(context, wide));
        }
        if count == 0 {
            return Err(context.throw("FormatException", "Could not find any recognizable digits."));
        }
        if count < units.len() {
            let message = "Additional non-parsable characters are at the end of the string.";
            return Err(context.throw("FormatException", message));
        }
        let value = if radix == 10 {
            integer_value(target, integer)
        } else {
            number::from_bit_pattern(target, integer as u128)
        };
        value.ok_or_else(|| number::overflow(context, target))
    })
}
