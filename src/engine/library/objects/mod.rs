//! `object`, `Type`, and the interfaces and delegates that everything else is declared with.

pub(super) mod comparers;
pub(super) mod enums;
pub(super) mod exceptions;
pub(super) mod tuples;

use super::{Behaviour, Class, Context, Member, Outcome, Stop, Value, member};
use crate::engine::types::{Category, Slot, TypeId};

pub(super) const CLASSES: &[Class] = &[
    Class::new("System", "class Object", OBJECT).missing("MemberwiseClone"),
    Class::new("System", "abstract class Type", TYPE)
        .missing(
            "Assembly AssemblyQualifiedName BaseType GetConstructor GetConstructors GetCustomAttributes \
             GetElementType GetField GetFields GetGenericArguments GetInterface GetInterfaces GetMember GetMembers \
             GetMethod GetMethods GetProperties GetProperty GetType GetTypeCode IsAbstract IsClass IsGenericType \
             IsInterface IsPrimitive IsPublic IsSealed IsSubclassOf Namespace",
        )
        .behaving(Behaviour { text: Some(type_text), ..Behaviour::PLAIN }),
    Class::new("System", "struct HashCode", HASH_CODE).missing("Add ToHashCode Combine"),
    Class::new("System", "interface IComparable", &[member("int CompareTo(object obj)", compare_to)]),
    Class::new("System", "interface IComparable<in T>", &[member("int CompareTo(T other)", compare_to)]),
    Class::new(
        "System",
        "interface IEquatable<T>",
        &[member("bool Equals(T other)", |context, args| context.equals(args[0], args[1]).map(Value::bool))],
    ),
    Class::new("System", "interface IDisposable", &[member("void Dispose()", dispose)]),
    delegate("delegate R Func<out R>()"),
    delegate("delegate R Func<in A, out R>(A)"),
    delegate("delegate R Func<in A, in B, out R>(A, B)"),
    delegate("delegate R Func<in A, in B, in C, out R>(A, B, C)"),
    delegate("delegate R Func<in A, in B, in C, in D, out R>(A, B, C, D)"),
    delegate("delegate R Func<in A, in B, in C, in D, in E, out R>(A, B, C, D, E)"),
    delegate("delegate R Func<in A, in B, in C, in D, in E, in F, out R>(A, B, C, D, E, F)"),
    delegate("delegate void Action()"),
    delegate("delegate void Action<in A>(A)"),
    delegate("delegate void Action<in A, in B>(A, B)"),
    delegate("delegate void Action<in A, in B, in C>(A, B, C)"),
    delegate("delegate void Action<in A, in B, in C, in D>(A, B, C, D)"),
    delegate("delegate void Action<in A, in B, in C, in D, in E>(A, B, C, D, E)"),
    delegate("delegate void Action<in A, in B, in C, in D, in E, in F>(A, B, C, D, E, F)"),
    delegate("delegate bool Predicate<in T>(T)"),
    delegate("delegate int Comparison<in T>(T, T)"),
    delegate("delegate R Converter<in A, out R>(A)"),
];

const fn delegate(header: &'static str) -> Class {
    Class::new("System", header, &[])
        .missing("BeginInvoke Clone DynamicInvoke EndInvoke GetInvocationList Method Target")
}

const OBJECT: &[Member] = &[
    member("new()", |context, _| context.new_object(TypeId::OBJECT, super::Layout::Opaque, &[])),
    member("string ToString()", |context, args| context.text_of(args[0])),
    member("bool Equals(object obj)", |context, args| context.equals_object(args[0], args[1]).map(Value::bool)),
    member("int GetHashCode()", |context, args| hash_code(context, args[0])),
    member("Type GetType()", |context, args| type_of(context, args[0])),
    member("static bool Equals(object objA, object objB)", |context, args| {
        Ok(Value::bool(args[0] == args[1] || (!args[1].is_null() && context.equals_object(args[0], args[1])?)))
    }),
    member("static bool ReferenceEquals(object objA, object objB)", |context, args| {
        context.same_object(args[0], args[1]).map(Value::bool)
    }),
    // What `base.ToString()` and its like call.
    member("string base_ToString()", |context, args| {
        context.build_string(|context, text| context.append_plainly(args[0], text))
    }),
    member("bool base_Equals(object obj)", |context, args| context.equals_plainly(args[0], args[1]).map(Value::bool)),
    member("int base_GetHashCode()", |context, args| context.hash_plainly(args[0]).map(fold)),
];

const TYPE: &[Member] = &[
    member("get string Name", |context, args| context.new_str(&context.types().name(named_type(args[0])))),
    member("get string FullName", |context, args| {
        let name = context.types().full_name(named_type(args[0]));
        if name.contains('`') {
            Err(context.unsupported("the full name of a generic type"))
        } else {
            context.new_str(&name)
        }
    }),
    member("get bool IsArray", |context, args| {
        Ok(Value::bool(context.types().name(named_type(args[0])).ends_with(']')))
    }),
    member("get bool IsEnum", |context, args| {
        Ok(Value::bool(context.types().category(named_type(args[0])) == Category::Enum))
    }),
    member("get bool IsValueType", |context, args| {
        Ok(Value::bool(matches!(context.types().category(named_type(args[0])), Category::Enum | Category::Struct)))
    }),
    member("bool IsInstanceOfType(object o)", |context, args| {
        Ok(Value::bool(!args[1].is_null() && context.types().is_assignable(args[1].ty, named_type(args[0]))))
    }),
    member("operator bool ==(Type left, Type right)", |_, args| Ok(Value::bool(args[0].bits == args[1].bits))),
    member("operator bool !=(Type left, Type right)", |_, args| Ok(Value::bool(args[0].bits != args[1].bits))),
];

const HASH_CODE: &[Member] = &[
    member("static int Combine<A>(A value1)", combine),
    member("static int Combine<A, B>(A value1, B value2)", combine),
    member("static int Combine<A, B, C>(A value1, B value2, C value3)", combine),
    member("static int Combine<A, B, C, D>(A value1, B value2, C value3, D value4)", combine),
    member("static int Combine<A, B, C, D, E>(A value1, B value2, C value3, D value4, E value5)", combine),
];

/// Answers a virtual call on a value that has no override of the program's own.
pub fn call_slot(context: &mut Context, slot: Slot, args: &[Value; 3]) -> Outcome {
    let [this, first, second] = *args;
    match slot {
        Slot::TO_STRING => context.text_of(this),
        Slot::EQUALS | Slot::EQUALS_TYPED => context.equals_object(this, first).map(Value::bool),
        Slot::GET_HASH_CODE => hash_code(context, this),
        Slot::COMPARE_TO => compare_to(context, args),
        Slot::COMPARE => comparers::compare(context, args),
        Slot::GET_ENUMERATOR => context.iterate(this),
        Slot::MOVE_NEXT => super::collections::move_next(context, args),
        Slot::CURRENT => super::collections::current(context, args),
        Slot::EQUALS_PAIR => comparers::equal_by(context, this, first, second).map(Value::bool),
        Slot::HASH_OF => comparers::hash_by(context, this, first).map(fold),
        Slot::DISPOSE => Ok(Value::VOID),
        Slot::MESSAGE => exceptions::own_message(context, args),
        _ => Err(Stop::NullReference),
    }
}

/// A `Type` holds the number of its type in place of a handle.
pub(super) fn named_type(ty: Value) -> TypeId {
    TypeId(ty.bits as u32)
}

fn type_of(context: &mut Context, value: Value) -> Outcome {
    if context.types().category(value.ty) == Category::Interface {
        return Err(context.unsupported("the run-time type of a query"));
    }
    Ok(Value::new(context.library_type("Type"), u64::from(value.ty.0)))
}

fn type_text(context: &mut Context, ty: Value, text: &mut Vec<u16>) -> Outcome<()> {
    text.extend(context.types().full_name(named_type(ty)).encode_utf16());
    Ok(())
}

fn compare_to(context: &mut Context, args: &[Value]) -> Outcome {
    if let Some(order) = context.call_override(Slot::COMPARE_TO, &args[..2])? {
        return Ok(order);
    }
    comparers::difference(context, args[0], args[1])
}

fn dispose(context: &mut Context, args: &[Value]) -> Outcome {
    context.call_override(Slot::DISPOSE, args).map(|_| Value::VOID)
}

/// Those of the primitives are .NET's. The rest differ from run to run there, so any will do.
fn hash_code(context: &mut Context, value: Value) -> Outcome {
    if let Some(hash) = context.call_override(Slot::GET_HASH_CODE, &[value])? {
        return Ok(hash);
    }
    Ok(match context.types().underlying(value.ty) {
        TypeId::CHAR => Value::int((value.bits | value.bits << 16) as i32),
        TypeId::FLOAT if value.as_float() != 0.0 => Value::int(value.as_float().to_bits() as i32),
        ty if ty <= TypeId::UINT => Value::int(value.as_int()),
        _ => fold(context.hash_plainly(value)?),
    })
}

pub(super) fn fold(hash: u64) -> Value {
    Value::int((hash ^ hash >> 32) as i32)
}

fn combine(context: &mut Context, args: &[Value]) -> Outcome {
    let parts = context.new_object(TypeId::OBJECT, super::Layout::Tuple, args)?;
    context.hash_parts(parts).map(fold)
}
