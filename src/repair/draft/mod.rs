//! A program under repair: its tree, the places where edits can go, and the code built for them.

mod builder;
mod spots;
mod weave;

pub use builder::{Builder, Facts, Foreign, Swap, Untyped};
pub use spots::{Role, Spot, SpotId, Spots};

use crate::align::shape::{condition, is_list, is_loop};
use crate::align::{Origin, Outline, Sort};
use crate::engine::{Compiler, Entry};
use crate::syntax::{Kind, Label, NodeId, Symbol, Tree};

/// Puts `node` at a spot. [`Draft::nothing`] deletes, and [`Draft::always`] and [`Draft::never`] stand for taking
/// a condition away with the code that it then rules out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    pub spot: SpotId,
    pub node: NodeId,
}

pub struct Draft {
    pub code: Builder,
    pub outline: Outline,
    pub spots: Spots,
    /// For each of the outline's variables, an expression that reads it.
    pub reads: Vec<NodeId>,
    /// The bits of the student's own variables.
    pub own_variables: u64,
    pub nothing: NodeId,
    pub always: NodeId,
    pub never: NodeId,
    root: NodeId,
}

impl Draft {
    pub fn new(tree: Tree, entry: &Entry, compiler: &mut Compiler) -> Draft {
        let outline = Outline::of(&tree, &compiler.types(&tree, entry), entry);
        let named = || outline.variables.iter().filter(|variable| variable.origin != Origin::Element);
        let root = tree.root();
        let mut code = Builder::new(tree, named().map(|variable| variable.name), |id| outline.type_of(id));
        let spots = Spots::of(&code, &outline);
        let own_variables = named().fold(0, |bits, variable| bits | code.bit(variable.name));
        let reads = outline.variables.iter().map(|variable| match variable.origin {
            Origin::Element => variable.node,
            _ => code.make_typed(Label::new(Kind::Name).with_symbol(variable.name), &[], variable.of_type),
        });
        let reads = reads.collect();
        let nothing = code.plain(Kind::Empty, &[]);
        let (always, never) = (code.named(Kind::Bool, "true", &[]), code.named(Kind::Bool, "false", &[]));
        Draft { code, outline, spots, reads, own_variables, nothing, always, never, root }
    }

    pub fn tree(&self) -> &Tree {
        &self.code.tree
    }

    pub fn spot(&self, id: SpotId) -> Spot {
        self.spots.all[id]
    }

    /// The parent of `id`, and which of its children `id` is.
    pub fn place(&self, id: NodeId) -> (NodeId, usize) {
        let parent = self.spots.parent(id);
        (parent, self.tree().children(parent).iter().position(|child| *child == id).unwrap_or(0))
    }

    /// The nearest node above `id` that is no parenthesis, and which of its children leads to `id`.
    pub fn context(&self, mut id: NodeId) -> (NodeId, usize) {
        while self.tree().kind(self.spots.parent(id)) == Kind::Paren {
            id = self.spots.parent(id);
        }
        self.place(id)
    }

    /// Whether a statement can have others beside it without new braces.
    pub fn is_listed(&self, statement: NodeId) -> bool {
        is_list(self.tree().kind(self.spots.parent(statement)))
    }

    /// The `if` or loop whose condition `id` is.
    pub fn governed(&self, id: NodeId) -> Option<NodeId> {
        let (parent, _) = self.context(id);
        (parent != NodeId::ABSENT && self.tree().bare(condition(self.tree(), parent)) == id).then_some(parent)
    }

    /// The edit that takes a statement away, if it can go.
    pub fn deletion(&self, statement: NodeId) -> Option<Edit> {
        let spot = self.spots.at(statement)?;
        Some(Edit { spot, node: if self.spot(spot).role == Role::Step { NodeId::ABSENT } else { self.nothing } })
    }

    /// For an edit that takes a condition away: its `if` or loop, and the branch that stays, or absent.
    pub fn survivor(&self, edit: Edit) -> Option<(NodeId, NodeId)> {
        let branch = [self.always, self.never].iter().position(|constant| *constant == edit.node)?;
        let statement = self.governed(self.spot(edit.spot).node)?;
        Some((
            statement,
            if is_loop(self.tree().kind(statement)) {
                NodeId::ABSENT
            } else {
                self.tree().child(statement, 1 + branch)
            },
        ))
    }

    /// A neutral name that the program does not use, and that is not one of `taken`.
    pub fn fresh_name(code: &mut Builder, outline: &Outline, origin: Origin, sort: Sort, taken: &[Symbol]) -> Symbol {
        let names: &[&str] = match (origin, sort) {
            (Origin::Counter, _) => &["i", "j", "k", "index"],
            (Origin::Lambda | Origin::Item, Sort::Char) => &["c", "letter", "symbol"],
            (Origin::Lambda | Origin::Parameter(_), _) => &["x", "y", "z", "item"],
            (Origin::Item, _) => &["item", "element"],
            (_, Sort::Bool) => &["flag", "found"],
            (_, Sort::Text) => &["text", "word"],
            (_, Sort::Array | Sort::Collection | Sort::Query) => &["items", "values"],
            _ => &["value", "other", "number"],
        };
        let is_free = |name: &String| !outline.names.contains(Symbol::of(name)) && !taken.contains(&Symbol::of(name));
        let numbered = (2..).map(|number| format!("{}{number}", names[0]));
        let name = names.iter().map(|name| (*name).to_owned()).chain(numbered).find(is_free).unwrap_or_default();
        let symbol = code.tree.intern(&name);
        code.track(symbol);
        symbol
    }
}
