//! Works out which outer locals each lambda and local function needs.

use std::collections::BTreeSet;

use super::Binder;
use crate::engine::ir::{LocalId, Slice};
use crate::engine::types::FunctionId;

impl Binder<'_> {
    pub(super) fn settle_captures(&mut self) {
        if self.uses.is_empty() {
            return;
        }
        // A function needs what it uses, and what the functions that it calls need and it does not own.
        self.calls.sort_unstable_by_key(|(caller, callee)| (*callee, *caller));
        self.calls.dedup();
        let mut needs: BTreeSet<(FunctionId, LocalId)> = BTreeSet::new();
        while let Some((function, local)) = self.uses.pop() {
            if self.module.local(local).owner != function && needs.insert((function, local)) {
                let first = self.calls.partition_point(|call| call.1 < function);
                let callers = self.calls[first..].iter().take_while(|call| call.1 == function);
                self.uses.extend(callers.map(|call| (call.0, local)));
            }
        }
        for (function, local) in needs {
            let (start, captures) =
                (self.module.local_lists.len() as u32, &mut self.module.functions[function.0 as usize].captures);
            *captures = Slice { start: if captures.len == 0 { start } else { captures.start }, len: captures.len + 1 };
            self.module.local_lists.push(local);
        }
    }
}
