//! The search for one job's cheapest repair.
//!
//! It starts from the submission, or from its best mendings if it does not compile. A step surveys one program,
//! gathers edits for it, and tries them alone, in the sets that their sources suggest, and on top of those that made
//! progress. The most promising programs then get a step of their own. Whatever passes is settled: audited, shrunk
//! and priced. From then on only cheaper candidates are tried, until the job's work is spent.

mod audit;
mod base;
mod beam;
mod candidate;
mod neighbours;
mod outer;
mod settle;
mod shrink;
mod standing;
mod step;
mod survey;
mod swaps;
mod tricks;

use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use super::bench::{Bench, PASSED};
use super::knowledge::{Reference, Shelf};
use super::mend::mendings;
use super::text::{Revision, Size, Wording, describe};
use super::{Effort, Outcome, Repair, Request, Settings};
use crate::engine::{Limits, Program};
use crate::search::{Shards, Unavailable};
use crate::syntax::parse_draft;
use base::Base;
use settle::Settled;

pub struct Hunt<'a> {
    bench: Bench<'a>,
    settings: &'a Settings,
    source: &'a str,
    submitted: Wording,
    limit: Size,
    /// Shrinks once there is a repair, since a cheaper one is then both less likely and less needed.
    budget: u64,
    references: Vec<Arc<Reference>>,
    best: Option<Found>,
    partial: Option<Partial>,
    effort: Effort,
}

struct Found {
    base: Rc<Base>,
    settled: Settled,
    cost: u32,
}

struct Partial {
    base: Rc<Base>,
    revision: Revision,
    /// The tests that it gains, less a little for its size.
    worth: i64,
}

impl<'a> Hunt<'a> {
    pub fn new(bench: Bench<'a>, settings: &'a Settings, source: &'a str) -> Hunt<'a> {
        let limit = Size::limit(bench.knowledge.spec.max_changes);
        // A longer repair has more ways to be, and the exercise's author has asked for it.
        let budget = settings.budget * u64::from(limit.statements.clamp(3, 12)) / 3;
        // A longer program has more places to try.
        let submitted = Wording::of(source);
        let budget = budget * (submitted.tokens.len().clamp(80, 200) as u64 - 56) / 24;
        let (references, best, partial, effort) = Default::default();
        Hunt { bench, settings, source, submitted, limit, budget, references, best, partial, effort }
    }

    pub fn run(mut self, shards: &dyn Shards, shelf: &mut Shelf, request: Request) -> Result<Outcome, Unavailable> {
        let started = Instant::now();

        let bases = self.bases(request.outer_judge.is_some(), request.deadline);
        if let Some(base) = bases.first() {
            let searching = Instant::now();
            self.references = neighbours::find(&base.tree, &mut self.bench, self.settings, shards, shelf)?;
            self.effort.search = searching.elapsed();
        }

        let mut outcome = match request.outer_judge {
            Some(judge) => bases.first().map(|base| self.ask(judge, base)).unwrap_or_default(),
            None => self.search(&bases),
        };

        let repair = started.elapsed().saturating_sub(self.effort.search + self.effort.align);
        outcome.effort = Effort { candidates: self.bench.candidates, repair, ..self.effort };
        outcome.timed_out |= self.bench.timed_out;
        Ok(outcome)
    }

    /// The programs to start from, the most promising first.
    fn bases(&mut self, is_judged_outside: bool, deadline: Instant) -> Vec<Rc<Base>> {
        let mut program = Program::default();
        if let Ok(tree) = parse_draft(self.source)
            && (self.bench.compile(&tree, 0, &mut program) || is_judged_outside)
        {
            return vec![Rc::new(Base::new(Revision::unchanged(self.source), tree, &program))];
        }
        if !self.settings.combines {
            return Vec::new();
        }
        let mut ranked = Vec::new();
        for revision in mendings(self.source, &self.bench.entry, self.bench.compiler, deadline) {
            let Ok(tree) = parse_draft(&revision.text) else { continue };
            if self.bench.compile(&tree, tree.node_count(), &mut program) {
                let tests = 0..self.bench.tests.len().min(24);
                let score: u32 = tests.map(|test| u32::from(self.bench.grade((&program).into(), test))).sum();
                let cost = self.size_of(&revision).cost() + 20 * ranked.len() as u32;
                ranked.push((i64::from(cost) * 40 - i64::from(score), Rc::new(Base::new(revision, tree, &program))));
            }
        }
        self.bench.check_clock();
        // Many small changes that pass nothing are more likely nonsense than what the student meant.
        let is_plausible = |(rank, base): &&(i64, Rc<Base>)| *rank < 0 || self.size_of(&base.mending).tokens <= 8;
        self.partial = ranked.first().filter(is_plausible).map(|(_, base)| Partial {
            base: Rc::clone(base),
            revision: base.start(),
            worth: 0,
        });
        ranked.sort_by_key(|(rank, _)| *rank);
        ranked.into_iter().take(2).map(|(_, base)| base).collect()
    }

    fn search(&mut self, bases: &[Rc<Base>]) -> Outcome {
        for (number, base) in bases.iter().enumerate() {
            let until = if number + 1 < bases.len() { self.budget * 3 / 4 } else { self.budget };
            self.step(base, base.start(), 0, until, 0);
            if self.settings.error_model {
                self.swap_inputs(base);
            }
        }
        let repair =
            self.best.take().and_then(|found| self.tell(&found.base, &found.settled.revision, self.bench.tests.len()));
        let partial = self.partial.take().filter(|_| repair.is_none()).and_then(|partial| {
            let passed = self.count_passed(&partial.revision.text)?;
            self.tell(&partial.base, &partial.revision, passed)
        });
        Outcome { repair, partial, ..Outcome::default() }
    }

    fn tell(&self, base: &Base, revision: &Revision, passed: usize) -> Option<Repair> {
        describe(self.source, &base.mending, &base.tree, revision, passed)
    }

    /// With ample fuel, until a run has used it up.
    fn count_passed(&mut self, text: &str) -> Option<usize> {
        let mut program = Program::default();
        self.bench.compiler.compile(&parse_draft(text).ok()?, &self.bench.entry, &mut program).ok()?;
        let (tests, bench, mut fuel) = (0..self.bench.tests.len(), &mut self.bench, Limits::default().fuel / 200);
        let passes = |test: &usize| {
            let grade = if fuel > 0 {
                bench.grade_within((&program).into(), *test, fuel)
            } else {
                bench.grade((&program).into(), *test)
            };
            fuel = if grade == 0 { 0 } else { fuel };
            grade == PASSED
        };
        Some(tests.filter(passes).count())
    }

    /// Searching on costs a long program the most, and seldom brings it anything.
    fn is_long(&self) -> bool {
        self.submitted.tokens.len() >= 125
    }

    fn size_of(&self, revision: &Revision) -> Size {
        self.submitted.distance(&Wording::of(&revision.text))
    }

    /// The most that a candidate may cost and still be worth a run.
    fn ceiling(&self) -> u32 {
        self.best.as_ref().map_or(self.limit.cost() + 200, |best| best.cost)
    }

    /// Settles a program that passes, and keeps it if it is the best so far. Returns its size if it is a repair.
    fn consider(&mut self, base: &Rc<Base>, revision: Revision, oddness: u32) -> Option<Size> {
        let settled = self.settle(base, revision)?;
        let (size, cost) = (settled.size, settled.size.cost() + settled.strangeness + oddness);
        let is_better = match &self.best {
            _ if settled.strangeness >= settle::TRICK => false,
            // Of two that cost the same, the one whose runs stay nearer to the student's: the measure of Qlose.
            Some(best) if best.cost == cost => {
                base.drift(&mut self.bench, &settled.visits) < best.base.drift(&mut self.bench, &best.settled.visits)
            }
            Some(best) => cost < best.cost,
            None => true,
        };
        if is_better {
            let further = self.settings.budget / if self.is_long() { 320 } else { 160 };
            self.budget = self.budget.min(self.bench.work + further * u64::from(cost));
            self.best = Some(Found { base: Rc::clone(base), settled, cost });
        }
        Some(size)
    }
}
