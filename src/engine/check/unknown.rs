//! Says why a name means nothing: the library lacks it, or it is a mistake, perhaps for a similar name.

use super::Binder;
use super::catalogue::real;
use super::model::{Container, MemberId, special};
use super::type_names::UNKNOWN;
use crate::engine::ir::Id;
use crate::engine::types::{Category, Shape, TypeId};
use crate::syntax::{NodeId, Symbol};

impl Binder<'_> {
    /// Reports a simple name that means nothing here.
    #[cold]
    pub(super) fn unknown_name(&mut self, node: NodeId, is_type: bool) -> Container {
        if self.report.is_quiet {
            self.fail(103, node, None);
            return UNKNOWN;
        }
        let (name, symbol, arity) = (self.tree.name(node), self.tree.symbol(node), self.tree.children(node).len());
        let mut arities: Vec<usize> = self.open_namespaces().flat_map(|it| real::arities(it, name)).collect();
        let is_real = arities.contains(&arity) || is_type && matches!(name, "dynamic" | "nint" | "nuint");
        let own = self.declared.definitions.iter().filter(|it| it.name == symbol && it.own_generics != arity);
        arities.extend(own.map(|definition| definition.own_generics));
        let advice = match real::home_of(name) {
            Some(home) => format!(" Add `using {home};` at the top."),
            None => self.suggest_name(name),
        };
        match arities.iter().max() {
            _ if is_real => unsupported!(self, node, "the type {name}"),
            _ if self.declared.has_lacking_import => {
                unsupported!(self, node, "the name {name}, which `using static` may bring,")
            }
            Some(0) => refuse!(self, 308, node, "The type `{name}` takes no type arguments in angle brackets."),
            Some(count) => refuse!(self, 305, node, "The type `{name}` needs {count} type(s) in angle brackets."),
            None if is_type && symbol == special::VAR => {
                refuse!(self, 825, node, "`var` can only declare a local variable. Write the type here.")
            }
            None if is_type && self.find_variable(symbol).is_some() => {
                refuse!(self, 118, node, "`{name}` is a variable, but is used as a type.")
            }
            None if is_type => refuse!(self, 246, node, "There is no type named `{name}`.{advice}"),
            None => refuse!(self, 103, node, "The name `{name}` does not exist here.{advice}"),
        };
        UNKNOWN
    }

    #[cold]
    pub(super) fn unknown_within(&mut self, outer: Container, node: NodeId) -> Container {
        let (name, arity) = (self.tree.name(node), self.type_arguments_of(node).len());
        let target = self.tree.child(node, 0);
        match outer {
            Container::Namespace(namespace) if real::arities(namespace, name).any(|real| real == arity) => {
                unsupported!(self, node, "the type {name}")
            }
            Container::Namespace(namespace) if real::arities(namespace, name).next().is_some() => {
                refuse!(self, 305, node, "The type `{name}` takes another number of types in angle brackets.")
            }
            Container::Namespace(_) => {
                refuse!(self, 234, node, "The namespace `{}` has nothing named `{name}`.", self.quote(target))
            }
            Container::Type(ty) if self.real_members(ty).contains(&format!("+{name}").as_str()) => {
                unsupported!(self, node, "the type {name}")
            }
            Container::Type(ty) => refuse!(self, 426, node, "The type `{}` has no type `{name}`.", self.spell(ty)),
        };
        UNKNOWN
    }

    /// The names of the members that the type has in real .NET. An extension's starts with `.` and a nested type's with `+`.
    pub(super) fn real_members(&mut self, ty: TypeId) -> Vec<&'static str> {
        let supertypes = self.supertypes(ty);
        let is_interface = self.category(ty) == Category::Interface || self.is_type_parameter(ty);
        let mut names = Vec::new();
        for owner in [ty, TypeId::OBJECT].into_iter().chain(supertypes) {
            let name = self.universe.table.name(owner);
            let name = if let Shape::Tuple(_) = self.shape(owner) { "ValueTuple" } else { &name };
            let only_extensions = owner != ty && self.category(owner) == Category::Interface && !is_interface;
            let members = real::members(name).filter(|_| self.definition(owner).is_none()).into_iter().flatten();
            let members = members.filter(|member| owner == ty || *member != "new");
            names.extend(members.filter(|member| !only_extensions || member.starts_with('.')));
        }
        names
    }

    /// Reports that the type has no member with the name of this node.
    #[cold]
    pub(super) fn no_member(&mut self, ty: TypeId, name: &str, node: NodeId, is_static: bool) -> Id {
        if self.report.is_quiet || ty == TypeId::ERROR {
            return if ty == TypeId::ERROR { super::FAILED } else { self.fail(1061, node, None) };
        }
        let real = self.real_members(ty);
        let real =
            real.iter().filter(|it| !is_static || !it.starts_with('.')).map(|it| it.trim_start_matches(['.', '+']));
        let own = self.definition(ty).into_iter().flat_map(|definition| definition.members.clone());
        let names: Vec<&str> = real.collect();
        let is_undescribed =
            self.universe.class_of(ty).is_some() && real::members(&self.universe.table.name(ty)).is_none();
        if names.contains(&name) || is_undescribed {
            return unsupported!(self, node, "{}.{name}", self.spell(ty));
        }
        let own = own.map(|id| self.tree.text(self.member(MemberId(id)).name));
        let sibling =
            [("Length", "Count"), ("Count", "Length")].into_iter().find(|it| it.0 == name && names.contains(&it.1));
        let advice = match sibling {
            Some((_, sibling)) => format!(" Did you mean `{sibling}`?"),
            None => suggestion(name, names.iter().copied().chain(own)),
        };
        let code = if is_static { 117 } else { 1061 };
        refuse!(self, code, node, "The type `{}` has nothing named `{name}`.{advice}", self.spell(ty))
    }

    /// Advice on a simple name that does not exist.
    fn suggest_name(&self, name: &str) -> String {
        let symbol = Symbol::of(name);
        if self.scopes.closed.iter().any(|variable| variable.name == symbol) {
            return " A variable lives only inside the braces or the loop in which it is declared.".to_owned();
        }
        let variables = self.scopes.variables.iter().rev().map(|variable| variable.name);
        let members = self.context.definition.into_iter().flat_map(|it| self.declared.definitions[it].members.clone());
        let members = members.map(|id| self.member(MemberId(id)).name);
        let own = variables.chain(members).chain(self.declared.definitions.iter().map(|definition| definition.name));
        let library = TypeId::KEYWORDS.iter().map(|names| names.0).chain(self.library.classes.iter().map(|it| it.name));
        suggestion(name, own.map(|symbol| self.tree.text(symbol)).chain(["true", "false", "null"]).chain(library))
    }
}

/// A question about the first of the names that differs only in case or by one slip of the hand.
fn suggestion<'a>(wrong: &str, mut names: impl Iterator<Item = &'a str>) -> String {
    let wrong_letters: Vec<char> = wrong.to_lowercase().chars().collect();
    let is_near = |name: &&str| {
        let letters: Vec<char> = name.to_lowercase().chars().collect();
        let same_start = letters.iter().zip(&wrong_letters).take_while(|(one, other)| one == other).count();
        let (ours, theirs) = (&letters[same_start..], &wrong_letters[same_start..]);
        let same_end = ours.iter().rev().zip(theirs.iter().rev()).take_while(|(one, other)| one == other).count();
        match (&ours[..ours.len() - same_end], &theirs[..theirs.len() - same_end]) {
            ([], []) => *name != wrong,
            ([] | [_], [] | [_]) => letters.len() > 3,
            ([a, b], [c, d]) => (a, b) == (d, c),
            _ => false,
        }
    };
    names.find(is_near).map(|name| format!(" Did you mean `{name}`?")).unwrap_or_default()
}
