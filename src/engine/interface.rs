//! What goes into the engine and what comes out.

use std::time::Instant;

use serde_json::Value as Json;

use crate::syntax::{Diagnostic, NodeId, Span};

/// Where a run starts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    Console,
    /// The first static method of this name with this many parameters, in any class.
    Method {
        name: String,
        arity: usize,
    },
}

/// Why a tree was not compiled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Roslyn would refuse it. At least one, in the order of the text.
    Invalid(Vec<Diagnostic>),
    /// It may be valid C#, but this engine does not run `construct`.
    Unsupported { construct: String, span: Span },
    /// It is valid, and lacks the entry method.
    NoEntry,
}

/// The static types in a tree, as far as they are known: a tree with errors has some too.
#[derive(Clone, Debug, Default)]
pub struct Types {
    /// Each distinct type as C# spells it with keywords, such as `int[]` or `List<string>`.
    pub names: Vec<String>,
    /// By [`NodeId`], an index into `names`. Set for each expression that has a type, before any
    /// conversion, and for each `Declarator`, `Parameter`, `Declaration` and `Method` (its return type).
    pub of_node: Vec<Option<u16>>,
}

impl Types {
    pub fn of(&self, id: NodeId) -> Option<&str> {
        let index = (*self.of_node.get(id.index())?)?;
        Some(&self.names[usize::from(index)])
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// About one unit an instruction.
    pub fuel: u64,
    /// Turns of loops and calls of methods. Passing it counts as [`Limit::Fuel`].
    pub turns: u64,
    pub memory_bytes: usize,
    pub call_depth: usize,
    pub output_bytes: usize,
    /// The backstop. Only this makes a run depend on the machine.
    pub deadline: Option<Instant>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            fuel: 400_000_000,
            turns: 5_000_000,
            memory_bytes: 128 << 20,
            call_depth: 200_000,
            output_bytes: 1 << 20,
            deadline: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Limit {
    Fuel,
    Memory,
    CallDepth,
    Output,
    Deadline,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Run<'a> {
    /// The entry method's arguments, read by its parameters' types.
    pub args: &'a [Json],
    pub stdin: &'a str,
    /// If given, the run ends with [`Ending::WrongOutput`] as soon as what it has printed cannot become
    /// this, apart from line-end style, blanks at a line's end and final empty lines. It is already tidy.
    pub expected_stdout: Option<&'a str>,
    /// For each `Choice` by number, the child to take. Those past the end take their original.
    pub choices: &'a [u16],
    pub limits: Limits,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The entry point returned, or the program called `Environment.Exit(0)`.
    Finished,
    /// An exception ended it; `Machine::exception` describes it.
    Threw,
    /// `Environment.Exit` with a code other than 0.
    Exited(i32),
    Limit(Limit),
    WrongOutput,
    /// The arguments cannot be read as the entry method's parameter types.
    BadArguments,
    /// It did something whose result this engine does not know, such as an exotic format or `Random`.
    Unsupported(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exception {
    /// Such as `IndexOutOfRangeException`.
    pub name: String,
    pub message: String,
}
