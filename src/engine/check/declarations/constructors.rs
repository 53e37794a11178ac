//! Constructors, with the initial values of fields and the call of the base.

use crate::engine::check::Binder;
use crate::engine::check::build::Ids;
use crate::engine::check::calls::{Argument, Selection};
use crate::engine::check::expressions::Receiver;
use crate::engine::check::model::{MemberId, special};
use crate::engine::check::scopes::{LocalFacts, Prelude};
use crate::engine::ir::{Form, Id, LocalId};
use crate::engine::types::TypeId;
use crate::syntax::{Kind, Modifiers, NodeId, Symbol};

impl Binder<'_> {
    pub(super) fn constructor_body(&mut self, id: MemberId) -> Id {
        let (tree, member, index) = (self.tree, *self.member(id), self.context.definition.unwrap_or_default());
        let (definition, is_written) = (&self.declared.definitions[index], tree.kind(member.node) == Kind::Constructor);
        let (base, has_primary) = (definition.base, definition.primary.is_some());
        let initialiser =
            tree.child(if is_written { member.node } else { tree.child(member.node, 2) }, usize::from(is_written));
        let initialiser =
            Some(self.original(initialiser)).filter(|it| tree.kind(*it) == Kind::Call).unwrap_or_default();
        let (chains, mut steps) = (tree.kind(tree.child(initialiser, 0)) == Kind::This, Ids::new());
        if is_written && has_primary && !chains {
            refuse!(self, 8862, member.node, "This constructor must call the type's own with `: this(...)`.");
        } else if !chains {
            self.initialise_fields(index, false, !is_written, &mut steps);
        }
        self.scoped(|binder| {
            binder.context.hides_this = Some(Prelude::Initialiser);
            let arguments = binder.bind_arguments(tree.children(initialiser).get(1..).unwrap_or_default());
            let at = initialiser.present().unwrap_or(member.node);
            match if chains { Some(member.owner) } else { base } {
                Some(ty) => steps.push(binder.call_constructor(id, ty, &arguments, at)),
                None if arguments.is_empty() => {}
                None => {
                    _ = refuse!(
                        binder,
                        1729,
                        at,
                        "There is no base class with a constructor that takes these arguments."
                    )
                }
            }
            binder.context.hides_this = None;
            steps.extend(is_written.then(|| binder.function_body(tree.child(member.node, 2))));
            binder.block(member.node, &steps)
        })
    }

    /// A struct's constructor must assign each field before it ends or uses `this`, which must be the newest local.
    pub(super) fn follow_construction(&mut self, id: MemberId, this: LocalId) {
        let (tree, member) = (self.tree, *self.member(id));
        let count =
            self.definition(member.owner).filter(|_| self.is_user_struct(member.owner)).map_or(0, |it| it.fields.len());
        if tree.kind(member.node) == Kind::Constructor
            && tree.child(member.node, 1) == NodeId::ABSENT
            && (1..=64).contains(&count)
        {
            self.scopes.bits_used += 1;
            self.locals[this.0 as usize] =
                LocalFacts { name: Symbol::NONE, bit: self.scopes.bits_used, is_out: false, parts: count as u16 };
            (0..count).for_each(|_| _ = self.new_followed_local(Symbol::NONE, TypeId::BOOL, member.node));
        }
    }

    /// Assigns the initial values, which see no parameters but a primary constructor's.
    pub(super) fn initialise_fields(&mut self, index: usize, are_static: bool, sees_parameters: bool, steps: &mut Ids) {
        let (tree, around) = (self.tree, self.context);
        let mut members: Vec<MemberId> = self
            .member_ids(index)
            .filter(|id| self.member(*id).storage.is_some() && self.member(*id).is_static() == are_static)
            .collect();
        members.sort_by_key(|id| tree.kind(self.member(*id).node) != Kind::Parameter);
        self.context.hides_this = Some(Prelude::Field);
        if !sees_parameters {
            self.context.visible_from = self.scopes.variables.len();
        }
        for id in members {
            let member = *self.member(id);
            self.context.space = member.space;
            let value = match tree.kind(member.node) {
                Kind::Parameter => {
                    self.plain_local_named(member.name).map(|parameter| self.local(parameter, member.node))
                }
                _ => {
                    self.initial_node(id).map(|initial| self.scoped(|binder| binder.initial_value(initial, member.ty)))
                }
            };
            if let Some(value) = value {
                let storage = self.own_storage(id);
                steps.push(self.assign(storage, value, member.node));
            }
        }
        self.context = around;
    }

    pub(super) fn initial_node(&self, id: MemberId) -> Option<NodeId> {
        let node = self.member(id).node;
        match self.tree.kind(node) {
            Kind::Declarator => self.tree.child(node, 0).present(),
            Kind::Property => self.tree.child(node, 3).present(),
            _ => None,
        }
    }

    fn call_constructor(&mut self, caller: MemberId, ty: TypeId, arguments: &[Argument], at: NodeId) -> Id {
        let has_plain =
            self.own_members(ty, special::CONSTRUCTOR).iter().any(|it| self.parameters(it.member).is_empty());
        if arguments.is_empty() && self.is_user_struct(ty) && !has_plain {
            return Id::NOTHING;
        }
        let (Some(selection), Some(this)) = (self.select_constructor(ty, arguments, at), self.context.this) else {
            return Id::NOTHING;
        };
        let this = self.local(this, at);
        if selection.found.member == caller {
            return refuse!(self, 516, at, "This constructor calls itself.");
        } else if self.is_library(selection.found.member) {
            return self.initialise_exception(selection, this, arguments, at);
        } else if !self.member(selection.found.member).modifiers.has(Modifiers::PUBLIC) {
            self.require_access(selection.found, None, at);
        }
        self.emit_call(selection, Receiver::Own(this), arguments, at)
    }

    /// A library exception as a base is two fields: its message and its inner exception.
    fn initialise_exception(&mut self, selection: Selection, this: Id, arguments: &[Argument], at: NodeId) -> Id {
        let (mut values, mut steps) = (Ids::new(), Ids::new());
        self.complete_arguments(selection, arguments, &mut values, &mut steps, at);
        for (position, value) in values.into_iter().enumerate() {
            let name = self.parameters(selection.found.member)[position].name;
            let field = match self.ty(value) {
                TypeId::STRING if name == Symbol::of("message") => 0,
                TypeId::STRING => {
                    return unsupported!(
                        self,
                        at,
                        "this constructor of {} as a base's",
                        self.spell(selection.found.owner)
                    );
                }
                _ => 1,
            };
            let field = self.node(Form::Field(field), self.ty(value), at, &[this]);
            steps.push(self.assign(field, value, at));
        }
        self.block(at, &steps)
    }
}
