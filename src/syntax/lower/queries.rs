//! LINQ's query syntax.

use super::types::TypePlace;
use super::{ABSENT, Lowering, Nodes, Parsed};
use crate::syntax::{Kind, Label, Modifiers};

impl Lowering<'_> {
    pub(super) fn is_query(&self) -> bool {
        self.past_type(self.at + 1, TypePlace::Declaration)
            .is_some_and(|end| self.text_at(end + usize::from(self.is_identifier_at(end))) == "in")
    }

    #[rustfmt::skip]
    pub(super) fn is_query_word(&self, index: usize) -> bool {
        self.in_query && matches!(self.text_at(index),
            "from" | "let" | "where" | "join" | "on" | "equals" | "into" | "orderby" | "ascending" | "descending"
            | "select" | "group" | "by")
    }

    pub(super) fn query(&mut self) -> Parsed {
        let first = self.at;
        let outer = std::mem::replace(&mut self.in_query, true);
        let mut clauses = Nodes::new();
        loop {
            let ends = matches!(self.text(), "select" | "group");
            clauses.push(self.clause()?);
            if ends && self.text() != "into" {
                break;
            }
            if ends {
                let first = self.at;
                let symbol = self.word();
                let variable = self.range_variable()?;
                clauses.push(self.add(Label::new(Kind::Clause).with_symbol(symbol), &[variable], first)?);
            }
        }
        self.in_query = outer;
        self.add(Kind::Query, &clauses, first)
    }

    fn clause(&mut self) -> Parsed {
        let (first, word) = (self.at, self.text());
        if !matches!(word, "from" | "let" | "join" | "where" | "orderby" | "select" | "group") {
            return Err(self.lacking(742, "The query's `select` or `group`"));
        }
        let symbol = self.word();
        let mut parts = Nodes::new();
        match word {
            "from" | "let" | "join" => parts.push(self.range_variable()?),
            "orderby" => self.separated(&mut parts, Self::sort_key)?,
            _ => parts.push(self.expression()?),
        }
        let links: &[&str] = match word {
            "from" => &["in"],
            "let" => &["="],
            "join" => &["in", "on", "equals"],
            "group" => &["by"],
            _ => &[],
        };
        for link in links {
            self.expect(link)?;
            parts.push(self.expression()?);
        }
        if word == "join" {
            parts.push(self.after("into", Self::range_variable)?);
        }
        self.add(Label::new(Kind::Clause).with_symbol(symbol), &parts, first)
    }

    fn range_variable(&mut self) -> Parsed {
        let untyped = matches!(self.peek(1), "in" | "=") || self.is_query_word(self.at + 1);
        if untyped { self.variable(ABSENT, self.at) } else { self.declaration() }
    }

    fn sort_key(&mut self) -> Parsed {
        let first = self.at;
        let key = self.expression()?;
        let label = match self.text() {
            "ascending" | "descending" => Label::new(Kind::Clause).with_symbol(self.word()),
            _ => {
                Label::new(Kind::Clause).with_symbol(self.tree.intern("ascending")).with_modifiers(Modifiers::IMPLICIT)
            }
        };
        self.add(label, &[key], first)
    }
}
