//! `string`.

mod compare;
mod edit;
mod search;
mod split;

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::FxBuildHasher;

pub use edit::{map, replace_in, require_old_value, substring};

use super::character::{is_white_space, to_lower, to_upper};
use super::{Behaviour, Class, Context, Member, Outcome, Stop, Value, collation, composite, member, text};

pub const CLASSES: &[Class] = &[
    Class::new(
        "System",
        "class String : IEnumerable<char>, IComparable, IComparable<string>, IEquatable<string>",
        MEMBERS,
    )
    .behaving(Behaviour {
        text: Some(text::append_text_of),
        equals: Some(|context, left, right| Ok(compare::equals(context, &[left, right])?.as_bool())),
        hash: Some(|context, string| {
            context.charge(context.text(string).len() / 16)?;
            Ok(FxBuildHasher.hash_one(context.text(string)))
        }),
        compare: Some(|context, left, right| collation::compare(context, left, right, false)),
    })
    .missing(
        "Create EnumerateRunes GetEnumerator GetPinnableReference GetTypeCode Intern IsInterned IsNormalized \
             Normalize ReplaceLineEndings TryCopyTo",
    ),
    Class::new("System", "flags enum StringSplitOptions { None, RemoveEmptyEntries, TrimEntries }", &[]),
    Class::new(
        "System",
        "enum StringComparison { CurrentCulture, CurrentCultureIgnoreCase, InvariantCulture, \
         InvariantCultureIgnoreCase, Ordinal, OrdinalIgnoreCase }",
        &[],
    ),
];

#[rustfmt::skip]
const MEMBERS: &[Member] = &[
    member("new(char c, int count)", edit::repeat),
    member("new(char[] value)", copy),
    member("new(string value)", copy),
    member("new(char[] value, int startIndex, int length)", edit::from_characters),
    member("static get string Empty", |context, _| context.new_string(&[])),
    member("get int Length", |context, args| Ok(Value::count(context.text(args[0]).len()))),
    member("get char this[int index]", unit_at),
    member("static bool IsNullOrEmpty(string value)", |context, args| {
        Ok(Value::bool(context.text(args[0]).is_empty()))
    }),
    member("static bool IsNullOrWhiteSpace(string value)", is_blank),
    member("static string Copy(string str)", |context, args| {
        context.require(args[0], "str").and_then(|_| copy(context, args))
    }),
    member("object Clone()", |_, args| Ok(args[0])),
    member("string ToString()", |_, args| Ok(args[0])),
    member("string ToString(IFormatProvider provider)", |_, args| Ok(args[0])),

    member("static string Concat(object arg0)", text::concat),
    member("static string Concat(object arg0, object arg1)", text::concat),
    member("static string Concat(object arg0, object arg1, object arg2)", text::concat),
    member("static string Concat(string str0, string str1)", text::concat),
    member("static string Concat(string str0, string str1, string str2)", text::concat),
    member("static string Concat(params object[] args)", |context, args| join(context, Value::NULL, args[0], "args")),
    member("static string Concat(params string[] values)", concat_all),
    member("static string Concat(IEnumerable<string> values)", concat_all),
    member("static string Concat<T>(IEnumerable<T> values)", concat_all),
    member("static string Join(string separator, params string[] value)", |context, args| {
        join(context, args[0], args[1], "value")
    }),
    member("static string Join(string separator, params object[] values)", join_all),
    member("static string Join(string separator, IEnumerable<string> values)", join_all),
    member("static string Join<T>(string separator, IEnumerable<T> values)", join_all),
    member("static string Join(string separator, string[] value, int startIndex, int count)", join_part),
    member("static string Join(char separator, params string[] value)", |context, args| {
        join(context, args[0], args[1], "value")
    }),
    member("static string Join(char separator, params object[] values)", join_all),
    member("static string Join<T>(char separator, IEnumerable<T> values)", join_all),
    member("static string Join(char separator, string[] value, int startIndex, int count)", join_part),
    member("static string Format(string format, object arg0)", format_items),
    member("static string Format(string format, object arg0, object arg1)", format_items),
    member("static string Format(string format, params object[] args)", format_array),
    member("static string Format(IFormatProvider provider, string format, params object[] args)", format_array),

    member("bool Equals(string value)", compare::equals),
    member("bool Equals(object obj)", compare::equals),
    member("bool Equals(string value, StringComparison comparisonType)", compare::equals),
    member("static bool Equals(string a, string b)", compare::equals),
    member("static bool Equals(string a, string b, StringComparison comparisonType)", compare::equals),
    member("int CompareTo(string strB)", compare::compare),
    member("int CompareTo(object value)", compare::compare),
    member("static int Compare(string strA, string strB)", compare::compare),
    member("static int Compare(string strA, string strB, bool ignoreCase)", compare::compare),
    member("static int Compare(string strA, string strB, bool ignoreCase, CultureInfo culture)", compare::compare),
    member("static int Compare(string strA, string strB, StringComparison comparisonType)", compare::compare),
    member("static int Compare(string strA, int indexA, string strB, int indexB, int length)", compare::parts),
    member(
        "static int Compare(string strA, int indexA, string strB, int indexB, int length, bool ignoreCase)",
        compare::parts,
    ),
    member(
        "static int Compare(string strA, int indexA, string strB, int indexB, int length, \
         StringComparison comparisonType)",
        compare::parts,
    ),
    member("static int CompareOrdinal(string strA, string strB)", compare::ordinal),

    member("bool Contains(string value)", search::contains),
    member("bool Contains(char value)", search::contains),
    member("bool Contains(string value, StringComparison comparisonType)", search::contains),
    member("bool Contains(char value, StringComparison comparisonType)", search::contains),
    member("bool StartsWith(string value)", search::starts_with),
    member("bool StartsWith(char value)", search::starts_with),
    member("bool StartsWith(string value, StringComparison comparisonType)", search::starts_with),
    member("bool StartsWith(string value, bool ignoreCase, CultureInfo culture)", search::starts_with),
    member("bool EndsWith(string value)", search::ends_with),
    member("bool EndsWith(char value)", search::ends_with),
    member("bool EndsWith(string value, StringComparison comparisonType)", search::ends_with),
    member("bool EndsWith(string value, bool ignoreCase, CultureInfo culture)", search::ends_with),
    member("int IndexOf(char value)", search::index_of),
    member("int IndexOf(char value, int startIndex)", search::index_of),
    member("int IndexOf(char value, int startIndex, int count)", search::index_of),
    member("int IndexOf(char value, StringComparison comparisonType)", search::index_of),
    member("int IndexOf(string value)", search::index_of),
    member("int IndexOf(string value, int startIndex)", search::index_of),
    member("int IndexOf(string value, int startIndex, int count)", search::index_of),
    member("int IndexOf(string value, StringComparison comparisonType)", search::index_of),
    member("int IndexOf(string value, int startIndex, StringComparison comparisonType)", search::index_of),
    member("int IndexOf(string value, int startIndex, int count, StringComparison comparisonType)", search::index_of),
    member("int IndexOfAny(char[] anyOf)", search::index_of_any),
    member("int IndexOfAny(char[] anyOf, int startIndex)", search::index_of_any),
    member("int IndexOfAny(char[] anyOf, int startIndex, int count)", search::index_of_any),
    member("int LastIndexOf(char value)", search::last_index_of),
    member("int LastIndexOf(char value, int startIndex)", search::last_index_of),
    member("int LastIndexOf(char value, int startIndex, int count)", search::last_index_of),
    member("int LastIndexOf(string value)", search::last_index_of),
    member("int LastIndexOf(string value, int startIndex)", search::last_index_of),
    member("int LastIndexOf(string value, int startIndex, int count)", search::last_index_of),
    member("int LastIndexOf(string value, StringComparison comparisonType)", search::last_index_of),
    member("int LastIndexOf(string value, int startIndex, StringComparison comparisonType)", search::last_index_of),
    member(
        "int LastIndexOf(string value, int startIndex, int count, StringComparison comparisonType)",
        search::last_index_of,
    ),
    member("int LastIndexOfAny(char[] anyOf)", search::last_index_of_any),
    member("int LastIndexOfAny(char[] anyOf, int startIndex)", search::last_index_of_any),
    member("int LastIndexOfAny(char[] anyOf, int startIndex, int count)", search::last_index_of_any),

    member("string[] Split(params char[] separator)", split::split),
    member("string[] Split(char separator, StringSplitOptions options = 0)", split::split),
    member("string[] Split(char separator, int count, StringSplitOptions options = 0)", split::split),
    member("string[] Split(char[] separator, int count)", split::split),
    member("string[] Split(char[] separator, StringSplitOptions options)", split::split),
    member("string[] Split(char[] separator, int count, StringSplitOptions options)", split::split),
    member("string[] Split(string separator, StringSplitOptions options = 0)", split::split_at_string),
    member("string[] Split(string separator, int count, StringSplitOptions options = 0)", split::split_at_string),
    member("string[] Split(string[] separator, StringSplitOptions options)", split::split),
    member("string[] Split(string[] separator, int count, StringSplitOptions options)", split::split),

    member("string Substring(int startIndex)", edit::substring),
    member("string Substring(int startIndex, int length)", edit::substring),
    member("string Remove(int startIndex)", edit::remove_rest),
    member("string Remove(int startIndex, int count)", edit::remove),
    member("string Insert(int startIndex, string value)", edit::insert),
    member("string Replace(char oldChar, char newChar)", edit::replace_unit),
    member("string Replace(string oldValue, string newValue)", edit::replace),
    member("string Replace(string oldValue, string newValue, StringComparison comparisonType)", edit::replace),
    member("string Replace(string oldValue, string newValue, bool ignoreCase, CultureInfo culture)", edit::replace),
    member("string PadLeft(int totalWidth)", |context, args| edit::pad(context, args, true)),
    member("string PadLeft(int totalWidth, char paddingChar)", |context, args| edit::pad(context, args, true)),
    member("string PadRight(int totalWidth)", |context, args| edit::pad(context, args, false)),
    member("string PadRight(int totalWidth, char paddingChar)", |context, args| edit::pad(context, args, false)),
    member("string Trim()", |context, args| edit::trim(context, args, true, true)),
    member("string Trim(char trimChar)", |context, args| edit::trim(context, args, true, true)),
    member("string Trim(params char[] trimChars)", |context, args| edit::trim(context, args, true, true)),
    member("string TrimStart()", |context, args| edit::trim(context, args, true, false)),
    member("string TrimStart(char trimChar)", |context, args| edit::trim(context, args, true, false)),
    member("string TrimStart(params char[] trimChars)", |context, args| edit::trim(context, args, true, false)),
    member("string TrimEnd()", |context, args| edit::trim(context, args, false, true)),
    member("string TrimEnd(char trimChar)", |context, args| edit::trim(context, args, false, true)),
    member("string TrimEnd(params char[] trimChars)", |context, args| edit::trim(context, args, false, true)),
    member("string ToUpper()", |context, args| map(context, args[0], to_upper)),
    member("string ToUpper(CultureInfo culture)", |context, args| map(context, args[0], to_upper)),
    member("string ToUpperInvariant()", |context, args| map(context, args[0], to_upper)),
    member("string ToLower()", |context, args| map(context, args[0], to_lower)),
    member("string ToLower(CultureInfo culture)", |context, args| map(context, args[0], to_lower)),
    member("string ToLowerInvariant()", |context, args| map(context, args[0], to_lower)),
    member("char[] ToCharArray()", edit::to_characters),
    member("char[] ToCharArray(int startIndex, int length)", edit::to_characters),
    member("void CopyTo(int sourceIndex, char[] destination, int destinationIndex, int count)", edit::copy_to),
];

/// A new string of part of a string or a `StringBuilder`. The caller has checked the range.
#[inline]
pub fn slice(context: &mut Context, string: Value, range: Range<usize>) -> Outcome {
    context.build_string(|context, text| {
        text.extend_from_slice(context.text(string).get(range).unwrap_or_default());
        Ok(())
    })
}

pub fn unit_at(context: &mut Context, args: &[Value]) -> Outcome {
    context.text(args[0]).get(args[1].as_index()).map(|&unit| Value::char(unit)).ok_or(Stop::IndexOutOfRange)
}

/// Appends the items of a sequence with a string or a `char` between them.
pub fn append_joined(context: &mut Context, separator: Value, items: Value, text: &mut Vec<u16>) -> Outcome<()> {
    let mut is_first = true;
    context.for_each(items, |context, item| {
        if !std::mem::take(&mut is_first) {
            text::append(context, separator, text)?;
        }
        text::append(context, item, text)?;
        context.afford(2 * text.len())
    })
}

fn copy(context: &mut Context, args: &[Value]) -> Outcome {
    text::with_copy(context, args[0], |context, units| context.new_string(units))
}

fn is_blank(context: &mut Context, args: &[Value]) -> Outcome {
    let blanks = context.text(args[0]).iter().take_while(|&&unit| is_white_space(unit)).count();
    context.charge(blanks / 2)?;
    Ok(Value::bool(blanks == context.text(args[0]).len()))
}

fn join(context: &mut Context, separator: Value, items: Value, parameter: &str) -> Outcome {
    context.require(items, parameter)?;
    context.build_string(|context, text| append_joined(context, separator, items, text))
}

fn join_all(context: &mut Context, args: &[Value]) -> Outcome {
    join(context, args[0], args[1], "values")
}

fn concat_all(context: &mut Context, args: &[Value]) -> Outcome {
    join(context, Value::NULL, args[0], "values")
}

fn join_part(context: &mut Context, args: &[Value]) -> Outcome {
    let array = context.require(args[1], "value")?;
    let range = edit::part_of(context, context.items(array).len(), args[2], args[3], "count")?;
    context.build_string(|context, text| {
        range.clone().try_for_each(|index| {
            if index > range.start {
                text::append(context, args[0], text)?;
            }
            text::append_text_of(context, context.item(array, index)?, text)
        })
    })
}

fn format_items(context: &mut Context, args: &[Value]) -> Outcome {
    context.build_string(|context, text| composite::append_items(context, args, text))
}

fn format_array(context: &mut Context, args: &[Value]) -> Outcome {
    context.build_string(|context, text| composite::append_array(context, args, text))
}
