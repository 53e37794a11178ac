//! The library's table as the checker sees it. It is read once in a process.

mod headers;
mod reader;
pub mod real;
mod signatures;

use std::ops::Range;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::model::{Member, MemberId, Parameter};
use super::universe::Universe;
use crate::engine::library;
use crate::engine::types::TypeId;
use crate::syntax::{Modifiers, Symbol};

pub static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(Catalogue::read);

#[derive(Default)]
pub struct Catalogue {
    /// Where every compiler's types start from.
    pub universe: Universe,
    pub classes: Vec<ClassFacts>,
    pub members: Vec<Member>,
    pub parameters: Vec<Parameter>,
    /// The classes of each simple name.
    names: FxHashMap<Symbol, Vec<u16>>,
    groups: FxHashMap<(u16, Symbol), Range<u32>>,
    extensions: FxHashMap<Symbol, Vec<MemberId>>,
    /// The headers and signatures that could not be read.
    faults: Vec<String>,
}

pub struct ClassFacts {
    pub ty: TypeId,
    pub name: &'static str,
    pub namespace: Symbol,
    pub outer: Option<u16>,
    pub modifiers: Modifiers,
    /// With those of the outer class.
    pub generics: Vec<&'static str>,
    pub own_generics: usize,
}

impl Catalogue {
    pub fn classes_named(&self, name: Symbol) -> impl Iterator<Item = &ClassFacts> {
        self.names.get(&name).into_iter().flatten().map(|class| &self.classes[usize::from(*class)])
    }

    /// The class with its own parameters as arguments.
    pub fn class(&self, name: &str, arity: usize) -> Option<TypeId> {
        let mut classes = self.classes_named(Symbol::of(name));
        classes.find(|class| class.own_generics == arity && class.outer.is_none()).map(|class| class.ty)
    }

    pub fn group(&self, class: u16, name: Symbol) -> impl Iterator<Item = MemberId> + use<> {
        self.groups.get(&(class, name)).cloned().unwrap_or_default().map(MemberId)
    }

    pub fn extensions(&self, name: Symbol) -> &[MemberId] {
        self.extensions.get(&name).map_or(&[], Vec::as_slice)
    }

    /// Whether the table says that it lacks this member, or some overload of it.
    pub fn lacks(&self, class: u16, name: &str) -> bool {
        library::classes()[usize::from(class)].missing.split_whitespace().any(|missing| missing == name)
    }

    fn read() -> Catalogue {
        let mut catalogue = Catalogue::default();
        let rests = catalogue.read_headers();
        (0..).zip(rests).for_each(|(class, rest)| catalogue.read_members(class, rest));
        catalogue
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_header_and_signature_can_be_read() {
        assert!(super::CATALOGUE.faults.is_empty(), "{:#?}", super::CATALOGUE.faults);
    }
}
