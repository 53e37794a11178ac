//! The operators.

use serde::{Deserialize, Serialize};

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
    /// There is no answer if it is not a comparison.
    #[inline]
    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> Option<bool> {
        Some(match self {
            Op::Equal => left == right,
            Op::NotEqual => left != right,
            Op::Less => left < right,
            Op::LessOrEqual => left <= right,
            Op::Greater => left > right,
            Op::GreaterOrEqual => left >= right,
            _ => return None,
        })
    }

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
