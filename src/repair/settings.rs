//! What a strategy comes down to. The experiments in `benches/` vary these one at a time.

use super::Strategy;
use crate::align::{Evidence, Tolerance};

/// How the nearest solutions of the same control flow are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nearness {
    PositionAware,
    PlainVectors,
    TreeEdits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// The paper's k. With 0, no solution of the same control flow is aligned.
    pub neighbours: usize,
    pub nearness: Nearness,
    pub evidence: Evidence,
    pub tolerance: Tolerance,
    /// The paper's two optimisations.
    pub reachability: bool,
    pub grouping: bool,
    /// The most subsets of one solution's fixes to try.
    pub subsets: usize,
    /// The other sources of edits.
    pub nearby: bool,
    pub ingredients: bool,
    pub error_model: bool,
    pub learned: bool,
    /// Whether to build on edits that make progress, and to mend programs that do not compile.
    pub combines: bool,
    /// The work for a short program, in fuel.
    pub budget: u64,
}

impl From<Strategy> for Settings {
    fn from(strategy: Strategy) -> Settings {
        let is_best = strategy == Strategy::Best;
        Settings {
            neighbours: 5,
            nearness: Nearness::PositionAware,
            evidence: if is_best { Evidence::All } else { Evidence::Usage },
            tolerance: if is_best { Tolerance::Nearby } else { Tolerance::Exact },
            reachability: true,
            grouping: true,
            subsets: if is_best { 120 } else { 1200 },
            nearby: is_best,
            ingredients: is_best,
            error_model: is_best,
            learned: is_best,
            combines: is_best,
            budget: 2_400_000,
        }
    }
}
