//! Changes to try, and what each costs.

use super::Splice;
use crate::syntax::Span;

/// How implausible a change is. The costs of several changes add up.
pub type Cost = u32;

/// There is hardly another way to read the mistake: a `;` at the end of a line, `length` for `Length`.
pub const SURE: Cost = 0;
/// The usual fix, among a few: a cast, an initial value.
pub const LIKELY: Cost = 2;
/// A guess at what the student meant: another variable, a bracket further away.
pub const POSSIBLE: Cost = 4;
/// The last resort.
pub const UNLIKELY: Cost = 7;

/// More than the budget could ever try.
const MAX_PROPOSALS: usize = 600;

pub struct Proposal {
    pub cost: Cost,
    /// In order.
    pub splices: Vec<Splice>,
}

#[derive(Default)]
pub struct Proposals(Vec<Proposal>);

impl Proposals {
    /// Of two with the same cost, the one offered first is tried first.
    pub fn offer(&mut self, cost: Cost, splices: impl IntoIterator<Item = Splice>) {
        if self.0.len() == MAX_PROPOSALS {
            return;
        }
        let changes = |splice: &Splice| !splice.old.is_empty() || !splice.new.is_empty();
        let mut splices: Vec<Splice> = splices.into_iter().filter(changes).collect();
        splices.sort_by_key(|splice| splice.old);
        if !splices.is_empty() {
            self.0.push(Proposal { cost, splices });
        }
    }

    pub fn finish(self) -> Vec<Proposal> {
        self.0
    }
}

pub fn replace(old: Span, new: impl Into<String>) -> Splice {
    Splice::new(old.range(), new)
}

pub fn insert(at: u32, new: impl Into<String>) -> Splice {
    replace(between(at, at), new)
}

pub fn delete(old: Span) -> Splice {
    replace(old, "")
}

pub fn surround(span: Span, before: impl Into<String>, after: impl Into<String>) -> [Splice; 2] {
    [insert(span.start, before), insert(span.end, after)]
}

pub fn between(start: u32, end: u32) -> Span {
    Span { start, end: end.max(start) }
}
