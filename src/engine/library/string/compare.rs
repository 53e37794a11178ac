//! Equality and order of strings.

use crate::engine::library::{Context, Outcome, Value, collation, culture, number};
use crate::engine::types::{Category, TypeId};

/// A `StringComparison`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Comparison {
    pub by_culture: bool,
    pub ignore_case: bool,
}

impl Comparison {
    pub const ORDINAL: Comparison = Comparison { by_culture: false, ignore_case: false };
    pub const CULTURE: Comparison = Comparison { by_culture: true, ignore_case: false };

    /// What a `StringComparison`, or an `ignoreCase` and perhaps a culture, among these arguments asks for.
    #[inline]
    pub fn among(context: &mut Context, args: &[Value], default: Comparison) -> Outcome<Comparison> {
        let Some(at) = args.iter().position(|arg| arg.ty != TypeId::INT) else { return Ok(default) };
        if context.types().category(args[at].ty) != Category::Enum {
            if !culture::among(context, args).is_english {
                return Err(context.unsupported("comparing strings in this culture"));
            }
            return Ok(Comparison { by_culture: true, ignore_case: args[at].as_bool() });
        }
        match args[at].as_int() {
            kind @ 0..=5 => Ok(Comparison { by_culture: kind < 4, ignore_case: kind % 2 == 1 }),
            _ => Err(context.throw_argument(
                "ArgumentException",
                "The string comparison type passed in is currently not supported.",
                "comparisonType",
            )),
        }
    }

    fn apply(self, context: &mut Context, left: Value, right: Value) -> Outcome<i32> {
        if self.by_culture || left.is_null() || right.is_null() {
            return Ok(collation::compare(context, left, right, self.ignore_case)? as i32);
        }
        context.charge(context.text(left).len().min(context.text(right).len()) / 2)?;
        let order = if self.ignore_case { collation::ordinal_ignoring_case } else { collation::ordinal };
        Ok(order(context.text(left), context.text(right)))
    }
}

pub fn equals(context: &mut Context, args: &[Value]) -> Outcome {
    let comparison = Comparison::among(context, &args[2..], Comparison::ORDINAL)?;
    if comparison != Comparison::ORDINAL {
        return Ok(Value::bool(comparison.apply(context, args[0], args[1])? == 0));
    }
    context.charge(context.text(args[0]).len() / 32)?;
    Ok(Value::bool(args[0].ty == args[1].ty && context.text(args[0]) == context.text(args[1])))
}

pub fn compare(context: &mut Context, args: &[Value]) -> Outcome {
    if !matches!(args[1].ty, TypeId::STRING | TypeId::VOID) {
        return Err(number::wrong_type(context, TypeId::STRING));
    }
    Comparison::among(context, &args[2..], Comparison::CULTURE)?.apply(context, args[0], args[1]).map(Value::int)
}

pub fn ordinal(context: &mut Context, args: &[Value]) -> Outcome {
    Comparison::ORDINAL.apply(context, args[0], args[1]).map(Value::int)
}

/// `Compare(strA, indexA, strB, indexB, length, ...)`
pub fn parts(context: &mut Context, args: &[Value]) -> Outcome {
    let comparison = Comparison::among(context, &args[5..], Comparison::CULTURE)?;
    let mut part = |string: Value, start: usize| {
        let rest = context.text(string).len().checked_sub(start).filter(|_| !string.is_null() && args[4].as_int() >= 0);
        let rest = rest.ok_or_else(|| context.unsupported("comparing parts that lie outside their strings"))?;
        super::slice(context, string, start..start + rest.min(args[4].as_index()))
    };
    let (left, right) = (part(args[0], args[1].as_index())?, part(args[2], args[3].as_index())?);
    if comparison != Comparison::ORDINAL {
        return comparison.apply(context, left, right).map(Value::int);
    }
    let (left, right) = (context.text(left), context.text(right));
    let difference = left.iter().zip(right).map(|(&one, &other)| i32::from(one) - i32::from(other)).find(|&by| by != 0);
    Ok(Value::int(difference.unwrap_or(left.len() as i32 - right.len() as i32)))
}
