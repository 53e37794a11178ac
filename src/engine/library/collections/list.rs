//! `List<T>`, and the read-only view of one.

use super::searching::{self, bad_index, part};
use super::{
    CONTAINS, COPY_TO, COUNT, GENERIC, GET_ENUMERATOR, TO_ARRAY, change, changeable_layout, non_negative, sorting,
};
use crate::engine::library::{Class, Context, Layout, Member, Outcome, Value, member};
use crate::engine::types::Shape;
use crate::engine::vm::VALUE_BYTES;

pub const CLASSES: &[Class] = &[
    Class::new(GENERIC, "class List<T> : IList<T>, IReadOnlyList<T>", LIST),
    Class::new(
        "System.Collections.ObjectModel",
        "class ReadOnlyCollection<T> : IList<T>, IReadOnlyList<T>",
        &[member("new(IList<T> list)", as_read_only), COUNT, GET, CONTAINS, INDEX_OF, COPY_TO, GET_ENUMERATOR],
    )
    .missing("Empty"),
];

/// Among the `words` of a list, the capacity that it would have in .NET.
const CAPACITY: usize = 0;

pub(super) const GET: Member = member("get T this[int index]", get);
const INDEX_OF: Member = member("int IndexOf(T item)", |context, args| match context.object(args[0])?.layout {
    Layout::List | Layout::Array => searching::first_index(context, args),
    _ => index_in_view(context, args[0], args[1]),
});

pub(super) const INTERFACE: &[Member] = &[
    GET,
    INDEX_OF,
    member("set T this[int index]", |context, args| {
        if context.object(args[0])?.layout != Layout::Array || is_read_only(context, args[0]) {
            changeable_layout(context, args[0])?;
        } else if args[1].as_index() < context.items(args[0]).len() {
            context.require_fit(args[0], args[2], context.type_argument(0))?;
        }
        set(context, args)
    }),
    member("void Insert(int index, T item)", |context, args| {
        changeable_layout(context, args[0]).and_then(|_| insert(context, args))
    }),
    member("void RemoveAt(int index)", |context, args| {
        changeable_layout(context, args[0]).and_then(|_| remove_at(context, args))
    }),
];

const LIST: &[Member] = &[
    member("new()", empty),
    member("new(int capacity)", with_capacity),
    member("new(IEnumerable<T> collection)", from_items),
    member("get int Count", |context, args| Ok(Value::count(context.items(args[0]).len()))),
    GET,
    CONTAINS,
    INDEX_OF,
    TO_ARRAY,
    COPY_TO,
    GET_ENUMERATOR,
    member("set T this[int index]", set),
    member("get int Capacity", |context, args| Ok(Value::count(context.wide(args[0])[CAPACITY] as usize))),
    member("set int Capacity", |context, args| {
        if i64::from(args[1].as_int()) < context.items(args[0]).len() as i64 {
            return Err(context.throw_argument(
                "ArgumentOutOfRangeException",
                "capacity was less than the current size.",
                "value",
            ));
        }
        context.object_mut(args[0])?.words[CAPACITY] = args[1].bits as u32;
        Ok(Value::VOID)
    }),
    member("int EnsureCapacity(int capacity)", |context, args| {
        let capacity = non_negative(context, args[1], "capacity")?;
        let words = &mut context.object_mut(args[0])?.words;
        words[CAPACITY] = grown(words[CAPACITY], capacity);
        Ok(Value::count(words[CAPACITY] as usize))
    }),
    member("void TrimExcess()", |context, args| {
        let list = context.object_mut(args[0])?;
        if list.values.len() < (f64::from(list.words[CAPACITY]) * 0.9) as usize {
            list.words[CAPACITY] = list.values.len() as u32;
        }
        Ok(Value::VOID)
    }),
    member("void Add(T item)", add),
    member("void AddRange(IEnumerable<T> collection)", add_range),
    member("void Insert(int index, T item)", insert),
    member("void InsertRange(int index, IEnumerable<T> collection)", insert_range),
    member("bool Remove(T item)", remove),
    member("void RemoveAt(int index)", remove_at),
    member("void RemoveRange(int index, int count)", remove_range),
    member("int RemoveAll(Predicate<T> match)", remove_all),
    member("void Clear()", clear),
    member("List<T> GetRange(int index, int count)", get_range),
    member("List<T> Slice(int start, int length)", get_range),
    member("void CopyTo(T[] array)", super::copy_to),
    member("void CopyTo(int index, T[] array, int arrayIndex, int count)", |context, args| {
        let part = get_range(context, &[args[0], args[1], args[4]])?;
        super::copy_to(context, &[part, args[2], args[3]])
    }),
    member("ReadOnlyCollection<T> AsReadOnly()", as_read_only),
    member("void Reverse()", searching::reverse),
    member("void Reverse(int index, int count)", searching::reverse),
    member("void Sort()", sorting::sort),
    member("void Sort(Comparison<T> comparison)", sorting::sort),
    member("void Sort(IComparer<T> comparer)", sorting::sort),
    member("void Sort(int index, int count, IComparer<T> comparer)", sorting::sort),
    member("int BinarySearch(T item)", searching::binary_search),
    member("int BinarySearch(T item, IComparer<T> comparer)", searching::binary_search),
    member("int BinarySearch(int index, int count, T item, IComparer<T> comparer)", searching::binary_search),
    member("int IndexOf(T item, int index)", searching::first_index),
    member("int IndexOf(T item, int index, int count)", searching::first_index),
    member("int LastIndexOf(T item)", searching::last_index),
    member("int LastIndexOf(T item, int index)", searching::last_index),
    member("int LastIndexOf(T item, int index, int count)", searching::last_index),
    member("bool Exists(Predicate<T> match)", searching::exists),
    member("bool TrueForAll(Predicate<T> match)", searching::true_for_all),
    member("T Find(Predicate<T> match)", searching::find),
    member("T FindLast(Predicate<T> match)", searching::find_last),
    member("List<T> FindAll(Predicate<T> match)", |context, args| {
        searching::find_all(context, args).and_then(|list| fitted(context, list, false))
    }),
    member("int FindIndex(Predicate<T> match)", searching::find_index),
    member("int FindIndex(int startIndex, Predicate<T> match)", searching::find_index),
    member("int FindIndex(int startIndex, int count, Predicate<T> match)", searching::find_index),
    member("int FindLastIndex(Predicate<T> match)", searching::find_last_index),
    member("int FindLastIndex(int startIndex, Predicate<T> match)", searching::find_last_index),
    member("int FindLastIndex(int startIndex, int count, Predicate<T> match)", searching::find_last_index),
    member("List<R> ConvertAll<R>(Converter<T, R> converter)", |context, args| {
        searching::convert_all(context, args).and_then(|list| fitted(context, list, true))
    }),
    member("void ForEach(Action<T> action)", searching::for_each),
];

/// A list of the type that the running member returns.
pub fn to_list(context: &mut Context, sequence: Value) -> Outcome {
    let list = context.materialise(context.returns, Layout::List, sequence)?;
    fitted(context, list, context.object(sequence)?.layout != Layout::Text)
}

/// Gives a new list the capacity that it would have if it had been made at its size, or had grown to it.
fn fitted(context: &mut Context, list: Value, is_exact: bool) -> Outcome {
    let object = context.object_mut(list)?;
    let length = object.values.len();
    object.words[CAPACITY] = if is_exact || length == 0 { length } else { length.next_power_of_two().max(4) } as u32;
    Ok(list)
}

#[inline]
fn grown(capacity: u32, needed: usize) -> u32 {
    if needed <= capacity as usize {
        capacity
    } else {
        capacity.saturating_mul(2).max(needed as u32).max(4 * u32::from(capacity == 0))
    }
}

/// The values of a list that is about to get `more`.
#[inline]
fn grow<'a>(context: &'a mut Context, list: Value, more: usize) -> Outcome<&'a mut Vec<Value>> {
    context.reserve(more * VALUE_BYTES)?;
    let object = context.object_mut(list)?;
    object.version = object.version.wrapping_add(1);
    object.words[CAPACITY] = grown(object.words[CAPACITY], object.values.len() + more);
    Ok(&mut object.values)
}

/// The view is the same object under another type.
pub(super) fn as_read_only(context: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::new(context.returns, context.require(args[0], "list")?.bits))
}

pub(super) fn is_read_only(context: &Context, list: Value) -> bool {
    let Shape::Library(class) = context.types().shape(list.ty) else { return false };
    crate::engine::library::classes()[usize::from(class)].header == CLASSES[1].header
}

pub(super) fn get(context: &mut Context, args: &[Value]) -> Outcome {
    let object = context.object(args[0])?;
    match object.layout {
        Layout::List | Layout::Array => {
            object.values.get(args[1].as_index()).copied().ok_or_else(|| bad_index(context, "index"))
        }
        Layout::View => super::dictionaries::element_of_view(context, args[0], args[1]),
        _ => Err(super::foreign_collection(context)),
    }
}

pub(super) fn empty(context: &mut Context, _: &[Value]) -> Outcome {
    context.new_object(context.returns, Layout::List, &[])
}

pub(super) fn with_capacity(context: &mut Context, args: &[Value]) -> Outcome {
    let list = context.new_object(context.returns, Layout::List, &[])?;
    context.object_mut(list)?.words[CAPACITY] = non_negative(context, args[0], "capacity")? as u32;
    Ok(list)
}

pub(super) fn from_items(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "collection")?;
    to_list(context, args[0])
}

pub(super) fn add_range(context: &mut Context, args: &[Value]) -> Outcome {
    insert_range(context, &[args[0], Value::count(context.items(args[0]).len()), args[1]])
}

pub(super) fn remove_range(context: &mut Context, args: &[Value]) -> Outcome {
    let range = part(context, args[0], args[1], args[2])?;
    if !range.is_empty() {
        context.charge((context.items(args[0]).len() - range.start) / 8)?;
        change(context, args[0])?.drain(range);
    }
    Ok(Value::VOID)
}

pub(super) fn add(context: &mut Context, args: &[Value]) -> Outcome {
    grow(context, args[0], 1)?.push(args[1]);
    Ok(Value::VOID)
}

pub(super) fn remove(context: &mut Context, args: &[Value]) -> Outcome {
    let index = searching::first_index(context, args)?;
    if index.as_int() >= 0 {
        remove_at(context, &[args[0], index])?;
    }
    Ok(Value::bool(index.as_int() >= 0))
}

pub(super) fn clear(context: &mut Context, args: &[Value]) -> Outcome {
    change(context, args[0])?.clear();
    Ok(Value::VOID)
}

pub(super) fn set(context: &mut Context, args: &[Value]) -> Outcome {
    if args[1].as_index() >= context.items(args[0]).len() {
        return Err(bad_index(context, "index"));
    }
    searching::rearrange(context, args[0])?[args[1].as_index()] = args[2];
    Ok(Value::VOID)
}

pub(super) fn insert(context: &mut Context, args: &[Value]) -> Outcome {
    let Some(moved) = context.items(args[0]).len().checked_sub(args[1].as_index()) else {
        return Err(context.throw_argument(
            "ArgumentOutOfRangeException",
            "Index must be within the bounds of the List.",
            "index",
        ));
    };
    context.charge(moved / 8)?;
    grow(context, args[0], 1)?.insert(args[1].as_index(), args[2]);
    Ok(Value::VOID)
}

/// What is not a collection goes in one element at a time, so a query over the same list throws.
fn insert_range(context: &mut Context, args: &[Value]) -> Outcome {
    let (list, mut index, items) = (args[0], args[1].as_index(), context.require(args[2], "collection")?);
    let Some(moved) = context.items(list).len().checked_sub(index) else {
        return Err(searching::past_the_end(context, "index"));
    };
    if matches!(context.object(items)?.layout, Layout::Query | Layout::Text | Layout::Instance) {
        context.for_each(items, |context, item| {
            index += 1;
            insert(context, &[list, Value::count(index - 1), item]).map(drop)
        })?;
        return Ok(Value::VOID);
    }
    context.charge(moved / 8)?;
    context.with_values(|context, added| {
        context.for_each(items, |_, item| {
            added.push(item);
            Ok(())
        })?;
        if !added.is_empty() {
            grow(context, list, added.len())?.splice(index..index, added.drain(..));
        }
        Ok(Value::VOID)
    })
}

pub(super) fn remove_at(context: &mut Context, args: &[Value]) -> Outcome {
    let (length, index) = (context.items(args[0]).len(), args[1].as_index());
    if index >= length {
        return Err(bad_index(context, "index"));
    }
    context.charge((length - index) / 8)?;
    change(context, args[0])?.remove(index);
    Ok(Value::VOID)
}

/// The predicate sees the list half compacted, as it does in .NET.
fn remove_all(context: &mut Context, args: &[Value]) -> Outcome {
    let (list, predicate) = (args[0], context.require(args[1], "match")?);
    let (mut kept, mut seen) = (0, 0);
    while let Ok(item) = context.item(list, seen) {
        seen += 1;
        if !context.call(predicate, &[item])?.as_bool() {
            context.set_item(list, kept, item)?;
            kept += 1;
        }
    }
    if kept < seen {
        change(context, list)?.truncate(kept);
    }
    Ok(Value::count(seen - kept))
}

fn get_range(context: &mut Context, args: &[Value]) -> Outcome {
    let range = part(context, args[0], args[1], args[2])?;
    let list = context.with_values(|context, items| {
        items.extend_from_slice(&context.items(args[0])[range]);
        context.new_object(args[0].ty, Layout::List, items)
    })?;
    fitted(context, list, true)
}

pub(super) fn index_in_view(context: &mut Context, view: Value, item: Value) -> Outcome {
    let items = context.materialise(crate::engine::types::TypeId::OBJECT_ARRAY, Layout::Array, view)?;
    searching::first_index(context, &[items, item])
}
