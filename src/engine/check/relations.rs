//! What kind of thing a type is, and what it derives from.

use super::Binder;
use super::model::{Definition, TypeParameter};
use super::universe::TypeVec;
use crate::engine::types::{Category, Shape, TypeId, TypeList};
use crate::syntax::{Modifiers, NodeId};

/// The most types that one type may be made of.
const MAX_TYPE_SIZE: u16 = 120;

impl Binder<'_> {
    pub(super) fn shape(&self, ty: TypeId) -> Shape {
        self.universe.table.shape(ty)
    }

    pub(super) fn arguments(&self, ty: TypeId) -> &[TypeId] {
        self.universe.table.arguments(ty)
    }

    pub(super) fn argument_list(&self, ty: TypeId) -> TypeList {
        self.universe.table.info(ty).arguments
    }

    pub(super) fn same(&self, one: TypeId, other: TypeId) -> bool {
        self.universe.table.same(one, other)
    }

    pub(super) fn is_open(&self, ty: TypeId) -> bool {
        self.universe.table.info(ty).is_open
    }

    pub(super) fn make(&mut self, shape: Shape, arguments: &[TypeId]) -> TypeId {
        let ty = self.universe.intern(shape, arguments);
        self.limit_size(ty)
    }

    pub(super) fn substitute(&mut self, ty: TypeId, arguments: TypeList) -> TypeId {
        if !self.is_open(ty) {
            return ty;
        }
        let ty = self.universe.substitute(ty, arguments);
        self.limit_size(ty)
    }

    fn limit_size(&mut self, ty: TypeId) -> TypeId {
        if self.universe.table.info(ty).size <= MAX_TYPE_SIZE {
            return ty;
        }
        let node = self.module.functions.get(self.frame.function.0 as usize).map_or(NodeId::ABSENT, |it| it.at);
        unsupported!(self, node, "a type made of more than {MAX_TYPE_SIZE} types");
        TypeId::ERROR
    }

    pub(super) fn nullable_of(&mut self, ty: TypeId) -> TypeId {
        self.make(Shape::Nullable, &[ty])
    }

    /// A class of the library with these arguments, or `ERROR` after saying that it is missing.
    pub(super) fn library_type(&mut self, name: &str, arguments: &[TypeId], at: NodeId) -> TypeId {
        let Some(ty) = self.library.class(name, arguments.len()) else {
            unsupported!(self, at, "the type {name}");
            return TypeId::ERROR;
        };
        let arguments = self.universe.list(arguments);
        self.substitute(ty, arguments)
    }

    /// The name of the library's class that the type is an instance of, or "".
    pub(super) fn library_name(&self, ty: TypeId) -> &'static str {
        self.universe.class_of(ty).map_or("", |class| self.library.classes[usize::from(class)].name)
    }

    pub(super) fn definition_index(&self, ty: TypeId) -> Option<usize> {
        if let Shape::User(definition) = self.shape(ty) { Some(definition as usize) } else { None }
    }

    pub(super) fn definition(&self, ty: TypeId) -> Option<&Definition> {
        self.declared.definitions.get(self.definition_index(ty)?)
    }

    pub(super) fn type_parameter(&self, ty: TypeId) -> Option<&TypeParameter> {
        let Shape::Parameter(position) = self.shape(ty) else { return None };
        self.declared.type_parameters[self.context.generics.range()].get(position as usize)
    }

    pub(super) fn is_type_parameter(&self, ty: TypeId) -> bool {
        matches!(self.shape(ty), Shape::Parameter(_))
    }

    /// A type parameter counts as a class.
    pub(super) fn category(&self, ty: TypeId) -> Category {
        self.definition(ty).map_or(self.universe.table.info(ty).category, |definition| definition.category)
    }

    pub(super) fn type_modifiers(&self, ty: TypeId) -> Modifiers {
        match self.shape(ty) {
            Shape::Library(class) => self.library.classes[usize::from(class)].modifiers,
            _ => self.definition(ty).map_or(Modifiers::NONE, |definition| definition.modifiers),
        }
    }

    pub(super) fn is_value_type(&self, ty: TypeId) -> bool {
        matches!(self.category(ty), Category::Struct | Category::Enum)
            || self.type_parameter(ty).is_some_and(|parameter| parameter.is_struct)
    }

    pub(super) fn is_reference_type(&self, ty: TypeId) -> bool {
        if self.is_type_parameter(ty) {
            let is_class = |ty: &TypeId| self.category(*ty) == Category::Class && !self.is_type_parameter(*ty);
            return self.type_parameter(ty).is_some_and(|it| it.is_class || it.bounds.iter().any(is_class));
        }
        ty != TypeId::UNTYPED && !self.is_value_type(ty)
    }

    pub(super) fn admits_null(&self, ty: TypeId) -> bool {
        self.shape(ty) == Shape::Nullable || self.is_reference_type(ty)
    }

    pub(super) fn is_user_struct(&self, ty: TypeId) -> bool {
        self.definition(ty).is_some_and(|definition| definition.category == Category::Struct)
    }

    /// Whether no type derives from it.
    pub(super) fn is_sealed(&self, ty: TypeId) -> bool {
        ty == TypeId::STRING
            || matches!(self.shape(ty), Shape::Array { .. } | Shape::Anonymous(_))
            || !matches!(self.category(ty), Category::Class | Category::Interface)
            || self.type_modifiers(ty).has(Modifiers::SEALED | Modifiers::STATIC)
            || self.library_name(ty) == "StringBuilder"
    }

    /// The `T` of a `T?`.
    pub(super) fn nullable_value(&self, ty: TypeId) -> Option<TypeId> {
        (self.shape(ty) == Shape::Nullable).then(|| self.arguments(ty)[0])
    }

    pub(super) fn non_nullable(&self, ty: TypeId) -> TypeId {
        self.nullable_value(ty).unwrap_or(ty)
    }

    /// An enum's integer type. Any other type is its own.
    pub(super) fn underlying(&self, ty: TypeId) -> TypeId {
        match self.category(ty) {
            Category::Enum => self.definition(ty).map_or(TypeId::INT, |definition| definition.underlying),
            _ => ty,
        }
    }

    /// The element type and the rank.
    pub(super) fn array_parts(&self, ty: TypeId) -> Option<(TypeId, usize)> {
        if let Shape::Array { rank } = self.shape(ty) { Some((self.arguments(ty)[0], rank.into())) } else { None }
    }

    pub(super) fn tuple_elements(&self, ty: TypeId) -> Option<TypeVec> {
        matches!(self.shape(ty), Shape::Tuple(_)).then(|| self.arguments(ty).into())
    }

    /// Every base class, the nearest first, then every interface. `object` is left out.
    pub(super) fn supertypes(&mut self, ty: TypeId) -> TypeVec {
        match self.shape(ty) {
            Shape::User(definition) => {
                let list = self.argument_list(ty);
                let supertypes = &self.declared.definitions[definition as usize].supertypes;
                supertypes.iter().map(|supertype| self.universe.substitute(*supertype, list)).collect()
            }
            Shape::Parameter(_) => {
                let mut all = TypeVec::new();
                for bound in self.type_parameter(ty).map(|parameter| parameter.bounds.clone()).unwrap_or_default() {
                    all.push(bound);
                    if !self.is_type_parameter(bound) {
                        all.extend(self.supertypes(bound));
                    }
                }
                all
            }
            _ => self.universe.table.supertypes(ty).into(),
        }
    }

    /// The type itself or the first supertype with this shape.
    pub(super) fn as_instance_of(&mut self, ty: TypeId, shape: Shape) -> Option<TypeId> {
        if self.shape(ty) == shape {
            return Some(ty);
        }
        self.supertypes(ty).into_iter().find(|supertype| self.shape(*supertype) == shape)
    }

    /// The `T` of the `IEnumerable<T>` that it is.
    pub(super) fn sequence_element(&mut self, ty: TypeId) -> Option<TypeId> {
        let sequence = self.as_instance_of(ty, Shape::Library(self.universe.table.interned.enumerable))?;
        Some(self.arguments(sequence)[0])
    }

    /// Whether it is, or derives from, a class of the library with this name.
    pub(super) fn is_a(&mut self, ty: TypeId, name: &str) -> bool {
        self.library_name(ty) == name || self.supertypes(ty).iter().any(|ty| self.library_name(*ty) == name)
    }
}
