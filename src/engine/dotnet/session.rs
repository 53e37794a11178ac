//! One job's use of .NET.

use std::time::{Duration, Instant};

use super::process::{Process, Silence};
use super::protocol::{self, Reply};
use super::{Budget, Dotnet, Error, Outcome, Task, Verdict};
use crate::engine::Ending;

/// How long after its time a run that has not stopped itself is killed.
const GRACE: Duration = Duration::from_secs(1);

/// Dropping it kills its process, which no other session ever gets.
pub struct Session<'a> {
    dotnet: &'a Dotnet,
    deadline: Instant,
    process: Option<Process>,
    language: Option<u32>,
}

impl<'a> Session<'a> {
    pub(super) fn new(dotnet: &'a Dotnet, deadline: Instant) -> Session<'a> {
        Session { dotnet, deadline, process: None, language: None }
    }

    /// The newest C# that the SDK knows, such as 12, once a process has started.
    pub fn language(&self) -> Option<u32> {
        self.language
    }

    /// Compiles and runs a program. If a run takes the process down, the next gets a new one.
    pub fn judge(&mut self, task: &Task) -> Result<Verdict, Error> {
        let mut outcomes = Vec::new();
        let mut limits_to_give_up = task.budget.limits_to_give_up;
        loop {
            let budget = Budget { limits_to_give_up, ..task.budget };
            let rest = Task { inputs: &task.inputs[outcomes.len()..], budget, ..*task };
            let more = match self.judge_in_one_process(&rest)? {
                Verdict::Ran(more) => more,
                refusal => return Ok(refusal),
            };
            let limits = more.iter().filter(|outcome| is_costly(outcome)).count();
            limits_to_give_up = limits_to_give_up.saturating_sub(limits);
            outcomes.extend(more);
            if self.process.is_some() || limits_to_give_up == 0 || outcomes.len() == task.inputs.len() {
                return Ok(Verdict::Ran(outcomes));
            }
        }
    }

    /// Keeps the process only if it has answered in full.
    fn judge_in_one_process(&mut self, task: &Task) -> Result<Verdict, Error> {
        let process = self.process.take().map_or_else(|| self.fresh_process(), Ok)?;
        process.send(protocol::request(task));
        let verdict = match process.receive(self.deadline) {
            Ok(Reply::Invalid(errors)) => {
                Verdict::Invalid(errors.into_iter().map(|error| error.diagnostic(task.source)).collect())
            }
            Ok(Reply::NoEntry) => Verdict::NoEntry,
            Ok(Reply::Compiled) => return self.collect_outcomes(process, task).map(Verdict::Ran),
            Err(Silence::Late) => return Err(Error::Deadline),
            Ok(_) | Err(Silence::Ended) => return Err(Error::Lost),
        };
        self.process = Some(process);
        Ok(verdict)
    }

    fn collect_outcomes(&mut self, process: Process, task: &Task) -> Result<Vec<Outcome>, Error> {
        let mut outcomes = Vec::new();
        loop {
            let patience = self.deadline.min(Instant::now() + task.budget.time + GRACE);
            let last = match process.receive(patience) {
                Ok(Reply::Done) => {
                    self.process = Some(process);
                    return Ok(outcomes);
                }
                _ if outcomes.len() == task.inputs.len() => return Ok(outcomes),
                Ok(Reply::Ran(report)) => {
                    outcomes.push(report.into());
                    continue;
                }
                Ok(Reply::Last(report)) => report.into(),
                Err(Silence::Late) if patience == self.deadline => return Err(Error::Deadline),
                Err(Silence::Late) => Outcome::killed(),
                Ok(_) | Err(Silence::Ended) => Outcome::crashed(),
            };
            outcomes.push(last);
            return Ok(outcomes);
        }
    }

    fn fresh_process(&mut self) -> Result<Process, Error> {
        let mut process = self.dotnet.take_process()?;
        match process.wait_until_ready(self.deadline) {
            Ok(()) => self.language = process.language,
            // It has seen nothing of this job. Were it killed, jobs shorter than a start would never get one.
            Err(Error::Deadline) => {
                self.dotnet.keep_spare(process);
                return Err(Error::Deadline);
            }
            Err(error) => return Err(error),
        }
        Ok(process)
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        self.process = None;
        if self.language.is_some() {
            self.dotnet.replace_spare();
        }
    }
}

fn is_costly(outcome: &Outcome) -> bool {
    matches!(outcome.ending, Ending::Limit(_)) || *outcome == Outcome::crashed()
}
