//! Hashes of nodes and programs that ignore the names their author chose. Stored data depends on them.

use rustc_hash::FxHashMap;

use crate::syntax::{Kind, Label, NodeId, Symbol, Tree};

pub const fn mix(hash: u64, value: u64) -> u64 {
    let mixed = (hash.rotate_left(23) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ (mixed >> 29)
}

pub const fn label_hash(label: Label) -> u64 {
    let shape = label.kind as u64 | (label.op as u64) << 8 | (label.modifiers.0 as u64) << 16;
    mix(mix(1, shape), label.symbol.0)
}

/// The names that a program declares, numbered in order.
pub struct OwnNames(FxHashMap<Symbol, u32>);

impl OwnNames {
    pub fn of(tree: &Tree) -> OwnNames {
        let mut names = FxHashMap::default();
        for id in tree.descendants(tree.root()).filter(|id| declares(tree.kind(*id))) {
            let next = names.len() as u32;
            names.entry(tree.symbol(id)).or_insert(next);
        }
        OwnNames(names)
    }

    pub fn contains(&self, name: Symbol) -> bool {
        self.0.contains_key(&name)
    }

    /// The node's label, without its name if that is the program's own.
    pub fn anonymous(&self, tree: &Tree, id: NodeId) -> Label {
        let label = tree.label(id);
        if self.number(label).is_some() { Label::new(label.kind) } else { label }
    }

    fn number(&self, label: Label) -> Option<u32> {
        (label.kind == Kind::Name || declares(label.kind)).then(|| self.0.get(&label.symbol).copied())?
    }
}

fn declares(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Declarator | Parameter | Declaration | Method | Class | Struct | Enum | Constructor | Namespace)
}

/// Equal for programs that differ only in their own names, layout, comments and `using` lines.
pub fn fingerprint(tree: &Tree) -> u64 {
    fn fold(tree: &Tree, id: NodeId, names: &OwnNames) -> u64 {
        let number = names.number(tree.label(id)).map_or(0, |number| u64::from(number) + 1);
        let own = mix(label_hash(names.anonymous(tree, id)), number);
        let children = tree.children(id).iter().filter(|child| tree.kind(**child) != Kind::Using);
        children.fold(own, |hash, child| mix(hash, fold(tree, *child, names)))
    }
    fold(tree, tree.root(), &OwnNames::of(tree))
}

#[cfg(test)]
mod tests {
    use super::fingerprint;
    use crate::syntax::parse;

    #[test]
    fn names_and_layout_do_not_count_but_their_use_does() {
        let of = |source| fingerprint(&parse(source).unwrap());
        let plain = of("int a = 1, b = 2; Console.Write(a - b);");
        assert_eq!(plain, of("using System;\nint x = 1,\n y = 2; // mine\nConsole.Write(x-y);"));
        assert_ne!(plain, of("int a = 1, b = 2; Console.Write(b - a);"));
    }
}
