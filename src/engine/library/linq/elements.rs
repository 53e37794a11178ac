//! The operators that look for one element. Their arguments are the source and perhaps a predicate.

use super::query::{Kind, is_indexed, parts_of, selection_of_indexed};
use crate::engine::library::collections::{known_count, or_default, searching};
use crate::engine::library::objects::comparers::equal_by;
use crate::engine::library::{Context, Outcome, Stop, Value};

type Search = fn(&mut Context, &[Value]) -> Outcome<Option<Value>>;

pub fn required(context: &mut Context, args: &[Value], search: Search) -> Outcome {
    context.require(args[0], "source")?;
    search(context, args)?.ok_or_else(|| match args.len() {
        1 => no_elements(context),
        _ => context.throw("InvalidOperationException", "Sequence contains no matching element"),
    })
}

pub fn optional(context: &mut Context, args: &[Value], search: Search) -> Outcome {
    context.require(args[0], "source")?;
    search(context, args).and_then(|found| or_default(context, found))
}

/// The last argument is the answer if there is no other.
pub fn or_given(context: &mut Context, args: &[Value], search: Search) -> Outcome {
    context.require(args[0], "source")?;
    Ok(search(context, &args[..args.len() - 1])?.unwrap_or(args[args.len() - 1]))
}

pub fn first(context: &mut Context, args: &[Value]) -> Outcome<Option<Value>> {
    context.find(args[0], &mut |context, element| passes(context, args, element))
}

pub fn last(context: &mut Context, args: &[Value]) -> Outcome<Option<Value>> {
    if is_indexed(context, args[0]) {
        for index in (0..context.items(args[0]).len()).rev() {
            let element = context.item(args[0], index)?;
            if passes(context, args, element)? {
                return Ok(Some(element));
            }
        }
        return Ok(None);
    }
    // .NET runs a selector only on the element that it returns, and searches a filtered list from its end.
    if let (Some((items, selector)), 1) = (parts_of(context, args[0], Kind::Select), args.len()) {
        let element = context.nested(|context| last(context, &[items]))?;
        return element.map(|element| context.call(selector, &[element])).transpose();
    }
    if let (Some((items, predicate)), 1) = (parts_of(context, args[0], Kind::Where), args.len())
        && is_indexed(context, items)
    {
        return last(context, &[items, predicate]);
    }
    let mut found = None;
    context.for_each(args[0], |context, element| {
        passes(context, args, element).map(|passes| found = passes.then_some(element).or(found))
    })?;
    Ok(found)
}

pub fn single(context: &mut Context, args: &[Value]) -> Outcome<Option<Value>> {
    let mut found = None;
    if context
        .find(args[0], &mut |context, element| Ok(passes(context, args, element)? && found.replace(element).is_some()))?
        .is_some()
    {
        let which = if args.len() == 1 { "" } else { " matching" };
        return Err(
            context.throw("InvalidOperationException", &format!("Sequence contains more than one{which} element"))
        );
    }
    Ok(found)
}

pub fn element_at(context: &mut Context, args: &[Value]) -> Outcome {
    at(context, args[0], args[1])?.ok_or_else(|| {
        if is_indexed(context, args[0]) {
            searching::bad_index(context, "index")
        } else {
            context.throw_out_of_range("index")
        }
    })
}

pub fn element_at_or_default(context: &mut Context, args: &[Value]) -> Outcome {
    at(context, args[0], args[1]).and_then(|found| or_default(context, found))
}

pub fn any(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "source")?;
    let unsorted = parts_of(context, args[0], Kind::Ordered).map_or(args[0], |(items, _)| items);
    if let (Some(count), 1) = (known_count(context, unsorted), args.len()) {
        return Ok(Value::bool(count > 0));
    }
    let selected = selection_of_indexed(context, args[0]).filter(|_| args.len() == 1);
    let found = match selected {
        Some((items, _)) => first(context, &[items]),
        None => first(context, args),
    };
    Ok(Value::bool(found?.is_some()))
}

pub fn all(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "source")?;
    Ok(Value::bool(context.find(args[0], &mut |context, element| Ok(!passes(context, args, element)?))?.is_none()))
}

pub fn contains_by(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "source")?;
    Ok(Value::bool(
        context.find(args[0], &mut |context, element| equal_by(context, args[2], element, args[1]))?.is_some(),
    ))
}

pub fn sequence_equal(context: &mut Context, args: &[Value]) -> Outcome {
    let (first, second) = (context.require(args[0], "first")?, context.require(args[1], "second")?);
    let (first, second) = (context.iterate(first)?, context.iterate(second)?);
    loop {
        match (context.advance(first)?, context.advance(second)?) {
            (Some(one), Some(other)) if equal_by(context, args[2], one, other)? => {}
            (one, other) => return Ok(Value::bool(one.is_none() && other.is_none())),
        }
    }
}

pub fn no_elements(context: &mut Context) -> Stop {
    context.throw("InvalidOperationException", "Sequence contains no elements")
}

#[inline]
pub fn passes(context: &mut Context, args: &[Value], element: Value) -> Outcome<bool> {
    args.get(1).map_or(Ok(true), |&predicate| Ok(context.call(predicate, &[element])?.as_bool()))
}

fn at(context: &mut Context, source: Value, index: Value) -> Outcome<Option<Value>> {
    context.require(source, "source")?;
    if is_indexed(context, source) || index.as_int() < 0 {
        return Ok(context.item(source, index.as_index()).ok());
    }
    if let Some((items, selector)) = parts_of(context, source, Kind::Select) {
        let element = context.nested(|context| at(context, items, index))?;
        return element.map(|element| context.call(selector, &[element])).transpose();
    }
    let mut positions = 0..;
    context.find(source, &mut |_, _| Ok(positions.next() == Some(index.as_index())))
}
