//! The embedded engine against what real .NET did with the programs in `programs/`.
//!
//! `scripts/record-corpus` writes each `NAME.out`. `programs/newer/NAME.cs` is `programs/NAME.cs` in
//! syntax newer than C# 10, and must print the same.

use std::fs;
use std::path::{Path, PathBuf};

use sarf::engine::{Compiler, Ending, Entry, Machine, Program, Refusal, Run};
use sarf::syntax::{self, Position};

#[test]
fn programs_print_what_dotnet_printed() {
    check_folder(&programs());
}

#[test]
fn newer_syntax_prints_what_its_older_equivalent_printed() {
    check_folder(&programs().join("newer"));
}

fn programs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/engine/programs")
}

fn check_folder(folder: &Path) {
    let mut sources: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    sources.retain(|path| path.extension().is_some_and(|extension| extension == "cs"));
    sources.sort();
    assert!(!sources.is_empty());
    let faults: Vec<String> = sources
        .iter()
        .filter_map(|path| Some(format!("{}: {}", path.file_name()?.display(), check(path).err()?)))
        .collect();
    assert!(faults.is_empty(), "{} of {} programs differ:\n{}", faults.len(), sources.len(), faults.join("\n"));
}

fn check(path: &Path) -> Result<(), String> {
    let recorded = |extension| fs::read_to_string(programs().join(path.file_name().unwrap()).with_extension(extension));
    let expected = recorded("out").map_err(|_| "has no recorded output; run scripts/record-corpus")?;
    let printed = transcript(&fs::read_to_string(path).unwrap(), &recorded("in").unwrap_or_default())?;
    if printed == expected {
        return Ok(());
    }
    let same = printed.split('\n').zip(expected.split('\n')).take_while(|(ours, theirs)| ours == theirs).count();
    let (ours, theirs) = (printed.split('\n').nth(same), expected.split('\n').nth(same));
    Err(format!("line {} of the output is {ours:?}, and on .NET {theirs:?}", same + 1))
}

/// What the program prints, followed by the name of any exception that ends it.
pub fn transcript(source: &str, stdin: &str) -> Result<String, String> {
    let line = |offset| Position::of(source, offset).line;
    let tree = syntax::parse(source).map_err(|error| format!("{error:?}"))?;
    let mut program = Program::default();
    Compiler::default().compile(&tree, &Entry::Console, &mut program).map_err(|refusal| match refusal {
        Refusal::Invalid(errors) => format!("line {}: {}", line(errors[0].span.start), errors[0].cause),
        Refusal::Unsupported { construct, span } => format!("line {}: {construct} is unsupported", line(span.start)),
        Refusal::NoEntry => "has no Main".to_owned(),
    })?;
    let mut machine = Machine::default();
    match machine.run(&program, &Run { stdin, ..Run::default() }) {
        Ending::Finished | Ending::Exited(_) => Ok(machine.stdout().to_owned()),
        Ending::Threw => {
            Ok(format!("{}Unhandled exception: {}\n", machine.stdout(), machine.exception().unwrap().name))
        }
        other => Err(format!("line {}: {other:?}", line(tree.span(machine.stopped_at()).start))),
    }
}
