//! Many edits in one compiled program, of which each run takes its pick: mutant schemata (Untch, Offutt and
//! Harrold, 1993). A candidate then costs the checking of its own few nodes, and combining two costs nothing.

use super::bench::{Bench, Variant};
use super::draft::{Draft, Edit, Role, SpotId};
use crate::align::ValueSet;
use crate::engine::Program;
use crate::search::mix;
use crate::syntax::{Kind, Label, NodeId, Span, Symbol, Tree};

const NONE: u16 = u16::MAX;

/// Which spots get a choice, and so a count of visits, though they have no edit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Observe<'a> {
    Nothing,
    Visits,
    /// And the values of variables.
    Values,
    /// And the values at these spots, each under its spot's number.
    ValuesAt(&'a [SpotId]),
}

pub struct Schema {
    program: Program,
    counts_visits: bool,
    /// By spot, the number of its choice.
    numbers: Vec<u16>,
    /// For each edit given, its choice and child.
    places: Vec<(u16, u16)>,
    choices: Vec<u16>,
    taken: Vec<u16>,
}

impl Schema {
    /// No edit may be at a [`Role::Type`] spot, or declare a variable for later code.
    pub fn compile(draft: &mut Draft, bench: &mut Bench, edits: &[Edit], observe: Observe) -> Option<Schema> {
        let mut by_spot: Vec<usize> = (0..edits.len()).collect();
        by_spot.sort_by_key(|edit| edits[*edit].spot);
        let is_observed: Vec<bool> =
            draft.spots.all.iter().map(|spot| observe != Observe::Nothing && spot.role != Role::Type).collect();
        let watched: Vec<Option<usize>> = match observe {
            Observe::Values => draft
                .spots
                .all
                .iter()
                .map(|spot| draft.outline.variable_of(spot.node).filter(|_| spot.role == Role::Value))
                .collect(),
            Observe::ValuesAt(spots) => {
                (0..is_observed.len()).map(|spot| spots.contains(&spot).then_some(spot)).collect()
            }
            _ => Vec::new(),
        };
        let size = |id| draft.code.facts(id).size as usize;
        let nodes = size(draft.tree().root()) * (1 + usize::from(observe != Observe::Nothing))
            + edits.iter().map(|edit| 1 + size(edit.node)).sum::<usize>();
        let (mut numbers, mut places) = (vec![NONE; is_observed.len()], vec![(NONE, 0); edits.len()]);
        let (nothing, mut count, mut children) = (draft.nothing, 0, Vec::new());
        let fill = |tree: &mut Tree, spot: SpotId, mut held: NodeId| {
            let here = &by_spot[by_spot.partition_point(|edit| edits[*edit].spot < spot)..];
            let here = &here[..here.partition_point(|edit| edits[*edit].spot == spot).min(usize::from(NONE) - 1)];
            if here.is_empty() && !is_observed[spot] {
                return held;
            }
            if let Some(Some(variable)) = watched.get(spot) {
                held =
                    tree.add(Label::new(Kind::Watch).with_symbol(Symbol(*variable as u64)), &[held], Span::default());
            }
            children.clear();
            children.push(held.present().unwrap_or(nothing));
            for edit in here {
                places[*edit] = (count, children.len() as u16);
                children.push(edits[*edit].node);
            }
            numbers[spot] = count;
            count += 1;
            tree.add(Label::new(Kind::Choice).with_symbol(Symbol(u64::from(count - 1))), &children, tree.span(held))
        };
        let mut program = Program::default();
        let compiles = draft.weave(fill, |tree| bench.compile(tree, nodes, &mut program));
        compiles.then(|| Schema {
            program,
            counts_visits: !matches!(observe, Observe::Nothing),
            numbers,
            places,
            choices: vec![0; usize::from(count)],
            taken: Vec::new(),
        })
    }

    /// Whether the edit at this place in the list is valid where it stands.
    pub fn offers(&self, edit: usize) -> bool {
        let (choice, child) = self.places[edit];
        choice != NONE && self.program.offers(usize::from(choice), usize::from(child))
    }

    /// The program with these edits, which it offers, and no others.
    pub fn with(&mut self, edits: impl IntoIterator<Item = usize>) -> Variant<'_> {
        self.taken.drain(..).for_each(|choice| self.choices[usize::from(choice)] = 0);
        for (choice, child) in edits.into_iter().map(|edit| self.places[edit]) {
            self.choices[usize::from(choice)] = child;
            self.taken.push(choice);
        }
        Variant { program: &self.program, choices: &self.choices, counts_visits: self.counts_visits }
    }

    /// How often the bench's last run came to the spot, if the spot has a choice.
    pub fn visits(&self, bench: &Bench, spot: SpotId) -> Option<u32> {
        let number = Some(self.numbers[spot]).filter(|number| *number != NONE)?;
        Some(bench.machine.visits().get(usize::from(number)).copied().unwrap_or(0))
    }

    /// Fills in the values of the draft's variables, from runs of the first few tests.
    pub fn record_values(&mut self, draft: &mut Draft, bench: &mut Bench) {
        let mut hashes = vec![Vec::new(); draft.outline.variables.len()];
        for probe in 0..bench.tests.len().min(6) {
            bench.result(self.with([]), probe);
            for (variable, value) in bench.machine.watched().iter().take(400) {
                hashes[*variable as usize].push(mix(probe as u64 + 1, *value) as u32);
            }
        }
        draft
            .outline
            .variables
            .iter_mut()
            .zip(hashes)
            .for_each(|(variable, hashes)| variable.values = ValueSet::of(hashes));
    }
}
