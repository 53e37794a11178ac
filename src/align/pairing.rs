//! Which of a solution's methods and variables play the parts of the student's: the paper's α-conversion.

use pathfinding::kuhn_munkres::kuhn_munkres_min;
use pathfinding::matrix::Matrix;

use super::{Origin, Outline, Variable, tree_distance};
use crate::syntax::{Kind, Label, Tree};

/// What makes two variables alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// The embeddings of their usage sets, as in the paper.
    Usage,
    /// The tree edit distance of their usage sets.
    UsageTrees,
    /// The values that they take.
    Values,
    /// Usage, values, type and origin.
    All,
}

/// One method of one program.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub tree: &'a Tree,
    pub outline: &'a Outline,
    pub routine: usize,
}

const NEVER: i64 = 1 << 30;

/// For each of our routines, the most similar of theirs. Those with the same part or signature come first.
pub fn pair_routines(ours: &Outline, theirs: &Outline) -> Vec<Option<usize>> {
    let nearest = |own: &super::Routine| {
        (0..theirs.routines.len()).min_by_key(|number| {
            let other = &theirs.routines[*number];
            let same_part = own.is_entry == other.is_entry && (own.is_entry || own.signature == other.signature);
            u64::from(own.embedding.squared_distance(&other.embedding)) * if same_part { 1 } else { 3 }
                + u64::from(!same_part)
        })
    };
    ours.routines.iter().map(nearest).collect()
}

/// For each of their variables, ours that plays its part: the assignment with the least total distance, less
/// the pairs that Tukey's rule calls outliers.
pub fn pair_variables(ours: Side, theirs: Side, evidence: Evidence) -> Vec<Option<usize>> {
    let pairable = |side: Side| -> Vec<usize> {
        let is_named =
            |number: &usize| !matches!(side.outline.variables[*number].origin, Origin::Lambda | Origin::Element);
        side.outline.variables_in(side.routine).filter(is_named).take(48).collect()
    };
    let (rows, columns) = (pairable(theirs), pairable(ours));
    let mut pairs = vec![None; theirs.outline.variables.len()];
    if rows.is_empty() || columns.is_empty() {
        return pairs;
    }
    let distances = Matrix::from_fn(rows.len(), rows.len().max(columns.len()), |(row, column)| {
        columns.get(column).map_or(NEVER, |own| distance(ours, *own, theirs, rows[row], evidence))
    });
    let (_, chosen) = kuhn_munkres_min(&distances);
    let mut kept: Vec<i64> =
        (0..rows.len()).map(|row| distances[(row, chosen[row])]).filter(|it| *it < NEVER).collect();
    let fence = upper_fence(&mut kept).min(NEVER - 1);
    for (row, column) in chosen.into_iter().enumerate().filter(|at| distances[*at] <= fence) {
        pairs[rows[row]] = Some(columns[column]);
    }
    pairs
}

/// Tukey's fence: one and a half interquartile ranges above the third quartile.
fn upper_fence(distances: &mut [i64]) -> i64 {
    if distances.len() < 4 {
        return i64::MAX;
    }
    distances.sort_unstable();
    let (lower, upper) = (distances[distances.len() / 4], distances[distances.len() * 3 / 4]);
    // When most pairs match exactly the range is nil, and the variable that holds the mistake would be cut.
    upper + (3 * (upper - lower) / 2).max(60)
}

fn distance(ours: Side, own: usize, theirs: Side, other: usize, evidence: Evidence) -> i64 {
    let (own, other) = (&ours.outline.variables[own], &theirs.outline.variables[other]);
    let are_entries = ours.outline.routines[ours.routine].is_entry && theirs.outline.routines[theirs.routine].is_entry;
    let is_parameter = |variable: &Variable| matches!(variable.origin, Origin::Parameter(_));
    if !own.of_type.resembles(other.of_type) && own.of_type.is_known() && other.of_type.is_known() {
        return NEVER;
    }
    // The tests fix what each parameter of the entry method means.
    if are_entries && (is_parameter(own) || is_parameter(other)) {
        return if own.origin == other.origin { 0 } else { NEVER };
    }
    match evidence {
        Evidence::Usage => (5.0 * f64::from(own.usage.squared_distance(&other.usage)).sqrt()) as i64,
        Evidence::UsageTrees => {
            let unnamed = |tree: &Tree, id| match tree.kind(id) {
                kind @ (Kind::Name | Kind::Declarator) => Label::new(kind),
                _ => tree.label(id),
            };
            3 * tree_distance((ours.tree, &own.statements), (theirs.tree, &other.statements), unnamed) as i64
        }
        Evidence::Values => 100 - i64::from(own.values.overlap(&other.values)),
        Evidence::All => 100 - i64::from(likeness(own, other)),
    }
}

/// From 0 to 100, by values, usage, type and origin.
pub fn likeness(own: &Variable, other: &Variable) -> u32 {
    let lengths = u64::from(own.usage.squared_length()) + u64::from(other.usage.squared_length());
    let usage = 100 - (100 * u64::from(own.usage.squared_distance(&other.usage)) / lengths.max(1)).min(100) as u32;
    let origin = |variable: &Variable| if variable.origin == Origin::Element { Origin::Item } else { variable.origin };
    let values =
        if own.values.is_empty() || other.values.is_empty() { usage / 2 } else { own.values.overlap(&other.values) };
    (45 * values + 30 * usage) / 100
        + 10 * u32::from(own.of_type == other.of_type)
        + 15 * u32::from(origin(own) == origin(other))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Compiler, Entry};
    use crate::syntax::parse;

    fn pairs(ours: &str, theirs: &str, evidence: Evidence) -> Vec<String> {
        let (ours, theirs) = (parse(ours).unwrap(), parse(theirs).unwrap());
        let outline = |tree| Outline::of(tree, &Compiler::default().types(tree, &Entry::Console), &Entry::Console);
        let (own, other) = (outline(&ours), outline(&theirs));
        let sides =
            (Side { tree: &ours, outline: &own, routine: 0 }, Side { tree: &theirs, outline: &other, routine: 0 });
        let paired = pair_variables(sides.0, sides.1, evidence).into_iter().zip(&other.variables);
        paired
            .filter_map(|(to, from)| Some(format!("{}={}", theirs.text(from.name), ours.text(own.variables[to?].name))))
            .collect()
    }

    #[test]
    fn variables_pair_by_use_and_not_by_name_or_order() {
        let ours = "int a = 0, b = 1; bool on = true; for (int i = 1; i < 9; i++) { a += i; b *= 2; on = !on; }";
        let theirs = "int a = 1, b = 0; string s = \"\"; for (int k = 1; k <= 9; k++) { b += k; a *= 2; s += 1; }";
        for evidence in [Evidence::Usage, Evidence::UsageTrees, Evidence::All] {
            assert_eq!(pairs(ours, theirs, evidence), ["a=b", "b=a", "k=i"], "{evidence:?}");
        }
    }

    #[test]
    fn an_outlier_lies_beyond_the_fence() {
        assert!(upper_fence(&mut [10, 12, 11, 14, 13, 400]) < 400);
        assert!(upper_fence(&mut [0, 0, 0, 0, 0, 30]) >= 30);
    }
}
