//! Exercises and cached replies in Redis.

use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::json;
use tempfile::TempDir;

use crate::fixture::*;
use crate::support::{Redis, RedisCluster, Worker, free_port, sarf, wait_until};

fn keys(redis: &Redis, pattern: &str) -> Vec<String> {
    redis.query(&["KEYS", pattern])
}

#[test]
fn indexing_under_load_shows_each_job_one_whole_version_and_leaves_no_other() {
    let fleet = Fleet::start();
    // Without caches every job reads every part that it needs.
    let _worker = fleet.worker(&["--cache-mib", "0", "--reply-cache-ttl-s", "0"]);
    let keys_of_one_version = keys(&fleet.redis, "*").len();
    let folders = TempDir::new().unwrap();
    let versions = [(5, [LOOP, COUNTDOWN, RECURSION]), (2, [LOOP, RECURSION, COUNTDOWN])].map(|(level, solutions)| {
        let folder = folders.path().join(level.to_string());
        write_sum(&folder, json!({"level": level}), &solutions);
        let reply = batch(&folder, &[job("a", OFF_BY_ONE)]).remove("a").unwrap();
        (folder, reply)
    });
    assert_ne!(versions[0].1, versions[1].1);
    let (url, is_over) = (fleet.redis.url(), AtomicBool::new(false));
    std::thread::scope(|scope| {
        let load = scope.spawn(|| {
            while !is_over.load(Ordering::Relaxed) {
                let (_, reply) = timeless(fleet.wire.ask(&job("a", OFF_BY_ONE)));
                assert!(versions.iter().any(|(_, expected)| *expected == reply), "{reply}");
            }
        });
        let writers =
            versions.each_ref().map(|(folder, _)| scope.spawn(|| (0..8).for_each(|_| drop(index(&url, folder)))));
        let written = writers.map(|writer| writer.join());
        is_over.store(true, Ordering::Relaxed);
        assert!(load.join().is_ok() && written.iter().all(Result::is_ok));
    });
    for (folder, expected) in &versions {
        index(&url, folder);
        assert_eq!(timeless(fleet.wire.ask(&job("a", OFF_BY_ONE))).1, *expected);
    }
    assert_eq!(keys(&fleet.redis, "*").len(), keys_of_one_version);
}

#[test]
fn the_same_folder_gives_the_same_version_and_a_removal_leaves_nothing() {
    let fleet = Fleet::start();
    let _worker = fleet.worker(&["--reply-cache-ttl-s", "0"]);
    let first = fleet.listing();
    assert_eq!((&first["id"], &first["solutions"]), (&json!("sum"), &json!(3)));
    index(&fleet.redis.url(), fleet.exercises.path());
    assert_eq!(fleet.listing(), first);
    assert!(fleet.run(&["exercises", "list"]).contains(first["version"].as_str().unwrap()));
    assert_eq!(fleet.wire.ask(&job("a", LOOP))["status"], "correct");

    fleet.run(&["exercises", "remove", "sum"]);
    assert_eq!(keys(&fleet.redis, "*"), [""; 0]);
    assert_eq!(fleet.wire.ask(&job("b", LOOP))["status"], "rejected");
    assert!(fail(fleet.sarf().args(["exercises", "remove", "sum"]), 1).contains("no exercise"));
    assert!(
        fail(fleet.sarf().args(["export", "sum"]).arg(fleet.exercises.path().join("out")), 2).contains("no exercise")
    );
}

#[test]
fn index_names_what_is_wrong_and_publishes_the_rest() {
    let (redis, folder) = (Redis::start(), TempDir::new().unwrap());
    write_sum(&folder.path().join("good"), json!({}), &[LOOP, OFF_BY_ONE]);
    write_sum(&folder.path().join("hopeless"), json!({"id": "hopeless"}), &[OFF_BY_ONE]);
    write_sum(&folder.path().join("broken"), json!({"id": "broken", "tests": 3}), &[LOOP]);
    let index = |url: &str, code| fail(sarf().arg("index").arg(folder.path()).args(["--redis-url", url]), code);
    let said = index(&redis.url(), 1);
    for expected in ["good/solutions/1.cs: left out", "hopeless/solutions: no solution passes", "broken/exercise.json"]
    {
        assert!(said.contains(expected), "{said}");
    }
    assert_eq!(redis.query::<Vec<String>>(&["SMEMBERS", "sarf:1:exercises"]), ["sum"]);
    assert!(index(&format!("redis://127.0.0.1:{}", free_port()), 2).contains("cannot connect to 127.0.0.1"));
}

#[test]
fn an_exercise_that_lost_keys_is_reported_and_mended_by_indexing() {
    let fleet = Fleet::start();
    let worker = fleet.worker(&[]);
    for pattern in ["*shard*", "*edition*"] {
        let mut lost = vec!["DEL".to_owned()];
        fleet.index_sum(json!({"title": pattern}), &[LOOP]);
        lost.extend(keys(&fleet.redis, pattern));
        fleet.redis.query::<()>(&lost.iter().map(String::as_str).collect::<Vec<_>>());
        let reply = fleet.wire.ask(&job("a", OFF_BY_ONE));
        assert!(reply["message"].as_str().unwrap().contains("indexed again"), "{reply}");
        fleet.index_sum(json!({"title": pattern}), &[LOOP]);
        assert_eq!(fleet.wire.ask(&job("b", OFF_BY_ONE))["status"], "repaired");
    }
    assert!(worker.log().contains("damaged"));
}

#[test]
fn identical_submissions_share_a_reply_until_it_expires_or_anything_differs() {
    let fleet = Fleet::start();
    let worker = fleet.worker(&[]);
    let hits = || worker.metric("sarf_cache_requests_total{cache=\"reply\",result=\"hit\"}");
    let (_, mut first) = timeless(fleet.wire.ask(&job("a", OFF_BY_ONE)));
    first["id"] = json!("b");
    assert_eq!((timeless(fleet.wire.ask(&job("b", OFF_BY_ONE))).1, hits()), (first, 1.0));
    assert!((1..=600).contains(&fleet.redis.query::<i64>(&["TTL", &keys(&fleet.redis, "*reply*")[0]])));

    let mut terse = job("c", OFF_BY_ONE);
    terse["level"] = json!(1);
    assert!(fleet.wire.ask(&terse).get("repaired_source").is_none());
    fleet.index_sum(json!({"level": 2}), &[LOOP]);
    assert!(fleet.wire.ask(&job("d", OFF_BY_ONE)).get("repaired_source").is_none());
    assert_eq!(hits(), 1.0);
}

#[test]
fn the_cache_of_exercises_keeps_to_its_bytes() {
    let fleet = Fleet::start();
    let worker = fleet.worker(&["--cache-mib", "1", "--reply-cache-ttl-s", "0"]);
    let mut sizes = Vec::new();
    for version in 0..8 {
        let padding = |n| json!({"args": [n % 50], "returns": (n % 50) * (n % 50 + 1) / 2});
        fleet.index_sum(json!({"tests": (0..500 + version).map(padding).collect::<Vec<_>>()}), &[LOOP]);
        for id in ["cold", "warm"] {
            assert_eq!(fleet.wire.ask(&job(id, LOOP))["status"], "correct");
        }
        sizes.push(worker.metric("sarf_cache_bytes"));
    }
    assert!(sizes[0] * 8.0 > 1048576.0 && sizes.iter().all(|size| *size <= 1048576.0), "{sizes:?}");
    assert_eq!(worker.metric("sarf_cache_requests_total{cache=\"exercise\",result=\"hit\"}"), 8.0);
}

#[test]
fn one_exercise_spreads_over_a_cluster_whatever_its_id() {
    let (fleet, cluster) = (Fleet::start(), RedisCluster::start());
    let id = "{week 1}: é";
    let guarded = |depth: usize| format!("{} {LOOP}", "if (n < 0) { return 0; } ".repeat(depth));
    let solutions: Vec<String> = (0..24).map(guarded).collect();
    let folder = fleet.exercises.path().join("sum");
    write_sum(&folder, json!({"id": id}), &solutions.iter().map(String::as_str).collect::<Vec<_>>());
    index(&cluster.nodes[0].url(), &folder);
    assert!(cluster.nodes[..3].iter().all(|primary| !keys(primary, "*shard*").is_empty()));

    let worker = Worker::start(&fleet.amqp_url, &cluster.url(), &NO_TIMEOUT);
    worker.wait_ready();
    let job = json!({"id": "a", "exercise": id, "source": program(OFF_BY_ONE)});
    assert_eq!(timeless(fleet.wire.ask(&job)).1, batch(&folder, std::slice::from_ref(&job))["a"]);
    succeed(sarf().args(["exercises", "remove", id, "--redis-url", &cluster.url()]));
    wait_until("the exercise to go", || cluster.nodes.iter().all(|node| keys(node, "*{*").is_empty()));
}
