//! An index gives the same repairs however it was made and stored.

use std::sync::Arc;

use sarf::job::{Exercise, in_pool};
use sarf::repair::Knowledge;

use crate::support::*;

#[test]
fn solutions_that_differ_only_in_names_are_stored_once() {
    let renamed = BY_LOOP.replace("s =", "sum =").replace("s +=", "sum +=").replace("n s;", "n sum; // done");
    assert_eq!(positive_sum(&[BY_LOOP, &renamed, BY_QUERY]).exercise().knowledge.solution_count(), 2);
}

#[test]
fn stored_knowledge_is_the_same_bytes_each_time_and_repairs_alike() {
    let course = positive_sum(&[BY_LOOP, BY_QUERY]);
    let (exercise, wrong) = (course.exercise(), course.program("int t = 0; foreach (int x in a) t -= x; return t;"));
    let bytes = exercise.knowledge.to_bytes();
    assert_eq!(bytes, course.exercise().knowledge.to_bytes());
    let stored =
        Exercise { knowledge: Arc::new(in_pool(|| Knowledge::from_bytes(&bytes)).unwrap()), ..exercise.clone() };
    let [fresh, read] = [&exercise, &stored].map(|exercise| outcome(exercise, &course.settings, &wrong));
    assert!(fresh.repair.is_some());
    assert_eq!((fresh.repair, fresh.effort.candidates), (read.repair, read.effort.candidates));
    assert!(Knowledge::from_bytes(&[7, b'{']).err().unwrap().contains("format 7"));
}
