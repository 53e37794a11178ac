//! What `exercise.json` says.

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::engine::Entry;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spec {
    pub id: String,
    /// The static method under test. Without one the program is a console program.
    pub method: Option<String>,
    /// At least one.
    pub tests: Vec<Test>,
    pub max_changes: usize,
    pub level: u8,
    /// Numbers within this of the expected ones, absolutely or relatively, are right.
    pub tolerance: Option<f64>,
    /// Whether a fleet learns from this exercise's submissions.
    pub learn: bool,
    pub title: Option<String>,
    pub statement: Option<String>,
    pub starter: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Test {
    pub case: Case,
    pub hidden: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Case {
    Method {
        args: Vec<Json>,
        returns: Json,
    },
    /// `stdout` is tidy: see [`super::tidy`].
    Console {
        stdin: String,
        stdout: String,
    },
}

impl Spec {
    pub fn entry(&self) -> Entry {
        let arity = match self.tests.first().map(|test| &test.case) {
            Some(Case::Method { args, .. }) => args.len(),
            _ => 0,
        };
        self.method.clone().map_or(Entry::Console, |name| Entry::Method { name, arity })
    }
}

/// One file of an exercise's `solutions` folder.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SolutionFile {
    pub name: String,
    pub source: String,
}
