//! What a run needs to know of each type: its shape, its bases and its name.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Category, FunctionId, Shape, Slot, TypeId, TypeList};

/// One of the program's own types, with its type arguments filled in.
#[derive(Clone, Debug)]
pub struct Class {
    /// Such as `Inner`.
    pub name: String,
    /// Such as `Shop.Outer+Inner`, which is what `object.ToString` gives.
    pub full_name: String,
    pub category: Category,
    /// Every base class, the nearest first, then every interface. `object` is left out.
    pub supertypes: Vec<TypeId>,
    /// The base's come first. The only library classes that can be bases are exceptions, which give
    /// two fields: the message (null for the default one) and the inner exception.
    pub fields: Vec<TypeId>,
    /// Sorted, and inherited ones included. A struct without `EQUALS` compares its fields.
    pub methods: Vec<(Slot, FunctionId)>,
    /// An enum's integer type.
    pub underlying: TypeId,
    /// An enum's members, in the order of the text.
    pub members: Vec<(String, i64)>,
}

impl Class {
    pub fn method(&self, slot: Slot) -> Option<FunctionId> {
        self.methods.binary_search_by_key(&slot, |method| method.0).ok().map(|at| self.methods[at].1)
    }
}

/// Cloning it is cheap, so a program keeps its own.
#[derive(Clone, Debug, Default)]
pub struct TypeTable {
    pub interned: Arc<Interned>,
    pub classes: FxHashMap<TypeId, Class>,
}

impl TypeTable {
    pub fn shape(&self, ty: TypeId) -> Shape {
        self.info(ty).shape
    }

    /// Its type arguments, or the types of its elements.
    pub fn arguments(&self, ty: TypeId) -> &[TypeId] {
        self.list(self.info(ty).arguments)
    }

    pub fn list(&self, list: TypeList) -> &[TypeId] {
        &self.interned.lists[list.start as usize..][..list.len as usize]
    }

    /// It is there for every type of the program's own that a run can meet.
    pub fn class(&self, ty: TypeId) -> Option<&Class> {
        self.classes.get(&self.info(ty).unnamed)
    }

    pub fn category(&self, ty: TypeId) -> Category {
        match self.shape(ty) {
            Shape::User(_) => self.class(ty).map_or(Category::Class, |class| class.category),
            _ => self.info(ty).category,
        }
    }

    /// Whether its default is null.
    pub fn admits_null(&self, ty: TypeId) -> bool {
        self.shape(ty) == Shape::Nullable || !matches!(self.category(ty), Category::Struct | Category::Enum)
    }

    /// An enum's integer type. Any other type is its own.
    pub fn underlying(&self, ty: TypeId) -> TypeId {
        match self.category(ty) {
            Category::Enum => self.class(ty).map_or(TypeId::INT, |class| class.underlying),
            _ => ty,
        }
    }

    /// The members of an enum, the library's or the program's.
    pub fn enum_members(&self, ty: TypeId) -> &[(String, i64)] {
        match self.shape(ty) {
            Shape::Library(class) => &self.interned.library[usize::from(class)].members,
            _ => self.class(ty).map_or(&[], |class| &class.members),
        }
    }

    /// The names of an anonymous type's members or a tuple's elements. Empty if it has none.
    pub fn element_names(&self, ty: TypeId) -> &[String] {
        match self.shape(ty) {
            Shape::Tuple(names) | Shape::Anonymous(names) => &self.interned.names[names as usize],
            _ => &[],
        }
    }

    /// Every base class, the nearest first, then every interface. `object` is left out.
    pub fn supertypes(&self, ty: TypeId) -> &[TypeId] {
        match self.shape(ty) {
            Shape::User(_) => self.class(ty).map_or(&[], |class| &class.supertypes),
            _ => self.list(self.info(ty).supertypes),
        }
    }

    /// The `T` of the `IEnumerable<T>` that it is, or an array's element type.
    pub fn element(&self, ty: TypeId) -> Option<TypeId> {
        if let Shape::Array { .. } = self.shape(ty) {
            return Some(self.arguments(ty)[0]);
        }
        let sequence = Shape::Library(self.interned.enumerable);
        let found = std::iter::once(&ty).chain(self.supertypes(ty)).find(|ty| self.shape(**ty) == sequence)?;
        Some(self.arguments(*found)[0])
    }

    /// The library's class of this name that has no type parameters, such as `FormatException`.
    pub fn named(&self, name: &str) -> Option<TypeId> {
        self.interned.by_name.get(name).copied()
    }

    /// There is none if no program has named it, and then none can test for it either.
    pub fn array_of(&self, element: TypeId) -> Option<TypeId> {
        let mut types = (0..self.interned.infos.len() as u32).map(TypeId);
        types.find(|&ty| self.shape(ty) == Shape::Array { rank: 1 } && self.arguments(ty) == [element])
    }

    /// Whether they are one type at run time, where tuples have no names.
    pub fn same(&self, one: TypeId, other: TypeId) -> bool {
        one == other || self.info(one).unnamed == self.info(other).unnamed
    }

    /// Whether a value whose run-time type is `from` is a `to`, for casts, `is` and `catch`.
    pub fn is_assignable(&self, from: TypeId, to: TypeId) -> bool {
        if to == TypeId::OBJECT || self.same(from, to) {
            return true;
        }
        if self.shape(to) == Shape::Nullable {
            return self.same(from, self.arguments(to)[0]);
        }
        std::iter::once(&from).chain(self.supertypes(from)).any(|from| self.varies_to(*from, to))
    }

    /// As `Type.Name` gives it, such as `Int32[]` or ``List`1``.
    pub fn name(&self, ty: TypeId) -> String {
        self.spell(ty, false)
    }

    /// As `Type.ToString` gives it, such as ``System.Collections.Generic.List`1[System.Int32]``.
    pub fn full_name(&self, ty: TypeId) -> String {
        self.spell(ty, true)
    }

    pub fn info(&self, ty: TypeId) -> &Info {
        &self.interned.infos[ty.0 as usize]
    }

    fn varies_to(&self, from: TypeId, to: TypeId) -> bool {
        let widens = |from: TypeId, to: TypeId| {
            !matches!(self.category(from), Category::Struct | Category::Enum) && self.is_assignable(from, to)
        };
        self.shape(from) == self.shape(to)
            && self.shape(to) != Shape::Simple
            && self.arguments(from).iter().zip(self.arguments(to)).enumerate().all(|(at, (&one, &other))| {
                self.same(one, other)
                    || match self.variance(to, at) {
                        Variance::Out => widens(one, other),
                        Variance::In => widens(other, one),
                        Variance::None => false,
                    }
            })
    }

    pub fn variance(&self, ty: TypeId, position: usize) -> Variance {
        match self.shape(ty) {
            Shape::Array { .. } => Variance::Out,
            Shape::Library(class) => self.interned.library[usize::from(class)].variances[position],
            _ => Variance::None,
        }
    }

    fn spell(&self, ty: TypeId, full: bool) -> String {
        let arguments = self.arguments(ty);
        let qualified = |namespace: &str, name: &str| if full { format!("{namespace}.{name}") } else { name.into() };
        let mut text = match self.shape(ty) {
            Shape::Simple => qualified("System", TypeId::KEYWORDS.get(ty.0 as usize).map_or("Object", |names| names.1)),
            Shape::Array { rank } => {
                return format!("{}[{}]", self.spell(arguments[0], full), ",".repeat(usize::from(rank) - 1));
            }
            Shape::Library(class) => {
                let class = &self.interned.library[usize::from(class)];
                if let Some(outer) = class.outer {
                    let spelled: Vec<String> = arguments.iter().map(|ty| self.spell(*ty, true)).collect();
                    let name = format!("{outer}`{}+{}[{}]", arguments.len(), class.name, spelled.join(","));
                    return if full { qualified(class.namespace, &name) } else { class.name.into() };
                }
                qualified(class.namespace, class.name)
            }
            Shape::User(_) => {
                self.class(ty).map_or("", |class| if full { &class.full_name } else { &class.name }).into()
            }
            Shape::Nullable => qualified("System", "Nullable"),
            Shape::Tuple(_) => qualified("System", "ValueTuple"),
            Shape::Anonymous(_) => "<>f__AnonymousType0".into(),
            Shape::Parameter(_) => "T".into(),
        };
        if !arguments.is_empty() {
            text += &format!("`{}", arguments.len());
            if full {
                let spelled: Vec<String> = arguments.iter().map(|ty| self.spell(*ty, true)).collect();
                text += &format!("[{}]", spelled.join(","));
            }
        }
        text
    }
}

/// The part of the table that outlives a compilation. The checker fills it.
#[derive(Clone, Debug, Default)]
pub struct Interned {
    pub infos: Vec<Info>,
    pub lists: Vec<TypeId>,
    pub names: Vec<Arc<[String]>>,
    pub library: Arc<[LibraryClass]>,
    pub by_name: Arc<FxHashMap<&'static str, TypeId>>,
    /// The position of `IEnumerable<T>` in the library's table.
    pub enumerable: u16,
}

#[derive(Clone, Copy, Debug)]
pub struct Info {
    pub shape: Shape,
    pub arguments: TypeList,
    /// This and `supertypes` say nothing of the program's own types.
    pub category: Category,
    pub supertypes: TypeList,
    /// The same type without the names of tuple elements.
    pub unnamed: TypeId,
    /// It is or contains one of the program's own types.
    pub has_user: bool,
    /// It is or contains a type parameter.
    pub is_open: bool,
    /// How many types it is made of.
    pub size: u16,
}

#[derive(Clone, Debug)]
pub struct LibraryClass {
    pub namespace: &'static str,
    pub name: &'static str,
    /// The generic class in which it is nested.
    pub outer: Option<&'static str>,
    pub variances: Vec<Variance>,
    pub members: Vec<(String, i64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variance {
    None,
    In,
    Out,
}
