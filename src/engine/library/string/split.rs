//! `string.Split`.

use crate::engine::library::character::is_white_space;
use crate::engine::library::{Context, Outcome, Value, bounds, text};
use crate::engine::types::TypeId;

/// The separator is a `char`, a string, or an array of either. A `count` and options may follow it.
pub fn split(context: &mut Context, args: &[Value]) -> Outcome {
    let separator = args[1];
    match separator.ty {
        TypeId::CHAR => cut(context, args, 1, |_, rest| usize::from(rest[0] == separator.as_char())),
        _ if context.items(separator).is_empty() => {
            cut(context, args, 1, |_, rest| usize::from(is_white_space(rest[0])))
        }
        TypeId::CHAR_ARRAY => cut(context, args, context.items(separator).len(), |context, rest| {
            usize::from(context.items(separator).iter().any(|item| item.as_char() == rest[0]))
        }),
        _ => {
            let cost = context.items(separator).iter().map(|&item| 2 + context.text(item).len() / 16).sum();
            cut(context, args, cost, |context, rest| {
                let mut lengths = context.items(separator).iter().map(|&item| prefix_length(context, item, rest));
                lengths.find(|&length| length > 0).unwrap_or(0)
            })
        }
    }
}

/// An empty or null string separates nothing, where an empty or null array stands for white space.
pub fn split_at_string(context: &mut Context, args: &[Value]) -> Outcome {
    if let [unit] = *context.text(args[1]) {
        return cut(context, args, 1, |_, rest| usize::from(rest[0] == unit));
    }
    cut(context, args, 2 + context.text(args[1]).len() / 16, |context, rest| prefix_length(context, args[1], rest))
}

fn prefix_length(context: &Context, separator: Value, rest: &[u16]) -> usize {
    let separator = context.text(separator);
    if separator.first() == rest.first() && rest.starts_with(separator) { separator.len() } else { 0 }
}

/// `separator_at` gives the length of the separator that starts a text, or 0, for about `cost` comparisons.
#[inline]
fn cut(
    context: &mut Context,
    args: &[Value],
    cost: usize,
    separator_at: impl Fn(&Context, &[u16]) -> usize,
) -> Outcome {
    let (mut count, mut options) = (usize::MAX, 0);
    for &arg in &args[2..] {
        match arg.ty {
            TypeId::INT => count = bounds::non_negative(context, arg, "count")?,
            _ => options = arg.as_index(),
        }
    }
    if options > 3 {
        return Err(context.throw_argument("ArgumentException", "Value of flags is invalid.", "options"));
    }
    let (drops_empty, trims) = (options & 1 != 0, options & 2 != 0);
    context.charge(context.text(args[0]).len().saturating_mul(cost) / 2)?;
    text::with_copy(context, args[0], |context, units| {
        context.with_values(|context, parts| {
            let mut start = 0;
            while parts.len() < count {
                let next = (start..units.len()).find_map(|at| match separator_at(context, &units[at..]) {
                    0 => None,
                    length => Some(at..at + length),
                });
                let tidy = |part| if trims { text::trim(part) } else { part };
                let part = tidy(&units[start..next.as_ref().map_or(units.len(), |next| next.start)]);
                // The last part that `count` allows takes all the rest, after any empty parts that are dropped.
                let is_dropped = drops_empty && part.is_empty() && count > 1;
                let is_last = next.is_none() || (parts.len() + 1 == count && !is_dropped);
                let part = if is_last { tidy(&units[start..]) } else { part };
                if !(drops_empty && part.is_empty()) {
                    context.charge(3)?;
                    parts.push(context.new_string(part)?);
                }
                match next {
                    Some(next) if !is_last => start = next.end,
                    _ => break,
                }
            }
            context.new_array(parts)
        })
    })
}
