//! The standard numeric formats: a letter and perhaps a precision, as in `F2`.

use super::{Digits, custom, integer_bits, integer_of};
use crate::engine::library::culture::Culture;
use crate::engine::library::text::{self, ascii};
use crate::engine::library::{Context, Outcome, Stop, Value, decimal};
use crate::engine::types::TypeId;

const MINUS: u16 = b'-' as u16;

#[derive(Clone, Copy)]
pub enum Format<'a> {
    Standard { letter: u8, precision: Option<usize> },
    Custom(&'a [u16]),
}

impl<'a> Format<'a> {
    /// Also pays for as much text as the format can ask for.
    pub fn read(context: &mut Context, format: &'a [u16], text: &[u16]) -> Outcome<Format<'a>> {
        let format = &format[..format.iter().position(|&unit| unit == 0).unwrap_or(format.len())];
        let Some((&first, rest)) = format.split_first() else {
            return Ok(Format::Standard { letter: b'G', precision: None });
        };
        if !ascii(first).is_ascii_alphabetic() || !rest.iter().all(|&unit| ascii(unit).is_ascii_digit()) {
            context.charge(8 * format.len())?;
            text::make_room(context, text, format.len())?;
            return Ok(Format::Custom(format));
        }
        let mut precision = 0;
        for &unit in rest {
            if precision >= 100_000_000 {
                return Err(invalid(context));
            }
            precision = precision * 10 + usize::from(ascii(unit) - b'0');
        }
        text::make_room(context, text, precision)?;
        context.charge(precision + rest.len())?;
        Ok(Format::Standard { letter: ascii(first), precision: (!rest.is_empty()).then_some(precision) })
    }
}

/// Appends an integer, a `float`, a `double` or a `decimal`.
pub fn append(
    context: &mut Context,
    value: Value,
    format: &[u16],
    culture: &Culture,
    text: &mut Vec<u16>,
) -> Outcome<()> {
    let start = text.len();
    let format = Format::read(context, format, text)?;
    match value.ty {
        TypeId::FLOAT | TypeId::DOUBLE => append_real(context, value, format, culture, text)?,
        TypeId::DECIMAL => append_decimal(context, value, format, culture, text)?,
        _ => append_integer(context, value, format, culture, text)?,
    }
    context.charge(12 + 2 * (text.len() - start))
}

fn append_integer(
    context: &mut Context,
    value: Value,
    format: Format,
    culture: &Culture,
    text: &mut Vec<u16>,
) -> Outcome<()> {
    let integer = integer_of(value);
    let Format::Standard { letter, precision } = format else {
        return append_digits(context, Digits::of_integer(integer), format, culture, text);
    };
    let width = precision.unwrap_or(0).max(1);
    match (letter.to_ascii_uppercase(), precision) {
        (b'D', _) | (b'G' | b'R', None | Some(0)) => {
            if integer < 0 {
                text.push(MINUS);
            }
            text::push_unsigned(text, integer.unsigned_abs() as u64, width);
        }
        (kind @ (b'X' | b'B'), _) => {
            let bits = value.bits & (u64::MAX >> (64 - integer_bits(value.ty)));
            push_radix(text, bits, if kind == b'X' { 16 } else { 2 }, width, letter.is_ascii_uppercase());
        }
        _ => return append_digits(context, Digits::of_integer(integer), format, culture, text),
    }
    Ok(())
}

/// Appends at least `width` digits.
pub fn push_radix(text: &mut Vec<u16>, mut value: u64, radix: u64, width: usize, is_upper: bool) {
    let digits = if is_upper { b"0123456789ABCDEF" } else { b"0123456789abcdef" };
    let start = text.len();
    while value > 0 || text.len() - start < width {
        text.push(digits[(value % radix) as usize].into());
        value /= radix;
    }
    text[start..].reverse();
}

fn append_decimal(
    context: &mut Context,
    value: Value,
    format: Format,
    culture: &Culture,
    text: &mut Vec<u16>,
) -> Outcome<()> {
    let value = decimal::read(context, value);
    let number = Digits::of_decimal(value);
    if let Format::Standard { letter: b'G' | b'g' | b'R' | b'r', precision: None } = format {
        if number.is_negative {
            text.push(MINUS);
        }
        push_fixed(text, &number, value.scale() as usize, None, culture);
        return Ok(());
    }
    append_digits(context, number, format, culture, text)
}

/// The standard formats round the exact binary value. A custom format starts from 15 digits, or 7 of a `float`.
fn append_real(
    context: &mut Context,
    value: Value,
    format: Format,
    culture: &Culture,
    text: &mut Vec<u16>,
) -> Outcome<()> {
    let (real, is_float) = (value.as_double(), value.ty == TypeId::FLOAT);
    if !real.is_finite() {
        if real < 0.0 {
            text.push(MINUS);
        }
        text::push_str(text, if real.is_nan() { "NaN" } else { culture.infinity });
        return Ok(());
    }
    // Very large and very small numbers need long division.
    context.charge(((real.to_bits() >> 52 & 0x7ff) as usize).abs_diff(1023) * usize::from(real != 0.0))?;
    let Format::Standard { letter, precision } = format else {
        return append_digits(context, Digits::significant(real, if is_float { 7 } else { 15 }), format, culture, text);
    };
    let number = match (letter.to_ascii_uppercase(), precision) {
        (b'G', None | Some(0)) | (b'R', _) => {
            let mut number = if is_float { Digits::shortest(real as f32) } else { Digits::shortest(real) };
            push_general(text, &mut number, if is_float { 9 } else { 17 }, letter, culture);
            return Ok(());
        }
        (b'G', Some(count)) => Digits::significant(real, count),
        (b'E', _) => Digits::significant(real, precision.unwrap_or(6) + 1),
        (b'C', _) => Digits::decimals(real, precision.unwrap_or(2)),
        (b'P', _) => Digits::decimals(real, precision.unwrap_or(culture.default_decimals) + 2),
        _ => Digits::decimals(real, precision.unwrap_or(culture.default_decimals)),
    };
    append_digits(context, number, format, culture, text)
}

/// Any format that does not depend on the number's type.
pub fn append_digits(
    context: &mut Context,
    mut number: Digits,
    format: Format,
    culture: &Culture,
    text: &mut Vec<u16>,
) -> Outcome<()> {
    let (letter, precision) = match format {
        Format::Standard { letter, precision } => (letter, precision),
        Format::Custom(format) => {
            custom::push(text, &mut number, format, culture);
            return Ok(());
        }
    };
    let decimals = precision.unwrap_or(culture.default_decimals);
    let group = Some(culture.group_separator);
    match letter.to_ascii_uppercase() {
        b'F' => push_pattern(text, &mut number, ["n", "-n"], decimals, None, culture),
        b'N' => push_pattern(text, &mut number, ["n", "-n"], decimals, group, culture),
        b'C' => push_pattern(text, &mut number, culture.currency, precision.unwrap_or(2), group, culture),
        b'P' => {
            number.scale += 2;
            push_pattern(text, &mut number, culture.percent, decimals, group, culture);
        }
        b'E' => {
            let decimals = precision.unwrap_or(6);
            number.round(decimals as i32 + 1);
            push_scientific(text, &mut number, decimals, letter, 3, culture);
        }
        b'G' | b'R' => {
            let count = precision.filter(|&count| count > 0).unwrap_or(number.digits.len());
            push_general(text, &mut number, count as i32, letter, culture);
        }
        _ => return Err(invalid(context)),
    }
    Ok(())
}

fn push_pattern(
    text: &mut Vec<u16>,
    number: &mut Digits,
    patterns: [&str; 2],
    decimals: usize,
    group: Option<u16>,
    culture: &Culture,
) {
    number.round(number.scale + decimals as i32);
    for unit in patterns[usize::from(number.is_negative)].encode_utf16() {
        if ascii(unit) == b'n' {
            push_fixed(text, number, decimals, group, culture);
        } else {
            text.push(unit);
        }
    }
}

fn push_fixed(text: &mut Vec<u16>, number: &Digits, decimals: usize, group: Option<u16>, culture: &Culture) {
    for place in (number.scale - 1).min(0)..number.scale {
        if place > 0 && (number.scale - place) % 3 == 0 {
            text.extend(group);
        }
        text.push(number.at(place));
    }
    if decimals > 0 {
        text.push(culture.decimal_separator);
        text.extend((0..decimals as i32).map(|offset| number.at(number.scale + offset)));
    }
}

fn push_general(text: &mut Vec<u16>, number: &mut Digits, count: i32, letter: u8, culture: &Culture) {
    number.round(count);
    let length = number.digits.len();
    if number.scale > count || number.scale < -3 {
        let letter = if letter.is_ascii_uppercase() { b'E' } else { b'e' };
        return push_scientific(text, number, length.saturating_sub(1), letter, 2, culture);
    }
    if number.is_negative {
        text.push(MINUS);
    }
    push_fixed(text, number, (length as i32 - number.scale).max(0) as usize, None, culture);
}

fn push_scientific(
    text: &mut Vec<u16>,
    number: &mut Digits,
    decimals: usize,
    letter: u8,
    width: usize,
    culture: &Culture,
) {
    let exponent = if number.is_zero() { 0 } else { number.scale - 1 };
    number.scale = 1;
    if number.is_negative {
        text.push(MINUS);
    }
    push_fixed(text, number, decimals, None, culture);
    text::push_ascii(text, &[letter, if exponent < 0 { b'-' } else { b'+' }]);
    text::push_unsigned(text, exponent.unsigned_abs().into(), width);
}

#[cold]
fn invalid(context: &mut Context) -> Stop {
    context.throw("FormatException", "Format specifier was invalid.")
}
