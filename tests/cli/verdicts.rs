//! What a student is told when there is no repair.

use serde_json::{Value as Json, json};

use crate::support::{Scratch, assert_has, assert_lacks, method};

#[track_caller]
fn check(source: &str, status: &str, message: &str) -> Json {
    let reply = Scratch::with_sum().reply("sum --strategy paper", source);
    assert_eq!(reply["status"], status, "{reply}");
    assert_has(reply["message"].as_str().unwrap(), message);
    reply
}

#[test]
fn the_simplest_failing_test_is_shown() {
    let reply = check(&method("return n;"), "no_repair", "`F(3)` should return `6`, but it returns `3`.");
    assert_eq!(reply["tests"], json!({ "passed": 2, "total": 6 }));
    assert_eq!(reply["failing_test"], json!({ "number": 4, "call": "F(3)", "expected": 6, "actual": 3 }));
}

#[test]
fn an_exception_comes_with_its_line() {
    check(&method("int[] a = { 0, 1 };\nreturn a[n];"), "no_repair", "throws `IndexOutOfRangeException` on line 3");
}

#[test]
fn each_limit_is_named() {
    check(&method("while (n < 1) { }\nif (n > 0) return n * (n + 1) / 2;\nreturn 0;"), "no_repair", "limit on steps");
    check(&method("return F(n + 1) + 1;"), "no_repair", "call depth limit");
    check(&method("return new long[200000000].Length;"), "no_repair", "memory limit");
    check(&method(&format!("return {}n{};", "(".repeat(20_000), ")".repeat(20_000))), "unsupported", "400");
    check(&" ".repeat(300_000), "rejected", "size limit");
}

#[test]
fn a_slow_program_that_is_right_is_correct() {
    check(&method("for (int i = 0; i < n * 2000; i++) { }\nreturn n * (n + 1) / 2;"), "correct", "all 6 tests");
}

#[test]
fn nothing_of_a_hidden_test_shows() {
    let source = method("if (n > 100) throw new Exception(\"got \" + n);\nreturn n * (n + 1) / 2;");
    let mut reply = check(&source, "no_repair", "It fails 1 hidden test");
    reply["elapsed_ms"].take();
    for secret in ["731", "267546", "failing_test", "Exception"] {
        assert_lacks(&reply.to_string(), secret);
    }
}

#[test]
fn a_missing_method_is_spelt_out() {
    check("class P { static int G(int n) { return n; } }", "no_repair", "static int F(int");
}

#[test]
fn a_compile_error_has_its_place_and_cause() {
    let reply = check(&method("return undeclared.Size(n, other);"), "compile_error", "Line 2, column 8: ");
    assert_eq!((&reply["diagnostics"][0]["code"], &reply["diagnostics"][0]["column"]), (&json!("CS0103"), &json!(8)));
}

#[test]
fn what_cannot_be_run_is_named_with_its_line() {
    let reply = check(&method("return System.IO.File.ReadAllText(\"a\").Length;"), "unsupported", "line 2");
    assert_eq!(reply.get("tests"), None);
}

#[test]
fn a_job_out_of_time_says_so() {
    let job = json!({ "id": "t", "exercise": "sum", "source": method("while (true) { }"), "timeout_ms": 1 });
    let reply = Scratch::with_sum().pipe("batch sum", job.to_string()).replies().remove(0);
    assert_eq!((&reply["status"], &reply["reason"]), (&json!("timeout"), &json!("the limit is 1 ms")));
}

#[test]
fn a_fix_that_only_compiles_is_marked_as_partial() {
    let scratch = Scratch::with_examples();
    let reply = scratch.reply("examples/grade-book", "Console.Beep(1, 2, 3, 4, 5)");
    assert_eq!(reply["status"], "compile_error");
    let reply = scratch.reply("examples/grade-book", "int unused = 0");
    assert_eq!(
        (&reply["status"], &reply["partial"]["edits"][0]["new"]),
        (&json!("compile_error"), &json!(";")),
        "{reply}"
    );
    assert_has(reply["message"].as_str().unwrap(), "A partial fix");
    assert_eq!((reply.get("edits"), reply.get("repaired_source")), (None, None));
}

#[test]
fn run_passes_input_and_output_through_and_has_an_exit_code_for_each_ending() {
    let scratch = Scratch::new();
    for (source, code, stdout, complaint) in [
        ("Console.Write(Console.ReadLine() + \"!\");", 0, "é!", ""),
        ("Console.Write(1);\nint.Parse(\"x\");", 1, "1", "line 2, column 1: unhandled FormatException"),
        ("Environment.Exit(7);", 1, "", "code 7"),
        ("int x;\nConsole.Write(x);", 3, "", "line 2, column 15: CS0165"),
        ("class P { }", 3, "", "Main"),
        ("System.IO.File.Delete(\"a\");", 4, "", "unsupported"),
    ] {
        scratch.write("p.cs", source);
        let ran = scratch.pipe("run p.cs", "é\n");
        assert_eq!((ran.code, ran.stdout.as_str()), (code, stdout), "{source}: {ran:?}");
        assert_has(&ran.stderr, complaint);
    }
}
