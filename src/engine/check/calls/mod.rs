//! Calls: their arguments, the choice among overloads, and lambdas and method groups as values.

mod arguments;
mod emission;
mod failures;
mod groups;
mod inference;
mod lambdas;
mod overloads;

use rustc_hash::FxHashMap;

pub use self::arguments::{Argument, Arguments};
use self::lambdas::Lambda;
use self::overloads::Failure;
pub use self::overloads::Selection;
use super::build::mark;
use super::conversions::constants::fits;
use super::expressions::{Receiver, Term};
use super::model::{Found, FoundVec, MemberId, MemberKind, special};
use super::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Category, Shape, TypeId, TypeList};
use crate::syntax::{Kind, NodeId, Symbol};

/// A value that waits for the type that it is to have.
pub enum Pending {
    Lambda(Lambda),
    Group(Group),
    New,
    /// Each element, and whether it is spread.
    Collection(Vec<(Id, bool)>),
    /// `out var x` or `out _`.
    OutVariable,
}

impl Pending {
    pub fn description(&self) -> &'static str {
        match self {
            Pending::Lambda(_) => "a lambda",
            Pending::Group(_) => "a method that is not called",
            Pending::New => "`new()`",
            Pending::Collection(_) => "a collection",
            Pending::OutVariable => "an `out` variable",
        }
    }
}

/// The methods of one name.
#[derive(Clone)]
pub struct Group {
    pub receiver: Receiver,
    pub ty: TypeId,
    pub name: Symbol,
    /// The name, if the call is one that the text only implies.
    pub unwritten_name: &'static str,
    pub type_arguments: TypeList,
    pub local: Option<MemberId>,
    pub node: NodeId,
}

impl Group {
    pub fn unwritten(receiver: Receiver, ty: TypeId, name: &'static str, node: NodeId) -> Group {
        Group {
            receiver,
            ty,
            name: Symbol::of(name),
            unwritten_name: name,
            type_arguments: TypeList::default(),
            local: None,
            node,
        }
    }
}

/// The method that a call stands for.
#[derive(Clone, Copy)]
pub struct Callee {
    selection: Selection,
    is_extension: bool,
}

/// All that decides a call into the library whose arguments have types.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CallKey {
    name: Symbol,
    ty: TypeId,
    is_static: bool,
    /// Each argument's type, and above it its mode and the types that it fits as a constant.
    arguments: [u32; 4],
}

pub type Resolutions = FxHashMap<CallKey, Callee>;

impl Binder<'_> {
    pub(super) fn wait(&mut self, pending: Pending, at: NodeId) -> Id {
        self.pending.push(pending);
        self.leaf(Form::Pending(self.pending.len() as u32 - 1), TypeId::UNTYPED, at)
    }

    pub(super) fn call(&mut self, node: NodeId) -> Id {
        let tree = self.tree;
        let (callee, written) = (self.original(tree.child(node, 0)), tree.children(node).get(1..).unwrap_or_default());
        if tree.symbol(callee) == const { Symbol::of("nameof") }
            && tree.kind(callee) == Kind::Name
            && written.len() == 1
        {
            return self.name_of(node);
        }
        let group = match self.term(callee, true) {
            Term::Methods(group) => group,
            term => self.delegate_group(term, callee),
        };
        let arguments = self.bind_arguments(written);
        self.call_group(group, &arguments, node)
    }

    /// The `Invoke` of something that is called but is no method.
    fn delegate_group(&mut self, term: Term, node: NodeId) -> Group {
        let value = match term {
            Term::Type(ty) if ty != TypeId::ERROR => {
                refuse!(
                    self,
                    1955,
                    node,
                    "`{}` is a type, not a method. Write `new` before it to make an object.",
                    self.spell(ty)
                )
            }
            term => self.read(term, node),
        };
        let mut ty = self.ty(value);
        if ty != TypeId::ERROR && self.category(ty) != Category::Delegate {
            refuse!(
                self,
                149,
                node,
                "`{}` is not a method, so it cannot be called. Is an operator missing?",
                self.quote(node)
            );
            ty = TypeId::ERROR;
        }
        Group::unwritten(Receiver::Value(value), ty, "Invoke", node)
    }

    pub(super) fn call_named(&mut self, target: Id, name: &'static str, values: &[Id], at: NodeId) -> Id {
        let arguments: Arguments = values.iter().map(|value| Argument::plain(*value, at)).collect();
        self.call_unwritten(Receiver::Value(target), self.ty(target), name, &arguments, at)
    }

    pub(super) fn call_unwritten(
        &mut self,
        receiver: Receiver,
        ty: TypeId,
        name: &'static str,
        arguments: &[Argument],
        at: NodeId,
    ) -> Id {
        self.call_group(Group::unwritten(receiver, ty, name, at), arguments, at)
    }

    pub(super) fn call_group(&mut self, group: Group, arguments: &[Argument], at: NodeId) -> Id {
        if group.ty == TypeId::ERROR || arguments.iter().any(|argument| self.has_failed(argument.value)) {
            let known = self.sure_return_type(&group);
            self.abandon(arguments);
            return known.map_or(FAILED, |ty| self.leaf(Form::Nothing, ty, at));
        }
        if self.shape(group.ty) == Shape::Nullable
            && let Some(call) = self.call_nullable(&group, arguments, at)
        {
            return call;
        }
        let key = self.call_key(&group, arguments);
        let callee = match key.and_then(|key| self.resolutions.get(&key)) {
            Some(callee) => *callee,
            None => match self.select(&group, arguments) {
                Ok(callee) => {
                    self.resolutions.extend(key.map(|key| (key, callee)));
                    callee
                }
                Err(failure) => return self.explain_call(failure, &group, arguments),
            },
        };
        self.call_callee(callee, group, arguments, at)
    }

    fn call_callee(&mut self, callee: Callee, group: Group, arguments: &[Argument], at: NodeId) -> Id {
        let found = callee.selection.found;
        if callee.is_extension {
            let arguments = self.with_receiver(&group, arguments);
            self.require_access(found, None, group.node);
            return self.emit_call(callee.selection, Receiver::Type, &arguments, at);
        }
        let receiver = if group.local.is_some() {
            Some(Receiver::Type)
        } else {
            self.fit_receiver(found, group.receiver, group.node)
        };
        match receiver {
            Some(receiver) => self.emit_call(callee.selection, receiver, arguments, at),
            None => self.abandon(arguments),
        }
    }

    /// What every overload returns, which keeps a broken call from hiding the types around it.
    fn sure_return_type(&mut self, group: &Group) -> Option<TypeId> {
        let candidates = if self.report.is_halted { return None } else { self.candidates(group) };
        let ty = self.member(candidates.first()?.member).ty;
        (!self.is_open(ty) && candidates.iter().all(|found| self.member(found.member).ty == ty)).then_some(ty)
    }

    fn call_key(&self, group: &Group, arguments: &[Argument]) -> Option<CallKey> {
        let is_plain = |ty: TypeId| {
            let info = self.universe.table.info(ty);
            !info.has_user && !info.is_open && ty != TypeId::UNTYPED
        };
        let is_static = matches!(group.receiver, Receiver::Type);
        let mut key = CallKey { name: group.name, ty: group.ty, is_static, arguments: [u32::MAX; 4] };
        if arguments.len() > 4 || group.local.is_some() || group.type_arguments.len > 0 || !is_plain(group.ty) {
            return None;
        }
        for (slot, argument) in key.arguments.iter_mut().zip(arguments) {
            let ty = self.ty(argument.value);
            if !is_plain(ty) || argument.name != Symbol::NONE || self.is_marked(argument.value, mark::FLEXIBLE) {
                return None;
            }
            let fitted = self.integer(argument.value).map_or(0, |value| {
                let narrow = [TypeId::SBYTE, TypeId::BYTE, TypeId::SHORT, TypeId::USHORT, TypeId::ULONG];
                narrow.iter().fold(u32::from(value == 0), |bits, ty| bits << 1 | u32::from(fits(value, *ty)))
            });
            *slot = ty.0 | fitted << 24 | (argument.mode as u32) << 30;
        }
        (is_static || self.declared.extensions.is_empty()).then_some(key)
    }

    fn candidates(&mut self, group: &Group) -> FoundVec {
        let Some(member) = group.local else {
            let mut candidates = self.members(group.ty, group.name);
            candidates.retain(|found| self.member(found.member).kind == MemberKind::Method);
            return candidates;
        };
        smallvec::smallvec![Found { member, owner: TypeId::VOID, distance: 0 }]
    }

    fn select(&mut self, group: &Group, arguments: &[Argument]) -> Result<Callee, Failure> {
        let all = self.candidates(group);
        let mut suited = all.clone();
        suited.retain(|found| match group.receiver {
            Receiver::Implicit if self.context.this.is_some() => true,
            Receiver::Type | Receiver::Implicit => self.member(found.member).is_static() || group.local.is_some(),
            _ => !self.member(found.member).is_static(),
        });
        let mut failure = match self.resolve(&suited, group.type_arguments, arguments) {
            Ok(selection) => return Ok(Callee { selection, is_extension: false }),
            Err(failure) => failure,
        };
        if !matches!(group.receiver, Receiver::Type | Receiver::Implicit | Receiver::Base(_))
            && !matches!(failure, Failure::Ambiguous(..))
        {
            for own in [true, false] {
                let extensions = self.extensions_for(group.ty, group.name, own);
                if extensions.is_empty() {
                    continue;
                }
                let arguments = self.with_receiver(group, arguments);
                match self.resolve_extension(&extensions, group.type_arguments, &arguments) {
                    Ok(selection) => return Ok(Callee { selection, is_extension: true }),
                    Err(other) => failure = failure.or_extension(other),
                }
            }
        }
        // A method that suits all but the receiver gives the clearer error later.
        if suited.len() < all.len() {
            match self.resolve(&all, group.type_arguments, arguments) {
                Ok(selection) => return Ok(Callee { selection, is_extension: false }),
                Err(other) if matches!(failure, Failure::NoCandidates) => failure = other,
                Err(_) => {}
            }
        }
        Err(failure)
    }

    /// The extension methods whose first parameter has a shape that the type has too.
    fn extensions_for(&mut self, ty: TypeId, name: Symbol, own: bool) -> FoundVec {
        let mut extensions = self.extensions(name, own);
        let shapes = if extensions.is_empty() { return extensions } else { self.supertypes(ty) };
        extensions.retain(|found| {
            let this = self.parameters(found.member)[0].ty;
            match self.shape(this) {
                Shape::Parameter(_) => true,
                Shape::Simple => this == ty || this == TypeId::OBJECT,
                shape => self.shape(ty) == shape || shapes.iter().any(|ty| self.shape(*ty) == shape),
            }
        });
        extensions
    }

    pub(super) fn has_extension_for(&mut self, ty: TypeId, name: Symbol) -> bool {
        [true, false].into_iter().any(|own| !self.extensions_for(ty, name, own).is_empty())
    }

    fn receiver_value(&mut self, group: &Group) -> Id {
        match &group.receiver {
            Receiver::Own(value) if self.is_user_struct(group.ty) => {
                self.node(Form::Clone, group.ty, group.node, &[*value])
            }
            Receiver::Value(value) | Receiver::Own(value) | Receiver::Base(value) => *value,
            Receiver::Variable(place) => self.load(place, group.node),
            Receiver::Type | Receiver::Implicit => FAILED,
        }
    }

    fn with_receiver(&mut self, group: &Group, arguments: &[Argument]) -> Arguments {
        let receiver = Argument::plain(self.receiver_value(group), self.tree.child(group.node, 0));
        std::iter::once(receiver).chain(arguments.iter().copied()).collect()
    }

    /// The methods of `T?`, which may be called on null.
    fn call_nullable(&mut self, group: &Group, arguments: &[Argument], at: NodeId) -> Option<Id> {
        let value = Some(self.receiver_value(group)).filter(|_| !matches!(group.receiver, Receiver::Type))?;
        Some(match (self.tree.name(group.node), arguments) {
            ("GetValueOrDefault", _) => self.value_or_default(group, arguments, at),
            ("ToString", []) => self.node(Form::Concat, TypeId::STRING, at, &[value]),
            ("Equals", [other]) => {
                self.call_unwritten(Receiver::Type, TypeId::OBJECT, "Equals", &[Argument::plain(value, at), *other], at)
            }
            ("GetHashCode", []) => {
                let value = self.value_or_default(group, &[], at);
                self.call_named(value, "GetHashCode", &[], at)
            }
            _ => return None,
        })
    }

    fn value_or_default(&mut self, group: &Group, arguments: &[Argument], at: NodeId) -> Id {
        let (value, ty, mut steps) =
            (self.receiver_value(group), self.non_nullable(group.ty), super::build::Ids::new());
        let value = self.spill(value, &mut steps);
        let otherwise = match arguments {
            [] => self.default_value(ty, at),
            [argument] => self.convert(argument.value, ty),
            _ => return refuse!(self, 1501, at, "`GetValueOrDefault` takes at most one argument."),
        };
        let parts = [self.is_null(value), self.spill(otherwise, &mut steps), self.retype(value, ty)];
        let either = self.node(Form::If, ty, at, &parts);
        self.after(&steps, either)
    }

    /// The `Invoke` of a delegate type.
    fn invoke_of(&self, ty: TypeId) -> Option<Found> {
        self.own_members(ty, special::INVOKE).first().copied().filter(|_| self.category(ty) == Category::Delegate)
    }
}
