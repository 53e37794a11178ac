//! Checks and runs C#: `check` (names, types, flow), `vm`, `library` (the .NET classes) and `dotnet`.

pub mod dotnet;
mod interface;
pub mod ir;
pub mod library;
pub mod types;
pub mod vm;

pub use interface::{Ending, Entry, Exception, Limit, Limits, Refusal, Run, Types};

use serde_json::Value as Json;

use crate::syntax::{NodeId, Tree};

/// Turns trees into programs. Keep one for many compilations: it reuses its buffers and caches,
/// and no result depends on what it compiled before.
#[derive(Default)]
pub struct Compiler {}

impl Compiler {
    /// Checks the tree below `tree.root()` as Roslyn would, and writes its bytecode over `program`.
    ///
    /// A `Choice` counts as its original for everything after it. An alternative that is not valid in
    /// the original's place is no error: [`Program::offers`] is false for it.
    pub fn compile(&mut self, _tree: &Tree, _entry: &Entry, _program: &mut Program) -> Result<(), Refusal> {
        todo!()
    }

    pub fn types(&mut self, _tree: &Tree, _entry: &Entry) -> Types {
        todo!()
    }
}

#[derive(Default)]
pub struct Program {}

impl Program {
    /// Whether a run may take this child of this `Choice`.
    pub fn offers(&self, _choice: usize, _child: usize) -> bool {
        todo!()
    }

    /// The statements that Roslyn would warn of as unreachable (CS0162): the first of each stretch.
    pub fn unreachable(&self) -> &[NodeId] {
        todo!()
    }
}

/// Runs programs. Keep one for many runs: it reuses its frames and heap. The other methods tell of the last run.
#[derive(Default)]
pub struct Machine {}

impl Machine {
    pub fn run(&mut self, _program: &Program, _run: &Run) -> Ending {
        todo!()
    }

    pub fn stdout(&self) -> &str {
        todo!()
    }

    /// What the entry method returned. A `char` is a one-letter string, any sequence an array.
    pub fn returned(&self) -> Json {
        todo!()
    }

    /// Whether [`Machine::returned`] equals `expected`, with `1.0` equal to `1`. It does not allocate.
    pub fn returned_equals(&self, _expected: &Json) -> bool {
        todo!()
    }

    pub fn exception(&self) -> Option<Exception> {
        todo!()
    }

    /// The statement or expression at which the run threw, passed a limit or printed wrong output.
    pub fn stopped_at(&self) -> NodeId {
        todo!()
    }

    pub fn fuel_used(&self) -> u64 {
        todo!()
    }

    /// By `Choice` number, how often the run came to it.
    pub fn visits(&self) -> &[u32] {
        todo!()
    }

    /// The first few thousand values that passed through a `Watch`, in order: its number, and a hash of
    /// the value's content that is the same in any program.
    pub fn watched(&self) -> &[(u32, u64)] {
        todo!()
    }
}
