//! The members of `DateTime`.

use std::cmp::Ordering;

use super::calendar::{self, Date, LAST_TICK, TODAY, dated_ticks, ticks, ticks_between};
use super::{DAY, HOUR, MILLISECOND, MINUTE, SECOND, format, parse, parse_exact};
use crate::engine::library::bounds::{out_of_range, out_of_range_value};
use crate::engine::library::{Behaviour, Class, Context, Member, Outcome, Value, culture, member, text};

const UNREPRESENTABLE: &str = "The added or subtracted value results in an un-representable DateTime.";

pub const CLASS: Class =
    Class::new("System", "struct DateTime : IComparable, IComparable<DateTime>, IEquatable<DateTime>", MEMBERS)
        .behaving(Behaviour {
            text: Some(|context, value, text| {
                let culture = culture::current(context);
                format::append_date(context, value, &[], culture, text)
            }),
            equals: Some(|context, left, right| Ok(order(context, left, right)?.is_eq())),
            hash: Some(|_, value| Ok((ticks(value) % DAY) as u64 + Date::of(ticks(value)).day as u64)),
            compare: Some(order),
        })
        .missing(
            "new AddMicroseconds Deconstruct FromBinary FromFileTime FromFileTimeUtc FromOADate GetDateTimeFormats \
             GetTypeCode IsDaylightSavingTime Kind Microsecond Nanosecond Now SpecifyKind ToBinary ToFileTime \
             ToFileTimeUtc ToLocalTime ToOADate ToUniversalTime Today TryFormat UnixEpoch UtcNow",
        );

#[rustfmt::skip]
const MEMBERS: &[Member] = &[
    member("new(long ticks)", from_ticks),
    member("new(int year, int month, int day)", from_parts),
    member("new(int year, int month, int day, int hour, int minute, int second)", from_parts),
    member("new(int year, int month, int day, int hour, int minute, int second, int millisecond)", from_parts),
    member("static get DateTime MinValue", |context, _| returned(context, 0)),
    member("static get DateTime MaxValue", |context, _| returned(context, LAST_TICK)),
    member("get int Year", |context, args| Ok(Value::int(Date::of(dated_ticks(context, args[0])?).year as i32))),
    member("get int Month", |context, args| Ok(Value::int(Date::of(dated_ticks(context, args[0])?).month as i32))),
    member("get int Day", |context, args| Ok(Value::int(Date::of(dated_ticks(context, args[0])?).day as i32))),
    member("get int Hour", |_, args| Ok(Value::int((ticks(args[0]) % DAY / HOUR) as i32))),
    member("get int Minute", |_, args| Ok(Value::int((ticks(args[0]) % HOUR / MINUTE) as i32))),
    member("get int Second", |_, args| Ok(Value::int((ticks(args[0]) % MINUTE / SECOND) as i32))),
    member("get int Millisecond", |_, args| Ok(Value::int((ticks(args[0]) % SECOND / MILLISECOND) as i32))),
    member("get long Ticks", |context, args| dated_ticks(context, args[0]).map(Value::long)),
    member("get int DayOfYear", day_of_year),
    member("get DayOfWeek DayOfWeek", day_of_week),
    member("get DateTime Date", |context, args| add(context, args[0], -(ticks(args[0]) % DAY), "value")),
    member("get TimeSpan TimeOfDay", |context, args| returned(context, ticks(args[0]) % DAY)),
    member("static bool IsLeapYear(int year)", |context, args| {
        Ok(Value::bool(month_length(context, args[0], 2)? == 29))
    }),
    member("static int DaysInMonth(int year, int month)", |context, args| {
        month_length(context, args[0], args[1].as_long()).map(Value::int)
    }),

    member("DateTime Add(TimeSpan value)", |context, args| add(context, args[0], args[1].as_long(), "value")),
    member("DateTime AddTicks(long value)", |context, args| add(context, args[0], args[1].as_long(), "value")),
    member("DateTime AddMilliseconds(double value)", |context, args| add_units(context, args, MILLISECOND)),
    member("DateTime AddSeconds(double value)", |context, args| add_units(context, args, SECOND)),
    member("DateTime AddMinutes(double value)", |context, args| add_units(context, args, MINUTE)),
    member("DateTime AddHours(double value)", |context, args| add_units(context, args, HOUR)),
    member("DateTime AddDays(double value)", |context, args| add_units(context, args, DAY)),
    member("DateTime AddMonths(int months)", |context, args| add_months(context, args[0], args[1].as_long(), "months")),
    member("DateTime AddYears(int value)", |context, args| {
        add_months(context, args[0], 12 * args[1].as_long(), "value")
    }),
    member("DateTime Subtract(TimeSpan value)", |context, args| {
        add(context, args[0], args[1].as_long().saturating_neg(), "value")
    }),
    member("TimeSpan Subtract(DateTime value)", subtract),
    member("operator DateTime +(DateTime d, TimeSpan t)", |context, args| {
        add(context, args[0], args[1].as_long(), "t")
    }),
    member("operator DateTime -(DateTime d, TimeSpan t)", |context, args| {
        add(context, args[0], args[1].as_long().saturating_neg(), "t")
    }),
    member("operator TimeSpan -(DateTime d1, DateTime d2)", subtract),
    member("operator bool ==(DateTime d1, DateTime d2)", |context, args| test(context, args, Ordering::is_eq)),
    member("operator bool !=(DateTime d1, DateTime d2)", |context, args| test(context, args, Ordering::is_ne)),
    member("operator bool <(DateTime t1, DateTime t2)", |context, args| test(context, args, Ordering::is_lt)),
    member("operator bool <=(DateTime t1, DateTime t2)", |context, args| test(context, args, Ordering::is_le)),
    member("operator bool >(DateTime t1, DateTime t2)", |context, args| test(context, args, Ordering::is_gt)),
    member("operator bool >=(DateTime t1, DateTime t2)", |context, args| test(context, args, Ordering::is_ge)),
    member("bool Equals(DateTime value)", |context, args| test(context, args, Ordering::is_eq)),
    member("static bool Equals(DateTime t1, DateTime t2)", |context, args| test(context, args, Ordering::is_eq)),
    member("int CompareTo(DateTime value)", compare),
    member("static int Compare(DateTime t1, DateTime t2)", compare),

    member("string ToString()", text::concat),
    member("string ToString(string format)", text::to_string),
    member("string ToString(IFormatProvider provider)", text::to_string),
    member("string ToString(string format, IFormatProvider provider)", text::to_string),
    member("string ToShortDateString()", |context, args| to_standard_string(context, args[0], b'd')),
    member("string ToLongDateString()", |context, args| to_standard_string(context, args[0], b'D')),
    member("string ToShortTimeString()", |context, args| to_standard_string(context, args[0], b't')),
    member("string ToLongTimeString()", |context, args| to_standard_string(context, args[0], b'T')),
    member("static DateTime Parse(string s)", parse::parse_date),
    member("static DateTime Parse(string s, IFormatProvider provider)", parse::parse_date),
    member("static DateTime Parse(string s, IFormatProvider provider, DateTimeStyles styles)", parse::parse_date),
    member("static bool TryParse(string s, out DateTime result)", parse::try_parse_date),
    member("static bool TryParse(string s, IFormatProvider provider, out DateTime result)", parse::try_parse_date),
    member(
        "static bool TryParse(string s, IFormatProvider provider, DateTimeStyles styles, out DateTime result)",
        parse::try_parse_date,
    ),
    member("static DateTime ParseExact(string s, string format, IFormatProvider provider)", parse_exact::parse_date),
    member(
        "static DateTime ParseExact(string s, string format, IFormatProvider provider, DateTimeStyles style)",
        parse_exact::parse_date,
    ),
    member(
        "static DateTime ParseExact(string s, string[] formats, IFormatProvider provider, DateTimeStyles style)",
        parse_exact::parse_date,
    ),
    member(
        "static bool TryParseExact(string s, string format, IFormatProvider provider, DateTimeStyles style, \
         out DateTime result)",
        parse_exact::try_parse_date,
    ),
    member(
        "static bool TryParseExact(string s, string[] formats, IFormatProvider provider, DateTimeStyles style, \
         out DateTime result)",
        parse_exact::try_parse_date,
    ),
];

/// A value of the type that the running member returns.
pub fn returned(context: &mut Context, bits: i64) -> Outcome {
    Ok(Value::new(context.returns, bits as u64))
}

fn from_ticks(context: &mut Context, args: &[Value]) -> Outcome {
    if args[0].bits > LAST_TICK as u64 {
        let message = "Ticks must be between DateTime.MinValue.Ticks and DateTime.MaxValue.Ticks.";
        return Err(out_of_range(context, message, "ticks"));
    }
    returned(context, args[0].as_long())
}

fn from_parts(context: &mut Context, args: &[Value]) -> Outcome {
    let part = |at: usize| args.get(at).map_or(0, |arg| arg.as_long());
    let mut refuse = |parts: &str| {
        context
            .throw("ArgumentOutOfRangeException", &format!("{parts} parameters describe an un-representable DateTime."))
    };
    let date =
        Date { year: part(0), month: part(1), day: part(2) }.ticks().ok_or_else(|| refuse("Year, Month, and Day"))?;
    let time = calendar::time_of_day(part(3), part(4), part(5)).ok_or_else(|| refuse("Hour, Minute, and Second"))?;
    if !(0..1000).contains(&part(6)) {
        return Err(out_of_range(context, "Valid values are between 0 and 999, inclusive.", "millisecond"));
    }
    returned(context, date + time + part(6) * MILLISECOND)
}

fn day_of_year(context: &mut Context, args: &[Value]) -> Outcome {
    let ticks = dated_ticks(context, args[0])?;
    Ok(Value::int((ticks / DAY - calendar::days_before(Date::of(ticks).year) + 1) as i32))
}

fn day_of_week(context: &mut Context, args: &[Value]) -> Outcome {
    let ticks = dated_ticks(context, args[0])?;
    returned(context, calendar::day_of_week(ticks) as i64)
}

fn month_length(context: &mut Context, year: Value, month: i64) -> Outcome<i32> {
    if !(1..=12).contains(&month) {
        return Err(out_of_range_value(context, "Month must be between one and twelve.", "month", month));
    }
    if !(1..=9999).contains(&year.as_int()) {
        return Err(out_of_range(context, "Year must be between 1 and 9999.", "year"));
    }
    Ok(calendar::days_in_month(year.as_long(), month) as i32)
}

fn add(context: &mut Context, date: Value, span: i64, parameter: &str) -> Outcome {
    let sum = ticks(date).saturating_add(span);
    if !(0..=LAST_TICK).contains(&sum) {
        return Err(out_of_range(context, UNREPRESENTABLE, parameter));
    }
    Ok(Value::new(date.ty, sum as u64 | date.bits & TODAY))
}

fn add_units(context: &mut Context, args: &[Value], unit: i64) -> Outcome {
    let count = args[1].as_double();
    if count.abs() > (LAST_TICK / unit) as f64 {
        return Err(out_of_range(context, "Value to add was out of range.", "value"));
    }
    add(context, args[0], count as i64 * unit + (count.fract() * unit as f64) as i64, "value")
}

/// A day that the new month lacks becomes its last.
fn add_months(context: &mut Context, date: Value, months: i64, parameter: &str) -> Outcome {
    if months.abs() > 120_000 {
        let is_months = parameter == "months";
        let message =
            if is_months { "Months value must be between +/-120000." } else { "Years value must be between +/-10000." };
        return Err(out_of_range(context, message, parameter));
    }
    let start = Date::of(dated_ticks(context, date)?);
    let count = start.year * 12 + start.month - 1 + months;
    let (year, month) = (count.div_euclid(12), count.rem_euclid(12) + 1);
    let moved = Date { year, month, day: start.day.min(calendar::days_in_month(year, month)) }.ticks();
    let moved = moved.ok_or_else(|| out_of_range(context, UNREPRESENTABLE, parameter))?;
    returned(context, moved + ticks(date) % DAY)
}

fn subtract(context: &mut Context, args: &[Value]) -> Outcome {
    let span = ticks_between(context, args[0], args[1])?;
    returned(context, span)
}

fn order(context: &mut Context, left: Value, right: Value) -> Outcome<Ordering> {
    Ok(ticks_between(context, left, right)?.cmp(&0))
}

fn compare(context: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::int(order(context, args[0], args[1])? as i32))
}

fn test(context: &mut Context, args: &[Value], holds: fn(Ordering) -> bool) -> Outcome {
    Ok(Value::bool(holds(order(context, args[0], args[1])?)))
}

fn to_standard_string(context: &mut Context, date: Value, letter: u8) -> Outcome {
    let culture = culture::current(context);
    context.build_string(|context, text| format::append_date(context, date, &[letter.into()], culture, text))
}
