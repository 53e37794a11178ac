//! The reply, exactly as it goes out as JSON.

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

/// The answer to one job. What the job's level withholds is `None` or empty, and is absent from the JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reply {
    /// The job's id, if it had one that could be read.
    pub id: Option<String>,
    /// The job's exercise, if it had one that could be read.
    pub exercise: Option<String>,
    /// What became of the job.
    pub status: Status,
    /// How many edits the repair has.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub changes: Option<usize>,
    /// The repair, in the order of the text.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub edits: Vec<Edit>,
    /// All of the feedback as plain text.
    pub message: String,
    /// The submitted text with only the edits spliced in. It passes every test.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub repaired_source: Option<String>,
    /// How the program does as it was submitted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tests: Option<Tests>,
    /// Set, and false, when the program does not compile as it was submitted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub compiles: Option<bool>,
    /// Why it does not compile.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub diagnostics: Vec<Diagnostic>,
    /// The simplest test that fails and is not hidden.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failing_test: Option<FailingTest>,
    /// Without a repair: edits that make the program compile, or pass more tests.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub partial: Option<PartialFix>,
    /// Why the program was not graded, or the search not finished.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The whole job, less the loading of its exercise.
    pub elapsed_ms: f64,
}

/// What became of a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    /// The program passes every test as it is.
    Correct,
    /// The edits make it pass every test.
    Repaired,
    /// It is wrong, and no small repair was found.
    NoRepair,
    /// It is not valid C#, and no repair was found.
    CompileError,
    /// No configured engine runs it.
    Unsupported,
    /// The time ran out before any repair was found.
    Timeout,
    /// The job itself is bad.
    Rejected,
}

/// One thing for the student to do. Lines and columns count characters from 1 in the submitted text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Edit {
    /// Whether code is added, removed or replaced.
    pub kind: EditKind,
    /// Where the edit falls.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    /// Where `old` starts, or where new code goes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub column: Option<u32>,
    /// The line on which `old` ends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_line: Option<u32>,
    /// The column just after `old`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_column: Option<u32>,
    /// The statement, condition or part of a `for` header around the edit. A new statement has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub statement: Option<String>,
    /// The faulty piece of the submitted text. An insertion has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub old: Option<String>,
    /// The piece of the repaired text that takes its place. A deletion has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub new: Option<String>,
    /// In words, where the edit is when the line and `old` leave a doubt: "after `x++;`", "the second".
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub place: Option<String>,
}

/// What an edit does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum EditKind {
    /// Adds code.
    Insert,
    /// Removes code.
    Delete,
    /// Replaces code.
    Modify,
}

/// How many of the exercise's tests a program passes, hidden ones included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tests {
    /// The tests that pass.
    pub passed: usize,
    /// All the tests.
    pub total: usize,
}

/// One compile error.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Where it starts.
    pub line: u32,
    /// Where it starts.
    pub column: u32,
    /// Where it ends.
    pub end_line: u32,
    /// The column just after it.
    pub end_column: u32,
    /// The C# compiler's code, such as `CS0165`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    /// A sentence for a beginner.
    pub cause: String,
}

/// A test that the program fails. Long texts are cut short, and then end in `…`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FailingTest {
    /// Its place among the exercise's tests, from 1.
    pub number: usize,
    /// The call of the method under test, such as `Lcm(4, 6)`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub call: Option<String>,
    /// The input of a console program.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stdin: Option<String>,
    /// The right result, or the right output as a string.
    pub expected: Json,
    /// The program's result or output. It is null when a method did not return.
    pub actual: Json,
    /// Where a console program's output first goes wrong.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub difference: Option<Difference>,
    /// The exception that ended the run.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exception: Option<Thrown>,
    /// What else ended the run, such as a limit, as words that follow "it".
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stopped: Option<String>,
    /// The line at which the run threw or was stopped.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
}

/// The first row of output that is wrong.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    /// From 1.
    pub row: usize,
    /// `None` if the output should have ended.
    pub expected: Option<String>,
    /// `None` if the output has ended.
    pub actual: Option<String>,
}

/// An exception that the program did not catch.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Thrown {
    /// Such as `IndexOutOfRangeException`.
    pub name: String,
    /// Its `Message`.
    pub message: String,
}

/// Edits that help, and do not make the program right.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PartialFix {
    /// How many edits it has.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub changes: Option<usize>,
    /// In the order of the text.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub edits: Vec<Edit>,
    /// The submitted text with the edits spliced in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// How the program does with the edits.
    pub tests: Tests,
}

impl Reply {
    /// The reply to a job that is itself bad. `cause` has no capital and no full stop.
    #[doc(hidden)]
    pub fn rejected(id: Option<String>, exercise: Option<String>, cause: impl Into<String>) -> Reply {
        Reply { id, exercise, reason: Some(cause.into()), ..Reply::blank(Status::Rejected) }.worded()
    }

    /// The reply as one line of JSON, without a line end.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    pub(super) fn blank(status: Status) -> Reply {
        Reply {
            id: None,
            exercise: None,
            status,
            changes: None,
            edits: Vec::new(),
            message: String::new(),
            repaired_source: None,
            tests: None,
            compiles: None,
            diagnostics: Vec::new(),
            failing_test: None,
            partial: None,
            reason: None,
            elapsed_ms: 0.0,
        }
    }

    pub(super) fn worded(self) -> Reply {
        Reply { message: super::terminal::plain(&super::wording::document(&self)), ..self }
    }
}

impl Status {
    /// Every status.
    pub const ALL: [Status; 7] = [
        Status::Correct,
        Status::Repaired,
        Status::NoRepair,
        Status::CompileError,
        Status::Unsupported,
        Status::Timeout,
        Status::Rejected,
    ];

    /// The name that it has in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Status::Correct => "correct",
            Status::Repaired => "repaired",
            Status::NoRepair => "no_repair",
            Status::CompileError => "compile_error",
            Status::Unsupported => "unsupported",
            Status::Timeout => "timeout",
            Status::Rejected => "rejected",
        }
    }
}
