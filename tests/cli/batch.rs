//! `sarf batch`.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::{Value as Json, json};

use crate::support::{SARF, Scratch, assert_has, assert_lacks, files, method, read};

fn job(id: &str, exercise: &str, source: &str) -> String {
    json!({ "id": id, "exercise": exercise, "source": source }).to_string() + "\n"
}

fn untimed(mut replies: Vec<Json>) -> Vec<Json> {
    replies.iter_mut().for_each(|reply| assert!(reply["elapsed_ms"].take().is_number()));
    replies
}

#[test]
fn replies_keep_their_order_and_depend_on_neither_threads_nor_other_jobs() {
    let scratch = Scratch::with_examples();
    let root = scratch.path("examples");
    let names: Vec<String> =
        files(&root, "cs").iter().map(|path| path.strip_prefix(&root).unwrap().display().to_string()).collect();
    let jobs = names.iter().map(|name| job(name, name.split('/').next().unwrap(), &read(root.join(name))));
    let forward = untimed(scratch.pipe("batch examples --threads 1", jobs.clone().collect::<String>()).replies());
    let mut backward = untimed(scratch.pipe("batch examples --threads 4", jobs.rev().collect::<String>()).replies());
    backward.reverse();
    assert_eq!(forward, backward);
    assert_eq!(forward.len(), names.len());
    for (name, reply) in names.iter().zip(&forward) {
        assert_eq!(reply["id"], *name);
        assert_eq!(reply["status"], if name.contains("/solutions/") { "correct" } else { "repaired" }, "{reply}");
    }
}

#[test]
fn a_bad_job_or_exercise_never_stops_the_rest() {
    let scratch = Scratch::with_sum();
    scratch.write("torn/exercise.json", "{");
    let good = read(scratch.path("sum/solutions/loop.cs"));
    let jobs = [
        "{oops\n".into(),
        job("b", "../sum", &good),
        job("c", "torn", &good),
        job("d", "sum", &" ".repeat(5 << 20)),
        "\n".into(),
        job("e", "sum", &good),
    ];
    let ran = scratch.pipe(&format!("batch {}", scratch.path("").display()), jobs.concat());
    assert_has(&ran.stderr, "stdin, line 1: it is not valid JSON");
    let replies = untimed(ran.replies());
    let ids: Vec<&Json> = replies.iter().map(|reply| &reply["id"]).collect();
    assert_eq!(json!(ids), json!([null, "b", "c", "d", "e"]));
    for (reply, cause) in replies.iter().zip(["not valid JSON", "unknown exercise", "torn/exercise.json", "too large"])
    {
        assert_eq!(reply["status"], "rejected");
        assert_has(reply["message"].as_str().unwrap(), cause);
        assert_lacks(&reply.to_string(), scratch.path("").to_str().unwrap());
    }
    assert_eq!(replies[4]["status"], "correct");
}

#[test]
fn two_folders_with_one_id_are_refused() {
    let scratch = Scratch::with_sum();
    scratch.write("copy/exercise.json", r#"{"id": "sum"}"#);
    assert_has(&scratch.pipe("batch .", job("a", "sum", "")).ok(), "has the same id");
}

#[test]
fn each_reply_comes_before_the_next_job_is_sent() {
    let scratch = Scratch::with_sum();
    let mut batch =
        scratch.command(SARF).args(["batch", "."]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut jobs, mut replies) = (batch.stdin.take().unwrap(), BufReader::new(batch.stdout.take().unwrap()).lines());
    for id in ["first", "second"] {
        jobs.write_all(job(id, "sum", &method("return n * (n + 1) / 2;")).as_bytes()).unwrap();
        assert_has(&replies.next().unwrap().unwrap(), id);
    }
    drop(jobs);
    assert!(batch.wait().unwrap().success());
}
