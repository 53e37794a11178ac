//! Levenshtein's distance between two sequences, by Ukkonen's method (1985): long sequences that are nearly the
//! same, as a program and its repair are, take linear time.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

pub fn edit_distance<T: PartialEq>(left: &[T], right: &[T]) -> usize {
    let head = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let (left, right) = (&left[head..], &right[head..]);
    let tail = left.iter().rev().zip(right.iter().rev()).take_while(|(a, b)| a == b).count();
    let (left, right) = (&left[..left.len() - tail], &right[..right.len() - tail]);
    if left.is_empty() || right.is_empty() {
        return left.len().max(right.len());
    }
    // By diagonal: how far into `left` the edits so far can get. The ends stay out of reach, and need no special case.
    let mut furthest: SmallVec<[i32; 128]> = smallvec![i32::MIN / 2; left.len() + right.len() + 3];
    let (main, goal) = (left.len() + 1, right.len() + 1);
    furthest[main] = 0;
    for edits in 1.. {
        let (first, last) = (main - edits.min(left.len()), main + edits.min(right.len()));
        let mut before = furthest[first - 1];
        for diagonal in first..=last {
            let reach = (furthest[diagonal] + 1).max(furthest[diagonal + 1] + 1).max(before) as usize;
            let row = reach.min(left.len()).min(right.len() + main - diagonal);
            let alike = left[row..].iter().zip(&right[row + diagonal - main..]).take_while(|(a, b)| a == b).count();
            before = std::mem::replace(&mut furthest[diagonal], (row + alike) as i32);
        }
        if furthest[goal] >= left.len() as i32 {
            return edits;
        }
    }
    unreachable!("as many edits as the longer has items always suffice")
}

/// Distances from `left` to `right` with one stretch of it replaced, for many stretches and replacements. The
/// usual table is filled once from each end, near its diagonal, so a query costs only the rows of its replacement.
pub struct Variations<'a, T> {
    left: &'a [T],
    /// Distances above this are only known to be above it.
    most: usize,
    forward: Vec<Row>,
    backward: Vec<Row>,
}

/// Row `i` holds the columns from `i - most` to `i + most`.
type Row = SmallVec<[u16; 32]>;
const FAR: u16 = u16::MAX / 2;

impl<'a, T: PartialEq> Variations<'a, T> {
    pub fn new(left: &'a [T], right: &[T], most: usize) -> Self {
        let first: Row =
            (0..=2 * most).map(|cell| cell.checked_sub(most).map_or(FAR, |column| column as u16)).collect();
        let (mut forward, mut backward) = (vec![first.clone()], vec![first]);
        for (done, (item, from_end)) in right.iter().zip(right.iter().rev()).enumerate() {
            let (mut ahead, mut behind) = (forward[done].clone(), backward[done].clone());
            advance(&mut ahead, done, |column| left.get(column) == Some(item));
            advance(&mut behind, done, |column| left.iter().nth_back(column) == Some(from_end));
            forward.push(ahead);
            backward.push(behind);
        }
        Variations { left, most, forward, backward }
    }

    pub fn distance(&self, replaced: Range<usize>, new: &[T]) -> Option<usize> {
        let mut row = self.forward[replaced.start].clone();
        for (done, item) in (replaced.start..).zip(new) {
            advance(&mut row, done, |column| self.left.get(column) == Some(item));
        }
        let (done, rest) = (replaced.start + new.len(), self.backward.len() - 1 - replaced.end);
        let through = |(cell, before): (usize, &u16)| {
            let columns_left = self.left.len().checked_sub((done + cell).checked_sub(self.most)?)?;
            let after = self.backward[rest].get((columns_left + self.most).checked_sub(rest)?)?;
            Some(usize::from(before + after))
        };
        row.iter().enumerate().filter_map(through).min().filter(|distance| *distance <= self.most)
    }
}

/// Turns row `done` into the next, whose item equals that of a column if `matches` says so.
fn advance(row: &mut [u16], done: usize, matches: impl Fn(usize) -> bool) {
    let (most, mut before) = (row.len() / 2, FAR);
    for cell in 0..row.len() {
        let differs = !matches((done + cell).wrapping_sub(most));
        let above = row.get(cell + 1).copied().unwrap_or(FAR);
        before = (row[cell] + u16::from(differs)).min(above.min(before) + 1).min(FAR);
        row[cell] = before;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_insertions_deletions_and_substitutions() {
        assert_eq!(edit_distance(b"kitten", b"sitting"), 3);
        assert_eq!(edit_distance(b"", b"abc"), 3);
        assert_eq!(edit_distance(b"aXbc", b"abcY"), 2);
        assert_eq!(edit_distance(b"same", b"same"), 0);
    }

    #[test]
    fn equals_the_recursive_definition() {
        fn defined(left: &[u8], right: &[u8]) -> usize {
            let ([a, rest @ ..], [b, others @ ..]) = (left, right) else { return left.len() + right.len() };
            (defined(rest, others) + usize::from(a != b)).min(defined(rest, right) + 1).min(defined(left, others) + 1)
        }
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let [left, right] = [(); 2].map(|()| (0..random.usize(..7)).map(|_| random.u8(..3)).collect::<Vec<_>>());
            assert_eq!(edit_distance(&left, &right), defined(&left, &right), "{left:?} {right:?}");
        }
    }

    #[test]
    fn a_variation_is_as_far_as_the_whole_sequence_that_it_stands_for() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..4000 {
            let [left, right, new] =
                [12, 12, 4].map(|most| (0..random.usize(..most)).map(|_| random.u8(..3)).collect::<Vec<_>>());
            let (start, most) = (random.usize(..=right.len()), random.usize(..9));
            let replaced = start..random.usize(start..=right.len());
            let whole = [&right[..start], &new, &right[replaced.end..]].concat();
            let expected = Some(edit_distance(&left, &whole)).filter(|distance| *distance <= most);
            assert_eq!(Variations::new(&left, &right, most).distance(replaced, &new), expected, "{left:?} {whole:?}");
        }
    }
}
