//! The format strings of dates and spans, such as `dd.MM.yyyy`, which serve printing and parsing alike.

use crate::engine::library::culture::Culture;
use crate::engine::library::text::{ascii, ascii_at};
use crate::engine::library::{Context, Outcome, Stop};

#[derive(Clone, Copy)]
pub enum Token {
    /// A letter with a meaning, and how often it is repeated.
    Field(u8, usize),
    /// Any other character that stands bare.
    Bare(u16),
    /// A character in quotes or after a backslash.
    Quoted(u16),
}

/// The tokens of a custom format, or of the pattern that a standard format stands for.
pub fn date_tokens(context: &mut Context, format: &[u16], culture: &Culture) -> Outcome<Vec<Token>> {
    const FIELDS: &[u8] = b"dfFghHKmMstyz";
    if format.len() > 1 {
        return tokens(context, format, FIELDS);
    }
    let letter = format.first().map_or(b'G', |&unit| ascii(unit));
    let pattern = match letter {
        b'd' => culture.short_date,
        b'o' | b'O' => "yyyy-MM-dd'T'HH:mm:ss.fffffff",
        b's' => "yyyy-MM-dd'T'HH:mm:ss",
        b'u' => "yyyy-MM-dd HH:mm:ss'Z'",
        _ if !b"DfFgGmMrRtTUyY".contains(&letter) => return Err(malformed(context)),
        _ if letter == b'U' || !culture.name.is_empty() => {
            return Err(context.unsupported(format!("the date format '{}' in this culture", char::from(letter))));
        }
        b'D' => "dddd, dd MMMM yyyy",
        b'f' => "dddd, dd MMMM yyyy HH:mm",
        b'F' => "dddd, dd MMMM yyyy HH:mm:ss",
        b'g' => "MM/dd/yyyy HH:mm",
        b'G' => "MM/dd/yyyy HH:mm:ss",
        b'm' | b'M' => "MMMM dd",
        b'r' | b'R' => "ddd, dd MMM yyyy HH:mm:ss 'GMT'",
        b't' => "HH:mm",
        b'T' => "HH:mm:ss",
        _ => "yyyy MMMM",
    };
    tokens(context, &pattern.encode_utf16().collect::<Vec<u16>>(), FIELDS)
}

pub fn span_tokens(context: &mut Context, format: &[u16]) -> Outcome<Vec<Token>> {
    let tokens = tokens(context, format, b"dfFhms")?;
    let is_valid = |token: &Token| match *token {
        Token::Field(b'd', count) => count <= 8,
        Token::Field(b'f' | b'F', count) => count <= 7,
        Token::Field(_, count) => count <= 2,
        Token::Bare(_) => false,
        Token::Quoted(_) => true,
    };
    if format.len() > 1 && tokens.iter().all(is_valid) { Ok(tokens) } else { Err(malformed(context)) }
}

fn tokens(context: &mut Context, mut format: &[u16], fields: &[u8]) -> Outcome<Vec<Token>> {
    context.afford(format.len() * size_of::<Token>())?;
    context.charge(30 + 8 * format.len())?;
    let mut tokens = Vec::with_capacity(format.len());
    while let Some(&first) = format.first() {
        let plain = |unit: u16, count| match ascii(unit) {
            letter if fields.contains(&letter) => Token::Field(letter, count),
            _ => Token::Bare(unit),
        };
        let mut length = 2;
        match ascii(first) {
            b'\\' | b'%' if format.len() == 1 => return Err(malformed(context)),
            b'\\' => tokens.push(Token::Quoted(format[1])),
            b'%' if matches!(ascii(format[1]), b'%' | b'\\' | b'\'' | b'"') => return Err(malformed(context)),
            b'%' => tokens.push(plain(format[1], 1)),
            quote @ (b'\'' | b'"') => {
                while ascii_at(format, length - 1) != quote {
                    length += usize::from(ascii_at(format, length - 1) == b'\\');
                    let Some(&unit) = format.get(length - 1) else {
                        let message = format!(
                            "Cannot find a matching quote character for the character '{}'.",
                            char::from(quote)
                        );
                        return Err(context.throw("FormatException", &message));
                    };
                    tokens.push(Token::Quoted(unit));
                    length += 1;
                }
            }
            letter => {
                length =
                    if fields.contains(&letter) { format.iter().take_while(|&&unit| unit == first).count() } else { 1 };
                tokens.push(plain(first, length));
            }
        }
        format = &format[length..];
    }
    Ok(tokens)
}

#[cold]
pub fn malformed(context: &mut Context) -> Stop {
    context.throw("FormatException", "Input string was not in a correct format.")
}

/// The name of a day (`d`) or a month (`M`), short if the letter is repeated only three times. Both count from 0.
pub fn name(context: &mut Context, culture: &Culture, letter: u8, count: usize, index: usize) -> Outcome<&'static str> {
    // British English shortens September to four letters.
    let is_known = if count == 3 { matches!(culture.name, "" | "en-US") } else { letter == b'd' || culture.is_english };
    if !is_known {
        return Err(context.unsupported("the names of months and days in this culture"));
    }
    let name = if letter == b'd' { culture.day_names[index] } else { super::MONTH_NAMES[index] };
    Ok(if count == 3 { &name[..3] } else { name })
}
