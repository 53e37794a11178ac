//! `PriorityQueue`: a heap with four children to a parent, as in .NET, so that ties come out in the same order.
//!
//! Its values are the comparer, and then an element and a priority for each node.

use super::stack_and_queue::present;
use super::{GENERIC, answer, non_negative};
use crate::engine::library::objects::comparers::order_by;
use crate::engine::library::{Class, Context, Layout, Member, Outcome, Value, member};

const CHILDREN: usize = 4;

pub const CLASSES: &[Class] = &[Class::new(GENERIC, "class PriorityQueue<E, P>", MEMBERS)
    .missing("new Comparer DequeueEnqueue EnqueueRange EnsureCapacity Remove TrimExcess UnorderedItems")];

const MEMBERS: &[Member] = &[
    member("new()", create),
    member("new(IComparer<P> comparer)", create),
    member("new(int initialCapacity)", with_capacity),
    member("new(int initialCapacity, IComparer<P> comparer)", with_capacity),
    member("get int Count", |context, args| Ok(Value::count(count(context, args[0])))),
    member("void Enqueue(E element, P priority)", enqueue),
    member("E Peek()", |context, args| present(context, node(context, args[0], 0).ok().map(|root| root.0), "Queue")),
    member("E Dequeue()", |context, args| {
        dequeue(context, args[0]).and_then(|root| present(context, root.map(|root| root.0), "Queue"))
    }),
    member("bool TryPeek(out E element, out P priority)", |context, args| {
        hand_over(context, node(context, args[0], 0).ok(), args)
    }),
    member("bool TryDequeue(out E element, out P priority)", |context, args| {
        dequeue(context, args[0]).and_then(|root| hand_over(context, root, args))
    }),
    member("E EnqueueDequeue(E element, P priority)", |context, args| match node(context, args[0], 0) {
        Ok(root) if precedes(context, args[0], root.1, args[2])? => {
            sink(context, args[0], (args[1], args[2])).map(|()| root.0)
        }
        _ => Ok(args[1]),
    }),
    member("void Clear()", |context, args| {
        context.object_mut(args[0])?.values.truncate(1);
        Ok(Value::VOID)
    }),
];

type Node = (Value, Value);

fn create(context: &mut Context, args: &[Value]) -> Outcome {
    context.new_object(context.returns, Layout::Opaque, &[args.first().copied().unwrap_or_default()])
}

fn with_capacity(context: &mut Context, args: &[Value]) -> Outcome {
    non_negative(context, args[0], "initialCapacity")?;
    create(context, &args[1..])
}

fn count(context: &Context, queue: Value) -> usize {
    context.items(queue).len() / 2
}

fn node(context: &Context, queue: Value, index: usize) -> Outcome<Node> {
    Ok((context.item(queue, 2 * index + 1)?, context.item(queue, 2 * index + 2)?))
}

fn put(context: &mut Context, queue: Value, index: usize, node: Node) -> Outcome<()> {
    context.set_item(queue, 2 * index + 1, node.0)?;
    context.set_item(queue, 2 * index + 2, node.1)
}

fn precedes(context: &mut Context, queue: Value, one: Value, other: Value) -> Outcome<bool> {
    context.charge(4)?;
    Ok(order_by(context, context.item(queue, 0)?, one, other)?.is_lt())
}

fn hand_over(context: &mut Context, root: Option<Node>, args: &[Value]) -> Outcome {
    answer(context, root.map(|root| root.0), args[1], 0)?;
    answer(context, root.map(|root| root.1), args[2], 1)
}

fn enqueue(context: &mut Context, args: &[Value]) -> Outcome {
    let (queue, mut index) = (args[0], count(context, args[0]));
    context.push_item(queue, args[1])?;
    context.push_item(queue, args[2])?;
    while index > 0 {
        let parent = node(context, queue, (index - 1) / CHILDREN)?;
        if !precedes(context, queue, args[2], parent.1)? {
            break;
        }
        put(context, queue, index, parent)?;
        index = (index - 1) / CHILDREN;
    }
    put(context, queue, index, (args[1], args[2])).map(|()| Value::VOID)
}

fn dequeue(context: &mut Context, queue: Value) -> Outcome<Option<Node>> {
    let Some(left) = count(context, queue).checked_sub(1) else { return Ok(None) };
    let (root, last) = (node(context, queue, 0)?, node(context, queue, left)?);
    context.object_mut(queue)?.values.truncate(2 * left + 1);
    if left > 0 {
        sink(context, queue, last)?;
    }
    Ok(Some(root))
}

/// Puts a node in the root's place, and lets it sink to its own.
fn sink(context: &mut Context, queue: Value, sinking: Node) -> Outcome<()> {
    let mut index = 0;
    while let Ok(mut least) = node(context, queue, CHILDREN * index + 1) {
        let first_child = CHILDREN * index + 1;
        let mut least_index = first_child;
        for child in first_child + 1..count(context, queue).min(first_child + CHILDREN) {
            let candidate = node(context, queue, child)?;
            if precedes(context, queue, candidate.1, least.1)? {
                (least, least_index) = (candidate, child);
            }
        }
        if !precedes(context, queue, least.1, sinking.1)? {
            break;
        }
        put(context, queue, index, least)?;
        index = least_index;
    }
    put(context, queue, index, sinking)
}
