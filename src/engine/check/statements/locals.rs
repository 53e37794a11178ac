//! Local variables, constants and functions.

use crate::engine::check::build::{Ids, mark};
use crate::engine::check::model::Code;
use crate::engine::check::scopes::{Meaning, ReadOnly};
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id, LocalId};
use crate::engine::types::TypeId;
use crate::syntax::{Kind, Modifiers, NodeId};

impl Binder<'_> {
    pub(super) fn local_declaration(&mut self, node: NodeId, lock: Option<ReadOnly>) -> Id {
        let (tree, mut steps) = (self.tree, Ids::new());
        let (ty, declarators) =
            (self.declared_type(tree.child(node, 0)), tree.children(node).get(1..).unwrap_or_default());
        let modifiers = tree.modifiers(node);
        if modifiers.has(Modifiers::REF) {
            return unsupported!(self, node, "a ref variable");
        } else if modifiers.0 & !(Modifiers::CONST | Modifiers::USING).0 != 0 {
            refuse!(self, 106, node, "A variable inside a method takes no modifier such as `public` or `static`.");
        } else if ty.is_none() && declarators.len() > 1 {
            refuse!(self, 819, node, "`var` declares one variable at a time.");
        }
        for &declarator in declarators {
            let declarator = self.original(declarator);
            let step = if modifiers.has(Modifiers::CONST) {
                self.local_constant(declarator, ty)
            } else {
                self.local_variable(declarator, ty, lock)
            };
            steps.extend((step != Id::NOTHING).then_some(step));
        }
        match steps[..] {
            [] => Id::NOTHING,
            [step] => step,
            _ => self.block(node, &steps),
        }
    }

    fn local_variable(&mut self, declarator: NodeId, ty: Option<TypeId>, lock: Option<ReadOnly>) -> Id {
        let (initial, name) = (self.tree.child(declarator, 0), self.tree.name(declarator));
        let inferred = match ty {
            Some(_) => None,
            None if initial == NodeId::ABSENT => {
                Some(refuse!(self, 818, declarator, "`var {name}` needs a value to take its type from."))
            }
            None if self.tree.kind(initial) == Kind::Initialiser => {
                Some(refuse!(self, 820, declarator, "With `var`, write `new[]` before the braces."))
            }
            None => Some(self.value(initial)).map(|value| match self.ty(value) {
                TypeId::VOID => {
                    refuse!(self, 815, initial, "This call returns nothing, so `{name}` can take no value from it.")
                }
                _ => value,
            }),
        };
        let ty = ty.or(inferred.map(|value| self.ty(value))).unwrap_or(TypeId::ERROR);
        let local = self.new_variable(declarator, ty);
        self.define(declarator, lock.map_or(Meaning::Local(local), |lock| Meaning::ReadOnly(local, lock)));
        let value = match inferred {
            Some(value) => value,
            None if initial == NodeId::ABSENT => return self.follow_parts(local, declarator),
            None => self.initial_value(initial, ty),
        };
        let place = self.local(local, declarator);
        self.assign(place, value, declarator)
    }

    /// Lets a struct or a tuple that has no value yet be assigned field by field. It must be the newest local.
    pub(in crate::engine::check) fn follow_parts(&mut self, local: LocalId, at: NodeId) -> Id {
        let (ty, facts) = (self.module.local(local).ty, self.locals[local.0 as usize]);
        let count = match self.definition(ty) {
            Some(definition) if self.is_user_struct(ty) => definition.fields.len(),
            _ if let Some(elements) = self.tuple_elements(ty) => elements.len(),
            _ => return Id::NOTHING,
        };
        if count == 0 {
            self.locals[local.0 as usize].bit = 0;
        } else if local.0 as usize + 1 == self.locals.len() && count <= 64 {
            (0..count).for_each(|_| _ = self.new_followed_local(facts.name, TypeId::BOOL, at));
            self.locals[local.0 as usize].parts = count as u16;
        }
        let (place, value) = (self.local(local, at), self.leaf(Form::Default, ty, at));
        let place = self.marked(place, mark::SILENT);
        self.assign(place, value, at)
    }

    fn local_constant(&mut self, declarator: NodeId, ty: Option<TypeId>) -> Id {
        let value = match ty {
            Some(ty) => self.constant_value(declarator, ty),
            None => refuse!(self, 822, declarator, "A constant needs its type written, not `var`."),
        };
        self.record(declarator, ty.unwrap_or(TypeId::ERROR));
        self.define(declarator, Meaning::Constant(value));
        Id::NOTHING
    }

    /// The value of a constant's declarator.
    pub(in crate::engine::check) fn constant_value(&mut self, declarator: NodeId, ty: TypeId) -> Id {
        let name = self.tree.name(declarator);
        let Some(initial) = self.tree.child(declarator, 0).present() else {
            return refuse!(self, 145, declarator, "The constant `{name}` needs a value.");
        };
        let value = self.initial_value(initial, ty);
        if self.has_failed(value) {
            return FAILED;
        } else if self.constant(value).is_none() {
            return refuse!(
                self,
                133,
                initial,
                "The value of the constant `{name}` must be known before the program runs."
            );
        }
        self.keep_only_constants(value);
        value
    }

    pub(super) fn declare_local_function(&mut self, node: NodeId) {
        let member = self.declare_local_method(node);
        self.declare(node, Meaning::Function(member));
        if let Code::Function(function) = self.member(member).get.code {
            let definition = self.leaf(Form::Nothing, TypeId::VOID, node);
            self.shadows.insert(definition.0, Form::Call(function));
            let definition = self.marked(definition, mark::DEFINITION);
            self.stack.push(definition);
        }
    }

    pub(super) fn local_function(&mut self, node: NodeId) -> Id {
        let declared = self.scopes.variables.iter().rev().find(|variable| variable.node == node);
        let Some(Meaning::Function(id)) = declared.map(|variable| variable.meaning) else {
            return refuse!(self, 1023, node, "A declaration here needs braces around it.");
        };
        let (around, member) = (self.context, *self.member(id));
        self.context.generics = member.generics;
        if member.is_static() {
            self.context.capturable_from = self.scopes.variables.len();
        }
        if let Code::Function(function) = member.get.code {
            self.within_function(function, |binder| {
                let start = binder.declare_parameters(id, None, None);
                let body = binder.function_body(binder.tree.child(node, 3));
                binder.after(&start, body)
            });
        }
        self.context = around;
        Id::NOTHING
    }
}
