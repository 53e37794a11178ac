//! How a candidate does on the tests, found with as few runs as will tell.

use smallvec::{SmallVec, smallvec};

use crate::repair::bench::{Bench, Grade, PASSED, Variant};

/// A probe that a program fails, and its grade on it.
pub type Blocker = (usize, Grade);

#[derive(Clone, Debug, Default)]
pub struct Standing {
    /// By test. A variant that fails is only run on its parent's sample, and inherits the other grades.
    pub grades: Vec<Grade>,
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
        Standing { blocker, sample: spread(true, 3).chain(spread(false, 6)).collect(), grades }
    }

    /// What it has gained on `earlier`. A loss counts for little, since the next edit may undo it.
    pub fn gain(&self, earlier: &Standing) -> i64 {
        let changes = self.grades.iter().zip(&earlier.grades).map(|(is, was)| i64::from(*is) - i64::from(*was));
        changes.map(|change| if change < 0 { change / 4 } else { change }).sum()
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
        // Where few tests fail, an edit that mends one is rare, and may be half of a repair though it breaks others.
        let bearable = if first == PASSED && 10 * self.passed() >= 7 * self.grades.len() { 3 } else { 1 };
        let (mut grades, mut lost) = (self.grades.clone(), 0);
        for &test in self.sample.iter().filter(|_| !must_pass) {
            let known = graded.iter().find(|(done, _)| *done == test).map(|(_, grade)| *grade);
            grades[test] = known.unwrap_or_else(|| bench.grade(variant, test));
            graded.push((test, grades[test]));
            lost += usize::from(grades[test] < self.grades[test]);
            if lost > bearable {
                return None;
            }
        }
        let blocker = graded
            .into_iter()
            .filter(|(_, grade)| *grade != PASSED)
            .min_by_key(|(test, _)| bench.knowledge.fuel()[*test]);
        (!must_pass).then(|| Standing { blocker, ..Standing::of(grades, bench) })
    }
}
