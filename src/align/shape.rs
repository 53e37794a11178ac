//! Questions about the shape of statements.

use crate::syntax::{Kind, Modifiers, NodeId, Op, Tree};

pub fn is_statement(kind: Kind) -> bool {
    use Kind::*;
    is_simple(kind) || is_loop(kind) || matches!(kind, Block | Empty | If | Switch | Try | Labelled | UsingStatement)
}

/// A statement with none inside it.
pub fn is_simple(kind: Kind) -> bool {
    matches!(kind, Kind::Local | Kind::ExpressionStatement | Kind::YieldReturn) || is_jump(kind)
}

pub fn is_jump(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Return | Break | Continue | ThrowStatement | Goto | YieldBreak)
}

pub fn is_loop(kind: Kind) -> bool {
    matches!(kind, Kind::For | Kind::Foreach | Kind::While | Kind::DoWhile)
}

/// What holds statements side by side: a block, the top level, or a section of a `switch`.
pub fn is_list(kind: Kind) -> bool {
    matches!(kind, Kind::Block | Kind::Unit | Kind::List)
}

pub fn is_literal(kind: Kind) -> bool {
    matches!(kind, Kind::Integer | Kind::Real | Kind::Char | Kind::String | Kind::Bool | Kind::Null)
}

/// The condition of an `if` or a loop, or absent.
pub fn condition(tree: &Tree, id: NodeId) -> NodeId {
    match tree.kind(id) {
        Kind::If | Kind::While => tree.child(id, 0),
        Kind::For | Kind::DoWhile => tree.child(id, 1),
        _ => NodeId::ABSENT,
    }
}

pub fn loop_body(tree: &Tree, id: NodeId) -> NodeId {
    match tree.kind(id) {
        Kind::DoWhile => tree.child(id, 0),
        _ => tree.children(id).last().copied().unwrap_or(NodeId::ABSENT),
    }
}

/// The statements of a block or of the top level, or else the statement itself.
pub fn statements_in(tree: &Tree, id: NodeId) -> Vec<NodeId> {
    match tree.kind(id) {
        Kind::Absent => Vec::new(),
        kind if is_list(kind) => {
            tree.children(id).iter().copied().filter(|child| is_statement(tree.kind(*child))).collect()
        }
        _ => vec![id],
    }
}

pub fn ends_in_jump(tree: &Tree, id: NodeId) -> bool {
    match tree.kind(id) {
        Kind::Block => tree.children(id).last().is_some_and(|last| ends_in_jump(tree, *last)),
        kind => is_jump(kind),
    }
}

/// Calls `visit` on what counts as one statement in a repair: each simple statement, condition and part of a `for`
/// header at or below `id`, outside nested methods.
pub fn each_unit(tree: &Tree, id: NodeId, visit: &mut impl FnMut(NodeId)) {
    match tree.kind(id) {
        Kind::Absent | Kind::Empty | Kind::Method | Kind::Using | Kind::Namespace | Kind::Class => {}
        Kind::Struct | Kind::Enum | Kind::Interface | Kind::Case | Kind::Declaration => {}
        Kind::Unit | Kind::List | Kind::Section | Kind::Catch => {
            tree.children(id).iter().for_each(|child| each_unit(tree, *child, visit));
        }
        kind if is_statement(kind) && !is_simple(kind) => {
            tree.children(id).iter().for_each(|child| each_unit(tree, *child, visit));
        }
        _ => visit(id),
    }
}

pub fn count_units(tree: &Tree, id: NodeId) -> usize {
    let mut count = 0;
    each_unit(tree, id, &mut |_| count += 1);
    count
}

/// What the node itself assigns, increments or passes by reference.
pub fn target(tree: &Tree, id: NodeId) -> Option<NodeId> {
    let writes = match tree.kind(id) {
        Kind::Assign => true,
        Kind::Prefix | Kind::Postfix => matches!(tree.op(id), Op::Increment | Op::Decrement),
        Kind::Argument => tree.modifiers(id).has(Modifiers::REF | Modifiers::OUT | Modifiers::IN),
        _ => false,
    };
    writes.then(|| tree.bare(tree.child(id, 0)))
}

/// The comparison that is true where `op` is false.
pub fn opposite(op: Op) -> Option<Op> {
    const PAIRS: [(Op, Op); 3] =
        [(Op::Equal, Op::NotEqual), (Op::Less, Op::GreaterOrEqual), (Op::Greater, Op::LessOrEqual)];
    PAIRS.iter().find_map(|&(one, other)| (op == one).then_some(other).or((op == other).then_some(one)))
}
