//! One host process, and the lines to and from it. No call blocks past its deadline, whatever the process does.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::Instant;

use super::Error;
use super::protocol::Reply;

/// Holds a megabyte each of output and of returned text, with every character escaped.
const LONGEST_REPLY: u64 = 16 << 20;
const LONGEST_COMPLAINT: u64 = 2000;

pub struct Process {
    child: Child,
    requests: Sender<Vec<u8>>,
    replies: Receiver<Reply>,
    /// The newest C# that its compiler knows, once it is ready.
    pub language: Option<u32>,
}

/// Why there is no reply.
pub enum Silence {
    Late,
    /// The process has ended, or wrote something that is no reply.
    Ended,
}

impl Process {
    /// Returns at once, while the process warms up.
    pub fn start(mut command: Command) -> Result<Process, Error> {
        let failure = |error: io::Error| Error::NoSandbox(format!("bubblewrap could not be started: {error}"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (requests, pending) = mpsc::channel();
        let (heard, replies) = mpsc::sync_channel(4);
        let (started, spawned) = mpsc::channel();
        // The kernel kills the sandbox when the thread that started it ends, so it gets a thread of its own.
        let supervise = move || {
            let mut child = command.spawn();
            let pipes = child.as_mut().ok().and_then(|child| child.stdin.take().zip(child.stdout.take()));
            if started.send(child).is_ok()
                && let Some((stdin, stdout)) = pipes
                && thread::Builder::new().spawn(move || write_requests(&pending, stdin)).is_ok()
            {
                read_replies(stdout, &heard);
            }
        };
        thread::Builder::new().name("dotnet".to_owned()).spawn(supervise).map_err(failure)?;
        let child = spawned.recv().map_err(|_| Error::Lost)?.map_err(failure)?;
        Ok(Process { child, requests, replies, language: None })
    }

    pub fn is_alive(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(None))
    }

    pub fn wait_until_ready(&mut self, deadline: Instant) -> Result<(), Error> {
        if self.language.is_none() {
            match self.receive(deadline) {
                Ok(Reply::Ready { language }) => self.language = Some(language),
                Err(Silence::Late) => return Err(Error::Deadline),
                Ok(_) | Err(Silence::Ended) => return Err(Error::NoSandbox(self.complaint())),
            }
        }
        Ok(())
    }

    /// If the process has ended, the next [`Process::receive`] says so.
    pub fn send(&self, line: Vec<u8>) {
        self.requests.send(line).ok();
    }

    pub fn receive(&self, deadline: Instant) -> Result<Reply, Silence> {
        let patience = deadline.checked_duration_since(Instant::now()).ok_or(Silence::Late)?;
        self.replies.recv_timeout(patience).map_err(|error| match error {
            RecvTimeoutError::Timeout => Silence::Late,
            RecvTimeoutError::Disconnected => Silence::Ended,
        })
    }

    /// What bubblewrap or the runtime said as it failed to start. No submission has run yet.
    fn complaint(&mut self) -> String {
        self.kill();
        let mut bytes = Vec::new();
        if let Some(stderr) = self.child.stderr.take() {
            stderr.take(LONGEST_COMPLAINT).read_to_end(&mut bytes).ok();
        }
        let text = String::from_utf8_lossy(&bytes);
        let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).take(2).collect();
        if lines.is_empty() { "it ended without a message".to_owned() } else { lines.join(" ") }
    }

    /// Bubblewrap's death kills the first process of the sandbox, and the kernel then kills the rest.
    fn kill(&mut self) {
        // In its first moments bubblewrap has not yet arranged that, but all of it is still in one group.
        #[cfg(unix)]
        if self.is_alive() {
            use rustix::process::{Pid, Signal, kill_process_group};
            kill_process_group(Pid::from_child(&self.child), Signal::KILL).ok();
        }
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}

fn write_requests(pending: &Receiver<Vec<u8>>, mut stdin: ChildStdin) {
    while pending.recv().is_ok_and(|line| stdin.write_all(&line).is_ok()) {}
}

fn read_replies(stdout: ChildStdout, heard: &SyncSender<Reply>) {
    let mut stdout = BufReader::new(stdout);
    let mut next = || {
        let mut line = Vec::new();
        stdout.by_ref().take(LONGEST_REPLY).read_until(b'\n', &mut line).ok()?;
        serde_json::from_slice(&line).ok()
    };
    while next().is_some_and(|reply| heard.send(reply).is_ok()) {}
}
