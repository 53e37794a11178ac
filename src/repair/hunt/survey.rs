//! Runs a draft as it stands, to find where its mistake can be.

use super::standing::{Blocker, Standing};
use crate::exercise::Case;
use crate::repair::bench::{Bench, PASSED};
use crate::repair::draft::{Draft, Role};
use crate::repair::pool::Doubt;
use crate::repair::schema::{Observe, Schema};

pub struct Survey {
    pub standing: Standing,
    /// By spot: the two cheapest failing probes that come there before they go wrong.
    pub blockers: Vec<[Option<Blocker>; 2]>,
    pub suspicion: Vec<Option<Doubt>>,
    /// What a few failing tests that the student may see gave, and should have given.
    pub mismatches: Vec<(String, String)>,
}

impl Survey {
    pub fn take(draft: &mut Draft, bench: &mut Bench) -> Option<Survey> {
        let mut schema = Schema::compile(draft, bench, &[], Observe::Values)?;
        let count = draft.spots.all.len();
        let (mut blockers, mut mismatches) = (vec![[None; 2]; count], Vec::new());
        // By spot, then at the end for all: how many failing and passing probes come there.
        let mut reached = vec![[0_u32; 2]; count + 1];
        let mut note = |schema: &Schema, bench: &Bench, probe, grade| {
            for spot in (0..count).filter(|spot| schema.visits(bench, *spot) != Some(0)) {
                reached[spot][usize::from(grade == PASSED)] += 1;
                if let Some(free) = blockers[spot].iter_mut().find(|slot| slot.is_none()).filter(|_| grade != PASSED) {
                    *free = Some((probe, grade));
                }
            }
            reached[count][usize::from(grade == PASSED)] += 1;
        };
        // A second mistake may lie past the first wrong byte, so a few failing tests are followed to their end.
        let (mut comes_later, mut followed) = (vec![false; count], 0);
        let tests = bench.cheapest.clone();
        let (mut grades, mut endless) = (vec![0; tests.len()], 0);
        for test in tests {
            let grade = if endless < 2 {
                bench.grade_patiently(schema.with([]), test)
            } else {
                bench.grade(schema.with([]), test)
            };
            match grade {
                0 => endless += 1,
                _ => bench.allow_as_much(test),
            }
            note(&schema, bench, test, grade);
            grades[test] = grade;
            if grade != PASSED && grade != 0 && followed < 3 {
                followed += 1;
                let has_finished = bench.result(schema.with([]), test).is_some();
                (0..count).for_each(|spot| comes_later[spot] |= schema.visits(bench, spot) != Some(0));
                mismatches
                    .extend(mismatch(bench, test).filter(|_| has_finished && !bench.knowledge.spec.tests[test].hidden));
            }
        }
        let mut standing = Standing::of(grades, bench);
        if standing.blocker.is_none() {
            standing.blocker = bench.refutation(schema.with([]), usize::MAX);
            standing.blocker.inspect(|(probe, grade)| note(&schema, bench, *probe, *grade));
        }
        schema.record_values(draft, bench);

        // One edit can only mend the tests that come to it, and is less likely where passing tests come too.
        let [all_failing, all_passing] = reached[count];
        let doubt = |[failing, passing]: [u32; 2]| {
            let missed = if failing < all_failing { 6 + 12 * (all_failing - failing) / all_failing } else { 0 };
            (failing > 0).then(|| missed + 20 * passing / (all_passing + 4))
        };
        let suspicion = (0..count)
            .map(|spot| {
                doubt(reached[spot])
                    .or(comes_later[spot].then_some(30))
                    .map(|doubt| doubt + 6 * u32::from(draft.spot(spot).role == Role::Type))
            })
            .collect();
        Some(Survey { standing, blockers, suspicion, mismatches })
    }
}

fn mismatch(bench: &Bench, test: usize) -> Option<(String, String)> {
    match bench.knowledge.probe(test) {
        Case::Console { stdout, .. } => Some((bench.machine.stdout().to_owned(), stdout.clone())),
        Case::Method { returns, .. } => {
            Some((bench.machine.returned().as_str()?.to_owned(), returns.as_str()?.to_owned()))
        }
    }
}
