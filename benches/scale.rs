//! How time grows with the number of solutions, a submission's length and the number of threads.

mod support;

use std::io::{Seek, Write};
use std::process::{Command, Stdio};

use sarf::exercise::{Folder, SolutionFile};
use sarf::job::{Exercise, Job};
use sarf::repair::{Repairer, Rewrites, Strategy};
use sarf::syntax::{Kind, parse_draft, token_spans};
use support::{Workload, index, repair, timed};

fn main() {
    support::run(|workload| {
        println!("| measure | first | second | ratio |\n|---|--:|--:|--:|");
        solutions(&workload);
        length(&workload);
        threads(&workload);
    });
}

fn report(measure: &str, first: f64, second: f64) {
    println!("| {measure} | {first:.1} | {second:.1} | {:.2} |", second / first);
}

/// On the exercise with the most solutions.
fn solutions(workload: &Workload) {
    let (folder, jobs) =
        workload.by_exercise().max_by_key(|(folder, _)| folder.solutions.len()).expect("there are jobs");
    let mut random = fastrand::Rng::with_seed(1);
    let vary = |(number, file): (usize, &SolutionFile)| {
        let statements = (0..random.usize(1..4)).map(|place| harmless(&format!("spare{place}"), number, &mut random));
        SolutionFile { name: number.to_string(), source: pad(&file.source, statements.collect(), &mut random) }
    };
    let solutions = folder.solutions.iter().cycle().take(100_000).enumerate().map(vary).collect();
    let varied = Folder { spec: folder.spec.clone(), solutions, rewrites: None, warnings: Vec::new() };
    let [small, large] = [10_000, 100_000].map(|count| {
        let (exercise, indexing) = timed(|| index(&varied, count, Rewrites::default()));
        [exercise.knowledge.solution_count() as f64, indexing, mean_job(&exercise, jobs).0]
    });
    report("distinct solutions", small[0], large[0]);
    report("ms to index them", small[1], large[1]);
    report("ms for a job among them", small[2], large[2]);
}

fn length(workload: &Workload) {
    let mut random = fastrand::Rng::with_seed(2);
    let mut totals = [[0.0; 3]; 2];
    for (folder, jobs) in workload.by_exercise() {
        let exercise = index(folder, usize::MAX, Rewrites::default());
        let lengthen = |job: &Job| {
            let (mut statements, mut missing) = (Vec::new(), 9 * token_spans(&job.source).len());
            while missing > 0 {
                statements.push(harmless(&format!("spare{}", statements.len()), missing, &mut random));
                missing = missing.saturating_sub(statements.last().map_or(0, |last| token_spans(last).len()));
            }
            Job::new(&job.exercise, pad(&job.source, statements, &mut random))
        };
        let longer: Vec<Job> = jobs.iter().map(lengthen).collect();
        for (total, jobs) in totals.iter_mut().zip([jobs, &longer]) {
            let (mean, repaired) = mean_job(&exercise, jobs);
            total[0] += jobs.iter().map(|job| token_spans(&job.source).len() as f64).sum::<f64>();
            total[1] += mean * jobs.len() as f64;
            total[2] += 100.0 * repaired as f64;
        }
    }
    let [usual, long] = totals.map(|total| total.map(|sum| sum / workload.jobs.len() as f64));
    for (place, measure) in ["tokens in a submission", "ms for its job", "% repaired"].into_iter().enumerate() {
        report(measure, usual[place], long[place]);
    }
}

fn threads(workload: &Workload) {
    let mut jobs = tempfile::tempfile().expect("a file can be made");
    for job in workload.jobs.iter().cycle().take(workload.jobs.len().max(1000)) {
        writeln!(jobs, "{}", job.to_json()).expect("the file can be written");
    }
    let [one, two] = ["1", "2"].map(|threads| {
        jobs.rewind().expect("the file can be read again");
        let mut batch = Command::new(env!("CARGO_BIN_EXE_sarf"));
        batch.arg("batch").arg(&workload.path).args(["--threads", threads, "--engine", "embedded"]);
        batch.stdin(jobs.try_clone().expect("the file can be shared")).stdout(Stdio::null()).stderr(Stdio::null());
        timed(|| assert!(batch.status().expect("sarf starts").success())).1
    });
    report("ms for `batch` on one thread, and on two", one, two);
}

/// The mean time of a job, and how many were repaired.
fn mean_job(exercise: &Exercise, jobs: &[Job]) -> (f64, usize) {
    let mut repairer = Repairer::default();
    let is_repaired =
        |job: &&Job| repair(&mut repairer, exercise, &Strategy::Best.into(), &job.source).repair.is_some();
    let (repaired, time) = timed(|| jobs.iter().filter(is_repaired).count());
    (time / jobs.len() as f64, repaired)
}

/// Statements that change no result. `number` makes them unlike any others.
fn harmless(name: &str, number: usize, random: &mut fastrand::Rng) -> String {
    let (op, small) = (["+", "-", "*", "/", "%"][random.usize(..5)], random.usize(2..9));
    match random.usize(..8) {
        0 => format!("int {name} = {number}; if ({name} > {small}) {name}--;"),
        1 => format!("int {name} = {number}; while ({name} > {number} - {small}) {name}--;"),
        2 | 3 => format!("double {name} = Math.Sqrt({number} {op} {small});"),
        _ => format!("int {name} = {number}; {name} {op}= {small};"),
    }
}

/// The program with `statements` spread among the outermost statements of its methods.
fn pad(source: &str, statements: Vec<String>, random: &mut fastrand::Rng) -> String {
    let Ok(tree) = parse_draft(source) else { return source.to_owned() };
    let bodies = tree.descendants(tree.root()).filter(|id| tree.kind(*id) == Kind::Method).map(|id| tree.child(id, 3));
    let outermost = bodies.chain([tree.root()]).flat_map(|body| tree.children(body));
    let places: Vec<u32> = outermost
        .filter(|id| sarf::align::shape::is_statement(tree.kind(**id)))
        .map(|id| tree.span(*id).start)
        .collect();
    let mut placed: Vec<_> =
        statements.into_iter().filter_map(|statement| Some((*random.choice(&places)?, statement))).collect();
    placed.sort_by_key(|(place, _)| std::cmp::Reverse(*place));
    let mut padded = source.to_owned();
    placed.into_iter().for_each(|(place, statement)| padded.insert_str(place as usize, &(statement + "\n")));
    padded
}
