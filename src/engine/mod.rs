//! Checks and runs C#: `check` (names, types, flow) makes the typed tree of `ir`, `emit` makes bytecode of it, and
//! `vm` runs that with `library` (the .NET classes). `dotnet` is the real runtime, as a second engine.

mod check;
pub mod dotnet;
mod emit;
mod interface;
mod ir;
pub(crate) mod library;
mod types;
mod vm;

pub use emit::Program;
pub use interface::{Ending, Entry, Exception, Limit, Limits, Refusal, Run, Types};
pub use vm::Machine;

use crate::syntax::Tree;

/// Turns trees into programs. Keep one for many compilations: it reuses its buffers and caches,
/// and no result depends on what it compiled before.
#[derive(Default)]
pub struct Compiler {
    checker: check::Checker,
}

impl Compiler {
    /// Checks the tree below `tree.root()` as Roslyn would, and writes its bytecode over `program`.
    ///
    /// A `Choice` counts as its original for everything after it. An alternative that is not valid in
    /// the original's place is no error: [`Program::offers`] is false for it.
    pub fn compile(&mut self, tree: &Tree, entry: &Entry, program: &mut Program) -> Result<(), Refusal> {
        program.emit(self.checker.check(tree, entry)?);
        Ok(())
    }

    pub fn types(&mut self, tree: &Tree, entry: &Entry) -> Types {
        self.checker.types(tree, entry)
    }
}
