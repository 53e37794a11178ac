//! Lines with a format of their own, such as `Insert 4 0` or `12.50`, varied one word or number at a time.

use fastrand::Rng;
use serde_json::{Value as Json, json};

use super::domain::Domain;

/// Each line that the tests have, in pieces.
pub struct Phrases(Vec<Vec<String>>);

impl Phrases {
    /// Marks a line as a phrase, and not as free text.
    pub fn wrap(line: &str) -> Json {
        json!({ "line": line })
    }

    pub fn unwrap(value: &Json) -> Option<&str> {
        value.get("line")?.as_str()
    }

    pub fn of(seen: &[&Json]) -> Option<Phrases> {
        let lines = seen.iter().take(2000).map(|value| Phrases::unwrap(value).map(pieces));
        lines.collect::<Option<_>>().map(Phrases)
    }

    pub fn any(&self, random: &mut Rng) -> Option<Json> {
        random.choice(&self.0).map(|line| Phrases::wrap(&line.concat()))
    }

    /// A number stays within those that follow the same words. A word only becomes one that stands among the same
    /// other words, so a command keeps its own arguments.
    pub fn vary(&self, value: &Json, random: &mut Rng) -> Option<Json> {
        let mut line = pieces(Phrases::unwrap(value)?);
        let places: Vec<usize> =
            (0..line.len()).filter(|place| line[*place].ends_with(char::is_alphanumeric)).collect();
        let Some(place) = random.choice(places).filter(|_| random.u8(0..4) > 0) else { return self.any(random) };
        let alike = self.0.iter().filter(|other| other.len() > place && are_alike(&other[..place], &line[..place]));
        line[place] = if real(&line[place]).is_some() {
            vary_number(&line[place], alike.filter_map(|other| real(&other[place])), random)?
        } else {
            let fits = |other: &&Vec<String>| {
                real(&other[place]).is_none() && are_alike(&other[place + 1..], &line[place + 1..])
            };
            random.choice(alike.filter(fits).collect::<Vec<_>>())?[place].clone()
        };
        Some(Phrases::wrap(&line.concat()))
    }
}

/// With as many decimals as it had.
fn vary_number(written: &str, seen: impl Iterator<Item = f64>, random: &mut Rng) -> Option<String> {
    let decimals = written.split_once('.').map_or(0, |(_, fraction)| fraction.len()).min(6);
    let scale = 10_f64.powi(decimals as i32);
    let whole = |real: f64| Json::from((real * scale).round() as i64);
    let own = real(written)?;
    let seen: Vec<Json> = seen.chain([own]).map(whole).collect();
    let varied = Domain::of(&seen.iter().collect::<Vec<_>>()).vary(&whole(own), random)?;
    Some(format!("{:.decimals$}", varied.as_f64()? / scale))
}

fn are_alike(one: &[String], other: &[String]) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(a, b)| a == b || (real(a).is_some() && real(b).is_some()))
}

/// Not one whose leading zero or length would be lost.
fn real(piece: &str) -> Option<f64> {
    let digits = piece.trim_start_matches('-').as_bytes();
    let is_padded = matches!(digits, [b'0', b'0'..=b'9', ..]);
    (digits.first()?.is_ascii_digit() && !is_padded && digits.len() < 13).then(|| piece.parse().ok())?
}

/// Words, numbers with their sign and fraction, and each other character by itself.
fn pieces(line: &str) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    let letters: Vec<char> = line.chars().collect();
    for (place, &letter) in letters.iter().enumerate() {
        let before = |back: usize| place.checked_sub(back).map_or(' ', |earlier| letters[earlier]);
        let is_digit_next = letters.get(place + 1).is_some_and(char::is_ascii_digit);
        let goes_on = |last: &&mut String| match letter {
            '.' => is_digit_next && before(1).is_ascii_digit() && !last.contains('.'),
            '0'..='9' => {
                last.ends_with(|end: char| end.is_ascii_digit())
                    || (last.len() > 1 && before(1) == '.')
                    || (before(1) == '-' && before(2) == ' ')
            }
            _ => letter.is_alphabetic() && before(1).is_alphabetic(),
        };
        match pieces.last_mut().filter(goes_on) {
            Some(last) => last.push(letter),
            None => pieces.push(letter.into()),
        }
    }
    pieces
}
