//! Two inputs read in the wrong order. Mending that changes what is declared, which no edit at a spot can.

use std::rc::Rc;

use super::Hunt;
use super::base::Base;
use crate::align::shape::{is_list, statements_in};
use crate::engine::Program;
use crate::repair::text::Splice;
use crate::syntax::{Kind, NodeId, Span, Tree, parse_draft};

const MOST_SWAPS: usize = 6;
const ODDNESS: u32 = 20;

impl Hunt<'_> {
    /// Exchanges the names of two neighbouring declarations that read a line in the same way.
    pub(super) fn swap_inputs(&mut self, base: &Rc<Base>) {
        let tree = &base.tree;
        let lists = tree.descendants(tree.root()).filter(|id| is_list(tree.kind(*id)));
        let neighbours = |list| {
            statements_in(tree, list)
                .windows(2)
                .filter_map(|pair| alike_readings(tree, pair[0], pair[1]))
                .collect::<Vec<_>>()
        };
        for (one, other) in lists.flat_map(neighbours).take(MOST_SWAPS) {
            let rename = |old: Span, new: Span| Splice::new(old.range(), &tree.source()[new.range()]);
            let Some(revision) = base.start().then(vec![rename(one, other), rename(other, one)]) else { continue };
            let mut program = Program::default();
            if self.size_of(&revision).cost() + ODDNESS < self.ceiling()
                && parse_draft(&revision.text)
                    .is_ok_and(|swapped| self.bench.compile(&swapped, swapped.node_count(), &mut program))
                && self.bench.is_right((&program).into())
            {
                self.consider(base, revision, ODDNESS);
            }
        }
    }
}

/// Where the two names stand.
fn alike_readings(tree: &Tree, one: NodeId, other: NodeId) -> Option<(Span, Span)> {
    let reading = |statement: NodeId| {
        let (Kind::Local, &[_, declarator]) = (tree.kind(statement), tree.children(statement)) else { return None };
        let (value, start) = (tree.child(declarator, 0), tree.span(declarator).start);
        let name = Span { start, end: start + tree.name(declarator).len() as u32 };
        let is_plain = tree.source().get(name.range()) == Some(tree.name(declarator));
        (is_plain && tree.descendants(value).any(|id| tree.name(id) == "ReadLine")).then_some((name, value))
    };
    let ((one, first), (other, second)) = reading(one).zip(reading(other))?;
    tree.descendants(first)
        .map(|id| tree.label(id))
        .eq(tree.descendants(second).map(|id| tree.label(id)))
        .then_some((one, other))
}
