//! Exercises in Redis.
//!
//! An exercise is a pointer to an edition. An edition is written whole under a name that is never used
//! again, and never changes. So a reader needs no lock, a cache no invalidation, and whoever finds a
//! part missing has only to read the pointer again.

mod connection;
mod keys;
mod offers;
mod write;

pub use offers::Lesson;
pub use write::Content;

use redis::cmd;
use serde::{Deserialize, Serialize};

use super::{Error, RedisSettings};
use crate::exercise::Spec;
use crate::repair::{Knowledge, Rewrites};
use crate::search::{Shard, Signature};
use connection::Connection;
use keys::Keys;

/// One writing of an exercise. Its name is `VERSION.NONCE`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edition {
    pub exercise: String,
    name: String,
}

impl Edition {
    /// A hash of the content: editions of one version give the same replies.
    pub fn version(&self) -> &str {
        self.name.split('.').next().unwrap_or_default()
    }

    fn keys(&self) -> Keys {
        Keys::of(&self.exercise)
    }

    fn missing(&self, part: &str) -> Error {
        self.damaged(format!("its {part} is missing"))
    }

    fn damaged(&self, cause: String) -> Error {
        Error::Damaged { exercise: self.exercise.clone(), cause }
    }
}

/// What there is to say of a published exercise without loading it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Listing {
    pub spec: Spec,
    pub version: String,
    /// Those learned among them.
    pub solutions: usize,
    pub learned: usize,
    pub rewrites: usize,
    pub entry_signature: Option<String>,
    /// Of its knowledge and shards.
    pub bytes: usize,
}

/// The part of an edition that came from submissions, kept apart so that it outlives a re-indexing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Learned {
    pub solutions: Vec<String>,
    pub rewrites: Rewrites,
}

/// Every call blocks.
pub struct Store {
    redis: Connection,
}

impl Store {
    /// Checks the settings, and connects only when first used.
    pub fn new(settings: &RedisSettings) -> Result<Store, Error> {
        Ok(Store { redis: Connection::new(settings)? })
    }

    /// Reads a key, because a server that is loading, or a cluster that is down, still answers PING.
    pub fn probe(&mut self) -> Result<(), Error> {
        self.redis.query(cmd("EXISTS").arg(keys::EXERCISES))
    }

    pub fn current(&mut self, exercise: &str) -> Result<Option<Edition>, Error> {
        let name: Option<String> = self.redis.query(cmd("GET").arg(Keys::of(exercise).current()))?;
        Ok(name.map(|name| Edition { exercise: exercise.to_owned(), name }))
    }

    /// Runs `read` on the current edition, and again if that is replaced and collected meanwhile.
    pub fn with_current<T>(
        &mut self,
        exercise: &str,
        mut read: impl FnMut(&mut Store, &Edition) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let mut current = self.current(exercise)?;
        while let Some(edition) = current {
            match read(self, &edition) {
                Err(damage @ Error::Damaged { .. }) => {
                    current = self.current(exercise)?;
                    if current.as_ref() == Some(&edition) {
                        return Err(damage);
                    }
                }
                outcome => return outcome.map(Some),
            }
        }
        Ok(None)
    }

    /// In the order of their ids.
    pub fn listings(&mut self) -> Result<Vec<Listing>, Error> {
        let mut exercises: Vec<String> = self.redis.query(cmd("SMEMBERS").arg(keys::EXERCISES))?;
        exercises.sort();
        exercises.iter().filter_map(|exercise| self.with_current(exercise, Store::listing).transpose()).collect()
    }

    pub fn listing(&mut self, edition: &Edition) -> Result<Listing, Error> {
        self.json_part(edition, "listing")
    }

    pub fn learned(&mut self, edition: &Edition) -> Result<Learned, Error> {
        self.json_part(edition, "learned")
    }

    pub fn knowledge(&mut self, edition: &Edition) -> Result<Knowledge, Error> {
        Knowledge::from_bytes(&self.part(edition, "knowledge")?).map_err(|cause| edition.damaged(cause))
    }

    pub fn shard(&mut self, edition: &Edition, signature: Signature) -> Result<Shard, Error> {
        Shard::from_bytes(&self.shard_bytes(edition, signature)?).map_err(|cause| edition.damaged(cause))
    }

    pub fn shard_bytes(&mut self, edition: &Edition, signature: Signature) -> Result<Vec<u8>, Error> {
        let bytes: Option<Vec<u8>> =
            self.redis.query(cmd("GET").arg(edition.keys().shard(&edition.name, signature)))?;
        bytes.ok_or_else(|| edition.missing(&format!("shard {signature}")))
    }

    pub fn cached_reply(&mut self, digest: &str) -> Result<Option<Vec<u8>>, Error> {
        self.redis.query(cmd("GET").arg(keys::reply(digest)))
    }

    pub fn cache_reply(&mut self, digest: &str, reply: &[u8], seconds: u64) -> Result<(), Error> {
        self.redis.query(cmd("SET").arg(keys::reply(digest)).arg(reply).arg("EX").arg(seconds))
    }

    fn part(&mut self, edition: &Edition, part: &str) -> Result<Vec<u8>, Error> {
        let bytes: Option<Vec<u8>> =
            self.redis.query(cmd("HGET").arg(edition.keys().edition(&edition.name)).arg(part))?;
        bytes.ok_or_else(|| edition.missing(part))
    }

    fn json_part<T: serde::de::DeserializeOwned>(&mut self, edition: &Edition, part: &str) -> Result<T, Error> {
        serde_json::from_slice(&self.part(edition, part)?)
            .map_err(|_| edition.damaged(format!("its {part} is unreadable")))
    }
}
