//! Runs bytecode: values, the heap, the interpreter and the limits.

#![allow(dead_code)]

mod context;
mod heap;
mod output;
mod pending;
mod value;

pub use context::{Context, Outcome, Stop};
pub use heap::{Heap, Layout, Object, VALUE_BYTES};
pub use value::Value;

#[derive(Default)]
struct Program {
    types: super::types::TypeTable,
}

#[derive(Default)]
struct State {
    output: output::Output,
    stdin_read: usize,
    exit_code: i32,
    unsupported: String,
    globals: [Value; 8],
    spare_texts: Vec<Vec<u16>>,
    spare_values: Vec<Vec<Value>>,
}
