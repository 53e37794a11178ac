//! The grammar's outline and the lexer's tokens, to a [`Tree`].
//!
//! The outline says what each member and statement is. Their parts are read from the tokens by C#'s own
//! rules, which also refuse what the grammar lets through, such as `int[5] a;`. Where the outline is silent,
//! as it is on a text with an error, a look ahead takes its place and finds the first error.

mod declarations;
mod errors;
mod expressions;
mod members;
mod patterns;
mod primaries;
mod queries;
mod statements;
mod types;

use super::lexer::{Token, TokenKind, is_formatting, is_predefined_type};
use super::outline::{Form, Outline};
use super::{Diagnostic, Kind, Label, MAX_DEPTH, NodeId, Span, Symbol, Tree};

/// A diagnostic without a code is a limit.
type Parsed<T = NodeId> = Result<T, Box<Diagnostic>>;
type Nodes = smallvec::SmallVec<[NodeId; 6]>;

const ABSENT: NodeId = NodeId::ABSENT;

pub fn lower(source: &str, tokens: &[Token], outline: &Outline) -> Parsed<Tree> {
    let mut heights = Vec::with_capacity(tokens.len());
    heights.push(0);
    let mut lowering =
        Lowering { source, tokens, outline, at: 0, tree: Tree::new(source), heights, depth: 0, in_query: false };
    let root = lowering.unit()?;
    lowering.tree.set_root(root);
    Ok(lowering.tree)
}

struct Lowering<'a> {
    source: &'a str,
    tokens: &'a [Token<'a>],
    outline: &'a Outline,
    at: usize,
    tree: Tree,
    /// By node. A long sum makes a deep tree without deep recursion here, and later passes do recurse on it.
    heights: Vec<u16>,
    depth: usize,
    in_query: bool,
}

impl<'a> Lowering<'a> {
    fn token_at(&self, index: usize) -> &'a Token<'a> {
        &self.tokens[index.min(self.tokens.len() - 1)]
    }

    fn text_at(&self, index: usize) -> &'a str {
        self.token_at(index).text
    }

    fn is_identifier_at(&self, index: usize) -> bool {
        self.token_at(index).kind == TokenKind::Identifier
    }

    /// The index after the token, or after the whole group that it opens.
    fn past(&self, index: usize) -> usize {
        index.max(self.token_at(index).partner as usize) + 1
    }

    fn token(&self) -> &'a Token<'a> {
        self.token_at(self.at)
    }

    fn text(&self) -> &'a str {
        self.token().text
    }

    fn peek(&self, ahead: usize) -> &'a str {
        self.text_at(self.at + ahead)
    }

    fn at_end(&self) -> bool {
        self.token().kind == TokenKind::End
    }

    /// The form of the member or statement that starts at `first`, whose modifiers have been taken.
    fn form(&self, first: usize, guess: fn(&Self) -> Form) -> Form {
        // The grammar takes a misplaced keyword for a type: to it, `return x;` in a class is a field.
        let is_trusted = self.token().kind != TokenKind::Keyword || is_predefined_type(self.text());
        self.outline.form_at(first).filter(|_| is_trusted).unwrap_or_else(|| guess(self))
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.text() == text;
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.missing(text)) }
    }

    /// Takes the next token, whatever it is.
    fn word(&mut self) -> Symbol {
        self.at += 1;
        self.tree.intern(self.text_at(self.at - 1))
    }

    fn identifier(&mut self) -> Parsed<Symbol> {
        if !self.is_identifier_at(self.at) {
            return Err(self.missing_name());
        }
        let name = self.text().trim_start_matches('@');
        self.at += 1;
        Ok(if name.is_ascii() { self.tree.intern(name) } else { self.tree.intern(&name.replace(is_formatting, "")) })
    }

    /// From the token `first` to the last one taken.
    fn span_from(&self, first: usize) -> Span {
        let end = self.token_at(self.at.saturating_sub(1)).span.end;
        Span { start: if first < self.at { self.token_at(first).span.start } else { end }, end }
    }

    fn add(&mut self, label: impl Into<Label>, children: &[NodeId], first: usize) -> Parsed {
        self.add_at(label.into(), children, self.span_from(first))
    }

    fn add_at(&mut self, label: Label, children: &[NodeId], span: Span) -> Parsed {
        let height = 1 + children.iter().map(|child| self.heights[child.index()]).max().unwrap_or(0);
        if usize::from(height) > MAX_DEPTH {
            return Err(self.too_deep());
        }
        self.check_throws(label, children)?;
        self.heights.push(height);
        Ok(self.tree.add(label, children, span))
    }

    /// A node of the next token alone, whose text is its symbol.
    fn leaf(&mut self, kind: Kind) -> Parsed {
        let symbol = self.word();
        self.add(Label::new(kind).with_symbol(symbol), &[], self.at - 1)
    }

    /// Its span leaves out the brackets around it.
    fn list(&mut self, items: &[NodeId]) -> Parsed {
        let span = match (items.first(), items.last()) {
            (Some(&first), Some(&last)) => Span { start: self.tree.span(first).start, end: self.tree.span(last).end },
            _ => self.span_from(self.at),
        };
        self.add_at(Label::new(Kind::List), items, span)
    }

    fn unsupported(&mut self, name: &str, first: usize) -> Parsed {
        let symbol = self.tree.intern(name);
        self.add(Label::new(Kind::Unsupported).with_symbol(symbol), &[], first)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= MAX_DEPTH {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// What `read` reads after `opener`, if that comes next.
    fn after(&mut self, opener: &str, read: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        if self.eat(opener) { read(self) } else { Ok(ABSENT) }
    }

    /// What `read` reads, unless `closer` comes next. Then takes `closer`.
    fn before(&mut self, closer: &str, read: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        let node = if self.text() == closer { ABSENT } else { read(self)? };
        self.expect(closer)?;
        Ok(node)
    }

    /// One or more items with commas between them.
    fn separated(&mut self, nodes: &mut Nodes, mut item: impl FnMut(&mut Self) -> Parsed) -> Parsed<()> {
        loop {
            nodes.push(item(self)?);
            if !self.eat(",") {
                return Ok(());
            }
        }
    }

    /// Any number of items with commas between them, and `closer`. A comma may follow the last, except before `)`.
    fn delimited(&mut self, nodes: &mut Nodes, closer: &str, mut item: impl FnMut(&mut Self) -> Parsed) -> Parsed<()> {
        let mut more = self.text() != closer;
        while more {
            nodes.push(item(self)?);
            more = self.eat(",") && (closer == ")" || self.text() != closer);
        }
        if self.eat(closer) { Ok(()) } else { Err(self.missing_comma_or(closer)) }
    }
}

impl From<Kind> for Label {
    fn from(kind: Kind) -> Label {
        Label::new(kind)
    }
}
