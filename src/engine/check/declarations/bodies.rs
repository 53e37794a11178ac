//! The bodies of methods, operators and accessors.

use smallvec::SmallVec;

use crate::engine::check::Binder;
use crate::engine::check::build::Ids;
use crate::engine::check::model::{Code, MemberId, MemberKind, Mode};
use crate::engine::check::scopes::{Meaning, ReadOnly};
use crate::engine::ir::{Form, Id, LocalId};
use crate::engine::types::{FunctionId, TypeId};
use crate::syntax::{Kind, Modifiers, NodeId, Symbol};

impl Binder<'_> {
    pub(super) fn bind_bodies(&mut self, index: usize) {
        for id in self.member_ids(index) {
            let member = *self.member(id);
            for (routine, is_setter) in [(member.get, false), (member.set, true)] {
                let Code::Function(function) = routine.code else { continue };
                if member.modifiers.has(Modifiers::ABSTRACT) {
                    self.module.functions[function.0 as usize].is_template = true;
                    continue;
                }
                self.enter_definition(index, member.space);
                (self.context.member, self.context.generics) = (Some(id), member.generics);
                self.outermost_function(function, |binder| binder.member_body(id, is_setter));
            }
        }
    }

    /// Binds a function that is inside no other, and follows its flow.
    pub(super) fn outermost_function(&mut self, function: FunctionId, bind: impl FnOnce(&mut Self) -> Id) {
        let failures = self.report.failures;
        self.scopes.bits_used = 0;
        self.within_function(function, |binder| {
            let body = bind(binder);
            if body == Id::NOTHING { binder.block(NodeId::ABSENT, &[]) } else { body }
        });
        // After an error in a declaration, a body may hold nodes that have failed without a word.
        if self.report.failures == failures && self.recorded.is_empty() && !self.declared.has_errors {
            self.follow(function);
        }
        self.pending.clear();
    }

    fn member_body(&mut self, id: MemberId, is_setter: bool) -> Id {
        let (tree, member, at) = (self.tree, *self.member(id), self.module.function(self.frame.function).at);
        let this = (!member.is_static()).then(|| self.new_local(member.owner));
        self.context.this = this;
        this.into_iter().for_each(|this| self.follow_construction(id, this));
        let mut steps = self.declare_parameters(id, this, is_setter.then_some(member.ty));
        if self.has_static_constructor(member.owner) && (member.is_static() || member.kind == MemberKind::Constructor) {
            steps.push(self.statics_guard(member.owner, at));
        }
        let body = match tree.kind(at) {
            _ if member.kind == MemberKind::Constructor => self.constructor_body(id),
            _ if member.storage.is_some() => self.automatic_accessor(id, is_setter),
            Kind::Method => self.function_body(tree.child(at, 3)),
            Kind::Operator => self.function_body(tree.child(at, 2)),
            Kind::Accessor => self.function_body(tree.child(at, 0)),
            Kind::Arrow => self.function_body(at),
            _ => self.record_method(id),
        };
        self.after(&steps, body)
    }

    /// Makes the current function's parameters, and gives the steps that must come before its body.
    pub(in crate::engine::check) fn declare_parameters(
        &mut self,
        id: MemberId,
        this: Option<LocalId>,
        value: Option<TypeId>,
    ) -> Ids {
        let (mut locals, mut steps): (SmallVec<[LocalId; 8]>, _) = (this.into_iter().collect(), Ids::new());
        for position in self.member(id).parameters.range() {
            let parameter = self.declared.parameters[position];
            let local = match parameter.mode() {
                Mode::Out => self.new_followed_local(parameter.name, parameter.ty, parameter.node),
                _ => self.new_local(parameter.ty),
            };
            self.module.locals[local.0 as usize].is_reference = parameter.mode() != Mode::Value;
            let facts = &mut self.locals[local.0 as usize];
            (facts.name, facts.is_out) = (parameter.name, parameter.mode() == Mode::Out);
            if facts.is_out {
                steps.push(self.follow_parts(local, parameter.node));
            }
            let meaning = if parameter.modifiers.has(Modifiers::IN) {
                Meaning::ReadOnly(local, ReadOnly::In)
            } else {
                Meaning::Local(local)
            };
            self.declare_as(parameter.name, parameter.node, meaning);
            locals.push(local);
        }
        if let Some(ty) = value {
            let local = self.new_local(ty);
            self.declare_as(Symbol::of("value"), NodeId::ABSENT, Meaning::Local(local));
            locals.push(local);
        }
        self.set_parameters(self.frame.function, &locals);
        steps
    }

    /// The field or the static that holds a member's value.
    pub(super) fn own_storage(&mut self, id: MemberId) -> Id {
        let member = *self.member(id);
        let position = member.storage.unwrap_or_default();
        match self.context.this.filter(|_| !member.is_static()).map(|this| self.local(this, member.node)) {
            Some(this) => self.node(Form::Field(position), member.ty, member.node, &[this]),
            None => self.leaf(Form::Static(position), member.ty, member.node),
        }
    }

    fn automatic_accessor(&mut self, id: MemberId, is_setter: bool) -> Id {
        let (storage, at) = (self.own_storage(id), self.member(id).node);
        match self.module.parameters(self.frame.function).last().copied().filter(|_| is_setter) {
            Some(value) => {
                let value = self.local(value, at);
                self.assign(storage, value, at)
            }
            None => self.return_value(storage, at),
        }
    }
}
