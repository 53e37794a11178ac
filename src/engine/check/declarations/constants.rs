//! The values of constant fields, enum members and optional parameters.

use crate::engine::check::conversions::constants::fits;
use crate::engine::check::model::{Code, Literal, MemberId, MemberKind};
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::Form;
use crate::engine::types::{Category, TypeId};
use crate::syntax::{Kind, NodeId};

impl Binder<'_> {
    /// All are worked out before any body, where an alternative could swallow their errors.
    pub(super) fn evaluate_constants(&mut self, index: usize) {
        for id in self.member_ids(index) {
            let member = *self.member(id);
            if member.kind == MemberKind::Constant {
                self.constant_member(id);
            }
            self.enter_definition(index, member.space);
            self.context.generics = member.generics;
            self.evaluate_defaults(id);
        }
    }

    pub(super) fn evaluate_defaults(&mut self, id: MemberId) {
        for position in self.member(id).parameters.range() {
            let parameter = self.declared.parameters[position];
            let Some(written) = self.tree.child(parameter.node, 1).present() else { continue };
            let value = self.value_as(self.original(written), self.non_nullable_unless_null(parameter.ty, written));
            let is_zero = matches!(self.form(value), Form::Default | Form::New);
            if self.constant(value).is_none() && !is_zero && !self.has_failed(value) {
                refuse!(self, 1736, written, "The default value of a parameter must be a constant.");
            }
            let value = self.convert(value, parameter.ty);
            self.keep_only_constants(value);
            self.declared.parameters[position].default =
                Some(if is_zero { Literal::Default } else { Literal::Node(value) });
        }
    }

    fn non_nullable_unless_null(&self, ty: TypeId, value: NodeId) -> TypeId {
        if matches!(self.tree.kind(self.bare_original(value)), Kind::Null | Kind::Default) {
            ty
        } else {
            self.non_nullable(ty)
        }
    }

    pub(in crate::engine::check) fn constant_member(&mut self, id: MemberId) -> Option<Literal> {
        let member = *self.member(id);
        match member.get.code {
            Code::Constant(literal) => return Some(literal),
            Code::Evaluating => {
                refuse!(self, 110, member.node, "The value of `{}` depends on itself.", self.tree.name(member.node));
                return None;
            }
            // An alternative in another constant's value must not be the one to work it out.
            _ if self.report.is_quiet => {
                self.fail(110, member.node, None);
                return None;
            }
            _ if !self.enter(member.node) => return None,
            _ => self.member_mut(id).get.code = Code::Evaluating,
        }
        let (around, index) = (self.context, self.definition_index(member.owner).unwrap_or_default());
        self.enter_definition(index, member.space);
        let literal = match self.category(member.owner) {
            Category::Enum => self.enum_value(index, id).map_or(Literal::Node(FAILED), Literal::Int),
            _ => Literal::Node(self.constant_value(member.node, member.ty)),
        };
        (self.context, self.member_mut(id).get.code) = (around, Code::Constant(literal));
        self.depth -= 1;
        Some(literal)
    }

    fn enum_value(&mut self, index: usize, id: MemberId) -> Option<i64> {
        let (definition, node) = (&self.declared.definitions[index], self.member(id).node);
        let (underlying, is_first) = (definition.underlying, definition.members.start == id.0);
        if self.tree.child(node, 0).present().is_some() {
            let value = self.constant_value(node, underlying);
            return self.integer(value).map(|value| value as i64);
        } else if is_first {
            return Some(0);
        }
        let Literal::Int(previous) = self.constant_member(MemberId(id.0 - 1))? else { return None };
        if !fits(i128::from(previous) + 1, underlying) {
            refuse!(self, 543, node, "The value of `{}` does not fit in the enum's type.", self.tree.name(node));
        }
        Some(previous.wrapping_add(1))
    }
}
