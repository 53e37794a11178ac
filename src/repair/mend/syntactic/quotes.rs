//! Quotes, escapes and characters that C# has no use for.

use super::Scene;
use crate::repair::mend::proposals::{Cost, LIKELY, POSSIBLE, Proposals, SURE, between, delete, replace, surround};
use crate::syntax::Span;
use crate::syntax::lexer::{TokenKind, is_formatting};

impl Scene<'_> {
    pub(super) fn mend_literal(&self, out: &mut Proposals) {
        let whole = self.whole_literal();
        let text = &self.source[whole.range()];
        let offset = (self.span.start.saturating_sub(whole.start) as usize).min(text.len());
        let inner = text.trim_matches('\'');
        match self.code {
            1056 | 1040 | 1646 => self.mend_stray(out),
            1012 => {
                out.offer(SURE, [replace(whole, format!("\"{}\"", inner.replace('"', "\\\"")))]);
                if let Some(letter) = inner.trim().chars().next().or(Some(' ')).filter(|_| inner.trim().len() < 2) {
                    out.offer(SURE, [replace(whole, format!("'{letter}'"))]);
                }
                if let Some(letter) = inner.strip_prefix('/') {
                    out.offer(SURE, [replace(whole, format!("'\\{letter}'"))]);
                }
                self.escape_backslash(out);
            }
            1011 => {
                out.offer(SURE, [replace(whole, "\"\"")]);
                out.offer(SURE, [replace(whole, "' '")]);
                if self.source[whole.end as usize..].starts_with('\'') {
                    out.offer(SURE, [replace(between(whole.start, whole.end + 1), "'\\''")]);
                }
            }
            1009 => {
                if !text.starts_with('\'') {
                    out.offer(SURE, [replace(whole, format!("@{text}"))]);
                }
                out.offer(SURE + 1, [replace(whole, format!("{}\\{}", &text[..offset], &text[offset..]))]);
            }
            1010 | 1039 => {
                self.straighten_quotes(out);
                self.escape_backslash(out);
                self.close_quote(out);
            }
            8086 => out.offer(LIKELY, [replace(self.span, "}}")]),
            8076 => self.close_hole(out),
            8361 => {
                let opener = (0..self.at).rev().find(|&index| self.text(index) == "{").unwrap_or(0);
                out.offer(SURE, surround(between(self.end(opener), self.end(self.at + 1)), "(", ")"));
            }
            1024 => out.offer(POSSIBLE, [replace(between(self.span.start, self.span.start + 1), "//")]),
            _ => {}
        }
    }

    /// The token with the error, or the whole interpolated string around it.
    fn whole_literal(&self) -> Span {
        let opens = |index: &usize| self.token(*index).kind == TokenKind::StringStart;
        match (0..=self.at).rev().find(opens).and_then(|first| Some((first, self.partner(first)?))) {
            Some((first, last)) if last >= self.at && self.token(self.at).kind == TokenKind::Text => {
                self.cover(first, last)
            }
            _ => self.token(self.at).span,
        }
    }

    /// Each character of the error's line, with its span.
    fn line(&self) -> impl Iterator<Item = (Span, char)> {
        let start = self.source[..self.span.start as usize].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let letters = self.source[start..].char_indices().take_while(|(_, letter)| !matches!(letter, '\n' | '\r'));
        letters
            .take(400)
            .map(move |(at, letter)| (between((start + at) as u32, (start + at + letter.len_utf8()) as u32), letter))
    }

    fn straighten_quotes(&self, out: &mut Proposals) {
        let straight = |letter| match letter {
            '“' | '”' | '„' | '«' | '»' => Some("\""),
            '‘' | '’' | '‚' | '`' | '´' => Some("'"),
            _ => None,
        };
        // An apostrophe inside a string is part of its text.
        for wanted in ["\"", "'"] {
            let quotes = self.line().filter(|&(_, letter)| straight(letter) == Some(wanted));
            out.offer(SURE, quotes.map(|(span, _)| replace(span, wanted)));
        }
    }

    fn mend_stray(&self, out: &mut Proposals) {
        let letter = self.source[self.span.range()].chars().next().unwrap_or(' ');
        // The fence of a code block, copied along with the code.
        if self.source[self.span.start as usize..].starts_with("```") {
            let last = (self.at..).find(|&index| self.starts_line(index + 1)).unwrap_or(self.at);
            return out.offer(SURE, [delete(self.cover(self.at, last))]);
        }
        let meant = match letter {
            '“' | '”' | '„' | '«' | '»' | '‘' | '’' | '‚' | '`' | '´' => {
                return self.straighten_quotes(out);
            }
            '–' | '—' | '−' => "-",
            '×' | '·' => "*",
            '÷' | '\\' => "/",
            '≤' => "<=",
            '≥' => ">=",
            '≠' => "!=",
            '\u{37e}' | '；' => ";",
            '（' => "(",
            '）' => ")",
            '，' => ",",
            '#' => "//",
            _ => "",
        };
        let is_visible = !letter.is_control() && !is_formatting(letter);
        out.offer(if meant.is_empty() && is_visible { LIKELY } else { SURE }, [replace(self.span, meant)]);
        out.offer(POSSIBLE, [delete(self.span)]);
    }

    /// `'\'` and `"\"`
    fn escape_backslash(&self, out: &mut Proposals) {
        for (span, _) in self.line().filter(|&(_, letter)| letter == '\\') {
            if self.source[span.end as usize..].starts_with(['\'', '"']) {
                out.offer(SURE + 1, [replace(span, "\\\\")]);
            }
        }
    }

    /// The quote that is missing may be a closing or an opening one, of any string on the line.
    fn close_quote(&self, out: &mut Proposals) {
        let (quote, other) = if self.source[self.span.range()].starts_with('\'') { ('\'', '"') } else { ('"', '\'') };
        let line: Vec<(Span, char)> = self.line().collect();
        for (index, &(span, letter)) in line.iter().enumerate().rev() {
            let previous = index.checked_sub(1).map_or(' ', |previous| line[previous].1);
            let next = line.get(index + 1).map_or(';', |next| next.1);
            let is_past = span.start > self.span.start;
            let closes = matches!(letter, ')' | ';' | ',' | ']') || (letter == ' ' && matches!(next, '+' | '&' | '|'));
            let opens = !is_past
                && letter != ' '
                && self.source[..span.start as usize].trim_end().ends_with(['(', '=', '+', ',']);
            if letter == other && (is_past || opens) {
                out.offer(SURE, [replace(span, quote)]);
            } else if closes && previous != ' ' {
                let cost = if is_past { SURE + Cost::from(!matches!(letter, ')' | ';')) } else { LIKELY };
                out.offer(cost, [replace(between(span.start, span.start), quote)]);
            } else if opens {
                out.offer(LIKELY, [replace(between(span.start, span.start), quote)]);
            } else if letter == quote && previous == quote {
                out.offer(LIKELY, [delete(span)]);
            }
        }
    }

    fn close_hole(&self, out: &mut Proposals) {
        let places = self
            .line()
            .filter(|&(span, letter)| span.start > self.span.start + 1 && matches!(letter, '"' | ' ' | ')' | ']'));
        for (span, letter) in places.take(4) {
            out.offer(SURE, [replace(between(span.start, span.start), "}")]);
            if matches!(letter, ')' | ']') {
                out.offer(SURE, [replace(span, "}")]);
            }
        }
    }
}
