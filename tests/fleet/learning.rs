//! What submissions teach an exercise.

use serde_json::json;

use crate::fixture::*;
use crate::support::wait_until;

const HARD_CODED: &str = "if (n == 4) { return 10; } if (n == 10) { return 55; } return n;";
const RENAMED: &str = "int s = 0;   for (int k = 1; k <= n; k++) { s += k; } /* mine */ return s;";
/// Right on every input that is small.
const BOUNDED: &str = "if (n > 40000) { return -1; } int total = 0; while (n > 0) { total += n--; } return total;";
const DOWNWARDS: &str = "int total = 0; for (int i = n; i > 0; i--) { total = total + i; } return total;";

#[test]
fn only_new_and_honest_solutions_are_learned_and_they_outlive_indexing() {
    let fleet = Fleet::start();
    let worker = fleet.worker(&["--threads", "1", "--learn-interval-s", "1", "--learn-cap", "4"]);
    let submit = |body| assert_eq!(fleet.wire.ask(&job("a", body))["status"], "correct");
    let learned = |count: u64| wait_until("the lesson", || fleet.listing()["learned"] == count);
    let settled =
        || wait_until("the offers to be taken", || fleet.redis.query::<Vec<String>>(&["KEYS", "*offered*"]).is_empty());

    // Learning is off.
    submit(DOWNWARDS);
    fleet.index_sum(json!({"learn": true}), &[LOOP, COUNTDOWN]);
    submit(HARD_CODED);
    submit(RENAMED);
    submit(RECURSION);
    learned(1);
    settled();
    submit(BOUNDED);
    learned(2);
    // The cap is reached. Lessons are taken in order, so the repair's shows that this one has been seen.
    submit(DOWNWARDS);
    assert_eq!(fleet.wire.ask(&job("b", OFF_BY_ONE))["status"], "repaired");
    wait_until("a rewrite", || fleet.listing()["rewrites"] != 0);
    settled();
    assert_eq!(fleet.listing()["solutions"], 4);
    wait_until("the count", || worker.metric("sarf_learned_total{kind=\"solution\"}") == 2.0);

    let out = fleet.exercises.path().join("exported");
    succeed(fleet.sarf().args(["export", "sum"]).arg(&out));
    let files = std::fs::read_dir(out.join("solutions")).unwrap();
    let mut sources: Vec<String> = files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    let mut expected = [LOOP, COUNTDOWN, RECURSION, BOUNDED].map(program);
    sources.sort();
    expected.sort();
    assert_eq!(sources, expected);
    assert!(out.join("rewrites.json").exists());
    let wrong = job("c", "if (n <= 0) { return 1; } return n + Sum(n - 1);");
    assert_eq!(batch(&out, std::slice::from_ref(&wrong))["c"]["status"], "repaired");
    assert!(fail(fleet.sarf().args(["export", "sum"]).arg(&out), 2).contains("not empty"));

    assert!(fleet.index_sum(json!({"learn": true}), &[LOOP, COUNTDOWN]).contains("4 solutions (2 learned)"));
    let harder = json!([{"args": [3], "returns": 6}, {"args": [40001], "returns": 800060001}]);
    assert!(fleet.index_sum(json!({"learn": true, "tests": harder}), &[LOOP]).contains("2 solutions (1 learned)"));
    assert_ne!(fleet.listing()["rewrites"], 0);
}
