//! What the fleet costs beside `batch`. Run these with an optimised profile and `--nocapture`.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::{Value as Json, json};

use crate::fixture::*;
use crate::support::{Rabbit, Redis, sarf, without_settings};

const ROUNDS: usize = 10;
const JOBS_A_ROUND: usize = 10_000;
const BATCH_RUNS_ONE_IN: usize = 5;

/// `batch` and the worker take turns, so that a change in the machine's load meets both.
#[test]
#[ignore = "long"]
fn a_workers_memory_is_flat_and_its_cpu_near_that_of_batch() {
    let rabbit = Rabbit::start();
    let fleet = Fleet::on(rabbit.url());
    index(&fleet.redis.url(), &examples());
    let worker = fleet.worker(&["--threads", "2", "--reply-cache-ttl-s", "0"]);
    let kinds = quick_example_jobs();
    let services = || [&worker.process, rabbit.process(0), fleet.redis.process()].map(|process| process.cpu_seconds());
    let indexing = batch_cpu_seconds(&kinds);
    let (mut batch, mut fleet_seconds, mut memory) = (0.0, [0.0; 3], Vec::new());
    for round in 0..ROUNDS {
        let numbered = |number: usize| {
            let mut job = kinds[number % kinds.len()].clone();
            job["source"] = json!(format!("{}// {number}\n", job["source"].as_str().unwrap()));
            job["id"] = json!(number.to_string());
            job
        };
        let jobs: Vec<Json> = (round * JOBS_A_ROUND..(round + 1) * JOBS_A_ROUND).map(numbered).collect();
        let sample = &jobs[..JOBS_A_ROUND / BATCH_RUNS_ONE_IN];
        batch += (batch_cpu_seconds(&[&kinds[..], sample].concat()) - indexing) * BATCH_RUNS_ONE_IN as f64;
        let before = services();
        let mut submit = fleet.sarf().arg("submit").stdin(as_input(&jobs)).stdout(Stdio::piped()).spawn().unwrap();
        assert_eq!(BufReader::new(submit.stdout.take().unwrap()).lines().count(), JOBS_A_ROUND);
        assert!(submit.wait().unwrap().success());
        for ((total, after), before) in fleet_seconds.iter_mut().zip(services()).zip(before) {
            *total += after - before;
        }
        memory.push(worker.process.memory_mib("VmRSS"));
        let (jobs, ratio) = ((round + 1) * JOBS_A_ROUND, fleet_seconds[0] / batch);
        eprintln!("{jobs} jobs: {:.1} MiB, CPU {ratio:.3} times batch", memory[round]);
    }
    let each = |seconds: f64| seconds * 1000.0 / (ROUNDS * JOBS_A_ROUND) as f64;
    let [worker_ms, broker_ms, redis_ms] = fleet_seconds.map(each);
    let (batch_ms, peak) = (each(batch), worker.process.memory_mib("VmHWM"));
    eprintln!("CPU ms a job: batch {batch_ms:.3}, worker {worker_ms:.3}, RabbitMQ {broker_ms:.3}, Redis {redis_ms:.3}");
    eprintln!("peak memory {peak:.1} MiB");
    assert!(peak < 256.0 && memory[ROUNDS - 1] <= memory[1] * 1.1 + 2.0, "{memory:?}");
    assert!(worker_ms <= 1.25 * batch_ms);
}

#[test]
#[ignore = "long"]
fn a_job_ends_within_50_ms_of_its_deadline() {
    let fleet = Fleet::start().with_echo();
    index(&fleet.redis.url(), &examples());
    let _worker = fleet.worker(&["--threads", "1", "--reply-cache-ttl-s", "0"]);
    let mut overruns = Vec::new();
    for timeout_ms in [1, 2, 5, 20, 100] {
        for mut job in example_jobs().into_iter().chain([slow_job("slow", 0)]) {
            job["timeout_ms"] = json!(timeout_ms);
            overruns.push(fleet.wire.ask(&job)["elapsed_ms"].as_f64().unwrap() - f64::from(timeout_ms));
        }
    }
    let (late, worst) =
        (overruns.iter().filter(|overrun| **overrun >= 0.0).count(), overruns.into_iter().fold(0.0, f64::max));
    eprintln!("{late} jobs met their deadline, the latest by {worst:.1} ms");
    assert!(late >= 5 && worst <= 50.0);
}

/// `FLEET_EXERCISES` is a folder of exercises, and `FLEET_JOBS` a file of jobs with distinct ids.
#[test]
#[ignore = "long"]
fn two_workers_answer_any_course_as_batch_does() {
    let exercises = std::env::var_os("FLEET_EXERCISES").map_or_else(examples, PathBuf::from);
    let jobs = std::env::var_os("FLEET_JOBS").map_or_else(example_jobs, |file| {
        std::fs::read_to_string(file).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    });
    let fleet = Fleet::start();
    fleet.run(&["exercises", "remove", "sum"]);
    let empty = memory_bytes(&fleet.redis);
    index(&fleet.redis.url(), &exercises);
    let indexed = memory_bytes(&fleet.redis);
    let listings = succeed(sarf().args(["exercises", "--json", "--redis-url", &fleet.redis.url()]));
    let solutions = |line| serde_json::from_str::<Json>(line).unwrap()["solutions"].as_f64().unwrap();
    let solutions: f64 = listings.lines().map(solutions).sum();

    let workers = [(); 2].map(|()| fleet.worker(&["--threads", "1", "--reply-cache-ttl-s", "86400"]));
    let through_fleet = replies(fleet.sarf().arg("submit"), &jobs);
    let expected = batch(&exercises, &jobs);
    let differing: Vec<&String> = expected.keys().filter(|id| through_fleet.get(*id) != expected.get(*id)).collect();
    let cached = fleet.redis.query::<Vec<String>>(&["KEYS", "*reply*"]).len() as f64;
    eprintln!("{} jobs on {} exercises, {} replies differ", jobs.len(), listings.lines().count(), differing.len());
    eprintln!("Redis: {:.0} bytes for each of {solutions} solutions", (indexed - empty) / solutions);
    eprintln!(
        "Redis: {:.0} bytes for each of {cached} cached replies",
        (memory_bytes(&fleet.redis) - indexed) / cached
    );
    for worker in &workers {
        let (jobs, process) = (worker.metric("sarf_jobs_total"), &worker.process);
        let (cpu_ms, peak) = (process.cpu_seconds() * 1000.0 / jobs, process.memory_mib("VmHWM"));
        eprintln!("worker: {jobs} jobs, {cpu_ms:.2} ms of CPU each, peak {peak:.0} MiB");
    }
    assert_eq!(differing, [""; 0]);
}

/// Of the keys and values.
fn memory_bytes(redis: &Redis) -> f64 {
    let sum = "local sum = 0 for _, key in ipairs(redis.call('KEYS', '*')) do
        sum = sum + redis.call('MEMORY', 'USAGE', key, 'SAMPLES', 0) end return sum";
    redis.query(&["EVAL", sum, "0"])
}

fn batch_cpu_seconds(jobs: &[Json]) -> f64 {
    let mut command = without_settings(Command::new("bash"));
    command.args(["-c", r#"TIMEFORMAT='%3U %3S'; { time "$@" >/dev/null; } 2>&1"#, "bash", env!("CARGO_BIN_EXE_sarf")]);
    command.env("LC_ALL", "C").arg("batch").arg(examples()).args(["--threads", "2"]).args(NO_TIMEOUT);
    let times = succeed(command.stdin(as_input(jobs)));
    times.lines().last().unwrap().split(' ').map(|seconds| seconds.parse::<f64>().unwrap()).sum()
}
