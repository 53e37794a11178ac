//! `--engine` and `--confirm`, as a user meets them.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Output};

use serde_json::{Value as Json, json};
use tempfile::TempDir;

const SOLUTION: &str = "int n = int.Parse(Console.ReadLine());
int sum = 0;
for (int i = 1; i <= n; i++)
{
    sum += i;
}
Console.WriteLine(sum);
";

/// `Interlocked` is beyond the embedded engine.
fn exotic(program: &str) -> String {
    program.replace("sum += i;", "Interlocked.Add(ref sum, i);")
}

fn off_by_one(program: &str) -> String {
    program.replace("i <= n", "i < n")
}

struct Course(TempDir);

impl Course {
    fn with_solution(solution: &str) -> Course {
        let folder = tempfile::tempdir().unwrap();
        let tests = [0, 1, 4, 9]
            .map(|n| json!({ "stdin": n.to_string(), "stdout": (n * (n + 1) / 2).to_string(), "hidden": n == 9 }));
        fs::create_dir_all(folder.path().join("sum/solutions")).unwrap();
        fs::write(folder.path().join("sum/exercise.json"), json!({ "tests": tests }).to_string()).unwrap();
        fs::write(folder.path().join("sum/solutions/one.cs"), solution).unwrap();
        Course(folder)
    }

    fn command(&self, source: &str, flags: &[&str]) -> Command {
        fs::write(self.0.path().join("Student.cs"), source).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_sarf"));
        command.args(["repair", "sum", "Student.cs", "--json", "--timeout-ms", "600000"]).args(flags);
        command.current_dir(self.0.path()).env_remove("SARF_ENGINE").env_remove("SARF_CONFIRM");
        command
    }

    fn repair(&self, source: &str, flags: &[&str]) -> Json {
        reply(self.command(source, flags).output().unwrap())
    }
}

fn reply(output: Output) -> Json {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn complaint(output: Output) -> String {
    assert_eq!((output.status.code(), output.stdout.as_slice()), (Some(2), &[][..]));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn without_an_sdk_auto_stays_embedded_and_dotnet_says_what_is_missing() {
    let course = Course::with_solution(SOLUTION);
    let run = |flags| course.command(&exotic(SOLUTION), flags).env("DOTNET_ROOT", course.0.path()).output().unwrap();
    assert_eq!(reply(run(&[]))["status"], "unsupported");
    for flags in [&["--engine", "dotnet"][..], &["--confirm"]] {
        assert!(complaint(run(flags)).contains("no .NET SDK was found"));
    }
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn an_unsupported_program_is_graded_and_repaired_on_dotnet() {
    let course = Course::with_solution(SOLUTION);
    let (right, wrong) = (exotic(SOLUTION), off_by_one(&exotic(SOLUTION)));
    assert_eq!(course.repair(&wrong, &["--engine", "embedded"])["status"], "unsupported");
    assert_eq!(course.repair(&right, &[])["status"], "correct");

    let repaired = course.repair(&wrong, &[]);
    assert_eq!(repaired["repaired_source"], right, "{repaired}");
    assert_eq!(repaired["tests"], json!({ "passed": 1, "total": 4 }));
    assert_eq!(repaired["failing_test"]["actual"], "0");
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn an_exercise_may_have_only_unsupported_solutions() {
    let course = Course::with_solution(&exotic(SOLUTION));
    let forgetful = SOLUTION.replace("    sum += i;\n", "");
    assert_eq!(course.repair(&forgetful, &["--engine", "dotnet"])["status"], "repaired");
    assert_eq!(course.repair(&off_by_one(&exotic(SOLUTION)), &[])["repaired_source"], exotic(SOLUTION));
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn a_confirmed_repair_is_the_embedded_one() {
    let course = Course::with_solution(SOLUTION);
    assert_eq!(course.repair(&off_by_one(SOLUTION), &["--confirm"])["repaired_source"], SOLUTION);
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn a_repair_that_dotnet_refutes_is_withheld() {
    // .NET wraps what a static constructor throws, so only the embedded engine catches it here.
    let guarded = "try { sum = Start.Value; } catch (FormatException) { }\nfor (";
    let start = "class Start { public static int Value; static Start() { Value = int.Parse(\"none\"); } }\n";
    let right_only_embedded = SOLUTION.replace("for (", guarded) + start;
    let (course, wrong) = (Course::with_solution(SOLUTION), off_by_one(&right_only_embedded));
    assert_eq!(course.repair(&wrong, &[])["repaired_source"], right_only_embedded);

    let confirmed = course.repair(&wrong, &["--confirm"]);
    assert_ne!(confirmed["repaired_source"], right_only_embedded);
    assert_eq!(confirmed["tests"], json!({ "passed": 0, "total": 4 }), "{confirmed}");
    if let Some(source) = confirmed["repaired_source"].as_str() {
        assert_eq!(course.repair(source, &["--engine", "dotnet"])["status"], "correct");
    }
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn roslyns_errors_reach_the_student() {
    let course = Course::with_solution(SOLUTION);
    let refused =
        course.repair("class Program\n{\n    static void Main() { }\n    Missing field;\n}", &["--engine", "dotnet"]);
    let error = &refused["diagnostics"][0];
    assert_eq!(
        (&error["code"], &error["line"], &error["column"]),
        (&json!("CS0246"), &json!(4), &json!(5)),
        "{refused}"
    );
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn nothing_runs_without_a_working_sandbox() {
    let course = Course::with_solution(SOLUTION);
    let tools = tempfile::tempdir().unwrap();
    let run = |flags| course.command(&exotic(SOLUTION), flags).env("PATH", tools.path()).output().unwrap();
    assert!(complaint(run(&["--engine", "dotnet"])).contains("bubblewrap (bwrap) is not on PATH"));

    let broken = tools.path().join("bwrap");
    fs::write(&broken, "#!/bin/sh\necho 'bwrap: no user namespaces' >&2\nexit 1\n").unwrap();
    fs::set_permissions(&broken, fs::Permissions::from_mode(0o755)).unwrap();
    assert!(complaint(run(&["--engine", "dotnet"])).contains("none works here: bwrap: no user namespaces"));
    assert_eq!(reply(run(&[]))["status"], "unsupported");
}
