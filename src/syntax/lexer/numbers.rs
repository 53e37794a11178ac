//! Integer and real literals.

use super::{Lexer, TokenKind};

/// 2⁹⁶, the first number that a `decimal` cannot hold.
const DECIMAL_BOUND: f64 = 79_228_162_514_264_337_593_543_950_336.0;

impl Lexer<'_> {
    pub(super) fn number(&mut self) {
        let start = self.at;
        let radix = match (self.byte(0), self.byte(1).to_ascii_lowercase()) {
            (b'0', b'x') => 16,
            (b'0', b'b') => 2,
            _ => 10,
        };
        if radix != 10 {
            self.at += 2;
        }
        let first_digit = self.at;
        self.digits(radix, start);
        let whole_end = self.at;
        if radix == 10 {
            self.fraction_and_exponent(start);
            if self.at != whole_end || matches!(self.byte(0).to_ascii_lowercase(), b'f' | b'd' | b'm') {
                return self.finish_real(start);
            }
        }
        self.at += match (self.byte(0).to_ascii_lowercase(), self.byte(1).to_ascii_lowercase()) {
            (b'u', b'l') | (b'l', b'u') => 2,
            (b'u' | b'l', _) => 1,
            _ => 0,
        };
        let mut digits = self.source[first_digit..whole_end].chars().filter_map(|digit| digit.to_digit(radix));
        if first_digit == whole_end {
            self.refuse(1013, start, "This number has no digits.");
        } else if digits
            .try_fold(0_u64, |sum, digit| sum.checked_mul(radix.into())?.checked_add(digit.into()))
            .is_none()
        {
            self.refuse(1021, start, "This number is too large for any of the integer types.");
        }
        self.push(TokenKind::Integer, start);
    }

    fn digits(&mut self, radix: u32, start: usize) {
        self.skip_while(|letter| letter.is_digit(radix) || letter == '_');
        if self.source[start..self.at].ends_with('_') {
            self.refuse(1013, start, "A number cannot end in `_`.");
        }
    }

    fn fraction_and_exponent(&mut self, start: usize) {
        if self.byte(0) == b'.' && self.byte(1).is_ascii_digit() {
            self.at += 1;
            self.digits(10, start);
        }
        if self.byte(0).eq_ignore_ascii_case(&b'e') {
            self.at += 1 + usize::from(matches!(self.byte(1), b'+' | b'-'));
            if !self.byte(0).is_ascii_digit() {
                self.refuse(595, start, "The `e` in this number needs an exponent after it, as in `1e6`.");
            }
            self.digits(10, start);
        }
    }

    fn finish_real(&mut self, start: usize) {
        let digits = self.source[start..self.at].replace('_', "");
        let value: f64 = digits.parse().unwrap_or(0.0);
        let suffix = self.byte(0).to_ascii_lowercase();
        self.at += usize::from(matches!(suffix, b'f' | b'd' | b'm'));
        let (name, fits) = match suffix {
            b'f' => ("float", (value as f32).is_finite()),
            b'm' if value == DECIMAL_BOUND => {
                ("decimal", digits.parse::<u128>().map_or(true, |exact| exact >> 96 == 0))
            }
            b'm' => ("decimal", value < DECIMAL_BOUND),
            _ => ("double", value.is_finite()),
        };
        if !fits {
            self.refuse(594, start, format!("This number is too large for the type `{name}`."));
        }
        self.push(TokenKind::Real, start);
    }
}
