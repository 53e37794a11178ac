//! The sources of edits, and the search for the smallest set that makes a program right.

mod interface;
pub mod mend;

pub use interface::{Change, ChangeKind, Effort, Outcome, OuterJudge, Repair, Request, Strategy};

use serde::{Deserialize, Serialize};

use crate::exercise::{Case, SolutionFile, Spec};
use crate::search::{Shard, Shards, Signature, Unavailable};

/// All that a job needs of an exercise, apart from the shards of its solutions. It is `Send + Sync`.
pub struct Knowledge {
    pub spec: Spec,
    pub rewrites: Rewrites,
}

/// An exercise, indexed.
pub struct Indexed {
    pub knowledge: Knowledge,
    pub shards: Vec<Shard>,
    /// The solutions that were left out, each as its name and the place and cause.
    pub faults: Vec<(String, String)>,
    /// Generated inputs on which passing solutions disagree, each with the commonest result.
    pub disputed: Vec<Case>,
}

impl Knowledge {
    /// Tests, embeds and shards the solutions on every core, and drops those that differ from another
    /// only in names and layout. The same input always gives the same result.
    pub fn index(_spec: Spec, _solutions: &[SolutionFile], _rewrites: Rewrites) -> Indexed {
        todo!()
    }

    pub fn solution_count(&self) -> usize {
        todo!()
    }

    pub fn signatures(&self) -> Vec<Signature> {
        todo!()
    }

    /// The entry method's signature as the solutions declare it, with neutral parameter names.
    pub fn entry_signature(&self) -> Option<&str> {
        todo!()
    }

    /// The same knowledge always gives the same bytes, which carry their format version.
    pub fn to_bytes(&self) -> Vec<u8> {
        todo!()
    }

    pub fn from_bytes(_bytes: &[u8]) -> Result<Knowledge, String> {
        todo!()
    }

    /// About the most memory that it comes to hold.
    pub fn weight(&self) -> usize {
        todo!()
    }
}

/// What fixed earlier submissions, with how often. Its serde form is `rewrites.json`, with a format version.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Rewrites {}

impl Rewrites {
    /// The rewrites that turn `wrong` into `repaired`.
    pub fn mine(_wrong: &str, _repaired: &str) -> Rewrites {
        todo!()
    }

    /// Adds up the counts, and keeps the most frequent few hundred.
    pub fn merge(&mut self, _other: Rewrites) {
        todo!()
    }

    pub fn len(&self) -> usize {
        todo!()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// Repairs one program after another on one thread, reusing its buffers. No result depends on an earlier one.
#[derive(Default)]
pub struct Repairer {}

impl Repairer {
    /// Searches for the smallest repair of a program that fails a test or does not compile.
    pub fn repair(
        &mut self,
        _knowledge: &Knowledge,
        _shards: &dyn Shards,
        _request: Request,
    ) -> Result<Outcome, Unavailable> {
        todo!()
    }

    /// If `source` passes the tests and the inputs on which the solutions agree: a fingerprint that it
    /// shares with the programs that differ from it only in names and layout.
    pub fn vouch(&mut self, _knowledge: &Knowledge, _source: &str) -> Option<u64> {
        todo!()
    }
}
