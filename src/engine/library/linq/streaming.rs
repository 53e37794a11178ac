//! The operators that draw from their source only what they need. `ARITY` is 2 if a delegate also takes the index.

use super::query::{
    DRAWN, FIRST, Kind, NOTE, OUTER, SECOND, STATE, THIRD, draw, is_indexed, is_kind, kept, noted_type, project, query,
    query_noting, result_element, selection_of_indexed,
};
use crate::engine::library::collections::maps;
use crate::engine::library::{Context, Layout, Outcome, Value};
use crate::engine::types::TypeId;
use crate::engine::vm::SOURCE;

pub fn range(context: &mut Context, args: &[Value]) -> Outcome {
    if args[1].as_int() < 0 || args[0].as_long() + args[1].as_long() - 1 > i64::from(i32::MAX) {
        return Err(context.throw_out_of_range("count"));
    }
    query(context, args, Kind::Other, |context, cursor| {
        let start = context.item(cursor, SOURCE)?.as_int();
        Ok(count_up(context, cursor)?.map(|offset| Value::int(start.wrapping_add_unsigned(offset))))
    })
}

pub fn repeat(context: &mut Context, args: &[Value]) -> Outcome {
    if args[1].as_int() < 0 {
        return Err(context.throw_out_of_range("count"));
    }
    query(context, &[Value::int(0), args[1], args[0]], Kind::Other, |context, cursor| {
        count_up(context, cursor)?.map(|_| context.item(cursor, SECOND)).transpose()
    })
}

/// The numbers from 0 up to the first argument.
fn count_up(context: &mut Context, cursor: Value) -> Outcome<Option<u32>> {
    let count = context.item(cursor, FIRST)?.bits as u32;
    let drawn = &mut context.object_mut(cursor)?.words[DRAWN];
    Ok((*drawn < count).then(|| std::mem::replace(drawn, *drawn + 1)))
}

pub fn cast(context: &mut Context, args: &[Value]) -> Outcome {
    query_noting(context, args, result_element(context), |context, cursor| {
        draw(context, cursor)?.map(|element| context.cast(element, noted_type(context, cursor))).transpose()
    })
}

pub fn of_type(context: &mut Context, args: &[Value]) -> Outcome {
    query_noting(context, args, result_element(context), |context, cursor| {
        draw_until(context, cursor, |context, element| {
            Ok(!element.is_null() && context.types().is_assignable(element.ty, noted_type(context, cursor)))
        })
    })
}

pub fn filter<const ARITY: usize>(context: &mut Context, args: &[Value]) -> Outcome {
    query(context, args, if ARITY == 1 { Kind::Where } else { Kind::Other }, |context, cursor| {
        draw_until(context, cursor, |context, element| Ok(ask::<ARITY>(context, cursor, element)?.as_bool()))
    })
}

pub fn select<const ARITY: usize>(context: &mut Context, args: &[Value]) -> Outcome {
    query(context, args, if ARITY == 1 { Kind::Select } else { Kind::Other }, |context, cursor| {
        draw(context, cursor)?.map(|element| ask::<ARITY>(context, cursor, element)).transpose()
    })
}

pub fn select_many<const ARITY: usize>(context: &mut Context, args: &[Value]) -> Outcome {
    query(context, args, Kind::Other, |context, cursor| {
        flatten(context, cursor, SECOND, |context, outer| ask::<ARITY>(context, cursor, outer))
    })
}

/// The next element of the sequences that `expand` makes of the source's. `combine` is the slot of a delegate, or of null.
pub fn flatten(
    context: &mut Context,
    cursor: Value,
    combine: usize,
    mut expand: impl FnMut(&mut Context, Value) -> Outcome,
) -> Outcome<Option<Value>> {
    loop {
        if let Ok(part) = context.item(cursor, STATE)?.not_null()
            && let Some(element) = context.advance(part)?
        {
            let Ok(combine) = context.item(cursor, combine)?.not_null() else { return Ok(Some(element)) };
            return context.call(combine, &[context.item(cursor, OUTER)?, element]).map(Some);
        }
        let Some(outer) = draw(context, cursor)? else { return Ok(None) };
        let part = expand(context, outer).and_then(|sequence| context.iterate(sequence))?;
        context.set_item(cursor, OUTER, outer)?;
        context.set_item(cursor, STATE, part)?;
    }
}

pub fn skip(context: &mut Context, args: &[Value]) -> Outcome {
    slice(context, args[0], args[1].as_long().max(0), i64::from(u32::MAX))
}

pub fn take(context: &mut Context, args: &[Value]) -> Outcome {
    slice(context, args[0], 0, args[1].as_long().max(0))
}

/// The elements at the positions from `start` up to `end`. Those of a list are read by index, so it may change meanwhile.
pub fn slice(context: &mut Context, source: Value, start: i64, end: i64) -> Outcome {
    if let Some((items, selector)) = selection_of_indexed(context, source) {
        let part = slice(context, items, start, end)?;
        return select::<1>(context, &[Value::new(items.ty, part.bits), selector]);
    }
    if is_kind(context, source, Kind::Slice) {
        let (offset, limit) = (context.item(source, FIRST)?.as_long(), context.item(source, SECOND)?.as_long());
        return slice_plainly(
            context,
            context.item(source, SOURCE)?,
            (offset + start).min(limit),
            limit.min(offset + end),
        );
    }
    slice_plainly(context, source, start, end)
}

fn slice_plainly(context: &mut Context, source: Value, start: i64, end: i64) -> Outcome {
    query(context, &[source, Value::long(start), Value::long(end)], Kind::Slice, |context, cursor| {
        let (source, start, end) =
            (context.item(cursor, SOURCE)?, context.item(cursor, FIRST)?, context.item(cursor, SECOND)?);
        if is_indexed(context, source) {
            context.set_item(cursor, FIRST, Value::long(start.as_long() + 1))?;
            return Ok(context.item(source, start.as_index()).ok().filter(|_| start.bits < end.bits));
        }
        if start.bits.max(context.wide(cursor)[DRAWN].into()) >= end.bits {
            return Ok(None);
        }
        draw_until(context, cursor, |context, _| Ok(u64::from(context.wide(cursor)[DRAWN]) > start.bits))
    })
}

pub fn skip_while<const ARITY: usize>(context: &mut Context, args: &[Value]) -> Outcome {
    query(context, args, Kind::Other, |context, cursor| {
        let found = draw_until(context, cursor, |context, element| {
            Ok(context.wide(cursor)[NOTE] != 0 || !ask::<ARITY>(context, cursor, element)?.as_bool())
        })?;
        context.object_mut(cursor)?.words[NOTE] = 1;
        Ok(found)
    })
}

pub fn take_while<const ARITY: usize>(context: &mut Context, args: &[Value]) -> Outcome {
    query(context, args, Kind::Other, |context, cursor| {
        if context.wide(cursor)[NOTE] == 0
            && let Some(element) = draw(context, cursor)?
            && ask::<ARITY>(context, cursor, element)?.as_bool()
        {
            return Ok(Some(element));
        }
        context.object_mut(cursor)?.words[NOTE] = 1;
        Ok(None)
    })
}

/// A chain of these keeps one flat list of its parts, so that building one in a loop does not nest.
pub fn concat(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "first")?;
    context.require(args[1], "second")?;
    let parts = context.new_object(TypeId::OBJECT_ARRAY, Layout::Array, &[])?;
    for &part in &args[..2] {
        if is_kind(context, part, Kind::Concat) {
            context.for_each(context.item(part, SOURCE)?, |context, part| context.push_item(parts, part))?;
        } else {
            context.push_item(parts, part)?;
        }
    }
    query(context, &[parts], Kind::Concat, |context, cursor| flatten(context, cursor, SECOND, |_, part| Ok(part)))
}

/// `Prepend` if `POSITION` is 0, and `Append` if it is 1.
pub fn attach<const POSITION: usize>(context: &mut Context, args: &[Value]) -> Outcome {
    let mut parts = [context.require(args[0], "source")?; 2];
    parts[POSITION] = context.new_object(TypeId::OBJECT_ARRAY, Layout::Array, &args[1..])?;
    concat(context, &parts)
}

pub fn default_if_empty(context: &mut Context, args: &[Value]) -> Outcome {
    let fallback = args.get(1).copied().map_or_else(|| context.default_of(result_element(context)), Ok)?;
    query(context, &[args[0], fallback], Kind::Other, |context, cursor| match draw(context, cursor)? {
        None if context.wide(cursor)[DRAWN] == 1 => context.item(cursor, FIRST).map(Some),
        found => Ok(found),
    })
}

/// Without a selector it makes tuples.
pub fn zip(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[1], "second")?;
    query_noting(context, args, result_element(context), |context, cursor| {
        let others = kept(context, cursor, STATE, |context| context.iterate(context.item(cursor, FIRST)?))?;
        let Some(one) = draw(context, cursor)? else { return Ok(None) };
        let Some(other) = context.advance(others)? else { return Ok(None) };
        match context.item(cursor, SECOND)?.not_null() {
            Ok(selector) => context.call(selector, &[one, other]).map(Some),
            Err(_) => context.new_object(noted_type(context, cursor), Layout::Tuple, &[one, other]).map(Some),
        }
    })
}

pub fn chunk(context: &mut Context, args: &[Value]) -> Outcome {
    if args[1].as_int() < 1 {
        return Err(context.throw_out_of_range("size"));
    }
    query_noting(context, args, result_element(context), |context, cursor| {
        let (chunk, size) =
            (context.new_object(noted_type(context, cursor), Layout::Array, &[])?, context.item(cursor, FIRST)?);
        draw_until(context, cursor, |context, element| {
            context.push_item(chunk, element).map(|()| context.items(chunk).len() == size.as_index())
        })?;
        Ok(Some(chunk).filter(|&chunk| !context.items(chunk).is_empty()))
    })
}

/// `(source, key selector or null, comparer)`
pub fn distinct(context: &mut Context, args: &[Value]) -> Outcome {
    let kind = if args[1].is_null() { Kind::Distinct } else { Kind::Other };
    query(context, &[args[0], Value::NULL, args[1], args[2]], kind, next_sifted::<false>)
}

/// `(first, second, key selector or null, comparer)`
pub fn union(context: &mut Context, args: &[Value]) -> Outcome {
    let both = concat(context, args)?;
    query(context, &[both, Value::NULL, args[2], args[3]], Kind::Other, next_sifted::<false>)
}

/// `Intersect` or `Except`, with the arguments of [`union`].
pub fn sift<const IS_SHARED: bool>(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[1], "second")?;
    query(context, args, Kind::Other, next_sifted::<IS_SHARED>)
}

/// The set starts with the second sequence. An element passes if its key can be taken out of it, or else put in.
fn next_sifted<const IS_SHARED: bool>(context: &mut Context, cursor: Value) -> Outcome<Option<Value>> {
    let set = kept(context, cursor, STATE, |context| {
        let set = maps::new_set(context, TypeId::OBJECT, Layout::Table, context.item(cursor, THIRD)?)?;
        if let Ok(second) = context.item(cursor, FIRST)?.not_null() {
            context.for_each(second, |context, key| maps::insert(context, set, key, Value::NULL).map(drop))?;
        }
        Ok(set)
    })?;
    draw_until(context, cursor, |context, element| {
        let key = project(context, context.item(cursor, SECOND)?, element)?;
        Ok(if IS_SHARED {
            maps::remove(context, set, key)?.is_some()
        } else {
            maps::insert(context, set, key, Value::NULL)?.is_none()
        })
    })
}

/// Calls the first argument on the element that was just drawn.
#[inline]
fn ask<const ARITY: usize>(context: &mut Context, cursor: Value, element: Value) -> Outcome {
    let index = Value::int(context.wide(cursor)[DRAWN].wrapping_sub(1) as i32);
    context.call(context.item(cursor, FIRST)?, &[element, index][..ARITY])
}

#[inline]
fn draw_until(
    context: &mut Context,
    cursor: Value,
    mut accept: impl FnMut(&mut Context, Value) -> Outcome<bool>,
) -> Outcome<Option<Value>> {
    while let Some(element) = draw(context, cursor)? {
        if accept(context, element)? {
            return Ok(Some(element));
        }
    }
    Ok(None)
}
