//! Turns any value into text, for concatenation, interpolation and the console.

use super::culture::{self, Culture};
use super::{Context, Outcome, Value, big_integer, number, time};
use crate::engine::types::{Category, TypeId};

pub const SPACE: u16 = b' ' as u16;
pub const NEW_LINE: u16 = b'\n' as u16;

/// Appends `value.ToString()`, and nothing for null.
#[inline]
pub fn append(context: &mut Context, value: Value, text: &mut Vec<u16>) -> Outcome<()> {
    match value.ty {
        TypeId::VOID => {}
        TypeId::STRING => return append_text_of(context, value, text),
        TypeId::CHAR => text.push(value.as_char()),
        TypeId::BOOL => push_str(text, if value.as_bool() { "True" } else { "False" }),
        TypeId::ULONG => push_unsigned(text, value.bits, 1),
        ty if ty.is_integer() => push_signed(text, value.as_long()),
        ty if ty.is_numeric() => {
            let culture = culture::current(context);
            return number::append(context, value, &[], culture, text);
        }
        _ => return context.append_object(value, text),
    }
    context.charge(2)
}

/// Appends the hole `{value,alignment:format}` of an interpolated string. `format` is a string or null.
pub fn append_hole(
    context: &mut Context,
    value: Value,
    alignment: i32,
    format: Value,
    text: &mut Vec<u16>,
) -> Outcome<()> {
    let start = text.len();
    let culture = culture::current(context);
    with_copy(context, format, |context, format| append_formatted(context, value, format, culture, text))?;
    align(context, text, start, alignment)
}

/// The string that joins the text of each part.
pub fn concat(context: &mut Context, parts: &[Value]) -> Outcome {
    context.build_string(|context, text| parts.iter().try_for_each(|&part| append(context, part, text)))
}

/// `ToString` with any of a format and a format provider.
pub fn to_string(context: &mut Context, args: &[Value]) -> Outcome {
    let format = args[1..].iter().copied().find(|arg| arg.ty == TypeId::STRING).unwrap_or(Value::NULL);
    let culture = culture::among(context, &args[1..]);
    context.build_string(|context, text| {
        with_copy(context, format, |context, format| append_formatted(context, args[0], format, culture, text))
    })
}

/// A value that is not `IFormattable` ignores the format and the culture.
pub fn append_formatted(
    context: &mut Context,
    value: Value,
    format: &[u16],
    culture: &Culture,
    text: &mut Vec<u16>,
) -> Outcome<()> {
    match value.ty {
        TypeId::VOID | TypeId::STRING | TypeId::CHAR | TypeId::BOOL => append(context, value, text),
        ty if ty.is_numeric() => number::append(context, value, format, culture, text),
        ty if ty == context.library_type("DateTime") => time::append_date(context, value, format, culture, text),
        _ if format.is_empty() => context.append_object(value, text),
        ty if ty == context.library_type("TimeSpan") => time::append_span(context, value, format, culture, text),
        ty if ty == context.library_type("BigInteger") => big_integer::append(context, value, format, culture, text),
        ty if context.types().category(ty) == Category::Enum => append_enum(context, value, format, text),
        _ => context.append_object(value, text),
    }
}

fn append_enum(context: &mut Context, value: Value, format: &[u16], text: &mut Vec<u16>) -> Outcome<()> {
    let number = Value::new(context.types().underlying(value.ty), value.bits);
    let is_named = context.types().enum_members(value.ty).iter().any(|member| member.1 == value.as_long());
    match (format.len(), ascii(format[0]).to_ascii_uppercase()) {
        (1, b'G') => context.append_object(value, text),
        (1, b'F') if is_named => context.append_object(value, text),
        (1, b'D') => append(context, number, text),
        (1, b'X') => {
            let bits = number::integer_bits(number.ty);
            push_str(text, &format!("{:01$X}", value.bits & (u64::MAX >> (64 - bits)), bits as usize / 4));
            Ok(())
        }
        (1, b'F') => Err(context.unsupported("the format 'F' of a combination of enum members")),
        _ => {
            Err(context
                .throw("FormatException", r#"Format string can be only "G", "g", "X", "x", "F", "f", "D" or "d"."#))
        }
    }
}

/// Pads what follows `start` to the width: on the left if that is positive.
pub fn align(context: &mut Context, text: &mut Vec<u16>, start: usize, width: i32) -> Outcome<()> {
    let padding = (width.unsigned_abs() as usize).saturating_sub(text.len() - start);
    if padding > 0 {
        make_room(context, text, padding)?;
        text.resize(text.len() + padding, SPACE);
        if width > 0 {
            text[start..].rotate_right(padding);
        }
    }
    Ok(())
}

/// Appends a string, or the content of a `StringBuilder`.
#[inline]
pub fn append_text_of(context: &mut Context, value: Value, text: &mut Vec<u16>) -> Outcome<()> {
    make_room(context, text, context.text(value).len())?;
    text.extend_from_slice(context.text(value));
    Ok(())
}

/// Appends the items of a `char[]`.
pub fn append_characters(context: &mut Context, array: Value, text: &mut Vec<u16>) -> Outcome<()> {
    context.charge(context.items(array).len() / 4)?;
    make_room(context, text, context.items(array).len())?;
    text.extend(context.items(array).iter().map(|item| item.as_char()));
    Ok(())
}

/// Pays for `more` units that are about to be added to a buffer.
#[inline]
pub fn make_room(context: &mut Context, text: &[u16], more: usize) -> Outcome<()> {
    context.afford(text.len().saturating_add(more).saturating_mul(2))?;
    context.charge(1 + more / 32)
}

/// Lends the units of a string or a `char[]` beside the context. Null has none.
#[inline]
pub fn with_copy<T>(
    context: &mut Context,
    value: Value,
    work: impl FnOnce(&mut Context, &[u16]) -> Outcome<T>,
) -> Outcome<T> {
    context.with_text(|context, copy| {
        if value.ty == TypeId::CHAR_ARRAY {
            append_characters(context, value, copy)?;
        } else {
            append_text_of(context, value, copy)?;
        }
        work(context, copy)
    })
}

#[inline]
pub fn push_str(text: &mut Vec<u16>, piece: &str) {
    text.extend(piece.encode_utf16());
}

#[inline]
pub fn push_ascii(text: &mut Vec<u16>, bytes: &[u8]) {
    text.extend(bytes.iter().map(|&byte| u16::from(byte)));
}

pub fn push_signed(text: &mut Vec<u16>, value: i64) {
    if value < 0 {
        text.push(u16::from(b'-'));
    }
    push_unsigned(text, value.unsigned_abs(), 1);
}

/// Appends at least `width` digits.
pub fn push_unsigned(text: &mut Vec<u16>, mut value: u64, width: usize) {
    let start = text.len();
    while value > 0 || text.len() - start < width {
        text.push(u16::from(b'0') + (value % 10) as u16);
        value /= 10;
    }
    text[start..].reverse();
}

/// The unit as a byte to match on. Everything beyond ASCII is 0xFF.
#[inline]
pub fn ascii(unit: u16) -> u8 {
    if unit < 0x80 { unit as u8 } else { 0xff }
}

/// As [`ascii`], and 0 past the end.
#[inline]
pub fn ascii_at(units: &[u16], at: usize) -> u8 {
    units.get(at).map_or(0, |&unit| ascii(unit))
}

/// What follows `prefix`, which is matched whatever the case of its letters.
pub fn strip_word<'a>(mut units: &'a [u16], prefix: &str) -> Option<&'a [u16]> {
    for expected in prefix.encode_utf16() {
        let (&unit, rest) = units.split_first()?;
        if super::character::to_upper(unit) != super::character::to_upper(expected) {
            return None;
        }
        units = rest;
    }
    Some(units)
}

/// Without the white space at either end.
pub fn trim(units: &[u16]) -> &[u16] {
    let is_visible = |&unit: &u16| !super::character::is_white_space(unit);
    let end = units.iter().rposition(is_visible).map_or(0, |last| last + 1);
    &units[units.iter().position(is_visible).unwrap_or(0)..end]
}
