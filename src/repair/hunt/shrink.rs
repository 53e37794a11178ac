//! Brings the new code of a working repair nearer to what the student wrote.

use super::audit::Audit;
use crate::align::shape::{is_statement, target};
use crate::repair::draft::{Edit, Role, Swap, Untyped};
use crate::repair::knowledge::link;
use crate::repair::pool::is_disguised_deletion;
use crate::repair::sources::mutations::parts;
use crate::repair::text::{Size, Wording};
use crate::search::Variations;
use crate::syntax::{Kind, NodeId, needs_parentheses, push_tokens};

impl Audit<'_, '_> {
    /// Edits of the new code that bring it nearer to the submission, the nearest first: a part for the whole, or
    /// what the student had or has in a variable.
    pub fn shortcuts(&mut self, submitted: &Wording, wording: &Wording, size: Size) -> Vec<Edit> {
        let (base, draft) = (&self.base.tree, &mut self.draft);
        let changed: Vec<usize> = (0..draft.spots.all.len())
            .filter(|spot| draft.spot(*spot).role == Role::Value && self.revision.touches(draft.spot(*spot).span))
            .collect();
        let was_replaced = |id: &NodeId| {
            let is_value = !is_statement(base.kind(*id))
                && target(base, *id).is_none()
                && !matches!(base.kind(*id), Kind::Paren | Kind::Name | Kind::List | Kind::Predefined);
            is_value
                && !base.span(*id).is_empty()
                && self.revision.splices.iter().any(|splice| splice.old.contains(base.span(*id)))
        };
        let untyped = Untyped(base);
        let replaced: Vec<NodeId> = base
            .descendants(base.root())
            .filter(was_replaced)
            .take(24)
            .filter_map(|id| draft.code.import(&untyped, id, &mut |_, _| Swap::Keep))
            .collect();
        let variations = Variations::new(&submitted.tokens, &wording.tokens, size.tokens as usize - 1);
        let (mut found, mut tokens) = (Vec::new(), Vec::new());
        for number in changed.into_iter().take(40) {
            let spot = draft.spot(number);
            let of_type = draft.code.facts(spot.node).of_type;
            let variables = spot
                .routine
                .into_iter()
                .flat_map(|routine| draft.outline.variables_in(routine))
                .map(|variable| draft.reads[variable]);
            let own = parts(draft, spot.node, 2)
                .into_iter()
                .chain(variables)
                .filter(|id| draft.code.facts(*id).of_type.resembles(of_type));
            let range = wording.within(spot.span);
            for node in own
                .chain(replaced.iter().copied())
                .filter(|id| draft.code.facts(*id).uses & !spot.scope == 0 && draft.tree().kind(*id) != Kind::Bool)
            {
                tokens.clear();

                push_tokens(draft.tree(), node, &mut tokens);

                self.bench.work += 150;
                let Some(distance) = variations.distance(range.clone(), &tokens) else { continue };
                let (parent, position) = draft.context(spot.node);
                let is_grouped = needs_parentheses(draft.tree().label(parent), position, draft.tree().label(node));
                let distance = distance as u32 + 2 * u32::from(is_grouped && draft.spots.parent(spot.node) == parent);
                let edit = Edit { spot: number, node };
                let idiom = &self.bench.knowledge.studied().idiom;
                let strangeness = |id| {
                    link(draft.tree(), parent, position, id)
                        .filter(|link| !self.base.links.contains(link))
                        .map_or(0, |link| idiom.strangeness(link))
                };
                if distance < size.tokens
                    && 10 * distance + strangeness(node) < 10 * size.tokens + strangeness(spot.node)
                    && !is_disguised_deletion(draft, edit)
                {
                    found.push((distance, edit));
                }
            }
        }
        found.sort_by_key(|(distance, _)| *distance);
        found.into_iter().take(60).map(|(_, edit)| edit).collect()
    }
}
