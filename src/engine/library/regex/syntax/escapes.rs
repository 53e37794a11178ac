//! The parts of a pattern that follow a backslash or stand in square brackets.

use super::{DEEPEST_NESTING, Piece, Reader, Refusal};
use crate::engine::library::regex::option;
use crate::engine::library::regex::set::{Class, Set};
use crate::engine::library::text::ascii;

impl Reader<'_> {
    pub(super) fn escape(&mut self) -> Result<(), Refusal> {
        let anchors = [("b", r"\b"), ("B", r"\B"), ("A", r"\A"), ("z", r"\z"), ("Z", r"(?=\n?\z)")];
        if let Some((_, anchor)) = anchors.into_iter().find(|(letter, _)| self.take(letter)) {
            self.pieces.push(Piece::Verbatim(anchor));
        } else if let Some(class) = self.class()? {
            self.push_set(Set { classes: vec![class], ..Set::default() });
        } else if let Some(name) = self.reference()? {
            self.pieces.push(Piece::Reference { name, ignore_case: self.has(option::IGNORE_CASE), at: self.at });
        } else {
            let unit = self.escaped_unit()?;
            self.push_unit(unit);
        }
        Ok(())
    }

    /// `\1`, `\k<name>` or the older `\<name>`, after the backslash.
    fn reference(&mut self) -> Result<Option<String>, Refusal> {
        let start = self.at;
        if matches!(self.peek(), b'1'..=b'9') {
            return Ok(self.number().map(|number| number.to_string()));
        }
        self.take("k");
        if let Some((_, closing)) = [("<", ">"), ("'", "'")].into_iter().find(|(opening, _)| self.take(opening)) {
            let name = self.word();
            if !name.is_empty() && self.take(closing) {
                return Ok(Some(name));
            }
        }
        self.at = start;
        if matches!(self.peek(), b'k' | b'G') { Err(Refusal::Unsupported("this escape")) } else { Ok(None) }
    }

    /// `\d`, `\p{L}` and the like, after the backslash, and whether it is negated.
    fn class(&mut self) -> Result<Option<(Class, bool)>, Refusal> {
        let letter = self.peek();
        let class = match letter.to_ascii_lowercase() {
            b'd' => Class::Digit,
            b'w' => Class::Word,
            b's' => Class::Space,
            b'p' => return self.category().map(|class| Some((class, letter == b'P'))),
            _ => return Ok(None),
        };
        self.at += 1;
        Ok(Some((class, letter.is_ascii_uppercase())))
    }

    fn category(&mut self) -> Result<Class, Refusal> {
        const NAMES: &str =
            "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po S Sm Sc Sk So Z Zs Zl Zp C Cc Cf";
        self.at += 1;
        let name = if self.take("{") { self.word() } else { String::new() };
        let depends_on_case = self.has(option::IGNORE_CASE) && name.len() == 2 && name.starts_with('L');
        if !self.take("}") || !NAMES.split(' ').any(|known| known == name) || depends_on_case {
            return Err(Refusal::Unsupported("this Unicode category or block"));
        }
        Ok(Class::Category(name.as_bytes()[0], name.as_bytes().get(1).copied()))
    }

    fn escaped_unit(&mut self) -> Result<u16, Refusal> {
        let &unit = self.pattern.get(self.at).ok_or_else(|| self.invalid(r"Illegal \ at end of pattern."))?;
        self.at += 1;
        Ok(match ascii(unit) {
            b'a' => 7,
            b'b' => 8,
            b't' => 9,
            b'n' => 10,
            b'v' => 11,
            b'f' => 12,
            b'r' => 13,
            b'e' => 27,
            b'x' => self.code(16, 2, 2)?,
            b'u' => self.code(16, 4, 4)?,
            b'0'..=b'7' => {
                self.at -= 1;
                self.code(8, 1, 3)? & 0xff
            }
            b'c' => return Err(Refusal::Unsupported("a control escape")),
            _ if Class::Word.contains(unit) => {
                return Err(
                    self.invalid(&format!(r"Unrecognized escape sequence \{}.", String::from_utf16_lossy(&[unit])))
                );
            }
            _ => unit,
        })
    }

    fn code(&mut self, radix: u32, fewest: usize, most: usize) -> Result<u16, Refusal> {
        let digits =
            self.pattern[self.at..].iter().take(most).map_while(|&unit| char::from(ascii(unit)).to_digit(radix));
        let (code, count) = digits.fold((0, 0), |(code, count), digit| (code * radix + digit, count + 1));
        self.at += count;
        if count < fewest { Err(Refusal::Unsupported("an incomplete character code")) } else { Ok(code as u16) }
    }

    /// Reads from after `[` to after its `]`.
    pub(super) fn set(&mut self, depth: usize) -> Result<Set, Refusal> {
        let mut set = Set { is_negated: self.take("^"), ..Set::default() };
        let start = self.at;
        let mut range_start = None;
        while let Some(&bare) = self.pattern.get(self.at) {
            let is_first = self.at == start;
            self.at += 1;
            let mut unit = bare;
            match ascii(bare) {
                b']' if !is_first => return Ok(set),
                b'\\' if self.at < self.pattern.len() => {
                    if let Some(class) = self.class()? {
                        if range_start.is_some() {
                            let letter = char::from(ascii(self.pattern[self.at - 1]));
                            return Err(self.invalid(&format!(r"Cannot include class \{letter} in character range.")));
                        }
                        set.classes.push(class);
                        continue;
                    }
                    unit = self.escaped_unit()?;
                }
                _ => {}
            }
            let opens_range =
                self.peek() == b'-' && self.at + 1 < self.pattern.len() && ascii(self.pattern[self.at + 1]) != b']';
            let is_escaped_dash = unit != bare && ascii(unit) == b'-';
            match range_start.take() {
                Some(first) if ascii(bare) == b'[' => {
                    set.ranges.push((first, first));
                    self.subtract_from(&mut set, depth)?;
                }
                Some(first) if first > unit => return Err(self.invalid("[x-y] range in reverse order.")),
                Some(first) => set.ranges.push((first, unit)),
                None if opens_range && !is_escaped_dash => (range_start, self.at) = (Some(unit), self.at + 1),
                None if ascii(bare) == b'-' && !is_first && self.take("[") => self.subtract_from(&mut set, depth)?,
                None => set.ranges.push((unit, unit)),
            }
        }
        Err(self.invalid("Unterminated [] set."))
    }

    fn subtract_from(&mut self, set: &mut Set, depth: usize) -> Result<(), Refusal> {
        if depth > DEEPEST_NESTING {
            return Err(Refusal::Unsupported("sets nested this deeply"));
        }
        set.subtracted = Some(Box::new(self.set(depth + 1)?));
        if self.at < self.pattern.len() && self.peek() != b']' {
            return Err(self.invalid("A subtraction must be the last element in a character class."));
        }
        Ok(())
    }
}
