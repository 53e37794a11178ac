//! Hashed maps. As in .NET, entries are enumerated by position, and a new one takes the place that was freed last.
//!
//! A link holds the key's hash in its upper half, and in its lower half where the next entry of the bucket starts,
//! or 0. A small map has no buckets, and is searched by hash from end to end.

use super::change;
use super::maps::{BUCKETS, COMPARER, COUNT, ENTRY, FIRST_FREE, HEADER, LINK};
use crate::engine::library::objects::comparers::{equal_by, hash_by};
use crate::engine::library::{Context, Layout, Outcome, Value};
use crate::engine::types::TypeId;
use crate::engine::vm::VALUE_BYTES;

const SMALL: usize = 8;

pub fn find(context: &mut Context, map: Value, key: Value) -> Outcome<Option<usize>> {
    let hash = hash_of(context, map, key)?;
    probe(context, map, key, hash)
}

pub fn insert(context: &mut Context, map: Value, key: Value, value: Value) -> Outcome<Option<usize>> {
    let hash = hash_of(context, map, key)?;
    if let Some(entry) = probe(context, map, key, hash)? {
        return Ok(Some(entry));
    }
    let mut entry = context.wide(map)[FIRST_FREE] as usize;
    if entry == 0 {
        context.reserve(ENTRY * VALUE_BYTES)?;
        entry = context.items(map).len();
        change(context, map)?.extend([Value::NULL; ENTRY]);
    }
    let next_free = context.item(map, entry + LINK)?.bits as u32;
    change(context, map)?[entry..entry + ENTRY].copy_from_slice(&[key, value, link(hash, 0)]);
    let words = &mut context.object_mut(map)?.words;
    (words[COUNT], words[FIRST_FREE]) = (words[COUNT] + 1, next_free);

    let (entries, buckets) = (context.items(map).len() / ENTRY, context.item(map, BUCKETS)?);
    if entries > context.items(buckets).len().max(SMALL) {
        rebuild(context, map, 2 * entries.next_power_of_two())?;
    } else if !buckets.is_null() {
        chain(context, map, buckets, entry)?;
    }
    Ok(None)
}

/// Frees an entry. That leaves the version alone, so a program may remove entries under `foreach`.
pub fn unlink(context: &mut Context, map: Value, entry: usize) -> Outcome<()> {
    let (buckets, removed) = (context.item(map, BUCKETS)?, context.item(map, entry + LINK)?);
    if !buckets.is_null() {
        let (mut holder, mut index) = (buckets, bucket(context, buckets, hash_in(removed)));
        while next_in(context.item(holder, index)?) != entry {
            context.charge(2)?;
            (holder, index) = (map, next_in(context.item(holder, index)?) + LINK);
        }
        context.set_item(holder, index, link(hash_in(context.item(holder, index)?), next_in(removed)))?;
    }
    let object = context.object_mut(map)?;
    let next_free = std::mem::replace(&mut object.words[FIRST_FREE], entry as u32);
    let free = Value::new(TypeId::VOID, next_free.into());
    object.values[entry..entry + ENTRY].copy_from_slice(&[Value::NULL, Value::NULL, free]);
    Ok(())
}

fn hash_of(context: &mut Context, map: Value, key: Value) -> Outcome<u32> {
    let hash = hash_by(context, context.item(map, COMPARER)?, key)?;
    Ok(((hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32)
}

fn probe(context: &mut Context, map: Value, key: Value, hash: u32) -> Outcome<Option<usize>> {
    let (comparer, buckets) = (context.item(map, COMPARER)?, context.item(map, BUCKETS)?);
    let mut entry =
        if buckets.is_null() { HEADER } else { next_in(context.item(buckets, bucket(context, buckets, hash))?) };
    while entry != 0
        && let Some(&[candidate, _, link]) = context.items(map).get(entry..entry + ENTRY)
    {
        context.charge(1)?;
        if hash_in(link) == hash && !link.is_null() && equal_by(context, comparer, candidate, key)? {
            return Ok(Some(entry));
        }
        entry = if buckets.is_null() { entry + ENTRY } else { next_in(link) };
    }
    Ok(None)
}

fn rebuild(context: &mut Context, map: Value, size: usize) -> Outcome<()> {
    let (buckets, object) = context.allocate(TypeId::OBJECT, Layout::Opaque, size * VALUE_BYTES)?;
    object.values.resize(size, link(0, 0));
    context.set_item(map, BUCKETS, buckets)?;
    (HEADER..context.items(map).len()).step_by(ENTRY).try_for_each(|entry| chain(context, map, buckets, entry))
}

/// Puts an entry first in its bucket, unless it is free.
fn chain(context: &mut Context, map: Value, buckets: Value, entry: usize) -> Outcome<()> {
    let Ok(own) = context.item(map, entry + LINK)?.not_null() else { return Ok(()) };
    let bucket = bucket(context, buckets, hash_in(own));
    context.set_item(map, entry + LINK, link(hash_in(own), next_in(context.item(buckets, bucket)?)))?;
    context.set_item(buckets, bucket, link(0, entry))
}

fn bucket(context: &Context, buckets: Value, hash: u32) -> usize {
    ((u64::from(hash) * context.items(buckets).len() as u64) >> 32) as usize
}

fn link(hash: u32, next: usize) -> Value {
    Value::ulong(u64::from(hash) << 32 | next as u64)
}

fn hash_in(link: Value) -> u32 {
    (link.bits >> 32) as u32
}

fn next_in(link: Value) -> usize {
    link.bits as u32 as usize
}
