//! Any program that compiles ends within its limits, with no help from the clock.
#![no_main]

use std::cell::RefCell;

use sarf::engine::{Compiler, Entry, Limits, Machine, Program, Run};

thread_local! {
    static ENGINE: RefCell<(Compiler, Program, Machine)> = RefCell::default();
}

libfuzzer_sys::fuzz_target!(|source: &str| {
    let Ok(tree) = sarf::syntax::parse_draft(source) else { return };
    ENGINE.with_borrow_mut(|(compiler, program, machine)| {
        if compiler.compile(&tree, &Entry::Console, program).is_ok() {
            let limits = Limits { fuel: 200_000, memory_bytes: 8 << 20, ..Limits::default() };
            machine.run(program, &Run { stdin: "3\n1 2 3\nabc\n2.5\n\nend\n", limits, ..Run::default() });
            machine.exception();
        }
    });
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    sarf_fuzz::mutate(data, size, max_size, seed)
});
