//! The arena that holds a program's nodes, with spans in a side table.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Kind, Modifiers, Op, Symbol};

/// One node may be the child of several: repair shares subtrees between a statement and its alternatives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

impl NodeId {
    /// The one [`Kind::Absent`] node of every tree.
    pub const ABSENT: NodeId = NodeId(0);

    pub fn present(self) -> Option<NodeId> {
        (self != NodeId::ABSENT).then_some(self)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Byte offsets into the submitted text. A node that was not parsed has the empty span at 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

/// A node apart from its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub kind: Kind,
    pub op: Op,
    pub modifiers: Modifiers,
    pub symbol: Symbol,
}

impl Label {
    pub const fn new(kind: Kind) -> Label {
        Label { kind, op: Op::None, modifiers: Modifiers::NONE, symbol: Symbol::NONE }
    }

    pub const fn with_op(self, op: Op) -> Label {
        Label { op, ..self }
    }

    pub const fn with_symbol(self, symbol: Symbol) -> Label {
        Label { symbol, ..self }
    }

    pub const fn with_modifiers(self, modifiers: Modifiers) -> Label {
        Label { modifiers, ..self }
    }
}

#[derive(Clone, Copy, Debug)]
struct Node {
    label: Label,
    first_child: u32,
    child_count: u32,
}

/// The size of a tree at some moment, to which it can be cut back.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    nodes: usize,
    children: usize,
}

#[derive(Clone, Debug)]
pub struct Tree {
    source: Arc<str>,
    root: NodeId,
    nodes: Vec<Node>,
    spans: Vec<Span>,
    children: Vec<NodeId>,
    texts: FxHashMap<Symbol, Box<str>>,
}

impl Tree {
    pub fn new(source: impl Into<Arc<str>>) -> Tree {
        Tree {
            source: source.into(),
            root: NodeId::ABSENT,
            nodes: vec![Node { label: Label::new(Kind::Absent), first_child: 0, child_count: 0 }],
            spans: vec![Span::default()],
            children: Vec::new(),
            texts: FxHashMap::default(),
        }
    }

    pub fn source(&self) -> &str {
        &self.source
    }

    pub fn root(&self) -> NodeId {
        self.root
    }

    pub fn set_root(&mut self, root: NodeId) {
        self.root = root;
    }

    /// One more than the largest [`NodeId`].
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn label(&self, id: NodeId) -> Label {
        self.nodes[id.index()].label
    }

    pub fn kind(&self, id: NodeId) -> Kind {
        self.label(id).kind
    }

    pub fn op(&self, id: NodeId) -> Op {
        self.label(id).op
    }

    pub fn modifiers(&self, id: NodeId) -> Modifiers {
        self.label(id).modifiers
    }

    pub fn symbol(&self, id: NodeId) -> Symbol {
        self.label(id).symbol
    }

    pub fn span(&self, id: NodeId) -> Span {
        self.spans[id.index()]
    }

    pub fn children(&self, id: NodeId) -> &[NodeId] {
        let node = &self.nodes[id.index()];
        &self.children[node.first_child as usize..][..node.child_count as usize]
    }

    /// The child at `position`, or [`NodeId::ABSENT`].
    pub fn child(&self, id: NodeId, position: usize) -> NodeId {
        self.children(id).get(position).copied().unwrap_or(NodeId::ABSENT)
    }

    /// The text of the node's symbol.
    pub fn name(&self, id: NodeId) -> &str {
        self.text(self.symbol(id))
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        self.texts.get(&symbol).map_or("", |text| text)
    }

    /// The node as the student wrote it.
    pub fn written(&self, id: NodeId) -> &str {
        &self.source[self.span(id).range()]
    }

    /// The expression inside any parentheses.
    pub fn bare(&self, mut id: NodeId) -> NodeId {
        while self.kind(id) == Kind::Paren {
            id = self.child(id, 0);
        }
        id
    }

    /// `id` and all below it, parents first, in the order of the children. Absent nodes are left out.
    pub fn descendants(&self, id: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        let mut pending: smallvec::SmallVec<[NodeId; 32]> = id.present().into_iter().collect();
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(self.children(next).iter().rev().filter_map(|child| child.present()));
            Some(next)
        })
    }

    pub fn intern(&mut self, text: &str) -> Symbol {
        let symbol = Symbol::of(text);
        self.texts.entry(symbol).or_insert_with(|| text.into());
        symbol
    }

    pub fn add(&mut self, label: Label, children: &[NodeId], span: Span) -> NodeId {
        let id = NodeId(self.nodes.len() as u32);
        self.nodes.push(Node { label, first_child: self.children.len() as u32, child_count: children.len() as u32 });
        self.children.extend_from_slice(children);
        self.spans.push(span);
        id
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { nodes: self.nodes.len(), children: self.children.len() }
    }

    /// Drops every node added since `checkpoint`.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.nodes.truncate(checkpoint.nodes);
        self.spans.truncate(checkpoint.nodes);
        self.children.truncate(checkpoint.children);
    }
}
