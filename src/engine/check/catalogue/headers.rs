//! Reads the header of each class in the library's table.

use std::sync::Arc;

use super::reader::Reader;
use super::{Catalogue, ClassFacts};
use crate::engine::check::universe::{Heritage, Universe};
use crate::engine::library;
use crate::engine::types::{Category, LibraryClass, Shape, TypeId, Variance};
use crate::syntax::{Modifiers, Symbol};

struct Header {
    category: Category,
    modifiers: Modifiers,
    name: &'static str,
    outer: Option<&'static str>,
    generics: Vec<(&'static str, Variance)>,
    /// The bases, the members of an enum, or a delegate's whole signature.
    rest: Reader,
}

impl Catalogue {
    /// Gives the signature of each delegate.
    pub(super) fn read_headers(&mut self) -> Vec<Option<Reader>> {
        let headers: Vec<Header> = library::classes().iter().map(|class| Header::read(Reader(class.header))).collect();
        self.universe = Universe::new(&headers.iter().map(|header| header.generics.len()).collect::<Vec<_>>());
        let mut heritage = Heritage::default();
        for (class, header) in (0..).zip(&headers) {
            let keyword = TypeId::KEYWORDS.iter().position(|names| names.1 == header.name);
            if let Some(keyword) = keyword {
                heritage.keyword_classes[keyword] = Some(class);
            }
            let outer = header.outer.and_then(|outer| headers.iter().position(|header| header.name == outer));
            self.names.entry(Symbol::of(header.name)).or_default().push(class);
            self.classes.push(ClassFacts {
                ty: keyword.map_or(TypeId::of_class(class), |keyword| TypeId(keyword as u32)),
                name: header.name,
                namespace: Symbol::of(library::classes()[usize::from(class)].namespace),
                outer: outer.map(|outer| outer as u16),
                modifiers: header.modifiers,
                generics: header.generics.iter().map(|generic| generic.0).collect(),
                own_generics: if outer.is_some() { 0 } else { header.generics.len() },
            });
        }
        for (class, header) in (0..).zip(&headers) {
            heritage.classes.push((header.category, self.read_bases(class, header.rest)));
        }
        let array_bases = [("Array", 0), ("IList", 1), ("IReadOnlyList", 1), ("IEnumerable", 1)];
        heritage.array_bases = array_bases.iter().filter_map(|(name, arity)| self.class(name, *arity)).collect();
        heritage.enum_base = self.class("Enum", 0);
        self.describe_for_runs(&headers);
        self.universe.inherit(heritage);
        headers.iter().map(|header| (header.category == Category::Delegate).then_some(header.rest)).collect()
    }

    fn read_bases(&mut self, class: u16, mut text: Reader) -> Vec<TypeId> {
        let (mut bases, generics) = (Vec::new(), self.classes[usize::from(class)].generics.clone());
        while text.eat(":") || text.eat(",") {
            match self.parse(|parser| parser.read_type(&mut text, &generics, class)) {
                Some(base) => bases.push(base),
                None => self.faults.push(library::classes()[usize::from(class)].header.to_owned()),
            }
        }
        bases
    }

    fn describe_for_runs(&mut self, headers: &[Header]) {
        let describe = |(header, class): (&Header, &&library::Class)| LibraryClass {
            namespace: class.namespace,
            name: header.name,
            outer: header.outer,
            variances: header.generics.iter().map(|generic| generic.1).collect(),
            members: read_enum_members(header.rest),
        };
        let plain = self.classes.iter().filter(|class| class.generics.is_empty());
        let by_name = Arc::new(plain.map(|class| (class.name, class.ty)).collect());
        let enumerable = self.class("IEnumerable", 1).map(|ty| self.universe.table.shape(ty));
        let interned = self.universe.interned();
        interned.library = headers.iter().zip(library::classes()).map(describe).collect();
        interned.by_name = by_name;
        interned.enumerable = if let Some(Shape::Library(class)) = enumerable { class } else { u16::MAX };
    }
}

impl Header {
    fn read(mut text: Reader) -> Header {
        let mut modifiers = Modifiers::NONE;
        let category = loop {
            match text.word() {
                "static" => modifiers = modifiers | Modifiers::STATIC,
                "abstract" => modifiers = modifiers | Modifiers::ABSTRACT,
                "sealed" => modifiers = modifiers | Modifiers::SEALED,
                "flags" => {}
                "struct" => break Category::Struct,
                "interface" => break Category::Interface,
                "delegate" => break Category::Delegate,
                "enum" => break Category::Enum,
                _ => break Category::Class,
            }
        };
        let signature = text;
        if category == Category::Delegate {
            text.until(|letter| letter == b' ');
        }
        let (mut name, mut outer, mut generics) = (text.word(), None, Vec::new());
        if text.eat("<") {
            loop {
                let variances = [("in", Variance::In), ("out", Variance::Out)];
                let variance = variances.iter().find(|(word, _)| text.eat_word(word));
                generics.push((text.word(), variance.map_or(Variance::None, |variance| variance.1)));
                if !text.eat(",") {
                    break;
                }
            }
            text.eat(">");
        }
        if text.eat(".") {
            (outer, name) = (Some(name), text.word());
        }
        let rest = if category == Category::Delegate { signature } else { text };
        Header { category, modifiers, name, outer, generics, rest }
    }
}

fn read_enum_members(mut text: Reader) -> Vec<(String, i64)> {
    let mut members: Vec<(String, i64)> = Vec::new();
    while text.eat("{") || text.eat(",") {
        let name = text.word();
        let written = text.eat("=").then(|| text.until(|letter| b",}".contains(&letter)).parse().ok());
        let value = written.flatten().unwrap_or_else(|| members.last().map_or(0, |last| last.1 + 1));
        if !name.is_empty() {
            members.push((name.to_owned(), value));
        }
    }
    members
}
