//! Fills a template's holes with the student's variables that are most like the solutions' own.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::align::{Origin, likeness};
use crate::repair::draft::{Builder, Draft, Swap};
use crate::repair::knowledge::{Hole, Studied, Template, hole_number};
use crate::repair::pool::Doubt;
use crate::syntax::{Kind, Label, NodeId, Symbol};

/// For each hole, the node that fills it. An operand's is absent until it is known.
pub type Filling = SmallVec<[NodeId; 7]>;

pub struct Binder<'a> {
    studied: &'a Studied,
    routine: usize,
    variables: Vec<usize>,
    /// For a solution's variable, how like it each of `variables` is.
    likeness: FxHashMap<(u16, u16), Vec<u8>>,
}

impl<'a> Binder<'a> {
    pub fn new(studied: &'a Studied, draft: &Draft, routine: usize) -> Binder<'a> {
        Binder {
            studied,
            routine,
            variables: draft.outline.variables_in(routine).take(40).collect(),
            likeness: FxHashMap::default(),
        }
    }

    /// The few best ways to fill the template.
    pub fn fillings(&mut self, draft: &mut Draft, template: &Template, most: usize) -> SmallVec<[(Doubt, Filling); 4]> {
        let mut ways: SmallVec<[(Doubt, Filling); 4]> = smallvec::smallvec![(0, Filling::new())];
        let mut fresh = SmallVec::<[Symbol; 4]>::new();
        for hole in &template.holes {
            let choices = self.choices(draft, hole, &mut fresh);
            let mut longer = SmallVec::<[(Doubt, Filling); 16]>::new();
            for (doubt, way) in &ways {
                for (own, node) in choices.iter().filter(|(_, node)| *node == NodeId::ABSENT || !way.contains(node)) {
                    longer.push((doubt + own, way.iter().copied().chain([*node]).collect()));
                }
            }
            longer.sort_by_key(|(doubt, _)| *doubt);
            ways = longer.into_iter().take(most.max(3)).collect();
        }
        ways.truncate(most);
        ways
    }

    fn choices(
        &mut self,
        draft: &mut Draft,
        hole: &Hole,
        fresh: &mut SmallVec<[Symbol; 4]>,
    ) -> SmallVec<[(Doubt, NodeId); 8]> {
        let name = |code: &mut Builder, symbol| code.make(Label::new(Kind::Name).with_symbol(symbol), &[]);
        let (of_type, argument, examples) = match hole {
            Hole::Operand(_) => return smallvec::smallvec![(0, NodeId::ABSENT)],
            Hole::Fresh(origin, sort) => {
                fresh.push(Draft::fresh_name(&mut draft.code, &draft.outline, *origin, *sort, fresh));
                return smallvec::smallvec![(0, name(&mut draft.code, fresh[fresh.len() - 1]))];
            }
            Hole::Routine(signature) => {
                let routines = draft.outline.routines.iter().filter(|routine| routine.signature == *signature).take(2);
                let named: Vec<_> = routines
                    .map(|routine| (20 * Doubt::from(routine.is_entry), draft.code.tree.symbol(routine.node)))
                    .collect();
                return named.into_iter().map(|(doubt, symbol)| (doubt, name(&mut draft.code, symbol))).collect();
            }
            Hole::Variable { of_type, argument, examples } => (*of_type, *argument, examples),
        };
        let mut scores = SmallVec::<[u8; 32]>::from_elem(0, self.variables.len());
        for example in examples {
            let other = &self.studied.panel[usize::from(example.0)].outline.variables[usize::from(example.1)];
            let score = |own: &usize| {
                Some(&draft.outline.variables[*own])
                    .filter(|own| own.of_type.resembles(other.of_type))
                    .map_or(0, |own| likeness(own, other) as u8)
            };
            let known = self.likeness.entry(*example).or_insert_with(|| self.variables.iter().map(score).collect());
            scores.iter_mut().zip(known).for_each(|(best, score)| *best = (*best).max(*score));
        }
        let is_entry = draft.outline.routines[self.routine].is_entry;
        let mut choices = SmallVec::<[(Doubt, NodeId); 8]>::new();
        for (own, score) in self.variables.iter().zip(scores) {
            let variable = &draft.outline.variables[*own];
            let is_same_argument =
                is_entry && argument.is_some_and(|place| variable.origin == Origin::Parameter(place));
            if variable.of_type.resembles(of_type) {
                let doubt = if is_same_argument {
                    0
                } else {
                    Doubt::from(90_u8.saturating_sub(score)) / 4 + 8 * Doubt::from(variable.of_type != of_type)
                };
                choices.push((doubt, draft.reads[*own]));
            }
        }
        choices.sort_by_key(|(doubt, _)| *doubt);
        choices.truncate(4);
        choices
    }
}

/// The template in the draft, with `operand` in its operand's place.
pub fn fill(
    studied: &Studied,
    code: &mut Builder,
    template: &Template,
    filling: &Filling,
    operand: NodeId,
) -> Option<NodeId> {
    let pantry = &studied.pantry.code;
    code.import(pantry, template.node, &mut |code, id| match hole_number(pantry.tree.symbol(id))
        .map(|hole| filling[hole])
    {
        None => Swap::Keep,
        Some(node) if pantry.tree.kind(id) == Kind::Name => Swap::Node(node.present().unwrap_or(operand)),
        Some(node) => Swap::Rename(code.tree.symbol(node)),
    })
}
