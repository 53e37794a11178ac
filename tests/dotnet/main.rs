//! The .NET engine on the real runtime. `.ci/checks/dotnet` runs these, as does
//! `DOTNET_ROOT=... cargo test --test dotnet -- --ignored`.
#![cfg(target_os = "linux")]

mod commands;
mod generated;
#[path = "../engine/generator/mod.rs"]
mod generator;
mod running;
mod sandbox;

use std::time::{Duration, Instant};

use sarf::engine::Entry;
use sarf::engine::dotnet::{Budget, Input, Outcome, Session, Task, Verdict};

/// Long enough for any machine: no test here is about speed.
const PATIENCE: Duration = Duration::from_secs(600);

fn far_off() -> Instant {
    Instant::now() + PATIENCE
}

fn patient() -> Budget {
    Budget { time: PATIENCE, limits_to_give_up: usize::MAX, ..Budget::default() }
}

fn run_within(session: &mut Session, budget: Budget, source: &str, stdins: &[&str]) -> Vec<Outcome> {
    let inputs: Vec<Input> = stdins.iter().map(|stdin| Input::Stdin(stdin)).collect();
    match session.judge(&Task { source, entry: &Entry::Console, inputs: &inputs, budget, explain: true }).unwrap() {
        Verdict::Ran(outcomes) => outcomes,
        refusal => panic!("{refusal:?}"),
    }
}

fn run(session: &mut Session, source: &str) -> Outcome {
    run_within(session, patient(), source, &[""]).remove(0)
}

/// The name of the exception that ends the program.
fn thrown(session: &mut Session, source: &str) -> String {
    let outcome = run(session, source);
    outcome.exception.clone().unwrap_or_else(|| panic!("{outcome:?}")).name
}
