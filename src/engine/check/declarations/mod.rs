//! From the declarations in a file to its types, their members and their bodies.

mod bases;
mod bodies;
mod constants;
mod constructors;
mod entry;
mod layout;
mod members;
mod records;
mod rules;
mod signatures;
mod statics;

use smallvec::smallvec;

use super::Binder;
use super::catalogue::real;
use super::model::{Container, Definition, Member, MemberId, Parameter, Progress, Space, TypeParameter, qualify};
use super::scopes::Context;
use crate::engine::Entry;
use crate::engine::ir::Slice;
use crate::engine::types::{Category, FunctionId, Shape, Slot, TypeId};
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
const MAX_DEFINITIONS: usize = 300;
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

    /// Notes the directives, types and statements of the file or of a namespace.
    fn collect(&mut self, node: NodeId, space: usize) {
        let tree = self.tree;
        if !self.enter(node) {
            return;
        }
        for &item in tree.children(node) {
            match tree.kind(item) {
                Kind::Using => self.declared.spaces[space].directives.push(item),
                Kind::Namespace => {
                    let inner = tree.name(item).split('.').fold(space, |outer, name| self.open_namespace(outer, name));
                    self.collect(item, inner);
                }
                Kind::Class | Kind::Struct | Kind::Interface | Kind::Enum | Kind::Delegate => {
                    self.collect_type(item, space, None)
                }
                Kind::Unsupported => _ = unsupported!(self, item, "{}", tree.name(item)),
                _ if space == 0
                    && !matches!(
                        tree.kind(item),
                        Kind::Field | Kind::Property | Kind::Constructor | Kind::Operator
                    ) =>
                {
                    let is_late = self.declared.top_level.is_empty()
                        && (self.declared.spaces.len() > 1 || !self.declared.definitions.is_empty());
                    if is_late {
                        refuse!(
                            self,
                            8803,
                            item,
                            "This is outside any class, after a class or a namespace. Is there a brace too many?"
                        );
                    }
                    self.declared.top_level.push(item);
                }
                _ => _ = refuse!(self, 116, item, "This must be inside a class. Is there a brace too many?"),
            }
        }
        self.depth -= 1;
    }

    fn open_namespace(&mut self, outer: usize, name: &str) -> usize {
        let around = &self.declared.spaces[outer];
        let text = if around.text.is_empty() { name.to_owned() } else { [&around.text, ".", name].concat() };
        self.declared.spaces.push(Space {
            parent: Some(outer),
            namespace: qualify(around.namespace, name),
            text,
            ..Space::default()
        });
        self.declared.spaces.len() - 1
    }

    fn collect_type(&mut self, node: NodeId, space: usize, outer: Option<usize>) {
        let (tree, namespace) = (self.tree, self.declared.spaces[space].namespace);
        if self.declared.definitions.len() >= MAX_DEFINITIONS {
            unsupported!(self, node, "more than {MAX_DEFINITIONS} types");
            return;
        }
        let (category, written) = match tree.kind(node) {
            Kind::Class => (Category::Class, tree.child(node, 0)),
            Kind::Struct => (Category::Struct, tree.child(node, 0)),
            Kind::Interface => (Category::Interface, tree.child(node, 0)),
            Kind::Delegate => (Category::Delegate, tree.child(node, 1)),
            _ => (Category::Enum, NodeId::ABSENT),
        };
        let (name, mut modifiers, own_generics) =
            (tree.symbol(node), tree.modifiers(node), tree.children(written).len());
        if outer.is_none() && modifiers.has(Modifiers::PRIVATE | Modifiers::PROTECTED) {
            refuse!(self, 1527, node, "A type outside any class can only be public or internal.");
        } else if outer.is_none() && !modifiers.has(ACCESS) {
            modifiers = modifiers | Modifiers::INTERNAL;
        }
        let is_same = |it: &Definition| {
            (it.name, it.namespace, it.outer, it.own_generics) == (name, namespace, outer, own_generics)
        };
        let index = match self.declared.definitions.iter().position(is_same) {
            Some(index) => {
                let definition = &mut self.declared.definitions[index];
                let partials = [definition.modifiers, modifiers].map(|it| it.has(Modifiers::PARTIAL));
                if partials != [true, true] || definition.category != category {
                    let code = if partials.contains(&true) { 260 } else { 101 + u16::from(outer.is_some()) };
                    refuse!(self, code, node, "There is already a type named `{}`.", tree.name(node));
                    return;
                }
                definition.parts.push((node, space));
                definition.modifiers = definition.modifiers | modifiers;
                index
            }
            None => {
                let around = outer.map_or(Slice::default(), |outer| self.declared.definitions[outer].generics);
                let generics = self.declare_generics(around, written);
                let (index, arguments) =
                    (self.declared.definitions.len(), self.universe.parameters(generics.len as usize));
                let arguments = self.universe.table.list(arguments).to_vec();
                let ty = self.universe.intern(Shape::User(index as u32), &arguments);
                self.declared.has_nested_types |= outer.is_some();
                self.declared.definitions.push(Definition {
                    name,
                    namespace,
                    outer,
                    parts: smallvec![(node, space)],
                    category,
                    modifiers,
                    ty,
                    generics,
                    own_generics,
                    base: None,
                    interfaces: Vec::new(),
                    supertypes: Vec::new(),
                    underlying: TypeId::INT,
                    members: 0..0,
                    progress: Progress::Named,
                    fields: Vec::new(),
                    methods: Vec::new(),
                    primary: None,
                    is_mutable: false,
                    lazy_statics: None,
                });
                index
            }
        };
        for &member in self.member_nodes(node) {
            if matches!(tree.kind(member), Kind::Class | Kind::Struct | Kind::Interface | Kind::Enum | Kind::Delegate) {
                self.collect_type(member, space, Some(index));
            }
        }
    }

    fn resolve_usings(&mut self, space: usize) {
        let tree = self.tree;
        // A directive does not see the others beside it.
        let implicit = std::mem::take(&mut self.declared.spaces[space].usings);
        let mut resolved = Space { usings: implicit, ..Space::default() };
        self.context = Context { space, ..Context::default() };
        for directive in std::mem::take(&mut self.declared.spaces[space].directives) {
            let (name, is_static) = (tree.child(directive, 0), tree.modifiers(directive).has(Modifiers::STATIC));
            if is_static && self.is_lacking_type(name) {
                self.declared.has_lacking_import = true;
                continue;
            }
            let is_plain = tree.symbol(directive) == Symbol::NONE && !is_static;
            match (is_plain.then(|| self.well_known_namespace(name)).flatten()).unwrap_or_else(|| self.container(name))
            {
                container if tree.symbol(directive) != Symbol::NONE => {
                    resolved.aliases.push((tree.symbol(directive), container))
                }
                Container::Type(TypeId::ERROR) => {}
                Container::Type(ty) if is_static => resolved.static_usings.push(ty),
                Container::Type(ty) => {
                    _ = refuse!(
                        self,
                        138,
                        name,
                        "`{}` is a type, not a namespace. Write `using static`.",
                        self.spell(ty)
                    )
                }
                Container::Namespace(_) if is_static => {
                    _ = refuse!(self, 7007, name, "`using static` needs a type, not a namespace.")
                }
                Container::Namespace(namespace) if resolved.usings.contains(&namespace) => {}
                Container::Namespace(namespace) => resolved.usings.push(namespace),
            }
        }
        let space = &mut self.declared.spaces[space];
        (space.usings, space.static_usings, space.aliases) =
            (resolved.usings, resolved.static_usings, resolved.aliases);
    }

    /// Whether it is the full name of a type that .NET has and the library lacks. Editors add such directives unasked.
    fn is_lacking_type(&self, name: NodeId) -> bool {
        let namespace = Symbol::of(self.tree.written(self.tree.child(name, 0)));
        real::arities(namespace, self.tree.name(name)).any(|arity| arity == 0)
            && self.library.class(self.tree.name(name), 0).is_none()
    }

    /// A short cut for the directives at the top of nearly every file.
    fn well_known_namespace(&self, name: NodeId) -> Option<Container> {
        let namespace = Symbol::of(self.tree.written(name));
        real::namespace(namespace).filter(|_| self.context.space == 0).map(|_| Container::Namespace(namespace))
    }
}

impl<'t> Binder<'t> {
    fn member_nodes(&self, node: NodeId) -> &'t [NodeId] {
        let has_members = matches!(self.tree.kind(node), Kind::Class | Kind::Struct | Kind::Interface);
        if has_members { self.tree.children(self.tree.child(node, 3)) } else { &[] }
    }
}
