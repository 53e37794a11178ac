//! Which operations the solutions apply to the results of which. New code that joins them as no solution does,
//! such as `x >> x % y`, is far more often a trick that happens to pass than the fix that a teacher would give.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Reference, setting};
use crate::align::shape::is_statement;
use crate::search::mix;
use crate::syntax::{Kind, NodeId, Op, Tree};

/// Set in the link of a number such as 0.001 or 20, which is a fudge unless many solutions have it too.
const MAGIC: u64 = 1;

pub struct Idiom {
    /// By link, how many solutions have it.
    votes: FxHashMap<u64, u32>,
    solutions: u32,
}

/// The hash of a node's operation and of what its value is used for. Variables and statements have none.
pub fn link(tree: &Tree, parent: NodeId, position: usize, child: NodeId) -> Option<u64> {
    let child = tree.bare(child);
    let (label, outer) = (tree.label(child), tree.label(parent));
    let own = match label.kind {
        Kind::Member if outer.kind == Kind::Call && position == 0 => return None,
        Kind::Call if tree.kind(tree.child(child, 0)) == Kind::Member => tree.symbol(tree.child(child, 0)).0,
        Kind::Member | Kind::Integer | Kind::Real => label.symbol.0,
        Kind::Binary | Kind::Prefix | Kind::Postfix | Kind::Assign | Kind::Conditional | Kind::Index | Kind::Cast => {
            label.op as u64
        }
        _ => return None,
    };
    let is_symmetric =
        outer.kind == Kind::Binary && matches!(outer.op, Op::Add | Op::Multiply | Op::Equal | Op::NotEqual);
    let place = match setting(tree, parent, if is_symmetric { 0 } else { position }) {
        // Whether a value is returned, stored or tested is a matter of style.
        place if place < 16 || is_statement(outer.kind) || outer.kind == Kind::List => 0,
        place => place,
    };
    let is_number = matches!(label.kind, Kind::Integer | Kind::Real);
    let is_magic = is_number
        && tree
            .name(child)
            .trim_end_matches(char::is_alphabetic)
            .parse()
            .is_ok_and(|it: f64| it > 10.0 || (it > 0.0 && it < 0.5));
    Some(mix(mix(place, label.kind as u64), own) & !MAGIC | u64::from(is_magic))
}

/// The links below `id`.
pub fn links(tree: &Tree, id: NodeId) -> impl Iterator<Item = u64> + '_ {
    let parents = tree.descendants(id).filter(|parent| tree.kind(*parent) != Kind::Paren);
    parents.flat_map(move |parent| {
        tree.children(parent)
            .iter()
            .enumerate()
            .filter_map(move |(position, child)| link(tree, parent, position, *child))
    })
}

impl Idiom {
    pub fn of(panel: &[Arc<Reference>]) -> Idiom {
        let mut votes = FxHashMap::default();
        for reference in panel {
            let distinct: FxHashSet<u64> = links(&reference.tree, reference.tree.root()).collect();
            distinct.into_iter().for_each(|link| *votes.entry(link).or_default() += 1);
        }
        Idiom { votes, solutions: panel.len() as u32 }
    }

    /// What it costs to bring in a link that the student does not have. A few solutions say little of what is odd.
    pub fn strangeness(&self, link: u64) -> u32 {
        let votes = self.votes.get(&link).copied().unwrap_or(0);
        if link & MAGIC != 0 && 8 * votes < self.solutions {
            return 50;
        }
        let full = match 100 * votes / self.solutions.max(1) {
            _ if votes == 0 => 24,
            0..=2 => 14,
            3..=5 => 6,
            _ => 0,
        };
        full * (self.solutions + 4).min(32) / 32
    }
}
