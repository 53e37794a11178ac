//! The format of an exercise, its tests and their verdicts.

mod compare;
mod folder;
mod manifest;
mod spec;
mod test_files;
mod verdict;

pub use compare::{first_wrong_row, same_output, same_value, tidy};
pub use folder::{Folder, LoadError, MANIFEST, REWRITES, SOLUTIONS, read_sources, read_text};
pub use manifest::{FORMAT_VERSION, check_id};
pub use spec::{Case, SolutionFile, Spec, Test};
pub use verdict::{Fault, Observed, attempt, observe};
