//! How a console exercise's lines are read as arguments, and written again.

use std::collections::BTreeSet;

use serde_json::Value as Json;

use super::phrases::Phrases;
use crate::exercise::{Case, Spec};

pub struct Script {
    /// The lines at the start that every test has, each an argument. The rest, if any, are one list.
    fixed: usize,
    has_rest: bool,
    /// The first line is the number of the others.
    is_counted: bool,
    /// The last line of every test.
    ending: Option<String>,
    /// By argument.
    formats: Vec<Format>,
}

#[derive(Clone, Copy)]
enum Format {
    Number,
    Numbers,
    /// Any number of them, with this between.
    Words(&'static str),
    /// It has parts that a change of single letters would break.
    Phrase,
    Text,
}

impl Format {
    /// `repeats` if a test has many such lines, as it has of commands.
    fn of(lines: &[&str], repeats: bool) -> Format {
        let has_blanks = lines.iter().any(|line| line.contains(' '));
        if lines.iter().all(|line| line.split(' ').all(|word| number(word).is_some())) {
            return if has_blanks { Format::Numbers } else { Format::Number };
        }
        let has_letters = lines.iter().any(|line| line.contains(char::is_alphabetic));
        let lengths: BTreeSet<usize> = lines.iter().map(|line| line.split(' ').count()).collect();
        if has_letters && !repeats && lengths.len() > 2 {
            let has_commas = lines.iter().all(|line| line.matches(' ').count() == line.matches(", ").count());
            return Format::Words(if has_commas { ", " } else { " " });
        }
        let is_numbers =
            |line: &&str| line.split(['.', ',', ';', ':', '!', '|', '/']).all(|part| part.parse::<i64>().is_ok());
        let are_numbers = if repeats { lines.iter().any(is_numbers) } else { lines.iter().all(is_numbers) };
        // Digits alone, too many for a number or with a leading zero, are text.
        let are_digits = lines.iter().all(|line| line.bytes().all(|byte| byte.is_ascii_digit()));
        if has_blanks || (are_numbers && !are_digits) { Format::Phrase } else { Format::Text }
    }

    fn read(self, line: &str) -> Json {
        match self {
            Format::Number => number(line).into(),
            Format::Numbers => line.split(' ').map(number).collect(),
            Format::Words(between) => line.split(between).collect(),
            Format::Phrase => Phrases::wrap(line),
            Format::Text => line.into(),
        }
    }

    fn write(self, value: &Json) -> String {
        let between = if let Format::Words(between) = self { between } else { " " };
        match value {
            Json::Array(words) => words.iter().map(|word| self.write(word)).collect::<Vec<_>>().join(between),
            _ => value.as_str().or(Phrases::unwrap(value)).map_or_else(|| value.to_string(), str::to_owned),
        }
    }
}

impl Script {
    pub fn of(spec: &Spec) -> Script {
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

        let ending = ending.map(|line| (*line).to_owned());
        let mut script = Script { fixed, has_rest, is_counted, ending, formats: Vec::new() };
        let mut columns = vec![Vec::new(); fixed + usize::from(has_rest)];
        for (place, line) in tests.iter().flat_map(|lines| script.middle(lines).iter().enumerate()) {
            columns[place.min(fixed)].push(*line);
        }
        script.formats = columns.iter().enumerate().map(|(place, lines)| Format::of(lines, place == fixed)).collect();
        script
    }

    pub fn read(&self, case: &Case) -> Vec<Json> {
        let lines: Vec<&str> = match case {
            Case::Method { args, .. } => return args.clone(),
            Case::Console { stdin, .. } => stdin.lines().collect(),
        };
        let mut args: Vec<Json> =
            self.middle(&lines).iter().enumerate().map(|(place, line)| self.format(place).read(line)).collect();
        if self.has_rest {
            let rest = args.split_off(self.fixed);
            args.push(rest.into());
        }
        args
    }

    pub fn write(&self, spec: &Spec, mut args: Vec<Json>) -> Case {
        if spec.method.is_some() {
            return Case::Method { args, returns: Json::Null };
        }
        if let Some(Json::Array(rest)) = args.pop_if(|_| self.has_rest) {
            args.extend(rest);
        }
        let middle = args.iter().enumerate().map(|(place, value)| self.format(place).write(value));
        let lines =
            self.is_counted.then(|| args.len().to_string()).into_iter().chain(middle).chain(self.ending.clone());
        Case::Console { stdin: lines.map(|line| line + "\n").collect(), stdout: String::new() }
    }

    fn format(&self, line: usize) -> Format {
        self.formats[line.min(self.fixed)]
    }

    fn middle<'a, 'b>(&self, lines: &'a [&'b str]) -> &'a [&'b str] {
        &lines[usize::from(self.is_counted)..lines.len() - usize::from(self.ending.is_some())]
    }
}

/// A whole number that prints as it is written.
fn number(word: &str) -> Option<i64> {
    word.parse().ok().filter(|number: &i64| number.to_string() == word)
}
