//! The reply, its levels and its renderings.
//!
//! A reply is data first. [`compose`] drops what the level withholds, and all wording is then made from
//! what is left, so no message or format can show more than the fields do.

mod compose;
mod document;
mod escape;
mod formats;
mod place;
mod reply;
mod show;
mod terminal;
mod wording;

pub use compose::{Failure, Finding, compose, cut, describe_limit};
pub use document::lines;
pub use escape::{escape_html, printable};
pub use formats::{Format, render, render_styled};
pub use reply::{Diagnostic, Difference, Edit, EditKind, FailingTest, PartialFix, Reply, Status, Tests, Thrown};
pub use show::{Detail, Show};
pub use terminal::marked_line;
pub use wording::{count_of, literal};
