//! One mark too few, one too many, or the wrong one.

use super::Scene;
use crate::repair::mend::proposals::{Cost, LIKELY, POSSIBLE, Proposals, SURE, UNLIKELY, insert};
use crate::syntax::lexer::TokenKind;

/// A mark, and those that are meant when it is typed by mistake.
const CONFUSIONS: &[(&str, &[&str])] = &[
    (":", &[";", "?", ","]),
    (";", &[":", ","]),
    (",", &[";", ".", "&&"]),
    (".", &[",", ";"]),
    ("}", &[")", "]"]),
    ("{", &["(", "["]),
    ("]", &[")", "}"]),
    ("[", &["(", "{"]),
    (")", &["]", "}"]),
    ("(", &["["]),
    ("?", &[":"]),
    ("=>", &[">="]),
    ("==", &["="]),
    ("->", &["."]),
    ("::", &["."]),
    ("..", &["."]),
];

impl Scene<'_> {
    pub(super) fn mend_punctuation(&self, out: &mut Proposals) {
        self.add_mark(out);
        self.balance("(", ")", out);
        self.balance("[", "]", out);
        for index in self.neighbourhood().filter(|&index| self.token(index).kind == TokenKind::Punctuation) {
            let distance = match index.abs_diff(self.at) {
                0 => 0,
                1 if index < self.at => 1,
                _ if index > self.at + 1 => continue,
                _ => POSSIBLE,
            };
            let text = self.text(index);
            for meant in CONFUSIONS.iter().filter(|pair| pair.0 == text).flat_map(|pair| pair.1) {
                let ends_line = *meant == ";" && self.starts_line(index + 1);
                out.offer(if ends_line { SURE } else { LIKELY } + distance, [self.change(index, meant)]);
            }
            if distance < POSSIBLE || text == ";" {
                // A mark that wants a value after it is seldom the slip: the value is missing.
                let distance = distance + if text == "=" { LIKELY } else { 0 };
                let is_doubled = self.before(index, 1) == text || text == ";";
                out.offer(if is_doubled { LIKELY } else { LIKELY + 1 } + distance, [self.remove(index)]);
            }
        }
    }

    fn add_mark(&self, out: &mut Proposals) {
        let at = self.at;
        let ends_statement = self.starts_line(at) || self.text(at) == "}" || self.token(at).kind == TokenKind::Keyword;
        out.offer(if ends_statement { SURE } else { LIKELY }, [self.append(at, ";")]);
        // `count` on one line and `i++` on the next read as a declaration.
        if at > 1 && self.starts_line(at - 1) && self.ends_value(at - 2) {
            out.offer(LIKELY, [self.append(at - 1, ";")]);
        }
        for mark in [":", ">", "()"] {
            out.offer(LIKELY + 1, [self.append(at, mark)]);
        }
        if at == 0 || !self.ends_value(at - 1) || self.starts_line(at) {
            return;
        }
        let is_text = |index| matches!(self.token(index).kind, TokenKind::String | TokenKind::StringStart);
        let joins_text = is_text(at) || is_text(at - 1);
        for (mark, cost) in [
            (" +", if joins_text { LIKELY } else { UNLIKELY }),
            (",", LIKELY + 1),
            (" =", POSSIBLE),
            (".", POSSIBLE),
            (" *", POSSIBLE),
            (" &&", POSSIBLE + 1),
            (" ==", POSSIBLE + 1),
            (" in", POSSIBLE),
        ] {
            out.offer(cost, [self.append(at, mark)]);
        }
    }

    /// Adds or removes a bracket wherever in the statement one could belong.
    fn balance(&self, opener: &str, closer: &str, out: &mut Proposals) {
        let around = self.neighbourhood();
        let count = |text| around.clone().filter(|&index| self.text(index) == text).count();
        let (opened, closed) = (count(opener), count(closer));
        if opened == closed {
            return out.offer(POSSIBLE, [self.append(self.at, closer)]);
        }
        if opened > closed {
            out.offer(SURE, [self.append(self.at, closer)]);
            out.offer(LIKELY, [self.append(self.at, &closer.repeat(opened - closed))]);
        } else if self.text(self.at) == closer {
            out.offer(SURE + 1, [self.remove(self.at)]);
        }
        for index in around.rev().filter(|&index| index <= self.at && index > 0) {
            let (text, previous) = (self.text(index), self.text(index - 1));
            let is_weak = matches!(text, "&&" | "||" | "?" | "," | ";" | "{") || self.starts_line(index);
            let follows_weak = matches!(previous, "&&" | "||" | "=" | "return" | "if" | "while" | "(");
            let cost = |is_usual: bool| LIKELY + Cost::from(!is_usual);
            if opened > closed {
                if self.ends_value(index - 1) && !matches!(text, "(" | "[" | ")") {
                    out.offer(cost(is_weak), [self.append(index, closer)]);
                }
                if text == opener && !self.ends_value(index - 1) {
                    out.offer(cost(previous == opener) + 1, [self.remove(index)]);
                }
            } else {
                if text == closer {
                    out.offer(LIKELY, [self.remove(index)]);
                }
                let starts_value =
                    text != closer && (text == opener || self.token(index).kind != TokenKind::Punctuation);
                if starts_value && previous != "." && previous != opener {
                    out.offer(cost(follows_weak), [insert(self.start(index), opener)]);
                } else if text == closer && self.is_name(index - 1) {
                    out.offer(LIKELY + 1, [insert(self.start(index), opener)]);
                }
            }
        }
    }
}
