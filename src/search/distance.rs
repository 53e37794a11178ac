//! Levenshtein's distance between two sequences, by Ukkonen's method (1985): long sequences that are nearly the
//! same, as a program and its repair are, take linear time.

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

#[cfg(test)]
mod tests {
    use super::edit_distance;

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
}
