//! Checks of arguments, with the messages that .NET gives.

use std::fmt::Display;

use super::{Context, Outcome, Stop, Value};

pub const INDEX_BELOW_SIZE: &str =
    "Index was out of range. Must be non-negative and less than the size of the collection.";
pub const INDEX_UP_TO_SIZE: &str =
    "Index was out of range. Must be non-negative and less than or equal to the size of the collection.";
pub const COUNT_WITHIN: &str =
    "Count must be positive and count must refer to a location within the string/array/collection.";
pub const BAD_RANGE: &str = "Offset and length were out of bounds for the array or count is greater than the number of \
                             elements from index to the end of the source collection.";
pub const OUTSIDE_VALID_VALUES: &str = "Specified argument was out of the range of valid values.";

#[cold]
pub fn out_of_range(context: &mut Context, message: &str, parameter: &str) -> Stop {
    context.throw_argument("ArgumentOutOfRangeException", message, parameter)
}

/// As [`out_of_range`], with a second line that gives the value.
#[cold]
pub fn out_of_range_value(context: &mut Context, message: &str, parameter: &str, value: impl Display) -> Stop {
    let message = format!("{message} (Parameter '{parameter}')\nActual value was {value}.");
    context.throw("ArgumentOutOfRangeException", &message)
}

#[inline]
pub fn non_negative(context: &mut Context, value: Value, parameter: &str) -> Outcome<usize> {
    let value = value.as_long();
    usize::try_from(value).map_err(|_| {
        out_of_range_value(context, &format!("{parameter} ('{value}') must be a non-negative value."), parameter, value)
    })
}

#[inline]
pub fn at_most(context: &mut Context, value: i64, limit: i64, parameter: &str) -> Outcome<()> {
    if value <= limit {
        return Ok(());
    }
    let message = format!("{parameter} ('{value}') must be less than or equal to '{limit}'.");
    Err(out_of_range_value(context, &message, parameter, value))
}

/// An index from 0 to `limit`, both included.
#[inline]
pub fn up_to(context: &mut Context, value: Value, limit: usize, message: &str, parameter: &str) -> Outcome<usize> {
    if value.as_index() <= limit { Ok(value.as_index()) } else { Err(out_of_range(context, message, parameter)) }
}
