//! The members of `TimeSpan`.

use super::date::returned;
use super::{DAY, HOUR, MILLISECOND, MINUTE, SECOND, format, parse, parse_exact};
use crate::engine::library::{Behaviour, Class, Context, Member, Outcome, Value, constant, culture, member, text};

const TOO_LONG: &str = "TimeSpan overflowed because the duration is too long.";

pub const CLASS: Class =
    Class::new("System", "struct TimeSpan : IComparable, IComparable<TimeSpan>, IEquatable<TimeSpan>", MEMBERS)
        .behaving(Behaviour {
            text: Some(|context, value, text| format::append_span(context, value, &[], &culture::INVARIANT, text)),
            compare: Some(|_, left, right| Ok(left.as_long().cmp(&right.as_long()))),
            ..Behaviour::PLAIN
        })
        .missing(
            "new FromDays FromHours FromMicroseconds FromMilliseconds FromMinutes FromSeconds HoursPerDay Microseconds \
             MicrosecondsPerDay MicrosecondsPerHour MicrosecondsPerMillisecond MicrosecondsPerMinute \
             MicrosecondsPerSecond MillisecondsPerDay MillisecondsPerHour MillisecondsPerMinute MillisecondsPerSecond \
             MinutesPerDay MinutesPerHour Nanoseconds NanosecondsPerTick ParseExact SecondsPerDay SecondsPerHour \
             SecondsPerMinute TicksPerMicrosecond TotalMicroseconds TotalNanoseconds TryFormat TryParseExact",
        );

#[rustfmt::skip]
const MEMBERS: &[Member] = &[
    member("new(long ticks)", |context, args| returned(context, args[0].as_long())),
    member("new(int hours, int minutes, int seconds)", from_parts),
    member("new(int days, int hours, int minutes, int seconds)", from_parts),
    member("new(int days, int hours, int minutes, int seconds, int milliseconds)", from_parts),
    constant("const long TicksPerMillisecond", Value::long(MILLISECOND)),
    constant("const long TicksPerSecond", Value::long(SECOND)),
    constant("const long TicksPerMinute", Value::long(MINUTE)),
    constant("const long TicksPerHour", Value::long(HOUR)),
    constant("const long TicksPerDay", Value::long(DAY)),
    member("static get TimeSpan Zero", |context, _| returned(context, 0)),
    member("static get TimeSpan MinValue", |context, _| returned(context, i64::MIN)),
    member("static get TimeSpan MaxValue", |context, _| returned(context, i64::MAX)),
    member("static TimeSpan FromTicks(long value)", |context, args| returned(context, args[0].as_long())),
    member("static TimeSpan FromMilliseconds(double value)", |context, args| {
        from_real(context, args[0].as_double() * MILLISECOND as f64)
    }),
    member("static TimeSpan FromSeconds(double value)", |context, args| {
        from_real(context, args[0].as_double() * SECOND as f64)
    }),
    member("static TimeSpan FromMinutes(double value)", |context, args| {
        from_real(context, args[0].as_double() * MINUTE as f64)
    }),
    member("static TimeSpan FromHours(double value)", |context, args| {
        from_real(context, args[0].as_double() * HOUR as f64)
    }),
    member("static TimeSpan FromDays(double value)", |context, args| {
        from_real(context, args[0].as_double() * DAY as f64)
    }),
    member("static TimeSpan FromMilliseconds(long milliseconds)", |context, args| {
        from_whole(context, args, &[MILLISECOND])
    }),
    member("static TimeSpan FromSeconds(long seconds)", |context, args| from_whole(context, args, &[SECOND])),
    member("static TimeSpan FromMinutes(long minutes)", |context, args| from_whole(context, args, &[MINUTE])),
    member("static TimeSpan FromHours(int hours)", |context, args| from_whole(context, args, &[HOUR])),
    member("static TimeSpan FromDays(int days)", |context, args| from_whole(context, args, &[DAY])),

    member("get long Ticks", |_, args| Ok(Value::long(args[0].as_long()))),
    member("get int Days", |_, args| Ok(Value::int((args[0].as_long() / DAY) as i32))),
    member("get int Hours", |_, args| Ok(Value::int((args[0].as_long() % DAY / HOUR) as i32))),
    member("get int Minutes", |_, args| Ok(Value::int((args[0].as_long() % HOUR / MINUTE) as i32))),
    member("get int Seconds", |_, args| Ok(Value::int((args[0].as_long() % MINUTE / SECOND) as i32))),
    member("get int Milliseconds", |_, args| Ok(Value::int((args[0].as_long() % SECOND / MILLISECOND) as i32))),
    member("get double TotalDays", |_, args| Ok(Value::double(real(args[0]) / DAY as f64))),
    member("get double TotalHours", |_, args| Ok(Value::double(real(args[0]) / HOUR as f64))),
    member("get double TotalMinutes", |_, args| Ok(Value::double(real(args[0]) / MINUTE as f64))),
    member("get double TotalSeconds", |_, args| Ok(Value::double(real(args[0]) / SECOND as f64))),
    member("get double TotalMilliseconds", total_milliseconds),

    member("TimeSpan Add(TimeSpan ts)", add),
    member("TimeSpan Subtract(TimeSpan ts)", subtract),
    member("TimeSpan Negate()", negate),
    member("TimeSpan Duration()", |context, args| {
        if args[0].as_long() < 0 { negate(context, args) } else { Ok(args[0]) }
    }),
    member("TimeSpan Multiply(double factor)", multiply),
    member("TimeSpan Divide(double divisor)", divide),
    member("double Divide(TimeSpan ts)", ratio),
    member("operator TimeSpan +(TimeSpan t1, TimeSpan t2)", add),
    member("operator TimeSpan -(TimeSpan t1, TimeSpan t2)", subtract),
    member("operator TimeSpan +(TimeSpan t)", |_, args| Ok(args[0])),
    member("operator TimeSpan -(TimeSpan t)", negate),
    member("operator TimeSpan *(TimeSpan timeSpan, double factor)", multiply),
    member("operator TimeSpan *(double factor, TimeSpan timeSpan)", |context, args| {
        multiply(context, &[args[1], args[0]])
    }),
    member("operator TimeSpan /(TimeSpan timeSpan, double divisor)", divide),
    member("operator double /(TimeSpan t1, TimeSpan t2)", ratio),
    member("operator bool ==(TimeSpan t1, TimeSpan t2)", equals),
    member("operator bool !=(TimeSpan t1, TimeSpan t2)", |_, args| Ok(Value::bool(args[0].bits != args[1].bits))),
    member("operator bool <(TimeSpan t1, TimeSpan t2)", |_, args| {
        Ok(Value::bool(args[0].as_long() < args[1].as_long()))
    }),
    member("operator bool <=(TimeSpan t1, TimeSpan t2)", |_, args| {
        Ok(Value::bool(args[0].as_long() <= args[1].as_long()))
    }),
    member("operator bool >(TimeSpan t1, TimeSpan t2)", |_, args| {
        Ok(Value::bool(args[0].as_long() > args[1].as_long()))
    }),
    member("operator bool >=(TimeSpan t1, TimeSpan t2)", |_, args| {
        Ok(Value::bool(args[0].as_long() >= args[1].as_long()))
    }),
    member("bool Equals(TimeSpan obj)", equals),
    member("static bool Equals(TimeSpan t1, TimeSpan t2)", equals),
    member("int CompareTo(TimeSpan value)", compare),
    member("static int Compare(TimeSpan t1, TimeSpan t2)", compare),

    member("string ToString()", text::concat),
    member("string ToString(string format)", text::to_string),
    member("string ToString(string format, IFormatProvider formatProvider)", text::to_string),
    member("static TimeSpan Parse(string s)", parse::parse_span),
    member("static TimeSpan Parse(string input, IFormatProvider formatProvider)", parse::parse_span),
    member("static bool TryParse(string s, out TimeSpan result)", parse::try_parse_span),
    member(
        "static bool TryParse(string input, IFormatProvider formatProvider, out TimeSpan result)",
        parse::try_parse_span,
    ),
    member(
        "static TimeSpan ParseExact(string input, string format, IFormatProvider formatProvider)",
        parse_exact::parse_span,
    ),
];

fn real(span: Value) -> f64 {
    span.as_long() as f64
}

fn from_parts(context: &mut Context, args: &[Value]) -> Outcome {
    from_whole(context, args, &[DAY, HOUR, MINUTE, SECOND, MILLISECOND][usize::from(args.len() == 3)..])
}

fn from_whole(context: &mut Context, counts: &[Value], units: &[i64]) -> Outcome {
    let sum: i128 = counts.iter().zip(units).map(|(count, &unit)| i128::from(count.as_long()) * i128::from(unit)).sum();
    let sum = i64::try_from(sum).map_err(|_| context.throw("ArgumentOutOfRangeException", TOO_LONG))?;
    returned(context, sum)
}

fn from_real(context: &mut Context, ticks: f64) -> Outcome {
    if ticks.is_nan() {
        return Err(context.throw("ArgumentException", "TimeSpan does not accept floating point Not-a-Number values."));
    }
    finish(context, (ticks.abs() <= i64::MAX as f64).then_some(ticks as i64))
}

fn finish(context: &mut Context, ticks: Option<i64>) -> Outcome {
    let ticks = ticks.ok_or_else(|| context.throw("OverflowException", TOO_LONG))?;
    returned(context, ticks)
}

fn total_milliseconds(_: &mut Context, args: &[Value]) -> Outcome {
    let most = (i64::MAX / MILLISECOND) as f64;
    Ok(Value::double((real(args[0]) / MILLISECOND as f64).clamp(-most, most)))
}

fn add(context: &mut Context, args: &[Value]) -> Outcome {
    finish(context, args[0].as_long().checked_add(args[1].as_long()))
}

fn subtract(context: &mut Context, args: &[Value]) -> Outcome {
    finish(context, args[0].as_long().checked_sub(args[1].as_long()))
}

fn negate(context: &mut Context, args: &[Value]) -> Outcome {
    finish(context, args[0].as_long().checked_neg())
}

fn multiply(context: &mut Context, args: &[Value]) -> Outcome {
    scaled(context, args[1], real(args[0]) * args[1].as_double())
}

fn divide(context: &mut Context, args: &[Value]) -> Outcome {
    scaled(context, args[1], real(args[0]) / args[1].as_double())
}

fn scaled(context: &mut Context, by: Value, ticks: f64) -> Outcome {
    if ticks.is_nan() && !by.as_double().is_nan() {
        return finish(context, None);
    }
    from_real(context, ticks.round_ties_even())
}

fn ratio(_: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::double(real(args[0]) / real(args[1])))
}

fn equals(_: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::bool(args[0].bits == args[1].bits))
}

fn compare(_: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::int(args[0].as_long().cmp(&args[1].as_long()) as i32))
}
