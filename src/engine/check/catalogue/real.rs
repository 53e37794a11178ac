//! The names that real .NET has, which tell what is unsupported from what is wrong.
//!
//! `scripts/list-dotnet-names` writes both lists. A line of the names is `namespace NAME: TYPE...` or `type NAME: MEMBER...`,
//! where a generic type is ``List`1`` and a type's members include the inherited and the extension ones.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::syntax::Symbol;

#[derive(Default)]
struct Names {
    namespaces: FxHashMap<Symbol, &'static str>,
    /// By a type's name: its namespaces and numbers of type parameters, in the order of the list.
    homes: FxHashMap<&'static str, smallvec::SmallVec<[(&'static str, usize); 1]>>,
    types: FxHashMap<&'static str, &'static str>,
}

static NAMES: LazyLock<Names> = LazyLock::new(|| {
    let mut names = Names::default();
    for (head, words) in include_str!("dotnet_names.txt").lines().filter_map(|line| line.split_once(':')) {
        if let Some(namespace) = head.strip_prefix("namespace ") {
            names.namespaces.insert(Symbol::of(namespace), namespace);
            for word in words.split_whitespace() {
                let (name, arity) = word.split_once('`').unwrap_or((word, "0"));
                names.homes.entry(name).or_default().extend(arity.parse().ok().map(|arity| (namespace, arity)));
            }
        } else if let Some(name) = head.strip_prefix("type ") {
            names.types.insert(name, words);
        }
    }
    names
});

pub fn namespace(symbol: Symbol) -> Option<&'static str> {
    NAMES.namespaces.get(&symbol).copied()
}

/// The numbers of type parameters of the namespace's types with this name.
pub fn arities(namespace: Symbol, name: &str) -> impl Iterator<Item = usize> {
    let homes = NAMES.homes.get(name).into_iter().flatten();
    homes.filter(move |home| Symbol::of(home.0) == namespace).map(|home| home.1)
}

/// The namespace that a using directive would have to name for this type.
pub fn home_of(name: &str) -> Option<&'static str> {
    let homes = NAMES.homes.get(name)?.iter().map(|home| home.0);
    homes.filter(|namespace| namespace.starts_with("System")).min_by_key(|namespace| namespace.len())
}

/// `None` if the list does not describe the type.
pub fn members(type_name: &str) -> Option<impl Iterator<Item = &'static str> + use<>> {
    NAMES.types.get(type_name).map(|words| words.split_whitespace())
}

/// The signatures of the methods of this name that the type declares, written as in the library's table.
pub fn overloads(type_name: &str, name: &str) -> impl Iterator<Item = &'static str> + use<> {
    let head = format!("{type_name}.{name}: ");
    let line = include_str!("dotnet_overloads.txt").lines().find_map(|line| line.strip_prefix(head.as_str()));
    line.into_iter().flat_map(|signatures| signatures.split(';'))
}
