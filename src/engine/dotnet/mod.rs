//! Real .NET as the second engine.
//!
//! A small C# program, the host, compiles and runs submissions inside bubblewrap. Each job has a
//! [`Session`] with a host process of its own, which is killed when the session ends. A submission shares
//! that process and could write anything to us, so only inputs go in and every comparison is made here.

mod host;
mod installation;
mod process;
mod protocol;
mod sandbox;
mod session;

pub use protocol::{Budget, Input, Outcome, Task, Verdict};
pub use session::Session;

use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use process::Process;
use sandbox::Sandbox;

/// Why .NET gave no verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("no .NET SDK was found: {0}")]
    NoSdk(String),
    #[error("the .NET engine runs only in a sandbox, and none works here: {0}")]
    NoSandbox(String),
    #[error("the .NET engine's host program could not be built: {0}")]
    Build(String),
    #[error("the .NET compiler stopped without a verdict")]
    Lost,
    #[error("the time ran out while waiting for .NET")]
    Deadline,
}

/// The .NET SDK at `DOTNET_ROOT` or on `PATH`. It costs nothing until it is first used, and from then on keeps
/// one process warmed for the next job. Share one between threads.
#[derive(Default)]
pub struct Dotnet {
    sandbox: OnceLock<Result<Sandbox, Error>>,
    spare: Mutex<Option<Process>>,
}

impl Dotnet {
    /// Waits until a process stands ready, which shows that the SDK and the sandbox work.
    pub fn warm(&self) -> Result<(), Error> {
        const PATIENCE: Duration = Duration::from_secs(600);
        let mut process = self.take_process()?;
        process.wait_until_ready(Instant::now() + PATIENCE)?;
        self.keep_spare(process);
        Ok(())
    }

    /// The session of one job. It takes a process when it first needs one.
    pub fn session(&self, deadline: Instant) -> Session<'_> {
        Session::new(self, deadline)
    }

    fn take_process(&self) -> Result<Process, Error> {
        self.take_spare().map_or_else(|| self.start(), Ok)
    }

    fn take_spare(&self) -> Option<Process> {
        let mut spare = self.spare.lock().unwrap_or_else(PoisonError::into_inner).take()?;
        spare.is_alive().then_some(spare)
    }

    fn keep_spare(&self, unused: Process) {
        *self.spare.lock().unwrap_or_else(PoisonError::into_inner) = Some(unused);
    }

    /// A failure is left for the next job to meet and report.
    fn replace_spare(&self) {
        let mut spare = self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        if spare.is_none() {
            *spare = self.start().ok();
        }
    }

    fn start(&self) -> Result<Process, Error> {
        let sandbox = self.sandbox.get_or_init(Sandbox::prepare);
        Process::start(sandbox.as_ref().map_err(Error::clone)?.command())
    }
}

impl std::fmt::Debug for Dotnet {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Dotnet").finish_non_exhaustive()
    }
}
