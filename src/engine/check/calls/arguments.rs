//! The arguments of a call, from the text to one value for each parameter.

use smallvec::SmallVec;

use super::{Pending, Selection};
use crate::engine::check::build::{Ids, mark};
use crate::engine::check::expressions::{Place, Term};
use crate::engine::check::model::{Mode, special};
use crate::engine::check::scopes::Meaning;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;
use crate::syntax::{Kind, NodeId, Symbol};

#[derive(Clone, Copy)]
pub struct Argument {
    /// Unless it is passed by value, this makes a reference.
    pub value: Id,
    pub mode: Mode,
    pub name: Symbol,
    pub node: NodeId,
}

pub type Arguments = SmallVec<[Argument; 4]>;

impl Argument {
    pub fn plain(value: Id, node: NodeId) -> Argument {
        Argument { value, mode: Mode::Value, name: Symbol::NONE, node }
    }
}

impl Binder<'_> {
    pub(in crate::engine::check) fn bind_arguments(&mut self, written: &[NodeId]) -> Arguments {
        let (tree, mut arguments) = (self.tree, Arguments::new());
        for &node in written {
            let wrapper = self.original(node);
            if tree.kind(wrapper) != Kind::Argument {
                arguments.push(Argument::plain(self.expression(node), node));
                continue;
            }
            let (mode, inner) = (Mode::of(tree.modifiers(wrapper)), tree.child(wrapper, 0));
            let value = if mode == Mode::Value {
                self.expression(inner)
            } else {
                self.reference(self.bare_original(inner), mode)
            };
            arguments.push(Argument { value, mode, name: tree.symbol(wrapper), node: inner });
        }
        arguments
    }

    fn reference(&mut self, node: NodeId, mode: Mode) -> Id {
        if self.tree.kind(node) == Kind::Declaration && mode == Mode::Out {
            return match self.declared_type(self.tree.child(node, 0)) {
                Some(ty) => self.out_variable(node, ty),
                None => self.wait(Pending::OutVariable, node),
            };
        } else if mode == Mode::Out && self.is_discard(node) {
            return self.wait(Pending::OutVariable, node);
        }
        let (id, guard) = match self.term(node, false) {
            Term::Place(place) if !self.require_unlocked(&place, true, node) => return FAILED,
            Term::Place(Place::Variable { id, guard, .. }) => (id, guard),
            Term::Place(Place::Part { whole, position, ty, .. }) => {
                let own = self.unshare(&whole, node);
                if !self.is_user_struct(self.ty(own)) {
                    return unsupported!(self, node, "a reference to an element of a tuple");
                }
                (self.node(Form::Field(position), ty, node, &[own]), Id::NOTHING)
            }
            Term::Place(Place::Property(_)) => {
                return refuse!(
                    self,
                    206,
                    node,
                    "A property or an indexer cannot be passed with `{}`.",
                    mode.keyword()
                );
            }
            Term::Value(value) if self.has_failed(value) => return FAILED,
            _ => return refuse!(self, 1510, node, "Only a variable can be passed with `{}`.", mode.keyword()),
        };
        let reference = self.refer(id, mode);
        if guard == Id::NOTHING { reference } else { self.after(&[guard], reference) }
    }

    pub(super) fn refer(&mut self, place: Id, mode: Mode) -> Id {
        if let Form::Local(local) = self.form(place) {
            let local = &mut self.module.locals[local.0 as usize];
            local.is_referenced = !local.is_reference;
        }
        let reference = self.node(Form::Ref, self.ty(place), self.at(place), &[place]);
        if mode == Mode::Out { self.marked(reference, mark::OUT) } else { reference }
    }

    pub(super) fn is_reference(&self, value: Id) -> bool {
        let last = if self.form(value) == Form::Block { self.module.children(value).last() } else { None };
        self.form(last.copied().unwrap_or(value)) == Form::Ref
    }

    /// Declares the variable of `out T name`, or a temporary for a discard.
    pub(in crate::engine::check) fn out_variable(&mut self, node: NodeId, ty: TypeId) -> Id {
        if self.tree.symbol(node) == special::DISCARD {
            let mut steps = Ids::new();
            let (_, reference) = self.referenced_temporary(ty, node, &mut steps);
            return self.after(&steps, reference);
        }
        let local = self.new_variable(node, ty);
        self.declare(node, Meaning::Local(local));
        let place = self.local(local, node);
        self.refer(place, Mode::Out)
    }

    /// A node that reads a new temporary, and an `out` argument that sets it.
    pub(in crate::engine::check) fn referenced_temporary(
        &mut self,
        ty: TypeId,
        at: NodeId,
        steps: &mut Ids,
    ) -> (Id, Id) {
        let (local, place) = self.temporary(ty, at);
        steps.push(self.leaf(Form::Declare(local), TypeId::VOID, at));
        (place, self.refer(place, Mode::Out))
    }

    /// Gives up on a call, but declares its `out` variables so that their uses are no further errors.
    pub(in crate::engine::check) fn abandon(&mut self, arguments: &[Argument]) -> Id {
        for argument in arguments.iter().filter(|argument| argument.mode == Mode::Out) {
            if let Form::Pending(_) = self.form(argument.value) {
                self.out_variable(self.at(argument.value), TypeId::ERROR);
            }
        }
        FAILED
    }

    pub(in crate::engine::check) fn abandon_written(&mut self, written: &[NodeId]) {
        let arguments = self.bind_arguments(written);
        self.abandon(&arguments);
    }

    /// Appends a value for each parameter. Arguments that are named out of order are worked out in `steps` first.
    pub(in crate::engine::check) fn complete_arguments(
        &mut self,
        selection: Selection,
        arguments: &[Argument],
        values: &mut Ids,
        steps: &mut Ids,
        at: NodeId,
    ) {
        let (member, count) = (selection.found.member, self.parameters(selection.found.member).len());
        if !selection.is_expanded && arguments.len() == count && arguments.iter().all(|it| it.name == Symbol::NONE) {
            for (position, argument) in arguments.iter().enumerate() {
                let ty = self.substitute(self.parameters(member)[position].ty, selection.generics);
                values.push(self.convert_argument(argument, ty));
            }
            return;
        }
        let positions = self.positions(member, arguments, selection.is_expanded).unwrap_or_default();
        let (mut given, mut rest) = (vec![None; count], Ids::new());
        let is_in_order = positions.is_sorted();
        if !is_in_order {
            values.iter_mut().for_each(|this| *this = self.spill(*this, steps));
        }
        for (argument, &position) in arguments.iter().zip(&positions) {
            let ty = self.declared_parameter(member, position, selection.is_expanded);
            let ty = self.substitute(ty, selection.generics);
            let mut value = self.convert_argument(argument, ty);
            if !is_in_order && argument.mode == Mode::Value {
                value = self.spill(value, steps);
            }
            if selection.is_expanded && position + 1 == count {
                rest.push(value)
            } else {
                given[position] = Some(value)
            }
        }
        for (position, given) in given.into_iter().enumerate() {
            let parameter = self.parameters(member)[position];
            let ty = self.substitute(parameter.ty, selection.generics);
            values.push(match (given, parameter.default) {
                (Some(value), _) => value,
                (_, Some(default)) => self.literal(default, ty, at),
                _ => self.array_with(ty, &[rest.len()], &rest, at),
            });
        }
    }

    fn convert_argument(&mut self, argument: &Argument, ty: TypeId) -> Id {
        let is_reference = argument.mode != Mode::Value && self.ty(argument.value) != TypeId::UNTYPED;
        if is_reference { argument.value } else { self.convert(argument.value, ty) }
    }
}
