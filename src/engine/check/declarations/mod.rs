//! From the declarations in a file to its types, their members and their bodies.

mod bases;
mod bodies;
mod constants;
mod constructors;
mod definitions;
mod entry;
mod interfaces;
mod layout;
mod members;
mod records;
mod rules;
mod signatures;
mod statics;
mod usings;

use super::Binder;
use super::model::{Definition, Member, MemberId, Parameter, Space, TypeParameter};
use super::scopes::Context;
use crate::engine::Entry;
use crate::engine::types::{FunctionId, Slot};
use crate::syntax::{Kind, Modifiers, NodeId, Symbol};

/// What `dotnet new console` gives every file.
const IMPLICIT_USINGS: [Symbol; 7] = [
    Symbol::of("System"),
    Symbol::of("System.Collections.Generic"),
    Symbol::of("System.Linq"),
    Symbol::of("System.IO"),
    Symbol::of("System.Net.Http"),
    Symbol::of("System.Threading"),
    Symbol::of("System.Threading.Tasks"),
];
const ACCESS: Modifiers =
    Modifiers(Modifiers::PUBLIC.0 | Modifiers::PRIVATE.0 | Modifiers::PROTECTED.0 | Modifiers::INTERNAL.0);

#[derive(Default)]
pub struct Declared {
    pub spaces: Vec<Space>,
    pub definitions: Vec<Definition>,
    pub members: Vec<Member>,
    pub parameters: Vec<Parameter>,
    pub type_parameters: Vec<TypeParameter>,
    pub extensions: Vec<MemberId>,
    pub has_nested_types: bool,
    /// A `using static` names a type that the library lacks, so any unknown name may be its member.
    pub has_lacking_import: bool,
    /// Every type has its members.
    pub is_complete: bool,
    has_errors: bool,
    /// Those named with an interface that has them.
    explicit_members: Vec<MemberId>,
    top_level: Vec<NodeId>,
    slots_used: u32,
}

impl Binder<'_> {
    /// Checks the whole tree, and gives its entry point if it has one.
    pub(super) fn program(&mut self, entry: &Entry) -> Option<FunctionId> {
        self.flow.clear();
        self.declared.slots_used = Slot::FIRST_FREE;
        self.declared.spaces.push(Space { usings: IMPLICIT_USINGS[..].into(), ..Space::default() });
        self.collect(self.tree.root(), 0);
        (0..self.declared.spaces.len()).for_each(|space| self.resolve_usings(space));
        let definitions = 0..self.declared.definitions.len();
        definitions.clone().for_each(|definition| self.find_bases(definition));
        definitions.clone().for_each(|definition| self.find_supertypes(definition));
        definitions.clone().for_each(|definition| self.declare_members(definition));
        self.declared.is_complete = true;
        definitions.clone().for_each(|definition| self.lay_out(definition));
        definitions.clone().for_each(|definition| self.check_definition(definition));
        definitions.clone().for_each(|definition| self.evaluate_constants(definition));
        self.declared.has_errors = self.report.failures > 0;
        self.bind_statics();
        definitions.for_each(|definition| self.bind_bodies(definition));
        let start = self.entry_point(entry);
        self.context = Context::default();
        self.module.unreachable.sort_by_key(|statement| (self.tree.span(*statement), *statement));
        self.module.unreachable.dedup();
        start
    }

    fn enter_definition(&mut self, index: usize, space: usize) {
        let generics = self.declared.definitions[index].generics;
        self.context = Context {
            space,
            definition: Some(index),
            generics,
            visible_from: self.scopes.variables.len(),
            ..Context::default()
        };
    }

    fn member_ids(&self, definition: usize) -> impl Iterator<Item = MemberId> + use<> {
        self.declared.definitions[definition].members.clone().map(MemberId)
    }
}

impl<'t> Binder<'t> {
    fn member_nodes(&self, node: NodeId) -> &'t [NodeId] {
        let has_members = matches!(self.tree.kind(node), Kind::Class | Kind::Struct | Kind::Interface);
        if has_members { self.tree.children(self.tree.child(node, 3)) } else { &[] }
    }
}
