//! Patterns, after `is` and `case` and in a switch expression.

use super::types::TypePlace;
use super::{ABSENT, Lowering, Nodes, Parsed};
use crate::syntax::precedence::Precedence;
use crate::syntax::{Kind, Label, NodeId, Op};

impl Lowering<'_> {
    /// `weakest` is the weakest operator that a constant in the pattern may have.
    pub(super) fn pattern(&mut self, weakest: Precedence) -> Parsed {
        self.pattern_chain("or", Op::Or, |this| this.pattern_chain("and", Op::And, |this| this.simple_pattern(weakest)))
    }

    fn pattern_chain(&mut self, word: &str, op: Op, part: impl Fn(&mut Self) -> Parsed) -> Parsed {
        let first = self.at;
        let mut left = part(self)?;
        while self.eat(word) {
            let right = part(self)?;
            left = self.add(Label::new(Kind::LogicalPattern).with_op(op), &[left, right], first)?;
        }
        Ok(left)
    }

    fn simple_pattern(&mut self, weakest: Precedence) -> Parsed {
        let first = self.at;
        self.nested(|this| match (this.text(), this.operator()) {
            ("not", _) => {
                this.at += 1;
                let inner = this.simple_pattern(weakest)?;
                this.add(Label::new(Kind::LogicalPattern).with_op(Op::Not), &[inner], first)
            }
            (_, Some((_, op @ (Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual), _))) => {
                this.at += 1;
                let bound = this.operand(Precedence::Shift)?;
                this.add(Label::new(Kind::RelationalPattern).with_op(op), &[bound], first)
            }
            ("var", _) if this.peek(1) == "(" => this.implicit_tuple(),
            ("[", _) => this.list_pattern(),
            ("(", _) if this.starts_constant() => this.operand(weakest),
            ("(" | "{", _) => this.recursive_pattern(ABSENT, first),
            _ => this.type_or_constant(weakest),
        })
    }

    /// Whether the `(` that comes next starts something like `(int)'a'` or `(1 + 2) * 3`.
    fn starts_constant(&self) -> bool {
        let next = self.past(self.at);
        matches!(self.text_at(next), "+" | "-" | "*" | "/" | "%" | "<<")
            || (self.is_cast() && !self.is_pattern_word(next))
    }

    fn is_pattern_word(&self, index: usize) -> bool {
        matches!(self.text_at(index), "when" | "and" | "or") || self.is_query_word(index)
    }

    fn names_variable(&self, index: usize) -> bool {
        self.is_identifier_at(index) && !self.is_pattern_word(index)
    }

    fn type_or_constant(&mut self, weakest: Precedence) -> Parsed {
        let first = self.at;
        let end =
            self.past_type(first, TypePlace::Test).filter(|&end| self.text_at(end) != "." && self.text() != "nameof");
        match end {
            Some(end) if self.names_variable(end) => self.declaration(),
            Some(end) if matches!(self.text_at(end), "(" | "{") => {
                let tested = self.type_in(TypePlace::Test)?;
                self.recursive_pattern(tested, first)
            }
            Some(end) if self.is_surely_type(first, end) => self.type_in(TypePlace::Test),
            _ => self.operand(weakest),
        }
    }

    fn recursive_pattern(&mut self, tested: NodeId, first: usize) -> Parsed {
        let mut positional = ABSENT;
        if self.eat("(") {
            let mut parts = Nodes::new();
            self.delimited(&mut parts, ")", Self::subpattern)?;
            if tested == ABSENT && parts.len() == 1 && self.text() != "{" && !self.names_variable(self.at) {
                return self.add(Kind::Paren, &parts, first);
            }
            positional = self.list(&parts)?;
        }
        let properties = self.after("{", |this| {
            let mut parts = Nodes::new();
            this.delimited(&mut parts, "}", |this| match this.subpattern()? {
                part if this.tree.kind(part) == Kind::Argument => Ok(part),
                _ => Err(this.missing(":")),
            })?;
            this.list(&parts)
        })?;
        let mut label = Label::new(Kind::RecursivePattern);
        if self.names_variable(self.at) {
            label.symbol = self.identifier()?;
        }
        self.add(label, &[tested, positional, properties], first)
    }

    fn subpattern(&mut self) -> Parsed {
        let named = self.past_type(self.at, TypePlace::Test).is_some_and(|end| self.text_at(end) == ":");
        if named { self.property_pattern() } else { self.pattern(Precedence::Coalesce) }
    }

    /// `A.B: p` is read as `A: { B: p }`, which is what it means.
    fn property_pattern(&mut self) -> Parsed {
        let first = self.at;
        let symbol = self.identifier()?;
        let pattern = if self.eat(".") {
            let inner = self.nested(Self::property_pattern)?;
            let properties = self.list(&[inner])?;
            self.add(Kind::RecursivePattern, &[ABSENT, ABSENT, properties], self.at)?
        } else {
            self.expect(":")?;
            self.pattern(Precedence::Coalesce)?
        };
        self.add(Label::new(Kind::Argument).with_symbol(symbol), &[pattern], first)
    }

    fn list_pattern(&mut self) -> Parsed {
        let first = self.at;
        let items = self.bracketed(|this, is_spread| {
            let is_bare = is_spread && matches!(this.text(), "," | "]");
            if is_bare { Ok(ABSENT) } else { this.pattern(Precedence::Coalesce) }
        })?;
        if self.names_variable(self.at) {
            self.at += 1;
            return self.unsupported("a named list pattern", first);
        }
        self.add(Kind::ListPattern, &items, first)
    }
}
