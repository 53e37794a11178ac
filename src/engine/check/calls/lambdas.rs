//! Lambdas. A body is tried quietly for each list of parameter types that an overload offers, and bound for good
//! once its delegate type is chosen.

use smallvec::SmallVec;

use super::Pending;
use crate::engine::check::build::Ids;
use crate::engine::check::expressions::QueryLambda;
use crate::engine::check::model::{Mode, special};
use crate::engine::check::scopes::Meaning;
use crate::engine::check::universe::TypeVec;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id, LocalId};
use crate::engine::types::{FunctionId, TypeId, TypeList};
use crate::syntax::{Kind, NodeId};

/// Each level of nesting at least doubles the trials that one outer trial takes.
const MAX_NESTED_TRIALS: u32 = 500;

pub struct Lambda {
    node: NodeId,
    query: Option<QueryLambda>,
    /// Whether overflow is checked where it is written.
    checked: Option<bool>,
    trials: SmallVec<[Trial; 1]>,
}

#[derive(Clone)]
struct Trial {
    parameters: TypeList,
    /// The value of each `return`, or nothing if the body has errors.
    results: Option<SmallVec<[Option<Id>; 2]>>,
}

/// What a delegate type takes and gives.
pub struct Signature {
    pub parameters: TypeVec,
    pub modes: SmallVec<[Mode; 8]>,
    pub returns: TypeId,
}

impl Binder<'_> {
    pub(in crate::engine::check) fn lambda(&mut self, node: NodeId, query: Option<QueryLambda>) -> Id {
        self.wait(Pending::Lambda(Lambda { node, query, checked: self.context.checked, trials: SmallVec::new() }), node)
    }

    pub(super) fn signature(&mut self, delegate: TypeId) -> Option<Signature> {
        let (invoke, generics) = (self.invoke_of(delegate)?, self.argument_list(delegate));
        let parameters = self.parameters(invoke.member);
        let modes = parameters.iter().map(|parameter| parameter.mode()).collect();
        let mut parameters: TypeVec = parameters.iter().map(|parameter| parameter.ty).collect();
        parameters.iter_mut().for_each(|ty| *ty = self.substitute(*ty, generics));
        Some(Signature { parameters, modes, returns: self.type_of(invoke) })
    }

    fn lambda_at(&self, number: usize) -> Option<&Lambda> {
        if let Pending::Lambda(lambda) = &self.pending[number] { Some(lambda) } else { None }
    }

    /// Its node, if it is written as a lambda.
    fn written_lambda(&self, number: usize) -> Option<NodeId> {
        self.lambda_at(number).filter(|lambda| lambda.query.is_none()).map(|lambda| lambda.node)
    }

    pub(super) fn lambda_arity(&self, number: usize) -> usize {
        self.lambda_at(number).map_or(0, |lambda| match &lambda.query {
            Some(query) => query.parameters.len(),
            None => self.tree.children(self.tree.child(lambda.node, 0)).len(),
        })
    }

    /// `None` unless it is a lambda whose parameters all have their types written.
    pub(super) fn written_parameter_types(&mut self, number: usize) -> Option<TypeVec> {
        let tree = self.tree;
        let parameters = tree.children(tree.child(self.written_lambda(number)?, 0));
        parameters.iter().map(|parameter| tree.child(*parameter, 0).present().map(|ty| self.value_type(ty))).collect()
    }

    fn takes_parameters(&mut self, number: usize, signature: &Signature) -> bool {
        let written = self.written_lambda(number).map_or(&[][..], |node| self.tree.children(self.tree.child(node, 0)));
        self.lambda_arity(number) == signature.parameters.len()
            && written.iter().zip(&signature.modes).all(|(node, mode)| Mode::of(self.tree.modifiers(*node)) == *mode)
            && self.written_parameter_types(number).is_none_or(|types| {
                types
                    .iter()
                    .zip(&signature.parameters)
                    .all(|(one, other)| *one == TypeId::ERROR || self.same(*one, *other))
            })
    }

    fn trial(&mut self, number: usize, parameters: &[TypeId]) -> Option<SmallVec<[Option<Id>; 2]>> {
        let list = self.universe.list(parameters);
        if let Some(trial) = self.lambda_at(number)?.trials.iter().find(|trial| trial.parameters == list) {
            return trial.results.clone();
        }
        let first = self.scopes.returned.len();
        let passed = self.tentatively(|binder| binder.bind_lambda(number, parameters, TypeId::UNTYPED));
        let results = Some(self.scopes.returned.drain(first..).collect()).filter(|_| passed);
        if let Pending::Lambda(lambda) = &mut self.pending[number] {
            lambda.trials.push(Trial { parameters: list, results: results.clone() });
        }
        results
    }

    /// Whether the function binds without errors. It is not kept.
    fn tentatively(&mut self, bind: impl FnOnce(&mut Self) -> FunctionId) -> bool {
        let (functions, uses, calls, bits_used) =
            (self.functions.len(), self.uses.len(), self.calls.len(), self.scopes.bits_used);
        let was_trial = std::mem::replace(&mut self.context.is_trial, true);
        self.nested_trials = if was_trial { self.nested_trials + 1 } else { 0 };
        let passed = self.nested_trials <= MAX_NESTED_TRIALS && self.quietly(bind).is_some();
        if self.nested_trials > MAX_NESTED_TRIALS {
            unsupported!(self, self.module.function(self.frame.function).at, "lambdas that are nested this deeply");
        }
        (self.context.is_trial, self.scopes.bits_used) = (was_trial, bits_used);
        self.uses.truncate(uses);
        self.calls.truncate(calls);
        self.discard_functions(functions);
        passed
    }

    /// What a lambda or a method group returns when it is given these parameters.
    pub(super) fn result_type(&mut self, number: usize, signature: &Signature) -> Option<TypeId> {
        if let Pending::Group(_) = self.pending[number] {
            return self.group_result(number, signature);
        }
        if self.lambda_arity(number) != signature.parameters.len() {
            return None;
        }
        let values: Ids = self.trial(number, &signature.parameters)?.into_iter().flatten().collect();
        self.best_common_type(&values)
    }

    pub(in crate::engine::check) fn lambda_fits(&mut self, number: usize, delegate: TypeId) -> bool {
        let Some(signature) = self.signature(delegate).filter(|it| self.takes_parameters(number, it)) else {
            return false;
        };
        let Some(results) = self.trial(number, &signature.parameters) else { return false };
        let body = self.written_lambda(number).map(|node| self.original(self.tree.child(node, 1)));
        if signature.returns == TypeId::VOID {
            return match body {
                Some(body) if self.tree.kind(body) == Kind::Block => results.iter().all(Option::is_none),
                _ => body.is_some_and(|body| self.is_statement_expression(body) || self.tree.kind(body) == Kind::Throw),
            };
        }
        if results.is_empty() {
            let last =
                body.and_then(|body| self.tree.children(body).last()).map(|last| self.tree.kind(self.original(*last)));
            return matches!(last, Some(Kind::ThrowStatement | Kind::While | Kind::For));
        }
        // A result without a type may need the body's scope to be converted.
        if results.iter().flatten().any(|result| self.ty(*result) == TypeId::UNTYPED && !self.is_null_literal(*result))
        {
            return self.tentatively(|binder| binder.bind_lambda(number, &signature.parameters, signature.returns));
        }
        results.iter().all(|result| result.is_some_and(|result| self.converts(result, signature.returns)))
    }

    pub(in crate::engine::check) fn convert_lambda(&mut self, number: usize, delegate: TypeId) -> Id {
        let (Some(at), Some(signature)) = (self.lambda_at(number).map(|lambda| lambda.node), self.signature(delegate))
        else {
            return FAILED;
        };
        if self.lambda_arity(number) != signature.parameters.len() {
            return refuse!(self, 1593, at, "This lambda must take {} parameter(s).", signature.parameters.len());
        } else if !self.takes_parameters(number, &signature) {
            return refuse!(
                self,
                1661,
                at,
                "The parameters of this lambda do not match those of `{}`.",
                self.spell(delegate)
            );
        }
        let function = self.bind_lambda(number, &signature.parameters, signature.returns);
        self.closure(function, delegate, at)
    }

    pub(super) fn closure(&mut self, function: FunctionId, delegate: TypeId, at: NodeId) -> Id {
        self.calls.push((self.frame.function, function));
        self.leaf(Form::Closure(function), delegate, at)
    }

    /// Reports the errors in the body of a lambda that no list of parameter types suited. False if there are none.
    pub(super) fn explain_body(&mut self, number: usize) -> bool {
        let trials = self.lambda_at(number).map_or(&[][..], |lambda| &lambda.trials);
        let Some(first) = trials.first().filter(|_| trials.iter().all(|trial| trial.results.is_none())) else {
            return false;
        };
        let (parameters, before) =
            (TypeVec::from_slice(self.universe.table.list(first.parameters)), self.report.failures);
        let returned = self.scopes.returned.len();
        self.bind_lambda(number, &parameters, TypeId::UNTYPED);
        self.scopes.returned.truncate(returned);
        self.report.failures > before
    }

    /// With `returns` as `UNTYPED`, the results are left in `scopes.returned`.
    fn bind_lambda(&mut self, number: usize, types: &[TypeId], returns: TypeId) -> FunctionId {
        let (node, query, checked) =
            self.lambda_at(number).map_or((NodeId::ABSENT, None, None), |it| (it.node, it.query.clone(), it.checked));
        let function = self.new_function(returns, node, Some(self.frame.function));
        let around = std::mem::replace(&mut self.context.checked, checked);
        self.within_function(function, |binder| {
            let parameters: SmallVec<[LocalId; 4]> = types.iter().map(|ty| binder.new_local(*ty)).collect();
            binder.set_parameters(function, &parameters);
            let Some(query) = query else {
                binder.declare_lambda_parameters(node, &parameters);
                return binder.function_body(binder.tree.child(node, 1));
            };
            let outer = binder.open_scope();
            let (mut steps, value) = binder.query_body(&query, &parameters, node);
            steps.push(binder.return_value(value, node));
            let body = binder.block(node, &steps);
            binder.close_scope(outer, body)
        });
        self.context.checked = around;
        function
    }

    fn declare_lambda_parameters(&mut self, node: NodeId, locals: &[LocalId]) {
        let tree = self.tree;
        let written = tree.children(tree.child(node, 0));
        let has_discards = written.iter().filter(|it| tree.symbol(**it) == special::DISCARD).count() > 1;
        for (&parameter, &local) in written.iter().zip(locals) {
            self.module.locals[local.0 as usize].is_reference = Mode::of(tree.modifiers(parameter)) != Mode::Value;
            self.record(parameter, self.module.local(local).ty);
            if !has_discards || tree.symbol(parameter) != special::DISCARD {
                self.declare(parameter, Meaning::Local(local));
            }
        }
    }

    /// The `Func` or `Action` that a lambda or a method group is by itself.
    pub(in crate::engine::check) fn natural_delegate(&mut self, number: usize, at: NodeId) -> Option<TypeId> {
        let (mut types, returns) = match self.pending[number] {
            Pending::Group(_) => self.only_signature(number)?,
            _ => {
                let parameters = self.written_parameter_types(number)?;
                let values: Ids = self.trial(number, &parameters)?.into_iter().flatten().collect();
                (parameters, if values.is_empty() { TypeId::VOID } else { self.best_common_type(&values)? })
            }
        };
        types.extend((returns != TypeId::VOID).then_some(returns));
        Some(self.library_type(if returns == TypeId::VOID { "Action" } else { "Func" }, &types, at))
    }
}
