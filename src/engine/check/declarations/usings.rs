//! Using directives.

use crate::engine::check::Binder;
use crate::engine::check::catalogue::real;
use crate::engine::check::model::{Container, Space};
use crate::engine::check::scopes::Context;
use crate::engine::types::TypeId;
use crate::syntax::{Modifiers, NodeId, Symbol};

impl Binder<'_> {
    pub(super) fn resolve_usings(&mut self, space: usize) {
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
