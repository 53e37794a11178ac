//! What a student may know of an exercise: no solution, and nothing of a hidden test.

use serde::Serialize;

use crate::exercise::{Case, Spec};

const MOST_EXAMPLES: usize = 2;
const LONGEST_EXAMPLE_BYTES: usize = 2000;

#[derive(Serialize)]
pub struct Summary {
    pub id: String,
    title: String,
    level: u8,
}

#[derive(Serialize)]
pub struct Description {
    #[serde(flatten)]
    summary: Summary,
    #[serde(skip_serializing_if = "Option::is_none")]
    statement: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    starter: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    signature: Option<String>,
    examples: Vec<Example>,
}

/// As text, because a browser rounds the long integers of JSON.
#[derive(Serialize)]
struct Example {
    input: String,
    expected: String,
}

impl Summary {
    pub fn of(spec: &Spec) -> Summary {
        Summary { id: spec.id.clone(), title: spec.title.as_ref().unwrap_or(&spec.id).clone(), level: spec.level }
    }
}

impl Description {
    pub fn of(spec: &Spec, signature: Option<&str>) -> Description {
        let examples = spec.tests.iter().filter(|test| !test.hidden).map(|test| match &test.case {
            Case::Method { args, returns } => {
                let args: Vec<String> = args.iter().map(ToString::to_string).collect();
                let input = format!("{}({})", spec.method.as_deref().unwrap_or_default(), args.join(", "));
                Example { input, expected: returns.to_string() }
            }
            Case::Console { stdin, stdout } => Example { input: stdin.clone(), expected: stdout.clone() },
        });
        let is_short = |example: &Example| example.input.len() + example.expected.len() <= LONGEST_EXAMPLE_BYTES;
        Description {
            summary: Summary::of(spec),
            statement: spec.statement.clone(),
            starter: spec.starter.clone(),
            signature: signature.map(str::to_owned),
            examples: examples.filter(is_short).take(MOST_EXAMPLES).collect(),
        }
    }
}
