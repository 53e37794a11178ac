//! `Parse` and `TryParse` of the number types.

use std::io::Write;
use std::str::FromStr;

use rust_decimal::Decimal;
use smallvec::SmallVec;

use super::{Digits, integer_bits, integer_value, overflow};
use crate::engine::library::culture::{self, Culture};
use crate::engine::library::text::{self, ascii, ascii_at};
use crate::engine::library::{Context, Outcome, Value, decimal};
use crate::engine::types::{Category, TypeId};

/// The members of `NumberStyles`.
pub mod style {
    pub const LEADING_WHITE: u32 = 1;
    pub const TRAILING_WHITE: u32 = 2;
    pub const LEADING_SIGN: u32 = 4;
    pub const TRAILING_SIGN: u32 = 8;
    pub const PARENTHESES: u32 = 16;
    pub const POINT: u32 = 32;
    pub const THOUSANDS: u32 = 64;
    pub const EXPONENT: u32 = 128;
    pub const CURRENCY: u32 = 256;
    pub const HEXADECIMAL: u32 = 512;
    pub const BINARY: u32 = 1024;
    pub const INTEGER: u32 = LEADING_WHITE | TRAILING_WHITE | LEADING_SIGN;
    pub const NUMBER: u32 = INTEGER | TRAILING_SIGN | POINT | THOUSANDS;
    pub const REAL: u32 = INTEGER | POINT | THOUSANDS | EXPONENT;
    pub const ANY: u32 = HEXADECIMAL - 1;
}

/// Exponents are cut to this, which is already beyond every type.
const LARGEST_EXPONENT: i32 = 1_000_000_000;

enum Failure {
    Format,
    Overflow,
}

/// `args` are the text, then any of a `NumberStyles` and a format provider. The member's return type says what to read.
pub fn parse(context: &mut Context, args: &[Value]) -> Outcome {
    parse_as(context, context.returns, args)
}

pub fn parse_as(context: &mut Context, ty: TypeId, args: &[Value]) -> Outcome {
    context.require(args[0], "s")?;
    match read(context, ty, args)? {
        Ok(value) => Ok(value),
        Err(Failure::Overflow) => Err(overflow(context, ty)),
        Err(Failure::Format) => {
            let input = text::with_copy(context, args[0], |_, units| Ok(String::from_utf16_lossy(units)))?;
            Err(context.throw("FormatException", &format!("The input string '{input}' was not in a correct format.")))
        }
    }
}

/// As [`parse`], with the `out` parameter last.
pub fn try_parse(context: &mut Context, ty: TypeId, args: &[Value]) -> Outcome {
    let (args, result) = args.split_at(args.len() - 1);
    let parsed = read(context, ty, args)?.ok();
    context.store(result[0], parsed.unwrap_or(Value::new(ty, 0)))?;
    Ok(Value::bool(parsed.is_some()))
}

/// The `NumberStyles` among the arguments, if there is one.
pub fn styles_among(context: &Context, args: &[Value]) -> Option<u32> {
    args.iter().find(|arg| context.types().category(arg.ty) == Category::Enum).map(|arg| arg.bits as u32)
}

fn read(context: &mut Context, ty: TypeId, args: &[Value]) -> Outcome<Result<Value, Failure>> {
    if args.len() == 1
        && ty.is_integer()
        && let Some(integer) = plain_integer(context.text(args[0]))
    {
        context.charge(6)?;
        return Ok(integer_value(ty, integer.into()).ok_or(Failure::Overflow));
    }
    let culture = culture::among(context, &args[1..]);
    let styles = styles_among(context, &args[1..]).unwrap_or(match ty {
        TypeId::FLOAT | TypeId::DOUBLE => style::REAL,
        TypeId::DECIMAL => style::NUMBER,
        _ => style::INTEGER,
    });
    text::with_copy(context, args[0], |context, units| {
        context.charge(12 + 2 * units.len())?;
        if styles > style::ANY {
            return match styles & !(style::LEADING_WHITE | style::TRAILING_WHITE) {
                style::HEXADECIMAL if ty.is_integer() => Ok(read_radix(units, styles, 16, ty)),
                style::BINARY if ty.is_integer() => Ok(read_radix(units, styles, 2, ty)),
                _ => Err(context.unsupported("this combination of NumberStyles")),
            };
        }
        Ok(match (scan(units, styles, culture), ty) {
            (Some(number), TypeId::DOUBLE) => to_real(&number).map(Value::double),
            (Some(number), TypeId::FLOAT) => to_real(&number).map(Value::float),
            (Some(number), TypeId::DECIMAL) => match to_decimal(&number) {
                Some(value) => Ok(decimal::new(context, value)?),
                None => Err(Failure::Overflow),
            },
            (Some(number), _) => {
                to_integer(&number).and_then(|value| integer_value(ty, value)).ok_or(Failure::Overflow)
            }
            (None, TypeId::DOUBLE | TypeId::FLOAT) => {
                named_real(units, culture).map(|real| Value::new(ty, real.to_bits()))
            }
            (None, _) => Err(Failure::Format),
        })
    })
}

/// Nearly all input is a few digits after perhaps a minus.
#[inline]
fn plain_integer(units: &[u16]) -> Option<i64> {
    let is_negative = ascii_at(units, 0) == b'-';
    let digits = &units[usize::from(is_negative)..];
    if !(1..=18).contains(&digits.len()) {
        return None;
    }
    let magnitude = digits.iter().try_fold(0, |value: i64, &unit| {
        let digit = unit.wrapping_sub(b'0'.into());
        (digit < 10).then(|| value * 10 + i64::from(digit))
    })?;
    Some(if is_negative { -magnitude } else { magnitude })
}

/// Trailing zeros stay, since a `decimal` keeps them.
pub fn scan(units: &[u16], styles: u32, culture: &Culture) -> Option<Digits> {
    let mut scanner = Scanner { rest: units, styles, culture, number: Digits::default(), seen: 0 };
    scanner.decorations(style::LEADING_WHITE, style::LEADING_SIGN);
    scanner.digits()?;
    scanner.exponent();
    scanner.decorations(style::TRAILING_WHITE, style::TRAILING_SIGN);
    let is_whole = scanner.seen & style::PARENTHESES == 0 && scanner.rest.iter().all(|&unit| unit == 0);
    is_whole.then_some(scanner.number)
}

struct Scanner<'a> {
    rest: &'a [u16],
    styles: u32,
    culture: &'a Culture,
    number: Digits,
    /// `LEADING_SIGN` after any sign, `CURRENCY` after its symbol, and `PARENTHESES` while one is open.
    seen: u32,
}

impl Scanner<'_> {
    /// White space, the sign and the currency symbol, on one side of the digits.
    fn decorations(&mut self, white: u32, sign: u32) {
        let is_leading = sign == style::LEADING_SIGN;
        loop {
            let has_sign = self.seen & style::LEADING_SIGN != 0;
            let has_currency = self.seen & style::CURRENCY != 0;
            let mut length = 1;
            match ascii_at(self.rest, 0) {
                b' ' | 9..=13 if self.allows(white) && (!is_leading || !has_sign || has_currency) => {}
                letter @ (b'+' | b'-') if self.allows(sign) && !has_sign => {
                    self.seen |= style::LEADING_SIGN;
                    self.number.is_negative = letter == b'-';
                }
                b'(' if is_leading && self.allows(style::PARENTHESES) && !has_sign => {
                    self.seen |= style::LEADING_SIGN | style::PARENTHESES;
                    self.number.is_negative = true;
                }
                b')' if !is_leading && self.seen & style::PARENTHESES != 0 => self.seen &= !style::PARENTHESES,
                _ if self.allows(style::CURRENCY) && !has_currency => {
                    let symbol = self.culture.currency_symbol.encode_utf16();
                    length = symbol.clone().count();
                    if !self.rest.iter().copied().take(length).eq(symbol) {
                        return;
                    }
                    self.seen |= style::CURRENCY;
                }
                _ => return,
            }
            self.rest = &self.rest[length..];
        }
    }

    fn digits(&mut self) -> Option<()> {
        let (mut has_digit, mut has_point) = (false, false);
        let group = self.culture.group_separator;
        while let Some(&unit) = self.rest.first() {
            if ascii(unit).is_ascii_digit() {
                has_digit = true;
                if ascii(unit) == b'0' && self.number.is_zero() {
                    self.number.scale -= i32::from(has_point);
                } else {
                    self.number.digits.push(ascii(unit));
                    self.number.scale += i32::from(!has_point);
                }
            } else if unit == self.culture.decimal_separator && self.allows(style::POINT) && !has_point {
                has_point = true;
            } else {
                // A plain space may stand for a no-break one.
                let is_group = unit == group || (unit, group) == (text::SPACE, 0xa0);
                if !(is_group && self.allows(style::THOUSANDS) && has_digit && !has_point) {
                    break;
                }
            }
            self.rest = &self.rest[1..];
        }
        has_digit.then_some(())
    }

    fn exponent(&mut self) {
        if !self.allows(style::EXPONENT) || !matches!(ascii_at(self.rest, 0), b'e' | b'E') {
            return;
        }
        let sign = ascii_at(self.rest, 1);
        let digits = &self.rest[1 + usize::from(matches!(sign, b'+' | b'-'))..];
        let count = digits.iter().take_while(|&&unit| ascii(unit).is_ascii_digit()).count();
        if count > 0 {
            let exponent = digits[..count].iter().fold(0_i32, |value, &unit| {
                value.saturating_mul(10).saturating_add(i32::from(ascii(unit) - b'0')).min(LARGEST_EXPONENT)
            });
            self.number.scale += if sign == b'-' { -exponent } else { exponent };
            self.rest = &digits[count..];
        }
    }

    fn allows(&self, style: u32) -> bool {
        self.styles & style != 0
    }
}

fn read_radix(mut units: &[u16], styles: u32, radix: u32, ty: TypeId) -> Result<Value, Failure> {
    let white = |units: &[u16], style: u32| {
        units.iter().take_while(|&&unit| styles & style != 0 && matches!(ascii(unit), b' ' | 9..=13)).count()
    };
    units = &units[white(units, style::LEADING_WHITE)..];
    let digits = units.iter().map_while(|&unit| char::from(ascii(unit)).to_digit(radix));
    let rest = &units[digits.clone().count()..];
    if rest.len() == units.len() || rest[white(rest, style::TRAILING_WHITE)..].iter().any(|&unit| unit != 0) {
        return Err(Failure::Format);
    }
    let value = digits.fold(0_u128, |value, digit| value.saturating_mul(radix.into()).saturating_add(digit.into()));
    from_bit_pattern(ty, value).ok_or(Failure::Overflow)
}

/// Reads the highest bit of a signed type as its sign.
pub fn from_bit_pattern(ty: TypeId, pattern: u128) -> Option<Value> {
    let size = 1 << integer_bits(ty);
    let pattern = i128::try_from(pattern).ok().filter(|&pattern| pattern < size)?;
    integer_value(ty, pattern).or_else(|| integer_value(ty, pattern - size))
}

fn to_integer(number: &Digits) -> Option<i128> {
    if number.is_zero() {
        return Some(0);
    }
    let whole = usize::try_from(number.scale).ok().filter(|&whole| whole <= 20)?;
    if number.digits.iter().skip(whole).any(|&digit| digit != b'0') {
        return None;
    }
    let magnitude = (0..number.scale).fold(0, |value, place| value * 10 + i128::from(number.at(place) - 48));
    Some(if number.is_negative { -magnitude } else { magnitude })
}

fn to_real<Real: FromStr>(number: &Digits) -> Result<Real, Failure> {
    let mut spelling: SmallVec<[u8; 96]> = SmallVec::from_slice(if number.is_negative { b"-0." } else { b"+0." });
    spelling.extend_from_slice(&number.digits);
    let mut exponent = [0; 12];
    let mut unwritten = &mut exponent[..];
    write!(unwritten, "e{}", number.scale).map_err(|_| Failure::Format)?;
    let unwritten = unwritten.len();
    spelling.extend_from_slice(&exponent[..exponent.len() - unwritten]);
    std::str::from_utf8(&spelling).ok().and_then(|spelling| spelling.parse().ok()).ok_or(Failure::Format)
}

fn named_real(units: &[u16], culture: &Culture) -> Result<f64, Failure> {
    let units = text::trim(units);
    let sign = ascii_at(units, 0);
    let name = &units[usize::from(matches!(sign, b'+' | b'-'))..];
    if text::strip_word(name, culture.infinity) == Some(&[]) {
        Ok(if sign == b'-' { f64::NEG_INFINITY } else { f64::INFINITY })
    } else if text::strip_word(name, "NaN") == Some(&[]) {
        Ok(f64::NAN)
    } else {
        Err(Failure::Format)
    }
}

/// Takes as many digits as 96 bits and 28 decimals hold, and rounds the rest, ties to even.
fn to_decimal(number: &Digits) -> Option<Decimal> {
    if number.is_zero() || number.scale < -28 {
        return decimal::from_parts(0, number.scale.clamp(-28, 0).unsigned_abs(), number.is_negative);
    }
    let (mut mantissa, mut place) = (0_u128, 0);
    let length = number.digits.len() as i32;
    while place < number.scale || (place < length && place - number.scale < 28) {
        let longer = mantissa * 10 + u128::from(number.at(place) - 48);
        if longer > decimal::LARGEST_MANTISSA {
            break;
        }
        (mantissa, place) = (longer, place + 1);
    }
    let has_tail = number.digits.iter().skip(place as usize + 1).any(|&digit| digit != b'0');
    let next = ascii(number.at(place));
    mantissa += u128::from(next > b'5' || (next == b'5' && (has_tail || mantissa % 2 == 1)));
    if mantissa > decimal::LARGEST_MANTISSA {
        (mantissa, place) = ((mantissa + 5) / 10, place - 1);
    }
    decimal::from_parts(mantissa, u32::try_from(place - number.scale).ok()?, number.is_negative)
}
