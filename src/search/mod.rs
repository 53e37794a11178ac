//! Control-flow signatures, embeddings and the index of solutions.

mod distance;
mod embedding;
mod label;
mod shard;
mod structure;

pub use distance::{Variations, edit_distance};
pub use embedding::Embedding;
pub use label::{OwnNames, fingerprint, label_hash, mix};
pub use shard::{Neighbour, Shard};
pub use structure::{Signature, Structure};

use std::sync::Arc;

/// The store of shards did not answer. The job has no reply yet, and can be tried again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unavailable(pub String);

/// Where a job gets the shards that it needs. It asks only for signatures that the exercise has.
pub trait Shards {
    fn fetch(&self, signatures: &[Signature]) -> Result<Vec<Arc<Shard>>, Unavailable>;
}
