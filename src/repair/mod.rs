//! The sources of edits, and the search for the smallest set that makes a program right.
//!
//! | part | its job |
//! |---|---|
//! | `knowledge` | what is drawn from an exercise's solutions ahead of any job |
//! | `mend` | makes a program compile |
//! | `draft` | a program's tree, and the spots where edits can go |
//! | `sources` | propose edits, into a `pool` |
//! | `schema`, `bench` | compile many edits at once, run them and count the work |
//! | `hunt` | picks among the edits, combines them, and audits what passes |
//! | `text` | turns edits into changes of the student's text |

mod bench;
mod draft;
mod hunt;
mod interface;
mod knowledge;
pub mod mend;
mod pool;
mod rewrites;
mod schema;
mod settings;
mod sources;
mod text;

pub use interface::{Change, ChangeKind, Effort, Outcome, OuterJudge, Repair, Request, Strategy};
pub use knowledge::{Indexed, Knowledge};
pub use rewrites::Rewrites;
pub use settings::{Nearness, Settings};

use crate::engine::{Compiler, Limits, Machine, Program};
use crate::search::{Shards, Unavailable, fingerprint};
use bench::{Bench, PASSED};
use hunt::Hunt;
use knowledge::Shelf;

/// Repairs one program after another on one thread, reusing its buffers. No result depends on an earlier one.
#[derive(Default)]
pub struct Repairer {
    compiler: Compiler,
    machine: Machine,
    shelf: Shelf,
}

impl Repairer {
    /// Searches for the smallest repair of a program that fails a test or does not compile.
    pub fn repair(
        &mut self,
        knowledge: &Knowledge,
        shards: &dyn Shards,
        request: Request,
    ) -> Result<Outcome, Unavailable> {
        self.repair_with(knowledge, shards, &request.strategy.into(), request)
    }

    /// As [`Repairer::repair`], with `settings` in place of the request's strategy.
    pub fn repair_with(
        &mut self,
        knowledge: &Knowledge,
        shards: &dyn Shards,
        settings: &Settings,
        request: Request,
    ) -> Result<Outcome, Unavailable> {
        let bench = Bench::new(knowledge, &mut self.compiler, &mut self.machine, Some(request.deadline));
        Hunt::new(bench, settings, request.source).run(shards, &mut self.shelf, request)
    }

    /// If `source` passes the tests and the inputs on which the solutions agree: a fingerprint that it
    /// shares with the programs that differ from it only in names and layout.
    pub fn vouch(&mut self, knowledge: &Knowledge, source: &str) -> Option<u64> {
        let (tree, mut program) = (crate::syntax::parse_draft(source).ok()?, Program::default());
        let mut bench = Bench::new(knowledge, &mut self.compiler, &mut self.machine, None);
        let passes = bench.compile(&tree, 0, &mut program)
            && (0..knowledge.fuel().len())
                .all(|probe| bench.grade_within((&program).into(), probe, Limits::default().fuel / 50) == PASSED);
        passes.then(|| fingerprint(&tree))
    }
}
