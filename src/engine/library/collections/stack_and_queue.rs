//! `Stack` and `Queue`. A queue's first word counts the values at its front that have already left.

use super::{CONTAINS, COPY_TO, COUNT, GENERIC, GET_ENUMERATOR, TO_ARRAY, answer, change, non_negative, step_on};
use crate::engine::library::{Class, Context, Layout, Member, Outcome, Value, member};
use crate::engine::vm::VALUE_BYTES;

const HEAD: usize = 0;

pub const CLASSES: &[Class] = &[
    Class::new(GENERIC, "class Stack<T> : IReadOnlyCollection<T>", STACK).missing("Capacity EnsureCapacity TrimExcess"),
    Class::new(GENERIC, "class Queue<T> : IReadOnlyCollection<T>", QUEUE).missing("Capacity EnsureCapacity TrimExcess"),
];

const CLEAR: Member = member("void Clear()", |context, args| {
    context.object_mut(args[0])?.words[HEAD] = 0;
    super::list::clear(context, args)
});
const TRIM_EXCESS: Member = member("void TrimExcess()", |_, _| Ok(Value::VOID));

const STACK: &[Member] = &[
    member("new()", |context, _| context.new_object(context.returns, Layout::Stack, &[])),
    member("new(int capacity)", |context, args| {
        non_negative(context, args[0], "capacity").and_then(|_| context.new_object(context.returns, Layout::Stack, &[]))
    }),
    member("new(IEnumerable<T> collection)", stack_of),
    member("void Push(T item)", push),
    member("T Peek()", |context, args| present(context, context.items(args[0]).last().copied(), "Stack")),
    member("T Pop()", |context, args| pop(context, args[0]).and_then(|top| present(context, top, "Stack"))),
    member("bool TryPeek(out T result)", |context, args| {
        answer(context, context.items(args[0]).last().copied(), args[1], 0)
    }),
    member("bool TryPop(out T result)", |context, args| {
        pop(context, args[0]).and_then(|top| answer(context, top, args[1], 0))
    }),
    COUNT,
    CONTAINS,
    CLEAR,
    TO_ARRAY,
    COPY_TO,
    TRIM_EXCESS,
    GET_ENUMERATOR,
];

const QUEUE: &[Member] = &[
    member("new()", |context, _| context.new_object(context.returns, Layout::Queue, &[])),
    member("new(int capacity)", |context, args| {
        non_negative(context, args[0], "capacity").and_then(|_| context.new_object(context.returns, Layout::Queue, &[]))
    }),
    member("new(IEnumerable<T> collection)", queue_of),
    member("void Enqueue(T item)", push),
    member("T Peek()", |context, args| present(context, in_queue(context, args[0], 0), "Queue")),
    member("T Dequeue()", |context, args| dequeue(context, args[0]).and_then(|front| present(context, front, "Queue"))),
    member("bool TryPeek(out T result)", |context, args| answer(context, in_queue(context, args[0], 0), args[1], 0)),
    member("bool TryDequeue(out T result)", |context, args| {
        dequeue(context, args[0]).and_then(|front| answer(context, front, args[1], 0))
    }),
    COUNT,
    CONTAINS,
    CLEAR,
    TO_ARRAY,
    COPY_TO,
    TRIM_EXCESS,
    GET_ENUMERATOR,
];

pub(super) fn stack_of(context: &mut Context, args: &[Value]) -> Outcome {
    let items = context.require(args[0], "collection")?;
    context.materialise(context.returns, Layout::Stack, items)
}

pub(super) fn queue_of(context: &mut Context, args: &[Value]) -> Outcome {
    let items = context.require(args[0], "collection")?;
    context.materialise(context.returns, Layout::Queue, items)
}

pub(super) fn next_in_stack(context: &mut Context, cursor: Value) -> Outcome<Option<Value>> {
    let (stack, position) = step_on(context, cursor)?;
    Ok(context.items(stack).iter().nth_back(position).copied())
}

pub(super) fn next_in_queue(context: &mut Context, cursor: Value) -> Outcome<Option<Value>> {
    let (queue, position) = step_on(context, cursor)?;
    Ok(in_queue(context, queue, position))
}

pub(super) fn present(context: &mut Context, item: Option<Value>, class: &str) -> Outcome {
    item.ok_or_else(|| context.throw("InvalidOperationException", &format!("{class} empty.")))
}

fn push(context: &mut Context, args: &[Value]) -> Outcome {
    context.reserve(VALUE_BYTES)?;
    change(context, args[0])?.push(args[1]);
    Ok(Value::VOID)
}

fn pop(context: &mut Context, stack: Value) -> Outcome<Option<Value>> {
    Ok(change(context, stack)?.pop())
}

fn in_queue(context: &Context, queue: Value, position: usize) -> Option<Value> {
    context.item(queue, context.wide(queue)[HEAD] as usize + position).ok()
}

fn dequeue(context: &mut Context, queue: Value) -> Outcome<Option<Value>> {
    let Some(front) = in_queue(context, queue, 0) else { return Ok(None) };
    let mut gone = context.wide(queue)[HEAD] as usize + 1;
    let values = change(context, queue)?;
    if 2 * gone >= values.len() {
        values.drain(..std::mem::take(&mut gone));
    }
    context.object_mut(queue)?.words[HEAD] = gone as u32;
    Ok(Some(front))
}
