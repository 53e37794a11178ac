//! What every benchmark starts from: a folder of exercises, and the jobs that are wrong but compile.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use sarf::exercise::{Folder, read_sources};
use sarf::feedback::Finding;
use sarf::job::{Exercise, Grader, Job, in_pool, thread};
use sarf::repair::{Knowledge, Outcome, Repairer, Request, Rewrites, Settings, Strategy};

pub struct Workload {
    pub path: PathBuf,
    pub folders: BTreeMap<String, Folder>,
    /// Those of one exercise are together.
    pub jobs: Vec<Job>,
}

/// Runs `benchmark` on the folder and the jobs file that the first two arguments name, or else on the examples.
pub fn run(benchmark: impl FnOnce(Workload) + Send + 'static) {
    let work = move || benchmark(Workload::from_arguments());
    thread("benchmark").spawn(work).expect("a thread starts").join().expect("the benchmark ends");
}

impl Workload {
    fn from_arguments() -> Workload {
        let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
        let path = arguments.first().map_or(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples"), PathBuf::from);
        let homes = Folder::discover(&path).unwrap_or_else(|error| stop(error));
        let load = |home: &PathBuf| Folder::load(home).map(|folder| (folder.spec.id.clone(), folder));
        let folders: BTreeMap<_, _> =
            homes.iter().map(load).collect::<Result<_, _>>().unwrap_or_else(|error| stop(error));
        let mut jobs: Vec<Job> = match arguments.get(1) {
            Some(file) => {
                let text = std::fs::read_to_string(file).unwrap_or_else(|error| stop(format!("{file}: {error}")));
                text.lines().filter_map(|line| Job::parse(line.as_bytes()).ok()).collect()
            }
            None => homes.iter().flat_map(|home| submissions(home)).collect(),
        };
        let mut grader = Grader::default();
        jobs.retain(|job| {
            let finding = folders.get(&job.exercise).map(|folder| grader.grade(&folder.spec, None, &job.source, None));
            matches!(finding, Some(Finding::Wrong { .. }))
        });
        if jobs.is_empty() {
            stop("no job is a wrong program that compiles");
        }
        jobs.sort_by(|one, other| one.exercise.cmp(&other.exercise));
        Workload { path, folders, jobs }
    }

    /// Each exercise that has jobs, with them.
    pub fn by_exercise(&self) -> impl Iterator<Item = (&Folder, &[Job])> {
        self.jobs
            .chunk_by(|one, other| one.exercise == other.exercise)
            .map(|jobs| (&self.folders[&jobs[0].exercise], jobs))
    }
}

/// The exercise with at most this many of its solutions.
pub fn index(folder: &Folder, solutions: usize, rewrites: Rewrites) -> Exercise {
    let solutions = &folder.solutions[..solutions.min(folder.solutions.len())];
    in_pool(|| Knowledge::index(folder.spec.clone(), solutions, rewrites)).into()
}

pub fn repair(repairer: &mut Repairer, exercise: &Exercise, settings: &Settings, source: &str) -> Outcome {
    let deadline = Instant::now() + Duration::from_secs(60);
    let request = Request { source, strategy: Strategy::Best, deadline, outer_judge: None };
    repairer.repair_with(&exercise.knowledge, &*exercise.shards, settings, request).expect("shards in memory are there")
}

/// The result, and the milliseconds that it took.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let started = Instant::now();
    let result = std::hint::black_box(work());
    (result, started.elapsed().as_secs_f64() * 1000.0)
}

fn submissions(home: &Path) -> Vec<Job> {
    let files = read_sources(&home.join("submissions")).unwrap_or_default();
    files.into_iter().map(|file| Job::new(Folder::id(home), file.source)).collect()
}

fn stop(cause: impl std::fmt::Display) -> ! {
    eprintln!("{cause}\nusage: cargo bench --bench NAME [-- EXERCISES_DIR [JOBS.jsonl]]");
    std::process::exit(2)
}
