//! Statements.

use super::types::TypePlace;
use super::{ABSENT, Lowering, Nodes, Parsed};
use crate::syntax::lexer::is_predefined_type;
use crate::syntax::outline::Form;
use crate::syntax::precedence::Precedence;
use crate::syntax::{Kind, Label, Modifiers, NodeId};

impl Lowering<'_> {
    pub(super) fn block(&mut self) -> Parsed {
        let first = self.at;
        self.expect("{")?;
        let mut statements = Nodes::new();
        while !self.eat("}") {
            statements.push(self.statement_in_braces()?);
        }
        self.add(Kind::Block, &statements, first)
    }

    fn statement_in_braces(&mut self) -> Parsed {
        match self.text() {
            _ if self.at_end() => Err(self.missing("}")),
            "public" | "private" | "protected" | "internal" | "class" | "struct" | "enum" | "interface"
            | "namespace" => {
                let cause = format!("`{}` cannot stand inside a method. A `}}` may be missing before it.", self.text());
                Err(self.refuse_at(self.span_from(self.at), 1513, cause))
            }
            _ => self.statement(),
        }
    }

    pub(super) fn statement(&mut self) -> Parsed {
        self.nested(|this| match this.text() {
            "{" => this.block(),
            ";" => this.bare_word(Kind::Empty),
            "if" => this.if_statement(),
            "while" | "do" => this.while_loop(),
            "for" => this.for_loop(),
            "foreach" => this.foreach_loop(),
            "switch" => this.switch_statement(),
            "try" => this.try_statement(),
            "using" => this.using_statement(),
            "break" | "continue" | "return" | "throw" | "goto" => this.jump(),
            "yield" if matches!(this.peek(1), "return" | "break") => this.jump(),
            "checked" | "unchecked" if this.peek(1) == "{" => this.worded(Kind::Checked, Self::block),
            "lock" | "fixed" | "unsafe" => this.unsupported_statement(),
            _ if this.is_identifier_at(this.at) && this.peek(1) == ":" => this.labelled(),
            _ => this.simple_statement(),
        })
    }

    fn worded(&mut self, kind: Kind, read: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        let first = self.at;
        let symbol = self.word();
        let inner = read(self)?;
        self.add(Label::new(kind).with_symbol(symbol), &[inner], first)
    }

    fn labelled(&mut self) -> Parsed {
        self.worded(Kind::Labelled, |this| {
            this.at += 1;
            this.statement()
        })
    }

    fn unsupported_statement(&mut self) -> Parsed {
        let (first, word) = (self.at, self.text());
        self.at += 1;
        if word != "unsafe" && self.text() != "(" {
            return Err(self.missing("("));
        }
        self.skip_declaration()?;
        self.unsupported(word, first)
    }

    fn simple_statement(&mut self) -> Parsed {
        let first = self.at;
        if self.modifier().is_some() && self.text() != "new" || self.text() == "[" && self.is_identifier_at(first + 1) {
            return self.local_declaration();
        }
        if self.is_await() || self.form(first, Self::guess_statement) == Form::Expression {
            return self.expression_statement();
        }
        self.local_declaration()
    }

    fn expression_statement(&mut self) -> Parsed {
        let first = self.at;
        match self.text() {
            "else" => {
                let cause = "This `else` follows no `if`. Look for a `;` or missing braces after the `if`.";
                return Err(self.refuse_at(self.span_from(first), 8641, cause));
            }
            "case" => return Err(self.refuse(1513, "`case` can only stand directly inside a `switch`.")),
            "catch" | "finally" => return Err(self.refuse(1003, format!("This `{}` follows no `try`.", self.text()))),
            ")" | "]" | "," => {
                return Err(self.refuse(1513, format!("A statement cannot start with `{}`.", self.text())));
            }
            _ => {}
        }
        let expression = self.expression()?;
        self.expect(";")?;
        self.add(Kind::ExpressionStatement, &[expression], first)
    }

    /// The form of the statement or the part of a `for` header that comes next.
    pub(super) fn guess_statement(&self) -> Form {
        let Some(name) = self.past_type(self.at, TypePlace::Declaration) else { return Form::Expression };
        let next = self.text_at(name + 1);
        if !self.is_identifier_at(name) {
            let sized = self.text_at(name) == "[" && self.is_identifier_at(self.past(name));
            let sized = sized && matches!(self.text_at(self.past(name) + 1), "=" | ";");
            let keyword = is_predefined_type(self.text()) && !matches!(self.text_at(name), "." | "(");
            return if sized || keyword { Form::Variable } else { Form::Expression };
        }
        let has_body = || matches!(self.text_at(self.past(name + 1)), "{" | "=>");
        match next {
            "(" if self.text_at(name - 1) == "?" && !has_body() => Form::Expression,
            "(" | "<" => Form::Method,
            "=" | ";" | "," => Form::Variable,
            _ if self.text_at(name - 1) == "?" => Form::Expression,
            _ => Form::Variable,
        }
    }

    /// The body of an `if` or a loop.
    fn embedded(&mut self) -> Parsed {
        let statement = self.statement()?;
        if matches!(self.tree.kind(statement), Kind::Local | Kind::Method | Kind::Labelled) {
            let cause = "A declaration cannot be the whole body of an `if` or a loop. Put braces around it.";
            return Err(self.refuse_at(self.tree.span(statement), 1023, cause));
        }
        Ok(statement)
    }

    pub(super) fn condition(&mut self) -> Parsed {
        self.expect("(")?;
        let condition = self.expression()?;
        self.expect(")")?;
        Ok(condition)
    }

    fn if_statement(&mut self) -> Parsed {
        let first = self.at;
        self.at += 1;
        let children = [self.condition()?, self.embedded()?, self.after("else", Self::embedded)?];
        self.add(Kind::If, &children, first)
    }

    fn while_loop(&mut self) -> Parsed {
        let first = self.at;
        if self.eat("while") {
            let children = [self.condition()?, self.embedded()?];
            return self.add(Kind::While, &children, first);
        }
        self.at += 1;
        let body = self.embedded()?;
        self.expect("while")?;
        let condition = self.condition()?;
        self.expect(";")?;
        self.add(Kind::DoWhile, &[body, condition], first)
    }

    fn for_loop(&mut self) -> Parsed {
        let first = self.at;
        self.at += 1;
        self.expect("(")?;
        let start = if self.guess_statement() == Form::Expression {
            self.expression_list(";")?
        } else {
            let local = self.header_local()?;
            self.expect(";")?;
            self.list(&[local])?
        };
        let children = [start, self.before(";", Self::expression)?, self.expression_list(")")?, self.embedded()?];
        self.add(Kind::For, &children, first)
    }

    fn expression_list(&mut self, closer: &str) -> Parsed {
        let mut expressions = Nodes::new();
        if self.text() != closer {
            self.separated(&mut expressions, Self::expression)?;
        }
        let list = self.list(&expressions)?;
        self.expect(closer)?;
        Ok(list)
    }

    /// Its span has no `;`.
    fn header_local(&mut self) -> Parsed {
        let first = self.at;
        let children = self.variables()?;
        self.add(Kind::Local, &children, first)
    }

    fn foreach_loop(&mut self) -> Parsed {
        let first = self.at;
        self.at += 1;
        self.expect("(")?;
        let variable = match (self.text(), self.peek(1)) {
            ("var", "(") => self.implicit_tuple()?,
            ("(", _) if self.text_at(self.past(self.at)) == "in" => self.primary()?,
            (_, "in") => {
                return Err(self.refuse(230, "`foreach` needs a type and a name, as in `foreach (var item in items)`."));
            }
            _ => self.declaration()?,
        };
        self.expect("in")?;
        let collection = self.expression()?;
        self.expect(")")?;
        let body = self.embedded()?;
        self.add(Kind::Foreach, &[variable, collection, body], first)
    }

    fn switch_statement(&mut self) -> Parsed {
        let first = self.at;
        self.at += 1;
        if self.text() != "(" {
            return Err(self.refuse(8515, "The value after `switch` needs parentheses around it."));
        }
        let value = self.primary()?;
        let mut children = Nodes::from_slice(&[self.without_parentheses(value)]);
        self.expect("{")?;
        while self.is_case() {
            children.push(self.section()?);
        }
        if self.text() != "}" && !self.at_end() {
            return Err(self.lacking(1513, "`case` or `}`"));
        }
        self.expect("}")?;
        self.add(Kind::Switch, &children, first)
    }

    fn without_parentheses(&self, value: NodeId) -> NodeId {
        if self.tree.kind(value) == Kind::Paren { self.tree.child(value, 0) } else { value }
    }

    fn is_case(&self) -> bool {
        self.text() == "case" || (self.text() == "default" && self.peek(1) != "(")
    }

    fn section(&mut self) -> Parsed {
        let first = self.at;
        let (mut cases, mut statements) = (Nodes::new(), Nodes::new());
        while self.is_case() {
            let first = self.at;
            let pattern = self.after("case", |this| this.pattern(Precedence::Coalesce))?;
            self.at += usize::from(pattern == ABSENT);
            let guard = if pattern == ABSENT { ABSENT } else { self.after("when", Self::expression)? };
            self.expect(":")?;
            cases.push(self.add(Kind::Case, &[pattern, guard], first)?);
        }
        while !self.is_case() && self.text() != "}" {
            statements.push(self.statement_in_braces()?);
        }
        let children = [self.list(&cases)?, self.list(&statements)?];
        self.add(Kind::Section, &children, first)
    }

    fn try_statement(&mut self) -> Parsed {
        let first = self.at;
        self.at += 1;
        let body = self.block()?;
        let mut catches = Nodes::new();
        while self.text() == "catch" {
            catches.push(self.catch()?);
        }
        let children = [body, self.list(&catches)?, self.after("finally", Self::block)?];
        if catches.is_empty() && children[2] == ABSENT {
            return Err(self.lacking(1524, "`catch` or `finally`"));
        }
        self.add(Kind::Try, &children, first)
    }

    fn catch(&mut self) -> Parsed {
        let first = self.at;
        self.at += 1;
        let caught = self.after("(", |this| {
            let first = this.at;
            let mut caught = this.declared_type()?;
            if this.is_identifier_at(this.at) {
                caught = this.variable(caught, first)?;
            }
            this.expect(")")?;
            Ok(caught)
        })?;
        let children = [caught, self.after("when", Self::condition)?, self.block()?];
        self.add(Kind::Catch, &children, first)
    }

    fn using_statement(&mut self) -> Parsed {
        let first = self.at;
        self.at += 1;
        let declares = |this: &Self| this.guess_statement() == Form::Variable;
        if !self.eat("(") {
            if !declares(self) {
                return Err(self.refuse(1001, "A `using` of a namespace belongs at the top of the file."));
            }
            let children = self.variables()?;
            self.expect(";")?;
            return self.add(Label::new(Kind::Local).with_modifiers(Modifiers::USING), &children, first);
        }
        let resource = if declares(self) { self.header_local()? } else { self.expression()? };
        self.expect(")")?;
        let body = self.embedded()?;
        self.add(Kind::UsingStatement, &[resource, body], first)
    }

    fn jump(&mut self) -> Parsed {
        let first = self.at;
        let yields = self.eat("yield");
        let word = self.text();
        self.at += 1;
        let mut children = Nodes::new();
        let label = match word {
            "break" => Label::new(if yields { Kind::YieldBreak } else { Kind::Break }),
            "continue" => Label::new(Kind::Continue),
            "goto" => {
                let is_case = self.text() == "case";
                let symbol = if is_case || self.text() == "default" { self.word() } else { self.identifier()? };
                children.push(if is_case { self.expression()? } else { ABSENT });
                Label::new(Kind::Goto).with_symbol(symbol)
            }
            _ => {
                children.push(if self.text() == ";" && !yields { ABSENT } else { self.expression()? });
                Label::new(match word {
                    "throw" => Kind::ThrowStatement,
                    _ if yields => Kind::YieldReturn,
                    _ => Kind::Return,
                })
            }
        };
        self.expect(";")?;
        self.add(label, &children, first)
    }
}
