//! Custom numeric formats, such as `#,##0.00;(0.00);zero`.

use super::Digits;
use crate::engine::library::culture::Culture;
use crate::engine::library::text::{self, ascii, ascii_at};

const PER_MILLE: u16 = 0x2030;

pub fn push(text: &mut Vec<u16>, number: &mut Digits, format: &[u16], culture: &Culture) {
    let wanted = if number.is_zero() { 2 } else { usize::from(number.is_negative) };
    let mut start = section_start(format, wanted);
    let mut picture = Picture::of(&format[start..]);
    if !number.is_zero() {
        number.scale += picture.scaling;
        let decimals = picture.places - picture.whole_places;
        number.round(if picture.is_scientific { picture.places } else { number.scale + decimals });
        if number.is_zero() {
            start = section_start(format, 2);
            picture = Picture::of(&format[start..]);
        }
    }
    if number.is_zero() {
        number.round(0);
    }
    let begin = text.len();
    picture.push(text, number, &format[start..], culture);
    if number.is_negative && start == 0 && (text.len() > begin || number.scale != 0) {
        text.insert(begin, u16::from(b'-'));
    }
}

/// A section that is absent or empty falls back on the first.
fn section_start(format: &[u16], section: usize) -> usize {
    let mut tokens = Tokens { rest: format };
    for _ in 0..section {
        tokens.by_ref().for_each(drop);
        tokens.rest = tokens.rest.get(1..).unwrap_or(&[]);
    }
    if matches!(ascii_at(tokens.rest, 0), 0 | b';') { 0 } else { format.len() - tokens.rest.len() }
}

/// What a section asks for.
#[derive(Default)]
struct Picture {
    /// How many `0` and `#` it has, and how many of them stand before the point.
    places: i32,
    whole_places: i32,
    /// The digits that are printed even if they are zero, before the point and after it.
    least_whole: i32,
    least_decimals: i32,
    /// The power of ten by which `%` and trailing commas multiply.
    scaling: i32,
    is_grouped: bool,
    is_scientific: bool,
}

impl Picture {
    fn of(section: &[u16]) -> Picture {
        let mut picture = Picture::default();
        let (mut point, mut first_zero, mut after_last_zero) = (None, None, 0);
        // The place of the last run of commas, and its length.
        let mut commas: Option<(i32, i32)> = None;
        for token in (Tokens { rest: section }) {
            match token {
                Token::Place { is_zero } => {
                    if is_zero {
                        first_zero.get_or_insert(picture.places);
                        after_last_zero = picture.places + 1;
                    }
                    picture.places += 1;
                }
                Token::Point => point = point.or(Some(picture.places)),
                Token::Comma if picture.places > 0 && point.is_none() => {
                    let run = commas.filter(|run| run.0 == picture.places);
                    picture.is_grouped |= commas.is_some() && run.is_none();
                    commas = Some((picture.places, run.map_or(1, |run| run.1 + 1)));
                }
                Token::Scaling { power, .. } => picture.scaling += power,
                Token::Exponent(_) => picture.is_scientific = true,
                Token::Comma | Token::Literal(_) => {}
            }
        }
        picture.whole_places = point.unwrap_or(picture.places);
        match commas {
            Some((place, count)) if place == picture.whole_places => picture.scaling -= 3 * count,
            Some(_) => picture.is_grouped = true,
            None => {}
        }
        picture.least_whole = first_zero.map_or(0, |first| (picture.whole_places - first).max(0));
        picture.least_decimals = (after_last_zero - picture.whole_places).max(0);
        picture
    }

    fn push(&self, text: &mut Vec<u16>, number: &Digits, section: &[u16], culture: &Culture) {
        let scale = if self.is_scientific { self.whole_places } else { number.scale };
        let length = number.digits.len() as i32;
        // Position 1 is the units, 2 the tens, 0 the tenths.
        let push_digit = |text: &mut Vec<u16>, position: i32| {
            let place = scale - position;
            let is_shown = match position {
                1.. => place >= 0 || position <= self.least_whole,
                _ => place < length || -position < self.least_decimals,
            };
            if is_shown {
                text.push(number.at(place));
                if self.is_grouped && position > 1 && position % 3 == 1 {
                    text.push(culture.group_separator);
                }
            }
        };
        let mut position = scale.max(self.whole_places);
        let (mut has_point, mut awaits_exponent) = (false, self.is_scientific);
        for token in (Tokens { rest: section }) {
            // Digits for which the format has no place come out at the first one.
            while position > self.whole_places && matches!(token, Token::Place { .. } | Token::Point) {
                push_digit(text, position);
                position -= 1;
            }
            match token {
                Token::Place { .. } => {
                    push_digit(text, position);
                    position -= 1;
                }
                Token::Point if position == 0 && !has_point => {
                    has_point = self.least_decimals > 0 || (self.whole_places < self.places && scale.max(0) < length);
                    if has_point {
                        text.push(culture.decimal_separator);
                    }
                }
                Token::Point | Token::Comma => {}
                Token::Scaling { sign, .. } => text.push(sign),
                Token::Exponent(spelling) if std::mem::take(&mut awaits_exponent) => {
                    push_exponent(text, if number.is_zero() { 0 } else { number.scale - scale }, spelling);
                }
                Token::Exponent(literal) | Token::Literal(literal) => text.extend_from_slice(literal),
            }
        }
    }
}

fn push_exponent(text: &mut Vec<u16>, exponent: i32, spelling: &[u16]) {
    text.push(spelling[0]);
    if exponent < 0 || ascii(spelling[1]) == b'+' {
        text.push(u16::from(if exponent < 0 { b'-' } else { b'+' }));
    }
    let width = spelling.iter().filter(|&&unit| ascii(unit) == b'0').count();
    text::push_unsigned(text, exponent.unsigned_abs().into(), width.min(10));
}

enum Token<'a> {
    Place { is_zero: bool },
    Point,
    Comma,
    Scaling { sign: u16, power: i32 },
    Exponent(&'a [u16]),
    Literal(&'a [u16]),
}

/// Stops before the `;` that ends a section.
struct Tokens<'a> {
    rest: &'a [u16],
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let (&first, tail) = self.rest.split_first()?;
        let (token, length) = match ascii(first) {
            b';' => return None,
            letter @ (b'0' | b'#') => (Token::Place { is_zero: letter == b'0' }, 1),
            b'.' => (Token::Point, 1),
            b',' => (Token::Comma, 1),
            b'%' => (Token::Scaling { sign: first, power: 2 }, 1),
            _ if first == PER_MILLE => (Token::Scaling { sign: first, power: 3 }, 1),
            b'\\' => (Token::Literal(&tail[..tail.len().min(1)]), 2),
            b'\'' | b'"' => {
                let quoted = tail.iter().take_while(|&&unit| unit != first).count();
                (Token::Literal(&tail[..quoted]), quoted + 2)
            }
            b'E' | b'e' => {
                let sign = usize::from(matches!(ascii_at(tail, 0), b'+' | b'-'));
                match tail[sign..].iter().take_while(|&&unit| ascii(unit) == b'0').count() {
                    0 => (Token::Literal(&self.rest[..1]), 1),
                    zeros => (Token::Exponent(&self.rest[..1 + sign + zeros]), 1 + sign + zeros),
                }
            }
            _ => (Token::Literal(&self.rest[..1]), 1),
        };
        self.rest = self.rest.get(length..).unwrap_or(&[]);
        Some(token)
    }
}
