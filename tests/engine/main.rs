//! The embedded engine, from source text to output.

mod alternatives;
mod choices;
mod corpus;
mod generated;
mod generator;
mod library_limits;
mod limits;
mod refusals;
