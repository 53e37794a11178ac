//! Bytes to text, text to a compact tree with spans, and trees back to text.

mod diagnostic;
mod kind;
mod symbol;
mod tree;

pub use diagnostic::{Diagnostic, Position};
pub use kind::{Kind, Modifiers, Op};
pub use symbol::Symbol;
pub use tree::{Checkpoint, Label, NodeId, Span, Tree};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ParseError {
    /// At least one, in the order of the text.
    Invalid(Vec<Diagnostic>),
    /// The text passes a limit on size or nesting, which the diagnostic names.
    Limit(Diagnostic),
}

/// The text of a file in any encoding that people save C# in.
pub fn decode(_bytes: &[u8]) -> String {
    todo!()
}

/// The tree of `source`, with spans into `source` exactly as given.
pub fn parse(_source: &str) -> Result<Tree, ParseError> {
    todo!()
}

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

impl Layout {
    /// The layout of `tree`'s text, at the line that holds `offset`.
    pub fn at(_tree: &Tree, _offset: u32) -> Layout {
        todo!()
    }
}

/// The node as C#. Subtrees that were parsed are copied as written; the rest is printed in `layout`.
/// It adds no parentheses, and the first line has no indent.
pub fn print(_tree: &Tree, _id: NodeId, _layout: &Layout) -> String {
    todo!()
}

/// Appends the symbols of the tokens that [`print`] would give, without allocating.
pub fn push_tokens(_tree: &Tree, _id: NodeId, _tokens: &mut Vec<Symbol>) {
    todo!()
}

/// Whether `child` needs parentheses to be read as the child at `position` of a node labelled `parent`.
pub fn needs_parentheses(_parent: Label, _position: usize, _child: Label) -> bool {
    todo!()
}

/// The spans of the tokens of any text, valid or not, without comments and directives.
/// An interpolated string's holes are split into tokens too.
pub fn token_spans(_source: &str) -> Vec<Span> {
    todo!()
}
