//! Holds docs/protocol.md, its schemas and its client to the code.

use std::collections::BTreeSet;
use std::process::Command;

use sarf::feedback::Status;
use sarf::job::Job;
use sarf::syntax::MAX_SOURCE_BYTES;
use serde_json::{Value as Json, json};

use crate::fixture::*;

/// Debian's packages are for its own Python, which need not be the first on the PATH.
fn python() -> Command {
    let has_packages = |python: &&str| {
        Command::new(python).args(["-c", "import pika, jsonschema"]).output().is_ok_and(|run| run.status.success())
    };
    let python = ["/usr/bin/python3", "python3"].into_iter().find(has_packages);
    let mut command = Command::new(python.expect("a Python with pika and jsonschema; scripts/test installs them"));
    command.current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}

fn validate(arguments: &[&str], documents: &[Json]) -> Vec<String> {
    let verdicts = succeed(python().arg("tests/fleet/validate.py").args(arguments).stdin(as_input(documents)));
    assert_eq!(verdicts.lines().count(), documents.len());
    verdicts.lines().map(str::to_owned).collect()
}

#[track_caller]
fn check_same_fields(schema: &Json, rust: &str) {
    let shapes = schema["$defs"].as_object().into_iter().flat_map(|shapes| shapes.values()).chain([schema]);
    let described: BTreeSet<BTreeSet<&str>> =
        shapes.map(|shape| shape["properties"].as_object().unwrap().keys().map(String::as_str).collect()).collect();
    let bodies = rust.split("\npub struct ").skip(1).map(|rest| rest.split("\n}").next().unwrap());
    let declared: BTreeSet<BTreeSet<&str>> = bodies
        .map(|body| body.lines().filter_map(|line| line.strip_prefix("    pub ")?.split(':').next()).collect())
        .collect();
    assert_eq!(described, declared);
}

#[test]
fn the_schemas_name_the_fields_and_statuses_of_the_code() {
    let reply: Json = serde_json::from_str(include_str!("../../docs/schemas/reply.schema.json")).unwrap();
    let job: Json = serde_json::from_str(include_str!("../../docs/schemas/job.schema.json")).unwrap();
    check_same_fields(&reply, include_str!("../../src/feedback/reply.rs"));
    check_same_fields(&job, include_str!("../../src/job/request.rs"));
    assert_eq!(reply["properties"]["status"]["enum"], json!(Status::ALL));
}

#[test]
fn the_job_schema_accepts_what_the_code_accepts() {
    let values = [
        json!(null),
        json!(true),
        json!(-1),
        json!(0),
        json!(3),
        json!(9),
        json!(1.5),
        json!("text"),
        json!("x".repeat(1025)),
        json!("x".repeat(MAX_SOURCE_BYTES + 1)),
        json!(["count", "line", "statement", "old", "new"]),
        json!(["everything"]),
        json!({}),
    ];
    let mut jobs = vec![json!([]), json!({"exercise": "e"}), json!({"source": ""})];
    for field in ["id", "exercise", "source", "level", "show", "timeout_ms", "unknown"] {
        for value in &values {
            jobs.push(json!({"exercise": "e", "source": ""}));
            jobs.last_mut().unwrap()[field] = value.clone();
        }
    }
    for (job, verdict) in jobs.iter().zip(validate(&["docs/schemas/job.schema.json"], &jobs)) {
        assert_eq!(
            Job::parse(job.to_string().as_bytes()).is_ok(),
            verdict == "ok",
            "{:.200}: {verdict}",
            job.to_string()
        );
    }
}

#[test]
fn real_replies_of_every_status_fit_the_schema_and_the_python_client_gets_one() {
    let fleet = Fleet::start().with_echo();
    index(&fleet.redis.url(), &examples());
    let _worker = fleet.worker(&["--engine", "embedded"]);
    let mut jobs = example_jobs();
    jobs.extend([
        job("far", "throw new Exception(\"no idea\"); } static int Other() { return 1 / 0; "),
        job("invalid", "this is not C# at all ("),
        job("unsupported", "return System.IO.File.ReadAllText(\"a\").Length;"),
        json!({"id": "blank", "exercise": "chessboard", "source": "class P { static void Main() { } }"}),
        slow_job("slow", 1),
        json!({"source": ""}),
    ]);
    jobs.extend((1..=4).map(|level| json!({"exercise": "sum", "source": program(OFF_BY_ONE), "level": level})));
    let output = succeed(fleet.sarf().arg("submit").stdin(as_input(&jobs)));
    let replies: Vec<Json> = output.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let statuses: BTreeSet<&str> = replies.iter().map(|reply| reply["status"].as_str().unwrap()).collect();
    assert_eq!(statuses, Status::ALL.map(Status::as_str).into());
    for (reply, verdict) in replies.iter().zip(validate(&["docs/schemas/reply.schema.json", "--strict"], &replies)) {
        assert_eq!(verdict, "ok", "{reply}");
    }

    let file = fleet.exercises.path().join("Student.cs");
    std::fs::write(&file, program(OFF_BY_ONE)).unwrap();
    let printed = succeed(python().args(["docs/client.py", &fleet.amqp_url, "sum"]).arg(file));
    assert_eq!(printed.trim_end(), fleet.wire.ask(&job("a", OFF_BY_ONE))["message"].as_str().unwrap().trim_end());
}
