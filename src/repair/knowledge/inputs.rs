//! New inputs that look like the tests' own.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value as Json;

use super::domain::Domain;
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
        Domain::Closed(_) => Vec::new(),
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

/// How a console exercise's lines are read as arguments.
struct Script {
    /// The lines at the start that every test has, each an argument. The rest, if any, are one list.
    fixed: usize,
    has_rest: bool,
    /// The first line is the number of the others.
    is_counted: bool,
    /// The last line of every test.
    ending: Option<String>,
    /// For each argument: whether its lines are all whole numbers, and whether any has several words.
    kinds: Vec<(bool, bool)>,
}

impl Script {
    fn of(spec: &Spec) -> Script {
        fn lines(test: &Case) -> Vec<&str> {
            if let Case::Console { stdin, .. } = test { stdin.lines().collect() } else { Vec::new() }
        }
        let tests: Vec<Vec<&str>> = spec.tests.iter().map(|test| lines(&test.case)).collect();
        let shortest = tests.iter().map(Vec::len).min().unwrap_or(0);
        let has_rest = tests.iter().any(|lines| lines.len() != shortest);
        let is_counted = has_rest
            && tests.iter().all(|lines| lines.first().is_some_and(|first| first.parse() == Ok(lines.len() - 1)));
        let last = tests.first().and_then(|lines| lines.last());
        let ending = last.filter(|_| has_rest && !is_counted && tests.iter().all(|lines| lines.last() == last));
        let fixed =
            if has_rest { usize::from(!is_counted && shortest > usize::from(ending.is_some())) } else { shortest };
        let mut script =
            Script { fixed, has_rest, is_counted, ending: ending.map(|line| (*line).to_owned()), kinds: Vec::new() };
        script.kinds = vec![(true, false); fixed + usize::from(has_rest)];
        for (place, line) in tests.iter().flat_map(|lines| script.middle(lines).iter().enumerate()).collect::<Vec<_>>()
        {
            let (are_numbers, has_words) = &mut script.kinds[place.min(fixed)];
            *are_numbers &= line.split(' ').all(|word| number(word).is_some());
            *has_words |= line.contains(' ');
        }
        script
    }

    fn middle<'a, 'b>(&self, lines: &'a [&'b str]) -> &'a [&'b str] {
        &lines[usize::from(self.is_counted)..lines.len() - usize::from(self.ending.is_some())]
    }

    fn read(&self, case: &Case) -> Vec<Json> {
        let stdin = match case {
            Case::Method { args, .. } => return args.clone(),
            Case::Console { stdin, .. } => stdin,
        };
        let value = |(place, line): (usize, &&str)| match self.kinds[place.min(self.fixed)] {
            (true, true) => line.split(' ').map(number).collect(),
            (true, false) => number(line).into(),
            // A line of several words or of a fraction has a format that single letters would break.
            (false, has_words) if has_words || line.parse::<f64>().is_ok_and(|real| real.fract() != 0.0) => {
                serde_json::json!({ "line": line })
            }
            _ => Json::from(*line),
        };
        let mut args: Vec<Json> =
            self.middle(&stdin.lines().collect::<Vec<_>>()).iter().enumerate().map(value).collect();
        if self.has_rest {
            let rest = args.split_off(self.fixed);
            args.push(rest.into());
        }
        args
    }

    fn write(&self, spec: &Spec, mut args: Vec<Json>) -> Case {
        fn line(value: &Json) -> String {
            match value {
                Json::Array(words) => words.iter().map(line).collect::<Vec<_>>().join(" "),
                Json::Object(whole) => whole.values().map(line).collect(),
                Json::String(text) => text.clone(),
                other => other.to_string(),
            }
        }
        if spec.method.is_some() {
            return Case::Method { args, returns: Json::Null };
        }
        if let Some(Json::Array(rest)) = args.pop_if(|_| self.has_rest) {
            args.extend(rest);
        }
        let lines = self.is_counted.then(|| args.len().to_string()).into_iter().chain(args.iter().map(line));
        Case::Console {
            stdin: lines.chain(self.ending.clone()).map(|line| line + "\n").collect(),
            stdout: String::new(),
        }
    }
}

/// A whole number that prints as it is written.
fn number(word: &str) -> Option<i64> {
    word.parse().ok().filter(|number: &i64| number.to_string() == word)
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
        let inputs = |tests: [&str; 3]| {
            let case = |stdin: &str| Case::Console { stdin: stdin.to_owned(), stdout: String::new() };
            let stdin = |case| if let Case::Console { stdin, .. } = case { stdin } else { panic!() };
            let varied: Vec<String> = vary(&spec(None, tests.map(case)), 20).into_iter().map(stdin).collect();
            assert_eq!(varied.len(), 20);
            varied
        };
        for input in inputs(["1\n5\n", "3\n2\n90\n4\n", "2\n7\n1\n"]) {
            assert_eq!(input.lines().next().unwrap(), (input.lines().count() - 1).to_string());
        }
        for input in inputs(["5\nstop\n", "2\n90\n4\nstop\n", "7\n1\nstop\n"]) {
            assert!(input.ends_with("\nstop\n") && input.matches("stop").count() == 1, "{input:?}");
        }
    }
}
