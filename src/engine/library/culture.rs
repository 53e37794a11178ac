//! `CultureInfo`: the invariant culture and a few others. Any other is unsupported.

use super::{Behaviour, Class, Context, Layout, Outcome, Value, character, member, text};
use crate::engine::types::{Category, TypeId};

/// The place among [`Context::globals`] of the current culture's position in [`CULTURES`].
const CURRENT: usize = 0;

/// In a pattern `n` stands for the number.
pub struct Culture {
    pub name: &'static str,
    pub decimal_separator: u16,
    pub group_separator: u16,
    /// Of `F`, `N` and `P` without a precision.
    pub default_decimals: usize,
    pub currency_symbol: &'static str,
    /// For a positive and for a negative number, as is `percent`.
    pub currency: [&'static str; 2],
    pub percent: [&'static str; 2],
    pub infinity: &'static str,
    pub date_separator: &'static str,
    pub short_date: &'static str,
    pub day_names: [&'static str; 7],
    /// Its months and its alphabetical order are those of the invariant culture.
    pub is_english: bool,
}

pub const INVARIANT: Culture = Culture {
    name: "",
    decimal_separator: b'.' as u16,
    group_separator: b',' as u16,
    default_decimals: 2,
    currency_symbol: "¤",
    currency: ["¤n", "(¤n)"],
    percent: ["n %", "-n %"],
    infinity: "Infinity",
    date_separator: "/",
    short_date: "MM/dd/yyyy",
    day_names: ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"],
    is_english: true,
};

const AMERICAN: Culture = Culture {
    name: "en-US",
    default_decimals: 3,
    currency_symbol: "$",
    currency: ["$n", "-$n"],
    percent: ["n%", "-n%"],
    infinity: "∞",
    short_date: "M/d/yyyy",
    ..INVARIANT
};

static CULTURES: [Culture; 5] = [
    INVARIANT,
    AMERICAN,
    Culture { name: "en-GB", currency_symbol: "£", currency: ["£n", "-£n"], short_date: "dd/MM/yyyy", ..AMERICAN },
    Culture {
        name: "bg-BG",
        decimal_separator: b',' as u16,
        group_separator: 0xa0,
        currency_symbol: "лв.",
        currency: ["n лв.", "-n лв."],
        date_separator: ".",
        short_date: "d.MM.yyyy 'г'.",
        day_names: ["неделя", "понеделник", "вторник", "сряда", "четвъртък", "петък", "събота"],
        is_english: false,
        ..AMERICAN
    },
    Culture {
        name: "de-DE",
        decimal_separator: b',' as u16,
        group_separator: b'.' as u16,
        currency_symbol: "€",
        currency: ["n €", "-n €"],
        percent: INVARIANT.percent,
        date_separator: ".",
        short_date: "dd.MM.yyyy",
        day_names: ["Sonntag", "Montag", "Dienstag", "Mittwoch", "Donnerstag", "Freitag", "Samstag"],
        is_english: false,
        ..AMERICAN
    },
];

pub const CLASSES: &[Class] = &[
    Class::new("System", "interface IFormatProvider", &[]).missing("GetFormat"),
    Class::new(
        "System.Globalization",
        "class CultureInfo : IFormatProvider",
        &[
            member("new(string name)", by_name),
            member("new(string name, bool useUserOverride)", by_name),
            member("static CultureInfo GetCultureInfo(string name)", by_name),
            member("static CultureInfo CreateSpecificCulture(string name)", by_name),
            member("static get CultureInfo InvariantCulture", |context, _| new(context, 0)),
            member("static get CultureInfo InstalledUICulture", |context, _| new(context, 0)),
            member("static get CultureInfo CurrentCulture", get_current),
            member("static set CultureInfo CurrentCulture", set_current),
            member("get string Name", |context, args| context.new_str(of(context, args[0]).name)),
            member("get NumberFormatInfo NumberFormat", part),
            member("get DateTimeFormatInfo DateTimeFormat", part),
            member("get TextInfo TextInfo", part),
        ],
    )
    .behaving(Behaviour {
        text: Some(|context, value, text| {
            text::push_str(text, of(context, value).name);
            Ok(())
        }),
        equals: Some(|context, left, right| Ok(context.wide(left) == context.wide(right))),
        hash: Some(|context, value| Ok(context.wide(value)[0].into())),
        compare: None,
    })
    .missing(
        "new Calendar ClearCachedData Clone CompareInfo CultureTypes CurrentUICulture DefaultThreadCurrentCulture \
         DefaultThreadCurrentUICulture DisplayName EnglishName GetConsoleFallbackUICulture GetCultureInfo \
         GetCultureInfoByIetfLanguageTag GetCultures GetFormat IetfLanguageTag IsNeutralCulture IsReadOnly \
         KeyboardLayoutId LCID NativeName OptionalCalendars Parent ReadOnly ThreeLetterISOLanguageName \
         ThreeLetterWindowsLanguageName TwoLetterISOLanguageName UseUserOverride NumberFormat DateTimeFormat",
    ),
    Class::new(
        "System.Globalization",
        "class NumberFormatInfo : IFormatProvider",
        &[
            member("static get NumberFormatInfo InvariantInfo", |context, _| new(context, 0)),
            member("static get NumberFormatInfo CurrentInfo", get_current),
        ],
    )
    .missing(
        "new Clone CurrencyDecimalDigits CurrencyDecimalSeparator CurrencyGroupSeparator CurrencyGroupSizes \
         CurrencyNegativePattern CurrencyPositivePattern CurrencySymbol DigitSubstitution GetFormat GetInstance \
         IsReadOnly NaNSymbol NativeDigits NegativeInfinitySymbol NegativeSign NumberDecimalDigits \
         NumberDecimalSeparator NumberGroupSeparator NumberGroupSizes NumberNegativePattern PerMilleSymbol \
         PercentDecimalDigits PercentDecimalSeparator PercentGroupSeparator PercentGroupSizes PercentNegativePattern \
         PercentPositivePattern PercentSymbol PositiveInfinitySymbol PositiveSign ReadOnly",
    ),
    Class::new(
        "System.Globalization",
        "class DateTimeFormatInfo : IFormatProvider",
        &[
            member("static get DateTimeFormatInfo InvariantInfo", |context, _| new(context, 0)),
            member("static get DateTimeFormatInfo CurrentInfo", get_current),
            member("string GetDayName(DayOfWeek dayofweek)", |context, args| {
                let name = of(context, args[0]).day_names.get(args[1].as_index());
                let name = name.ok_or_else(|| context.unsupported("the name of a day outside the week"))?;
                context.new_str(name)
            }),
            member("string GetMonthName(int month)", |context, args| {
                let name = super::time::MONTH_NAMES.get(args[1].as_index().wrapping_sub(1));
                let name = name.filter(|_| of(context, args[0]).is_english);
                let name = name.ok_or_else(|| context.unsupported("the name of this month in this culture"))?;
                context.new_str(name)
            }),
        ],
    )
    .missing(
        "new AMDesignator AbbreviatedDayNames AbbreviatedMonthGenitiveNames AbbreviatedMonthNames Calendar \
         CalendarWeekRule Clone DateSeparator DayNames FirstDayOfWeek FullDateTimePattern GetAbbreviatedDayName \
         GetAbbreviatedEraName GetAbbreviatedMonthName GetAllDateTimePatterns GetEra GetEraName GetFormat GetInstance \
         GetShortestDayName IsReadOnly LongDatePattern LongTimePattern MonthDayPattern MonthGenitiveNames MonthNames \
         NativeCalendarName PMDesignator RFC1123Pattern ReadOnly SetAllDateTimePatterns ShortDatePattern \
         ShortTimePattern ShortestDayNames SortableDateTimePattern TimeSeparator UniversalSortableDateTimePattern \
         YearMonthPattern",
    ),
    Class::new(
        "System.Globalization",
        "class TextInfo",
        &[
            member("char ToUpper(char c)", |_, args| Ok(Value::char(character::to_upper(args[1].as_char())))),
            member("char ToLower(char c)", |_, args| Ok(Value::char(character::to_lower(args[1].as_char())))),
            member("string ToUpper(string str)", |context, args| {
                let string = context.require(args[1], "str")?;
                super::string::map(context, string, character::to_upper)
            }),
            member("string ToLower(string str)", |context, args| {
                let string = context.require(args[1], "str")?;
                super::string::map(context, string, character::to_lower)
            }),
            member("string ToTitleCase(string str)", to_title_case),
        ],
    )
    .missing(
        "ANSICodePage Clone CultureName EBCDICCodePage IsReadOnly IsRightToLeft LCID ListSeparator MacCodePage \
         OEMCodePage ReadOnly",
    ),
    Class::new(
        "System.Threading",
        "class Thread",
        &[
            member("static get Thread CurrentThread", |context, _| new(context, 0)),
            member("get CultureInfo CurrentCulture", get_current),
            member("set CultureInfo CurrentCulture", set_current),
        ],
    )
    .missing(
        "new Abort CurrentPrincipal CurrentUICulture GetCurrentProcessorId Interrupt IsAlive IsBackground \
         IsThreadPoolThread Join ManagedThreadId MemoryBarrier Name Priority Resume Sleep SpinWait Start Suspend \
         ThreadState Yield",
    ),
];

#[inline]
pub fn current(context: &mut Context) -> &'static Culture {
    &CULTURES[context.globals()[CURRENT].as_index() % CULTURES.len()]
}

/// The culture of the format provider among these arguments, whose others are strings, arrays, enums or null.
#[inline]
pub fn among(context: &mut Context, args: &[Value]) -> &'static Culture {
    let is_provider =
        |arg: &&Value| arg.ty > TypeId::OBJECT_ARRAY && context.types().category(arg.ty) == Category::Class;
    match args.iter().find(is_provider) {
        Some(&provider) => of(context, provider),
        None => current(context),
    }
}

fn of(context: &Context, provider: Value) -> &'static Culture {
    &CULTURES[context.wide(provider)[0] as usize % CULTURES.len()]
}

fn new(context: &mut Context, position: usize) -> Outcome {
    let (value, object) = context.allocate(context.returns, Layout::Opaque, 0)?;
    object.words[0] = position as u32;
    Ok(value)
}

fn part(context: &mut Context, args: &[Value]) -> Outcome {
    new(context, context.wide(args[0])[0] as usize)
}

fn by_name(context: &mut Context, args: &[Value]) -> Outcome {
    let name = context.require(args[0], "name")?;
    let is_named = |culture: &Culture| text::strip_word(context.text(name), culture.name) == Some(&[]);
    match CULTURES.iter().position(is_named) {
        Some(position) => new(context, position),
        None => Err(context.unsupported(format!("the culture '{}'", context.utf8(name)))),
    }
}

fn get_current(context: &mut Context, _: &[Value]) -> Outcome {
    let position = context.globals()[CURRENT].as_index();
    new(context, position)
}

fn set_current(context: &mut Context, args: &[Value]) -> Outcome {
    let culture = context.require(args[args.len() - 1], "value")?;
    context.globals()[CURRENT] = Value::uint(context.wide(culture)[0]);
    Ok(Value::VOID)
}

/// A word runs from a letter over letters, digits and apostrophes. One that is all capitals is left alone.
fn to_title_case(context: &mut Context, args: &[Value]) -> Outcome {
    let string = context.require(args[1], "str")?;
    context.build_string(|context, text| {
        text::append_text_of(context, string, text)?;
        context.charge(2 * text.len())?;
        let is_in_word = |&unit: &u16| character::is_letter(unit) || matches!(text::ascii(unit), b'0'..=b'9' | b'\'');
        for word in text.split_mut(|unit| !is_in_word(unit)) {
            let start = word.iter().position(|&unit| character::is_letter(unit)).unwrap_or(word.len());
            let word = &mut word[start..];
            let is_lower = |&unit: &u16| character::is_lower(unit) || text::ascii(unit) == b'\'';
            let first_lower = word.iter().position(is_lower);
            let kept = match first_lower {
                Some(at) if text::ascii(word[at]) == b'\'' => at,
                Some(_) => 0,
                None => word.len(),
            };
            word[kept..].iter_mut().for_each(|unit| *unit = character::to_lower(*unit));
            word.iter_mut().take(1).for_each(|unit| *unit = character::to_upper(*unit));
        }
        Ok(())
    })
}
