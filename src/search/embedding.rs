//! Position-aware characteristic vectors, from "Search, Align, and Repair" (Wang, Singh and Su, 2018).
//!
//! A tree is, for each q-level pattern, the heights at which that pattern occurs. With q = 1 a pattern is a
//! label, so `a + b * 2` is `+: [3]`, `*: [2]`, `name: [1, 1]`, `2: [1]`. Two trees are compared pattern by
//! pattern, with the heights in falling order and padded with zeros.

use serde::{Deserialize, Serialize};

use super::{OwnNames, label_hash, mix};
use crate::syntax::{Kind, NodeId, Tree};

pub(super) type Sketch = [f32; 16];

/// One entry an occurrence, sorted: 24 bits of the pattern's hash, then the height's complement.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Embedding(Vec<u32>);

impl Embedding {
    pub const DEFAULT_LEVELS: usize = 1;

    pub fn of(tree: &Tree) -> Embedding {
        Embedding::of_nodes(tree, &[tree.root()], &OwnNames::of(tree), Embedding::DEFAULT_LEVELS)
    }

    /// One vector for all of `roots`, of patterns that are `levels` high.
    pub fn of_nodes(tree: &Tree, roots: &[NodeId], names: &OwnNames, levels: usize) -> Embedding {
        let mut entries = Vec::new();
        for root in roots {
            collect(tree, *root, names, levels, &mut entries);
        }
        entries.sort_unstable();
        Embedding(entries)
    }

    /// With further patterns, each as its hash and height.
    pub fn with(mut self, patterns: impl Iterator<Item = (u64, u8)>) -> Embedding {
        self.0.extend(patterns.map(|(pattern, height)| entry(pattern, height)));
        self.0.sort_unstable();
        self
    }

    pub fn squared_length(&self) -> u32 {
        self.0.iter().map(|entry| height(*entry).pow(2)).fold(0, u32::saturating_add)
    }

    /// The square of the paper's distance.
    pub fn squared_distance(&self, other: &Embedding) -> u32 {
        let (mut left, mut right, mut sum) = (&self.0[..], &other.0[..], 0_u32);
        while let ([ours, ours_left @ ..], [theirs, theirs_left @ ..]) = (left, right) {
            let (ours_next, theirs_next) = (ours >> 8 <= theirs >> 8, theirs >> 8 <= ours >> 8);
            let gap = (u32::from(ours_next) * height(*ours)).abs_diff(u32::from(theirs_next) * height(*theirs));
            sum = sum.saturating_add(gap * gap);
            left = if ours_next { ours_left } else { left };
            right = if theirs_next { theirs_left } else { right };
        }
        left.iter().chain(right).map(|entry| height(*entry).pow(2)).fold(sum, u32::saturating_add)
    }

    /// The same for plain characteristic vectors, which only count each pattern.
    pub fn squared_plain_distance(&self, other: &Embedding) -> u32 {
        let mut counts = std::collections::BTreeMap::<u32, i32>::new();
        self.0.iter().for_each(|entry| *counts.entry(entry >> 8).or_default() += 1);
        other.0.iter().for_each(|entry| *counts.entry(entry >> 8).or_default() -= 1);
        counts.values().map(|gap| gap.unsigned_abs().saturating_pow(2)).fold(0, u32::saturating_add)
    }

    /// The lengths of 16 slices of the vector. Sketches are never further apart than their embeddings.
    pub(super) fn sketch(&self) -> Sketch {
        let mut sketch = Sketch::default();
        self.0.iter().for_each(|entry| sketch[(entry >> 8) as usize % 16] += height(*entry).pow(2) as f32);
        sketch.map(f32::sqrt)
    }

    pub fn weight(&self) -> usize {
        size_of::<Embedding>() + size_of_val(&self.0[..])
    }
}

fn entry(pattern: u64, height: u8) -> u32 {
    ((pattern >> 40) as u32) << 8 | u32::from(!height)
}

fn height(entry: u32) -> u32 {
    !entry & 0xff
}

/// Returns the node's height. What only wraps code, as classes and braces do, leaves no entry.
fn collect(tree: &Tree, id: NodeId, names: &OwnNames, levels: usize, entries: &mut Vec<u32>) -> u8 {
    if matches!(tree.kind(id), Kind::Absent | Kind::Using) {
        return 0;
    }
    let below = tree.children(id).iter().map(|child| collect(tree, *child, names, levels, entries)).max().unwrap_or(0);
    if matches!(tree.kind(id), Kind::Unit | Kind::Namespace | Kind::Class | Kind::List | Kind::Block | Kind::Paren) {
        return below;
    }
    entries.push(entry(pattern(tree, id, names, levels), below.saturating_add(1)));
    below.saturating_add(1)
}

fn pattern(tree: &Tree, id: NodeId, names: &OwnNames, levels: usize) -> u64 {
    let children = if levels > 1 { tree.children(id) } else { &[] };
    let own = label_hash(names.anonymous(tree, id));
    children.iter().fold(own, |hash, child| mix(hash, pattern(tree, *child, names, levels - 1)))
}

#[cfg(test)]
mod tests {
    use super::{Embedding, OwnNames};
    use crate::syntax::parse;

    fn of(heights: &[(u64, u8)]) -> Embedding {
        Embedding::default().with(heights.iter().map(|(pattern, height)| (pattern << 40, *height)))
    }

    #[test]
    fn heights_are_sorted_and_padded_with_zeros() {
        let (left, right) = (of(&[(1, 2), (1, 4), (2, 3)]), of(&[(1, 5), (3, 1)]));
        assert_eq!(left.squared_distance(&right), 1 + 4 + 9 + 1);
        assert_eq!(right.squared_distance(&left), 15);
        assert_eq!(left.squared_plain_distance(&right), 3);
    }

    #[test]
    fn position_tells_apart_what_counts_do_not() {
        let of = |source| Embedding::of(&parse(source).unwrap());
        let (left, right) = (of("int a = 1 + 2 * 3;"), of("int b = (1 + 2) * 3;"));
        assert_eq!(left.squared_plain_distance(&right), 0);
        assert_eq!(left.squared_distance(&right), 2);
    }

    #[test]
    fn two_levels_see_the_order_of_operands() {
        let of = |source, levels| {
            let tree = parse(source).unwrap();
            Embedding::of_nodes(&tree, &[tree.root()], &OwnNames::of(&tree), levels)
        };
        assert_eq!(of("F(1 - 2);", 1), of("F(2 - 1);", 1));
        assert_ne!(of("F(1 - 2);", 2), of("F(2 - 1);", 2));
    }
}
