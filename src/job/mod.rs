//! One job to one reply, with its budget and its panic boundary.

mod catalogue;
mod engines;
mod folders;
mod grade;
mod outer;
mod request;
mod runner;
mod threads;
mod tutor;

pub use catalogue::{Catalogue, Exercise, Missing};
pub use engines::Engine;
pub use folders::{Folders, index, index_folder, require_solution};
pub use grade::Grader;
pub use request::{Job, MAX_JOB_BYTES};
pub use runner::{Answer, Options, Runner};
pub use threads::{STACK_BYTES, in_pool, limit_pool, thread};
pub use tutor::Tutor;
