//! Tells a student the smallest change that makes their C# program right.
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
#[doc(hidden)]
pub mod job;
#[doc(hidden)]
pub mod repair;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod syntax;
