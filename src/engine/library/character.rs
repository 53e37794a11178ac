//! `char`, and the classes and cases of UTF-16 units.

use unicode_general_category::{GeneralCategory, get_general_category};

use super::text::{self, ascii};
use super::{Class, Context, Outcome, Value, bounds, constant, member, number};

/// The tests that take a `char` or a place in a string, those that take only a `char`, and further members.
macro_rules! character_members {
    (
        [$($name:literal => $test:expr),* $(,)?],
        [$($ascii_name:literal => $ascii_test:expr),* $(,)?],
        $($own:expr),* $(,)?
    ) => {
        &[
            $(
                member(concat!("static bool ", $name, "(char c)"), |_, args| Ok(Value::bool($test(args[0].as_char())))),
                member(concat!("static bool ", $name, "(string s, int index)"), |context, args| {
                    Ok(Value::bool($test(unit_at(context, args)?)))
                }),
            )*
            $(
                member(concat!("static bool ", $ascii_name, "(char c)"), |_, args| {
                    Ok(Value::bool($ascii_test(&ascii(args[0].as_char()))))
                }),
            )*
            $($own),*
        ]
    };
}

pub const CLASSES: &[Class] = &[Class::new(
    "System",
    "struct Char : IComparable, IComparable<char>, IEquatable<char>",
    character_members![
        [
            "IsDigit" => is_digit,
            "IsLetter" => is_letter,
            "IsLetterOrDigit" => |unit| is_letter(unit) || is_digit(unit),
            "IsUpper" => |unit| category(unit) == GeneralCategory::UppercaseLetter,
            "IsLower" => is_lower,
            "IsWhiteSpace" => is_white_space,
            "IsNumber" => |unit| major_category(unit) == b'N',
            "IsPunctuation" => |unit| major_category(unit) == b'P',
            "IsSymbol" => |unit| major_category(unit) == b'S',
            "IsSeparator" => |unit| major_category(unit) == b'Z',
            "IsControl" => |unit| category(unit) == GeneralCategory::Control,
            "IsSurrogate" => |unit| matches!(unit, 0xd800..0xe000),
            "IsHighSurrogate" => |unit| matches!(unit, 0xd800..0xdc00),
            "IsLowSurrogate" => |unit| matches!(unit, 0xdc00..0xe000),
        ],
        [
            "IsAscii" => u8::is_ascii,
            "IsAsciiDigit" => u8::is_ascii_digit,
            "IsAsciiHexDigit" => u8::is_ascii_hexdigit,
            "IsAsciiHexDigitLower" => |&byte: &u8| matches!(byte, b'0'..=b'9' | b'a'..=b'f'),
            "IsAsciiHexDigitUpper" => |&byte: &u8| matches!(byte, b'0'..=b'9' | b'A'..=b'F'),
            "IsAsciiLetter" => u8::is_ascii_alphabetic,
            "IsAsciiLetterLower" => u8::is_ascii_lowercase,
            "IsAsciiLetterUpper" => u8::is_ascii_uppercase,
            "IsAsciiLetterOrDigit" => u8::is_ascii_alphanumeric,
        ],
        constant("const char MaxValue", Value::char(u16::MAX)),
        constant("const char MinValue", Value::char(0)),
        member("static bool IsBetween(char c, char minInclusive, char maxInclusive)", |_, args| {
            let above_least = |arg: Value| (arg.bits as u32).wrapping_sub(args[1].bits as u32);
            Ok(Value::bool(above_least(args[0]) <= above_least(args[2])))
        }),
        member("static char ToUpper(char c)", upper),
        member("static char ToUpper(char c, CultureInfo culture)", upper),
        member("static char ToUpperInvariant(char c)", upper),
        member("static char ToLower(char c)", lower),
        member("static char ToLower(char c, CultureInfo culture)", lower),
        member("static char ToLowerInvariant(char c)", lower),
        member("static double GetNumericValue(char c)", |context, args| numeric_value(context, args[0].as_char())),
        member("static double GetNumericValue(string s, int index)", |context, args| {
            let unit = unit_at(context, args)?;
            numeric_value(context, unit)
        }),
        member("static char Parse(string s)", parse),
        member("static bool TryParse(string s, out char result)", |context, args| {
            let unit = only_unit(context.text(args[0]));
            context.store(args[1], Value::char(unit.unwrap_or(0)))?;
            Ok(Value::bool(unit.is_some()))
        }),
        member("static string ConvertFromUtf32(int utf32)", from_code_point),
        member("static string ToString(char c)", text::concat),
        member("string ToString()", text::concat),
        member("string ToString(IFormatProvider provider)", text::to_string),
        member("int CompareTo(char value)", number::compare_to),
        member("int CompareTo(object value)", number::compare_to),
        member("bool Equals(char obj)", number::equals),
        member("bool Equals(object obj)", number::equals),
    ],
)
.missing("ConvertToUtf32 GetTypeCode GetUnicodeCategory IsSurrogatePair")];

#[inline]
pub fn is_digit(unit: u16) -> bool {
    if unit < 0x80 { ascii(unit).is_ascii_digit() } else { category(unit) == GeneralCategory::DecimalNumber }
}

#[inline]
pub fn is_letter(unit: u16) -> bool {
    if unit < 0x80 { ascii(unit).is_ascii_alphabetic() } else { major_category(unit) == b'L' }
}

pub fn is_lower(unit: u16) -> bool {
    category(unit) == GeneralCategory::LowercaseLetter
}

#[inline]
pub fn is_white_space(unit: u16) -> bool {
    char::from_u32(unit.into()).is_some_and(char::is_whitespace)
}

pub fn category(unit: u16) -> GeneralCategory {
    char::from_u32(unit.into()).map_or(GeneralCategory::Surrogate, get_general_category)
}

/// The first letter of the Unicode category, such as `L` for letters.
pub fn major_category(unit: u16) -> u8 {
    category(unit).abbreviation().as_bytes()[0]
}

#[inline]
pub fn to_upper(unit: u16) -> u16 {
    match unit {
        0..0x80 => ascii(unit).to_ascii_uppercase().into(),
        // The invariant culture leaves the dotless i alone.
        0x131 => unit,
        // These Greek letters have a capital of one letter besides that of two.
        0x1f80..=0x1faf => unit | 8,
        0x1fb3 | 0x1fc3 | 0x1ff3 => unit + 9,
        _ => char::from_u32(unit.into()).and_then(|letter| only_letter(letter.to_uppercase())).unwrap_or(unit),
    }
}

#[inline]
pub fn to_lower(unit: u16) -> u16 {
    match unit {
        0..0x80 => ascii(unit).to_ascii_lowercase().into(),
        _ => char::from_u32(unit.into()).and_then(|letter| only_letter(letter.to_lowercase())).unwrap_or(unit),
    }
}

pub fn parse(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "s")?;
    let unit = only_unit(context.text(args[0]));
    unit.map(Value::char).ok_or_else(|| context.throw("FormatException", "String must be exactly one character long."))
}

fn only_letter(mut letters: impl ExactSizeIterator<Item = char>) -> Option<u16> {
    if letters.len() == 1 { u16::try_from(letters.next()?).ok() } else { None }
}

fn only_unit(units: &[u16]) -> Option<u16> {
    if let [unit] = units { Some(*unit) } else { None }
}

fn upper(_: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::char(to_upper(args[0].as_char())))
}

fn lower(_: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::char(to_lower(args[0].as_char())))
}

fn unit_at(context: &mut Context, args: &[Value]) -> Outcome<u16> {
    context.require(args[0], "s")?;
    let unit = context.text(args[0]).get(args[1].as_index()).copied();
    unit.ok_or_else(|| bounds::out_of_range(context, bounds::OUTSIDE_VALID_VALUES, "index"))
}

fn numeric_value(context: &mut Context, unit: u16) -> Outcome {
    match ascii(unit) {
        digit @ b'0'..=b'9' => Ok(Value::double((digit - b'0').into())),
        _ if major_category(unit) == b'N' || unit >= 0x2e80 => {
            Err(context.unsupported("the numeric value of a character outside ASCII"))
        }
        _ => Ok(Value::double(-1.0)),
    }
}

fn from_code_point(context: &mut Context, args: &[Value]) -> Outcome {
    let Some(letter) = char::from_u32(args[0].bits as u32) else {
        let message = "A valid UTF32 value is between 0x000000 and 0x10ffff, inclusive, and should not include \
                       surrogate codepoint values (0x00d800 ~ 0x00dfff).";
        return Err(bounds::out_of_range(context, message, "utf32"));
    };
    context.new_string(letter.encode_utf16(&mut [0; 2]))
}
