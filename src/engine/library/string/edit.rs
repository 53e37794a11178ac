//! Strings made from other strings.

use std::ops::Range;

use super::compare::Comparison;
use super::search::Needle;
use super::slice;
use crate::engine::library::bounds::{self, at_most, non_negative};
use crate::engine::library::character::is_white_space;
use crate::engine::library::{Context, Layout, Outcome, Value, text};
use crate::engine::types::TypeId;

const START_BEYOND_END: &str = "startIndex cannot be larger than length of string.";

pub fn repeat(context: &mut Context, args: &[Value]) -> Outcome {
    let count = non_negative(context, args[1], "count")?;
    let (string, object) = context.allocate(TypeId::STRING, Layout::Text, 2 * count)?;
    object.text.resize(count, args[0].as_char());
    Ok(string)
}

pub fn from_characters(context: &mut Context, args: &[Value]) -> Outcome {
    let array = context.require(args[0], "value")?;
    let range = part_of(context, context.items(array).len(), args[1], args[2], "length")?;
    context.build_string(|context, text| {
        text.extend(context.items(array)[range].iter().map(|item| item.as_char()));
        context.charge(text.len() / 4)
    })
}

/// The range that a `startIndex` and a count give in something of this size.
pub fn part_of(
    context: &mut Context,
    size: usize,
    start: Value,
    count: Value,
    count_name: &str,
) -> Outcome<Range<usize>> {
    let start = non_negative(context, start, "startIndex")?;
    let count = non_negative(context, count, count_name)?;
    at_most(context, start as i64, size as i64 - count as i64, "startIndex")?;
    Ok(start..start + count)
}

pub fn to_characters(context: &mut Context, args: &[Value]) -> Outcome {
    let size = context.text(args[0]).len();
    let mut range = 0..size;
    if let [_, start, length] = *args {
        at_most(context, (start.as_int() as u32).into(), size as i64, "startIndex")?;
        at_most(context, start.as_long(), size as i64 - length.as_long(), "startIndex")?;
        range = start.as_index()..start.as_index() + non_negative(context, length, "length")?;
    }
    text::with_copy(context, args[0], |context, units| {
        let (array, object) = context.allocate(TypeId::CHAR_ARRAY, Layout::Array, range.len() * size_of::<Value>())?;
        object.values.extend(units[range].iter().map(|&unit| Value::char(unit)));
        Ok(array)
    })
}

pub fn copy_to(context: &mut Context, args: &[Value]) -> Outcome {
    let array = context.require(args[2], "destination")?;
    let count = non_negative(context, args[4], "count")?;
    let source = non_negative(context, args[1], "sourceIndex")?;
    at_most(context, count as i64, context.text(args[0]).len() as i64 - source as i64, "sourceIndex")?;
    at_most(context, args[3].as_long(), context.items(array).len() as i64 - count as i64, "destinationIndex")?;
    let destination = non_negative(context, args[3], "destinationIndex")?;
    context.charge(count)?;
    for offset in 0..count {
        context.set_item(array, destination + offset, Value::char(context.text(args[0])[source + offset]))?;
    }
    Ok(Value::VOID)
}

/// Serves `StringBuilder.ToString` too.
pub fn substring(context: &mut Context, args: &[Value]) -> Outcome {
    let size = context.text(args[0]).len();
    non_negative(context, args[1], "startIndex")?;
    let start = bounds::up_to(context, args[1], size, START_BEYOND_END, "startIndex")?;
    let Some(&length) = args.get(2) else { return slice(context, args[0], start..size) };
    non_negative(context, length, "length")?;
    let message = "Index and length must refer to a location within the string.";
    let length = bounds::up_to(context, length, size - start, message, "length")?;
    slice(context, args[0], start..start + length)
}

pub fn remove_rest(context: &mut Context, args: &[Value]) -> Outcome {
    let message = if args[1].as_int() < 0 { "StartIndex cannot be less than zero." } else { START_BEYOND_END };
    let end = bounds::up_to(context, args[1], context.text(args[0]).len(), message, "startIndex")?;
    slice(context, args[0], 0..end)
}

pub fn remove(context: &mut Context, args: &[Value]) -> Outcome {
    let start = non_negative(context, args[1], "startIndex")?;
    let count = non_negative(context, args[2], "count")?;
    at_most(context, count as i64, context.text(args[0]).len() as i64 - start as i64, "count")?;
    splice(context, args[0], start..start + count, Value::NULL)
}

pub fn insert(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[2], "value")?;
    at_most(context, (args[1].as_int() as u32).into(), context.text(args[0]).len() as i64, "startIndex")?;
    splice(context, args[0], args[1].as_index()..args[1].as_index(), args[2])
}

fn splice(context: &mut Context, string: Value, range: Range<usize>, replacement: Value) -> Outcome {
    context.build_string(|context, text| {
        text.extend_from_slice(&context.text(string)[..range.start]);
        text::append_text_of(context, replacement, text)?;
        text.extend_from_slice(&context.text(string)[range.end..]);
        Ok(())
    })
}

#[inline]
pub fn map(context: &mut Context, string: Value, change: impl Fn(u16) -> u16) -> Outcome {
    context.charge(context.text(string).len() / 2)?;
    context.build_string(|context, text| {
        text.extend(context.text(string).iter().map(|&unit| change(unit)));
        Ok(())
    })
}

pub fn replace_unit(context: &mut Context, args: &[Value]) -> Outcome {
    map(context, args[0], |unit| if unit == args[1].as_char() { args[2].as_char() } else { unit })
}

pub fn replace(context: &mut Context, args: &[Value]) -> Outcome {
    let whole = 0..context.text(args[0]).len();
    context.build_string(|context, text| replace_in(context, args, whole, text))
}

/// Appends the text of `args[0]` with each `args[1]` inside `range` replaced by `args[2]`. A comparison may follow.
pub fn replace_in(context: &mut Context, args: &[Value], range: Range<usize>, text: &mut Vec<u16>) -> Outcome<()> {
    require_old_value(context, args[1])?;
    let needle = Needle::new(context, args[0], args[1], &args[3..], Comparison::ORDINAL)?;
    let mut copied = 0;
    while let Some(at) = needle.first(context, args[0], copied.max(range.start)..range.end)? {
        text.extend_from_slice(&context.text(args[0])[copied..at]);
        text::append(context, args[2], text)?;
        copied = at + needle.length;
    }
    text.extend_from_slice(&context.text(args[0])[copied..]);
    Ok(())
}

pub fn require_old_value(context: &mut Context, value: Value) -> Outcome<()> {
    context.require(value, "oldValue")?;
    if Needle::ordinal(context, value).length == 0 {
        return Err(context.throw_argument("ArgumentException", "The value cannot be an empty string.", "oldValue"));
    }
    Ok(())
}

pub fn pad(context: &mut Context, args: &[Value], on_the_left: bool) -> Outcome {
    let padding = non_negative(context, args[1], "totalWidth")?.saturating_sub(context.text(args[0]).len());
    context.build_string(|context, text| {
        text::make_room(context, text, padding)?;
        text.resize(padding, args.get(2).map_or(text::SPACE, |unit| unit.as_char()));
        text::append_text_of(context, args[0], text)?;
        if !on_the_left {
            text.rotate_left(padding);
        }
        Ok(())
    })
}

/// Takes off a `char`, any of an array of them, or else white space.
pub fn trim(context: &mut Context, args: &[Value], at_start: bool, at_end: bool) -> Outcome {
    let unwanted = args.get(1).copied().unwrap_or(Value::NULL);
    let listed = if unwanted.ty == TypeId::CHAR { &args[1..] } else { context.items(unwanted) };
    if listed.len() > 8 {
        context.charge(context.text(args[0]).len().saturating_mul(listed.len() / 8))?;
    }
    let listed = if unwanted.ty == TypeId::CHAR { &args[1..] } else { context.items(unwanted) };
    let is_unwanted = |&&unit: &&u16| match listed {
        [] => is_white_space(unit),
        _ => listed.iter().any(|item| item.as_char() == unit),
    };
    let units = context.text(args[0]);
    let start = if at_start { units.iter().take_while(is_unwanted).count() } else { 0 };
    let trailing = if at_end { units[start..].iter().rev().take_while(is_unwanted).count() } else { 0 };
    let end = units.len() - trailing;
    context.charge(start + trailing)?;
    if start + trailing == 0 { Ok(args[0]) } else { slice(context, args[0], start..end) }
}
