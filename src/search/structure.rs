//! The paper's control-flow structure: where each control statement starts and ends.

use serde::{Deserialize, Serialize};

use super::{edit_distance, mix};
use crate::syntax::{Kind, NodeId, Tree};

/// The hash of a program's control-flow structure. It displays as 16 hex digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Signature(pub u64);

impl Signature {
    pub fn of(tree: &Tree) -> Signature {
        Structure::of(tree).signature()
    }
}

impl std::fmt::Display for Signature {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{:016x}", self.0)
    }
}

/// One letter where a control statement starts and `)` where it ends, method by method: `F I ) E ) )` is a `for`
/// around an `if` with an `else`. The order of the methods does not count.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Structure(Vec<u8>);

impl Structure {
    pub fn of(tree: &Tree) -> Structure {
        let (mut top_level, mut methods) = (Vec::new(), Vec::new());
        spell(tree, tree.root(), &mut top_level, &mut methods);
        if tree.children(tree.root()).iter().any(|id| matches!(tree.kind(*id), Kind::Local | Kind::ExpressionStatement))
            || !top_level.is_empty()
        {
            methods.push(top_level);
        }
        methods.sort();
        Structure(methods.join(&b'|'))
    }

    pub fn signature(&self) -> Signature {
        Signature(self.0.iter().fold(1, |hash, letter| mix(hash, u64::from(*letter))))
    }

    /// How many starts and ends differ, with all loops alike and no account of `else`.
    pub fn distance(&self, other: &Structure) -> usize {
        let loose = |structure: &Structure| -> smallvec::SmallVec<[u8; 64]> {
            let letters = structure.0.iter().filter(|letter| **letter != b'E').take(128);
            letters.map(|letter| if b"WDA".contains(letter) { b'F' } else { *letter }).collect()
        };
        edit_distance(&loose(self), &loose(other))
    }

    pub fn weight(&self) -> usize {
        self.0.len() + size_of::<Structure>()
    }
}

fn spell(tree: &Tree, id: NodeId, letters: &mut Vec<u8>, methods: &mut Vec<Vec<u8>>) {
    let letter = match tree.kind(id) {
        Kind::Method | Kind::Constructor => {
            let mut own = Vec::new();
            tree.children(id).iter().for_each(|child| spell(tree, *child, &mut own, methods));
            return methods.push(own);
        }
        Kind::If => {
            for (letter, position) in [(b'I', 1), (b'E', 2)] {
                if let Some(branch) = tree.child(id, position).present() {
                    letters.push(letter);
                    spell(tree, branch, letters, methods);
                    letters.push(b')');
                }
            }
            return;
        }
        Kind::For => Some(b'F'),
        Kind::Foreach => Some(b'A'),
        Kind::While => Some(b'W'),
        Kind::DoWhile => Some(b'D'),
        Kind::Switch => Some(b'S'),
        Kind::Section => Some(b'C'),
        Kind::Try => Some(b'T'),
        _ => None,
    };
    letters.extend(letter);
    tree.children(id).iter().for_each(|child| spell(tree, *child, letters, methods));
    letters.extend(letter.map(|_| b')'));
}

#[cfg(test)]
mod tests {
    use super::Structure;
    use crate::syntax::parse;

    fn of(source: &str) -> Structure {
        Structure::of(&parse(source).unwrap())
    }

    #[test]
    fn only_control_statements_count() {
        assert_eq!(of("for (;;) { if (a) F(); else G(); }").0, b"FI)E))");
        assert_eq!(of("for (;;) if (a) F();"), of("class P { void Main() { H(); for (;;) { if (b) { G(); } } } }"));
    }

    #[test]
    fn loops_of_any_kind_are_near_but_not_equal() {
        let (counted, open) = (of("for (;;) F();"), of("while (a) F();"));
        assert_ne!(counted.signature(), open.signature());
        assert_eq!(counted.distance(&open), 0);
        assert_eq!(counted.distance(&of("while (a) if (b) F();")), 2);
    }
}
