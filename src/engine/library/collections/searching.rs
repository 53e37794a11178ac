//! What arrays and lists share: ranges, searching and reversing. Each member takes the array or list first.

use std::cmp::Ordering;
use std::ops::Range;

use super::{change, non_negative, or_default};
use crate::engine::library::bounds::BAD_RANGE;
use crate::engine::library::objects::comparers::order_by;
use crate::engine::library::{Context, Layout, Outcome, Stop, Value};
use crate::engine::types::TypeId;

pub fn whole(context: &mut Context, items: Value) -> Outcome<Range<usize>> {
    context.require(items, "array")?;
    Ok(0..context.items(items).len())
}

/// The part that an index and a count name, for a member that changes or copies it.
pub fn part(context: &mut Context, items: Value, index: Value, count: Value) -> Outcome<Range<usize>> {
    let length = whole(context, items)?.end;
    let start = non_negative(context, index, "index")?;
    let end = start + non_negative(context, count, "count")?;
    if end > length { Err(context.throw("ArgumentException", BAD_RANGE)) } else { Ok(start..end) }
}

/// The part that a search covers, given no bounds, a start, or a start and a count.
fn forwards(context: &mut Context, items: Value, bounds: &[Value]) -> Outcome<Range<usize>> {
    let length = whole(context, items)?.end;
    let start = bounds.first().map_or(0, |start| start.as_index());
    let Some(rest) = length.checked_sub(start) else {
        return Err(past_the_end(
            context,
            if context.object(items)?.layout == Layout::List { "index" } else { "startIndex" },
        ));
    };
    let count = bounds.get(1).map_or(rest, |count| count.as_index());
    if count > rest { Err(bad_count(context)) } else { Ok(start..start + count) }
}

/// As [`forwards`], for a search that goes down from its start.
fn backwards(context: &mut Context, items: Value, bounds: &[Value]) -> Outcome<Range<usize>> {
    let all = whole(context, items)?;
    let Some(start) = bounds.first().filter(|_| !all.is_empty()) else { return Ok(all) };
    if !all.contains(&start.as_index()) {
        return Err(bad_index(context, "startIndex"));
    }
    let end = start.as_index() + 1;
    let count = bounds.get(1).map_or(end, |count| count.as_index());
    if count > end { Err(bad_count(context)) } else { Ok(end - count..end) }
}

#[cold]
pub fn bad_index(context: &mut Context, parameter: &str) -> Stop {
    let message = "Index was out of range. Must be non-negative and less than the size of the collection.";
    context.throw_argument("ArgumentOutOfRangeException", message, parameter)
}

#[cold]
pub fn past_the_end(context: &mut Context, parameter: &str) -> Stop {
    let message = "Index was out of range. Must be non-negative and less than or equal to the size of the collection.";
    context.throw_argument("ArgumentOutOfRangeException", message, parameter)
}

fn bad_count(context: &mut Context) -> Stop {
    let message = "Count must be positive and count must refer to a location within the string/array/collection.";
    context.throw_argument("ArgumentOutOfRangeException", message, "count")
}

pub fn index_of(context: &mut Context, items: Value, range: Range<usize>, item: Value) -> Outcome<Option<usize>> {
    if item.ty > TypeId::ULONG {
        return scan(context, items, range, |context, element| context.equals(element, item));
    }
    let found =
        context.items(items).get(range.clone()).and_then(|part| part.iter().position(|&element| element == item));
    context.charge(found.unwrap_or(range.len()) / 4)?;
    Ok(found.map(|offset| range.start + offset))
}

/// `(items, item, start?, count?)`
pub fn first_index(context: &mut Context, args: &[Value]) -> Outcome {
    let range = forwards(context, args[0], &args[2..])?;
    index_of(context, args[0], range, args[1]).map(Value::position)
}

/// `(items, item, start?, count?)`
pub fn last_index(context: &mut Context, args: &[Value]) -> Outcome {
    let range = backwards(context, args[0], &args[2..])?;
    scan(context, args[0], range.rev(), |context, element| context.equals(element, args[1])).map(Value::position)
}

/// `(items, start?, count?, match)`
pub fn find_index(context: &mut Context, args: &[Value]) -> Outcome {
    let range = forwards(context, args[0], &args[1..args.len() - 1])?;
    matching(context, args, range, true).map(Value::position)
}

/// `(items, start?, count?, match)`
pub fn find_last_index(context: &mut Context, args: &[Value]) -> Outcome {
    let range = backwards(context, args[0], &args[1..args.len() - 1])?;
    matching(context, args, range.rev(), true).map(Value::position)
}

pub fn find(context: &mut Context, args: &[Value]) -> Outcome {
    let index = find_index(context, args)?;
    or_default(context, context.item(args[0], index.as_index()).ok())
}

pub fn find_last(context: &mut Context, args: &[Value]) -> Outcome {
    let index = find_last_index(context, args)?;
    or_default(context, context.item(args[0], index.as_index()).ok())
}

pub fn exists(context: &mut Context, args: &[Value]) -> Outcome {
    find_index(context, args).map(|index| Value::bool(index.as_int() >= 0))
}

pub fn true_for_all(context: &mut Context, args: &[Value]) -> Outcome {
    let range = whole(context, args[0])?;
    matching(context, args, range, false).map(|exception| Value::bool(exception.is_none()))
}

pub fn find_all(context: &mut Context, args: &[Value]) -> Outcome {
    gather(context, args, |element, passes| passes.as_bool().then_some(element))
}

pub fn convert_all(context: &mut Context, args: &[Value]) -> Outcome {
    gather(context, args, |_, converted| Some(converted))
}

pub fn for_each(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "array")?;
    context.require(args[1], "action")?;
    context.for_each(args[0], |context, element| context.call(args[1], &[element]).map(drop))?;
    Ok(Value::VOID)
}

/// `(items, (index, count)?)`
pub fn reverse(context: &mut Context, args: &[Value]) -> Outcome {
    let range = if args.len() == 1 { whole(context, args[0])? } else { part(context, args[0], args[1], args[2])? };
    context.charge(range.len() / 2)?;
    rearrange(context, args[0])?[range].reverse();
    Ok(Value::VOID)
}

/// `(items, (index, count)?, item, comparer?)`
pub fn binary_search(context: &mut Context, args: &[Value]) -> Outcome {
    let (mut range, rest) = match *args {
        [items, index, count, _, ..] => (part(context, items, index, count)?, &args[3..]),
        _ => (whole(context, args[0])?, &args[1..]),
    };
    while !range.is_empty() {
        let middle = range.start + (range.len() - 1) / 2;
        let (comparer, item) = (rest.get(1).copied().unwrap_or_default(), context.item(args[0], middle)?);
        let order = context.guarded(|context| order_by(context, comparer, item, rest[0]));
        context.charge(4)?;
        match order.map_err(|stop| super::sorting::comparison_failed(context, stop))? {
            Ordering::Equal => return Ok(Value::count(middle)),
            Ordering::Less => range.start = middle + 1,
            Ordering::Greater => range.end = middle,
        }
    }
    Ok(Value::int(!(range.start as i32)))
}

/// The values of a list, whose enumerators then fail, or of an array, whose enumerators never do.
pub fn rearrange<'a>(context: &'a mut Context, items: Value) -> Outcome<&'a mut Vec<Value>> {
    if context.object(items)?.layout == Layout::Array {
        return Ok(&mut context.object_mut(items)?.values);
    }
    change(context, items)
}

fn scan(
    context: &mut Context,
    items: Value,
    indices: impl Iterator<Item = usize>,
    mut test: impl FnMut(&mut Context, Value) -> Outcome<bool>,
) -> Outcome<Option<usize>> {
    for index in indices {
        context.charge(2)?;
        if let Ok(element) = context.item(items, index)
            && test(context, element)?
        {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// The first index at which the predicate, which is the last argument, gives `wanted`.
fn matching(
    context: &mut Context,
    args: &[Value],
    indices: impl Iterator<Item = usize>,
    wanted: bool,
) -> Outcome<Option<usize>> {
    let predicate = context.require(args[args.len() - 1], "match")?;
    scan(context, args[0], indices, |context, element| Ok(context.call(predicate, &[element])?.as_bool() == wanted))
}

/// A new array or list of what `keep` makes of each element and of the delegate's answer for it.
fn gather(context: &mut Context, args: &[Value], keep: fn(Value, Value) -> Option<Value>) -> Outcome {
    let range = whole(context, args[0])?;
    let delegate = context.require(args[1], "match")?;
    let gathered = context.new_object(context.returns, context.object(args[0])?.layout, &[])?;
    scan(context, args[0], range, |context, element| {
        let kept = keep(element, context.call(delegate, &[element])?);
        kept.map_or(Ok(()), |kept| context.push_item(gathered, kept)).map(|()| false)
    })?;
    Ok(gathered)
}
