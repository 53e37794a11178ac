//! The order of the code. What most runs execute is kept together, apart from what few do.

use super::code::{Instruction, Target};
use super::{Emitter, Placed};
use crate::syntax::NodeId;

/// Until the sections are joined, a position has its section's number above this many bits.
const OFFSET_BITS: u32 = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Main,
    /// The copies of statements that look at each of their choices.
    Choosing,
    Alternatives,
}

#[derive(Default)]
pub(super) struct Code {
    pub instructions: Vec<Instruction>,
    origins: Vec<NodeId>,
}

impl Emitter<'_> {
    #[inline]
    pub(super) fn add(&mut self, instruction: Instruction) {
        self.add_unpaid(instruction);
        self.cost = self.cost.saturating_add(1);
    }

    /// For an instruction that the program's text does not ask for.
    #[inline]
    pub(super) fn add_unpaid(&mut self, instruction: Instruction) {
        let code = &mut self.scratch.sections[self.section as usize];
        code.instructions.push(instruction);
        code.origins.push(self.at);
    }

    pub(super) fn here(&self) -> Target {
        let offset = self.scratch.sections[self.section as usize].instructions.len();
        Target((self.section as u32) << OFFSET_BITS | offset as u32)
    }

    pub(super) fn replace(&mut self, position: Target, instruction: Instruction) {
        let (section, offset) = split(position);
        self.scratch.sections[section].instructions[offset as usize] = instruction;
    }

    pub(super) fn label(&mut self) -> Target {
        self.scratch.labels.push(Placed::NOT_YET);
        Target(self.scratch.labels.len() as u32 - 1)
    }

    pub(super) fn place(&mut self, label: Target) {
        let placed = Placed { position: self.here(), cost: self.cost };
        if let Some(slot) = self.scratch.labels.get_mut(label.0 as usize) {
            *slot = placed;
        }
    }

    pub(super) fn placed(&self, label: Target) -> Placed {
        self.scratch.labels.get(label.0 as usize).copied().unwrap_or(Placed::NOT_YET)
    }

    /// Moves the sections into the program, and turns labels into positions there.
    pub(super) fn join_sections(&mut self) {
        let starts = self.scratch.sections.each_mut().map(|section| {
            let start = self.program.code.len() as u32;
            self.program.code.append(&mut section.instructions);
            self.program.origins.append(&mut section.origins);
            start
        });
        let locate = |position| {
            let (section, offset) = split(position);
            starts.get(section).map_or(Target::NOWHERE, |start| Target(start + offset))
        };
        self.program.alternatives.iter_mut().for_each(|target| *target = locate(*target));

        // Backwards, so that a jump to a later jump can take over that one's final target.
        for position in (0..self.program.code.len()).rev() {
            let mut instruction = self.program.code[position];
            let Some(target) = instruction.target_mut() else { continue };
            *target = locate(self.placed(*target).position);
            if target.0 as usize > position
                && let Some(&Instruction::Jump(further)) = self.program.code.get(target.0 as usize)
            {
                *target = further;
            }
            self.program.code[position] = instruction;
        }
    }
}

fn split(position: Target) -> (usize, u32) {
    ((position.0 >> OFFSET_BITS) as usize, position.0 % (1 << OFFSET_BITS))
}
