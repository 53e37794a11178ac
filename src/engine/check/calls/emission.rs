//! The nodes of a call whose method is chosen.

use super::{Argument, Selection};
use crate::engine::check::build::Ids;
use crate::engine::check::expressions::Receiver;
use crate::engine::check::model::{Code, Found, Mode, Routine, special};
use crate::engine::check::universe::TypeVec;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id, Native};
use crate::engine::types::{TypeId, TypeList};
use crate::syntax::{Modifiers, NodeId};

impl Binder<'_> {
    pub(in crate::engine::check) fn emit_call(
        &mut self,
        selection: Selection,
        receiver: Receiver,
        arguments: &[Argument],
        at: NodeId,
    ) -> Id {
        let (found, mut values, mut steps) = (selection.found, Ids::new(), Ids::new());
        let member = self.member(found.member);
        let (routine, returns, generics) = (member.get, member.ty, member.generics);
        if member.own_generics > 0 && !self.is_library(found.member) {
            let arguments: TypeVec = self.universe.table.list(selection.generics).into();
            self.check_constraints(generics, &arguments, at);
        }
        let mut early: super::Arguments = arguments.into();
        if matches!(receiver, Receiver::Variable(_)) {
            // An argument may be the very struct that the call changes.
            for argument in &mut early {
                if argument.mode == Mode::Value && self.is_user_struct(self.ty(argument.value)) {
                    argument.value = self.spill(argument.value, &mut steps);
                }
            }
        }
        values.extend(self.this_argument(&receiver, found, routine, true, at));
        self.complete_arguments(selection, &early, &mut values, &mut steps, at);
        let returns = self.substitute(returns, selection.generics);
        let call = self.call_routine(routine, found, selection.generics, &receiver, returns, &values, at);
        self.after(&steps, call)
    }

    /// Calls a static method with arguments of exactly its parameters' types.
    pub(in crate::engine::check) fn call_plainly(&mut self, found: Found, values: &[Id], at: NodeId) -> Id {
        let (routine, returns) = (self.member(found.member).get, self.type_of(found));
        self.call_routine(routine, found, self.argument_list(found.owner), &Receiver::Type, returns, values, at)
    }

    #[expect(clippy::too_many_arguments, reason = "each is a separate fact about the call")]
    pub(in crate::engine::check) fn call_routine(
        &mut self,
        routine: Routine,
        found: Found,
        generics: TypeList,
        receiver: &Receiver,
        returns: TypeId,
        values: &[Id],
        at: NodeId,
    ) -> Id {
        let is_base = matches!(receiver, Receiver::Base(_));
        let form = match (routine.code, routine.slot) {
            (Code::Native(_), _) if is_base && let Some(twin) = self.base_twin(found) => Form::Native(twin, generics),
            (Code::Native(native), _) => Form::Native(native, generics),
            (Code::Invoke, _) => Form::Invoke,
            (_, Some(slot)) if !is_base => Form::CallVirtual(slot),
            _ if self.member(found.member).modifiers.has(Modifiers::ABSTRACT) => {
                return refuse!(self, 205, at, "The base's member is abstract, so it has no code to call.");
            }
            (Code::Function(function), _) => {
                let is_local = self.functions[function.0 as usize].parent.is_some();
                let is_plain = is_local && self.member(found.member).own_generics == 0;
                let function = if is_plain { function } else { self.instance(function, generics) };
                if is_local {
                    self.calls.push((self.frame.function, function));
                }
                Form::Call(function)
            }
            _ => return FAILED,
        };
        match values {
            [this, .., last]
                if self.form(*this) == Form::NotNull
                    && !self.is_reference(*last)
                    && !values[1..].iter().all(|it| self.is_pure(*it)) =>
            {
                let values = self.test_this_last(values, at);
                self.node(form, returns, at, &values)
            }
            _ => self.node(form, returns, at, values),
        }
    }

    /// A call on null throws only after its arguments are worked out.
    fn test_this_last(&mut self, values: &[Id], at: NodeId) -> Ids {
        let (mut values, mut steps) = (Ids::from_slice(values), Ids::new());
        let ((_, this), last) = (self.temporary(self.ty(values[0]), at), values.len() - 1);
        values[0] = self.assign(this, self.parts(values[0])[0], at);
        let value = self.spill(values[last], &mut steps);
        steps.push(self.node(Form::NotNull, self.ty(this), at, &[this]));
        values[last] = self.after(&steps, value);
        values
    }

    /// The library's virtual members would come back to the override that calls them, so each has a twin that does not.
    fn base_twin(&mut self, found: Found) -> Option<Native> {
        let twin = self.members(found.owner, special::base_twin(self.member(found.member).name)).first()?.member;
        if let Code::Native(native) = self.member(twin).get.code { Some(native) } else { None }
    }
}
