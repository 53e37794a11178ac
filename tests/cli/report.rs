//! `sarf report`.

use serde_json::{Value as Json, json};

use crate::support::{Scratch, assert_has, assert_lacks, method, read};

fn class() -> Scratch {
    let scratch = Scratch::with_sum();
    scratch.write("sum/exercise.json", read(scratch.path("sum/exercise.json")).replacen('{', "{\"level\": 1, ", 1));
    for (name, body) in [
        ("=cmd().cs", "int a = 0;\nfor (int k = 1; k <= n; k++) a += n; // </pre><script>\nreturn a;"),
        ("b<i>.cs", "int b = 0;\nfor (int j = 1; j <= n; j++) b += n;\nreturn b;"),
        ("c.cs", "int c = 1;\nfor (int j = 1; j <= n; j++) c += j;\nreturn c;"),
        ("d.cs", "int d = 0;\nfor (int j = 1; j <= n; j++) d += j;\nreturn d;"),
        ("e.cs", "return n == 0 ? 0 : n + F(n - 1);"),
        ("f.cs", "? ) ( ? ] [ ? else catch"),
    ] {
        scratch.write(&format!("class/{name}"), method(body));
    }
    scratch.run("report sum class -o r.html -o r.json -o r.csv").ok();
    scratch
}

#[test]
fn it_counts_groups_and_shows_every_fix() {
    let report: Json = serde_json::from_str(&read(class().path("r.json"))).unwrap();
    let summary = &report["summary"];
    assert_eq!(json!([summary["submissions"], summary["wrong"], summary["repaired_pct"]]), json!([6, 4, 75.0]));
    let approaches = json!([
        { "name": "One loop", "outline": "for", "submissions": 4, "correct": 1, "example": 3 },
        { "name": "Recursion", "outline": "", "submissions": 1, "correct": 1, "example": 4 },
    ]);
    assert_eq!(report["approaches"], approaches);
    let commonest = &report["mistakes"][0];
    assert_eq!(
        json!([commonest["submissions"], commonest["fix"]["old"], commonest["fix"]["new"]]),
        json!([[0, 1], "n", "k"])
    );
    assert_eq!(report["mistakes"].as_array().unwrap().len(), 2);
    assert_eq!(report["submissions"][5]["reply"]["status"], "compile_error");
}

#[test]
fn students_text_stays_text_in_the_page_and_the_table() {
    let scratch = class();
    let (page, table) = (read(scratch.path("r.html")), read(scratch.path("r.csv")));
    assert_has(&page, "&lt;/pre&gt;&lt;script&gt;");
    for forbidden in ["<script", "b<i>", "src=", "url(", "https:"] {
        assert_lacks(&page, forbidden);
    }
    assert_has(&table, "\r\n\"'=cmd().cs\",repaired,2,6,1,\"1. One loop\",");
    assert_eq!(table.matches("\r\n").count(), 7);
}
