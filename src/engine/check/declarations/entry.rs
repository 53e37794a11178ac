//! Where a run starts: `Main`, top-level statements, or the method under test.

use crate::engine::Entry;
use crate::engine::check::Binder;
use crate::engine::check::model::Definition;
use crate::engine::check::model::{Code, MemberId, MemberKind, Mode};
use crate::engine::check::scopes::{Context, Meaning};
use crate::engine::types::{FunctionId, TypeId};
use crate::syntax::Modifiers;
use crate::syntax::{Kind, NodeId, Symbol};

impl Binder<'_> {
    pub(super) fn entry_point(&mut self, entry: &Entry) -> Option<FunctionId> {
        let first_statement = self.declared.top_level.first().copied();
        let top_level = first_statement.map(|_| self.top_level_function());
        let id = match (entry, first_statement) {
            (Entry::Console, Some(_)) => return top_level,
            (Entry::Console, None) => self.main_method()?,
            (Entry::Method { .. }, Some(statement)) => {
                refuse!(self, 8805, statement, "This must be inside a class.");
                return None;
            }
            (Entry::Method { name, arity }, None) => {
                self.static_methods(Symbol::of(name)).find(|id| self.parameters(*id).len() == *arity)?
            }
        };
        let member = *self.member(id);
        if member.generics.len > 0 || self.parameters(id).iter().any(|parameter| parameter.mode() != Mode::Value) {
            unsupported!(self, member.node, "a method under test that is generic or takes references");
        }
        if let Code::Function(function) = member.get.code { Some(function) } else { None }
    }

    fn static_methods(&self, name: Symbol) -> impl Iterator<Item = MemberId> {
        let all = (0..self.declared.definitions.len()).flat_map(|index| self.member_ids(index));
        all.filter(move |id| {
            let member = self.member(*id);
            member.name == name && member.kind == MemberKind::Method && member.is_static()
        })
    }

    fn main_method(&mut self) -> Option<MemberId> {
        let mut mains = self.static_methods(Symbol::of("Main")).filter(|id| {
            let (member, parameters) = (self.member(*id), self.parameters(*id));
            let takes_arguments =
                matches!(parameters, [only] if matches!(only.ty, TypeId::STRING_ARRAY | TypeId::ERROR));
            matches!(member.ty, TypeId::VOID | TypeId::INT | TypeId::ERROR)
                && member.generics.len == 0
                && (parameters.is_empty() || takes_arguments)
        });
        let (first, second) = (mains.next(), mains.next());
        drop(mains);
        match (first, second) {
            (None, _) => {
                let at = self.declared.definitions.first().map_or(NodeId::ABSENT, |definition| definition.parts[0].0);
                refuse!(self, 5001, at, "The program has no `static void Main()` to start from.");
            }
            (_, Some(second)) => {
                _ = refuse!(self, 17, self.member(second).node, "The program has more than one Main method.")
            }
            _ => {}
        }
        first
    }

    /// The statements are the body of a method of the class `Program`.
    fn top_level_function(&mut self) -> FunctionId {
        let (statements, root) = (std::mem::take(&mut self.declared.top_level), self.tree.root());
        let is_program =
            |it: &Definition| it.name == Symbol::of("Program") && it.namespace == Symbol::NONE && it.outer.is_none();
        let definition = self.declared.definitions.iter().position(is_program);
        if let Some(program) = definition.map(|index| &self.declared.definitions[index])
            && (!program.modifiers.has(Modifiers::PARTIAL) || self.tree.kind(program.parts[0].0) != Kind::Class)
        {
            refuse!(
                self,
                260,
                program.parts[0].0,
                "A file with statements outside any class cannot also have a class `Program`."
            );
        }
        self.context = Context { definition, ..Context::default() };
        let function = self.new_function(TypeId::VOID, root, None);
        self.outermost_function(function, |binder| {
            let arguments = binder.new_local(TypeId::STRING_ARRAY);
            binder.declare_as(Symbol::of("args"), NodeId::ABSENT, Meaning::Local(arguments));
            binder.set_parameters(function, &[arguments]);
            binder.scoped_statements(&statements, root)
        });
        function
    }
}
