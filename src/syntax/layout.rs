//! A student's habits of indentation and braces.

use super::{Kind, NodeId, Tree};

/// How the student lays out code, for printing new code among theirs.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The blanks before the line on which the printed node starts.
    pub indent: String,
    /// What one more level adds to `indent`.
    pub step: String,
    pub newline: &'static str,
    pub brace_on_own_line: bool,
}

impl Default for Layout {
    fn default() -> Layout {
        Layout { indent: String::new(), step: "    ".into(), newline: "\n", brace_on_own_line: true }
    }
}

impl Layout {
    /// The layout of `tree`'s text, at the line that holds `offset`. The nearest block sets the style.
    pub fn at(tree: &Tree, offset: u32) -> Layout {
        let source = tree.source();
        let blocks = || {
            let nodes = (0..tree.node_count() as u32).map(NodeId);
            nodes.filter(|&node| tree.kind(node) == Kind::Block && tree.written(node).contains(['\n', '\r']))
        };
        let distance = |block: NodeId| tree.span(block).start.abs_diff(offset);
        let step_of = |block: NodeId| {
            let inner = indent_at(source, tree.span(tree.child(block, 0).present()?).start);
            inner.strip_prefix(indent_at(source, tree.span(block).start)).filter(|step| !step.is_empty())
        };
        let step = blocks().filter_map(|block| Some((distance(block), step_of(block)?))).min();
        let starts_line = |block| line_before(source, tree.span(block).start).trim().is_empty();
        Layout {
            indent: indent_at(source, offset).into(),
            step: step.map_or("    ", |(_, step)| step).into(),
            newline: newline_of(source),
            brace_on_own_line: blocks().min_by_key(|&block| distance(block)).is_none_or(starts_line),
        }
    }
}

/// The text's first line end.
pub(crate) fn newline_of(source: &str) -> &'static str {
    match source.find(['\n', '\r']).map(|at| &source.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

/// The blanks that start the line that holds `offset`.
pub(crate) fn indent_at(source: &str, offset: u32) -> &str {
    let offset = source.floor_char_boundary(offset as usize);
    let line = &source[offset - line_before(source, offset as u32).len()..];
    let code = line.trim_start_matches([' ', '\t', '\u{a0}']);
    &line[..line.len() - code.len()]
}

fn line_before(source: &str, offset: u32) -> &str {
    source[..offset as usize].rsplit(['\n', '\r']).next().unwrap_or("").trim_start_matches('\u{feff}')
}
