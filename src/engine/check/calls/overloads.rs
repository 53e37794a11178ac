//! Overload resolution, by the rules of section 12.6.4 of the C# standard.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Argument, Pending};
use crate::engine::check::Binder;
use crate::engine::check::model::{Found, MemberId, Mode};
use crate::engine::check::universe::TypeVec;
use crate::engine::ir::Id;
use crate::engine::types::{TypeId, TypeList};
use crate::syntax::{Modifiers, Symbol};

#[derive(Clone, Copy)]
pub struct Selection {
    pub found: Found,
    /// The arguments of the owner's type parameters, then of the method's.
    pub generics: TypeList,
    /// The last arguments go into a `params` array.
    pub is_expanded: bool,
}

/// Why no method suits. Later ones say more.
#[derive(Clone, Copy)]
pub enum Failure {
    NoCandidates,
    Count,
    Missing(Symbol),
    Name(usize),
    TypeArguments(usize),
    Receiver(TypeId),
    Inference,
    /// `position` counts the written arguments, and `faults` those that do not suit.
    Argument {
        position: usize,
        ty: TypeId,
        mode: Mode,
        faults: usize,
    },
    Ambiguous(MemberId, MemberId),
}

impl Failure {
    fn rank(self) -> usize {
        match self {
            Failure::NoCandidates => 0,
            Failure::Count => 1,
            Failure::Missing(_) => 2,
            Failure::Name(_) => 3,
            Failure::TypeArguments(_) => 4,
            Failure::Inference => 5,
            Failure::Receiver(_) => 6,
            Failure::Argument { faults, .. } => 1000 - faults.min(900),
            Failure::Ambiguous(..) => 1001,
        }
    }

    fn or(self, other: Failure) -> Failure {
        if other.rank() > self.rank() { other } else { self }
    }

    /// As [`Failure::or`], where `other` is an extension's, whose first argument is not written as one.
    pub fn or_extension(self, other: Failure) -> Failure {
        self.or(match other {
            Failure::Name(position) => Failure::Name(position.saturating_sub(1)),
            Failure::Argument { position, ty, mode, faults } => {
                Failure::Argument { position: position.saturating_sub(1), ty, mode, faults }
            }
            Failure::Missing(_) if self.rank() > 0 => Failure::Count,
            other => other,
        })
    }
}

struct Applicable {
    selection: Selection,
    /// For each argument, its parameter's type as declared and with the type arguments filled in.
    declared: TypeVec,
    types: TypeVec,
}

impl Binder<'_> {
    pub(in crate::engine::check) fn resolve(
        &mut self,
        candidates: &[Found],
        written: TypeList,
        arguments: &[Argument],
    ) -> Result<Selection, Failure> {
        self.resolve_as(candidates, written, arguments, false)
    }

    pub(super) fn resolve_extension(
        &mut self,
        candidates: &[Found],
        written: TypeList,
        arguments: &[Argument],
    ) -> Result<Selection, Failure> {
        self.resolve_as(candidates, written, arguments, true)
    }

    fn resolve_as(
        &mut self,
        candidates: &[Found],
        written: TypeList,
        arguments: &[Argument],
        is_extension: bool,
    ) -> Result<Selection, Failure> {
        let (mut applicable, mut failure) = (SmallVec::<[Applicable; 2]>::new(), Failure::NoCandidates);
        for &found in candidates {
            let has_params =
                self.parameters(found.member).last().is_some_and(|last| last.modifiers.has(Modifiers::PARAMS));
            let mut result = self.try_candidate(found, written, arguments, false, is_extension);
            if let (Err(first), true) = (&result, has_params) {
                let first = *first;
                result = self
                    .try_candidate(found, written, arguments, true, is_extension)
                    .map_err(|second| second.or(first));
            }
            match result {
                Ok(candidate) => applicable.push(candidate),
                Err(Failure::Missing(_)) if candidates.len() > 1 => failure = failure.or(Failure::Count),
                Err(other) => failure = failure.or(other),
            }
        }
        let nearest = applicable.iter().map(|it| it.selection.found.distance).min().ok_or(failure)?;
        applicable.retain(|it| it.selection.found.distance == nearest);
        let mut best = 0;
        for other in 1..applicable.len() {
            if self.compare(&applicable[other], &applicable[best], arguments) == Ordering::Greater {
                best = other;
            }
        }
        for other in (0..applicable.len()).filter(|other| *other != best) {
            if self.compare(&applicable[best], &applicable[other], arguments) != Ordering::Greater {
                return Err(Failure::Ambiguous(
                    applicable[best].selection.found.member,
                    applicable[other].selection.found.member,
                ));
            }
        }
        Ok(applicable[best].selection)
    }

    /// The parameter that each argument goes to.
    pub(super) fn positions(
        &self,
        member: MemberId,
        arguments: &[Argument],
        is_expanded: bool,
    ) -> Result<SmallVec<[usize; 8]>, Failure> {
        let parameters = self.parameters(member);
        let (fixed, mut positions) = (parameters.len() - usize::from(is_expanded), SmallVec::<[usize; 8]>::new());
        for (at, argument) in arguments.iter().enumerate() {
            let position = match argument.name {
                Symbol::NONE if at >= fixed && !is_expanded => return Err(Failure::Count),
                Symbol::NONE => at.min(fixed),
                name => parameters.iter().position(|parameter| parameter.name == name).ok_or(Failure::Name(at))?,
            };
            if position < fixed && positions.contains(&position) {
                return Err(Failure::Name(at));
            }
            positions.push(position);
        }
        let missing =
            (0..fixed).find(|position| parameters[*position].default.is_none() && !positions.contains(position));
        missing.map_or(Ok(positions), |position| Err(Failure::Missing(parameters[position].name)))
    }

    pub(super) fn declared_parameter(&self, member: MemberId, position: usize, is_expanded: bool) -> TypeId {
        let parameters = self.parameters(member);
        let ty = parameters[position].ty;
        if is_expanded && position + 1 == parameters.len() {
            self.array_parts(ty).map_or(TypeId::ERROR, |parts| parts.0)
        } else {
            ty
        }
    }

    fn try_candidate(
        &mut self,
        found: Found,
        written: TypeList,
        arguments: &[Argument],
        is_expanded: bool,
        is_extension: bool,
    ) -> Result<Applicable, Failure> {
        let (outer, own) = (self.member(found.member).outer_generics, self.member(found.member).own_generics);
        let positions = self.positions(found.member, arguments, is_expanded)?;
        if written.len != 0 && written.len != u32::from(own) {
            return Err(Failure::TypeArguments(own.into()));
        }
        let declared: TypeVec =
            positions.iter().map(|at| self.declared_parameter(found.member, *at, is_expanded)).collect();
        let mut generics = if found.owner == TypeId::VOID {
            self.universe.parameters(outer.into())
        } else {
            self.argument_list(found.owner)
        };
        if own > 0 {
            let mut all: TypeVec = self.universe.table.list(generics).into();
            match written.len {
                0 => all = self.infer(&all, own.into(), &declared, arguments).ok_or(Failure::Inference)?,
                _ => all.extend_from_slice(self.universe.table.list(written)),
            }
            generics = self.universe.list(&all);
        }
        let types: TypeVec = declared.iter().map(|ty| self.substitute(*ty, generics)).collect();
        if is_extension && !self.is_subtype(self.ty(arguments[0].value), types[0]) {
            return Err(Failure::Receiver(types[0]));
        }
        let mut failure = None;
        for (position, argument) in arguments.iter().enumerate().skip(is_extension.into()) {
            let (ty, mode, from) =
                (types[position], self.parameters(found.member)[positions[position]].mode(), self.ty(argument.value));
            let suits = match mode {
                _ if mode != argument.mode => false,
                Mode::Value => self.converts(argument.value, ty),
                _ => from == TypeId::UNTYPED || ty == TypeId::ERROR || self.same(from, ty),
            };
            if !suits
                && let Failure::Argument { faults, .. } =
                    failure.get_or_insert(Failure::Argument { position, ty, mode, faults: 0 })
            {
                *faults += 1;
            }
        }
        failure.map_or(Ok(Applicable { selection: Selection { found, generics, is_expanded }, declared, types }), Err)
    }

    /// `Greater` if the first is the better method, and `Equal` if neither is.
    fn compare(&mut self, one: &Applicable, other: &Applicable, arguments: &[Argument]) -> Ordering {
        let (mut verdict, mut are_alike) = (Ordering::Equal, true);
        for ((argument, &ours), &theirs) in arguments.iter().zip(&one.types).zip(&other.types) {
            if self.same(ours, theirs) {
                continue;
            }
            are_alike = false;
            match self.compare_conversions(argument.value, ours, theirs) {
                Ordering::Equal => {}
                order if order == verdict.reverse() => return Ordering::Equal,
                order => verdict = order,
            }
        }
        let declared = |it: &Applicable| self.parameters(it.selection.found.member).len();
        let used = |it: &Applicable| {
            if it.selection.is_expanded { arguments.len().max(declared(it) - 1) } else { declared(it) }
        };
        let plainness = |it: &Applicable| (!it.selection.is_expanded, used(it) == arguments.len());
        if verdict == Ordering::Equal && used(one) != used(other) {
            verdict = plainness(one).cmp(&plainness(other));
        }
        if verdict != Ordering::Equal || !are_alike {
            return verdict;
        }
        let traits = |it: &Applicable| {
            let is_expanded = it.selection.is_expanded;
            (
                self.member(it.selection.found.member).own_generics == 0,
                !is_expanded,
                if is_expanded { declared(it) } else { 0 },
            )
        };
        traits(one).cmp(&traits(other)).then_with(|| self.compare_specificity(&one.declared, &other.declared))
    }

    fn compare_specificity(&self, ours: &[TypeId], theirs: &[TypeId]) -> Ordering {
        let orders = ours.iter().zip(theirs).map(|(&one, &other)| {
            match (self.is_type_parameter(one), self.is_type_parameter(other)) {
                (false, false) => self.compare_specificity(self.arguments(one), self.arguments(other)),
                (ours, theirs) => theirs.cmp(&ours),
            }
        });
        let orders: SmallVec<[Ordering; 8]> = orders.collect();
        orders.contains(&Ordering::Greater).cmp(&orders.contains(&Ordering::Less))
    }

    fn compare_conversions(&mut self, value: Id, one: TypeId, other: TypeId) -> Ordering {
        let Some(number) = self.pending_number(value) else {
            let from = self.ty(value);
            return self.same(from, one).cmp(&self.same(from, other)).then_with(|| self.compare_targets(one, other));
        };
        match (self.signature(one), self.signature(other)) {
            _ if matches!(self.pending[number], Pending::OutVariable | Pending::New) => Ordering::Equal,
            (Some(ours), Some(theirs)) => {
                let is_exact =
                    [&ours, &theirs].map(|it| self.result_type(number, it).is_some_and(|ty| self.same(ty, it.returns)));
                let has_value = [ours.returns, theirs.returns].map(|ty| ty != TypeId::VOID);
                (is_exact[0], has_value[0])
                    .cmp(&(is_exact[1], has_value[1]))
                    .then_with(|| self.compare_targets(ours.returns, theirs.returns))
            }
            _ => self.compare_targets(one, other),
        }
    }

    fn compare_targets(&mut self, one: TypeId, other: TypeId) -> Ordering {
        let order = self.type_converts(one, other).cmp(&self.type_converts(other, one));
        let (one, other) = (self.non_nullable(one), self.non_nullable(other));
        let is_signed = |ty| matches!(ty, TypeId::SBYTE | TypeId::SHORT | TypeId::INT | TypeId::LONG);
        if one.is_integer() && other.is_integer() { order.then(is_signed(one).cmp(&is_signed(other))) } else { order }
    }
}
