//! How each kind of node is written.

use crate::syntax::{self, Kind, NodeId, Op, Tree};

/// A number is the position of a child.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    Word(&'static str),
    Blank,
    Line,
    /// The symbol, as an identifier.
    Name,
    /// The symbol, as it is.
    Symbol,
    Operator,
    Assignment,
    Modifiers,
    Child(usize),
    IfChild(usize, &'static [Piece]),
    /// If the child is a list that is not empty.
    IfItems(usize, &'static [Piece]),
    IfNamed(&'static [Piece]),
    /// The children from this one on, with commas between them.
    Commas(usize),
    /// All the children, with these pieces between them.
    Joined(&'static [Piece]),
    /// The items of a list, with these pieces between them.
    Each(usize, &'static [Piece]),
    /// The children from this one on, a line each, in braces.
    Braced(usize),
    /// The items of a list, a line each, in braces.
    Members(usize),
    /// The items of a list, a line each, one level in.
    Indented(usize),
    BeforeBrace,
    /// A member's block, arrow or `;`.
    Body(usize),
    /// The statement under an `if` or a loop.
    Embedded(usize),
    /// A part of a header, where a `Local` has no `;`.
    Header(usize),
    Branches,
    Ranks,
    Designation,
    TypeParameters(usize),
    Constraints(usize),
}

use Piece::*;

const OPEN: Piece = Word("(");
const CLOSE: Piece = Word(")");
const END: Piece = Word(";");

#[rustfmt::skip]
pub(super) fn shape(tree: &Tree, id: NodeId) -> &'static [Piece] {
    let label = tree.label(id);
    let has = |modifier| label.modifiers.has(modifier);
    let first = tree.kind(tree.child(id, 0));
    match label.kind {
        Kind::Absent | Kind::Receiver => &[],
        Kind::List if is_statement(first) || first == Kind::Case => &[Joined(&[Line])],
        Kind::List => &[Commas(0)],
        Kind::Choice | Kind::Watch => &[Child(0)],
        Kind::Unsupported | Kind::Predefined | Kind::Integer | Kind::Real | Kind::Char | Kind::String | Kind::Bool
        | Kind::Text => &[Symbol],

        Kind::Unit => &[Joined(&[Line])],
        Kind::Using if has(syntax::Modifiers::GLOBAL) && has(syntax::Modifiers::STATIC) => {
            &[Word("global"), Blank, Word("using"), Blank, Word("static"), Blank, Child(0), END]
        }
        Kind::Using if has(syntax::Modifiers::STATIC) => &[Word("using"), Blank, Modifiers, Child(0), END],
        Kind::Using => &[Modifiers, Word("using"), Blank, IfNamed(&[Name, Blank, Word("="), Blank]), Child(0), END],
        Kind::Namespace => &[Word("namespace"), Blank, Symbol, BeforeBrace, Braced(0)],
        Kind::Class if has(syntax::Modifiers::RECORD) => &[Modifiers, TYPE_BODY],
        Kind::Class => &[Modifiers, Word("class"), Blank, TYPE_BODY],
        Kind::Struct => &[Modifiers, Word("struct"), Blank, TYPE_BODY],
        Kind::Interface => &[Modifiers, Word("interface"), Blank, TYPE_BODY],
        Kind::Enum => &[
            Modifiers, Word("enum"), Blank, Name, IfChild(0, &[Blank, Word(":"), Blank, Child(0)]),
            Blank, Word("{"), Blank, Commas(1), Blank, Word("}"),
        ],
        Kind::Delegate => &[Modifiers, Word("delegate"), Blank, SIGNATURE, END],
        Kind::TypeParameter => &[Name],
        Kind::Field | Kind::Local => &[Modifiers, Child(0), Blank, Commas(1), END],
        Kind::Method => &[Modifiers, SIGNATURE, Body(3)],
        Kind::Constructor => {
            &[Modifiers, Name, OPEN, Child(0), CLOSE, IfChild(1, &[Blank, Word(":"), Blank, Child(1)]), Body(2)]
        }
        Kind::Operator if has(syntax::Modifiers::IMPLICIT) => &[Modifiers, Word("implicit"), CONVERSION],
        Kind::Operator if has(syntax::Modifiers::EXPLICIT) => &[Modifiers, Word("explicit"), CONVERSION],
        Kind::Operator => &[Modifiers, Child(0), Blank, Word("operator"), Blank, Operator, OPEN, Child(1), CLOSE, Body(2)],
        Kind::Property if tree.kind(tree.child(id, 2)) == Kind::Arrow => &[PROPERTY_HEAD, Body(2)],
        Kind::Property => {
            &[PROPERTY_HEAD, BeforeBrace, Members(2), IfChild(3, &[Blank, Word("="), Blank, Child(3), END])]
        }
        Kind::Accessor => &[Modifiers, Symbol, Body(0)],
        Kind::Parameter if first == Kind::Absent => &[Name],
        Kind::Parameter => {
            &[Modifiers, Child(0), IfNamed(&[Blank, Name]), IfChild(1, &[Blank, Word("="), Blank, Child(1)])]
        }
        Kind::Declarator => &[Name, IfChild(0, &[Blank, Word("="), Blank, Child(0)])],
        Kind::Arrow => &[Word("=>"), Blank, Child(0)],

        Kind::Block => &[Braced(0)],
        Kind::Empty => &[END],
        Kind::ExpressionStatement => &[Child(0), END],
        Kind::If => &[Word("if"), Blank, OPEN, Child(0), CLOSE, Branches],
        Kind::While => &[Word("while"), Blank, OPEN, Child(0), CLOSE, Embedded(1)],
        Kind::DoWhile => &[Word("do"), Embedded(0), BeforeBrace, Word("while"), Blank, OPEN, Child(1), CLOSE, END],
        Kind::For => &[
            Word("for"), Blank, OPEN, Header(0), END, IfChild(1, &[Blank, Child(1)]), END,
            IfItems(2, &[Blank, Child(2)]), CLOSE, Embedded(3),
        ],
        Kind::Foreach => &[Word("foreach"), Blank, OPEN, Child(0), Blank, Word("in"), Blank, Child(1), CLOSE, Embedded(2)],
        Kind::Switch if first == Kind::Tuple => &[Word("switch"), Blank, Child(0), BeforeBrace, Braced(1)],
        Kind::Switch => &[Word("switch"), Blank, OPEN, Child(0), CLOSE, BeforeBrace, Braced(1)],
        Kind::Section => &[Each(0, &[Line]), Indented(1)],
        Kind::Case if first == Kind::Absent => &[Word("default"), Word(":")],
        Kind::Case => &[Word("case"), Blank, Child(0), GUARD, Word(":")],
        Kind::Break => &[Word("break"), END],
        Kind::Continue => &[Word("continue"), END],
        Kind::Return => &[Word("return"), VALUE, END],
        Kind::YieldReturn => &[Word("yield"), Blank, Word("return"), VALUE, END],
        Kind::YieldBreak => &[Word("yield"), Blank, Word("break"), END],
        Kind::ThrowStatement => &[Word("throw"), VALUE, END],
        Kind::Try => &[
            Word("try"), Embedded(0), IfItems(1, &[BeforeBrace, Each(1, &[BeforeBrace])]),
            IfChild(2, &[BeforeBrace, Word("finally"), Embedded(2)]),
        ],
        Kind::Catch => &[
            Word("catch"), IfChild(0, &[Blank, OPEN, Child(0), CLOSE]),
            IfChild(1, &[Blank, Word("when"), Blank, OPEN, Child(1), CLOSE]), Embedded(2),
        ],
        Kind::Goto => &[Word("goto"), Blank, Symbol, VALUE, END],
        Kind::Labelled => &[Name, Word(":"), Line, Child(0)],
        Kind::Checked if first == Kind::Block => &[Symbol, Embedded(0)],
        Kind::Checked => &[Symbol, OPEN, Child(0), CLOSE],
        Kind::UsingStatement => &[Word("using"), Blank, OPEN, Header(0), CLOSE, Embedded(1)],

        Kind::Name => &[Name, IfChild(0, &[Word("<"), Commas(0), Word(">")])],
        Kind::Member => &[Child(0), Word("."), Name, IfChild(1, &[Word("<"), Commas(1), Word(">")])],
        Kind::ArrayType => &[Ranks],
        Kind::NullableType => &[Child(0), Word("?")],
        Kind::Tuple if has(syntax::Modifiers::IMPLICIT) => &[Word("var"), Blank, Designation],
        Kind::TupleType | Kind::Tuple | Kind::Paren => &[OPEN, Commas(0), CLOSE],

        Kind::Null => &[Word("null")],
        Kind::Interpolated if tree.name(id).ends_with("\"\"\"") => &[Symbol, Joined(&[]), Word("\"\"\"")],
        Kind::Interpolated => &[Symbol, Joined(&[]), Word("\"")],
        Kind::Hole => {
            &[Word("{"), Child(0), IfChild(1, &[Word(","), Child(1)]), IfChild(2, &[Word(":"), Child(2)]), Word("}")]
        }
        Kind::This => &[Word("this")],
        Kind::Base => &[Word("base")],
        Kind::Prefix => &[Operator, Child(0)],
        Kind::Postfix => &[Child(0), Operator],
        Kind::Binary => &[Child(0), Blank, Operator, Blank, Child(1)],
        Kind::Assign => &[Child(0), Blank, Assignment, Blank, Child(1)],
        Kind::Conditional => &[Child(0), Blank, Word("?"), Blank, Child(1), Blank, Word(":"), Blank, Child(2)],
        Kind::Cast => &[OPEN, Child(0), CLOSE, Child(1)],
        Kind::As => &[Child(0), Blank, Word("as"), Blank, Child(1)],
        Kind::Is => &[Child(0), Blank, Word("is"), Blank, Child(1)],
        Kind::Call => &[Child(0), OPEN, Commas(1), CLOSE],
        Kind::Index => &[Child(0), Word("["), Commas(1), Word("]")],
        Kind::Argument => &[IfNamed(&[Name, Word(":"), Blank]), Modifiers, Child(0)],
        Kind::ConditionalAccess => &[Child(0), Word("?"), Child(1)],
        Kind::New => &[Word("new"), VALUE, IfChild(1, &[OPEN, Child(1), CLOSE]), IfChild(2, &[Blank, Child(2)])],
        Kind::NewArray if first == Kind::Absent => &[Word("new"), Word("["), IfNamed(&[Symbol]), Word("]"), Blank, Child(1)],
        Kind::NewArray => &[Word("new"), VALUE, IfChild(1, &[Blank, Child(1)])],
        Kind::NewAnonymous => &[Word("new"), Blank, Word("{"), IfChild(0, &[Blank, Commas(0)]), Blank, Word("}")],
        Kind::Initialiser => &[Word("{"), IfChild(0, &[Blank, Commas(0)]), Blank, Word("}")],
        Kind::Collection | Kind::ListPattern => &[Word("["), Commas(0), Word("]")],
        Kind::Spread => &[Word(".."), VALUE],
        Kind::Lambda if has_bare_parameter(tree, id) => &[Each(0, &[]), Blank, Word("=>"), Blank, Child(1)],
        Kind::Lambda => &[OPEN, Child(0), CLOSE, Blank, Word("=>"), Blank, Child(1)],
        Kind::Declaration if first == Kind::Absent || has(syntax::Modifiers::IMPLICIT) => &[Name],
        Kind::Declaration => &[Child(0), Blank, Name],
        Kind::Range => &[Child(0), Word(".."), Child(1)],
        Kind::Default => &[Word("default"), IfChild(0, &[OPEN, Child(0), CLOSE])],
        Kind::TypeOf => &[Word("typeof"), OPEN, Child(0), CLOSE],
        Kind::SizeOf => &[Word("sizeof"), OPEN, Child(0), CLOSE],
        Kind::Throw => &[Word("throw"), VALUE],
        Kind::SwitchExpression => &[Child(0), Blank, Word("switch"), Blank, Word("{"), Blank, Commas(1), Blank, Word("}")],
        Kind::Arm => &[Child(0), GUARD, Blank, Word("=>"), Blank, Child(2)],
        Kind::With => &[Child(0), Blank, Word("with"), Blank, Child(1)],
        Kind::Query => &[Joined(&[Blank])],
        Kind::Clause if has(syntax::Modifiers::IMPLICIT) => &[Child(0)],
        Kind::Clause => clause(tree.name(id)),

        Kind::RelationalPattern => &[Operator, Blank, Child(0)],
        Kind::LogicalPattern if label.op == Op::Not => &[Word("not"), VALUE],
        Kind::LogicalPattern if label.op == Op::And => &[Child(0), Blank, Word("and"), Blank, Child(1)],
        Kind::LogicalPattern => &[Child(0), Blank, Word("or"), Blank, Child(1)],
        Kind::RecursivePattern => &[
            Child(0), IfChild(1, &[OPEN, Child(1), CLOSE]),
            IfChild(2, &[IfChild(0, &[Blank]), Word("{"), Blank, IfItems(2, &[Child(2), Blank]), Word("}")]),
            IfNamed(&[Blank, Name]),
        ],
    }
}

const VALUE: Piece = IfChild(0, &[Blank, Child(0)]);
const GUARD: Piece = IfChild(1, &[Blank, Word("when"), Blank, Child(1)]);
const SIGNATURE: Piece = IfChild(0, &[Child(0), Blank, Name, TypeParameters(1), OPEN, Child(2), CLOSE, Constraints(1)]);
const CONVERSION: Piece = IfChild(0, &[Blank, Word("operator"), Blank, Child(0), OPEN, Child(1), CLOSE, Body(2)]);
const PROPERTY_HEAD: Piece =
    IfNamed(&[Modifiers, Child(0), Blank, Symbol, IfChild(1, &[Word("["), Child(1), Word("]")])]);
#[rustfmt::skip]
const TYPE_BODY: Piece = IfNamed(&[
    Name, TypeParameters(0), IfChild(1, &[OPEN, Child(1), CLOSE]), IfItems(2, &[Blank, Word(":"), Blank, Child(2)]),
    Constraints(0), BeforeBrace, Members(3),
]);

#[rustfmt::skip]
fn clause(keyword: &str) -> &'static [Piece] {
    match keyword {
        "from" => &[Symbol, VALUE, Blank, Word("in"), Blank, Child(1)],
        "let" => &[Symbol, VALUE, Blank, Word("="), Blank, Child(1)],
        "group" => &[Symbol, VALUE, Blank, Word("by"), Blank, Child(1)],
        "join" => &[
            Symbol, VALUE, Blank, Word("in"), Blank, Child(1), Blank, Word("on"), Blank, Child(2),
            Blank, Word("equals"), Blank, Child(3), IfChild(4, &[Blank, Word("into"), Blank, Child(4)]),
        ],
        "ascending" | "descending" => &[Child(0), Blank, Symbol],
        _ => &[Symbol, Blank, Commas(0)],
    }
}

fn has_bare_parameter(tree: &Tree, lambda: NodeId) -> bool {
    matches!(tree.children(tree.child(lambda, 0)), &[only] if tree.child(only, 0) == NodeId::ABSENT)
}

fn is_statement(kind: Kind) -> bool {
    (Kind::Block..=Kind::UsingStatement).contains(&kind) || matches!(kind, Kind::Method | Kind::Choice)
}
