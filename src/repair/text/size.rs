//! How much of a program a repair changes, measured on the texts alone.

use crate::search::{edit_distance, mix};
use crate::syntax::{Span, Symbol, token_spans};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    pub tokens: u32,
    pub statements: u32,
}

impl Size {
    /// The cost table: a token costs 10, and so does each statement that the student must look at. What is left
    /// over, below about two tokens, is for how unusual an edit is.
    pub fn cost(self) -> u32 {
        10 * self.tokens + 10 * self.statements
    }

    /// The most that is still a hint, and not a rewrite.
    pub fn limit(max_changes: usize) -> Size {
        let statements = max_changes.min(1000) as u32;
        Size { tokens: 40.max(40 * statements / 3), statements }
    }

    pub fn within(self, limit: Size) -> bool {
        self.tokens <= limit.tokens && self.statements <= limit.statements
    }
}

impl std::ops::Add for Size {
    type Output = Size;

    fn add(self, other: Size) -> Size {
        Size { tokens: self.tokens + other.tokens, statements: self.statements + other.statements }
    }
}

/// A text as tokens, valid or not.
pub struct Wording {
    pub spans: Vec<Span>,
    pub tokens: Vec<Symbol>,
}

impl Wording {
    pub fn of(text: &str) -> Wording {
        let spans = token_spans(text);
        Wording { tokens: spans.iter().map(|span| Symbol::of(&text[span.range()])).collect(), spans }
    }

    /// The numbers of the tokens within `span`.
    pub fn within(&self, span: Span) -> std::ops::Range<usize> {
        let first = self.spans.partition_point(|token| token.start < span.start);
        first..self.spans.partition_point(|token| token.end <= span.end).max(first)
    }

    pub fn distance(&self, other: &Wording) -> Size {
        let tokens = edit_distance(&self.tokens, &other.tokens) as u32;
        // One token, such as a `;`, may split a statement in two, and is still one change.
        Size { tokens, statements: tokens.min(edit_distance(&self.statements(), &other.statements()) as u32) }
    }

    /// The hash of each stretch between semicolons, braces, `else` and the ends of control headers.
    fn statements(&self) -> Vec<u64> {
        const CONTROLS: [Symbol; 5] =
            [Symbol::of("if"), Symbol::of("while"), Symbol::of("for"), Symbol::of("foreach"), Symbol::of("switch")];
        const OPEN: Symbol = Symbol::of("(");
        const CLOSE: Symbol = Symbol::of(")");
        const BEGIN: Symbol = Symbol::of("{");
        const END: Symbol = Symbol::of("}");
        const SEMICOLON: Symbol = Symbol::of(";");
        const ELSE: Symbol = Symbol::of("else");
        const VALUE_STARTS: [Symbol; 3] = [Symbol::of("new"), Symbol::of("="), Symbol::of("$\"")];
        let (mut hashes, mut hash) = (Vec::new(), 0);
        let (mut open_in_header, mut in_value, mut previous) = (None::<i32>, false, Symbol::NONE);
        for &token in &self.tokens {
            if CONTROLS.contains(&token) {
                open_in_header = Some(0);
            }
            open_in_header = open_in_header.map(|open| open + i32::from(token == OPEN) - i32::from(token == CLOSE));
            in_value = (in_value || VALUE_STARTS.contains(&token)) && (token != BEGIN || previous != Symbol::of("=>"));
            let ends = match token {
                CLOSE => open_in_header.take_if(|open| *open == 0).is_some(),
                BEGIN | END => !in_value,
                _ => token == SEMICOLON || token == ELSE,
            };
            if ends {
                hashes.extend(Some(std::mem::take(&mut hash)).filter(|hash| *hash != 0));
                in_value = false;
            } else {
                hash = mix(hash, token.0);
            }
            previous = token;
        }
        hashes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn size(before: &str, after: &str) -> (u32, u32) {
        let size = Wording::of(before).distance(&Wording::of(after));
        (size.statements, size.tokens)
    }

    #[test]
    fn each_part_of_a_header_is_a_statement() {
        assert_eq!(size("for (i = 0; i < F(n); i++) s = 1;", "for (i = 1; i <= F(n); i++) s = 1;"), (2, 2));
        assert_eq!(size("if (a) b(); c();", "if (a) { b(); c(); }"), (0, 2));
        assert_eq!(size("a = 1 b = 2;", "a = 1; b = 2;"), (1, 1));
        assert_eq!(size("a = new[] { 1 }; // one", "a = new int[] { 2 };"), (1, 2));
    }
}
