//! How a candidate does on the tests, found with as few runs as will tell.

use crate::repair::bench::{Bench, Grade, PASSED, Variant};

/// A probe that a program fails, and its grade on it.
pub type Blocker = (usize, Grade);

#[derive(Clone, Debug)]
pub struct Standing {
    /// By test.
    pub grades: Vec<Grade>,
    /// The cheapest test that it fails or, if it passes them all, an agreed input once one has refuted it.
    pub blocker: Option<Blocker>,
}

impl Standing {
    pub fn of(grades: Vec<Grade>, bench: &Bench) -> Standing {
        let failed = grades.iter().copied().enumerate().filter(|(_, grade)| *grade != PASSED);
        Standing { blocker: failed.min_by_key(|(test, _)| bench.knowledge.fuel()[*test]), grades }
    }

    pub fn score(&self) -> i64 {
        self.grades.iter().map(|grade| i64::from(*grade)).sum()
    }

    pub fn passed(&self) -> usize {
        self.grades.iter().filter(|grade| **grade == PASSED).count()
    }

    /// The standing of a variant of this program, if it is better. Most variants are no better on `blocker`, and
    /// cost that one run. With `must_pass`, nothing short of passing every test is better.
    pub fn improved(
        &self,
        bench: &mut Bench,
        variant: Variant,
        (probe, before): Blocker,
        must_pass: bool,
    ) -> Option<Standing> {
        let first = bench.grade(variant, probe);
        if first <= before || (must_pass && first != PASSED) {
            return None;
        }
        let mut grades = vec![0; self.grades.len()];
        let (mut gained, mut lost, mut failed) = (0, 0, 0);
        for place in 0..bench.tests.len() {
            let test = bench.tests[place];
            grades[test] = match test {
                _ if test == probe => first,
                _ if failed == 0 && place > 3 => bench.grade_patiently(variant, test),
                _ => bench.grade(variant, test),
            };
            gained += usize::from(grades[test] > self.grades[test]);
            lost += usize::from(grades[test] != PASSED && grades[test] < self.grades[test]);
            failed += usize::from(grades[test] != PASSED);
            if (must_pass && failed > 0) || lost > 1 + gained / 4 {
                bench.tests[..=place].rotate_right(1);
                return None;
            }
        }
        let standing = Standing::of(grades, bench);
        (failed == 0 || standing.score() > self.score()).then_some(standing)
    }
}
