//! Says in words where an edit is, when its line and its old text leave a doubt.

use super::document::{lines, one_line};
use crate::repair::{Change, ChangeKind};
use crate::syntax::{Span, token_spans};

const ORDINALS: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];
const LONGEST_LANDMARK: usize = 60;

pub(super) fn describe(source: &str, change: &Change) -> Option<String> {
    let tokens = token_spans(source);
    let text = Text { source, tokens: &tokens };
    match (change.kind, change.statement) {
        (ChangeKind::Insert, Some(statement)) => text.within_statement(statement, change.old.start),
        (ChangeKind::Insert, None) => text.between_statements(change.old.start),
        (_, statement) => text.occurrence(statement?, change.old),
    }
}

struct Text<'a> {
    source: &'a str,
    tokens: &'a [Span],
}

impl Text<'_> {
    fn at(&self, span: Span) -> &str {
        self.source.get(span.range()).unwrap_or_default()
    }

    fn inside(&self, outer: Span) -> Vec<Span> {
        self.tokens.iter().copied().filter(|token| outer.contains(*token)).collect()
    }

    /// "the second", if the statement holds the same tokens more than once.
    fn occurrence(&self, statement: Span, old: Span) -> Option<String> {
        let (all, wanted) = (self.inside(statement), self.inside(old));
        let first = wanted.first()?;
        let is_same = |run: &&[Span]| run.iter().zip(&wanted).all(|(left, right)| self.at(*left) == self.at(*right));
        let starts: Vec<Span> = all.windows(wanted.len()).filter(is_same).map(|run| run[0]).collect();
        let index = starts.iter().position(|start| start == first).filter(|_| starts.len() > 1)?;
        let ordinal = if index > 1 && index + 1 == starts.len() { "last" } else { ORDINALS.get(index)? };
        Some(format!("the {ordinal}"))
    }

    fn within_statement(&self, statement: Span, at: u32) -> Option<String> {
        let tokens = self.inside(statement);
        let before = &tokens[..tokens.partition_point(|token| token.end <= at)];
        let Some(last) = before.last() else { return Some("at the start".into()) };
        if before.len() == tokens.len() {
            return Some("at the end".into());
        }
        // The shortest run of tokens that starts with a word and occurs only once.
        let runs = before.iter().rev().map(|first| self.at(Span { start: first.start, end: last.end }));
        let mut runs = runs.take_while(|run| run.len() <= LONGEST_LANDMARK);
        let is_landmark = |run: &&str| {
            let is_balanced = run.matches([')', ']']).count() <= run.matches(['(', '[']).count();
            let starts_with_word = run.starts_with(|letter: char| letter.is_alphanumeric() || "\"'_".contains(letter));
            is_balanced && starts_with_word && self.at(statement).matches(run).count() == 1
        };
        runs.find(is_landmark).and_then(|run| quoted("after", run))
    }

    fn between_statements(&self, at: u32) -> Option<String> {
        let index = self.tokens.partition_point(|token| token.end <= at);
        let (previous, next) = (self.tokens.get(index.checked_sub(1)?)?, self.tokens.get(index));
        match self.at(*previous) {
            "}" | "{" => match next.filter(|next| self.at(**next) != "}") {
                Some(next) => quoted("before", self.line_from(next.start)),
                None if self.at(*previous) == "}" => Some(match self.line_of(previous.start) {
                    line if line == self.line_of(at) => "after the `}`".into(),
                    line => format!("after the `}}` on line {line}"),
                }),
                None => Some("between the braces".into()),
            },
            _ => quoted("after", self.line_up_to(previous.end)),
        }
    }

    fn line_of(&self, offset: u32) -> u32 {
        crate::syntax::Position::of(self.source, offset).line
    }

    /// The code from `start` to the end of its line, without a comment or an opening brace.
    fn line_from(&self, start: u32) -> &str {
        let length = lines(self.source.get(start as usize..).unwrap_or_default()).next().map_or(0, str::len);
        let tokens = self.inside(Span { start, end: start + length as u32 });
        let end = tokens.iter().take_while(|token| self.at(**token) != "{").last().map_or(start, |token| token.end);
        self.at(Span { start, end })
    }

    fn line_up_to(&self, end: u32) -> &str {
        self.at(Span { start: 0, end }).rsplit(['\n', '\r']).next().unwrap_or_default()
    }
}

fn quoted(preposition: &str, code: &str) -> Option<String> {
    let code = one_line(code.trim());
    (!code.is_empty() && code.len() <= LONGEST_LANDMARK && !code.contains('`'))
        .then(|| format!("{preposition} `{code}`"))
}
