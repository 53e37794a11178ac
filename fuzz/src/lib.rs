//! A mutator that keeps a program close to valid, since random bytes rarely get past the parser.

use fastrand::Rng;
use sarf::syntax::{self, Kind, NodeId, Tree};

#[rustfmt::skip]
const EXTREMES: &[&str] = &[
    "0", "-1", "1", "64", "100000", "int.MaxValue", "int.MinValue", "long.MaxValue", "long.MinValue", "double.NaN",
    "1e308", "-0.0", "decimal.MaxValue", "0.0000000000000000000000000001m", "null", "default", "\"\"", "\"\\ud800\"",
    "\"{0\"", "\"(a*)*b\"", "'\\0'", "'\\uffff'", "true", "new int[0]", "new object()", "(1, \"a\")", "^1", "1..",
];

/// Changes `data[..size]` in place, and gives its new size.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let mut random = Rng::with_seed(seed.into());
    let tree = str::from_utf8(&data[..size]).ok().and_then(|source| syntax::parse_draft(source).ok());
    let mutant = tree.filter(|_| random.u8(..10) > 0).and_then(|tree| graft(&tree, &mut random));
    match mutant.filter(|mutant| mutant.len() <= max_size.min(data.len())) {
        Some(mutant) => {
            data[..mutant.len()].copy_from_slice(mutant.as_bytes());
            mutant.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
}

/// The text with one node replaced by another of its sort, or by an extreme value.
fn graft(tree: &Tree, random: &mut Rng) -> Option<String> {
    let nodes: Vec<NodeId> = tree.descendants(tree.root()).collect();
    let target = *random.choice(&nodes)?;
    let kind = tree.kind(target);
    let is_value = |kind| kind >= Kind::Name;
    let exact = random.bool();
    let fits = |node: &&NodeId| tree.kind(**node) == kind || (!exact && is_value(tree.kind(**node)) == is_value(kind));
    let donor = **random.choice(&nodes.iter().filter(fits).collect::<Vec<_>>())?;
    let new = match random.u8(..4) {
        0 | 1 if matches!(kind, Kind::Integer | Kind::Real | Kind::String | Kind::Char) => {
            (*random.choice(EXTREMES)?).into()
        }
        0 if is_value(kind) => (*random.choice(EXTREMES)?).into(),
        0 => String::new(),
        1 if kind == Kind::Member => format!("{}.{}", tree.written(tree.child(target, 0)), tree.name(donor)),
        _ => tree.written(donor).to_owned(),
    };
    let mut text = tree.source().to_owned();
    text.replace_range(tree.span(target).range(), &new);
    Some(text)
}
