//! The text between quotes: escapes, and verbatim and raw strings.

use crate::engine::check::Binder;
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;
use crate::syntax::NodeId;

/// How the text between the quotes is to be read.
#[derive(Clone, Copy)]
pub(super) enum Quoting<'a> {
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

    /// `edges` say whether the piece holds the first and the last line of a raw string, which are not part of it.
    pub(super) fn unquote_piece(
        &mut self,
        mut text: &str,
        quoting: Quoting,
        edges: (bool, bool),
        has_holes: bool,
        at: NodeId,
    ) {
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
pub(super) fn raw_indent(text: &str) -> &str {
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
