//! `sarf batch`: a stream of jobs to a stream of replies.

use std::io::{self, BufReader, BufWriter, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::mpsc::{Receiver, SyncSender, TryRecvError, sync_channel};
use std::sync::{Arc, Mutex};

use indicatif::{ProgressBar, ProgressStyle};

use super::{Failure, JobLines, Outcome, RepairFlags, Threads, progress, warn};
use crate::feedback::{Format, render};
use crate::job::{self, Folders, Job, Options, Runner};

/// How far each thread may run ahead of a slow job whose reply must come first.
const WINDOW_PER_THREAD: usize = 512;

/// Answer jobs from stdin, one JSON object a line, with replies on stdout in the same order
#[derive(clap::Args)]
#[command(after_help = r#"Example:
  echo '{"id": "s-17", "exercise": "power", "source": "..."}' | sarf batch exercises"#)]
pub struct Arguments {
    /// A folder of exercise folders
    exercises_dir: PathBuf,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    repair: RepairFlags,
}

struct Task {
    number: usize,
    line: Vec<u8>,
    reply: SyncSender<String>,
}

/// A reply to come, in the order of the input.
type Promise = io::Result<Receiver<String>>;

pub fn run(arguments: Arguments) -> Outcome {
    let (options, threads) = (arguments.repair.options()?, arguments.threads.count());
    let folders = Arc::new(Folders::open(&arguments.exercises_dir, |error| warn(error))?);
    if io::stdin().is_terminal() {
        warn("reading jobs from the terminal, one JSON object a line; Ctrl-D ends");
    }
    let (tasks, queue) = sync_channel(4 * threads);
    let (promises, in_order) = sync_channel(WINDOW_PER_THREAD * threads);
    let queue = Arc::new(Mutex::new(queue));
    // No thread is waited for on an error: the reader may be blocked on stdin when stdout closes.
    let mut workers = Vec::new();
    for _ in 0..threads {
        let (queue, folders, options) = (queue.clone(), folders.clone(), options.clone());
        workers.push(job::thread("repair").spawn(move || work(&queue, &folders, options))?);
    }
    job::thread("read").spawn(move || read(&tasks, &promises))?;
    write(&in_order)?;
    workers.into_iter().for_each(|worker| drop(worker.join()));
    Ok(ExitCode::SUCCESS)
}

fn read(tasks: &SyncSender<Task>, promises: &SyncSender<Promise>) -> Option<()> {
    for line in JobLines::new(BufReader::with_capacity(1 << 16, io::stdin())) {
        let (number, line) = line.map_err(|error| promises.send(Err(error))).ok()?;
        let (reply, promise) = sync_channel(1);
        promises.send(Ok(promise)).ok()?;
        tasks.send(Task { number, line, reply }).ok()?;
    }
    Some(())
}

fn work(queue: &Mutex<Receiver<Task>>, folders: &Folders, options: Options) {
    let mut runner = Runner::new(options);
    let next = || queue.lock().ok()?.recv().ok();
    while let Some(task) = next() {
        let reply = match Job::parse(&task.line) {
            Ok(job) => runner.answer_locally(&job, folders).reply,
            Err(rejected) => {
                warn(format!("stdin, line {}: {}", task.number, rejected.reason.as_deref().unwrap_or_default()));
                *rejected
            }
        };
        let _ = task.reply.send(render(&reply, "", Format::Json));
    }
}

/// Flushes whenever it would wait, so that a caller who sends one job at a time gets each reply at once.
fn write(in_order: &Receiver<Promise>) -> Result<(), Failure> {
    let bar = if io::stdout().is_terminal() { ProgressBar::hidden() } else { progress("jobs answered", None) };
    bar.set_style(ProgressStyle::with_template("{spinner} {pos} {msg}").map_err(Failure::new)?);
    let mut out = BufWriter::new(io::stdout().lock());
    while let Some(promise) = receive(in_order, &mut out)? {
        let promise = promise.map_err(|error| format!("stdin: {error}"))?;
        let reply = receive(&promise, &mut out)?.ok_or(Failure::new("a thread failed; this is a bug in sarf"))?;
        out.write_all(reply.as_bytes())?;
        bar.inc(1);
    }
    Ok(out.flush()?)
}

fn receive<T>(channel: &Receiver<T>, out: &mut impl Write) -> io::Result<Option<T>> {
    match channel.try_recv() {
        Err(TryRecvError::Empty) => out.flush().map(|()| channel.recv().ok()),
        other => Ok(other.ok()),
    }
}
