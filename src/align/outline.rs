//! A program's methods and variables, with how each variable is used.

use rustc_hash::FxHashMap;

use super::shape::{each_unit, is_statement, target};
use super::{Type, ValueSet};
use crate::engine::{Entry, Types};
use crate::search::{Embedding, OwnNames, label_hash, mix};
use crate::syntax::{Kind, NodeId, Op, Symbol, Tree};

pub struct Outline {
    pub routines: Vec<Routine>,
    pub variables: Vec<Variable>,
    pub names: OwnNames,
    types: Vec<Type>,
    /// By node: the variable that it declares, names or, for an element, spells.
    variable_of: Vec<Option<u16>>,
}

/// A method, a constructor, a local function or the top-level statements.
pub struct Routine {
    pub node: NodeId,
    /// A `Block`, an `Arrow` or the `Unit`.
    pub body: NodeId,
    pub is_entry: bool,
    /// The hash of the parameters' types and the return type.
    pub signature: u64,
    pub embedding: Embedding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Field,
    Parameter(u8),
    Local,
    /// Declared in a `for` header.
    Counter,
    /// Declared by a `foreach`.
    Item,
    Lambda,
    /// Such as `numbers[i]`. It is no variable, but plays the part that an item plays elsewhere.
    Element,
}

/// Variables of one method with the same name and type count as one.
pub struct Variable {
    pub name: Symbol,
    /// Its first declaration, or for an element its first use.
    pub node: NodeId,
    pub routine: Option<usize>,
    pub origin: Origin,
    pub of_type: Type,
    pub reads: Vec<NodeId>,
    /// The initial value of a local that never gets another.
    pub definition: Option<NodeId>,
    /// The paper's usage set, and its embedding.
    pub statements: Vec<NodeId>,
    pub usage: Embedding,
    /// Empty until somebody runs the program.
    pub values: ValueSet,
}

/// Enough for any exercise, and a bound on the work of pairing.
const MOST_VARIABLES: usize = 400;

impl Outline {
    pub fn of(tree: &Tree, types: &Types, entry: &Entry) -> Outline {
        let named: Vec<Type> = types.names.iter().map(|name| Type::named(name)).collect();
        let of_node = |index| types.of_node.get(index).copied().flatten().map(|name: u16| named[usize::from(name)]);
        let outline = Outline {
            routines: Vec::new(),
            variables: Vec::new(),
            names: OwnNames::of(tree),
            types: (0..tree.node_count()).map(|index| of_node(index).unwrap_or_default()).collect(),
            variable_of: vec![None; tree.node_count()],
        };
        let mut walk = Walk { tree, entry, outline, by_name: FxHashMap::default(), contexts: Vec::new() };
        for id in tree.descendants(tree.root()).filter(|id| tree.kind(*id) == Kind::Field) {
            tree.children(id)[1..].iter().for_each(|declarator| walk.declare(*declarator, None, Origin::Field));
        }
        let has_top_level = tree.children(tree.root()).iter().any(|id| is_statement(tree.kind(*id)));
        let routine = has_top_level.then(|| walk.open(tree.root(), tree.root()));
        walk.visit(tree.root(), NodeId::ABSENT, routine, Origin::Local);
        walk.finish()
    }

    pub fn type_of(&self, id: NodeId) -> Type {
        self.types.get(id.index()).copied().unwrap_or_default()
    }

    pub fn variable_of(&self, id: NodeId) -> Option<usize> {
        self.variable_of.get(id.index()).copied().flatten().map(usize::from)
    }

    /// The numbers of the variables that code in `routine` can use.
    pub fn variables_in(&self, routine: usize) -> impl Iterator<Item = usize> + '_ {
        (0..self.variables.len()).filter(move |number| self.variables[*number].routine.is_none_or(|own| own == routine))
    }
}

struct Walk<'a> {
    tree: &'a Tree,
    entry: &'a Entry,
    outline: Outline,
    by_name: FxHashMap<(Option<usize>, Symbol), usize>,
    /// For each variable, what stands directly above each of its uses.
    contexts: Vec<Vec<u64>>,
}

impl Walk<'_> {
    fn open(&mut self, node: NodeId, body: NodeId) -> usize {
        let tree = self.tree;
        let parameters = if tree.kind(node) == Kind::Method { tree.children(tree.child(node, 2)) } else { &[] };
        let is_entry = match self.entry {
            Entry::Console => tree.kind(node) == Kind::Unit || tree.name(node) == "Main",
            Entry::Method { name, arity } => tree.name(node) == name && parameters.len() == *arity,
        };
        let types = parameters.iter().chain([&node]).map(|id| self.outline.type_of(*id).symbol.0);
        let embedding = Embedding::of_nodes(tree, &[body], &self.outline.names, Embedding::DEFAULT_LEVELS);
        self.outline.routines.push(Routine { node, body, is_entry, signature: types.fold(0, mix), embedding });
        self.outline.routines.len() - 1
    }

    fn visit(&mut self, id: NodeId, parent: NodeId, routine: Option<usize>, origin: Origin) {
        let tree = self.tree;
        let children = tree.children(id);
        match tree.kind(id) {
            Kind::Method | Kind::Constructor => {
                let body = children[children.len() - 1];
                let routine = Some(self.open(id, body));
                let parameters = tree.child(id, if tree.kind(id) == Kind::Method { 2 } else { 0 });
                for (position, parameter) in tree.children(parameters).iter().enumerate() {
                    self.declare(*parameter, routine, Origin::Parameter(position as u8));
                }
                return self.visit(body, id, routine, Origin::Local);
            }
            Kind::Using | Kind::Enum => return,
            Kind::Declarator | Kind::Declaration if tree.kind(parent) != Kind::Field => {
                self.declare(id, routine, origin);
            }
            Kind::Parameter => self.declare(id, routine, Origin::Lambda),
            Kind::Name => {
                let scopes = [routine, None, Some(0)];
                if let Some(&number) = scopes.iter().find_map(|scope| self.by_name.get(&(*scope, tree.symbol(id)))) {
                    self.note_use(number, id, parent);
                }
            }
            _ => {}
        }
        for (position, child) in children.iter().enumerate() {
            let (routine, origin) = match (tree.kind(id), position) {
                (Kind::Class | Kind::Struct, _) => (None, Origin::Local),
                (Kind::For, 0) => (routine, Origin::Counter),
                (Kind::Foreach, 0) => (routine, Origin::Item),
                (Kind::Clause, _) => (routine, Origin::Lambda),
                (Kind::List | Kind::Local, _) => (routine, origin),
                _ => (routine, Origin::Local),
            };
            self.visit(*child, id, routine, origin);
        }
        if let (Kind::Index, &[sequence, index]) = (tree.kind(id), children)
            && let (Some(_), Some(counter)) = (self.outline.variable_of(sequence), self.outline.variable_of(index))
            && tree.kind(sequence) == Kind::Name
            && self.outline.variables[counter].origin == Origin::Counter
        {
            let name = Symbol(mix(tree.symbol(sequence).0, tree.symbol(index).0));
            if let Some(number) = self.find_or_add(id, name, routine, Origin::Element) {
                self.note_use(number, id, parent);
            }
        }
    }

    fn declare(&mut self, id: NodeId, routine: Option<usize>, origin: Origin) {
        let Some(number) = self.find_or_add(id, self.tree.symbol(id), routine, origin) else { return };
        let variable = &mut self.outline.variables[number];
        let is_defined = variable.node == id && origin == Origin::Local && self.tree.kind(id) == Kind::Declarator;
        variable.definition = self.tree.child(id, 0).present().filter(|_| is_defined);
        self.outline.variable_of[id.index()] = Some(number as u16);
    }

    fn find_or_add(&mut self, node: NodeId, name: Symbol, routine: Option<usize>, origin: Origin) -> Option<usize> {
        let (of_type, variables) = (self.outline.type_of(node), &mut self.outline.variables);
        let is_same = |other: &Variable| {
            other.of_type == of_type && (other.origin == Origin::Lambda) == (origin == Origin::Lambda)
        };
        let known = self.by_name.get(&(routine, name)).copied().filter(|number| is_same(&variables[*number]));
        if known.is_some() || variables.len() == MOST_VARIABLES {
            return known;
        }
        let (reads, statements, usage, values) = Default::default();
        variables.push(Variable {
            name,
            node,
            routine,
            origin,
            of_type,
            reads,
            definition: None,
            statements,
            usage,
            values,
        });
        self.contexts.push(Vec::new());
        self.by_name.insert((routine, name), variables.len() - 1);
        Some(variables.len() - 1)
    }

    fn note_use(&mut self, number: usize, id: NodeId, parent: NodeId) {
        let tree = self.tree;
        self.outline.variable_of[id.index()] = Some(number as u16);
        let is_first = tree.child(parent, 0) == id;
        self.contexts[number].push(mix(label_hash(self.outline.names.anonymous(tree, parent)), u64::from(is_first)));
        let variable = &mut self.outline.variables[number];
        if target(tree, parent) == Some(id) || (tree.kind(parent) == Kind::Tuple && tree.op(parent) == Op::None) {
            variable.definition = None;
        } else {
            variable.reads.push(id);
        }
    }

    fn finish(mut self) -> Outline {
        let (tree, outline) = (self.tree, &mut self.outline);
        for routine in &outline.routines {
            each_unit(tree, routine.body, &mut |unit| {
                for number in tree.descendants(unit).filter_map(|id| outline.variable_of[id.index()]) {
                    let statements = &mut outline.variables[usize::from(number)].statements;
                    if statements.last() != Some(&unit) && statements.len() < 24 {
                        statements.push(unit);
                    }
                }
            });
        }
        for (variable, contexts) in outline.variables.iter_mut().zip(self.contexts) {
            // Variables of one statement share all its nodes, so the place of each in it must count too.
            variable.usage = Embedding::of_nodes(tree, &variable.statements, &outline.names, Embedding::DEFAULT_LEVELS)
                .with(contexts.into_iter().map(|context| (context, 3)));
        }
        self.outline
    }
}
