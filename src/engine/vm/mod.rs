//! Runs bytecode: values, the heap, the interpreter and the limits.

mod arithmetic;
mod context;
mod equality;
mod exceptions;
mod frames;
mod handlers;
mod heap;
mod interpreter;
mod json;
mod limits;
mod machine;
mod operations;
mod output;
mod references;
mod sequences;
mod text;
mod value;
mod watch;

pub use context::{Context, Outcome, Stop};
pub use heap::{Heap, Layout, Object, VALUE_BYTES};
pub use machine::Machine;
pub use sequences::{CURRENT, SOURCE, Step};
pub use value::Value;

/// All that a run changes apart from the heap. Its buffers serve run after run.
#[derive(Default)]
struct State {
    /// The frames' registers. It is longer than `stack_used` by the size of the largest possible frame.
    stack: Vec<Value>,
    /// The registers from here on are null.
    stack_used: usize,
    frames: Vec<frames::Frame>,
    handlers: Vec<handlers::Handler>,
    /// How many of the handlers are out of an exception's reach, behind a filter or a `catch` of the library's.
    hidden_handlers: usize,
    /// The object whose fields are the static fields.
    statics: Value,
    /// By number, the constants that this run has made. The rest are null.
    constants: Vec<Value>,
    constants_made: Vec<u32>,
    /// Where the iterator that has just yielded goes on.
    resume_at: Option<u32>,
    thrown: Value,
    /// Where `thrown` is bound, once that has been searched for.
    destination: Option<handlers::Destination>,
    /// The instruction at which the run began to stop.
    stopped_at: Option<u32>,
    visits: Vec<u32>,
    watched: Vec<(u32, u64)>,
    output: output::Output,
    stdin_read: usize,
    exit_code: i32,
    unsupported: String,
    globals: [Value; 8],
    spare_texts: Vec<Vec<u16>>,
    spare_values: Vec<Vec<Value>>,
}
