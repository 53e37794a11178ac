//! The arena of objects, which keeps its buffers from run to run, and its collector.

use std::any::Any;

use super::{Step, Value};
use crate::engine::types::TypeId;

/// What is counted for an object apart from its content.
pub const OBJECT_BYTES: usize = 48;
pub const VALUE_BYTES: usize = size_of::<Value>();

/// A buffer larger than this is given back when its object dies.
const KEPT_CAPACITY: usize = 256;
/// A heap with more slots than this is cut back between runs.
const KEPT_OBJECTS: usize = 1 << 14;

/// How an object's parts are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    /// `null`, or a slot that was collected.
    #[default]
    Free,
    /// A string, in `text`.
    Text,
    /// An array, in `values`, row by row. One of several dimensions has their lengths in `words`.
    Array,
    /// A collection that enumerates as `values` does.
    List,
    /// An instance of a class or struct of the program, or an exception: `values` are its fields.
    Instance,
    /// A tuple, a `KeyValuePair` or an instance of an anonymous type: `values` are its parts.
    Tuple,
    Delegate,
    Stack,
    Queue,
    /// A `Dictionary` or a `HashSet`.
    Table,
    /// A sorted dictionary, list or set.
    Sorted,
    Linked,
    /// A lazy sequence. Its enumerators start as copies of it.
    Query,
    /// A query with as many elements as its source, such as a dictionary's keys.
    View,
    /// An enumerator.
    Cursor,
    /// Whatever its library class makes of it. It cannot be enumerated.
    Opaque,
}

/// Every object has every part, so that reading one tests no tag and a slot's buffers serve whatever comes next.
#[derive(Default)]
pub struct Object {
    /// The only place where an object may keep other values: the collector follows these alone.
    pub values: Vec<Value>,
    pub text: Vec<u16>,
    pub words: [u32; 4],
    /// Counts changes, so that an enumerator notices them.
    pub version: u32,
    pub layout: Layout,
    /// How a query or a cursor advances. A cursor without one walks an array, a list or a string.
    pub step: Option<Step>,
    is_marked: bool,
    /// Data that holds no [`Value`], such as a compiled pattern.
    pub foreign: Option<Box<dyn Any + Send>>,
    /// What `foreign` is counted as.
    pub foreign_bytes: u32,
}

/// Slot 0 is `null`, which is empty.
pub struct Heap {
    objects: Vec<Object>,
    /// The slots from here on are unused, whatever they hold.
    used: usize,
    free: Vec<u32>,
    unscanned: Vec<u32>,
}

impl Default for Heap {
    fn default() -> Heap {
        Heap { objects: vec![Object::default()], used: 1, free: Vec::new(), unscanned: Vec::new() }
    }
}

impl Heap {
    /// `null`, and anything that is no handle, reads as an empty object of layout [`Layout::Free`].
    #[inline]
    pub fn get(&self, value: Value) -> &Object {
        if value.handle() < self.used { &self.objects[value.handle()] } else { &self.objects[0] }
    }

    /// There is none for `null`, or for anything that is no handle.
    #[inline]
    pub fn get_mut(&mut self, value: Value) -> Option<&mut Object> {
        if (1..self.used).contains(&value.handle()) { self.objects.get_mut(value.handle()) } else { None }
    }

    /// An empty object and its handle. The caller has counted its memory.
    #[inline]
    pub(super) fn allocate(&mut self, layout: Layout) -> (u64, &mut Object) {
        let handle = match self.free.pop() {
            Some(handle) => handle as usize,
            None => {
                if self.used == self.objects.len() {
                    self.objects.push(Object::default());
                }
                self.used += 1;
                self.used - 1
            }
        };
        let object = &mut self.objects[handle];
        object.values.clear();
        object.text.clear();
        (object.words, object.version, object.layout) = ([0; 4], 0, layout);
        (object.step, object.foreign, object.foreign_bytes) = (None, None, 0);
        (handle as u64, object)
    }

    /// Forgets every object. A run that allocated much leaves large buffers, which `trim` gives back.
    pub(super) fn reset(&mut self, trim: bool) {
        if trim {
            self.objects.truncate(KEPT_OBJECTS);
            self.objects.shrink_to(2 * KEPT_OBJECTS);
            self.objects.iter_mut().for_each(Object::release);
        }
        self.free.clear();
        self.used = 1;
    }

    /// Frees what `roots` do not reach, and returns the bytes still in use.
    ///
    /// Any value that could be a handle counts as one, so a stray number only keeps some garbage.
    pub(super) fn collect(&mut self, roots: impl Iterator<Item = Value>) -> usize {
        roots.for_each(|root| self.mark(root));
        while let Some(handle) = self.unscanned.pop() {
            let values = std::mem::take(&mut self.objects[handle as usize].values);
            values.iter().for_each(|&value| self.mark(value));
            self.objects[handle as usize].values = values;
        }
        self.free.clear();
        let mut live_bytes = 0;
        for handle in (1..self.used).rev() {
            let object = &mut self.objects[handle];
            if std::mem::take(&mut object.is_marked) {
                // Only its length is counted, so a collection that was emptied must not keep its room.
                object.values.shrink_to(2 * object.values.len() + KEPT_CAPACITY / 8);
                object.text.shrink_to(2 * object.text.len() + KEPT_CAPACITY);
                live_bytes += object.bytes();
            } else {
                object.release();
                self.free.push(handle as u32);
            }
        }
        live_bytes
    }

    /// A collection takes time for each slot, even a free one.
    pub(super) fn slots(&self) -> usize {
        self.used
    }

    fn mark(&mut self, value: Value) {
        if value.ty <= TypeId::DOUBLE {
            return;
        }
        if let Some(object) = self.get_mut(value)
            && !std::mem::replace(&mut object.is_marked, true)
        {
            self.unscanned.push(value.handle() as u32);
        }
    }
}

impl Object {
    fn bytes(&self) -> usize {
        OBJECT_BYTES + self.values.len() * VALUE_BYTES + self.text.len() * 2 + self.foreign_bytes as usize
    }

    fn release(&mut self) {
        self.values.clear();
        self.text.clear();
        if self.values.capacity() > KEPT_CAPACITY / 8 {
            self.values = Vec::new();
        }
        if self.text.capacity() > KEPT_CAPACITY {
            self.text = Vec::new();
        }
        (self.layout, self.foreign, self.foreign_bytes) = (Layout::Free, None, 0);
    }
}
