//! Says why no method suits a call.

use super::overloads::Failure;
use super::{Argument, Group, Pending};
use crate::engine::check::expressions::Receiver;
use crate::engine::check::model::{Found, FoundVec, MemberId, Mode};
use crate::engine::check::universe::TypeVec;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Category, TypeId};
use crate::syntax::{NodeId, Symbol};

impl Binder<'_> {
    #[cold]
    pub(super) fn explain_call(&mut self, failure: Failure, group: &Group, arguments: &[Argument]) -> Id {
        if self.report.is_quiet {
            return self.fail(1503, group.node, None);
        }
        let name = if group.unwritten_name.is_empty() { self.tree.name(group.node) } else { group.unwritten_name };
        let mut candidates = self.candidates(group);
        if !matches!(group.receiver, Receiver::Type | Receiver::Implicit) {
            candidates.extend([true, false].into_iter().flat_map(|own| self.extensions_for(group.ty, group.name, own)));
        }
        if !candidates.is_empty() {
            let failure = self.real_failure(failure, group, &candidates, name, arguments);
            return self.explain_as(failure, &candidates, name, arguments, group.node);
        }
        self.abandon(arguments);
        if self.members(group.ty, group.name).is_empty() {
            self.no_member(group.ty, name, group.node, false)
        } else {
            refuse!(self, 1955, group.node, "`{name}` is not a method. Remove the parentheses after it.")
        }
    }

    /// `name` is `new` for a constructor and `this` for an indexer.
    #[cold]
    pub(in crate::engine::check) fn explain(
        &mut self,
        failure: Failure,
        candidates: &[Found],
        name: &str,
        arguments: &[Argument],
        at: NodeId,
    ) -> Id {
        if self.report.is_quiet {
            return self.fail(1503, at, None);
        } else if arguments.iter().any(|argument| self.has_failed(argument.value)) {
            return self.abandon(arguments);
        }
        let group = Group::unwritten(Receiver::Type, candidates[0].owner, "", at);
        let failure = self.real_failure(failure, &group, candidates, name, arguments);
        self.explain_as(failure, candidates, name, arguments, at)
    }

    /// Why the call fails on real .NET, or `None` if it may have an overload for it.
    fn real_failure(
        &mut self,
        ours: Failure,
        group: &Group,
        candidates: &[Found],
        name: &str,
        arguments: &[Argument],
    ) -> Option<Failure> {
        if arguments.iter().any(|argument| argument.name != Symbol::NONE) || name == "this" {
            return Some(ours).filter(|_| !self.lacks_overloads(candidates, name));
        }
        let mut owners = if name == "new" { TypeVec::new() } else { self.supertypes(group.ty) };
        owners.retain(|owner| {
            self.category(*owner) != Category::Interface || self.category(group.ty) == Category::Interface
        });
        for owner in std::iter::once(group.ty).chain(candidates.iter().map(|found| found.owner)) {
            owners.extend(Some(owner).filter(|owner| !owners.contains(owner)));
        }
        let (mut methods, mut extensions) = (FoundVec::new(), FoundVec::new());
        for owner in owners {
            let Some(class) = self.universe.class_of(owner) else { continue };
            for member in self.library.real_overloads(class, name, self.universe, &mut self.declared.parameters)? {
                let found = Found { member: self.add_member(member), owner, distance: 0 };
                if member.is_extension() && owner != group.ty { extensions.push(found) } else { methods.push(found) }
            }
        }
        if methods.is_empty() && extensions.is_empty() {
            return Some(ours);
        }
        let mut real = self.resolve(&methods, group.type_arguments, arguments).err()?;
        if !extensions.is_empty() {
            let arguments = self.with_receiver(group, arguments);
            real = real.or_extension(self.resolve_extension(&extensions, group.type_arguments, &arguments).err()?);
        }
        match (ours, real) {
            (Failure::Ambiguous(..), _) => Some(ours),
            (_, Failure::Ambiguous(..)) => None,
            (_, Failure::Argument { ty: TypeId::ERROR, .. }) => Some(ours),
            _ => Some(if candidates.iter().all(|found| self.is_library(found.member)) { real } else { ours }),
        }
    }

    fn explain_as(
        &mut self,
        failure: Option<Failure>,
        candidates: &[Found],
        name: &str,
        arguments: &[Argument],
        at: NodeId,
    ) -> Id {
        self.abandon(arguments);
        let owner = candidates[0].owner;
        let numbers: Vec<usize> = arguments.iter().filter_map(|it| self.pending_number(it.value)).collect();
        if numbers.iter().any(|number| self.explain_body(*number)) {
            return FAILED;
        }
        let Some(failure) = failure.filter(|_| !numbers.iter().any(|number| self.group_is_incomplete(*number))) else {
            return unsupported!(self, at, "this overload of {}.{name}", self.spell(owner));
        };
        let is_delegate = self.category(owner) == Category::Delegate;
        let callee = match name {
            "new" => format!("The constructor of `{}`", self.spell(owner)),
            "this" => format!("The indexer of `{}`", self.spell(owner)),
            _ if is_delegate => format!("`{}`", self.quote(at)),
            _ => format!("`{name}`"),
        };
        match failure {
            Failure::NoCandidates | Failure::Count => {
                let code = if name == "new" {
                    1729
                } else if is_delegate {
                    1593
                } else {
                    1501
                };
                refuse!(self, code, at, "{callee} does not take {} argument(s).", arguments.len())
            }
            Failure::Missing(parameter) => match self.tree.text(parameter) {
                "" => refuse!(self, 7036, at, "{callee} needs more arguments."),
                parameter => refuse!(self, 7036, at, "{callee} needs an argument for its parameter `{parameter}`."),
            },
            Failure::Name(position) => {
                let argument = arguments[position];
                refuse!(
                    self,
                    1739,
                    argument.node,
                    "{callee} has no free parameter named `{}`.",
                    self.tree.text(argument.name)
                )
            }
            Failure::TypeArguments(0) => refuse!(self, 308, at, "{callee} takes no types in angle brackets."),
            Failure::TypeArguments(count) => {
                refuse!(self, 305, at, "{callee} takes {count} type(s) in angle brackets.")
            }
            Failure::Receiver(ty) => {
                refuse!(self, 1929, at, "{callee} needs a value of a type such as `{}` before the dot.", self.spell(ty))
            }
            Failure::Inference => refuse!(
                self,
                411,
                at,
                "These arguments do not suit {callee}: its types cannot be worked out from them."
            ),
            Failure::Ambiguous(one, other) => {
                let (one, other) = (self.spell_parameters(one), self.spell_parameters(other));
                refuse!(
                    self,
                    121,
                    at,
                    "{callee} could take these arguments as ({one}) or as ({other}). Use a cast to choose."
                )
            }
            Failure::Argument { position, ty, mode, .. } => {
                self.explain_argument(arguments[position], position + 1, ty, mode, &callee)
            }
        }
    }

    fn explain_argument(&mut self, argument: Argument, number: usize, ty: TypeId, mode: Mode, callee: &str) -> Id {
        let (at, before) = (argument.node, self.report.failures);
        if mode != argument.mode && mode == Mode::Value {
            return refuse!(self, 1615, at, "Argument {number} must be passed without `{}`.", argument.mode.keyword());
        } else if mode != argument.mode {
            return refuse!(self, 1620, at, "Argument {number} must be passed with `{}` before it.", mode.keyword());
        }
        if let Form::Pending(pending) = self.form(argument.value)
            && (matches!(self.pending[pending as usize], Pending::Lambda(_)) || self.category(ty) == Category::Delegate)
        {
            self.convert(argument.value, ty);
        }
        if self.report.failures > before {
            return FAILED;
        }
        refuse!(
            self,
            1503,
            at,
            "{callee} needs a value of type `{}` as argument {number}, but this is {}.",
            self.spell(ty),
            self.describe(argument.value)
        )
    }

    fn spell_parameters(&self, member: MemberId) -> String {
        self.parameters(member).iter().map(|parameter| self.spell(parameter.ty)).collect::<Vec<_>>().join(", ")
    }
}
