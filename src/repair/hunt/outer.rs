//! The search for a program that only real .NET runs. A candidate costs a thousand times more there, so it tries
//! the likeliest few hundred, and has neither fault localisation nor the agreed inputs.

use super::Hunt;
use super::base::Base;
use crate::align::shape::is_jump;
use crate::repair::pool::{PatchSet, Pool};
use crate::repair::text::{Revision, render};
use crate::repair::{Outcome, OuterJudge};

const BATCH: usize = 24;
const SINGLES: usize = 200;
const SETS: usize = 70;

impl Hunt<'_> {
    pub(super) fn ask(&mut self, judge: OuterJudge, base: &Base) -> Outcome {
        let Some(mut draft) = self.bench.draft(&base.mending.text) else { return Outcome::default() };
        let count = draft.spots.all.len();
        let mut pool =
            Pool::new(&draft, &self.bench.knowledge.studied().idiom, vec![Some(0); count], vec![false; count]);
        self.propose_likely(&mut draft, &mut pool, self.limit, usize::MAX);
        // Nothing here can tell that a new jump cuts off the student's code.
        let is_safe = |set: &PatchSet| {
            pool.edits(set)
                .iter()
                .all(|edit| !draft.spot(edit.spot).role.is_gap() || !is_jump(draft.tree().kind(edit.node)))
        };
        let mut singles: Vec<PatchSet> = (0..pool.patches.len())
            .filter(|patch| pool.patches[*patch].needs == 0)
            .map(|patch| PatchSet::from_slice(&[patch]))
            .filter(is_safe)
            .collect();
        singles.sort_by_key(|set| pool.rank(set[0]));
        singles.truncate(SINGLES);
        let mut sets: Vec<PatchSet> =
            pool.scripts.iter().map(|script| script.patches.clone()).filter(is_safe).collect();
        sets.sort_by_key(|set| pool.size(&draft, set).cost());
        sets.truncate(SETS);

        let Some(&before) = judge(std::slice::from_ref(&base.mending.text)).first() else {
            return Outcome { timed_out: true, ..Outcome::default() };
        };
        let (mut outcome, all) = (Outcome::default(), self.bench.tests.len());
        let mut progress: Vec<(usize, PatchSet, Revision)> = Vec::new();
        let mut waiting = [singles, sets].concat();
        let mut has_paired = false;
        while !waiting.is_empty() {
            let revise = |set: PatchSet| Some((base.start().then(render(&mut draft, &pool.edits(&set)))?, set));
            let mut batch: Vec<_> = waiting
                .drain(..BATCH.min(waiting.len()))
                .filter_map(revise)
                .filter(|(revision, _)| self.size_of(revision).within(self.limit))
                .collect();
            batch.sort_by_cached_key(|(revision, set)| self.size_of(revision).cost() + pool.oddness(set));
            let verdicts = judge(&batch.iter().map(|(revision, _)| revision.text.clone()).collect::<Vec<_>>());
            self.bench.candidates += verdicts.len() as u64;
            outcome.timed_out = verdicts.len() < batch.len();
            for ((revision, set), passed) in batch.into_iter().zip(verdicts).filter(|(_, passed)| *passed > before) {
                if passed == Some(all) {
                    return Outcome { repair: self.tell(base, &revision, all), ..Outcome::default() };
                }
                progress.push((passed.unwrap_or(0), set, revision));
            }
            progress.sort_by_key(|(passed, ..)| std::cmp::Reverse(*passed));
            if outcome.timed_out {
                break;
            }
            if waiting.is_empty() && !std::mem::replace(&mut has_paired, true) {
                let best = &progress[..progress.len().min(7)];
                let pairs = best.iter().enumerate().flat_map(|(place, one)| {
                    best[..place].iter().map(|other| one.1.iter().chain(&other.1).copied().collect())
                });
                waiting = pairs.collect();
            }
        }
        let partial = progress.iter().find(|(_, set, _)| set.len() == 1 && pool.rank(set[0]) < 40);
        Outcome { partial: partial.and_then(|(passed, _, revision)| self.tell(base, revision, *passed)), ..outcome }
    }
}
