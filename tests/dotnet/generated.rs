//! The embedded engine against real .NET on generated programs.
//!
//! `SARF_SEEDS=1000..5000` picks other programs. After a change to the generator, `SARF_RECORD=1` writes
//! the sample that `tests/engine` checks without .NET. A program that differs is saved under `target/tmp`.

use std::path::Path;
use std::{env, fs};

use sarf::engine::dotnet::Dotnet;
use sarf::engine::{Compiler, Ending, Entry, Machine, Program, Run};
use sarf::syntax;

use crate::{far_off, generator, run};

const SAMPLE: u64 = 25;

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn the_recorded_sample_is_what_dotnet_prints() {
    let dotnet = Dotnet::default();
    let session = &mut dotnet.session(far_off());
    let printed: String = (0..SAMPLE).map(|seed| run(session, &generator::program(seed)).stdout + "====\n").collect();
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/engine/generated.out");
    if env::var_os("SARF_RECORD").is_some() {
        fs::write(&sample, &printed).unwrap();
    }
    assert!(fs::read_to_string(sample).unwrap() == printed, "the sample is stale: run this test with SARF_RECORD=1");
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn generated_programs_print_the_same_on_both_engines() {
    let seeds = env::var("SARF_SEEDS").unwrap_or_else(|_| format!("{SAMPLE}..100"));
    let (first, end) = seeds.split_once("..").unwrap();
    let dotnet = Dotnet::default();
    let session = &mut dotnet.session(far_off());
    let mut faults = Vec::new();
    for seed in first.parse::<u64>().unwrap()..end.parse().unwrap() {
        let source = generator::program(seed);
        let theirs = run(session, &source);
        assert_eq!(theirs.ending, Ending::Finished, "seed {seed}");
        if let Err(fault) = compare(&source, &theirs.stdout) {
            let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("generated-{seed}.cs"));
            fs::write(&file, source).unwrap();
            faults.push(format!("{}: {fault}", file.display()));
        }
    }
    assert!(faults.is_empty(), "{} programs differ:\n{}", faults.len(), faults.join("\n"));
}

fn compare(source: &str, theirs: &str) -> Result<(), String> {
    let tree = syntax::parse(source).map_err(|error| format!("{error:?}"))?;
    let (mut program, mut machine) = (Program::default(), Machine::default());
    Compiler::default().compile(&tree, &Entry::Console, &mut program).map_err(|refusal| format!("{refusal:?}"))?;
    let ending = machine.run(&program, &Run::default());
    if ending != Ending::Finished {
        return Err(format!("{ending:?}"));
    }
    let mut pairs = machine.stdout().split('\n').zip(theirs.split('\n')).enumerate();
    match pairs.find(|(_, (ours, theirs))| ours != theirs) {
        Some((index, (ours, theirs))) => Err(format!("line {} is {ours:?}, and on .NET {theirs:?}", index + 1)),
        None => Ok(()),
    }
}
