//! Syntax that came after C# 10.

use super::{Kind, Modifiers, NodeId, Op, Tree};

/// Whether anything at or below `id` needs a compiler newer than C# 10.
pub fn uses_newer_syntax(tree: &Tree, id: NodeId) -> bool {
    tree.descendants(id).any(|node| {
        let label = tree.label(node);
        let has_lines = |hole: &NodeId| tree.written(*hole).contains(['\n', '\r']);
        let newer_kind = match label.kind {
            Kind::Collection | Kind::ListPattern => true,
            Kind::Class | Kind::Struct => {
                !label.modifiers.has(Modifiers::RECORD) && tree.child(node, 1).present().is_some()
            }
            Kind::String => tree.name(node).starts_with("\"\"\""),
            Kind::Interpolated => {
                tree.name(node).ends_with("\"\"\"")
                    || (tree.name(node) == "$\"" && tree.children(node).iter().any(has_lines))
            }
            Kind::Lambda => {
                tree.children(tree.child(node, 0)).iter().any(|&parameter| tree.child(parameter, 1).present().is_some())
            }
            Kind::Using => !matches!(tree.kind(tree.child(node, 0)), Kind::Name | Kind::Member),
            _ => false,
        };
        newer_kind || label.op == Op::UnsignedShiftRight || label.modifiers.has(Modifiers::REQUIRED)
    })
}
