//! Method groups as delegates, as in `Select(int.Parse)`.

use smallvec::SmallVec;

use super::lambdas::Signature;
use super::{Argument, Arguments, Callee, Group, Pending};
use crate::engine::check::build::Ids;
use crate::engine::check::expressions::Receiver;
use crate::engine::check::model::Mode;
use crate::engine::check::universe::TypeVec;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id, LocalId};
use crate::engine::types::TypeId;
use crate::syntax::NodeId;

impl Binder<'_> {
    fn group_at(&self, number: usize) -> Option<Group> {
        if let Pending::Group(group) = &self.pending[number] { Some(group.clone()) } else { None }
    }

    /// The method that takes the delegate's parameters just as they are.
    fn group_callee(&mut self, number: usize, signature: &Signature) -> Option<Callee> {
        let group = self.group_at(number)?;
        let stand_in = |(ty, mode): (&TypeId, &Mode)| Argument {
            mode: *mode,
            ..Argument::plain(self.leaf(Form::Nothing, *ty, group.node), group.node)
        };
        let arguments: Arguments = signature.parameters.iter().zip(&signature.modes).map(stand_in).collect();
        let key = self.call_key(&group, &arguments);
        let callee = match key.and_then(|key| self.resolutions.get(&key)) {
            Some(callee) => *callee,
            None => self.select(&group, &arguments).ok()?,
        };
        self.resolutions.extend(key.map(|key| (key, callee)));
        let (selection, skipped) = (callee.selection, usize::from(callee.is_extension));
        let count = self.parameters(selection.found.member).len();
        let is_exact = !selection.is_expanded
            && count == arguments.len() + skipped
            && (skipped..count).all(|position| {
                let ty = self.substitute(self.parameters(selection.found.member)[position].ty, selection.generics);
                self.is_same_reference(signature.parameters[position - skipped], ty)
            });
        is_exact.then_some(callee)
    }

    fn is_same_reference(&mut self, from: TypeId, to: TypeId) -> bool {
        self.same(from, to) || self.is_reference_type(from) && self.is_subtype(from, to)
    }

    pub(super) fn group_result(&mut self, number: usize, signature: &Signature) -> Option<TypeId> {
        let selection = self.group_callee(number, signature)?.selection;
        Some(self.substitute(self.member(selection.found.member).ty, selection.generics))
    }

    pub(in crate::engine::check) fn group_fits(&mut self, number: usize, delegate: TypeId) -> bool {
        let Some(signature) = self.signature(delegate) else { return false };
        self.group_result(number, &signature).is_some_and(|ty| self.is_same_reference(ty, signature.returns))
    }

    /// The parameters and the result of the group's one method.
    pub(super) fn only_signature(&mut self, number: usize) -> Option<(TypeVec, TypeId)> {
        let group = self.group_at(number)?;
        let mut candidates = self.candidates(&group);
        // An override stands for what it overrides.
        candidates.dedup_by(|base, own| {
            base.distance > own.distance
                && self.parameters(base.member).is_empty()
                && self.parameters(own.member).is_empty()
        });
        let [found] = candidates[..] else { return None };
        let mut types: TypeVec = self.parameters(found.member).iter().map(|parameter| parameter.ty).collect();
        types.iter_mut().for_each(|ty| *ty = self.substitute(*ty, self.argument_list(found.owner)));
        let is_plain = self.member(found.member).own_generics == 0
            && !self.lacks_overloads(&candidates, self.tree.name(group.node))
            && (matches!(group.receiver, Receiver::Type | Receiver::Implicit)
                || !self.has_extension_for(group.ty, group.name));
        is_plain.then(|| (types, self.type_of(found)))
    }

    /// Whether the method group may need an overload that the library lacks.
    pub(super) fn group_is_incomplete(&mut self, number: usize) -> bool {
        self.group_at(number).is_some_and(|group| {
            let candidates = self.candidates(&group);
            self.lacks_overloads(&candidates, self.tree.name(group.node))
        })
    }

    /// Wraps the method in a function with the delegate's signature.
    pub(in crate::engine::check) fn convert_group(&mut self, number: usize, delegate: TypeId, at: NodeId) -> Id {
        let (Some(mut group), Some(signature)) = (self.group_at(number), self.signature(delegate)) else {
            return FAILED;
        };
        let name = self.tree.name(at);
        let Some(callee) = self.group_callee(number, &signature) else {
            if self.group_is_incomplete(number) {
                return unsupported!(self, at, "this overload of {name}");
            }
            return refuse!(self, 123, at, "No method `{name}` takes the parameters of `{}`.", self.spell(delegate));
        };
        if !self.group_fits(number, delegate) {
            return refuse!(
                self,
                407,
                at,
                "`{name}` does not return the `{}` that is needed here.",
                self.spell(signature.returns)
            );
        }
        let (mut steps, mut target) = (Ids::new(), None);
        match group.receiver {
            Receiver::Type | Receiver::Implicit => {}
            Receiver::Base(_) => return unsupported!(self, at, "a method of `base` as a delegate"),
            _ => {
                let mut value = self.receiver_value(&group);
                if !callee.is_extension && !self.is_value_type(group.ty) {
                    value = self.node(Form::NotNull, group.ty, at, &[value]);
                }
                let (local, place) = self.temporary(group.ty, at);
                steps.extend([self.leaf(Form::Declare(local), TypeId::VOID, at), self.assign(place, value, at)]);
                target = Some(local);
            }
        }
        let function = self.new_function(signature.returns, at, Some(self.frame.function));
        self.within_function(function, |binder| {
            let parameters: SmallVec<[LocalId; 4]> =
                signature.parameters.iter().map(|ty| binder.new_local(*ty)).collect();
            binder.set_parameters(function, &parameters);
            let mut arguments = Arguments::new();
            for (&local, &mode) in parameters.iter().zip(&signature.modes) {
                binder.module.locals[local.0 as usize].is_reference = mode != Mode::Value;
                let value = binder.local(local, at);
                let value = if mode == Mode::Value { value } else { binder.refer(value, mode) };
                arguments.push(Argument { mode, ..Argument::plain(value, at) });
            }
            if let Some(target) = target {
                group.receiver = Receiver::Value(binder.local(target, at));
            }
            let call = binder.call_callee(callee, group, &arguments, at);
            if signature.returns == TypeId::VOID { call } else { binder.return_value(call, at) }
        });
        let closure = self.closure(function, delegate, at);
        self.after(&steps, closure)
    }
}
