//! Types, values and code, as messages and [`Types`] spell them.

use rustc_hash::FxHashMap;

use super::Binder;
use crate::engine::Types;
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Shape, TypeId};
use crate::syntax::NodeId;

impl Binder<'_> {
    /// The student's text of a node, on one line and cut short.
    pub(super) fn quote(&self, node: NodeId) -> String {
        let written = self.tree.written(node);
        let words: Vec<&str> = written.split_whitespace().collect();
        let line = if words.is_empty() { self.tree.name(node).to_owned() } else { words.join(" ") };
        match line.char_indices().nth(60) {
            Some((cut, _)) => format!("{}...", &line[..cut]),
            None => line,
        }
    }

    /// What a value is, such as `a value of type 'int'` or `null`.
    pub(super) fn describe(&self, value: Id) -> String {
        match (self.ty(value), self.form(value)) {
            (TypeId::UNTYPED, Form::Default) => "null".to_owned(),
            (TypeId::UNTYPED, Form::Pending(number)) => self.pending[number as usize].description().to_owned(),
            (TypeId::UNTYPED, _) => "this value".to_owned(),
            (TypeId::VOID, _) => "the result of a method that returns nothing".to_owned(),
            (ty, _) => format!("a value of type `{}`", self.spell(ty)),
        }
    }

    /// As C# spells it, with keywords.
    pub(super) fn spell(&self, ty: TypeId) -> String {
        let table = &self.universe.table;
        let (arguments, names) = (table.arguments(ty), table.element_names(ty));
        let list = || {
            let spell = |(at, ty): (usize, &TypeId)| match names.get(at).filter(|name| !name.is_empty()) {
                Some(name) => format!("{} {name}", self.spell(*ty)),
                None => self.spell(*ty),
            };
            arguments.iter().enumerate().map(spell).collect::<Vec<_>>().join(", ")
        };
        let generic = |name: &str| if arguments.is_empty() { name.to_owned() } else { format!("{name}<{}>", list()) };
        match table.shape(ty) {
            Shape::Simple => TypeId::KEYWORDS.get(ty.0 as usize).map_or("?", |names| names.0).to_owned(),
            Shape::Library(class) => {
                let class = &self.library.classes[usize::from(class)];
                match class.outer {
                    Some(outer) => format!("{}.{}", generic(self.library.classes[usize::from(outer)].name), class.name),
                    None => generic(class.name),
                }
            }
            Shape::User(definition) => generic(self.tree.text(self.declared.definitions[definition as usize].name)),
            Shape::Array { .. } => {
                let (mut element, mut brackets) = (ty, String::new());
                while let Shape::Array { rank } = table.shape(element) {
                    brackets += &format!("[{}]", ",".repeat(usize::from(rank) - 1));
                    element = table.arguments(element)[0];
                }
                self.spell(element) + &brackets
            }
            Shape::Nullable => list() + "?",
            Shape::Tuple(_) => format!("({})", list()),
            Shape::Anonymous(_) => format!("{{ {} }}", list()),
            Shape::Parameter(_) => self.type_parameter(ty).map_or("T", |it| self.tree.text(it.name)).to_owned(),
        }
    }

    pub(super) fn recorded_types(&self) -> Types {
        let mut types = Types::default();
        let mut numbers: FxHashMap<TypeId, Option<u16>> = FxHashMap::default();
        let mut number = |ty: TypeId| {
            let name = self.spell(ty);
            let known = types.names.iter().position(|other| *other == name);
            let position = u16::try_from(known.unwrap_or(types.names.len())).ok()?;
            types.names.extend(known.is_none().then_some(name));
            Some(position)
        };
        let of_node = self.recorded.iter().map(|&ty| match ty {
            TypeId::ERROR | TypeId::UNTYPED => None,
            _ => *numbers.entry(ty).or_insert_with(|| number(ty)),
        });
        let of_node = of_node.collect();
        Types { of_node, ..types }
    }
}
