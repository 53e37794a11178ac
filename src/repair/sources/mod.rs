//! The sources of edits. Each adds its proposals for one draft to a pool, and none runs anything.

pub mod aligned;
mod binding;
pub mod ingredients;
pub mod moves;
pub mod mutations;
pub mod output;
mod rules;
mod subsets;

pub use rules::{Rules, hole_letter};
