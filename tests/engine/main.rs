//! The embedded engine, from source text to output.

mod corpus;
mod library_limits;
