//! Small exercises, jobs for them, and a fleet to send those to.

use std::collections::BTreeMap;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::OnceLock;

use serde_json::{Value as Json, json};
use tempfile::TempDir;

use crate::support::{Rabbit, Redis, Worker, sarf, wait_until, without_settings};
use crate::wire::Wire;

pub const LOOP: &str = "int total = 0; for (int i = 1; i <= n; i++) { total += i; } return total;";
pub const COUNTDOWN: &str = "int total = 0; while (n > 0) { total += n; n--; } return total;";
pub const RECURSION: &str = "if (n <= 0) { return 0; } return n + Sum(n - 1);";
pub const OFF_BY_ONE: &str = "int total = 0; for (int i = 1; i < n; i++) { total += i; } return total;";
/// Long enough that no job of a debug build on a busy machine meets it.
pub const NO_TIMEOUT: [&str; 2] = ["--timeout-ms", "200000"];

pub fn program(body: &str) -> String {
    format!("class Program\n{{\n    static int Sum(int n)\n    {{\n        {body}\n    }}\n}}\n")
}

pub fn job(id: &str, body: &str) -> Json {
    json!({"id": id, "exercise": "sum", "source": program(body)})
}

/// A correct program that no machine takes through the thousands of tests of `echo` in time.
pub fn slow_job(id: &str, timeout_ms: u64) -> Json {
    let body = "int x = 0; for (int i = 0; i < 3000000; i++) { x ^= i; } return n;";
    json!({"id": id, "exercise": "echo", "source": program(body), "timeout_ms": timeout_ms})
}

/// It takes less memory than a program may, and more than [`cramped_worker`] has.
pub fn poison_job(id: &str) -> Json {
    job(id, "long[] all = new long[7500000]; all[n] = 1; return n * (n + 1) / 2;")
}

/// Writes the exercise `sum`, with `settings` over its own.
pub fn write_sum(folder: &Path, settings: Json, solutions: &[&str]) {
    let tests: Vec<Json> = [0, 1, 4, 10].map(|n| json!({"args": [n], "returns": n * (n + 1) / 2})).into();
    let mut manifest = json!({"id": "sum", "entry": {"method": "Sum"}, "tests": tests});
    manifest.as_object_mut().unwrap().extend(settings.as_object().unwrap().clone());
    let _ = std::fs::remove_dir_all(folder);
    std::fs::create_dir_all(folder.join("solutions")).unwrap();
    std::fs::write(folder.join("exercise.json"), manifest.to_string()).unwrap();
    for (number, body) in solutions.iter().enumerate() {
        std::fs::write(folder.join(format!("solutions/{number}.cs")), program(body)).unwrap();
    }
}

pub fn examples() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")
}

/// A job for each wrong submission of the examples, and for one solution of each.
pub fn example_jobs() -> Vec<Json> {
    let sorted = |folder: PathBuf| {
        let mut paths: Vec<PathBuf> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        paths
    };
    let mut jobs = Vec::new();
    for exercise in sorted(examples()).into_iter().filter(|path| path.join("exercise.json").exists()) {
        let name = exercise.file_name().unwrap().to_str().unwrap();
        for file in sorted(exercise.join("submissions")).iter().chain(&sorted(exercise.join("solutions"))[..1]) {
            let source = std::fs::read_to_string(file).unwrap();
            jobs.push(json!({"id": format!("job-{}", jobs.len()), "exercise": name, "source": source}));
        }
    }
    jobs
}

/// Those that take a few milliseconds. The cheaper a job, the more the fleet's own cost shows.
pub fn quick_example_jobs() -> Vec<Json> {
    let endless = std::fs::read_to_string(examples().join("digit-sum/submissions/endless.cs")).unwrap();
    let is_quick = |job: &Json| {
        job["source"] != endless && ["digit-sum", "word-count"].contains(&job["exercise"].as_str().unwrap())
    };
    example_jobs().into_iter().filter(is_quick).collect()
}

/// A Redis of its own, and a virtual host on the shared broker.
pub struct Fleet {
    pub redis: Redis,
    pub amqp_url: String,
    pub wire: Wire,
    pub exercises: TempDir,
}

impl Fleet {
    /// With `sum` indexed.
    pub fn start() -> Fleet {
        Fleet::on(Rabbit::shared_url())
    }

    pub fn on(amqp_url: String) -> Fleet {
        let wire = Wire::open(&amqp_url);
        let fleet = Fleet { redis: Redis::start(), amqp_url, wire, exercises: TempDir::new().unwrap() };
        fleet.index_sum(json!({}), &[LOOP, COUNTDOWN, RECURSION]);
        fleet
    }

    pub fn with_echo(self) -> Fleet {
        let tests: Vec<Json> = (0..5000).map(|n| json!({"args": [n], "returns": n})).collect();
        let folder = self.exercises.path().join("echo");
        write_sum(&folder, json!({"id": "echo", "tests": tests}), &["return n;"]);
        index(&self.redis.url(), &folder);
        self
    }

    pub fn index_sum(&self, settings: Json, solutions: &[&str]) -> String {
        let folder = self.exercises.path().join("sum");
        write_sum(&folder, settings, solutions);
        index(&self.redis.url(), &folder)
    }

    /// Ready, and with no timeout that a job could meet unless it sets its own.
    pub fn worker(&self, flags: &[&str]) -> Worker {
        let worker = Worker::start(&self.amqp_url, &self.redis.url(), &[&NO_TIMEOUT, flags].concat());
        worker.wait_ready();
        worker
    }

    pub fn sarf(&self) -> Command {
        let mut command = sarf();
        command.env("SARF_AMQP_URL", &self.amqp_url).env("SARF_REDIS_URL", self.redis.url());
        command
    }

    /// The stdout of a command that must succeed.
    #[track_caller]
    pub fn run(&self, arguments: &[&str]) -> String {
        succeed(self.sarf().args(arguments))
    }

    /// Of the only exercise.
    pub fn listing(&self) -> Json {
        serde_json::from_str(&self.run(&["exercises", "--json"])).unwrap()
    }
}

/// A worker of two threads under a memory limit, as in a container that is too small.
pub fn cramped_worker(amqp_url: &str, redis_url: &str, flags: &[&str]) -> Worker {
    static LIMIT_MIB: OnceLock<u64> = OnceLock::new();
    let flags = [&["--threads", "2"], &NO_TIMEOUT[..], flags].concat();
    let limit = LIMIT_MIB.get_or_init(|| {
        let worker = Worker::start(amqp_url, redis_url, &flags);
        worker.wait_ready();
        worker.process.memory_mib("VmData") as u64 + 96
    });
    let mut command = without_settings(Command::new("prlimit"));
    command.args([&format!("--data={}", limit << 20), "--core=0", env!("CARGO_BIN_EXE_sarf"), "worker"]);
    Worker::start_command(command.args(["--amqp-url", amqp_url, "--redis-url", redis_url]).args(flags))
}

#[track_caller]
pub fn wait_until_running(worker: &Worker, id: &str) {
    wait_until("the job to start", || worker.events("running").iter().any(|event| event["job"] == id));
}

#[track_caller]
pub fn index(redis_url: &str, folder: &Path) -> String {
    succeed(sarf().arg("index").arg(folder).args(["--redis-url", redis_url, "--wait-s", "120"]))
}

#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    assert!(status.success(), "{status}: {}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

/// The stderr of a command that must end with `code`.
#[track_caller]
pub fn fail(command: &mut Command, code: i32) -> String {
    let Output { status, stderr, .. } = command.output().unwrap();
    let stderr = String::from_utf8(stderr).unwrap();
    assert_eq!(status.code(), Some(code), "{stderr}");
    stderr
}

pub fn as_input(lines: impl IntoIterator<Item = impl std::fmt::Display>) -> std::fs::File {
    let mut file = std::io::BufWriter::new(tempfile::tempfile().unwrap());
    lines.into_iter().for_each(|line| writeln!(file, "{line}").unwrap());
    let mut file = file.into_inner().unwrap();
    file.rewind().unwrap();
    file
}

/// What `batch` or `submit` replies, by id and without the times.
#[track_caller]
pub fn replies(command: &mut Command, jobs: &[Json]) -> BTreeMap<String, Json> {
    let output = succeed(command.stdin(as_input(jobs)));
    assert_eq!(output.lines().count(), jobs.len());
    output.lines().map(|line| timeless(serde_json::from_str(line).unwrap())).collect()
}

pub fn batch(exercises: &Path, jobs: &[Json]) -> BTreeMap<String, Json> {
    replies(sarf().arg("batch").arg(exercises).args(NO_TIMEOUT), jobs)
}

pub fn timeless(mut reply: Json) -> (String, Json) {
    assert!(reply.as_object_mut().unwrap().remove("elapsed_ms").is_some_and(|time| time.is_number()), "{reply}");
    (reply["id"].as_str().unwrap_or_default().to_owned(), reply)
}
