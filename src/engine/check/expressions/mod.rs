//! Binds expressions.

mod access;
mod arrays;
mod assignments;
mod collections;
mod conditionals;
mod coverage;
mod deconstruction;
mod equality;
mod indexing;
mod literals;
mod members;
mod names;
mod objects;
mod operators;
mod patterns;
mod places;
mod queries;
mod quoting;
mod text;
mod tuples;

pub use self::coverage::Coverage;
pub use self::places::{Place, Receiver, Term};
pub use self::queries::QueryLambda;
use super::build::mark;
use super::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;
use crate::syntax::{Kind, NodeId, Op, Symbol};

impl Binder<'_> {
    /// The expression's value, which may still be waiting for a type.
    pub(super) fn expression(&mut self, node: NodeId) -> Id {
        if !self.enter(node) {
            return FAILED;
        }
        let value = self.dispatch(node);
        self.depth -= 1;
        self.record(node, self.ty(value));
        value
    }

    /// The expression's value, with a type of its own.
    pub(super) fn value(&mut self, node: NodeId) -> Id {
        let value = self.expression(node);
        self.typed(value)
    }

    /// The expression's value as a `to`.
    pub(super) fn value_as(&mut self, node: NodeId, to: TypeId) -> Id {
        match self.tree.kind(node) {
            Kind::Choice => self.choose(node, false, &|binder, child| binder.value_as(child, to)),
            _ => {
                let value = self.expression(node);
                self.convert(value, to)
            }
        }
    }

    pub(super) fn condition(&mut self, node: NodeId) -> Id {
        self.value_as(node, TypeId::BOOL)
    }

    /// An expression that stands as a statement.
    pub(super) fn effect(&mut self, node: NodeId) -> Id {
        let tree = self.tree;
        match tree.kind(node) {
            Kind::Absent => Id::NOTHING,
            Kind::Choice => self.choose(node, true, &Self::effect),
            Kind::Postfix if tree.op(node) != Op::Not && self.recorded.is_empty() => self.increment(node, false),
            _ => {
                let value = self.expression(node);
                if self.has_failed(value) || self.is_statement_expression(node) {
                    return self.typed(value);
                }
                let advice = if let Form::Pending(_) = self.form(value) { " A call needs parentheses ()." } else { "" };
                refuse!(
                    self,
                    201,
                    node,
                    "This does nothing. A statement must assign, call, count or create something.{advice}"
                )
            }
        }
    }

    pub(super) fn is_statement_expression(&self, mut node: NodeId) -> bool {
        node = self.original(node);
        while self.tree.kind(node) == Kind::ConditionalAccess {
            node = self.tree.child(node, 1);
        }
        match self.tree.kind(node) {
            Kind::Call => self.tree.symbol(self.tree.child(node, 0)) != Symbol::of("nameof"),
            Kind::Prefix | Kind::Postfix => matches!(self.tree.op(node), Op::Increment | Op::Decrement),
            kind => matches!(kind, Kind::Assign | Kind::New),
        }
    }

    fn dispatch(&mut self, node: NodeId) -> Id {
        let tree = self.tree;
        let first = tree.child(node, 0);
        match tree.kind(node) {
            Kind::Name if let Some(local) = self.plain_local(node) => self.local(local, node),
            Kind::Name | Kind::Member | Kind::Index | Kind::This | Kind::Predefined | Kind::Receiver => {
                let term = self.term(node, false);
                self.read(term, node)
            }
            Kind::Integer => self.integer_literal(node),
            Kind::Real => self.real_literal(node),
            Kind::Char => self.char_literal(node),
            Kind::String => self.string_literal(node),
            Kind::Bool => self.boolean(tree.symbol(node) == const { Symbol::of("true") }, node),
            Kind::Null => self.leaf(Form::Default, TypeId::UNTYPED, node),
            Kind::Interpolated => self.interpolated(node),
            Kind::Paren => self.expression(first),
            Kind::Postfix if tree.op(node) == Op::Not => self.expression(first),
            Kind::Prefix | Kind::Postfix if matches!(tree.op(node), Op::Increment | Op::Decrement) => {
                self.increment(node, true)
            }
            Kind::Prefix => self.prefix(node),
            Kind::Binary if tree.op(node) == Op::Coalesce => self.coalesce(node),
            Kind::Binary => {
                let (left, right) = (self.expression(first), self.expression(tree.child(node, 1)));
                self.operate(tree.op(node), left, right, node)
            }
            Kind::Assign => self.assignment(node),
            Kind::Call => self.call(node),
            Kind::Conditional => self.conditional(node),
            Kind::Cast => {
                let (ty, value) = (self.value_type(first), self.expression(tree.child(node, 1)));
                self.cast(value, ty, node)
            }
            Kind::Choice => self.choose(node, false, &Self::expression),
            Kind::Watch => {
                let value = self.expression(first);
                self.watch(node, value)
            }
            _ => self.rarer_expression(node),
        }
    }

    #[inline(never)]
    fn rarer_expression(&mut self, node: NodeId) -> Id {
        let tree = self.tree;
        let first = tree.child(node, 0);
        match tree.kind(node) {
            Kind::As => self.as_type(node),
            Kind::Is => self.is_pattern(node),
            Kind::ConditionalAccess => self.conditional_access(node),
            Kind::New => self.creation(node),
            Kind::NewArray => self.new_array(node),
            Kind::NewAnonymous => self.anonymous(node),
            Kind::Collection => self.collection(node),
            Kind::Lambda => self.lambda(node, None),
            Kind::Tuple => self.tuple(node),
            Kind::SwitchExpression => self.switch_expression(node),
            Kind::With => self.with(node),
            Kind::Query => self.query(node),
            Kind::Default if first == NodeId::ABSENT => {
                let value = self.leaf(Form::Default, TypeId::UNTYPED, node);
                self.marked(value, mark::DEFAULT)
            }
            Kind::Default => {
                let ty = self.value_type(first);
                self.default_value(ty, node)
            }
            Kind::TypeOf => {
                let (ty, result) = (self.resolve_type(first), self.library_type("Type", &[], node));
                self.leaf(Form::TypeOf(ty), result, node)
            }
            Kind::SizeOf => self.size_of(node),
            Kind::Checked => {
                let around = self.context.checked.replace(tree.name(node) == "checked");
                let value = self.expression(first);
                self.context.checked = around;
                value
            }
            Kind::Throw => {
                let exception = self.exception(first);
                self.node(Form::Throw, TypeId::UNTYPED, node, &[exception])
            }
            Kind::Range => unsupported!(self, node, "a range outside square brackets"),
            Kind::Unsupported => unsupported!(self, node, "{}", tree.name(node)),
            Kind::Argument => unsupported!(self, node, "a reference to a variable"),
            Kind::Base => refuse!(self, 175, node, "`base` must be followed by a dot and a member."),
            Kind::Initialiser => {
                refuse!(self, 623, node, "A list in braces cannot stand here. Put `new` and a type before it.")
            }
            Kind::Declaration => refuse!(self, 8185, node, "A variable cannot be declared here."),
            Kind::ArrayType | Kind::NullableType | Kind::TupleType => {
                refuse!(self, 119, node, "`{}` is a type, but a value is needed here.", self.quote(node))
            }
            _ => refuse!(self, 1525, node, "A value is expected here."),
        }
    }

    pub(super) fn exception(&mut self, node: NodeId) -> Id {
        let ty = self.library_type("Exception", &[], node);
        self.value_as(node, ty)
    }

    fn size_of(&mut self, node: NodeId) -> Id {
        let ty = self.value_type(self.tree.child(node, 0));
        let size = match self.underlying(ty) {
            TypeId::ERROR => return FAILED,
            TypeId::BOOL | TypeId::SBYTE | TypeId::BYTE => 1,
            TypeId::CHAR | TypeId::SHORT | TypeId::USHORT => 2,
            TypeId::INT | TypeId::UINT | TypeId::FLOAT => 4,
            TypeId::LONG | TypeId::ULONG | TypeId::DOUBLE => 8,
            TypeId::DECIMAL => 16,
            _ => return refuse!(self, 233, node, "The type `{}` has no fixed size.", self.spell(ty)),
        };
        self.int(size, node)
    }
}
