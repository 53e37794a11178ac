//! `sarf serve` on a folder, as an HTTP client sees it. What needs a fleet or a browser is in
//! `tests/deployment` and `web/tests`.

#![cfg(feature = "services")]

#[path = "../support/mod.rs"]
mod support;

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::{Value as Json, json};
use support::{Process, free_port, http_get, sarf, wait_until};

const EXERCISES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/deployment/exercises");
const WRONG: &str = include_str!("../deployment/exercises/total/wrong.cs");
const TOKEN: &str = "a-token-for-tests";

struct Server {
    process: Process,
    address: String,
    _log: tempfile::NamedTempFile,
}

struct Response {
    status: u16,
    head: String,
    body: String,
}

impl Server {
    fn start(flags: &[&str]) -> Server {
        let (address, log) = (format!("127.0.0.1:{}", free_port()), tempfile::NamedTempFile::new().unwrap());
        let mut command = sarf();
        command.args(["serve", EXERCISES, "--timeout-ms=60000", "--listen", &address]).args(flags);
        let mut process = Process::start(&mut command, log.path());
        wait_until("the server", || {
            assert!(process.ended().is_none(), "{}", std::fs::read_to_string(log.path()).unwrap());
            http_get(&address, "/readyz").is_some()
        });
        Server { process, address, _log: log }
    }

    /// Sends the request's head alone.
    fn open(&self, line: &str, headers: &[&str], length: usize) -> TcpStream {
        let mut head = format!("{line} HTTP/1.1\r\nConnection: close\r\nContent-Length: {length}\r\n");
        let host = (!headers.iter().any(|header| header.starts_with("Host"))).then_some("Host: localhost");
        head.extend(headers.iter().copied().chain(host).chain([""]).flat_map(|header| [header, "\r\n"]));
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(support::PATIENCE)).unwrap();
        stream.write_all(head.as_bytes()).unwrap();
        stream
    }

    /// A request that holds a place, as the server shows by asking for its body.
    fn hold(&self, length: usize) -> TcpStream {
        let mut stream = self.open("POST /v1/repair", &["Expect: 100-continue"], length);
        let mut interim = [0; b"HTTP/1.1 100 Continue\r\n\r\n".len()];
        stream.read_exact(&mut interim).unwrap();
        assert!(interim.starts_with(b"HTTP/1.1 100"));
        stream
    }

    fn get(&self, path: &str, headers: &[&str]) -> Response {
        finish(self.open(&format!("GET {path}"), headers, 0), "")
    }

    fn repair(&self, job: &str) -> Response {
        finish(self.open("POST /v1/repair", &[], job.len()), job)
    }
}

fn finish(mut stream: TcpStream, body: &str) -> Response {
    stream.write_all(body.as_bytes()).unwrap();
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    let (head, body) = text.split_once("\r\n\r\n").unwrap();
    Response { status: head[9..12].parse().unwrap(), head: head.to_owned(), body: body.to_owned() }
}

impl Response {
    fn json(&self) -> Json {
        serde_json::from_str(&self.body).unwrap()
    }
}

fn wrong_job() -> String {
    json!({ "id": "s-1", "exercise": "total", "source": WRONG }).to_string()
}

#[test]
fn a_wrong_program_gets_its_repair() {
    let reply = Server::start(&[]).repair(&wrong_job());
    assert_eq!((reply.status, &reply.json()["id"]), (200, &json!("s-1")));
    assert_eq!(reply.json()["repaired_source"], WRONG.replace("i < n", "i <= n"));
}

#[test]
fn no_request_gets_more_than_the_exercise_allows() {
    let server = Server::start(&[]);
    let source = include_str!("../deployment/exercises/greeting/wrong.cs");
    let job = json!({ "exercise": "greeting", "source": source, "level": 5, "show": ["line", "old", "new"] });
    let reply = server.repair(&job.to_string()).json();
    assert_eq!((&reply["edits"], reply.get("repaired_source")), (&json!([{ "kind": "modify", "line": 2 }]), None));
    let exercise = server.get("/v1/exercises/greeting", &[]).json();
    assert_eq!(exercise["examples"].as_array().unwrap().len(), 1);
    assert!(!exercise.to_string().contains("Unseen"));
}

#[test]
fn a_bad_job_is_rejected_with_a_status_code_and_the_cause() {
    let server = Server::start(&[]);
    let job = |exercise: &str, size: usize| json!({ "exercise": exercise, "source": " ".repeat(size) }).to_string();
    let cases = [
        ("{".to_owned(), 400, "not valid JSON"),
        (job("../total", 0), 404, "unknown exercise"),
        (job("total", (256 << 10) + 1), 400, "too large"),
        (" ".repeat(sarf::job::MAX_JOB_BYTES + 1), 413, "too large"),
    ];
    for (body, status, cause) in cases {
        let reply = server.repair(&body);
        assert_eq!((reply.status, &reply.json()["status"]), (status, &json!("rejected")));
        assert!(reply.body.contains(cause), "{}", reply.body);
    }
    for path in ["/v1/exercises/absent", "/v1/exercises/%ff", "/assets/../Cargo.toml"] {
        assert_eq!(server.get(path, &[]).status, 404, "{path}");
    }
}

#[test]
fn a_full_server_answers_429_until_a_place_is_free() {
    let (server, job) = (Server::start(&["--max-pending=1"]), wrong_job());
    let held = server.hold(job.len());
    let refusal = server.repair("");
    assert!(refusal.status == 429 && refusal.head.contains("retry-after"), "{}", refusal.head);
    assert_eq!(server.get("/v1/exercises", &[]).status, 200);
    assert_eq!(finish(held, &job).status, 200);
    drop(server.hold(job.len()));
    wait_until("a client that hung up to free its place", || server.repair("").status == 400);
}

#[test]
fn a_silent_client_is_sent_away() {
    let server = Server::start(&[]);
    let mut headless = TcpStream::connect(&server.address).unwrap();
    headless.set_read_timeout(Some(support::PATIENCE)).unwrap();
    assert_eq!(finish(server.hold(10), "").status, 408);
    headless.read_to_end(&mut Vec::new()).unwrap();
}

#[test]
fn sigterm_answers_the_request_in_hand() {
    let (mut server, job) = (Server::start(&[]), wrong_job());
    let held = server.hold(job.len());
    server.process.signal("TERM");
    wait_until("the port to close", || TcpStream::connect(&server.address).is_err());
    assert_eq!(finish(held, &job).status, 200);
    assert!(server.process.wait().success());
}

#[test]
fn a_token_guards_the_api_and_not_the_page() {
    let server = Server::start(&["--token", TOKEN]);
    assert_eq!(server.repair("").status, 401);
    assert_eq!(server.get("/v1/exercises", &["Authorization: Bearer a-token-for-test"]).status, 401);
    let allowed = server.get("/v1/exercises", &[&format!("Authorization: Bearer {TOKEN}"), "Host: course.example"]);
    assert_eq!(allowed.json()["exercises"][1], json!({ "id": "total", "title": "Add up the odd numbers", "level": 5 }));
    assert_eq!(server.get("/", &[]).status, 200);
}

#[test]
fn without_a_token_it_serves_this_machine_alone() {
    let refusal = sarf().args(["serve", EXERCISES, "--listen=0.0.0.0:0"]).output().unwrap();
    assert!(refusal.status.code() == Some(2) && String::from_utf8_lossy(&refusal.stderr).contains("needs a token"));
    let server = Server::start(&[]);
    for header in ["Host: course.example", "Origin: https://course.example", "Origin: null"] {
        assert_eq!(server.get("/v1/exercises", &[header]).status, 403, "{header}");
    }
}

#[test]
fn the_page_has_a_strict_policy_and_is_sent_once() {
    let server = Server::start(&["--embed-in=https://lms.example/course"]);
    let page = server.get("/", &[]);
    assert!(page.head.contains("default-src 'none'") && !page.head.contains("unsafe"));
    assert!(page.head.contains("frame-ancestors 'self' https://lms.example\r\n"), "{}", page.head);
    let tag = page.head.lines().find_map(|line| line.strip_prefix("etag: ")).unwrap();
    assert_eq!(server.get("/", &[&format!("If-None-Match: {tag}")]).status, 304);
}
