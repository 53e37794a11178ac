//! Lets solutions vote on inputs that are no tests. Where they agree, a repair must agree too.

use serde_json::Value as Json;

use super::inputs;
use crate::engine::{Compiler, Ending, Limits, Machine, Program, Run};
use crate::exercise::{Case, Spec, attempt, tidy};
use crate::syntax::parse_draft;

const VOTERS: usize = 13;
const INPUTS: usize = 300;
const MOST_DISPUTED: usize = 20;
/// Stands in for what solutions need, if the embedded engine runs none of them.
const USUAL_FUEL: u64 = 100_000;

pub struct Vote {
    pub agreed: Vec<Case>,
    pub disputed: Vec<Case>,
    /// The median need on each test, and then on each agreed input.
    pub fuel: Vec<u64>,
}

impl Vote {
    pub fn hold(spec: &Spec, panel: &[String]) -> Vote {
        let (mut compiler, mut machine) = (Compiler::default(), Machine::default());
        let compile = |source: &String| {
            let mut program = Program::default();
            compiler.compile(&parse_draft(source).ok()?, &spec.entry(), &mut program).ok().map(|()| program)
        };
        let voters: Vec<Program> = panel.iter().filter_map(compile).take(VOTERS).collect();
        let mut poll = Poll { spec, voters: &voters, machine: &mut machine };
        let fuel: Vec<u64> = spec
            .tests
            .iter()
            .map(|test| median(poll.support(&test.case, Limits::default().fuel)).unwrap_or(USUAL_FUEL))
            .collect();

        let most_fuel = fuel.iter().copied().max().unwrap_or(0);
        let mut vote = Vote { agreed: Vec::new(), disputed: Vec::new(), fuel };
        // Slow exercises get fewer inputs, so that the guard stays a small part of a job.
        let mut allowance = 400_000 + 10 * most_fuel;
        for input in inputs::vary(spec, INPUTS) {
            let Some((case, needs)) = poll.commonest_result(&input, 4 * most_fuel + 20_000) else { continue };
            let is_agreed = needs.len() * 4 >= voters.len() * 3;
            if needs.len() < voters.len() && needs.len() * 3 > voters.len() && vote.disputed.len() < MOST_DISPUTED {
                vote.disputed.push(case.clone());
            }
            if let Some(need) = median(needs).filter(|need| is_agreed && *need <= allowance) {
                allowance -= need;
                vote.agreed.push(case);
                vote.fuel.push(need);
            }
        }
        vote
    }
}

struct Poll<'a> {
    spec: &'a Spec,
    voters: &'a [Program],
    machine: &'a mut Machine,
}

impl Poll<'_> {
    /// The fuel used by each voter that passes the case.
    fn support(&mut self, case: &Case, fuel: u64) -> Vec<u64> {
        let limits = Limits { fuel, ..Limits::default() };
        let need = |voter| {
            attempt(self.machine, voter, &[], case, self.spec.tolerance, limits).1.then(|| self.machine.fuel_used())
        };
        self.voters.iter().filter_map(need).collect()
    }

    /// The input with the result that most voters give, and their support for it.
    fn commonest_result(&mut self, input: &Case, fuel: u64) -> Option<(Case, Vec<u64>)> {
        let mut best: Option<(Case, Vec<u64>)> = None;
        for voter in self.voters.iter().take(self.voters.len() / 3 + 1) {
            let Some(case) = self.answer(voter, input, fuel) else { continue };
            let needs = self.support(&case, fuel);
            if needs.len() * 2 > self.voters.len() {
                return Some((case, needs));
            }
            best = best.filter(|(_, most)| most.len() >= needs.len()).or(Some((case, needs)));
        }
        best
    }

    fn answer(&mut self, voter: &Program, input: &Case, fuel: u64) -> Option<Case> {
        let run = Run { limits: Limits { fuel, ..Limits::default() }, ..Run::default() };
        match input {
            Case::Method { args, .. } => (self.machine.run(voter, &Run { args, ..run }) == Ending::Finished)
                .then(|| Case::Method { args: args.clone(), returns: self.machine.returned() })
                .filter(|case| !matches!(case, Case::Method { returns: Json::Null, .. })),
            Case::Console { stdin, .. } => (self.machine.run(voter, &Run { stdin, ..run }) == Ending::Finished)
                .then(|| Case::Console { stdin: stdin.clone(), stdout: tidy(self.machine.stdout()) }),
        }
    }
}

fn median(mut values: Vec<u64>) -> Option<u64> {
    values.sort_unstable();
    values.get(values.len() / 2).copied()
}
