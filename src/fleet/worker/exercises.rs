//! Gives a job its exercise: from the worker's cache, or else from Redis.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::Shared;
use crate::fleet::store::Edition;
use crate::fleet::{Error, Store, lock};
use crate::repair::Knowledge;
use crate::search::{Shard, Shards, Signature, Unavailable};

/// A version of an exercise, and one of its shards or else its knowledge.
pub type PartName = (Arc<str>, Option<Signature>);

#[derive(Clone)]
pub enum Part {
    Knowledge(Arc<Knowledge>),
    Shard(Arc<Shard>),
}

/// One job's view of one edition.
pub struct Loader {
    shared: Arc<Shared>,
    store: Arc<Mutex<Store>>,
    edition: Edition,
    version: Arc<str>,
    record: Mutex<Record>,
}

/// What happened while the search fetched shards, which the search itself does not pass on.
#[derive(Default)]
pub struct Record {
    pub waited: Duration,
    pub failure: Option<Error>,
}

impl Loader {
    pub fn new(shared: Arc<Shared>, store: Arc<Mutex<Store>>, edition: Edition) -> Loader {
        Loader { shared, store, version: edition.version().into(), edition, record: Mutex::default() }
    }

    pub fn knowledge(&self) -> Result<Arc<Knowledge>, Error> {
        let cached = self.cached(None);
        self.shared.metrics.exercise_cache.count(cached.is_some());
        if let Some(Part::Knowledge(knowledge)) = cached {
            return Ok(knowledge);
        }
        let knowledge = Arc::new(lock(&self.store).knowledge(&self.edition)?);
        self.keep(None, Part::Knowledge(knowledge.clone()), knowledge.weight());
        Ok(knowledge)
    }

    pub fn take_record(&self) -> Record {
        std::mem::take(&mut lock(&self.record))
    }

    fn shard(&self, signature: Signature) -> Result<Arc<Shard>, Error> {
        let cached = self.cached(Some(signature));
        self.shared.metrics.shard_cache.count(cached.is_some());
        if let Some(Part::Shard(shard)) = cached {
            return Ok(shard);
        }
        let start = Instant::now();
        let shard = Arc::new(lock(&self.store).shard(&self.edition, signature)?);
        lock(&self.record).waited += start.elapsed();
        self.keep(Some(signature), Part::Shard(shard.clone()), shard.weight());
        Ok(shard)
    }

    fn cached(&self, signature: Option<Signature>) -> Option<Part> {
        lock(&self.shared.cache).get(&(self.version.clone(), signature))
    }

    fn keep(&self, signature: Option<Signature>, part: Part, bytes: usize) {
        let mut cache = lock(&self.shared.cache);
        cache.put((self.version.clone(), signature), part, bytes);
        self.shared.metrics.cache_bytes.set(cache.bytes() as i64);
    }
}

impl Shards for Loader {
    fn fetch(&self, signatures: &[Signature]) -> Result<Vec<Arc<Shard>>, Unavailable> {
        let shards: Result<_, Error> = signatures.iter().map(|signature| self.shard(*signature)).collect();
        shards.map_err(|error| Unavailable(lock(&self.record).failure.insert(error).to_string()))
    }
}
