//! The error model's edits of whole statements: one too many, in the wrong place, or of the wrong kind.

use crate::align::Place;
use crate::align::shape::{condition, is_jump, is_loop, loop_body, statements_in, target};
use crate::repair::draft::{Draft, Edit, Role, SpotId};
use crate::repair::pool::{Doubt, Pool, Script};
use crate::repair::text::Size;
use crate::syntax::{Kind, Label, NodeId, Op};

pub fn propose(draft: &mut Draft, pool: &mut Pool) {
    for spot in pool.suspects() {
        let node = draft.spot(spot).node;
        match draft.spot(spot).role {
            Role::Type => widen(draft, pool, spot),
            Role::Step => drop(draft.deletion(node).and_then(|edit| pool.put(draft, edit, 20))),
            Role::Statement | Role::Compound => {
                let edits =
                    [(removal(draft, node), 4), (other_repetition(draft, node), 15), (unconditional(draft, node), 8)];
                edits.into_iter().for_each(|(edit, doubt)| _ = edit.and_then(|edit| pool.put(draft, edit, doubt)));
                other_jump(draft, pool, spot);
                relocate(draft, pool, node);
                step_back(draft, pool, node);
            }
            _ => {}
        }
    }
}

/// Takes a statement away. Of an `if` with an `else`, the `else` stays.
pub fn removal(draft: &Draft, statement: NodeId) -> Option<Edit> {
    let tree = draft.tree();
    if tree.kind(statement) == Kind::If {
        return Some(Edit { spot: draft.spots.at(tree.bare(tree.child(statement, 0)))?, node: draft.never });
    }
    let (parent, position) = draft.context(statement);
    let is_else = tree.kind(parent) == Kind::If && position == 2;
    // A branch or a loop left empty is better taken away whole.
    let is_alone = !draft.is_listed(statement) || tree.children(parent).len() == 1;
    draft.deletion(statement).filter(|_| (is_else || !is_alone) && tree.kind(statement) != Kind::Empty)
}

/// `if` for `while`, or the reverse.
pub fn other_repetition(draft: &mut Draft, statement: NodeId) -> Option<Edit> {
    let node = match (draft.tree().kind(statement), draft.tree().children(statement)) {
        (Kind::If, &[condition, body, NodeId::ABSENT]) => draft.code.plain(Kind::While, &[condition, body]),
        (Kind::While, &[condition, body]) => draft.code.plain(Kind::If, &[condition, body, NodeId::ABSENT]),
        _ => return None,
    };
    Some(Edit { spot: draft.spots.at(statement)?, node })
}

fn unconditional(draft: &Draft, statement: NodeId) -> Option<Edit> {
    let test = draft.tree().bare(condition(draft.tree(), statement));
    (draft.tree().kind(statement) == Kind::If).then_some(Edit { spot: draft.spots.at(test)?, node: draft.always })
}

fn other_jump(draft: &mut Draft, pool: &mut Pool, spot: SpotId) {
    let place = draft.spot(spot);
    if place.loops > 0 && is_jump(draft.tree().kind(place.node)) {
        let jumps = [
            draft.code.plain(Kind::Break, &[]),
            draft.code.plain(Kind::Continue, &[]),
            draft.code.plain(Kind::Return, &[NodeId::ABSENT]),
        ];
        for node in jumps {
            if !draft.code.same(node, place.node) {
                pool.put(draft, Edit { spot, node }, 15);
            }
        }
    }
}

/// A type that is too narrow for its values.
fn widen(draft: &mut Draft, pool: &mut Pool, spot: SpotId) {
    let written = draft.spot(spot).node;
    let wider: &[&str] = match draft.tree().name(written) {
        "int" => &["long", "double"],
        "byte" | "sbyte" | "short" | "ushort" | "uint" => &["int", "long"],
        "float" => &["double"],
        "long" => &["double"],
        "double" => &["decimal", "int"],
        "decimal" => &["double"],
        _ => &[],
    };
    for name in wider {
        let node = draft.code.named(Kind::Predefined, name, &[]);
        // The type of one variable may be wrong, but seldom that of all in one declaration.
        let variables = draft.tree().children(draft.spots.parent(written)).len() as Doubt - 1;
        pool.put(draft, Edit { spot, node }, 30 * variables);
    }
}

/// A loop that removes items from the list that it counts through skips the ones that move up.
fn step_back(draft: &mut Draft, pool: &mut Pool, statement: NodeId) -> Option<()> {
    let tree = draft.tree();
    let (Kind::For, &[_, _, steps, body]) = (tree.kind(statement), tree.children(statement)) else { return None };
    let counter = target(tree, *tree.children(steps).first()?)?;
    let removes = |id: &NodeId| {
        tree.descendants(*id).any(|part| tree.kind(part) == Kind::Member && tree.name(part).starts_with("Remove"))
    };
    let branch = statements_in(tree, body).into_iter().rfind(removes).filter(|id| tree.kind(*id) == Kind::If)?;
    let last =
        *statements_in(tree, Some(tree.child(branch, 1)).filter(removes).unwrap_or(tree.child(branch, 2))).last()?;
    let spot = draft.spots.gap(Place::After(last))?;
    let before_first = draft.code.integer(-1);
    for (label, parts, doubt) in [
        (Label::new(Kind::Postfix).with_op(Op::Decrement), &[counter][..], 4),
        (Label::new(Kind::Assign), &[counter, before_first], 8),
    ] {
        let effect = draft.code.make(label, parts);
        let node = draft.code.plain(Kind::ExpressionStatement, &[effect]);
        pool.put(draft, Edit { spot, node }, doubt);
    }
    Some(())
}

/// Moves a statement past its neighbour, into it, or out of the statement around it.
fn relocate(draft: &mut Draft, pool: &mut Pool, statement: NodeId) {
    let tree = draft.tree();
    let Some(deletion) = draft.deletion(statement) else { return };
    let parent = draft.spots.parent(statement);
    let is_listed = draft.is_listed(statement);
    let after = |id: NodeId| {
        let siblings = statements_in(tree, draft.spots.parent(id));
        let next = siblings.iter().skip_while(|other| **other != id).nth(1);
        next.map_or(Place::After(id), |next| Place::Before(*next))
    };
    let end_of =
        |body: NodeId| statements_in(tree, body).last().map_or(Place::Inside(body), |last| Place::After(*last));
    let body_of = |id: NodeId| match tree.kind(id) {
        Kind::If => Some(tree.child(id, 1)),
        kind => is_loop(kind).then(|| loop_body(tree, id)),
    };
    let mut places: Vec<(Place, Doubt)> = Vec::new();
    let siblings = if is_listed { statements_in(tree, parent) } else { Vec::new() };
    if let Some(own) = siblings.iter().position(|other| *other == statement) {
        if let Some(&previous) = own.checked_sub(1).map(|place| &siblings[place]) {
            places.push((Place::Before(previous), 20));
            places.extend(body_of(previous).map(|body| (end_of(body), 10)));
            places.extend((tree.kind(previous) == Kind::If).then_some((Place::Else(previous), 10)));
        }
        if let Some(&next) = siblings.get(own + 1) {
            places.extend([(after(next), 20), (end_of(parent), 30)]);
            let first = body_of(next).and_then(|body| statements_in(tree, body).first().copied());
            places.extend(first.map(|first| (Place::Before(first), 20)));
        }
    }
    let owner = if tree.kind(parent) == Kind::Block { draft.spots.parent(parent) } else { parent };
    if body_of(owner).is_some() && (siblings.len() > 1 || draft.context(statement) == (owner, 2)) {
        places.extend([(after(owner), 10), (Place::Before(owner), 20)]);
    }
    for (place, doubt) in places {
        let Some(spot) = draft.spots.gap(place) else { continue };
        // A move may come down to one brace, so its size is not known until it is written out.
        let ceiling = std::mem::replace(&mut pool.ceiling, u32::MAX);
        let patches = [deletion, Edit { spot, node: statement }]
            .into_iter()
            .map(|edit| pool.put(draft, edit, 60 + doubt))
            .collect();
        pool.ceiling = ceiling;
        if let Some(patches) = patches {
            pool.scripts.push(Script { patches, size: Some(Size { tokens: 1 + doubt / 10, statements: 1 }) });
        }
    }
}
