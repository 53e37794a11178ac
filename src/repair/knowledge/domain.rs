//! What the tests show of one input's range, and new values within it.
//!
//! An exercise never states which inputs are legal, so whatever holds in all its tests is taken to be a rule: the
//! bounds of a number, the letters of a text, that a list is sorted or has no repeats.

use fastrand::Rng;
use serde_json::Value as Json;

use super::phrases::Phrases;

pub enum Domain {
    Integer {
        least: i64,
        most: i64,
        seen: Vec<Json>,
    },
    Text {
        letters: Vec<Json>,
        shortest: usize,
        longest: usize,
    },
    List {
        items: Box<Domain>,
        shortest: usize,
        longest: usize,
        is_sorted: bool,
        is_distinct: bool,
    },
    /// A list that always has the same few places, each with a meaning of its own.
    Record(Vec<Domain>),
    Phrases(Phrases),
    /// Only what the tests have.
    Closed(Vec<Json>),
}

impl Domain {
    /// `seen` has at least one value.
    pub fn of(seen: &[&Json]) -> Domain {
        let owned = || seen.iter().map(|value| (*value).clone()).collect::<Vec<_>>();
        let bounds = |lengths: &mut dyn Iterator<Item = usize>| {
            lengths.fold((usize::MAX, 0), |(a, b), it| (a.min(it), b.max(it)))
        };
        if let Some(numbers) = seen.iter().map(|value| value.as_i64()).collect::<Option<Vec<_>>>() {
            let (least, most) = numbers.iter().fold((i64::MAX, i64::MIN), |(a, b), it| (a.min(*it), b.max(*it)));
            return Domain::Integer { least, most, seen: owned() };
        }
        if let Some(texts) = seen.iter().map(|value| value.as_str()).collect::<Option<Vec<_>>>() {
            let distinct = texts.iter().collect::<std::collections::BTreeSet<_>>().len();
            let (shortest, longest) = bounds(&mut texts.iter().map(|text| text.chars().count()));
            // Words that keep coming back are a vocabulary, not free text.
            if distinct * 2 > texts.len() && longest > 0 {
                return Domain::Text {
                    letters: texts.iter().flat_map(|text| letters(text)).collect(),
                    shortest,
                    longest,
                };
            }
        }
        let Some(lists) = seen.iter().map(|value| value.as_array()).collect::<Option<Vec<_>>>() else {
            return Phrases::of(seen).map_or_else(|| Domain::Closed(owned()), Domain::Phrases);
        };
        let (shortest, longest) = bounds(&mut lists.iter().map(|list| list.len()));
        if shortest == longest && longest <= 6 {
            let column = |place: usize| lists.iter().map(|list| &list[place]).collect::<Vec<_>>();
            return Domain::Record((0..longest).map(|place| Domain::of(&column(place))).collect());
        }
        let items = Box::new(Domain::of(&lists.iter().flat_map(|list| list.iter()).collect::<Vec<_>>()));
        let (is_sorted, is_distinct) =
            (lists.iter().all(|list| is_sorted(list)), lists.iter().all(|list| is_distinct(list)));
        Domain::List { items, shortest, longest, is_sorted, is_distinct }
    }

    /// One of the smallest values, where most special cases lie.
    pub fn tiny(&self, random: &mut Rng) -> Option<Json> {
        match self {
            Domain::Closed(seen) => random.choice(seen).cloned(),
            Domain::Phrases(phrases) => phrases.any(random),
            Domain::Integer { least, most, .. } => {
                Some(0.clamp(*least, *most).saturating_add(random.i64(-2..=3)).clamp(*least, *most).into())
            }
            Domain::Text { letters, shortest, longest } => {
                let length = random.usize(*shortest..=(*longest).min(shortest + 6));
                (0..length).map(|_| random.choice(letters)?.as_str()).collect::<Option<String>>().map(Json::from)
            }
            Domain::Record(places) => places.iter().map(|place| place.tiny(random)).collect(),
            Domain::List { items, shortest, longest, .. } => {
                let length = random.usize(*shortest..=(*longest).min(shortest + 3));
                self.admit((0..length).map(|_| items.tiny(random)).collect::<Option<_>>()?)
            }
        }
    }

    /// The items as a value of this list's domain, if they can be one.
    fn admit(&self, mut items: Vec<Json>) -> Option<Json> {
        let Domain::List { shortest, longest, is_sorted: sorted, is_distinct: distinct, .. } = self else {
            return None;
        };
        if *sorted {
            items.sort_by_key(Json::as_i64);
        }
        ((*shortest..=*longest).contains(&items.len()) && (!distinct || is_distinct(&items))).then(|| items.into())
    }

    /// A value near `value`, if the attempt stays in the domain.
    pub fn vary(&self, value: &Json, random: &mut Rng) -> Option<Json> {
        match self {
            Domain::Closed(seen) => random.choice(seen).cloned(),
            Domain::Phrases(phrases) => phrases.vary(value, random),
            Domain::Integer { least, most, seen } => {
                let number = value.as_i64()?;
                let varied = match random.u8(0..7) {
                    0 | 1 => number.checked_add(random.i64(-2..=2))?,
                    2 => random.choice(seen)?.as_i64()?,
                    3 => random.i64(*least..=*most),
                    4 => random.choice([
                        *least,
                        *most,
                        0,
                        1,
                        number.saturating_neg(),
                        number / 2,
                        number.saturating_mul(2),
                    ])?,
                    _ => {
                        let mut digits = number.to_string().into_bytes();
                        let place = random.usize(..digits.len());
                        digits[place] = random.u8(b'0'..=b'9');
                        str::from_utf8(&digits).ok()?.parse().ok()?
                    }
                };
                (*least..=*most).contains(&varied).then(|| varied.into())
            }
            Domain::Text { letters: seen, shortest, longest } => {
                let varied = rearrange(letters(value.as_str()?), random, |_, random| random.choice(seen).cloned())?;
                (*shortest..=*longest)
                    .contains(&varied.len())
                    .then(|| varied.iter().filter_map(Json::as_str).collect::<String>().into())
            }
            Domain::Record(places) => {
                let (mut items, place) = (value.as_array()?.clone(), random.choice(0..places.len())?);
                items[place] = places[place].vary(&items[place], random)?;
                Some(items.into())
            }
            Domain::List { items, .. } => {
                self.admit(rearrange(value.as_array()?.clone(), random, |item, random| items.vary(item, random))?)
            }
        }
    }
}

/// One change to a sequence: an item varied, copied, moved, added or dropped, or the end cut off.
fn rearrange(
    mut items: Vec<Json>,
    random: &mut Rng,
    vary: impl Fn(&Json, &mut Rng) -> Option<Json>,
) -> Option<Vec<Json>> {
    let (one, other) = (random.choice(0..items.len())?, random.usize(..items.len()));
    match random.u8(0..9) {
        0 | 1 => items[one] = vary(&items[one], random)?,
        2 => items[one] = items[other].clone(),
        3 => items.swap(one, other),
        4 => items.insert(one + usize::from(random.bool()), vary(&items[other], random)?),
        5 => items.insert(one + usize::from(random.bool()), items[other].clone()),
        6 => drop(items.remove(one)),
        7 => items.truncate(one.max(1)),
        _ => items.reverse(),
    }
    Some(items)
}

fn letters(text: &str) -> Vec<Json> {
    text.chars().map(|letter| letter.to_string().into()).collect()
}

fn is_sorted(list: &[Json]) -> bool {
    list.iter().all(Json::is_i64) && list.is_sorted_by_key(Json::as_i64)
}

fn is_distinct(list: &[Json]) -> bool {
    list.iter().map(Json::to_string).collect::<std::collections::BTreeSet<_>>().len() == list.len()
}
