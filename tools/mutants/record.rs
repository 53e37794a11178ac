//! Makes mutants and writes down what .NET does with each, one JSON line a mutant.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use fastrand::Rng;
use sarf::engine::dotnet::{Budget, Dotnet, Input, Session, Task, Verdict};
use sarf::engine::{Ending, Entry};
use sarf::syntax::{self, Position, Tree};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use walkdir::WalkDir;

use crate::Fallible;
use crate::mutate::mutate;

pub const BUDGET: Budget =
    Budget { steps: 400_000, time: Duration::from_secs(20), output_bytes: 1 << 16, limits_to_give_up: 1 };
const TESTS_A_MUTANT: usize = 6;

#[derive(Serialize, Deserialize)]
pub struct Mutant {
    pub origin: String,
    pub kind: String,
    pub source: String,
    pub method: Option<String>,
    pub tests: Vec<Test>,
    pub verdict: Recorded,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Test {
    pub args: Vec<Json>,
    pub stdin: String,
}

#[derive(Serialize, Deserialize)]
pub enum Recorded {
    /// Each error's code and line.
    Invalid(Vec<(Option<u16>, u32)>),
    NoEntry,
    Ran(Vec<Behaviour>),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Behaviour {
    /// See [`name_of`].
    pub ending: String,
    pub stdout: String,
    pub returned: Json,
}

pub const LIMIT: &str = "a limit";

/// The two engines count differently, so one limit is as good as another.
pub fn name_of(ending: &Ending, exception: Option<String>) -> String {
    match ending {
        Ending::Limit(_) => LIMIT.to_owned(),
        // .NET dies of a recursion through lambdas, which the host does not meter.
        Ending::Threw if exception.as_deref() == Some("FatalError") => LIMIT.to_owned(),
        Ending::Threw => exception.unwrap_or_default(),
        other => format!("{other:?}"),
    }
}

impl Mutant {
    pub fn entry(&self) -> Entry {
        let arity = self.tests.first().map_or(0, |test| test.args.len());
        self.method.clone().map_or(Entry::Console, |name| Entry::Method { name, arity })
    }
}

pub fn read(verdicts: &Path) -> Fallible<impl Iterator<Item = Fallible<Mutant>>> {
    Ok(BufReader::new(File::open(verdicts)?).lines().map(|line| Ok(serde_json::from_str(&line?)?)))
}

/// Programs that take the same tests, and so can lend each other statements.
struct Family {
    method: Option<String>,
    tests: Vec<Test>,
    programs: Vec<(String, Tree)>,
}

pub fn record(folder: &Path, verdicts: &Path, count: usize, seed: u64) -> Fallible<()> {
    let families = families(folder)?;
    let programs: Vec<_> =
        families.iter().flat_map(|family| family.programs.iter().map(move |p| (family, p))).collect();
    let mut file = File::options().create(true).append(true).open(verdicts)?;
    let mut seen = read(verdicts)?.map(|mutant| Ok(mutant?.source)).collect::<Fallible<HashSet<String>>>()?;
    let dotnet = Dotnet::default();
    let mut session = dotnet.session(Instant::now() + Duration::from_secs(7 * 24 * 3600));
    let rng = &mut Rng::with_seed(seed);
    for _ in 0..count.saturating_mul(100) {
        if seen.len() >= count {
            return Ok(());
        }
        let (family, (origin, tree)) = rng.choice(&programs).ok_or("the folder holds no program")?;
        let donor = &family.programs[rng.usize(..family.programs.len())].1;
        let Some((kind, source)) = mutate_once_or_twice(tree, donor, rng) else { continue };
        let tests = rng.choose_multiple(family.tests.iter().cloned(), TESTS_A_MUTANT);
        if source != tree.source() && seen.insert(source.clone()) {
            let (origin, method) = (origin.clone(), family.method.clone());
            let mut mutant = Mutant { origin, kind, source, method, tests, verdict: Recorded::NoEntry };
            mutant.verdict = judge(&mut session, &mutant)?;
            file.write_all(format!("{}\n", serde_json::to_string(&mutant)?).as_bytes())?;
        }
    }
    Err(format!("these programs gave only {} distinct mutants", seen.len()).into())
}

fn mutate_once_or_twice(tree: &Tree, donor: &Tree, rng: &mut Rng) -> Option<(String, String)> {
    let (kind, source) = mutate(tree, donor, rng)?;
    if rng.u32(..6) > 0 {
        return Some((kind.to_owned(), source));
    }
    let (second_kind, source) = mutate(&syntax::parse(&source).ok()?, donor, rng)?;
    Some((format!("{kind}+{second_kind}"), source))
}

fn judge(session: &mut Session, mutant: &Mutant) -> Fallible<Recorded> {
    let is_method = mutant.method.is_some();
    let inputs: Vec<Input> = mutant
        .tests
        .iter()
        .map(|test| if is_method { Input::Args(&test.args) } else { Input::Stdin(&test.stdin) })
        .collect();
    let task = Task { source: &mutant.source, entry: &mutant.entry(), inputs: &inputs, budget: BUDGET, explain: true };
    Ok(match session.judge(&task)? {
        Verdict::Invalid(errors) => Recorded::Invalid(
            errors.iter().map(|error| (error.code, Position::of(&mutant.source, error.span.start).line)).collect(),
        ),
        Verdict::NoEntry => Recorded::NoEntry,
        Verdict::Ran(outcomes) => Recorded::Ran(
            outcomes
                .into_iter()
                .map(|outcome| {
                    let ending = name_of(&outcome.ending, outcome.exception.map(|exception| exception.name));
                    let stdout = if ending == LIMIT { String::new() } else { outcome.stdout };
                    Behaviour { ending, stdout, returned: outcome.returned }
                })
                .collect(),
        ),
    })
}

fn families(folder: &Path) -> Fallible<Vec<Family>> {
    let mut families = Vec::new();
    for entry in WalkDir::new(folder).max_depth(1).sort_by_file_name() {
        let path = entry?.into_path();
        if let Ok(text) = fs::read_to_string(path.join("exercise.json")) {
            let exercise: Json = serde_json::from_str(&text)?;
            let method = exercise["entry"]["method"].as_str().map(str::to_owned);
            let tests = Vec::deserialize(&exercise["tests"])?;
            families.push(Family { method, tests, programs: programs(&path.join("solutions"))? });
        } else if path.is_file() {
            let stdin = fs::read_to_string(path.with_extension("in")).unwrap_or_default();
            families.push(Family {
                method: None,
                tests: vec![Test { stdin, args: vec![] }],
                programs: programs(&path)?,
            });
        }
    }
    Ok(families)
}

/// The C# files at or below `path` that parse.
fn programs(path: &Path) -> Fallible<Vec<(String, Tree)>> {
    let mut programs = Vec::new();
    for entry in WalkDir::new(path).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "cs")
            && let Ok(tree) = syntax::parse(&syntax::decode(&fs::read(&path)?))
        {
            programs.push((path.display().to_string(), tree));
        }
    }
    Ok(programs)
}
