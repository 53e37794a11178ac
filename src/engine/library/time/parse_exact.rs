//! `ParseExact` of dates and spans.

use super::DAY;
use super::calendar::{self, Date, SOME_DAY, TODAY};
use super::parse::{self, Failure, Reading};
use super::pattern::{self, Token};
use crate::engine::library::culture::Culture;
use crate::engine::library::text::{self, ascii};
use crate::engine::library::{Context, Outcome, Stop, Value};
use crate::engine::types::TypeId;

pub fn parse_date(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "s")?;
    let reading = read_by_any(context, args)?;
    parse::date_or_throw(context, args[0], reading)
}

pub fn try_parse_date(context: &mut Context, args: &[Value]) -> Outcome {
    let reading = read_by_any(context, &args[..args.len() - 1])?;
    parse::store(context, args, "DateTime", reading)
}

pub fn parse_span(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "input")?;
    if context.text(args[1]).len() < 2 {
        return Err(context.unsupported("`TimeSpan.ParseExact` with a standard format"));
    }
    let tokens = text::with_copy(context, args[1], pattern::span_tokens)?;
    let mut input = Input { rest: context.text(args[0]) };
    let mut fields = Fields::default();
    let is_read = tokens.iter().all(|token| match *token {
        Token::Field(letter @ (b'f' | b'F'), count) => fields.set(b'f', input.fraction(letter, count)),
        Token::Field(b'd', 1) => fields.set(b'd', input.number(1, 8)),
        Token::Field(letter, count) => fields.set(letter, input.number(count, count.max(2))),
        Token::Bare(unit) | Token::Quoted(unit) => input.take(unit),
    });
    if !is_read || !input.rest.is_empty() || fields.has_repeat {
        return Err(pattern::malformed(context));
    }
    let part = |letter| fields.get(letter).unwrap_or(0);
    let time = calendar::time_of_day(part(b'h'), part(b'm'), part(b's'));
    let ticks = time.and_then(|time| part(b'd').checked_mul(DAY)?.checked_add(time + part(b'f')));
    parse::span_or_throw(context, args[0], ticks.ok_or(Failure::OutOfRange))
}

/// `args` are the input, a format or an array of them, and then the options.
fn read_by_any(context: &mut Context, args: &[Value]) -> Outcome<Reading> {
    let culture = parse::plain_culture(context, &args[2..])?;
    if args[1].ty != TypeId::STRING_ARRAY {
        return read_date(context, args[0], args[1], culture);
    }
    for at in 0..context.items(args[1]).len().max(1) {
        let format = context.item(args[1], at).unwrap_or(Value::NULL);
        if let Ok(bits) = read_date(context, args[0], format, culture)? {
            return Ok(Ok(bits));
        }
    }
    Ok(Err(Failure::Unrecognised))
}

fn read_date(context: &mut Context, input: Value, format: Value, culture: &Culture) -> Outcome<Reading> {
    // The formats with a time zone and a malformed one have rules of their own.
    let tokens = text::with_copy(context, format, |context, format| {
        let is_plain = match format {
            [] => false,
            [letter] => b"dDfFgGstT".contains(&ascii(*letter)),
            _ => true,
        };
        let tokens = if is_plain { pattern::date_tokens(context, format, culture) } else { Ok(Vec::new()) };
        match tokens {
            Ok(tokens) if is_plain => Ok(tokens),
            Err(limit @ Stop::Limit(_)) => Err(limit),
            _ => Err(context.unsupported("parsing a date by this format")),
        }
    })?;
    text::with_copy(context, input, |context, units| {
        let (mut input, mut fields) = (Input { rest: units }, Fields::default());
        for (at, &token) in tokens.iter().enumerate() {
            let is_read = match token {
                Token::Field(letter, count) => read_field(context, &mut input, &mut fields, letter, count, culture)?,
                Token::Bare(unit) => match ascii(unit) {
                    b'/' => culture.date_separator.encode_utf16().all(|unit| input.take(unit)) || input.take(unit),
                    b'.' => input.take(unit) || matches!(tokens.get(at + 1), Some(Token::Field(b'F', _))),
                    b'Z' | b'G' => return Err(context.unsupported("parsing a date with a time zone")),
                    _ => input.take(unit),
                },
                Token::Quoted(unit) => input.take(unit),
            };
            if !is_read {
                return Ok(Err(Failure::Unrecognised));
            }
        }
        if !input.rest.is_empty() || units.is_empty() {
            return Ok(Err(Failure::Unrecognised));
        }
        fields.assemble(context)
    })
}

fn read_field(
    context: &mut Context,
    input: &mut Input,
    fields: &mut Fields,
    letter: u8,
    count: usize,
    culture: &Culture,
) -> Outcome<bool> {
    Ok(match (letter, count) {
        (b'y', ..=2) => fields.set(letter, input.number(count, 2).map(calendar::full_year)),
        (b'y', ..=8) => fields.set(letter, input.number(count, count)),
        (b'd' | b'M', 3..) => {
            let (field, choices, first) = if letter == b'd' { (b'w', 7, 0) } else { (letter, 12, 1) };
            for index in 0..choices {
                if input.take_word(pattern::name(context, culture, letter, count, index)?) {
                    return Ok(fields.set(field, Some(first + index as i64)));
                }
            }
            false
        }
        (b'd' | b'M' | b'h' | b'H' | b'm' | b's', _) => fields.set(letter, input.number(count.min(2), 2)),
        (b'f' | b'F', ..=7) => fields.set(b'f', input.fraction(letter, count)),
        (b't', 2..) if matches!(culture.name, "" | "en-US") => {
            fields.set(letter, (0..).zip(["AM", "PM"]).find(|(_, name)| input.take_word(name)).map(|found| found.0))
        }
        _ => return Err(context.unsupported(format!("parsing a date by a format with '{}'", char::from(letter)))),
    })
}

/// The numbers read so far, by the letter of their field. The day of the week is `w`.
#[derive(Default)]
struct Fields {
    values: Vec<(u8, i64)>,
    has_repeat: bool,
}

impl Fields {
    fn set(&mut self, letter: u8, value: Option<i64>) -> bool {
        match self.get(letter) {
            Some(_) => self.has_repeat = true,
            None => self.values.extend(value.map(|value| (letter, value))),
        }
        value.is_some()
    }

    fn get(&self, letter: u8) -> Option<i64> {
        self.values.iter().find(|field| field.0 == letter).map(|field| field.1)
    }

    fn assemble(&self, context: &mut Context) -> Outcome<Reading> {
        if self.has_repeat || (self.get(b'h').is_some() && self.get(b'H').is_some()) {
            return Err(context.unsupported("parsing a date by a format that repeats a field"));
        }
        let hour = match (self.get(b'h'), self.get(b'H'), self.get(b't')) {
            (Some(13..), ..) => return Ok(Err(Failure::Unrecognised)),
            (Some(hour), _, half) => hour % 12 + 12 * half.unwrap_or(0),
            (_, Some(hour), Some(half)) if (hour >= 12) != (half == 1) => return Ok(Err(Failure::Unrecognised)),
            (_, None, Some(_)) => return Err(context.unsupported("parsing AM or PM without an hour")),
            (_, hour, _) => hour.unwrap_or(0),
        };
        let date = match (self.get(b'y'), self.get(b'M'), self.get(b'd'), self.get(b'w')) {
            (Some(year), month, day, _) => Date { year, month: month.unwrap_or(1), day: day.unwrap_or(1) }.ticks(),
            (None, None, None, None) => Some(SOME_DAY | TODAY as i64),
            _ => return Err(context.unsupported("the current year")),
        };
        let part = |letter| self.get(letter).unwrap_or(0);
        Ok(match date.zip(calendar::time_of_day(hour, part(b'm'), part(b's'))) {
            None => Err(Failure::OutOfRange),
            Some((date, _)) if self.get(b'w').is_some_and(|day| day as usize != calendar::day_of_week(date)) => {
                Err(Failure::Unrecognised)
            }
            Some((date, time)) => Ok(date + time + part(b'f')),
        })
    }
}

struct Input<'a> {
    rest: &'a [u16],
}

impl Input<'_> {
    fn take(&mut self, unit: u16) -> bool {
        self.rest.strip_prefix(&[unit]).map(|rest| self.rest = rest).is_some()
    }

    fn take_word(&mut self, word: &str) -> bool {
        text::strip_word(self.rest, word).map(|rest| self.rest = rest).is_some()
    }

    fn number(&mut self, fewest: usize, most: usize) -> Option<i64> {
        let count = self.rest.iter().take(most).take_while(|&&unit| ascii(unit).is_ascii_digit()).count();
        let (digits, rest) = self.rest.split_at(count);
        self.rest = rest;
        (count >= fewest).then(|| digits.iter().fold(0, |value, &unit| value * 10 + i64::from(ascii(unit) - b'0')))
    }

    /// In ticks. The digits of `F` are optional.
    fn fraction(&mut self, letter: u8, count: usize) -> Option<i64> {
        let before = self.rest.len();
        let number = self.number(if letter == b'F' { 0 } else { count }, count)?;
        Some(number * 10_i64.pow((7 - (before - self.rest.len())) as u32))
    }
}
