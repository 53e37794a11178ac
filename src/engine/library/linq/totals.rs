//! The operators that reduce a sequence to one value.

use std::cmp::Ordering;

use rust_decimal::Decimal;

use super::elements::{no_elements, passes};
use super::query::project;
use crate::engine::library::collections::known_count;
use crate::engine::library::objects::comparers::order_by;
use crate::engine::library::{Context, Outcome, Stop, Value, decimal};
use crate::engine::types::TypeId;

pub fn count(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "source")?;
    let mut count = 0;
    match known_count(context, args[0]) {
        Some(known) if args.len() == 1 => count = known,
        _ => context.for_each(args[0], |context, element| {
            passes(context, args, element).map(|passes| count += usize::from(passes))
        })?,
    }
    Ok(Value::new(context.returns, count as u64))
}

pub fn reduce(context: &mut Context, args: &[Value]) -> Outcome {
    let (source, mut total) = (context.require(args[0], "source")?, None);
    context.for_each(source, |context, element| {
        total = Some(total.map_or(Ok(element), |total| context.call(args[1], &[total, element]))?);
        Ok(())
    })?;
    total.ok_or_else(|| no_elements(context))
}

pub fn fold(context: &mut Context, args: &[Value]) -> Outcome {
    let (source, mut total) = (context.require(args[0], "source")?, args[1]);
    context.for_each(source, |context, element| context.call(args[2], &[total, element]).map(|next| total = next))?;
    Ok(total)
}

/// The greatest or least key that is not null, and the first element that has it.
pub fn extreme<const IS_GREATEST: bool>(
    context: &mut Context,
    source: Value,
    selector: Value,
    comparer: Value,
) -> Outcome<(Value, Value)> {
    let better = if IS_GREATEST { Ordering::Greater } else { Ordering::Less };
    let (source, mut best) = (context.require(source, "source")?, None::<(Value, Value)>);
    context.for_each(source, |context, element| {
        let key = project(context, selector, element)?;
        match best {
            Some(_) if key.is_null() => {}
            Some((best, _)) if !best.is_null() && order_by(context, comparer, key, best)? != better => {}
            _ => best = Some((key, element)),
        }
        Ok(())
    })?;
    best.or(context.types().admits_null(context.returns).then(Default::default)).ok_or_else(|| no_elements(context))
}

pub fn sum(context: &mut Context, args: &[Value]) -> Outcome {
    let ty = number_returned(context);
    let total = Total::of(context, args, ty == TypeId::INT)?;
    match ty {
        TypeId::DECIMAL => decimal::new(context, total.decimal),
        TypeId::DOUBLE => Ok(Value::double(total.real)),
        TypeId::FLOAT => Ok(Value::float(total.real as f32)),
        ty => Ok(Value::new(ty, total.integer as u64)),
    }
}

pub fn average(context: &mut Context, args: &[Value]) -> Outcome {
    let total = Total::of(context, args, false)?;
    let mean = (total.real + total.integer as f64) / total.count as f64;
    match number_returned(context) {
        ty if total.count == 0 && ty != context.returns => Ok(Value::NULL),
        _ if total.count == 0 => Err(no_elements(context)),
        TypeId::DECIMAL => {
            decimal::new(context, decimal::divide(total.decimal, total.count.into()).ok_or(Stop::Overflow)?)
        }
        TypeId::FLOAT => Ok(Value::float(mean as f32)),
        _ => Ok(Value::double(mean)),
    }
}

/// The `T` of a `T?` too.
fn number_returned(context: &Context) -> TypeId {
    context.types().arguments(context.returns).first().copied().unwrap_or(context.returns)
}

/// Only the sum of the elements' own kind is not zero.
#[derive(Default)]
struct Total {
    integer: i64,
    real: f64,
    decimal: Decimal,
    count: u64,
}

impl Total {
    fn of(context: &mut Context, args: &[Value], must_fit_an_int: bool) -> Outcome<Total> {
        let (source, selector) = (context.require(args[0], "source")?, args.get(1).copied().unwrap_or_default());
        let mut total = Total::default();
        context.for_each(source, |context, element| {
            let term = project(context, selector, element)?;
            match term.ty {
                TypeId::VOID => return Ok(()),
                TypeId::FLOAT | TypeId::DOUBLE => total.real += term.as_double(),
                TypeId::DECIMAL => {
                    total.decimal = decimal::add(total.decimal, decimal::read(context, term)).ok_or(Stop::Overflow)?;
                }
                _ => {
                    let sum = total.integer.checked_add(term.as_long());
                    total.integer =
                        sum.filter(|&sum| !must_fit_an_int || i32::try_from(sum).is_ok()).ok_or(Stop::Overflow)?;
                }
            }
            total.count += 1;
            Ok(())
        })?;
        Ok(total)
    }
}
