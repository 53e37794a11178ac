//! The embedded engine against what real .NET did with the generator's first programs.
//!
//! `tests/dotnet/generated.rs` compares many more, and says how to record these again.

use crate::corpus::transcript;
use crate::generator;

#[test]
fn generated_programs_print_what_dotnet_printed() {
    let recorded: Vec<&str> = include_str!("generated.out").split_terminator("====\n").collect();
    assert!(recorded.len() >= 20);
    for (seed, expected) in (0..).zip(recorded) {
        let source = generator::program(seed);
        let printed = transcript(&source, "").unwrap_or_else(|fault| panic!("seed {seed}: {fault}\n{source}"));
        for (number, (ours, theirs)) in printed.lines().zip(expected.lines()).enumerate() {
            assert_eq!(ours, theirs, "seed {seed}, line {} of the output", number + 1);
        }
        assert_eq!(printed, expected, "seed {seed}");
    }
}
