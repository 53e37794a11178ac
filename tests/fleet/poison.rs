//! Jobs that kill their workers, and the jobs beside them.

use std::collections::BTreeMap;

use serde_json::Value as Json;

use crate::fixture::*;
use crate::support::{wait_for, wait_until};
use crate::wire::{self, DEAD, FEEDBACK, JOBS, RETRY};

#[test]
fn jobs_that_exhaust_memory_are_dead_lettered_with_a_reply_and_take_no_other_along() {
    let fleet = Fleet::start();
    let start = || cramped_worker(&fleet.amqp_url, &fleet.redis.url(), &["--prefetch", "64"]);
    start().wait_ready();
    wait_until("the queue to have no consumer", || fleet.wire.measure(JOBS) == Some((0, 0)));
    let poisons = ["3", "4", "17"];
    for id in (0..30).map(|number| number.to_string()) {
        fleet.wire.send(&if poisons.contains(&id.as_str()) { poison_job(&id) } else { job(&id, LOOP) });
    }
    let (mut worker, mut deaths, mut replies) = (start(), 0, BTreeMap::<String, Json>::new());
    wait_until("every reply", || {
        if worker.process.ended().is_some() {
            (worker, deaths) = (start(), deaths + 1);
        }
        replies.extend(std::iter::from_fn(|| fleet.wire.try_take(FEEDBACK)).map(|reply| timeless(wire::json(&reply))));
        replies.len() == 30
    });
    for (id, reply) in &replies {
        assert_eq!(reply["status"], if poisons.contains(&id.as_str()) { "rejected" } else { "correct" }, "{reply}");
    }
    assert!((9..=12).contains(&deaths), "{deaths} workers died");
    wait_until("the worker to be idle", || worker.metric("sarf_jobs_in_flight") == 0.0);
    assert!(worker.metric("sarf_dead_letters_total") >= 1.0);

    // Looking costs a dead letter nothing, however often.
    let dead = |count: u32| wait_until("the dead letters to be back", || fleet.wire.depth(DEAD) == count);
    for _ in 0..22 {
        dead(3);
        assert_eq!(fleet.run(&["dead", "list"]).matches("died 3 times").count(), 3);
    }
    dead(3);
    let letters = fleet.run(&["dead", "list", "--json"]);
    assert!(letters.lines().all(|line| line.contains("7500000")));

    drop(worker);
    let _roomy = fleet.worker(&[]);
    dead(3);
    assert!(fail(fleet.sarf().args(["dead", "retry", "unheard-of"]), 1).contains("no dead letter"));
    dead(3);
    assert_eq!(fleet.run(&["dead", "discard", "3"]), "discarded 1 job\n");
    dead(2);
    assert_eq!(fleet.run(&["dead", "retry"]), "retried 2 jobs\n");
    for _ in 0..2 {
        assert_eq!(fleet.wire.reply()["status"], "correct");
    }
    assert_eq!(fleet.wire.depth(DEAD), 0);
}

#[test]
fn a_job_that_uses_up_the_brokers_deliveries_is_still_answered() {
    let fleet = Fleet::start();
    fleet.run(&["dead", "list"]);
    fleet.wire.send(&job("unlucky", LOOP));
    // As if workers kept dying before they could look at it.
    wait_until("the broker to move the job", || {
        let channel = &fleet.wire.channel;
        if let Some(message) = wire::block_on(channel.basic_get(JOBS.into(), Default::default())).unwrap() {
            wire::block_on(message.delivery.acker.reject(lapin::options::BasicRejectOptions { requeue: true }))
                .unwrap();
        }
        fleet.wire.depth(RETRY) == 1
    });
    let worker = fleet.worker(&[]);
    assert_eq!(fleet.wire.reply()["status"], "correct");
    assert_eq!(wait_for("the log", || worker.events("running alone").pop())["crashes"], 0);
}
