//! What is asked of .NET and what it answers, and the JSON lines that carry both.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use crate::engine::{Ending, Entry, Exception, Limit};
use crate::syntax::{Diagnostic, Span};

/// A program to compile, and the inputs to run it on.
#[derive(Clone, Copy, Debug)]
pub struct Task<'a> {
    pub source: &'a str,
    pub entry: &'a Entry,
    pub inputs: &'a [Input<'a>],
    pub budget: Budget,
    /// Whether to list compile errors and find the lines of exceptions, which takes twice as long.
    pub explain: bool,
}

/// A test without its expected result.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Input<'a> {
    Args(&'a [Json]),
    Stdin(&'a str),
}

/// What each run may use.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// A step is a turn of a loop, a call, or 32 bytes allocated.
    pub steps: u64,
    pub time: Duration,
    pub output_bytes: usize,
    /// Once this many runs have passed a limit, the other inputs are not tried.
    pub limits_to_give_up: usize,
}

impl Default for Budget {
    fn default() -> Budget {
        Budget { steps: 100_000_000, time: Duration::from_secs(3), output_bytes: 1 << 20, limits_to_give_up: 2 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// The errors are listed if the task was to be explained.
    Invalid(Vec<Diagnostic>),
    NoEntry,
    /// One outcome an input, or fewer: see [`Budget::limits_to_give_up`].
    Ran(Vec<Outcome>),
}

/// How one run went. A run that is killed ends at [`Limit::Deadline`], and one that brings the runtime down
/// throws `FatalError`.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub ending: Ending,
    pub stdout: String,
    pub returned: Json,
    pub exception: Option<Exception>,
    /// Where it threw or passed a limit.
    pub line: Option<u32>,
    pub steps: u64,
}

impl Outcome {
    pub(super) fn killed() -> Outcome {
        Outcome::from(Report::of(End::Limit(Cap::Time)))
    }

    pub(super) fn crashed() -> Outcome {
        let message = "The program brought .NET down, as a stack overflow does.".to_owned();
        Outcome::from(Report::of(End::Threw { name: "FatalError".to_owned(), message }))
    }
}

pub(super) fn request(task: &Task) -> Vec<u8> {
    let method = match task.entry {
        Entry::Console => None,
        Entry::Method { name, .. } => Some(name),
    };
    let request = json!({
        "source": task.source,
        "method": method,
        "inputs": task.inputs,
        "explain": task.explain,
        "steps": task.budget.steps,
        "milliseconds": task.budget.time.as_millis() as u64,
        "output_bytes": task.budget.output_bytes,
        "limits_to_give_up": task.budget.limits_to_give_up,
    });
    format!("{request}\n").into_bytes()
}

/// The host says `Ready` once. It answers a request with `Invalid`, with `NoEntry`, or with `Compiled`,
/// a `Ran` for each input and `Done`.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Reply {
    Ready {
        language: u32,
    },
    Invalid(Vec<CompileError>),
    NoEntry,
    Compiled,
    Ran(Report),
    /// The run ends the process too.
    Last(Report),
    Done,
}

/// Its offsets count UTF-16 units.
#[derive(Deserialize)]
pub(super) struct CompileError {
    code: String,
    start: usize,
    end: usize,
    cause: String,
}

impl CompileError {
    pub fn diagnostic(self, source: &str) -> Diagnostic {
        let span = Span { start: byte_offset(source, self.start), end: byte_offset(source, self.end.max(self.start)) };
        let cause = format!("{}.", self.cause.trim_end_matches('.'));
        Diagnostic { code: self.code.trim_start_matches("CS").parse().ok(), span, cause }
    }
}

fn byte_offset(source: &str, utf16_offset: usize) -> u32 {
    let mut units = 0;
    let past = source.char_indices().find(|(_, letter)| {
        units += letter.len_utf16();
        units > utf16_offset
    });
    past.map_or(source.len(), |(offset, _)| offset) as u32
}

#[derive(Deserialize)]
pub(super) struct Report {
    ending: End,
    #[serde(default)]
    stdout: String,
    #[serde(default)]
    returned: Json,
    line: Option<u32>,
    #[serde(default)]
    steps: u64,
}

impl Report {
    fn of(ending: End) -> Report {
        Report { ending, stdout: String::new(), returned: Json::Null, line: None, steps: 0 }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum End {
    Finished,
    Threw { name: String, message: String },
    Exited(i32),
    Limit(Cap),
    BadArguments,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Cap {
    Steps,
    Time,
    Memory,
    CallDepth,
    Output,
}

impl From<Report> for Outcome {
    fn from(Report { ending, stdout, returned, line, steps }: Report) -> Outcome {
        let (ending, exception) = match ending {
            End::Finished => (Ending::Finished, None),
            End::Threw { name, message } => (Ending::Threw, Some(Exception { name, message })),
            End::Exited(code) => (Ending::Exited(code), None),
            End::Limit(Cap::Steps) => (Ending::Limit(Limit::Fuel), None),
            End::Limit(Cap::Time) => (Ending::Limit(Limit::Deadline), None),
            End::Limit(Cap::Memory) => (Ending::Limit(Limit::Memory), None),
            End::Limit(Cap::CallDepth) => (Ending::Limit(Limit::CallDepth), None),
            End::Limit(Cap::Output) => (Ending::Limit(Limit::Output), None),
            End::BadArguments => (Ending::BadArguments, None),
        };
        Outcome { ending, stdout, returned, exception, line, steps }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_offsets_become_byte_offsets() {
        let offsets: Vec<u32> = [0, 1, 2, 4, 5, 99].iter().map(|units| byte_offset("aж😀b", *units)).collect();
        assert_eq!(offsets, [0, 1, 3, 7, 8, 8]);
    }

    #[test]
    fn an_input_has_no_room_for_an_expected_result() {
        let inputs = [Input::Stdin("7"), Input::Args(&[json!(1)])];
        assert_eq!(json!(inputs), json!([{ "stdin": "7" }, { "args": [1] }]));
    }
}
