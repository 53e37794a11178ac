//! TLS, passwords, and what a worker shows of itself.

use std::process::Command;

use serde_json::{Value as Json, json};
use tempfile::TempDir;

use crate::fixture::*;
use crate::support::{Certificates, PASSWORD, Rabbit, Redis, Worker, free_port, sarf, wait_until};

const REDIS_PASSWORD: &str = "store,secret@9127";

#[test]
fn both_services_work_over_tls_with_secrets_from_files_and_none_is_shown() {
    let (fleet, folder) = (Fleet::start(), TempDir::new().unwrap());
    let certificates = Certificates::create(folder.path());
    let path = |path: &std::path::Path| path.to_str().unwrap().to_owned();
    let (redis_port, redis_authority) = (free_port().to_string(), path(&certificates.authority));
    let (certificate, key) = (path(&certificates.certificate), path(&certificates.key));
    let tls = [
        "--tls-port",
        &redis_port,
        "--tls-cert-file",
        &certificate,
        "--tls-key-file",
        &key,
        "--tls-auth-clients",
        "no",
    ];
    let _redis = Redis::start_with(&[&tls[..], &["--requirepass", REDIS_PASSWORD]].concat());
    let (amqp_port, amqp_authority) = {
        let rabbit = Rabbit::shared();
        (rabbit.tls_port(), path(&rabbit.certificates.authority))
    };
    let vhost = fleet.amqp_url.rsplit('/').next().unwrap();
    let [amqp_password, redis_password] = ["amqp", "redis"].map(|name| folder.path().join(name));
    std::fs::write(&redis_password, format!("{REDIS_PASSWORD}\n")).unwrap();
    std::fs::write(&amqp_password, "outdated-secret").unwrap();
    let secured = |command: &str| {
        let mut sarf = sarf();
        sarf.arg(command)
            .env("SARF_AMQP_URL", format!("amqps://sarf@127.0.0.1:{amqp_port}/{vhost}"))
            .env("SARF_REDIS_URL", format!("rediss://127.0.0.1:{redis_port}"))
            .env("SARF_AMQP_CA_FILE", &amqp_authority)
            .env("SARF_REDIS_CA_FILE", &redis_authority)
            .env("SARF_AMQP_PASSWORD_FILE", &amqp_password)
            .env("SARF_REDIS_PASSWORD_FILE", &redis_password);
        sarf
    };
    succeed(secured("index").arg(fleet.exercises.path()));
    let worker = Worker::start_command(secured("worker").args(["--log-level", "trace"]).args(NO_TIMEOUT));
    wait_until("the broker to refuse the password", || worker.log().to_uppercase().contains("REFUSED"));
    std::fs::write(&amqp_password, PASSWORD).unwrap();
    worker.wait_ready();
    let jobs = [job("a", &OFF_BY_ONE.replace("total", "privateName")), job("b", "privateName")];
    assert_eq!(replies(&mut secured("submit"), &jobs)["a"]["status"], "repaired");

    let with_url = format!("rediss://:wrong-secret@127.0.0.1:{redis_port}");
    let mut shown = vec![worker.log(), worker.metrics()];
    let mut refused = |command: &mut Command, cause: &str| {
        let said = fail(command, 2);
        assert!(said.to_lowercase().contains(cause), "{said}");
        shown.push(said);
    };
    refused(secured("submit").env("SARF_AMQP_CA_FILE", &redis_authority), "certificate");
    refused(secured("exercises").env("SARF_REDIS_CA_FILE", &amqp_authority), "certificate");
    refused(secured("exercises").env_remove("SARF_REDIS_PASSWORD_FILE").env("SARF_REDIS_URL", &with_url), "password");
    refused(secured("worker").env("SARF_REDIS_CA_FILE", &redis_password), "pem");
    refused(secured("worker").env("SARF_AMQP_PASSWORD_FILE", folder.path().join("absent")), "absent");
    refused(secured("worker").env("SARF_AMQP_URL", &fleet.amqp_url), "amqps://");
    refused(secured("worker").env("SARF_AMQP_URL", "amqps://sarf:wrong-secret@127.0.0.1:port"), "--amqp-url");
    refused(secured("worker").env("SARF_REDIS_URL", "rediss://:wrong-secret@127.0.0.1:port"), "--redis-url");
    shown.push(succeed(secured("worker").arg("--help").env("SARF_REDIS_URL", &with_url)));
    for text in shown {
        assert!(!["-secret", ",secret", "privateName"].iter().any(|secret| text.contains(secret)), "{text}");
    }
}

#[test]
fn metrics_pass_promtool_and_gain_no_series_and_the_log_is_json() {
    let fleet = Fleet::start();
    let worker = fleet.worker(&[]);
    let series =
        || worker.metrics().lines().map(|line| line.rsplit_once(' ').unwrap().0.to_owned()).collect::<Vec<_>>();
    let before = series();
    let jobs =
        [job("line\nbreak", OFF_BY_ONE), job("b", LOOP), json!({"id": "c", "exercise": "unheard-of", "source": ""})];
    replies(fleet.sarf().arg("submit"), &jobs);
    wait_until("the log", || worker.events("answered").len() == 3);
    assert_eq!(series(), before);
    succeed(Command::new("promtool").args(["check", "metrics"]).stdin(as_input([worker.metrics()])));
    for status in ["repaired", "correct", "rejected"] {
        assert_eq!(worker.metric(&format!("sarf_jobs_total{{status=\"{status}\"}}")), 1.0);
    }
    assert_eq!(worker.metric("sarf_queue_wait_seconds_count"), 3.0);
    assert!(worker.metric("sarf_candidates_total") > 0.0);
    for phase in ["load", "grade", "repair", "reply"] {
        assert!(worker.metric(&format!("sarf_job_phase_seconds_sum{{phase=\"{phase}\"}}")) > 0.0, "{phase}");
    }
    assert!(worker.log().lines().all(|line| serde_json::from_str::<Json>(line).is_ok()));
    assert!(worker.events("answered").iter().any(|event| event["job"] == "line\nbreak"));

    let manual = include_str!("../../docs/operations.md");
    let metrics = worker.metrics();
    for name in metrics.lines().filter_map(|line| line.strip_prefix("# TYPE ")?.split(' ').next()) {
        assert!(!name.starts_with("sarf_") || manual.contains(&format!("`{name}")), "{name} is not documented");
    }
}

#[test]
fn every_flag_has_its_variable_and_is_documented() {
    let manual = include_str!("../../docs/operations.md");
    let root = sarf::cli::command();
    for name in ["index", "worker", "submit", "exercises", "export", "dead"] {
        for flag in root.find_subcommand(name).unwrap().get_arguments().filter(|flag| flag.get_long().is_some()) {
            let long = flag.get_long().unwrap();
            let variable = format!("SARF_{}", long.to_uppercase().replace('-', "_"));
            assert_eq!(flag.get_env(), Some(variable.as_ref()), "{name} --{long}");
            assert!(manual.contains(&format!("`--{long}")), "{name} --{long} is not documented");
        }
    }
}
