//! Members and type definitions, in one form for the library's and the program's own.

use smallvec::SmallVec;

use crate::engine::ir::{Id, Native, Slice};
use crate::engine::types::{Category, FunctionId, Slot, TypeId};
use crate::syntax::{Modifiers, NodeId, Op, Symbol};

/// The library's members come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MemberId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemberKind {
    /// Operators, conversions and local functions too.
    Method,
    Constructor,
    /// Indexers too.
    Property,
    Field,
    Constant,
}

#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub name: Symbol,
    pub kind: MemberKind,
    /// With its own type parameters as arguments.
    pub owner: TypeId,
    pub modifiers: Modifiers,
    /// What it holds or returns.
    pub ty: TypeId,
    pub parameters: Slice,
    /// How many type parameters come from around it, and how many are its own.
    pub outer_generics: u16,
    pub own_generics: u16,
    /// The descriptions of both, for the program's own members.
    pub generics: Slice,
    /// A method's code, or a property's getter.
    pub get: Routine,
    pub set: Routine,
    /// For a field or an automatic property, its index among the statics or its object's fields.
    pub storage: Option<u32>,
    pub node: NodeId,
    pub space: usize,
}

impl Member {
    pub fn new(name: Symbol, kind: MemberKind, owner: TypeId, ty: TypeId) -> Member {
        Member {
            name,
            kind,
            owner,
            modifiers: Modifiers::PUBLIC,
            ty,
            parameters: Slice::default(),
            outer_generics: 0,
            own_generics: 0,
            generics: Slice::default(),
            get: Routine::default(),
            set: Routine::default(),
            storage: None,
            node: NodeId::ABSENT,
            space: 0,
        }
    }

    pub fn is_static(&self) -> bool {
        self.modifiers.has(Modifiers::STATIC | Modifiers::CONST)
    }

    pub fn is_extension(&self) -> bool {
        self.modifiers.has(Modifiers::THIS)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Routine {
    pub code: Code,
    /// Set if calls go through the run-time class.
    pub slot: Option<Slot>,
    /// An accessor's own access, with `READONLY` for `init`.
    pub modifiers: Modifiers,
}

impl Routine {
    pub fn of(code: Code) -> Routine {
        Routine { code, ..Routine::default() }
    }

    pub fn exists(&self) -> bool {
        !matches!(self.code, Code::None)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub enum Code {
    #[default]
    None,
    Native(Native),
    Function(FunctionId),
    /// A delegate's `Invoke`.
    Invoke,
    Constant(Literal),
    /// A constant whose value is being worked out.
    Evaluating,
}

/// The value of a constant or of an optional parameter.
#[derive(Clone, Copy, Debug)]
pub enum Literal {
    Default,
    Int(i64),
    Real(f64),
    Text(&'static str),
    /// Already in the module.
    Node(Id),
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub name: Symbol,
    pub ty: TypeId,
    pub modifiers: Modifiers,
    pub default: Option<Literal>,
    pub node: NodeId,
}

impl Parameter {
    pub fn new(name: Symbol, ty: TypeId) -> Parameter {
        Parameter { name, ty, modifiers: Modifiers::NONE, default: None, node: NodeId::ABSENT }
    }

    pub fn mode(&self) -> Mode {
        Mode::of(self.modifiers)
    }
}

/// How an argument is passed. `in` counts as by value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Value,
    Ref,
    Out,
}

impl Mode {
    pub fn of(modifiers: Modifiers) -> Mode {
        match (modifiers.has(Modifiers::REF), modifiers.has(Modifiers::OUT)) {
            (true, _) => Mode::Ref,
            (_, true) => Mode::Out,
            _ => Mode::Value,
        }
    }

    pub fn keyword(self) -> &'static str {
        match self {
            Mode::Value => "",
            Mode::Ref => "ref",
            Mode::Out => "out",
        }
    }
}

/// A member as seen from some type: `owner` has its arguments filled in.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub member: MemberId,
    pub owner: TypeId,
    /// How many bases up it was first declared.
    pub distance: u16,
}

pub type FoundVec = SmallVec<[Found; 8]>;

#[derive(Clone, Debug, Default)]
pub struct TypeParameter {
    pub name: Symbol,
    pub is_class: bool,
    pub is_struct: bool,
    pub has_new: bool,
    pub bounds: Vec<TypeId>,
}

/// One of the program's own types. `Shape::User` holds its position.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Symbol,
    pub namespace: Symbol,
    pub outer: Option<usize>,
    /// Each declaration with its space. Only a partial type has more than one.
    pub parts: SmallVec<[(NodeId, usize); 1]>,
    pub category: Category,
    pub modifiers: Modifiers,
    /// With its own type parameters as arguments.
    pub ty: TypeId,
    pub generics: Slice,
    pub own_generics: usize,
    pub base: Option<TypeId>,
    pub interfaces: Vec<TypeId>,
    /// The base classes, the nearest first, then the interfaces.
    pub supertypes: Vec<TypeId>,
    pub underlying: TypeId,
    pub members: std::ops::Range<u32>,
    pub progress: Progress,
    /// Those of the bases come first.
    pub fields: Vec<TypeId>,
    /// Each slot's function, with the type that declares it.
    pub methods: Vec<(Slot, FunctionId, TypeId)>,
    /// The constructor that the type's own parameter list stands for.
    pub primary: Option<MemberId>,
    /// A struct that its own methods may change.
    pub is_mutable: bool,
    /// The flag and the function of static fields that are set on first use.
    pub lazy_statics: Option<(u32, FunctionId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Progress {
    Named,
    FindingBases,
    HasBases,
    LaidOut,
}

/// The file, or the body of a namespace, with its using directives.
#[derive(Clone, Debug, Default)]
pub struct Space {
    pub parent: Option<usize>,
    pub namespace: Symbol,
    pub text: String,
    pub directives: SmallVec<[NodeId; 8]>,
    pub usings: SmallVec<[Symbol; 12]>,
    pub static_usings: Vec<TypeId>,
    pub aliases: Vec<(Symbol, Container)>,
}

/// What a dot can follow in a type's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Namespace(Symbol),
    Type(TypeId),
}

/// The names of members that have none in the text.
pub mod special {
    use super::{Op, Symbol};

    pub const CONSTRUCTOR: Symbol = Symbol::of(".new");
    pub const STATIC_CONSTRUCTOR: Symbol = Symbol::of(".static");
    pub const INDEXER: Symbol = Symbol::of("this");
    pub const IMPLICIT: Symbol = Symbol::of(".implicit");
    pub const EXPLICIT: Symbol = Symbol::of(".explicit");
    pub const INVOKE: Symbol = Symbol::of("Invoke");
    pub const DISCARD: Symbol = Symbol::of("_");
    pub const VAR: Symbol = Symbol::of("var");

    pub const fn base_twin(name: Symbol) -> Symbol {
        Symbol(!name.0)
    }

    pub const fn operator(op: Op) -> Symbol {
        Symbol::of(op.text())
    }
}

/// The symbol of the dotted name `namespace.name`. The global namespace is [`Symbol::NONE`].
pub fn qualify(namespace: Symbol, name: &str) -> Symbol {
    if namespace == Symbol::NONE {
        return Symbol::of(name);
    }
    namespace.followed_by(".").followed_by(name)
}
