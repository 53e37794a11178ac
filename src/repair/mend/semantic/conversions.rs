//! A value of one type where another is needed.

use super::{Scene, is_number, zero_of};
use crate::repair::mend::Splice;
use crate::repair::mend::proposals::{
    Cost, LIKELY, POSSIBLE, Proposals, SURE, between, delete, insert, replace, surround,
};
use crate::syntax::{Kind, Label, NodeId, Op};

/// What a library method may take, when only its refusal is known.
const PARAMETER_TYPES: [&str; 7] = ["[]", "int", "double", "string", "char", "decimal", "long"];

impl<'a> Scene<'a> {
    pub(super) fn convert(&self, node: NodeId, out: &mut Proposals) {
        let mut value = self.call_of(node).unwrap_or(node);
        if matches!(self.kind(node), Kind::Declarator | Kind::Return | Kind::Assign) {
            value = self.tree.children(node).last().copied().unwrap_or(node);
        }
        while self.kind(self.parent(value)) == Kind::Paren {
            value = self.parent(value);
        }
        match self.wanted_type(value) {
            Some(wanted) if wanted != self.type_of(value) => {
                self.convert_to(value, wanted, SURE, out);
                self.retype(value, out);
                self.unnest_void_call(value, out);
            }
            None if matches!(self.kind(self.parent(value)), Kind::Call | Kind::List) => {
                self.convert_argument(value, out)
            }
            _ => {}
        }
        let value = self.tree.bare(value);
        if let Some(call) = self.failed_call_around(value).filter(|&call| self.has_failed(call)) {
            self.arguments(call).iter().take(2).for_each(|&argument| self.convert_argument(argument, out));
        }
        match self.kind(value) {
            Kind::Call if self.has_failed(value) => {
                self.arguments(value).iter().take(3).for_each(|&argument| self.convert_argument(argument, out))
            }
            Kind::Conditional if self.has_failed(value) => {
                let (then, otherwise) = (self.child(value, 1), self.child(value, 2));
                self.convert_to(then, self.type_of(otherwise), SURE + 1, out);
                self.convert_to(otherwise, self.type_of(then), SURE + 1, out);
            }
            Kind::Cast => self.replace_cast(value, out),
            Kind::Initialiser => out.offer(SURE, [insert(self.span(value).start, "new[] ")]),
            _ => {}
        }
    }

    fn convert_argument(&self, argument: NodeId, out: &mut Proposals) {
        // Rounding a quotient of integers: the cast belongs on the dividend, or the fraction is already lost.
        if self.type_of(argument) == "int" && self.tree.op(self.tree.bare(argument)) == Op::Divide {
            out.offer(SURE, [insert(self.span(self.tree.bare(argument)).start, "(double)")]);
        }
        for wanted in PARAMETER_TYPES {
            self.convert_to(argument, wanted, LIKELY, out);
        }
    }

    fn wanted_type(&self, value: NodeId) -> Option<&'a str> {
        let parent = self.parent(value);
        let is_first = self.child(parent, 0) == value;
        let wanted = match self.kind(parent) {
            Kind::Return | Kind::Arrow => self.type_of(self.routine(value)),
            Kind::Declarator => self.type_of(parent),
            Kind::Assign if !is_first => self.type_of(self.child(parent, 0)),
            Kind::Conditional if !is_first => return self.wanted_type(parent),
            Kind::Paren => return self.wanted_type(parent),
            Kind::If | Kind::While | Kind::DoWhile | Kind::For | Kind::Conditional => "bool",
            Kind::Index | Kind::ArrayType if !is_first => "int",
            Kind::Case => self.type_of(self.child(self.enclosing(value, Kind::Switch)?, 0)),
            Kind::Lambda if self.type_of(value) == "bool" => "int",
            Kind::Lambda => "bool",
            _ => return None,
        };
        Some(wanted).filter(|wanted| !wanted.is_empty())
    }

    /// `[]` and `List<>` stand for an array and a list of anything.
    pub(super) fn convert_to(&self, value: NodeId, wanted: &str, base: Cost, out: &mut Proposals) {
        let own = self.type_of(value);
        if own == wanted || wanted.is_empty() {
            return;
        }
        if let Some(literals) = self.respelt_literals(value, wanted) {
            return out.offer(base, literals);
        }
        if own.is_empty() || own == "void" {
            return;
        }
        let suffixed = |suffix| self.wrap(value, "", suffix, Label::new(Kind::Member), 0);
        let passed = |before: &str, after: &str| surround(self.span(value), before, after);
        let is_sequence = own.ends_with(['>', ']']) || own.ends_with("Collection");
        let mut offer = |cost, splices: [Splice; 2]| out.offer(base + cost, splices);
        match (own, wanted) {
            (_, "bool") if is_number(own) => {
                // A remainder is most often asked whether it is zero.
                let is_remainder = self.tree.op(self.tree.bare(value)) == Op::Remainder;
                offer(LIKELY + Cost::from(is_remainder), self.compared(value, Op::NotEqual));
                offer(LIKELY + Cost::from(!is_remainder), self.compared(value, Op::Equal));
            }
            ("bool", _) if is_number(wanted) => {
                offer(LIKELY, self.wrap(value, "", " ? 1 : 0", Label::new(Kind::Conditional), 0))
            }
            ("string", "char[]" | "[]") => offer(SURE, suffixed(".ToCharArray()")),
            ("string", _) if is_number(wanted) || wanted == "char" || wanted == "bool" => {
                offer(SURE + 1, passed(&format!("{wanted}.Parse("), ")"));
                offer(POSSIBLE, suffixed(if wanted == "char" { "[0]" } else { ".Length" }));
            }
            ("char[]", "string") => offer(SURE, passed("new string(", ")")),
            (_, "string") if own.ends_with("<char>") => {
                offer(SURE, self.wrap(value, "new string(", ".ToArray())", Label::new(Kind::Member), 0))
            }
            (_, "string") if is_sequence => offer(LIKELY, passed("string.Concat(", ")")),
            (_, "string") => offer(SURE + 1, suffixed(".ToString()")),
            _ if is_sequence && wanted.ends_with("[]") => offer(SURE, suffixed(".ToArray()")),
            _ if (is_sequence || own == "string") && wanted.starts_with("List<") => offer(SURE, suffixed(".ToList()")),
            (_, "int") if is_sequence => {
                offer(
                    LIKELY,
                    suffixed(if own.ends_with(']') {
                        ".Length"
                    } else if own.starts_with('I') {
                        ".Count()"
                    } else {
                        ".Count"
                    }),
                );
            }
            _ if own == "object" || (!is_sequence && (is_number(wanted) || wanted == "char")) => {
                offer(SURE + 1, self.wrap(value, &format!("({wanted})"), "", Label::new(Kind::Cast), 1));
            }
            _ => {}
        }
    }

    /// The number, compared with zero.
    pub(super) fn compared(&self, value: NodeId, op: Op) -> [Splice; 2] {
        self.wrap(value, "", &format!(" {} 0", op.text()), Label::new(Kind::Binary).with_op(op), 0)
    }

    /// The literal, or both literals of a `? :`, as a literal of the wanted type.
    fn respelt_literals(&self, value: NodeId, wanted: &str) -> Option<Vec<Splice>> {
        let (span, text) = (self.span(value), self.tree.written(value));
        let inner = text.get(1..text.len().saturating_sub(1)).unwrap_or("");
        let new = match (self.kind(value), wanted) {
            (Kind::Paren, _) => return self.respelt_literals(self.child(value, 0), wanted),
            (Kind::Conditional, _) => {
                let branches = [1, 2].map(|position| self.respelt_literals(self.child(value, position), wanted));
                return Some(branches.into_iter().collect::<Option<Vec<_>>>()?.concat());
            }
            (Kind::String, "char") if inner.chars().count() == 1 + usize::from(inner.starts_with('\\')) => {
                format!("'{inner}'")
            }
            (Kind::Char, "string") => format!("\"{inner}\""),
            (Kind::Integer, "string") => format!("\"{text}\""),
            (Kind::Integer, "char") if text.len() == 1 => format!("'{text}'"),
            (Kind::Integer, "bool") if matches!(text, "0" | "1") => (text == "1").to_string(),
            (Kind::Bool, "int") => u8::from(text == "true").to_string(),
            (Kind::String, "bool") if matches!(inner, "true" | "false") => inner.to_owned(),
            (Kind::String, "int") if inner.parse::<i32>().is_ok() => inner.to_owned(),
            (Kind::Real, "decimal") => format!("{text}m"),
            (Kind::Real, "float") => format!("{text}f"),
            (Kind::Null, _) => zero_of(wanted),
            _ => return None,
        };
        Some(vec![replace(span, new)])
    }

    /// The variable that gets the value may have the wrong type.
    fn retype(&self, value: NodeId, out: &mut Proposals) {
        let (own, parent) = (self.type_of(value), self.parent(value));
        let declarator = match self.kind(parent) {
            Kind::Declarator => Some(parent),
            Kind::Assign => self.declaration_of(self.child(parent, 0)),
            _ => None,
        };
        if let Some(local) = declarator.map(|declarator| self.parent(declarator))
            && self.kind(local) == Kind::Local
            && !matches!(own, "" | "void")
        {
            let cost = if own.starts_with('I') || self.kind(parent) == Kind::Assign { LIKELY + 1 } else { LIKELY };
            out.offer(cost, [replace(self.span(self.child(local, 0)), own)]);
        }
    }

    /// `Array.Sort(a)` and `list.Reverse()` change their collection and return nothing.
    fn unnest_void_call(&self, value: NodeId, out: &mut Proposals) {
        let (parent, callee) = (self.parent(value), self.child(value, 0));
        if self.kind(value) != Kind::Call || self.type_of(value) != "void" {
            return;
        }
        let changed = self.arguments(value).first().copied().unwrap_or(self.child(callee, 0));
        let head = delete(between(self.span(parent).start, self.span(value).start));
        match self.kind(parent) {
            Kind::Assign => out.offer(SURE + 1, [head]),
            Kind::Return if self.kind(changed) == Kind::Name && self.kind(self.parent(parent)) == Kind::Block => {
                out.offer(
                    SURE + 1,
                    [head, self.insert_after(parent, &format!("return {};", self.tree.written(changed)))],
                );
            }
            _ => {}
        }
    }

    /// `(int)text`, `(string)n` and `(bool)n`
    fn replace_cast(&self, cast: NodeId, out: &mut Proposals) {
        let (wanted, operand) = (self.tree.written(self.child(cast, 0)), self.child(cast, 1));
        let (head, end) = (between(self.span(cast).start, self.span(operand).start), self.span(operand).end);
        let (before, after) = match wanted {
            "string" => (String::new(), ".ToString()"),
            "bool" => ("(".to_owned(), " != 0)"),
            _ => (format!("{wanted}.Parse("), ")"),
        };
        out.offer(LIKELY, [replace(head, before), insert(end, after)]);
    }
}
