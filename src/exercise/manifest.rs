//! Reads and writes `exercise.json`.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer};
use serde_json::{Value as Json, json};

use super::{Case, Spec, Test, tidy};

/// The newest `format` of `exercise.json` that this version reads. A file without one has format 1.
pub const FORMAT_VERSION: u64 = 1;

const MAX_ID_BYTES: usize = 200;
const MOST_CHANGES: usize = 20;

#[derive(Deserialize)]
#[serde(expecting = "an object such as {\"tests\": [...]}")]
struct Manifest {
    #[serde(rename = "format")]
    _format: Option<u64>,
    id: Option<String>,
    entry: Option<EntryField>,
    #[serde(default)]
    tests: Vec<TestField>,
    max_changes: Option<usize>,
    level: Option<u8>,
    tolerance: Option<f64>,
    learn: Option<bool>,
    title: Option<String>,
    statement: Option<String>,
    starter: Option<String>,
    #[serde(flatten)]
    unknown: BTreeMap<String, Json>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object such as {\"method\": \"Solve\"}")]
struct EntryField {
    method: String,
}

#[derive(Deserialize)]
#[serde(expecting = "a test: an object with \"args\" and \"returns\", or \"stdin\" and \"stdout\"")]
struct TestField {
    args: Option<Vec<Json>>,
    #[serde(default, deserialize_with = "null_is_a_value")]
    returns: Option<Json>,
    stdin: Option<String>,
    stdout: Option<String>,
    hidden: Option<bool>,
    #[serde(flatten)]
    unknown: BTreeMap<String, Json>,
}

fn null_is_a_value<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Json>, D::Error> {
    Json::deserialize(deserializer).map(Some)
}

/// Ids become parts of keys, paths and messages.
pub fn check_id(id: &str) -> Result<(), String> {
    if id.is_empty() || id.len() > MAX_ID_BYTES || id.chars().any(char::is_control) {
        return Err(format!("an exercise's id must have 1 to {MAX_ID_BYTES} bytes and no control characters"));
    }
    Ok(())
}

/// The spec, whose tests may be none, and a warning for each field that means nothing.
pub(super) fn read(text: &str, folder_name: &str) -> Result<(Spec, Vec<String>), String> {
    // A newer format may have any shape, so its number is read before the rest.
    let whole: Json = serde_json::from_str(text).map_err(|error| format!("it is not valid JSON: {error}"))?;
    if let Some(format) = whole.get("format").and_then(Json::as_u64).filter(|format| *format != FORMAT_VERSION) {
        return Err(format!("it has format {format}, and this sarf reads format {FORMAT_VERSION}; upgrade sarf"));
    }
    let manifest: Manifest = serde_json::from_str(text).map_err(|error| error.to_string())?;
    let mut warnings: Vec<String> = manifest.unknown.keys().map(|key| format!("unknown field {key:?}")).collect();
    let method = manifest.entry.map(|entry| entry.method);
    let mut tests = Vec::with_capacity(manifest.tests.len());
    for (number, test) in (1..).zip(manifest.tests) {
        warnings.extend(test.unknown.keys().map(|key| format!("test {number} has the unknown field {key:?}")));
        tests.push(test.read(method.is_some()).map_err(|cause| format!("test {number} {cause}"))?);
    }
    let spec = Spec {
        id: manifest.id.unwrap_or_else(|| folder_name.to_owned()),
        method,
        tests,
        max_changes: manifest.max_changes.unwrap_or(Spec::DEFAULT_MAX_CHANGES),
        level: manifest.level.unwrap_or(Spec::DEFAULT_LEVEL),
        tolerance: manifest.tolerance,
        learn: manifest.learn.unwrap_or(false),
        title: manifest.title,
        statement: manifest.statement,
        starter: manifest.starter,
    };
    Ok((spec, warnings))
}

impl TestField {
    fn read(self, has_entry: bool) -> Result<Test, &'static str> {
        let case = match (has_entry, self.args, self.returns, self.stdin, self.stdout) {
            (true, Some(args), Some(returns), None, None) => Case::Method { args, returns },
            (true, _, _, None, None) => return Err("needs both \"args\" and \"returns\""),
            (true, ..) => {
                return Err("has \"stdin\" or \"stdout\", but with an \"entry\" it needs \"args\" and \"returns\"");
            }
            (false, None, None, stdin, Some(stdout)) => {
                Case::Console { stdin: stdin.unwrap_or_default(), stdout: tidy(&stdout) }
            }
            (false, None, None, _, None) => return Err("needs \"stdout\""),
            (false, ..) => {
                return Err("has \"args\" or \"returns\"; name the method, as in \"entry\": {\"method\": \"Solve\"}");
            }
        };
        Ok(Test { case, hidden: self.hidden.unwrap_or(false) })
    }
}

impl Spec {
    pub const DEFAULT_MAX_CHANGES: usize = 3;
    pub const DEFAULT_LEVEL: u8 = 5;

    /// An exercise with every setting at its default.
    pub fn new(id: impl Into<String>, method: Option<String>, tests: Vec<Test>) -> Spec {
        Spec {
            id: id.into(),
            method,
            tests,
            max_changes: Spec::DEFAULT_MAX_CHANGES,
            level: Spec::DEFAULT_LEVEL,
            tolerance: None,
            learn: false,
            title: None,
            statement: None,
            starter: None,
        }
    }

    /// Reads the text of an `exercise.json` that holds all its tests.
    pub fn from_manifest(text: &str, default_id: &str) -> Result<Spec, String> {
        let (spec, _) = read(text, default_id)?;
        spec.validate()?;
        Ok(spec)
    }

    /// The text of an `exercise.json` that reads as this spec, with one test a line.
    pub fn to_manifest(&self) -> String {
        let settings = [
            ("format", json!(FORMAT_VERSION)),
            ("id", json!(self.id)),
            ("title", json!(self.title)),
            ("statement", json!(self.statement)),
            ("starter", json!(self.starter)),
            ("entry", json!(self.method.as_ref().map(|method| json!({ "method": method })))),
            ("max_changes", json!(self.max_changes)),
            ("level", json!(self.level)),
            ("tolerance", json!(self.tolerance)),
            ("learn", json!(self.learn.then_some(true))),
        ];
        let settings = settings.iter().filter(|(_, value)| !value.is_null());
        let settings: String = settings.map(|(key, value)| format!("  \"{key}\": {value},\n")).collect();
        let tests: Vec<String> = self.tests.iter().map(|test| format!("    {}", test.to_manifest())).collect();
        format!("{{\n{settings}  \"tests\": [\n{}\n  ]\n}}\n", tests.join(",\n"))
    }

    pub fn validate(&self) -> Result<(), String> {
        check_id(&self.id)?;
        if !(1..=5).contains(&self.level) {
            return Err(format!("\"level\" is {}, and must be from 1 to 5", self.level));
        }
        if !(1..=MOST_CHANGES).contains(&self.max_changes) {
            return Err(format!("\"max_changes\" is {}, and must be from 1 to {MOST_CHANGES}", self.max_changes));
        }
        if self.tolerance.is_some_and(|tolerance| !(tolerance >= 0.0 && tolerance.is_finite())) {
            return Err("\"tolerance\" must be a number that is not negative".into());
        }
        if self.method.as_ref().is_some_and(|name| name.is_empty() || !name.chars().all(unicode_ident::is_xid_continue))
        {
            return Err("\"entry\".\"method\" must be a method's name alone, without its class or parameters".into());
        }
        let arity = |test: &Test| match &test.case {
            Case::Method { args, .. } => args.len(),
            Case::Console { .. } => 0,
        };
        let first =
            self.tests.first().ok_or("it has no tests; add some under \"tests\", or as tests/NAME.in and .out")?;
        match (1..).zip(&self.tests).find(|(_, test)| arity(test) != arity(first)) {
            Some((number, test)) => {
                Err(format!("test {number} has {} arguments, and test 1 has {}", arity(test), arity(first)))
            }
            None => Ok(()),
        }
    }
}

impl Test {
    /// The test as one line of `exercise.json`.
    pub fn to_manifest(&self) -> String {
        let hidden = if self.hidden { ", \"hidden\": true" } else { "" };
        match &self.case {
            Case::Method { args, returns } => {
                format!("{{ \"args\": {}, \"returns\": {returns}{hidden} }}", json!(args))
            }
            Case::Console { stdin, stdout } => {
                format!("{{ \"stdin\": {}, \"stdout\": {}{hidden} }}", json!(stdin), json!(stdout))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check_error(text: &str, expected: &str) {
        let error = Spec::from_manifest(text, "x").unwrap_err();
        assert!(error.contains(expected), "{error}");
    }

    #[test]
    fn a_written_manifest_reads_back() {
        let text = r#"{"entry": {"method": "F"}, "level": 2, "tolerance": 0.5, "learn": true, "title": "\"T\"",
            "tests": [{"args": [[1], "a"], "returns": null, "hidden": true}]}"#;
        let spec = Spec::from_manifest(text, "folder").unwrap();
        assert_eq!((spec.id.as_str(), spec.level, spec.max_changes), ("folder", 2, 3));
        assert_eq!(Spec::from_manifest(&spec.to_manifest(), "other").unwrap(), spec);
    }

    #[test]
    fn errors_name_the_place_and_the_cause() {
        check_error("{\n\"tests\": [,]}", "line 2 column 11");
        check_error("[]", "expected an object");
        check_error("{}", "no tests");
        check_error(r#"{"format": 2, "tests": 7}"#, "format 2");
        check_error(r#"{"level": 6, "tests": [{"stdout": ""}]}"#, "from 1 to 5");
        check_error(r#"{"tests": [{"stdout": ""}, {"stdin": ""}]}"#, "test 2 needs \"stdout\"");
        check_error(r#"{"tests": [{"args": [], "returns": 1}]}"#, "name the method");
        let uneven =
            r#"{"entry": {"method": "F"}, "tests": [{"args": [], "returns": 1}, {"args": [1, 2], "returns": 1}]}"#;
        check_error(uneven, "test 2 has 2 arguments");
    }

    #[test]
    fn a_misspelt_field_is_warned_of() {
        let (_, warnings) = read(r#"{"levle": 1, "tests": [{"stdout": "", "hiden": true}]}"#, "x").unwrap();
        assert_eq!(warnings, ["unknown field \"levle\"", "test 1 has the unknown field \"hiden\""]);
    }
}
