//! The keywords before a declaration or an argument.

use serde::{Deserialize, Serialize};

/// A set of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Modifiers(pub u32);

impl Modifiers {
    pub const NONE: Modifiers = Modifiers(0);
    pub const PUBLIC: Modifiers = Modifiers(1);
    pub const PRIVATE: Modifiers = Modifiers(1 << 1);
    pub const PROTECTED: Modifiers = Modifiers(1 << 2);
    pub const INTERNAL: Modifiers = Modifiers(1 << 3);
    pub const STATIC: Modifiers = Modifiers(1 << 4);
    pub const CONST: Modifiers = Modifiers(1 << 5);
    pub const READONLY: Modifiers = Modifiers(1 << 6);
    pub const ABSTRACT: Modifiers = Modifiers(1 << 7);
    pub const VIRTUAL: Modifiers = Modifiers(1 << 8);
    pub const OVERRIDE: Modifiers = Modifiers(1 << 9);
    pub const SEALED: Modifiers = Modifiers(1 << 10);
    pub const NEW: Modifiers = Modifiers(1 << 11);
    pub const PARTIAL: Modifiers = Modifiers(1 << 12);
    pub const RECORD: Modifiers = Modifiers(1 << 13);
    pub const REF: Modifiers = Modifiers(1 << 14);
    pub const OUT: Modifiers = Modifiers(1 << 15);
    pub const IN: Modifiers = Modifiers(1 << 16);
    pub const PARAMS: Modifiers = Modifiers(1 << 17);
    pub const THIS: Modifiers = Modifiers(1 << 18);
    pub const IMPLICIT: Modifiers = Modifiers(1 << 19);
    pub const EXPLICIT: Modifiers = Modifiers(1 << 20);
    pub const USING: Modifiers = Modifiers(1 << 21);
    pub const GLOBAL: Modifiers = Modifiers(1 << 22);
    pub const REQUIRED: Modifiers = Modifiers(1 << 23);

    /// Whether any of `other` is in the set.
    pub const fn has(self, other: Modifiers) -> bool {
        self.0 & other.0 != 0
    }
}

impl std::ops::BitOr for Modifiers {
    type Output = Modifiers;

    fn bitor(self, other: Modifiers) -> Modifiers {
        Modifiers(self.0 | other.0)
    }
}
