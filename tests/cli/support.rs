//! Runs the binary in a scratch folder.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value as Json;
use tempfile::TempDir;

pub const SARF: &str = env!("CARGO_BIN_EXE_sarf");

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

/// The files below `folder` with this extension, in order.
pub fn files(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let paths = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().map(|entry| entry.unwrap().into_path());
    paths.filter(|path| path.extension().is_some_and(|other| other == extension)).collect()
}

/// A class around `static int F(int n)`, whose body starts on line 2.
pub fn method(body: &str) -> String {
    format!("class P {{ static int F(int n) {{\n{body}\n}} }}\n")
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}

#[track_caller]
pub fn assert_lacks(text: &str, part: &str) {
    assert!(!text.contains(part), "{part:?} in:\n{text}");
}

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{self:?}");
        self.stdout
    }

    /// What it said on stderr when it could not start.
    #[track_caller]
    pub fn error(self) -> String {
        assert_eq!((self.code, self.stdout.as_str()), (2, ""), "{self:?}");
        self.stderr
    }

    #[track_caller]
    pub fn replies(self) -> Vec<Json> {
        self.ok().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(TempDir::new().unwrap())
    }

    /// With the bundled examples in `examples`.
    pub fn with_examples() -> Scratch {
        let scratch = Scratch::new();
        scratch.run("demo --save examples").ok();
        scratch
    }

    /// With the exercise `sum`: `F(n)` adds up 1 to n. Its last test is hidden.
    pub fn with_sum() -> Scratch {
        let scratch = Scratch::new();
        let tests = r#"{"args": [12], "returns": 78}, {"args": [0], "returns": 0}, {"args": [1], "returns": 1},
            {"args": [3], "returns": 6}, {"args": [4], "returns": 10}, {"args": [731], "returns": 267546, "hidden": true}"#;
        scratch.write("sum/exercise.json", format!(r#"{{"entry": {{"method": "F"}}, "tests": [{tests}]}}"#));
        scratch.write("sum/solutions/loop.cs", method("int s = 0;\nfor (int i = 1; i <= n; i++)\ns += i;\nreturn s;"));
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    /// A program that runs here, with only the embedded engine and none of the caller's settings.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        let path = format!("{}:{}", Path::new(SARF).parent().unwrap().display(), std::env::var("PATH").unwrap());
        // A debug build on a busy machine must not run out of time.
        let settings = [("PATH", path.as_str()), ("SARF_ENGINE", "embedded"), ("SARF_TIMEOUT_MS", "300000")];
        command.current_dir(self.0.path()).env_clear().envs(settings);
        command
    }

    /// `arguments` are read by a shell.
    pub fn run(&self, arguments: &str) -> Ran {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &str, stdin: impl AsRef<[u8]>) -> Ran {
        self.shell(&format!("sarf {arguments}"), stdin.as_ref())
    }

    pub fn shell(&self, script: &str, stdin: &[u8]) -> Ran {
        let mut input = tempfile::tempfile().unwrap();
        input.write_all(stdin).and_then(|()| input.rewind()).unwrap();
        let output = self.command("sh").args(["-c", script]).stdin(input).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// The reply of `sarf repair EXERCISE_AND_FLAGS` to `source`.
    #[track_caller]
    pub fn reply(&self, exercise_and_flags: &str, source: &str) -> Json {
        self.pipe(&format!("repair {exercise_and_flags} --json -- -"), source).replies().remove(0)
    }
}
