//! The members of the program's own types, before their bodies.

use super::ACCESS;
use crate::engine::check::Binder;
use crate::engine::check::model::{Code, Member, MemberKind, Routine, special};
use crate::engine::types::{Category, TypeId};
use crate::syntax::{Kind, Modifiers, NodeId, Op};

impl Binder<'_> {
    pub(super) fn declare_members(&mut self, index: usize) {
        let (tree, first) = (self.tree, (self.library.members.len() + self.declared.members.len()) as u32);
        let parts = self.declared.definitions[index].parts.clone();
        for &(node, space) in &parts {
            self.enter_definition(index, space);
            match tree.kind(node) {
                Kind::Enum => {
                    for &declarator in tree.children(node).iter().skip(1) {
                        let member =
                            self.new_member(declarator, MemberKind::Constant, self.declared.definitions[index].ty);
                        self.add_member(Member { modifiers: Modifiers::PUBLIC | Modifiers::CONST, ..member });
                    }
                }
                Kind::Delegate => {
                    let (returns, parameters) =
                        (self.resolve_type(tree.child(node, 0)), self.declare_parameter_list(tree.child(node, 2)));
                    let member = self.new_member(node, MemberKind::Method, returns);
                    self.add_member(Member {
                        name: special::INVOKE,
                        modifiers: Modifiers::PUBLIC,
                        parameters,
                        get: Routine::of(Code::Invoke),
                        ..member
                    });
                }
                _ => self.member_nodes(node).iter().for_each(|member| self.declare_member(index, *member)),
            }
        }
        let end = |binder: &Self| (binder.library.members.len() + binder.declared.members.len()) as u32;
        self.declared.definitions[index].members = first..end(self);
        self.declare_implied_members(index);
        self.declared.definitions[index].members = first..end(self);
    }

    fn declare_member(&mut self, index: usize, node: NodeId) {
        let tree = self.tree;
        let (mut member, has_body) = match tree.kind(node) {
            Kind::Field => return self.declare_fields(node),
            Kind::Method => (self.method_heading(node, None), tree.child(node, 3) != NodeId::ABSENT),
            Kind::Constructor => (self.constructor_heading(index, node), true),
            Kind::Operator => (self.operator_heading(node), true),
            Kind::Property => self.property_heading(index, node),
            Kind::Class | Kind::Struct | Kind::Interface | Kind::Enum | Kind::Delegate => return,
            _ => {
                unsupported!(self, node, "{}", tree.name(node));
                return;
            }
        };
        if self.declared.definitions[index].category == Category::Interface {
            let access = if member.modifiers.has(ACCESS) { Modifiers::NONE } else { Modifiers::PUBLIC };
            let dispatch = if has_body { Modifiers::VIRTUAL } else { Modifiers::ABSTRACT };
            member.modifiers = member.modifiers | access | if member.is_static() { Modifiers::NONE } else { dispatch };
        }
        match (member.modifiers.has(Modifiers::ABSTRACT), has_body) {
            (true, true) => {
                _ = refuse!(self, 500, node, "`{}` is abstract, so it cannot have a body.", tree.name(node))
            }
            _ if member.modifiers.has(Modifiers::PARTIAL) => _ = unsupported!(self, node, "a partial method"),
            (false, false) if member.kind == MemberKind::Method => {
                refuse!(self, 501, node, "The method `{}` needs a body. Is there a stray semicolon?", tree.name(node));
            }
            _ => {}
        }
        let is_extension = self.declared.parameters[member.parameters.range()]
            .first()
            .is_some_and(|it| it.modifiers.has(Modifiers::THIS));
        if is_extension {
            member.modifiers = member.modifiers | Modifiers::THIS;
        }
        let id = self.add_member(member);
        self.declared.extensions.extend((is_extension && member.is_static()).then_some(id));
    }

    fn declare_fields(&mut self, node: NodeId) {
        let (ty, modifiers) = (self.value_type(self.tree.child(node, 0)), self.tree.modifiers(node));
        for &declarator in self.tree.children(node).iter().skip(1) {
            let kind = if modifiers.has(Modifiers::CONST) { MemberKind::Constant } else { MemberKind::Field };
            let declarator = self.original(declarator);
            self.record(declarator, ty);
            self.add_member(Member {
                modifiers,
                storage: (kind == MemberKind::Field).then_some(0),
                ..self.new_member(declarator, kind, ty)
            });
        }
    }

    fn constructor_heading(&mut self, index: usize, node: NodeId) -> Member {
        let member = self.new_member(node, MemberKind::Constructor, TypeId::VOID);
        if member.name != self.declared.definitions[index].name {
            refuse!(self, 1520, node, "The method `{}` needs a return type, such as `void`.", self.tree.name(node));
        } else if self.tree.child(node, 2) == NodeId::ABSENT {
            refuse!(self, 501, node, "The constructor needs a body. Is there a stray semicolon?");
        }
        let parameters = self.declare_parameter_list(self.tree.child(node, 0));
        if !member.is_static() {
            return Member {
                name: special::CONSTRUCTOR,
                parameters,
                get: self.new_routine(TypeId::VOID, node, None),
                ..member
            };
        }
        if parameters.len > 0 || member.modifiers.has(ACCESS) {
            refuse!(
                self,
                if parameters.len > 0 { 132 } else { 515 },
                node,
                "A static constructor has no parameters and is not public."
            );
        }
        Member { name: special::STATIC_CONSTRUCTOR, ..member }
    }

    fn operator_heading(&mut self, node: NodeId) -> Member {
        let (tree, returns) = (self.tree, self.value_type(self.tree.child(node, 0)));
        let (member, parameters) =
            (self.new_member(node, MemberKind::Method, returns), self.declare_parameter_list(tree.child(node, 1)));
        let name = match tree.op(node) {
            Op::None if member.modifiers.has(Modifiers::IMPLICIT) => special::IMPLICIT,
            Op::None => special::EXPLICIT,
            op => special::operator(op),
        };
        let mut types = self.declared.parameters[parameters.range()]
            .iter()
            .map(|it| it.ty)
            .chain((tree.op(node) == Op::None).then_some(returns));
        if !types.any(|ty| ty == TypeId::ERROR || self.non_nullable(ty) == member.owner) {
            refuse!(self, 563, node, "An operator must take a value of its own type.");
        } else if !member.is_static() || !member.modifiers.has(Modifiers::PUBLIC) {
            refuse!(self, 558, node, "An operator must be public and static.");
        } else if tree.op(node) == Op::None && parameters.len != 1 || parameters.len > 2 {
            refuse!(self, 1534, node, "This operator has the wrong number of parameters.");
        }
        Member { name, parameters, get: self.new_routine(returns, node, None), ..member }
    }

    /// Also says whether its accessors have bodies.
    fn property_heading(&mut self, index: usize, node: NodeId) -> (Member, bool) {
        let (tree, ty) = (self.tree, self.value_type(self.tree.child(node, 0)));
        let (mut member, accessors) = (self.new_member(node, MemberKind::Property, ty), tree.child(node, 2));
        member.parameters = self.declare_parameter_list(tree.child(node, 1));
        self.record(node, ty);
        let written = if tree.kind(accessors) == Kind::Arrow { &[] } else { tree.children(accessors) };
        for &accessor in written {
            let (is_getter, is_init) = (tree.name(accessor) == "get", tree.name(accessor) == "init");
            let modifiers = Modifiers(tree.modifiers(accessor).0 & ACCESS.0)
                | if is_init { Modifiers::READONLY } else { Modifiers::NONE };
            let routine =
                Routine { modifiers, ..self.new_routine(if is_getter { ty } else { TypeId::VOID }, accessor, None) };
            if std::mem::replace(if is_getter { &mut member.get } else { &mut member.set }, routine).exists() {
                refuse!(self, 1007, accessor, "The property already has this accessor.");
            } else if modifiers.has(ACCESS)
                && (modifiers.has(Modifiers::PUBLIC)
                    || !member.modifiers.has(Modifiers::PUBLIC | Modifiers::PROTECTED | Modifiers::INTERNAL))
            {
                refuse!(self, 273, accessor, "An accessor can only be less open than its property.");
            } else if modifiers.has(ACCESS) && written.len() == 1 && !member.modifiers.has(Modifiers::OVERRIDE) {
                refuse!(self, 276, accessor, "An accessor can have its own modifier only if the property has both.");
            }
        }
        if tree.kind(accessors) == Kind::Arrow {
            member.get = self.new_routine(ty, accessors, None);
        }
        let bare = written.iter().filter(|accessor| tree.child(**accessor, 0) == NodeId::ABSENT).count();
        let is_abstract = member.modifiers.has(Modifiers::ABSTRACT)
            || self.declared.definitions[index].category == Category::Interface;
        member.storage = (bare > 0 && !is_abstract).then_some(0);
        if !member.get.exists() && !member.set.exists() {
            refuse!(self, 548, node, "The property `{}` needs `get` or `set`.", tree.name(node));
        } else if bare > 0 && !is_abstract && (bare < written.len() || member.parameters.len > 0) {
            refuse!(self, 501, node, "Each accessor of `{}` needs a body.", tree.name(node));
        } else if member.storage.is_some() && !member.get.exists() {
            refuse!(self, 8051, node, "The property `{}` needs `get`.", tree.name(node));
        } else if member.storage.is_none() && tree.child(node, 3) != NodeId::ABSENT {
            refuse!(self, 8050, node, "Only a property with plain `get;` and `set;` can have an initial value.");
        }
        (member, bare == 0)
    }

    /// The constructor that a class has without writing one, and what a parameter list after its name brings.
    fn declare_implied_members(&mut self, index: usize) {
        let definition = &self.declared.definitions[index];
        let (category, modifiers, ty) = (definition.category, definition.modifiers, definition.ty);
        if !matches!(category, Category::Class | Category::Struct) || modifiers.has(Modifiers::STATIC) {
            return;
        }
        let primary = definition.parts.iter().find(|part| self.tree.child(part.0, 1) != NodeId::ABSENT).copied();
        let (node, space) = primary.unwrap_or(definition.parts[0]);
        self.enter_definition(index, space);
        if primary.is_some() || category == Category::Class && self.own_members(ty, special::CONSTRUCTOR).is_empty() {
            let (parameters, get) =
                (self.declare_parameter_list(self.tree.child(node, 1)), self.new_routine(TypeId::VOID, node, None));
            let member = self.new_member(node, MemberKind::Constructor, TypeId::VOID);
            let id = self.add_member(Member {
                name: special::CONSTRUCTOR,
                modifiers: Modifiers::PUBLIC,
                parameters,
                get,
                ..member
            });
            self.declared.definitions[index].primary = primary.map(|_| id);
            parameters.range().for_each(|position| self.keep_parameter(index, self.declared.parameters[position]));
        }
        if modifiers.has(Modifiers::RECORD) {
            self.declare_record_methods(index, node);
        }
    }
}
