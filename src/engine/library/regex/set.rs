//! Sets of UTF-16 units, as .NET defines `\w`, `\p{Lu}` and the like, written out as ranges for `fancy-regex`.

use std::fmt::Write;

use unicode_general_category::GeneralCategory;

use crate::engine::library::character;

/// Where the surrogates go, since they are no `char`s: a plane that UTF-16 units cannot reach.
const SURROGATE_PLANE: u32 = 0xf_0000;

#[derive(Default)]
pub struct Set {
    pub ranges: Vec<(u16, u16)>,
    /// Each with whether it is negated.
    pub classes: Vec<(Class, bool)>,
    pub is_negated: bool,
    pub subtracted: Option<Box<Set>>,
}

#[derive(Clone, Copy)]
pub enum Class {
    Digit,
    Word,
    Space,
    /// A Unicode category by its one or two letters.
    Category(u8, Option<u8>),
}

impl Class {
    pub fn contains(self, unit: u16) -> bool {
        match self {
            Class::Digit => character::is_digit(unit),
            Class::Space => character::is_white_space(unit),
            Class::Word => {
                use GeneralCategory::{ConnectorPunctuation, DecimalNumber, NonspacingMark, SpacingMark};
                character::is_letter(unit)
                    || matches!(
                        character::category(unit),
                        DecimalNumber | ConnectorPunctuation | NonspacingMark | SpacingMark
                    )
            }
            Class::Category(major, minor) => {
                let name = character::category(unit).abbreviation().as_bytes();
                name[0] == major && minor.is_none_or(|minor| name[1] == minor)
            }
        }
    }
}

impl Set {
    pub fn of_unit(unit: u16) -> Set {
        Set { ranges: vec![(unit, unit)], ..Set::default() }
    }

    /// Writes the members up to `last`.
    pub fn write(&self, out: &mut String, last: u16, ignore_case: bool) {
        let mut members = (0..=last).filter(|&unit| self.contains(unit, ignore_case)).map(letter_of).peekable();
        if members.peek().is_none() {
            return out.push_str(r"\x{10ffff}");
        }
        out.push('[');
        while let Some(first) = members.next() {
            let mut end = u32::from(first);
            while members.next_if(|&next| u32::from(next) == end + 1).is_some() {
                end += 1;
            }
            // Writing to a string never fails.
            let _ = write!(out, r"\x{{{:x}}}-\x{{{end:x}}}", u32::from(first));
        }
        out.push(']');
    }

    fn contains(&self, unit: u16, ignore_case: bool) -> bool {
        let is_listed = |unit: u16| self.ranges.iter().any(|&(first, last)| (first..=last).contains(&unit));
        let is_member = is_listed(unit)
            || (ignore_case && (is_listed(character::to_lower(unit)) || is_listed(character::to_upper(unit))))
            || self.classes.iter().any(|&(class, is_negated)| class.contains(unit) != is_negated);
        is_member != self.is_negated && !self.subtracted.as_ref().is_some_and(|set| set.contains(unit, ignore_case))
    }
}

/// The one `char` that stands for a unit, in patterns and in inputs.
pub fn letter_of(unit: u16) -> char {
    char::from_u32(unit.into()).or(char::from_u32(SURROGATE_PLANE + u32::from(unit))).unwrap_or_default()
}
