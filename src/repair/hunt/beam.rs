//! Builds on the patches that made progress, with the patches that are already compiled.

use rustc_hash::FxHashSet;

use super::candidate::Candidate;
use super::step::{Seed, Step};
use crate::repair::bench::{PASSED, Variant};
use crate::repair::pool::PatchId;

/// How many seeds each level extends.
const WIDTHS: [usize; 4] = [4, 3, 2, 2];

impl Step<'_, '_> {
    pub fn combine(&mut self, until: u64) {
        let mut extended = FxHashSet::default();
        let levels = (self.hunt.limit.statements as usize).clamp(2, 10);
        for level in 0..levels {
            let is_open = |step: &Step, seed: usize| {
                let patches = &step.seeds[seed].patches;
                !extended.contains(&seed) && step.is_in_schema(patches) && step.places_of(patches).is_some()
            };
            let seeds = self.confirmed(WIDTHS[level.min(WIDTHS.len() - 1)], is_open);
            let mut helpful: Vec<PatchId> =
                self.promising(40, |_| true).iter().flat_map(|seed| self.seeds[*seed].patches.clone()).collect();
            helpful.retain(|patch| self.places[*patch].is_some());
            for seed in &seeds {
                let work = self.hunt.bench.work;
                let left = until.min(self.hunt.budget).saturating_sub(work);
                // The best seed gets the most, and each leaves some to those after it.
                let share = left / 3;
                extended.insert(*seed);
                self.extend(*seed, &helpful, work + share);
            }
        }
    }

    /// As [`Step::promising`], once the seeds have been run on every test. A sample flatters many.
    pub fn confirmed(&mut self, count: usize, is_open: impl Fn(&Step, usize) -> bool) -> Vec<usize> {
        for _ in 0..4 {
            let mut doubtful = self.promising(count + 2, |seed| is_open(self, seed));
            doubtful.retain(|seed| {
                !self.seeds[*seed].standing.is_complete && self.is_in_schema(&self.seeds[*seed].patches)
            });
            if doubtful.is_empty() {
                break;
            }
            for seed in doubtful {
                let places = self.places_of(&self.seeds[seed].patches);
                if let Some((schema, places)) = self.schema.as_mut().zip(places) {
                    self.seeds[seed].standing.complete(&mut self.hunt.bench, schema.with(places));
                }
            }
        }
        self.promising(count, |seed| {
            is_open(self, seed)
                && (self.seeds[seed].standing.is_complete || !self.is_in_schema(&self.seeds[seed].patches))
        })
    }

    /// The best seeds by their gain and cost, no two of which do the same on every test.
    pub fn promising(&self, count: usize, is_open: impl Fn(usize) -> bool) -> Vec<usize> {
        let start = &self.survey.standing;
        let failing = (start.grades.len() - start.passed()).clamp(1, 12) as i64;
        // A token is worth about a hundredth of the failing tests.
        let worth = |seed: &Seed| seed.standing.gain(start) - i64::from(seed.cost) * failing * i64::from(PASSED) / 1000;
        let mut ranked: Vec<usize> =
            (0..self.seeds.len()).filter(|seed| self.seeds[*seed].cost + 15 < self.hunt.ceiling()).collect();
        ranked.retain(|seed| self.seeds[*seed].standing.gain(start) > -2 * i64::from(PASSED));
        ranked.sort_by_cached_key(|seed| std::cmp::Reverse(worth(&self.seeds[*seed])));
        let (mut results, mut chosen) = (FxHashSet::default(), Vec::<usize>::new());
        let units = |seed: usize| {
            self.seeds[seed]
                .patches
                .iter()
                .map(|patch| self.draft.spot(self.pool.patches[*patch].edit.spot))
                .map(|spot| spot.unit.present().unwrap_or(spot.node))
        };
        for seed in ranked {
            let standing = &self.seeds[seed].standing;
            if chosen.len() == count {
                break;
            }
            let is_crowded = chosen.iter().filter(|other| units(**other).eq(units(seed))).count() > count / 4;
            if !is_crowded
                && results.insert((&standing.grades, standing.blocker, standing.is_complete))
                && is_open(seed)
            {
                chosen.push(seed);
            }
        }
        chosen
    }

    fn extend(&mut self, seed: usize, helpful: &[PatchId], until: u64) -> Option<()> {
        let (patches, standing) = (self.seeds[seed].patches.clone(), self.seeds[seed].standing.clone());
        let blocker = standing.blocker?;
        let schema = self.schema.as_mut()?;
        let variant = schema.with(patches.iter().filter_map(|patch| self.places[*patch]));
        self.hunt.bench.grade(Variant { counts_visits: true, ..variant }, blocker.0);
        let is_reached: Vec<bool> =
            (0..self.draft.spots.all.len()).map(|spot| schema.visits(&self.hunt.bench, spot) != Some(0)).collect();
        let mut is_helpful = vec![false; self.places.len()];
        helpful.iter().for_each(|patch| is_helpful[*patch] = true);
        let rest = self.offered.iter().filter(|patch| !is_helpful[**patch]);
        let next: Vec<PatchId> = helpful
            .iter()
            .chain(rest)
            .copied()
            .filter(|patch| is_reached[self.pool.patches[*patch].edit.spot])
            .collect();
        for patch in next {
            if self.hunt.bench.is_past(until.min(self.hunt.budget)) {
                break;
            }
            let mut set = patches.clone();
            set.insert(set.partition_point(|other| *other < patch), patch);
            if self.is_in_schema(&set)
                && patches.iter().all(|other| !self.clash(*other, patch))
                && self.tried.insert(set.clone())
                && let Some(cost) = self.estimate(&set, None)
            {
                self.try_on(&standing, Candidate { set, size: None, cost }, [Some(blocker), None], false);
            }
        }
        Some(())
    }
}
