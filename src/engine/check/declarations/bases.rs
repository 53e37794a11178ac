//! The base class and the interfaces of each of the program's types.

use crate::engine::check::Binder;
use crate::engine::check::model::Progress;
use crate::engine::types::{Category, TypeId};
use crate::syntax::{Kind, Modifiers, NodeId};

const MAX_SUPERTYPES: usize = 100;

impl Binder<'_> {
    pub(super) fn find_bases(&mut self, index: usize) {
        let tree = self.tree;
        for (node, space) in self.declared.definitions[index].parts.clone() {
            self.enter_definition(index, space);
            match tree.kind(node) {
                Kind::Enum => self.find_underlying(index, tree.child(node, 0)),
                Kind::Delegate => self.constrain_generics(tree.child(node, 1)),
                _ => {
                    self.constrain_generics(tree.child(node, 0));
                    for (position, &base) in tree.children(tree.child(node, 2)).iter().enumerate() {
                        self.add_base(
                            index,
                            if tree.kind(base) == Kind::Call { tree.child(base, 0) } else { base },
                            position == 0,
                        );
                    }
                }
            }
        }
    }

    fn find_underlying(&mut self, index: usize, written: NodeId) {
        self.declared.definitions[index].base = self.library.class("Enum", 0);
        match written.present().map(|written| self.value_type(written)) {
            Some(ty) if ty.is_integer() => self.declared.definitions[index].underlying = ty,
            None | Some(TypeId::ERROR) => {}
            Some(_) => _ = refuse!(self, 1008, written, "An enum must be based on an integer type."),
        }
    }

    fn add_base(&mut self, index: usize, node: NodeId, is_first: bool) {
        let ty = self.resolve_type(node);
        let definition = &self.declared.definitions[index];
        let (category, is_record) = (definition.category, definition.modifiers.has(Modifiers::RECORD));
        match self.category(ty) {
            _ if ty == TypeId::ERROR || ty == TypeId::OBJECT && is_first => {}
            _ if self.is_type_parameter(ty) => {
                _ = refuse!(self, 689, node, "A type cannot derive from a type parameter.")
            }
            _ if definition.modifiers.has(Modifiers::STATIC) => {
                _ = refuse!(self, 713, node, "A static class cannot have a base.")
            }
            Category::Interface if definition.interfaces.contains(&ty) => {
                _ = refuse!(self, 528, node, "`{}` is listed twice.", self.spell(ty))
            }
            Category::Interface => self.declared.definitions[index].interfaces.push(ty),
            _ if category != Category::Class => {
                _ = refuse!(self, 527, node, "`{}` is not an interface.", self.spell(ty))
            }
            _ if definition.base.is_some_and(|base| base != ty) => {
                _ = refuse!(self, 1721, node, "A class can have only one base class.")
            }
            _ if !is_first => _ = refuse!(self, 1722, node, "The base class must come before the interfaces."),
            _ if self.type_modifiers(ty).has(Modifiers::STATIC) => {
                _ = refuse!(self, 709, node, "A class cannot derive from a static class.")
            }
            _ if self.is_sealed(ty) => _ = refuse!(self, 509, node, "No class can derive from `{}`.", self.spell(ty)),
            _ if self.type_modifiers(ty).has(Modifiers::RECORD) != is_record => {
                _ = refuse!(
                    self,
                    if is_record { 8864 } else { 8865 },
                    node,
                    "A record can only derive from a record, and a class from a class."
                )
            }
            _ if self.definition(ty).is_none() && !self.is_a(ty, "Exception") => {
                _ = unsupported!(self, node, "a class that derives from {}", self.spell(ty))
            }
            _ => self.declared.definitions[index].base = Some(ty),
        };
    }

    /// Also breaks any cycle, so that later steps can walk the bases safely.
    pub(super) fn find_supertypes(&mut self, index: usize) {
        let definition = &mut self.declared.definitions[index];
        if definition.progress != Progress::Named {
            return;
        }
        definition.progress = Progress::FindingBases;
        let (node, direct): (_, Vec<TypeId>) =
            (definition.parts[0].0, definition.base.iter().chain(&definition.interfaces).copied().collect());
        let mut all = Vec::new();
        for base in direct {
            if let Some(other) = self.definition_index(base) {
                self.find_supertypes(other);
            }
            let is_cycle = self.definition(base).is_some_and(|other| other.progress == Progress::FindingBases);
            if is_cycle {
                let code = if self.category(base) == Category::Interface { 529 } else { 146 };
                refuse!(self, code, node, "`{}` derives from itself.", self.tree.name(node));
            } else if all.len() > MAX_SUPERTYPES {
                unsupported!(self, node, "a type with more than {MAX_SUPERTYPES} bases");
            } else {
                let inherited = self.supertypes(base);
                all.extend(std::iter::once(base).chain(inherited).filter(|ty| !all.contains(ty)).collect::<Vec<_>>());
                continue;
            }
            let definition = &mut self.declared.definitions[index];
            definition.base.take_if(|ty| *ty == base);
            definition.interfaces.retain(|ty| *ty != base);
        }
        all.sort_by_key(|ty| self.category(*ty) == Category::Interface);
        let definition = &mut self.declared.definitions[index];
        (definition.supertypes, definition.progress) = (all, Progress::HasBases);
    }
}
