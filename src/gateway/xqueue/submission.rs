//! From what XQueue hands out to a job, and from a reply to what XQueue takes back.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use crate::feedback::{Format, Reply, Status, render};
use crate::job::Job;

pub struct Submission {
    pub id: String,
    /// Goes back with the result. The legacy server puts a new key in it at each pull.
    pub header: String,
    body: Json,
    /// Addresses by file name.
    files: BTreeMap<String, String>,
}

pub enum Program<'a> {
    Typed(&'a str),
    /// At this address.
    Uploaded(&'a str),
}

impl Submission {
    /// `None` without a header, since then no result can be posted. Any other fault gets one that names it.
    pub fn parse(text: &str) -> Option<Submission> {
        #[derive(Deserialize)]
        struct Pulled {
            xqueue_header: String,
            xqueue_body: Option<String>,
            xqueue_files: Option<String>,
        }
        let pulled: Pulled = serde_json::from_str(text).ok()?;
        Some(Submission {
            id: serde_json::from_str::<Json>(&pulled.xqueue_header).ok()?.get("submission_id")?.to_string(),
            header: pulled.xqueue_header,
            body: serde_json::from_str(&pulled.xqueue_body.unwrap_or_default()).unwrap_or_default(),
            files: serde_json::from_str(&pulled.xqueue_files.unwrap_or_default()).unwrap_or_default(),
        })
    }

    pub fn program(&self) -> Result<Program<'_>, Box<Reply>> {
        let is_program = |name: &str| self.files.len() == 1 || name.to_lowercase().ends_with(".cs");
        let programs: Vec<&String> = self.files.iter().filter(|(name, _)| is_program(name)).map(|(_, at)| at).collect();
        match (self.body["student_response"].as_str(), &programs[..]) {
            (Some(text), _) if self.files.is_empty() => Ok(Program::Typed(text)),
            (_, [address]) => Ok(Program::Uploaded(address)),
            _ => Err(self.reject("it must be a program's text, or one C# file")),
        }
    }

    /// The problem's payload names the exercise, and may hold any other field of a job.
    pub fn job(&self, source: &str) -> Result<Job, Box<Reply>> {
        let payload = self.body["grader_payload"].as_str().unwrap_or_default().trim();
        let mut fields = match serde_json::from_str(payload) {
            Ok(Json::Object(fields)) => Json::Object(fields),
            _ => json!({ "exercise": payload }),
        };
        // Of the author's payload, edx-submissions passes on only `grader`.
        if fields["exercise"].is_null() {
            fields["exercise"] = fields["grader"].take();
        }
        if fields["exercise"].is_null() || fields["exercise"] == "" {
            return Err(self.reject("the problem's grader_payload names no exercise; tell the course staff"));
        }
        (fields["id"], fields["source"]) = (self.job_id().into(), source.into());
        Job::parse(fields.to_string().as_bytes())
    }

    pub fn reject(&self, cause: &str) -> Box<Reply> {
        Box::new(Reply::rejected(Some(self.job_id()), None, cause))
    }

    fn job_id(&self) -> String {
        format!("xqueue-{}", self.id)
    }
}

/// The `xqueue_body` of a result.
pub fn result(reply: &Reply, source: &str, partial_credit: bool) -> String {
    let correct = reply.status == Status::Correct;
    let score = match reply.tests {
        Some(tests) if partial_credit && !correct => json!(tests.passed as f64 / tests.total.max(1) as f64),
        _ => json!(u8::from(correct)),
    };
    json!({ "correct": correct, "score": score, "msg": render(reply, source, Format::Html) }).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn job_of(payload: &str) -> Result<Job, Box<Reply>> {
        let body = json!({ "student_response": "", "grader_payload": payload }).to_string();
        let pulled = json!({ "xqueue_header": r#"{"submission_id": 7}"#, "xqueue_body": body, "xqueue_files": "" });
        Submission::parse(&pulled.to_string()).unwrap().job("text")
    }

    #[test]
    fn a_payload_names_the_exercise_in_any_of_three_ways() {
        for payload in [r#"{"exercise": "lcm", "grader": "other"}"#, r#"{"grader": "lcm"}"#, "\n lcm\n"] {
            let job = job_of(payload).unwrap();
            assert_eq!((job.id.as_deref(), &*job.exercise, &*job.source), (Some("xqueue-7"), "lcm", "text"));
        }
        assert_eq!(job_of(r#"{"exercise": "lcm", "level": 2}"#).unwrap().level, Some(2));
    }

    #[test]
    fn a_payload_without_one_is_the_staffs_to_mend() {
        for payload in ["", "{}", r#"{"grader": ""}"#] {
            assert!(job_of(payload).unwrap_err().message.contains("course staff"), "{payload}");
        }
    }
}
