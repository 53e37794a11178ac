//! Introspective sort, with the same comparisons in the same order as .NET makes. The sort is not stable, so only
//! that puts equal elements where .NET puts them. It ends, and stays in bounds, under any comparer.

use std::cmp::Ordering;
use std::ops::Range;

use super::searching::{part, rearrange, whole};
use crate::engine::library::objects::comparers::order_by;
use crate::engine::library::{Context, Outcome, Stop, Value};
use crate::engine::types::TypeId;

/// A part of at most this size is sorted by insertion.
const SMALL: usize = 16;

/// `(items, (index, count)?, comparer?)`
pub(super) fn sort(context: &mut Context, args: &[Value]) -> Outcome {
    sort_with(context, Value::NULL, args[0], &args[1..])
}

/// `(keys, items, (index, count)?, comparer?)`
pub(super) fn sort_by_keys(context: &mut Context, args: &[Value]) -> Outcome {
    sort_with(context, args[1], args[0], &args[2..])
}

fn sort_with(context: &mut Context, followers: Value, keys: Value, rest: &[Value]) -> Outcome {
    let range = if let [index, count, ..] = *rest { part(context, keys, index, count)? } else { whole(context, keys)? };
    let comparer = if rest.len() % 2 == 1 { rest[rest.len() - 1] } else { Value::NULL };
    if !followers.is_null() {
        part(context, followers, Value::count(range.start), Value::count(range.len()))?;
    } else if comparer.is_null() && are_integers(&context.items(keys)[range.clone()]) {
        context.charge(range.len() * (range.len() | 1).ilog2() as usize)?;
        rearrange(context, keys)?[range].sort_unstable_by_key(|value| value.as_long());
        return Ok(Value::VOID);
    }
    context.afford(2 * size_of_val(&context.items(keys)[range.clone()]))?;
    let pair = |index| (context.items(keys)[index], context.item(followers, index).unwrap_or_default());
    let mut pairs: Vec<(Value, Value)> = range.clone().map(pair).collect();
    introsort(context, &mut pairs, &mut |context, left, right| order_by(context, comparer, left.0, right.0))?;
    write_back(context, keys, range.clone(), pairs.iter().map(|pair| pair.0))?;
    if !followers.is_null() {
        write_back(context, followers, range, pairs.iter().map(|pair| pair.1))?;
    }
    Ok(Value::VOID)
}

/// Equal integers cannot be told apart, so any sort will do for them.
fn are_integers(values: &[Value]) -> bool {
    values.iter().all(|value| value.ty == values[0].ty && value.ty <= TypeId::LONG)
}

/// The comparer may have shortened the list.
fn write_back(
    context: &mut Context,
    items: Value,
    range: Range<usize>,
    sorted: impl Iterator<Item = Value>,
) -> Outcome<()> {
    rearrange(context, items)?.iter_mut().skip(range.start).zip(sorted).for_each(|(slot, value)| *slot = value);
    Ok(())
}

type Compare<'a, T> = &'a mut dyn FnMut(&mut Context, T, T) -> Outcome<Ordering>;

pub fn introsort<T: Copy>(context: &mut Context, items: &mut [T], compare: Compare<T>) -> Outcome<()> {
    let depth = 2 * ((items.len() | 1).ilog2() + 1);
    let result = context.guarded(|context| Sorter { context, compare }.sort(items, depth));
    result.map_err(|stop| match stop {
        Stop::IndexOutOfRange => context.throw(
            "ArgumentException",
            "Unable to sort because the IComparer.Compare() method returns inconsistent results.",
        ),
        _ => comparison_failed(context, stop),
    })
}

pub(super) fn comparison_failed(context: &mut Context, stop: Stop) -> Stop {
    match context.catch(stop) {
        Ok(inner) => {
            context.throw_around("InvalidOperationException", "Failed to compare two elements in the array.", inner)
        }
        Err(stop) => stop,
    }
}

struct Sorter<'a, 'b, T> {
    context: &'a mut Context<'b>,
    compare: Compare<'a, T>,
}

impl<T: Copy> Sorter<'_, '_, T> {
    fn order(&mut self, left: T, right: T) -> Outcome<Ordering> {
        self.context.charge(4)?;
        (self.compare)(self.context, left, right)
    }

    fn sort(&mut self, mut items: &mut [T], mut depth: u32) -> Outcome<()> {
        while items.len() > SMALL {
            if depth == 0 {
                return self.sort_as_heap(items);
            }
            depth -= 1;
            let pivot = self.partition(items)?;
            let (lower, upper) = items.split_at_mut(pivot);
            self.sort(&mut upper[1..], depth)?;
            items = lower;
        }
        match items.len() {
            2 => self.order_pair(items, 0, 1),
            3 => self.order_three(items, 1),
            _ => self.sort_by_insertion(items),
        }
    }

    fn order_pair(&mut self, items: &mut [T], first: usize, second: usize) -> Outcome<()> {
        if self.order(items[first], items[second])?.is_gt() {
            items.swap(first, second);
        }
        Ok(())
    }

    /// Orders the first item, the last, and one between them.
    fn order_three(&mut self, items: &mut [T], middle: usize) -> Outcome<()> {
        let last = items.len() - 1;
        self.order_pair(items, 0, middle)?;
        self.order_pair(items, 0, last)?;
        self.order_pair(items, middle, last)
    }

    fn partition(&mut self, items: &mut [T]) -> Outcome<usize> {
        let (middle, parked) = ((items.len() - 1) / 2, items.len() - 2);
        self.order_three(items, middle)?;
        let pivot = items[middle];
        items.swap(middle, parked);
        let at = |items: &[T], index: usize| items.get(index).copied().ok_or(Stop::IndexOutOfRange);
        let (mut left, mut right) = (0, parked);
        while left < right {
            left += 1;
            while self.order(at(items, left)?, pivot)?.is_lt() {
                left += 1;
            }
            right -= 1;
            while self.order(pivot, at(items, right)?)?.is_lt() {
                right = right.wrapping_sub(1);
            }
            if left < right {
                items.swap(left, right);
            }
        }
        items.swap(left, parked);
        Ok(left)
    }

    fn sort_by_insertion(&mut self, items: &mut [T]) -> Outcome<()> {
        for unsorted in 1..items.len() {
            let mut position = unsorted;
            while position > 0 && self.order(items[position], items[position - 1])?.is_lt() {
                items.swap(position, position - 1);
                position -= 1;
            }
        }
        Ok(())
    }

    fn sort_as_heap(&mut self, items: &mut [T]) -> Outcome<()> {
        for parent in (0..items.len() / 2).rev() {
            self.sift_down(items, parent)?;
        }
        for end in (1..items.len()).rev() {
            items.swap(0, end);
            self.sift_down(&mut items[..end], 0)?;
        }
        Ok(())
    }

    fn sift_down(&mut self, heap: &mut [T], mut parent: usize) -> Outcome<()> {
        while parent < heap.len() / 2 {
            let mut child = 2 * parent + 1;
            if child + 1 < heap.len() && self.order(heap[child], heap[child + 1])?.is_lt() {
                child += 1;
            }
            if self.order(heap[parent], heap[child])?.is_ge() {
                break;
            }
            heap.swap(parent, child);
            parent = child;
        }
        Ok(())
    }
}
