//! New inputs that look like the tests' own.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value as Json;

use super::domain::Domain;
use super::script::Script;
use crate::exercise::{Case, Spec};

/// Up to `count` distinct inputs, with empty results. They keep every order between two of the arguments' numbers
/// and lengths that all the tests keep, such as that an index is less than a length.
pub fn vary(spec: &Spec, count: usize) -> Vec<Case> {
    let script = Script::of(spec);
    let tests: Vec<Vec<Json>> = spec.tests.iter().take(200).map(|test| script.read(&test.case)).collect();
    let arity = tests.first().map_or(0, Vec::len);
    if arity == 0 || tests.iter().any(|test| test.len() != arity) {
        return Vec::new();
    }
    let domains: Vec<Domain> =
        (0..arity).map(|place| Domain::of(&tests.iter().map(|test| &test[place]).collect::<Vec<_>>())).collect();
    let orders = |args: &[Json]| {
        orders(&args.iter().zip(&domains).flat_map(|(value, domain)| measures(value, domain)).collect::<Vec<_>>())
    };
    let mut allowed = orders(&tests[0]);
    tests.iter().for_each(|test| allowed.iter_mut().zip(orders(test)).for_each(|(all, own)| *all |= own));

    let mut random = Rng::with_seed(1);
    let mut seen: BTreeSet<String> = tests.iter().map(|test| Json::from(test.clone()).to_string()).collect();
    let mut attempt = |number: usize| {
        let mut args = tests[number % tests.len()].clone();
        let is_tiny = number.is_multiple_of(3);
        for place in (0..arity).filter(|_| is_tiny) {
            if arity == 1 || random.u8(0..4) > 0 {
                args[place] = domains[place].tiny(&mut random)?;
            }
        }
        for _ in 0..if is_tiny { 0 } else { random.usize(1..=4) } {
            let place = random.usize(..arity);
            let borrowed = (random.u8(0..6) == 0).then(|| tests[random.usize(..tests.len())][place].clone());
            args[place] = borrowed.or_else(|| domains[place].vary(&args[place], &mut random))?;
        }
        let is_legal = orders(&args).iter().zip(&allowed).all(|(own, all)| own & !all == 0);
        (is_legal && seen.insert(Json::from(args.clone()).to_string())).then(|| script.write(spec, args))
    };
    (0..10 * count).filter_map(&mut attempt).take(count).collect()
}

/// The numbers that say most about a value.
fn measures(value: &Json, domain: &Domain) -> Vec<Option<i64>> {
    let items = value.as_array().map_or(&[][..], Vec::as_slice);
    match domain {
        Domain::Integer { .. } => vec![value.as_i64()],
        Domain::Text { .. } => vec![value.as_str().map(|text| text.chars().count() as i64)],
        Domain::Record(places) => items.iter().zip(places).flat_map(|(item, place)| measures(item, place)).collect(),
        Domain::List { .. } => vec![Some(items.len() as i64), items.iter().filter_map(Json::as_i64).max()],
        Domain::Closed(_) | Domain::Phrases(_) => Vec::new(),
    }
}

/// For each pair of measures, one bit that says how they compare.
fn orders(measures: &[Option<i64>]) -> Vec<u8> {
    let measures = &measures[..measures.len().min(16)];
    let order = |(one, other): (i64, i64)| 1 << (one.cmp(&other) as i8 + 1);
    let pairs =
        measures.iter().enumerate().flat_map(|(place, one)| measures[..place].iter().map(|other| one.zip(*other)));
    pairs.map(|pair| pair.map_or(0, order)).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::exercise::Test;

    fn spec(method: Option<&str>, cases: impl IntoIterator<Item = Case>) -> Spec {
        let tests = cases.into_iter().map(|case| Test { case, hidden: false }).collect();
        Spec::new("varied".to_owned(), method.map(str::to_owned), tests)
    }

    fn inputs(tests: [&str; 3]) -> Vec<String> {
        let case = |stdin: &str| Case::Console { stdin: stdin.to_owned(), stdout: String::new() };
        let stdin = |case| if let Case::Console { stdin, .. } = case { stdin } else { panic!() };
        let varied: Vec<String> = vary(&spec(None, tests.map(case)), 20).into_iter().map(stdin).collect();
        assert_eq!(varied.len(), 20);
        varied
    }

    #[test]
    fn an_index_stays_inside_its_sorted_list() {
        let tests = [json!([[1, 4, 9], 0]), json!([[2, 2, 3, 7, 8, 8, 9], 6]), json!([[5], 0]), json!([[0, 6], 1])];
        let case = |args: Json| Case::Method { args: args.as_array().unwrap().clone(), returns: json!(0) };
        let varied = vary(&spec(Some("At"), tests.map(case)), 50);
        assert_eq!(varied.len(), 50);
        for case in varied {
            let Case::Method { args, .. } = case else { panic!() };
            let list: Vec<i64> = args[0].as_array().unwrap().iter().map(|item| item.as_i64().unwrap()).collect();
            assert!(list.is_sorted() && (0..list.len() as i64).contains(&args[1].as_i64().unwrap()), "{args:?}");
        }
    }

    #[test]
    fn a_count_of_lines_and_a_last_word_are_kept() {
        for input in inputs(["1\n5\n", "3\n2\n90\n4\n", "2\n7\n1\n"]) {
            assert_eq!(input.lines().next().unwrap(), (input.lines().count() - 1).to_string());
        }
        for input in inputs(["5\nstop\n", "2\n90\n4\nstop\n", "7\n1\nstop\n"]) {
            assert!(input.ends_with("\nstop\n") && input.matches("stop").count() == 1, "{input:?}");
        }
    }

    #[test]
    fn a_command_keeps_its_arguments_and_gets_new_numbers_in_their_range() {
        let tests = ["Add 3\nPut 1.5 in -2\nend\n", "Add 90\nAdd 7\nPut 8.0 in 6\nend\n", "Put 2.5 in 0\nend\n"];
        let varied = inputs(tests).concat();
        for line in varied.lines() {
            match line.split(' ').collect::<Vec<_>>()[..] {
                ["Add", count] => assert!((3..=90).contains(&count.parse::<i32>().unwrap())),
                ["Put", real, "in", place] => assert!(
                    (1.5..=8.0).contains(&real.parse::<f64>().unwrap())
                        && (-2..=6).contains(&place.parse::<i32>().unwrap())
                ),
                _ => assert_eq!(line, "end"),
            }
        }
        assert!(varied.lines().any(|line| !tests.concat().contains(line)));
    }

    #[test]
    fn a_list_of_words_keeps_its_commas() {
        for input in inputs(["ab, cde\n", "f\n", "gh, i, jkl, m\n"]) {
            assert!(
                input.trim_end().split(", ").all(|word| !word.is_empty() && word.chars().all(char::is_alphabetic)),
                "{input:?}"
            );
        }
    }
}
