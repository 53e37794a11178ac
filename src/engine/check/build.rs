//! Makes and inspects the nodes of the module.

use rust_decimal::Decimal;
use smallvec::SmallVec;

use super::model::Literal;
use super::{Binder, FAILED};
use crate::engine::ir::{Form, Id, Label, LocalId, Node, Slice};
use crate::engine::types::{Category, TypeId};
use crate::syntax::{NodeId, Op};

pub type Ids = SmallVec<[Id; 8]>;

/// The bits of `Node::marks`.
pub mod mark {
    /// It has an entry in `Binder::shadows`.
    pub const SHADOWED: u8 = 1;
    /// A `Ref` that is an `out` argument.
    pub const OUT: u8 = 1 << 1;
    /// A read or write of a local that definite assignment does not see.
    pub const SILENT: u8 = 1 << 2;
    /// A tuple, conditional or switch expression as written, whose parts may be converted one by one.
    pub const FLEXIBLE: u8 = 1 << 3;
    /// The untyped `default`, as opposed to `null`.
    pub const DEFAULT: u8 = 1 << 4;
    /// The end of a switch section, which no run may reach.
    pub const BARRIER: u8 = 1 << 5;
    /// On a `Block`: the test of a case that takes every value left, whose first child surely holds.
    pub const EXHAUSTIVE: u8 = BARRIER;
    /// The barrier of a switch's last section.
    pub const LAST: u8 = 1 << 6;
    /// Where a local function comes into scope. `Binder::shadows` holds a `Call` of it.
    pub const DEFINITION: u8 = 1 << 7;
}

impl Binder<'_> {
    pub(super) fn clear_module(&mut self) {
        let module = &mut *self.module;
        module.functions.clear();
        module.locals.clear();
        module.statics.clear();
        module.unreachable.clear();
        module.decimals.clear();
        module.nodes.clear();
        module.children.clear();
        module.local_lists.clear();
        module.text.clear();
        (module.initialiser, module.label_count) = (None, 0);
        self.leaf(Form::Nothing, TypeId::VOID, NodeId::ABSENT);
        self.leaf(Form::Nothing, TypeId::ERROR, NodeId::ABSENT);
        self.leaf(Form::Dropped, TypeId::VOID, NodeId::ABSENT);
    }

    pub(super) fn ty(&self, id: Id) -> TypeId {
        self.module.node(id).ty
    }

    pub(super) fn form(&self, id: Id) -> Form {
        self.module.node(id).form
    }

    pub(super) fn at(&self, id: Id) -> NodeId {
        self.module.node(id).at
    }

    pub(super) fn parts(&self, id: Id) -> Ids {
        Ids::from_slice(self.module.children(id))
    }

    pub(super) fn has_failed(&self, id: Id) -> bool {
        self.ty(id) == TypeId::ERROR
    }

    pub(super) fn is_marked(&self, id: Id, mark: u8) -> bool {
        self.module.node(id).marks & mark != 0
    }

    pub(super) fn is_null_literal(&self, id: Id) -> bool {
        self.ty(id) == TypeId::UNTYPED && matches!(self.form(id), Form::Default) && !self.is_marked(id, mark::DEFAULT)
    }

    pub(super) fn marked(&mut self, id: Id, mark: u8) -> Id {
        if id != FAILED {
            self.module.nodes[id.0 as usize].marks |= mark;
        }
        id
    }

    pub(super) fn push(&mut self, node: Node) -> Id {
        self.module.nodes.push(node);
        Id(self.module.nodes.len() as u32 - 1)
    }

    pub(super) fn leaf(&mut self, form: Form, ty: TypeId, at: NodeId) -> Id {
        self.push(Node { form, ty, at, statement: NodeId::ABSENT, children: Slice::default(), marks: 0 })
    }

    pub(super) fn node(&mut self, form: Form, ty: TypeId, at: NodeId, children: &[Id]) -> Id {
        let slice = Slice { start: self.module.children.len() as u32, len: children.len() as u32 };
        self.module.children.extend(children.iter().copied());
        self.push(Node { form, ty, at, statement: NodeId::ABSENT, children: slice, marks: 0 })
    }

    /// A node whose children are what has been put on the stack since it had the length `base`.
    pub(super) fn node_from_stack(&mut self, form: Form, ty: TypeId, at: NodeId, base: usize) -> Id {
        let children = Slice { start: self.module.children.len() as u32, len: (self.stack.len() - base) as u32 };
        self.module.children.extend_from_slice(&self.stack[base..]);
        self.stack.truncate(base);
        self.push(Node { form, ty, at, statement: NodeId::ABSENT, children, marks: 0 })
    }

    pub(super) fn block(&mut self, at: NodeId, steps: &[Id]) -> Id {
        self.node(Form::Block, TypeId::VOID, at, steps)
    }

    /// The value, worked out after the steps.
    pub(super) fn after(&mut self, steps: &[Id], value: Id) -> Id {
        if steps.is_empty() || self.has_failed(value) {
            return value;
        }
        let base = self.stack.len();
        self.stack.extend_from_slice(steps);
        self.stack.push(value);
        self.node_from_stack(Form::Block, self.ty(value), self.at(value), base)
    }

    pub(super) fn int(&mut self, value: i64, at: NodeId) -> Id {
        self.leaf(Form::Int(value), TypeId::INT, at)
    }

    pub(super) fn boolean(&mut self, value: bool, at: NodeId) -> Id {
        self.leaf(Form::Int(value.into()), TypeId::BOOL, at)
    }

    pub(super) fn decimal_form(&mut self, value: Decimal) -> Form {
        self.module.decimals.push(value);
        Form::Decimal(self.module.decimals.len() as u32 - 1)
    }

    pub(super) fn string(&mut self, text: &str, at: NodeId) -> Id {
        let start = self.module.text.len();
        self.module.text.extend(text.encode_utf16());
        self.string_since(start, at)
    }

    /// The string of what has been added to the module's text since it had this length.
    pub(super) fn string_since(&mut self, start: usize, at: NodeId) -> Id {
        let text = Slice { start: start as u32, len: (self.module.text.len() - start) as u32 };
        self.leaf(Form::String(text), TypeId::STRING, at)
    }

    pub(super) fn default_value(&mut self, ty: TypeId, at: NodeId) -> Id {
        let form = match ty {
            TypeId::FLOAT | TypeId::DOUBLE => Form::Real(0.0),
            TypeId::DECIMAL => self.decimal_form(Decimal::ZERO),
            _ if ty == TypeId::BOOL || ty.is_numeric() || self.category(ty) == Category::Enum => Form::Int(0),
            _ => Form::Default,
        };
        self.leaf(form, ty, at)
    }

    pub(super) fn literal(&mut self, literal: Literal, ty: TypeId, at: NodeId) -> Id {
        match literal {
            Literal::Default => self.default_value(ty, at),
            Literal::Int(value) => self.leaf(Form::Int(value), ty, at),
            Literal::Real(value) => self.leaf(Form::Real(value), ty, at),
            Literal::Text(text) => self.string(text, at),
            Literal::Node(id) if self.has_failed(id) => FAILED,
            Literal::Node(id) => {
                let copy = self.push(Node { at, ty, ..*self.module.node(id) });
                self.shadow_like(copy, id)
            }
        }
    }

    pub(super) fn retype(&mut self, value: Id, ty: TypeId) -> Id {
        if self.ty(value) == ty { value } else { self.node(Form::Retype, ty, self.at(value), &[value]) }
    }

    pub(super) fn binary(&mut self, op: Op, ty: TypeId, at: NodeId, left: Id, right: Id) -> Id {
        self.node(Form::Binary { op, checked: false }, ty, at, &[left, right])
    }

    pub(super) fn and(&mut self, left: Id, right: Id) -> Id {
        self.binary(Op::And, TypeId::BOOL, self.at(left), left, right)
    }

    pub(super) fn or(&mut self, left: Id, right: Id) -> Id {
        self.binary(Op::Or, TypeId::BOOL, self.at(left), left, right)
    }

    /// All of the tests, in a tree that is not deep.
    pub(super) fn all(&mut self, tests: &[Id], at: NodeId) -> Id {
        match tests {
            [] => self.always(true, at),
            [test] => *test,
            _ => {
                let (left, right) = tests.split_at(tests.len() / 2);
                let (left, right) = (self.all(left, at), self.all(right, at));
                self.and(left, right)
            }
        }
    }

    /// A known truth that is no constant to C#.
    pub(super) fn always(&mut self, value: bool, at: NodeId) -> Id {
        let value = self.boolean(value, at);
        self.node(Form::Block, TypeId::BOOL, at, &[value])
    }

    pub(super) fn not(&mut self, value: Id) -> Id {
        self.node(Form::Unary { op: Op::Not, checked: false }, TypeId::BOOL, self.at(value), &[value])
    }

    pub(super) fn is_null(&mut self, value: Id) -> Id {
        self.node(Form::IsNull, TypeId::BOOL, self.at(value), &[value])
    }

    pub(super) fn assign(&mut self, place: Id, value: Id, at: NodeId) -> Id {
        self.node(Form::Assign, self.ty(place), at, &[place, value])
    }

    pub(super) fn when(&mut self, condition: Id, then: Id, at: NodeId) -> Id {
        self.node(Form::If, TypeId::VOID, at, &[condition, then, Id::NOTHING])
    }

    pub(super) fn item(&mut self, tuple: Id, position: usize, at: NodeId) -> Id {
        let ty = self.arguments(self.ty(tuple))[position];
        self.node(Form::Item(position as u32), ty, at, &[tuple])
    }

    pub(super) fn new_label(&mut self) -> Label {
        self.module.label_count += 1;
        Label(self.module.label_count - 1)
    }

    pub(super) fn goto(&mut self, label: Label, exits: u32, at: NodeId) -> Id {
        self.leaf(Form::Goto { label, exits }, TypeId::VOID, at)
    }

    /// A node for a new temporary.
    pub(super) fn temporary(&mut self, ty: TypeId, at: NodeId) -> (LocalId, Id) {
        let local = self.new_local(ty);
        (local, self.leaf(Form::Local(local), ty, at))
    }

    /// Adds a step that stores the value in a temporary, and gives a node that reads it as often as needed.
    pub(super) fn spill(&mut self, value: Id, steps: &mut Ids) -> Id {
        if matches!(self.form(value), Form::Int(_) | Form::Real(_) | Form::String(_) | Form::Default) || value == FAILED
        {
            return value;
        }
        let (_, temporary) = self.temporary(self.ty(value), self.at(value));
        steps.push(self.assign(temporary, value, self.at(value)));
        temporary
    }

    /// As [`Binder::spill`], for a value that is read again before any of the program's code runs.
    pub(super) fn reusable(&mut self, value: Id, steps: &mut Ids) -> Id {
        if matches!(self.form(value), Form::Local(_)) { value } else { self.spill(value, steps) }
    }

    /// Whether working it out surely changes no variable.
    pub(super) fn is_pure(&self, id: Id) -> bool {
        match self.form(id) {
            Form::Int(_) | Form::Real(_) | Form::Decimal(_) | Form::String(_) | Form::Local(_) | Form::Static(_) => {
                true
            }
            Form::Binary { .. }
            | Form::Unary { .. }
            | Form::Convert { .. }
            | Form::Retype
            | Form::NotNull
            | Form::Element
            | Form::Field(_)
            | Form::Item(_)
            | Form::CharAt
            | Form::Length => self.module.children(id).iter().all(|child| self.is_pure(*child)),
            _ => false,
        }
    }
}
