//! The members of a type, and their parameters.

use super::declarations::Prelude;
use super::types::TypePlace;
use super::{ABSENT, Lowering, Nodes, Parsed};
use crate::syntax::outline::Form;
use crate::syntax::{Kind, Label, Modifiers, NodeId, Op, Span, Symbol};

impl Lowering<'_> {
    pub(super) fn member(&mut self, owner: Symbol) -> Parsed {
        let prelude = self.prelude()?;
        if self.is_type_declaration() {
            return self.type_declaration(prelude);
        }
        if let Some(name) = prelude.unsupported.or_else(|| self.unsupported_member()) {
            self.skip_declaration()?;
            return self.unsupported(name, prelude.first);
        }
        match self.explicit_member().unwrap_or_else(|| self.form(prelude.first, Self::guess_member)) {
            Form::Variable => self.variable_declaration(Kind::Field, prelude),
            Form::Method => self.method(prelude),
            Form::Constructor => self.constructor(prelude, owner),
            Form::Property => self.property(prelude),
            Form::Operator => self.operator_declaration(prelude),
            Form::Expression if self.at_end() => Err(self.missing("}")),
            Form::Expression => {
                let culprit = self.past_type(self.at, TypePlace::Declaration).unwrap_or(self.at);
                let cause = format!(
                    "{} cannot stand here, in a class but outside its methods. Check the braces above it.",
                    self.quoted(culprit)
                );
                Err(self.refuse_at(self.token_at(culprit).span, 1519, cause))
            }
        }
    }

    fn unsupported_member(&self) -> Option<&'static str> {
        if self.text() == "~" {
            return Some("a finaliser");
        }
        let name = self.past_type(self.at, TypePlace::Declaration)?;
        if self.text_at(name) == "operator" && matches!(self.text_at(name + 1), "true" | "false") {
            return Some("operator true and false");
        }
        let end = self.past_type(name, TypePlace::Declaration)?;
        let is_generic = self.explicit_member().is_some() && self.text_at(end - 1) == ">";
        let is_indexer = self.is_identifier_at(name) && self.text_at(end) == ".";
        (is_generic || is_indexer).then_some("an explicit interface indexer or generic method")
    }

    /// The form of a member whose name starts with an interface's, as in `int IComparable.CompareTo(...)`.
    fn explicit_member(&self) -> Option<Form> {
        let name = self.past_type(self.at, TypePlace::Declaration)?;
        let end = self.past_type(name, TypePlace::Declaration)?;
        let is_qualified = self.is_identifier_at(name) && (name..end).any(|index| self.text_at(index) == ".");
        let has_body = |index| matches!(self.text_at(index), "{" | "=>");
        match self.text_at(end) {
            "(" if is_qualified && has_body(self.past(end)) => Some(Form::Method),
            _ => (is_qualified && has_body(end)).then_some(Form::Property),
        }
    }

    /// The type and the name of a method or a property. An explicit interface member's name keeps its dots.
    fn type_and_name(&mut self) -> Parsed<(NodeId, Symbol)> {
        let is_explicit = self.explicit_member().is_some();
        let declared = self.declared_type()?;
        let end = if is_explicit { self.past_type(self.at, TypePlace::Declaration) } else { None };
        let Some(end) = end else { return Ok((declared, self.identifier()?)) };
        let name: String = (self.at..end).map(|index| self.text_at(index)).collect();
        self.at = end;
        Ok((declared, self.tree.intern(&name)))
    }

    fn guess_member(&self) -> Form {
        if matches!(self.text(), "implicit" | "explicit") {
            return Form::Operator;
        }
        let Some(name) = self.past_type(self.at, TypePlace::Declaration) else { return Form::Expression };
        match (self.text_at(name), self.text_at(name + 1)) {
            ("(", _) if name == self.at + 1 && self.is_identifier_at(self.at) => Form::Constructor,
            ("operator", _) => Form::Operator,
            ("this", _) => Form::Property,
            ("[", _) => Form::Variable,
            _ if !self.is_identifier_at(name) && !self.is_surely_type(self.at, name) => Form::Expression,
            (_, "(" | "<") => Form::Method,
            (_, "{" | "=>") => Form::Property,
            _ => Form::Variable,
        }
    }

    pub(super) fn variable_declaration(&mut self, kind: Kind, prelude: Prelude) -> Parsed {
        let children = self.variables()?;
        if prelude.modifiers.has(Modifiers::CONST)
            && let Some(&bare) = children[1..].iter().find(|&&declarator| self.tree.child(declarator, 0) == ABSENT)
        {
            return Err(self.refuse_at(self.tree.span(bare), 145, "A constant needs a value."));
        }
        if !self.eat(";") {
            return Err(self.missing_comma_or(";"));
        }
        self.add(prelude.label(kind), &children, prelude.first)
    }

    /// A type and its declarators.
    pub(super) fn variables(&mut self) -> Parsed<Nodes> {
        let mut children = Nodes::from_slice(&[self.declared_type()?]);
        self.separated(&mut children, Self::declarator)?;
        Ok(children)
    }

    pub(super) fn declarator(&mut self) -> Parsed {
        let first = self.at;
        let symbol = self.identifier()?;
        if self.text() == "[" {
            return Err(self.refuse(650, "An array's brackets go before its name, as in `int[] a = new int[5];`."));
        }
        let value = self.after("=", Self::initial_value)?;
        self.add(Label::new(Kind::Declarator).with_symbol(symbol), &[value], first)
    }

    /// The name, and the return type, type parameters and parameters.
    pub(super) fn signature(&mut self) -> Parsed<(Symbol, [NodeId; 3])> {
        let (returned, symbol) = self.type_and_name()?;
        let names = self.type_parameter_names()?;
        let parameters = self.parameters()?;
        Ok((symbol, [returned, self.constrained(&names)?, parameters]))
    }

    pub(super) fn method(&mut self, prelude: Prelude) -> Parsed {
        let (symbol, [returned, type_parameters, parameters]) = self.signature()?;
        let body = self.body()?;
        self.add(
            prelude.label(Kind::Method).with_symbol(symbol),
            &[returned, type_parameters, parameters, body],
            prelude.first,
        )
    }

    fn body(&mut self) -> Parsed {
        let first = self.at;
        if self.eat(";") {
            return Ok(ABSENT);
        }
        if !self.eat("=>") {
            return self.block();
        }
        let value = self.expression()?;
        let arrow = self.add(Kind::Arrow, &[value], first)?;
        self.expect(";")?;
        Ok(arrow)
    }

    fn required_body(&mut self) -> Parsed {
        if self.text() == ";" { Err(self.lacking(501, "A body in braces")) } else { self.body() }
    }

    fn constructor(&mut self, prelude: Prelude, owner: Symbol) -> Parsed {
        let name = self.token().span;
        let symbol = self.identifier()?;
        if symbol != owner {
            return Err(self.refuse_at(
                name,
                1520,
                "A method needs a return type, such as `int` or `void`, before its name.",
            ));
        }
        let parameters = self.parameters()?;
        let chained = self.after(":", |this| {
            let first = this.at;
            if !matches!(this.text(), "this" | "base") || this.peek(1) != "(" {
                return Err(this.lacking(1018, "`this(...)` or `base(...)`"));
            }
            let target = this.primary()?;
            this.application(target, first)
        })?;
        let body = self.required_body()?;
        self.add(prelude.label(Kind::Constructor).with_symbol(symbol), &[parameters, chained, body], prelude.first)
    }

    fn operator_declaration(&mut self, prelude: Prelude) -> Parsed {
        let mut label = prelude.label(Kind::Operator);
        let returned;
        if matches!(self.text(), "implicit" | "explicit") {
            label.modifiers =
                label.modifiers | if self.text() == "implicit" { Modifiers::IMPLICIT } else { Modifiers::EXPLICIT };
            self.at += 1;
            self.expect("operator")?;
            returned = self.declared_type()?;
        } else {
            returned = self.declared_type()?;
            self.expect("operator")?;
            let (op, length) = match (self.operator(), self.prefix_operator()) {
                (Some((Kind::Binary, op, length)), _) if !matches!(op, Op::And | Op::Or | Op::Coalesce) => (op, length),
                (_, Some(op)) => (op, 1),
                _ => return Err(self.refuse(1037, "An operator that can be overloaded, such as `+`, is needed here.")),
            };
            label.op = op;
            self.at += length;
        }
        let children = [returned, self.parameters()?, self.required_body()?];
        self.add(label, &children, prelude.first)
    }

    fn property(&mut self, prelude: Prelude) -> Parsed {
        let is_indexer =
            self.past_type(self.at, TypePlace::Declaration).is_some_and(|name| self.text_at(name) == "this");
        let (declared, symbol) = if is_indexer { (self.declared_type()?, self.word()) } else { self.type_and_name()? };
        let parameters = if is_indexer { self.parameters_in("[", "]")? } else { ABSENT };
        let (body, value) = if self.text() == "=>" {
            (self.body()?, ABSENT)
        } else {
            self.expect("{")?;
            let mut accessors = Nodes::new();
            while !self.eat("}") {
                accessors.push(self.accessor()?);
            }
            (self.list(&accessors)?, self.after("=", Self::initial_value)?)
        };
        if value != ABSENT {
            self.expect(";")?;
        }
        self.add(prelude.label(Kind::Property).with_symbol(symbol), &[declared, parameters, body, value], prelude.first)
    }

    fn accessor(&mut self) -> Parsed {
        let prelude = self.prelude()?;
        if !matches!(self.text(), "get" | "set" | "init") {
            return Err(self.refuse(1014, "A property holds only `get` and `set`. A method needs `()` after its name."));
        }
        let symbol = self.word();
        if !matches!(self.text(), ";" | "{" | "=>") {
            return Err(self.lacking(8180, "`;` or `{`"));
        }
        let body = self.body()?;
        self.add(prelude.label(Kind::Accessor).with_symbol(symbol), &[body], prelude.first)
    }

    pub(super) fn parameters(&mut self) -> Parsed {
        self.parameters_in("(", ")")
    }

    fn parameters_in(&mut self, opener: &str, closer: &str) -> Parsed {
        self.expect(opener)?;
        let mut parameters = Nodes::new();
        self.delimited(&mut parameters, closer, Self::parameter)?;
        self.list(&parameters)
    }

    pub(super) fn parameter(&mut self) -> Parsed {
        let first = self.at;
        let has_attributes = self.attributes();
        let mut label = Label::new(Kind::Parameter);
        for (word, modifier) in [
            ("this", Modifiers::THIS),
            ("ref", Modifiers::REF),
            ("out", Modifiers::OUT),
            ("in", Modifiers::IN),
            ("params", Modifiers::PARAMS),
        ] {
            if self.eat(word) {
                label.modifiers = label.modifiers | modifier;
            }
        }
        let declared = self.declared_type()?;
        label.symbol = self.identifier()?;
        if self.text() == "[" {
            return Err(self.refuse(1552, "An array's brackets go before its name, as in `int[] a`."));
        }
        let default = self.after("=", Self::expression)?;
        if has_attributes {
            return self.unsupported("an attribute", first);
        }
        self.add(label, &[declared, default], first)
    }

    pub(super) fn type_parameter_names(&mut self) -> Parsed<Vec<(Symbol, Span)>> {
        let mut names = Vec::new();
        while self.eat(if names.is_empty() { "<" } else { "," }) {
            self.at += usize::from(matches!(self.text(), "in" | "out"));
            let span = self.token().span;
            names.push((self.identifier()?, span));
        }
        if !names.is_empty() {
            self.expect(">")?;
        }
        Ok(names)
    }

    /// The type parameters, with the `where` clauses that come next.
    pub(super) fn constrained(&mut self, names: &[(Symbol, Span)]) -> Parsed {
        let mut constraints = vec![Nodes::new(); names.len()];
        while self.eat("where") {
            let symbol = self.identifier()?;
            let Some(index) = names.iter().position(|&(name, _)| name == symbol) else {
                return Err(self.refuse_at(
                    self.span_from(self.at - 1),
                    699,
                    "There is no type parameter of this name.",
                ));
            };
            self.expect(":")?;
            self.separated(&mut constraints[index], Self::constraint)?;
        }
        let mut parameters = Nodes::new();
        for (&(symbol, span), constraints) in names.iter().zip(&constraints) {
            parameters.push(self.add_at(Label::new(Kind::TypeParameter).with_symbol(symbol), constraints, span)?);
        }
        self.list(&parameters)
    }

    fn constraint(&mut self) -> Parsed {
        let word = self.text();
        if !matches!(word, "class" | "struct" | "new") {
            return self.declared_type();
        }
        let name = self.leaf(Kind::Name)?;
        if word == "new" {
            self.expect("(")?;
            self.expect(")")?;
        }
        self.eat("?");
        Ok(name)
    }
}
