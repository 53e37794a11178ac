//! Changes for a text that parses and does not compile. They work on its tree and its types.

mod conversions;
mod declarations;
mod flow;
mod members;
mod names;
mod operators;

use super::Splice;
use super::proposals::{Proposals, between, insert};
use crate::engine::Types;
use crate::syntax::layout::{indent_at, newline_of};
use crate::syntax::{Diagnostic, Kind, Label, NodeId, Span, Tree, needs_parentheses, token_spans};

const MAX_VARIABLES: usize = 16;

pub fn propose(tree: &Tree, types: &Types, errors: &[Diagnostic], out: &mut Proposals) {
    let mut parents = vec![NodeId::ABSENT; tree.node_count()];
    for parent in tree.descendants(tree.root()) {
        for child in tree.children(parent).iter().filter_map(|child| child.present()) {
            parents[child.index()] = parent;
        }
    }
    let scene = Scene { tree, types, errors, parents };
    // An error may be the effect of the next: a method whose `return` is misspelt also lacks a `return`.
    let is_flow = |error: &&Diagnostic| matches!(error.code, Some(161 | 165 | 841));
    scene.mend(&errors[0], out);
    if let Some(cause) = errors.iter().find(|error| !is_flow(error)).filter(|_| is_flow(&&errors[0])) {
        scene.mend(cause, out);
    }
}

struct Scene<'a> {
    tree: &'a Tree,
    types: &'a Types,
    errors: &'a [Diagnostic],
    /// By node.
    parents: Vec<NodeId>,
}

impl<'a> Scene<'a> {
    fn mend(&self, error: &Diagnostic, out: &mut Proposals) {
        let node = self.node_at(error.span);
        match error.code.unwrap_or(0) {
            103 => {
                self.mend_name(node, out);
                self.declare(node, out);
            }
            138 | 234 | 246 => self.mend_type_name(node, out),
            120 | 122 | 5001 => self.add_modifier(node, error.code, out),
            128 | 136 => self.mend_redeclaration(node, out),
            841 => self.declare_earlier(node, out),
            165 | 818 => self.initialise(node, out),
            126 | 127 | 161 => self.mend_return(node, out),
            163 | 8070 => self.add_break(node, out),
            200 | 1656 if self.mend_read_only(node, out) => {}
            201 => self.mend_statement(node, out),
            _ => {
                self.mend_operators(node, out);
                self.mend_members(self.failed_call_around(node).unwrap_or(node), out);
                self.convert(node, out);
                self.swap_variables(node, out);
            }
        }
    }

    /// The innermost node that covers the span.
    fn node_at(&self, span: Span) -> NodeId {
        let covers = |node: &&NodeId| !self.span(**node).is_empty() && self.span(**node).contains(span);
        let inward = std::iter::successors(Some(self.tree.root()), |&node| {
            self.tree.children(node).iter().find(covers).copied()
        });
        inward.last().unwrap_or_default()
    }

    fn kind(&self, node: NodeId) -> Kind {
        self.tree.kind(node)
    }

    fn span(&self, node: NodeId) -> Span {
        self.tree.span(node)
    }

    fn child(&self, node: NodeId, position: usize) -> NodeId {
        self.tree.child(node, position)
    }

    fn parent(&self, node: NodeId) -> NodeId {
        self.parents[node.index()]
    }

    /// Empty if it is not known.
    fn type_of(&self, node: NodeId) -> &'a str {
        self.types.of(node).unwrap_or("")
    }

    /// The node and all above it.
    fn outward(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(node.present(), |&node| self.parent(node).present())
    }

    fn enclosing(&self, node: NodeId, kind: Kind) -> Option<NodeId> {
        self.outward(node).find(|&outer| self.kind(outer) == kind)
    }

    /// The method around the node, or else the whole file.
    fn routine(&self, node: NodeId) -> NodeId {
        self.enclosing(node, Kind::Method).unwrap_or(self.tree.root())
    }

    fn all(&self, within: NodeId, kind: Kind) -> impl Iterator<Item = NodeId> {
        self.tree.descendants(within).filter(move |&node| self.kind(node) == kind)
    }

    fn uses(&self, within: NodeId, name: &str) -> impl Iterator<Item = NodeId> {
        self.all(within, Kind::Name).filter(move |&node| self.tree.name(node) == name)
    }

    /// The call of which the node is the callee.
    fn call_of(&self, node: NodeId) -> Option<NodeId> {
        Some(self.parent(node)).filter(|&call| self.kind(call) == Kind::Call && self.child(call, 0) == node)
    }

    fn has_failed(&self, node: NodeId) -> bool {
        self.type_of(node).is_empty()
    }

    /// The call or creation that does not take the node as its argument.
    fn failed_call_around(&self, node: NodeId) -> Option<NodeId> {
        let parent = self.parent(node);
        match self.kind(parent) {
            Kind::Call if self.child(parent, 0) != node => Some(parent),
            Kind::List if self.kind(self.parent(parent)) == Kind::New => Some(self.parent(parent)),
            _ => None,
        }
    }

    fn arguments(&self, call: NodeId) -> &'a [NodeId] {
        self.tree.children(call).get(1..).unwrap_or_default()
    }

    /// The variables that code at `offset` inside `node` can see, the latest first.
    fn variables_at(&self, node: NodeId, offset: u32) -> Vec<NodeId> {
        let mut found = Vec::new();
        for outer in self.outward(node) {
            for &child in self.tree.children(outer).iter().rev() {
                if self.span(child).end <= offset || self.kind(child) == Kind::Field {
                    self.declared_by(child, &mut found);
                }
            }
        }
        found.truncate(MAX_VARIABLES);
        found
    }

    fn variables(&self, node: NodeId) -> Vec<NodeId> {
        self.variables_at(node, self.span(node).start)
    }

    fn declared_by(&self, node: NodeId, found: &mut Vec<NodeId>) {
        match self.kind(node) {
            Kind::Declarator | Kind::Parameter | Kind::Declaration => found.push(node),
            Kind::Local | Kind::Field | Kind::List => {
                self.tree.children(node).iter().rev().for_each(|&child| self.declared_by(child, found));
            }
            _ => {}
        }
    }

    /// The token of the node's own name.
    fn name_span(&self, node: NodeId) -> Span {
        let (span, length) = (self.span(node), self.tree.name(node).len() as u32);
        match self.kind(node) {
            Kind::Name | Kind::Declarator => between(span.start, span.start + length),
            _ => self.token_after(self.span(self.child(node, 0)).end.max(span.start), span.end, self.tree.name(node)),
        }
    }

    /// The first token with this text in `start..end`, or the empty span at `start`.
    fn token_after(&self, start: u32, end: u32, text: &str) -> Span {
        let piece = &self.tree.source()[between(start, end).range()];
        let found = token_spans(piece).into_iter().find(|token| &piece[token.range()] == text).unwrap_or_default();
        between(start + found.start, start + found.end)
    }

    /// The operator of a `Binary` or a plain `Assign`.
    fn operator_span(&self, node: NodeId) -> Span {
        let text = if self.kind(node) == Kind::Assign { "=" } else { self.tree.op(node).text() };
        self.token_after(self.span(self.child(node, 0)).end, self.span(self.child(node, 1)).start, text)
    }

    /// Puts text around the node, and parentheses too if it needs them as that child of `outer`.
    fn wrap(&self, node: NodeId, before: &str, after: &str, outer: Label, position: usize) -> [Splice; 2] {
        let (open, close) =
            if needs_parentheses(outer, position, self.tree.label(node)) { ("(", ")") } else { ("", "") };
        [
            insert(self.span(node).start, format!("{before}{open}")),
            insert(self.span(node).end, format!("{close}{after}")),
        ]
    }

    /// What goes between this statement and a new one beside it.
    fn separator(&self, statement: NodeId) -> String {
        let (source, start) = (self.tree.source(), self.span(statement).start);
        let before = source[..start as usize].trim_end_matches([' ', '\t', '\u{a0}', '\u{feff}']);
        match before.is_empty() || before.ends_with(['\n', '\r']) {
            true => format!("{}{}", newline_of(source), indent_at(source, start)),
            false => " ".to_owned(),
        }
    }

    fn insert_before(&self, statement: NodeId, text: &str) -> Splice {
        insert(self.span(statement).start, format!("{text}{}", self.separator(statement)))
    }

    /// A comment at the end of the statement's line stays with it.
    fn insert_after(&self, statement: NodeId, text: &str) -> Splice {
        let (end, separator) = (self.span(statement).end, self.separator(statement));
        let rest = self.tree.source()[end as usize..].split(['\n', '\r']).next().unwrap_or("");
        let comment = if separator != " " && rest.trim_start().starts_with("//") { rest.len() as u32 } else { 0 };
        insert(end + comment, format!("{separator}{text}"))
    }

    /// `base`, or `base` with a number, such that the text does not use it yet.
    fn fresh_name(&self, base: &str) -> String {
        let is_used = |name: &String| self.tree.descendants(self.tree.root()).any(|node| self.tree.name(node) == name);
        std::iter::once(base.to_owned())
            .chain((2..9).map(|number| format!("{base}{number}")))
            .find(|name| !is_used(name))
            .unwrap_or_default()
    }
}

fn is_number(type_name: &str) -> bool {
    matches!(
        type_name,
        "int" | "long" | "double" | "float" | "decimal" | "short" | "byte" | "uint" | "ulong" | "ushort" | "sbyte"
    )
}

/// What a variable of this type usually starts as.
fn zero_of(type_name: &str) -> String {
    match type_name {
        "string" => "\"\"".to_owned(),
        "bool" => "false".to_owned(),
        "char" => "' '".to_owned(),
        _ if is_number(type_name) || type_name == "BigInteger" => "0".to_owned(),
        _ => match type_name.split_once("[]") {
            Some((element, rest)) => format!("new {element}[0]{rest}"),
            None => format!("new {type_name}()"),
        },
    }
}
