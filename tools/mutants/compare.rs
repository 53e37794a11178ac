//! Holds the embedded engine to recorded verdicts.

use std::collections::BTreeMap;
use std::fs;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

use sarf::engine::{Compiler, Ending, Limits, Machine, Program, Refusal, Run};
use sarf::syntax::{self, Diagnostic, ParseError, Position};

use crate::Fallible;
use crate::record::{self, BUDGET, Behaviour, LIMIT, Mutant, Recorded, Test, name_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    /// One engine compiles it and the other does not, or a test goes differently.
    Differs,
    Unsupported,
    /// Both refuse it, but Roslyn has no error of our first one's code on its line.
    RefusedForAnotherCause,
    BothRefuse,
    BothRunAlike,
}

struct Finding {
    class: Class,
    /// What findings of one kind have in common.
    group: String,
    detail: String,
}

impl Finding {
    fn new(class: Class, group: impl Into<String>, detail: impl Into<String>) -> Finding {
        Finding { class, group: group.into(), detail: detail.into() }
    }
}

struct Group {
    count: usize,
    shortest: Mutant,
    detail: String,
}

/// Prints the groups and the totals, and says whether no mutant differs.
pub fn compare(verdicts: &[PathBuf], save: Option<&Path>) -> Fallible<bool> {
    let mut groups: BTreeMap<(Class, String), Group> = BTreeMap::new();
    let mut totals: BTreeMap<Class, usize> = BTreeMap::new();
    let mut engine = Engine::default();
    for file in verdicts {
        for mutant in record::read(file)? {
            let mutant = mutant?;
            let Finding { class, group, detail } = engine.examine_guarded(&mutant);
            *totals.entry(class).or_default() += 1;
            let key = (class, group);
            match groups.get_mut(&key) {
                Some(group) if group.shortest.source.len() <= mutant.source.len() => group.count += 1,
                Some(group) => *group = Group { count: group.count + 1, shortest: mutant, detail },
                None => _ = groups.insert(key, Group { count: 1, shortest: mutant, detail }),
            }
        }
    }
    for (number, ((class, name), group)) in groups.iter().enumerate().filter(|(_, (key, _))| key.0 < Class::BothRefuse)
    {
        let Mutant { origin, kind, source, .. } = &group.shortest;
        println!(
            "{number}. {class:?}, {} times: {name}\n    {:.400}\n    ({kind} in {origin})",
            group.count, group.detail
        );
        if let Some(folder) = save {
            fs::create_dir_all(folder)?;
            fs::write(folder.join(format!("{number}.cs")), source)?;
        }
    }
    println!("{} mutants: {totals:?}", totals.values().sum::<usize>());
    Ok(!totals.contains_key(&Class::Differs))
}

#[derive(Default)]
struct Engine {
    compiler: Compiler,
    program: Program,
    machine: Machine,
}

impl Engine {
    fn examine_guarded(&mut self, mutant: &Mutant) -> Finding {
        panic::catch_unwind(AssertUnwindSafe(|| self.examine(mutant))).unwrap_or_else(|payload| {
            *self = Engine::default();
            let message = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
            Finding::new(Class::Differs, format!("panics: {:.30}", message.unwrap_or("")), message.unwrap_or(""))
        })
    }

    fn examine(&mut self, mutant: &Mutant) -> Finding {
        let compiled = match syntax::parse(&mutant.source) {
            Ok(tree) => self.compiler.compile(&tree, &mutant.entry(), &mut self.program),
            Err(ParseError::Invalid(errors)) => Err(Refusal::Invalid(errors)),
            Err(ParseError::Limit(error)) => Err(Refusal::Invalid(vec![error])),
        };
        let line_of = |offset| Position::of(&mutant.source, offset).line;
        let quote =
            |line: u32| format!("line {line}: {}", mutant.source.lines().nth(line as usize - 1).unwrap_or("").trim());
        let explain = |error: &Diagnostic| format!("{} ({})", quote(line_of(error.span.start)), error.cause);
        let name = |code: Option<u16>| format!("CS{:04}", code.unwrap_or(0));
        match (compiled, &mutant.verdict) {
            (Err(Refusal::Unsupported { construct, span }), _) => {
                Finding::new(Class::Unsupported, construct, quote(line_of(span.start)))
            }
            (Err(Refusal::Invalid(ours)), Recorded::Invalid(theirs)) => {
                // Roslyn gives a missing Main no place.
                let is_placeless = ours[0].code == Some(5001) && theirs.iter().any(|(code, _)| *code == ours[0].code);
                if is_placeless || theirs.contains(&(ours[0].code, line_of(ours[0].span.start))) {
                    return Finding::new(Class::BothRefuse, "", "");
                }
                let group = format!("{} for Roslyn's {}", name(ours[0].code), name(theirs[0].0));
                Finding::new(
                    Class::RefusedForAnotherCause,
                    group,
                    format!("{}; Roslyn: line {}", explain(&ours[0]), theirs[0].1),
                )
            }
            (Err(Refusal::Invalid(ours)), _) => Finding::new(
                Class::Differs,
                format!("refuses valid code with {}", name(ours[0].code)),
                explain(&ours[0]),
            ),
            (Err(Refusal::NoEntry), Recorded::NoEntry) => Finding::new(Class::BothRefuse, "", ""),
            (_, Recorded::Invalid(theirs)) => {
                Finding::new(Class::Differs, format!("misses {}", name(theirs[0].0)), quote(theirs[0].1))
            }
            (Ok(()), Recorded::Ran(behaviours)) => {
                let mut findings =
                    mutant.tests.iter().zip(behaviours).filter_map(|(test, theirs)| self.run(mutant, test, theirs));
                findings.next().unwrap_or(Finding::new(Class::BothRunAlike, "", ""))
            }
            _ => Finding::new(Class::Differs, "only one engine finds the entry method", ""),
        }
    }

    fn run(&mut self, mutant: &Mutant, test: &Test, theirs: &Behaviour) -> Option<Finding> {
        // A step is at least one unit of fuel, so what was endless there must not end here on a fraction of it.
        let fuel = if theirs.ending == LIMIT { BUDGET.steps / 20 } else { Limits::default().fuel };
        let limits = Limits { fuel, output_bytes: BUDGET.output_bytes, ..Limits::default() };
        let ending =
            self.machine.run(&self.program, &Run { args: &test.args, stdin: &test.stdin, limits, ..Run::default() });
        let input = if mutant.method.is_some() { serde_json::json!(test.args) } else { serde_json::json!(test.stdin) };
        if let Ending::Unsupported(what) = &ending {
            return Some(Finding::new(Class::Unsupported, what, format!("on {input}")));
        }
        let ours = name_of(
            &ending,
            (ending == Ending::Threw).then(|| self.machine.exception()).flatten().map(|thrown| thrown.name),
        );
        let family =
            Path::new(&mutant.origin).file_name().filter(|_| mutant.method.is_none()).unwrap_or_default().display();
        let (group, detail) = if ours != theirs.ending {
            (format!("ends with {ours} for .NET's {}", theirs.ending), String::new())
        } else if ours == LIMIT {
            return None;
        } else if self.machine.stdout() != theirs.stdout {
            let mut pairs = self.machine.stdout().split('\n').zip(theirs.stdout.split('\n'));
            let (ours, theirs) = pairs.find(|(ours, theirs)| ours != theirs).unwrap_or(("one stops early", ""));
            (format!("prints something else in {family}"), format!("{ours:?} for .NET's {theirs:?}"))
        } else if ending == Ending::Finished
            && mutant.method.is_some()
            && !self.machine.returned_equals(&theirs.returned)
        {
            (
                format!("returns something else after {}", mutant.kind),
                format!("{} for .NET's {}", self.machine.returned(), theirs.returned),
            )
        } else {
            return None;
        };
        Some(Finding::new(Class::Differs, group, format!("{detail} on {input}")))
    }
}
