//! Bytes to text, text to a compact tree with spans, and trees back to text.

mod decode;
mod diagnostic;
mod kind;
pub(crate) mod layout;
pub(crate) mod lexer;
mod lower;
mod modifiers;
mod newer;
mod op;
mod outline;
mod precedence;
mod print;
mod symbol;
mod tree;

pub use decode::decode;
pub use diagnostic::{Diagnostic, Position};
pub use kind::Kind;
pub use layout::Layout;
pub use modifiers::Modifiers;
pub use newer::uses_newer_syntax;
pub use op::Op;
pub use precedence::needs_parentheses;
pub use print::{print, push_tokens};
pub use symbol::Symbol;
pub use tree::{Checkpoint, Label, NodeId, Span, Tree};

use lexer::{Lexed, Token};
use outline::Outline;

pub const MAX_SOURCE_BYTES: usize = 256 * 1024;
/// No parsed tree is deeper, so passes over a tree may recurse.
pub const MAX_DEPTH: usize = 400;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ParseError {
    /// At least one, in the order of the text.
    Invalid(Vec<Diagnostic>),
    /// The text passes a limit on size or nesting, which the diagnostic names.
    Limit(Diagnostic),
}

/// The tree of `source`, with spans into `source` exactly as given.
pub fn parse(source: &str) -> Result<Tree, ParseError> {
    parse_with(source, Outline::of)
}

/// As [`parse`], but without the grammar's outline, which is most of the cost. For trying many drafts of a text.
pub fn parse_draft(source: &str) -> Result<Tree, ParseError> {
    parse_with(source, |_| Outline::default())
}

fn parse_with(source: &str, outline: fn(&[Token]) -> Outline) -> Result<Tree, ParseError> {
    if source.len() > MAX_SOURCE_BYTES {
        let cause = format!("The program passes the limit on size: {} KiB.", MAX_SOURCE_BYTES / 1024);
        return Err(ParseError::Limit(Diagnostic { code: None, span: Span::default(), cause }));
    }
    let Lexed { tokens, error } = lexer::lex(source);
    let outline = if error.is_none() { outline(&tokens) } else { Outline::default() };
    let first_error = match (lower::lower(source, &tokens, &outline), error) {
        (Ok(tree), None) => return Ok(tree),
        (Err(limit), _) if limit.code.is_none() => return Err(ParseError::Limit(*limit)),
        (Err(error), Some(lexical)) if is_apart(source, &tokens, &error, &lexical) => *error,
        (_, Some(lexical)) => lexical,
        (Err(error), None) => *error,
    };
    Err(ParseError::Invalid(vec![first_error]))
}

/// Whether the parser's error comes first. On a bad token's line, or right before it, it is only that token's effect.
fn is_apart(source: &str, tokens: &[Token], error: &Diagnostic, lexical: &Diagnostic) -> bool {
    let (first, second) = (error.span.start, lexical.span.start);
    Position::of(source, first).line < Position::of(source, second).line
        && tokens.iter().any(|token| !token.span.is_empty() && first <= token.span.start && token.span.end <= second)
}

/// The spans of the tokens of any text, valid or not, without comments and directives.
/// An interpolated string's holes are split into tokens too.
pub fn token_spans(source: &str) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::new();
    let mut previous = "";
    for token in lexer::lex(source).tokens.iter().filter(|token| !token.span.is_empty()) {
        match spans.last_mut() {
            Some(last) if previous == ">" && matches!(token.text, ">" | ">=") && last.end == token.span.start => {
                last.end = token.span.end;
            }
            _ => spans.push(token.span),
        }
        previous = token.text;
    }
    spans
}
