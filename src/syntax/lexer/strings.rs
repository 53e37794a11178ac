//! Characters and strings: plain, verbatim, raw and interpolated.

use super::{Lexer, TokenKind, is_line_end};
use crate::syntax::MAX_DEPTH;

const UNCLOSED: &str = "This string has no closing `\"` before the end of its line.";
const ENDLESS: &str = "This string never ends: its closing quote is missing.";
const UNCLOSED_HOLE: &str = "This `{` in the string has no closing `}`.";

/// How a string is delimited.
#[derive(Clone, Copy)]
struct Style {
    verbatim: bool,
    /// Three or more for a raw string.
    quotes: usize,
    /// 0 unless it is interpolated.
    dollars: usize,
}

impl Style {
    fn is_raw(self) -> bool {
        self.quotes > 1
    }

    fn is_plain(self) -> bool {
        !self.verbatim && !self.is_raw()
    }
}

/// What ended a stretch of text.
enum Stop {
    Quote,
    Hole,
    Unclosed,
}

impl Lexer<'_> {
    pub(super) fn character(&mut self) {
        let start = self.at;
        self.at += 1;
        let mut units = 0;
        let closed = loop {
            match self.letter().filter(|&letter| !is_line_end(letter)) {
                None => break false,
                Some('\'') => break true,
                Some('\\') => {
                    self.escape();
                    units += 1;
                }
                Some(letter) => {
                    self.at += letter.len_utf8();
                    units += letter.len_utf16();
                }
            }
        };
        self.at += usize::from(closed);
        match (closed, units) {
            (false, _) => self.refuse_unclosed(start, '\'', "This character has no closing `'`."),
            (true, 0) => self.refuse(1011, start, "A `char` cannot be empty. An empty string is written `\"\"`."),
            (true, 1) => {}
            (true, _) => self.refuse(1012, start, "Single quotes hold one character. A string needs double quotes."),
        }
        self.push(TokenKind::Char, start);
    }

    pub(super) fn string(&mut self) {
        let start = self.at;
        let style = self.opening();
        match self.text(style) {
            Stop::Unclosed => self.refuse_unclosed_string(start, style),
            Stop::Quote | Stop::Hole => self.at += style.quotes,
        }
        self.push(TokenKind::String, start);
    }

    pub(super) fn starts_interpolated(&self) -> bool {
        let dollars = self.rest().bytes().take(8).take_while(|&byte| byte == b'$').count();
        ["$\"", "$@\"", "@$\""].iter().any(|opening| self.rest().starts_with(opening))
            || self.rest()[dollars..].starts_with("\"\"\"")
    }

    pub(super) fn interpolated(&mut self) {
        let start = self.at;
        let style = self.opening();
        self.push(TokenKind::StringStart, start);
        loop {
            let text_start = self.at;
            let stop = self.text(style);
            if self.at > text_start {
                self.push(TokenKind::Text, text_start);
            }
            match stop {
                Stop::Hole => self.hole(style),
                Stop::Quote => return self.delimiter(TokenKind::StringEnd, style.quotes),
                Stop::Unclosed => return self.refuse_unclosed_string(start, style),
            }
        }
    }

    fn delimiter(&mut self, kind: TokenKind, length: usize) {
        self.at += length;
        self.push(kind, self.at - length);
    }

    fn run_of(&self, wanted: u8) -> usize {
        self.rest().bytes().take_while(|&byte| byte == wanted).count()
    }

    fn opening(&mut self) -> Style {
        let start = self.at;
        self.skip_while(|letter| letter != '"');
        let prefix = &self.source[start..self.at];
        let verbatim = prefix.contains('@');
        let run = self.run_of(b'"');
        let quotes = if run >= 3 && !verbatim { run } else { 1 };
        self.at += quotes;
        Style { verbatim, quotes, dollars: prefix.matches('$').count() }
    }

    /// Reads up to the closing quote or the next hole.
    fn text(&mut self, style: Style) -> Stop {
        while let Some(letter) = self.letter() {
            match letter {
                '"' if style.verbatim && self.byte(1) == b'"' => self.at += 2,
                '"' if !style.is_raw() || self.run_of(b'"') >= style.quotes => return Stop::Quote,
                '"' => self.at += self.run_of(b'"'),
                '\\' if style.is_plain() => self.escape(),
                '{' | '}' if style.dollars > 0 && !style.is_raw() && self.byte(1) == letter as u8 => self.at += 2,
                '{' if style.dollars > 0 => {
                    let run = self.run_of(b'{');
                    if run >= style.dollars {
                        self.at += run - style.dollars;
                        return Stop::Hole;
                    }
                    self.at += run;
                }
                '}' if style.dollars == 1 => {
                    self.at += 1;
                    self.refuse(8086, self.at - 1, "This `}` closes no `{`. To print a brace, write `}}`.");
                }
                _ if style.is_plain() && is_line_end(letter) => break,
                _ => self.at += letter.len_utf8(),
            }
        }
        Stop::Unclosed
    }

    fn hole(&mut self, style: Style) {
        let start = self.at;
        self.delimiter(TokenKind::Punctuation, style.dollars);
        if self.holes > MAX_DEPTH {
            // The parser reports the limit.
            self.at = self.source.len();
            return;
        }
        let (first_token, earlier_error) = (self.tokens.len(), self.error.is_some());
        self.holes += 1;
        self.hole_code();
        self.holes -= 1;
        if self.byte(0) == b':' {
            self.delimiter(TokenKind::Punctuation, 1);
            self.format(style);
        }
        if (0..style.dollars).all(|ahead| self.byte(ahead) == b'}') {
            return self.delimiter(TokenKind::Punctuation, style.dollars);
        }
        // What went wrong further on is an effect of the missing brace.
        if !earlier_error && let Some(error) = &mut self.error {
            error.code = Some(8076);
            error.span = self.tokens[first_token - 1].span;
            error.cause = UNCLOSED_HOLE.into();
        }
        self.refuse(8076, start, UNCLOSED_HOLE);
    }

    fn hole_code(&mut self) {
        let mut depth = 0_usize;
        while self.skip_trivia() {
            match self.byte(0) {
                b'}' | b':' | b';' if depth == 0 => return,
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            self.token();
        }
    }

    fn format(&mut self, style: Style) {
        let start = self.at;
        while let Some(letter) = self.letter().filter(|&letter| !matches!(letter, '}' | '"') && !is_line_end(letter)) {
            match letter {
                '\\' if style.is_plain() => self.escape(),
                _ => self.at += letter.len_utf8(),
            }
        }
        if self.at == start {
            return self.refuse(8089, start, "A format, such as `F2`, is missing after `:`.");
        }
        if self.source[start..self.at].ends_with(char::is_whitespace) {
            self.refuse(8088, start, "A format cannot end in a blank.");
        }
        self.push(TokenKind::Text, start);
    }

    fn escape(&mut self) {
        let start = self.at;
        self.at += 1;
        let Some(letter) = self.letter().filter(|&letter| !is_line_end(letter)) else { return };
        self.at += letter.len_utf8();
        let (least, most) = match letter {
            '\'' | '"' | '\\' | '0' | 'a' | 'b' | 'f' | 'n' | 'r' | 't' | 'v' => return,
            'x' => (1, 4),
            'u' => (4, 4),
            'U' => (8, 8),
            _ => (1, 0),
        };
        let digits = self.rest().bytes().take(most).take_while(u8::is_ascii_hexdigit).count();
        let too_large = u32::from_str_radix(&self.rest()[..digits], 16).is_ok_and(|value| value > 0x10_ffff);
        self.at += digits;
        if digits < least || too_large {
            let cause = "C# has no such escape. For a backslash itself write `\\\\`, or put `@` before the string.";
            self.refuse(1009, start, cause);
        }
    }

    fn refuse_unclosed_string(&mut self, start: usize, style: Style) {
        match style.is_plain() {
            true => self.refuse_unclosed(start, '"', UNCLOSED),
            false => self.refuse(1039, start, ENDLESS),
        }
    }

    fn refuse_unclosed(&mut self, start: usize, quote: char, cause: &str) {
        match self.source[start..self.at].chars().rfind(|letter| "“”‘’".contains(*letter)) {
            Some(curly) => self.refuse(
                1010,
                start,
                format!("`{curly}` is a curly quote. Close this with the straight quote `{quote}`."),
            ),
            None => self.refuse(1010, start, cause),
        }
    }
}
