//! The wording and the place of the common errors.

use super::Lowering;
use crate::syntax::lexer::TokenKind;
use crate::syntax::{Diagnostic, MAX_DEPTH, Span};

impl Lowering<'_> {
    pub(super) fn refuse(&self, code: u16, cause: impl Into<String>) -> Box<Diagnostic> {
        self.refuse_at(self.token().span, code, cause)
    }

    pub(super) fn refuse_at(&self, span: Span, code: u16, cause: impl Into<String>) -> Box<Diagnostic> {
        Box::new(Diagnostic { code: Some(code), span, cause: cause.into() })
    }

    pub(super) fn too_deep(&self) -> Box<Diagnostic> {
        let cause = format!(
            "The program passes the limit on nesting: {MAX_DEPTH} levels of brackets, statements or operators."
        );
        Box::new(Diagnostic { code: None, span: self.token().span, cause })
    }

    pub(super) fn missing(&self, text: &str) -> Box<Diagnostic> {
        let code = match text {
            ";" => 1002,
            ")" => 1026,
            "}" => 1513,
            "{" => 1514,
            "in" => 1515,
            _ => 1003,
        };
        self.lacking(code, &format!("`{text}`"))
    }

    pub(super) fn missing_comma_or(&self, closer: &str) -> Box<Diagnostic> {
        if self.starts_expression(self.at) && !self.starts_line() {
            return self.lacking(1003, &format!("An operator, `,` or `{closer}`"));
        }
        self.missing(closer)
    }

    pub(super) fn missing_name(&self) -> Box<Diagnostic> {
        if self.token().kind == TokenKind::Keyword && !self.starts_line() {
            return self.refuse(1001, format!("A name is needed here, and `{}` is a reserved word.", self.text()));
        }
        self.lacking(1001, "A name")
    }

    pub(super) fn missing_value(&self) -> Box<Diagnostic> {
        match self.token().kind {
            TokenKind::End => self.lacking(1733, "A value"),
            TokenKind::Keyword if !self.starts_line() => {
                self.refuse(1525, format!("A value is needed here, and `{}` is a reserved word.", self.text()))
            }
            _ => self.lacking(1525, "A value"),
        }
    }

    /// As Roslyn does, it blames the end of the previous line when the next token starts a new one.
    pub(super) fn lacking(&self, code: u16, what: &str) -> Box<Diagnostic> {
        let gap = self.span_from(self.at);
        if self.at_end() {
            self.refuse_at(gap, code, format!("{what} is missing at the end of the program."))
        } else if self.starts_line() {
            let previous = self.quoted(self.at - 1);
            self.refuse_at(gap, code, format!("{what} is missing after {previous}."))
        } else {
            self.refuse(code, format!("{what} is missing before {}.", self.quoted(self.at)))
        }
    }

    pub(super) fn quoted(&self, index: usize) -> String {
        let token = self.token_at(index);
        match token.kind {
            TokenKind::String | TokenKind::StringStart | TokenKind::StringEnd | TokenKind::Text => "the string".into(),
            TokenKind::Char => "the character".into(),
            _ => format!("`{}`", token.text.chars().take(40).collect::<String>()),
        }
    }

    fn starts_line(&self) -> bool {
        let gap = self.span_from(self.at).end as usize..self.token().span.start as usize;
        self.at > 0 && self.tree.source().get(gap).is_some_and(|gap| gap.contains(['\n', '\r']))
    }
}
