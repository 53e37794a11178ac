//! Types, and the look ahead that tells a type from an expression.

use super::{ABSENT, Lowering, Nodes, Parsed};
use crate::syntax::lexer::is_predefined_type;
use crate::syntax::{Kind, Label, NodeId, Span, Symbol};

/// Keeps a look ahead through `a<b<c<...` from taking quadratic time.
const MAX_TYPE_DEPTH: usize = 48;

/// Where a type stands, which decides whether a `?` or a `[` after it is part of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TypePlace {
    Declaration,
    /// After `is` or `as`, or in a pattern.
    Test,
    /// After `new`, where brackets may hold sizes.
    Creation,
}

impl Lowering<'_> {
    pub(super) fn declared_type(&mut self) -> Parsed {
        self.type_in(TypePlace::Declaration)
    }

    pub(super) fn type_in(&mut self, place: TypePlace) -> Parsed {
        let first = self.at;
        let mut node = self.nested(Self::element_type)?;
        loop {
            if self.is_nullable_mark(self.at, place) && self.tree.kind(node) != Kind::NullableType {
                self.at += 1;
                node = self.add(Kind::NullableType, &[node], first)?;
            } else if self.text() == "[" {
                node = self.array_type(node, first, place)?;
            } else {
                return Ok(node);
            }
        }
    }

    fn is_nullable_mark(&self, index: usize, place: TypePlace) -> bool {
        self.text_at(index) == "?"
            && (place != TypePlace::Test || !self.starts_expression(index + 1) || self.past_rank(index + 1).is_some())
    }

    fn element_type(&mut self) -> Parsed {
        let first = self.at;
        if is_predefined_type(self.text()) {
            return self.leaf(Kind::Predefined);
        }
        if self.eat("(") {
            return self.tuple_type(first);
        }
        if !self.is_identifier_at(self.at) {
            return Err(self.lacking(1031, "A type"));
        }
        self.skip_global_alias();
        let mut node = self.named(ABSENT, first, true)?;
        while self.eat(".") {
            node = self.named(node, first, true)?;
        }
        Ok(node)
    }

    pub(super) fn skip_global_alias(&mut self) {
        if self.text() == "global" && self.peek(1) == "::" {
            self.at += 2;
        }
    }

    /// A `Name`, or a `Member` of `target`, with its type arguments.
    pub(super) fn named(&mut self, target: NodeId, first: usize, is_type: bool) -> Parsed {
        let symbol = self.identifier()?;
        let mut children: Nodes = target.present().into_iter().collect();
        if self.text() == "<" && (is_type || self.are_type_arguments()) {
            self.at += 1;
            self.separated(&mut children, Self::declared_type)?;
            self.expect(">")?;
        }
        let kind = if target == ABSENT { Kind::Name } else { Kind::Member };
        self.add(Label::new(kind).with_symbol(symbol), &children, first)
    }

    /// C#'s rule for `a < b > c` in an expression: the token after `>` decides.
    fn are_type_arguments(&self) -> bool {
        self.past_type_arguments(self.at, 0).is_some_and(|next| {
            matches!(
                self.text_at(next),
                "(" | ")" | "]" | "}" | ":" | ";" | "," | "." | "?" | "==" | "!=" | "|" | "&&" | "||" | "is" | "as"
            )
        })
    }

    fn tuple_type(&mut self, first: usize) -> Parsed {
        let mut elements = Nodes::new();
        self.separated(&mut elements, |this| {
            let first = this.at;
            let element = this.declared_type()?;
            let symbol = if this.is_identifier_at(this.at) { this.identifier()? } else { Symbol::NONE };
            this.add(Label::new(Kind::Parameter).with_symbol(symbol), &[element, ABSENT], first)
        })?;
        if elements.len() < 2 {
            return Err(self.refuse(8124, "A type in parentheses is a tuple, which needs at least two parts."));
        }
        self.expect(")")?;
        self.add(Kind::TupleType, &elements, first)
    }

    fn array_type(&mut self, element: NodeId, first: usize, place: TypePlace) -> Parsed {
        let mut ranks = Vec::new();
        while self.eat("[") {
            let mut sizes = Nodes::new();
            self.separated(&mut sizes, |this| match this.text() {
                "," | "]" => Ok(ABSENT),
                _ if !this.starts_expression(this.at) => Err(this.missing("]")),
                _ if place != TypePlace::Creation => {
                    Err(this.refuse(270, "An array's size goes after `new`, as in `int[] a = new int[5];`."))
                }
                _ if !ranks.is_empty() => {
                    Err(this
                        .refuse(178, "Only the first brackets hold sizes: write `new int[3, 4]` or `new int[3][]`."))
                }
                _ => this.expression(),
            })?;
            if sizes.contains(&ABSENT) && sizes.iter().any(|&size| size != ABSENT) {
                return Err(self.lacking(443, "A size"));
            }
            self.expect("]")?;
            ranks.push(sizes);
        }
        let whole = self.span_from(first);
        let mut node = element;
        for (index, mut children) in ranks.into_iter().enumerate().rev() {
            children.insert(0, node);
            // An inner array type is not one piece of the text.
            let span = if index == 0 { whole } else { Span { end: whole.start, ..whole } };
            node = self.add_at(Label::new(Kind::ArrayType), &children, span)?;
        }
        Ok(node)
    }

    /// The index after the type that starts at `index`, if one does.
    pub(super) fn past_type(&self, index: usize, place: TypePlace) -> Option<usize> {
        self.past_nested_type(index, place, 0)
    }

    fn past_nested_type(&self, index: usize, place: TypePlace, depth: usize) -> Option<usize> {
        let mut index = self.past_element_type(index, depth)?;
        loop {
            index += usize::from(self.is_nullable_mark(index, place));
            match self.past_rank(index) {
                Some(next) => index = next,
                None => return Some(index),
            }
        }
    }

    fn past_rank(&self, index: usize) -> Option<usize> {
        if self.text_at(index) != "[" {
            return None;
        }
        let close = (index + 1..).find(|&next| self.text_at(next) != ",")?;
        (self.text_at(close) == "]").then_some(close + 1)
    }

    fn past_element_type(&self, mut index: usize, depth: usize) -> Option<usize> {
        if depth > MAX_TYPE_DEPTH {
            return None;
        }
        if self.text_at(index) == "(" {
            let mut elements = 0;
            while elements == 0 || self.text_at(index) == "," {
                index = self.past_nested_type(index + 1, TypePlace::Declaration, depth + 1)?;
                index += usize::from(self.is_identifier_at(index));
                elements += 1;
            }
            return (elements > 1 && self.text_at(index) == ")").then_some(index + 1);
        }
        while self.is_identifier_at(index) {
            index = self.past_type_arguments(index + 1, depth).unwrap_or(index + 1);
            if !matches!(self.text_at(index), "." | "::") || !self.is_identifier_at(index + 1) {
                return Some(index);
            }
            index += 1;
        }
        is_predefined_type(self.text_at(index)).then_some(index + 1)
    }

    fn past_type_arguments(&self, mut index: usize, depth: usize) -> Option<usize> {
        if self.text_at(index) != "<" {
            return None;
        }
        loop {
            index = self.past_nested_type(index + 1, TypePlace::Declaration, depth + 1)?;
            if self.text_at(index) != "," {
                return (self.text_at(index) == ">").then_some(index + 1);
            }
        }
    }

    /// Whether the type in `first..end` could not be an expression.
    pub(super) fn is_surely_type(&self, first: usize, end: usize) -> bool {
        matches!(self.text_at(end - 1), "]" | "?" | ">")
            || is_predefined_type(self.text_at(first))
            || (self.text_at(first) == "(" && is_predefined_type(self.text_at(first + 1)))
    }
}
