//! Arrays and collections, and the interfaces that they share.
//!
//! The `version` of a collection changes exactly when .NET's does, so the same changes under `foreach` throw.

pub(super) mod array;
pub(super) mod array_list;
pub(super) mod dictionaries;
pub(super) mod linked_list;
pub(super) mod list;
pub(super) mod maps;
pub(super) mod priority_queue;
pub(super) mod searching;
pub(super) mod sets;
pub(super) mod sorting;
pub(super) mod stack_and_queue;
mod table;

use super::{Class, Context, Layout, Member, Outcome, Stop, Value, member};
use crate::engine::types::{Shape, Slot};
use crate::engine::vm::{CURRENT, SOURCE, Step};

const GENERIC: &str = "System.Collections.Generic";

const COUNT: Member = member("get int Count", count);
const GET_ENUMERATOR: Member = member("IEnumerator<T> GetEnumerator()", get_enumerator);
const TO_ARRAY: Member =
    member("T[] ToArray()", |context, args| context.materialise(context.returns, Layout::Array, args[0]));
const CONTAINS: Member =
    member("bool Contains(T item)", |context, args| contains(context, args[0], args[1]).map(Value::bool));
const COPY_TO: Member = member("void CopyTo(T[] array, int arrayIndex)", copy_to);

pub(super) const CLASSES: &[Class] = &[
    Class::new("System.Collections", "interface IEnumerable", &[member("IEnumerator GetEnumerator()", get_enumerator)]),
    Class::new(
        "System.Collections",
        "interface IEnumerator",
        &[member("bool MoveNext()", move_next), member("get object Current", current)],
    )
    .missing("Reset"),
    Class::new(GENERIC, "interface IEnumerable<out T> : IEnumerable", &[GET_ENUMERATOR]),
    Class::new(GENERIC, "interface IEnumerator<out T> : IEnumerator, IDisposable", &[member("get T Current", current)]),
    Class::new(GENERIC, "interface IReadOnlyCollection<out T> : IEnumerable<T>", &[COUNT]),
    Class::new(GENERIC, "interface IReadOnlyList<out T> : IReadOnlyCollection<T>", &[list::GET]),
    Class::new(GENERIC, "interface ICollection<T> : IEnumerable<T>", COLLECTION).missing("IsReadOnly"),
    Class::new(GENERIC, "interface IList<T> : ICollection<T>", list::INTERFACE),
];

const COLLECTION: &[Member] = &[
    COUNT,
    CONTAINS,
    COPY_TO,
    member("void Add(T item)", |context, args| match changeable_layout(context, args[0])? {
        Layout::List => list::add(context, args),
        Layout::Linked => linked_list::add_last(context, args),
        _ if maps::has_values(context, args[0]) => {
            dictionaries::add(context, &[args[0], context.item(args[1], 0)?, context.item(args[1], 1)?])
        }
        _ => sets::add(context, args),
    }),
    member("bool Remove(T item)", |context, args| match changeable_layout(context, args[0])? {
        Layout::List => list::remove(context, args),
        Layout::Linked => linked_list::remove(context, args),
        _ if maps::has_values(context, args[0]) => Err(context.unsupported("removing a pair from a dictionary")),
        _ => sets::remove(context, args),
    }),
    member("void Clear()", |context, args| match changeable_layout(context, args[0])? {
        Layout::List => list::clear(context, args),
        Layout::Linked => linked_list::clear(context, args),
        _ => maps::clear(context, args),
    }),
];

/// How the collections that are not plain lists are enumerated.
pub fn step_of(layout: Layout) -> Option<Step> {
    Some(match layout {
        Layout::Stack => stack_and_queue::next_in_stack,
        Layout::Queue => stack_and_queue::next_in_queue,
        Layout::Table | Layout::Sorted => maps::next_entry,
        Layout::Linked => linked_list::next_value,
        _ => return None,
    })
}

/// Makes a list of a test's arguments into the collection that its type names, if that is possible.
pub fn collection_from(context: &mut Context, list: Value) -> Outcome<Option<Value>> {
    let Shape::Library(class) = context.types().shape(list.ty) else { return Ok(None) };
    let header = super::classes()[usize::from(class)].header;
    context.returns = list.ty;
    let create: super::Native = match header.split([' ', '<']).nth(1).unwrap_or_default() {
        "List" | "IList" | "ICollection" | "IEnumerable" | "IReadOnlyList" | "IReadOnlyCollection" => {
            return Ok(Some(list));
        }
        "HashSet" | "ISet" => sets::from_items::<false>,
        "SortedSet" => sets::from_items::<true>,
        "Stack" => stack_and_queue::stack_of,
        "Queue" => stack_and_queue::queue_of,
        "LinkedList" => linked_list::from_items,
        _ => return Ok(None),
    };
    create(context, &[list]).map(Some)
}

/// The number of elements, if it is known without enumerating them.
pub(super) fn known_count(context: &Context, sequence: Value) -> Option<usize> {
    let object = context.heap.get(sequence);
    match object.layout {
        Layout::Array | Layout::List | Layout::Stack => Some(object.values.len()),
        Layout::Text => Some(object.text.len()),
        Layout::Queue => Some(object.values.len() - object.words[0] as usize),
        Layout::Table | Layout::Sorted | Layout::Linked => Some(object.words[0] as usize),
        Layout::View => known_count(context, *object.values.get(SOURCE)?),
        _ => None,
    }
}

/// A set, and a dictionary's keys, answer by their own comparer.
pub(super) fn contains(context: &mut Context, sequence: Value, item: Value) -> Outcome<bool> {
    if let Some(map) = maps::keyed_by(context, sequence) {
        return Ok(maps::find(context, map, item)?.is_some());
    }
    if matches!(context.object(sequence)?.layout, Layout::Array | Layout::List | Layout::Stack) {
        return Ok(searching::index_of(context, sequence, 0..context.items(sequence).len(), item)?.is_some());
    }
    Ok(context.find(sequence, &mut |context, element| context.equals(element, item))?.is_some())
}

pub(super) fn move_next(context: &mut Context, args: &[Value]) -> Outcome {
    if let Some(moved) = context.call_override(Slot::MOVE_NEXT, &args[..1])? {
        return Ok(moved);
    }
    let found = context.advance(args[0])?;
    context.set_item(args[0], CURRENT, found.unwrap_or_default())?;
    Ok(Value::bool(found.is_some()))
}

pub(super) fn current(context: &mut Context, args: &[Value]) -> Outcome {
    match context.call_override(Slot::CURRENT, &args[..1])? {
        Some(element) => Ok(element),
        None => context.item(args[0], CURRENT),
    }
}

/// The value, or else the default of the running member's type.
pub(super) fn or_default(context: &mut Context, found: Option<Value>) -> Outcome {
    found.map_or_else(|| context.default_of(context.returns), Ok)
}

/// How a `Try` method ends: it stores what it found, or else the default of one of its class's type arguments.
fn answer(context: &mut Context, found: Option<Value>, variable: Value, type_argument: usize) -> Outcome {
    let value = found.map_or_else(|| context.default_of(context.type_argument(type_argument)), Ok)?;
    context.store(variable, value)?;
    Ok(Value::bool(found.is_some()))
}

/// The values of a collection that is about to change.
#[inline]
fn change<'a>(context: &'a mut Context, collection: Value) -> Outcome<&'a mut Vec<Value>> {
    let object = context.object_mut(collection)?;
    object.version = object.version.wrapping_add(1);
    Ok(&mut object.values)
}

/// A cursor's collection and its position there, which it then leaves.
fn step_on(context: &mut Context, cursor: Value) -> Outcome<(Value, usize)> {
    let source = context.item(cursor, SOURCE)?;
    if context.object(source)?.version != context.object(cursor)?.version {
        return Err(match context.object(source)?.layout {
            Layout::Table | Layout::Queue => context.throw_modified(),
            _ => context
                .throw("InvalidOperationException", "Collection was modified after the enumerator was instantiated."),
        });
    }
    let position = &mut context.object_mut(cursor)?.words[0];
    Ok((source, std::mem::replace(position, position.saturating_add(1)) as usize))
}

fn non_negative(context: &mut Context, number: Value, parameter: &str) -> Outcome<usize> {
    if number.as_int() < 0 {
        return Err(context.throw_argument("ArgumentOutOfRangeException", "Non-negative number required.", parameter));
    }
    Ok(number.as_index())
}

fn count(context: &mut Context, args: &[Value]) -> Outcome {
    known_count(context, args[0]).map(Value::count).ok_or_else(|| foreign_collection(context))
}

fn get_enumerator(context: &mut Context, args: &[Value]) -> Outcome {
    let cursor = context.iterate(args[0])?;
    Ok(if context.object(cursor)?.layout == Layout::Cursor { Value::new(context.returns, cursor.bits) } else { cursor })
}

fn copy_to(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[1], "array")?;
    let items = context.materialise(args[1].ty, Layout::Array, args[0])?;
    let (start, length) = (args.get(2).copied().unwrap_or(Value::int(0)), Value::count(context.items(items).len()));
    array::copy(context, &[items, Value::int(0), args[1], start, length])
}

/// For a change through an interface, behind which may be an array or a read-only view.
fn changeable_layout(context: &mut Context, collection: Value) -> Outcome<Layout> {
    match context.object(collection)?.layout {
        Layout::Array => Err(context.throw("NotSupportedException", "Collection was of a fixed size.")),
        Layout::Instance => Err(foreign_collection(context)),
        Layout::List if !list::is_read_only(context, collection) => Ok(Layout::List),
        layout @ (Layout::Table | Layout::Sorted | Layout::Linked) => Ok(layout),
        _ => Err(context.throw("NotSupportedException", "Collection is read-only.")),
    }
}

fn foreign_collection(context: &mut Context) -> Stop {
    context.unsupported("a class that implements one of the collection interfaces")
}
