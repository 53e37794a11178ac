//! Services that come and go, and workers that are told to.

use std::collections::BTreeSet;
use std::process::Stdio;

use lapin::types::{AMQPValue, FieldTable};
use serde_json::json;

use crate::fixture::*;
use crate::support::{Rabbit, Worker, http_get, wait_until};
use crate::wire::{DEAD, FEEDBACK, JOBS, RETRY, Wire};

#[track_caller]
fn wait_unready(worker: &Worker, cause: &str) {
    wait_until(cause, || {
        http_get(&worker.address, "/readyz").is_some_and(|(status, why)| status == 503 && why.contains(cause))
    });
    assert_eq!(worker.status("/healthz"), Some(200));
}

#[test]
fn a_worker_outlasts_every_state_of_the_broker() {
    let mut rabbit = Rabbit::start();
    let mut fleet = Fleet::on(rabbit.url());
    rabbit.kill(0);
    fleet.redis.kill();
    let mut worker = Worker::start(&format!("{}?heartbeat=3", rabbit.url()), &fleet.redis.url(), &NO_TIMEOUT);
    wait_unready(&worker, "Redis");
    fleet.redis.restart();
    wait_unready(&worker, "RabbitMQ");
    let mut impatient = Worker::start(&rabbit.url(), &fleet.redis.url(), &[]);
    impatient.process.signal("TERM");
    assert!(impatient.process.wait().success());
    wait_until("several attempts", || worker.events("waiting for RabbitMQ").len() > 4);
    rabbit.restart(0);
    worker.wait_ready();
    assert_eq!(Wire::open(&rabbit.url()).ask(&job("first", LOOP))["status"], "correct");

    rabbit.process(0).signal("STOP");
    wait_unready(&worker, "RabbitMQ");
    rabbit.process(0).signal("CONT");
    worker.wait_ready();
    let wire = Wire::open(&rabbit.url());
    assert_eq!(wire.ask(&job("thawed", LOOP))["status"], "correct");

    // A broker that is short of memory blocks the reply, and the job must wait with it.
    fleet.redis.process().signal("STOP");
    wire.send(&job("blocked", LOOP));
    rabbit.control(0, &["set_vm_memory_high_watermark", "0"]);
    fleet.redis.process().signal("CONT");
    wait_unready(&worker, "blocking");
    rabbit.control(0, &["set_vm_memory_high_watermark", "0.4"]);
    assert_eq!(wire.reply()["id"], "blocked");

    // `submit` loses its reply queue with the broker.
    fleet.redis.kill();
    wait_unready(&worker, "Redis");
    wait_until("the worker to stop consuming", || wire.measure(JOBS) == Some((0, 0)));
    let submit =
        fleet.sarf().arg("submit").stdin(as_input([job("resent", LOOP)])).stdout(Stdio::piped()).spawn().unwrap();
    wait_until("the job to be queued", || wire.depth(JOBS) == 1);
    rabbit.restart(0);
    fleet.redis.restart();
    let output = submit.wait_with_output().unwrap();
    assert!(output.status.success() && String::from_utf8_lossy(&output.stdout).contains("\"correct\""));
    assert!(worker.metric("sarf_reconnects_total{service=\"amqp\"}") >= 2.0);
    worker.process.signal("INT");
    assert!(worker.process.wait().success());
}

#[test]
fn a_feedback_queue_that_refuses_replies_loses_none_and_can_be_deleted() {
    let fleet = Fleet::start();
    let mut arguments = FieldTable::default();
    arguments.insert("x-max-length".into(), AMQPValue::LongInt(0));
    arguments.insert("x-overflow".into(), AMQPValue::LongString("reject-publish".into()));
    fleet.wire.declare(FEEDBACK, arguments);
    let worker = fleet.worker(&[]);
    fleet.wire.send(&job("held", LOOP));
    wait_unready(&worker, "refuses");
    fleet.wire.delete(FEEDBACK);
    worker.wait_ready();
    assert_eq!(fleet.wire.reply()["id"], "held");
}

#[test]
fn an_answer_does_not_wait_for_the_slow_jobs_behind_it() {
    let fleet = Fleet::start().with_echo();
    fleet.run(&["dead", "list"]);
    fleet.wire.send(&slow_job("brief", 500));
    (0..5).for_each(|number| fleet.wire.send(&slow_job(&number.to_string(), 200_000)));
    let mut worker = fleet.worker(&["--threads", "1", "--shutdown-grace-ms", "200000"]);
    assert_eq!(fleet.wire.reply()["id"], "brief");
    // Nor, when the worker stops, do the jobs that have not started.
    worker.process.signal("TERM");
    wait_until("the waiting jobs to go back", || fleet.wire.depth(JOBS) == 4);
    assert!(worker.process.ended().is_none());
}

#[test]
fn while_redis_is_away_jobs_wait_and_spend_no_deliveries() {
    let mut fleet = Fleet::start();
    let worker = fleet.worker(&["--threads", "1"]);
    for is_frozen in [true, false] {
        // A job that crossed the consumer's cancellation would be handed out again, so neither round lets one.
        if is_frozen {
            fleet.redis.process().signal("STOP");
        } else {
            fleet.redis.kill();
            wait_until("the worker to stop consuming", || fleet.wire.measure(JOBS) == Some((0, 0)));
        }
        let jobs = (0..20).map(|number| job(&number.to_string(), LOOP).to_string());
        assert!(fleet.wire.try_send(jobs, Default::default()).unwrap());
        wait_unready(&worker, "Redis");
        assert_eq!(worker.metric("sarf_service_up{service=\"redis\"}"), 0.0);
        if is_frozen {
            wait_until("the jobs in hand to go back for other workers", || fleet.wire.measure(JOBS) == Some((20, 0)));
        }
        assert_eq!([FEEDBACK, RETRY, DEAD].map(|queue| fleet.wire.depth(queue)), [0; 3]);
        if is_frozen {
            fleet.redis.process().signal("CONT")
        } else {
            fleet.redis.restart()
        }
        let replies: Vec<_> = (0..20).map(|_| fleet.wire.reply()).collect();
        assert!(replies.iter().all(|reply| reply["status"] == "correct"));
        assert_eq!(replies.iter().map(|reply| reply["id"].to_string()).collect::<BTreeSet<_>>().len(), 20);
        worker.wait_ready();
    }
    assert_eq!(worker.metric("sarf_redeliveries_total"), 0.0);
    assert!(worker.metric("sarf_reconnects_total{service=\"redis\"}") >= 2.0);
}

#[test]
fn a_redis_that_is_full_still_serves_jobs() {
    let fleet = Fleet::start();
    let _worker = fleet.worker(&[]);
    fleet.redis.query::<()>(&["CONFIG", "SET", "maxmemory", "1"]);
    assert_eq!(fleet.wire.ask(&job("a", OFF_BY_ONE))["status"], "repaired");
    assert!(fail(fleet.sarf().arg("index").arg(fleet.exercises.path()), 2).contains("maxmemory"));
    assert_eq!(fleet.wire.ask(&job("b", LOOP))["status"], "correct");
}

#[test]
fn sigterm_finishes_the_running_job_and_returns_the_others() {
    let fleet = Fleet::start().with_echo();
    let mut worker = fleet.worker(&["--threads", "1", "--log-level", "debug"]);
    fleet.wire.send(&slow_job("running", 6000));
    (0..5).for_each(|number| fleet.wire.send(&job(&number.to_string(), LOOP)));
    wait_until_running(&worker, "running");
    wait_until("all to be in hand", || worker.metric("sarf_jobs_in_flight") == 6.0);
    worker.process.signal("TERM");
    wait_unready(&worker, "stopping");
    assert!(worker.process.wait().success());
    assert_eq!(fleet.wire.reply()["id"], "running");

    let next = fleet.worker(&[]);
    let ids: BTreeSet<String> = (0..5).map(|_| fleet.wire.reply()["id"].to_string()).collect();
    assert_eq!((ids.len(), next.metric("sarf_redeliveries_total")), (5, 0.0));
}

#[test]
fn a_job_that_outlasts_the_grace_blocks_no_exit_and_is_not_lost() {
    let fleet = Fleet::start().with_echo();
    let mut worker = fleet.worker(&["--shutdown-grace-ms", "300", "--log-level", "debug"]);
    fleet.wire.send(&slow_job("stubborn", 200_000));
    wait_until_running(&worker, "stubborn");
    worker.process.signal("TERM");
    assert!(worker.process.wait().success());
    assert_eq!(fleet.wire.depth(FEEDBACK), 0);
    let _next = Worker::start(&fleet.amqp_url, &fleet.redis.url(), &["--timeout-ms", "100"]);
    let reply = fleet.wire.reply();
    assert_eq!((&reply["id"], &reply["status"]), (&json!("stubborn"), &json!("timeout")));
}
