//! The ways in that are not a queue: HTTP with its practice page, and Open edX's XQueue. Knows nothing of C#.

mod connections;
pub mod http;
mod probes;
pub mod xqueue;
