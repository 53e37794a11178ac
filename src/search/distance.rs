//! Levenshtein's distance between two sequences.

use smallvec::SmallVec;

pub fn edit_distance<T: PartialEq>(left: &[T], right: &[T]) -> usize {
    let head = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let (left, right) = (&left[head..], &right[head..]);
    let tail = left.iter().rev().zip(right.iter().rev()).take_while(|(a, b)| a == b).count();
    let (left, right) = (&left[..left.len() - tail], &right[..right.len() - tail]);
    if left.is_empty() || right.is_empty() {
        return left.len().max(right.len());
    }
    let mut costs: SmallVec<[u32; 64]> = (1..=right.len() as u32).collect();
    for (done, item) in left.iter().enumerate() {
        let (mut diagonal, mut beside) = (done as u32, done as u32 + 1);
        for (above, other) in costs.iter_mut().zip(right) {
            beside = (diagonal + u32::from(item != other)).min(beside.min(*above) + 1);
            diagonal = std::mem::replace(above, beside);
        }
    }
    costs[right.len() - 1] as usize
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
}
