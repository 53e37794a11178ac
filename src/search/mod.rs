//! Control-flow signatures, embeddings and the index of solutions.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// The hash of a program's control-flow structure. It displays as 16 hex digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Signature(pub u64);

impl std::fmt::Display for Signature {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{:016x}", self.0)
    }
}

/// The solutions of one signature, with their embeddings.
pub struct Shard {}

impl Shard {
    pub fn signature(&self) -> Signature {
        todo!()
    }

    pub fn sources(&self) -> impl Iterator<Item = &str> {
        std::iter::empty()
    }

    /// The same shard always gives the same bytes, which carry their format version.
    pub fn to_bytes(&self) -> Vec<u8> {
        todo!()
    }

    pub fn from_bytes(_bytes: &[u8]) -> Result<Shard, String> {
        todo!()
    }

    /// About the most memory that it comes to hold.
    pub fn weight(&self) -> usize {
        todo!()
    }
}

/// The store of shards did not answer. The job has no reply yet, and can be tried again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unavailable(pub String);

/// Where a job gets the shards that it needs. It asks only for signatures that the exercise has.
pub trait Shards {
    fn fetch(&self, signatures: &[Signature]) -> Result<Vec<Arc<Shard>>, Unavailable>;
}
