//! Publishing and removing exercises, and collecting the editions that nothing points to.

use redis::cmd;

use super::keys::{self, Keys};
use super::{Edition, Learned, Listing, Store};
use crate::fleet::{Error, digest, to_json};
use crate::repair::Knowledge;
use crate::search::Signature;

/// An edition that is still unfinished after this long was left by a writer that died.
const ABANDONED_AFTER_SECONDS: u64 = 3600;

/// Keys: pointer, spare editions. Arguments: the expected edition or "", the new one.
const SWAP: &str = "
local current = redis.call('GET', KEYS[1]) or ''
if current == ARGV[2] then return 1 end
if current ~= ARGV[1] then
  redis.call('ZADD', KEYS[2], 0, ARGV[2])
  return 0
end
if tonumber(redis.call('ZSCORE', KEYS[2], ARGV[2]) or 0) == 0 then return 0 end
redis.call('ZREM', KEYS[2], ARGV[2])
redis.call('SET', KEYS[1], ARGV[2])
if current ~= '' then redis.call('ZADD', KEYS[2], 0, current) end
return 1";

/// Keys: pointer, spare editions, then the others to delete.
const REMOVE: &str = "
local current = redis.call('GET', KEYS[1])
redis.call('UNLINK', KEYS[1], unpack(KEYS, 3))
if not current then return 0 end
redis.call('ZADD', KEYS[2], 0, current)
return 1";

/// Key: spare editions. Argument: the new one. The server's clock is the one that all writers share.
const BEGIN: &str = "return redis.call('ZADD', KEYS[1], redis.call('TIME')[1], ARGV[1])";

/// Key: spare editions. Argument: the age of an abandoned one. At score 0 none can become current.
const CONDEMN: &str = "
local old = redis.call('ZRANGEBYSCORE', KEYS[1], 0, redis.call('TIME')[1] - ARGV[1])
for _, edition in ipairs(old) do redis.call('ZADD', KEYS[1], 0, edition) end
return old";

/// An edition, ready to be written.
pub struct Content {
    pub listing: Listing,
    knowledge: Vec<u8>,
    learned: Vec<u8>,
    shards: Vec<(Signature, Vec<u8>)>,
}

impl Content {
    pub fn new(knowledge: &Knowledge, shards: Vec<(Signature, Vec<u8>)>, learned: &Learned) -> Content {
        let (knowledge_bytes, learned_bytes) = (knowledge.to_bytes(), to_json(learned));
        let parts = || std::iter::once(&knowledge_bytes).chain(shards.iter().map(|(_, bytes)| bytes));
        let listing = Listing {
            spec: knowledge.spec.clone(),
            version: digest(parts().chain([&learned_bytes]))[..16].to_owned(),
            solutions: knowledge.solution_count(),
            learned: learned.solutions.len(),
            rewrites: knowledge.rewrites.len(),
            entry_signature: knowledge.entry_signature().map(str::to_owned),
            bytes: parts().map(Vec::len).sum(),
        };
        Content { listing, knowledge: knowledge_bytes, learned: learned_bytes, shards }
    }
}

impl Store {
    /// Makes `content` current in one step, unless the current edition is no longer `replaces`.
    pub fn publish(&mut self, content: &Content, replaces: Option<&Edition>) -> Result<bool, Error> {
        let exercise = &content.listing.spec.id;
        let keys = Keys::of(exercise);
        let name = format!("{}.{:016x}", content.listing.version, fastrand::u64(..));
        let signatures: Vec<Signature> = content.shards.iter().map(|(signature, _)| *signature).collect();
        // In this order a collector can find all that a writer left, wherever it stopped.
        self.redis.query::<()>(cmd("SADD").arg(keys::EXERCISES).arg(exercise))?;
        self.redis.query::<()>(cmd("EVAL").arg(BEGIN).arg(1).arg(keys.spare()).arg(&name))?;
        let parts = [
            ("signatures", &to_json(&signatures)),
            ("listing", &to_json(&content.listing)),
            ("knowledge", &content.knowledge),
            ("learned", &content.learned),
        ];
        self.redis.query::<()>(cmd("HSET").arg(keys.edition(&name)).arg(&parts))?;
        for (signature, bytes) in &content.shards {
            self.redis.query::<()>(cmd("SET").arg(keys.shard(&name, *signature)).arg(bytes))?;
        }
        let expected = replaces.map_or("", |edition| &edition.name);
        let swapped = self
            .redis
            .query(cmd("EVAL").arg(SWAP).arg(2).arg(keys.current()).arg(keys.spare()).arg(expected).arg(&name))?;
        // A removal may have come between.
        self.redis.query::<()>(cmd("SADD").arg(keys::EXERCISES).arg(exercise))?;
        self.collect(&keys)?;
        Ok(swapped)
    }

    /// Removes an exercise with all that it learned, and says whether there was one.
    pub fn remove(&mut self, exercise: &str) -> Result<bool, Error> {
        let keys = Keys::of(exercise);
        let names =
            [keys.current(), keys.spare(), keys.offered_solutions(), keys.offered_rewrites(), keys.learning_turn()];
        self.redis.query::<()>(cmd("SREM").arg(keys::EXERCISES).arg(exercise))?;
        let existed = self.redis.query(cmd("EVAL").arg(REMOVE).arg(names.len()).arg(&names))?;
        self.collect(&keys)?;
        Ok(existed)
    }

    fn collect(&mut self, keys: &Keys) -> Result<(), Error> {
        let condemned: Vec<String> =
            self.redis.query(cmd("EVAL").arg(CONDEMN).arg(1).arg(keys.spare()).arg(ABANDONED_AFTER_SECONDS))?;
        for name in condemned {
            let signatures: Option<Vec<u8>> =
                self.redis.query(cmd("HGET").arg(keys.edition(&name)).arg("signatures"))?;
            let signatures: Vec<Signature> =
                signatures.and_then(|json| serde_json::from_slice(&json).ok()).unwrap_or_default();
            for signature in signatures {
                self.redis.query::<()>(cmd("UNLINK").arg(keys.shard(&name, signature)))?;
            }
            self.redis.query::<()>(cmd("UNLINK").arg(keys.edition(&name)))?;
            self.redis.query::<()>(cmd("ZREM").arg(keys.spare()).arg(&name))?;
        }
        Ok(())
    }
}
