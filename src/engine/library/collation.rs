//! The orders of strings: ordinal, and that of the invariant culture, in which `a < A < b < B`.
//!
//! The latter is the Unicode collation algorithm: letters decide first, then accents, then case. It is known here for
//! ASCII, the common Latin letters with accents, Greek and Cyrillic. An order that depends on more is unsupported.

use std::cmp::Ordering;
use std::sync::LazyLock;

use super::character::{self, to_lower, to_upper};
use super::{Context, Outcome, Value, culture};

/// Groups of letters between spaces. Those in a group differ only in their accent. Capitals follow from them.
const ORDER: &str = "_ - – — , ; : ! ¡ ? ¿ . · ' ‘ ’ \" “ ” „ « » ( ) [ ] { } § ¶ @ * / \\ & # % • ` ´ ^ ¯ ¨ ¸ ° © ® \
    + ± ÷ × < = > ¬ | ¦ ~ ¤ ¢ $ £ ¥ € 0 1 2 3 4 5 6 7 8 9 aáàăâåäãąā b cćĉčċç dďđð eéèĕêěëėęē f gğĝġģ hĥħ iíìĭîïĩįī ı \
    jĵ kķ lĺľļł m nńňñņ ŋ oóòŏôöőõøō p q rŕřŗ sśŝšş tťţ ŧ uúùŭûůüűũųū v wŵ x yýŷÿ zźžż þ αά β γ δ εέ ζ ηή θ ιί κ λ μ \
    ν ξ οό π ρ σ τ υύ φ χ ψ ωώ а б в гѓґ д ђ еѐё є ж з ѕ иѝ ії й ј кќ л љ м н њ о п р с т ћ уў ф х ц ч џ ш щ ъ ы ь э \
    ю я";
const WHITE_SPACE: &str = "\t\n\u{b}\u{c}\r ";
const TABLE_SIZE: usize = 0x20ad;

/// The letter is 0 for a unit that is not known.
#[derive(Clone, Copy, Default)]
struct Weight {
    letter: u8,
    accent: u8,
    case: u8,
}

static WEIGHTS: LazyLock<Vec<Weight>> = LazyLock::new(|| {
    let mut weights = vec![Weight::default(); TABLE_SIZE];
    let groups = WHITE_SPACE.split_inclusive(|_| true).chain(ORDER.split(' '));
    for (letter, group) in (1..=u8::MAX).zip(groups) {
        for (accent, unit) in (0..).zip(group.encode_utf16()) {
            weights[usize::from(to_upper(unit))] = Weight { letter, accent, case: 1 };
            weights[usize::from(unit)] = Weight { letter, accent, case: 0 };
        }
    }
    weights
});

/// Orders two strings as the current culture does. Null comes first.
pub fn compare(context: &mut Context, left: Value, right: Value, ignore_case: bool) -> Outcome<Ordering> {
    if left.is_null() || right.is_null() {
        return Ok(right.is_null().cmp(&left.is_null()));
    }
    let is_english = culture::current(context).is_english;
    context.charge(4 + (context.text(left).len() + context.text(right).len()) / 4)?;
    let (left, right) = (context.text(left), context.text(right));
    let is_known = is_english || left.iter().chain(right).all(|&unit| unit < 0x80);
    let order = by_culture(left, right, ignore_case).filter(|_| is_known);
    order.ok_or_else(|| context.unsupported("the alphabetical order of these characters"))
}

fn by_culture(left: &[u16], right: &[u16], ignore_case: bool) -> Option<Ordering> {
    let weights = &*WEIGHTS;
    let weigh = |unit: u16| weights.get(usize::from(unit)).copied().filter(|weight| weight.letter != 0);
    let mut left = left.iter().copied().filter(|&unit| !is_ignored(unit));
    let mut right = right.iter().copied().filter(|&unit| !is_ignored(unit));
    let (mut accents, mut cases) = (Ordering::Equal, Ordering::Equal);
    loop {
        match (left.next(), right.next()) {
            (None, None) => return Some(if ignore_case { accents } else { accents.then(cases) }),
            (Some(one), Some(other)) if one == other => {}
            (Some(one), Some(other)) => {
                let (one, other) = (weigh(one)?, weigh(other)?);
                if one.letter != other.letter {
                    return Some(one.letter.cmp(&other.letter));
                }
                accents = accents.then(one.accent.cmp(&other.accent));
                cases = cases.then(one.case.cmp(&other.case));
            }
            (Some(one), None) => return weigh(one).map(|_| Ordering::Greater),
            (None, Some(other)) => return weigh(other).map(|_| Ordering::Less),
        }
    }
}

/// Cultures pass over most control characters.
#[inline]
pub fn is_ignored(unit: u16) -> bool {
    matches!(unit, 0..=8 | 0xe..=0x1f | 0x7f..=0x84 | 0x86..=0x9f | 0xad | 0x200b..=0x200f | 0xfeff)
}

/// Whether a culture's search treats the unit as an ordinal search does.
#[inline]
pub fn is_searched_plainly(unit: u16, ignore_case: bool) -> bool {
    if unit < 0x80 {
        return !is_ignored(unit);
    }
    if ignore_case {
        return WEIGHTS.get(usize::from(to_lower(unit))).is_some_and(|weight| weight.letter != 0);
    }
    !matches!(character::major_category(unit), b'M' | b'C')
}

/// As `string.CompareOrdinal`, which reads two units at a time and so may count the zero that ends a string.
pub fn ordinal(left: &[u16], right: &[u16]) -> i32 {
    let unit = |units: &[u16], at: usize| i32::from(units.get(at).copied().unwrap_or(0));
    let compared = left.len().min(right.len()).max(1).next_multiple_of(2);
    let difference = (0..compared).map(|at| unit(left, at) - unit(right, at)).find(|&difference| difference != 0);
    difference.unwrap_or(left.len() as i32 - right.len() as i32)
}

pub fn ordinal_ignoring_case(left: &[u16], right: &[u16]) -> i32 {
    let mut differences = left.iter().zip(right).map(|(&one, &other)| i32::from(fold(one)) - i32::from(fold(other)));
    differences.find(|&difference| difference != 0).unwrap_or(left.len() as i32 - right.len() as i32)
}

/// The unit as a comparison that ignores case sees it. The long s is no `S` there.
#[inline]
pub fn fold(unit: u16) -> u16 {
    if unit == 0x17f { unit } else { to_upper(unit) }
}
