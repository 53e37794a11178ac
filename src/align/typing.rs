//! Types as far as alignment and repair need them: an identity and a broad sort.

use crate::syntax::Symbol;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Sort {
    /// Not a value, or of a type that the checker could not find.
    #[default]
    Unknown,
    Integer,
    Real,
    Char,
    Bool,
    Text,
    Array,
    /// Has a `Count`.
    Collection,
    /// Any other sequence.
    Query,
    Other,
}

impl Sort {
    pub fn is_number(self) -> bool {
        matches!(self, Sort::Integer | Sort::Real)
    }

    pub fn is_indexed(self) -> bool {
        matches!(self, Sort::Text | Sort::Array | Sort::Collection)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Type {
    /// Of the name as C# spells it.
    pub symbol: Symbol,
    pub sort: Sort,
    /// Of the elements' type, for a string, an array or a generic sequence.
    pub element: Symbol,
}

impl Type {
    pub const INT: Type = Type { symbol: Symbol::of("int"), sort: Sort::Integer, element: Symbol::NONE };
    pub const BOOL: Type = Type { symbol: Symbol::of("bool"), sort: Sort::Bool, element: Symbol::NONE };

    pub fn named(name: &str) -> Type {
        let generic = name.strip_suffix('>').and_then(|rest| rest.split_once('<'));
        let (sort, element) = match (name, name.strip_suffix("[]"), generic) {
            ("void", ..) => return Type::default(),
            ("int" | "long" | "short" | "byte" | "sbyte" | "uint" | "ulong" | "ushort" | "BigInteger", ..) => {
                (Sort::Integer, None)
            }
            ("double" | "float" | "decimal", ..) => (Sort::Real, None),
            ("char", ..) => (Sort::Char, None),
            ("bool", ..) => (Sort::Bool, None),
            ("string", ..) => (Sort::Text, Some("char")),
            (_, Some(element), _) => (Sort::Array, Some(element)),
            (.., Some(("IEnumerable" | "IOrderedEnumerable", element))) => (Sort::Query, Some(element)),
            (.., Some(("List" | "HashSet" | "SortedSet" | "Stack" | "Queue" | "Dictionary", element))) => {
                (Sort::Collection, Some(element))
            }
            _ => (Sort::Other, None),
        };
        Type { symbol: Symbol::of(name), sort, element: element.map_or(Symbol::NONE, Symbol::of) }
    }

    pub fn is_known(self) -> bool {
        self.sort != Sort::Unknown
    }

    /// Whether code written for one is likely to work on the other.
    pub fn resembles(self, other: Type) -> bool {
        self == other
            || (self.sort.is_number() && other.sort.is_number())
            || (self.element != Symbol::NONE && self.element == other.element)
    }
}
