//! The values that a pattern matches, for finding cases that can never be reached.

use crate::engine::check::Binder;
use crate::engine::check::conversions::constants::range_of;
use crate::engine::ir::{Form, Id};
use crate::engine::types::TypeId;
use crate::syntax::Op;

/// Inclusive ranges of keys, in order and apart. A key is an integer, or a real number's rank among the reals.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Ranges(Vec<(i128, i128)>);

/// What the cases so far match for certain.
#[derive(Default)]
pub struct Coverage {
    pub ranges: Ranges,
    pub types: Vec<TypeId>,
    pub constants: Vec<(Form, TypeId)>,
}

const NOT_A_NUMBER: i128 = i128::MAX / 2;

const NULL: i128 = 0;
const PRESENT: i128 = 1;

impl Ranges {
    pub fn null() -> Ranges {
        Ranges(vec![(NULL, NULL)])
    }

    pub fn present() -> Ranges {
        Ranges(vec![(PRESENT, PRESENT)])
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn union(&self, other: &Ranges) -> Ranges {
        let mut all: Vec<(i128, i128)> = self.0.iter().chain(&other.0).copied().collect();
        all.sort();
        all.dedup_by(|next, kept| (next.0 <= kept.1 + 1).then(|| kept.1 = kept.1.max(next.1)).is_some());
        Ranges(all)
    }

    pub fn minus(&self, other: &Ranges) -> Ranges {
        let mut rest = Vec::new();
        for &(mut from, to) in &self.0 {
            for &(cut_from, cut_to) in other.0.iter().filter(|cut| cut.0 <= to) {
                rest.extend((from < cut_from).then_some((from, cut_from - 1)));
                from = from.max(cut_to + 1);
            }
            rest.extend((from <= to).then_some((from, to)));
        }
        Ranges(rest)
    }
}

fn rank(value: f64) -> i128 {
    let magnitude = i128::from(value.abs().to_bits());
    match value {
        _ if value.is_nan() => NOT_A_NUMBER,
        _ if value < 0.0 => -magnitude,
        _ => magnitude,
    }
}

impl Binder<'_> {
    /// Every value of the type. Unless it is a number, one key stands for null and one for all the others.
    pub(super) fn all_values(&self, ty: TypeId) -> Ranges {
        Ranges(match self.underlying(ty) {
            TypeId::FLOAT | TypeId::DOUBLE => {
                vec![(rank(f64::NEG_INFINITY), rank(f64::INFINITY)), (NOT_A_NUMBER, NOT_A_NUMBER)]
            }
            ty if ty.is_integer() || matches!(ty, TypeId::BOOL | TypeId::CHAR) => vec![range_of(ty)],
            ty => vec![(if self.admits_null(ty) { NULL } else { PRESENT }, PRESENT)],
        })
    }

    /// The values of the type that compare so with a constant of that type.
    pub(super) fn values_that_are(&self, op: Op, constant: Id, ty: TypeId) -> Option<Ranges> {
        let key = match self.constant(constant).filter(|_| self.ty(constant) == ty)? {
            Form::Real(value) => rank(value),
            _ => self.integer(constant)?,
        };
        let (least, greatest) = self.all_values(ty).0[0];
        let (from, to) = match op {
            Op::Less => (least, key - 1),
            Op::LessOrEqual => (least, key),
            Op::Greater => (key + 1, greatest),
            Op::GreaterOrEqual => (key, greatest),
            _ => (key, key),
        };
        Some(Ranges((from <= to).then_some((from, to)).into_iter().collect()))
    }
}
