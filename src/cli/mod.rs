//! Arguments, files and the terminal.

mod batch;
mod check;
mod demo;
mod flags;
#[cfg(feature = "services")]
mod fleet;
mod import;
mod job_lines;
mod learn;
mod new;
mod parallel;
mod repair;
mod report;
mod run;
#[cfg(feature = "services")]
mod serve;
#[cfg(feature = "services")]
mod service;
mod terminal;
#[cfg(feature = "services")]
mod xqueue;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

pub use flags::{RepairFlags, Threads};
pub use job_lines::JobLines;
pub use terminal::{Failure, Outcome, progress, warn};

const EXAMPLES: &str = "\
Examples:
  sarf demo                                              see some repairs
  sarf new power Power.cs --method Power --input '2, 3'  make an exercise from one solution
  sarf repair power Student.cs                           get feedback on one submission
  sarf report power submissions -o report.html           see how a class did

`sarf help COMMAND` tells more.";

/// Tells a student the smallest change that makes their C# program right
#[derive(Parser)]
#[command(name = "sarf", version, after_help = EXAMPLES, max_term_width = 110)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Demo(demo::Arguments),
    New(new::Arguments),
    Check(check::Arguments),
    Import(import::Arguments),
    Learn(learn::Arguments),
    Repair(repair::Arguments),
    Report(report::Arguments),
    Batch(batch::Arguments),
    Run(run::Arguments),

    #[cfg(feature = "services")]
    #[command(flatten)]
    Fleet(fleet::Command),

    #[cfg(feature = "services")]
    Serve(Box<serve::Arguments>),
    #[cfg(feature = "services")]
    Xqueue(Box<xqueue::Arguments>),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  sarf completions bash > ~/.local/share/bash-completion/completions/sarf")]
    Completions {
        shell: clap_complete::Shell,
    },
}

impl Command {
    fn run(self) -> Outcome {
        match self {
            Command::Demo(arguments) => demo::run(arguments),
            Command::New(arguments) => new::run(arguments),
            Command::Check(arguments) => check::run(arguments),
            Command::Import(arguments) => import::run(arguments),
            Command::Learn(arguments) => learn::run(arguments),
            Command::Repair(arguments) => repair::run(arguments),
            Command::Report(arguments) => report::run(arguments),
            Command::Batch(arguments) => batch::run(arguments),
            Command::Run(arguments) => run::run(arguments),

            #[cfg(feature = "services")]
            Command::Fleet(command) => command.run(),

            #[cfg(feature = "services")]
            Command::Serve(arguments) => service::block_on(serve::run(*arguments)),
            #[cfg(feature = "services")]
            Command::Xqueue(arguments) => service::block_on(xqueue::run(*arguments)),
            Command::Completions { shell } => completions(shell),
        }
    }
}

/// The whole of the `sarf` binary.
pub fn main() -> ExitCode {
    let Arguments { command } = Arguments::parse();
    std::panic::set_hook(Box::new(terminal::report_panic));
    let outcome = match crate::job::thread("sarf").spawn(|| command.run()) {
        Ok(thread) => thread.join().unwrap_or_else(|_| Err(Failure::new("sarf failed; this is a bug in sarf"))),
        Err(error) => Err(error.into()),
    };
    outcome.unwrap_or_else(Failure::report)
}

/// Every command and flag, for tests of the documentation.
pub fn command() -> clap::Command {
    Arguments::command()
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    // The generator panics on a closed pipe, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "sarf", &mut script);
    io::stdout().write_all(&script)?;
    Ok(ExitCode::SUCCESS)
}
