//! Composite formatting, as in `string.Format("{0,8:F2}", price)`.

use super::culture::{self, Culture};
use super::text::{self, ascii, ascii_at};
use super::{Context, Outcome, Stop, Value};
use crate::engine::types::TypeId;

const ENDS_EARLY: &str = "Format item ends prematurely.";
const EXPECTED_DIGIT: &str = "Expected an ASCII digit.";
/// An index or a width takes no further digit once it has reached this.
const NUMBER_LIMIT: usize = 1_000_000;

/// `args` are the format and then its items.
pub fn append_items(context: &mut Context, args: &[Value], text: &mut Vec<u16>) -> Outcome<()> {
    let culture = culture::current(context);
    append(context, culture, args[0], &args[1..], text)
}

/// `args` are perhaps a format provider, then the format and an array of its items.
pub fn append_array(context: &mut Context, args: &[Value], text: &mut Vec<u16>) -> Outcome<()> {
    let (provider, rest) = args.split_at(args.len() - 2);
    let culture = culture::among(context, provider);
    context.require(rest[0], "format")?;
    context.require(rest[1], "args")?;
    context.with_values(|context, items| {
        context.charge(context.items(rest[1]).len() / 4)?;
        items.extend_from_slice(context.items(rest[1]));
        append(context, culture, rest[0], items, text)
    })
}

fn append(
    context: &mut Context,
    culture: &Culture,
    format: Value,
    items: &[Value],
    text: &mut Vec<u16>,
) -> Outcome<()> {
    context.require(format, "format")?;
    text::with_copy(context, format, |context, format| {
        text::make_room(context, text, format.len())?;
        context.charge(format.len())?;
        let mut at = 0;
        while let Some(&unit) = format.get(at) {
            at += 1;
            match ascii(unit) {
                b'{' | b'}' if at == format.len() => return Err(malformed(context, at, ENDS_EARLY)),
                b'{' | b'}' if format[at] == unit => {
                    text.push(unit);
                    at += 1;
                }
                b'}' => {
                    return Err(malformed(
                        context,
                        at,
                        "Unexpected closing brace without a corresponding opening brace.",
                    ));
                }
                b'{' => {
                    let hole = Hole::read(format, &mut at).map_err(|cause| malformed(context, at, cause))?;
                    hole.append(context, culture, items, text)?;
                }
                _ => text.push(unit),
            }
        }
        Ok(())
    })
}

struct Hole<'a> {
    index: usize,
    width: i32,
    format: &'a [u16],
}

impl<'a> Hole<'a> {
    /// Reads from after the opening brace to after the closing one. On failure `at` is where it stopped.
    fn read(format: &'a [u16], at: &mut usize) -> Result<Hole<'a>, &'static str> {
        let mut hole = Hole { index: read_number(format, at)?, width: 0, format: &[] };
        skip_spaces(format, at);
        if ascii_at(format, *at) == b',' {
            *at += 1;
            skip_spaces(format, at);
            let is_left = ascii_at(format, *at) == b'-';
            *at += usize::from(is_left);
            let width = read_number(format, at)? as i32;
            hole.width = if is_left { -width } else { width };
            skip_spaces(format, at);
        }
        if ascii_at(format, *at) == b':' {
            let rest = &format[*at + 1..];
            hole.format = &rest[..rest.iter().take_while(|&&unit| !matches!(ascii(unit), b'{' | b'}')).count()];
            *at += 1 + hole.format.len();
        }
        if ascii_at(format, *at) != b'}' {
            return Err(ENDS_EARLY);
        }
        *at += 1;
        Ok(hole)
    }

    fn append(&self, context: &mut Context, culture: &Culture, items: &[Value], text: &mut Vec<u16>) -> Outcome<()> {
        let Some(&item) = items.get(self.index) else {
            return Err(context.throw(
                "FormatException",
                "Index (zero based) must be greater than or equal to zero and less than the size of the argument list.",
            ));
        };
        let start = text.len();
        if item.ty == TypeId::INT && self.format.is_empty() {
            text::append(context, item, text)?;
        } else {
            text::append_formatted(context, item, self.format, culture, text)?;
        }
        text::align(context, text, start, self.width)
    }
}

fn read_number(format: &[u16], at: &mut usize) -> Result<usize, &'static str> {
    if !ascii_at(format, *at).is_ascii_digit() {
        return Err(if *at == format.len() { ENDS_EARLY } else { EXPECTED_DIGIT });
    }
    let mut number = 0;
    while ascii_at(format, *at).is_ascii_digit() && number < NUMBER_LIMIT {
        number = number * 10 + usize::from(ascii_at(format, *at) - b'0');
        *at += 1;
    }
    Ok(number)
}

fn skip_spaces(format: &[u16], at: &mut usize) {
    while ascii_at(format, *at) == b' ' {
        *at += 1;
    }
}

#[cold]
fn malformed(context: &mut Context, offset: usize, cause: &str) -> Stop {
    let message = format!("Input string was not in a correct format. Failure to parse near offset {offset}. {cause}");
    context.throw("FormatException", &message)
}
