//! Each kind of mistake, and the fix that comes first for it.
