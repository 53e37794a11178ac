//! How a candidate does on the tests, found with as few runs as will tell.

use smallvec::{SmallVec, smallvec};

use crate::repair::bench::{Bench, Grade, PASSED, Variant};

/// A probe that a program fails, and its grade on it.
pub type Blocker = (usize, Grade);

#[derive(Clone, Debug, Default)]
pub struct Standing {
    /// By test.
    pub grades: Vec<Grade>,
    /// If not, it was only run on its parent's sample, and has inherited the other grades.
    pub is_complete: bool,
    /// The cheapest test that it fails or, if it passes them all, an agreed input once one has refuted it.
    pub blocker: Option<Blocker>,
    /// A few cheap tests, failed and passed, that stand for all.
    sample: SmallVec<[usize; 10]>,
}

impl Standing {
    pub fn of(grades: Vec<Grade>, bench: &Bench) -> Standing {
        let failed = grades.iter().copied().enumerate().filter(|(_, grade)| *grade != PASSED);
        let blocker = failed.min_by_key(|(test, _)| bench.knowledge.fuel()[*test]);
        let spread = |passes: bool, count: usize| {
            let tests: SmallVec<[usize; 32]> =
                bench.cheapest.iter().copied().filter(|test| (grades[*test] == PASSED) == passes).collect();
            let stride = (tests.len() / count).clamp(1, 2);
            tests.into_iter().step_by(stride).take(count)
        };
        Standing { blocker, is_complete: true, sample: spread(true, 3).chain(spread(false, 5)).collect(), grades }
    }

    /// What it has gained on `earlier`.
    pub fn gain(&self, earlier: &Standing) -> i64 {
        self.grades.iter().zip(&earlier.grades).map(|(is, was)| i64::from(*is) - i64::from(*was)).sum()
    }

    pub fn passed(&self) -> usize {
        self.grades.iter().filter(|grade| **grade == PASSED).count()
    }

    /// The standing of a variant of this program that has a better grade on one probe, if it is not much worse on
    /// others. With `must_pass`, nothing short of passing every test is better.
    pub fn improved(
        &self,
        bench: &mut Bench,
        variant: Variant,
        (probe, first): Blocker,
        must_pass: bool,
    ) -> Option<Standing> {
        if must_pass && first != PASSED {
            return None;
        }
        let mut graded: SmallVec<[Blocker; 24]> = smallvec![(probe, first)];
        for place in (0..bench.tests.len()).filter(|_| first == PASSED) {
            let test = bench.tests[place];
            if test != probe {
                let grade = if place > 3 { bench.grade_patiently(variant, test) } else { bench.grade(variant, test) };
                graded.push((test, grade));
                if grade != PASSED {
                    bench.tests[..=place].rotate_right(1);
                    break;
                }
            }
        }
        if graded.iter().all(|(_, grade)| *grade == PASSED) {
            return Some(Standing::of(vec![PASSED; self.grades.len()], bench));
        }
        let has_lost = |(test, grade): &&Blocker| self.grades.get(*test).is_some_and(|before| grade < before);
        for &test in self.sample.iter().filter(|_| !must_pass) {
            if graded.iter().filter(has_lost).count() > 1 {
                return None;
            }
            if graded.iter().all(|(done, _)| *done != test) {
                graded.push((test, bench.grade(variant, test)));
            }
        }
        let mut grades = self.grades.clone();
        graded.iter().filter(|(test, _)| *test < self.grades.len()).for_each(|(test, grade)| grades[*test] = *grade);
        let failed = graded.into_iter().filter(|(_, grade)| *grade != PASSED);
        let blocker = failed.min_by_key(|(test, _)| bench.knowledge.fuel()[*test]);
        (!must_pass).then(|| Standing { blocker, is_complete: false, ..Standing::of(grades, bench) })
    }

    /// Runs the tests that the sample left out.
    pub fn complete(&mut self, bench: &mut Bench, variant: Variant) {
        let grades = (0..self.grades.len()).map(|test| bench.grade(variant, test)).collect();
        let complete = Standing::of(grades, bench);
        *self = Standing { blocker: complete.blocker.or(self.blocker), ..complete };
    }
}
