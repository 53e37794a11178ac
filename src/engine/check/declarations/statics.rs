//! The initial values of static fields, and static constructors.
//!
//! .NET sets a class's statics when they are first used. Where nothing could tell the difference,
//! they are set before the entry point instead, and their uses need no guard.

use crate::engine::check::Binder;
use crate::engine::check::build::Ids;
use crate::engine::check::model::{MemberKind, special};
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;
use crate::syntax::{Kind, NodeId};

impl Binder<'_> {
    pub(super) fn bind_statics(&mut self) {
        let mut functions = Vec::new();
        for index in 0..self.declared.definitions.len() {
            let statics =
                self.member_ids(index).filter(|id| self.member(*id).is_static() && self.member(*id).storage.is_some());
            let initials: Vec<NodeId> = statics.filter_map(|id| self.initial_node(id)).collect();
            let (ty, (node, space)) = (self.declared.definitions[index].ty, self.declared.definitions[index].parts[0]);
            if initials.is_empty() && !self.has_static_constructor(ty) {
                continue;
            } else if self.is_open(ty) {
                unsupported!(self, node, "the statics of a generic class");
            }
            self.enter_definition(index, space);
            let function = self.new_function(TypeId::VOID, node, None);
            if self.has_static_constructor(ty) || !initials.iter().all(|initial| self.is_inert(*initial, ty)) {
                self.declared.definitions[index].lazy_statics = Some((self.module.statics.len() as u32, function));
                self.module.statics.push(TypeId::BOOL);
            }
            functions.push((index, function));
        }
        let mut eager = Ids::new();
        for (index, function) in functions {
            let definition = &self.declared.definitions[index];
            let (is_lazy, (node, space)) = (definition.lazy_statics.is_some(), definition.parts[0]);
            self.enter_definition(index, space);
            self.outermost_function(function, |binder| binder.statics_body(index, node));
            eager.extend((!is_lazy).then(|| self.leaf(Form::Call(function), TypeId::VOID, node)));
        }
        if !eager.is_empty() {
            let function = self.new_function(TypeId::VOID, self.at(eager[0]), None);
            self.module.functions[function.0 as usize].body = self.block(self.at(eager[0]), &eager);
            self.module.initialiser = Some(function);
        }
    }

    fn statics_body(&mut self, index: usize, at: NodeId) -> Id {
        let (definition, mut steps) = (&self.declared.definitions[index], Ids::new());
        let constructor =
            self.own_members(definition.ty, special::STATIC_CONSTRUCTOR).first().map(|found| found.member);
        if let Some((flag, _)) = definition.lazy_statics {
            let (flag, started) = (self.leaf(Form::Static(flag), TypeId::BOOL, at), self.boolean(true, at));
            steps.push(self.assign(flag, started, at));
        }
        self.initialise_fields(index, true, false, &mut steps);
        self.context.member = constructor;
        steps.extend(constructor.map(|id| self.function_body(self.tree.child(self.member(id).node, 2))));
        self.block(at, &steps)
    }

    /// Whether the value runs none of the program's code and reads no input.
    fn is_inert(&self, initial: NodeId, owner: TypeId) -> bool {
        let is_inert = |node: NodeId| match self.tree.kind(node) {
            Kind::Name => {
                let name = self.tree.symbol(node);
                self.declared.definitions.iter().all(|definition| definition.name != name)
                    && self
                        .own_members(owner, name)
                        .iter()
                        .all(|it| self.member(it.member).kind != MemberKind::Property)
                    && self
                        .definition(owner)
                        .is_some_and(|definition| definition.outer.is_none() && definition.base.is_none())
            }
            kind => kind != Kind::Call,
        };
        self.tree.descendants(initial).enumerate().all(|(count, node)| count < 100_000 && is_inert(node))
    }

    pub(super) fn has_static_constructor(&self, ty: TypeId) -> bool {
        !self.own_members(ty, special::STATIC_CONSTRUCTOR).is_empty()
    }

    /// What must run before a static of the type is used.
    pub(in crate::engine::check) fn statics_guard(&mut self, owner: TypeId, at: NodeId) -> Id {
        let lazy = self.definition(owner).and_then(|definition| definition.lazy_statics);
        let Some((flag, function)) = lazy.filter(|lazy| lazy.1 != self.frame.function) else { return Id::NOTHING };
        let parts = [
            self.leaf(Form::Static(flag), TypeId::BOOL, at),
            Id::NOTHING,
            self.leaf(Form::Call(function), TypeId::VOID, at),
        ];
        self.node(Form::If, TypeId::VOID, at, &parts)
    }
}
