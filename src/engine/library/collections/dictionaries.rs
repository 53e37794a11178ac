//! `Dictionary`, `SortedDictionary` and `SortedList`.

use super::maps::{self, ENTRY, HEADER, Part, VALUE};
use super::{COUNT, GENERIC, answer, contains, copy_to, get_enumerator, non_negative, or_default, searching};
use crate::engine::library::{Class, Context, Layout, Member, Outcome, Value, member};

const GET: Member = member("get V this[K key]", get);
const SET: Member = member("set V this[K key]", set);
const ADD: Member = member("void Add(K key, V value)", add);
const CONTAINS_KEY: Member =
    member("bool ContainsKey(K key)", |context, args| Ok(Value::bool(look_up(context, args)?.is_some())));
const TRY_GET_VALUE: Member = member("bool TryGetValue(K key, out V value)", |context, args| {
    look_up(context, args).and_then(|found| answer(context, found, args[2], 1))
});
const REMOVE: Member = member("bool Remove(K key)", |context, args| Ok(Value::bool(remove(context, args)?.is_some())));
// .NET has these two as extension methods of the interfaces.
const TRY_ADD: Member =
    member("bool TryAdd(K key, V value)", |context, args| Ok(Value::bool(insert(context, args)?.is_none())));
const TAKE: Member = member("bool Remove(K key, out V value)", |context, args| {
    remove(context, args).and_then(|found| answer(context, found, args[2], 1))
});

/// The members that the three classes share, and then those given.
macro_rules! dictionary {
    ($($own:expr),* $(,)?) => {
        &[
            COUNT, GET, SET, ADD, CONTAINS_KEY, TRY_GET_VALUE, REMOVE, TRY_ADD, TAKE,
            member("void Clear()", maps::clear),
            member("bool ContainsValue(V value)", |context, args| {
                let values = values(context, args)?;
                contains(context, values, args[1]).map(Value::bool)
            }),
            member("IEnumerator<KeyValuePair<K, V>> GetEnumerator()", get_enumerator),
            $($own),*
        ]
    };
}

const KEYS: &[Member] = &[
    COUNT,
    member("bool Contains(K item)", |context, args| contains(context, args[0], args[1]).map(Value::bool)),
    member("void CopyTo(K[] array, int index)", copy_to),
    member("IEnumerator<K> GetEnumerator()", get_enumerator),
];
const VALUES: &[Member] = &[
    COUNT,
    member("void CopyTo(V[] array, int index)", copy_to),
    member("IEnumerator<V> GetEnumerator()", get_enumerator),
];

pub const CLASSES: &[Class] = &[
    Class::new(GENERIC, "interface IDictionary<K, V> : ICollection<KeyValuePair<K, V>>", INTERFACE)
        .missing("AsReadOnly"),
    Class::new(GENERIC, "interface IReadOnlyDictionary<K, V> : IReadOnlyCollection<KeyValuePair<K, V>>", READ_ONLY),
    Class::new(GENERIC, "static class CollectionExtensions", EXTENSIONS),
    Class::new(GENERIC, "class Dictionary<K, V> : IDictionary<K, V>, IReadOnlyDictionary<K, V>", HASHED)
        .missing("AsReadOnly Capacity Comparer EnsureCapacity TrimExcess"),
    Class::new(GENERIC, "class Dictionary<K, V>.KeyCollection : ICollection<K>, IReadOnlyCollection<K>", KEYS),
    Class::new(GENERIC, "class Dictionary<K, V>.ValueCollection : ICollection<V>, IReadOnlyCollection<V>", VALUES),
    Class::new(GENERIC, "class SortedDictionary<K, V> : IDictionary<K, V>, IReadOnlyDictionary<K, V>", SORTED)
        .missing("AsReadOnly Comparer CopyTo"),
    Class::new(GENERIC, "class SortedDictionary<K, V>.KeyCollection : ICollection<K>, IReadOnlyCollection<K>", KEYS),
    Class::new(
        GENERIC,
        "class SortedDictionary<K, V>.ValueCollection : ICollection<V>, IReadOnlyCollection<V>",
        VALUES,
    ),
    Class::new(GENERIC, "class SortedList<K, V> : IDictionary<K, V>, IReadOnlyDictionary<K, V>", SORTED_LIST)
        .missing("AsReadOnly Capacity Comparer SetValueAtIndex TrimExcess"),
];

const INTERFACE: &[Member] = &[
    GET,
    SET,
    ADD,
    CONTAINS_KEY,
    TRY_GET_VALUE,
    REMOVE,
    TRY_ADD,
    TAKE,
    member("get ICollection<K> Keys", keys),
    member("get ICollection<V> Values", values),
];

const READ_ONLY: &[Member] = &[
    GET,
    CONTAINS_KEY,
    TRY_GET_VALUE,
    member("get IEnumerable<K> Keys", keys),
    member("get IEnumerable<V> Values", values),
];

const EXTENSIONS: &[Member] = &[
    member("static V GetValueOrDefault<K, V>(this IReadOnlyDictionary<K, V> dictionary, K key)", |context, args| {
        context.require(args[0], "dictionary")?;
        look_up(context, args).and_then(|found| or_default(context, found))
    }),
    member(
        "static V GetValueOrDefault<K, V>(this IReadOnlyDictionary<K, V> dictionary, K key, V defaultValue)",
        |context, args| {
            context.require(args[0], "dictionary")?;
            Ok(look_up(context, args)?.unwrap_or(args[2]))
        },
    ),
];

const HASHED: &[Member] = dictionary![
    member("new()", empty::<false>),
    member("new(int capacity)", with_capacity::<false>),
    member("new(IEqualityComparer<K> comparer)", empty::<false>),
    member("new(int capacity, IEqualityComparer<K> comparer)", with_capacity::<false>),
    member("new(IEnumerable<KeyValuePair<K, V>> collection)", from_pairs::<false>),
    member("new(IEnumerable<KeyValuePair<K, V>> collection, IEqualityComparer<K> comparer)", from_pairs::<false>),
    member("get Dictionary<K, V>.KeyCollection Keys", keys),
    member("get Dictionary<K, V>.ValueCollection Values", values),
];

const SORTED: &[Member] = dictionary![
    member("new()", empty::<true>),
    member("new(IComparer<K> comparer)", empty::<true>),
    member("new(IDictionary<K, V> dictionary)", from_pairs::<true>),
    member("new(IDictionary<K, V> dictionary, IComparer<K> comparer)", from_pairs::<true>),
    member("get SortedDictionary<K, V>.KeyCollection Keys", keys),
    member("get SortedDictionary<K, V>.ValueCollection Values", values),
];

const SORTED_LIST: &[Member] = dictionary![
    member("new()", empty::<true>),
    member("new(int capacity)", with_capacity::<true>),
    member("new(IComparer<K> comparer)", empty::<true>),
    member("new(int capacity, IComparer<K> comparer)", with_capacity::<true>),
    member("new(IDictionary<K, V> dictionary)", from_pairs::<true>),
    member("new(IDictionary<K, V> dictionary, IComparer<K> comparer)", from_pairs::<true>),
    member("get IList<K> Keys", keys),
    member("get IList<V> Values", values),
    member("int IndexOfKey(K key)", |context, args| {
        let key = context.require(args[1], "key")?;
        Ok(Value::position(maps::find(context, args[0], key)?.map(|entry| (entry - HEADER) / ENTRY)))
    }),
    member("int IndexOfValue(V value)", |context, args| {
        let values = values(context, args)?;
        super::list::index_in_view(context, values, args[1])
    }),
    member("K GetKeyAtIndex(int index)", |context, args| entry_at(context, args)
        .and_then(|entry| context.item(args[0], entry))),
    member("V GetValueAtIndex(int index)", |context, args| entry_at(context, args)
        .and_then(|entry| context.item(args[0], entry + VALUE))),
    member("void RemoveAt(int index)", |context, args| {
        let entry = entry_at(context, args)?;
        maps::remove_entry(context, args[0], entry).map(|()| Value::VOID)
    }),
];

/// `(dictionary, key, value)`
pub fn add(context: &mut Context, args: &[Value]) -> Outcome {
    if insert(context, args)?.is_none() {
        return Ok(Value::VOID);
    }
    let key = context.text_of(args[1])?;
    let mut shown = context.utf8(key);
    match context.types().name(args[0].ty).as_str() {
        "SortedList`2" => shown += " (Parameter 'key')",
        "SortedDictionary`2" => {
            let value = context.text_of(args[2])?;
            shown = format!("[{shown}, {}]", context.utf8(value));
        }
        _ => {}
    }
    Err(context.throw("ArgumentException", &format!("An item with the same key has already been added. Key: {shown}")))
}

/// An element of the keys or the values of a `SortedList`.
pub(super) fn element_of_view(context: &mut Context, view: Value, index: Value) -> Outcome {
    let map = context.item(view, crate::engine::vm::SOURCE)?;
    let entry = entry_at(context, &[map, index])?;
    context.item(map, if maps::keyed_by(context, view).is_some() { entry } else { entry + VALUE })
}

fn entry_at(context: &mut Context, args: &[Value]) -> Outcome<usize> {
    if args[1].as_index() >= context.wide(args[0])[maps::COUNT] as usize {
        return Err(searching::bad_index(context, "index"));
    }
    Ok(HEADER + args[1].as_index() * ENTRY)
}

fn empty<const IS_SORTED: bool>(context: &mut Context, args: &[Value]) -> Outcome {
    let layout = if IS_SORTED { Layout::Sorted } else { Layout::Table };
    maps::new_dictionary(context, context.returns, layout, args.first().copied().unwrap_or_default())
}

fn with_capacity<const IS_SORTED: bool>(context: &mut Context, args: &[Value]) -> Outcome {
    non_negative(context, args[0], "capacity")?;
    empty::<IS_SORTED>(context, &args[1..])
}

pub fn from_pairs<const IS_SORTED: bool>(context: &mut Context, args: &[Value]) -> Outcome {
    let (pairs, dictionary) = (context.require(args[0], "dictionary")?, empty::<IS_SORTED>(context, &args[1..])?);
    context.for_each(pairs, |context, pair| {
        add(context, &[dictionary, context.item(pair, 0)?, context.item(pair, 1)?]).map(drop)
    })?;
    Ok(dictionary)
}

fn keys(context: &mut Context, args: &[Value]) -> Outcome {
    maps::view(context, args[0], Part::Keys)
}

fn values(context: &mut Context, args: &[Value]) -> Outcome {
    maps::view(context, args[0], Part::Values)
}

fn look_up(context: &mut Context, args: &[Value]) -> Outcome<Option<Value>> {
    let key = context.require(args[1], "key")?;
    maps::find(context, args[0], key)?.map(|entry| context.item(args[0], entry + VALUE)).transpose()
}

fn insert(context: &mut Context, args: &[Value]) -> Outcome<Option<usize>> {
    let key = context.require(args[1], "key")?;
    maps::insert(context, args[0], key, args[2])
}

fn remove(context: &mut Context, args: &[Value]) -> Outcome<Option<Value>> {
    let key = context.require(args[1], "key")?;
    maps::remove(context, args[0], key)
}

fn get(context: &mut Context, args: &[Value]) -> Outcome {
    if let Some(value) = look_up(context, args)? {
        return Ok(value);
    }
    let key = context.text_of(args[1])?;
    Err(context.throw(
        "KeyNotFoundException",
        &format!("The given key '{}' was not present in the dictionary.", context.utf8(key)),
    ))
}

fn set(context: &mut Context, args: &[Value]) -> Outcome {
    if let Some(entry) = insert(context, args)? {
        context.set_item(args[0], entry + VALUE, args[2])?;
    }
    Ok(Value::VOID)
}
