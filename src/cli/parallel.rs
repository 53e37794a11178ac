//! Works through a folder of programs on every core, with a progress bar.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Failure, progress};
use crate::exercise::{LoadError, SolutionFile, read_sources};
use crate::job::{self, Options, Runner};

/// The `.cs` files below `folder`. At least one.
pub(super) fn read_submissions(folder: &Path) -> Result<Vec<SolutionFile>, LoadError> {
    match read_sources(folder)? {
        files if files.is_empty() => Err(LoadError::new(folder, "there are no .cs files in it")),
        files => Ok(files),
    }
}

/// The result of `work` for each file, in the order of the files. Each thread has its own runner.
pub(super) fn for_each_file<T: Send>(
    what: &'static str,
    files: &[SolutionFile],
    threads: usize,
    options: &Options,
    work: impl Fn(&mut Runner, &SolutionFile) -> T + Sync,
) -> Result<Vec<T>, Failure> {
    let (bar, next) = (progress(what, Some(files.len())), AtomicUsize::new(0));
    let take_turns = || {
        let mut runner = Runner::new(options.clone());
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let results = indices.map_while(|index| Some((index, work(&mut runner, files.get(index)?))));
        results.inspect(|_| bar.inc(1)).collect::<Vec<_>>()
    };
    std::thread::scope(|scope| {
        let spawn = |_| job::thread("repair").spawn_scoped(scope, take_turns);
        let threads: Vec<_> = (0..threads.min(files.len())).map(spawn).collect::<Result<_, _>>()?;
        let mut results = Vec::with_capacity(files.len());
        for thread in threads {
            results.extend(thread.join().map_err(|_| Failure::new("a thread failed; this is a bug in sarf"))?);
        }
        results.sort_unstable_by_key(|(index, _)| *index);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    })
}
