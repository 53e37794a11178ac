//! What a step does with one set of patches: prices it, runs it, and passes it on if it works or helps.

use std::rc::Rc;

use super::Partial;
use super::standing::{Blocker, Standing};
use super::step::{LIKELY, SLACK, Seed, Step};
use crate::engine::Program;
use crate::repair::bench::{PASSED, Variant};
use crate::repair::draft::Spot;
use crate::repair::pool::{PatchId, PatchSet};
use crate::repair::text::{Revision, Size, render};
use crate::search::mix;

pub struct Candidate {
    pub set: PatchSet,
    /// If that is less than the sum of its patches.
    pub size: Option<Size>,
    pub cost: u32,
}

impl Step<'_, '_> {
    /// The most that this step's own patches may cost.
    pub fn headroom(&self) -> u32 {
        self.hunt.ceiling().saturating_sub(self.spent.cost() + self.oddness)
    }

    /// What the whole repair would cost with these patches, if that could still be the best.
    pub fn estimate(&self, set: &[PatchId], size: Option<Size>) -> Option<u32> {
        let size = self.spent + size.unwrap_or_else(|| self.pool.size(&self.draft, set));
        let strangeness = set.iter().map(|patch| self.pool.patches[*patch].strangeness).max().unwrap_or(0);
        let cost = size.cost() + self.oddness + self.oddness_of(set, size) + strangeness;
        let limit = Size { tokens: self.hunt.limit.tokens + SLACK, ..self.hunt.limit };
        (size.within(limit) && cost + u32::from(self.ties > 2) <= self.hunt.ceiling()).then_some(cost)
    }

    /// The halves of a move are odd alone, and not together.
    fn oddness_of(&self, set: &[PatchId], size: Size) -> u32 {
        if (size.statements as usize) < set.len() && self.is_move(set) { 4 } else { self.pool.oddness(set) }
    }

    fn is_move(&self, set: &[PatchId]) -> bool {
        matches!(self.pool.edits(set)[..], [gone, put] if gone.node == self.draft.nothing && put.node == self.draft.spot(gone.spot).node)
    }

    /// Whether the schema can run these patches together. Two at one gap must be compiled in their order.
    pub fn is_in_schema(&self, set: &[PatchId]) -> bool {
        let spot = |patch: &PatchId| self.pool.patches[*patch].edit.spot;
        set.iter().enumerate().all(|(number, patch)| {
            !self.pool.is_slow(&self.draft, *patch) && set[..number].iter().all(|other| spot(other) != spot(patch))
        })
    }

    /// Where the schema holds these patches, if it offers them all.
    pub fn places_of(&self, set: &[PatchId]) -> Option<PatchSet> {
        set.iter().map(|patch| self.places[*patch]).collect()
    }

    pub fn clash(&self, one: PatchId, other: PatchId) -> bool {
        let (one, other) = (self.pool.patches[one].edit, self.pool.patches[other].edit);
        let spots = (self.draft.spot(one.spot), self.draft.spot(other.spot));
        // What a removed condition takes with it cannot be edited too.
        let drops = |edit, spot: &Spot| {
            let span = |id| self.draft.tree().span(id);
            self.draft.survivor(edit).is_some_and(|(whole, kept)| {
                span(whole).contains(span(spot.node)) && !span(kept).contains(span(spot.node))
            })
        };
        !(one.spot == other.spot && spots.0.role.is_gap())
            && (spots.0.overlaps(&spots.1) || drops(one, &spots.1) || drops(other, &spots.0))
    }

    /// Tries patches on the step's own program. False if they were not worth a run.
    pub fn try_first(&mut self, set: PatchSet, size: Option<Size>) -> bool {
        let clashes = (1..set.len()).any(|last| set[..last].iter().any(|other| self.clash(*other, set[last])));
        let (needs, declares) = set
            .iter()
            .map(|patch| &self.pool.patches[*patch])
            .fold((0, 0), |(a, b), it| (a | it.needs, b | it.declares));
        let is_whole = (needs & !declares == 0 && (declares == 0 || needs != 0)) || !self.hunt.settings.grouping;
        if clashes || !is_whole {
            return false;
        }
        let Some(cost) = self.estimate(&set, size).filter(|_| self.tried.insert(set.clone())) else { return false };
        let blockers = match set[..] {
            [patch] => self.survey.blockers[self.pool.patches[patch].edit.spot],
            _ => [None; 2],
        };
        if set.len() == 1 && blockers[0].is_none() && self.hunt.settings.reachability {
            return false;
        }
        let standing = std::mem::take(&mut self.survey.standing);
        let second = blockers[1].filter(|_| self.pool.rank(set[0]) < LIKELY + 16 && self.hunt.settings.combines);
        let probes = [blockers[0].or(standing.blocker), second];
        self.try_on(&standing, Candidate { set, size, cost }, probes, !self.hunt.settings.combines);
        self.survey.standing = standing;
        true
    }

    /// Runs a candidate against the standing of the program that it builds on.
    pub fn try_on(
        &mut self,
        parent: &Standing,
        Candidate { set, size, cost }: Candidate,
        probes: [Option<Blocker>; 2],
        must_pass: bool,
    ) -> Option<()> {
        let key = set
            .iter()
            .map(|patch| self.pool.patches[*patch].edit)
            .fold(0, |key, edit| mix(mix(key, edit.spot as u64), self.draft.code.facts(edit.node).uses));
        if cost + self.surcharges.get(&key).copied().unwrap_or(0) > self.hunt.ceiling() {
            return None;
        }
        let mut alone = None;
        // A patch that the schema should hold and does not was refused by the checker.
        let places = if self.is_in_schema(&set) { Some(self.places_of(&set)?) } else { None };
        let bench = &mut self.hunt.bench;
        let variant: Variant = if let Some(places) = places {
            self.schema.as_mut()?.with(places)
        } else {
            let program = alone.insert(Program::default());
            bench.compile_with(&mut self.draft, &self.pool.edits(&set), program).then_some((&*program).into())?
        };
        bench.candidates += 1;
        // Most candidates are no better on a probe that their parent fails, and cost that one run.
        let is_better =
            |(probe, before): Blocker| Some((probe, bench.grade(variant, probe))).filter(|(_, grade)| *grade > before);
        let first = probes.into_iter().flatten().find_map(is_better)?;
        if let [patch] = set[..]
            && first.1 == PASSED
        {
            self.pool.is_pivotal[self.pool.patches[patch].edit.spot] = true;
        }
        let mut standing = parent.improved(bench, variant, first, must_pass)?;
        standing.blocker = standing.blocker.or_else(|| bench.refutation(variant, usize::MAX));
        if standing.blocker.is_some() {
            // A further patch must earn its place.
            if set.len() == 1 || standing.gain(parent) > 0 || standing.passed() == standing.grades.len() {
                self.seeds.push(Seed { patches: set, standing, cost });
            }
            return None;
        }
        self.ties += u32::from(cost == self.hunt.ceiling());
        let set = self.needed(set);
        let oddness = self.oddness + self.oddness_of(&set, size.unwrap_or(self.hunt.limit));
        let revision = self.revise(&set)?;
        let before = self.hunt.size_of(&revision).cost();
        let settled = self.hunt.consider(self.base, revision, oddness);
        self.surcharges.insert(key, settled.map_or(10_000, |settled| settled.cost().saturating_sub(before)));
        Some(())
    }

    /// A working set without the patches that it works without.
    fn needed(&mut self, mut set: PatchSet) -> PatchSet {
        for place in (0..set.len()).rev() {
            let mut fewer = set.clone();
            fewer.remove(place);
            if !fewer.is_empty() && self.works(&fewer) {
                set = fewer;
            }
        }
        set
    }

    fn works(&mut self, set: &[PatchId]) -> bool {
        if let (Some(places), true, Some(schema)) = (self.places_of(set), self.is_in_schema(set), &mut self.schema) {
            return self.hunt.bench.is_right(schema.with(places));
        }
        let mut program = Program::default();
        self.hunt.bench.compile_with(&mut self.draft, &self.pool.edits(set), &mut program)
            && self.hunt.bench.is_right((&program).into())
    }

    /// Delta debugging (Zeller, 1999): drops ever smaller runs of a solution's fixes, as long as the rest work.
    pub fn reduce(&mut self, all: PatchSet, until: u64) {
        let mut set = PatchSet::new();
        for patch in all {
            if set.iter().all(|other| !self.clash(*other, patch)) {
                set.push(patch);
            }
        }
        let mut run = if !self.hunt.bench.is_past(until) && self.works(&set) { set.len() / 2 } else { return };
        while run > 0 && !self.hunt.bench.is_past(until) {
            for start in (0..set.len()).step_by(run).rev() {
                let fewer: PatchSet = set[..start].iter().chain(set.iter().skip(start + run)).copied().collect();
                if !fewer.is_empty() && self.works(&fewer) {
                    set = fewer;
                }
            }
            run /= 2;
        }
        if self.estimate(&set, None).is_some()
            && let Some(revision) = self.revise(&set)
        {
            self.hunt.consider(self.base, revision, self.oddness + self.pool.oddness(&set));
        }
    }

    pub fn revise(&mut self, set: &[PatchId]) -> Option<Revision> {
        self.revision.then(render(&mut self.draft, &self.pool.edits(set)))
    }

    /// Keeps the best small, plain edit that mends a good part of the failing tests and breaks none.
    pub fn note_partial(&mut self) -> Option<()> {
        let before = &self.survey.standing;
        let worth = |seed: &Seed| 100 * (seed.standing.passed() as i64 - before.passed() as i64) - i64::from(seed.cost);
        let is_sound = |seed: &&Seed| {
            let keeps =
                before.grades.iter().zip(&seed.standing.grades).all(|(was, is)| *was != PASSED || *is == PASSED);
            let is_plain = seed.patches.len() == 1
                && self.pool.patches[seed.patches[0]].doubt + self.pool.patches[seed.patches[0]].strangeness <= 20
                && seed.cost <= 70;
            let is_clear_gain =
                4 * seed.standing.passed().saturating_sub(before.passed()) >= before.grades.len() - before.passed();
            keeps
                && is_plain
                && is_clear_gain
                && seed.standing.is_complete
                && seed.standing.passed() > before.passed()
                && seed.standing.blocker.is_some_and(|(probe, _)| probe < before.grades.len())
        };
        let seed = self
            .seeds
            .iter()
            .filter(is_sound)
            .max_by_key(|seed| worth(seed))
            .filter(|_| self.revision.splices.is_empty())?;
        let (worth, patches) = (worth(seed), seed.patches.clone());

        if self.hunt.best.is_none() && self.hunt.partial.as_ref().is_none_or(|partial| partial.worth + 200 < worth) {
            self.hunt.partial = Some(Partial { base: Rc::clone(self.base), revision: self.revise(&patches)?, worth });
        }
        Some(())
    }
}
