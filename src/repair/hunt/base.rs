//! The program that a search starts from, and which of its code did anything before any repair.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::align::shape::{is_jump, is_loop};
use crate::engine::Program;
use crate::repair::bench::Bench;
use crate::repair::draft::{Draft, Edit, Role};
use crate::repair::knowledge::links;
use crate::repair::schema::{Observe, Schema};
use crate::repair::text::Revision;
use crate::syntax::{Kind, Span, Tree};

/// A spot, as any revision of the base can name it: its role, and the span of its node in the base.
pub type Landmark = (Role, Span);

/// How often the tests come to each spot.
pub type Visits = FxHashMap<Landmark, u64>;

pub struct Base {
    /// From the submitted text to this one. It has no splices if that compiles.
    pub mending: Revision,
    pub tree: Tree,
    /// Where each stretch of unreachable code starts.
    pub unreachable: Vec<u32>,
    pub links: FxHashSet<u64>,
    activity: OnceCell<Activity>,
}

#[derive(Default)]
pub struct Activity {
    pub visits: Visits,
    /// The statements without which every test gives the same result.
    pub idle: FxHashSet<Span>,
}

impl Base {
    pub fn new(mending: Revision, tree: Tree, program: &Program) -> Base {
        let unreachable = program.unreachable().iter().map(|id| tree.span(*id).start).collect();
        Base { links: links(&tree, tree.root()).collect(), mending, tree, unreachable, activity: OnceCell::new() }
    }

    pub fn start(&self) -> Revision {
        Revision::unchanged(&self.mending.text)
    }

    /// Most repairs leave nothing idle, so this is only found when asked for.
    pub fn activity(&self, bench: &mut Bench) -> &Activity {
        self.activity.get_or_init(|| self.observe(bench).unwrap_or_default())
    }

    /// How far a repair's runs are from this program's.
    pub fn drift(&self, bench: &mut Bench, visits: &Visits) -> u64 {
        let before = &self.activity(bench).visits;
        visits.iter().map(|(landmark, count)| count.abs_diff(before.get(landmark).copied().unwrap_or(0))).sum()
    }

    fn observe(&self, bench: &mut Bench) -> Option<Activity> {
        let mut draft = bench.draft(&self.mending.text)?;
        let deletions = dispensable(&draft);
        let mut schema = Schema::compile(&mut draft, bench, &deletions, Observe::Visits)?;
        let mut activity = Activity::default();
        let mut results = Vec::new();
        for test in 0..bench.tests.len().min(40) {
            results.push(bench.result(schema.with([]), test));
            for (number, spot) in draft.spots.all.iter().enumerate() {
                let count = schema.visits(bench, number).unwrap_or(0);
                *activity.visits.entry((spot.role, draft.tree().span(spot.node))).or_default() += u64::from(count);
            }
        }
        // A program that never finishes shows nothing of what its code is for, and nor does one that was mended.
        for (number, edit) in deletions.iter().enumerate().filter(|_| results.iter().any(Option::is_some)) {
            let statement = draft.spot(edit.spot).node;
            let may_be_idle =
                schema.offers(number) && (self.mending.splices.is_empty() || !is_loop(draft.tree().kind(statement)));
            if may_be_idle
                && results.iter().enumerate().all(|(test, result)| bench.result(schema.with([number]), test) == *result)
            {
                activity.idle.insert(draft.tree().span(statement));
            }
        }

        Some(activity)
    }
}

/// The deletion of each statement that might do nothing. A `return` that is reached gives the result, even if the
/// code after it would give the same.
pub fn dispensable(draft: &Draft) -> Vec<Edit> {
    let tree = draft.tree();
    let statements = draft
        .spots
        .all
        .iter()
        .filter(|spot| matches!(spot.role, Role::Statement | Role::Compound))
        .map(|spot| spot.node);
    let may_idle = |id: &_| match tree.kind(*id) {
        Kind::Empty | Kind::Block => false,
        kind => is_loop(kind) || !tree.descendants(*id).any(|inner| is_jump(tree.kind(inner))),
    };
    statements.filter(may_idle).filter_map(|statement| draft.deletion(statement)).take(120).collect()
}
