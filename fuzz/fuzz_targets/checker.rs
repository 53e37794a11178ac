//! Any text is checked, and mended if it does not compile.
#![no_main]

use std::cell::RefCell;
use std::time::{Duration, Instant};

use sarf::engine::{Compiler, Entry};
use sarf::repair::mend::mendings;

thread_local! {
    static COMPILER: RefCell<Compiler> = RefCell::default();
}

libfuzzer_sys::fuzz_target!(|source: &str| {
    let deadline = Instant::now() + Duration::from_millis(3);
    for mending in COMPILER.with_borrow_mut(|compiler| mendings(source, &Entry::Console, compiler, deadline)) {
        let mut text = source.to_owned();
        for splice in mending.splices.iter().rev() {
            text.replace_range(splice.old.range(), &splice.new);
        }
        assert_eq!(text, mending.text);
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    sarf_fuzz::mutate(data, size, max_size, seed)
});
