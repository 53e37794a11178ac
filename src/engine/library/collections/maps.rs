//! What dictionaries and sets share, whether hashed or sorted.
//!
//! A map's values are its comparer, its buckets and then its entries. An entry is a key, a value and a link, which
//! is null if the entry is free. A sorted map keeps its entries in order, and none is free.

use std::cmp::Ordering;

use super::{change, sorting, table};
use crate::engine::library::objects::comparers::order_by;
use crate::engine::library::{Context, Layout, Outcome, Value};
use crate::engine::types::TypeId;
use crate::engine::vm::{SOURCE, Step, VALUE_BYTES};

pub(super) const COMPARER: usize = 0;
pub(super) const BUCKETS: usize = 1;
pub(super) const HEADER: usize = 2;
pub(super) const ENTRY: usize = 3;
/// The parts of an entry, after its key.
pub const VALUE: usize = 1;
pub(super) const LINK: usize = 2;

/// A map's `words`.
pub(super) const COUNT: usize = 0;
pub(super) const FIRST_FREE: usize = 1;
const HAS_VALUES: usize = 2;

/// A cursor's `words`.
const POSITION: usize = 0;
const PART: usize = 1;
const PAIR_TYPE: usize = 2;

/// What a cursor gives of each entry.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Keys = 1,
    Values = 2,
}

pub fn new_set(context: &mut Context, ty: TypeId, layout: Layout, comparer: Value) -> Outcome {
    context.new_object(ty, layout, &[comparer, Value::NULL])
}

pub fn new_dictionary(context: &mut Context, ty: TypeId, layout: Layout, comparer: Value) -> Outcome {
    let map = new_set(context, ty, layout, comparer)?;
    context.object_mut(map)?.words[HAS_VALUES] = 1;
    Ok(map)
}

pub(super) fn has_values(context: &Context, map: Value) -> bool {
    context.wide(map)[HAS_VALUES] != 0
}

/// Where the key's entry starts among the map's values.
pub fn find(context: &mut Context, map: Value, key: Value) -> Outcome<Option<usize>> {
    match context.object(map)?.layout {
        Layout::Table => table::find(context, map, key),
        Layout::Sorted => bisect(context, map, key).map(Result::ok),
        _ => Err(super::foreign_collection(context)),
    }
}

/// Adds an entry, unless the key has one: then it says where that starts.
pub fn insert(context: &mut Context, map: Value, key: Value, value: Value) -> Outcome<Option<usize>> {
    match context.object(map)?.layout {
        Layout::Table => return table::insert(context, map, key, value),
        Layout::Sorted => change(context, map)?,
        _ => return Err(super::foreign_collection(context)),
    };
    let entry = match bisect(context, map, key)? {
        Ok(entry) => return Ok(Some(entry)),
        Err(entry) => entry.min(context.items(map).len()),
    };
    context.reserve(ENTRY * VALUE_BYTES)?;
    context.charge((context.items(map).len() - entry) / 16)?;
    let object = context.object_mut(map)?;
    object.values.splice(entry..entry, [key, value, Value::int(0)]);
    object.words[COUNT] += 1;
    Ok(None)
}

/// Fills an empty sorted set as .NET does: sorts the items, and drops each that equals the one before it.
pub(super) fn fill_sorted(context: &mut Context, set: Value, items: Value) -> Outcome<()> {
    let comparer = context.item(set, COMPARER)?;
    let items = context.materialise(TypeId::OBJECT_ARRAY, Layout::Array, items)?;
    sorting::sort(context, &[items, comparer])?;
    for position in 0..context.items(items).len() {
        let item = context.item(items, position)?;
        if position == 0 || order_by(context, comparer, item, context.item(items, position - 1)?)?.is_ne() {
            context.reserve(ENTRY * VALUE_BYTES)?;
            let object = context.object_mut(set)?;
            object.values.extend([item, Value::NULL, Value::int(0)]);
            object.words[COUNT] += 1;
        }
    }
    Ok(())
}

/// The value of the entry that it removed.
pub fn remove(context: &mut Context, map: Value, key: Value) -> Outcome<Option<Value>> {
    let Some(entry) = find(context, map, key)? else { return Ok(None) };
    let value = context.item(map, entry + VALUE)?;
    remove_entry(context, map, entry).map(|()| Some(value))
}

pub(super) fn remove_entry(context: &mut Context, map: Value, entry: usize) -> Outcome<()> {
    if context.item(map, entry + LINK)?.is_null() {
        return Ok(());
    }
    if context.object(map)?.layout == Layout::Table {
        table::unlink(context, map, entry)?;
    } else {
        context.charge((context.items(map).len() - entry) / 16)?;
        change(context, map)?.drain(entry..entry + ENTRY);
    }
    context.object_mut(map)?.words[COUNT] -= 1;
    Ok(())
}

pub(super) fn clear(context: &mut Context, args: &[Value]) -> Outcome {
    context.set_item(args[0], BUCKETS, Value::NULL)?;
    let map = context.object_mut(args[0])?;
    map.values.truncate(HEADER);
    (map.words[COUNT], map.words[FIRST_FREE]) = (0, 0);
    map.version = map.version.wrapping_add(u32::from(map.layout == Layout::Sorted));
    Ok(Value::VOID)
}

/// Where the key's entry starts, or where it would.
fn bisect(context: &mut Context, map: Value, key: Value) -> Outcome<Result<usize, usize>> {
    let comparer = context.item(map, COMPARER)?;
    let mut range = 0..context.wide(map)[COUNT] as usize;
    while !range.is_empty() {
        context.charge(4)?;
        let middle = range.start + (range.len() - 1) / 2;
        match order_by(context, comparer, key, context.item(map, HEADER + middle * ENTRY)?)? {
            Ordering::Equal => return Ok(Ok(HEADER + middle * ENTRY)),
            Ordering::Less => range.end = middle,
            Ordering::Greater => range.start = middle + 1,
        }
    }
    Ok(Err(HEADER + range.start * ENTRY))
}

/// A dictionary's keys or values, as they are whenever they are enumerated.
pub(super) fn view(context: &mut Context, map: Value, part: Part) -> Outcome {
    let view = context.new_object(context.returns, Layout::View, &[Value::NULL, map])?;
    let object = context.object_mut(view)?;
    (object.words[PART], object.step) = (part as u32, Some(next_entry as Step));
    Ok(view)
}

/// The map whose keys are the elements of `sequence`, if there is one.
pub(super) fn keyed_by(context: &Context, sequence: Value) -> Option<Value> {
    let object = context.heap.get(sequence);
    match object.layout {
        Layout::Table | Layout::Sorted if !has_values(context, sequence) => Some(sequence),
        Layout::View if object.words[PART] == Part::Keys as u32 => object.values.get(SOURCE).copied(),
        _ => None,
    }
}

pub(super) fn next_entry(context: &mut Context, cursor: Value) -> Outcome<Option<Value>> {
    let map = context.item(cursor, SOURCE)?;
    if context.wide(cursor)[POSITION] == 0 {
        let (version, pair_type) =
            (context.object(map)?.version, context.types().element(map.ty).unwrap_or(TypeId::OBJECT));
        let object = context.object_mut(cursor)?;
        (object.version, object.words[PAIR_TYPE]) = (version, pair_type.0);
    }
    let (key, value) = loop {
        let entry = HEADER + super::step_on(context, cursor)?.1 * ENTRY;
        match context.items(map).get(entry..entry + ENTRY) {
            Some(&[key, value, link]) if !link.is_null() => break (key, value),
            Some(_) => context.charge(2)?,
            None => return Ok(None),
        }
    };
    let words = context.wide(cursor);
    Ok(Some(match words[PART] {
        part if part == Part::Values as u32 => value,
        part if part == Part::Keys as u32 || !has_values(context, map) => key,
        _ => context.new_object(TypeId(words[PAIR_TYPE]), Layout::Tuple, &[key, value])?,
    }))
}
