//! `(a, b) = value` and `var (a, b) = value`.

use super::places::{Place, Receiver};
use crate::engine::check::build::{Ids, mark};
use crate::engine::check::calls::Argument;
use crate::engine::check::model::{Mode, special};
use crate::engine::check::scopes::{Meaning, ReadOnly};
use crate::engine::check::universe::TypeVec;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Shape, TypeId};
use crate::syntax::{Kind, NodeId, Symbol};

enum Target {
    Place(Place),
    /// A variable to declare, with its type if that is written.
    New(NodeId, Option<TypeId>),
    Discard,
    Tuple(Vec<Target>, NodeId),
}

impl Binder<'_> {
    pub(super) fn deconstruction(&mut self, targets: NodeId, source: NodeId, at: NodeId) -> Id {
        let mut steps = Ids::new();
        let target = self.target(targets, &mut steps);
        let value = self.expression(source);
        self.deconstruct_into(target, value, None, steps, at)
    }

    /// Declares the variables of a `foreach` over tuples.
    pub(in crate::engine::check) fn deconstruct_element(&mut self, targets: NodeId, element: Id) -> Id {
        let mut steps = Ids::new();
        let target = self.target(targets, &mut steps);
        self.deconstruct_into(target, element, Some(ReadOnly::Foreach), steps, targets)
    }

    fn deconstruct_into(
        &mut self,
        target: Target,
        value: Id,
        lock: Option<ReadOnly>,
        mut steps: Ids,
        at: NodeId,
    ) -> Id {
        let mut stores = Vec::new();
        let result = self.distribute(target, value, lock, &mut steps, &mut stores);
        for (place, value) in stores {
            steps.push(self.store(&place, value, at));
        }
        self.after(&steps, result)
    }

    fn target(&mut self, node: NodeId, steps: &mut Ids) -> Target {
        let (tree, node) = (self.tree, self.bare_original(node));
        match tree.kind(node) {
            Kind::Tuple if self.enter(node) => {
                let targets = tree.children(node).iter().map(|element| self.target(*element, steps)).collect();
                self.depth -= 1;
                Target::Tuple(targets, node)
            }
            Kind::Argument => self.target(tree.child(node, 0), steps),
            Kind::Declaration if tree.symbol(node) == special::DISCARD => Target::Discard,
            Kind::Declaration => Target::New(node, self.declared_type(tree.child(node, 0))),
            _ if self.is_discard(node) => Target::Discard,
            _ => self.writable(node, 131).map_or(Target::Discard, |mut place| {
                self.fix_operands(&mut place, steps, true);
                Target::Place(place)
            }),
        }
    }

    /// Works out and converts each part in `steps`, lists the stores, and gives the parts as one value.
    fn distribute(
        &mut self,
        target: Target,
        value: Id,
        lock: Option<ReadOnly>,
        steps: &mut Ids,
        stores: &mut Vec<(Place, Id)>,
    ) -> Id {
        let (place, value) = match target {
            Target::Tuple(targets, node) => {
                let parts = match self.form(value) {
                    Form::Tuple
                        if self.is_marked(value, mark::FLEXIBLE) && self.parts(value).len() == targets.len() =>
                    {
                        self.parts(value)
                    }
                    _ => self.split(value, targets.len(), steps, node),
                };
                let parts: Ids = targets
                    .into_iter()
                    .zip(parts)
                    .map(|(it, part)| self.distribute(it, part, lock, steps, stores))
                    .collect();
                let types: TypeVec = parts.iter().map(|part| self.ty(*part)).collect();
                let ty = self.make(Shape::Tuple(0), &types);
                return self.node(Form::Tuple, ty, node, &parts);
            }
            Target::Discard => (None, self.typed(value)),
            Target::Place(place) => {
                let ty = self.place_type(&place);
                (Some(place), self.convert(value, ty))
            }
            Target::New(node, ty) => {
                let value = if let Some(ty) = ty { self.convert(value, ty) } else { self.typed(value) };
                let local = self.new_variable(node, ty.unwrap_or(self.ty(value)));
                self.declare(node, lock.map_or(Meaning::Local(local), |lock| Meaning::ReadOnly(local, lock)));
                (Some(Place::plain(self.local(local, node))), value)
            }
        };
        let value = self.spill(value, steps);
        stores.extend(place.map(|place| (place, value)));
        value
    }

    /// The `count` parts of a tuple, or those that the value's `Deconstruct` gives.
    pub(super) fn split(&mut self, value: Id, count: usize, steps: &mut Ids, at: NodeId) -> Ids {
        let value = self.typed(value);
        let (ty, value, name) = (self.ty(value), self.spill(value, steps), Symbol::of("Deconstruct"));
        let mut candidates = self.members(ty, name);
        candidates.retain(|found| self.parameters(found.member).len() == count);
        match (self.tuple_elements(ty), candidates.first()) {
            _ if ty == TypeId::ERROR => FAILED,
            (Some(types), _) if types.len() == count => {
                return (0..count).map(|position| self.item(value, position, at)).collect();
            }
            (Some(types), _) => {
                refuse!(self, 8132, at, "A tuple of {} elements cannot be split into {count}.", types.len())
            }
            (None, Some(&found)) => {
                let (mut parts, mut arguments) = (Ids::new(), Vec::new());
                for position in 0..count {
                    let ty =
                        self.substitute(self.parameters(found.member)[position].ty, self.argument_list(found.owner));
                    let (part, reference) = self.referenced_temporary(ty, at, steps);
                    parts.push(part);
                    arguments.push(Argument { mode: Mode::Out, ..Argument::plain(reference, at) });
                }
                steps.push(self.call_unwritten(Receiver::Value(value), ty, "Deconstruct", &arguments, at));
                return parts;
            }
            _ if self.has_extension_for(ty, name)
                || self.real_members(ty).iter().any(|it| it.ends_with("Deconstruct")) =>
            {
                unsupported!(self, at, "{}.Deconstruct", self.spell(ty))
            }
            _ => refuse!(self, 8129, at, "A value of type `{}` cannot be split into {count} parts.", self.spell(ty)),
        };
        smallvec::smallvec![FAILED; count]
    }
}
