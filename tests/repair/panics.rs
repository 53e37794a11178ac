//! A bug in sarf costs the job that meets it, and no other.

use std::sync::Arc;

use sarf::job::{Exercise, Options, Runner, in_pool};
use sarf::search::{Shard, Shards, Signature, Unavailable};
use sarf::{Job, Status};

use crate::support::*;

struct Buggy;

impl Shards for Buggy {
    fn fetch(&self, _: &[Signature]) -> Result<Vec<Arc<Shard>>, Unavailable> {
        panic!("in the middle of a search")
    }
}

#[test]
fn a_job_that_panics_gets_what_was_known_and_the_next_is_untouched() {
    let course = positive_sum(&[BY_LOOP, BY_QUERY]);
    let (sound, job) = (course.exercise(), Job::new("course", course.program(&BY_LOOP.replace("i = 0", "i = 1"))));
    let buggy = Exercise { shards: Arc::new(Buggy), ..sound.clone() };
    let [before, struck, after] = in_pool(|| {
        let mut runner = Runner::new(Options { timeout: std::time::Duration::from_secs(600), ..Options::default() });
        [&sound, &buggy, &sound].map(|exercise| runner.answer_locally(&job, exercise))
    });
    assert_eq!((struck.reply.status, struck.panicked, struck.repeatable), (Status::NoRepair, true, false));
    assert_eq!(struck.reply.tests, before.reply.tests);
    assert_eq!((after.reply.status, after.panicked), (Status::Repaired, false));
    assert_eq!((after.repaired, after.effort.candidates), (before.repaired, before.effort.candidates));
}
