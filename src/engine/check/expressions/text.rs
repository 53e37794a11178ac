//! Characters, strings and interpolated strings as written, and their concatenation.

use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;
use crate::syntax::{Kind, NodeId};

/// How the text between the quotes is to be read.
#[derive(Clone, Copy)]
enum Quoting<'a> {
    Escaped,
    Verbatim,
    /// With the blanks that each line loses.
    Raw(&'a str),
}

impl Binder<'_> {
    pub(super) fn char_literal(&mut self, node: NodeId) -> Id {
        let (text, start) = (self.tree.name(node), self.module.text.len());
        self.unquote(text.get(1..text.len().saturating_sub(1)).unwrap_or_default(), Quoting::Escaped, false, node);
        let (count, letter) = (self.module.text.len() - start, self.module.text.get(start).copied());
        self.module.text.truncate(start);
        match letter {
            Some(letter) if count == 1 => self.leaf(Form::Int(letter.into()), TypeId::CHAR, node),
            Some(_) => refuse!(self, 1012, node, "Single quotes hold one character. Put text in double quotes."),
            None => refuse!(self, 1011, node, "Single quotes must hold one character."),
        }
    }

    pub(super) fn string_literal(&mut self, node: NodeId) -> Id {
        let (text, start) = (self.tree.name(node), self.module.text.len());
        if !text.ends_with('"') {
            return unsupported!(self, node, "a UTF-8 string");
        }
        let quotes = text.bytes().take_while(|letter| *letter == b'"').count();
        let inside =
            |before: usize, after: usize| text.get(before..text.len().saturating_sub(after)).unwrap_or_default();
        let (inside, quoting) = match quotes {
            0 => (inside(2, 1), Quoting::Verbatim),
            1 | 2 => (inside(1, 1), Quoting::Escaped),
            _ => (inside(quotes, quotes), Quoting::Raw(raw_indent(inside(quotes, quotes)))),
        };
        let is_block = quotes > 2 && inside.contains(['\n', '\r']);
        self.unquote_piece(inside, quoting, (is_block, is_block), false, node);
        self.string_since(start, node)
    }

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

    /// `edges` say whether the piece holds the first and the last line of a raw string, which are not part of it.
    fn unquote_piece(&mut self, mut text: &str, quoting: Quoting, edges: (bool, bool), has_holes: bool, at: NodeId) {
        let Quoting::Raw(indent) = quoting else { return self.unquote(text, quoting, has_holes, at) };
        if edges.1 {
            text = text.strip_suffix(indent).unwrap_or(text);
            text = ["\r\n", "\n", "\r"].iter().find_map(|end| text.strip_suffix(end)).unwrap_or(text);
        }
        for (number, line) in text.split_inclusive('\n').enumerate() {
            let line = match number {
                0 if edges.0 => "",
                0 => line,
                _ => line.strip_prefix(indent).unwrap_or_else(|| line.trim_start_matches([' ', '\t'])),
            };
            self.module.text.extend(line.encode_utf16());
        }
    }

    /// Appends to the module's text.
    fn unquote(&mut self, text: &str, quoting: Quoting, has_holes: bool, at: NodeId) {
        let (mut letters, is_verbatim) = (text.chars(), matches!(quoting, Quoting::Verbatim));
        while let Some(letter) = letters.next() {
            let code = match letter {
                '\\' if !is_verbatim => escape(&mut letters),
                _ if letter == '"' && is_verbatim || has_holes && matches!(letter, '{' | '}') => {
                    letters = letters.as_str().strip_prefix(letter).unwrap_or(letters.as_str()).chars();
                    Some(letter.into())
                }
                _ => Some(letter.into()),
            };
            match code.map(|code| (u16::try_from(code), char::from_u32(code))) {
                Some((Ok(unit), _)) => self.module.text.push(unit),
                Some((_, Some(letter))) => self.module.text.extend_from_slice(letter.encode_utf16(&mut [0; 2])),
                _ => _ = refuse!(self, 1009, at, "This backslash starts no known escape."),
            }
        }
    }
}

/// The blanks before the closing quotes of a raw string of several lines.
fn raw_indent(text: &str) -> &str {
    text.rfind(['\n', '\r']).map_or("", |end| &text[end + 1..])
}

/// The code of what follows a backslash.
fn escape(letters: &mut std::str::Chars) -> Option<u32> {
    let (least, most) = match letters.next()? {
        'x' => (1, 4),
        'u' => (4, 4),
        'U' => (8, 8),
        letter @ ('\\' | '\'' | '"') => return Some(letter.into()),
        '0' => return Some(0),
        letter => return "abtnvfr".find(letter).map(|position| position as u32 + 7),
    };
    let count = letters.as_str().bytes().take(most).take_while(u8::is_ascii_hexdigit).count();
    let (digits, rest) = letters.as_str().split_at(count);
    *letters = rest.chars();
    u32::from_str_radix(digits, 16).ok().filter(|_| count >= least)
}
