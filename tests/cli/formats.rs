//! A student's text stays text.

use serde_json::Value as Json;

use crate::support::{Scratch, assert_has, assert_lacks, method, read};

/// Markup and an escape sequence, both in the line to be changed and in an exception's message.
fn hostile() -> String {
    let guard = "if (n == 0) throw new Exception(\"<img src=x> [a](b) `\\u001b[2J\");";
    method(&format!(
        "int s = 0;\nfor (int i = 1; i <= n; i++) s += i;\n{guard} // <script> \x1b[31m \u{9b} \u{202e}\nreturn s;"
    ))
}

fn render(format: &str) -> String {
    Scratch::with_sum().pipe(&format!("repair sum - --format {format}"), hostile()).ok()
}

#[test]
fn no_control_character_reaches_the_reader() {
    for format in ["text", "json", "markdown", "html", "gradescope"] {
        let said = render(format);
        assert_has(&said, "u001b");
        assert!(!said.contains(['\x1b', '\u{9b}', '\u{202e}']), "{format}: {said}");
    }
}

#[test]
fn html_has_only_our_own_tags() {
    let results: Json = serde_json::from_str(&render("gradescope")).unwrap();
    assert_eq!((results["score"].as_f64(), results["tests"][0]["status"].as_str()), (Some(83.33), Some("failed")));
    for html in [&render("html"), results["output"].as_str().unwrap()] {
        assert_has(html, "&lt;img src=x&gt;");
        let mut open = Vec::new();
        for tag in html.split('<').skip(1).map(|rest| rest.split(['>', ' ']).next().unwrap()) {
            match tag.strip_prefix('/') {
                Some(name) => assert_eq!(open.pop(), Some(name)),
                None => open.push(tag),
            }
            assert!(
                ["div", "p", "strong", "ul", "li", "pre", "code", "mark"].contains(&tag.trim_start_matches('/')),
                "{tag}"
            );
        }
        assert!(open.is_empty());
    }
}

#[test]
fn markdown_escapes_what_is_not_code() {
    assert_has(&render("markdown"), r"&lt;img src=x&gt; \[a\](b) \`");
}

#[test]
fn the_diff_holds_the_repair_exactly() {
    let scratch = Scratch::with_sum();
    scratch.write("a.cs", read(scratch.path("sum/solutions/loop.cs")).replace("s = 0", "s = 1").replace('\n', "\r\n"));
    let diff = scratch.run("repair sum a.cs --format diff").ok();
    assert_has(&diff, "# The program requires 1 change:\n");
    assert_has(&diff, "--- submitted\n+++ repaired\n@@ -1,5 +1,5 @@\n");
    assert_has(&diff, "\n-int s = 1;\r\n+int s = 0;\r\n");
    assert_lacks(&scratch.run("repair sum a.cs --format diff --level 4").ok(), "@@");
}
