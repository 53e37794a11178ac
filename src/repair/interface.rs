//! What goes into a repair and what comes out.

use std::time::{Duration, Instant};

use crate::syntax::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Strategy {
    /// Aligned solutions of the same control flow alone, with the paper's settings.
    Paper,
    #[default]
    Best,
}

/// Judges whole programs on real .NET: for each text, how many of the tests it passes, or `None` if it
/// does not compile. An empty answer means that the runtime is lost or the time is up.
pub type OuterJudge<'a> = &'a mut dyn FnMut(&[String]) -> Vec<Option<usize>>;

pub struct Request<'a> {
    pub source: &'a str,
    pub strategy: Strategy,
    pub deadline: Instant,
    /// If given, candidates are judged by it and not by the embedded engine, within a smaller search.
    pub outer_judge: Option<OuterJudge<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ChangeKind {
    Insert,
    Delete,
    Modify,
}

/// One thing for the student to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub kind: ChangeKind,
    /// The faulty part of the submitted text. For an insertion it is empty, and lies where the new code goes.
    pub old: Span,
    /// The statement, condition or part of a `for` header around `old`. A new statement has none.
    pub statement: Option<Span>,
    /// A piece of the repaired text. Empty for a deletion.
    pub new: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    /// In the order of the text. One statement may have several.
    pub changes: Vec<Change>,
    /// The student's text with only the changes spliced in.
    pub source: String,
    /// How many of the exercise's tests `source` passes.
    pub passed: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// Passes every test.
    pub repair: Option<Repair>,
    /// Only without `repair`: makes the program compile, or pass strictly more tests.
    pub partial: Option<Repair>,
    /// The deadline cut the search short.
    pub timed_out: bool,
    pub effort: Effort,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub candidates: u64,
    pub search: Duration,
    pub align: Duration,
    pub repair: Duration,
}
