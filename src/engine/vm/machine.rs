//! A run from start to end.

use serde_json::Value as Json;

use super::limits::FIRST_COLLECTION;
use super::{Context, Heap, Layout, Outcome, State, Stop, VALUE_BYTES, Value, exceptions, json};
use crate::engine::emit::code::FRAME_REGISTERS;
use crate::engine::types::{TypeId, TypeList};
use crate::engine::{Ending, Exception, Program, Run};
use crate::syntax::NodeId;

/// A stack with more registers than this is cut back between runs.
const KEPT_REGISTERS: usize = 1 << 18;

/// Runs programs. Keep one for many runs: it reuses its frames and heap. The other methods tell of the last run.
#[derive(Default)]
pub struct Machine {
    heap: Heap,
    state: State,
    returned: Value,
    threw: Option<Threw>,
    stopped_at: NodeId,
    fuel_used: u64,
    ignores_visits: bool,
    /// The bytes that runs have allocated since the heap last gave its buffers back.
    allocated: usize,
}

enum Threw {
    /// One of the interpreter's own exceptions, which are too common to be worth spelling out each time.
    Fault(Stop),
    Object(Exception),
}

impl Machine {
    pub fn run(&mut self, program: &Program, run: &Run) -> Ending {
        self.reset(program);
        if let Some(obstacle) = program.obstacle {
            return Ending::Unsupported(obstacle.to_owned());
        }
        let fuel = run.limits.fuel.min(i64::MAX as u64);
        let mut context = Context {
            heap: &mut self.heap,
            returns: TypeId::VOID,
            type_arguments: TypeList::default(),
            program,
            run,
            state: &mut self.state,
            fuel: 0,
            spare_fuel: 0,
            bytes: 0,
            collect_at: FIRST_COLLECTION.min(run.limits.memory_bytes / 2),
            turns: run.limits.turns.min(i64::MAX as u64) as i64,
            spare_turns: 0,
            closed_shortcuts: if self.ignores_visits { program.shortcuts_closed_by(run.choices) } else { u64::MAX },
            top: 0,
            nesting: 0,
        };
        context.fill(fuel as i64);
        let outcome = context.run_entry();
        self.fuel_used = fuel - context.fuel_left();
        self.allocated += context.bytes.max(context.collect_at.saturating_sub(FIRST_COLLECTION));
        if let Some(position) = context.state.stopped_at {
            self.stopped_at = program.origins.get(position as usize).copied().unwrap_or_default();
        }
        context.state.output.finish();
        match outcome {
            Ok(Some(returned)) => {
                self.returned = returned;
                Ending::Finished
            }
            Ok(None) => Ending::BadArguments,
            Err(Stop::Exit) if context.state.exit_code == 0 => Ending::Finished,
            Err(Stop::Exit) => Ending::Exited(context.state.exit_code),
            Err(Stop::Limit(limit)) => Ending::Limit(limit),
            Err(Stop::WrongOutput) => Ending::WrongOutput,
            Err(Stop::Unsupported) => Ending::Unsupported(std::mem::take(&mut context.state.unsupported)),
            Err(Stop::Thrown) => {
                self.threw = Some(Threw::Object(context.describe_thrown()));
                Ending::Threw
            }
            Err(fault) => {
                self.threw = Some(Threw::Fault(fault));
                Ending::Threw
            }
        }
    }

    pub fn stdout(&self) -> &str {
        self.state.output.text()
    }

    /// What the entry method returned. A `char` is a one-letter string, any sequence an array.
    pub fn returned(&self) -> Json {
        json::write(&self.heap, self.returned)
    }

    /// Whether [`Machine::returned`] equals `expected`, with `1.0` equal to `1`. It does not allocate.
    pub fn returned_equals(&self, expected: &Json) -> bool {
        json::equals(&self.heap, self.returned, expected)
    }

    pub fn exception(&self) -> Option<Exception> {
        match self.threw.as_ref()? {
            Threw::Object(exception) => Some(exception.clone()),
            Threw::Fault(stop) => {
                exceptions::fault(*stop).map(|(name, message)| Exception { name: name.into(), message: message.into() })
            }
        }
    }

    /// The statement or expression at which the run threw, passed a limit or printed wrong output.
    pub fn stopped_at(&self) -> NodeId {
        self.stopped_at
    }

    pub fn fuel_used(&self) -> u64 {
        self.fuel_used
    }

    /// Whether later runs fill in [`Machine::visits`], as they do at first. Without that they are faster.
    pub fn count_visits(&mut self, is_wanted: bool) {
        self.ignores_visits = !is_wanted;
    }

    /// By `Choice` number, how often the run came to it. It ends with the last choice that has any code.
    pub fn visits(&self) -> &[u32] {
        &self.state.visits
    }

    /// The first few thousand values that passed through a `Watch`, in order: its number, and a hash of
    /// the value's content that is the same in any program.
    pub fn watched(&self) -> &[(u32, u64)] {
        &self.state.watched
    }

    /// Takes time only for what the last run touched.
    fn reset(&mut self, program: &Program) {
        let trim = self.allocated > FIRST_COLLECTION;
        if trim {
            self.allocated = 0;
            self.state.spare_texts.retain(|text| size_of::<u16>() * text.capacity() < FIRST_COLLECTION);
            self.state.spare_values.retain(|values| VALUE_BYTES * values.capacity() < FIRST_COLLECTION);
        }
        self.heap.reset(trim);
        (self.returned, self.threw, self.stopped_at, self.fuel_used) = (Value::NULL, None, NodeId::ABSENT, 0);

        let state = &mut self.state;
        state.stack[..std::mem::take(&mut state.stack_used)].fill(Value::NULL);
        if !(FRAME_REGISTERS..=KEPT_REGISTERS).contains(&state.stack.len()) {
            (state.stack, state.frames) = (vec![Value::NULL; FRAME_REGISTERS], Vec::new());
        }
        state.frames.clear();
        state.handlers.clear();
        state.hidden_handlers = 0;
        for made in state.constants_made.drain(..) {
            state.constants[made as usize] = Value::NULL;
        }
        if state.constants.len() < program.constants.len() {
            state.constants.resize(program.constants.len(), Value::NULL);
        }
        state.visits.clear();
        state.visits.resize(if self.ignores_visits { 0 } else { program.choices.len() }, 0);
        state.watched.clear();
        state.output.clear();
        (state.statics, state.thrown, state.destination, state.globals) = Default::default();
        (state.resume_at, state.stopped_at, state.stdin_read, state.exit_code) = (None, None, 0, 0);
    }
}

impl Context<'_> {
    /// What the entry returned, unless the arguments do not fit it.
    fn run_entry(&mut self) -> Outcome<Option<Value>> {
        let (program, run) = (self.program, self.run);
        let is_console = run.args.is_empty() && program.parameters == [TypeId::STRING_ARRAY];
        if !is_console && run.args.len() != program.parameters.len() {
            return Ok(None);
        }
        self.claim_stack(program.parameters.len())?;
        if is_console {
            self.state.stack[0] = self.new_object(TypeId::STRING_ARRAY, Layout::Array, &[])?;
        }
        for (position, (argument, &ty)) in run.args.iter().zip(&program.parameters).enumerate() {
            let Some(value) = self.read_json(argument, ty)? else { return Ok(None) };
            self.state.stack[position] = value;
        }
        if !program.statics.is_empty() {
            self.state.statics = self.new_with_defaults(TypeId::OBJECT, Layout::Opaque, &program.statics)?;
        }
        if let Some(initialiser) = program.initialiser {
            self.run_function(initialiser, program.parameters.len())?;
        }
        let returned = self.run_function(program.entry, 0)?;
        self.settle(returned).map(Some)
    }
}
