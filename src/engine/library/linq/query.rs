//! The parts of a query. Enumerating one works on a copy, so the query itself never changes.

use crate::engine::library::{Context, Layout, Outcome, Value};
use crate::engine::types::TypeId;
use crate::engine::vm::{SOURCE, Step, VALUE_BYTES};

/// Among its values, the operator's arguments after the source.
pub const FIRST: usize = 2;
pub const SECOND: usize = 3;
pub const THIRD: usize = 4;
pub const FOURTH: usize = 5;
/// The cursor that it is drawing from, once it has started.
pub const INNER: usize = 6;
/// Whatever else an operator has to keep.
pub const STATE: usize = 7;
pub const OUTER: usize = 8;
pub const TABLE: usize = 9;
pub const SIZE: usize = 10;

/// Among its `words`, the number of elements drawn.
pub const DRAWN: usize = 0;
/// A flag, or a type that the operator needs.
pub const NOTE: usize = 1;
const KIND: usize = 3;

/// The operators that others treat specially, or whose name a program can print.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Other,
    Select,
    Where,
    Reverse,
    Distinct,
    Ordered,
    Slice,
    Concat,
}

/// A query of the type that the running member returns. `args` are its source and up to four more values.
pub fn query(context: &mut Context, args: &[Value], kind: Kind, step: Step) -> Outcome {
    context.require(args[0], "source")?;
    let (query, object) = context.allocate(context.returns, Layout::Query, SIZE * VALUE_BYTES)?;
    object.values.resize(SIZE, Value::NULL);
    object.values[SOURCE..SOURCE + args.len()].copy_from_slice(args);
    (object.words[KIND], object.step) = (kind as u32, Some(step));
    Ok(query)
}

/// As [`query`], for an operator that needs a type when it runs.
pub fn query_noting(context: &mut Context, args: &[Value], ty: TypeId, step: Step) -> Outcome {
    let query = query(context, args, Kind::Other, step)?;
    context.object_mut(query)?.words[NOTE] = ty.0;
    Ok(query)
}

pub fn noted_type(context: &Context, cursor: Value) -> TypeId {
    TypeId(context.wide(cursor)[NOTE])
}

/// The type of the elements of what the running member returns.
pub fn result_element(context: &Context) -> TypeId {
    context.types().element(context.returns).unwrap_or(TypeId::OBJECT)
}

pub fn is_kind(context: &Context, sequence: Value, kind: Kind) -> bool {
    let object = context.heap.get(sequence);
    object.layout == Layout::Query && object.words[KIND] == kind as u32
}

pub fn is_indexed(context: &Context, sequence: Value) -> bool {
    matches!(context.heap.get(sequence).layout, Layout::Array | Layout::List)
}

/// The array or list below a `Select` of one, and the selector. .NET runs that only on the elements that it needs.
pub fn selection_of_indexed(context: &Context, sequence: Value) -> Option<(Value, Value)> {
    let (source, selector) = (context.item(sequence, SOURCE).ok()?, context.item(sequence, FIRST).ok()?);
    let is_sliced = is_kind(context, source, Kind::Slice) && is_indexed(context, context.item(source, SOURCE).ok()?);
    (is_kind(context, sequence, Kind::Select) && (is_indexed(context, source) || is_sliced))
        .then_some((source, selector))
}

/// The array below a `Select` of one, and the selector.
pub fn selection_of_array(context: &Context, sequence: Value) -> Option<(Value, Value)> {
    parts_of(context, sequence, Kind::Select).filter(|(source, _)| context.heap.get(*source).layout == Layout::Array)
}

/// The source and the delegate of a query of this kind.
pub fn parts_of(context: &Context, sequence: Value, kind: Kind) -> Option<(Value, Value)> {
    let parts = (context.item(sequence, SOURCE).ok()?, context.item(sequence, FIRST).ok()?);
    is_kind(context, sequence, kind).then_some(parts)
}

/// The next element of the source.
#[inline]
pub fn draw(context: &mut Context, cursor: Value) -> Outcome<Option<Value>> {
    draw_from(context, cursor, |context| context.item(cursor, SOURCE))
}

/// The next element of the sequence that `start` gives the first time.
#[inline]
pub fn draw_from(
    context: &mut Context,
    cursor: Value,
    start: impl FnOnce(&mut Context) -> Outcome,
) -> Outcome<Option<Value>> {
    let inner = kept(context, cursor, INNER, |context| start(context).and_then(|sequence| context.iterate(sequence)))?;
    let drawn = &mut context.object_mut(cursor)?.words[DRAWN];
    *drawn = drawn.saturating_add(1);
    context.advance(inner)
}

/// One of the cursor's values, which `make` gives if it is still null.
#[inline]
pub fn kept(context: &mut Context, cursor: Value, slot: usize, make: impl FnOnce(&mut Context) -> Outcome) -> Outcome {
    context.item(cursor, slot)?.not_null().or_else(|_| {
        let value = make(context)?;
        context.set_item(cursor, slot, value).map(|()| value)
    })
}

/// What a selector makes of an element. A null one changes nothing.
#[inline]
pub fn project(context: &mut Context, selector: Value, element: Value) -> Outcome {
    if selector.is_null() { Ok(element) } else { context.call(selector, &[element]) }
}

/// What .NET prints for the queries that beginners print by mistake.
pub fn type_name(context: &Context, query: Value) -> Option<String> {
    let (types, source) = (context.types(), context.item(query, SOURCE).ok()?);
    let element = |sequence: Value| types.element(sequence.ty).map(|ty| types.full_name(ty));
    let over = match context.heap.get(source).layout {
        Layout::Array if context.items(source).is_empty() => None,
        Layout::Array => Some("Array"),
        Layout::List => types.name(source.ty).starts_with("List`").then_some("List"),
        Layout::Query | Layout::View => None,
        _ => Some("IEnumerable"),
    };
    let kinds = [Kind::Select, Kind::Where, Kind::Reverse, Kind::Distinct, Kind::Ordered, Kind::Slice];
    let name = match kinds.into_iter().find(|&kind| is_kind(context, query, kind))? {
        Kind::Select => format!("{}SelectIterator`2[{},{}]", over?, element(source)?, element(query)?),
        Kind::Where => format!("{}WhereIterator`1[{}]", over?, element(query)?),
        Kind::Reverse => format!("ReverseIterator`1[{}]", element(query)?),
        Kind::Distinct => format!("DistinctIterator`1[{}]", element(query)?),
        Kind::Slice if is_indexed(context, source) => format!("IListSkipTakeIterator`1[{}]", element(query)?),
        Kind::Slice => {
            over.map(|_| element(query))?.map(|element| format!("IEnumerableSkipTakeIterator`1[{element}]"))?
        }
        _ => {
            let selector = context.items(query).iter().nth_back(2)?;
            format!("OrderedIterator`2[{},{}]", element(query)?, types.full_name(*types.arguments(selector.ty).last()?))
        }
    };
    Some(format!("System.Linq.Enumerable+{name}"))
}
