//! The default equality, hash and order of any two values.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Context, Heap, Outcome, Value};
use crate::engine::library::number::compare_reals;
use crate::engine::library::{self, Behaviour};
use crate::engine::types::{Category, Shape, Slot, TypeId};

impl Heap {
    #[inline]
    pub(super) fn same_text(&self, left: Value, right: Value) -> bool {
        left.ty == right.ty && self.get(left).text == self.get(right).text
    }
}

impl Context<'_> {
    /// As `EqualityComparer<T>.Default`.
    #[inline]
    pub fn equals(&mut self, left: Value, right: Value) -> Outcome<bool> {
        if left.ty <= TypeId::ULONG || right.is_null() {
            return Ok(left == right);
        }
        if self.method(left, Slot::EQUALS_TYPED) == self.method(right, Slot::EQUALS_TYPED)
            && let Some(equal) = self.call_override(Slot::EQUALS_TYPED, &[left, right])?
        {
            return Ok(equal.as_bool());
        }
        self.equals_object(left, right)
    }

    /// `left.Equals((object)right)`
    pub fn equals_object(&mut self, left: Value, right: Value) -> Outcome<bool> {
        match self.call_override(Slot::EQUALS, &[left, right])? {
            Some(equal) => Ok(equal.as_bool()),
            None => self.equals_plainly(left, right),
        }
    }

    /// As [`Context::equals_object`], without the program's override.
    pub fn equals_plainly(&mut self, left: Value, right: Value) -> Outcome<bool> {
        if !self.types().same(left.ty, right.ty) {
            return Ok(false);
        }
        match left.ty {
            TypeId::FLOAT | TypeId::DOUBLE => Ok(compare_reals(left.as_double(), right.as_double()).is_eq()),
            TypeId::STRING => {
                self.charge(self.text(left).len() / 16)?;
                Ok(self.heap.same_text(left, right))
            }
            ty if self.is_composite(ty) => self.equal_parts(left, right),
            ty => self.behaviour(ty).equals.map_or(Ok(left.bits == right.bits), |equals| equals(self, left, right)),
        }
    }

    pub fn equal_parts(&mut self, left: Value, right: Value) -> Outcome<bool> {
        self.charge(4 * self.items(left).len())?;
        for index in 0..self.items(left).len().max(self.items(right).len()) {
            let (Ok(one), Ok(other)) = (self.item(left, index), self.item(right, index)) else { return Ok(false) };
            if !self.nested(|context| context.equals(one, other))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Boxing makes no object here, so it is not known whether two equal boxes are one.
    pub fn same_object(&mut self, left: Value, right: Value) -> Outcome<bool> {
        if left.is_null() || right.is_null() || left.bits != right.bits {
            return Ok(left == right || self.are_empty_strings(left, right));
        }
        if self.types().admits_null(left.ty) && self.types().admits_null(right.ty) {
            return Ok(true);
        }
        if left.ty == right.ty { Err(self.unsupported("comparing boxed values by reference")) } else { Ok(false) }
    }

    /// .NET has only one empty string.
    fn are_empty_strings(&self, left: Value, right: Value) -> bool {
        [left, right].iter().all(|&value| value.ty == TypeId::STRING && self.text(value).is_empty())
    }

    /// A hash that agrees with [`Context::equals`].
    #[inline]
    pub fn hash(&mut self, value: Value) -> Outcome<u64> {
        if value.ty <= TypeId::ULONG {
            return Ok(value.bits);
        }
        match self.call_override(Slot::GET_HASH_CODE, &[value])? {
            Some(hash) => Ok(hash.bits),
            None => self.hash_plainly(value),
        }
    }

    /// As [`Context::hash`], without the program's override.
    pub fn hash_plainly(&mut self, value: Value) -> Outcome<u64> {
        match value.ty {
            TypeId::FLOAT | TypeId::DOUBLE if value.as_double() == 0.0 || value.as_double().is_nan() => Ok(0),
            TypeId::STRING => {
                self.charge(self.text(value).len() / 16)?;
                Ok(FxBuildHasher.hash_one(self.text(value)))
            }
            ty if self.is_composite(ty) => self.hash_parts(value),
            ty => self.behaviour(ty).hash.map_or(Ok(value.bits), |hash| hash(self, value)),
        }
    }

    pub fn hash_parts(&mut self, value: Value) -> Outcome<u64> {
        self.charge(4 * self.items(value).len())?;
        (0..self.items(value).len()).try_fold(0, |hash: u64, index| {
            let part = self.item(value, index)?;
            Ok(FxBuildHasher.hash_one((hash, self.nested(|context| context.hash(part))?)))
        })
    }

    /// As `Comparer<T>.Default`.
    #[inline]
    pub fn compare(&mut self, left: Value, right: Value) -> Outcome<Ordering> {
        if left.ty == right.ty && left.ty <= TypeId::LONG {
            return Ok(left.as_long().cmp(&right.as_long()));
        }
        self.compare_slowly(left, right)
    }

    fn compare_slowly(&mut self, left: Value, right: Value) -> Outcome<Ordering> {
        if left.is_null() || right.is_null() {
            return Ok(right.is_null().cmp(&left.is_null()));
        }
        if let Some(order) = self.call_override(Slot::COMPARE_TO, &[left, right])? {
            return Ok(order.as_int().cmp(&0));
        }
        let types = self.types();
        let compare: fn(&mut Context, Value, Value) -> Outcome<Ordering> = match types.underlying(left.ty) {
            TypeId::ULONG => |_, left, right| Ok(left.bits.cmp(&right.bits)),
            TypeId::FLOAT | TypeId::DOUBLE => |_, left, right| Ok(compare_reals(left.as_double(), right.as_double())),
            ty if ty <= TypeId::LONG => |_, left, right| Ok(left.as_long().cmp(&right.as_long())),
            ty if matches!(types.shape(ty), Shape::Tuple(_)) => {
                |context, left, right| context.compare_parts(left, right)
            }
            ty => match self.behaviour(ty).compare {
                Some(compare) => compare,
                None if left == right => return Ok(Ordering::Equal),
                None => return Err(self.throw("ArgumentException", "At least one object must implement IComparable.")),
            },
        };
        if !types.same(left.ty, right.ty) {
            return Err(self.throw("ArgumentException", &format!("Object must be of type {}.", types.name(left.ty))));
        }
        compare(self, left, right)
    }

    pub fn compare_parts(&mut self, left: Value, right: Value) -> Outcome<Ordering> {
        self.charge(4 * self.items(left).len())?;
        for index in 0..self.items(left).len() {
            let (one, other) = (self.item(left, index)?, self.item(right, index)?);
            let order = self.nested(|context| context.compare(one, other))?;
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(Ordering::Equal)
    }

    pub(super) fn behaviour(&self, ty: TypeId) -> &'static Behaviour {
        let class = match self.types().shape(ty) {
            Shape::Library(class) => library::classes().get(usize::from(class)).copied(),
            _ => library::class_of_keyword(ty),
        };
        class.map_or(&Behaviour::PLAIN, |class| &class.behaviour)
    }

    /// Whether its values are equal when their parts are.
    fn is_composite(&self, ty: TypeId) -> bool {
        match self.types().shape(ty) {
            Shape::Tuple(_) | Shape::Anonymous(_) => true,
            Shape::User(_) => self.types().category(ty) == Category::Struct,
            _ => false,
        }
    }
}
