//! `BigInteger`. Each operation pays by the size of its operands before it starts.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{FromPrimitive, One, Signed, ToPrimitive, Zero};

use super::culture::{self, Culture};
use super::number::{self, Digits, Format, style};
use super::{Behaviour, Class, Context, Member, Outcome, Stop, Value, bounds, decimal, member, text};
use crate::engine::types::TypeId;

static ZERO: BigInt = BigInt::ZERO;
/// The fuel of any operation, which allocates.
const OPERATION: usize = 24;

pub const CLASSES: &[Class] = &[Class::new(
    "System.Numerics",
    "struct BigInteger : IComparable, IComparable<BigInteger>, IEquatable<BigInteger>",
    MEMBERS,
)
.behaving(Behaviour {
    text: Some(|context, value, text| append(context, value, &[], &culture::INVARIANT, text)),
    equals: Some(|context, left, right| Ok(order(context, left, right)?.is_eq())),
    hash: Some(|context, value| {
        context.charge(words(context, value))?;
        Ok(rustc_hash::FxBuildHasher.hash_one(read(context, value)))
    }),
    compare: Some(order),
})
.missing(
    "new Clamp CopySign CreateChecked CreateSaturating CreateTruncating DivRem GetBitLength GetByteCount \
     IsEvenInteger IsNegative IsOddInteger IsPositive IsPow2 LeadingZeroCount Log Log10 Log2 MaxMagnitude MinMagnitude \
     PopCount RotateLeft RotateRight ToByteArray TrailingZeroCount TryFormat TryWriteBytes",
)];

#[rustfmt::skip]
const MEMBERS: &[Member] = &[
    member("new(int value)", from_number),
    member("new(uint value)", from_number),
    member("new(long value)", from_number),
    member("new(ulong value)", from_number),
    member("new(float value)", from_number),
    member("new(double value)", from_number),
    member("new(decimal value)", from_number),
    member("implicit BigInteger(char value)", from_number),
    member("implicit BigInteger(sbyte value)", from_number),
    member("implicit BigInteger(byte value)", from_number),
    member("implicit BigInteger(short value)", from_number),
    member("implicit BigInteger(ushort value)", from_number),
    member("implicit BigInteger(int value)", from_number),
    member("implicit BigInteger(uint value)", from_number),
    member("implicit BigInteger(long value)", from_number),
    member("implicit BigInteger(ulong value)", from_number),
    member("explicit BigInteger(float value)", from_number),
    member("explicit BigInteger(double value)", from_number),
    member("explicit BigInteger(decimal value)", from_number),
    member("explicit char(BigInteger value)", to_integer),
    member("explicit sbyte(BigInteger value)", to_integer),
    member("explicit byte(BigInteger value)", to_integer),
    member("explicit short(BigInteger value)", to_integer),
    member("explicit ushort(BigInteger value)", to_integer),
    member("explicit int(BigInteger value)", to_integer),
    member("explicit uint(BigInteger value)", to_integer),
    member("explicit long(BigInteger value)", to_integer),
    member("explicit ulong(BigInteger value)", to_integer),
    member("explicit float(BigInteger value)", |context, args| Ok(Value::float(to_double(context, args[0])? as f32))),
    member("explicit double(BigInteger value)", |context, args| to_double(context, args[0]).map(Value::double)),
    member("explicit decimal(BigInteger value)", to_decimal),

    member("static get BigInteger Zero", |context, _| new(context, BigInt::ZERO)),
    member("static get BigInteger One", |context, _| new(context, 1.into())),
    member("static get BigInteger MinusOne", |context, _| new(context, (-1).into())),
    member("get bool IsZero", |context, args| Ok(Value::bool(read(context, args[0]).is_zero()))),
    member("get bool IsOne", |context, args| Ok(Value::bool(read(context, args[0]).is_one()))),
    member("get bool IsEven", |context, args| Ok(Value::bool(read(context, args[0]).is_even()))),
    member("get bool IsPowerOfTwo", is_power_of_two),
    member("get int Sign", |context, args| Ok(Value::int(read(context, args[0]).cmp(&ZERO) as i32))),

    member("operator BigInteger +(BigInteger left, BigInteger right)", add),
    member("operator BigInteger -(BigInteger left, BigInteger right)", subtract),
    member("operator BigInteger *(BigInteger left, BigInteger right)", multiply),
    member("operator BigInteger /(BigInteger dividend, BigInteger divisor)", divide),
    member("operator BigInteger %(BigInteger dividend, BigInteger divisor)", remainder),
    member("operator BigInteger &(BigInteger left, BigInteger right)", |context, args| {
        linear(context, args, |one, other| one & other)
    }),
    member("operator BigInteger |(BigInteger left, BigInteger right)", |context, args| {
        linear(context, args, |one, other| one | other)
    }),
    member("operator BigInteger ^(BigInteger left, BigInteger right)", |context, args| {
        linear(context, args, |one, other| one ^ other)
    }),
    member("operator BigInteger <<(BigInteger value, int shift)", |context, args| {
        shift(context, args[0], args[1].as_long())
    }),
    member("operator BigInteger >>(BigInteger value, int shift)", |context, args| {
        shift(context, args[0], -args[1].as_long())
    }),
    member("operator BigInteger +(BigInteger value)", |_, args| Ok(args[0])),
    member("operator BigInteger -(BigInteger value)", |context, args| unary(context, args, |value| -value)),
    member("operator BigInteger ~(BigInteger value)", |context, args| unary(context, args, |value| !value)),
    member("operator BigInteger ++(BigInteger value)", |context, args| unary(context, args, |value| value + 1)),
    member("operator BigInteger --(BigInteger value)", |context, args| unary(context, args, |value| value - 1)),
    member("operator bool ==(BigInteger left, BigInteger right)", |context, args| test(context, args, Ordering::is_eq)),
    member("operator bool !=(BigInteger left, BigInteger right)", |context, args| test(context, args, Ordering::is_ne)),
    member("operator bool <(BigInteger left, BigInteger right)", |context, args| test(context, args, Ordering::is_lt)),
    member("operator bool <=(BigInteger left, BigInteger right)", |context, args| test(context, args, Ordering::is_le)),
    member("operator bool >(BigInteger left, BigInteger right)", |context, args| test(context, args, Ordering::is_gt)),
    member("operator bool >=(BigInteger left, BigInteger right)", |context, args| test(context, args, Ordering::is_ge)),

    member("static BigInteger Add(BigInteger left, BigInteger right)", add),
    member("static BigInteger Subtract(BigInteger left, BigInteger right)", subtract),
    member("static BigInteger Multiply(BigInteger left, BigInteger right)", multiply),
    member("static BigInteger Divide(BigInteger dividend, BigInteger divisor)", divide),
    member("static BigInteger Remainder(BigInteger dividend, BigInteger divisor)", remainder),
    member("static BigInteger DivRem(BigInteger dividend, BigInteger divisor, out BigInteger remainder)", divide_into),
    member("static BigInteger Negate(BigInteger value)", |context, args| unary(context, args, |value| -value)),
    member("static BigInteger Abs(BigInteger value)", |context, args| unary(context, args, BigInt::abs)),
    member("static BigInteger Max(BigInteger left, BigInteger right)", |context, args| {
        linear(context, args, |one, other| one.max(other).clone())
    }),
    member("static BigInteger Min(BigInteger left, BigInteger right)", |context, args| {
        linear(context, args, |one, other| one.min(other).clone())
    }),
    member("static BigInteger Pow(BigInteger value, int exponent)", power),
    member("static BigInteger ModPow(BigInteger value, BigInteger exponent, BigInteger modulus)", modular_power),
    member("static BigInteger GreatestCommonDivisor(BigInteger left, BigInteger right)", greatest_common_divisor),
    member("static int Compare(BigInteger left, BigInteger right)", compare),
    member("int CompareTo(BigInteger other)", compare),
    member("bool Equals(BigInteger other)", |context, args| test(context, args, Ordering::is_eq)),

    member("static BigInteger Parse(string value)", parse),
    member("static BigInteger Parse(string value, NumberStyles style)", parse),
    member("static BigInteger Parse(string value, IFormatProvider provider)", parse),
    member("static BigInteger Parse(string value, NumberStyles style, IFormatProvider provider)", parse),
    member("static bool TryParse(string value, out BigInteger result)", try_parse),
    member(
        "static bool TryParse(string value, NumberStyles style, IFormatProvider provider, out BigInteger result)",
        try_parse,
    ),
    member("string ToString()", text::concat),
    member("string ToString(string format)", text::to_string),
    member("string ToString(IFormatProvider provider)", text::to_string),
    member("string ToString(string format, IFormatProvider provider)", text::to_string),
];

pub fn append(
    context: &mut Context,
    value: Value,
    format: &[u16],
    culture: &Culture,
    text: &mut Vec<u16>,
) -> Outcome<()> {
    let size = words(context, value);
    context.charge(OPERATION + size.saturating_mul(size + 40))?;
    text::make_room(context, text, 64 * size)?;
    let format = Format::read(context, format, text)?;
    let value = read(context, value);
    let (digits, width, filler) = match format {
        Format::Standard { letter: b'D' | b'd' | b'G' | b'g' | b'R' | b'r', precision } => {
            text.extend(value.is_negative().then_some(u16::from(b'-')));
            (value.magnitude().to_string(), precision, '0')
        }
        Format::Standard { letter: letter @ (b'X' | b'x' | b'B' | b'b'), precision } => {
            // Two's complement, in as few digits as show the sign.
            let digit_bits = if letter.eq_ignore_ascii_case(&b'X') { 4 } else { 1 };
            let count = if value.is_negative() { (!value).bits() } else { value.bits() } as usize / digit_bits + 1;
            let pattern = value.mod_floor(&(BigInt::one() << (count * digit_bits)));
            let mut digits = pattern.to_str_radix(1 << digit_bits);
            if letter == b'X' {
                digits.make_ascii_uppercase();
            }
            let filler = match letter {
                _ if !value.is_negative() => '0',
                b'X' => 'F',
                b'x' => 'f',
                _ => '1',
            };
            (digits, precision.max(Some(count)), filler)
        }
        _ => {
            let digits = value.magnitude().to_string().trim_start_matches('0').as_bytes().into();
            let mut number = Digits { digits, is_negative: value.is_negative(), ..Digits::default() };
            number.scale = number.digits.len() as i32;
            return number::append_digits(context, number, format, culture, text);
        }
    };
    text.resize(text.len() + width.unwrap_or(0).saturating_sub(digits.len()), filler as u16);
    text::push_ascii(text, digits.as_bytes());
    Ok(())
}

fn read<'a>(context: &'a Context, value: Value) -> &'a BigInt {
    context.foreign(value).unwrap_or(&ZERO)
}

fn words(context: &Context, value: Value) -> usize {
    read(context, value).bits() as usize / 64 + 1
}

/// The value has the type that the running member returns.
fn new(context: &mut Context, value: BigInt) -> Outcome {
    new_as(context, context.returns, value)
}

fn new_as(context: &mut Context, ty: TypeId, value: BigInt) -> Outcome {
    context.charge(OPERATION)?;
    let bytes = size_of::<BigInt>() + value.bits() as usize / 8;
    context.new_foreign(ty, value, bytes)
}

fn from_number(context: &mut Context, args: &[Value]) -> Outcome {
    let value = match args[0].ty {
        TypeId::DECIMAL => decimal::read(context, args[0]).trunc().mantissa().into(),
        TypeId::FLOAT | TypeId::DOUBLE => BigInt::from_f64(args[0].as_double()).ok_or_else(|| {
            let is_nan = args[0].as_double().is_nan();
            let message = if is_nan { "The value is not a number." } else { "BigInteger cannot represent infinity." };
            context.throw("OverflowException", message)
        })?,
        _ => number::integer_of(args[0]).into(),
    };
    new(context, value)
}

/// A type narrower than `int` goes through `int`.
fn to_integer(context: &mut Context, args: &[Value]) -> Outcome {
    let (ty, integer) = (context.returns, read(context, args[0]).to_i128().unwrap_or(i128::MAX));
    number::integer_value(ty, integer).ok_or_else(|| match number::integer_bits(ty) {
        32.. => number::overflow(context, ty),
        _ if number::integer_value(TypeId::INT, integer).is_none() => number::overflow(context, TypeId::INT),
        _ => Stop::Overflow,
    })
}

/// .NET drops the bits that do not fit, and does not round.
fn to_double(context: &mut Context, value: Value) -> Outcome<f64> {
    context.charge(OPERATION + words(context, value))?;
    let value = read(context, value);
    let dropped = value.bits().saturating_sub(f64::MANTISSA_DIGITS.into());
    let magnitude = (value.magnitude() >> dropped << dropped).to_f64().unwrap_or(f64::INFINITY);
    Ok(if value.is_negative() { -magnitude } else { magnitude })
}

fn to_decimal(context: &mut Context, args: &[Value]) -> Outcome {
    let value = read(context, args[0]);
    let converted = value.magnitude().to_u128().and_then(|whole| decimal::from_parts(whole, 0, value.is_negative()));
    let converted = converted.ok_or_else(|| number::overflow(context, TypeId::DECIMAL))?;
    decimal::new(context, converted)
}

fn is_power_of_two(context: &mut Context, args: &[Value]) -> Outcome {
    context.charge(words(context, args[0]))?;
    let value = read(context, args[0]);
    Ok(Value::bool(value.is_positive() && value.magnitude().count_ones() == 1))
}

fn order(context: &mut Context, left: Value, right: Value) -> Outcome<Ordering> {
    context.charge(words(context, left).min(words(context, right)) / 2)?;
    Ok(read(context, left).cmp(read(context, right)))
}

fn compare(context: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::int(order(context, args[0], args[1])? as i32))
}

fn test(context: &mut Context, args: &[Value], holds: fn(Ordering) -> bool) -> Outcome {
    Ok(Value::bool(holds(order(context, args[0], args[1])?)))
}

fn unary(context: &mut Context, args: &[Value], operation: fn(&BigInt) -> BigInt) -> Outcome {
    context.charge(words(context, args[0]) / 2)?;
    new(context, operation(read(context, args[0])))
}

fn linear(context: &mut Context, args: &[Value], operation: fn(&BigInt, &BigInt) -> BigInt) -> Outcome {
    context.charge(words(context, args[0]).max(words(context, args[1])) / 2)?;
    new(context, operation(read(context, args[0]), read(context, args[1])))
}

fn quadratic(context: &mut Context, args: &[Value], operation: fn(&BigInt, &BigInt) -> BigInt) -> Outcome {
    context.charge(words(context, args[0]).saturating_mul(words(context, args[1])) / 4)?;
    linear(context, args, operation)
}

fn division(context: &mut Context, args: &[Value], operation: fn(&BigInt, &BigInt) -> BigInt) -> Outcome {
    context.charge(2 * words(context, args[0]))?;
    if read(context, args[1]).is_zero() { Err(Stop::DivideByZero) } else { quadratic(context, args, operation) }
}

fn add(context: &mut Context, args: &[Value]) -> Outcome {
    linear(context, args, |left, right| left + right)
}

fn subtract(context: &mut Context, args: &[Value]) -> Outcome {
    linear(context, args, |left, right| left - right)
}

fn multiply(context: &mut Context, args: &[Value]) -> Outcome {
    quadratic(context, args, |left, right| left * right)
}

fn divide(context: &mut Context, args: &[Value]) -> Outcome {
    division(context, args, |left, right| left / right)
}

fn remainder(context: &mut Context, args: &[Value]) -> Outcome {
    division(context, args, |left, right| left % right)
}

fn divide_into(context: &mut Context, args: &[Value]) -> Outcome {
    let rest = remainder(context, args)?;
    context.store(args[2], rest)?;
    divide(context, args)
}

fn greatest_common_divisor(context: &mut Context, args: &[Value]) -> Outcome {
    let size = words(context, args[0]).max(words(context, args[1]));
    context.charge(size.saturating_mul(size + 4).saturating_mul(32))?;
    linear(context, args, BigInt::gcd)
}

/// To the left if `count` is positive.
fn shift(context: &mut Context, value: Value, count: i64) -> Outcome {
    let size = words(context, value) + count.max(0) as usize / 64;
    context.afford(8 * size)?;
    context.charge(size / 2)?;
    let value = read(context, value);
    new(context, if count >= 0 { value << count } else { value >> -count })
}

fn power(context: &mut Context, args: &[Value]) -> Outcome {
    let exponent = bounds::non_negative(context, args[1], "exponent")?;
    let bits = read(context, args[0]).bits() as usize;
    let size = if bits <= 1 { 1 } else { bits.saturating_mul(exponent) / 64 + 1 };
    context.charge(size.saturating_mul(size) / 16 + 4 * OPERATION)?;
    new(context, read(context, args[0]).pow(exponent as u32))
}

fn modular_power(context: &mut Context, args: &[Value]) -> Outcome {
    if read(context, args[1]).is_negative() {
        let exponent = text::concat(context, &args[1..2]).map(|string| context.utf8(string))?;
        let message = format!("exponent ('{exponent}') must be a non-negative value.");
        return Err(bounds::out_of_range_value(context, &message, "exponent", exponent));
    }
    if read(context, args[2]).is_zero() {
        return Err(Stop::DivideByZero);
    }
    let size = words(context, args[2]) + 4;
    let steps = (64 * words(context, args[1])).saturating_mul(size).saturating_add(words(context, args[0]));
    context.charge(steps.saturating_mul(size))?;
    let [value, exponent, modulus] = [args[0], args[1], args[2]].map(|arg| read(context, arg));
    let sign = if value.is_negative() && exponent.is_odd() { Sign::Minus } else { Sign::Plus };
    new(context, BigInt::from_biguint(sign, value.magnitude().modpow(exponent.magnitude(), modulus.magnitude())))
}

fn parse(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "value")?;
    let value = scan(context, args)?;
    let value = value.ok_or_else(|| context.throw("FormatException", "The value could not be parsed."))?;
    new(context, value)
}

fn try_parse(context: &mut Context, args: &[Value]) -> Outcome {
    let (args, result) = args.split_at(args.len() - 1);
    let value = scan(context, args)?;
    let is_number = value.is_some();
    let value = new_as(context, context.library_type("BigInteger"), value.unwrap_or_default())?;
    context.store(result[0], value)?;
    Ok(Value::bool(is_number))
}

fn scan(context: &mut Context, args: &[Value]) -> Outcome<Option<BigInt>> {
    let culture = culture::among(context, &args[1..]);
    let styles = number::styles_among(context, &args[1..]).unwrap_or(style::INTEGER);
    if styles > style::ANY {
        return Err(context.unsupported("reading a BigInteger in another base"));
    }
    let length = context.text(args[0]).len();
    context.charge(2 * length + (length / 19).saturating_pow(2))?;
    let Some(number) = number::scan(context.text(args[0]), styles, culture) else { return Ok(None) };
    if number.scale != number.digits.len() as i32 {
        return Err(context.unsupported("reading a BigInteger with a fraction or an exponent"));
    }
    let magnitude = BigInt::parse_bytes(&number.digits, 10).unwrap_or_default();
    Ok(Some(if number.is_negative { -magnitude } else { magnitude }))
}
