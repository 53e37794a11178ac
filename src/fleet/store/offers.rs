//! What workers have found worth learning, waiting to become part of an edition.

use std::collections::BTreeMap;
use std::time::Duration;

use redis::cmd;

use super::Store;
use super::keys::Keys;
use crate::fleet::{Error, to_json};
use crate::repair::Rewrites;

const MOST_WAITING: usize = 1000;

/// Keys: pointer, offers. Arguments: the most offers, the name, the offer.
const OFFER: &str = "
if redis.call('EXISTS', KEYS[1]) == 0 or redis.call('HLEN', KEYS[2]) >= tonumber(ARGV[1]) then return 0 end
return redis.call('HSETNX', KEYS[2], ARGV[2], ARGV[3])";

/// Its name makes an offer count once, however often its job is delivered before it is taken.
pub enum Lesson<'a> {
    Solution { name: String, source: &'a str, room: usize },
    Rewrites { name: String, rewrites: &'a Rewrites },
}

/// Each by its name.
pub struct Offers {
    pub solutions: BTreeMap<String, String>,
    rewrites: BTreeMap<String, Vec<u8>>,
}

impl Offers {
    pub fn rewrites(&self) -> impl Iterator<Item = Rewrites> {
        self.rewrites.values().filter_map(|json| serde_json::from_slice(json).ok())
    }
}

impl Store {
    pub fn offer(&mut self, exercise: &str, lesson: Lesson) -> Result<(), Error> {
        let keys = Keys::of(exercise);
        let (key, most, name, offer) = match lesson {
            Lesson::Solution { name, source, room } => {
                (keys.offered_solutions(), room.min(MOST_WAITING), name, source.as_bytes().to_vec())
            }
            Lesson::Rewrites { name, rewrites } => (keys.offered_rewrites(), MOST_WAITING, name, to_json(rewrites)),
        };
        self.redis.query(cmd("EVAL").arg(OFFER).arg(2).arg(keys.current()).arg(key).arg(most).arg(name).arg(offer))
    }

    pub fn has_offers(&mut self, exercise: &str) -> Result<bool, Error> {
        let keys = Keys::of(exercise);
        let existing: usize =
            self.redis.query(cmd("EXISTS").arg(keys.offered_solutions()).arg(keys.offered_rewrites()))?;
        Ok(existing > 0)
    }

    pub fn offers(&mut self, exercise: &str) -> Result<Offers, Error> {
        let keys = Keys::of(exercise);
        Ok(Offers {
            solutions: self.redis.query(cmd("HGETALL").arg(keys.offered_solutions()))?,
            rewrites: self.redis.query(cmd("HGETALL").arg(keys.offered_rewrites()))?,
        })
    }

    pub fn forget_offers(&mut self, exercise: &str, offers: &Offers) -> Result<(), Error> {
        let keys = Keys::of(exercise);
        let solutions: Vec<&String> = offers.solutions.keys().collect();
        let rewrites: Vec<&String> = offers.rewrites.keys().collect();
        for (key, names) in [(keys.offered_solutions(), solutions), (keys.offered_rewrites(), rewrites)] {
            if !names.is_empty() {
                self.redis.query::<()>(cmd("HDEL").arg(key).arg(names))?;
            }
        }
        Ok(())
    }

    /// True for one worker in each `interval`. It only saves work: publishing is safe without it.
    pub fn take_learning_turn(&mut self, exercise: &str, interval: Duration) -> Result<bool, Error> {
        let key = Keys::of(exercise).learning_turn();
        self.redis.query(cmd("SET").arg(key).arg(1).arg("NX").arg("EX").arg(interval.as_secs().max(1)))
    }
}
