//! Matches the statements of two method bodies, and lists what differs.
//!
//! Both bodies are read as nested lists of simple statements, branches and loops. Lists are matched in order, at
//! the least total distance. With equal control flow that pairs the paper's basic blocks one to one.

use super::shape::{condition, ends_in_jump, is_loop, is_simple, loop_body, statements_in};
use super::tree_distance;
use crate::search::edit_distance;
use crate::syntax::{Kind, NodeId, Symbol, Tree, push_tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tolerance {
    /// The paper's: control statements match only their own kind, and the rest by tree edit distance.
    Exact,
    /// Any loop matches any other, `else` after a jump is no `else`, branches may swap, and control statements may
    /// come and go. Distance is in tokens, as a repair's cost is.
    Nearby,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Before(NodeId),
    After(NodeId),
    /// In this empty block.
    Inside(NodeId),
    /// As the `else` that this `if` lacks.
    Else(NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Difference {
    /// Two statements, conditions or parts of a header.
    Modify {
        ours: NodeId,
        theirs: NodeId,
    },
    /// Two conditions whose branches are the other way round.
    Negate {
        ours: NodeId,
        theirs: NodeId,
    },
    Insert {
        place: Place,
        theirs: NodeId,
    },
    Delete {
        ours: NodeId,
    },
    /// Their statement has no `if` around it, and ours has this one.
    Unwrap {
        ours: NodeId,
    },
    /// Their statement runs only under `condition`.
    Wrap {
        ours: NodeId,
        condition: NodeId,
    },
    /// Our `if` is their `while`, or the reverse.
    Repeat {
        ours: NodeId,
    },
}

/// Both bodies are in `tree`, and theirs already has our names.
pub fn align(tree: &Tree, ours: NodeId, theirs: NodeId, tolerance: Tolerance) -> Vec<Difference> {
    let mut aligner = Aligner { tree, tolerance, differences: Vec::new(), steps_left: 20_000 };
    let (ours, theirs) = (aligner.list(ours, Place::Inside(ours)), aligner.list(theirs, Place::Inside(theirs)));
    aligner.lists(&ours, &theirs, true);
    aligner.differences
}

const NEVER: usize = 1 << 20;
/// What touching one more statement costs, in tokens.
const TOUCH: usize = 3;

struct List {
    items: Vec<Item>,
    end: Place,
}

struct Item {
    node: NodeId,
    size: usize,
    /// A simple statement itself, or a control statement's condition, initialiser, step and collection.
    parts: [Part; 4],
    bodies: Vec<List>,
}

#[derive(Default)]
struct Part {
    node: NodeId,
    tokens: Vec<Symbol>,
}

struct Aligner<'a> {
    tree: &'a Tree,
    tolerance: Tolerance,
    differences: Vec<Difference>,
    /// Bounds the work on long programs. Once it is spent, nothing more matches.
    steps_left: usize,
}

impl Aligner<'_> {
    fn list(&self, body: NodeId, if_empty: Place) -> List {
        let mut items = Vec::new();
        let statements = statements_in(self.tree, body);
        statements.iter().for_each(|statement| self.push_item(*statement, &mut items));
        List { items, end: statements.last().map_or(if_empty, |last| Place::After(*last)) }
    }

    fn push_item(&self, node: NodeId, items: &mut Vec<Item>) {
        let (tree, none) = (self.tree, NodeId::ABSENT);
        let inside = |body| self.list(body, Place::Inside(body));
        let mut lifted = Vec::new();
        let (parts, bodies) = match tree.kind(node) {
            Kind::Empty => return,
            Kind::Block => return statements_in(tree, node).into_iter().for_each(|inner| self.push_item(inner, items)),
            Kind::If => {
                let (then, mut otherwise) = (tree.child(node, 1), tree.child(node, 2));
                if self.tolerance == Tolerance::Nearby && ends_in_jump(tree, then) {
                    lifted = statements_in(tree, std::mem::take(&mut otherwise));
                }
                let if_empty = otherwise.present().map_or(Place::Else(node), Place::Inside);
                ([condition(tree, node), none, none, none], vec![inside(then), self.list(otherwise, if_empty)])
            }
            Kind::For => {
                let first = |position| tree.child(tree.child(node, position), 0);
                ([condition(tree, node), first(0), first(2), none], vec![inside(loop_body(tree, node))])
            }
            Kind::Foreach => ([none, none, none, tree.child(node, 1)], vec![inside(loop_body(tree, node))]),
            Kind::While | Kind::DoWhile => {
                ([condition(tree, node), none, none, none], vec![inside(loop_body(tree, node))])
            }
            Kind::Switch => {
                let sections = tree.children(node)[1..].iter().map(|section| inside(tree.child(*section, 1)));
                ([tree.child(node, 0), none, none, none], sections.collect())
            }
            Kind::Try => ([none; 4], vec![inside(tree.child(node, 0))]),
            _ => ([node, none, none, none], Vec::new()),
        };
        let parts = parts.map(|node| {
            let mut tokens = Vec::new();
            node.present().inspect(|node| push_tokens(tree, *node, &mut tokens));
            Part { node, tokens }
        });
        let within: usize = bodies.iter().flat_map(|body: &List| &body.items).map(|item| item.size).sum();
        let size = TOUCH + within + parts.iter().map(|part| part.tokens.len()).sum::<usize>();
        items.push(Item { node, size, parts, bodies });
        lifted.into_iter().for_each(|statement| self.push_item(statement, items));
    }

    /// The distance between two lists. Here and below, differences are listed only if `record` is set.
    fn lists(&mut self, ours: &List, theirs: &List, record: bool) -> usize {
        let (rows, columns) = (ours.items.len(), theirs.items.len());
        let width = columns + 1;
        if rows * columns > self.steps_left && !record || rows * columns > 40_000 {
            return NEVER;
        }
        let mut costs = vec![0; (rows + 1) * width];
        let mut matched = vec![NEVER; (rows + 1) * width];
        for row in (0..=rows).rev() {
            for column in (0..=columns).rev() {
                let at = row * width + column;
                let (own, other) = (ours.items.get(row), theirs.items.get(column));
                if let (Some(own), Some(other)) = (own, other) {
                    matched[at] = self.items(own, other, false) + costs[at + width + 1];
                }
                let skips =
                    [own.map(|own| own.size + costs[at + width]), other.map(|other| other.size + costs[at + 1])];
                costs[at] = skips.into_iter().flatten().min().unwrap_or(0).min(matched[at]);
            }
        }
        let (mut row, mut column) = (0, 0);
        while record && (row < rows || column < columns) {
            let at = row * width + column;
            if row < rows && column < columns && costs[at] == matched[at] {
                self.items(&ours.items[row], &theirs.items[column], true);
                (row, column) = (row + 1, column + 1);
            } else if row < rows && (column == columns || costs[at] == ours.items[row].size + costs[at + width]) {
                self.differences.push(Difference::Delete { ours: ours.items[row].node });
                row += 1;
            } else {
                let place = ours.items.get(row).map_or(ours.end, |next| Place::Before(next.node));
                self.differences.push(Difference::Insert { place, theirs: theirs.items[column].node });
                column += 1;
            }
        }
        costs[0]
    }

    fn items(&mut self, ours: &Item, theirs: &Item, record: bool) -> usize {
        if self.steps_left == 0 && !record {
            return NEVER;
        }
        self.steps_left = self.steps_left.saturating_sub(1);
        let (own_kind, other_kind) = (self.tree.kind(ours.node), self.tree.kind(theirs.node));
        let nearby = self.tolerance == Tolerance::Nearby;
        match (own_kind, other_kind) {
            (Kind::If, Kind::If) if nearby && !ours.bodies[1].items.is_empty() => self.branches(ours, theirs, record),
            _ if own_kind == other_kind => self.alike(ours, theirs, record),
            // Code after a declaration needs its variable.
            (Kind::Local, _) | (_, Kind::Local) => NEVER,
            _ if is_simple(own_kind) && is_simple(other_kind) => self.alike(ours, theirs, record),
            _ if !nearby => NEVER,
            _ if is_loop(own_kind) && is_loop(other_kind) => TOUCH + self.alike(ours, theirs, record),
            (Kind::If, Kind::While) | (Kind::While, Kind::If) => {
                self.note(record, Difference::Repeat { ours: ours.node });
                2 * TOUCH + self.alike(ours, theirs, record)
            }
            (_, Kind::If) if let Some(inner) = guarded(theirs) => {
                self.note(record, Difference::Wrap { ours: ours.node, condition: theirs.parts[0].node });
                theirs.size - inner.size + self.items(ours, inner, record)
            }
            (Kind::If, _) if let Some(inner) = guarded(ours) => {
                self.note(record, Difference::Unwrap { ours: ours.node });
                ours.size - inner.size + self.items(inner, theirs, record)
            }
            _ => NEVER,
        }
    }

    fn alike(&mut self, ours: &Item, theirs: &Item, record: bool) -> usize {
        let parts: usize =
            ours.parts.iter().zip(&theirs.parts).map(|(own, other)| self.parts(own, other, record)).sum();
        parts + ours.bodies.iter().zip(&theirs.bodies).map(|(own, other)| self.lists(own, other, record)).sum::<usize>()
    }

    /// Two `if`s, as they stand or with their branches swapped.
    fn branches(&mut self, ours: &Item, theirs: &Item, record: bool) -> usize {
        let swapped = |aligner: &mut Self, record| {
            aligner.note(record, Difference::Negate { ours: ours.parts[0].node, theirs: theirs.parts[0].node });
            aligner.parts(&ours.parts[0], &theirs.parts[0], false)
                + aligner.lists(&ours.bodies[0], &theirs.bodies[1], record)
                + aligner.lists(&ours.bodies[1], &theirs.bodies[0], record)
        };
        let straight = self.alike(ours, theirs, false);
        let crossed = if straight > 2 * TOUCH { swapped(self, false) } else { NEVER };
        match record {
            true if crossed < straight => swapped(self, true),
            true => self.alike(ours, theirs, true),
            false => straight.min(crossed),
        }
    }

    fn parts(&mut self, ours: &Part, theirs: &Part, record: bool) -> usize {
        if ours.tokens == theirs.tokens || ours.tokens.is_empty() || theirs.tokens.is_empty() {
            return 0;
        }
        self.note(record, Difference::Modify { ours: ours.node, theirs: theirs.node });
        let declared = |part: &Part| self.tree.symbol(self.tree.child(part.node, 1));
        if self.tree.kind(ours.node) == Kind::Local && declared(ours) != declared(theirs) {
            return ours.tokens.len() + theirs.tokens.len() + 3 * TOUCH;
        }
        TOUCH
            + match self.tolerance {
                Tolerance::Exact => tree_distance((self.tree, &[ours.node]), (self.tree, &[theirs.node]), Tree::label),
                Tolerance::Nearby => edit_distance(&ours.tokens, &theirs.tokens),
            }
    }

    fn note(&mut self, record: bool, difference: Difference) {
        if record {
            self.differences.push(difference);
        }
    }
}

/// The one statement of an `if` without `else`.
fn guarded(branch: &Item) -> Option<&Item> {
    match (&branch.bodies[0].items[..], &branch.bodies[1].items[..]) {
        ([only], []) => Some(only),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::parse;

    fn differences(ours: &str, theirs: &str, tolerance: Tolerance) -> Vec<String> {
        let tree = parse(&format!("{{ {ours} }} {{ {theirs} }}")).unwrap();
        let text = |id| tree.written(id);
        let found = align(&tree, tree.child(tree.root(), 0), tree.child(tree.root(), 1), tolerance);
        let describe = |difference| match difference {
            Difference::Modify { ours, theirs } => format!("{} => {}", text(ours), text(theirs)),
            Difference::Negate { ours, theirs } => format!("{} => not {}", text(ours), text(theirs)),
            Difference::Insert { place: Place::Before(next), theirs } => {
                format!("{} before {}", text(theirs), text(next))
            }
            Difference::Insert { theirs, .. } => format!("{} last", text(theirs)),
            Difference::Delete { ours } => format!("no {}", text(ours)),
            Difference::Wrap { ours, condition } => format!("{} only if {}", text(ours), text(condition)),
            Difference::Unwrap { .. } => "unwrap".to_owned(),
            Difference::Repeat { .. } => "repeat".to_owned(),
        };
        found.into_iter().map(describe).collect()
    }

    #[test]
    fn equal_control_flow_pairs_blocks_and_then_statements() {
        let ours = "for (i = 0; i < 8; i++) { x = a + b; Print(x); } Done(1, 2, 3);";
        let theirs = "for (i = 0; i <= 8; i++) { x = a - b; on = !on; Print(x); }";
        let expected =
            ["i < 8 => i <= 8", "x = a + b; => x = a - b;", "on = !on; before Print(x);", "no Done(1, 2, 3);"];
        assert_eq!(differences(ours, theirs, Tolerance::Exact), expected);
    }

    #[test]
    fn nearby_structures_are_brought_to_one_form() {
        let nearby = |ours, theirs| differences(ours, theirs, Tolerance::Nearby);
        assert!(nearby("if (a) return 1; else return 2;", "if (a) return 1; return 2;").is_empty());
        assert_eq!(nearby("while (i < n) s += i;", "for (; i <= n; ) s += i;"), ["i < n => i <= n"]);
        assert_eq!(nearby("if (n > 9) n /= 10;", "while (n > 9) n /= 10;"), ["repeat"]);
        assert_eq!(nearby("s += x;", "if (x > 0) s += x;"), ["s += x; only if x > 0"]);
        assert_eq!(nearby("if (x > 0) s += x;", "s += x;"), ["unwrap"]);
        assert_eq!(nearby("if (a < b) Go(1); else x = y;", "if (a > b) x = y; else Go(1);"), ["a < b => not a > b"]);
    }
}
