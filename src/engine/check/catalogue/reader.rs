//! A cursor over a header or signature, and the types written there.

use super::Catalogue;
use crate::engine::check::model::Parameter;
use crate::engine::check::universe::{TypeVec, Universe};
use crate::engine::types::{Shape, TypeId};
use crate::syntax::Symbol;

#[derive(Clone, Copy)]
pub struct Reader(pub &'static str);

impl Reader {
    /// Passes this punctuation if it is next.
    pub fn eat(&mut self, sign: &str) -> bool {
        self.0.trim_ascii_start().strip_prefix(sign).map(|rest| self.0 = rest).is_some()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let mut ahead = *self;
        (ahead.word() == word).then(|| *self = ahead).is_some()
    }

    pub fn word(&mut self) -> &'static str {
        self.until(|letter| !letter.is_ascii_alphanumeric() && letter != b'_')
    }

    pub fn until(&mut self, ends: impl Fn(u8) -> bool) -> &'static str {
        let text = self.0.trim_ascii_start();
        let (taken, rest) = text.split_at(text.bytes().position(ends).unwrap_or(text.len()));
        self.0 = rest;
        taken.trim_ascii_end()
    }
}

/// Reads into a universe and a pool of parameters: the catalogue's own, or those of one check.
pub struct Parser<'a> {
    pub catalogue: &'a Catalogue,
    pub universe: &'a mut Universe,
    pub parameters: &'a mut Vec<Parameter>,
    /// What a type that the library lacks is read as.
    pub unknown: Option<TypeId>,
}

impl Parser<'_> {
    /// `within` is the class whose nested classes may be named without it.
    pub(super) fn read_type(&mut self, text: &mut Reader, generics: &[&str], within: u16) -> Option<TypeId> {
        let mut ty = match text.eat("(") {
            true => self.read_tuple(text, generics, within)?,
            false => self.read_named(text, generics, within)?,
        };
        if text.eat("?") {
            ty = self.universe.intern(Shape::Nullable, &[ty]);
        }
        while text.eat("[") {
            let rank = text.until(|letter| letter == b']').len() as u8 + 1;
            text.eat("]").then_some(())?;
            ty = self.universe.intern(Shape::Array { rank }, &[ty]);
        }
        Some(ty)
    }

    fn read_tuple(&mut self, text: &mut Reader, generics: &[&str], within: u16) -> Option<TypeId> {
        let (mut elements, mut names) = (TypeVec::new(), Vec::new());
        while !text.eat(")") {
            elements.push(self.read_type(text, generics, within)?);
            names.push(text.word().to_owned());
            text.eat(",");
        }
        let names = self.universe.element_names(names);
        Some(self.universe.intern(Shape::Tuple(names), &elements))
    }

    fn read_named(&mut self, text: &mut Reader, generics: &[&str], within: u16) -> Option<TypeId> {
        let mut name = text.word();
        if let Some(position) = generics.iter().rposition(|generic| *generic == name) {
            return Some(self.universe.intern(Shape::Parameter(position as u32), &[]));
        }
        if let Some(position) = TypeId::KEYWORDS.iter().position(|names| names.0 == name) {
            return Some(TypeId(position as u32));
        }
        let mut arguments = TypeVec::new();
        if text.0.starts_with('<') && text.eat("<") {
            while !text.eat(">") {
                arguments.push(self.read_type(text, generics, within)?);
                text.eat(",");
            }
        }
        let mut outer = None;
        if text.eat(".") {
            outer = self.universe.class_of(self.catalogue.class(name, arguments.len())?);
            name = text.word();
        }
        let mut classes = self.catalogue.classes_named(Symbol::of(name));
        let Some(class) = classes.find(|class| class.outer == outer && class.generics.len() == arguments.len()) else {
            return self
                .catalogue
                .classes_named(Symbol::of(name))
                .find(|class| class.outer == Some(within))
                .map(|class| class.ty)
                .or(self.unknown);
        };
        let ty = class.ty;
        drop(classes);
        let arguments = self.universe.list(&arguments);
        Some(self.universe.substitute(ty, arguments))
    }
}
