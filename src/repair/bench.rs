//! Compiles and runs candidates, and keeps the account of the work done.
//!
//! Work is counted in the VM's fuel, with compiling and starting a run priced in the same unit. So a job stops at
//! the same candidate on every machine, and the clock is only the backstop.

use std::time::Instant;

use super::draft::{Draft, Edit};
use super::knowledge::Knowledge;
use crate::engine::{Compiler, Ending, Entry, Limit, Limits, Machine, Program, Run};
use crate::exercise::{Case, attempt};
use crate::search::mix;
use crate::syntax::{Symbol, Tree};

pub const WORK_A_NODE: u64 = 50;
const WORK_A_RUN: u64 = 80;

/// How near a run came to passing.
pub type Grade = u16;
pub const PASSED: Grade = 1000;
const FINISHED: Grade = 20;
const RIGHT_OUTPUT: usize = 300;

/// A compiled program, and the alternative to take at each of its choices.
#[derive(Clone, Copy)]
pub struct Variant<'a> {
    pub program: &'a Program,
    pub choices: &'a [u16],
    pub counts_visits: bool,
}

impl<'a> From<&'a Program> for Variant<'a> {
    fn from(program: &'a Program) -> Variant<'a> {
        Variant { program, choices: &[], counts_visits: false }
    }
}

pub struct Bench<'a> {
    pub knowledge: &'a Knowledge,
    pub entry: Entry,
    pub compiler: &'a mut Compiler,
    pub machine: &'a mut Machine,
    pub work: u64,
    pub candidates: u64,
    pub timed_out: bool,
    deadline: Option<Instant>,
    /// For each probe, the fuel after which a candidate is taken to loop for ever.
    fuel: Vec<u64>,
    /// The tests, and apart from them the agreed inputs, each with the latest to refute a candidate first.
    pub tests: Vec<usize>,
    pub agreed: Vec<usize>,
    /// The tests, by what they cost.
    pub cheapest: Vec<usize>,
}

impl<'a> Bench<'a> {
    pub fn new(
        knowledge: &'a Knowledge,
        compiler: &'a mut Compiler,
        machine: &'a mut Machine,
        deadline: Option<Instant>,
    ) -> Bench<'a> {
        let needs = knowledge.fuel();
        let cheapest_first = |probes: std::ops::Range<usize>| {
            let mut probes: Vec<usize> = probes.collect();
            probes.sort_by_key(|probe| needs[*probe]);
            probes
        };
        let count = knowledge.spec.tests.len();
        let (tests, agreed) = (cheapest_first(0..count), cheapest_first(count..needs.len()));
        let fuel = needs.iter().map(|need| 2 * need + 400).collect();
        let entry = knowledge.spec.entry();
        Bench {
            knowledge,
            entry,
            compiler,
            machine,
            work: 0,
            candidates: 0,
            timed_out: false,
            deadline,
            fuel,
            cheapest: tests.clone(),
            tests,
            agreed,
        }
    }

    /// Whether the work has passed `budget`, or the time is up.
    pub fn is_past(&self, budget: u64) -> bool {
        self.work > budget || self.timed_out
    }

    pub fn check_clock(&mut self) {
        self.timed_out |= self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
    }

    pub fn compile(&mut self, tree: &Tree, nodes: usize, program: &mut Program) -> bool {
        self.work += WORK_A_NODE * nodes as u64;
        self.check_clock();
        !self.timed_out && self.compiler.compile(tree, &self.entry, program).is_ok()
    }

    pub fn compile_with(&mut self, draft: &mut Draft, edits: &[Edit], program: &mut Program) -> bool {
        let nodes = draft.code.facts(draft.tree().root()).size as usize;
        draft.apply(edits, |tree| self.compile(tree, nodes + 40, program))
    }

    pub fn draft(&mut self, text: &str) -> Option<Draft> {
        let tree = crate::syntax::parse_draft(text).ok()?;
        self.work += 5 * WORK_A_NODE * tree.node_count() as u64;
        Some(Draft::new(tree, &self.entry, self.compiler))
    }

    /// Grades a run with little fuel, as most candidates deserve.
    pub fn grade(&mut self, variant: Variant, probe: usize) -> Grade {
        self.grade_within(variant, probe, self.fuel[probe])
    }

    /// Grades a run with fuel for a slow but sound program. If it ends, later candidates get as much.
    pub fn grade_patiently(&mut self, variant: Variant, probe: usize) -> Grade {
        let fuel = (8 * self.fuel[probe]).min(20 * self.knowledge.fuel()[probe] + 200_000).max(self.fuel[probe]);
        let grade = self.grade_within(variant, probe, fuel);
        if grade == PASSED {
            self.allow_as_much(probe);
        }
        grade
    }

    /// Lets candidates use a few times the fuel of the last run, unless that ran out.
    pub fn allow_as_much(&mut self, probe: usize) {
        self.fuel[probe] = self.fuel[probe].max(2 * self.machine.fuel_used());
    }

    pub fn grade_within(&mut self, variant: Variant, probe: usize, fuel: u64) -> Grade {
        let (case, tolerance) = (self.knowledge.probe(probe), self.knowledge.spec.tolerance);
        self.machine.count_visits(variant.counts_visits);
        let (ending, passed) =
            attempt(self.machine, variant.program, variant.choices, case, tolerance, self.limits(fuel));
        self.account(&ending);
        let right_output = match case {
            _ if passed => return PASSED,
            Case::Console { stdout, .. } => {
                RIGHT_OUTPUT * right_start(self.machine.stdout(), stdout) / (stdout.len() + 1)
            }
            Case::Method { .. } => 0,
        };
        match ending {
            Ending::Limit(_) => 0,
            Ending::Finished | Ending::WrongOutput => FINISHED + right_output as Grade,
            _ => 1 + right_output as Grade,
        }
    }

    /// Runs to the end, right or wrong. Gives a hash of the result, or `None` if there was none.
    pub fn result(&mut self, variant: Variant, probe: usize) -> Option<u64> {
        let mut run = Run { choices: variant.choices, limits: self.limits(self.fuel[probe]), ..Run::default() };
        match self.knowledge.probe(probe) {
            Case::Method { args, .. } => run.args = args,
            Case::Console { stdin, .. } => run.stdin = stdin,
        }
        self.machine.count_visits(variant.counts_visits);
        let ending = self.machine.run(variant.program, &run);
        self.account(&ending);
        let returned =
            || if self.entry == Entry::Console { String::new() } else { self.machine.returned().to_string() };
        (ending == Ending::Finished).then(|| mix(Symbol::of(self.machine.stdout()).0, Symbol::of(&returned()).0))
    }

    /// The first agreed input that the variant gets wrong, among the first `count`, with its grade.
    pub fn refutation(&mut self, variant: Variant, count: usize) -> Option<(usize, Grade)> {
        for place in 0..self.agreed.len().min(count) {
            let probe = self.agreed[place];
            let grade = self.grade_patiently(variant, probe);
            // Slow is not wrong, on an input that is no test.
            let is_only_slow = grade == 0 && self.fuel[probe] < self.slowest_test() / 2;
            if grade != PASSED
                && !(is_only_slow && self.grade_within(variant, probe, 8 * self.slowest_test()) == PASSED)
            {
                self.agreed[..=place].rotate_right(1);
                return Some((probe, grade));
            }
        }
        None
    }

    pub fn passes_tests(&mut self, variant: Variant) -> bool {
        for place in 0..self.tests.len() {
            if self.grade(variant, self.tests[place]) != PASSED {
                self.tests[..=place].rotate_right(1);
                return false;
            }
        }
        true
    }

    /// Whether the variant passes the tests and the agreed inputs.
    pub fn is_right(&mut self, variant: Variant) -> bool {
        self.candidates += 1;
        self.passes_tests(variant) && self.refutation(variant, usize::MAX).is_none()
    }

    fn slowest_test(&self) -> u64 {
        self.fuel[..self.tests.len()].iter().copied().max().unwrap_or(0)
    }

    fn limits(&self, fuel: u64) -> Limits {
        let usual = Limits::default();
        Limits { fuel: fuel.min(usual.fuel), deadline: self.deadline, ..usual }
    }

    fn account(&mut self, ending: &Ending) {
        let before = self.work;
        self.work += WORK_A_RUN + self.machine.fuel_used();
        self.timed_out |= *ending == Ending::Limit(Limit::Deadline);
        if before >> 18 != self.work >> 18 {
            self.check_clock();
        }
    }
}

/// How many bytes of `expected` start `printed` too, blanks aside.
fn right_start(printed: &str, expected: &str) -> usize {
    let visible = |text| str::bytes(text).filter(|byte| !matches!(byte, b' ' | b'\r'));
    visible(printed).zip(visible(expected)).take_while(|(ours, right)| ours == right).count()
}
