//! Operators by precedence, casts and lambdas.

use super::types::TypePlace;
use super::{ABSENT, Lowering, Nodes, Parsed};
use crate::syntax::lexer::{TokenKind, is_predefined_type};
use crate::syntax::precedence::Precedence;
use crate::syntax::{Kind, Label, NodeId, Op};

impl Lowering<'_> {
    pub(super) fn expression(&mut self) -> Parsed {
        self.operand(Precedence::Assignment)
    }

    /// An expression with no operator weaker than `weakest` outside its brackets.
    pub(super) fn operand(&mut self, weakest: Precedence) -> Parsed {
        self.nested(|this| {
            let first = this.at;
            let left = this.unary(weakest)?;
            if this.tree.kind(left) == Kind::Throw { Ok(left) } else { this.operators(left, first, weakest) }
        })
    }

    /// A `throw` may only be a body, an arm, a branch of `?:` or the right side of `??`.
    pub(super) fn check_throws(&self, parent: Label, children: &[NodeId]) -> Parsed<()> {
        let allowed_from = match parent.kind {
            Kind::Arrow => 0,
            Kind::Conditional | Kind::Lambda => 1,
            Kind::Binary if parent.op == Op::Coalesce => 1,
            Kind::Arm => 2,
            _ => children.len(),
        };
        match children.iter().take(allowed_from).find(|child| self.tree.kind(**child) == Kind::Throw) {
            Some(&throw) => Err(self.refuse_at(self.tree.span(throw), 8115, "`throw` cannot be used as a value here.")),
            None => Ok(()),
        }
    }

    fn operators(&mut self, mut left: NodeId, first: usize, weakest: Precedence) -> Parsed {
        loop {
            left = match (self.text(), self.operator()) {
                (_, Some((Kind::Assign, op, length))) if weakest == Precedence::Assignment => {
                    self.at += length;
                    let value = self.expression()?;
                    self.add(Label::new(Kind::Assign).with_op(op), &[left, value], first)
                }
                (_, Some((Kind::Binary, op, length))) if Precedence::of_binary(op).0 >= weakest => {
                    self.at += length;
                    let right = self.operand(Precedence::of_binary(op).1)?;
                    self.add(Label::new(Kind::Binary).with_op(op), &[left, right], first)
                }
                ("?", _) if weakest <= Precedence::Conditional => self.conditional(left, first),
                ("is" | "as", _) if weakest <= Precedence::Relational => self.type_test(left, first),
                ("switch" | "with", _) if weakest <= Precedence::Switch && self.peek(1) == "{" => {
                    self.switch_or_with(left, first)
                }
                ("..", _) if weakest <= Precedence::Range => self.range(left, first),
                _ => return Ok(left),
            }?;
        }
    }

    /// The binary or assignment operator that comes next, and its number of tokens.
    pub(super) fn operator(&self) -> Option<(Kind, Op, usize)> {
        let joined = |ahead: usize| {
            let token = self.token_at(self.at + ahead);
            if self.token_at(self.at + ahead - 1).span.end == token.span.start { token.text } else { "" }
        };
        let (kind, text) = match self.text() {
            ">" => {
                return Some(match (joined(1), joined(2)) {
                    (">", ">") => (Kind::Binary, Op::UnsignedShiftRight, 3),
                    (">", ">=") => (Kind::Assign, Op::UnsignedShiftRight, 3),
                    (">", _) => (Kind::Binary, Op::ShiftRight, 2),
                    (">=", _) => (Kind::Assign, Op::ShiftRight, 2),
                    _ => (Kind::Binary, Op::Greater, 1),
                });
            }
            "=" => return Some((Kind::Assign, Op::None, 1)),
            text @ ("==" | "!=" | "<=" | ">=") => (Kind::Binary, text),
            text => text.strip_suffix('=').map_or((Kind::Binary, text), |text| (Kind::Assign, text)),
        };
        let op = match text {
            "+" => Op::Add,
            "-" => Op::Subtract,
            "*" => Op::Multiply,
            "/" => Op::Divide,
            "%" => Op::Remainder,
            "<<" => Op::ShiftLeft,
            "&" => Op::BitAnd,
            "|" => Op::BitOr,
            "^" => Op::Xor,
            "&&" => Op::And,
            "||" => Op::Or,
            "??" => Op::Coalesce,
            "==" => Op::Equal,
            "!=" => Op::NotEqual,
            "<" => Op::Less,
            "<=" => Op::LessOrEqual,
            ">=" => Op::GreaterOrEqual,
            _ => return None,
        };
        Some((kind, op, 1))
    }

    pub(super) fn prefix_operator(&self) -> Option<Op> {
        Some(match self.text() {
            "+" => Op::Add,
            "-" => Op::Subtract,
            "!" => Op::Not,
            "~" => Op::Complement,
            "++" => Op::Increment,
            "--" => Op::Decrement,
            "^" => Op::Xor,
            _ => return None,
        })
    }

    #[rustfmt::skip]
    pub(super) fn starts_expression(&self, index: usize) -> bool {
        let token = self.token_at(index);
        match token.kind {
            TokenKind::Punctuation => matches!(token.text, "(" | "[" | "+" | "-" | "!" | "~" | "++" | "--" | "^" | ".."),
            TokenKind::Keyword => is_predefined_type(token.text) || matches!(token.text,
                "new" | "this" | "base" | "true" | "false" | "null" | "default" | "typeof" | "sizeof" | "checked"
                | "unchecked" | "delegate" | "throw" | "stackalloc"),
            TokenKind::Identifier => !self.is_query_word(index),
            TokenKind::Text | TokenKind::StringEnd | TokenKind::Stray | TokenKind::End => false,
            _ => true,
        }
    }

    fn conditional(&mut self, condition: NodeId, first: usize) -> Parsed {
        self.at += 1;
        let then = self.expression()?;
        if self.text() == ":" && self.token_at(self.at + 1).kind == TokenKind::Text {
            return Err(self.refuse(8361, "Inside a string's braces, `? :` needs parentheses around it."));
        }
        self.expect(":")?;
        let otherwise = self.expression()?;
        self.add(Kind::Conditional, &[condition, then, otherwise], first)
    }

    fn type_test(&mut self, left: NodeId, first: usize) -> Parsed {
        let is_conversion = self.text() == "as";
        self.at += 1;
        let (kind, right) = match is_conversion {
            true => (Kind::As, self.type_in(TypePlace::Test)?),
            false => (Kind::Is, self.pattern(Precedence::Shift)?),
        };
        self.add(kind, &[left, right], first)
    }

    fn switch_or_with(&mut self, left: NodeId, first: usize) -> Parsed {
        if self.eat("with") {
            let changes = self.initialiser()?;
            return self.add(Kind::With, &[left, changes], first);
        }
        self.at += 2;
        let mut children = Nodes::from_slice(&[left]);
        self.delimited(&mut children, "}", Self::arm)?;
        self.add(Kind::SwitchExpression, &children, first)
    }

    fn arm(&mut self) -> Parsed {
        let first = self.at;
        let pattern = self.pattern(Precedence::Coalesce)?;
        let guard = self.after("when", |this| this.operand(Precedence::Coalesce))?;
        self.expect("=>")?;
        let value = self.expression()?;
        self.add(Kind::Arm, &[pattern, guard, value], first)
    }

    fn range(&mut self, from: NodeId, first: usize) -> Parsed {
        self.at += 1;
        let to = if self.starts_expression(self.at) { self.operand(Precedence::Unary)? } else { ABSENT };
        self.add(Kind::Range, &[from, to], first)
    }

    fn unary(&mut self, weakest: Precedence) -> Parsed {
        let first = self.at;
        if let Some(op) = self.prefix_operator() {
            self.at += 1;
            return self.wrap(Label::new(Kind::Prefix).with_op(op), Precedence::Unary, first);
        }
        match self.text() {
            ".." => self.range(ABSENT, first),
            "throw" if weakest <= Precedence::Coalesce => {
                self.at += 1;
                self.wrap(Label::new(Kind::Throw), Precedence::Coalesce, first)
            }
            "await" if self.is_await() => self.unsupported_prefix("await"),
            "ref" => self.unsupported_prefix("a ref value"),
            "async" if self.is_lambda(first + 1) => self.unsupported_prefix("an async lambda"),
            "from" if self.is_query() => self.query(),
            _ if weakest == Precedence::Assignment && self.is_lambda(first) => self.lambda(),
            "(" if self.is_cast() => self.cast(),
            _ => {
                let primary = self.primary()?;
                self.postfixes(primary, first)
            }
        }
    }

    fn wrap(&mut self, label: Label, weakest: Precedence, first: usize) -> Parsed {
        let operand = self.operand(weakest)?;
        self.add(label, &[operand], first)
    }

    pub(super) fn is_await(&self) -> bool {
        self.text() == "await" && (self.is_identifier_at(self.at + 1) || matches!(self.peek(1), "new" | "this"))
    }

    fn unsupported_prefix(&mut self, name: &str) -> Parsed {
        let first = self.at;
        self.at += 1;
        self.expression()?;
        self.unsupported(name, first)
    }

    /// C#'s rule: `(a) - b` is a subtraction, and `(int) - b` and `(a) b` are casts.
    pub(super) fn is_cast(&self) -> bool {
        let end = self.past_type(self.at + 1, TypePlace::Declaration);
        let Some(close) = end.filter(|&close| self.text_at(close) == ")") else { return false };
        let next = self.token_at(close + 1);
        self.is_surely_type(self.at + 1, close)
            || match (next.kind, next.text) {
                (_, "(" | "~") => true,
                (_, "!") => self.starts_expression(close + 2),
                (_, "with") => self.text_at(close + 2) != "{",
                (TokenKind::Punctuation, _) => false,
                _ => self.starts_expression(close + 1),
            }
    }

    fn cast(&mut self) -> Parsed {
        let first = self.at;
        self.at += 1;
        let target = self.before(")", Self::declared_type)?;
        let operand = self.operand(Precedence::Unary)?;
        self.add(Kind::Cast, &[target, operand], first)
    }

    fn is_lambda(&self, index: usize) -> bool {
        let index = index + usize::from(self.text_at(index) == "static");
        (self.is_identifier_at(index) || self.text_at(index) == "(") && self.text_at(self.past(index)) == "=>"
    }

    fn lambda(&mut self) -> Parsed {
        let first = self.at;
        self.eat("static");
        let mut parameters = Nodes::new();
        if self.eat("(") {
            self.delimited(&mut parameters, ")", Self::lambda_parameter)?;
        } else {
            parameters.push(self.lambda_parameter()?);
        }
        let parameters = self.list(&parameters)?;
        self.expect("=>")?;
        let body = if self.text() == "{" { self.block()? } else { self.expression()? };
        self.add(Kind::Lambda, &[parameters, body], first)
    }

    fn lambda_parameter(&mut self) -> Parsed {
        if !matches!(self.peek(1), "," | ")" | "=>") {
            return self.parameter();
        }
        let symbol = self.identifier()?;
        self.add(Label::new(Kind::Parameter).with_symbol(symbol), &[ABSENT, ABSENT], self.at - 1)
    }
}
