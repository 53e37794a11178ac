//! Comparers. Wherever the library takes one, it may be null for the default, a `Comparison<T>`, an object of the
//! program's own, or one of the library's, whose `words` say which rules it follows.

use std::cmp::Ordering;

use super::fold;
use crate::engine::library::{Class, Context, Layout, Member, Outcome, Value, member};
use crate::engine::types::{Slot, TypeId};

/// The rules of the library's comparers, as flags.
const ORDINAL: u32 = 1;
const IGNORE_CASE: u32 = 2;

const GENERIC: &str = "System.Collections.Generic";
const COMPARE: Member = member("int Compare(T x, T y)", compare);
const EQUALS: Member = member("bool Equals(T x, T y)", equals);
const HASH: Member = member("int GetHashCode(T obj)", hash);

pub const CLASSES: &[Class] = &[
    Class::new(GENERIC, "interface IComparer<in T>", &[COMPARE]),
    Class::new(GENERIC, "interface IEqualityComparer<in T>", &[EQUALS, HASH]),
    Class::new(
        GENERIC,
        "abstract class Comparer<T> : IComparer<T>",
        &[
            COMPARE,
            member("static get Comparer<T> Default", following::<0>),
            member("static Comparer<T> Create(Comparison<T> comparison)", |context, args| {
                Ok(Value::new(context.returns, context.require(args[0], "comparison")?.bits))
            }),
        ],
    ),
    Class::new(
        GENERIC,
        "abstract class EqualityComparer<T> : IEqualityComparer<T>",
        &[EQUALS, HASH, member("static get EqualityComparer<T> Default", following::<0>)],
    )
    .missing("Create"),
    Class::new(
        "System",
        "abstract class StringComparer : IComparer<string>, IEqualityComparer<string>",
        STRING_COMPARER,
    )
    .missing("Compare Create Equals FromComparison"),
];

const STRING_COMPARER: &[Member] = &[
    member("static get StringComparer Ordinal", following::<ORDINAL>),
    member("static get StringComparer OrdinalIgnoreCase", following::<{ ORDINAL | IGNORE_CASE }>),
    member("static get StringComparer InvariantCulture", following::<0>),
    member("static get StringComparer InvariantCultureIgnoreCase", following::<IGNORE_CASE>),
    member("static get StringComparer CurrentCulture", following::<0>),
    member("static get StringComparer CurrentCultureIgnoreCase", following::<IGNORE_CASE>),
    member("int Compare(string x, string y)", compare),
    member("bool Equals(string x, string y)", equals),
    member("int GetHashCode(string obj)", hash),
];

#[inline]
pub fn order_by(context: &mut Context, comparer: Value, left: Value, right: Value) -> Outcome<Ordering> {
    if comparer.is_null() {
        return context.compare(left, right);
    }
    Ok(compare(context, &[comparer, left, right])?.as_int().cmp(&0))
}

#[inline]
pub fn equal_by(context: &mut Context, comparer: Value, left: Value, right: Value) -> Outcome<bool> {
    if comparer.is_null() {
        return context.equals(left, right);
    }
    if let Some(equal) = context.call_override(Slot::EQUALS_PAIR, &[comparer, left, right])? {
        return Ok(equal.as_bool());
    }
    let (left, right) = (folded(context, comparer, left)?, folded(context, comparer, right)?);
    context.equals(left, right)
}

#[inline]
pub fn hash_by(context: &mut Context, comparer: Value, value: Value) -> Outcome<u64> {
    if comparer.is_null() || value.is_null() {
        return context.hash(value);
    }
    if let Some(hash) = context.call_override(Slot::HASH_OF, &[comparer, value])? {
        return Ok(hash.bits);
    }
    let value = folded(context, comparer, value)?;
    context.hash(value)
}

/// What `CompareTo` gives: the narrow integers subtract, and the rest give a sign.
pub(super) fn difference(context: &mut Context, left: Value, right: Value) -> Outcome {
    if left.ty == right.ty && (TypeId::CHAR..TypeId::INT).contains(&left.ty) {
        return Ok(Value::int(left.as_int().wrapping_sub(right.as_int())));
    }
    Ok(Value::int(context.compare(left, right)? as i32))
}

pub(super) fn compare(context: &mut Context, args: &[Value]) -> Outcome {
    let (comparer, left, right) = (args[0], args[1], args[2]);
    let object = context.object(comparer)?;
    let rules = object.words[0];
    match object.layout {
        Layout::Delegate => return context.call(comparer, &[left, right]),
        Layout::Instance => {
            return Ok(context.call_override(Slot::COMPARE, &[comparer, left, right])?.unwrap_or_default());
        }
        _ => {}
    }
    let (left, right) = (folded(context, comparer, left)?, folded(context, comparer, right)?);
    if rules & ORDINAL == 0 || left.is_null() || right.is_null() {
        return difference(context, left, right);
    }
    context.charge(context.text(left).len() / 4)?;
    let (left, right) = (context.text(left), context.text(right));
    let first_difference = left.iter().zip(right).find(|(one, other)| one != other);
    Ok(Value::int(match first_difference {
        Some((&one, &other)) => i32::from(one) - i32::from(other),
        None => left.len() as i32 - right.len() as i32,
    }))
}

fn equals(context: &mut Context, args: &[Value]) -> Outcome {
    equal_by(context, args[0], args[1], args[2]).map(Value::bool)
}

fn hash(context: &mut Context, args: &[Value]) -> Outcome {
    hash_by(context, args[0], args[1]).map(fold)
}

fn following<const RULES: u32>(context: &mut Context, _: &[Value]) -> Outcome {
    context.new_wide(context.returns, [RULES, 0, 0, 0])
}

/// A string in capitals, if the comparer ignores case.
fn folded(context: &mut Context, comparer: Value, value: Value) -> Outcome {
    if context.wide(comparer)[0] & IGNORE_CASE == 0 || value.ty != TypeId::STRING {
        return Ok(value);
    }
    context.charge(context.text(value).len())?;
    context.build_string(|context, text| {
        text.extend(context.text(value).iter().map(|&unit| crate::engine::library::character::to_upper(unit)));
        Ok(())
    })
}
