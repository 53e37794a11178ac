//! `sarf run`: one console program on the embedded engine.

use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::repair::read_source;
use super::terminal::error;
use super::{Outcome, warn};
use crate::engine::{Compiler, Ending, Entry, Machine, Program, Refusal, Run};
use crate::feedback::{describe_limit, printable};
use crate::syntax::{self, Diagnostic, ParseError, Position, Tree};

const FAILED: u8 = 1;
const INVALID: u8 = 3;
const UNSUPPORTED: u8 = 4;

/// Run a console program on the embedded engine
#[derive(clap::Args)]
#[command(after_help = "\
The input is read to its end before the program starts.
Exits with 0 if it ran, 1 if it threw or passed a limit, 3 on a compile error and 4 if it is unsupported.

Example:
  echo 5 | sarf run Program.cs")]
pub struct Arguments {
    /// The program
    file: PathBuf,
}

pub fn run(arguments: Arguments) -> Outcome {
    let source = read_source(&arguments.file)?;
    let file = File { path: &arguments.file, source: &source };
    let mut program = Program::default();
    let tree = match file.compile(&mut program) {
        Ok(tree) => tree,
        Err(code) => return Ok(ExitCode::from(code)),
    };
    let stdin = read_input(&source)?;
    let mut machine = Machine::default();
    let ending = machine.run(&program, &Run { stdin: &stdin, ..Run::default() });
    let mut stdout = io::stdout().lock();
    let output =
        if stdout.is_terminal() { printable(&machine.stdout().replace("\r\n", "\n")) } else { machine.stdout().into() };
    stdout.write_all(output.as_bytes())?;
    stdout.flush()?;
    let (code, cause) = match ending {
        Ending::Finished | Ending::WrongOutput => return Ok(ExitCode::SUCCESS),
        Ending::Threw => {
            let exception = machine.exception().map(|exception| format!("{}: {}", exception.name, exception.message));
            (FAILED, format!("unhandled {}", exception.unwrap_or_else(|| "exception".into())))
        }
        Ending::Exited(code) => (FAILED, format!("the program exits with code {code}")),
        Ending::Limit(limit) => (FAILED, format!("the program {}", describe_limit(limit))),
        Ending::BadArguments => (FAILED, "Main must take no parameter, or a string[]".into()),
        Ending::Unsupported(what) => (UNSUPPORTED, format!("unsupported: {what}")),
    };
    file.report(machine.stopped_at().present().map(|node| tree.span(node).start), &cause);
    Ok(ExitCode::from(code))
}

/// At a terminal, a program that reads nothing should not wait for input.
fn read_input(source: &str) -> io::Result<String> {
    let mut bytes = Vec::new();
    if source.contains("Read") || source.contains("OpenStandardInput") {
        if io::stdin().is_terminal() {
            warn("type all of the program's input, then Ctrl-D");
        }
        io::stdin().read_to_end(&mut bytes)?;
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

struct File<'a> {
    path: &'a Path,
    source: &'a str,
}

impl File<'_> {
    /// An error is the exit code, and has been reported.
    fn compile(&self, program: &mut Program) -> Result<Tree, u8> {
        let tree = syntax::parse(self.source).map_err(|error| match error {
            ParseError::Invalid(diagnostics) => self.refuse(&diagnostics, INVALID),
            ParseError::Limit(limit) => self.refuse(&[limit], FAILED),
        })?;
        Compiler::default().compile(&tree, &Entry::Console, program).map_err(|refusal| match refusal {
            Refusal::Invalid(diagnostics) => self.refuse(&diagnostics, INVALID),
            Refusal::Unsupported { construct, span } => {
                self.report(Some(span.start), &format!("unsupported: {construct}"));
                UNSUPPORTED
            }
            Refusal::NoEntry => {
                self.report(None, "the program has no `static void Main()` to start from");
                INVALID
            }
        })?;
        Ok(tree)
    }

    fn refuse(&self, diagnostics: &[Diagnostic], exit_code: u8) -> u8 {
        for Diagnostic { code, span, cause } in diagnostics {
            let code = code.map(|code| format!("CS{code:04}: ")).unwrap_or_default();
            self.report(Some(span.start), &format!("{code}{cause}"));
        }
        exit_code
    }

    fn report(&self, offset: Option<u32>, cause: &str) {
        let position = offset.map(|offset| Position::of(self.source, offset));
        let place = position.map(|Position { line, column }| format!(", line {line}, column {column}"));
        error(format!("{}{}: {cause}", self.path.display(), place.unwrap_or_default()));
    }
}
