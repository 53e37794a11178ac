//! A number as decimal digits, which is what every format prints and every `Parse` reads.

use std::fmt::{self, LowerExp, Write};

use rust_decimal::Decimal;
use smallvec::SmallVec;

/// A `double` has no digit but zero beyond this many.
const LONGEST_REAL: usize = 1100;

/// The value is `0.digits` times ten to the `scale`. The digits are ASCII and start with no zero.
#[derive(Clone, Default)]
pub struct Digits {
    pub digits: SmallVec<[u8; 64]>,
    pub scale: i32,
    pub is_negative: bool,
    /// A `float` or `double`, whose zero keeps its sign.
    pub is_real: bool,
}

impl Digits {
    pub fn of_integer(value: i128) -> Digits {
        let mut number = Digits { is_negative: value < 0, ..Digits::default() };
        let mut rest = value.unsigned_abs();
        while rest > u128::from(u64::MAX) {
            number.digits.push(b'0' + (rest % 10) as u8);
            rest /= 10;
        }
        let mut rest = rest as u64;
        while rest > 0 {
            number.digits.push(b'0' + (rest % 10) as u8);
            rest /= 10;
        }
        number.digits.reverse();
        number.scale = number.digits.len() as i32;
        number
    }

    pub fn of_decimal(value: Decimal) -> Digits {
        let mut number = Digits::of_integer(value.mantissa());
        number.scale -= value.scale() as i32;
        number
    }

    /// The fewest digits that read back as the same `f32` or `f64`. Of two that are as near, the even one.
    pub fn shortest(value: impl LowerExp + Into<f64>) -> Digits {
        let number = Digits::of_printed(format_args!("{value:e}"));
        let (value, decimals) = (value.into(), number.digits.len() as i32 - number.scale);
        // For two powers of two .NET prints 16 digits, although it takes 17 to read them back.
        if number.digits.len() == 17 && [-25, -958].iter().any(|&power| value.abs() == 2_f64.powi(power)) {
            return Digits::significant(value, 16);
        }
        // A binary fraction has as many decimals as bits, so a tie has exactly one bit more than there are decimals.
        let is_tie = (value * 2_f64.powi(decimals)).fract().abs() == 0.5;
        if is_tie && decimals >= 0 { Digits::significant(value, number.digits.len()) } else { number }
    }

    /// Rounds the exact value to `count` digits, ties to even.
    pub fn significant(value: f64, count: usize) -> Digits {
        Digits::of_printed(format_args!("{value:.*e}", count.clamp(1, LONGEST_REAL) - 1))
    }

    /// Rounds the exact value to `count` digits after the point, ties to even.
    pub fn decimals(value: f64, count: usize) -> Digits {
        // For everyday numbers the product of the mantissa and the power of ten fits 128 bits.
        let shift = 1075 - (value.to_bits() >> 52 & 0x7ff) as i32;
        if count > 19 || !(1..127).contains(&shift) {
            return Digits::of_printed(format_args!("{value:.*}", count.min(LONGEST_REAL)));
        }
        let mantissa = value.to_bits() & ((1 << 52) - 1) | 1 << 52;
        let product = u128::from(mantissa) * u128::from(10_u64.pow(count as u32));
        let rounded = (product + (1 << (shift - 1)) - 1 + (product >> shift & 1)) >> shift;
        let mut number = Digits::of_integer(rounded as i128);
        number.scale = if rounded == 0 { 0 } else { number.scale - count as i32 };
        (number.is_negative, number.is_real) = (value.is_sign_negative(), true);
        number
    }

    /// Keeps `count` digits, ties away from zero, and drops trailing zeros.
    pub fn round(&mut self, count: i32) {
        let kept = count.max(0) as usize;
        let rounds_up = count >= 0 && self.digits.get(kept).is_some_and(|&digit| digit >= b'5');
        self.digits.truncate(kept);
        while self.digits.last() == Some(if rounds_up { &b'9' } else { &b'0' }) {
            self.digits.pop();
        }
        match self.digits.last_mut() {
            Some(last) => *last += u8::from(rounds_up),
            None if rounds_up => {
                self.digits.push(b'1');
                self.scale += 1;
            }
            None => (self.scale, self.is_negative) = (0, self.is_negative && self.is_real),
        }
    }

    /// The digit at this place, and zero outside those held.
    #[inline]
    pub fn at(&self, place: i32) -> u16 {
        u16::from(self.digits.get(place as usize).copied().unwrap_or(b'0'))
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    fn of_printed(arguments: fmt::Arguments) -> Digits {
        let mut reader = Reader { number: Digits { is_real: true, ..Digits::default() }, ..Reader::default() };
        // The reader never fails.
        let _ = reader.write_fmt(arguments);
        let mut number = reader.number;
        number.scale = if number.is_zero() { 0 } else { number.scale + reader.exponent_sign * reader.exponent };
        number
    }
}

/// Takes in a finite number as Rust prints it.
#[derive(Default)]
struct Reader {
    number: Digits,
    is_past_point: bool,
    /// Zero until the exponent starts.
    exponent_sign: i32,
    exponent: i32,
}

impl Write for Reader {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        for byte in piece.bytes() {
            match byte {
                b'.' => self.is_past_point = true,
                b'e' => self.exponent_sign = 1,
                b'-' if self.exponent_sign == 0 => self.number.is_negative = true,
                b'-' => self.exponent_sign = -1,
                _ if self.exponent_sign != 0 => self.exponent = self.exponent * 10 + i32::from(byte - b'0'),
                b'0' if self.number.is_zero() => self.number.scale -= i32::from(self.is_past_point),
                _ => {
                    self.number.digits.push(byte);
                    self.number.scale += i32::from(!self.is_past_point);
                }
            }
        }
        Ok(())
    }
}
