//! Works out a generic method's type arguments from the arguments of a call (section 12.6.3 of the C# standard).

use smallvec::SmallVec;

use super::lambdas::Signature;
use super::{Argument, Pending};
use crate::engine::check::Binder;
use crate::engine::check::model::Mode;
use crate::engine::check::universe::TypeVec;
use crate::engine::types::{Shape, TypeId, Variance};

struct Inference {
    /// The outer type arguments, then the method's: `UNTYPED` until they are fixed.
    types: TypeVec,
    /// `Out` is a lower bound and `In` an upper one.
    bounds: SmallVec<[(usize, Variance, TypeId); 8]>,
}

impl Binder<'_> {
    /// All the type arguments, `outer` first.
    pub(super) fn infer(
        &mut self,
        outer: &[TypeId],
        own: usize,
        declared: &[TypeId],
        arguments: &[Argument],
    ) -> Option<TypeVec> {
        let types = outer.iter().copied().chain(std::iter::repeat_n(TypeId::UNTYPED, own)).collect();
        let mut inference = Inference { types, bounds: SmallVec::new() };
        let mut waiting: SmallVec<[(usize, Signature); 2]> = SmallVec::new();
        for (argument, &to) in arguments.iter().zip(declared) {
            let Some(number) = self.pending_number(argument.value) else {
                let variance = if argument.mode == Mode::Value { Variance::Out } else { Variance::None };
                self.bound(&mut inference, self.ty(argument.value), to, variance);
                continue;
            };
            match (self.signature(to), &self.pending[number]) {
                (Some(signature), Pending::Lambda(_)) if self.lambda_arity(number) != signature.parameters.len() => {
                    return None;
                }
                (Some(signature), Pending::Lambda(_) | Pending::Group(_)) => {
                    for (from, to) in
                        self.written_parameter_types(number).into_iter().flatten().zip(&signature.parameters)
                    {
                        self.bound(&mut inference, from, *to, Variance::None);
                    }
                    waiting.push((number, signature));
                }
                (_, Pending::Collection(_)) => {
                    let Some(element) = self.sequence_element(to) else { continue };
                    for (value, is_spread) in self.collection_elements(number) {
                        let from = if is_spread { self.sequence_element(self.ty(value))? } else { self.ty(value) };
                        self.bound(&mut inference, from, element, Variance::Out);
                    }
                }
                _ => {}
            }
        }
        while !waiting.is_empty() {
            let inputs = |it: &(usize, Signature)| self.unfixed_in(&inference, &it.1.parameters);
            let has_bounds = |position: &usize| inference.bounds.iter().any(|bound| bound.0 == *position);
            let is_ready = |it: &(usize, Signature)| inputs(it).iter().all(has_bounds);
            let next =
                waiting.iter().position(|it| inputs(it).is_empty()).or_else(|| waiting.iter().position(is_ready))?;
            let (number, mut signature) = waiting.remove(next);
            for position in self.unfixed_in(&inference, &signature.parameters) {
                self.fix(&mut inference, position)?;
            }
            if self.unfixed_in(&inference, &[signature.returns]).is_empty() {
                continue;
            }
            let known = self.universe.list(&inference.types);
            signature.parameters.iter_mut().for_each(|ty| *ty = self.substitute(*ty, known));
            if let Some(result) = self.result_type(number, &signature) {
                self.bound(&mut inference, result, signature.returns, Variance::Out);
            }
        }
        (outer.len()..inference.types.len()).try_for_each(|position| self.fix(&mut inference, position))?;
        Some(inference.types)
    }

    fn unfixed_in(&self, inference: &Inference, types: &[TypeId]) -> SmallVec<[usize; 4]> {
        let mut unfixed = SmallVec::new();
        for &ty in types.iter().filter(|ty| self.is_open(**ty)) {
            match self.shape(ty) {
                Shape::Parameter(at) if inference.types.get(at as usize) == Some(&TypeId::UNTYPED) => {
                    unfixed.push(at as usize)
                }
                _ => unfixed.extend(self.unfixed_in(inference, self.arguments(ty))),
            }
        }
        unfixed
    }

    /// Notes what follows for the type parameters in `to` if a `from` is to be one.
    fn bound(&mut self, inference: &mut Inference, mut from: TypeId, mut to: TypeId, variance: Variance) {
        if !self.is_open(to) || matches!(from, TypeId::UNTYPED | TypeId::VOID) {
            return;
        }
        match (self.shape(to), variance) {
            (Shape::Parameter(position), _) => return inference.bounds.push((position as usize, variance, from)),
            (shape, Variance::Out) => from = self.as_instance_of(from, shape).unwrap_or(from),
            (_, Variance::In) if !self.is_type_parameter(from) => {
                to = self.as_instance_of(to, self.shape(from)).unwrap_or(to)
            }
            _ => {}
        }
        let is_tuple = matches!((self.shape(from), self.shape(to)), (Shape::Tuple(_), Shape::Tuple(_)));
        if self.shape(from) != self.shape(to) && !is_tuple || self.arguments(from).len() != self.arguments(to).len() {
            return;
        }
        for position in 0..self.arguments(to).len() {
            let part = self.arguments(from)[position];
            let inner = match (variance, self.universe.table.variance(to, position)) {
                _ if is_tuple || self.shape(to) == Shape::Nullable => variance,
                (Variance::None, _) | (_, Variance::None) => Variance::None,
                _ if !self.is_reference_type(part) => Variance::None,
                (outer, inner) if outer == inner => Variance::Out,
                _ => Variance::In,
            };
            self.bound(inference, part, self.arguments(to)[position], inner);
        }
    }

    fn fix(&mut self, inference: &mut Inference, position: usize) -> Option<()> {
        if inference.types[position] != TypeId::UNTYPED {
            return Some(());
        }
        let bounds = || inference.bounds.iter().filter(|bound| bound.0 == position);
        let mut candidates: TypeVec = bounds().map(|bound| bound.2).collect();
        if candidates.len() > 1 {
            candidates.retain(|candidate| {
                bounds().all(|&(_, variance, ty)| match variance {
                    Variance::None => self.same(ty, *candidate),
                    Variance::Out => self.type_converts(ty, *candidate),
                    Variance::In => self.type_converts(*candidate, ty),
                })
            });
        }
        inference.types[position] =
            *candidates.iter().find(|to| candidates.iter().all(|from| self.type_converts(*from, **to)))?;
        Some(())
    }
}
