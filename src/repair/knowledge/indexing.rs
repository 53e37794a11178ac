//! Tests, embeds and shards an exercise's solutions.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Knowledge;
use super::agreement::Vote;
use crate::engine::{Compiler, Ending, Entry, Limits, Machine, Program, Refusal};
use crate::exercise::{Case, SolutionFile, Spec, attempt};
use crate::repair::Rewrites;
use crate::search::{Embedding, Shard, Structure, fingerprint};
use crate::syntax::{self, Diagnostic, Kind, ParseError, Position, Tree};

const PANEL: usize = 96;

/// An exercise, indexed.
pub struct Indexed {
    pub knowledge: Knowledge,
    pub shards: Vec<Shard>,
    /// The solutions that were left out, each as its name and the place and cause.
    pub faults: Vec<(String, String)>,
    /// Generated inputs on which passing solutions disagree, each with the commonest result.
    pub disputed: Vec<Case>,
}

/// The solutions of one structure: each one's size, text and embedding.
type Members<'a> = Vec<(usize, &'a str, Embedding)>;

struct Sound {
    fingerprint: u64,
    structure: Structure,
    embedding: Embedding,
    nodes: usize,
}

impl Knowledge {
    /// Tests, embeds and shards the solutions on every core, and drops those that differ from another
    /// only in names and layout. The same input always gives the same result.
    pub fn index(spec: Spec, solutions: &[SolutionFile], rewrites: Rewrites) -> Indexed {
        let examine_all = |files: &[SolutionFile]| {
            let mut tools = (Compiler::default(), Machine::default(), Program::default());
            files.iter().map(|file| examine(&spec, &file.source, &mut tools)).collect::<Vec<_>>()
        };
        let examined: Vec<_> = solutions.par_chunks(32).flat_map_iter(examine_all).collect();
        let (mut faults, mut seen) = (Vec::new(), FxHashSet::default());
        let mut groups = BTreeMap::<Structure, Members>::new();
        for (file, examined) in solutions.iter().zip(examined) {
            match examined {
                Err(cause) => faults.push((file.name.clone(), cause)),
                Ok(sound) if seen.insert(sound.fingerprint) => {
                    groups.entry(sound.structure).or_default().push((sound.nodes, &file.source, sound.embedding));
                }
                Ok(_) => {}
            }
        }
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.iter_mut().for_each(|(_, members)| members.sort_by_key(|(nodes, source, _)| (*nodes, *source)));
        groups.sort_by_key(|(_, members)| (std::cmp::Reverse(members.len()), members[0].0));

        let panel = choose_panel(&groups);
        let Vote { agreed, disputed, fuel } = Vote::hold(&spec, &panel);
        let knowledge = Knowledge {
            entry_signature: panel.iter().find_map(|source| entry_signature(source, &spec.entry())),
            solution_count: seen.len(),
            structures: groups.iter().map(|(structure, _)| (structure.signature(), structure.clone())).collect(),
            studied: OnceLock::new(),
            spec,
            rewrites,
            panel,
            agreed,
            fuel,
        };
        let shard = |(structure, members): (Structure, Members)| {
            let solutions = members.into_iter().map(|(_, source, embedding)| (source.to_owned(), embedding));
            Shard::new(structure.signature(), solutions.collect())
        };
        Indexed { knowledge, shards: groups.into_iter().map(shard).collect(), faults, disputed }
    }
}

/// Each structure gets places by the root of its share, and fills them from across its shorter solutions.
fn choose_panel(groups: &[(Structure, Members)]) -> Vec<String> {
    let mut claims = Vec::new();
    for (group, (_, members)) in groups.iter().enumerate().take(PANEL) {
        let stride = (members.len() / PANEL).max(1);
        for (place, (_, source, _)) in members.iter().step_by(stride).take(PANEL).enumerate() {
            claims.push((((place + 1).pow(2) << 20) / members.len(), group, *source));
        }
    }
    claims.sort_unstable();
    claims.into_iter().take(PANEL).map(|(_, _, source)| source.to_owned()).collect()
}

/// A solution that the embedded engine cannot run is taken on trust: every repair drawn from it is tested anyway.
fn examine(
    spec: &Spec,
    source: &str,
    (compiler, machine, program): &mut (Compiler, Machine, Program),
) -> Result<Sound, String> {
    let located = |diagnostic: &Diagnostic| {
        format!("line {}: {}", Position::of(source, diagnostic.span.start).line, diagnostic.cause)
    };
    let tree = syntax::parse_draft(source).map_err(|error| match error {
        ParseError::Invalid(diagnostics) => located(&diagnostics[0]),
        ParseError::Limit(diagnostic) => located(&diagnostic),
    })?;
    match compiler.compile(&tree, &spec.entry(), program) {
        Ok(()) => run_tests(spec, &tree, program, machine)?,
        Err(Refusal::Invalid(diagnostics)) => return Err(located(&diagnostics[0])),
        Err(Refusal::NoEntry) => {
            return Err(format!(
                "it has no static method {} that fits the tests",
                spec.method.as_deref().unwrap_or("Main")
            ));
        }
        Err(Refusal::Unsupported { .. }) => {}
    }
    let (structure, embedding) = (Structure::of(&tree), Embedding::of(&tree));
    Ok(Sound { fingerprint: fingerprint(&tree), structure, embedding, nodes: tree.node_count() })
}

fn run_tests(spec: &Spec, tree: &Tree, program: &Program, machine: &mut Machine) -> Result<(), String> {
    for (number, test) in (1..).zip(&spec.tests) {
        let (ending, passed) = attempt(machine, program, &[], &test.case, spec.tolerance, Limits::default());
        let line = || Position::of(tree.source(), tree.span(machine.stopped_at()).start).line;
        let how = match (ending, machine.exception()) {
            _ if passed => continue,
            (Ending::Unsupported(_), _) => return Ok(()),
            (Ending::Threw, Some(exception)) => format!("line {} throws {}", line(), exception.name),
            (Ending::Limit(_), _) => format!("it passes a limit on time, memory or output at line {}", line()),
            (Ending::BadArguments, _) => "the arguments do not fit its parameters".to_owned(),
            (Ending::Exited(code), _) => format!("it exits with code {code}"),
            _ if spec.method.is_some() => format!("it returns {}", machine.returned()),
            _ => "it prints something else".to_owned(),
        };
        return Err(format!("fails test {number}: {how}"));
    }
    Ok(())
}

fn entry_signature(source: &str, entry: &Entry) -> Option<String> {
    let Entry::Method { name, arity } = entry else { return None };
    let tree = syntax::parse_draft(source).ok()?;
    let parameters = |method| tree.children(tree.child(method, 2));
    let is_entry = |id: &_| tree.kind(*id) == Kind::Method && tree.name(*id) == name && parameters(*id).len() == *arity;
    let method = tree.descendants(tree.root()).find(is_entry)?;
    let typed = parameters(method)
        .iter()
        .zip(('a'..='z').cycle())
        .map(|(id, name)| format!("{} {name}", tree.written(tree.child(*id, 0))));
    Some(format!("static {} {name}({})", tree.written(tree.child(method, 0)), typed.collect::<Vec<_>>().join(", ")))
}
