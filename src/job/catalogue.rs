//! Where a job finds its exercise.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::exercise::Spec;
use crate::repair::{Indexed, Knowledge};
use crate::search::{Shard, Shards, Signature, Unavailable};

/// An indexed exercise. Clones share everything.
#[derive(Clone)]
pub struct Exercise {
    pub knowledge: Arc<Knowledge>,
    pub shards: Arc<dyn Shards + Send + Sync>,
}

pub trait Catalogue {
    fn find(&self, id: &str) -> Result<Exercise, Missing>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Missing {
    /// The job is rejected.
    Unknown,
    /// The job is rejected with this cause, which a student may read.
    Broken(String),
    /// The job has no reply yet.
    Unavailable(Unavailable),
}

impl Exercise {
    pub fn spec(&self) -> &Spec {
        &self.knowledge.spec
    }
}

impl From<Indexed> for Exercise {
    /// Keeps every shard in memory.
    fn from(indexed: Indexed) -> Exercise {
        indexed.knowledge.prepare();
        let shards = indexed.shards.into_iter().map(|shard| (shard.signature(), Arc::new(shard))).collect();
        Exercise { knowledge: Arc::new(indexed.knowledge), shards: Arc::new(InMemory(shards)) }
    }
}

/// A catalogue of one.
impl Catalogue for Exercise {
    fn find(&self, id: &str) -> Result<Exercise, Missing> {
        if id == self.spec().id { Ok(self.clone()) } else { Err(Missing::Unknown) }
    }
}

struct InMemory(FxHashMap<Signature, Arc<Shard>>);

impl Shards for InMemory {
    fn fetch(&self, signatures: &[Signature]) -> Result<Vec<Arc<Shard>>, Unavailable> {
        Ok(signatures.iter().filter_map(|signature| self.0.get(signature).cloned()).collect())
    }
}
