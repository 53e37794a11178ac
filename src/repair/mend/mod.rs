//! Small changes that make a program compile.
//!
//! The first error of a text suggests a few changes, each with a cost. They are tried cheapest first. A draft that
//! compiles is a mending, one that gets further is mended in its turn, and the rest are dropped. So
//! `return s.length()` first gains its `;`, and then the next error turns `length()` into `Length`.

mod proposals;
mod semantic;
mod spelling;
mod syntactic;
#[cfg(test)]
mod tests;
mod vocabulary;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::text::{Revision, Splice, moved};
use crate::engine::{Compiler, Entry, Program, Refusal};
use crate::syntax::{self, Diagnostic, ParseError, Span, Symbol, Tree};
use proposals::{Cost, POSSIBLE, Proposal, Proposals};

const MAX_MENDINGS: usize = 8;
const MAX_STEPS: u32 = 12;
/// Past this, so much is guessed that the text is no longer the student's.
const MAX_COST: Cost = 18;
/// How much dearer than the first mending another may be.
const SLACK: Cost = POSSIBLE;
/// In bytes parsed: about 5 ms.
const BUDGET: usize = 200_000;
/// A long program still gets this many parses.
const LEAST_PARSES: usize = 200;
/// What checking a text costs, in parses of it.
const CHECK_WEIGHT: usize = 4;
/// What wording an error costs, in bytes parsed.
const ERROR_WEIGHT: usize = 500;

/// Up to eight texts that compile, the most plausible first. None if `source` compiles as it is.
pub fn mendings(source: &str, entry: &Entry, compiler: &mut Compiler, deadline: Instant) -> Vec<Revision> {
    let mut search = Search {
        entry,
        compiler,
        program: Program::default(),
        budget: BUDGET.max(source.len() * LEAST_PARSES),
        stages: Vec::new(),
        queue: BinaryHeap::new(),
        seen: FxHashSet::from_iter([Symbol::of(source)]),
    };
    let submitted = Revision::unchanged(source);
    if let State::Broken(faults) = search.examine(&submitted) {
        search.expand(submitted, faults, 0, 0, 0);
    }
    search.run(deadline)
}

enum State {
    Compiles,
    Broken(Faults),
    /// Past a limit, or beyond the engine.
    Unknown,
}

struct Faults {
    /// At least one.
    errors: Vec<Diagnostic>,
    /// If the text parses.
    tree: Option<Tree>,
}

/// A draft that does not compile yet, and the changes to try on it.
struct Stage {
    draft: Revision,
    faults: Faults,
    steps: u32,
    proposals: Vec<Proposal>,
}

struct Search<'a> {
    entry: &'a Entry,
    compiler: &'a mut Compiler,
    program: Program,
    budget: usize,
    stages: Vec<Stage>,
    /// The total cost, the stage (the newest first) and its proposal.
    queue: BinaryHeap<(Reverse<Cost>, usize, Reverse<usize>)>,
    seen: FxHashSet<Symbol>,
}

impl Search<'_> {
    fn run(&mut self, deadline: Instant) -> Vec<Revision> {
        let mut found: Vec<Revision> = Vec::new();
        let mut ceiling = MAX_COST;
        while let Some((Reverse(cost), parent, Reverse(choice))) = self.queue.pop() {
            if cost > ceiling || found.len() == MAX_MENDINGS || self.budget == 0 || Instant::now() >= deadline {
                break;
            }
            let stage = &self.stages[parent];
            let Some(draft) = stage.draft.then(stage.proposals[choice].splices.clone()).map(Revision::joined) else {
                continue;
            };
            if !self.seen.insert(Symbol::of(&draft.text)) {
                continue;
            }
            match self.examine(&draft) {
                State::Compiles => {
                    ceiling = ceiling.min(cost + SLACK);
                    found.push(draft);
                }
                State::Broken(faults) => {
                    let stage = &self.stages[parent];
                    let doubt = doubt(&stage.faults, &stage.proposals[choice].splices, &faults);
                    if let Some(doubt) = doubt.filter(|_| stage.steps < MAX_STEPS) {
                        // A student who makes one mistake five times is not five times less likely.
                        let repeats = faults.errors[0].code == stage.faults.errors[0].code && doubt == 0;
                        let paid = if repeats { stage.proposals[choice].cost } else { 0 };
                        self.expand(draft, faults, cost + doubt, paid, stage.steps + 1);
                    }
                }
                State::Unknown => {}
            }
        }
        found
    }

    fn spend(&mut self, work: usize) {
        self.budget = self.budget.saturating_sub(work);
    }

    fn examine(&mut self, draft: &Revision) -> State {
        let source = &draft.text;
        self.spend(source.len().max(100));
        let tree = match syntax::parse_draft(source) {
            Ok(tree) if brings_newer_syntax(draft, &tree) => return State::Unknown,
            Ok(tree) => tree,
            Err(ParseError::Invalid(errors)) => return State::Broken(Faults { errors, tree: None }),
            Err(ParseError::Limit(_)) => return State::Unknown,
        };
        self.spend(source.len() * CHECK_WEIGHT);
        match self.compiler.compile(&tree, self.entry, &mut self.program) {
            Ok(()) | Err(Refusal::NoEntry) => State::Compiles,
            Err(Refusal::Invalid(errors)) => {
                self.spend(errors.len() * ERROR_WEIGHT);
                State::Broken(Faults { errors, tree: Some(tree) })
            }
            Err(Refusal::Unsupported { .. }) => State::Unknown,
        }
    }

    fn expand(&mut self, draft: Revision, faults: Faults, cost: Cost, paid: Cost, steps: u32) {
        self.spend(draft.text.len() * CHECK_WEIGHT);
        let mut proposals = Proposals::default();
        match &faults.tree {
            None => syntactic::propose(&draft.text, &faults.errors[0], &mut proposals),
            Some(tree) => {
                semantic::propose(tree, &self.compiler.types(tree, self.entry), &faults.errors, &mut proposals)
            }
        }
        let (stage, proposals) = (self.stages.len(), proposals.finish());
        let discount = proposals.iter().map(|next| next.cost).fold(paid, Cost::min);
        let entries = proposals
            .iter()
            .enumerate()
            .map(|(index, next)| (Reverse(cost + next.cost - discount), stage, Reverse(index)));
        self.queue.extend(entries);
        self.stages.push(Stage { draft, faults, steps, proposals });
    }
}

fn brings_newer_syntax(draft: &Revision, tree: &Tree) -> bool {
    let is_written = |Span { start, .. }| draft.wrote(Span { start, end: start + 1 });
    syntax::uses_newer_syntax(tree, tree.root())
        && tree.descendants(tree.root()).any(|id| is_written(tree.span(id)) && syntax::uses_newer_syntax(tree, id))
}

/// What it costs to go on from a change that leaves errors, or `None` if the change did not help.
fn doubt(before: &Faults, splices: &[Splice], after: &Faults) -> Option<Cost> {
    let (old, new) = (&before.errors[0], &after.errors[0]);
    let old_start = moved(old.span.start, splices);
    match (&before.tree, &after.tree) {
        (None, Some(_)) => Some(0),
        (Some(_), None) => None,
        (None, None) => match i64::from(new.span.start) - i64::from(old_start) {
            16.. => Some(0),
            2.. => Some(2),
            // A second bracket may be missing at the same place.
            0.. if splices.iter().all(|splice| splice.new.ends_with([')', '}'])) => Some(2),
            _ => (new.code != old.code && splices.iter().all(|splice| !splice.old.is_empty())).then_some(POSSIBLE),
        },
        (Some(_), Some(_)) => {
            let remains = after.errors.iter().any(|error| error.span.start == old_start && error.cause == old.cause);
            let growth = (after.errors.len() + 1).saturating_sub(before.errors.len());
            (!remains).then_some(2 * growth.min(3) as Cost)
        }
    }
}
