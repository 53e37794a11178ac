//! Patterns, as tests that also assign their variables.

use super::coverage::{Coverage, Ranges};
use super::places::Receiver;
use crate::engine::check::build::{Ids, mark};
use crate::engine::check::calls::Argument;
use crate::engine::check::model::special;
use crate::engine::check::scopes::Meaning;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Shape, TypeId};
use crate::syntax::{Kind, NodeId, Op, Symbol};

struct Test {
    holds: Id,
    /// The input with the type that it is known to have when the test holds.
    narrowed: Id,
    /// Exactly what it matches, if that is known.
    values: Option<Ranges>,
    /// Set if it is just a constant.
    constant: Option<Id>,
}

impl Test {
    fn of(holds: Id, narrowed: Id) -> Test {
        Test { holds, narrowed, values: None, constant: None }
    }
}

impl Binder<'_> {
    pub(super) fn is_pattern(&mut self, node: NodeId) -> Id {
        let (input, pattern, mut steps) = (self.value(self.tree.child(node, 0)), self.tree.child(node, 1), Ids::new());
        let input = self.reusable(input, &mut steps);
        if let Some(ty) = self.pattern_type(pattern) {
            // The old form of `is` takes any type, and never counts as certain.
            return match self.has_failed(input) || ty == TypeId::ERROR {
                true => FAILED,
                false => {
                    let test = self.node(Form::Is(self.non_nullable(ty)), TypeId::BOOL, node, &[input]);
                    self.after(&steps, test)
                }
            };
        }
        let test = self.pattern(pattern, input);
        if test.values.as_ref().is_some_and(Ranges::is_empty) {
            return refuse!(
                self,
                8518,
                node,
                "No value of type `{}` can match this pattern.",
                self.spell(self.ty(input))
            );
        }
        // The input counts as read even if the pattern ignores it.
        steps.push(input);
        self.after(&steps, test.holds)
    }

    /// The test of a `Case` or an `Arm`, with its `when`. `code` is the error if earlier ones leave it nothing.
    pub(in crate::engine::check) fn guarded_pattern(
        &mut self,
        node: NodeId,
        input: Id,
        covered: &mut Coverage,
        code: u16,
    ) -> Id {
        let (pattern, guard) = (self.tree.child(node, 0), self.tree.child(node, 1));
        let (test, all) = (self.pattern(pattern, input), self.all_values(self.ty(input)));
        let constant = test.constant.and_then(|id| Some((self.constant(id)?, self.ty(id))));
        let is_repeated = constant
            .is_some_and(|(form, ty)| covered.constants.iter().any(|it| it.1 == ty && self.same_constant(it.0, form)));
        let narrowed = self.ty(test.narrowed);
        let is_subsumed = test.values.as_ref().unwrap_or(&all).minus(&covered.ranges).is_empty()
            || narrowed != self.ty(input) && covered.types.clone().into_iter().any(|ty| self.is_subtype(narrowed, ty));
        if is_repeated && code == 8120 && guard == NodeId::ABSENT {
            refuse!(self, 152, node, "The switch already has a case for {}.", self.quote(pattern));
        } else if (is_repeated || is_subsumed) && !self.has_failed(test.holds) {
            refuse!(
                self,
                code,
                pattern,
                "This case can never be reached: those before it already take all its values."
            );
        }
        if guard != NodeId::ABSENT {
            let guard = self.condition(guard);
            return self.and(test.holds, guard);
        }
        covered.constants.extend(constant);
        let is_type =
            matches!(self.tree.kind(pattern), Kind::Declaration | Kind::Name | Kind::Predefined) && constant.is_none();
        covered.types.extend((is_type && narrowed != self.ty(input)).then_some(narrowed));
        covered.ranges = covered.ranges.union(&test.values.unwrap_or_default());
        if covered.ranges != all || self.has_failed(test.holds) {
            return test.holds;
        }
        // Nothing is left, which the flow analysis must know.
        let always = self.boolean(true, node);
        let exhausted = self.after(&[test.holds], always);
        self.marked(exhausted, mark::EXHAUSTIVE)
    }

    /// `Some` if the pattern is just the name of a type.
    fn pattern_type(&mut self, node: NodeId) -> Option<TypeId> {
        let node = self.original(node);
        let name = self.tree.symbol(node);
        match self.tree.kind(node) {
            Kind::Predefined | Kind::ArrayType | Kind::NullableType | Kind::TupleType => Some(self.value_type(node)),
            Kind::Name if name == special::DISCARD || self.find_variable(name).is_some() => None,
            Kind::Name | Kind::Member => self.quietly(|binder| binder.value_type(node)),
            _ => None,
        }
    }

    /// `input` can be read again and again.
    fn pattern(&mut self, node: NodeId, input: Id) -> Test {
        if !self.enter(node) {
            return Test::of(FAILED, FAILED);
        }
        let (tree, first) = (self.tree, self.tree.child(node, 0));
        let test = match tree.kind(node) {
            Kind::Paren => self.pattern(first, input),
            Kind::Name if tree.symbol(node) == special::DISCARD => self.anything(input, node),
            Kind::Declaration => {
                let test = match self.declared_type(first) {
                    Some(ty) => self.type_test(input, ty, node),
                    None => self.anything(input, node),
                };
                self.designate(test, node)
            }
            Kind::Tuple if tree.kind(first) == Kind::Declaration => self.positional(Test::of(Id::NOTHING, input), node),
            Kind::RelationalPattern => self.comparison(tree.op(node), first, input, node),
            Kind::LogicalPattern => self.logical_pattern(node, input),
            Kind::RecursivePattern => self.recursive_pattern(node, input),
            Kind::ListPattern => Test::of(self.list_pattern(node, input), input),
            _ => match self.pattern_type(node) {
                Some(ty) => self.type_test(input, ty, node),
                None => self.comparison(Op::Equal, node, input, node),
            },
        };
        self.depth -= 1;
        if self.has_failed(input) { Test::of(FAILED, FAILED) } else { test }
    }

    fn anything(&mut self, input: Id, at: NodeId) -> Test {
        Test { values: Some(self.all_values(self.ty(input))), ..Test::of(self.always(true, at), input) }
    }

    /// Declares the node's variable, if it has one, and assigns it when the test holds.
    fn designate(&mut self, test: Test, node: NodeId) -> Test {
        if matches!(self.tree.symbol(node), Symbol::NONE | special::DISCARD) {
            return test;
        }
        let local = self.new_variable(node, self.ty(test.narrowed));
        self.declare(node, Meaning::Local(local));
        let (variable, always) = (self.local(local, node), self.boolean(true, node));
        let assign = self.assign(variable, test.narrowed, node);
        let assign = self.after(&[assign], always);
        Test { holds: self.and(test.holds, assign), ..test }
    }

    fn type_test(&mut self, input: Id, ty: TypeId, at: NodeId) -> Test {
        let from = self.ty(input);
        if from == TypeId::ERROR || ty == TypeId::ERROR {
            return Test::of(FAILED, FAILED);
        } else if self.shape(ty) == Shape::Nullable {
            refuse!(
                self,
                8116,
                at,
                "A pattern cannot use a nullable type. Write `{}`.",
                self.spell(self.non_nullable(ty))
            );
        } else if !self.may_be(self.non_nullable(from), ty) && !self.is_open(from) && !self.is_open(ty) {
            refuse!(
                self,
                8121,
                at,
                "A value of type `{}` can never be of type `{}`.",
                self.spell(from),
                self.spell(ty)
            );
        }
        let narrowed = self.retype(input, ty);
        if self.is_value_type(from) && self.shape(from) != Shape::Nullable && self.is_subtype(from, ty) {
            return Test { narrowed, ..self.anything(input, at) };
        }
        let values = (self.admits_null(from) && self.is_subtype(self.non_nullable(from), ty)).then(Ranges::present);
        Test { values, ..Test::of(self.node(Form::Is(ty), TypeId::BOOL, at, &[input]), narrowed) }
    }

    /// Compares with a constant.
    fn comparison(&mut self, op: Op, written: NodeId, input: Id, at: NodeId) -> Test {
        let (from, mut constant) = (self.ty(input), self.expression(written));
        let inner = self.non_nullable(from);
        if self.has_failed(constant) || from == TypeId::ERROR {
            return Test::of(FAILED, input);
        }
        let is_null = self.is_null_literal(constant);
        let is_general = self.shape(inner) != Shape::Simple && !self.is_value_type(inner) || inner == TypeId::OBJECT;
        if is_null || !is_general || !self.converts(constant, inner) && !self.is_type_parameter(inner) {
            constant =
                if is_null && self.shape(from) == Shape::Nullable { constant } else { self.convert(constant, inner) };
        }
        if self.has_failed(constant) {
            return Test::of(FAILED, input);
        } else if self.constant(constant).is_none() {
            return Test::of(
                refuse!(self, 150, written, "A constant is needed here, such as a number or a text in quotes."),
                input,
            );
        }
        self.keep_only_constants(constant);
        let ty = self.ty(constant);
        if op != Op::Equal && !self.underlying(ty).is_numeric() {
            return Test::of(refuse!(self, 8781, at, "`{}` in a pattern needs a number.", op.text()), input);
        }
        let constant_of = |test| Test { constant: Some(constant).filter(|_| op == Op::Equal), ..test };
        if is_null {
            return constant_of(Test { values: Some(Ranges::null()), ..Test::of(self.is_null(input), input) });
        }
        let narrowed = self.retype(input, ty);
        let mut holds = match self.constant(constant) {
            Some(Form::Real(value)) if value.is_nan() => self.operate(Op::NotEqual, narrowed, narrowed, at),
            _ => self.operate(op, narrowed, constant, at),
        };
        if from != ty {
            let is_that = self.node(Form::Is(ty), TypeId::BOOL, at, &[input]);
            holds = self.and(is_that, holds);
        }
        constant_of(Test { values: self.values_that_are(op, constant, from), ..Test::of(holds, narrowed) })
    }

    fn logical_pattern(&mut self, node: NodeId, input: Id) -> Test {
        let (op, variables) = (self.tree.op(node), self.scopes.variables.len());
        let left = self.pattern(self.tree.child(node, 0), input);
        if op == Op::Not {
            let values = left.values.map(|values| self.all_values(self.ty(input)).minus(&values));
            return Test { values, ..Test::of(self.not(left.holds), input) };
        }
        let right = self.pattern(self.tree.child(node, 1), if op == Op::And { left.narrowed } else { input });
        if op == Op::Or && self.scopes.variables.len() > variables {
            refuse!(self, 8780, node, "A pattern with `or` cannot declare a variable.");
        }
        let is_narrowed = op == Op::And && self.ty(left.narrowed) != self.ty(input);
        let both = left.values.zip(right.values).filter(|_| !is_narrowed);
        let values =
            both.map(|(one, other)| if op == Op::And { one.minus(&one.minus(&other)) } else { one.union(&other) });
        let holds = self.binary(op, TypeId::BOOL, node, left.holds, right.holds);
        Test { values, ..Test::of(holds, if op == Op::And { right.narrowed } else { input }) }
    }

    fn recursive_pattern(&mut self, node: NodeId, input: Id) -> Test {
        let tree = self.tree;
        let ty = tree.child(node, 0).present().map_or(self.non_nullable(self.ty(input)), |ty| self.value_type(ty));
        let mut test = self.type_test(input, ty, node);
        if let Some(positional) = tree.child(node, 1).present() {
            test = self.positional(test, positional);
        }
        let mut tests = Ids::from_slice(&[test.holds]);
        for &property in tree.children(tree.child(node, 2)) {
            let ty = self.ty(test.narrowed);
            let value = match tree.kind(property) {
                _ if ty == TypeId::ERROR => FAILED,
                Kind::Argument if !tree.name(property).contains('.') => {
                    let term = self.member_of(Receiver::Value(test.narrowed), ty, property, false);
                    let value = self.read(term, property);
                    self.typed(value)
                }
                _ => unsupported!(self, property, "a pattern on a member of a member"),
            };
            tests.push(self.subpattern(tree.child(property, 0), value));
            test.values = None;
        }
        test.holds = self.all(&tests, node);
        self.designate(test, node)
    }

    /// Adds the tests of the patterns in `list` on the parts of the value.
    fn positional(&mut self, test: Test, list: NodeId) -> Test {
        let (patterns, mut steps, mut tests) = (self.tree.children(list), Ids::new(), Ids::new());
        if self.ty(test.narrowed) == TypeId::OBJECT {
            return Test::of(unsupported!(self, list, "a pattern of parts on an object"), FAILED);
        }
        for (part, &pattern) in self.split(test.narrowed, patterns.len(), &mut steps, list).into_iter().zip(patterns) {
            let is_named = self.tree.kind(pattern) == Kind::Argument;
            tests.push(self.subpattern(if is_named { self.tree.child(pattern, 0) } else { pattern }, part));
        }
        let all = self.all(&tests, list);
        let all = self.after(&steps, all);
        Test::of(if test.holds == Id::NOTHING { all } else { self.and(test.holds, all) }, test.narrowed)
    }

    fn subpattern(&mut self, node: NodeId, value: Id) -> Id {
        let mut steps = Ids::new();
        let value = self.spill(value, &mut steps);
        let holds = self.pattern(node, value).holds;
        self.after(&steps, holds)
    }

    /// `[first, .., last]`
    fn list_pattern(&mut self, node: NodeId, input: Id) -> Id {
        let (tree, ty) = (self.tree, self.ty(input));
        let patterns = tree.children(node);
        let spread = patterns.iter().position(|pattern| tree.kind(*pattern) == Kind::Spread);
        let (length, least) =
            (self.length_of(input, node), self.int((patterns.len() - usize::from(spread.is_some())) as i64, node));
        let mut tests = Ids::from_slice(&[self.type_test(input, ty, node).holds]);
        tests.push(self.operate(if spread.is_some() { Op::GreaterOrEqual } else { Op::Equal }, length, least, node));
        for (position, &pattern) in patterns.iter().enumerate() {
            let (from_start, after) =
                (self.int(position as i64, pattern), self.int((patterns.len() - position) as i64, pattern));
            let from_end = self.operate(Op::Subtract, length, after, pattern);
            if spread != Some(position) {
                let element = self.element_at(
                    input,
                    if spread.is_some_and(|it| it < position) { from_end } else { from_start },
                    pattern,
                );
                tests.push(self.subpattern(pattern, element));
            } else if let Some(inner) = tree.child(pattern, 0).present() {
                let one = self.int(1, pattern);
                let to = self.operate(Op::Add, from_end, one, pattern);
                let part = self.part_of(input, from_start, to, pattern);
                tests.push(self.subpattern(inner, part));
            }
        }
        self.all(&tests, node)
    }

    pub(in crate::engine::check) fn element_at(&mut self, sequence: Id, index: Id, at: NodeId) -> Id {
        match (self.ty(sequence), self.array_parts(self.ty(sequence))) {
            (TypeId::ERROR, _) => FAILED,
            (TypeId::STRING, _) => self.node(Form::CharAt, TypeId::CHAR, at, &[sequence, index]),
            (_, Some((element, 1))) => self.node(Form::Element, element, at, &[sequence, index]),
            (ty, _) => {
                let arguments = [Argument::plain(index, at)];
                let term = self.indexer(Receiver::Value(sequence), ty, &arguments, Ids::new(), at);
                self.read(term, at)
            }
        }
    }
}
