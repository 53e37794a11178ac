//! `sarf new`: an exercise from one solution and some inputs.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde_json::Value as Json;

use super::repair::read_source;
use super::{Failure, Outcome};
use crate::engine::Limits;
use crate::exercise::{Case, Fault, Folder, LoadError, Observed, SolutionFile, Spec, Test, read_text};
use crate::feedback::{Finding, count_of, cut, describe_limit, literal, printable};
use crate::job::Grader;
use crate::syntax::Position;

const NO_MAIN: u16 = 5001;
const LONGEST_SHOWN: usize = 60;

/// Make an exercise from one solution, recording its results on some inputs as the tests
#[derive(clap::Args)]
#[command(after_help = r#"Examples:
  sarf new power Power.cs --method Power --input '2, 3' --input '5, 0' --hidden-input '-3, 3'
  sarf new shout Shout.cs --method Shout --input '"hello"' --input '""'
  sarf new adder Adder.cs --input '2\n3' --input-file inputs/*.txt"#)]
pub struct Arguments {
    /// The folder to make; its name is the exercise's id
    exercise_dir: PathBuf,
    /// A correct program
    solution: PathBuf,
    /// The static method under test [default: a console program]
    #[arg(long, value_name = "NAME")]
    method: Option<String>,
    /// One test: a method's arguments as JSON values with commas between, or a program's stdin with \n between lines
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    input: Vec<String>,
    /// As --input, for a test that students are never shown
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    hidden_input: Vec<String>,
    /// For a method, files with one test's arguments a line; for a program, one file a test
    #[arg(long, value_name = "FILE", num_args = 1..)]
    input_file: Vec<PathBuf>,
    /// Accept numbers that are this close to the expected ones
    #[arg(long, value_name = "X")]
    tolerance: Option<f64>,
    /// The most that students are told, from 1 (the number of changes) to 5 (the fix)
    #[arg(long, value_name = "N", default_value_t = Spec::DEFAULT_LEVEL)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=5))]
    level: u8,
    /// The most statements that a repair may change
    #[arg(long, value_name = "N", default_value_t = Spec::DEFAULT_MAX_CHANGES)]
    max_changes: usize,
    /// The name that students see
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// The task that students see
    #[arg(long, value_name = "TEXT")]
    statement: Option<String>,
}

pub fn run(arguments: Arguments) -> Outcome {
    let home = &arguments.exercise_dir;
    let id = std::path::absolute(home)?.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let source = read_source(&arguments.solution)?;
    let mut spec = Spec {
        level: arguments.level,
        max_changes: arguments.max_changes,
        tolerance: arguments.tolerance,
        title: arguments.title.clone(),
        statement: arguments.statement.clone(),
        ..Spec::new(id, arguments.method.clone(), blank_tests(&arguments)?)
    };
    spec.validate()?;
    record(&mut spec, &source).map_err(|cause| LoadError::new(&arguments.solution, cause))?;
    let name = Path::new(arguments.solution.file_stem().filter(|stem| *stem != "-").unwrap_or("solution".as_ref()));
    let solutions =
        vec![SolutionFile { name: format!("{}.cs", name.display().to_string().trim_start_matches('.')), source }];
    let folder = Folder { spec, solutions, rewrites: None, warnings: Vec::new() };
    folder.save(home)?;

    let mut out = io::stdout().lock();
    writeln!(out, "Made {} with {}:", home.display(), count_of(folder.spec.tests.len(), "test"))?;
    for Test { case, hidden } in &folder.spec.tests {
        let result = match case {
            Case::Method { returns, .. } => format!("returns {}", shorten(&literal(returns))),
            Case::Console { stdout, .. } => format!("prints {}", shorten(&format!("{stdout:?}"))),
        };
        writeln!(out, "  {} {result}{}", describe_input(&folder.spec, case), if *hidden { " (hidden)" } else { "" })?;
    }
    writeln!(out, "If these are right, go on with `sarf check {}`.", home.display())?;
    Ok(ExitCode::SUCCESS)
}

/// The tests with their inputs, and no results yet.
fn blank_tests(arguments: &Arguments) -> Result<Vec<Test>, Failure> {
    let is_method = arguments.method.is_some();
    let typed = |text: &String| if is_method { text.clone() } else { unescape(text) + "\n" };
    let mut inputs: Vec<(String, bool)> = arguments.input.iter().map(|text| (typed(text), false)).collect();
    for path in &arguments.input_file {
        let text = read_text(path)?;
        let tests =
            if is_method { text.lines().filter(|line| !line.trim().is_empty()).collect() } else { vec![&*text] };
        inputs.extend(tests.into_iter().map(|input| (input.to_owned(), false)));
    }
    inputs.extend(arguments.hidden_input.iter().map(|text| (typed(text), true)));
    if inputs.is_empty() {
        inputs.push((String::new(), false));
    }
    let test = |(input, hidden): (String, bool)| {
        if !is_method {
            return Ok(Test { case: Case::Console { stdin: input, stdout: String::new() }, hidden });
        }
        let args = serde_json::from_str(&format!("[{input}]")).map_err(|_| {
            format!(
                "`{input}` is not a list of arguments; write JSON values with commas between, as in 4, \"a\", [1, 2]"
            )
        })?;
        Ok(Test { case: Case::Method { args, returns: Json::Null }, hidden })
    };
    inputs.into_iter().map(test).collect()
}

fn unescape(text: &str) -> String {
    text.split("\\\\").map(|part| part.replace("\\n", "\n").replace("\\t", "\t")).collect::<Vec<_>>().join("\\")
}

fn record(spec: &mut Spec, source: &str) -> Result<(), String> {
    let mut grader = Grader::default();
    let tree = grader.compile(spec, None, source).map_err(|finding| describe_refusal(spec, source, finding))?;
    for index in 0..spec.tests.len() {
        let Observed { result, fault, line } = grader.observe(&tree, &spec.tests[index].case, Limits::default());
        if let Some(fault) = fault {
            let line = line.map(|line| format!("line {line}: ")).unwrap_or_default();
            let input = describe_input(spec, &spec.tests[index].case);
            return Err(format!("{line}{input} {}; mend the solution, or give other --input", describe_fault(fault)));
        }
        match (&mut spec.tests[index].case, result.unwrap_or_default()) {
            (Case::Method { returns, .. }, result) => *returns = result,
            (Case::Console { stdout, .. }, result) => *stdout = result.as_str().unwrap_or_default().to_owned(),
        }
    }
    Ok(())
}

fn describe_refusal(spec: &Spec, source: &str, finding: Finding) -> String {
    match (finding, spec.method.as_ref(), spec.tests.first().map(|test| &test.case)) {
        (Finding::Invalid(diagnostics), ..) if diagnostics.first().is_some_and(|first| first.code != Some(NO_MAIN)) => {
            let Position { line, column } = Position::of(source, diagnostics[0].span.start);
            format!("line {line}, column {column}: {}", diagnostics[0].cause)
        }
        (Finding::Unsupported(reason), ..) => reason,
        (_, Some(method), Some(Case::Method { args, .. })) => format!(
            "it has no static method {method} with {}; check --method, and give one value a parameter in each --input",
            count_of(args.len(), "parameter")
        ),
        _ => "it has no Main; if a method is under test, name it with --method".into(),
    }
}

fn describe_fault(fault: Fault) -> String {
    match fault {
        Fault::Threw(exception) => format!("throws {} ({})", exception.name, exception.message),
        Fault::Exited(code) => format!("exits with code {code}"),
        Fault::Limit(limit) => describe_limit(limit),
        Fault::BadArguments => "does not fit the types of the method's parameters".into(),
        Fault::Unsupported(what) => format!("uses {what}, which cannot be run here"),
    }
}

fn describe_input(spec: &Spec, case: &Case) -> String {
    match case {
        Case::Method { args, .. } => {
            let args: Vec<String> = args.iter().map(literal).collect();
            format!("{}({})", spec.method.as_deref().unwrap_or_default(), shorten(&args.join(", ")))
        }
        Case::Console { stdin, .. } => format!("on {} it", shorten(&format!("{stdin:?}"))),
    }
}

fn shorten(text: &str) -> String {
    printable(&cut(text, LONGEST_SHOWN))
}
