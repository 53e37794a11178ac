//! `Parse` of dates and spans. Of the many layouts that .NET takes, all but the everyday ones are unsupported.

use super::calendar::{self, Date, SOME_DAY, TODAY};
use super::date::returned;
use super::{DAY, MONTH_NAMES};
use crate::engine::library::culture::{self, Culture};
use crate::engine::library::text::{self, ascii, ascii_at};
use crate::engine::library::{Context, Outcome, Stop, Value, number};

/// The bits of the value that was read, or why there is none.
pub type Reading = Result<i64, Failure>;

#[derive(Clone, Copy)]
pub enum Failure {
    Unrecognised,
    /// Well formed, and no such day or time exists.
    OutOfRange,
    UnknownWord,
}

pub fn parse_date(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "s")?;
    let reading = read_date(context, args)?;
    date_or_throw(context, args[0], reading)
}

pub fn try_parse_date(context: &mut Context, args: &[Value]) -> Outcome {
    let reading = read_date(context, &args[..args.len() - 1])?;
    store(context, args, "DateTime", reading)
}

pub fn parse_span(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "input")?;
    let reading = read_span(context, args)?;
    span_or_throw(context, args[0], reading)
}

pub fn try_parse_span(context: &mut Context, args: &[Value]) -> Outcome {
    let reading = read_span(context, &args[..args.len() - 1])?;
    store(context, args, "TimeSpan", reading)
}

pub fn date_or_throw(context: &mut Context, input: Value, reading: Reading) -> Outcome {
    let message = match (reading, context.utf8(input)) {
        (Ok(bits), _) => return returned(context, bits),
        (Err(Failure::Unrecognised), input) => format!("String '{input}' was not recognized as a valid DateTime."),
        (Err(Failure::OutOfRange), input) => format!(
            "The DateTime represented by the string '{input}' is not supported in calendar \
             'System.Globalization.GregorianCalendar'."
        ),
        (Err(Failure::UnknownWord), input) => format!(
            "The string '{input}' was not recognized as a valid DateTime. There is an unknown word starting at \
             index '{}'.",
            input.len() - input.trim_start().len()
        ),
    };
    Err(context.throw("FormatException", &message))
}

pub fn span_or_throw(context: &mut Context, input: Value, reading: Reading) -> Outcome {
    let (exception, message) = match (reading, context.utf8(input)) {
        (Ok(ticks), _) => return returned(context, ticks),
        (Err(Failure::OutOfRange), input) => (
            "OverflowException",
            format!(
                "The TimeSpan string '{input}' could not be parsed because at least one of the numeric components is \
                 out of range or contains too many digits."
            ),
        ),
        (Err(_), input) => ("FormatException", format!("String '{input}' was not recognized as a valid TimeSpan.")),
    };
    Err(context.throw(exception, &message))
}

/// Ends a `TryParse`, whose `out` parameter is last.
pub fn store(context: &mut Context, args: &[Value], class: &str, reading: Reading) -> Outcome {
    context.store(args[args.len() - 1], Value::new(context.library_type(class), reading.unwrap_or(0) as u64))?;
    Ok(Value::bool(reading.is_ok()))
}

/// The culture among the arguments, which must ask for no `DateTimeStyles`.
pub fn plain_culture(context: &mut Context, args: &[Value]) -> Outcome<&'static Culture> {
    match number::styles_among(context, args) {
        None | Some(0) => Ok(culture::among(context, args)),
        Some(_) => Err(context.unsupported("`DateTimeStyles` other than `None`")),
    }
}

#[derive(Clone, Copy, Default)]
struct Number {
    value: i64,
    digits: usize,
}

impl Number {
    /// As the digits after the point of a second.
    fn fraction(self) -> Option<i64> {
        Some(self.value * 10_i64.pow(7_usize.checked_sub(self.digits)? as u32))
    }
}

/// A text with its numbers taken out. In `shape` a number is `n`, a month's name `M`, AM `a`, PM `p`, any other word
/// `?`, and a run of blanks one blank.
#[derive(Default)]
struct Layout {
    shape: String,
    numbers: Vec<Number>,
    month: i64,
}

impl Layout {
    fn of(context: &mut Context, input: Value) -> Outcome<Layout> {
        context.charge(60 + 16 * context.text(input).len())?;
        let (mut layout, mut rest) = (Layout::default(), text::trim(context.text(input)));
        while let Some(&first) = rest.first() {
            let run = |test: fn(&u8) -> bool| &rest[..rest.iter().take_while(|&&unit| test(&ascii(unit))).count()];
            let (symbol, piece) = match ascii(first) {
                b'0'..=b'9' => (layout.push_number(run(u8::is_ascii_digit)), run(u8::is_ascii_digit)),
                b'a'..=b'z' | b'A'..=b'Z' => (layout.word(run(u8::is_ascii_alphabetic)), run(u8::is_ascii_alphabetic)),
                b' ' => (' ', run(|&byte| byte == b' ')),
                other => (char::from(other), &rest[..1]),
            };
            layout.shape.push(symbol);
            rest = &rest[piece.len()..];
        }
        Ok(layout)
    }

    fn push_number(&mut self, digits: &[u16]) -> char {
        let value = digits.iter().take(9).fold(0, |value, &unit| value * 10 + i64::from(ascii(unit) - b'0'));
        self.numbers.push(Number { value, digits: digits.len() });
        if digits.len() <= 8 { 'n' } else { '#' }
    }

    fn word(&mut self, word: &[u16]) -> char {
        let is = |name: &str| text::strip_word(word, name) == Some(&[]);
        if let Some(index) = MONTH_NAMES.iter().position(|name| is(name) || is(&name[..3])) {
            self.month = index as i64 + 1;
            return 'M';
        }
        match () {
            () if is("AM") => 'a',
            () if is("PM") => 'p',
            () if is("T") => 'T',
            // These could be a day, an era or a time zone.
            () if word.len() <= 3 && !is("End") || culture::INVARIANT.day_names.iter().any(|name| is(name)) => '#',
            () => '?',
        }
    }
}

fn unknown_layout(context: &mut Context) -> Stop {
    context.unsupported("parsing a date or a time in this layout")
}

fn read_date(context: &mut Context, args: &[Value]) -> Outcome<Reading> {
    let culture = plain_culture(context, &args[1..])?;
    let layout = Layout::of(context, args[0])?;
    let has_words = layout.shape.contains(['M', 'a', 'p', '?']);
    let reading = date_and_time(&layout, culture).filter(|_| !has_words || matches!(culture.name, "" | "en-US"));
    reading.ok_or_else(|| unknown_layout(context))
}

/// There is none for a layout that is not known.
fn date_and_time(layout: &Layout, culture: &Culture) -> Option<Reading> {
    let shape = layout.shape.as_str();
    if shape.starts_with('?') {
        return Some(Err(Failure::UnknownWord));
    }
    if matches!(shape, "" | "n" | "-n") {
        return Some(Err(Failure::Unrecognised));
    }
    let (date, time) = shape.split_at(shape.find("n:").unwrap_or(shape.len()));
    let (date_numbers, time_numbers) = layout.numbers.split_at_checked(date.matches('n').count())?;
    let ticks = clock_time(time, time_numbers)?;
    let date = match date {
        "" => return Some(ticks.map(|ticks| (SOME_DAY + ticks) | TODAY as i64)),
        _ if time.is_empty() => date,
        "n-n-nT" if date_numbers[0].digits == 4 && time_numbers.iter().take(3).all(|number| number.digits == 2) => {
            "n-n-n"
        }
        _ => date.strip_suffix(' ')?,
    };
    let is_year = |number: &Number| number.digits >= 3;
    let (year, month, day) = match (date, date_numbers) {
        ("n/n/n" | "n-n-n" | "n.n.n" | "n n n", [first, second, third]) if !is_year(second) => match () {
            () if is_year(first) && is_year(third) => return None,
            () if is_year(first) => (*first, second.value, third.value),
            () if culture.short_date.starts_with('M') => (*third, first.value, second.value),
            () => (*third, second.value, first.value),
        },
        ("n M n" | "n-M-n" | "M n n" | "M n, n", [day, year]) if is_year(year) && !is_year(day) => {
            (*year, layout.month, day.value)
        }
        _ => return None,
    };
    let year = if is_year(&year) { year.value } else { calendar::full_year(year.value) };
    Some(Date { year, month, day }.ticks().ok_or(Failure::Unrecognised).and_then(|date| Ok(date + ticks?)))
}

fn clock_time(shape: &str, numbers: &[Number]) -> Option<Reading> {
    let clock = shape.strip_suffix(['a', 'p']).map_or(shape, str::trim_end);
    if !matches!(clock, "" | "n:n" | "n:n:n" | "n:n:n.n") || numbers.iter().take(3).any(|number| number.digits > 2) {
        return None;
    }
    let part = |at: usize| numbers.get(at).copied().unwrap_or_default();
    let hour = match (shape.chars().last(), part(0).value) {
        (Some('a'), 13..) | (Some('p'), 24..) => return Some(Err(Failure::Unrecognised)),
        (Some('a'), hour) => hour % 12,
        (Some('p'), hour) => hour % 12 + 12,
        (_, hour) => hour,
    };
    let fraction = part(3).fraction()?;
    Some(
        calendar::time_of_day(hour, part(1).value, part(2).value)
            .map(|ticks| ticks + fraction)
            .ok_or(Failure::OutOfRange),
    )
}

fn read_span(context: &mut Context, args: &[Value]) -> Outcome<Reading> {
    let layout = Layout::of(context, args[0])?;
    let is_negative = ascii_at(text::trim(context.text(args[0])), 0) == b'-';
    let value = |at: usize| layout.numbers.get(at).map_or(0, |number| number.value);
    let (days, clock) = match &layout.shape[usize::from(is_negative)..] {
        "n" | "n.n:n" | "n.n:n:n" | "n.n:n:n.n" | "n:n:n:n" | "n:n:n:n.n" => (value(0), 1),
        // Three numbers that cannot start with hours start with days.
        "n:n:n" if value(0) > 23 => (value(0), 1),
        "n:n" | "n:n:n" => (0, 0),
        "n:n:n.n" if value(0) <= 23 => (0, 0),
        shape if layout.numbers.is_empty() || matches!(shape, "n.n" | "n n") => {
            return Ok(Err(Failure::Unrecognised));
        }
        _ => return Err(unknown_layout(context)),
    };
    let fraction = layout.numbers.get(clock + 3).map_or(Some(0), |number| number.fraction());
    let fraction = fraction.ok_or_else(|| unknown_layout(context))?;
    let time = calendar::time_of_day(value(clock), value(clock + 1), value(clock + 2));
    let ticks = time.and_then(|time| days.checked_mul(DAY)?.checked_add(time + fraction));
    Ok(ticks.map(|ticks| if is_negative { -ticks } else { ticks }).ok_or(Failure::OutOfRange))
}
