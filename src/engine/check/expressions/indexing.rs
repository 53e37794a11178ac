//! Square brackets: elements, characters, indexers, `^1` and ranges.

use super::places::{Lock, Place, Property, Receiver, Term};
use crate::engine::check::build::Ids;
use crate::engine::check::calls::{Argument, Arguments};
use crate::engine::check::model::{MemberKind, special};
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{TypeId, TypeList};
use crate::syntax::{Kind, NodeId, Op, Symbol};

impl Binder<'_> {
    pub(super) fn index(&mut self, node: NodeId) -> Term {
        let tree = self.tree;
        let (target, written) = (tree.child(node, 0), tree.children(node).get(1..).unwrap_or_default());
        let (mut receiver, ty) = match self.receiver(target) {
            Ok(receiver) => receiver,
            Err(term) => {
                self.read(term, target);
                self.abandon_written(written);
                return Term::Value(FAILED);
            }
        };
        let mut steps = Ids::new();
        let first = self.bare_original(tree.child(node, 1));
        if let (Receiver::Value(value), [_]) = (&mut receiver, written) {
            if tree.kind(first) == Kind::Range {
                return Term::Value(self.slice(*value, first, node));
            } else if self.counts_from_end(first) {
                *value = self.reusable(*value, &mut steps);
            }
        }
        match (&receiver, self.array_parts(ty)) {
            (Receiver::Value(array), Some((element, rank))) => {
                if rank != written.len() {
                    self.abandon_written(written);
                    return Term::Value(refuse!(
                        self,
                        22,
                        node,
                        "This array needs {rank} index(es) in its square brackets."
                    ));
                }
                let mut operands = Ids::from_slice(&[*array]);
                operands.extend(
                    written.iter().map(|index| self.position(*index, Some(*array).filter(|_| rank == 1), true)),
                );
                let guard = steps.first().copied().unwrap_or(Id::NOTHING);
                Term::Place(Place::Variable {
                    id: self.node(Form::Element, element, node, &operands),
                    guard,
                    lock: None,
                })
            }
            (Receiver::Value(text), None) if ty == TypeId::STRING => {
                let [index] = written else {
                    return Term::Value(refuse!(self, 1501, node, "A string takes one index."));
                };
                let index = self.position(*index, Some(*text), false);
                let id = self.node(Form::CharAt, TypeId::CHAR, node, &[*text, index]);
                Term::Place(Place::Variable {
                    id,
                    guard: steps.first().copied().unwrap_or(Id::NOTHING),
                    lock: Some(Lock::Fixed),
                })
            }
            (Receiver::Value(value), None) if self.counts_from_end(first) && written.len() == 1 => {
                let index = self.position(written[0], Some(*value), false);
                self.indexer(receiver, ty, &[Argument::plain(index, first)], steps, node)
            }
            _ => {
                let arguments: Arguments = self.bind_arguments(written);
                self.indexer(receiver, ty, &arguments, steps, node)
            }
        }
    }

    pub(super) fn indexer(
        &mut self,
        receiver: Receiver,
        ty: TypeId,
        arguments: &[Argument],
        mut steps: Ids,
        node: NodeId,
    ) -> Term {
        let candidates = self.members(ty, special::INDEXER);
        if candidates.is_empty() {
            return Term::Value(match self.real_members(ty).contains(&"this") {
                true => unsupported!(self, node, "the indexer of {}", self.spell(ty)),
                false => refuse!(self, 21, node, "Square brackets cannot follow a value of type `{}`.", self.spell(ty)),
            });
        }
        let selection = match self.resolve(&candidates, TypeList::default(), arguments) {
            Ok(selection) => selection,
            Err(failure) => return Term::Value(self.explain(failure, &candidates, "this", arguments, node)),
        };
        let Some(receiver) = self.fit_receiver(selection.found, receiver, node) else { return Term::Value(FAILED) };
        let mut values = Ids::new();
        self.complete_arguments(selection, arguments, &mut values, &mut steps, node);
        Term::Place(Place::Property(Box::new(Property { found: selection.found, receiver, arguments: values, steps })))
    }

    fn counts_from_end(&self, node: NodeId) -> bool {
        self.tree.kind(node) == Kind::Prefix && self.tree.op(node) == Op::Xor
    }

    /// An index or a size as an `int`. `within` is what `^1` counts in, and arrays also take wider integers.
    pub(super) fn position(&mut self, node: NodeId, within: Option<Id>, is_array: bool) -> Id {
        let bare = self.tree.bare(node);
        if self.tree.kind(node) == Kind::Choice {
            let within = within.filter(|within| self.is_pure(*within));
            return self.choose(node, false, &|binder, child| binder.position(child, within, is_array));
        }
        if let Some(within) = within.filter(|_| self.counts_from_end(bare)) {
            let (length, back) = (self.length_of(within, node), self.value_as(self.tree.child(bare, 0), TypeId::INT));
            return self.binary(Op::Subtract, TypeId::INT, node, length, back);
        }
        let value = self.expression(node);
        if self.converts(value, TypeId::INT) {
            return self.convert(value, TypeId::INT);
        } else if !is_array {
            return refuse!(self, 1503, node, "An index must be an `int`, but this is {}.", self.describe(value));
        }
        match self.ty(value) {
            TypeId::UINT | TypeId::LONG | TypeId::ULONG => self.narrow_position(value, node),
            _ => self.convert(value, TypeId::INT),
        }
    }

    /// One that does not fit in an `int` becomes -1, which fails in the same way.
    fn narrow_position(&mut self, value: Id, at: NodeId) -> Id {
        let (known, mut steps) = (self.integer(value).and_then(|it| i32::try_from(it).ok()), Ids::new());
        let wide = self.reusable(value, &mut steps);
        let [bits, narrow] =
            [TypeId::ULONG, TypeId::INT].map(|ty| self.node(Form::Convert { checked: false }, ty, at, &[wide]));
        let greatest = self.leaf(Form::Int(i32::MAX.into()), TypeId::ULONG, at);
        let parts = [self.binary(Op::Greater, TypeId::BOOL, at, bits, greatest), self.int(-1, at), narrow];
        let position = self.node(Form::If, TypeId::INT, at, &parts);
        let position = self.after(&steps, position);
        known.map_or(position, |known| self.folded(position, &[value], Form::Int(known.into())))
    }

    /// The `Length` or `Count` of a value that can be read again.
    pub(super) fn length_of(&mut self, value: Id, at: NodeId) -> Id {
        let ty = self.ty(value);
        if ty == TypeId::STRING || self.array_parts(ty).is_some() {
            return self.node(Form::Length, TypeId::INT, at, &[value]);
        }
        let found = ["Length", "Count"].iter().find_map(|name| self.members(ty, Symbol::of(name)).first().copied());
        let Some(found) = found.filter(|it| {
            self.member(it.member).kind == MemberKind::Property && self.member(it.member).ty == TypeId::INT
        }) else {
            return refuse!(self, 21, at, "A value of type `{}` has no length to count back from.", self.spell(ty));
        };
        let term = self.access(found, Receiver::Value(value), at);
        self.read(term, at)
    }

    fn slice(&mut self, value: Id, range: NodeId, at: NodeId) -> Id {
        let mut steps = Ids::new();
        let value = self.spill(value, &mut steps);
        let from = match self.tree.child(range, 0).present() {
            Some(from) => self.position(from, Some(value), false),
            None => self.int(0, at),
        };
        let from = self.spill(from, &mut steps);
        let to = match self.tree.child(range, 1).present() {
            Some(to) => self.position(to, Some(value), false),
            None => self.length_of(value, at),
        };
        let part = self.part_of(value, from, to, at);
        self.after(&steps, part)
    }

    /// The part of a string, an array or a list between two positions. `from` is read twice.
    pub(super) fn part_of(&mut self, value: Id, from: Id, to: Id, at: NodeId) -> Id {
        let ty = self.ty(value);
        if let Some((_, 1)) = self.array_parts(ty) {
            return self.node(Form::Subarray, ty, at, &[value, from, to]);
        }
        let name = if ty == TypeId::STRING { "Substring" } else { "Slice" };
        if self.members(ty, Symbol::of(name)).is_empty() && !self.real_members(ty).contains(&name) {
            return refuse!(self, 1503, at, "A range cannot be taken of a value of type `{}`.", self.spell(ty));
        }
        let length = self.binary(Op::Subtract, TypeId::INT, at, to, from);
        self.call_named(value, name, &[from, length], at)
    }
}
