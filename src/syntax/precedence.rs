//! How tightly operators bind, for reading and for printing.

use super::{Kind, Label, Op};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Assignment,
    Conditional,
    Coalesce,
    Or,
    And,
    BitOr,
    Xor,
    BitAnd,
    Equality,
    Relational,
    Shift,
    Additive,
    Multiplicative,
    Switch,
    Range,
    Unary,
    Primary,
}

impl Precedence {
    /// Of a binary operator, and the weakest that its right operand may have.
    pub fn of_binary(op: Op) -> (Precedence, Precedence) {
        use Precedence as P;
        match op {
            Op::Coalesce => (P::Coalesce, P::Coalesce),
            Op::Or => (P::Or, P::And),
            Op::And => (P::And, P::BitOr),
            Op::BitOr => (P::BitOr, P::Xor),
            Op::Xor => (P::Xor, P::BitAnd),
            Op::BitAnd => (P::BitAnd, P::Equality),
            Op::Equal | Op::NotEqual => (P::Equality, P::Relational),
            Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual => (P::Relational, P::Shift),
            Op::ShiftLeft | Op::ShiftRight | Op::UnsignedShiftRight => (P::Shift, P::Additive),
            Op::Add | Op::Subtract => (P::Additive, P::Multiplicative),
            _ => (P::Multiplicative, P::Switch),
        }
    }

    fn of(label: Label) -> Precedence {
        match label.kind {
            Kind::Assign | Kind::Lambda | Kind::Query | Kind::Throw => Precedence::Assignment,
            Kind::Conditional => Precedence::Conditional,
            Kind::LogicalPattern if label.op == Op::Not => Precedence::Unary,
            Kind::Binary | Kind::LogicalPattern => Precedence::of_binary(label.op).0,
            Kind::Is | Kind::As => Precedence::Relational,
            Kind::SwitchExpression | Kind::With => Precedence::Switch,
            Kind::Range => Precedence::Range,
            Kind::Prefix | Kind::Cast | Kind::ConditionalAccess => Precedence::Unary,
            _ => Precedence::Primary,
        }
    }
}

/// Whether `child` needs parentheses to be read as the child at `position` of a node labelled `parent`.
pub fn needs_parentheses(parent: Label, position: usize, child: Label) -> bool {
    let own = Precedence::of(child);
    match (parent.kind, position) {
        (Kind::Binary, 1) if parent.op == Op::Coalesce && child.kind == Kind::Throw => false,
        (Kind::Binary, 0) if parent.op == Op::Coalesce => own <= Precedence::Coalesce,
        // A type at the end of the operand would take `<` as the start of its type arguments.
        (Kind::Binary, 0) if matches!(child.kind, Kind::Is | Kind::As) && parent.op == Op::Less => true,
        (Kind::LogicalPattern, _) if parent.op == Op::Not => own < Precedence::Unary,
        (Kind::Binary | Kind::LogicalPattern, 0) => own < Precedence::of_binary(parent.op).0,
        (Kind::Binary | Kind::LogicalPattern, _) => own < Precedence::of_binary(parent.op).1,
        (Kind::Assign, 0) | (Kind::Prefix | Kind::Range, _) | (Kind::Cast, 1) => own < Precedence::Unary,
        (Kind::Conditional, 0) | (Kind::Hole, 0 | 1) | (Kind::Arm, 1) => own <= Precedence::Conditional,
        (Kind::Is | Kind::As, 0) => own < Precedence::Relational,
        (Kind::Is, 1) if child.kind != Kind::LogicalPattern => own < Precedence::Shift,
        (Kind::RelationalPattern, _) => own < Precedence::Shift,
        (Kind::SwitchExpression | Kind::With, 0) => own < Precedence::Switch,
        (Kind::Index, 0) if child.kind == Kind::NewArray => true,
        (Kind::Member | Kind::Call | Kind::Index | Kind::Postfix | Kind::ConditionalAccess, 0) => {
            own < Precedence::Primary
        }
        _ => false,
    }
}
