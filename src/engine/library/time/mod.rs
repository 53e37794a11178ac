//! `DateTime` and `TimeSpan`, both counted in ticks of 100 ns. There is no clock and no time zone.

mod calendar;
mod date;
mod format;
mod parse;
mod parse_exact;
mod pattern;
mod span;

pub use format::{append_date, append_span};
pub use parse::parse_date;

use super::Class;

pub const CLASSES: &[Class] = &[
    date::CLASS,
    span::CLASS,
    Class::new("System", "enum DayOfWeek { Sunday, Monday, Tuesday, Wednesday, Thursday, Friday, Saturday }", &[]),
    Class::new(
        "System.Globalization",
        "flags enum DateTimeStyles { None = 0, AllowLeadingWhite = 1, AllowTrailingWhite = 2, AllowInnerWhite = 4, \
         AllowWhiteSpaces = 7, NoCurrentDateDefault = 8, AdjustToUniversal = 16, AssumeLocal = 32, \
         AssumeUniversal = 64, RoundtripKind = 128 }",
        &[],
    ),
];

pub const MONTH_NAMES: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

const MILLISECOND: i64 = 10_000;
const SECOND: i64 = 1000 * MILLISECOND;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;
