//! `Regex.Replace`, with substitutions such as `$1` and `${name}`, and `Regex.Split`.

use std::ops::Range;

use super::pattern::{Pattern, Spans, whole};
use super::{Call, matches};
use crate::engine::library::text::{self, ascii, ascii_at};
use crate::engine::library::{Context, Outcome, Value, bounds, string};
use crate::engine::types::TypeId;

/// The replacement is a string or a `MatchEvaluator`. A count and a start may follow it.
pub fn replace(context: &mut Context, args: &[Value]) -> Outcome {
    let Call { pattern, input, rest } = Call::read(context, args)?;
    let replacement = context.require(rest[0], "replacement")?;
    let count = match rest.get(1).filter(|arg| arg.ty == TypeId::INT).map(|arg| arg.as_int()) {
        Some(..=-2) => return Err(bounds::out_of_range(context, "Count cannot be less than -1.", "count")),
        Some(count @ 0..) => count as usize,
        _ => usize::MAX,
    };
    let from = super::start(context, input, rest.get(2))?;
    context.build_string(|context, text| {
        let mut copied = 0;
        pattern.for_each(context, input, from, count, |context, spans| {
            append_part(context, input, copied..whole(spans).start, text)?;
            copied = whole(spans).end;
            if replacement.ty == TypeId::STRING {
                return append_substituted(context, &pattern, input, spans, replacement, text);
            }
            let found = matches::new_match(context, &pattern, input, spans)?;
            let piece = context.call(replacement, &[found])?;
            text::append_text_of(context, piece, text)
        })?;
        append_part(context, input, copied..context.text(input).len(), text)
    })
}

/// The groups that a separator captures are among the parts.
pub fn split(context: &mut Context, args: &[Value]) -> Outcome {
    let Call { pattern, input, rest } = Call::read(context, args)?;
    let count = match rest.first().filter(|arg| arg.ty == TypeId::INT).map(|arg| arg.as_int()) {
        Some(..=-1) => return Err(bounds::out_of_range(context, "Count cannot be less than -1.", "count")),
        Some(count @ 1..) => count as usize - 1,
        _ => usize::MAX,
    };
    let from = super::start(context, input, rest.get(1))?;
    context.with_values(|context, parts| {
        let mut copied = 0;
        pattern.for_each(context, input, from, count, |context, spans| {
            for range in std::iter::once(copied..whole(spans).start).chain(spans[1..].iter().flatten().cloned()) {
                parts.push(string::slice(context, input, range)?);
            }
            copied = whole(spans).end;
            Ok(())
        })?;
        parts.push(string::slice(context, input, copied..context.text(input).len())?);
        context.new_array(parts)
    })
}

pub fn append_substituted(
    context: &mut Context,
    pattern: &Pattern,
    input: Value,
    spans: &Spans,
    replacement: Value,
    text: &mut Vec<u16>,
) -> Outcome<()> {
    text::with_copy(context, replacement, |context, mut rest| {
        text::make_room(context, text, rest.len())?;
        context.charge(4 * rest.len())?;
        while let Some((&unit, tail)) = rest.split_first() {
            let found =
                if ascii(unit) == b'$' { substitution(pattern, spans, context.text(input).len(), tail) } else { None };
            match found {
                Some((range, length)) => {
                    append_part(context, input, range, text)?;
                    rest = &tail[length..];
                }
                None => {
                    text.push(unit);
                    rest = &tail[usize::from(ascii(unit) == b'$' && ascii_at(tail, 0) == b'$')..];
                }
            }
        }
        Ok(())
    })
}

/// The part of the input that the text after a `$` stands for, and the length of that text.
fn substitution(pattern: &Pattern, spans: &Spans, input_length: usize, units: &[u16]) -> Option<(Range<usize>, usize)> {
    const LONGEST_NAME: usize = 200;
    let group = |name: &[u16]| {
        let number = pattern.syntax.number_of(&String::from_utf16_lossy(name))?;
        Some(spans.get(number)?.clone().unwrap_or_default())
    };
    let name_length =
        |is_part: fn(u8) -> bool| units.iter().take(LONGEST_NAME).take_while(|&&unit| is_part(ascii(unit))).count();
    match ascii_at(units, 0) {
        b'&' => Some((whole(spans), 1)),
        b'`' => Some((0..whole(spans).start, 1)),
        b'\'' => Some((whole(spans).end..input_length, 1)),
        b'_' => Some((0..input_length, 1)),
        b'+' => Some((spans.last()?.clone().unwrap_or_default(), 1)),
        b'{' => {
            let end = Some(name_length(|byte| byte != b'}')).filter(|&end| ascii_at(units, end) == b'}')?;
            Some((group(&units[1..end])?, end + 1))
        }
        _ => {
            let digits = name_length(|byte| byte.is_ascii_digit());
            Some((group(&units[..digits])?, digits))
        }
    }
}

fn append_part(context: &mut Context, input: Value, range: Range<usize>, text: &mut Vec<u16>) -> Outcome<()> {
    text::make_room(context, text, range.len())?;
    text.extend_from_slice(context.text(input).get(range).unwrap_or_default());
    Ok(())
}
