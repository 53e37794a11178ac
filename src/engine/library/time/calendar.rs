//! The Gregorian calendar, and how a `DateTime` lies in a value.

use super::{DAY, HOUR, MINUTE, SECOND};
use crate::engine::library::{Context, Outcome, Value};

pub const LAST_TICK: i64 = 3_652_059 * DAY - 1;

/// Marks a time that was parsed without a date, which .NET puts on today. The program may use it as long as it
/// never looks at the date.
pub const TODAY: u64 = 1 << 62;
/// What stands in for today.
pub const SOME_DAY: i64 = 738_000 * DAY;

#[derive(Clone, Copy)]
pub struct Date {
    pub year: i64,
    pub month: i64,
    pub day: i64,
}

impl Date {
    pub fn of(ticks: i64) -> Date {
        let days = ticks / DAY;
        let mut year = days * 400 / 146_097 + 1;
        if days >= days_before(year + 1) {
            year += 1;
        }
        let (mut month, mut day) = (1, days - days_before(year) + 1);
        while day > days_in_month(year, month) {
            day -= days_in_month(year, month);
            month += 1;
        }
        Date { year, month, day }
    }

    /// There are none if the calendar has no such day.
    pub fn ticks(self) -> Option<i64> {
        let Date { year, month, day } = self;
        let exists =
            (1..=9999).contains(&year) && (1..=12).contains(&month) && (1..=days_in_month(year, month)).contains(&day);
        exists.then(|| {
            (days_before(year) + (1..month).map(|earlier| days_in_month(year, earlier)).sum::<i64>() + day - 1) * DAY
        })
    }
}

pub fn time_of_day(hour: i64, minute: i64, second: i64) -> Option<i64> {
    let exists = (0..24).contains(&hour) && (0..60).contains(&minute) && (0..60).contains(&second);
    exists.then(|| hour * HOUR + minute * MINUTE + second * SECOND)
}

pub fn days_before(year: i64) -> i64 {
    let past = year - 1;
    365 * past + past / 4 - past / 100 + past / 400
}

pub fn days_in_month(year: i64, month: i64) -> i64 {
    match month {
        2 => days_before(year + 1) - days_before(year) - 365 + 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// Sunday is 0.
pub fn day_of_week(ticks: i64) -> usize {
    ((ticks / DAY + 1) % 7) as usize
}

pub fn full_year(two_digits: i64) -> i64 {
    two_digits + if two_digits < 50 { 2000 } else { 1900 }
}

pub fn ticks(date: Value) -> i64 {
    (date.bits & !TODAY) as i64
}

/// The ticks, for a use that shows the date.
pub fn dated_ticks(context: &mut Context, date: Value) -> Outcome<i64> {
    if date.bits & TODAY == 0 { Ok(ticks(date)) } else { Err(context.unsupported("today's date")) }
}

pub fn ticks_between(context: &mut Context, later: Value, earlier: Value) -> Outcome<i64> {
    if (later.bits ^ earlier.bits) & TODAY == 0 {
        return Ok(ticks(later) - ticks(earlier));
    }
    Ok(dated_ticks(context, later)? - dated_ticks(context, earlier)?)
}
