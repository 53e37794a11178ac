//! `StringBuilder`, whose content is its object's `text`.

use super::bounds::{self, INDEX_BELOW_SIZE, INDEX_UP_TO_SIZE, non_negative};
use super::{Behaviour, Class, Context, Layout, Outcome, Value, composite, member, string, text};
use crate::engine::types::TypeId;

/// `Append` and `Insert` of each listed type, then further members.
macro_rules! builder_members {
    ([$($simple:literal)*], $($own:expr),* $(,)?) => {
        &[
            $(
                member(concat!("StringBuilder Append(", $simple, " value)"), append),
                member(concat!("StringBuilder Insert(int index, ", $simple, " value)"), insert),
            )*
            $($own),*
        ]
    };
}

pub const CLASSES: &[Class] = &[Class::new(
    "System.Text",
    "class StringBuilder",
    builder_members![
        [
            "string" "char" "int" "bool" "sbyte" "byte" "short" "ushort" "uint" "long" "ulong" "float" "double"
            "decimal" "object"
        ],
        member("new()", |context, _| new(context, Value::NULL)),
        member("new(string value)", |context, args| new(context, args[0])),
        member("new(int capacity)", |context, args| {
            non_negative(context, args[0], "capacity")?;
            new(context, Value::NULL)
        }),
        member("new(string value, int capacity)", |context, args| {
            non_negative(context, args[1], "capacity")?;
            new(context, args[0])
        }),
        member("get int Length", |context, args| Ok(Value::count(context.text(args[0]).len()))),
        member("set int Length", set_length),
        member("get int Capacity", |context, _| Err(context.unsupported("reading `StringBuilder.Capacity`"))),
        member("set int Capacity", set_capacity),
        member("get char this[int index]", string::unit_at),
        member("set char this[int index]", set_unit),
        member("string ToString()", |context, args| string::slice(context, args[0], 0..context.text(args[0]).len())),
        member("string ToString(int startIndex, int length)", string::substring),
        member("bool Equals(StringBuilder sb)", |context, args| {
            if args[1].is_null() { Ok(Value::bool(false)) } else { has_same_text(context, args) }
        }),
        member("bool Equals(string span)", has_same_text),
        member("StringBuilder Append(StringBuilder value)", append),
        member("StringBuilder Append(char[] value)", |context, args| {
            extend(context, args[0], |context, text| text::append_characters(context, args[1], text))
        }),
        member("StringBuilder Append(char value, int repeatCount)", append_repeated),
        member("StringBuilder Append(string value, int startIndex, int count)", append_part),
        member("StringBuilder Append(char[] value, int startIndex, int charCount)", append_part),
        member("StringBuilder Append(StringBuilder value, int startIndex, int count)", append_part),
        member("StringBuilder AppendLine()", append_line),
        member("StringBuilder AppendLine(string value)", append_line),
        member("StringBuilder AppendFormat(string format, object arg0)", |context, args| {
            extend(context, args[0], |context, text| composite::append_items(context, &args[1..], text))
        }),
        member("StringBuilder AppendFormat(string format, params object[] args)", append_format),
        member(
            "StringBuilder AppendFormat(IFormatProvider provider, string format, params object[] args)",
            append_format,
        ),
        member("StringBuilder AppendJoin(string separator, params string[] values)", append_join),
        member("StringBuilder AppendJoin(string separator, params object[] values)", append_join),
        member("StringBuilder AppendJoin<T>(string separator, IEnumerable<T> values)", append_join),
        member("StringBuilder AppendJoin(char separator, params string[] values)", append_join),
        member("StringBuilder AppendJoin(char separator, params object[] values)", append_join),
        member("StringBuilder AppendJoin<T>(char separator, IEnumerable<T> values)", append_join),
        member("StringBuilder Insert(int index, char[] value)", |context, args| {
            insert_with(context, args, |context, text| text::append_characters(context, args[2], text))
        }),
        member("StringBuilder Insert(int index, string value, int count)", insert_repeated),
        member("StringBuilder Remove(int startIndex, int length)", remove),
        member("StringBuilder Replace(string oldValue, string newValue)", replace),
        member("StringBuilder Replace(char oldChar, char newChar)", replace),
        member("StringBuilder Replace(string oldValue, string newValue, int startIndex, int count)", replace),
        member("StringBuilder Replace(char oldChar, char newChar, int startIndex, int count)", replace),
        member("StringBuilder Clear()", |context, args| {
            context.object_mut(args[0])?.text.clear();
            Ok(args[0])
        }),
    ],
)
.behaving(Behaviour { text: Some(text::append_text_of), ..Behaviour::PLAIN })
.missing("CopyTo EnsureCapacity GetChunks MaxCapacity new")];

fn new(context: &mut Context, content: Value) -> Outcome {
    let (builder, _) = context.allocate(context.returns, Layout::Opaque, 0)?;
    extend(context, builder, |context, text| text::append_text_of(context, content, text))
}

/// Appends what `fill` writes. That goes through a buffer, because a `ToString` may use the builder itself.
#[inline]
fn extend(
    context: &mut Context,
    builder: Value,
    fill: impl FnOnce(&mut Context, &mut Vec<u16>) -> Outcome<()>,
) -> Outcome {
    context.with_text(|context, text| {
        let filled = fill(context, text);
        context.reserve(2 * text.len())?;
        context.object_mut(builder)?.text.extend_from_slice(text);
        filled.map(|()| builder)
    })
}

fn append(context: &mut Context, args: &[Value]) -> Outcome {
    extend(context, args[0], |context, text| text::append(context, args[1], text))
}

fn append_line(context: &mut Context, args: &[Value]) -> Outcome {
    extend(context, args[0], |context, text| {
        text::append(context, args.get(1).copied().unwrap_or(Value::NULL), text)?;
        text.push(text::NEW_LINE);
        Ok(())
    })
}

fn append_repeated(context: &mut Context, args: &[Value]) -> Outcome {
    let length = context.text(args[0]).len() + non_negative(context, args[2], "repeatCount")?;
    resize(context, args[0], length, args[1].as_char())
}

fn append_part(context: &mut Context, args: &[Value]) -> Outcome {
    let start = non_negative(context, args[2], "startIndex")?;
    let is_array = args[1].ty == TypeId::CHAR_ARRAY;
    let count = non_negative(context, args[3], if is_array { "charCount" } else { "count" })?;
    if start + count > 0 {
        context.require(args[1], "value")?;
    }
    text::with_copy(context, args[1], |context, units| {
        let Some(part) = units.get(start..start + count).or((count == 0 && !is_array).then_some(&[])) else {
            return Err(bounds::out_of_range(
                context,
                INDEX_UP_TO_SIZE,
                if is_array { "charCount" } else { "startIndex" },
            ));
        };
        extend(context, args[0], |_, text| {
            text.extend_from_slice(part);
            Ok(())
        })
    })
}

fn append_format(context: &mut Context, args: &[Value]) -> Outcome {
    extend(context, args[0], |context, text| composite::append_array(context, &args[1..], text))
}

fn append_join(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[2], "values")?;
    extend(context, args[0], |context, text| string::append_joined(context, args[1], args[2], text))
}

fn insert(context: &mut Context, args: &[Value]) -> Outcome {
    insert_with(context, args, |context, text| text::append(context, args[2], text))
}

fn insert_repeated(context: &mut Context, args: &[Value]) -> Outcome {
    let count = non_negative(context, args[3], "count")?;
    insert_with(context, args, |context, text| {
        (0..count).try_for_each(|_| text::append_text_of(context, args[2], text))
    })
}

fn insert_with(
    context: &mut Context,
    args: &[Value],
    fill: impl FnOnce(&mut Context, &mut Vec<u16>) -> Outcome<()>,
) -> Outcome {
    context.with_text(|context, text| {
        fill(context, text)?;
        let length = context.text(args[0]).len();
        let index = bounds::up_to(context, args[1], length, INDEX_UP_TO_SIZE, "index")?;
        context.charge((length - index) / 32)?;
        context.reserve(2 * text.len())?;
        context.object_mut(args[0])?.text.splice(index..index, text.iter().copied());
        Ok(args[0])
    })
}

fn remove(context: &mut Context, args: &[Value]) -> Outcome {
    let count = non_negative(context, args[2], "length")?;
    let start = non_negative(context, args[1], "startIndex")?;
    let Some(moved) = context.text(args[0]).len().checked_sub(start + count) else {
        return Err(bounds::out_of_range(context, INDEX_UP_TO_SIZE, "length"));
    };
    context.charge(moved / 32)?;
    context.object_mut(args[0])?.text.drain(start..start + count);
    Ok(args[0])
}

fn replace(context: &mut Context, args: &[Value]) -> Outcome {
    let length = context.text(args[0]).len();
    let mut range = 0..length;
    string::require_old_value(context, args[1])?;
    if let [_, _, _, start, count] = *args {
        let start = bounds::up_to(context, start, length, INDEX_UP_TO_SIZE, "startIndex")?;
        range = start..start + bounds::up_to(context, count, length - start, INDEX_UP_TO_SIZE, "count")?;
    }
    context.with_text(|context, text| {
        string::replace_in(context, &args[..3], range, text)?;
        context.charge(length / 16)?;
        context.reserve(2 * text.len().saturating_sub(length))?;
        context.object_mut(args[0])?.text.clone_from(text);
        Ok(args[0])
    })
}

/// The capacity changes nothing that a program can see, since reading it is unsupported.
fn set_capacity(context: &mut Context, args: &[Value]) -> Outcome {
    let capacity = non_negative(context, args[1], "value")?;
    if capacity < context.text(args[0]).len() {
        return Err(bounds::out_of_range(context, "capacity was less than the current size.", "value"));
    }
    context.afford(2 * capacity).map(|()| Value::VOID)
}

fn set_length(context: &mut Context, args: &[Value]) -> Outcome {
    let length = non_negative(context, args[1], "value")?;
    resize(context, args[0], length, 0).map(|_| Value::VOID)
}

fn resize(context: &mut Context, builder: Value, length: usize, filler: u16) -> Outcome {
    context.reserve(2 * length.saturating_sub(context.text(builder).len()))?;
    context.object_mut(builder)?.text.resize(length, filler);
    Ok(builder)
}

fn set_unit(context: &mut Context, args: &[Value]) -> Outcome {
    match context.object_mut(args[0])?.text.get_mut(args[1].as_index()) {
        Some(unit) => *unit = args[2].as_char(),
        None => return Err(bounds::out_of_range(context, INDEX_BELOW_SIZE, "index")),
    }
    Ok(Value::VOID)
}

fn has_same_text(context: &mut Context, args: &[Value]) -> Outcome {
    context.charge(context.text(args[0]).len() / 32)?;
    Ok(Value::bool(context.text(args[0]) == context.text(args[1])))
}
