//! What the name of a type or a namespace stands for.

use super::Binder;
use super::catalogue::real;
use super::model::{Container, qualify, special};
use super::universe::TypeVec;
use crate::engine::types::{Shape, TypeId};
use crate::syntax::{Kind, Modifiers, NodeId, Symbol};

const KEYWORDS: [Symbol; 16] = {
    let (mut symbols, mut at) = ([Symbol::NONE; 16], 0);
    while at < 16 {
        symbols[at] = Symbol::of(TypeId::KEYWORDS[at].0);
        at += 1;
    }
    symbols
};
const SYSTEM: Symbol = Symbol::of("System");
pub(super) const UNKNOWN: Container = Container::Type(TypeId::ERROR);

impl<'t> Binder<'t> {
    /// The type of a variable, an element or an argument.
    pub(super) fn value_type(&mut self, node: NodeId) -> TypeId {
        let ty = self.resolve_type(node);
        if ty == TypeId::VOID {
            refuse!(self, 1547, node, "`void` can only be the return type of a method.");
        } else if self.type_modifiers(ty).has(Modifiers::STATIC) {
            refuse!(self, 723, node, "`{}` is a static class, so no value can have this type.", self.spell(ty));
        } else {
            return ty;
        }
        TypeId::ERROR
    }

    /// `None` for `var`.
    pub(super) fn declared_type(&mut self, node: NodeId) -> Option<TypeId> {
        let node = self.original(node);
        let is_var = self.tree.kind(node) == Kind::Name && self.tree.symbol(node) == special::VAR;
        (!is_var && node != NodeId::ABSENT).then(|| self.value_type(node))
    }

    pub(super) fn resolve_type(&mut self, node: NodeId) -> TypeId {
        match self.container(node) {
            Container::Type(ty) => ty,
            Container::Namespace(_) => {
                refuse!(self, 118, node, "`{}` is a namespace, but is used as a type.", self.quote(node));
                TypeId::ERROR
            }
        }
    }

    pub(super) fn container(&mut self, node: NodeId) -> Container {
        if !self.enter(node) {
            return UNKNOWN;
        }
        let container = match self.tree.kind(node) {
            Kind::Name => self.find_container(node).unwrap_or_else(|| self.unknown_name(node, true)),
            Kind::Member => {
                let outer = self.container(self.tree.child(node, 0));
                self.find_within(outer, node).unwrap_or_else(|| self.unknown_within(outer, node))
            }
            Kind::Choice => self.container(self.tree.child(node, 0)),
            _ => Container::Type(self.composed_type(node)),
        };
        self.depth -= 1;
        container
    }

    fn composed_type(&mut self, node: NodeId) -> TypeId {
        let tree = self.tree;
        match tree.kind(node) {
            Kind::Predefined => match KEYWORDS.iter().position(|keyword| *keyword == tree.symbol(node)) {
                Some(position) => return TypeId(position as u32),
                None => unsupported!(self, node, "the type {}", tree.name(node)),
            },
            Kind::ArrayType => {
                if let Some(&size) = tree.children(node).iter().skip(1).find(|size| **size != NodeId::ABSENT) {
                    refuse!(self, 270, size, "The size of an array belongs after `new`, not in its type.");
                }
                return self.array_type(node);
            }
            Kind::NullableType => {
                let ty = self.value_type(tree.child(node, 0));
                return if self.is_value_type(ty) && self.shape(ty) != Shape::Nullable {
                    self.nullable_of(ty)
                } else {
                    ty
                };
            }
            Kind::TupleType => {
                let elements = tree.children(node);
                let types: TypeVec = elements.iter().map(|it| self.value_type(tree.child(*it, 0))).collect();
                let names: Vec<String> = elements.iter().map(|it| tree.name(*it).to_owned()).collect();
                self.check_tuple_names(&names, node);
                let names = self.universe.element_names(names);
                return self.make(Shape::Tuple(names), &types);
            }
            Kind::Unsupported => unsupported!(self, node, "{}", tree.name(node)),
            _ => refuse!(self, 1031, node, "A type is expected here."),
        };
        TypeId::ERROR
    }

    pub(super) fn check_tuple_names(&mut self, names: &[String], node: NodeId) {
        let repeated = names.iter().enumerate().find(|(at, name)| !name.is_empty() && names[..*at].contains(name));
        if let Some((_, name)) = repeated {
            refuse!(self, 8127, node, "Two elements of this tuple are named `{name}`.");
        }
    }

    /// The type of an `ArrayType`, whatever its own sizes.
    pub(super) fn array_type(&mut self, node: NodeId) -> TypeId {
        let element = self.value_type(self.tree.child(node, 0));
        let rank = self.tree.children(node).len().saturating_sub(1).max(1);
        if rank > 32 {
            unsupported!(self, node, "an array of more than 32 dimensions");
        }
        self.make(Shape::Array { rank: rank.min(32) as u8 }, &[element])
    }

    /// The type or namespace of a `Name`.
    pub(super) fn find_container(&mut self, node: NodeId) -> Option<Container> {
        let (name, written) = (self.tree.symbol(node), self.tree.children(node));
        let generics = &self.declared.type_parameters[self.context.generics.range()];
        if let Some(position) = generics.iter().rposition(|it| it.name == name && written.is_empty()) {
            return Some(Container::Type(self.make(Shape::Parameter(position as u32), &[])));
        }
        let mut around = self.context.definition.filter(|_| self.declared.has_nested_types);
        while let Some(definition) = around {
            if let Some(found) = self.find_within(Container::Type(self.declared.definitions[definition].ty), node) {
                return Some(found);
            }
            around = self.declared.definitions[definition].outer;
        }
        let mut next = Some(self.context.space);
        while let Some(index) = next {
            let space = &self.declared.spaces[index];
            next = space.parent;
            let alias = space.aliases.iter().find(|alias| alias.0 == name && written.is_empty()).map(|alias| alias.1);
            let own = self.types_in(&[space.namespace], name, written.len()).next();
            let mut imported = self.types_in(&space.usings, name, written.len());
            let (first, second) = (imported.next(), imported.next());
            drop(imported);
            let namespace = space.namespace;
            if let Some(ty) = own {
                return Some(self.construct(ty, &[], node));
            }
            if let Some(found) = self.find_namespace(namespace, node).or(alias) {
                return Some(found);
            }
            if second.is_some() {
                refuse!(self, 104, node, "Two of the namespaces in use have a type named `{}`.", self.tree.name(node));
                return Some(UNKNOWN);
            }
            if let Some(ty) = first {
                return Some(self.construct(ty, &[], node));
            }
        }
        self.built_in(node)
    }

    /// `Nullable<T>` and `ValueTuple<T, U>`, which have shapes of their own.
    fn built_in(&mut self, node: NodeId) -> Option<Container> {
        let written = self.type_arguments_of(node);
        let shape = match (self.tree.name(node), written.len()) {
            ("Nullable", 1) => Shape::Nullable,
            ("ValueTuple", 2..=7) => Shape::Tuple(0),
            _ => return None,
        };
        let arguments: TypeVec = written.iter().map(|argument| self.value_type(*argument)).collect();
        if shape == Shape::Nullable && self.admits_null(arguments[0]) && arguments[0] != TypeId::ERROR {
            refuse!(self, 453, node, "Only a value type such as `int` can be made nullable.");
        }
        Some(Container::Type(self.make(shape, &arguments)))
    }

    fn types_in(&self, namespaces: &[Symbol], name: Symbol, arity: usize) -> impl Iterator<Item = TypeId> {
        let own = self.declared.definitions.iter().filter(move |it| {
            it.name == name && it.outer.is_none() && it.own_generics == arity && namespaces.contains(&it.namespace)
        });
        let library = self
            .library
            .classes_named(name)
            .filter(move |it| it.outer.is_none() && it.own_generics == arity && namespaces.contains(&it.namespace));
        own.map(|definition| definition.ty).chain(library.map(|class| class.ty))
    }

    fn find_namespace(&self, outer: Symbol, node: NodeId) -> Option<Container> {
        let name = if outer == Symbol::NONE { self.tree.symbol(node) } else { qualify(outer, self.tree.name(node)) };
        let exists =
            self.declared.spaces.iter().any(|space| space.namespace == name) || real::namespace(name).is_some();
        (exists && self.type_arguments_of(node).is_empty()).then_some(Container::Namespace(name))
    }

    /// What the last part of a dotted name means inside a namespace or a type.
    pub(super) fn find_within(&mut self, outer: Container, node: NodeId) -> Option<Container> {
        let (name, arity) = (self.tree.symbol(node), self.type_arguments_of(node).len());
        let ty = match outer {
            UNKNOWN => return Some(UNKNOWN),
            Container::Type(ty) => ty,
            Container::Namespace(namespace) => {
                let found = self.types_in(&[namespace], name, arity).next();
                return match found {
                    Some(ty) => Some(self.construct(ty, &[], node)),
                    None if namespace == SYSTEM => self.find_namespace(namespace, node).or_else(|| self.built_in(node)),
                    None => self.find_namespace(namespace, node),
                };
            }
        };
        for owner in std::iter::once(ty).chain(self.supertypes(ty)) {
            let around: TypeVec = self.arguments(owner).into();
            let Some(index) = self.definition_index(owner) else {
                let class = self.universe.class_of(owner);
                match self.library.classes_named(name).find(|it| it.outer.is_some() && it.outer == class && arity == 0)
                {
                    Some(nested) => return Some(self.construct(nested.ty, &around, node)),
                    None => continue,
                }
            };
            let mut nested = self.declared.definitions.iter();
            let Some(nested) = nested.find(|it| it.outer == Some(index) && it.name == name && it.own_generics == arity)
            else {
                continue;
            };
            let (nested, modifiers) = (nested.ty, nested.modifiers);
            if !self.is_accessible(modifiers, owner, None) {
                refuse!(
                    self,
                    122,
                    node,
                    "The type `{}` is not public, so it cannot be used here.",
                    self.tree.name(node)
                );
            }
            return Some(self.construct(nested, &around, node));
        }
        None
    }

    pub(super) fn type_arguments_of(&self, node: NodeId) -> &'t [NodeId] {
        self.tree.children(node).get(usize::from(self.tree.kind(node) != Kind::Name)..).unwrap_or_default()
    }

    /// A definition with the arguments of its outer type and those written at the node.
    fn construct(&mut self, ty: TypeId, around: &[TypeId], node: NodeId) -> Container {
        if !self.is_open(ty) {
            return Container::Type(ty);
        }
        let mut arguments = TypeVec::from_slice(around);
        arguments.extend(self.type_arguments_of(node).iter().map(|argument| self.value_type(*argument)));
        let constructed = self.make(self.shape(ty), &arguments);
        if let Some(definition) = self.definition(constructed).filter(|_| self.declared.is_complete) {
            self.check_constraints(definition.generics, &arguments, node);
        }
        Container::Type(constructed)
    }

    /// The namespaces whose types can be named here.
    pub(super) fn open_namespaces(&self) -> impl Iterator<Item = Symbol> {
        let spaces = std::iter::successors(Some(self.context.space), |space| self.declared.spaces[*space].parent);
        let spaces = spaces.map(|space| &self.declared.spaces[space]);
        spaces.flat_map(|space| std::iter::once(space.namespace).chain(space.usings.iter().copied()))
    }
}
