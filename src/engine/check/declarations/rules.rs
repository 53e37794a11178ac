//! What a type and its members must satisfy, apart from their bodies.

use super::ACCESS;
use crate::engine::check::Binder;
use crate::engine::check::model::{Code, Member, MemberId, MemberKind, Mode, special};
use crate::engine::types::{Category, Shape, TypeId};
use crate::syntax::{Kind, Modifiers, Op};

/// Who can use something, as bits: derived types here, all code here, derived types elsewhere, all code elsewhere.
fn audience(modifiers: Modifiers) -> u8 {
    let bits = [(Modifiers::PUBLIC, 0b1111), (Modifiers::INTERNAL, 0b0011), (Modifiers::PROTECTED, 0b0101)];
    bits.iter().filter(|it| modifiers.has(it.0)).fold(0, |all, it| all | it.1)
}

impl Binder<'_> {
    pub(super) fn check_definition(&mut self, index: usize) {
        let definition = &self.declared.definitions[index];
        let (ty, modifiers, base, (node, space)) =
            (definition.ty, definition.modifiers, definition.base, definition.parts[0]);
        self.enter_definition(index, space);
        let name = self.tree.name(node);
        if base.is_some_and(|base| self.type_audience(ty) & !self.type_audience(base) != 0) {
            refuse!(self, 60, node, "`{name}` is more public than its base class. Make the base public too.");
        } else if modifiers.has(Modifiers::ABSTRACT) && modifiers.has(Modifiers::SEALED | Modifiers::STATIC) {
            refuse!(self, 418, node, "An abstract class cannot be sealed or static.");
        } else if self.is_user_struct(ty) && self.holds_by_value(ty, index, &mut Vec::new()) {
            refuse!(self, 523, node, "The struct `{name}` contains itself. Make it a class.");
        }
        self.member_ids(index).for_each(|id| self.check_member(index, id));
        if self.category(ty) == Category::Class && !modifiers.has(Modifiers::ABSTRACT) && base.is_some() {
            self.check_abstract_members(index);
        }
    }

    /// Whether a struct's fields lead back to this definition.
    fn holds_by_value(&mut self, ty: TypeId, target: usize, seen: &mut Vec<TypeId>) -> bool {
        let parts = match self.shape(ty) {
            _ if seen.contains(&ty) || seen.len() > 300 => return false,
            Shape::Tuple(_) | Shape::Nullable => self.arguments(ty).to_vec(),
            _ => self
                .definition(ty)
                .filter(|it| it.category == Category::Struct)
                .map_or(Vec::new(), |it| it.fields.clone()),
        };
        seen.push(ty);
        parts.into_iter().any(|part| {
            let part = if self.definition(ty).is_some() { self.substitute(part, self.argument_list(ty)) } else { part };
            self.definition_index(part) == Some(target) || self.holds_by_value(part, target, seen)
        })
    }

    fn check_abstract_members(&mut self, index: usize) {
        let (node, methods) =
            (self.declared.definitions[index].parts[0].0, self.declared.definitions[index].methods.clone());
        for (_, function, owner) in methods {
            let Some(owner) = self.definition_index(owner).filter(|owner| *owner != index) else { continue };
            let is_it = |member: &&Member| {
                [member.get, member.set].iter().any(|it| matches!(it.code, Code::Function(it) if it == function))
            };
            let member = self
                .member_ids(owner)
                .map(|id| self.member(id))
                .find(is_it)
                .filter(|it| it.modifiers.has(Modifiers::ABSTRACT));
            if let Some(name) = member.map(|member| self.tree.text(member.name)) {
                refuse!(
                    self,
                    534,
                    node,
                    "`{}` must override the abstract member `{name}` of its base.",
                    self.tree.name(node)
                );
            }
        }
    }

    fn type_audience(&self, ty: TypeId) -> u8 {
        let around =
            std::iter::successors(self.definition(ty), |it| it.outer.map(|outer| &self.declared.definitions[outer]));
        let own = around.fold(0b1111, |all, definition| all & audience(definition.modifiers));
        self.arguments(ty).iter().fold(own, |all, argument| all & self.type_audience(*argument))
    }

    fn check_member(&mut self, index: usize, id: MemberId) {
        let (member, definition) = (*self.member(id), &self.declared.definitions[index]);
        let (modifiers, node, name) = (member.modifiers, member.node, self.tree.text(member.name));
        let (category, outer_modifiers) = (definition.category, definition.modifiers);
        let is_virtual = modifiers.has(Modifiers::VIRTUAL | Modifiers::ABSTRACT | Modifiers::OVERRIDE);
        let is_code = matches!(member.kind, MemberKind::Method | MemberKind::Property);
        let reach = audience(modifiers) & self.type_audience(member.owner);
        let is_hidden = |ty: TypeId| self.universe.table.info(ty).has_user && reach & !self.type_audience(ty) != 0;
        let access_count = (modifiers.0 & ACCESS.0).count_ones();
        let (code, cause) = match self.tree.kind(node) {
            _ if let Some(code) = self.duplicate(index, id) => (code, "is declared twice in this type"),
            Kind::Class | Kind::Struct | Kind::Delegate => return,
            _ if name.contains('.') && modifiers != Modifiers::NONE => {
                (106, "is named with its interface, so it takes no modifier")
            }
            _ if name.contains('.') && !self.declared.explicit_members.contains(&id) => {
                (539, "is no member of an interface that this type implements")
            }
            _ if member.name == definition.name && category != Category::Enum => {
                (542, "cannot have the same name as its class")
            }
            _ if access_count > 1 && !modifiers.has(Modifiers::PROTECTED) => {
                (107, "can only be one of public, private and internal")
            }
            _ if outer_modifiers.has(Modifiers::STATIC)
                && member.kind == MemberKind::Constructor
                && !member.is_static() =>
            {
                (710, "cannot be in a static class")
            }
            _ if outer_modifiers.has(Modifiers::STATIC) && !member.is_static() => {
                (708, "must be static, because its class is")
            }
            _ if modifiers.has(Modifiers::CONST) && modifiers.has(Modifiers::STATIC) => {
                (504, "is a constant, so it needs no `static`")
            }
            _ if is_virtual && !is_code => (106, "cannot be virtual, abstract or an override"),
            _ if is_code && category != Category::Struct && modifiers.has(Modifiers::READONLY | Modifiers::CONST) => {
                (106, "cannot be readonly or const")
            }
            _ if is_virtual && member.is_static() => {
                (112, "is static, so it cannot be virtual, abstract or an override")
            }
            _ if is_virtual && audience(modifiers) == 0 => {
                (621, "is virtual, abstract or an override, so it cannot be private")
            }
            _ if category == Category::Struct && modifiers.has(Modifiers::VIRTUAL | Modifiers::ABSTRACT) => {
                (106, "cannot be virtual or abstract in a struct")
            }
            _ if category == Category::Class
                && modifiers.has(Modifiers::ABSTRACT)
                && !outer_modifiers.has(Modifiers::ABSTRACT) =>
            {
                (513, "is abstract, so its class must be too")
            }
            _ if modifiers.has(Modifiers::SEALED) && !modifiers.has(Modifiers::OVERRIDE) => {
                (238, "can be sealed only if it is an override")
            }
            _ if category == Category::Interface && member.kind == MemberKind::Field && !member.is_static() => {
                (525, "is a field, which an interface cannot have")
            }
            _ if category == Category::Interface && member.kind == MemberKind::Constructor => {
                (526, "cannot be in an interface")
            }
            _ if member.is_extension() && !(outer_modifiers.has(Modifiers::STATIC) && definition.generics.len == 0) => {
                (1106, "is an extension method, so its class must be static")
            }
            _ if member.is_extension() && definition.outer.is_some() => {
                (1109, "is an extension method, so its class cannot be inside another")
            }
            Kind::Method | Kind::Operator if is_hidden(member.ty) => {
                (50, "is more public than the type that it returns")
            }
            Kind::Declarator if is_hidden(member.ty) => (52, "is more public than its type"),
            _ if is_hidden(member.ty) => (53, "is more public than its type"),
            _ if self.parameters(id).iter().any(|it| is_hidden(it.ty)) => {
                (51, "is more public than the type of a parameter")
            }
            Kind::Operator
                if let Some(twin) = twin_of(self.tree.op(node))
                    && self.own_members(member.owner, special::operator(twin)).is_empty() =>
            {
                (216, "needs its opposite to be declared too")
            }
            _ => return,
        };
        let subject = match self.tree.kind(node) {
            Kind::Constructor => "The constructor".to_owned(),
            Kind::Operator => "The operator".to_owned(),
            _ => format!("`{name}`"),
        };
        refuse!(self, code, node, "{subject} {cause}.");
    }

    /// The error's number, if an earlier member leaves no room for this one.
    fn duplicate(&self, index: usize, id: MemberId) -> Option<u16> {
        let member = self.member(id);
        let signature = |id| {
            self.parameters(id).iter().map(|it| (self.universe.table.info(it.ty).unnamed, it.mode() == Mode::Value))
        };
        let mut earlier = self
            .member_ids(index)
            .take_while(|other| *other != id)
            .filter(|other| self.member(*other).name == member.name);
        earlier.find_map(|other_id| {
            let other = self.member(other_id);
            let is_conversion = matches!(member.name, special::IMPLICIT | special::EXPLICIT);
            match member.kind == other.kind
                && (matches!(member.kind, MemberKind::Method | MemberKind::Constructor) || member.parameters.len > 0)
            {
                true if is_conversion && member.ty != other.ty => None,
                true => {
                    (member.own_generics == other.own_generics && signature(id).eq(signature(other_id))).then_some(111)
                }
                false => Some(102),
            }
        })
    }
}

fn twin_of(op: Op) -> Option<Op> {
    let pairs = [(Op::Equal, Op::NotEqual), (Op::Less, Op::Greater), (Op::LessOrEqual, Op::GreaterOrEqual)];
    pairs.into_iter().flat_map(|(one, other)| [(one, other), (other, one)]).find(|pair| pair.0 == op).map(|pair| pair.1)
}
