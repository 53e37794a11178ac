//! The loop that runs instructions. What is rare or slow is elsewhere, to keep it small.

use super::frames::Position;
use super::handlers::{Destination, Handler};
use super::{Context, Outcome, Stop, Value, arithmetic};
use crate::engine::emit::code::{FRAME_REGISTERS, Instruction, Register, Target};
use crate::engine::types::TypeId;

/// The registers of the innermost frame. Their number is fixed, so no access needs a check.
struct Registers<'a>(&'a mut [Value; FRAME_REGISTERS]);

impl std::ops::Index<Register> for Registers<'_> {
    type Output = Value;

    #[inline(always)]
    fn index(&self, register: Register) -> &Value {
        &self.0[register.index()]
    }
}

impl std::ops::IndexMut<Register> for Registers<'_> {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut Value {
        &mut self.0[register.index()]
    }
}

impl Context<'_> {
    /// Runs from `position` until the function there returns or yields.
    pub(super) fn execute(&mut self, mut position: Position) -> Outcome {
        let (frames, handlers) = (self.state.frames.len(), self.state.handlers.len());
        loop {
            let stop = match self.interpret(position, frames) {
                Ok(value) => return Ok(value),
                Err(stop) => stop,
            };
            position = self.unwind(stop, handlers).inspect_err(|_| self.state.frames.truncate(frames))?;
        }
    }

    /// `floor` counts the frames that belong to the callers of the library, if the library called this.
    fn interpret(&mut self, start: Position, floor: usize) -> Outcome {
        let (program, choices) = (self.program, self.run.choices);
        let code = &program.code[..];
        let Position { mut next, mut base } = start;

        let stop = 'run: loop {
            // Whatever needs all of `self` ends this borrow, and comes back here.
            let Some(frame) = self.state.stack.get_mut(base..).and_then(<[Value]>::first_chunk_mut) else {
                break Stop::NullReference;
            };
            let mut registers = Registers(frame);

            macro_rules! attempt {
                ($outcome:expr) => {
                    match $outcome {
                        Ok(value) => value,
                        Err(stop) => break 'run stop,
                    }
                };
            }
            macro_rules! jump_if {
                ($condition:expr, $target:expr) => {
                    if $condition {
                        next = $target.0 as usize;
                    } else {
                        // Keeps this a branch, which is predicted, rather than a move that the next fetch waits for.
                        std::hint::black_box(());
                    }
                };
            }
            macro_rules! go_to {
                ($position:expr) => {{
                    Position { next, base } = attempt!($position);
                    continue 'run;
                }};
            }
            macro_rules! set_slowly {
                ($result:expr, $outcome:expr) => {{
                    let value = attempt!($outcome);
                    self.state.stack[base + $result.index()] = value;
                    continue 'run;
                }};
            }

            let returned = loop {
                let Some(instruction) = code.get(next) else { break 'run self.unsupported("a jump to nowhere") };
                next += 1;
                match *instruction {
                    Instruction::Turn(cost) => {
                        self.fuel -= i64::from(cost);
                        self.turns -= 1;
                        if (self.fuel | self.turns) < 0 {
                            attempt!(self.take_stock());
                            continue 'run;
                        }
                    }
                    Instruction::Move(result, source) => registers[result] = registers[source],
                    Instruction::Set(result, ty, bits) => registers[result] = Value::new(ty, bits),
                    Instruction::Constant(result, number) => match self.state.constants.get(number as usize) {
                        Some(&made) if !made.is_null() => registers[result] = made,
                        _ => set_slowly!(result, self.make_constant(number)),
                    },
                    Instruction::Clear(window) => {
                        for offset in 0..window.count {
                            registers[Register(window.start.0 + offset)] = Value::NULL;
                        }
                    }

                    Instruction::AddInt(result, left, right) => {
                        registers[result] =
                            Value::int(registers[left].as_int().wrapping_add(registers[right].as_int()));
                    }
                    Instruction::SubtractInt(result, left, right) => {
                        registers[result] =
                            Value::int(registers[left].as_int().wrapping_sub(registers[right].as_int()));
                    }
                    Instruction::MultiplyInt(result, left, right) => {
                        registers[result] =
                            Value::int(registers[left].as_int().wrapping_mul(registers[right].as_int()));
                    }
                    Instruction::DivideInt(result, left, right) => {
                        let quotient = registers[left].as_int().checked_div(registers[right].as_int());
                        registers[result] = Value::int(attempt!(arithmetic::divided(quotient, registers[right])));
                    }
                    Instruction::RemainderInt(result, left, right) => {
                        let rest = registers[left].as_int().checked_rem(registers[right].as_int());
                        registers[result] = Value::int(attempt!(arithmetic::divided(rest, registers[right])));
                    }
                    Instruction::AddIntConstant(result, left, right) => {
                        registers[result] = Value::int(registers[left].as_int().wrapping_add(right));
                    }
                    Instruction::MultiplyIntConstant(result, left, right) => {
                        registers[result] = Value::int(registers[left].as_int().wrapping_mul(right));
                    }
                    Instruction::DivideIntConstant(result, left, right) => {
                        registers[result] = Value::int(registers[left].as_int() / right.max(1));
                    }
                    Instruction::RemainderIntConstant(result, left, right) => {
                        registers[result] = Value::int(registers[left].as_int() % right.max(1));
                    }
                    Instruction::AddLong(result, left, right) => {
                        registers[result] =
                            Value::long(registers[left].as_long().wrapping_add(registers[right].as_long()));
                    }
                    Instruction::SubtractLong(result, left, right) => {
                        registers[result] =
                            Value::long(registers[left].as_long().wrapping_sub(registers[right].as_long()));
                    }
                    Instruction::MultiplyLong(result, left, right) => {
                        registers[result] =
                            Value::long(registers[left].as_long().wrapping_mul(registers[right].as_long()));
                    }
                    Instruction::RemainderLong(result, left, right) => {
                        let rest = registers[left].as_long().checked_rem(registers[right].as_long());
                        registers[result] = Value::long(attempt!(arithmetic::divided(rest, registers[right])));
                    }
                    Instruction::AddDouble(result, left, right) => {
                        registers[result] = Value::double(registers[left].as_double() + registers[right].as_double());
                    }
                    Instruction::SubtractDouble(result, left, right) => {
                        registers[result] = Value::double(registers[left].as_double() - registers[right].as_double());
                    }
                    Instruction::MultiplyDouble(result, left, right) => {
                        registers[result] = Value::double(registers[left].as_double() * registers[right].as_double());
                    }
                    Instruction::DivideDouble(result, left, right) => {
                        registers[result] = Value::double(registers[left].as_double() / registers[right].as_double());
                    }
                    Instruction::Binary { result, left, right, op, checked, ty } => {
                        registers[result] =
                            attempt!(arithmetic::binary(registers[left], op, registers[right], ty, checked));
                    }
                    Instruction::Widen(result, value, ty) => registers[result] = Value::new(ty, registers[value].bits),
                    Instruction::Convert { result, value, from, to, checked, ty } => {
                        let bits =
                            arithmetic::convert(registers[value], TypeId(from.into()), TypeId(to.into()), checked);
                        registers[result] = Value::new(ty, attempt!(bits));
                    }

                    Instruction::Jump(target) => next = target.0 as usize,
                    Instruction::JumpIfEqual(left, right, target) => {
                        jump_if!(registers[left].bits == registers[right].bits, target);
                    }
                    Instruction::JumpIfNotEqual(left, right, target) => {
                        jump_if!(registers[left].bits != registers[right].bits, target);
                    }
                    Instruction::JumpIfLess(left, right, target) => {
                        jump_if!(registers[left].as_long() < registers[right].as_long(), target);
                    }
                    Instruction::JumpIfAtLeast(left, right, target) => {
                        jump_if!(registers[left].as_long() >= registers[right].as_long(), target);
                    }
                    Instruction::JumpIfEqualConstant(left, right, target) => {
                        jump_if!(registers[left].as_long() == right, target);
                    }
                    Instruction::JumpIfNotEqualConstant(left, right, target) => {
                        jump_if!(registers[left].as_long() != right, target);
                    }
                    Instruction::JumpIfLessConstant(left, right, target) => {
                        jump_if!(registers[left].as_long() < right, target);
                    }
                    Instruction::JumpIfAtLeastConstant(left, right, target) => {
                        jump_if!(registers[left].as_long() >= right, target);
                    }
                    Instruction::JumpOnReals(left, op, right, when, target) => {
                        let holds = op.holds(registers[left].as_double(), registers[right].as_double());
                        jump_if!(holds == Some(when), target);
                    }
                    Instruction::JumpOnNull(value, when, target) => {
                        jump_if!(registers[value].is_null() == when, target)
                    }
                    Instruction::JumpOnSameText(left, right, when, target) => {
                        jump_if!(self.heap.same_text(registers[left], registers[right]) == when, target);
                    }
                    Instruction::JumpOnNext(element, cursor, when, target) => {
                        let cursor = registers[cursor];
                        if let Some(found) = self.heap.walk(cursor) {
                            registers[element] = found.unwrap_or_default();
                            jump_if!(found.is_some() == when, target);
                        } else {
                            let found = attempt!(self.advance(cursor));
                            self.state.stack[base + element.index()] = found.unwrap_or_default();
                            jump_if!(found.is_some() == when, target);
                            continue 'run;
                        }
                    }
                    Instruction::Shortcut(bit, target) => jump_if!(self.closed_shortcuts & bit != 0, target),
                    Instruction::Choice { number, table, count } => {
                        if let Some(visits) = self.state.visits.get_mut(number as usize) {
                            *visits = visits.saturating_add(1);
                        }
                        if let Some(&child @ 1..) = choices.get(number as usize) {
                            let target = program.alternatives.get(table as usize + usize::from(child));
                            next = target.filter(|_| u32::from(child) < count).unwrap_or(&Target::NOWHERE).0 as usize;
                        }
                    }
                    Instruction::Watch(value, number) => {
                        let value = registers[value];
                        self.watch(number, value);
                        continue 'run;
                    }

                    Instruction::Static(result, index) => {
                        registers[result] = attempt!(self.heap.slot(self.state.statics, index as usize));
                    }
                    Instruction::SetStatic(index, value) => {
                        attempt!(self.heap.set_slot(self.state.statics, index as usize, registers[value]));
                    }
                    Instruction::Field(result, object, index) => {
                        registers[result] = attempt!(self.heap.slot(registers[object], index as usize));
                    }
                    Instruction::SetField(object, index, value) => {
                        attempt!(self.heap.set_slot(registers[object], index as usize, registers[value]));
                    }
                    Instruction::Element(result, array, index) => {
                        registers[result] = attempt!(self.heap.slot(registers[array], registers[index].as_index()));
                    }
                    Instruction::SetElement(array, index, value) => {
                        attempt!(self.heap.set_slot(registers[array], registers[index].as_index(), registers[value]));
                    }
                    Instruction::Offset { result, array, outer, index, dimension } => {
                        let length = i64::from(self.heap.get(registers[array]).words[usize::from(dimension % 4)]);
                        let (outer, index) = (registers[outer].as_long(), registers[index].as_long());
                        let offset = outer.saturating_mul(length).saturating_add(index);
                        registers[result] = Value::long(if (0..length).contains(&index) { offset } else { -1 });
                    }
                    Instruction::CharAt(result, text, index) => {
                        let letter = self.heap.get(registers[text]).text.get(registers[index].as_index());
                        registers[result] = Value::char(*attempt!(letter.ok_or_else(|| Stop::missed(registers[text]))));
                    }
                    Instruction::Length(result, array) => {
                        let array = attempt!(registers[array].not_null());
                        registers[result] = Value::count(self.heap.get(array).values.len());
                    }
                    Instruction::TextLength(result, text) => {
                        let text = attempt!(registers[text].not_null());
                        registers[result] = Value::count(self.heap.get(text).text.len());
                    }
                    Instruction::CheckNotNull(value) => _ = attempt!(registers[value].not_null()),
                    Instruction::Compute(result, ref operation) => {
                        set_slowly!(result, self.compute(operation, next, base))
                    }

                    Instruction::Call(result, start, function) => {
                        go_to!(self.enter(function, Position { next, base }, start, result));
                    }
                    Instruction::CallVirtual(result, window, slot) => {
                        go_to!(self.call_virtual(slot, Position { next, base }, window, result));
                    }
                    Instruction::Invoke(result, window) => {
                        let delegate = registers[Register(window.start.0.wrapping_sub(1))];
                        let end = base + window.start.index() + usize::from(window.count);
                        let function = attempt!(self.pass_captures(delegate, end));
                        go_to!(self.enter(function, Position { next, base }, window.start, result));
                    }
                    Instruction::Native { result, arguments: [first, second, third], count, site } => {
                        let arguments = [registers[first], registers[second], registers[third]];
                        set_slowly!(result, self.call_native(site, &arguments[..usize::from(count % 4)]));
                    }
                    Instruction::Return(value) => break registers[value],
                    Instruction::ReturnNothing => break Value::NULL,
                    Instruction::Yield(value) => {
                        self.state.resume_at = Some(next as u32);
                        break registers[value];
                    }

                    Instruction::PushHandler(exception, target) => {
                        let (frames, start) = (self.state.frames.len(), Position { next: target.0 as usize, base });
                        self.state.handlers.push(Handler { start, frames, top: self.top, exception });
                    }
                    Instruction::PopHandler => _ = self.state.handlers.pop(),
                    Instruction::Catch(..) | Instruction::Filter(_) => {
                        break 'run self.unsupported("a jump to nowhere");
                    }
                    Instruction::CallFinally(way_back, target) => {
                        registers[way_back] = Value::ulong(next as u64);
                        next = target.0 as usize;
                    }
                    Instruction::EndFinally(way_back) => next = registers[way_back].as_index(),
                    Instruction::Throw(exception) => {
                        self.state.thrown = attempt!(registers[exception].not_null());
                        break 'run Stop::Thrown;
                    }
                    Instruction::Rethrow(exception) => {
                        self.state.thrown = registers[exception];
                        self.state.destination = Some(Destination::from_value(registers[Register(exception.0 + 1)]));
                        self.state.stopped_at = Some(self.heap.get(self.state.thrown).words[0]);
                        break 'run Stop::Thrown;
                    }
                }
            };

            if self.state.frames.len() <= floor {
                return Ok(returned);
            }
            if let Some(caller) = self.state.frames.pop() {
                (next, base, self.top) = (caller.next as usize, caller.base as usize, caller.top as usize);
                self.state.stack[base + caller.result.index()] = returned;
            }
        };
        self.state.stopped_at.get_or_insert(next.saturating_sub(1) as u32);
        Err(stop)
    }
}
