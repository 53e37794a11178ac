//! A compiled program.

use std::ops::Range;

use rust_decimal::Decimal;

use super::Scratch;
use super::code::{Instruction, Target};
use crate::engine::library::Native;
use crate::engine::types::{FunctionId, TypeId, TypeList, TypeTable};
use crate::syntax::NodeId;

/// What a `Compiler` writes and a `Machine` runs. Keep one for many compilations: it reuses its buffers.
#[derive(Default)]
pub struct Program {
    pub(in crate::engine) types: TypeTable,
    pub(in crate::engine) code: Vec<Instruction>,
    /// The syntax that each instruction came from.
    pub(in crate::engine) origins: Vec<NodeId>,
    /// By [`FunctionId`].
    pub(in crate::engine) routines: Vec<Routine>,
    pub(in crate::engine) sites: Vec<Site>,
    pub(in crate::engine) constants: Vec<Constant>,
    pub(in crate::engine) text: Vec<u16>,
    /// The jump tables of the choices.
    pub(in crate::engine) alternatives: Vec<Target>,
    /// By number.
    pub(in crate::engine) choices: Vec<Choice>,
    pub(in crate::engine) statics: Vec<TypeId>,
    pub(in crate::engine) initialiser: Option<FunctionId>,
    pub(in crate::engine) entry: FunctionId,
    pub(in crate::engine) parameters: Vec<TypeId>,
    /// Why it cannot be run, if the bytecode cannot express it.
    pub(in crate::engine) obstacle: Option<&'static str>,
    pub(super) offered: Vec<bool>,
    pub(super) unreachable: Vec<NodeId>,
    pub(super) scratch: Scratch,
}

impl Program {
    /// Whether a run may take this child of this `Choice`.
    pub fn offers(&self, choice: usize, child: usize) -> bool {
        let offered = self.choices.get(choice).map_or(&[][..], |choice| &self.offered[choice.offered.clone()]);
        child == 0 || offered.get(child) == Some(&true)
    }

    /// The statements that Roslyn would warn of as unreachable (CS0162): the first of each stretch.
    pub fn unreachable(&self) -> &[NodeId] {
        &self.unreachable
    }

    /// The bits of the shortcuts that a run with these choices may not take.
    pub(in crate::engine) fn shortcuts_closed_by(&self, children: &[u16]) -> u64 {
        // Nearly all are 0, and a chunk of those is passed over at once.
        let chunks = children.chunks(32).zip(self.choices.chunks(32));
        let chosen = chunks.filter(|(children, _)| children.iter().fold(0, |any, child| any | child) != 0);
        let pairs = chosen.flat_map(|(children, choices)| children.iter().zip(choices));
        pairs.fold(0, |bits, (&child, choice)| if child == 0 { bits } else { bits | choice.shortcuts })
    }

    pub(super) fn clear(&mut self) {
        self.code.clear();
        self.origins.clear();
        self.routines.clear();
        self.sites.clear();
        self.constants.clear();
        self.text.clear();
        self.alternatives.clear();
        self.choices.clear();
        self.parameters.clear();
        self.offered.clear();
        self.obstacle = None;
    }
}

#[derive(Default)]
pub struct Choice {
    /// Its part of `Program::offered`.
    pub(super) offered: Range<usize>,
    /// The bits of the shortcuts that pass it by.
    pub(super) shortcuts: u64,
}

/// A function's code and the shape of its frame: parameters, captures, locals, then temporaries.
#[derive(Clone, Copy, Debug, Default)]
pub struct Routine {
    pub start: u32,
    /// The fuel for one call, apart from its loops.
    pub cost: u32,
    /// This and the next three are the registers at which each part of the frame ends.
    pub parameters: u16,
    pub captures: u16,
    pub locals: u16,
    pub size: u16,
}

/// One call of a member of the library.
#[derive(Clone, Copy)]
pub struct Site {
    pub native: Native,
    pub returns: TypeId,
    pub type_arguments: TypeList,
    pub has_this: bool,
}

/// A run makes its object when it first needs it.
#[derive(Clone, Debug)]
pub enum Constant {
    /// A part of `Program::text`.
    Text(Range<usize>),
    Decimal(Decimal),
}
