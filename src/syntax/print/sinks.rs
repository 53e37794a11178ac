//! Where printed code goes: into a text, or into a list of tokens.

use crate::syntax::layout::indent_at;
use crate::syntax::lexer::is_keyword;
use crate::syntax::{Layout, NodeId, Op, Symbol, Tree};

pub(super) trait Sink {
    fn word(&mut self, word: &str);
    fn symbol(&mut self, tree: &Tree, symbol: Symbol);
    /// An identifier.
    fn name(&mut self, tree: &Tree, symbol: Symbol) {
        self.symbol(tree, symbol);
    }
    fn assignment(&mut self, op: Op) {
        let mut bytes = [b'='; 4];
        let length = op.text().len();
        bytes[..length].copy_from_slice(op.text().as_bytes());
        self.word(str::from_utf8(&bytes[..=length]).unwrap_or("="));
    }
    /// Takes the node as it was written, if it can.
    fn copy(&mut self, _tree: &Tree, _id: NodeId) -> bool {
        false
    }
    fn blank(&mut self) {}
    fn line(&mut self) {}
    /// A blank or a new line, as the layout has it before `{` and after `}`.
    fn beside_brace(&mut self) {}
    fn indent(&mut self, _levels: isize) {}
}

impl Sink for Vec<Symbol> {
    fn word(&mut self, word: &str) {
        self.push(Symbol::of(word));
    }

    fn symbol(&mut self, _tree: &Tree, symbol: Symbol) {
        self.push(symbol);
    }
}

pub(super) struct TextSink<'a> {
    text: String,
    layout: &'a Layout,
    level: usize,
}

impl TextSink<'_> {
    pub fn new(layout: &Layout) -> TextSink<'_> {
        TextSink { text: String::new(), layout, level: 0 }
    }

    pub fn finish(self) -> String {
        self.text
    }

    fn push_indent(&mut self) {
        self.text.push_str(&self.layout.indent);
        self.text.extend(std::iter::repeat_n(self.layout.step.as_str(), self.level));
    }
}

impl Sink for TextSink<'_> {
    fn word(&mut self, word: &str) {
        // `- -x` is not `--x`.
        if word.starts_with(['+', '-']) && self.text.ends_with(&word[..1]) {
            self.blank();
        }
        self.text.push_str(word);
    }

    fn symbol(&mut self, tree: &Tree, symbol: Symbol) {
        self.text.push_str(tree.text(symbol));
    }

    fn name(&mut self, tree: &Tree, symbol: Symbol) {
        if is_keyword(tree.text(symbol)) {
            self.text.push('@');
        }
        self.symbol(tree, symbol);
    }

    fn copy(&mut self, tree: &Tree, id: NodeId) -> bool {
        let written = tree.written(id);
        // The blanks in these strings are part of their value.
        if !written.contains(['\n', '\r']) || ["@\"", "@$\"", "\"\"\""].iter().any(|opening| written.contains(opening))
        {
            self.word(written);
            return !written.is_empty();
        }
        let old_indent = indent_at(tree.source(), tree.span(id).start);
        for (index, line) in written.split_inclusive(['\n', '\r']).enumerate() {
            match line.strip_prefix(old_indent) {
                _ if index == 0 => self.word(line),
                Some(code) if !code.trim().is_empty() => {
                    self.push_indent();
                    self.text.push_str(code);
                }
                _ => self.text.push_str(line),
            }
        }
        true
    }

    fn blank(&mut self) {
        self.text.push(' ');
    }

    fn line(&mut self) {
        self.text.push_str(self.layout.newline);
        self.push_indent();
    }

    fn beside_brace(&mut self) {
        if self.layout.brace_on_own_line { self.line() } else { self.blank() }
    }

    fn indent(&mut self, levels: isize) {
        self.level = self.level.saturating_add_signed(levels);
    }
}
