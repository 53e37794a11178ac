//! The static checker: from a syntax tree to the typed form in [`ir`](super::ir), or to Roslyn's refusals.
//!
//! It goes through a program in this order:
//!
//! | step | module |
//! |---|---|
//! | name the types, find their bases and members, lay them out | `declarations` |
//! | bind each body straight into typed nodes | `statements`, `expressions`, `calls`, `conversions` |
//! | follow the flow of each bound body | `flow` |
//! | copy generic code for its type arguments, and work out the captures | `instances`, `captures` |
//!
//! Whatever cannot be bound becomes [`FAILED`], whose type converts to anything, so one mistake is reported once.

#[macro_use]
mod report;

mod build;
mod calls;
mod captures;
mod catalogue;
mod choices;
mod constraints;
mod conversions;
mod declarations;
mod expressions;
mod flow;
mod instances;
mod lookup;
mod model;
mod relations;
mod scopes;
mod spelling;
mod statements;
mod type_names;
mod universe;
mod unknown;

use rustc_hash::FxHashMap;

use self::calls::{Pending, Resolutions};
use self::catalogue::{CATALOGUE, Catalogue};
use self::declarations::Declared;
use self::flow::FlowBuffers;
use self::report::Report;
use self::scopes::{Context, Frame, FunctionFacts, LocalFacts, Scopes};
use self::universe::Universe;
use super::ir::{Form, Id, LocalId, Module};
use super::types::{FunctionId, TypeId, TypeList};
use super::{Entry, Refusal, Types};
use crate::syntax::{NodeId, Tree};

/// The node of anything that was refused.
const FAILED: Id = Id(1);
const DROPPED: Id = Id(2);

/// How deep statements, expressions and types may nest.
const MAX_DEPTH: u32 = 420;
/// How many nodes may be bound, counting a lambda's each time that it is tried.
const MAX_WORK: u32 = 4_000_000;
/// Past this many remembered types and resolutions, a checker starts afresh.
const MAX_REMEMBERED: usize = 50_000;

/// Keep one for many checks: it reuses its buffers and caches, and no result depends on them.
#[derive(Default)]
pub struct Checker {
    module: Module,
    universe: Universe,
    resolutions: Resolutions,
    flow: FlowBuffers,
}

impl Checker {
    pub fn check(&mut self, tree: &Tree, entry: &Entry) -> Result<&Module, Refusal> {
        let mut binder = self.binder(tree);
        let start = binder.program(entry);
        binder.finish(start)?;
        self.module.types = self.universe.table.clone();
        Ok(&self.module)
    }

    pub fn types(&mut self, tree: &Tree, entry: &Entry) -> Types {
        let mut binder = self.binder(tree);
        binder.recorded = vec![TypeId::ERROR; tree.node_count()];
        binder.program(entry);
        binder.recorded_types()
    }

    fn binder<'t>(&'t mut self, tree: &'t Tree) -> Binder<'t> {
        // Sharing the table would make each new type copy it.
        self.module.types = CATALOGUE.universe.table.clone();
        if self.universe.type_count() == 0 || self.universe.weight() + self.resolutions.len() > MAX_REMEMBERED {
            self.universe = CATALOGUE.universe.clone();
            self.resolutions.clear();
        }
        self.universe.table.classes.clear();
        let mut binder = Binder {
            tree,
            library: &CATALOGUE,
            module: &mut self.module,
            universe: &mut self.universe,
            resolutions: &mut self.resolutions,
            flow: &mut self.flow,
            declared: Declared::default(),
            report: Report::default(),
            context: Context::default(),
            frame: Frame::default(),
            scopes: Scopes::default(),
            locals: Vec::with_capacity(32),
            functions: Vec::new(),
            stack: Vec::with_capacity(64),
            pending: Vec::new(),
            shadows: FxHashMap::default(),
            instances: FxHashMap::default(),
            uses: Vec::new(),
            calls: Vec::new(),
            recorded: Vec::new(),
            depth: 0,
            work: 0,
            nested_trials: 0,
        };
        binder.clear_module();
        binder
    }
}

/// The state of one check. Each module adds its methods.
struct Binder<'t> {
    tree: &'t Tree,
    library: &'static Catalogue,
    module: &'t mut Module,
    universe: &'t mut Universe,
    resolutions: &'t mut Resolutions,
    flow: &'t mut FlowBuffers,
    declared: Declared,
    report: Report,
    context: Context,
    frame: Frame,
    scopes: Scopes,
    /// Beside `module.locals` and `module.functions`.
    locals: Vec<LocalFacts>,
    functions: Vec<FunctionFacts>,
    /// The children of the nodes that are being built.
    stack: Vec<Id>,
    pending: Vec<Pending>,
    /// The value of each node that would be a constant without its choices and watches.
    shadows: FxHashMap<u32, Form>,
    instances: FxHashMap<(FunctionId, TypeList), FunctionId>,
    /// Each use of an outer function's local, and each call or closure of a nested function.
    uses: Vec<(FunctionId, LocalId)>,
    calls: Vec<(FunctionId, FunctionId)>,
    /// By syntax node. Empty unless types are asked for.
    recorded: Vec<TypeId>,
    depth: u32,
    work: u32,
    nested_trials: u32,
}

impl Binder<'_> {
    fn finish(&mut self, start: Option<FunctionId>) -> Result<(), Refusal> {
        if let Some(start) = start.filter(|_| self.report.failures == 0) {
            self.module.entry = start;
            self.instantiate();
            self.settle_captures();
        }
        self.report.verdict()?;
        self.module.nodes[FAILED.0 as usize].ty = TypeId::VOID;
        start.map(|_| ()).ok_or(Refusal::NoEntry)
    }

    /// Whether there is room to bind one more node. If so the caller lowers `depth` again afterwards.
    fn enter(&mut self, node: NodeId) -> bool {
        self.work += 1;
        if self.depth >= MAX_DEPTH || self.work > MAX_WORK || self.report.is_halted {
            self.stop(node);
            return false;
        }
        self.depth += 1;
        true
    }

    #[cold]
    fn stop(&mut self, node: NodeId) {
        if self.work > MAX_WORK {
            self.work = MAX_WORK;
            self.report.give_up("code that takes this long to check", self.tree.span(node));
        } else if !self.report.is_halted {
            unsupported!(self, node, "nesting deeper than 400 levels");
        }
    }

    fn record(&mut self, node: NodeId, ty: TypeId) {
        if let Some(recorded) = self.recorded.get_mut(node.index()) {
            *recorded = ty;
        }
    }
}
