//! A test's arguments as values, and the returned value as JSON.

use rust_decimal::Decimal;
use serde_json::Value as Json;

use super::{Context, Heap, Layout, Outcome, VALUE_BYTES, Value};
use crate::engine::library;
use crate::engine::types::{Category, Shape, TypeId};

impl Context<'_> {
    /// There is none if the JSON does not fit the type.
    pub(super) fn read_json(&mut self, json: &Json, ty: TypeId) -> Outcome<Option<Value>> {
        let types = self.types();
        Ok(match (json, ty) {
            (Json::Number(number), TypeId::INT) => number.as_i64().and_then(|n| n.try_into().ok()).map(Value::int),
            (Json::String(text), TypeId::STRING) => Some(self.new_str(text)?),
            (Json::Null, _) => types.admits_null(ty).then_some(Value::NULL),
            (_, TypeId::OBJECT) => return Err(self.unsupported("a parameter of the type object")),
            (Json::Bool(value), TypeId::BOOL) => Some(Value::bool(*value)),
            (Json::String(text), TypeId::CHAR) => {
                let mut units = text.encode_utf16();
                units.next().filter(|_| units.next().is_none()).map(Value::char)
            }
            (Json::Number(number), TypeId::DOUBLE) => number.as_f64().map(Value::double),
            (Json::Number(number), TypeId::FLOAT) => number.as_f64().map(|real| Value::float(real as f32)),
            (Json::Number(number), TypeId::DECIMAL) => {
                let text = number.to_string();
                let decimal = text.parse().or_else(|_| Decimal::from_scientific(&text)).ok();
                decimal.map(|decimal| library::decimal::new(self, decimal)).transpose()?
            }
            _ if types.shape(ty) == Shape::Nullable => self.read_json(json, types.arguments(ty)[0])?,
            (Json::Number(number), _) if ty != TypeId::CHAR => types
                .underlying(ty)
                .range()
                .and_then(|(least, greatest)| number.as_i128().filter(|value| (least..=greatest).contains(value)))
                .map(|value| Value::new(ty, value as u64)),
            (Json::Array(items), _) => self.read_items(items, ty)?,
            _ => None,
        })
    }

    fn read_items(&mut self, items: &[Json], ty: TypeId) -> Outcome<Option<Value>> {
        let (layout, element) = match (self.types().shape(ty), self.types().arguments(ty)) {
            (Shape::Array { rank: 1 }, &[element]) => (Layout::Array, element),
            (Shape::Library(_), &[element]) if self.types().element(ty).is_some() => (Layout::List, element),
            _ => return Ok(None),
        };
        let (list, _) = self.allocate(ty, layout, items.len() * VALUE_BYTES)?;
        for item in items {
            let Some(value) = self.read_json(item, element)? else { return Ok(None) };
            self.object_mut(list)?.values.push(value);
        }
        if layout == Layout::Array { Ok(Some(list)) } else { library::collection_from(self, list) }
    }

    /// Turns a returned value into primitives, strings and arrays of them, which can be read without the program.
    pub(super) fn settle(&mut self, value: Value) -> Outcome {
        if value.ty <= TypeId::DOUBLE || value.ty == TypeId::STRING {
            return Ok(value);
        }
        if value.ty == TypeId::DECIMAL {
            return Ok(Value::double(library::decimal::to_double(library::decimal::read(self, value))));
        }
        if self.types().category(value.ty) == Category::Enum {
            return Ok(Value::new(self.types().underlying(value.ty), value.bits));
        }
        if self.types().element(value.ty).is_none() && self.types().named("ArrayList") != Some(value.ty) {
            return Err(self.unsupported(format!("a result of the type {}", self.types().name(value.ty))));
        }
        // JSON repeats what the heap shares, so each occurrence of a part counts as memory.
        let is_flat = self.items(value).iter().all(|item| item.ty <= TypeId::DOUBLE);
        if is_flat && matches!(self.heap.get(value).layout, Layout::Array | Layout::List) {
            return self.reserve(size_of_val(self.items(value))).map(|()| value);
        }
        let (array, _) = self.allocate(TypeId::OBJECT_ARRAY, Layout::Array, 0)?;
        self.nested(|context| {
            context.for_each(value, |context, item| {
                let item = context.settle(item)?;
                context.reserve(context.text(item).len() * usize::from(item.ty == TypeId::STRING))?;
                context.push_item(array, item)
            })
        })?;
        Ok(array)
    }
}

/// `value` has been settled.
pub(super) fn write(heap: &Heap, value: Value) -> Json {
    match value.ty {
        TypeId::VOID => Json::Null,
        TypeId::BOOL => value.as_bool().into(),
        TypeId::CHAR => String::from_utf16_lossy(&[value.as_char()]).into(),
        TypeId::STRING => String::from_utf16_lossy(&heap.get(value).text).into(),
        TypeId::ULONG => value.bits.into(),
        TypeId::FLOAT | TypeId::DOUBLE => name_of_real(value).map_or_else(|| real(value).into(), Json::from),
        ty if ty.is_integer() => value.as_long().into(),
        _ => heap.get(value).values.iter().map(|&item| write(heap, item)).collect(),
    }
}

pub(super) fn equals(heap: &Heap, value: Value, expected: &Json) -> bool {
    match (value.ty, expected) {
        (TypeId::VOID, Json::Null) => true,
        (TypeId::BOOL, Json::Bool(expected)) => value.as_bool() == *expected,
        (TypeId::CHAR, Json::String(expected)) => expected.encode_utf16().eq([value.as_char()]),
        (TypeId::STRING, Json::String(expected)) => expected.encode_utf16().eq(heap.get(value).text.iter().copied()),
        (TypeId::FLOAT | TypeId::DOUBLE, Json::String(expected)) => name_of_real(value) == Some(expected),
        (TypeId::FLOAT, Json::Number(expected)) => {
            expected.as_f64().is_some_and(|real| real as f32 == value.as_float())
        }
        (TypeId::DOUBLE, Json::Number(expected)) => expected.as_f64() == Some(value.as_double()),
        (ty, Json::Number(expected)) if ty.is_integer() => {
            let exact = if ty == TypeId::ULONG { i128::from(value.bits) } else { i128::from(value.as_long()) };
            expected.as_i128().map_or_else(|| expected.as_f64() == Some(exact as f64), |expected| expected == exact)
        }
        (ty, Json::Array(expected)) if ty >= TypeId::OBJECT => {
            let items = &heap.get(value).values;
            items.len() == expected.len() && items.iter().zip(expected).all(|(&item, json)| equals(heap, item, json))
        }
        _ => false,
    }
}

/// A `float` is written with the few digits that tell it from other floats.
fn real(value: Value) -> f64 {
    if value.ty == TypeId::FLOAT { value.as_float().to_string().parse().unwrap_or_default() } else { value.as_double() }
}

/// JSON has no number for these.
fn name_of_real(value: Value) -> Option<&'static str> {
    match value.as_double() {
        f64::INFINITY => Some("Infinity"),
        f64::NEG_INFINITY => Some("-Infinity"),
        real => real.is_nan().then_some("NaN"),
    }
}
