//! What a job knows of an exercise before it sees the submission.

mod agreement;
mod domain;
mod idiom;
mod indexing;
mod inputs;
mod pantry;
mod phrases;
mod reference;
mod script;

pub use idiom::{Idiom, link, links};
pub use indexing::Indexed;
pub use pantry::{Form, Hole, Pantry, Template, hole_number, setting};
pub use reference::{Reference, Shelf};

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::Rewrites;
use super::sources::Rules;
use crate::engine::{Compiler, Machine};
use crate::exercise::{Case, Spec};
use crate::search::{Signature, Structure};

const FORMAT: u8 = 1;

/// All that a job needs of an exercise, apart from the shards of its solutions. It is `Send + Sync`.
#[derive(Serialize, Deserialize)]
pub struct Knowledge {
    pub spec: Spec,
    pub rewrites: Rewrites,
    solution_count: usize,
    entry_signature: Option<String>,
    /// The commonest first.
    structures: Vec<(Signature, Structure)>,
    /// The texts of a few dozen varied solutions. They are stored as text, so what is drawn from them may change
    /// without a new format.
    panel: Vec<String>,
    /// Inputs that are no tests, with the result on which the solutions agree.
    agreed: Vec<Case>,
    /// What a typical solution needs on each test, and then on each agreed input.
    fuel: Vec<u64>,
    #[serde(skip)]
    studied: OnceLock<Studied>,
}

/// What is drawn from the panel and the rewrites when an exercise is loaded.
pub struct Studied {
    /// Tells this exercise apart from others in a cache.
    pub serial: u64,
    pub panel: Vec<Arc<Reference>>,
    pub pantry: Pantry,
    pub idiom: Idiom,
    pub learned: Rules,
}

impl Knowledge {
    pub fn solution_count(&self) -> usize {
        self.solution_count
    }

    pub fn signatures(&self) -> Vec<Signature> {
        self.structures.iter().map(|(signature, _)| *signature).collect()
    }

    /// The entry method's signature as the solutions declare it, with neutral parameter names.
    pub fn entry_signature(&self) -> Option<&str> {
        self.entry_signature.as_deref()
    }

    /// The same knowledge always gives the same bytes, which carry their format version.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = vec![FORMAT];
        serde_json::to_writer(&mut bytes, self).expect("writing to memory cannot fail");
        bytes
    }

    /// Call it on a thread with a job's stack.
    pub fn from_bytes(bytes: &[u8]) -> Result<Knowledge, String> {
        let knowledge: Knowledge = match bytes {
            [FORMAT, body @ ..] => {
                serde_json::from_slice(body).map_err(|error| format!("the index is damaged: {error}"))?
            }
            [format, ..] => return Err(format!("the index has format {format}, and this sarf reads format {FORMAT}")),
            [] => return Err("the index is empty".to_owned()),
        };
        if knowledge.fuel.len() != knowledge.spec.tests.len() + knowledge.agreed.len() {
            return Err("the index is damaged: its tests and their fuel do not match".to_owned());
        }
        knowledge.prepare();
        Ok(knowledge)
    }

    /// About the most memory that it comes to hold.
    pub fn weight(&self) -> usize {
        let panel: usize = self.panel.iter().map(|source| 4096 + 60 * source.len()).sum();
        let structures: usize = self.structures.iter().map(|(_, structure)| 8 + structure.weight()).sum();
        let cases =
            (0..self.fuel.len()).map(|probe| serde_json::to_vec(self.probe(probe)).map_or(0, |json| 12 * json.len()));
        panel + structures + cases.sum::<usize>() + 1000 * self.rewrites.len()
    }

    /// Does now the work that would otherwise fall to the exercise's first job.
    pub fn prepare(&self) {
        Rules::error_model();
        self.studied();
    }

    pub(super) fn studied(&self) -> &Studied {
        self.studied.get_or_init(|| {
            let (mut compiler, mut machine) = (Compiler::default(), Machine::default());
            let read = |source: &String| Reference::read(source, self, &mut compiler, &mut machine).map(Arc::new);
            let panel: Vec<_> = self.panel.iter().filter_map(read).collect();
            static LOADED: AtomicU64 = AtomicU64::new(0);
            let serial = LOADED.fetch_add(1, Ordering::Relaxed);
            Studied {
                serial,
                pantry: Pantry::stock(&panel),
                idiom: Idiom::of(&panel),
                panel,
                learned: Rules::learned(&self.rewrites),
            }
        })
    }

    /// The tests by their numbers, and after them the agreed inputs.
    pub(super) fn probe(&self, number: usize) -> &Case {
        self.spec.tests.get(number).map_or_else(|| &self.agreed[number - self.spec.tests.len()], |test| &test.case)
    }

    pub(super) fn fuel(&self) -> &[u64] {
        &self.fuel
    }

    pub(super) fn structures(&self) -> &[(Signature, Structure)] {
        &self.structures
    }
}
