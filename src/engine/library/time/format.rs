//! Prints dates and spans.

use super::calendar::{self, Date};
use super::pattern::{self, Token};
use super::{DAY, HOUR, MINUTE, SECOND};
use crate::engine::library::culture::Culture;
use crate::engine::library::text::{self, ascii, push_str, push_unsigned};
use crate::engine::library::{Context, Outcome, Value};

pub fn append_date(
    context: &mut Context,
    value: Value,
    format: &[u16],
    culture: &Culture,
    text: &mut Vec<u16>,
) -> Outcome<()> {
    text::make_room(context, text, 4 * format.len())?;
    let (start, ticks) = (text.len(), calendar::ticks(value));
    let date = Date::of(ticks);
    for token in pattern::date_tokens(context, format, culture)? {
        let (letter, count) = match token {
            Token::Field(letter, count) => (letter, count),
            Token::Bare(unit) if ascii(unit) == b'/' => {
                push_str(text, culture.date_separator);
                continue;
            }
            Token::Bare(unit) | Token::Quoted(unit) => {
                text.push(unit);
                continue;
            }
        };
        if matches!(letter, b'd' | b'M' | b'y') {
            calendar::dated_ticks(context, value)?;
        }
        let hour = (ticks % DAY / HOUR) as u64;
        match (letter, count) {
            (b'd', ..=2) => push_unsigned(text, date.day as u64, count),
            (b'M', ..=2) => push_unsigned(text, date.month as u64, count),
            (b'd', _) => push_str(text, pattern::name(context, culture, letter, count, calendar::day_of_week(ticks))?),
            (b'M', _) => push_str(text, pattern::name(context, culture, letter, count, date.month as usize - 1)?),
            (b'y', _) => push_unsigned(text, (if count <= 2 { date.year % 100 } else { date.year }) as u64, count),
            (b'H', _) => push_unsigned(text, hour, count.min(2)),
            (b'h', _) => push_unsigned(text, (hour + 11) % 12 + 1, count.min(2)),
            (b'm' | b's', _) => push_clock_field(text, ticks as u64, letter, count.min(2)),
            (b'f' | b'F', 8..) => return Err(pattern::malformed(context)),
            (b'f' | b'F', _) => {
                let before = text.len();
                push_clock_field(text, ticks as u64, letter, count);
                if text.len() == before && text[start..].last() == Some(&b'.'.into()) {
                    text.pop();
                }
            }
            (b't', _) if matches!(culture.name, "" | "en-US") => {
                push_str(text, &(if hour < 12 { "AM" } else { "PM" })[..count.min(2)]);
            }
            (b'K', _) => {}
            _ => return Err(context.unsupported(format!("'{}' in the format of a date", char::from(letter)))),
        }
    }
    Ok(())
}

pub fn append_span(
    context: &mut Context,
    value: Value,
    format: &[u16],
    culture: &Culture,
    text: &mut Vec<u16>,
) -> Outcome<()> {
    text::make_room(context, text, 4 * format.len())?;
    context.charge(30)?;
    let ticks = value.as_long().unsigned_abs();
    let letter = format.first().map_or(b'c', |&unit| ascii(unit));
    if format.len() > 1 || !b"ctTgG".contains(&letter) {
        for token in pattern::span_tokens(context, format)? {
            match token {
                Token::Field(letter, count) => push_clock_field(text, ticks, letter, count),
                Token::Bare(unit) | Token::Quoted(unit) => text.push(unit),
            }
        }
        return Ok(());
    }
    let is_general = letter.eq_ignore_ascii_case(&b'G');
    if value.as_long() < 0 {
        push_str(text, "-");
    }
    if ticks >= DAY as u64 || letter == b'G' {
        push_clock_field(text, ticks, b'd', 1);
        push_str(text, if is_general { ":" } else { "." });
    }
    push_clock_field(text, ticks, b'h', if letter == b'g' { 1 } else { 2 });
    for field in [b'm', b's'] {
        push_str(text, ":");
        push_clock_field(text, ticks, field, 2);
    }
    if !ticks.is_multiple_of(SECOND as u64) || letter == b'G' {
        text.push(if is_general { culture.decimal_separator } else { b'.'.into() });
        push_clock_field(text, ticks, if letter == b'g' { b'F' } else { b'f' }, 7);
    }
    Ok(())
}

/// Whole days, hours, minutes, seconds, or at most seven digits of a second, for `F` without trailing zeros.
fn push_clock_field(text: &mut Vec<u16>, ticks: u64, letter: u8, mut width: usize) {
    let mut number = match letter {
        b'd' => ticks / DAY as u64,
        b'h' => ticks / HOUR as u64 % 24,
        b'm' => ticks / MINUTE as u64 % 60,
        b's' => ticks / SECOND as u64 % 60,
        _ => ticks % SECOND as u64 / 10_u64.pow(7 - width as u32),
    };
    while letter == b'F' && width > 0 && number.is_multiple_of(10) {
        (number, width) = (number / 10, width - 1);
    }
    push_unsigned(text, number, width);
}
