//! Tells a student the smallest change that makes their C# program right.
//!
//! ```
//! use sarf::{Format, Job, Status, Tutor, render};
//!
//! let tutor = Tutor::open("examples")?;
//! let source = "class Program { static int CountWords(string text) { return text.Split(' ').Length; } }";
//! let mut job = Job::new("word-count", source);
//! job.level = Some(2);
//!
//! let reply = tutor.answer(&job);
//! assert_eq!(reply.status, Status::Repaired);
//! assert_eq!(reply.edits[0].line, Some(1));
//! print!("{}", render(&reply, source, Format::Markdown));
//! # Ok::<(), sarf::LoadError>(())
//! ```
//!
//! Only what this page shows is the library's interface. The hidden modules are public for the
//! binary, the tests and the benchmarks, and change without notice.

#[doc(hidden)]
pub mod align;
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod exercise;
#[doc(hidden)]
pub mod feedback;
#[cfg(feature = "services")]
#[doc(hidden)]
pub mod fleet;
#[cfg(feature = "services")]
#[doc(hidden)]
pub mod gateway;
#[doc(hidden)]
pub mod job;
#[doc(hidden)]
pub mod repair;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod syntax;

#[doc(inline)]
pub use exercise::LoadError;
#[doc(inline)]
pub use feedback::{
    Detail, Diagnostic, Difference, Edit, EditKind, FailingTest, Format, PartialFix, Reply, Status, Tests, Thrown,
    render,
};
#[doc(inline)]
pub use job::{Job, Tutor};
