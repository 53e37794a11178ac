//! Misspelt keywords, and ways of writing that come from Java, C, Python or mathematics.

use super::Scene;
use crate::repair::mend::proposals::{LIKELY, POSSIBLE, Proposals, SURE, between, delete, insert, replace, surround};
use crate::repair::mend::spelling::slip;
use crate::repair::mend::vocabulary::{STATEMENT_WORDS, TYPE_WORDS};
use crate::syntax::lexer::{TokenKind, is_predefined_type};

/// Runs of tokens, and what each is in C#.
const PHRASES: &[(&[&str], &str)] = &[
    (&["System", ".", "out", ".", "println"], "Console.WriteLine"),
    (&["System", ".", "out", ".", "print"], "Console.Write"),
    (&["elseif"], "else if"),
    (&["elif"], "else if"),
    (&["elsif"], "else if"),
    (&["for", "each"], "foreach"),
    (&["final"], "const"),
    (&["extends"], ":"),
    (&["implements"], ":"),
    (&["long", "long"], "long"),
    (&["long", "int"], "long"),
    (&["unsigned", "int"], "uint"),
    (&["=", "<"], "<="),
    (&["<", "="], "<="),
    (&[">", "="], ">="),
    (&["!", "="], "!="),
    (&["=", "="], "=="),
    (&["+", "="], "+="),
    (&["-", "="], "-="),
    (&["<", ">"], "!="),
    (&["==", "="], "=="),
    (&["!=", "="], "!="),
    (&[":", "="], "="),
];

const WORD_OPERATORS: &[(&str, &str)] = &[("and", "&&"), ("or", "||"), ("mod", "%"), ("div", "/"), ("not", "!")];

impl Scene<'_> {
    pub(super) fn mend_habits(&self, out: &mut Proposals) {
        for index in self.neighbourhood() {
            if index <= self.at + 1 {
                self.translate(index, out);
                self.mend_header(index, out);
            }
        }
        self.mend_declaration(out);
        self.mend_conditional(out);
        if self.code == 1525 {
            self.mend_value(out);
        }
    }

    fn translate(&self, index: usize, out: &mut Proposals) {
        let word = self.text(index);
        for (phrase, meant) in PHRASES {
            if phrase.iter().enumerate().all(|(ahead, part)| self.text(index + ahead) == *part) {
                out.offer(SURE, [replace(self.cover(index, index + phrase.len() - 1), *meant)]);
            }
        }
        if !self.is_name(index) || self.before(index, 1) == "." {
            return;
        }
        for (_, operator) in WORD_OPERATORS.iter().filter(|pair| pair.0.eq_ignore_ascii_case(word)) {
            out.offer(SURE, [self.change(index, operator)]);
        }
        for keyword in STATEMENT_WORDS.iter().chain(TYPE_WORDS) {
            if let Some(cost) = slip(word, keyword).filter(|&cost| cost <= LIKELY + 1) {
                out.offer(cost, [self.change(index, keyword)]);
            }
        }
        if word == "then" {
            out.offer(SURE, [self.remove(index)]);
        }
    }

    fn mend_header(&self, index: usize, out: &mut Proposals) {
        let close = self.partner(index + 1).filter(|_| self.text(index + 1) == "(");
        match (self.text(index), close) {
            ("for" | "foreach", Some(close)) => self.mend_loop(index, close, out),
            ("else", Some(_)) => out.offer(SURE + 1, [self.append(index + 1, " if")]),
            ("if" | "while" | "switch", _) if close.is_none_or(|close| close + 1 == self.at) => {
                // The condition lacks its own parentheses: `if x > 0`, `if (a) && (b)`.
                let ends = |end: &usize| {
                    self.ends_value(end - 1)
                        && (self.starts_line(*end) || self.text(*end) == "{" || self.starts_word(*end))
                };
                if let Some(end) = (self.at.max(index + 1) + 1..self.neighbourhood().end + 1).find(ends) {
                    out.offer(SURE + 1, surround(self.cover(index + 1, end - 1), "(", ")"));
                }
            }
            _ => {}
        }
    }

    fn starts_word(&self, index: usize) -> bool {
        matches!(self.token(index).kind, TokenKind::Identifier | TokenKind::Keyword)
    }

    fn mend_loop(&self, keyword: usize, close: usize, out: &mut Proposals) {
        let first = self.find(keyword + 2, &[":", "in", ";", ")"]).unwrap_or(close);
        match self.text(first) {
            ":" | "in" => {
                let mut splices = Vec::new();
                splices.extend((self.text(keyword) == "for").then(|| self.change(keyword, "foreach")));
                splices.extend((first == keyword + 3).then(|| insert(self.start(keyword + 2), "var ")));
                splices.extend((self.text(first) == ":").then(|| self.change_to_word(first, "in")));
                out.offer(SURE, splices);
            }
            ";" if self.text(keyword) == "foreach" => out.offer(SURE, [self.change(keyword, "for")]),
            ";" if self.at == close => {
                let counter = (keyword + 2..first).find(|&index| self.text(index + 1) == "=");
                if let Some(counter) = counter {
                    out.offer(LIKELY, [self.append(close, &format!("; {}++", self.text(counter)))]);
                }
            }
            ")" => {
                let commas = (keyword + 2..close).filter(|&index| self.text(index) == ",");
                out.offer(SURE, commas.map(|comma| self.change(comma, ";")));
            }
            _ => {}
        }
    }

    fn mend_declaration(&self, out: &mut Proposals) {
        let at = self.at;
        match self.code {
            106 => {
                out.offer(LIKELY, [self.remove(at)]);
                if self.text(at + 2) == "=" {
                    out.offer(LIKELY, [self.change(at, "var")]);
                }
            }
            1520 => {
                for returned in ["int", "void", "string", "bool", "double", "long"] {
                    out.offer(SURE + 1, [insert(self.start(at), format!("{returned} "))]);
                }
            }
            // `int a[]` and `int a[5]`
            650 | 1552 if at > 1 => {
                let Some(close) = self.partner(at) else { return };
                let size = &self.source[self.cover(at, close).range()];
                let creates = close > at + 1 && self.text(close + 1) == ";";
                let value = if creates { format!(" = new {}{size}", self.text(at - 2)) } else { String::new() };
                out.offer(SURE, [self.append(at - 1, "[]"), replace(self.cover(at, close), value)]);
            }
            // `int[5] a`
            270 if at > 1 => {
                let Some(close) = self.partner(at - 1) else { return };
                let creates = self.text(close + 2) == ";";
                let value = format!(" = new {}", &self.source[self.cover(at - 2, close).range()]);
                out.offer(
                    SURE,
                    [delete(self.cover(at, close - 1)), self.append(close + 2, if creates { &value } else { "" })],
                );
            }
            178 if self.before(at, 2) == "]" => out.offer(LIKELY, [replace(self.cover(at - 2, at - 1), ", ")]),
            1023 => {
                if let Some(end) = self.find(at, &[";"]) {
                    out.offer(LIKELY, surround(self.cover(at, end), "{ ", " }"));
                }
                out.offer(LIKELY, [self.remove(at)]);
            }
            // A parameter without its type: `int a, b`.
            1001 if at > 1 && self.is_name(at - 1) && matches!(self.text(at), "," | ")") => {
                let earlier = (0..at).rev().map(|index| self.text(index)).find(|word| is_predefined_type(word));
                out.offer(LIKELY, [insert(self.start(at - 1), format!("{} ", earlier.unwrap_or("int")))]);
            }
            // A type too many: `int a, int b;`.
            1001 if self.before(at, 1) == "," && is_predefined_type(self.text(at)) => {
                out.offer(SURE + 1, [self.remove(at)])
            }
            1514 if self.text(at) == "(" && self.text(at + 1) == ")" => {
                out.offer(SURE, [delete(self.cover(at, at + 1))])
            }
            _ => {}
        }
    }

    /// `c ? a` with statements for values, with its marks swapped, or with no `:` at all.
    fn mend_conditional(&self, out: &mut Proposals) {
        let (at, around) = (self.at, self.neighbourhood());
        if let (":", Some(mark)) = (self.text(at), self.find(at, &["?", ";"]))
            && self.text(mark) == "?"
        {
            out.offer(SURE + 1, [self.change(at, "?"), self.change(mark, ":")]);
        }
        let Some(mark) = (around.start..at).rev().find(|&index| self.text(index) == "?") else { return };
        let begins =
            |index: &usize| *index == around.start || matches!(self.before(*index, 1), ";" | "{" | "}" | "else");
        let first = (around.start..mark).rev().find(begins).unwrap_or(around.start);
        let is_value = (first..mark).any(|index| matches!(self.text(index), "return" | "="));
        if is_value {
            if self.text(at) == "return" {
                out.offer(SURE + 1, [self.remove(at)]);
            } else if self.code == 1003 {
                out.offer(POSSIBLE + 1, [self.append(at, " : 0")]);
            }
            return;
        }
        let colon = self.find(mark, &[":", ";"]).map(|end| end + usize::from(self.text(end + 1) == ":"));
        let colon = colon.filter(|&colon| self.text(colon) == ":");
        if let Some(colon) = colon.filter(|&colon| self.text(mark + 1) == "return" && self.text(colon + 1) == "return")
        {
            out.offer(SURE, [insert(self.start(first), "return "), self.remove(mark + 1), self.remove(colon + 1)]);
        }
        let mut splices =
            vec![insert(self.start(first), "if ("), replace(between(self.gap(mark).start, self.start(mark + 1)), ") ")];
        splices.extend(colon.map(|colon| {
            let end = if self.before(colon, 1) == ";" { "" } else { ";" };
            replace(between(self.gap(colon).start, self.start(colon + 1)), format!("{end} else "))
        }));
        out.offer(LIKELY, splices);
    }

    fn mend_value(&self, out: &mut Proposals) {
        let (at, word) = (self.at, self.text(self.at));
        if let ("{", Some(close)) = (word, self.partner(at)) {
            if self.before(at, 1) == "==" {
                let call = replace(between(self.gap(at - 1).start, self.start(at)), ".SequenceEqual(new[] ");
                out.offer(SURE, [call, self.append(close + 1, ")")]);
            }
            out.offer(SURE + 1, [insert(self.start(at), "new[] ")]);
        }
        if is_predefined_type(word) {
            match self.text(at + 1) {
                "(" => out.offer(SURE, surround(self.token(at).span, "(", ")")),
                "[" => out.offer(SURE, [insert(self.start(at), "new ")]),
                _ => {
                    out.offer(LIKELY, [self.remove(at)]);
                    out.offer(LIKELY + 1, surround(self.token(at).span, "(", ")"));
                }
            }
        }
    }
}
