//! Paying for fuel and memory, and the points at which a run takes stock of its limits and its heap.

use std::time::Instant;

use super::heap::OBJECT_BYTES;
use super::{Context, Outcome, Stop};
use crate::engine::Limit;

/// The fuel between two looks at the clock and at the size of the heap.
const SLICE: i64 = 1 << 14;
/// The bytes that one unit of fuel allocates or copies.
const BYTES_PER_FUEL: usize = 32;
/// Bounds the use of the thread's own stack.
const MAX_NESTING: u32 = 256;
/// Most runs allocate less than this, and never collect.
pub(super) const FIRST_COLLECTION: usize = 1 << 20;

impl Context<'_> {
    /// Pays for work before it is done. One unit is about one instruction, a few nanoseconds.
    #[inline]
    pub fn charge(&mut self, fuel: usize) -> Outcome<()> {
        self.fuel = self.fuel.saturating_sub_unsigned(fuel as u64);
        if self.fuel < 0 { self.refuel() } else { Ok(()) }
    }

    /// Pays for memory before it is allocated, with the fuel for filling it. The `new_` methods do so themselves.
    #[inline]
    pub fn reserve(&mut self, bytes: usize) -> Outcome<()> {
        self.afford(bytes)?;
        self.bytes += bytes;
        self.charge(bytes / BYTES_PER_FUEL)
    }

    /// Fails if a buffer of this size would pass the limit, and counts nothing. Ask before building a large string.
    #[inline]
    pub fn afford(&self, bytes: usize) -> Outcome<()> {
        if self.bytes.saturating_add(bytes) > self.run.limits.memory_bytes {
            return Err(Stop::Limit(Limit::Memory));
        }
        Ok(())
    }

    /// Does work that may come back to its caller's code, through a callback or a nested object.
    #[inline]
    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.nesting >= MAX_NESTING {
            return Err(Stop::Limit(Limit::CallDepth));
        }
        self.nesting += 1;
        let result = work(self);
        self.nesting -= 1;
        result
    }

    pub fn fuel_left(&self) -> u64 {
        self.fuel.saturating_add(self.spare_fuel).max(0) as u64
    }

    #[cold]
    fn refuel(&mut self) -> Outcome<()> {
        let left = self.fuel.saturating_add(self.spare_fuel);
        if left < 0 {
            (self.fuel, self.spare_fuel) = (-1, 0);
            return Err(Stop::Limit(Limit::Fuel));
        }
        self.fill(left);
        if self.bytes > self.collect_at {
            self.spare_turns += std::mem::take(&mut self.turns);
        }
        if self.run.limits.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Stop::Limit(Limit::Deadline));
        }
        Ok(())
    }

    #[inline]
    pub(super) fn fill(&mut self, fuel: i64) {
        self.fuel = fuel.min(SLICE);
        self.spare_fuel = fuel - self.fuel;
    }

    /// Between two instructions, when a slice of fuel or the turns have run out.
    #[cold]
    pub(super) fn take_stock(&mut self) -> Outcome<()> {
        self.refuel()?;
        self.turns += std::mem::take(&mut self.spare_turns);
        if self.turns < 0 {
            return Err(Stop::Limit(Limit::Fuel));
        }
        if self.nesting == 0 && self.bytes > self.collect_at { self.collect() } else { Ok(()) }
    }

    fn collect(&mut self) -> Outcome<()> {
        let state = &*self.state;
        let constants = state.constants_made.iter().map(|&number| state.constants[number as usize]);
        let roots = state.stack[..state.stack_used].iter().chain(&state.globals).copied();
        let live = self.heap.collect(roots.chain(constants).chain([state.statics, state.thrown]));
        let room = self.run.limits.memory_bytes.saturating_sub(live);
        self.bytes = live;
        self.collect_at = live + live.max(self.heap.slots() * OBJECT_BYTES / 2).max(FIRST_COLLECTION).min(room / 2);
        self.charge(live / BYTES_PER_FUEL + self.heap.slots() + self.state.stack_used)
    }
}
