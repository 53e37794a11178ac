//! Why a text is not a valid program.

use super::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Roslyn's number for this error, such as 165 for CS0165.
    pub code: Option<u16>,
    pub span: Span,
    /// A sentence for a beginner.
    pub cause: String,
}

/// A place as a person counts it: from 1, in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Position {
    /// Lines end in LF, CRLF or a bare CR. A byte-order mark takes no column.
    pub fn of(source: &str, offset: u32) -> Position {
        let mut position = Position { line: 1, column: 1 };
        for (at, letter) in source.char_indices().take_while(|(at, _)| *at < offset as usize) {
            match letter {
                '\r' if source[at + 1..].starts_with('\n') => {}
                '\r' | '\n' => position = Position { line: position.line + 1, column: 1 },
                '\u{feff}' if at == 0 => {}
                _ => position.column += 1,
            }
        }
        position
    }
}
