//! Names and literals as integers that mean the same in every tree.

use serde::{Deserialize, Serialize};

/// The hash of a name or of a literal's text. Equal texts have equal symbols in all trees and
/// processes, so no table is shared between jobs. A tree keeps the text of each symbol it uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Symbol(pub u64);

impl Symbol {
    pub const NONE: Symbol = Symbol(0);

    /// FNV-1a. Stored embeddings depend on it.
    pub const fn of(text: &str) -> Symbol {
        Symbol(0xcbf2_9ce4_8422_2325).followed_by(text)
    }

    /// The symbol of its own text with `text` after it.
    pub const fn followed_by(self, text: &str) -> Symbol {
        let bytes = text.as_bytes();
        let mut hash = self.0;
        let mut at = 0;
        while at < bytes.len() {
            hash = (hash ^ bytes[at] as u64).wrapping_mul(0x0100_0000_01b3);
            at += 1;
        }
        Symbol(hash)
    }
}
