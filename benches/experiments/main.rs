//! The experiments of "Search, Align, and Repair", and one that takes each source of edits away.
//!
//! It prints tables, and with `--plots=FOLDER` draws them there. `--only=NAME` runs one experiment. A program counts
//! as repaired on sarf's own word: it passes the tests and the agreed inputs on the embedded engine.

mod plot;
#[path = "../support/mod.rs"]
mod support;

use plot::{Series, draw};
use sarf::align::Evidence;
use sarf::job::Exercise;
use sarf::repair::{Nearness, Outcome, Repairer, Rewrites, Settings, Strategy};
use sarf::syntax::token_spans;
use support::{Workload, index, repair, timed};

type Experiment = fn(&Lab);

const EXPERIMENTS: [(&str, Experiment); 6] = [
    ("embeddings", embeddings),
    ("variables", variables),
    ("optimisations", optimisations),
    ("solutions", solutions),
    ("length", length),
    ("sources", sources),
];

fn main() {
    support::run(|workload| {
        let exercises =
            workload.by_exercise().map(|(folder, _)| index(folder, usize::MAX, Rewrites::default())).collect();
        println!("{} wrong programs of {}", workload.jobs.len(), workload.path.display());
        let lab = Lab { workload, exercises };
        for (name, experiment) in
            EXPERIMENTS.iter().filter(|(name, _)| option("--only=").is_none_or(|only| only == *name))
        {
            println!("\n## {name}\n");
            experiment(&lab);
        }
    });
}

fn option(prefix: &str) -> Option<String> {
    std::env::args().find_map(|argument| argument.strip_prefix(prefix).map(str::to_owned))
}

struct Lab {
    workload: Workload,
    exercises: Vec<Exercise>,
}

/// Each job's outcome and milliseconds, in the workload's order.
struct Results(Vec<(Outcome, f64)>);

impl Lab {
    fn run(&self, settings: Settings) -> Results {
        self.run_on(&self.exercises, settings)
    }

    fn run_on(&self, exercises: &[Exercise], settings: Settings) -> Results {
        let mut repairer = Repairer::default();
        let jobs = self
            .workload
            .by_exercise()
            .zip(exercises)
            .flat_map(|((_, jobs), exercise)| jobs.iter().map(move |job| (job, exercise)));
        Results(jobs.map(|(job, exercise)| timed(|| repair(&mut repairer, exercise, &settings, &job.source))).collect())
    }

    fn compare(&self, rows: &[(&str, Settings)]) {
        println!("| | repaired % | ms | of which search | align | candidates |\n|---|--:|--:|--:|--:|--:|");
        rows.iter().for_each(|(name, settings)| self.run(*settings).print(name));
    }
}

impl Results {
    fn mean(&self, measure: impl Fn(&Outcome, f64) -> f64) -> f64 {
        self.0.iter().map(|(outcome, time)| measure(outcome, *time)).sum::<f64>() / self.0.len().max(1) as f64
    }

    fn rate(&self) -> f64 {
        self.mean(|outcome, _| if outcome.repair.is_some() { 100.0 } else { 0.0 })
    }

    fn print(&self, name: &str) {
        let search = self.mean(|outcome, _| outcome.effort.search.as_secs_f64() * 1000.0);
        let align = self.mean(|outcome, _| outcome.effort.align.as_secs_f64() * 1000.0);
        let candidates = self.mean(|outcome, _| outcome.effort.candidates as f64);
        println!(
            "| {name} | {:.1} | {:.2} | {search:.3} | {align:.3} | {candidates:.0} |",
            self.rate(),
            self.mean(|_, time| time)
        );
    }
}

fn paper() -> Settings {
    Strategy::Paper.into()
}

fn best() -> Settings {
    Strategy::Best.into()
}

fn embeddings(lab: &Lab) {
    let kinds = [
        ("position-aware vectors", Nearness::PositionAware),
        ("plain vectors", Nearness::PlainVectors),
        ("tree edit distance", Nearness::TreeEdits),
    ];
    let rates =
        |nearness| (1..=10).map(|neighbours| lab.run(Settings { neighbours, nearness, ..paper() }).rate()).collect();
    let series: Vec<Series> = kinds.iter().map(|(name, nearness)| (*name, rates(*nearness))).collect();
    draw(
        "embeddings",
        "k, the number of solutions aligned",
        &(1..=10).map(|k| k.to_string()).collect::<Vec<_>>(),
        &series,
    );
    println!();
    lab.compare(&kinds.map(|(name, nearness)| (name, Settings { nearness, ..paper() })));
}

fn variables(lab: &Lab) {
    let kinds = [
        ("usage vectors", Evidence::Usage),
        ("tree edit distance of usage", Evidence::UsageTrees),
        ("traces", Evidence::Values),
        ("usage, traces, type and origin", Evidence::All),
    ];
    lab.compare(&kinds.map(|(name, evidence)| (name, Settings { evidence, ..paper() })));
}

fn optimisations(lab: &Lab) {
    let kinds =
        [("both", true, true), ("reachability", true, false), ("grouping", false, true), ("neither", false, false)];
    lab.compare(&kinds.map(|(name, reachability, grouping)| (name, Settings { reachability, grouping, ..paper() })));
}

fn solutions(lab: &Lab) {
    let counts = [1, 2, 5, 10, 20, 50, usize::MAX];
    let mut series = [("best", Vec::new()), ("paper", Vec::new())];
    for count in counts {
        let fewer: Vec<_> =
            lab.workload.by_exercise().map(|(folder, _)| index(folder, count, Rewrites::default())).collect();
        series
            .iter_mut()
            .zip([best(), paper()])
            .for_each(|((_, rates), settings)| rates.push(lab.run_on(&fewer, settings).rate()));
    }
    let labels = counts.map(|count| if count == usize::MAX { "all".to_owned() } else { count.to_string() });
    draw("solutions", "solutions an exercise, at most", &labels, &series);
}

/// In five groups of equally many programs.
fn length(lab: &Lab) {
    let mut by_length: Vec<_> = lab.workload.jobs.iter().map(|job| token_spans(&job.source).len()).zip(0..).collect();
    by_length.sort_unstable();
    let groups: Vec<&[(usize, usize)]> = by_length.chunks(by_length.len().div_ceil(5)).collect();
    let rates = |settings| {
        let Results(results) = lab.run(settings);
        groups
            .iter()
            .map(|group| Results(group.iter().map(|(_, job)| results[*job].clone()).collect()).rate())
            .collect()
    };
    let labels: Vec<_> = groups.iter().map(|group| format!("{}–{}", group[0].0, group[group.len() - 1].0)).collect();
    draw("length", "tokens in the submission", &labels, &[("best", rates(best())), ("paper", rates(paper()))]);
}

/// Exercises with the same tests are folds of one exercise. Each learns its rewrites from the repairs of the others.
fn sources(lab: &Lab) {
    let Results(unlearned) = lab.run(best());
    let learn = |own: &sarf::exercise::Folder| {
        let mut rewrites = Rewrites::default();
        for (job, (outcome, _)) in lab.workload.jobs.iter().zip(&unlearned) {
            let is_other_fold =
                job.exercise != own.spec.id && lab.workload.folders[&job.exercise].spec.tests == own.spec.tests;
            if let Some(repair) = outcome.repair.as_ref().filter(|_| is_other_fold) {
                rewrites.merge(Rewrites::mine(&job.source, &repair.source));
            }
        }
        index(own, usize::MAX, rewrites)
    };
    let exercises: Vec<_> = lab.workload.by_exercise().map(|(folder, _)| learn(folder)).collect();
    lab.compare(&[]);
    for (name, settings) in [
        ("all five sources", best()),
        ("without aligned solutions", Settings { neighbours: 0, ..best() }),
        ("without nearby structures", Settings { nearby: false, ..best() }),
        ("without either", Settings { neighbours: 0, nearby: false, ..best() }),
        ("without ingredients", Settings { ingredients: false, ..best() }),
        ("without the error model", Settings { error_model: false, ..best() }),
        ("without learned rewrites", Settings { learned: false, ..best() }),
    ] {
        lab.run_on(&exercises, settings).print(name);
    }
}
