//! The reply, its levels and its renderings.
