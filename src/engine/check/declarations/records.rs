//! What primary constructors and records bring without its being written.

use crate::engine::check::Binder;
use crate::engine::check::FAILED;
use crate::engine::check::build::Ids;
use crate::engine::check::calls::Argument;
use crate::engine::check::expressions::Receiver;
use crate::engine::check::model::{Found, Member, MemberId, MemberKind, Parameter, Routine, special};
use crate::engine::check::universe::TypeVec;
use crate::engine::ir::{Form, Id, Slice};
use crate::engine::types::{Category, Shape, TypeId};
use crate::syntax::{Modifiers, NodeId, Op, Symbol};

const TO_STRING: Symbol = Symbol::of("ToString");
const EQUALS: Symbol = Symbol::of("Equals");
const GET_HASH_CODE: Symbol = Symbol::of("GetHashCode");
const DECONSTRUCT: Symbol = Symbol::of("Deconstruct");

impl Binder<'_> {
    /// A primary constructor's parameter lives on as a property of a record, and as a private field of any other type.
    pub(super) fn keep_parameter(&mut self, index: usize, parameter: Parameter) {
        let definition = &self.declared.definitions[index];
        let (ty, modifiers, is_class) = (definition.ty, definition.modifiers, definition.category == Category::Class);
        // The bases may not have their members yet, so their parameters are read from the text.
        let is_inherited = self.supertypes(ty).into_iter().filter_map(|base| self.definition(base)).any(|base| {
            let written = self.tree.children(self.tree.child(base.parts[0].0, 1));
            base.modifiers.has(Modifiers::RECORD)
                && written.iter().any(|node| self.tree.symbol(*node) == parameter.name)
        });
        if is_inherited || !self.own_members(ty, parameter.name).is_empty() {
            return;
        }
        let mut member = Member {
            storage: Some(0),
            modifiers: Modifiers::PRIVATE,
            ..self.new_member(parameter.node, MemberKind::Field, parameter.ty)
        };
        if modifiers.has(Modifiers::RECORD) {
            let init =
                if is_class || modifiers.has(Modifiers::READONLY) { Modifiers::READONLY } else { Modifiers::NONE };
            (member.kind, member.modifiers) = (MemberKind::Property, Modifiers::PUBLIC);
            member.get = self.new_routine(parameter.ty, parameter.node, None);
            member.set = Routine { modifiers: init, ..self.new_routine(TypeId::VOID, parameter.node, None) };
        }
        self.add_member(member);
    }

    pub(super) fn declare_record_methods(&mut self, index: usize, node: NodeId) {
        let definition = &self.declared.definitions[index];
        let (ty, primary) = (definition.ty, definition.primary.map_or(Vec::new(), |id| self.parameters(id).to_vec()));
        let of = |name: &str, ty| Parameter::new(Symbol::of(name), ty);
        let outs = primary
            .iter()
            .map(|it| Parameter { modifiers: Modifiers::OUT, ..Parameter::new(it.name, it.ty) })
            .collect();
        let methods = [
            (TO_STRING, TypeId::STRING, Modifiers::OVERRIDE, vec![]),
            (GET_HASH_CODE, TypeId::INT, Modifiers::OVERRIDE, vec![]),
            (EQUALS, TypeId::BOOL, Modifiers::OVERRIDE, vec![of("obj", TypeId::OBJECT)]),
            (special::operator(Op::Equal), TypeId::BOOL, Modifiers::STATIC, vec![of("left", ty), of("right", ty)]),
            (special::operator(Op::NotEqual), TypeId::BOOL, Modifiers::STATIC, vec![of("left", ty), of("right", ty)]),
            (DECONSTRUCT, TypeId::VOID, Modifiers::NONE, outs),
        ];
        for (name, returns, modifiers, parameters) in methods {
            if !self.own_members(ty, name).is_empty() {
                if name == EQUALS {
                    unsupported!(self, node, "a record with its own Equals");
                }
                continue;
            }
            let slice = Slice { start: self.declared.parameters.len() as u32, len: parameters.len() as u32 };
            self.declared.parameters.extend(parameters);
            let (member, get) =
                (self.new_member(node, MemberKind::Method, returns), self.new_routine(returns, node, None));
            self.add_member(Member {
                name,
                modifiers: modifiers | Modifiers::PUBLIC,
                parameters: slice,
                get,
                ..member
            });
        }
    }

    /// The body of one of the methods above.
    pub(super) fn record_method(&mut self, id: MemberId) -> Id {
        let (member, parameters) = (*self.member(id), self.module.parameters(self.frame.function).to_vec());
        let (ty, at) = (member.owner, member.node);
        let values: Ids = parameters.into_iter().map(|parameter| self.local(parameter, at)).collect();
        let value = match member.name {
            TO_STRING => self.record_text(values[0], at),
            GET_HASH_CODE => {
                let fields = self.record_fields(values[0], at);
                self.call_named(fields, "GetHashCode", &[], at)
            }
            EQUALS => {
                let other = self.retype(values[1], ty);
                let (ours, theirs) = (self.record_fields(values[0], at), self.record_fields(other, at));
                let types = [values[0], values[1]].map(|value| self.call_named(value, "GetType", &[], at));
                let is_one = self.node(Form::Is(ty), TypeId::BOOL, at, &[values[1]]);
                let tests = [
                    is_one,
                    self.call_named(types[0], "Equals", &types[1..], at),
                    self.call_named(ours, "Equals", &[theirs], at),
                ];
                self.all(&tests, at)
            }
            DECONSTRUCT => {
                let mut steps = Ids::new();
                for (position, &place) in values[1..].iter().enumerate() {
                    let found = self.members(ty, self.parameters(id)[position].name).first().copied();
                    let value = found.map_or(FAILED, |found| self.read_member(found, values[0], at));
                    let value = self.convert(value, self.ty(place));
                    steps.push(self.assign(place, value, at));
                }
                return self.block(at, &steps);
            }
            name => {
                let arguments: Vec<_> = values.iter().map(|it| Argument::plain(*it, at)).collect();
                let same = self.call_unwritten(Receiver::Type, TypeId::OBJECT, "Equals", &arguments, at);
                if name == special::operator(Op::Equal) { same } else { self.not(same) }
            }
        };
        self.return_value(value, at)
    }

    fn read_member(&mut self, found: Found, this: Id, at: NodeId) -> Id {
        let term = self.access(found, Receiver::Own(this), at);
        self.read(term, at)
    }

    /// Its fields as a tuple, which knows how to compare and hash them.
    fn record_fields(&mut self, record: Id, at: NodeId) -> Id {
        let types: TypeVec = self.definition(self.ty(record)).map(|it| it.fields[..].into()).unwrap_or_default();
        let fields: Ids =
            (0..).zip(&types).map(|(position, ty)| self.node(Form::Field(position), *ty, at, &[record])).collect();
        if fields.is_empty() {
            return self.int(0, at);
        }
        let ty = self.make(Shape::Tuple(0), &types);
        self.node(Form::Tuple, ty, at, &fields)
    }

    fn record_text(&mut self, this: Id, at: NodeId) -> Id {
        let (ty, mut shown) = (self.ty(this), Vec::new());
        for owner in self.supertypes(ty).into_iter().rev().chain([ty]) {
            let Some(index) = self.definition_index(owner).filter(|_| self.category(owner) != Category::Interface)
            else {
                continue;
            };
            let mut members: Vec<MemberId> = self.member_ids(index).collect();
            members.sort_by_key(|id| self.tree.span(self.member(*id).node));
            members.retain(|id| {
                let member = self.member(*id);
                let is_readable =
                    member.kind == MemberKind::Field || member.kind == MemberKind::Property && member.get.exists();
                is_readable
                    && member.modifiers.has(Modifiers::PUBLIC)
                    && !member.modifiers.has(Modifiers::STATIC | Modifiers::OVERRIDE)
                    && member.parameters.len == 0
            });
            shown.extend(members.into_iter().map(|member| Found { member, owner, distance: 0 }));
        }
        let mut parts = Ids::from_slice(&[self.string(&format!("{} {{ ", self.tree.name(at)), at)]);
        for (position, &found) in shown.iter().enumerate() {
            let label = format!(
                "{}{} = ",
                if position == 0 { "" } else { ", " },
                self.tree.text(self.member(found.member).name)
            );
            parts.extend([self.string(&label, at), self.read_member(found, this, at)]);
        }
        parts.push(self.string(if shown.is_empty() { "}" } else { " }" }, at));
        self.node(Form::Concat, TypeId::STRING, at, &parts)
    }
}
