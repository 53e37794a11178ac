//! Jobs and replies on the wire.

use std::collections::BTreeSet;
use std::process::Command;

use lapin::BasicProperties;
use lapin::types::{AMQPValue, FieldTable};
use serde_json::json;

use crate::fixture::*;
use crate::support::{Worker, free_port, sarf, wait_until, without_settings};
use crate::wire::{self, DEAD, FEEDBACK, JOBS, RETRY};

fn addressed(reply_to: &str, correlation_id: &str) -> BasicProperties {
    BasicProperties::default().with_reply_to(reply_to.into()).with_correlation_id(correlation_id.into())
}

#[test]
fn two_workers_answer_the_examples_as_batch_does() {
    let fleet = Fleet::start();
    index(&fleet.redis.url(), &examples());
    let workers = [(); 2].map(|()| fleet.worker(&["--threads", "1", "--prefetch", "1"]));
    let mut jobs = example_jobs();
    jobs.push(json!({"id": "lost", "exercise": "no such", "source": ""}));
    jobs.push(json!({"id": "bare"}));
    let expected = batch(&examples(), &jobs);
    assert!(expected.values().any(|reply| reply["status"] == "repaired"));
    assert_eq!(replies(fleet.sarf().arg("submit"), &jobs), expected);
    assert!(workers.iter().all(|worker| worker.metric("sarf_jobs_total") > 0.0));
    assert_eq!(fleet.wire.depth(FEEDBACK), 0);
}

#[test]
fn a_reply_goes_to_reply_to_or_else_to_the_feedback_queue() {
    let fleet = Fleet::start();
    let (wire, worker) = (&fleet.wire, fleet.worker(&["--threads", "2", "--prefetch", "64"]));
    let body = |id: &str| job(id, LOOP).to_string().into_bytes();
    wire.declare("mine", FieldTable::default());

    let longest = "é".repeat(127);
    wire.send_with(&body("a"), addressed("mine", &longest).with_user_id("sarf".into()));
    let reply = wire.take("mine");
    assert_eq!(reply.properties.correlation_id().as_ref().unwrap().as_str(), longest);
    assert_eq!((reply.properties.delivery_mode(), &wire::json(&reply)["status"]), (&Some(2), &json!("correct")));

    // RabbitMQ 3.10 calls such a reply unroutable although it arrives.
    let mut direct = wire.consume("amq.rabbitmq.reply-to", true).unwrap();
    wire.send_with(&body("direct"), addressed("amq.rabbitmq.reply-to", "d"));
    assert_eq!(wire::json(&wire::next(&mut direct))["id"], "direct");

    let mut full = FieldTable::default();
    full.insert("x-max-length".into(), AMQPValue::LongInt(0));
    full.insert("x-overflow".into(), AMQPValue::LongString("reject-publish".into()));
    wire.declare("full", full);
    for queue in ["nowhere", "full", JOBS, RETRY, DEAD] {
        wire.send_with(&body(queue), addressed(queue, "c"));
        let reply = wire.take(FEEDBACK);
        assert_eq!(wire::json(&reply)["id"], queue);
        assert_eq!(reply.properties.correlation_id().as_ref().unwrap().as_str(), "c");
    }

    // With many in flight, each return must be pinned on the reply that caused it.
    let sender = async {
        for number in 0..200 {
            let properties = addressed(["mine", "nowhere"][number % 2], "c");
            let body = body(&number.to_string());
            drop(
                wire.channel
                    .basic_publish("".into(), JOBS.into(), Default::default(), &body, properties)
                    .await
                    .unwrap(),
            );
        }
    };
    wire::block_on(sender);
    for (queue, parity) in [("mine", 0), (FEEDBACK, 1)] {
        let mut consumer = wire.consume(queue, true).unwrap();
        let mut number = || wire::json(&wire::next(&mut consumer))["id"].as_str().unwrap().parse().unwrap();
        assert_eq!((0..100).map(|_| number()).collect::<BTreeSet<usize>>(), (parity..200).step_by(2).collect());
    }
    assert_eq!(worker.metric("sarf_unroutable_replies_total"), 105.0);
}

#[test]
fn a_bad_job_is_rejected_with_its_cause_and_stops_nothing() {
    let fleet = Fleet::start();
    let worker = fleet.worker(&[]);
    let with_source = |bytes: usize| json!({"id": "big", "exercise": "sum", "source": " ".repeat(bytes)}).to_string();
    for (body, cause) in [
        (Vec::new(), "not valid JSON"),
        (vec![0xff, 0, 0x80], "not valid JSON"),
        ("[".repeat(100_000).into(), "not valid JSON"),
        (br#"{"id": "x", "exercise": "sum"}"#.into(), "source"),
        (br#"{"id": "x", "exercise": "{a}\n", "source": ""}"#.into(), "unknown exercise"),
        (with_source(300_000).into(), "too large"),
        (with_source(10 << 20).into(), "too large"),
    ] {
        fleet.wire.send_with(&body, BasicProperties::default());
        let reply = fleet.wire.reply();
        assert_eq!(reply["status"], "rejected");
        assert!(reply["message"].as_str().unwrap().contains(cause), "{reply}");
    }
    assert_eq!(fleet.wire.ask(&job("next", OFF_BY_ONE))["status"], "repaired");
    assert_eq!((fleet.wire.depth(DEAD), worker.metric("sarf_redeliveries_total")), (0, 0.0));
}

#[test]
fn a_flood_of_output_is_named_in_the_reply_by_a_worker_without_privileges() {
    let fleet = Fleet::start();
    let mut command = without_settings(Command::new("setpriv"));
    command.args(["--no-new-privs", env!("CARGO_BIN_EXE_sarf"), "worker", "--engine", "embedded"]).args(NO_TIMEOUT);
    command.env("SARF_AMQP_URL", &fleet.amqp_url).env("SARF_REDIS_URL", fleet.redis.url());
    let worker = Worker::start_command(command.env("TMPDIR", "/nonexistent").env("HOME", "/nonexistent"));
    worker.wait_ready();
    let reply = fleet.wire.ask(&job("flood", "while (true) { Console.WriteLine(new string('x', 100000)); }"));
    assert!(reply["failing_test"]["stopped"].as_str().unwrap().contains("limit"), "{reply}");
}

#[test]
fn a_long_job_ends_at_its_deadline_and_starves_no_heartbeat() {
    let fleet = Fleet::start().with_echo();
    let url = format!("{}?heartbeat=3", fleet.amqp_url);
    let worker = Worker::start(&url, &fleet.redis.url(), &["--threads", "1", "--timeout-ms", "10000"]);
    worker.wait_ready();
    for (asked, granted) in [(200, 200.0), (3_600_000, 10_000.0)] {
        let reply = fleet.wire.ask(&slow_job("slow", asked));
        assert_eq!(reply["status"], "timeout");
        assert!(reply["elapsed_ms"].as_f64().unwrap() >= granted, "{reply}");
    }
    assert_eq!(fleet.wire.ask(&job("next", LOOP))["status"], "correct");
    assert_eq!(
        worker.metric("sarf_reconnects_total{service=\"amqp\"}") + worker.metric("sarf_redeliveries_total"),
        0.0
    );
    assert_eq!(fleet.redis.query::<Vec<String>>(&["KEYS", "*reply*"]).len(), 1, "a timeout is not cached");
}

#[test]
fn prefetch_follows_the_threads_which_follow_the_cpu_limit() {
    let fleet = Fleet::start().with_echo();
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let allowed = status.lines().find_map(|line| line.strip_prefix("Cpus_allowed_list:")).unwrap();
    let mut command = without_settings(Command::new("taskset"));
    command.args(["-c", allowed.trim().split([',', '-']).next().unwrap(), env!("CARGO_BIN_EXE_sarf"), "worker"]);
    command.args(["--amqp-url", &fleet.amqp_url, "--redis-url", &fleet.redis.url()]).args(NO_TIMEOUT);
    let worker = Worker::start_command(&mut command);
    worker.wait_ready();
    (0..12).for_each(|_| fleet.wire.send(&slow_job("slow", 200_000)));
    wait_until("the worker's hands to be full", || worker.metric("sarf_jobs_in_flight") == 8.0);
    wait_until("the rest to stay queued", || worker.metric("sarf_queue_messages{queue=\"sarf.jobs\"}") == 4.0);
    assert_eq!(worker.metric("sarf_threads"), 1.0);
}

#[test]
fn deleted_queues_come_back_and_are_consumed_again() {
    let fleet = Fleet::start();
    let worker = fleet.worker(&[]);
    for queue in [FEEDBACK, JOBS, RETRY, DEAD] {
        fleet.wire.delete(queue);
        if queue != FEEDBACK {
            wait_until("the queue to be declared again", || fleet.wire.measure(queue).is_some());
            wait_until("a consumer", || fleet.wire.measure(JOBS).is_some_and(|(_, consumers)| consumers == 1));
        }
        fleet.wire.send(&job(queue, LOOP));
        // Reading from a queue that is still being made would close the connection.
        wait_until("the answer", || worker.events("answered").iter().any(|event| event["job"] == queue));
        assert_eq!(fleet.wire.reply()["id"], queue);
    }
}

#[test]
fn queues_that_a_client_declared_first_are_used_as_they_are() {
    let fleet = Fleet::start();
    fleet.wire.declare(JOBS, FieldTable::default());
    fleet.wire.declare(FEEDBACK, FieldTable::default());
    fleet.wire.send(&job("early", LOOP));
    let worker = fleet.worker(&[]);
    assert_eq!(fleet.wire.reply()["id"], "early");
    assert!(worker.log().contains("exists with other arguments"));
}

#[test]
fn a_job_that_expires_in_the_queue_still_gets_a_reply() {
    let fleet = Fleet::start();
    assert!(fleet.run(&["dead", "list"]).contains("no dead letters"));
    fleet
        .wire
        .send_with(job("late", LOOP).to_string().as_bytes(), BasicProperties::default().with_expiration("1".into()));
    wait_until("the job to expire", || fleet.wire.depth(RETRY) == 1);
    let _worker = fleet.worker(&[]);
    let reply = fleet.wire.reply();
    assert!(reply["status"] == "rejected" && reply["message"].as_str().unwrap().contains("expiration"), "{reply}");
}

#[test]
fn submit_says_why_it_has_no_replies() {
    let nobody = format!("amqp://127.0.0.1:{}", free_port());
    assert!(fail(sarf().args(["submit", "--amqp-url", &nobody]), 2).contains("cannot connect to 127.0.0.1"));
    let fleet = Fleet::start();
    let mut submit = fleet.sarf();
    submit.args(["submit", "--give-up-s", "1"]).stdin(as_input([job("alone", LOOP)]));
    assert!(fail(&mut submit, 2).contains("gave up on 1 job"));
}
