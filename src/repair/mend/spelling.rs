//! Which word a student may have meant.

use super::proposals::{Cost, LIKELY, POSSIBLE, SURE};

/// What it costs to take `written` for a slip of `meant`, if it can be one.
pub fn slip(written: &str, meant: &str) -> Option<Cost> {
    if written == meant || written.len() > 64 {
        return None;
    }
    let fold = |word: &str| word.chars().map(plain_letter).collect::<smallvec::SmallVec<[char; 24]>>();
    let (written, meant) = (fold(written), fold(meant));
    let longest = written.len().max(meant.len());
    let distance = if written.len().abs_diff(meant.len()) > 2 { longest } else { distance(&written, &meant) };
    match distance {
        0 => Some(SURE),
        1 if longest > 4 => Some(SURE + 1),
        1 if longest > 2 => Some(LIKELY),
        2 if longest > 5 => Some(LIKELY + 1),
        _ if written.len() > 2 && meant.starts_with(&written) => Some(POSSIBLE - 1),
        _ if meant.len() > 2 && written.starts_with(&meant) => Some(POSSIBLE),
        _ => None,
    }
}

/// In lower case, and Latin for the Cyrillic letters that look the same.
fn plain_letter(letter: char) -> char {
    if letter.is_ascii() {
        return letter.to_ascii_lowercase();
    }
    let lower = letter.to_lowercase().next().unwrap_or(letter);
    "авеікмнорстух".chars().zip("abeikmhopctyx".chars()).find(|pair| pair.0 == lower).map_or(lower, |pair| pair.1)
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn distance(left: &[char], right: &[char]) -> usize {
    let first: smallvec::SmallVec<[usize; 24]> = (0..=right.len()).collect();
    let (mut older, mut previous, mut row) = (first.clone(), first.clone(), first);
    for (down, letter) in left.iter().enumerate() {
        row[0] = down + 1;
        for (across, other) in right.iter().enumerate() {
            let mut best =
                (previous[across] + usize::from(letter != other)).min(previous[across + 1].min(row[across]) + 1);
            if down > 0 && across > 0 && *letter == right[across - 1] && left[down - 1] == *other {
                best = best.min(older[across - 1] + 1);
            }
            row[across + 1] = best;
        }
        (older, previous, row) = (previous, row, older);
    }
    previous[right.len()]
}
