//! Tells repairs that pass by a trick: a loop that no longer loops, or a constant written as a calculation.

use super::audit::Audit;
use crate::align::Place;
use crate::align::shape::{is_loop, loop_body, statements_in};
use crate::repair::draft::{Edit, Role, Spot};
use crate::syntax::Kind;

impl Audit<'_, '_> {
    /// A `break` at the end of each changed loop. If the program is right with it, the loop no longer loops.
    pub fn early_breaks(&mut self) -> Vec<Edit> {
        let node = self.draft.code.plain(Kind::Break, &[]);
        let (tree, spots) = (self.draft.tree(), &self.draft.spots);
        let loops = spots.all.iter().filter(|spot| {
            spot.role == Role::Compound && is_loop(tree.kind(spot.node)) && self.revision.touches(spot.span)
        });
        let ends = loops
            .filter(|spot| spot.loops == 0)
            .filter_map(|spot| spots.gap(Place::After(*statements_in(tree, loop_body(tree, spot.node)).last()?)));
        ends.map(|spot| Edit { spot, node }).collect()
    }

    /// Each changed `return` in a loop, put before the outermost loop. If the program is right with that, the loop only
    /// holds a whole answer, and has to go openly.
    pub fn early_returns(&self) -> Vec<Edit> {
        let (draft, tree) = (&self.draft, self.draft.tree());
        let is_changed_return = |spot: &&Spot| {
            spot.role == Role::Statement
                && spot.loops > 0
                && tree.kind(spot.node) == Kind::Return
                && self.revision.touches(spot.span)
        };
        let lift = |statement: &Spot| {
            let around = std::iter::successors(Some(statement.node), |id| draft.spots.parent(*id).present());
            let outermost = around.filter(|id| is_loop(tree.kind(*id))).last()?;
            Some(Edit { spot: draft.spots.gap(Place::Before(outermost))?, node: statement.node })
        };
        draft.spots.all.iter().filter(is_changed_return).filter_map(lift).collect()
    }

    /// Whether a loop that used to repeat now runs its body once at most, and so only holds a whole answer.
    pub fn has_stopped_a_loop(&mut self) -> bool {
        let (draft, tree) = (&self.draft, self.draft.tree());
        let loops = draft
            .spots
            .all
            .iter()
            .enumerate()
            .filter(|(_, spot)| spot.role == Role::Compound && is_loop(tree.kind(spot.node)));
        loops.filter(|(_, spot)| self.revision.touches(spot.span)).any(|(number, spot)| {
            let first = statements_in(tree, loop_body(tree, spot.node)).first().copied();
            let Some((first, body)) = first.and_then(|first| Some((first, draft.spots.gap(Place::Before(first))?)))
            else {
                return false;
            };
            let is_once = (1..=self.visits[number]).contains(&self.visits[body])
                && self.most_turns[body] <= self.most_turns[number];
            is_once && {
                let before = &self.base.activity(self.bench).visits;
                let count = |role, id| before.get(&(role, self.revision.origin(tree.span(id)))).copied();
                count(Role::Before, first)
                    .zip(count(Role::Compound, spot.node))
                    .is_none_or(|(turns, starts)| turns > starts)
            }
        })
    }

    /// The changed values that are worked out from variables, and those variables. A loop's condition may well be
    /// always true.
    pub fn computed_values(&self) -> Vec<usize> {
        let (draft, tree) = (&self.draft, self.draft.tree());
        let is_computed = |spot: &Spot| {
            let is_loop_condition = draft.governed(spot.node).is_some_and(|statement| is_loop(tree.kind(statement)));
            spot.role == Role::Value
                && draft.code.facts(spot.node).uses != 0
                && !is_loop_condition
                && self.revision.touches(tree.span(spot.unit))
        };
        (0..draft.spots.all.len()).filter(|spot| is_computed(&draft.spots.all[*spot])).collect()
    }

    /// Whether a changed value never varies though its parts do, as with `a.Length / 20` or `i > s.Length`.
    pub fn has_disguised_constant(&self) -> bool {
        let spot = |number: &u32| self.draft.spot(*number as usize);
        let constants =
            self.values.iter().filter(|(number, (_, varies))| !varies && self.visits[**number as usize] >= 30);
        constants.map(|(number, _)| spot(number)).filter(|constant| self.revision.touches(constant.span)).any(
            |constant| {
                let is_operation = matches!(self.draft.tree().kind(constant.node), Kind::Binary | Kind::Conditional);
                is_operation
                    && self.values.iter().any(|(part, (_, varies))| *varies && constant.span.contains(spot(part).span))
            },
        )
    }
}
