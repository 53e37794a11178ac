//! The kinds of node, and the children that each has.
//!
//! In the shapes below `x?` is a child that is always there but may be [`Kind::Absent`], `x*` is any
//! number of children, `(x*)` is one [`Kind::List`], and "symbol" and "op" are the node's own fields.

use serde::{Deserialize, Serialize};

/// Stored embeddings hold these numbers: add new kinds at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[repr(u8)]
pub enum Kind {
    Absent,
    List,
    /// Valid C# that has no kind here, such as a pointer or `await`. Symbol: its name for a person.
    Unsupported,

    /// `[using | namespace | type declaration | statement]*`
    Unit,
    /// `[type name]`. Symbol: the alias, if any. May be `STATIC` or `GLOBAL`.
    Using,
    /// `[using | namespace | type declaration]*`. Symbol: the dotted name.
    Namespace,
    /// `[(type parameter*), (parameter*)?, (base*), (member*)]`. Symbol: the name. May be `RECORD`.
    /// A base is a type, or a `Call` of a type when a primary constructor passes arguments on.
    Class,
    /// As `Class`.
    Struct,
    /// As `Class`.
    Interface,
    /// `[underlying type?, declarator*]`. Symbol: the name.
    Enum,
    /// `[return type, (type parameter*), (parameter*)]`. Symbol: the name.
    Delegate,
    /// `[constraint*]`. Symbol: the name. `class`, `struct` and `new` constraints are `Name`s.
    TypeParameter,
    /// `[type, declarator+]`
    Field,
    /// `[return type, (type parameter*), (parameter*), body?]`. Symbol: the name. The body is a `Block`
    /// or an `Arrow`. In a statement's place it is a local function.
    Method,
    /// `[(parameter*), initialiser?, body]`. Symbol: the name. The initialiser is a `Call` of `This` or `Base`.
    Constructor,
    /// `[return type, (parameter*), body]`. Op: the operator, or `None` on an `IMPLICIT` or `EXPLICIT` conversion.
    Operator,
    /// `[type, (parameter*)?, (accessor*) | Arrow, initial value?]`. Symbol: the name, `this` for an indexer.
    Property,
    /// `[body?]`. Symbol: `get`, `set` or `init`.
    Accessor,
    /// `[type?, default value?]`. Symbol: the name. May be `REF`, `OUT`, `IN`, `PARAMS` or `THIS`.
    Parameter,
    /// `[initial value?]`. Symbol: the name.
    Declarator,
    /// `=> expression` as a member's body: `[expression]`.
    Arrow,

    /// `[statement*]`
    Block,
    Empty,
    /// `[type, declarator+]`. May be `CONST` or `USING`. `var` is a `Name`.
    Local,
    /// `[expression]`
    ExpressionStatement,
    /// `[condition, statement, else statement?]`
    If,
    /// `[condition, statement]`
    While,
    /// `[statement, condition]`
    DoWhile,
    /// `[(Local | expression*), condition?, (expression*), statement]`
    For,
    /// `[Declaration | Tuple of them, collection, statement]`
    Foreach,
    /// `[expression, section*]`. The statement's own parentheses are not a `Paren`.
    Switch,
    /// `[(case*), (statement*)]`
    Section,
    /// `[pattern?, when?]`. No pattern is `default:`.
    Case,
    Break,
    Continue,
    /// `[expression?]`
    Return,
    /// `[expression]`
    YieldReturn,
    YieldBreak,
    /// `[expression?]`
    ThrowStatement,
    /// `[Block, (catch*), finally Block?]`
    Try,
    /// `[Declaration | type?, filter?, Block]`
    Catch,
    /// `[case value?]`. Symbol: the label, or `case` or `default`.
    Goto,
    /// `[statement]`. Symbol: the label.
    Labelled,
    /// `[Block]` as a statement, `[expression]` as an expression. Symbol: `checked` or `unchecked`.
    Checked,
    /// `[Local | expression, statement]`
    UsingStatement,

    /// `[type argument*]`. Symbol: the identifier, without `@`. It names a value, a type or a namespace.
    Name,
    /// `int`, `string`, `void` and the like. Symbol: the keyword.
    Predefined,
    /// `[target, type argument*]`. Symbol: the member's name. Also a qualified type name.
    Member,
    /// `[element type, size?*]`, with one size a dimension. The outermost is the first pair of brackets
    /// in the text, so `int[3][,]` is `ArrayType[ArrayType[int, Absent, Absent], 3]`.
    ArrayType,
    /// `[type]`
    NullableType,
    /// `[Parameter+]`, whose symbols may be `NONE`.
    TupleType,

    /// Symbol: the text as written, with its suffix. Likewise the next three, with their quotes and prefix.
    Integer,
    Real,
    Char,
    String,
    /// Symbol: `true` or `false`.
    Bool,
    Null,
    /// `[Text | Hole]*`. Symbol: the opening delimiter, such as `$"` or `$@"`.
    Interpolated,
    /// Symbol: the text as written, escapes and doubled braces included.
    Text,
    /// `[expression, alignment?, format Text?]`
    Hole,
    This,
    Base,
    /// `[expression]`
    Paren,
    /// `[operand]`. Op: `Add`, `Subtract`, `Not`, `Complement`, `Increment`, `Decrement`, or `Xor` for `^1`.
    Prefix,
    /// `[operand]`. Op: `Increment`, `Decrement`, or `Not` for the null-forgiving `!`.
    Postfix,
    /// `[left, right]`. Op: the operator.
    Binary,
    /// `[target, value]`. Op: `None` for `=`, `Add` for `+=`, and so on.
    Assign,
    /// `[condition, then, else]`
    Conditional,
    /// `[type, operand]`
    Cast,
    /// `[operand, type]`
    As,
    /// `[operand, pattern]`
    Is,
    /// `[callee, argument*]`. An argument is an expression or an `Argument`. `nameof(x)` is a call too.
    Call,
    /// `[target, argument+]`
    Index,
    /// `[expression]`: only for a named argument or tuple element (symbol), or a `REF`, `OUT` or `IN` one.
    Argument,
    /// `a?.b.c()` is `[a, Call[Member c[Member b[Receiver]]]]`.
    ConditionalAccess,
    Receiver,
    /// `[type?, (argument*)?, Initialiser?]`. No type is `new()`.
    New,
    /// `[ArrayType?, Initialiser?]`. No type is `new[]`, with the symbol `,` for `new[,]` and so on.
    NewArray,
    /// `[expression | Assign of a Name]*`
    NewAnonymous,
    /// `{ ... }`: `[expression | Initialiser | Assign]*`. The target of `[key] = value` is `Index[Receiver, key]`.
    Initialiser,
    /// `[a, ..b]`: `[expression | Spread]*`
    Collection,
    /// `[expression]`
    Spread,
    /// `[(parameter*), expression | Block]`
    Lambda,
    /// `[element, element+]`
    Tuple,
    /// `[type]`. Symbol: the variable, which may be `_`. In `out int x`, `foreach`, `catch`, patterns and
    /// deconstruction. `var (a, b)` is a `Tuple` of these, and it and they have the `IMPLICIT` modifier.
    Declaration,
    /// `[from?, to?]`
    Range,
    /// `[type?]`
    Default,
    /// `[type]`
    TypeOf,
    /// `[type]`
    SizeOf,
    /// `[expression]`
    Throw,
    /// `[expression, arm*]`
    SwitchExpression,
    /// `[pattern, when?, expression]`
    Arm,
    /// `[expression, Initialiser]`
    With,
    /// `[clause+]`
    Query,
    /// Symbol: the keyword. `from [Declaration, source]`, `let [Declaration, value]`, `where [condition]`,
    /// `orderby [key+]`, `select [value]`, `group [value, key]`, `into [Declaration]`, and
    /// `join [Declaration, source, left, right, into Declaration?]`. A key is a clause `ascending` or
    /// `descending`, `IMPLICIT` if the word is left out. A `Declaration`'s type may be absent here.
    Clause,

    // A pattern is one of these, a `Declaration`, a type, a constant expression, the `Name` `_`, or a `Paren` of one.
    /// `[constant]`. Op: the comparison.
    RelationalPattern,
    /// `[pattern]` with op `Not`, or `[pattern, pattern]` with op `And` or `Or`.
    LogicalPattern,
    /// `[type?, (positional pattern*)?, (property Argument*)?]`. Symbol: the variable, if any.
    RecursivePattern,

    /// Never parsed: `[original, alternative*]`, of which a run takes one. It lets the engine compile many
    /// candidate repairs at once. It stands for a statement or a value. Symbol: its number, from 0.
    Choice,
    /// Never parsed: `[expression]`, whose values a run records. Symbol: its number.
    Watch,

    /// `[a, .. var rest]`: `[pattern | Spread]*`, where the child of a `Spread` is a pattern or absent.
    ListPattern,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[repr(u8)]
pub enum Op {
    #[default]
    None,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitOr,
    Xor,
    And,
    Or,
    Coalesce,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Not,
    Complement,
    Increment,
    Decrement,
    UnsignedShiftRight,
}

impl Op {
    pub const fn text(self) -> &'static str {
        match self {
            Op::None => "",
            Op::Add => "+",
            Op::Subtract => "-",
            Op::Multiply => "*",
            Op::Divide => "/",
            Op::Remainder => "%",
            Op::ShiftLeft => "<<",
            Op::ShiftRight => ">>",
            Op::BitAnd => "&",
            Op::BitOr => "|",
            Op::Xor => "^",
            Op::And => "&&",
            Op::Or => "||",
            Op::Coalesce => "??",
            Op::Equal => "==",
            Op::NotEqual => "!=",
            Op::Less => "<",
            Op::LessOrEqual => "<=",
            Op::Greater => ">",
            Op::GreaterOrEqual => ">=",
            Op::Not => "!",
            Op::Complement => "~",
            Op::Increment => "++",
            Op::Decrement => "--",
            Op::UnsignedShiftRight => ">>>",
        }
    }
}

/// The keywords before a declaration or an argument, as a set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Modifiers(pub u32);

impl Modifiers {
    pub const NONE: Modifiers = Modifiers(0);
    pub const PUBLIC: Modifiers = Modifiers(1);
    pub const PRIVATE: Modifiers = Modifiers(1 << 1);
    pub const PROTECTED: Modifiers = Modifiers(1 << 2);
    pub const INTERNAL: Modifiers = Modifiers(1 << 3);
    pub const STATIC: Modifiers = Modifiers(1 << 4);
    pub const CONST: Modifiers = Modifiers(1 << 5);
    pub const READONLY: Modifiers = Modifiers(1 << 6);
    pub const ABSTRACT: Modifiers = Modifiers(1 << 7);
    pub const VIRTUAL: Modifiers = Modifiers(1 << 8);
    pub const OVERRIDE: Modifiers = Modifiers(1 << 9);
    pub const SEALED: Modifiers = Modifiers(1 << 10);
    pub const NEW: Modifiers = Modifiers(1 << 11);
    pub const PARTIAL: Modifiers = Modifiers(1 << 12);
    pub const RECORD: Modifiers = Modifiers(1 << 13);
    pub const REF: Modifiers = Modifiers(1 << 14);
    pub const OUT: Modifiers = Modifiers(1 << 15);
    pub const IN: Modifiers = Modifiers(1 << 16);
    pub const PARAMS: Modifiers = Modifiers(1 << 17);
    pub const THIS: Modifiers = Modifiers(1 << 18);
    pub const IMPLICIT: Modifiers = Modifiers(1 << 19);
    pub const EXPLICIT: Modifiers = Modifiers(1 << 20);
    pub const USING: Modifiers = Modifiers(1 << 21);
    pub const GLOBAL: Modifiers = Modifiers(1 << 22);
    pub const REQUIRED: Modifiers = Modifiers(1 << 23);

    /// Whether any of `other` is in the set.
    pub const fn has(self, other: Modifiers) -> bool {
        self.0 & other.0 != 0
    }
}

impl std::ops::BitOr for Modifiers {
    type Output = Modifiers;

    fn bitor(self, other: Modifiers) -> Modifiers {
        Modifiers(self.0 | other.0)
    }
}
