//! Reads a pattern in .NET's syntax into pieces, and numbers its groups as .NET does: the unnamed ones first.

mod escapes;

use super::option;
use super::set::{Class, Set};
use crate::engine::library::text::{ascii, ascii_at};

const DEEPEST_NESTING: usize = 30;

pub enum Piece {
    /// Syntax of `fancy-regex`.
    Verbatim(&'static str),
    Unit(u16),
    Set {
        set: Set,
        ignore_case: bool,
    },
    Repeat {
        least: u32,
        most: Option<u32>,
        is_lazy: bool,
    },
    /// By a name or a number. `at` is its end in the pattern.
    Reference {
        name: String,
        ignore_case: bool,
        at: usize,
    },
}

#[derive(Clone)]
pub enum Refusal {
    /// .NET's offset and its words.
    Invalid(usize, String),
    Unsupported(&'static str),
}

pub struct Group {
    pub name: String,
    /// The places among the pattern's capturing parentheses, from 1, of those that have this name.
    pub places: Vec<usize>,
}

pub struct Syntax {
    pub pieces: Vec<Piece>,
    /// By .NET's number. Group 0 is the whole match.
    pub groups: Vec<Group>,
    /// Some group may capture more than once.
    pub repeats_groups: bool,
}

impl Syntax {
    pub fn read(pattern: &[u16], options: u32) -> Result<Syntax, Refusal> {
        let mut reader =
            Reader { pattern, at: 0, options, pieces: Vec::new(), names: Vec::new(), repeats_groups: false };
        reader.sequence(0)?;
        if reader.at < pattern.len() {
            return Err(Refusal::Invalid(reader.at + 1, "Too many )'s.".into()));
        }
        let mut groups = vec![Group { name: "0".into(), places: vec![0] }];
        let places = || (1..).zip(&reader.names);
        for (place, _) in places().filter(|(_, name)| name.is_none()) {
            groups.push(Group { name: groups.len().to_string(), places: vec![place] });
        }
        for (place, name) in places().filter_map(|(place, name)| Some((place, name.as_ref()?))) {
            match groups.iter_mut().find(|group| group.name == *name) {
                Some(group) => group.places.push(place),
                None => groups.push(Group { name: name.clone(), places: vec![place] }),
            }
        }
        let syntax = Syntax { pieces: reader.pieces, groups, repeats_groups: reader.repeats_groups };
        syntax.pieces.iter().try_for_each(|piece| syntax.check_reference(piece))?;
        Ok(syntax)
    }

    /// The number of the group with this name or number.
    pub fn number_of(&self, name: &str) -> Option<usize> {
        let number = name.parse().ok().filter(|&number| number < self.groups.len() && !name.starts_with('+'));
        number.or_else(|| self.groups.iter().position(|group| group.name == name))
    }

    /// As [`Syntax::number_of`], but in a pattern with names a named group is not found by its number.
    pub fn group_named(&self, name: &[u16]) -> Option<usize> {
        self.groups.iter().position(|group| group.name.encode_utf16().eq(name.iter().copied()))
    }

    fn check_reference(&self, piece: &Piece) -> Result<(), Refusal> {
        let Piece::Reference { name, at, .. } = piece else { return Ok(()) };
        match (self.number_of(name), name.parse::<u32>()) {
            (Some(number @ 1..), _) if self.groups[number].places.len() == 1 => Ok(()),
            (Some(_), _) | (None, Ok(10..)) => Err(Refusal::Unsupported("this backreference")),
            (None, Ok(_)) => Err(Refusal::Invalid(*at, format!("Reference to undefined group number {name}."))),
            (None, Err(_)) => Err(Refusal::Invalid(*at, format!("Reference to undefined group name '{name}'."))),
        }
    }
}

struct Reader<'a> {
    pattern: &'a [u16],
    at: usize,
    options: u32,
    pieces: Vec<Piece>,
    /// Of each capturing parenthesis so far.
    names: Vec<Option<String>>,
    repeats_groups: bool,
}

impl Reader<'_> {
    /// Reads up to a closing parenthesis or the end.
    fn sequence(&mut self, depth: usize) -> Result<(), Refusal> {
        let mut follows_repeat = false;
        loop {
            self.skip_blanks()?;
            if self.at == self.pattern.len() || self.peek() == b')' {
                return Ok(());
            }
            if self.take("|") {
                self.pieces.push(Piece::Verbatim("|"));
                follows_repeat = false;
                continue;
            }
            let (start, sign) = (self.at, char::from(self.peek()));
            if self.repeat()?.is_some() {
                let cause = if follows_repeat {
                    format!("Nested quantifier '{sign}'.")
                } else {
                    format!("Quantifier '{sign}' following nothing.")
                };
                return Err(Refusal::Invalid(start + 1, cause));
            }
            let (first_piece, groups) = (self.pieces.len(), self.names.len());
            self.atom(depth)?;
            self.skip_blanks()?;
            let repeat = if self.pieces.len() > first_piece { self.repeat()? } else { None };
            follows_repeat = repeat.is_some();
            if let Some(Piece::Repeat { most, .. }) = repeat {
                self.repeats_groups |= most != Some(1) && self.names.len() > groups;
            }
            self.pieces.extend(repeat);
        }
    }

    fn atom(&mut self, depth: usize) -> Result<(), Refusal> {
        let unit = self.pattern[self.at];
        self.at += 1;
        let is_multiline = self.has(option::MULTILINE);
        match ascii(unit) {
            b'(' => return self.group(depth + 1),
            b'\\' => return self.escape(),
            b'^' => self.pieces.push(Piece::Verbatim(if is_multiline { "(?m:^)" } else { r"\A" })),
            b'$' => self.pieces.push(Piece::Verbatim(if is_multiline { "(?m:$)" } else { r"(?=\n?\z)" })),
            b'.' => self.pieces.push(Piece::Verbatim(if self.has(option::SINGLELINE) { "(?s:.)" } else { r"[^\n]" })),
            b'[' => {
                let set = self.set(depth)?;
                self.push_set(set);
            }
            _ => self.push_unit(unit),
        }
        Ok(())
    }

    fn group(&mut self, depth: usize) -> Result<(), Refusal> {
        if depth > DEEPEST_NESTING {
            return Err(Refusal::Unsupported("groups nested this deeply"));
        }
        let outer_options = self.options;
        let known = ["(?:", "(?=", "(?!", "(?<=", "(?<!", "(?>"].into_iter().find(|opening| self.take(&opening[1..]));
        let opening = match known {
            Some(opening) => opening,
            None if self.take("?<") => self.named_group(">")?,
            None if self.take("?'") => self.named_group("'")?,
            None if self.peek() == b'?' && ascii_at(self.pattern, self.at + 1) != b')' => {
                if !self.inline_options()? {
                    return Ok(());
                }
                "(?:"
            }
            None if self.has(option::EXPLICIT_CAPTURE) => "(?:",
            None => {
                self.names.push(None);
                "("
            }
        };
        self.pieces.push(Piece::Verbatim(opening));
        self.sequence(depth)?;
        if !self.take(")") {
            return Err(self.invalid("Not enough )'s."));
        }
        self.pieces.push(Piece::Verbatim(")"));
        self.options = outer_options;
        Ok(())
    }

    fn named_group(&mut self, closing: &str) -> Result<&'static str, Refusal> {
        let name = self.word();
        if name.starts_with(|first: char| first.is_ascii_digit())
            || self.peek() == b'-'
            || self.at == self.pattern.len()
        {
            return Err(Refusal::Unsupported("a numbered or balancing group"));
        }
        if name.is_empty() || !self.take(closing) {
            return Err(self.invalid("Invalid group name: Group names must begin with a word character."));
        }
        self.names.push(Some(name));
        Ok("(")
    }

    /// Reads `?imnsx-imnsx` and what ends it, and says whether a group follows.
    fn inline_options(&mut self) -> Result<bool, Refusal> {
        self.at += 1;
        if self.peek() == b'(' {
            return Err(Refusal::Unsupported("a conditional group"));
        }
        let mut turns_on = true;
        loop {
            let letter = self.peek().to_ascii_lowercase();
            self.at = self.pattern.len().min(self.at + 1);
            let flag = match letter {
                b'i' => option::IGNORE_CASE,
                b'm' => option::MULTILINE,
                b'n' => option::EXPLICIT_CAPTURE,
                b's' => option::SINGLELINE,
                b'x' => option::IGNORE_WHITE_SPACE,
                b'-' | b'+' => {
                    turns_on = letter == b'+';
                    continue;
                }
                b':' | b')' => return Ok(letter == b':'),
                _ => return Err(self.invalid("Unrecognized grouping construct.")),
            };
            self.options = if turns_on { self.options | flag } else { self.options & !flag };
        }
    }

    fn repeat(&mut self) -> Result<Option<Piece>, Refusal> {
        let start = self.at;
        let (least, most) = match () {
            () if self.take("*") => (0, None),
            () if self.take("+") => (1, None),
            () if self.take("?") => (0, Some(1)),
            () if self.take("{") => {
                let least = self.number();
                let most = if self.take(",") { self.number() } else { least };
                let Some(least) = least.filter(|_| self.take("}")) else {
                    self.at = start;
                    return Ok(None);
                };
                (least, most)
            }
            () => return Ok(None),
        };
        self.skip_blanks()?;
        let is_lazy = self.take("?");
        if most.is_some_and(|most| most < least) {
            return Err(self.invalid("Illegal {x,y} with x > y."));
        }
        Ok(Some(Piece::Repeat { least, most, is_lazy }))
    }

    fn skip_blanks(&mut self) -> Result<(), Refusal> {
        loop {
            let ignores_blanks = self.has(option::IGNORE_WHITE_SPACE);
            let end = match self.peek() {
                b' ' | b'\t' | b'\n' | b'\r' | 12 if ignores_blanks => self.peek(),
                b'#' if ignores_blanks => b'\n',
                _ if self.take("(?#") => b')',
                _ => return Ok(()),
            };
            let length = self.pattern[self.at..].iter().position(|&unit| ascii(unit) == end);
            self.at = length.map_or(self.pattern.len(), |length| self.at + length + 1);
            if length.is_none() && end == b')' {
                return Err(self.invalid("Unterminated (?#...) comment."));
            }
        }
    }

    fn push_unit(&mut self, unit: u16) {
        if self.has(option::IGNORE_CASE) {
            self.push_set(Set::of_unit(unit))
        } else {
            self.pieces.push(Piece::Unit(unit))
        }
    }

    fn push_set(&mut self, set: Set) {
        self.pieces.push(Piece::Set { set, ignore_case: self.has(option::IGNORE_CASE) });
    }

    fn number(&mut self) -> Option<u32> {
        let mut number = None;
        while let Some(digit) = char::from(self.peek()).to_digit(10) {
            number = Some(number.unwrap_or(0_u32).saturating_mul(10).saturating_add(digit));
            self.at += 1;
        }
        number
    }

    fn word(&mut self) -> String {
        let start = self.at;
        self.at += self.pattern[start..].iter().take_while(|&&unit| Class::Word.contains(unit)).count();
        String::from_utf16_lossy(&self.pattern[start..self.at])
    }

    fn peek(&self) -> u8 {
        ascii_at(self.pattern, self.at)
    }

    fn take(&mut self, expected: &str) -> bool {
        let is_next =
            expected.bytes().enumerate().all(|(offset, byte)| ascii_at(self.pattern, self.at + offset) == byte);
        self.at += if is_next { expected.len() } else { 0 };
        is_next
    }

    fn has(&self, option: u32) -> bool {
        self.options & option != 0
    }

    fn invalid(&self, cause: &str) -> Refusal {
        Refusal::Invalid(self.at, cause.into())
    }
}
