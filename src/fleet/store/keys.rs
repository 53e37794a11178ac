//! The names of the keys. Each starts with the version of this layout.
//!
//! What a script touches together shares the exercise's hash tag. A shard's tag adds its signature,
//! so one exercise spreads over a cluster.

use std::fmt::Write;

use crate::search::Signature;

pub const EXERCISES: &str = "sarf:1:exercises";

pub fn reply(digest: &str) -> String {
    format!("sarf:1:reply:{digest}")
}

/// The keys of one exercise.
pub struct Keys {
    tag: String,
}

impl Keys {
    pub fn of(exercise: &str) -> Keys {
        let mut tag = String::new();
        for byte in exercise.bytes() {
            if byte.is_ascii_alphanumeric() || b"-_.".contains(&byte) {
                tag.push(byte.into());
            } else {
                let _ = write!(tag, "%{byte:02X}");
            }
        }
        Keys { tag }
    }

    /// The pointer to the edition that jobs use.
    pub fn current(&self) -> String {
        self.own("current")
    }

    /// The other editions: those being written, by their start, and at score 0 those replaced.
    pub fn spare(&self) -> String {
        self.own("spare")
    }

    pub fn offered_solutions(&self) -> String {
        self.own("offered-solutions")
    }

    pub fn offered_rewrites(&self) -> String {
        self.own("offered-rewrites")
    }

    pub fn learning_turn(&self) -> String {
        self.own("learning-turn")
    }

    /// A hash of the edition's listing, knowledge and what it has learned.
    pub fn edition(&self, edition: &str) -> String {
        self.own(&format!("edition:{edition}"))
    }

    pub fn shard(&self, edition: &str, signature: Signature) -> String {
        format!("sarf:1:{{{}:{signature}}}:shard:{edition}", self.tag)
    }

    fn own(&self, name: &str) -> String {
        format!("sarf:1:{{{}}}:{name}", self.tag)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_brings_no_braces_or_separators() {
        assert_eq!(Keys::of("a}{:%é").current(), "sarf:1:{a%7D%7B%3A%25%C3%A9}:current");
        assert_eq!(Keys::of("lcm").shard("e", Signature(255)), "sarf:1:{lcm:00000000000000ff}:shard:e");
    }
}
