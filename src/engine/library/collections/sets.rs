//! `HashSet` and `SortedSet`.

use super::maps::{self, COMPARER, ENTRY, HEADER, LINK};
use super::{CONTAINS, COPY_TO, COUNT, GENERIC, GET_ENUMERATOR, answer, copy_to, non_negative, or_default};
use crate::engine::library::{Class, Context, Layout, Member, Outcome, Value, member};
use crate::engine::types::TypeId;

/// The members that compare two sets, and then those given.
macro_rules! relations {
    ($($own:expr),* $(,)?) => {
        &[
            member("bool IsSubsetOf(IEnumerable<T> other)", |context, args| relate(context, args, |only_here, _, _| only_here == 0)),
            member("bool IsSupersetOf(IEnumerable<T> other)", |context, args| relate(context, args, |_, _, only_there| only_there == 0)),
            member("bool IsProperSubsetOf(IEnumerable<T> other)", |context, args| {
                relate(context, args, |only_here, _, only_there| only_here == 0 && only_there > 0)
            }),
            member("bool IsProperSupersetOf(IEnumerable<T> other)", |context, args| {
                relate(context, args, |only_here, _, only_there| only_here > 0 && only_there == 0)
            }),
            member("bool Overlaps(IEnumerable<T> other)", |context, args| relate(context, args, |_, shared, _| shared > 0)),
            member("bool SetEquals(IEnumerable<T> other)", |context, args| {
                relate(context, args, |only_here, _, only_there| only_here + only_there == 0)
            }),
            $($own),*
        ]
    };
}

/// The members of `ISet<T>`, and then those given.
macro_rules! operations {
    ($($own:expr),* $(,)?) => {
        relations![
            member("bool Add(T item)", add),
            member("void UnionWith(IEnumerable<T> other)", |context, args| apply(context, args, add)),
            member("void ExceptWith(IEnumerable<T> other)", |context, args| apply(context, args, remove)),
            member("void IntersectWith(IEnumerable<T> other)", intersect),
            member("void SymmetricExceptWith(IEnumerable<T> other)", toggle),
            $($own),*
        ]
    };
}

/// The members that the two classes share, and then those given.
macro_rules! set {
    ($($own:expr),* $(,)?) => {
        operations![
            COUNT, CONTAINS, COPY_TO, GET_ENUMERATOR,
            member("void CopyTo(T[] array)", copy_to),
            member("bool Remove(T item)", remove),
            member("void Clear()", maps::clear),
            member("int RemoveWhere(Predicate<T> match)", |context, args| {
                let predicate = context.require(args[1], "match")?;
                remove_where(context, args[0], &mut |context, item| Ok(context.call(predicate, &[item])?.as_bool()))
            }),
            member("bool TryGetValue(T equalValue, out T actualValue)", |context, args| {
                let found = maps::find(context, args[0], args[1])?.map(|entry| context.item(args[0], entry)).transpose()?;
                answer(context, found, args[2], 0)
            }),
            $($own),*
        ]
    };
}

pub const CLASSES: &[Class] = &[
    Class::new(GENERIC, "interface ISet<T> : ICollection<T>", operations![]),
    Class::new(GENERIC, "interface IReadOnlySet<T> : IReadOnlyCollection<T>", relations![CONTAINS]),
    Class::new(GENERIC, "class HashSet<T> : ISet<T>, IReadOnlySet<T>", HASHED)
        .missing("Capacity Comparer CopyTo CreateSetComparer EnsureCapacity TrimExcess"),
    Class::new(GENERIC, "class SortedSet<T> : ISet<T>, IReadOnlySet<T>", SORTED)
        .missing("Comparer CopyTo CreateSetComparer GetViewBetween"),
];

const HASHED: &[Member] = set![
    member("new()", empty::<false>),
    member("new(int capacity)", |context, args| non_negative(context, args[0], "capacity")
        .and_then(|_| empty::<false>(context, &[]))),
    member("new(IEqualityComparer<T> comparer)", empty::<false>),
    member("new(int capacity, IEqualityComparer<T> comparer)", |context, args| {
        non_negative(context, args[0], "capacity").and_then(|_| empty::<false>(context, &args[1..]))
    }),
    member("new(IEnumerable<T> collection)", from_items::<false>),
    member("new(IEnumerable<T> collection, IEqualityComparer<T> comparer)", from_items::<false>),
];

const SORTED: &[Member] = set![
    member("new()", empty::<true>),
    member("new(IComparer<T> comparer)", empty::<true>),
    member("new(IEnumerable<T> collection)", from_items::<true>),
    member("new(IEnumerable<T> collection, IComparer<T> comparer)", from_items::<true>),
    member("get T Min", |context, args| or_default(context, context.item(args[0], HEADER).ok())),
    member("get T Max", |context, args| {
        let last = context.items(args[0]).len().checked_sub(ENTRY);
        or_default(context, last.and_then(|entry| context.item(args[0], entry).ok()))
    }),
    member("IEnumerable<T> Reverse()", crate::engine::library::linq::reverse),
];

pub(super) fn add(context: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::bool(maps::insert(context, args[0], args[1], Value::NULL)?.is_none()))
}

pub(super) fn remove(context: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::bool(maps::remove(context, args[0], args[1])?.is_some()))
}

/// `(items, comparer?)`
pub fn from_items<const IS_SORTED: bool>(context: &mut Context, args: &[Value]) -> Outcome {
    let (items, set) = (context.require(args[0], "collection")?, empty::<IS_SORTED>(context, &args[1..])?);
    if IS_SORTED {
        maps::fill_sorted(context, set, items)?
    } else {
        apply(context, &[set, items], add).map(drop)?
    }
    Ok(set)
}

fn empty<const IS_SORTED: bool>(context: &mut Context, args: &[Value]) -> Outcome {
    let layout = if IS_SORTED { Layout::Sorted } else { Layout::Table };
    maps::new_set(context, context.returns, layout, args.first().copied().unwrap_or_default())
}

/// Adds or removes each item of a sequence, which may be the set itself.
fn apply(context: &mut Context, args: &[Value], change: crate::engine::library::Native) -> Outcome {
    let mut items = context.require(args[1], "other")?;
    if items == args[0] {
        items = context.materialise(TypeId::OBJECT_ARRAY, Layout::Array, items)?;
    }
    context.for_each(items, |context, item| change(context, &[args[0], item]).map(drop))?;
    Ok(Value::VOID)
}

/// The items of the second argument, as a set like the first.
fn other_set(context: &mut Context, args: &[Value]) -> Outcome {
    let other =
        maps::new_set(context, TypeId::OBJECT, context.object(args[0])?.layout, context.item(args[0], COMPARER)?)?;
    apply(context, &[other, args[1]], add).map(|_| other)
}

/// `holds` gets the numbers of items that only this set has, that both have, and that only the other has.
fn relate(context: &mut Context, args: &[Value], holds: fn(u32, u32, u32) -> bool) -> Outcome {
    let (other, mut shared) = (other_set(context, args)?, 0);
    context.for_each(other, |context, item| {
        maps::find(context, args[0], item).map(|found| shared += u32::from(found.is_some()))
    })?;
    let alone = |set| context.wide(set)[maps::COUNT].saturating_sub(shared);
    Ok(Value::bool(holds(alone(args[0]), shared, alone(other))))
}

fn intersect(context: &mut Context, args: &[Value]) -> Outcome {
    let other = other_set(context, args)?;
    remove_where(context, args[0], &mut |context, item| Ok(maps::find(context, other, item)?.is_none()))
}

/// .NET toggles the items of another hash set one by one. Those of anything else it adds first, and removes after.
fn toggle(context: &mut Context, args: &[Value]) -> Outcome {
    let (set, other) = (args[0], other_set(context, args)?);
    let is_one_by_one = context.object(args[1])?.layout == Layout::Table;
    let items = context.materialise(TypeId::OBJECT_ARRAY, Layout::Array, other)?;
    context.for_each(items, |context, item| {
        if add(context, &[set, item])?.as_bool() {
            remove(context, &[other, item])?;
        } else if is_one_by_one {
            remove(context, &[set, item])?;
        }
        Ok(())
    })?;
    remove_where(context, set, &mut |context, item| Ok(maps::find(context, other, item)?.is_some()))
}

/// Goes through the entries in order, and gives the number that it removed.
fn remove_where(
    context: &mut Context,
    set: Value,
    test: &mut dyn FnMut(&mut Context, Value) -> Outcome<bool>,
) -> Outcome {
    let (mut entry, mut removed) = (HEADER, 0);
    while let Ok(link) = context.item(set, entry + LINK) {
        context.charge(2)?;
        if !link.is_null() && test(context, context.item(set, entry)?)? {
            maps::remove_entry(context, set, entry)?;
            removed += 1;
        } else {
            entry += ENTRY;
        }
    }
    Ok(Value::int(removed))
}
