//! The file, its namespaces and its types.

use super::types::TypePlace;
use super::{ABSENT, Lowering, Nodes, Parsed};
use crate::syntax::outline::Form;
use crate::syntax::{Kind, Label, Modifiers, NodeId, Span};

/// The attributes and modifiers before a declaration.
#[derive(Clone, Copy)]
pub(super) struct Prelude<'a> {
    pub first: usize,
    pub modifiers: Modifiers,
    /// What there is in it that has no place in the tree.
    pub unsupported: Option<&'a str>,
}

impl Prelude<'_> {
    pub fn label(self, kind: Kind) -> Label {
        Label::new(kind).with_modifiers(self.modifiers)
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn unit(&mut self) -> Parsed {
        let mut items = self.usings()?;
        let mut seen_declaration = false;
        while !self.at_end() {
            let first = self.at;
            if self.text() == "}" {
                return Err(self.refuse(1022, "This `}` closes nothing: there is one too many, or a `{` is missing."));
            }
            if let Some(declaration) = self.namespace_member()? {
                seen_declaration = true;
                items.push(declaration);
                continue;
            }
            items.push(self.statement()?);
            if seen_declaration {
                let cause = "This code stands outside every class. A `}` above it may be one too many.";
                return Err(self.refuse_at(self.token_at(first).span, 8803, cause));
            }
        }
        self.add_at(Label::new(Kind::Unit), &items, Span { start: 0, end: self.source.len() as u32 })
    }

    fn usings(&mut self) -> Parsed<Nodes> {
        let mut usings = Nodes::new();
        while self.is_using() {
            let first = self.at;
            let mut label = Label::new(Kind::Using);
            for (word, modifier) in
                [("global", Modifiers::GLOBAL), ("using", Modifiers::NONE), ("static", Modifiers::STATIC)]
            {
                if self.eat(word) {
                    label.modifiers = label.modifiers | modifier;
                }
            }
            if self.peek(1) == "=" {
                label.symbol = self.identifier()?;
                self.at += 1;
            } else if !self.is_identifier_at(self.at) {
                return Err(self.missing_name());
            }
            let name = self.declared_type()?;
            self.expect(";")?;
            usings.push(self.add(label, &[name], first)?);
        }
        Ok(usings)
    }

    /// As against a `using` statement or a `using` variable.
    fn is_using(&self) -> bool {
        if self.text() != "using" || self.peek(1) == "(" {
            return self.text() == "global" && self.peek(1) == "using";
        }
        let name = self.past_type(self.at + 1, TypePlace::Declaration);
        !name.is_some_and(|name| self.is_identifier_at(name) && self.text_at(name + 1) == "=")
    }

    /// A namespace or a type, if one comes next.
    fn namespace_member(&mut self) -> Parsed<Option<NodeId>> {
        if self.is_using() {
            return Err(self.refuse(1529, "`using` lines must come before everything else."));
        }
        if self.text() == "namespace" {
            return self.nested(Self::namespace).map(Some);
        }
        let prelude = self.prelude()?;
        if self.is_type_declaration() {
            return self.type_declaration(prelude).map(Some);
        }
        self.at = prelude.first;
        Ok(None)
    }

    fn namespace(&mut self) -> Parsed {
        let first = self.at;
        let mut parts = Vec::new();
        while parts.is_empty() || self.text() == "." {
            self.at += 1;
            let part = self.identifier()?;
            parts.push(self.tree.text(part).to_owned());
        }
        let symbol = self.tree.intern(&parts.join("."));
        let whole_file = self.eat(";");
        if !whole_file {
            self.expect("{")?;
        }
        let mut items = self.usings()?;
        while self.text() != "}" && !self.at_end() {
            let cause = "Only types can stand directly in a namespace. A `}` above may be one too many.";
            items.push(self.namespace_member()?.ok_or_else(|| self.refuse(116, cause))?);
        }
        if !whole_file {
            self.expect("}")?;
            self.eat(";");
        }
        self.add(Label::new(Kind::Namespace).with_symbol(symbol), &items, first)
    }

    /// The modifier that comes next: `NONE` for one that the tree has no place for.
    pub(super) fn modifier(&self) -> Option<Modifiers> {
        let modifier = match self.text() {
            "public" => Modifiers::PUBLIC,
            "private" => Modifiers::PRIVATE,
            "protected" => Modifiers::PROTECTED,
            "internal" => Modifiers::INTERNAL,
            "static" => Modifiers::STATIC,
            "const" => Modifiers::CONST,
            "readonly" => Modifiers::READONLY,
            "abstract" => Modifiers::ABSTRACT,
            "virtual" => Modifiers::VIRTUAL,
            "override" => Modifiers::OVERRIDE,
            "sealed" => Modifiers::SEALED,
            "new" => Modifiers::NEW,
            "partial" => Modifiers::PARTIAL,
            "required" => Modifiers::REQUIRED,
            "async" | "file" | "unsafe" | "extern" | "volatile" | "event" | "ref" => Modifiers::NONE,
            _ => return None,
        };
        // Some of these words are ordinary names unless more of a declaration follows.
        let next = self.token_at(self.at + 1);
        let is_name = self.is_identifier_at(self.at)
            && (!next.text.starts_with(char::is_alphabetic) || matches!(next.text, "is" | "as" | "switch"));
        (!is_name).then_some(modifier)
    }

    /// Passes over attributes, and says whether any of them may change what the program does.
    pub(super) fn attributes(&mut self) -> bool {
        let mut matters = false;
        while self.text() == "[" && self.is_identifier_at(self.at + 1) && self.token().partner != 0 {
            matters |= !matches!(self.peek(1), "STAThread" | "Serializable" | "Obsolete" | "AllowNull" | "NotNull");
            self.at = self.past(self.at);
        }
        matters
    }

    pub(super) fn prelude(&mut self) -> Parsed<Prelude<'a>> {
        let first = self.at;
        let unsupported = self.attributes().then_some("an attribute");
        let mut prelude = Prelude { first, modifiers: Modifiers::NONE, unsupported };
        while let Some(modifier) = self.modifier() {
            if prelude.modifiers.has(modifier) {
                return Err(self.refuse(1004, format!("`{}` is written twice.", self.text())));
            }
            if modifier == Modifiers::NONE {
                prelude.unsupported = Some(self.text());
            }
            prelude.modifiers = prelude.modifiers | modifier;
            self.at += 1;
        }
        Ok(prelude)
    }

    /// Passes over a declaration that the tree has no place for, up to its `;` or the end of its body.
    pub(super) fn skip_declaration(&mut self) -> Parsed<()> {
        loop {
            let text = self.text();
            if text == "}" || self.at_end() || (matches!(text, "{" | "(") && self.token().partner == 0) {
                return Err(self.missing(";"));
            }
            self.at = self.past(self.at);
            if text == ";" || (text == "{" && !matches!(self.text(), ";" | "=" | "," | ".")) {
                return Ok(());
            }
        }
    }

    pub(super) fn is_type_declaration(&self) -> bool {
        match self.text() {
            "class" | "struct" | "interface" | "enum" => true,
            "delegate" => self.peek(1) != "{",
            "record" => {
                matches!(self.peek(1), "class" | "struct")
                    || (self.is_identifier_at(self.at + 1) && matches!(self.peek(2), "(" | "{" | ":" | "<"))
            }
            _ => false,
        }
    }

    pub(super) fn type_declaration(&mut self, prelude: Prelude) -> Parsed {
        if let Some(name) = prelude.unsupported {
            self.skip_declaration()?;
            return self.unsupported(name, prelude.first);
        }
        self.nested(|this| match this.text() {
            "enum" => this.enum_declaration(prelude),
            "delegate" => this.delegate_declaration(prelude),
            _ => this.class_declaration(prelude),
        })
    }

    fn class_declaration(&mut self, prelude: Prelude) -> Parsed {
        let mut label = prelude.label(Kind::Class);
        if self.eat("record") {
            label.modifiers = label.modifiers | Modifiers::RECORD;
        }
        if self.eat("struct") {
            label.kind = Kind::Struct;
        } else if self.eat("interface") {
            label.kind = Kind::Interface;
        } else {
            self.eat("class");
        }
        label.symbol = self.identifier()?;
        let type_parameters = self.type_parameter_names()?;
        if self.text() == "(" && self.peek(1) == ")" && !label.modifiers.has(Modifiers::RECORD) && self.peek(2) == "{" {
            // Far more often a slip than C# 12's primary constructor with no parameters.
            return Err(self.refuse(1514, "A class's name has no `()` after it."));
        }
        let parameters = if self.text() == "(" { self.parameters()? } else { ABSENT };
        let (mut bases, mut members) = (Nodes::new(), Nodes::new());
        if self.eat(":") {
            self.separated(&mut bases, |this| {
                let first = this.at;
                let base = this.declared_type()?;
                if this.text() == "(" { this.application(base, first) } else { Ok(base) }
            })?;
        }
        let (bases, type_parameters) = (self.list(&bases)?, self.constrained(&type_parameters)?);
        if self.text() != ";" || (parameters == ABSENT && !label.modifiers.has(Modifiers::RECORD)) {
            self.expect("{")?;
            while !self.eat("}") {
                members.push(self.member(label.symbol)?);
            }
        }
        self.eat(";");
        let members = self.list(&members)?;
        self.add(label, &[type_parameters, parameters, bases, members], prelude.first)
    }

    fn enum_declaration(&mut self, prelude: Prelude) -> Parsed {
        self.at += 1;
        let symbol = self.identifier()?;
        let mut children = Nodes::from_slice(&[self.after(":", Self::declared_type)?]);
        self.expect("{")?;
        self.delimited(&mut children, "}", |this| {
            this.attributes();
            this.declarator()
        })?;
        self.eat(";");
        self.add(prelude.label(Kind::Enum).with_symbol(symbol), &children, prelude.first)
    }

    fn delegate_declaration(&mut self, prelude: Prelude) -> Parsed {
        self.at += 1;
        let (symbol, signature) = self.signature()?;
        self.expect(";")?;
        self.add(prelude.label(Kind::Delegate).with_symbol(symbol), &signature, prelude.first)
    }

    /// A local variable or a local function.
    pub(super) fn local_declaration(&mut self) -> Parsed {
        let prelude = self.prelude()?;
        if let Some(name) = prelude.unsupported {
            self.skip_declaration()?;
            return self.unsupported(name, prelude.first);
        }
        let is_function = self.form(prelude.first, Self::guess_statement) == Form::Method;
        let allowed = if is_function { "static" } else { "const" };
        let mut words = self.tokens[prelude.first..self.at].iter().rev().take_while(|word| word.text != "]");
        if let Some(word) = words.find(|word| word.text != allowed) {
            let cause = format!("`{}` is for the members of a class, and this is not directly inside one.", word.text);
            return Err(self.refuse_at(word.span, 106, cause));
        }
        if !is_function {
            return self.variable_declaration(Kind::Local, prelude);
        }
        let function = self.method(prelude)?;
        if self.tree.child(function, 3) == ABSENT {
            return Err(self.refuse_at(
                self.tree.span(function),
                8112,
                "This declares a function, but gives it no body.",
            ));
        }
        Ok(function)
    }
}
