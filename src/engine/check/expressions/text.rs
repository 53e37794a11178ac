//! Interpolated strings, and concatenation.

use super::quoting::{Quoting, raw_indent};
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;
use crate::syntax::{Kind, NodeId};

impl Binder<'_> {
    pub(super) fn interpolated(&mut self, node: NodeId) -> Id {
        let (tree, base) = (self.tree, self.stack.len());
        let (opening, parts) = (tree.name(node), tree.children(node));
        let last = parts.last().filter(|last| tree.kind(**last) == Kind::Text).map_or("", |last| tree.name(*last));
        let is_raw = opening.ends_with("\"\"\"");
        let is_block = is_raw && last.contains(['\n', '\r']);
        let quoting = match opening {
            _ if is_raw => Quoting::Raw(raw_indent(last)),
            _ if opening.contains('@') => Quoting::Verbatim,
            _ => Quoting::Escaped,
        };
        for (position, &part) in parts.iter().enumerate() {
            let value = match tree.kind(self.original(part)) {
                Kind::Text => {
                    let edges = (is_block && position == 0, is_block && position + 1 == parts.len());
                    self.text_piece(part, quoting, edges)
                }
                _ => self.hole(part, quoting),
            };
            self.stack.push(value);
        }
        self.join_from_stack(base, node)
    }

    /// A `Concat` works out all its parts before it makes their text, so an object that a later part may change goes first.
    fn join_from_stack(&mut self, base: usize, at: NodeId) -> Id {
        let mut may_change = false;
        for position in (base..self.stack.len()).rev() {
            let (part, ty) = (self.stack[position], self.ty(self.stack[position]));
            if may_change && ty != TypeId::STRING && !self.is_value_type(ty) {
                self.stack[position] = self.as_text(part);
            }
            may_change = may_change || position > base && !self.is_pure(part);
        }
        let text = self.node_from_stack(Form::Concat, TypeId::STRING, at, base);
        self.fold_text(text)
    }

    fn text_piece(&mut self, node: NodeId, quoting: Quoting, edges: (bool, bool)) -> Id {
        match self.tree.kind(node) {
            Kind::Choice => self.choose(node, false, &|binder, child| binder.text_piece(child, quoting, edges)),
            Kind::Text => {
                let start = self.module.text.len();
                self.unquote_piece(self.tree.name(node), quoting, edges, true, node);
                self.string_since(start, node)
            }
            Kind::Absent => self.string("", node),
            _ => self.hole(node, quoting),
        }
    }

    fn hole(&mut self, node: NodeId, quoting: Quoting) -> Id {
        let tree = self.tree;
        let (shown, alignment, format) = (tree.child(node, 0), tree.child(node, 1), tree.child(node, 2));
        match tree.kind(node) {
            Kind::Hole if tree.kind(shown) != Kind::Choice => return self.formatted(shown, alignment, format, quoting),
            Kind::Hole => {}
            Kind::Choice => {
                return self.choose(node, false, &|binder, child| {
                    let value = binder.text_piece(child, quoting, (false, false));
                    binder.as_text(value)
                });
            }
            _ => return refuse!(self, 1733, node, "A value is expected between the braces."),
        }
        // A hole takes any type, so its alternatives meet as strings.
        self.choose(shown, false, &|binder, child| {
            let value = binder.formatted(child, alignment, format, quoting);
            binder.as_text(value)
        })
    }

    fn as_text(&mut self, value: Id) -> Id {
        match self.ty(value) {
            TypeId::STRING | TypeId::ERROR => value,
            _ => self.node(Form::Concat, TypeId::STRING, self.at(value), &[value]),
        }
    }

    fn formatted(&mut self, shown: NodeId, alignment: NodeId, format: NodeId, quoting: Quoting) -> Id {
        if self.tree.kind(format) == Kind::Choice {
            return self.choose(format, false, &|binder, child| {
                let value = binder.formatted(shown, alignment, child, quoting);
                binder.as_text(value)
            });
        }
        let mut value = self.expression(shown);
        if matches!(self.ty(value), TypeId::UNTYPED | TypeId::VOID) {
            value = self.convert(value, TypeId::OBJECT);
        }
        if alignment == NodeId::ABSENT && format == NodeId::ABSENT {
            return value;
        }
        let width = match alignment.present().map(|alignment| self.value_as(self.original(alignment), TypeId::INT)) {
            None => 0,
            Some(width) if self.has_failed(width) => return FAILED,
            Some(width) if let Some(width) = self.integer(width) => width as i64,
            Some(_) => return refuse!(self, 150, alignment, "The width in an interpolated string must be a constant."),
        };
        let width = self.int(width, shown);
        let format = match format.present() {
            Some(format) => self.text_piece(format, quoting, (false, false)),
            None => self.leaf(Form::Default, TypeId::STRING, shown),
        };
        self.node(Form::Format, TypeId::STRING, shown, &[value, width, format])
    }

    /// `left + right`, where one of them is a string.
    pub(super) fn concatenate(&mut self, left: Id, right: Id, at: NodeId) -> Id {
        let base = self.stack.len();
        for side in [left, right] {
            let side = if self.ty(side) == TypeId::UNTYPED { self.convert(side, TypeId::STRING) } else { side };
            let is_sum = self.form(side) == Form::Concat && self.tree.kind(self.at(side)) == Kind::Binary;
            if is_sum && self.constant(side).is_none() && self.module.children(side).len() < 16 {
                self.stack.extend_from_slice(self.module.children(side));
            } else {
                self.stack.push(side);
            }
        }
        self.join_from_stack(base, at)
    }
}
