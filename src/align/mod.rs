//! Lines a solution up with a submission: methods, then variables, then statements.

mod outline;
mod pairing;
pub mod shape;
mod statements;
mod tree_distance;
mod typing;
mod values;

pub use outline::{Origin, Outline, Routine, Variable};
pub use pairing::{Evidence, Side, likeness, pair_routines, pair_variables};
pub use statements::{Difference, Place, Tolerance, align};
pub use tree_distance::tree_distance;
pub use typing::{Sort, Type};
pub use values::ValueSet;
