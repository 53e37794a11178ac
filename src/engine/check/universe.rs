//! Gives each distinct type one number.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::engine::types::{Category, Info, Interned, Shape, TypeId, TypeList, TypeTable};

pub type TypeVec = SmallVec<[TypeId; 8]>;

/// What the headers of the library say about inheritance.
#[derive(Default)]
pub struct Heritage {
    /// By class: its category, and its direct bases in terms of its own parameters.
    pub classes: Vec<(Category, Vec<TypeId>)>,
    /// The class that holds the members of each type with a keyword.
    pub keyword_classes: [Option<u16>; 16],
    /// The bases of `T[]`. Arrays of a higher rank have only the first.
    pub array_bases: Vec<TypeId>,
    pub enum_base: Option<TypeId>,
}

#[derive(Clone, Default)]
pub struct Universe {
    pub table: TypeTable,
    /// `None` while the library's headers are being read.
    heritage: Option<Arc<Heritage>>,
    types: FxHashMap<(Shape, TypeList), TypeId>,
    lists: FxHashMap<Box<[TypeId]>, TypeList>,
    names: FxHashMap<Arc<[String]>, u32>,
    substitutions: FxHashMap<(TypeId, TypeList), TypeId>,
}

impl Universe {
    /// The types that have constants, and a class with each of these numbers of type parameters.
    pub fn new(arities: &[usize]) -> Universe {
        let mut universe = Universe::default();
        let simple = |id: u32| Info {
            shape: Shape::Simple,
            arguments: TypeList::default(),
            category: if id <= TypeId::DECIMAL.0 { Category::Struct } else { Category::Class },
            supertypes: TypeList::default(),
            unnamed: TypeId(id),
            has_user: false,
            is_open: false,
            size: 1,
        };
        universe.interned().infos.extend((0..=TypeId::UNTYPED.0).map(simple));
        universe.element_names(Vec::new());
        for element in [TypeId::STRING, TypeId::CHAR, TypeId::OBJECT] {
            universe.intern(Shape::Array { rank: 1 }, &[element]);
        }
        universe.interned().infos.extend((0..arities.len() as u16).map(|class| simple(TypeId::of_class(class).0)));
        for (class, &arity) in (0..).zip(arities) {
            let (ty, shape, arguments) = (TypeId::of_class(class), Shape::Library(class), universe.parameters(arity));
            let (is_open, size) = (arity > 0, arity as u16 + 1);
            universe.interned().infos[ty.0 as usize] = Info { shape, arguments, is_open, size, ..simple(ty.0) };
            universe.types.insert((shape, arguments), ty);
        }
        universe
    }

    /// Gives every type its category and supertypes, now and from now on.
    pub fn inherit(&mut self, heritage: Heritage) {
        self.heritage = Some(Arc::new(heritage));
        (0..self.type_count() as u32).for_each(|ty| self.describe(TypeId(ty)));
    }

    pub fn interned(&mut self) -> &mut Interned {
        Arc::make_mut(&mut self.table.interned)
    }

    pub fn type_count(&self) -> usize {
        self.table.interned.infos.len()
    }

    /// How much it remembers.
    pub fn weight(&self) -> usize {
        self.type_count() + self.lists.len() + self.names.len() + self.substitutions.len()
    }

    /// The library's class that holds the type's members.
    pub fn class_of(&self, ty: TypeId) -> Option<u16> {
        match self.table.shape(ty) {
            Shape::Library(class) => Some(class),
            Shape::Simple => *self.heritage.as_ref()?.keyword_classes.get(ty.0 as usize)?,
            _ => None,
        }
    }

    pub fn list(&mut self, types: &[TypeId]) -> TypeList {
        if types.is_empty() {
            return TypeList::default();
        }
        if let Some(list) = self.lists.get(types) {
            return *list;
        }
        let pool = &mut self.interned().lists;
        let list = TypeList { start: pool.len() as u32, len: types.len() as u32 };
        pool.extend_from_slice(types);
        self.lists.insert(types.into(), list);
        list
    }

    /// The first `count` type parameters.
    pub fn parameters(&mut self, count: usize) -> TypeList {
        let types: TypeVec = (0..count as u32).map(|position| self.intern(Shape::Parameter(position), &[])).collect();
        self.list(&types)
    }

    /// The number for a tuple or an anonymous type whose elements have these names. It is 0 if all are empty.
    pub fn element_names(&mut self, mut names: Vec<String>) -> u32 {
        if names.iter().all(String::is_empty) {
            names.clear();
        }
        if let Some(number) = self.names.get(names.as_slice()) {
            return *number;
        }
        let (names, number): (Arc<[String]>, _) = (names.into(), self.names.len() as u32);
        self.interned().names.push(names.clone());
        self.names.insert(names, number);
        number
    }

    pub fn intern(&mut self, shape: Shape, arguments: &[TypeId]) -> TypeId {
        if arguments.contains(&TypeId::ERROR) {
            return TypeId::ERROR;
        }
        let list = self.list(arguments);
        if let Some(ty) = self.types.get(&(shape, list)) {
            return *ty;
        }
        let plain_shape = if let Shape::Tuple(_) = shape { Shape::Tuple(0) } else { shape };
        let plain: TypeVec = arguments.iter().map(|ty| self.table.info(*ty).unnamed).collect();
        let unnamed = (plain_shape != shape || plain[..] != *arguments).then(|| self.intern(plain_shape, &plain));
        let ty = TypeId(self.type_count() as u32);
        let parts = || arguments.iter().map(|ty| self.table.info(*ty));
        let info = Info {
            shape,
            arguments: list,
            category: Category::Class,
            supertypes: TypeList::default(),
            unnamed: unnamed.unwrap_or(ty),
            has_user: matches!(shape, Shape::User(_)) || parts().any(|part| part.has_user),
            is_open: matches!(shape, Shape::Parameter(_)) || parts().any(|part| part.is_open),
            size: parts().fold(1, |size: u16, part| size.saturating_add(part.size)),
        };
        self.interned().infos.push(info);
        self.types.insert((shape, list), ty);
        self.describe(ty);
        ty
    }

    /// `ty` with `arguments` for its type parameters. Parameters past their end stay.
    pub fn substitute(&mut self, ty: TypeId, arguments: TypeList) -> TypeId {
        let info = *self.table.info(ty);
        if !info.is_open || arguments.len == 0 {
            return ty;
        }
        if let Shape::Parameter(position) = info.shape {
            return self.table.list(arguments).get(position as usize).copied().unwrap_or(ty);
        }
        if let Some(known) = self.substitutions.get(&(ty, arguments)) {
            return *known;
        }
        let parts = self.substitute_all(info.arguments, arguments);
        let result = self.intern(info.shape, &parts);
        self.substitutions.insert((ty, arguments), result);
        result
    }

    pub fn substitute_all(&mut self, types: TypeList, arguments: TypeList) -> TypeVec {
        (0..types.len as usize).map(|at| self.substitute(self.table.list(types)[at], arguments)).collect()
    }

    fn describe(&mut self, ty: TypeId) {
        let Some(heritage) = self.heritage.clone() else { return };
        let category = match self.table.shape(ty) {
            Shape::Library(class) => heritage.classes[usize::from(class)].0,
            Shape::Nullable | Shape::Tuple(_) => Category::Struct,
            _ => self.table.info(ty).category,
        };
        let mut supertypes = Vec::new();
        self.gather_supertypes(&heritage, ty, &mut supertypes);
        supertypes.sort_by_key(|ty| match self.table.shape(*ty) {
            Shape::Library(class) => heritage.classes[usize::from(class)].0 == Category::Interface,
            _ => false,
        });
        let supertypes = self.list(&supertypes);
        let info = &mut self.interned().infos[ty.0 as usize];
        (info.category, info.supertypes) = (category, supertypes);
    }

    fn gather_supertypes(&mut self, heritage: &Heritage, ty: TypeId, found: &mut Vec<TypeId>) {
        let bases = match (self.table.shape(ty), self.class_of(ty)) {
            (Shape::Array { rank: 1 }, _) => &heritage.array_bases[..],
            (Shape::Array { .. }, _) => heritage.array_bases.get(..1).unwrap_or_default(),
            (_, Some(class)) => match &heritage.classes[usize::from(class)] {
                (Category::Enum, _) => heritage.enum_base.as_slice(),
                (_, bases) => bases,
            },
            _ => &[],
        };
        for &base in bases {
            let base = self.substitute(base, self.table.info(ty).arguments);
            if base != TypeId::OBJECT && !found.contains(&base) {
                found.push(base);
                self.gather_supertypes(heritage, base, found);
            }
        }
    }
}
