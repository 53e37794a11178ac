//! Text to tokens. It reads any text to its end, and keeps the first thing wrong with it.

mod directives;
mod numbers;
mod strings;

use super::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Identifier,
    Keyword,
    Punctuation,
    Integer,
    Real,
    Char,
    String,
    /// The opening delimiter of an interpolated string.
    StringStart,
    /// Literal text in an interpolated string, or a hole's format.
    Text,
    StringEnd,
    /// A character that C# has no use for.
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    /// As written, but empty for [`TokenKind::Text`], so that text is never taken for code.
    /// `>>` and `>>=` are two tokens each, because type arguments end in them too.
    pub text: &'a str,
    pub span: Span,
    /// The index of the bracket or quote that closes this one, or 0.
    pub partner: u32,
}

pub struct Lexed<'a> {
    /// The last is [`TokenKind::End`].
    pub tokens: Vec<Token<'a>>,
    pub error: Option<Diagnostic>,
}

pub fn lex(source: &str) -> Lexed<'_> {
    let tokens = Vec::with_capacity(source.len() / 5 + 4);
    let mut lexer = Lexer { source, at: 0, tokens, error: None, holes: 0, directives: Default::default() };
    while lexer.skip_trivia() {
        lexer.token();
    }
    lexer.finish_directives();
    // An error at the end of the text belongs on its last line of code.
    let end = lexer.tokens.last().map_or(0, |token| token.span.end);
    lexer.tokens.push(Token { kind: TokenKind::End, text: "", span: Span { start: end, end }, partner: 0 });
    pair_brackets(&mut lexer.tokens);
    Lexed { tokens: lexer.tokens, error: lexer.error }
}

#[rustfmt::skip]
pub fn is_keyword(word: &str) -> bool {
    is_predefined_type(word) || matches!(word,
        "abstract" | "as" | "base" | "break" | "case" | "catch" | "checked" | "class" | "const" | "continue"
        | "default" | "delegate" | "do" | "else" | "enum" | "event" | "explicit" | "extern" | "false" | "finally"
        | "fixed" | "for" | "foreach" | "goto" | "if" | "implicit" | "in" | "interface" | "internal" | "is" | "lock"
        | "namespace" | "new" | "null" | "operator" | "out" | "override" | "params" | "private" | "protected"
        | "public" | "readonly" | "ref" | "return" | "sealed" | "sizeof" | "stackalloc" | "static" | "struct"
        | "switch" | "this" | "throw" | "true" | "try" | "typeof" | "unchecked" | "unsafe" | "using" | "virtual"
        | "volatile" | "while")
}

#[rustfmt::skip]
pub fn is_predefined_type(word: &str) -> bool {
    matches!(word,
        "bool" | "byte" | "char" | "decimal" | "double" | "float" | "int" | "long" | "object" | "sbyte" | "short"
        | "string" | "uint" | "ulong" | "ushort" | "void")
}

/// Invisible characters that C# allows in a name and leaves out when it compares names.
pub fn is_formatting(letter: char) -> bool {
    matches!(letter, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2064}' | '\u{feff}')
}

fn is_line_end(letter: char) -> bool {
    matches!(letter, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{1a}')
}

fn starts_name(letter: char) -> bool {
    letter == '_' || unicode_ident::is_xid_start(letter)
}

fn pair_brackets(tokens: &mut [Token]) {
    let mut open = smallvec::SmallVec::<[(usize, u8); 32]>::new();
    for index in 0..tokens.len() {
        let bracket = match tokens[index].kind {
            TokenKind::Punctuation => tokens[index].text.as_bytes()[0],
            TokenKind::StringStart => b'$',
            TokenKind::StringEnd => b'"',
            _ => continue,
        };
        match bracket {
            b'(' => open.push((index, b')')),
            b'[' => open.push((index, b']')),
            b'{' => open.push((index, b'}')),
            b'$' => open.push((index, b'"')),
            _ => {
                if let Some(&(opener, closer)) = open.last()
                    && closer == bracket
                {
                    tokens[opener].partner = index as u32;
                    open.pop();
                }
            }
        }
    }
}

struct Lexer<'a> {
    source: &'a str,
    at: usize,
    tokens: Vec<Token<'a>>,
    error: Option<Diagnostic>,
    /// How many holes of interpolated strings are open.
    holes: usize,
    directives: directives::State<'a>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    /// The byte so far ahead, or 0 past the end.
    fn byte(&self, ahead: usize) -> u8 {
        self.source.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    fn letter(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        self.at += self.rest().find(|letter| !wanted(letter)).unwrap_or(self.rest().len());
    }

    fn span_from(&self, start: usize) -> Span {
        Span { start: start as u32, end: self.at as u32 }
    }

    fn push(&mut self, kind: TokenKind, start: usize) {
        let text = if kind == TokenKind::Text { "" } else { &self.source[start..self.at] };
        self.tokens.push(Token { kind, text, span: self.span_from(start), partner: 0 });
    }

    fn refuse(&mut self, code: u16, start: usize, cause: impl Into<String>) {
        if self.error.is_none() {
            self.error = Some(Diagnostic { code: Some(code), span: self.span_from(start), cause: cause.into() });
        }
    }

    /// Skips blanks, comments and directives, and says whether any text is left.
    fn skip_trivia(&mut self) -> bool {
        loop {
            match self.byte(0) {
                b' ' | b'\t' | b'\r' | b'\n' => self.at += 1,
                b'/' if self.byte(1) == b'/' => self.skip_while(|letter| !is_line_end(letter)),
                b'/' if self.byte(1) == b'*' => self.block_comment(),
                b'#' if self.holes == 0 && self.starts_line() => self.directive(),
                b'!'..=b'~' => return true,
                _ => match self.letter() {
                    Some(letter) if is_blank(letter) => self.at += letter.len_utf8(),
                    other => return other.is_some(),
                },
            }
        }
    }

    fn starts_line(&self) -> bool {
        self.source[..self.at].chars().rfind(|&letter| is_line_end(letter) || !is_blank(letter)).is_none_or(is_line_end)
    }

    fn block_comment(&mut self) {
        let start = self.at;
        self.at += 2;
        match self.rest().find("*/") {
            Some(length) => self.at += length + 2,
            None => {
                self.refuse(1035, start, "This comment never ends: `*/` is missing.");
                self.at = self.source.len();
            }
        }
    }

    fn token(&mut self) {
        let start = self.at;
        match (self.byte(0), self.byte(1)) {
            (b'0'..=b'9', _) | (b'.', b'0'..=b'9') => self.number(),
            (b'\'', _) => self.character(),
            (b'"', _) | (b'@', b'"') => self.string(),
            (b'$', _) | (b'@', b'$') if self.starts_interpolated() => self.interpolated(),
            (b'@', _) if self.rest()[1..].starts_with(starts_name) => {
                self.at += 1;
                self.word(start);
            }
            _ if self.rest().starts_with(starts_name) => self.word(start),
            _ => self.punctuation(),
        }
    }

    fn word(&mut self, start: usize) {
        while self.byte(0).is_ascii_alphanumeric() || self.byte(0) == b'_' {
            self.at += 1;
        }
        if !self.byte(0).is_ascii() {
            self.skip_while(|letter| unicode_ident::is_xid_continue(letter) || is_formatting(letter));
        }
        let reserved = is_keyword(&self.source[start..self.at]);
        self.push(if reserved { TokenKind::Keyword } else { TokenKind::Identifier }, start);
    }

    fn punctuation(&mut self) {
        let start = self.at;
        self.at += match [self.byte(0), self.byte(1), self.byte(2)] {
            [b'<', b'<', b'='] | [b'?', b'?', b'='] => 3,
            [b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b'|' | b'^' | b'!' | b'=' | b'<' | b'>', b'=', _] => 2,
            [first @ (b'+' | b'-' | b'&' | b'|' | b'<' | b'?' | b'.' | b':'), second, _] if first == second => 2,
            [b'=' | b'-', b'>', _] => 2,
            [b'#' | b'$' | b'@' | b'\\' | b'`', ..] => return self.stray(),
            [first, ..] if first.is_ascii_punctuation() => 1,
            _ => return self.stray(),
        };
        self.push(TokenKind::Punctuation, start);
    }

    fn stray(&mut self) {
        let start = self.at;
        let letter = self.letter().unwrap_or('\0');
        self.at += letter.len_utf8();
        self.push(TokenKind::Stray, start);
        if self.error.is_some() {
            return;
        }
        let number = letter as u32;
        let (code, cause) = match letter {
            '“' | '”' | '„' | '«' | '»' => (
                1056,
                format!("`{letter}` is a curly quote, as word processors write. C# needs the straight quote `\"`."),
            ),
            '‘' | '’' | '‚' => (
                1056,
                format!("`{letter}` is a curly quote, as word processors write. C# needs the straight quote `'`."),
            ),
            '–' | '—' | '−' => (1056, format!("`{letter}` is a long dash. C# needs the minus sign `-`.")),
            '#' => (1040, "`#` may only start a line, as in `#region`. A comment starts with `//`.".into()),
            '@' => (1646, "`@` must come right before a name or a string.".into()),
            _ if letter.is_control() || is_formatting(letter) || ('\u{2066}'..='\u{2069}').contains(&letter) => {
                (1056, format!("There is an invisible character (U+{number:04X}) here. Delete it."))
            }
            _ => (1056, format!("C# does not allow the character `{letter}` (U+{number:04X}) here.")),
        };
        self.refuse(code, start, cause);
    }
}
