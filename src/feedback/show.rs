//! How much of a repair a student is told.

use serde::{Deserialize, Serialize};

/// One of the five kinds of information, in the order in which the levels add them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Detail {
    /// The number of changes
    Count,
    /// The line of each change
    Line,
    /// The statement to change
    Statement,
    /// The faulty part of it
    Old,
    /// What to write instead
    New,
}

/// A set of [`Detail`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Show(u8);

impl Show {
    pub const ALL: Show = Show(0b1_1111);

    pub fn level(level: u8) -> Show {
        Show((1 << level.min(5)) - 1)
    }

    pub fn only(details: &[Detail]) -> Show {
        Show(details.iter().fold(0, |set, detail| set | 1 << *detail as u8))
    }

    pub fn within(self, allowed: Show) -> Show {
        Show(self.0 & allowed.0)
    }

    pub fn has(self, detail: Detail) -> bool {
        self.0 & 1 << detail as u8 != 0
    }

    /// Whole texts give away the place, the fault and the fix at once.
    pub(super) fn has_whole_fix(self) -> bool {
        self.has(Detail::Line) && self.has(Detail::Old) && self.has(Detail::New)
    }
}
