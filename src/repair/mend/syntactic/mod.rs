//! Changes for a text that does not parse. They work on its tokens.

mod braces;
mod habits;
mod punctuation;
mod quotes;

use std::ops::Range;

use super::Splice;
use super::proposals::{Proposals, between, delete, insert, replace};
use crate::syntax::lexer::{Token, TokenKind, lex};
use crate::syntax::{Diagnostic, Span};

/// How many tokens on each side of an error may be to blame.
const REACH: usize = 70;

pub fn propose(source: &str, error: &Diagnostic, out: &mut Proposals) {
    let lexed = lex(source);
    let tokens = lexed.tokens;
    let at = tokens.partition_point(|token| token.span.end <= error.span.start).min(tokens.len() - 1);
    let scene = Scene { source, tokens, at, code: error.code.unwrap_or(0), span: error.span };
    if lexed.error.as_ref() == Some(error) || scene.code == 8361 {
        return scene.mend_literal(out);
    }
    scene.mend_habits(out);
    scene.mend_braces(out);
    scene.mend_punctuation(out);
}

struct Scene<'a> {
    source: &'a str,
    tokens: Vec<Token<'a>>,
    /// The token at which the parser stopped.
    at: usize,
    code: u16,
    span: Span,
}

impl<'a> Scene<'a> {
    fn token(&self, index: usize) -> &Token<'a> {
        &self.tokens[index.min(self.tokens.len() - 1)]
    }

    fn text(&self, index: usize) -> &'a str {
        self.token(index).text
    }

    /// The text of the token so far before `index`.
    fn before(&self, index: usize, distance: usize) -> &'a str {
        index.checked_sub(distance).map_or("", |index| self.text(index))
    }

    fn is_name(&self, index: usize) -> bool {
        self.token(index).kind == TokenKind::Identifier
    }

    fn start(&self, index: usize) -> u32 {
        self.token(index).span.start
    }

    fn end(&self, index: usize) -> u32 {
        self.token(index).span.end
    }

    fn partner(&self, index: usize) -> Option<usize> {
        Some(self.token(index).partner as usize).filter(|&partner| partner != 0)
    }

    fn cover(&self, first: usize, last: usize) -> Span {
        between(self.start(first), self.end(last))
    }

    /// The blanks and comments before the token.
    fn gap(&self, index: usize) -> Span {
        between(index.checked_sub(1).map_or(0, |previous| self.end(previous)), self.start(index))
    }

    fn starts_line(&self, index: usize) -> bool {
        index == 0 || index + 1 >= self.tokens.len() || self.source[self.gap(index).range()].contains(['\n', '\r'])
    }

    /// Inserts before the token, and close to the one before it.
    fn append(&self, index: usize, text: &str) -> Splice {
        insert(self.gap(index).start, text)
    }

    fn change(&self, index: usize, text: &str) -> Splice {
        replace(self.token(index).span, text)
    }

    /// Replaces the token by a word, with the blanks that keep it apart from its neighbours.
    fn change_to_word(&self, index: usize, word: &str) -> Splice {
        let blank = |index| if self.gap(index).is_empty() { " " } else { "" };
        self.change(index, &format!("{}{word}{}", blank(index), blank(index + 1)))
    }

    fn remove(&self, index: usize) -> Splice {
        let is_word = |index| self.text(index).starts_with(char::is_alphanumeric);
        match is_word(index) && !self.starts_line(index + 1) {
            true => delete(between(self.start(index), self.start(index + 1))),
            false => delete(self.token(index).span),
        }
    }

    fn ends_value(&self, index: usize) -> bool {
        match self.token(index).kind {
            TokenKind::Punctuation => matches!(self.text(index), ")" | "]" | "++" | "--"),
            TokenKind::Keyword => matches!(self.text(index), "true" | "false" | "null" | "this"),
            TokenKind::StringStart | TokenKind::Text | TokenKind::Stray | TokenKind::End => false,
            _ => true,
        }
    }

    /// The tokens of the line or the statement around the error, whichever is more.
    fn neighbourhood(&self) -> Range<usize> {
        let is_boundary = |index: usize| self.starts_line(index) && matches!(self.before(index, 1), ";" | "{" | "}");
        let lowest = self.at.saturating_sub(REACH);
        let first = (lowest..self.at).rev().find(|&index| is_boundary(index)).unwrap_or(lowest);
        let highest = (self.at + REACH).min(self.tokens.len() - 1);
        first..(self.at + 1..highest).find(|&index| is_boundary(index)).unwrap_or(highest)
    }

    /// The first token from `index` on that is one of `texts`, outside any brackets that open on the way.
    fn find(&self, mut index: usize, texts: &[&str]) -> Option<usize> {
        let limit = (index + 2 * REACH).min(self.tokens.len());
        while index < limit && !texts.contains(&self.text(index)) {
            index = self.partner(index).unwrap_or(index) + 1;
        }
        (index < limit).then_some(index)
    }
}
