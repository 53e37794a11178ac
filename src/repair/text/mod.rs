//! From edits of a tree to changes of the student's text, and their size.

mod describe;
mod narrow;
mod render;
mod revision;
mod size;

pub use describe::describe;
pub use render::{removal, render};
pub use revision::{Revision, Splice, moved};
pub use size::{Size, Wording};
