//! What is known at one point of a function.

use crate::engine::check::scopes::FLOW_BITS;

/// A bit for each variable that is surely assigned. Bit 0 says that no run comes here, and then all are set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct State([u64; FLOW_BITS as usize / 64]);

impl State {
    pub const START: State = State([0; _]);
    pub const UNREACHABLE: State = State([u64::MAX; _]);

    pub fn is_reachable(&self) -> bool {
        !self.has(0)
    }

    pub fn make_reachable(&mut self) {
        self.0[0] &= !1;
    }

    pub fn has(&self, bit: u16) -> bool {
        self.0[usize::from(bit / 64)] >> (bit % 64) & 1 != 0
    }

    pub fn set(&mut self, bit: u16) {
        self.0[usize::from(bit / 64)] |= 1 << (bit % 64);
    }

    /// Where two paths come together.
    pub fn meet(&mut self, other: &State) {
        self.0.iter_mut().zip(&other.0).for_each(|(ours, theirs)| *ours &= theirs);
    }

    /// After something that surely runs too.
    pub fn add(&mut self, other: &State) {
        self.0.iter_mut().zip(&other.0).for_each(|(ours, theirs)| *ours |= theirs);
    }

    /// As [`State::add`], but it stays reachable if it is.
    pub fn add_assignments(&mut self, other: &State) {
        let reachability = self.0[0] & 1;
        self.add(other);
        self.0[0] = self.0[0] & !1 | reachability;
    }
}

impl Default for State {
    fn default() -> State {
        State::START
    }
}
