//! Builds a variant of a draft's tree, for as long as it takes to compile it.

use smallvec::SmallVec;

use super::{Draft, Edit, Role, SpotId, Spots};
use crate::align::Place;
use crate::syntax::{Kind, Label, NodeId, Span, Tree};

type Nodes = SmallVec<[NodeId; 8]>;

impl Draft {
    /// Shows `read` the tree in which each spot holds what `fill` gives for it. `fill` gets what the spot holds now,
    /// which for a gap is absent. It may fill a gap with a `List` of statements.
    pub fn weave<T>(
        &mut self,
        fill: impl FnMut(&mut Tree, SpotId, NodeId) -> NodeId,
        read: impl FnOnce(&Tree) -> T,
    ) -> T {
        let tree = &mut self.code.tree;
        let checkpoint = tree.checkpoint();
        let root = Loom { tree, spots: &self.spots, fill }.node(self.root);
        tree.set_root(root);
        let result = read(tree);
        tree.set_root(self.root);
        tree.roll_back(checkpoint);
        result
    }

    /// Shows `read` the tree with `edits` made.
    pub fn apply<T>(&mut self, edits: &[Edit], read: impl FnOnce(&Tree) -> T) -> T {
        let fill = |tree: &mut Tree, spot, held| {
            let nodes: Nodes = edits.iter().filter(|edit| edit.spot == spot).map(|edit| edit.node).collect();
            match nodes[..] {
                [] => held,
                [only] => only,
                _ => tree.add(Label::new(Kind::List), &nodes, Span::default()),
            }
        };
        self.weave(fill, read)
    }
}

struct Loom<'a, F> {
    tree: &'a mut Tree,
    spots: &'a Spots,
    fill: F,
}

impl<F: FnMut(&mut Tree, SpotId, NodeId) -> NodeId> Loom<'_, F> {
    fn node(&mut self, id: NodeId) -> NodeId {
        let kind = self.tree.kind(id);
        let is_list = crate::align::shape::is_list(kind);
        let mut children = Nodes::new();
        for position in 0..self.tree.children(id).len() {
            let (child, start) = (self.tree.child(id, position), children.len());
            self.gap(Place::Before(child), &mut children);
            let woven = self.node(child);
            if woven != NodeId::ABSENT || !is_list {
                children.push(woven);
            }
            self.gap(Place::After(child), &mut children);
            if !is_list {
                self.brace(&mut children, start);
            }
        }
        if let Some(spot) = self.spots.gap(Place::Inside(id)) {
            let is_else = self.spots.all[spot].role == Role::Else;
            let start = children.len();
            self.gap(Place::Inside(id), &mut children);
            if is_else && children.len() > start {
                self.brace(&mut children, start);
                children.remove(start - 1);
            }
        }
        let unchanged = children[..] == *self.tree.children(id);
        let woven = if unchanged { id } else { self.tree.add(self.tree.label(id), &children, self.tree.span(id)) };
        self.spots.at(id).map_or(woven, |spot| (self.fill)(self.tree, spot, woven))
    }

    fn gap(&mut self, place: Place, into: &mut Nodes) {
        let Some(spot) = self.spots.gap(place) else { return };
        let filled = (self.fill)(self.tree, spot, NodeId::ABSENT);
        match self.tree.kind(filled) {
            Kind::Absent => {}
            Kind::List => into.extend_from_slice(self.tree.children(filled)),
            _ => into.push(filled),
        }
    }

    /// Makes one statement of those from `start` on.
    fn brace(&mut self, nodes: &mut Nodes, start: usize) {
        if nodes.len() > start + 1 {
            let block = self.tree.add(Label::new(Kind::Block), &nodes[start..], Span::default());
            nodes.truncate(start);
            nodes.push(block);
        }
    }
}
