//! Finds the namespaces, types and top-level statements of the file.

use smallvec::smallvec;

use super::ACCESS;
use crate::engine::check::Binder;
use crate::engine::check::model::{Definition, Progress, Space, qualify};
use crate::engine::ir::Slice;
use crate::engine::types::{Category, Shape, TypeId};
use crate::syntax::{Kind, Modifiers, NodeId};

const MAX_DEFINITIONS: usize = 300;

impl Binder<'_> {
    /// Notes the directives, types and statements of the file or of a namespace.
    pub(super) fn collect(&mut self, node: NodeId, space: usize) {
        let tree = self.tree;
        if !self.enter(node) {
            return;
        }
        for &item in tree.children(node) {
            match tree.kind(item) {
                Kind::Using => self.declared.spaces[space].directives.push(item),
                Kind::Namespace => {
                    let inner = tree.name(item).split('.').fold(space, |outer, name| self.open_namespace(outer, name));
                    self.collect(item, inner);
                }
                Kind::Class | Kind::Struct | Kind::Interface | Kind::Enum | Kind::Delegate => {
                    self.collect_type(item, space, None)
                }
                Kind::Unsupported => _ = unsupported!(self, item, "{}", tree.name(item)),
                _ if space == 0
                    && !matches!(
                        tree.kind(item),
                        Kind::Field | Kind::Property | Kind::Constructor | Kind::Operator
                    ) =>
                {
                    let is_late = self.declared.top_level.is_empty()
                        && (self.declared.spaces.len() > 1 || !self.declared.definitions.is_empty());
                    if is_late {
                        refuse!(
                            self,
                            8803,
                            item,
                            "This is outside any class, after a class or a namespace. Is there a brace too many?"
                        );
                    }
                    self.declared.top_level.push(item);
                }
                _ => _ = refuse!(self, 116, item, "This must be inside a class. Is there a brace too many?"),
            }
        }
        self.depth -= 1;
    }

    fn open_namespace(&mut self, outer: usize, name: &str) -> usize {
        let around = &self.declared.spaces[outer];
        let text = if around.text.is_empty() { name.to_owned() } else { [&around.text, ".", name].concat() };
        self.declared.spaces.push(Space {
            parent: Some(outer),
            namespace: qualify(around.namespace, name),
            text,
            ..Space::default()
        });
        self.declared.spaces.len() - 1
    }

    fn collect_type(&mut self, node: NodeId, space: usize, outer: Option<usize>) {
        let (tree, namespace) = (self.tree, self.declared.spaces[space].namespace);
        if self.declared.definitions.len() >= MAX_DEFINITIONS {
            unsupported!(self, node, "more than {MAX_DEFINITIONS} types");
            return;
        }
        let (category, written) = match tree.kind(node) {
            Kind::Class => (Category::Class, tree.child(node, 0)),
            Kind::Struct => (Category::Struct, tree.child(node, 0)),
            Kind::Interface => (Category::Interface, tree.child(node, 0)),
            Kind::Delegate => (Category::Delegate, tree.child(node, 1)),
            _ => (Category::Enum, NodeId::ABSENT),
        };
        let (name, mut modifiers, own_generics) =
            (tree.symbol(node), tree.modifiers(node), tree.children(written).len());
        if outer.is_none() && modifiers.has(Modifiers::PRIVATE | Modifiers::PROTECTED) {
            refuse!(self, 1527, node, "A type outside any class can only be public or internal.");
        } else if outer.is_none() && !modifiers.has(ACCESS) {
            modifiers = modifiers | Modifiers::INTERNAL;
        }
        let is_same = |it: &Definition| {
            (it.name, it.namespace, it.outer, it.own_generics) == (name, namespace, outer, own_generics)
        };
        let index = match self.declared.definitions.iter().position(is_same) {
            Some(index) => {
                let definition = &mut self.declared.definitions[index];
                let partials = [definition.modifiers, modifiers].map(|it| it.has(Modifiers::PARTIAL));
                if partials != [true, true] || definition.category != category {
                    let code = if partials.contains(&true) { 260 } else { 101 + u16::from(outer.is_some()) };
                    refuse!(self, code, node, "There is already a type named `{}`.", tree.name(node));
                    return;
                }
                definition.parts.push((node, space));
                definition.modifiers = definition.modifiers | modifiers;
                index
            }
            None => {
                let around = outer.map_or(Slice::default(), |outer| self.declared.definitions[outer].generics);
                let generics = self.declare_generics(around, written);
                let (index, arguments) =
                    (self.declared.definitions.len(), self.universe.parameters(generics.len as usize));
                let arguments = self.universe.table.list(arguments).to_vec();
                let ty = self.universe.intern(Shape::User(index as u32), &arguments);
                self.declared.has_nested_types |= outer.is_some();
                self.declared.definitions.push(Definition {
                    name,
                    namespace,
                    outer,
                    parts: smallvec![(node, space)],
                    category,
                    modifiers,
                    ty,
                    generics,
                    own_generics,
                    base: None,
                    interfaces: Vec::new(),
                    supertypes: Vec::new(),
                    underlying: TypeId::INT,
                    members: 0..0,
                    progress: Progress::Named,
                    fields: Vec::new(),
                    methods: Vec::new(),
                    primary: None,
                    is_mutable: false,
                    lazy_statics: None,
                });
                index
            }
        };
        for &member in self.member_nodes(node) {
            if matches!(tree.kind(member), Kind::Class | Kind::Struct | Kind::Interface | Kind::Enum | Kind::Delegate) {
                self.collect_type(member, space, Some(index));
            }
        }
    }
}
