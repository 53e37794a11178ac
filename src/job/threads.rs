//! Threads with room for the deepest program that the parser accepts.

use std::sync::OnceLock;

use rayon::{ThreadPool, ThreadPoolBuilder};

/// The stack that a thread needs to answer jobs.
pub const STACK_BYTES: usize = 16 << 20;

static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();

/// A builder for a thread that can answer jobs.
pub fn thread(name: &str) -> std::thread::Builder {
    std::thread::Builder::new().name(name.to_owned()).stack_size(STACK_BYTES)
}

/// Sets how many threads [`in_pool`] has, if it has not yet been used. It has one a core otherwise.
pub fn limit_pool(threads: usize) {
    POOL.get_or_init(|| build(threads));
}

/// Runs `work` where rayon's parallel iterators get deep stacks.
pub fn in_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match POOL.get_or_init(|| build(0)) {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

fn build(threads: usize) -> Option<ThreadPool> {
    ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build().ok()
}
