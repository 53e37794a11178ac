//! The embedded engine, from source text to output.

mod choices;
mod corpus;
mod library_limits;
mod limits;
