//! The library's table as the checker sees it. It is read once in a process.

mod headers;
mod reader;
pub mod real;
mod signatures;

use std::ops::Range;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use self::reader::{Parser, Reader};
use super::model::{Code, Member, MemberId, Parameter};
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

    /// The overloads of a method, or of `new`, that real .NET declares in the class. Their parameters go in the pool.
    /// `None` if one cannot be read. A parameter of the type `ERROR` stands for an interface or a delegate that the library lacks.
    pub fn real_overloads(
        &self,
        class: u16,
        name: &str,
        universe: &mut Universe,
        parameters: &mut Vec<Parameter>,
    ) -> Option<Vec<Member>> {
        let facts = &self.classes[usize::from(class)];
        let (type_name, outer) =
            (universe.table.name(facts.ty), ["A", "B", "C", "D", "E", "F", "G", "H"].get(..facts.generics.len())?);
        let mut parser = Parser { catalogue: self, universe, parameters, unknown: Some(TypeId::ERROR) };
        real::overloads(&type_name, name)
            .map(|signature| parser.read_member(class, outer, Reader(signature), Code::None))
            .collect()
    }

    fn parse<T>(&mut self, read: impl FnOnce(&mut Parser) -> T) -> T {
        let (mut universe, mut parameters) = (std::mem::take(&mut self.universe), std::mem::take(&mut self.parameters));
        let result =
            read(&mut Parser { catalogue: self, universe: &mut universe, parameters: &mut parameters, unknown: None });
        (self.universe, self.parameters) = (universe, parameters);
        result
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
    use super::{CATALOGUE, real};

    #[test]
    fn every_header_and_signature_can_be_read() {
        assert!(CATALOGUE.faults.is_empty(), "{:#?}", CATALOGUE.faults);
    }

    #[test]
    fn the_list_of_real_names_describes_every_class() {
        let names = CATALOGUE.classes.iter().map(|class| CATALOGUE.universe.table.name(class.ty));
        let undescribed: Vec<String> = names.filter(|name| real::members(name).is_none()).collect();
        assert!(undescribed.is_empty(), "run scripts/list-dotnet-names for {undescribed:?}");
    }
}
