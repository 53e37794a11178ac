//! Finding a `char` or a string in a string.

use std::ops::Range;

use super::compare::Comparison;
use crate::engine::library::bounds::{self, COUNT_WITHIN, INDEX_BELOW_SIZE, INDEX_UP_TO_SIZE};
use crate::engine::library::{Context, Outcome, Value, collation};
use crate::engine::types::TypeId;

pub fn contains(context: &mut Context, args: &[Value]) -> Outcome {
    let needle = Needle::new(context, args[0], args[1], &args[2..], Comparison::ORDINAL)?;
    Ok(Value::bool(needle.first(context, args[0], 0..context.text(args[0]).len())?.is_some()))
}

pub fn starts_with(context: &mut Context, args: &[Value]) -> Outcome {
    let needle = Needle::new(context, args[0], args[1], &args[2..], Comparison::CULTURE)?;
    Ok(Value::bool(needle.first(context, args[0], 0..needle.length.min(context.text(args[0]).len()))?.is_some()))
}

pub fn ends_with(context: &mut Context, args: &[Value]) -> Outcome {
    let needle = Needle::new(context, args[0], args[1], &args[2..], Comparison::CULTURE)?;
    let length = context.text(args[0]).len();
    Ok(Value::bool(needle.first(context, args[0], length.saturating_sub(needle.length)..length)?.is_some()))
}

pub fn index_of(context: &mut Context, args: &[Value]) -> Outcome {
    let needle = Needle::new(context, args[0], args[1], &args[2..], Comparison::CULTURE)?;
    let range = forward_range(context, args)?;
    needle.first(context, args[0], range).map(Value::position)
}

pub fn last_index_of(context: &mut Context, args: &[Value]) -> Outcome {
    let needle = Needle::new(context, args[0], args[1], &args[2..], Comparison::CULTURE)?;
    let range = backward_range(context, args)?;
    let starts = range.start..(range.end + 1).saturating_sub(needle.length);
    needle.find(context, args[0], starts.rev()).map(Value::position)
}

pub fn index_of_any(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[1], "anyOf")?;
    let range = forward_range(context, args)?;
    find_any(context, args, range)
}

pub fn last_index_of_any(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[1], "anyOf")?;
    let range = backward_range(context, args)?;
    find_any(context, args, range.rev())
}

fn find_any(context: &mut Context, args: &[Value], places: impl Iterator<Item = usize>) -> Outcome {
    for at in places {
        context.charge(1 + context.items(args[1]).len() / 4)?;
        if context.items(args[1]).contains(&Value::char(context.text(args[0])[at])) {
            return Ok(Value::count(at));
        }
    }
    Ok(Value::int(-1))
}

/// The `startIndex` and the `count` that may follow the string and what is sought.
fn start_and_count(args: &[Value]) -> (Option<Value>, Option<Value>) {
    let number = |at: usize| args.get(at).copied().filter(|arg| arg.ty == TypeId::INT);
    (number(2), number(3))
}

fn forward_range(context: &mut Context, args: &[Value]) -> Outcome<Range<usize>> {
    let length = context.text(args[0]).len();
    let (Some(start), count) = start_and_count(args) else { return Ok(0..length) };
    let start = bounds::up_to(context, start, length, INDEX_UP_TO_SIZE, "startIndex")?;
    let Some(count) = count else { return Ok(start..length) };
    Ok(start..start + bounds::up_to(context, count, length - start, COUNT_WITHIN, "count")?)
}

/// A search for a string may start one past the end, and a search for a `char` may not.
fn backward_range(context: &mut Context, args: &[Value]) -> Outcome<Range<usize>> {
    let length = context.text(args[0]).len();
    let (Some(start), count) = start_and_count(args) else { return Ok(0..length) };
    let is_string = args[1].ty == TypeId::STRING;
    if length == 0 && (!is_string || matches!(start.as_int(), -1 | 0)) {
        return Ok(0..0);
    }
    let last = if is_string { length } else { length - 1 };
    let start = bounds::up_to(context, start, last, INDEX_BELOW_SIZE, "startIndex")?;
    let end = length.min(start + 1);
    let Some(count) = count else { return Ok(0..end) };
    let count = if start == length && count.as_int() > 0 { Value::int(count.as_int() - 1) } else { count };
    Ok(end - bounds::up_to(context, count, end, COUNT_WITHIN, "count")?..end)
}

/// A `char` or a string to look for.
pub struct Needle {
    value: Value,
    pub length: usize,
    ignore_case: bool,
}

impl Needle {
    pub fn ordinal(context: &Context, value: Value) -> Needle {
        Needle {
            value,
            length: if value.ty == TypeId::CHAR { 1 } else { context.text(value).len() },
            ignore_case: false,
        }
    }

    /// `options` may hold a comparison. Without one a `char` is sought by its code, and a string by `default`.
    #[inline]
    pub fn new(
        context: &mut Context,
        within: Value,
        value: Value,
        options: &[Value],
        default: Comparison,
    ) -> Outcome<Needle> {
        context.require(value, "value")?;
        let default = if value.ty == TypeId::CHAR { Comparison::ORDINAL } else { default };
        let comparison = Comparison::among(context, options, default)?;
        let needle = Needle { ignore_case: comparison.ignore_case, ..Needle::ordinal(context, value) };
        if comparison.by_culture {
            needle.require_plain_text(context, within)?;
        }
        Ok(needle)
    }

    /// The first place where it lies wholly inside `range`.
    #[inline]
    pub fn first(&self, context: &mut Context, within: Value, range: Range<usize>) -> Outcome<Option<usize>> {
        self.find(context, within, range.start..(range.end + 1).saturating_sub(self.length))
    }

    #[inline]
    fn find(
        &self,
        context: &mut Context,
        within: Value,
        starts: impl Iterator<Item = usize>,
    ) -> Outcome<Option<usize>> {
        let single = [self.value.as_char()];
        let needle = if self.value.ty == TypeId::CHAR { &single } else { context.text(self.value) };
        let haystack = context.text(within);
        let is_same = |&(&one, &other): &(&u16, &u16)| {
            one == other || (self.ignore_case && collation::fold(one) == collation::fold(other))
        };
        // Two steps cost one unit of fuel. The search stops when it has taken more than can be paid for.
        let affordable = context.fuel_left().saturating_mul(2).saturating_add(2);
        let (mut steps, mut found) = (0, None);
        for start in starts {
            let matched = haystack[start..].iter().zip(needle).take_while(is_same).count();
            steps += 1 + matched;
            if matched == needle.len() {
                found = Some(start);
            }
            if found.is_some() || steps as u64 > affordable {
                break;
            }
        }
        context.charge(steps / 2)?;
        Ok(found)
    }

    /// A culture finds what an ordinal search finds, unless there are characters that it ignores or combines.
    fn require_plain_text(&self, context: &mut Context, within: Value) -> Outcome<()> {
        context.charge((context.text(within).len() + self.length) / 8)?;
        let single = [self.value.as_char()];
        let needle = if self.value.ty == TypeId::CHAR { &single } else { context.text(self.value) };
        let is_plain = |units: &[u16]| units.iter().all(|&unit| collation::is_searched_plainly(unit, self.ignore_case));
        let splits_line_end = (needle.first() == Some(&10) || needle.last() == Some(&13))
            && context.text(within).windows(2).any(|pair| pair == [13, 10]);
        if needle.is_empty() && !context.text(within).iter().any(|&unit| collation::is_ignored(unit))
            || is_plain(needle) && is_plain(context.text(within)) && !splits_line_end
        {
            return Ok(());
        }
        Err(context.unsupported("a search by culture in text with control or combining characters"))
    }
}
