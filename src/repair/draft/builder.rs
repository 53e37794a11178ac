//! A tree that grows, with what the search needs to know of each node.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::align::Type;
use crate::align::shape::opposite;
use crate::align::{Sort, shape};
use crate::search::{label_hash, mix};
use crate::syntax::{Kind, Label, NodeId, Op, Span, Symbol, Tree, needs_parentheses};

#[derive(Clone, Copy, Debug, Default)]
pub struct Facts {
    /// Equal for subtrees that differ at most in parentheses.
    pub hash: u64,
    /// One bit for each label below, for a quick guess at how much two subtrees share.
    pub labels: u64,
    /// The variables that it needs from outside, and those that it leaves declared. See [`Builder::bit`].
    pub uses: u64,
    pub declares: u64,
    pub size: u32,
    pub of_type: Type,
}

/// What an imported node turns into.
pub enum Swap {
    Keep,
    Node(NodeId),
    Rename(Symbol),
    Fail,
}

/// Code to import from, and the type of each of its nodes.
pub trait Foreign {
    fn tree(&self) -> &Tree;
    fn type_of(&self, id: NodeId) -> Type;
}

pub struct Untyped<'a>(pub &'a Tree);

impl Foreign for Untyped<'_> {
    fn tree(&self) -> &Tree {
        self.0
    }

    fn type_of(&self, _: NodeId) -> Type {
        Type::default()
    }
}

pub struct Builder {
    pub tree: Tree,
    facts: Vec<Facts>,
    bits: FxHashMap<Symbol, u64>,
}

impl Foreign for Builder {
    fn tree(&self) -> &Tree {
        &self.tree
    }

    fn type_of(&self, id: NodeId) -> Type {
        self.facts(id).of_type
    }
}

impl Default for Builder {
    fn default() -> Builder {
        Builder::new(Tree::new(""), std::iter::empty(), |_| Type::default())
    }
}

impl Builder {
    pub fn new(tree: Tree, variables: impl Iterator<Item = Symbol>, type_of: impl Fn(NodeId) -> Type) -> Builder {
        let mut builder =
            Builder { facts: Vec::with_capacity(4 * tree.node_count()), tree, bits: FxHashMap::default() };
        variables.for_each(|name| builder.track(name));
        for id in (0..builder.tree.node_count() as u32).map(NodeId) {
            builder.record(id, type_of(id));
        }
        builder
    }

    pub fn track(&mut self, variable: Symbol) {
        let bit = 1 << self.bits.len().min(63);
        self.bits.entry(variable).or_insert(bit);
    }

    /// A variable's bit. Those past the 63rd share one, which only lets more candidates reach the checker.
    pub fn bit(&self, variable: Symbol) -> u64 {
        self.bits.get(&variable).copied().unwrap_or(0)
    }

    pub fn facts(&self, id: NodeId) -> &Facts {
        &self.facts[id.index()]
    }

    pub fn same(&self, one: NodeId, other: NodeId) -> bool {
        self.facts(one).hash == self.facts(other).hash
    }

    /// A new node, with parentheses around the children that need them.
    pub fn make(&mut self, label: Label, children: &[NodeId]) -> NodeId {
        self.make_typed(label, children, Type::default())
    }

    pub fn make_typed(&mut self, label: Label, children: &[NodeId], of_type: Type) -> NodeId {
        let children: SmallVec<[NodeId; 6]> =
            children.iter().enumerate().map(|(position, child)| self.fit(label, position, *child)).collect();
        let id = self.tree.add(label, &children, Span::default());
        self.record(id, of_type);
        id
    }

    /// `child`, in parentheses if that place needs them.
    pub fn fit(&mut self, parent: Label, position: usize, child: NodeId) -> NodeId {
        if child == NodeId::ABSENT || !needs_parentheses(parent, position, self.tree.label(child)) {
            return child;
        }
        let id = self.tree.add(Label::new(Kind::Paren), &[child], Span::default());
        self.record(id, self.facts(child).of_type);
        id
    }

    pub fn plain(&mut self, kind: Kind, children: &[NodeId]) -> NodeId {
        self.make(Label::new(kind), children)
    }

    pub fn named(&mut self, kind: Kind, text: &str, children: &[NodeId]) -> NodeId {
        let symbol = self.tree.intern(text);
        self.make(Label::new(kind).with_symbol(symbol), children)
    }

    pub fn binary(&mut self, op: Op, left: NodeId, right: NodeId) -> NodeId {
        self.make(Label::new(Kind::Binary).with_op(op), &[left, right])
    }

    pub fn integer(&mut self, value: i64) -> NodeId {
        let digits = self.named(Kind::Integer, &value.unsigned_abs().to_string(), &[]);
        let id = if value < 0 { self.make(Label::new(Kind::Prefix).with_op(Op::Subtract), &[digits]) } else { digits };
        self.facts[id.index()].of_type = Type::INT;
        id
    }

    /// The plainest way to write the opposite of a condition.
    pub fn negate(&mut self, condition: NodeId) -> NodeId {
        let condition = self.tree.bare(condition);
        let label = self.tree.label(condition);
        match (label.kind, opposite(label.op)) {
            (Kind::Prefix, _) if label.op == Op::Not => self.tree.bare(self.tree.child(condition, 0)),
            (Kind::Binary, Some(op)) => self.relabel(condition, label.with_op(op)),
            _ => self.make_typed(Label::new(Kind::Prefix).with_op(Op::Not), &[condition], Type::BOOL),
        }
    }

    pub fn relabel(&mut self, id: NodeId, label: Label) -> NodeId {
        let children: SmallVec<[NodeId; 6]> = self.tree.children(id).into();
        self.make(label, &children)
    }

    pub fn with_child(&mut self, id: NodeId, position: usize, child: NodeId) -> NodeId {
        let mut children: SmallVec<[NodeId; 6]> = self.tree.children(id).into();
        children[position] = child;
        self.make(self.tree.label(id), &children)
    }

    /// Copies code of another tree, without its needless parentheses and in its plainest form. `swap` sees each
    /// node before its children.
    pub fn import(
        &mut self,
        from: &impl Foreign,
        id: NodeId,
        swap: &mut impl FnMut(&mut Builder, NodeId) -> Swap,
    ) -> Option<NodeId> {
        let (tree, id) = (from.tree(), from.tree().bare(id));
        let mut label = tree.label(id);
        match if id == NodeId::ABSENT { Swap::Node(id) } else { swap(self, id) } {
            Swap::Keep if label.symbol != Symbol::NONE && self.tree.text(label.symbol).is_empty() => {
                self.tree.intern(tree.name(id));
            }
            Swap::Keep => {}
            Swap::Node(node) => return Some(node),
            Swap::Rename(symbol) => label.symbol = symbol,
            Swap::Fail => return None,
        }
        let mut children = SmallVec::<[NodeId; 6]>::new();
        for child in tree.children(id) {
            children.push(self.import(from, *child, swap)?);
        }
        Some(self.make_plainest(label, &children, from.type_of(id)))
    }

    fn make_plainest(&mut self, mut label: Label, children: &[NodeId], of_type: Type) -> NodeId {
        const LENGTH: Symbol = Symbol::of("Length");
        const COUNT: Symbol = Symbol::of("Count");
        const IMPORTED: [Symbol; 6] = [
            Symbol::of("Math"),
            Symbol::of("Console"),
            Symbol::of("Convert"),
            Symbol::of("Array"),
            Symbol::of("MidpointRounding"),
            Symbol::of("StringSplitOptions"),
        ];
        match (label.kind, children) {
            (Kind::Member, &[target]) => match (label.symbol, self.facts(target).of_type.sort) {
                (LENGTH, Sort::Collection) => label.symbol = self.tree.intern("Count"),
                (COUNT, Sort::Array | Sort::Text) if of_type.is_known() => label.symbol = self.tree.intern("Length"),
                (name, _) if IMPORTED.contains(&name) && self.tree.symbol(target) == Symbol::of("System") => {
                    return self.make(Label::new(Kind::Name).with_symbol(name), &[]);
                }
                _ => {}
            },
            // Nested `if`s are one condition.
            (Kind::If, &[outer, body, NodeId::ABSENT]) => {
                if let [inner] = shape::statements_in(&self.tree, body)[..]
                    && let (Kind::If, &[condition, then, NodeId::ABSENT]) =
                        (self.tree.kind(inner), self.tree.children(inner))
                {
                    let both =
                        self.make_typed(Label::new(Kind::Binary).with_op(Op::And), &[outer, condition], Type::BOOL);
                    return self.make(label, &[both, then, NodeId::ABSENT]);
                }
            }
            _ => {}
        }
        self.make_typed(label, children, of_type)
    }

    fn record(&mut self, id: NodeId, of_type: Type) {
        let label = self.tree.label(id);
        let hash = label_hash(label);
        let mut facts = Facts {
            hash,
            labels: 1 << (hash >> 58),
            size: u32::from(id != NodeId::ABSENT),
            of_type,
            ..Facts::default()
        };
        for child in self.tree.children(id).iter().map(|child| &self.facts[child.index()]) {
            facts.hash = mix(facts.hash, child.hash);
            facts.labels |= child.labels;
            facts.uses |= child.uses & !facts.declares;
            facts.declares |= child.declares;
            facts.size += child.size;
        }
        match label.kind {
            Kind::Paren => facts = *self.facts(self.tree.child(id, 0)),
            Kind::Name => facts.uses = self.bit(label.symbol),
            Kind::Declarator | Kind::Declaration | Kind::Parameter => facts.declares |= self.bit(label.symbol),
            Kind::Lambda | Kind::Block | Kind::For | Kind::Foreach | Kind::While | Kind::Method | Kind::Query => {
                facts.declares = 0
            }
            _ => {}
        }
        self.facts.push(facts);
    }
}
