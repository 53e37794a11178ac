//! Tree edit distance with unit costs, by the method of Zhang and Shasha (1989).

use crate::search::label_hash;
use crate::syntax::{Kind, Label, NodeId, Tree};

/// The method takes the square of this in memory, so larger trees are compared by their first nodes.
const MOST_NODES: usize = 600;

/// Nodes in postorder: each label's hash, and the place of the leftmost leaf below it.
type Flat = Vec<(u64, usize)>;

/// The distance between two sequences of trees, whose nodes have the labels that `label` gives for each side.
pub fn tree_distance(
    (our_tree, ours): (&Tree, &[NodeId]),
    (their_tree, theirs): (&Tree, &[NodeId]),
    label: impl Fn(&Tree, NodeId) -> Label,
) -> usize {
    let (left, right) = (flatten(our_tree, ours, &label), flatten(their_tree, theirs, &label));
    let width = right.len() + 1;
    let mut trees = vec![0_u16; left.len() * width];
    let mut forests = vec![0_u16; (left.len() + 1) * width];
    let right_roots = key_roots(&right);
    for left_root in key_roots(&left) {
        for &right_root in &right_roots {
            let (left_first, right_first) = (left[left_root].1, right[right_root].1);
            (0..=right_root - right_first + 1).for_each(|column| forests[column] = column as u16);
            for (row, i) in (1..).zip(left_first..=left_root) {
                forests[row * width] = row as u16;
                for (column, j) in (1..).zip(right_first..=right_root) {
                    let at = row * width + column;
                    let skipped = forests[at - width].min(forests[at - 1]) + 1;
                    let before = (left[i].1 - left_first) * width + right[j].1 - right_first;
                    if before == 0 {
                        forests[at] = skipped.min(forests[at - width - 1] + u16::from(left[i].0 != right[j].0));
                        trees[i * width + j] = forests[at];
                    } else {
                        forests[at] = skipped.min(forests[before] + trees[i * width + j]);
                    }
                }
            }
        }
    }
    usize::from(trees[(left.len() - 1) * width + right.len() - 1])
}

fn flatten(tree: &Tree, roots: &[NodeId], label: &impl Fn(&Tree, NodeId) -> Label) -> Flat {
    fn push(tree: &Tree, id: NodeId, label: &impl Fn(&Tree, NodeId) -> Label, flat: &mut Flat) {
        let first = flat.len();
        if first < MOST_NODES {
            tree.children(id).iter().for_each(|child| push(tree, *child, label, flat));
            if !matches!(tree.kind(id), Kind::Absent | Kind::Paren | Kind::List) {
                flat.push((label_hash(label(tree, id)), first));
            }
        }
    }
    let mut flat = Flat::new();
    roots.iter().for_each(|root| push(tree, *root, label, &mut flat));
    flat.push((0, 0));
    flat
}

/// The highest node above each leaf that has it as its leftmost, in postorder.
fn key_roots(flat: &Flat) -> Vec<usize> {
    let mut taken = vec![false; flat.len()];
    let mut roots: Vec<usize> =
        (0..flat.len()).rev().filter(|node| !std::mem::replace(&mut taken[flat[*node].1], true)).collect();
    roots.reverse();
    roots
}

#[cfg(test)]
mod tests {
    use super::tree_distance;
    use crate::syntax::{Tree, parse};

    fn between(ours: &str, theirs: &str) -> usize {
        let (ours, theirs) = (parse(ours).unwrap(), parse(theirs).unwrap());
        tree_distance((&ours, &[ours.root()]), (&theirs, &[theirs.root()]), Tree::label)
    }

    #[test]
    fn counts_nodes_relabelled_added_and_removed() {
        assert_eq!(between("F(j % 2);", "F((j) % 2);"), 0);
        assert_eq!(between("F(j % 2);", "F(j / 2);"), 1);
        assert_eq!(between("F(j % 2);", "F((i + j) % 2);"), 2);
        assert_eq!(between("F(a, b); G();", "F(b);"), 4);
    }
}
