//! The operators that read a whole sequence before they give anything: reversing, sorting, grouping and joining.

use super::query::{
    FIRST, FOURTH, Kind, SECOND, SIZE, TABLE, THIRD, draw, draw_from, kept, noted_type, project, query, query_noting,
    result_element,
};
use super::streaming::flatten;
use crate::engine::library::collections::sorting::introsort;
use crate::engine::library::collections::{dictionaries, known_count, maps};
use crate::engine::library::objects::comparers::order_by;
use crate::engine::library::{Context, Layout, Member, Outcome, Value, member};
use crate::engine::types::TypeId;
use crate::engine::vm::{SOURCE, VALUE_BYTES};

/// After its usual values, an ordered query has a selector, a comparer and a direction for each of its keys.
const KEYS: usize = SIZE;

pub const LOOKUP: &[Member] = &[
    member("get int Count", |context, args| Ok(Value::position(known_count(context, args[0])))),
    member("get IEnumerable<T> this[K key]", |context, args| {
        members_of(context, context.item(args[0], FIRST)?, args[1], context.returns)
    }),
    member("bool Contains(K key)", |context, args| {
        Ok(Value::bool(maps::find(context, context.item(args[0], FIRST)?, args[1])?.is_some()))
    }),
];

pub fn reverse(context: &mut Context, args: &[Value]) -> Outcome {
    query(context, args, Kind::Reverse, |context, cursor| rearranged(context, cursor, |items| items.reverse()))
}

/// `TakeLast`, or else `SkipLast`.
pub fn at_the_end<const IS_TAKEN: bool>(context: &mut Context, args: &[Value]) -> Outcome {
    query(context, args, Kind::Other, |context, cursor| {
        let count = context.item(cursor, FIRST)?.as_int().max(0) as usize;
        rearranged(context, cursor, |items| {
            let boundary = items.len().saturating_sub(count);
            items.drain(if IS_TAKEN { 0..boundary } else { boundary..items.len() });
        })
    })
}

/// `key` is a selector, which may be null, and a comparer.
pub fn order(context: &mut Context, source: Value, key: [Value; 2], is_descending: bool) -> Outcome {
    let ordered = query(context, &[source], Kind::Ordered, |context, cursor| {
        draw_from(context, cursor, |context| sorted(context, cursor))
    })?;
    add_key(context, ordered, key, is_descending)
}

pub fn then(context: &mut Context, source: Value, key: [Value; 2], is_descending: bool) -> Outcome {
    let ordered = context.require(source, "source").and_then(|source| context.duplicate(source))?;
    add_key(context, ordered, key, is_descending)
}

fn add_key(context: &mut Context, ordered: Value, [selector, comparer]: [Value; 2], is_descending: bool) -> Outcome {
    [selector, comparer, Value::bool(is_descending)]
        .into_iter()
        .try_for_each(|part| context.push_item(ordered, part))?;
    Ok(ordered)
}

/// Ties go by position, which makes the sort stable.
fn sorted(context: &mut Context, cursor: Value) -> Outcome {
    let items = copy_of_source(context, cursor)?;
    let (count, levels) = (context.items(items).len(), context.items(cursor).get(KEYS..).unwrap_or_default().to_vec());
    context.afford(count * (levels.len() / 3 + 2) * VALUE_BYTES)?;
    let mut keys = Vec::with_capacity(count * levels.len() / 3);
    for level in levels.chunks_exact(3) {
        context.charge(count)?;
        for index in 0..count {
            keys.push(project(context, level[0], context.item(items, index)?)?);
        }
    }
    let mut order: Vec<usize> = (0..count).collect();
    introsort(context, &mut order, &mut |context, one, other| {
        for (level, keys) in levels.chunks_exact(3).zip(keys.chunks_exact(count)).filter(|_| one != other) {
            let order = order_by(context, level[1], keys[one], keys[other])?;
            if order.is_ne() {
                return Ok(if level[2].as_bool() { order.reverse() } else { order });
            }
        }
        Ok(one.cmp(&other))
    })?;
    let values = &mut context.object_mut(items)?.values;
    *values = order.iter().map(|&index| values[index]).collect();
    Ok(items)
}

/// `(source, key selector, element selector or null, comparer)`
pub fn group(context: &mut Context, args: &[Value]) -> Outcome {
    query_noting(context, args, result_element(context), next_group)
}

fn next_group(context: &mut Context, cursor: Value) -> Outcome<Option<Value>> {
    draw_from(context, cursor, |context| {
        let args = [SOURCE, FIRST, SECOND, THIRD].map(|slot| context.item(cursor, slot).unwrap_or_default());
        gather(context, &args, noted_type(context, cursor))
    })
}

/// `(source, key selector, element selector or null, result selector)`
pub fn group_and_select(context: &mut Context, args: &[Value]) -> Outcome {
    let groups = query_noting(context, &args[..3], context.returns, next_group)?;
    query(context, &[groups, args[3]], Kind::Other, |context, cursor| {
        draw(context, cursor)?
            .map(|group| context.call(context.item(cursor, FIRST)?, &[context.item(group, FIRST)?, group]))
            .transpose()
    })
}

/// `(source, key selector, comparer)`
pub fn count_by(context: &mut Context, args: &[Value]) -> Outcome {
    let groups = group(context, &[args[0], args[1], Value::NULL, args[2]])?;
    query_noting(context, &[groups], result_element(context), |context, cursor| {
        let Some(group) = draw(context, cursor)? else { return Ok(None) };
        let pair = [context.item(group, FIRST)?, Value::position(known_count(context, group))];
        context.new_object(noted_type(context, cursor), Layout::Tuple, &pair).map(Some)
    })
}

/// The arguments are those of [`group`].
pub fn to_lookup(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "source")?;
    Ok(Value::new(context.returns, gather(context, args, result_element(context))?.bits))
}

/// The arguments are those of [`group`].
pub fn to_dictionary(context: &mut Context, args: &[Value]) -> Outcome {
    let (source, dictionary) =
        (context.require(args[0], "source")?, maps::new_dictionary(context, context.returns, Layout::Table, args[3])?);
    context.for_each(source, |context, element| {
        let entry = [dictionary, project(context, args[1], element)?, project(context, args[2], element)?];
        dictionaries::add(context, &entry).map(drop)
    })?;
    Ok(dictionary)
}

/// `GroupJoin`, or else `Join`. A null key has no partners.
pub fn join<const IS_GROUPED: bool>(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[1], "inner")?;
    query(context, args, Kind::Other, |context, cursor| {
        let partners = |context: &mut Context, outer| {
            let table = kept(context, cursor, TABLE, |context| {
                let args = [context.item(cursor, FIRST)?, context.item(cursor, THIRD)?, Value::NULL, Value::NULL];
                let lookup = gather(context, &args, cursor.ty)?;
                let table = context.item(lookup, FIRST)?;
                maps::remove(context, table, Value::NULL).map(|_| table)
            })?;
            let key = project(context, context.item(cursor, SECOND)?, outer)?;
            members_of(context, table, key, cursor.ty)
        };
        if !IS_GROUPED {
            return flatten(context, cursor, FOURTH, partners);
        }
        let Some(outer) = draw(context, cursor)? else { return Ok(None) };
        let partners = partners(context, outer)?;
        context.call(context.item(cursor, FOURTH)?, &[outer, partners]).map(Some)
    })
}

/// A view of the groups in the order of their first elements. Its first argument is their table by key. A group is a
/// view of its elements, whose first argument is its key.
fn gather(context: &mut Context, args: &[Value], group_type: TypeId) -> Outcome {
    let (table, groups) = (maps::new_dictionary(context, TypeId::OBJECT, Layout::Table, args[3])?, new_list(context)?);
    context.for_each(args[0], |context, element| {
        let key = project(context, args[1], element)?;
        let group = match maps::find(context, table, key)? {
            Some(entry) => context.item(table, entry + maps::VALUE)?,
            None => {
                let group = new_list(context).and_then(|members| view(context, group_type, members, key))?;
                maps::insert(context, table, key, group)?;
                context.push_item(groups, group).map(|()| group)?
            }
        };
        let member = project(context, args[2], element)?;
        context.push_item(context.item(group, SOURCE)?, member)
    })?;
    view(context, TypeId::OBJECT, groups, table)
}

fn members_of(context: &mut Context, table: Value, key: Value, ty: TypeId) -> Outcome {
    match maps::find(context, table, key)? {
        Some(entry) => context.item(table, entry + maps::VALUE),
        None => context.new_object(ty, Layout::Array, &[]),
    }
}

fn view(context: &mut Context, ty: TypeId, items: Value, about: Value) -> Outcome {
    let view = Value::new(ty, query(context, &[items, about], Kind::Other, draw)?.bits);
    context.object_mut(view)?.layout = Layout::View;
    Ok(view)
}

fn new_list(context: &mut Context) -> Outcome {
    context.new_object(TypeId::OBJECT_ARRAY, Layout::Array, &[])
}

fn copy_of_source(context: &mut Context, cursor: Value) -> Outcome {
    context.materialise(TypeId::OBJECT_ARRAY, Layout::Array, context.item(cursor, SOURCE)?)
}

/// The next element of a copy of the source, which `change` has been applied to.
fn rearranged(context: &mut Context, cursor: Value, change: impl FnOnce(&mut Vec<Value>)) -> Outcome<Option<Value>> {
    draw_from(context, cursor, |context| {
        let items = copy_of_source(context, cursor)?;
        change(&mut context.object_mut(items)?.values);
        Ok(items)
    })
}
