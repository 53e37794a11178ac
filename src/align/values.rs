//! The values that a variable takes on the tests.

const KEPT: usize = 48;

/// The smallest hashes of the values, which estimate how much two such sets overlap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ValueSet(Vec<u32>);

impl ValueSet {
    pub fn of(mut hashes: Vec<u32>) -> ValueSet {
        hashes.sort_unstable();
        hashes.dedup();
        hashes.truncate(KEPT);
        hashes.shrink_to_fit();
        ValueSet(hashes)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The shared values' part of all values, in percent.
    pub fn overlap(&self, other: &ValueSet) -> u32 {
        let (mut left, mut right) = (&self.0[..], &other.0[..]);
        let (mut shared, mut seen) = (0, 0);
        while seen < KEPT && !(left.is_empty() && right.is_empty()) {
            let least = left.first().into_iter().chain(right.first()).min().copied();
            let (in_left, in_right) = (left.first().copied() == least, right.first().copied() == least);
            (left, right) = (&left[usize::from(in_left)..], &right[usize::from(in_right)..]);
            shared += usize::from(in_left && in_right);
            seen += 1;
        }
        (100 * shared / seen.max(1)) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::ValueSet;

    #[test]
    fn overlap_is_the_shared_part_of_the_union() {
        assert_eq!(ValueSet::of(vec![1, 2, 3, 3]).overlap(&ValueSet::of(vec![4, 3, 2])), 50);
        assert_eq!(ValueSet::default().overlap(&ValueSet::default()), 0);
    }
}
