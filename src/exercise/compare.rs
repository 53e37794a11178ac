//! When a result counts as the expected one.

use serde_json::Value as Json;

/// Console output as graders compare it: without CRs, blanks at a line's end and final empty lines.
pub fn tidy(output: &str) -> String {
    rows(output).collect::<Vec<_>>().join("\n")
}

/// Whether the two are the same once tidy, with numbers within `tolerance`. It does not allocate.
pub fn same_output(actual: &str, expected: &str, tolerance: Option<f64>) -> bool {
    first_wrong_row(actual, expected, tolerance).is_none()
}

/// The first row, from 0, in which the outputs differ or which only one of them has.
pub fn first_wrong_row(actual: &str, expected: &str, tolerance: Option<f64>) -> Option<usize> {
    let (mut actual, mut expected) = (rows(actual), rows(expected));
    let mut row = 0;
    loop {
        match (actual.next(), expected.next()) {
            (None, None) => return None,
            (Some(left), Some(right)) if left == right || tolerance.is_some_and(|by| close_rows(left, right, by)) => {}
            _ => return Some(row),
        }
        row += 1;
    }
}

/// Whether the two are equal, with `1.0` equal to `1` and numbers within `tolerance`.
pub fn same_value(actual: &Json, expected: &Json, tolerance: Option<f64>) -> bool {
    match (actual, expected) {
        (Json::Number(left), Json::Number(right)) if left.is_f64() || right.is_f64() => {
            left.as_f64().zip(right.as_f64()).is_some_and(|(left, right)| close(left, right, tolerance.unwrap_or(0.0)))
        }
        (Json::Array(left), Json::Array(right)) => {
            left.len() == right.len() && left.iter().zip(right).all(|(left, right)| same_value(left, right, tolerance))
        }
        (Json::Object(left), Json::Object(right)) => {
            let agrees = |(key, left)| right.get::<String>(key).is_some_and(|right| same_value(left, right, tolerance));
            left.len() == right.len() && left.iter().all(agrees)
        }
        _ => actual == expected,
    }
}

fn rows(output: &str) -> impl Iterator<Item = &str> {
    output.trim_end_matches(is_blank).split_terminator('\n').map(|row| row.trim_end_matches(is_blank))
}

fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || ('\x1c'..='\x1f').contains(&letter)
}

fn close(actual: f64, expected: f64, tolerance: f64) -> bool {
    actual == expected || expected.is_finite() && (actual - expected).abs() <= tolerance * expected.abs().max(1.0)
}

/// The text around the numbers must be equal, and so must two whole numbers: a count is never nearly right.
fn close_rows(mut actual: &str, mut expected: &str, tolerance: f64) -> bool {
    let is_whole = |number: &str| !number.contains(['.', 'e', 'E']);
    loop {
        if let (Some(left), Some(right)) = (leading_number(actual), leading_number(expected)) {
            let agree = match (left.parse(), right.parse()) {
                (Ok(a), Ok(b)) if !(is_whole(left) && is_whole(right)) => close(a, b, tolerance),
                _ => left == right,
            };
            if !agree {
                return false;
            }
            (actual, expected) = (&actual[left.len()..], &expected[right.len()..]);
            continue;
        }
        match (actual.chars().next(), expected.chars().next()) {
            (None, None) => return true,
            (Some(left), Some(right)) if left == right => {
                (actual, expected) = (&actual[left.len_utf8()..], &expected[right.len_utf8()..]);
            }
            _ => return false,
        }
    }
}

fn leading_number(text: &str) -> Option<&str> {
    let bytes = text.as_bytes();
    let is_one_of = |at: usize, set: &[u8]| bytes.get(at).is_some_and(|byte| set.contains(byte));
    let after_digits = |from: usize| {
        let count = bytes.get(from..)?.iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then_some(from + count)
    };
    let mut end = after_digits(usize::from(is_one_of(0, b"-")))?;
    if is_one_of(end, b".") {
        end = after_digits(end + 1).unwrap_or(end);
    }
    if is_one_of(end, b"eE") {
        end = after_digits(end + 1 + usize::from(is_one_of(end + 1, b"+-"))).unwrap_or(end);
    }
    Some(&text[..end])
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn tidying_drops_only_what_graders_ignore() {
        assert_eq!(tidy("\n a  b \t\r\n\r\nc\n \n\n"), "\n a  b\n\nc");
        assert_eq!(tidy(" \n"), "");
    }

    #[test]
    fn the_first_wrong_row_may_be_missing_or_extra() {
        assert_eq!(first_wrong_row("a \r\nb\n\n", "a\nb", None), None);
        assert_eq!(first_wrong_row("a\nc", "a\nb", None), Some(1));
        assert_eq!(first_wrong_row("a", "a\nb", None), Some(1));
        assert_eq!(first_wrong_row("\na", "", None), Some(0));
    }

    #[test]
    fn a_tolerance_covers_fractions_in_text_but_not_counts_or_words() {
        let within = |actual, expected| same_output(actual, expected, Some(1e-3));
        assert!(within("é = 3.1416, -0.0001.", "é = 3.14159, 0."));
        assert!(within("1.0001E+20", "1e20"));
        assert!(!within("3.15", "3.14159"));
        assert!(!within("100001", "100000"));
        assert!(!within("x 1.0", "y 1.0"));
        assert!(!same_output("1.0", "1", None));
    }

    #[test]
    fn a_tolerance_reaches_into_arrays() {
        assert!(same_value(&json!([1.0, [2.0001]]), &json!([1, [2]]), Some(1e-3)));
        assert!(!same_value(&json!([1.0, 2.0001]), &json!([1, 2]), None));
        assert!(!same_value(&json!(100_001), &json!(100_000), Some(1e-3)));
        assert!(!same_value(&json!(true), &json!(1), Some(1.0)));
    }
}
