//! Hashes of watched values. Watching costs no fuel and runs none of the program's code, so it changes nothing.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::{Context, Layout, Value};
use crate::engine::types::{Category, Shape, TypeId};

const MAX_WATCHED: usize = 4_096;
/// Of a large value, only its size and this many parts count.
const MAX_PARTS: usize = 128;

impl Context<'_> {
    #[inline(never)]
    pub(super) fn watch(&mut self, number: u32, value: Value) {
        if self.state.watched.len() < MAX_WATCHED {
            let (mut hasher, mut parts_left) = (FxHasher::with_seed(1), MAX_PARTS);
            self.hash_content(value, &mut parts_left, &mut hasher);
            self.state.watched.push((number, hasher.finish()));
        }
    }

    /// Numbers of equal value hash alike whatever their types, and so do an array and a list.
    fn hash_content(&self, value: Value, parts_left: &mut usize, hasher: &mut FxHasher) {
        let types = self.types();
        match value.ty {
            TypeId::VOID => return hasher.write_i64(i64::MIN),
            TypeId::FLOAT | TypeId::DOUBLE if value.as_double().fract() == 0.0 => {
                return hasher.write_i64(value.as_double() as i64);
            }
            TypeId::DECIMAL => return self.wide(value).hash(hasher),
            ty if types.category(ty) == Category::Enum || ty <= TypeId::DOUBLE => return hasher.write_u64(value.bits),
            // Its bits may be a number or a handle, and a handle depends on what the program has allocated.
            ty if matches!(types.shape(ty), Shape::Library(_)) && types.category(ty) == Category::Struct => return,
            _ => {}
        }
        let object = self.heap.get(value);
        (object.text.len(), object.values.len(), &object.text[..object.text.len().min(4 * MAX_PARTS)]).hash(hasher);
        if !matches!(object.layout, Layout::Delegate | Layout::Query | Layout::Cursor) {
            for &part in &object.values {
                let Some(left) = parts_left.checked_sub(1) else { return };
                *parts_left = left;
                self.hash_content(part, parts_left, hasher);
            }
        }
    }
}
