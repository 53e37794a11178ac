//! Query syntax, as the calls of LINQ that it stands for.
//!
//! While several range variables are in scope, the sequence carries them as one tuple.

use super::places::Receiver;
use crate::engine::check::build::Ids;
use crate::engine::check::calls::{Argument, Group};
use crate::engine::check::model::special;
use crate::engine::check::scopes::{Meaning, ReadOnly};
use crate::engine::check::universe::TypeVec;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id, LocalId};
use crate::engine::types::{Shape, TypeId};
use crate::syntax::{Kind, NodeId, Symbol};

/// A lambda that a clause stands for.
#[derive(Clone)]
pub struct QueryLambda {
    /// The declarations of the range variables that each parameter carries.
    pub parameters: Vec<Vec<NodeId>>,
    /// Whether it returns all the variables as a tuple, followed by `value` if there is one.
    packs: bool,
    value: NodeId,
    /// The type that the elements of `value` are cast to, if any.
    cast: NodeId,
}

impl Binder<'_> {
    pub(super) fn query(&mut self, node: NodeId) -> Id {
        let (tree, mut sequence, mut variables) = (self.tree, FAILED, Vec::new());
        if tree.children(node).len() > 50 {
            return unsupported!(self, node, "a query with this many clauses");
        }
        for (position, &clause) in tree.children(node).iter().enumerate() {
            let child = |position| tree.child(clause, position);
            let over = |variables: &[&[NodeId]], value| QueryLambda {
                parameters: variables.iter().map(|it| it.to_vec()).collect(),
                packs: value == NodeId::ABSENT,
                value,
                cast: NodeId::ABSENT,
            };
            let of = |value| over(&[&variables], value);
            let mut declared = Some(child(0));
            sequence = match tree.name(clause) {
                "from" if position == 0 => self.query_source(child(1), tree.child(child(0), 0)),
                "from" => {
                    let lambdas = [
                        QueryLambda { cast: tree.child(child(0), 0), ..of(child(1)) },
                        over(&[&variables, &[child(0)]], NodeId::ABSENT),
                    ];
                    self.query_call(sequence, "SelectMany", None, &lambdas, clause)
                }
                "let" => {
                    self.query_call(sequence, "Select", None, &[QueryLambda { packs: true, ..of(child(1)) }], clause)
                }
                "join" => {
                    let (inner, into) = (self.query_source(child(1), tree.child(child(0), 0)), child(4).present());
                    declared = into.or(declared);
                    let result = over(&[&variables, declared.as_slice()], NodeId::ABSENT);
                    let lambdas = [of(child(2)), over(&[&[child(0)]], child(3)), result];
                    self.query_call(
                        sequence,
                        if into.is_some() { "GroupJoin" } else { "Join" },
                        Some(inner),
                        &lambdas,
                        clause,
                    )
                }
                "into" => {
                    variables.clear();
                    sequence
                }
                keyword => {
                    declared = None;
                    match keyword {
                        "where" => self.query_call(sequence, "Where", None, &[of(child(0))], clause),
                        "select" => self.query_call(sequence, "Select", None, &[of(child(0))], clause),
                        "group" => self.query_call(sequence, "GroupBy", None, &[of(child(1)), of(child(0))], clause),
                        _ => tree.children(clause).iter().enumerate().fold(sequence, |sequence, (position, &key)| {
                            let names = [["OrderBy", "OrderByDescending"], ["ThenBy", "ThenByDescending"]];
                            let name = names[position.min(1)][usize::from(tree.name(key) == "descending")];
                            self.query_call(sequence, name, None, &[of(tree.child(key, 0))], key)
                        }),
                    }
                }
            };
            if let Some(declared) = declared {
                let name = tree.symbol(declared);
                if self.find_variable(name).is_some_and(|position| position >= self.frame.first_variable) {
                    return refuse!(
                        self,
                        1931,
                        declared,
                        "The name `{}` is already declared here. Choose another name.",
                        tree.name(declared)
                    );
                }
                variables.push(declared);
            }
        }
        sequence
    }

    fn query_source(&mut self, source: NodeId, cast: NodeId) -> Id {
        let sequence = self.value(source);
        if cast == NodeId::ABSENT
            || self.tree.kind(cast) == Kind::Name && self.tree.symbol(cast) == special::VAR
            || self.has_failed(sequence)
        {
            return sequence;
        }
        let element = self.value_type(cast);
        let group = Group::unwritten(Receiver::Value(sequence), self.ty(sequence), "Cast", source);
        let type_arguments = self.universe.list(&[element]);
        self.call_group(Group { type_arguments, ..group }, &[], source)
    }

    fn query_call(
        &mut self,
        sequence: Id,
        name: &'static str,
        inner: Option<Id>,
        lambdas: &[QueryLambda],
        at: NodeId,
    ) -> Id {
        let mut arguments: Vec<Argument> = inner.map(|inner| Argument::plain(inner, at)).into_iter().collect();
        arguments.extend(lambdas.iter().map(|lambda| Argument::plain(self.lambda(at, Some(lambda.clone())), at)));
        let ty = self.ty(sequence);
        if ty != TypeId::ERROR && !self.has_extension_for(ty, Symbol::of("Where")) {
            return refuse!(self, 1936, at, "A query cannot go through a value of type `{}`.", self.spell(ty));
        }
        self.call_unwritten(Receiver::Value(sequence), ty, name, &arguments, at)
    }

    /// Declares the range variables from the parameters, and gives the steps that assign them and the result.
    pub(in crate::engine::check) fn query_body(
        &mut self,
        lambda: &QueryLambda,
        parameters: &[LocalId],
        at: NodeId,
    ) -> (Ids, Id) {
        let (mut steps, mut values) = (Ids::new(), Ids::new());
        for (variables, &parameter) in lambda.parameters.iter().zip(parameters) {
            let whole = self.local(parameter, at);
            for (position, &variable) in variables.iter().enumerate() {
                let value = match self.tuple_elements(self.ty(whole)) {
                    _ if variables.len() == 1 => whole,
                    Some(elements) if position < elements.len() => self.item(whole, position, at),
                    _ => FAILED,
                };
                let local = self.new_local(self.ty(value));
                self.record(variable, self.ty(value));
                self.declare(variable, Meaning::ReadOnly(local, ReadOnly::Range));
                let place = self.local(local, variable);
                steps.push(self.assign(place, value, variable));
                values.push(place);
            }
        }
        if !lambda.packs {
            return (
                steps,
                if lambda.cast == NodeId::ABSENT {
                    self.expression(lambda.value)
                } else {
                    self.query_source(lambda.value, lambda.cast)
                },
            );
        }
        values.extend(lambda.value.present().map(|value| self.value(value)));
        let types: TypeVec = values.iter().map(|value| self.ty(*value)).collect();
        let ty = self.make(Shape::Tuple(0), &types);
        (steps, self.node(Form::Tuple, ty, at, &values))
    }
}
