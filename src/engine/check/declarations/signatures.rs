//! Type parameters, parameters and the headings of methods.

use crate::engine::check::Binder;
use crate::engine::check::model::{Code, Literal, Member, MemberId, MemberKind, Parameter, Routine, TypeParameter};
use crate::engine::ir::Slice;
use crate::engine::types::{FunctionId, TypeId};
use crate::syntax::{Kind, Modifiers, NodeId};

impl Binder<'_> {
    /// The type parameters from `around`, followed by those in the list.
    pub(super) fn declare_generics(&mut self, around: Slice, list: NodeId) -> Slice {
        let (written, pool) = (self.tree.children(list), &mut self.declared.type_parameters);
        if written.is_empty() {
            return around;
        } else if written.len() > 16 {
            unsupported!(self, list, "more than 16 type parameters");
            return around;
        }
        let start = pool.len();
        pool.extend_from_within(around.range());
        pool.extend(
            written.iter().map(|node| TypeParameter { name: self.tree.symbol(*node), ..TypeParameter::default() }),
        );
        Slice { start: start as u32, len: (pool.len() - start) as u32 }
    }

    /// Reads the constraints of the last type parameters of the context.
    pub(super) fn constrain_generics(&mut self, list: NodeId) {
        let tree = self.tree;
        for (position, &node) in self.context.generics.range().rev().zip(tree.children(list).iter().rev()) {
            if tree.modifiers(node).has(Modifiers::IN | Modifiers::OUT) {
                unsupported!(self, node, "a type parameter with `in` or `out`");
            }
            for &constraint in tree.children(node) {
                match if tree.kind(constraint) == Kind::Name { tree.name(constraint) } else { "" } {
                    "class" => self.declared.type_parameters[position].is_class = true,
                    "struct" | "unmanaged" => self.declared.type_parameters[position].is_struct = true,
                    "new" => self.declared.type_parameters[position].has_new = true,
                    "notnull" => {}
                    _ => {
                        let bound = self.value_type(constraint);
                        if self.is_sealed(bound) {
                            refuse!(
                                self,
                                701,
                                constraint,
                                "`{}` cannot be a constraint, since no type derives from it.",
                                self.spell(bound)
                            );
                        }
                        self.declared.type_parameters[position].bounds.push(bound);
                    }
                }
            }
        }
    }

    pub(super) fn declare_parameter_list(&mut self, list: NodeId) -> Slice {
        let (tree, start) = (self.tree, self.declared.parameters.len());
        let written = tree.children(list);
        for (position, &node) in written.iter().enumerate() {
            let (ty, modifiers) = (self.value_type(tree.child(node, 0)), tree.modifiers(node));
            let (is_params, is_optional) = (modifiers.has(Modifiers::PARAMS), tree.child(node, 1) != NodeId::ABSENT);
            if is_params && position + 1 < written.len() {
                refuse!(self, 231, node, "A `params` parameter must be the last one.");
            } else if is_params && ty != TypeId::ERROR && !matches!(self.array_parts(ty), Some((_, 1))) {
                refuse!(self, 225, node, "A `params` parameter must be an array.");
            } else if !is_params
                && !is_optional
                && self.declared.parameters[start..].iter().any(|it| it.default.is_some())
            {
                refuse!(self, 1737, node, "Parameters with default values must come after all the others.");
            } else if is_optional && modifiers.has(Modifiers::REF | Modifiers::OUT) {
                refuse!(self, 1741, node, "A ref or out parameter cannot have a default value.");
            } else if modifiers.has(Modifiers::THIS) && modifiers.has(Modifiers::REF) {
                unsupported!(self, node, "an extension method that takes `ref`");
            }
            self.record(node, ty);
            let default = is_optional.then_some(Literal::Default);
            self.declared.parameters.push(Parameter { name: tree.symbol(node), ty, modifiers, default, node });
        }
        Slice { start: start as u32, len: written.len() as u32 }
    }

    /// A member of the current type, with nothing but its name, kind and type.
    pub(super) fn new_member(&self, node: NodeId, kind: MemberKind, ty: TypeId) -> Member {
        let owner = self.context.definition.map_or(TypeId::VOID, |index| self.declared.definitions[index].ty);
        Member {
            modifiers: self.tree.modifiers(node),
            outer_generics: self.context.generics.len as u16,
            generics: self.context.generics,
            node,
            space: self.context.space,
            ..Member::new(self.tree.symbol(node), kind, owner, ty)
        }
    }

    pub(super) fn new_routine(&mut self, returns: TypeId, at: NodeId, parent: Option<FunctionId>) -> Routine {
        Routine::of(Code::Function(self.new_function(returns, at, parent)))
    }

    /// The heading of a `Method` node.
    pub(super) fn method_heading(&mut self, node: NodeId, parent: Option<FunctionId>) -> Member {
        let (tree, around, mut member) =
            (self.tree, self.context.generics, self.new_member(node, MemberKind::Method, TypeId::VOID));
        self.context.generics = self.declare_generics(around, tree.child(node, 1));
        (member.generics, member.own_generics) =
            (self.context.generics, (self.context.generics.len - around.len) as u16);
        self.constrain_generics(tree.child(node, 1));
        member.ty = self.resolve_type(tree.child(node, 0));
        member.parameters = self.declare_parameter_list(tree.child(node, 2));
        member.get = self.new_routine(member.ty, node, parent);
        self.context.generics = around;
        self.record(node, member.ty);
        if member.modifiers.has(Modifiers::REF) {
            unsupported!(self, node, "a method that returns a reference");
        }
        member
    }

    pub(in crate::engine::check) fn add_member(&mut self, member: Member) -> MemberId {
        self.declared.members.push(member);
        MemberId((self.library.members.len() + self.declared.members.len() - 1) as u32)
    }

    pub(in crate::engine::check) fn declare_local_method(&mut self, node: NodeId) -> MemberId {
        let member = Member { owner: TypeId::VOID, ..self.method_heading(node, Some(self.frame.function)) };
        if member.modifiers.0 & !Modifiers::STATIC.0 != 0 {
            refuse!(
                self,
                106,
                node,
                "A method that is not directly inside a class cannot be public or private. Check the braces."
            );
        } else if self.tree.name(node).contains('.') {
            refuse!(self, 1002, node, "The name of a local function cannot have a dot. Is a semicolon missing?");
        } else if self.tree.child(node, 3) == NodeId::ABSENT {
            refuse!(
                self,
                8112,
                node,
                "The method `{}` needs a body. Is there a stray semicolon?",
                self.tree.name(node)
            );
        } else if member.own_generics > 0 && member.outer_generics > 0 {
            unsupported!(self, node, "a generic local function inside generic code");
        } else if self.declared.parameters[member.parameters.range()].iter().any(|it| it.modifiers.has(Modifiers::THIS))
        {
            refuse!(self, 1106, node, "An extension method must be directly inside a static class.");
        }
        let (id, around) = (self.add_member(member), self.context.generics);
        self.context.generics = member.generics;
        self.evaluate_defaults(id);
        self.context.generics = around;
        id
    }
}
