//! `new`, initialisers in braces, and `with`.

use super::places::{Receiver, Term};
use crate::engine::check::build::Ids;
use crate::engine::check::calls::{Argument, Arguments, Pending, Selection};
use crate::engine::check::model::special;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Category, Shape, TypeId, TypeList};
use crate::syntax::{Kind, Modifiers, NodeId, Op};

impl Binder<'_> {
    pub(super) fn creation(&mut self, node: NodeId) -> Id {
        let Some(written) = self.tree.child(node, 0).present() else { return self.wait(Pending::New, node) };
        let ty = self.resolve_type(written);
        self.new_object(node, ty)
    }

    /// Binds a `New` node that makes a `ty`.
    pub(in crate::engine::check) fn new_object(&mut self, node: NodeId, ty: TypeId) -> Id {
        let arguments = self.bind_arguments(self.tree.children(self.tree.child(node, 1)));
        let made = self.construct_with(ty, &arguments, node);
        match self.tree.child(node, 2).present() {
            Some(initialiser) if !self.has_failed(made) => self.initialised(made, initialiser),
            // The type still helps with what follows.
            _ if self.has_failed(made) && ty != TypeId::VOID => self.leaf(Form::Default, ty, node),
            _ => made,
        }
    }

    pub(in crate::engine::check) fn construct_with(&mut self, ty: TypeId, arguments: &[Argument], at: NodeId) -> Id {
        let (modifiers, category) = (self.type_modifiers(ty), self.category(ty));
        let candidates = self.own_members(ty, special::CONSTRUCTOR);
        let has_plain = candidates.iter().any(|found| self.parameters(found.member).is_empty());
        match (self.shape(ty), arguments) {
            _ if ty == TypeId::ERROR => return self.abandon(arguments),
            _ if ty == TypeId::VOID => {
                return refuse!(self, 1547, at, "`void` can only be the return type of a method.");
            }
            _ if modifiers.has(Modifiers::STATIC) => {
                return refuse!(self, 712, at, "`{}` is a static class, so it has no objects.", self.spell(ty));
            }
            _ if modifiers.has(Modifiers::ABSTRACT) || category == Category::Interface => {
                return refuse!(
                    self,
                    144,
                    at,
                    "`{}` is abstract or an interface, so `new` cannot make one.",
                    self.spell(ty)
                );
            }
            (Shape::Parameter(_), []) if self.type_parameter(ty).is_some_and(|it| it.has_new || it.is_struct) => {
                return self.leaf(Form::New, ty, at);
            }
            (Shape::Parameter(_), _) => {
                return refuse!(self, 304, at, "`new` needs `where {} : new()`, and no arguments.", self.spell(ty));
            }
            (Shape::Array { .. }, _) => {
                return refuse!(self, 8752, at, "An array is made with `new` and square brackets.");
            }
            (_, [argument]) if category == Category::Delegate || self.shape(ty) == Shape::Nullable => {
                return self.convert(argument.value, ty);
            }
            (_, []) if self.is_user_struct(ty) && !has_plain => return self.leaf(Form::New, ty, at),
            (_, []) if self.is_value_type(ty) && !has_plain => return self.default_value(ty, at),
            (Shape::Tuple(_), _) if arguments.len() == self.arguments(ty).len() => {
                let values: Ids = arguments.iter().map(|argument| argument.value).collect();
                let tuple = self.node(Form::Tuple, TypeId::UNTYPED, at, &values);
                return self.convert(tuple, ty);
            }
            _ => {}
        }
        let Some(selection) = self.select_constructor(ty, arguments, at) else { return FAILED };
        if self.is_library(selection.found.member) {
            return self.emit_call(selection, Receiver::Type, arguments, at);
        }
        self.require_access(selection.found, Some(ty), at);
        let (object, mut steps) = (self.leaf(Form::New, ty, at), Ids::new());
        let object = self.spill(object, &mut steps);
        steps.push(self.emit_call(selection, Receiver::Own(object), arguments, at));
        self.after(&steps, object)
    }

    pub(in crate::engine::check) fn select_constructor(
        &mut self,
        ty: TypeId,
        arguments: &[Argument],
        at: NodeId,
    ) -> Option<Selection> {
        let candidates = self.own_members(ty, special::CONSTRUCTOR);
        let failure = match self.resolve(&candidates, TypeList::default(), arguments) {
            Ok(selection) => return Some(selection),
            Err(failure) => failure,
        };
        if candidates.is_empty() && self.real_members(ty).contains(&"new") && self.definition(ty).is_none() {
            self.abandon(arguments);
            unsupported!(self, at, "this constructor of {}", self.spell(ty));
        } else if candidates.is_empty() {
            refuse!(
                self,
                1729,
                at,
                "`{}` has no constructor that takes {} argument(s).",
                self.spell(ty),
                arguments.len()
            );
        } else {
            self.explain(failure, &candidates, "new", arguments, at);
        }
        None
    }

    pub(super) fn with(&mut self, node: NodeId) -> Id {
        let value = self.value(self.tree.child(node, 0));
        let ty = self.ty(value);
        if self.definition(ty).is_none() && (self.is_value_type(ty) || matches!(self.shape(ty), Shape::Anonymous(_))) {
            return unsupported!(self, node, "`with` on a value of type {}", self.spell(ty));
        } else if !self.is_user_struct(ty) && !self.type_modifiers(ty).has(Modifiers::RECORD) {
            return if ty == TypeId::ERROR {
                FAILED
            } else {
                refuse!(self, 8858, node, "`with` needs a record or a struct.")
            };
        }
        let value = self.node(Form::NotNull, ty, node, &[value]);
        let copy = self.node(Form::Clone, ty, node, &[value]);
        self.initialised(copy, self.tree.child(node, 1))
    }

    fn initialised(&mut self, made: Id, initialiser: NodeId) -> Id {
        let mut steps = Ids::new();
        let (_, object) = self.temporary(self.ty(made), initialiser);
        steps.push(self.assign(object, made, initialiser));
        self.initialise(Receiver::Own(object), object, self.original(initialiser), &mut steps);
        self.after(&steps, object)
    }

    fn initialise(&mut self, receiver: Receiver, object: Id, initialiser: NodeId, steps: &mut Ids) {
        let (tree, ty) = (self.tree, self.ty(object));
        if !self.enter(initialiser) {
            return;
        }
        let entries = tree.children(initialiser);
        let sets_members = entries.iter().any(|entry| self.sets_member(*entry));
        for (position, &entry) in entries.iter().enumerate() {
            let entry = if matches!(tree.kind(self.original(entry)), Kind::Assign | Kind::Initialiser) {
                self.original(entry)
            } else {
                entry
            };
            if self.sets_member(entry) {
                let target = tree.child(entry, 0);
                let is_same = |other: &NodeId| {
                    tree.kind(*other) == Kind::Assign && tree.symbol(tree.child(*other, 0)) == tree.symbol(target)
                };
                if tree.kind(target) == Kind::Name && entries[..position].iter().any(is_same) {
                    refuse!(self, 1912, target, "`{}` is set twice.", tree.name(target));
                }
                self.initialise_member(receiver.clone(), object, entry, steps);
            } else if sets_members {
                refuse!(self, 747, entry, "These braces set members, so each part must be `Name = value`.");
            } else if !self.is_a(ty, "IEnumerable") {
                refuse!(
                    self,
                    1922,
                    initialiser,
                    "`{}` is not a collection. Set its members as in `Name = value`.",
                    self.spell(ty)
                );
                break;
            } else if tree.kind(entry) == Kind::Assign {
                refuse!(self, 747, entry, "An assignment cannot be an element of a collection.");
            } else {
                let written = if tree.kind(entry) == Kind::Initialiser {
                    tree.children(entry)
                } else {
                    std::slice::from_ref(&entry)
                };
                let arguments: Arguments = self.bind_arguments(written);
                steps.push(self.call_unwritten(Receiver::Value(object), ty, "Add", &arguments, entry));
            }
        }
        self.depth -= 1;
    }

    /// The kind of the left side, if the node is an assignment with a plain `=`.
    pub(super) fn assigned_kind(&self, node: NodeId) -> Option<Kind> {
        let is_plain = self.tree.kind(node) == Kind::Assign && self.tree.op(node) == Op::None;
        is_plain.then(|| self.tree.kind(self.original(self.tree.child(node, 0))))
    }

    /// Whether an initialiser's entry is `Name = value` or `[index] = value`.
    fn sets_member(&self, entry: NodeId) -> bool {
        let (tree, entry) = (self.tree, self.original(entry));
        match self.assigned_kind(entry) {
            Some(Kind::Index) => tree.kind(tree.child(self.original(tree.child(entry, 0)), 0)) == Kind::Receiver,
            kind => kind == Some(Kind::Name),
        }
    }

    fn initialise_member(&mut self, receiver: Receiver, object: Id, entry: NodeId, steps: &mut Ids) {
        let (tree, ty) = (self.tree, self.ty(object));
        let (target, source) = (self.original(tree.child(entry, 0)), tree.child(entry, 1));
        let term = match tree.kind(target) {
            Kind::Name if self.members(ty, tree.symbol(target)).is_empty() => {
                Term::Value(self.no_member(ty, tree.name(target), target, true))
            }
            Kind::Name => self.member_of(receiver, ty, target, false),
            _ if self.array_parts(ty).is_some() => {
                Term::Value(unsupported!(self, target, "an index in an array's initialiser"))
            }
            _ => {
                let arguments = self.bind_arguments(tree.children(target).get(1..).unwrap_or_default());
                self.indexer(receiver, ty, &arguments, Ids::new(), target)
            }
        };
        if tree.kind(source) == Kind::Initialiser {
            let inner = self.read(term, target);
            let inner = self.typed(inner);
            let inner = self.spill(inner, steps);
            if !self.has_failed(inner) {
                self.initialise(Receiver::Value(inner), inner, source, steps);
            }
            return;
        }
        // An `init` accessor may be used on the object that is being initialised.
        let around = std::mem::replace(&mut self.context.receiver, object);
        let place = self.writable_term(term, target, 1913);
        self.context.receiver = around;
        if let Some(place) = place {
            let ty = self.place_type(&place);
            let value = self.value_as(source, ty);
            steps.push(self.store(&place, value, entry));
        }
    }
}
