//! Lines that start with `#`. No symbol is defined unless the text defines it.

use rustc_hash::FxHashSet;

use super::{Lexer, is_blank, is_line_end, lex};
use crate::syntax::MAX_DEPTH;

#[derive(Default)]
pub(super) struct State<'a> {
    defined: FxHashSet<&'a str>,
    open: Vec<Section>,
}

#[derive(Clone, Copy)]
struct Section {
    start: usize,
    is_region: bool,
    /// Whether its lines are code.
    active: bool,
    /// Whether no later branch can be taken.
    settled: bool,
}

impl<'a> Lexer<'a> {
    /// Reads a directive, and any lines that it switches off.
    pub(super) fn directive(&mut self) {
        self.directive_line();
        while !self.is_active() && self.at < self.source.len() {
            self.skip_while(is_blank);
            match self.byte(0) {
                b'#' => self.directive_line(),
                _ => self.skip_while(|letter| !is_line_end(letter)),
            }
        }
    }

    pub(super) fn finish_directives(&mut self) {
        let Some(section) = self.directives.open.pop() else { return };
        self.at = section.start + 1;
        match section.is_region {
            true => self.refuse(1038, section.start, "This `#region` has no `#endregion`."),
            false => self.refuse(1027, section.start, "This `#if` has no `#endif`."),
        }
    }

    fn is_active(&self) -> bool {
        self.directives.open.last().is_none_or(|section| section.active)
    }

    fn directive_line(&mut self) {
        let start = self.at;
        self.skip_while(|letter| !is_line_end(letter));
        let line = self.source[start + 1..self.at].trim_start();
        let (name, rest) = line.split_at(line.find(|letter: char| !letter.is_alphanumeric()).unwrap_or(line.len()));
        let argument = rest.split("//").next().unwrap_or("").trim();
        let active = self.is_active();
        let in_region = self.directives.open.last().map(|section| section.is_region);
        match name {
            "region" => self.directives.open.push(Section { start, is_region: true, active, settled: true }),
            "if" => {
                let taken = active && self.holds(argument, start);
                self.directives.open.push(Section {
                    start,
                    is_region: false,
                    active: taken,
                    settled: taken || !active,
                });
            }
            "elif" | "else" if in_region == Some(false) => {
                let holds = name == "else" || self.holds(argument, start);
                if let Some(section) = self.directives.open.last_mut() {
                    section.active = holds && !section.settled;
                    section.settled |= holds;
                }
            }
            "endregion" | "endif" if in_region == Some(name == "endregion") => {
                self.directives.open.pop();
            }
            "elif" | "else" | "endif" => self.refuse(1028, start, format!("This `#{name}` follows no `#if`.")),
            "endregion" => self.refuse(1028, start, "This `#endregion` follows no `#region`."),
            _ if !active => {}
            "define" | "undef" if !self.tokens.is_empty() => {
                self.refuse(1032, start, format!("`#{name}` must come before all code."));
            }
            "define" => {
                self.directives.defined.insert(argument);
            }
            "undef" => {
                self.directives.defined.remove(argument);
            }
            "error" => self.refuse(1029, start, "`#error` stops the program from compiling."),
            "pragma" | "nullable" | "warning" | "line" => {}
            _ => self.refuse(1024, start, "C# has no such directive. A comment starts with `//`."),
        }
    }

    fn holds(&mut self, condition: &'a str, start: usize) -> bool {
        let readable = condition.len() < MAX_DEPTH && !condition.contains('#');
        let tokens = if readable { lex(condition).tokens } else { Vec::new() };
        let mut words = tokens.iter().map(|token| token.text).peekable();
        let value = evaluate(&mut words, &self.directives.defined, 0).filter(|_| words.next() == Some(""));
        if value.is_none() {
            self.refuse(1517, start, "This directive needs a condition, such as `DEBUG`.");
        }
        value == Some(true)
    }
}

fn evaluate<'a>(
    words: &mut std::iter::Peekable<impl Iterator<Item = &'a str>>,
    defined: &FxHashSet<&str>,
    weakest: u8,
) -> Option<bool> {
    let mut value = match words.next()? {
        "!" => !evaluate(words, defined, 3)?,
        "(" => evaluate(words, defined, 0).filter(|_| words.next() == Some(")"))?,
        word if word.starts_with(super::starts_name) => word == "true" || defined.contains(word),
        _ => return None,
    };
    loop {
        let (strength, apply): (u8, fn(bool, bool) -> bool) = match words.peek().copied() {
            Some("||") => (0, |left, right| left || right),
            Some("&&") => (1, |left, right| left && right),
            Some("==") => (2, |left, right| left == right),
            Some("!=") => (2, |left, right| left != right),
            _ => return Some(value),
        };
        if strength < weakest {
            return Some(value);
        }
        words.next();
        value = apply(value, evaluate(words, defined, strength + 1)?);
    }
}
