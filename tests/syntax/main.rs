//! Reading and printing C#.

mod files;
mod printing;
mod refusals;
mod trees;

use sarf::syntax::{Kind, NodeId, Op, Span, Symbol, Tree, parse};

/// The node as `Kind op symbol[children]`, with `_` for an absent child.
fn outline(tree: &Tree, id: NodeId) -> String {
    let label = tree.label(id);
    let children: Vec<String> = tree.children(id).iter().map(|&child| outline(tree, child)).collect();
    match label.kind {
        Kind::Absent => "_".into(),
        Kind::Name | Kind::Predefined | Kind::Integer if children.is_empty() => tree.name(id).into(),
        kind => {
            let op = if label.op == Op::None { String::new() } else { format!(" {}", label.op.text()) };
            let name = if label.symbol == Symbol::NONE { String::new() } else { format!(" {}", tree.name(id)) };
            format!("{kind:?}{op}{name}[{}]", children.join(", "))
        }
    }
}

#[track_caller]
fn parsed(source: &str) -> Tree {
    parse(source).unwrap_or_else(|error| panic!("{error:?} in\n{source}"))
}

/// A copy of the node that was never parsed, so that the printer cannot copy its text.
fn unparsed(tree: &mut Tree, id: NodeId) -> NodeId {
    let Some(id) = id.present() else { return id };
    let mut children = tree.children(id).to_vec();
    for child in &mut children {
        *child = unparsed(tree, *child);
    }
    tree.add(tree.label(id), &children, Span::default())
}
