//! Errors, warnings and progress, all on stderr.

use std::fmt::Display;
use std::io::{self, Write};
use std::panic::PanicHookInfo;
use std::process::ExitCode;
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::exercise::LoadError;
use crate::feedback::printable;

pub type Outcome = Result<ExitCode, Failure>;

/// Why a command could not go on.
#[derive(Debug)]
pub enum Failure {
    /// Ends with exit code 2.
    Error(String),
    /// The reader of stdout has seen enough. Ends quietly.
    ClosedPipe,
}

impl Failure {
    /// `cause` has no capital and no full stop, and says what to do next if that is not plain.
    pub fn new(cause: impl Display) -> Failure {
        Failure::Error(cause.to_string())
    }

    pub(super) fn report(self) -> ExitCode {
        match self {
            Failure::ClosedPipe => ExitCode::SUCCESS,
            Failure::Error(cause) => {
                error(cause);
                ExitCode::from(2)
            }
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        if error.kind() == io::ErrorKind::BrokenPipe { Failure::ClosedPipe } else { Failure::new(error) }
    }
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Failure {
        Failure::new(error)
    }
}

impl From<String> for Failure {
    fn from(cause: String) -> Failure {
        Failure::Error(cause)
    }
}

pub fn warn(text: impl Display) {
    tell(AnsiColor::Yellow.on_default().bold(), "warning", text);
}

pub(super) fn error(text: impl Display) {
    tell(AnsiColor::Red.on_default().bold(), "error", text);
}

fn tell(style: Style, label: &str, text: impl Display) {
    let _ = writeln!(anstream::stderr().lock(), "{style}{label}:{style:#} {}", printable(&text.to_string()));
}

/// A bar, or a spinner if the total is not known. It shows only at a terminal, and clears itself when dropped.
pub fn progress(what: &'static str, total: Option<usize>) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total as u64), "{msg} [{bar:30}] {pos}/{len}, {eta} left"),
        None => (ProgressBar::new_spinner(), "{spinner} {msg} {elapsed}"),
    };
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = bar.with_style(style.progress_chars("=> ")).with_message(what).with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(120));
    }
    bar
}

/// A panic's message may quote a student's program, which must stay out of logs unless it is asked for.
pub(super) fn report_panic(panic: &PanicHookInfo) {
    let place = panic.location().map(ToString::to_string).unwrap_or_default();
    if std::env::var_os("RUST_BACKTRACE").is_some_and(|setting| setting != "0") {
        error(format!("{panic}\n{}", std::backtrace::Backtrace::capture()));
    } else {
        error(format!("a bug in sarf at {place}; RUST_BACKTRACE=1 shows more"));
    }
}
