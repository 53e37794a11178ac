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
