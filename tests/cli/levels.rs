//! What a level withholds is absent from the whole reply, in every format.

use serde_json::{Value as Json, json};

use crate::support::{Scratch, assert_lacks, method, read};

/// On line 23, `tally` should be `step`.
fn submission() -> String {
    method(&format!(
        "int tally = 0;\nfor (int step = 1; step <= n; step++)\n{}tally += 999;\nreturn tally;",
        "\n".repeat(19)
    ))
}

#[test]
fn every_combination_shows_its_details_and_no_others() {
    let details =
        [("count", "1 change"), ("line", "23"), ("statement", "tally +="), ("old", "change `999`"), ("new", "step")];
    let chosen =
        |set: usize| details.iter().enumerate().filter(move |(bit, _)| set >> bit & 1 == 1).map(|(_, detail)| detail.0);
    let job = |set| {
        json!({ "exercise": "sum", "source": submission(), "show": chosen(set).collect::<Vec<_>>() }).to_string() + "\n"
    };
    let replies = Scratch::with_sum().pipe("batch sum", (0..32).map(job).collect::<String>()).replies();
    assert_eq!(replies.len(), 32);
    for (set, mut reply) in replies.into_iter().enumerate() {
        let shows = |name| chosen(set).any(|other| other == name);
        assert_eq!((&reply["status"], &reply["failing_test"]["call"]), (&json!("repaired"), &json!("F(1)")));
        assert_eq!(reply["repaired_source"].take().is_string(), shows("line") && shows("old") && shows("new"));
        reply["elapsed_ms"].take();
        for (name, sign) in details {
            let field = if name == "count" { &reply["changes"] } else { &reply["edits"][0][name] };
            assert_eq!(!field.is_null(), shows(name), "{name} in {reply}");
            assert_eq!(reply.to_string().to_lowercase().contains(sign), shows(name), "{name} in {reply}");
        }
    }
}

#[test]
fn the_exercise_caps_the_level_in_every_format() {
    let scratch = Scratch::with_sum();
    scratch.write("sum/exercise.json", read(scratch.path("sum/exercise.json")).replacen('{', "{\"level\": 2, ", 1));
    let reply = scratch.reply("sum --level 5 --show line,new", &submission());
    assert_eq!(reply["edits"], json!([{ "kind": "modify", "line": 23 }]));
    for format in ["text", "json", "markdown", "html", "diff", "gradescope"] {
        let said = scratch.pipe(&format!("repair sum - --format {format}"), submission()).ok();
        assert_lacks(&said, "tally");
        assert_lacks(&said, "step");
    }
}

#[test]
fn a_compile_error_does_not_give_away_the_line_of_a_repair() {
    let source = method("int s = 0\nfor (int i = 1; i <= n; i++)\ns += i;\nreturn s;");
    let reply = Scratch::with_sum().reply("sum --level 1", &source);
    assert_eq!(
        (&reply["status"], &reply["compiles"], &reply["diagnostics"]),
        (&json!("repaired"), &json!(false), &Json::Null)
    );
    assert_lacks(&reply.to_string().to_lowercase(), "line");
}
