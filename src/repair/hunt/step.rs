//! One step of the search: the edits of one program, tried in two rounds.

use std::rc::Rc;
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Hunt;
use super::base::Base;
use super::standing::Standing;
use super::survey::Survey;
use crate::repair::draft::{Draft, Edit};
use crate::repair::pool::{PatchId, PatchSet, Pool};
use crate::repair::schema::{Observe, Schema};
use crate::repair::sources::{Rules, aligned, ingredients, moves, mutations, output};
use crate::repair::text::{Revision, Size};

/// The doubt that parts the error model's likely rules, tried in the first round, from the rest.
pub const LIKELY: u32 = 34;
/// About the work that a patch costs to propose, and to compile and run once.
const WORK_TO_PROPOSE: u64 = 250;
const WORK_TO_TRY: u64 = 1000;
/// How many more tokens than the limit a candidate may have, since settling may shrink it.
pub const SLACK: u32 = 8;

/// Patches that together make progress.
pub struct Seed {
    pub patches: PatchSet,
    pub standing: Standing,
    pub cost: u32,
}

pub struct Step<'h, 'a> {
    pub hunt: &'h mut Hunt<'a>,
    pub base: &'h Rc<Base>,
    pub revision: Revision,
    /// The size and oddness of the revision so far.
    pub spent: Size,
    pub oddness: u32,
    pub draft: Draft,
    pub pool: Pool<'a>,
    pub survey: Survey,
    pub schema: Option<Schema>,
    /// The patches that the schema offers, best first, and by patch its place in the schema.
    pub offered: Vec<PatchId>,
    pub places: Vec<Option<usize>>,
    pub seeds: Vec<Seed>,
    pub tried: FxHashSet<PatchSet>,
    /// What settling has added to the cost of candidates that edit the same spots with the same variables.
    pub surcharges: FxHashMap<u64, u32>,
    pub ties: u32,
}

impl Hunt<'_> {
    /// Searches on from `revision` until the job's work reaches `until`.
    pub(super) fn step(
        &mut self,
        base: &Rc<Base>,
        revision: Revision,
        oddness: u32,
        until: u64,
        depth: u32,
    ) -> Option<()> {
        let spent = self.size_of(&revision);
        if self.bench.is_past(until.min(self.budget))
            || spent.cost() + oddness > self.ceiling()
            || !spent.within(self.limit)
        {
            return None;
        }
        let mut draft = self.bench.draft(&revision.text)?;
        let survey = Survey::take(&mut draft, &mut self.bench)?;
        if survey.standing.blocker.is_none() {
            return self.consider(base, revision, oddness).map(drop);
        }
        // A long program that passes almost nothing is either one plain edit from right, or far from it.
        if depth == 0 && 8 * survey.standing.passed() < survey.standing.grades.len() {
            self.budget = self
                .budget
                .min(self.bench.work + self.settings.budget * u64::from(self.limit.statements.clamp(3, 12)) * 2 / 3);
        }
        let whole = base.mending.then(revision.splices.clone())?;
        let touched = draft
            .spots
            .all
            .iter()
            .map(|spot| spot.unit.present().is_some_and(|unit| whole.touches(draft.tree().span(unit))));
        let touched: Vec<bool> = touched.collect();
        // What combining has left to find lies mostly within the code that it put in.
        let is_open = |spot: usize| touched[spot] || spent.statements < self.limit.statements;
        let suspect = |(spot, doubt): (usize, &Option<u32>)| {
            doubt.filter(|_| is_open(spot)).map(|doubt| doubt + 20 * u32::from(depth > 0 && !touched[spot]))
        };
        let pool = Pool::new(
            &draft,
            &self.bench.knowledge.studied().idiom,
            survey.suspicion.iter().enumerate().map(suspect).collect(),
            touched,
        );
        let (schema, offered, places, seeds, tried, surcharges, ties) = Default::default();
        let step = Step {
            hunt: self,
            base,
            revision,
            spent,
            oddness,
            draft,
            pool,
            survey,
            schema,
            offered,
            places,
            seeds,
            tried,
            surcharges,
            ties,
        };
        step.take(until, depth);
        Some(())
    }

    /// The edits of the first round. Returns the fixes of each solution that has too many to try their subsets.
    pub(super) fn propose_likely(
        &mut self,
        draft: &mut Draft,
        pool: &mut Pool,
        room: Size,
        references: usize,
    ) -> Vec<PatchSet> {
        let aligning = Instant::now();
        let mut wholes = Vec::new();
        for (place, reference) in self.references.iter().take(references).enumerate() {
            self.bench.work += 40 * (reference.tree.node_count() + 4 * draft.spots.all.len()) as u64;
            wholes.extend(aligned::propose(draft, pool, reference, 8 + 2 * place as u32, self.settings, room));
        }
        self.effort.align += aligning.elapsed();
        if self.settings.learned {
            self.bench.knowledge.studied().learned.propose(draft, pool, 0..70);
        }
        if self.settings.error_model {
            moves::propose(draft, pool);
            mutations::propose(draft, pool);
            Rules::error_model().propose(draft, pool, 0..LIKELY + 8);
        }
        wholes
    }
}

impl Step<'_, '_> {
    fn take(mut self, until: u64, depth: u32) {
        let start = self.hunt.bench.work;

        let share = |hunt: &Hunt, percent: u64| start + until.min(hunt.budget).saturating_sub(start) * percent / 100;
        let settings = self.hunt.settings;
        let room = Size {
            tokens: self.hunt.limit.tokens + SLACK - self.spent.tokens,
            statements: self.hunt.limit.statements - self.spent.statements,
        };

        self.pool.ceiling = self.headroom();
        let wholes =
            self.hunt.propose_likely(&mut self.draft, &mut self.pool, room, if depth == 0 { usize::MAX } else { 2 });
        for (printed, expected) in self.survey.mismatches.iter().filter(|_| settings.error_model) {
            output::propose(&mut self.draft, &mut self.pool, printed, expected);
        }
        self.hunt.bench.work += WORK_TO_PROPOSE * self.pool.patches.len() as u64;

        self.round(
            if settings.combines { LIKELY + 20 } else { u32::MAX },
            share(self.hunt, if settings.combines { 20 } else { 90 }),
        );
        if settings.combines {
            self.combine(share(self.hunt, 28).min(self.hunt.bench.work + share(self.hunt, 10) - start));
        }

        if settings.combines && !self.hunt.bench.is_past(share(self.hunt, 56)) {
            let quota = (share(self.hunt, 56) - self.hunt.bench.work) / (WORK_TO_PROPOSE + WORK_TO_TRY);
            self.propose_rest(quota as usize);

            self.round(u32::MAX, share(self.hunt, 58));
        }
        for whole in wholes.into_iter().take(if settings.combines { 1 } else { usize::MAX }) {
            self.reduce(whole, share(self.hunt, if settings.combines { 62 } else { 100 }));
        }
        if !settings.combines {
            return;
        }

        self.combine(share(self.hunt, if depth == 0 { 88 } else { 100 }));

        self.note_partial();

        if depth == 0 && (self.hunt.best.is_some() || !self.hunt.is_long()) {
            let promising = self.confirmed(2, |_, _| true);
            for (number, seed) in promising.iter().enumerate() {
                let (work, end) = (self.hunt.bench.work, share(self.hunt, 100));
                let until = work + end.saturating_sub(work) / (promising.len() - number) as u64;
                let patches = self.seeds[*seed].patches.clone();
                if let Some(revision) = self.revise(&patches) {
                    self.hunt.step(self.base, revision, self.oddness + self.pool.oddness(&patches), until, depth + 1);
                }
            }
        }
    }

    fn propose_rest(&mut self, quota: usize) {
        let (settings, studied, before) =
            (self.hunt.settings, self.hunt.bench.knowledge.studied(), self.pool.patches.len());
        self.pool.ceiling = self.headroom();
        self.pool.refocus(&self.draft);
        let mut rules = Vec::new();
        if settings.error_model {
            Rules::error_model().propose(
                &mut self.draft,
                &mut self.pool,
                LIKELY - 24..(64 + quota as u32 / 60).min(110),
            );
            rules.push(Rules::error_model());
        }
        rules.extend(settings.learned.then_some(&studied.learned));
        let templates = &studied.pantry.templates;
        let templates = &templates[..if settings.ingredients { templates.len().min(40 + quota / 2) } else { 0 }];
        ingredients::propose(
            &mut self.draft,
            &mut self.pool,
            &ingredients::Supply { studied, templates, rules: &rules },
            quota * 2 / 3 + 1,
        );
        mutations::propose_twins(&self.draft, &mut self.pool);
        mutations::propose_starts(&self.draft, &mut self.pool);
        self.hunt.bench.work += WORK_TO_PROPOSE * (self.pool.patches.len() - before + 2 * templates.len()) as u64;
    }

    /// Compiles the patches up to a rank, as many as there is work for, and tries each and the scripts among them.
    fn round(&mut self, worst_rank: u32, until: u64) {
        let affordable = (until.saturating_sub(self.hunt.bench.work) / WORK_TO_TRY) as usize;
        let mut scripts = std::mem::take(&mut self.pool.scripts);
        scripts.retain(|script| self.estimate(&script.patches, script.size).is_some());
        scripts.sort_by_cached_key(|script| self.estimate(&script.patches, script.size));
        scripts.truncate(2 * affordable);

        let was_refused =
            |patch: &PatchId| self.places.get(*patch) == Some(&None) && self.tried.contains(&[*patch][..]);
        let mut chosen: Vec<PatchId> = (0..self.pool.patches.len()).filter(|patch| !was_refused(patch)).collect();
        let is_reached = |patch: PatchId| {
            self.pool.suspicion[self.pool.patches[patch].edit.spot].is_some() || !self.hunt.settings.reachability
        };
        chosen.retain(|patch| {
            self.pool.rank(*patch) <= worst_rank && is_reached(*patch) && self.estimate(&[*patch], None).is_some()
        });
        chosen.sort_by_key(|patch| self.pool.rank(*patch));
        chosen.truncate(affordable + self.offered.len() / 2);
        let singles = chosen.clone();

        // A patch that made progress, or that a script needs, is compiled whatever its rank.
        chosen.extend(
            scripts.iter().flat_map(|script| &script.patches).chain(self.seeds.iter().flat_map(|seed| &seed.patches)),
        );
        let mut seen = vec![false; self.pool.patches.len()];
        chosen.retain(|patch| !std::mem::replace(&mut seen[*patch], true) && !self.pool.is_slow(&self.draft, *patch));
        let edits: Vec<Edit> = chosen.iter().map(|patch| self.pool.patches[*patch].edit).collect();
        self.schema = Schema::compile(&mut self.draft, &mut self.hunt.bench, &edits, Observe::Nothing);

        self.places = vec![None; self.pool.patches.len()];
        self.offered.clear();
        for (place, patch) in chosen.into_iter().enumerate() {
            if self.schema.as_ref().is_some_and(|schema| schema.offers(place)) {
                self.places[patch] = Some(place);
                self.offered.push(patch);
            }
        }

        let until = until.max(self.hunt.bench.work + 300 * affordable as u64);
        let candidates = singles.into_iter().map(|patch| (PatchSet::from_slice(&[patch]), None));
        let mut compiled_alone = 0;
        for (set, size) in candidates.chain(scripts.into_iter().map(|script| (script.patches, script.size))) {
            if self.hunt.bench.is_past(until.min(self.hunt.budget)) {
                break;
            }
            let is_slow = !self.is_in_schema(&set);
            if is_slow && compiled_alone > 10 + self.hunt.settings.subsets / 6 {
                continue;
            }
            compiled_alone += usize::from(self.try_first(set, size) && is_slow);
        }
    }
}
