//! `new`, `check`, `import` and `learn`, and the folder that they work on.

use serde_json::{Value as Json, json};

use crate::support::{Scratch, assert_has, assert_lacks, files, method, read};

const ADDER: &str =
    "int a = int.Parse(Console.ReadLine()), b = int.Parse(Console.ReadLine());\nConsole.WriteLine(a + b);";

#[test]
fn new_records_a_console_program_from_text_and_files() {
    let scratch = Scratch::new();
    scratch.write("Adder.cs", ADDER);
    scratch.write("big.txt", "40\r\n2\r\n");
    scratch.run(r"new adder Adder.cs --input '-1\n3' --input-file big.txt --hidden-input '0\n0' --level 3").ok();
    let manifest: Json = serde_json::from_str(&read(scratch.path("adder/exercise.json"))).unwrap();
    let tests = json!([
        { "stdin": "-1\n3\n", "stdout": "2" },
        { "stdin": "40\n2\n", "stdout": "42" },
        { "stdin": "0\n0\n", "stdout": "0", "hidden": true },
    ]);
    assert_eq!((&manifest["format"], &manifest["level"], &manifest["tests"]), (&json!(1), &json!(3), &tests));
    assert_eq!(scratch.reply("adder", ADDER)["status"], "correct");
    assert_has(&scratch.run(r"new adder Adder.cs --input '1\n1'").error(), "adder: it is not empty");
}

#[test]
fn new_says_what_is_wrong_and_leaves_nothing_behind() {
    let scratch = Scratch::new();
    scratch.write("F.cs", method("return 10 / n;"));
    scratch.write("Broken.cs", method("return n"));
    for (arguments, cause) in [
        ("F.cs --method F --input 0", "F.cs: line 2: F(0) throws DivideByZeroException"),
        ("F.cs --method G --input 1", "no static method G with 1 parameter"),
        ("F.cs --method F --input one", "`one` is not a list of arguments"),
        ("F.cs --method F --input '\"a\"'", "does not fit the types"),
        ("F.cs", "name it with --method"),
        ("Broken.cs --method F --input 1", "Broken.cs: line 2, column 9"),
        ("Gone.cs", "Gone.cs: No such file"),
    ] {
        assert_has(&scratch.run(&format!("new e {arguments}")).error(), cause);
        assert!(!scratch.path("e").exists());
    }
}

#[test]
fn tests_may_be_files_and_have_a_tolerance() {
    let scratch = Scratch::new();
    scratch.write("third/exercise.json", r#"{"tolerance": 0.001}"#);
    for (name, input, output) in [("10", "9", "3"), ("2", "1\r\n", "0.3333\r\n"), ("secret/1", "200", "66.667")] {
        scratch.write(&format!("third/tests/{name}.in"), input);
        scratch.write(&format!("third/tests/{name}.out"), output);
    }
    scratch.write("third/solutions/a.cs", "Console.WriteLine(double.Parse(Console.ReadLine()) / 3);");
    let reply = scratch.reply("third", "Console.WriteLine($\"{double.Parse(Console.ReadLine()) / 3:F4}\");");
    assert_eq!((&reply["status"], &reply["tests"]["total"]), (&json!("correct"), &json!(3)));
    let reply = scratch.reply("third", "Console.WriteLine($\"{double.Parse(Console.ReadLine()) / 3:F1}\");");
    assert_eq!((&reply["failing_test"]["number"], &reply["tests"]["passed"]), (&json!(1), &json!(2)));

    scratch.write("third/tests/3.in", "6");
    assert_has(&scratch.run("check third").error(), "third/tests/3.in: there is no .out file");
}

#[test]
fn check_names_the_file_the_place_and_the_cause() {
    let scratch = Scratch::with_sum();
    scratch.write("sum/solutions/old/wrong.cs", method("return n;"));
    scratch.write("sum/solutions/broken.cs", method("return n"));
    let ran = scratch.run("check sum");
    assert_eq!(ran.code, 1);
    assert_has(&ran.stdout, "error: sum/solutions/old/wrong.cs: ");
    assert_has(ran.stdout.lines().find(|line| line.contains("broken.cs")).unwrap(), "line 2");
    assert_has(&ran.stdout, "passed by 1 of 3 solutions");

    let ran = scratch.run("repair sum sum/solutions/loop.cs");
    assert_has(&ran.stderr, "warning: sum/solutions/broken.cs: left out");
    assert_has(&ran.ok(), "is correct");

    std::fs::remove_file(scratch.path("sum/solutions/loop.cs")).unwrap();
    assert_has(&scratch.run("repair sum sum/solutions/broken.cs").error(), "no solution passes the tests");
    std::fs::remove_dir_all(scratch.path("sum/solutions")).unwrap();
    assert_has(&scratch.run("check sum").error(), "sum/solutions: there are no solutions");
    scratch.write("sum/exercise.json", "{\n  \"tests\": [}");
    assert_has(
        &scratch.run("check sum").error(),
        "sum/exercise.json: it is not valid JSON: expected value at line 2 column 13",
    );
}

#[test]
fn check_warns_of_weak_tests_and_offers_disputed_inputs() {
    let scratch = Scratch::new();
    let tests =
        r#"[{"args": [2], "returns": 4, "hiden": true}, {"args": [2], "returns": 4}, {"args": [0], "returns": 0}]"#;
    scratch.write("e/exercise.json", format!(r#"{{"entry": {{"method": "F"}}, "tests": {tests}}}"#));
    scratch.write("e/solutions/double.cs", method("if (n < 0) return 0;\nreturn n + n;"));
    scratch.write("e/solutions/square.cs", method("return n * n;"));
    scratch.write("e/solutions/twice.cs", method("return 2 * n;"));
    let said = scratch.run("check e").ok();
    for warning in
        ["unknown field \"hiden\"", "test 2 repeats test 1", "only 2 inputs", "`n < 0` is never true", "disagree"]
    {
        assert_has(&said, warning);
    }
    assert_has(&said, "\n    { \"args\": [");
    assert_eq!(scratch.run("check e --strict").code, 1);
    assert_has(&Scratch::with_sum().run("check sum --strict").ok(), "0 warnings");
}

#[test]
fn import_takes_each_correct_program_once_and_without_its_name() {
    let scratch = Scratch::with_sum();
    let countdown = "int t = 0;\nwhile (n > 0) t += n--;\nreturn t;";
    scratch.write("past/author/new.cs", method(countdown));
    scratch.write("past/renamed.cs", method(&countdown.replace(" t", " total")));
    scratch.write("past/same.cs", read(scratch.path("sum/solutions/loop.cs")));
    scratch.write("past/wrong.cs", method("return n;"));
    scratch.write("past/broken.cs", method("return"));
    let solutions = || files(scratch.path("sum/solutions"), "cs");

    assert_has(&scratch.run("import sum past --dry-run").ok(), "Would add 1 solution");
    assert_eq!(solutions().len(), 1);
    let said = scratch.run("import sum past --list").ok();
    for pile in ["1 correct and new\n          author/new.cs", "2 correct, and the same", "1 wrong", "1 not compiling"]
    {
        assert_has(&said, pile);
    }
    assert_has(&scratch.run("import sum past").ok(), "Added 0 solutions");
    assert_eq!(solutions().len(), 2);
    assert_lacks(&format!("{:?}", solutions()), "author");
}

#[test]
fn import_leaves_out_a_program_that_only_knows_the_tests() {
    let scratch = Scratch::with_sum();
    scratch.write("sum/solutions/formula.cs", method("return n < 0 ? 0 : n * (n + 1) / 2;"));
    scratch.write("sum/solutions/countdown.cs", method("int t = 0;\nwhile (n > 0) t += n--;\nreturn t;"));
    scratch.write("past/table.cs", method("return n switch { 12 => 78, 3 => 6, 4 => 10, 731 => 267546, _ => n };"));
    assert_has(&scratch.run("import sum past").ok(), "on other inputs\n          table.cs\nAdded 0 solutions");
}

#[test]
fn learn_adds_to_the_rewrites_unless_told_to_start_afresh() {
    let scratch = Scratch::with_sum();
    scratch.write("past/a.cs", method("int s = 0;\nfor (int i = 1; i < n; i++)\ns += i;\nreturn s;"));
    let learn = |flags: &str| {
        assert_has(&scratch.run(&format!("learn sum past {flags}")).ok(), "Repaired 1 of 1 submission.");
        read(scratch.path("sum/rewrites.json"))
    };
    let once = learn("");
    assert_ne!(learn(""), once);
    scratch.write("sum/rewrites.json", "{");
    assert_has(&scratch.run("repair sum past/a.cs").error(), "sum/rewrites.json: ");
    assert_eq!(learn("--fresh"), once);
}
