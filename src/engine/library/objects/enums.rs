//! `Enum`, and the text of enums.

use super::named_type;
use crate::engine::library::{Class, Context, Layout, Member, Outcome, Value, classes, member};
use crate::engine::types::{Category, Shape, TypeId};

pub const CLASSES: &[Class] = &[Class::new("System", "abstract class Enum : IComparable", MEMBERS)
    .missing("Format GetTypeCode GetUnderlyingType GetValuesAsUnderlyingType ToObject ToString TryParse")];

const MEMBERS: &[Member] = &[
    member("string ToString()", |context, args| context.text_of(args[0])),
    member("string ToString(string format)", |context, args| match context.utf8(args[1]).as_str() {
        "" | "G" | "g" => context.text_of(args[0]),
        "D" | "d" => context.text_of(Value::new(context.types().underlying(args[0].ty), args[0].bits)),
        format => Err(context.unsupported(format!("the format '{format}' of an enum"))),
    }),
    member("int CompareTo(object target)", |context, args| Ok(Value::int(context.compare(args[0], args[1])? as i32))),
    member("bool HasFlag(Enum flag)", |_, args| Ok(Value::bool(args[0].bits & args[1].bits == args[1].bits))),
    member("static string GetName(Type enumType, object value)", |context, args| {
        let ty = enum_type(context, args[0])?;
        name(context, ty, args[1])
    }),
    member("static string GetName<T>(T value)", |context, args| name(context, args[0].ty, args[0])),
    member("static string[] GetNames(Type enumType)", |context, args| {
        enum_type(context, args[0]).and_then(|ty| names(context, ty))
    }),
    member("static string[] GetNames<T>()", |context, _| names(context, context.type_argument(0))),
    member("static Array GetValues(Type enumType)", |context, args| {
        enum_type(context, args[0]).and_then(|ty| values(context, ty))
    }),
    member("static T[] GetValues<T>()", |context, _| values(context, context.type_argument(0))),
    member("static bool IsDefined(Type enumType, object value)", |context, args| {
        let ty = enum_type(context, args[0])?;
        is_defined(context, ty, args[1])
    }),
    member("static bool IsDefined<T>(T value)", |context, args| is_defined(context, args[0].ty, args[0])),
    member("static object Parse(Type enumType, string value, bool ignoreCase = false)", |context, args| {
        let ty = enum_type(context, args[0])?;
        parse(context, ty, args[1], args[2])
    }),
    member("static T Parse<T>(string value, bool ignoreCase = false)", |context, args| {
        parse(context, context.type_argument(0), args[0], args[1])
    }),
    member("static bool TryParse<T>(string value, out T result)", |context, args| {
        try_parse(context, &[args[0], Value::bool(false), args[1]])
    }),
    member("static bool TryParse<T>(string value, bool ignoreCase, out T result)", try_parse),
    member("static bool TryParse(Type enumType, string value, out object result)", |context, args| {
        let ty = enum_type(context, args[0])?;
        let found = read(context, ty, args[1], false)?;
        context.store(args[2], found.unwrap_or_default()).map(|()| Value::bool(found.is_some()))
    }),
];

/// Its member's name, the names of its flags, or else its number.
pub fn append_enum(context: &mut Context, value: Value, text: &mut Vec<u16>) -> Outcome<()> {
    let members = context.types().enum_members(value.ty);
    context.charge(members.len())?;
    if let Some((name, _)) = members.iter().find(|member| member.1 == value.as_long()) {
        text.extend(name.encode_utf16());
        return Ok(());
    }
    if matches!(context.types().shape(value.ty), Shape::Library(class) if classes()[usize::from(class)].header.starts_with("flags"))
    {
        let (mut rest, mut names) = (value.as_long(), Vec::new());
        for &(name, flag) in sorted_members(context, value.ty)?.iter().rev() {
            if flag != 0 && rest & flag == flag {
                rest &= !flag;
                names.insert(0, name);
            }
        }
        if rest == 0 && !names.is_empty() {
            text.extend(names.join(", ").encode_utf16());
            return Ok(());
        }
    }
    crate::engine::library::text::append(context, Value::new(context.types().underlying(value.ty), value.bits), text)
}

fn enum_type(context: &mut Context, ty: Value) -> Outcome<TypeId> {
    let ty = named_type(context.require(ty, "enumType")?);
    if context.types().category(ty) != Category::Enum {
        return Err(context.throw_argument("ArgumentException", "Type provided must be an Enum.", "enumType"));
    }
    Ok(ty)
}

/// .NET orders them by their values read as unsigned.
fn sorted_members<'a>(context: &mut Context<'a>, ty: TypeId) -> Outcome<Vec<(&'a str, i64)>> {
    let mut members: Vec<_> =
        context.types().enum_members(ty).iter().map(|(name, value)| (&name[..], *value)).collect();
    context.charge(8 * members.len())?;
    members.sort_by_key(|member| member.1 as u64);
    Ok(members)
}

fn name(context: &mut Context, ty: TypeId, value: Value) -> Outcome {
    let found = sorted_members(context, ty)?.into_iter().find(|member| member.1 == value.as_long());
    found.map_or(Ok(Value::NULL), |(name, _)| context.new_str(name))
}

fn names(context: &mut Context, ty: TypeId) -> Outcome {
    let names =
        sorted_members(context, ty)?.iter().map(|member| context.new_str(member.0)).collect::<Outcome<Vec<_>>>()?;
    context.new_array(&names)
}

fn values(context: &mut Context, ty: TypeId) -> Outcome {
    let values: Vec<_> = sorted_members(context, ty)?.iter().map(|member| Value::new(ty, member.1 as u64)).collect();
    context.new_object(context.types().array_of(ty).unwrap_or(context.returns), Layout::Array, &values)
}

fn is_defined(context: &mut Context, ty: TypeId, value: Value) -> Outcome {
    context.require(value, "value")?;
    let text = (value.ty == TypeId::STRING).then(|| context.utf8(value));
    let matches = |&(name, number): &(&str, i64)| text.as_ref().map_or(number == value.as_long(), |text| text == name);
    Ok(Value::bool(sorted_members(context, ty)?.iter().any(matches)))
}

fn parse(context: &mut Context, ty: TypeId, text: Value, ignore_case: Value) -> Outcome {
    context.require(text, "value")?;
    read(context, ty, text, ignore_case.as_bool())?.ok_or_else(|| match context.utf8(text).trim() {
        "" => context.throw_argument(
            "ArgumentException",
            "Must specify valid information for parsing in the string.",
            "value",
        ),
        number if number.parse::<i128>().is_ok() => crate::engine::library::Stop::Overflow,
        _ => context.throw("ArgumentException", &format!("Requested value '{}' was not found.", context.utf8(text))),
    })
}

fn try_parse(context: &mut Context, args: &[Value]) -> Outcome {
    let ty = context.type_argument(0);
    let found = read(context, ty, args[0], args[1].as_bool())?;
    context.store(args[2], found.unwrap_or(Value::new(ty, 0))).map(|()| Value::bool(found.is_some()))
}

/// A number, or names between commas.
fn read(context: &mut Context, ty: TypeId, text: Value, ignore_case: bool) -> Outcome<Option<Value>> {
    let members = sorted_members(context, ty)?;
    context.charge(context.text(text).len().saturating_mul(members.len() + 1))?;
    let text = context.utf8(text);
    if let (Ok(number), Some((least, greatest))) = (text.trim().parse(), context.types().underlying(ty).range()) {
        return Ok((least..=greatest).contains(&number).then_some(Value::new(ty, i128::cast_unsigned(number) as u64)));
    }
    let bits = text.split(',').map(str::trim).try_fold(0, |bits, part| {
        let is_named = |name: &str| if ignore_case { name.to_uppercase() == part.to_uppercase() } else { name == part };
        members.iter().find(|member| is_named(member.0)).map(|member| bits | member.1)
    });
    Ok(bits.map(|bits| Value::new(ty, bits as u64)))
}
