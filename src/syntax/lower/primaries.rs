//! Literals, names, calls and the ways to create a value.

use super::types::TypePlace;
use super::{ABSENT, Lowering, Nodes, Parsed};
use crate::syntax::lexer::{TokenKind, is_predefined_type};
use crate::syntax::{Kind, Label, Modifiers, NodeId, Op, Symbol};

impl Lowering<'_> {
    pub(super) fn primary(&mut self) -> Parsed {
        let first = self.at;
        match (self.token().kind, self.text()) {
            (_, "var") if self.is_deconstruction() => self.implicit_tuple(),
            (TokenKind::Identifier, _) => {
                self.skip_global_alias();
                self.named(ABSENT, first, false)
            }
            (TokenKind::Integer, _) => self.leaf(Kind::Integer),
            (TokenKind::Real, _) => self.leaf(Kind::Real),
            (TokenKind::Char, _) => self.leaf(Kind::Char),
            (TokenKind::String, _) if self.peek(1) == "u8" => {
                self.at += 2;
                self.unsupported("a UTF-8 string", first)
            }
            (TokenKind::String, _) => self.leaf(Kind::String),
            (TokenKind::StringStart, _) => self.interpolated(),
            (_, "true" | "false") => self.leaf(Kind::Bool),
            (_, "null") => self.bare_word(Kind::Null),
            (_, "this") => self.bare_word(Kind::This),
            (_, "base") => self.bare_word(Kind::Base),
            (_, "(") => self.parenthesised(),
            (_, "[") => self.collection(),
            (_, "new") => self.creation(),
            (_, "default" | "typeof" | "sizeof" | "checked" | "unchecked") => self.keyword_call(),
            (_, "delegate") => self.anonymous_method(),
            (_, "stackalloc") => self.creation().and_then(|_| self.unsupported("stackalloc", first)),
            (_, word) if is_predefined_type(word) => self.predefined_receiver(),
            _ => Err(self.missing_value()),
        }
    }

    pub(super) fn postfixes(&mut self, mut node: NodeId, first: usize) -> Parsed {
        loop {
            node = match self.text() {
                "." => {
                    self.at += 1;
                    self.named(node, first, false)
                }
                "(" | "[" => self.application(node, first),
                "++" => self.postfix(Op::Increment, node, first),
                "--" => self.postfix(Op::Decrement, node, first),
                "!" => self.postfix(Op::Not, node, first),
                "?" if self.is_conditional_access() => return self.nested(|this| this.conditional_access(node, first)),
                _ => return Ok(node),
            }?;
        }
    }

    fn postfix(&mut self, op: Op, operand: NodeId, first: usize) -> Parsed {
        self.at += 1;
        self.add(Label::new(Kind::Postfix).with_op(op), &[operand], first)
    }

    /// `a ? [1] : b` chooses a collection, and `a?[1]` indexes.
    fn is_conditional_access(&self) -> bool {
        let joined = self.token().span.end == self.token_at(self.at + 1).span.start;
        self.peek(1) == "." || (self.peek(1) == "[" && (joined || self.text_at(self.past(self.at + 1)) != ":"))
    }

    fn conditional_access(&mut self, target: NodeId, first: usize) -> Parsed {
        self.at += 1;
        let receiver = self.add(Kind::Receiver, &[], self.at)?;
        let access = self.postfixes(receiver, self.at)?;
        self.add(Kind::ConditionalAccess, &[target, access], first)
    }

    /// A `Call` or an `Index` of `target`.
    pub(super) fn application(&mut self, target: NodeId, first: usize) -> Parsed {
        let mut children = Nodes::from_slice(&[target]);
        if self.eat("(") {
            self.delimited(&mut children, ")", Self::argument)?;
            return self.add(Kind::Call, &children, first);
        }
        self.expect("[")?;
        self.separated(&mut children, |this| match this.text() {
            "]" | "," => Err(this.lacking(443, "An index")),
            _ => this.argument(),
        })?;
        self.expect("]")?;
        self.add(Kind::Index, &children, first)
    }

    fn argument(&mut self) -> Parsed {
        let first = self.at;
        let mut label = Label::new(Kind::Argument);
        if self.is_identifier_at(first) && self.peek(1) == ":" {
            label.symbol = self.identifier()?;
            self.at += 1;
        }
        label.modifiers = match self.text() {
            "ref" => Modifiers::REF,
            "out" => Modifiers::OUT,
            "in" => Modifiers::IN,
            _ => Modifiers::NONE,
        };
        self.at += usize::from(label.modifiers != Modifiers::NONE);
        let declares = label.modifiers == Modifiers::OUT && self.is_declaration();
        let value = if declares { self.declaration()? } else { self.expression()? };
        if label == Label::new(Kind::Argument) { Ok(value) } else { self.add(label, &[value], first) }
    }

    fn is_declaration(&self) -> bool {
        self.past_type(self.at, TypePlace::Declaration)
            .is_some_and(|name| self.is_identifier_at(name) && matches!(self.text_at(name + 1), "," | ")"))
    }

    pub(super) fn declaration(&mut self) -> Parsed {
        let first = self.at;
        let declared = self.declared_type()?;
        self.variable(declared, first)
    }

    /// A `Declaration` of the name that comes next.
    pub(super) fn variable(&mut self, declared: NodeId, first: usize) -> Parsed {
        let symbol = self.identifier()?;
        self.add(Label::new(Kind::Declaration).with_symbol(symbol), &[declared], first)
    }

    fn is_deconstruction(&self) -> bool {
        self.peek(1) == "(" && matches!(self.text_at(self.past(self.at + 1)), "=" | "in")
    }

    /// `var (a, b)`
    pub(super) fn implicit_tuple(&mut self) -> Parsed {
        let first = self.at;
        let var = self.leaf(Kind::Name)?;
        self.designation(var, first)
    }

    fn designation(&mut self, var: NodeId, first: usize) -> Parsed {
        let implicit = |kind| Label::new(kind).with_modifiers(Modifiers::IMPLICIT);
        if !self.eat("(") {
            let symbol = self.identifier()?;
            return self.add(implicit(Kind::Declaration).with_symbol(symbol), &[var], first);
        }
        let mut parts = Nodes::new();
        self.separated(&mut parts, |this| this.nested(|this| this.designation(var, this.at)))?;
        if parts.len() < 2 {
            return Err(self.missing(","));
        }
        self.expect(")")?;
        self.add(implicit(Kind::Tuple), &parts, first)
    }

    fn parenthesised(&mut self) -> Parsed {
        let first = self.at;
        let may_declare = matches!(self.text_at(self.past(first)), "=" | "in" | "," | ")");
        self.at += 1;
        let mut parts = Nodes::new();
        self.separated(&mut parts, |this| {
            if may_declare && this.is_declaration() { this.declaration() } else { this.argument() }
        })?;
        if parts.len() == 1 && matches!(self.tree.kind(parts[0]), Kind::Argument | Kind::Declaration) {
            return Err(self.missing(","));
        }
        self.expect(")")?;
        self.add(if parts.len() == 1 { Kind::Paren } else { Kind::Tuple }, &parts, first)
    }

    pub(super) fn bare_word(&mut self, kind: Kind) -> Parsed {
        self.at += 1;
        self.add(kind, &[], self.at - 1)
    }

    fn predefined_receiver(&mut self) -> Parsed {
        let name = self.text();
        match self.peek(1) {
            "." => self.leaf(Kind::Predefined),
            "(" => Err(self.refuse(1525, format!("`{name}` is a type, not a method. A cast is written `({name})x`."))),
            _ => Err(self.refuse(1525, format!("A value is needed here, and `{name}` is a type."))),
        }
    }

    fn keyword_call(&mut self) -> Parsed {
        let (first, word) = (self.at, self.text());
        let symbol = self.word();
        if word == "default" && self.text() != "(" {
            return self.add(Kind::Default, &[ABSENT], first);
        }
        let end = self.past(self.at);
        let is_unbound = |index| self.text_at(index) == "<" && matches!(self.text_at(index + 1), ">" | ",");
        if word == "typeof" && (self.at..end).any(is_unbound) {
            self.at = end;
            return self.unsupported("a generic type without its arguments", first);
        }
        self.expect("(")?;
        let (label, inner) = match word {
            "default" => (Label::new(Kind::Default), self.declared_type()?),
            "typeof" => (Label::new(Kind::TypeOf), self.declared_type()?),
            "sizeof" => (Label::new(Kind::SizeOf), self.declared_type()?),
            _ => (Label::new(Kind::Checked).with_symbol(symbol), self.expression()?),
        };
        self.expect(")")?;
        self.add(label, &[inner], first)
    }

    fn anonymous_method(&mut self) -> Parsed {
        let first = self.at;
        self.at += 1;
        if self.text() != "(" {
            self.block()?;
            return self.unsupported("an anonymous method without parameters", first);
        }
        let parameters = self.parameters()?;
        let body = self.block()?;
        self.add(Kind::Lambda, &[parameters, body], first)
    }

    fn collection(&mut self) -> Parsed {
        let first = self.at;
        let items = self.bracketed(|this, _| this.expression())?;
        self.add(Kind::Collection, &items, first)
    }

    /// The items of `[a, ..b]`. `read` is told whether its item follows `..`.
    pub(super) fn bracketed(&mut self, read: impl Fn(&mut Self, bool) -> Parsed) -> Parsed<Nodes> {
        self.at += 1;
        let mut items = Nodes::new();
        self.delimited(&mut items, "]", |this| {
            let first = this.at;
            let is_spread = this.eat("..");
            let item = read(this, is_spread)?;
            if is_spread { this.add(Kind::Spread, &[item], first) } else { Ok(item) }
        })?;
        Ok(items)
    }

    fn creation(&mut self) -> Parsed {
        let first = self.at;
        self.at += 1;
        if self.eat("{") {
            let mut members = Nodes::new();
            self.delimited(&mut members, "}", Self::expression)?;
            return self.add(Kind::NewAnonymous, &members, first);
        }
        if self.text() == "[" {
            return self.implicit_array(first);
        }
        let targeted = self.text() == "(" && !matches!(self.text_at(self.past(self.at)), "[" | "(");
        let created = if targeted { ABSENT } else { self.type_in(TypePlace::Creation)? };
        if self.tree.kind(created) == Kind::ArrayType {
            let items = self.optional_initialiser()?;
            if items == ABSENT && self.tree.child(created, 1) == ABSENT {
                let cause = "A new array needs a size, as in `new int[5]`, or its items, as in `new int[] { 1, 2 }`.";
                return Err(self.refuse_at(self.span_from(first), 1586, cause));
            }
            return self.add(Kind::NewArray, &[created, items], first);
        }
        let arguments = self.after("(", |this| {
            let mut arguments = Nodes::new();
            this.delimited(&mut arguments, ")", Self::argument)?;
            this.list(&arguments)
        })?;
        let members = self.optional_initialiser()?;
        if arguments == ABSENT && members == ABSENT {
            return Err(self.lacking(1526, "`()`, `[]` or `{}`"));
        }
        self.add(Kind::New, &[created, arguments, members], first)
    }

    fn implicit_array(&mut self, first: usize) -> Parsed {
        self.at += 1;
        let mut commas = String::new();
        while self.eat(",") {
            commas.push(',');
        }
        if self.starts_expression(self.at) {
            return Err(self.refuse(178, "An array with a size needs a type too, as in `new int[5]`."));
        }
        self.expect("]")?;
        let symbol = if commas.is_empty() { Symbol::NONE } else { self.tree.intern(&commas) };
        let items = self.initialiser()?;
        self.add(Label::new(Kind::NewArray).with_symbol(symbol), &[ABSENT, items], first)
    }

    fn optional_initialiser(&mut self) -> Parsed {
        if self.text() == "{" { self.initialiser() } else { Ok(ABSENT) }
    }

    pub(super) fn initialiser(&mut self) -> Parsed {
        let first = self.at;
        self.expect("{")?;
        let mut items = Nodes::new();
        self.delimited(&mut items, "}", |this| this.nested(Self::initialiser_item))?;
        self.add(Kind::Initialiser, &items, first)
    }

    fn initialiser_item(&mut self) -> Parsed {
        let first = self.at;
        let target = match self.text() {
            _ if self.text_at(self.past(first)) != "=" => return self.initial_value(),
            "[" => {
                let receiver = self.add(Kind::Receiver, &[], first)?;
                self.application(receiver, first)?
            }
            _ if self.is_identifier_at(first) => self.named(ABSENT, first, false)?,
            _ => return self.initial_value(),
        };
        self.expect("=")?;
        let value = self.initial_value()?;
        self.add(Kind::Assign, &[target, value], first)
    }

    pub(super) fn initial_value(&mut self) -> Parsed {
        if self.text() == "{" { self.initialiser() } else { self.expression() }
    }

    fn interpolated(&mut self) -> Parsed {
        let first = self.at;
        let symbol = self.word();
        let mut parts = Nodes::new();
        loop {
            match self.token().kind {
                TokenKind::Text => parts.push(self.string_text()?),
                TokenKind::StringEnd => break,
                _ if self.text().starts_with('{') => parts.push(self.hole()?),
                _ => return Err(self.missing("\"")),
            }
        }
        self.at += 1;
        self.add(Label::new(Kind::Interpolated).with_symbol(symbol), &parts, first)
    }

    fn string_text(&mut self) -> Parsed {
        let symbol = self.tree.intern(&self.source[self.token().span.range()]);
        self.at += 1;
        self.add(Label::new(Kind::Text).with_symbol(symbol), &[], self.at - 1)
    }

    fn hole(&mut self) -> Parsed {
        let first = self.at;
        self.at += 1;
        let value = self.expression()?;
        let alignment = self.after(",", Self::expression)?;
        let format = self.after(":", Self::string_text)?;
        if !self.text().starts_with('}') {
            return Err(self.missing("}"));
        }
        self.at += 1;
        self.add(Kind::Hole, &[value, alignment, format], first)
    }
}
