//! Turns the checker's typed tree into register bytecode, in time linear in its size.
//!
//! Fuel is paid in advance, once a call and once a turn of a loop, for the longest path through the function or
//! the loop's body. A `Choice` costs what its original does, so alternatives do not slow the runs that skip them.

mod calls;
mod choices;
pub mod code;
mod control;
mod handlers;
mod operators;
mod places;
mod program;
mod registers;
mod sections;
mod values;

pub use program::{Constant, Program, Routine};

use rustc_hash::FxHashMap;

use self::code::{Instruction, Operation, Register, Target};
use self::handlers::Protected;
use self::sections::{Code, Section};
use super::ir::{Id, LocalId, Module};
use super::types::FunctionId;
use crate::syntax::NodeId;

/// Bounds the emitter's own recursion.
const MAX_DEPTH: u32 = 2_000;
/// Bounds its work, since a node may have several parents.
const MAX_VISITS: usize = 1 << 24;

impl Program {
    /// Writes the bytecode of `module` over whatever was here.
    pub(super) fn emit(&mut self, module: &Module) {
        self.clear();
        self.types.clone_from(&module.types);
        self.statics.clone_from(&module.statics);
        self.unreachable.clone_from(&module.unreachable);
        (self.initialiser, self.entry) = (module.initialiser, module.entry);
        if module.functions.len() <= module.entry.0 as usize {
            return;
        }
        self.parameters.extend(module.parameters(module.entry).iter().map(|&local| module.local(local).ty));

        let mut scratch = std::mem::take(&mut self.scratch);
        scratch.prepare(module);
        let mut emitter = Emitter {
            module,
            program: self,
            scratch: &mut scratch,
            at: NodeId::ABSENT,
            section: Section::Main,
            takes_originals: false,
            shortcuts: 0,
            free: 0,
            frame_size: 0,
            cost: 0,
            depth: 0,
            visits: 0,
        };
        for function in 0..module.functions.len() {
            let routine = emitter.function(FunctionId(function as u32));
            emitter.program.routines.push(routine);
        }
        emitter.join_sections();
        self.scratch = scratch;
    }
}

/// The buffers that outlive one emission.
#[derive(Default)]
struct Scratch {
    sections: [Code; 3],
    /// The choices in the statement at hand.
    choices: Vec<u32>,
    /// By [`LocalId`], its register in the current function.
    homes: Vec<Option<Register>>,
    /// The locals that have a home, the latest last.
    housed: Vec<LocalId>,
    /// By node, whether it can change a local, once that is known.
    assigns: Vec<Option<bool>>,
    labels: Vec<Placed>,
    /// The `try` statements around the current node, the innermost last.
    protected: Vec<Protected>,
    /// The string constants by the hash of their text.
    strings: FxHashMap<u64, u32>,
}

impl Scratch {
    fn prepare(&mut self, module: &Module) {
        self.homes.resize(module.locals.len(), None);
        self.assigns.clear();
        self.assigns.resize(module.nodes.len(), None);
        self.labels.clear();
        self.labels.resize(module.label_count as usize, Placed::NOT_YET);
        self.strings.clear();
    }
}

#[derive(Clone, Copy)]
struct Placed {
    position: Target,
    /// The emitter's `cost` at the label.
    cost: u32,
}

impl Placed {
    const NOT_YET: Placed = Placed { position: Target::NOWHERE, cost: 0 };
}

struct Emitter<'a> {
    module: &'a Module,
    program: &'a mut Program,
    scratch: &'a mut Scratch,
    /// The syntax that the next instruction is put down to.
    at: NodeId,
    section: Section,
    /// Whether each `Choice` is emitted as its original alone.
    takes_originals: bool,
    shortcuts: u32,
    /// The first register that is not in use.
    free: u16,
    frame_size: u16,
    /// The fuel for the code so far of the innermost loop or function.
    cost: u32,
    depth: u32,
    visits: usize,
}

impl Emitter<'_> {
    fn function(&mut self, id: FunctionId) -> Routine {
        let (module, function) = (self.module, self.module.function(id));
        if function.is_template {
            return Routine { start: Target::NOWHERE.0, ..Routine::default() };
        }
        (self.at, self.free, self.frame_size, self.cost) = (function.at, 0, 0, 0);
        let start = self.here().0;
        module.parameters(id).iter().for_each(|&local| self.house(local));
        let parameters = self.free;
        module.captures(id).iter().for_each(|&local| self.house(local));
        let captures = self.free;
        self.house_locals_of(function.body);
        let locals = self.free;

        if function.is_iterator {
            // The first resumption starts after these two instructions.
            let sequence = self.temporary();
            self.compute(sequence, Operation::Suspend(id, function.returns));
            self.add(Instruction::Return(sequence));
        }
        for &parameter in module.parameters(id) {
            if self.is_in_cell(parameter) {
                let home = self.home(parameter);
                self.compute(home, Operation::Cell(home));
            }
        }
        self.effect(function.body);
        self.add(Instruction::ReturnNothing);
        self.evict_locals(0);
        Routine { start, cost: self.cost.saturating_add(4), parameters, captures, locals, size: self.frame_size }
    }

    /// Does the work for one node, and then frees the temporaries that it took.
    #[inline]
    fn within(&mut self, id: Id, work: impl FnOnce(&mut Self)) {
        if !self.descend() {
            return;
        }
        let (at, free) = (self.at, self.free);
        self.at = self.module.node(id).at.present().unwrap_or(at);
        work(self);
        (self.at, self.free) = (at, free);
        self.depth -= 1;
    }

    /// If this is true, the caller lowers `depth` again when it is done.
    #[inline]
    fn descend(&mut self) -> bool {
        self.visits += 1;
        if self.depth >= MAX_DEPTH || self.visits > MAX_VISITS {
            self.give_up("a program this large or this deeply nested");
            return false;
        }
        self.depth += 1;
        true
    }

    #[cold]
    fn give_up(&mut self, obstacle: &'static str) {
        self.program.obstacle.get_or_insert(obstacle);
    }

    fn compute(&mut self, result: Register, operation: Operation) {
        self.add(Instruction::Compute(result, operation));
        self.cost = self.cost.saturating_add(5);
    }
}
