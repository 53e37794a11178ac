//! A solution, ready to be aligned with.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Knowledge;
use crate::align::{Outline, Sort, Type};
use crate::engine::{Compiler, Machine};
use crate::repair::bench::Bench;
use crate::repair::draft::{Builder, Foreign};
use crate::repair::schema::{Observe, Schema};
use crate::search::{Embedding, mix};
use crate::syntax::{Kind, Label, NodeId, Symbol, Tree};

pub struct Reference {
    pub tree: Tree,
    pub outline: Outline,
    pub embedding: Embedding,
}

impl Foreign for Reference {
    fn tree(&self) -> &Tree {
        &self.tree
    }

    fn type_of(&self, id: NodeId) -> Type {
        self.outline.type_of(id)
    }
}

impl Reference {
    /// It has a bench of its own, so that it comes out the same whichever job asks first.
    pub fn read(
        source: &str,
        knowledge: &Knowledge,
        compiler: &mut Compiler,
        machine: &mut Machine,
    ) -> Option<Reference> {
        let mut bench = Bench::new(knowledge, compiler, machine, None);
        let mut draft = bench.draft(source)?;
        if let Some(mut schema) = Schema::compile(&mut draft, &mut bench, &[], Observe::Values) {
            schema.record_values(&mut draft, &mut bench);
        }
        // A copy has no spare room.
        let tree = draft.code.tree.clone();
        Some(Reference { embedding: Embedding::of(&tree), tree, outline: draft.outline })
    }

    /// The value of a variable, if it can stand wherever the variable is read.
    pub fn written_out(&self, variable: usize) -> Option<NodeId> {
        let variable = &self.outline.variables[variable];
        let is_read_once = variable.reads.len() == 1;
        let is_changed_in_place =
            matches!(variable.of_type.sort, Sort::Array | Sort::Collection | Sort::Other) && !is_read_once;
        let reads_input =
            |value: &NodeId| self.tree.descendants(*value).any(|id| self.tree.symbol(id) == Symbol::of("Console"));
        variable
            .definition
            .filter(|value| !is_changed_in_place && !reads_input(value) && self.tree.kind(*value) != Kind::Initialiser)
    }

    /// `value`, a copy of the variable's definition, with the cast that its declaration made silently.
    pub fn as_declared(&self, code: &mut Builder, variable: usize, value: NodeId) -> NodeId {
        let declared = self.outline.variables[variable].of_type;
        if declared.symbol != Symbol::of("double") || code.facts(value).of_type.sort != Sort::Integer {
            return value;
        }
        let real = code.named(Kind::Predefined, "double", &[]);
        code.make_typed(Label::new(Kind::Cast), &[real, value], declared)
    }
}

/// Solutions that earlier jobs have read and that are not on their exercise's panel.
#[derive(Default)]
pub struct Shelf {
    kept: FxHashMap<u64, Arc<Reference>>,
    source_bytes: usize,
}

impl Shelf {
    /// A reference takes some sixty times the memory of its text.
    const MOST_SOURCE_BYTES: usize = 128 << 10;

    pub fn get(&mut self, source: &str, bench: &mut Bench) -> Option<Arc<Reference>> {
        let knowledge = bench.knowledge;
        if let Some(known) = knowledge.studied().panel.iter().find(|reference| reference.tree.source() == source) {
            return Some(Arc::clone(known));
        }
        let key = mix(knowledge.studied().serial, Symbol::of(source).0);
        if let Some(known) = self.kept.get(&key).filter(|reference| reference.tree.source() == source) {
            return Some(Arc::clone(known));
        }
        if self.source_bytes > Shelf::MOST_SOURCE_BYTES {
            *self = Shelf::default();
        }
        let reference = Arc::new(Reference::read(source, knowledge, bench.compiler, bench.machine)?);
        self.source_bytes += source.len() + 100;
        self.kept.insert(key, Arc::clone(&reference));
        Some(reference)
    }
}
