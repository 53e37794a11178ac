use std::time::{Duration, Instant};

use sarf::engine::{Compiler, Ending, Machine, Program, Run};
use sarf::exercise::{Case, SolutionFile, Spec, Test, tidy};
use sarf::job::{Exercise, in_pool};
use sarf::repair::{ChangeKind, Knowledge, Outcome, Repair, Repairer, Request, Rewrites, Settings, Strategy};
use serde_json::{Value as Json, json};

/// An exercise whose expected results are those of its first solution.
pub struct Course {
    header: Option<&'static str>,
    pub spec: Spec,
    pub solutions: Vec<SolutionFile>,
    pub rewrites: Rewrites,
    pub settings: Settings,
}

impl Course {
    /// Programs are the bodies of a method `F` with this header.
    pub fn method(header: &'static str, inputs: Json, solutions: &[&str]) -> Course {
        let case = |args: &Json| Case::Method { args: args.as_array().unwrap().clone(), returns: json!(null) };
        Course::new(Some(header), inputs.as_array().unwrap().iter().map(case).collect(), solutions)
    }

    pub fn console(inputs: &[&str], solutions: &[&str]) -> Course {
        let case = |stdin: &&str| Case::Console { stdin: stdin.to_string(), stdout: String::new() };
        Course::new(None, inputs.iter().map(case).collect(), solutions)
    }

    fn new(header: Option<&'static str>, cases: Vec<Case>, solutions: &[&str]) -> Course {
        let tests = cases.into_iter().map(|case| Test { case, hidden: false }).collect();
        let spec = Spec::new("course".to_owned(), header.map(|_| "F".to_owned()), tests);
        let mut course = Course {
            header,
            spec,
            solutions: Vec::new(),
            rewrites: Rewrites::default(),
            settings: Strategy::Best.into(),
        };
        course.solutions = solutions
            .iter()
            .map(|body| SolutionFile { name: body.to_string(), source: course.program(body) })
            .collect();
        let (mut program, mut machine) = (Program::default(), Machine::default());
        let tree = sarf::syntax::parse(&course.solutions[0].source).unwrap();
        in_pool(|| Compiler::default().compile(&tree, &course.spec.entry(), &mut program)).unwrap();
        for test in &mut course.spec.tests {
            match &mut test.case {
                Case::Method { args, returns } => {
                    assert_eq!(machine.run(&program, &Run { args, ..Run::default() }), Ending::Finished);
                    *returns = machine.returned();
                }
                Case::Console { stdin, stdout } => {
                    assert_eq!(machine.run(&program, &Run { stdin, ..Run::default() }), Ending::Finished);
                    *stdout = tidy(machine.stdout());
                }
            }
        }
        course
    }

    pub fn with(mut self, change: impl FnOnce(&mut Settings)) -> Course {
        change(&mut self.settings);
        self
    }

    pub fn program(&self, body: &str) -> String {
        self.header.map_or(body.to_owned(), |header| format!("class P {{ static {header} {{\n{body}\n}} }}"))
    }

    pub fn exercise(&self) -> Exercise {
        let indexed = in_pool(|| Knowledge::index(self.spec.clone(), &self.solutions, self.rewrites.clone()));
        assert_eq!(indexed.faults, []);
        indexed.into()
    }

    pub fn outcome(&self, body: &str) -> Outcome {
        outcome(&self.exercise(), &self.settings, &self.program(body))
    }

    /// The repair's changes, or none.
    pub fn changes(&self, body: &str) -> Vec<String> {
        self.outcome(body).repair.map(|repair| told(&self.program(body), &repair)).unwrap_or_default()
    }
}

pub fn outcome(exercise: &Exercise, settings: &Settings, source: &str) -> Outcome {
    let deadline = Instant::now() + Duration::from_secs(600);
    in_pool(|| {
        let request = Request { source, strategy: Strategy::Best, deadline, outer_judge: None };
        Repairer::default().repair_with(&exercise.knowledge, &*exercise.shards, settings, request).unwrap()
    })
}

pub fn told(source: &str, repair: &Repair) -> Vec<String> {
    let tell = |change: &sarf::repair::Change| match change.kind {
        ChangeKind::Insert => format!("add {}", change.new),
        ChangeKind::Delete => format!("delete {}", &source[change.old.range()]),
        ChangeKind::Modify => format!("{} => {}", &source[change.old.range()], change.new),
    };
    repair.changes.iter().map(tell).collect()
}

pub fn lists() -> Json {
    json!([
        [[3, 1, 4]],
        [[-5]],
        [[2, 7, 1, 8, 2]],
        [[-4, -9, -2, -6]],
        [[0, 0]],
        [[9, -3, 5, 5, 12, 1]],
        [[6, 10]],
        [[1, -1, 11]]
    ])
}

/// The sum of a list's positive numbers.
pub fn positive_sum(solutions: &[&str]) -> Course {
    Course::method("int F(int[] a)", lists(), solutions)
}

pub const BY_LOOP: &str = "int s = 0; for (int i = 0; i < a.Length; i++) { if (a[i] > 0) s += a[i]; } return s;";
pub const BY_QUERY: &str = "return a.Where(secret => secret > 0).Sum(); // my own words";
