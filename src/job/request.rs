//! The job, as it comes in as JSON.

use serde::Serialize;
use serde_json::{Map, Value as Json};

use crate::feedback::{Detail, Reply, Show};
use crate::syntax::{self, MAX_SOURCE_BYTES};

/// The most that one job may have as JSON.
pub const MAX_JOB_BYTES: usize = 2 << 20;
const MAX_NAME_LETTERS: usize = 1024;

/// One submission to answer.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Job {
    /// Comes back in the reply.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// The exercise's id.
    pub exercise: String,
    /// The student's program.
    pub source: String,
    /// From 1 to 5. It can only lower the exercise's level.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub level: Option<u8>,
    /// The details to show, of those that the level allows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub show: Option<Vec<Detail>>,
    /// It can only lower the runner's timeout.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timeout_ms: Option<u64>,
}

impl Job {
    /// A job with no id, at the exercise's own level.
    pub fn new(exercise: impl Into<String>, source: impl Into<String>) -> Job {
        Job { id: None, exercise: exercise.into(), source: source.into(), level: None, show: None, timeout_ms: None }
    }

    /// Reads a job from JSON.
    ///
    /// # Errors
    /// The `rejected` reply that names the cause, with the job's id and exercise if they could be read.
    pub fn parse(bytes: &[u8]) -> Result<Job, Box<Reply>> {
        if bytes.len() > MAX_JOB_BYTES {
            let cause = format!("it is too large: the limit for a job is {MAX_JOB_BYTES} bytes");
            return Err(Box::new(Reply::rejected(salvage(bytes, "id"), salvage(bytes, "exercise"), cause)));
        }
        let unreadable =
            |cause: String| Box::new(Reply::rejected(salvage(bytes, "id"), salvage(bytes, "exercise"), cause));
        let text = std::str::from_utf8(bytes).map_or_else(|_| syntax::decode(bytes).into(), std::borrow::Cow::Borrowed);
        let mut fields = match serde_json::from_str(text.trim_start_matches('\u{feff}')) {
            Ok(Json::Object(fields)) => fields,
            Ok(_) => {
                return Err(unreadable("it must be a JSON object with \"id\", \"exercise\" and \"source\"".into()));
            }
            Err(error) => return Err(unreadable(format!("it is not valid JSON: {error}"))),
        };
        let (id, exercise) = (fields.get("id").and_then(name), fields.get("exercise").and_then(name));
        Job::from_fields(&mut fields).map_err(|cause| Box::new(Reply::rejected(id, exercise, cause)))
    }

    /// The job as one line of JSON, without a line end.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// The `rejected` reply to this job. `cause` has no capital and no full stop.
    #[doc(hidden)]
    pub fn reject(&self, cause: impl Into<String>) -> Reply {
        Reply::rejected(self.id.clone(), Some(self.exercise.clone()), cause)
    }

    /// What this job is shown of a repair, on an exercise of this level.
    #[doc(hidden)]
    pub fn shown(&self, exercise_level: u8) -> Show {
        let allowed = Show::level(exercise_level.min(self.level.unwrap_or(u8::MAX)));
        self.show.as_deref().map_or(Show::ALL, Show::only).within(allowed)
    }

    pub(super) fn check_size(&self) -> Result<(), String> {
        match self.source.len() {
            size if size > MAX_SOURCE_BYTES => {
                Err(format!("the source is too large: it has {size} bytes, and the size limit is {MAX_SOURCE_BYTES}"))
            }
            _ => Ok(()),
        }
    }

    fn from_fields(fields: &mut Map<String, Json>) -> Result<Job, String> {
        let a_name = format!("a string of at most {MAX_NAME_LETTERS} characters");
        let id = field(fields, "id", &a_name, |value| name(&value))?;
        let exercise = field(fields, "exercise", &a_name, |value| name(&value))?.ok_or("it has no \"exercise\"")?;
        let source = field(fields, "source", "a string", |value| serde_json::from_value(value).ok())?;
        let job = Job {
            id,
            exercise,
            source: source.ok_or("it has no \"source\"")?,
            level: field(fields, "level", "a whole number from 1 to 5", |value| {
                whole(&value).filter(|level| *level > 0).map(|level| level.min(5) as u8)
            })?,
            show: field(
                fields,
                "show",
                "a list of \"count\", \"line\", \"statement\", \"old\" and \"new\"",
                |value| serde_json::from_value(value).ok(),
            )?,
            timeout_ms: field(fields, "timeout_ms", "a whole number that is not negative", |value| whole(&value))?,
        };
        job.check_size().map(|()| job)
    }
}

fn field<T>(
    fields: &mut Map<String, Json>,
    key: &str,
    expected: &str,
    read: impl FnOnce(Json) -> Option<T>,
) -> Result<Option<T>, String> {
    match fields.remove(key) {
        None | Some(Json::Null) => Ok(None),
        Some(value) => read(value).map(Some).ok_or_else(|| format!("\"{key}\" must be {expected}")),
    }
}

/// Many graders number their submissions, so a whole number stands for its digits.
fn name(value: &Json) -> Option<String> {
    match value {
        Json::String(text) if text.chars().count() <= MAX_NAME_LETTERS => Some(text.clone()),
        Json::Number(number) if !number.is_f64() => Some(number.to_string()),
        // To JSON Schema, and to some graders' JSON writers, 7.0 is 7.
        Json::Number(number) => {
            let fits = |number: &f64| number.fract() == 0.0 && *number > i64::MIN as f64 && *number < u64::MAX as f64;
            number.as_f64().filter(fits).map(|number| format!("{number:.0}"))
        }
        _ => None,
    }
}

fn whole(value: &Json) -> Option<u64> {
    value
        .as_u64()
        .or_else(|| value.as_f64().filter(|number| *number >= 0.0 && number.fract() == 0.0).map(|number| number as u64))
}

/// The value of `key` in JSON that is too large or too broken to read whole, so that the sender still
/// knows which job was refused. A quote inside a string is escaped, so `"key"` and a colon is a key.
fn salvage(bytes: &[u8], key: &str) -> Option<String> {
    let quoted = format!("\"{key}\"");
    let starts = bytes.windows(quoted.len()).enumerate().filter(|(_, window)| *window == quoted.as_bytes());
    let value =
        starts.into_iter().find_map(|(at, _)| bytes[at + quoted.len()..].trim_ascii_start().strip_prefix(b":"))?;
    let value = &value[..value.len().min(16 * MAX_NAME_LETTERS)];
    name(&serde_json::Deserializer::from_slice(value).into_iter().next()?.ok()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check_rejected(job: &str, id: Option<&str>, cause: &str) {
        let reply = Job::parse(job.as_bytes()).unwrap_err();
        assert_eq!(reply.id.as_deref(), id);
        assert!(reply.message.contains(cause), "{}", reply.message);
    }

    #[test]
    fn a_job_reads_back_and_ignores_unknown_fields() {
        let text =
            br#"{"id": 7, "exercise": "e", "source": "", "level": 9, "show": ["old"], "timeout_ms": 5.0, "x": 1}"#;
        let job = Job::parse(text).unwrap();
        assert_eq!((job.id.as_deref(), job.level, job.timeout_ms), (Some("7"), Some(5), Some(5)));
        assert_eq!(Job::parse(job.to_json().as_bytes()).unwrap(), job);
        assert_eq!(Job::parse(br#"{"exercise": 7.0, "source": ""}"#).unwrap().exercise, "7");
    }

    #[test]
    fn a_bad_job_keeps_its_id_and_is_told_the_cause() {
        check_rejected("[]", None, "must be a JSON object");
        check_rejected(r#"{"id": "a", "source": "cut of"#, Some("a"), "not valid JSON");
        check_rejected(r#"{"id": "a", "exercise": "e"}"#, Some("a"), "no \"source\"");
        check_rejected(r#"{"id": "a", "exercise": "e", "source": "", "level": 0}"#, Some("a"), "from 1 to 5");
        check_rejected(r#"{"id": "a", "exercise": "e", "source": "", "show": ["all"]}"#, Some("a"), "\"show\" must be");
        for size in [MAX_SOURCE_BYTES + 1, MAX_JOB_BYTES] {
            let job = format!(r#"{{"exercise": "e", "source": "\"id\": 1{}", "id": "big"}}"#, " ".repeat(size));
            check_rejected(&job, Some("big"), "too large");
        }
    }

    #[test]
    fn a_job_can_only_narrow_what_the_exercise_shows() {
        let job = |level, show| Job { level, show, ..Job::new("e", "") };
        assert_eq!(job(Some(5), None).shown(2), Show::level(2));
        assert_eq!(job(Some(1), None).shown(4), Show::level(1));
        assert_eq!(job(None, Some(vec![Detail::Line, Detail::New])).shown(4), Show::only(&[Detail::Line]));
    }
}
