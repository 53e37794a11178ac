//! What each part of a job costs, as a mean over the workload's wrong programs.

mod support;

use sarf::engine::{Compiler, Limits, Machine, Program};
use sarf::exercise::attempt;
use sarf::job::{Options, Runner};
use sarf::repair::{Rewrites, Strategy};
use sarf::search::{Embedding, Signature};
use sarf::syntax::parse;
use support::{Workload, index, repair, timed};

const PARTS: [&str; 8] = [
    "parse",
    "check and compile",
    "run one test",
    "signature and embedding",
    "find the nearest solutions",
    "align them",
    "the rest of the search",
    "a whole job",
];

fn main() {
    support::run(measure);
}

fn measure(workload: Workload) {
    let (mut compiler, mut machine, mut program) = (Compiler::default(), Machine::default(), Program::default());
    let (mut repairer, mut runner) = (Default::default(), Runner::new(Options::default()));
    let (mut totals, mut candidates) = ([0.0; PARTS.len()], 0);
    for (folder, jobs) in workload.by_exercise() {
        let (exercise, spec) = (index(folder, usize::MAX, Rewrites::default()), &folder.spec);
        for job in jobs {
            let (tree, parsing) = timed(|| parse(&job.source).expect("it compiles"));
            let (_, checking) = timed(|| compiler.compile(&tree, &spec.entry(), &mut program));
            // An endless loop would measure the limit, and not the machine.
            let limits = Limits { fuel: 100_000, ..Limits::default() };
            let mut run = |case| attempt(&mut machine, &program, &[], case, spec.tolerance, limits);
            let (_, running) = timed(|| spec.tests.iter().filter(|test| run(&test.case).1).count());
            let (_, embedding) = timed(|| (Signature::of(&tree), Embedding::of(&tree)));
            let effort = repair(&mut repairer, &exercise, &Strategy::Best.into(), &job.source).effort;
            let [finding, aligning, searching] =
                [effort.search, effort.align, effort.repair].map(|time| time.as_secs_f64() * 1000.0);
            let (_, whole) = timed(|| runner.answer_locally(job, &exercise));
            let times =
                [parsing, checking, running / spec.tests.len() as f64, embedding, finding, aligning, searching, whole];
            totals.iter_mut().zip(times).for_each(|(total, time)| *total += time);
            candidates += effort.candidates;
        }
    }
    let (jobs, whole) = (workload.jobs.len() as f64, totals[PARTS.len() - 1]);
    println!("{jobs} wrong programs of {}, {:.0} candidates each\n", workload.path.display(), candidates as f64 / jobs);
    println!("| part | µs | share of a job |\n|---|--:|--:|");
    for (part, total) in PARTS.iter().zip(totals) {
        println!("| {part} | {:.1} | {:.2}% |", 1000.0 * total / jobs, 100.0 * total / whole);
    }
    println!("| one candidate, proposed, checked and run | {:.1} | |", 1000.0 * totals[6] / candidates as f64);
}
