//! Enumerating anything: arrays, strings, collections, lazy queries, iterator methods and the program's own classes.

use super::frames::Position;
use super::{Context, Heap, Layout, Outcome, Stop, VALUE_BYTES, Value};
use crate::engine::library;
use crate::engine::types::{FunctionId, Slot, TypeId};

/// Advances a cursor, and gives its next element if there is one.
pub type Step = fn(&mut Context, Value) -> Outcome<Option<Value>>;

/// Among the values of a cursor or a query, the one that `Current` reads.
pub const CURRENT: usize = 0;
/// Among them, what it draws its elements from. A suspended iterator has its registers from here on.
pub const SOURCE: usize = 1;

/// The fuel for one element.
const STEP_COST: usize = 4;

impl Heap {
    /// Advances a cursor over an array, a string or an unchanged list. For any other it has no answer.
    #[inline]
    pub(super) fn walk(&mut self, cursor: Value) -> Option<Option<Value>> {
        let walker = self.get(cursor);
        if walker.layout != Layout::Cursor || walker.step.is_some() {
            return None;
        }
        let (source, index) = (self.get(*walker.values.get(SOURCE)?), walker.words[0] as usize);
        if source.version != walker.version {
            return None;
        }
        let found = source.values.get(index).copied().or_else(|| source.text.get(index).copied().map(Value::char));
        self.get_mut(cursor)?.words[0] += u32::from(found.is_some());
        Some(found)
    }
}

impl Context<'_> {
    /// `GetEnumerator()`
    pub fn iterate(&mut self, sequence: Value) -> Outcome {
        let source = self.object(sequence)?;
        let (layout, version) = (source.layout, source.version);
        let step = match layout {
            Layout::Array | Layout::List | Layout::Text => None,
            Layout::Query | Layout::View => {
                let cursor = self.duplicate(sequence)?;
                self.object_mut(cursor)?.layout = Layout::Cursor;
                return Ok(cursor);
            }
            Layout::Cursor => return Ok(sequence),
            Layout::Instance => return Ok(self.call_override(Slot::GET_ENUMERATOR, &[sequence])?.unwrap_or(sequence)),
            _ => Some(library::step_of(layout).ok_or_else(|| self.unsupported("enumerating this kind of object"))?),
        };
        let (cursor, object) = self.allocate(TypeId::OBJECT, Layout::Cursor, 2 * VALUE_BYTES)?;
        object.values.extend([Value::NULL, sequence]);
        (object.version, object.step) = (version, step);
        Ok(cursor)
    }

    /// `MoveNext()`, and then `Current`.
    pub fn advance(&mut self, cursor: Value) -> Outcome<Option<Value>> {
        self.charge(STEP_COST)?;
        if let Some(found) = self.heap.walk(cursor) {
            return Ok(found);
        }
        let object = self.object(cursor)?;
        match (object.step, object.layout) {
            (Some(step), _) => self.nested(|context| step(context, cursor)),
            (None, Layout::Cursor) => Err(self.throw_modified()),
            _ => match self.call_override(Slot::MOVE_NEXT, &[cursor])? {
                Some(moved) if moved.as_bool() => self.call_override(Slot::CURRENT, &[cursor]),
                _ => Ok(None),
            },
        }
    }

    /// Visits the items of any `IEnumerable`, and charges for each.
    pub fn for_each(&mut self, sequence: Value, mut visit: impl FnMut(&mut Self, Value) -> Outcome<()>) -> Outcome<()> {
        self.find(sequence, &mut |context, item| visit(context, item).map(|()| false)).map(drop)
    }

    /// The first item that passes the test. It draws no more than that.
    pub fn find(
        &mut self,
        sequence: Value,
        test: &mut dyn FnMut(&mut Self, Value) -> Outcome<bool>,
    ) -> Outcome<Option<Value>> {
        let cursor = self.iterate(sequence)?;
        while let Some(item) = self.advance(cursor)? {
            if test(self, item)? {
                return Ok(Some(item));
            }
        }
        Ok(None)
    }

    /// A new array or list of the items of any `IEnumerable`.
    pub fn materialise(&mut self, ty: TypeId, layout: Layout, sequence: Value) -> Outcome {
        if matches!(self.object(sequence)?.layout, Layout::Array | Layout::List) {
            let copy = Value::new(ty, self.duplicate(sequence)?.bits);
            let object = self.object_mut(copy)?;
            (object.layout, object.words) = (layout, [0; 4]);
            return Ok(copy);
        }
        let (collection, _) = self.allocate(ty, layout, 0)?;
        // Most console programs start with `Split().Select(int.Parse).ToArray()`, so it is spared the cursors.
        if let Some((array, selector)) = library::selection_of_array(self, sequence) {
            for index in 0..self.items(array).len() {
                self.charge(2 * STEP_COST)?;
                let item = self.call(selector, &[self.item(array, index)?])?;
                self.push_item(collection, item)?;
            }
            return Ok(collection);
        }
        self.for_each(sequence, |context, item| context.push_item(collection, item))?;
        Ok(collection)
    }

    #[cold]
    pub fn throw_modified(&mut self) -> Stop {
        self.throw("InvalidOperationException", "Collection was modified; enumeration operation may not execute.")
    }

    /// A query that goes on with the frame at `base` from the instruction `start`.
    pub(super) fn suspend(&mut self, function: FunctionId, ty: TypeId, start: usize, base: usize) -> Outcome {
        let size = usize::from(self.routine(function)?.size);
        let (query, _) = self.allocate(ty, Layout::Query, (SOURCE + size) * VALUE_BYTES)?;
        let object = self.heap.get_mut(query).ok_or(Stop::NullReference)?;
        object.values.push(Value::NULL);
        object.values.extend_from_slice(&self.state.stack[base..base + size]);
        (object.words, object.step) = ([start as u32, function.0, 0, 0], Some(resume as Step));
        Ok(query)
    }
}

/// An iterator counts as finished while it runs, and so also after it has thrown.
fn resume(context: &mut Context, iterator: Value) -> Outcome<Option<Value>> {
    let object = context.object_mut(iterator)?;
    let (next, function) = (std::mem::take(&mut object.words[0]) as usize, FunctionId(object.words[1]));
    let size = object.values.len().saturating_sub(SOURCE);
    if next == 0 {
        return Ok(None);
    }
    let base = context.top;
    context.charge(context.routine(function)?.cost as usize + size)?;
    context.claim_stack(base + size)?;
    context.state.stack[base..base + size].copy_from_slice(&context.heap.get(iterator).values[SOURCE..]);
    context.top = base + size;
    let result = context.execute(Position { next, base });
    context.top = base;

    let (element, Some(next)) = (result?, context.state.resume_at.take()) else { return Ok(None) };
    let object = context.heap.get_mut(iterator).ok_or(Stop::NullReference)?;
    object.values[SOURCE..].copy_from_slice(&context.state.stack[base..base + size]);
    object.words[0] = next;
    Ok(Some(element))
}
