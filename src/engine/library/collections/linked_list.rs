//! `LinkedList` and its nodes. A list and a node keep their two links in the same places, so that the list can stand
//! in for the missing neighbour of a node at either end.

use super::{CONTAINS, COPY_TO, COUNT, GENERIC, GET_ENUMERATOR, change, step_on};
use crate::engine::library::{Class, Context, Layout, Member, Outcome, Value, member};
use crate::engine::types::TypeId;

/// For a list, its first node.
const NEXT: usize = 0;
/// For a list, its last node.
const PREVIOUS: usize = 1;
const OWNER: usize = 2;
const VALUE: usize = 3;
/// Among a cursor's values, the node that it is at.
const VISITED: usize = 2;

pub const CLASSES: &[Class] = &[
    Class::new(GENERIC, "class LinkedList<T> : ICollection<T>, IReadOnlyCollection<T>", LIST),
    Class::new(GENERIC, "class LinkedListNode<T>", NODE).missing("ValueRef"),
];

const LIST: &[Member] = &[
    member("new()", |context, _| empty(context)),
    member("new(IEnumerable<T> collection)", from_items),
    member("get LinkedListNode<T> First", neighbour::<NEXT>),
    member("get LinkedListNode<T> Last", neighbour::<PREVIOUS>),
    member("LinkedListNode<T> AddFirst(T value)", |context, args| {
        add_value(context, args[0], Value::NULL, NEXT, args[1])
    }),
    member("LinkedListNode<T> AddLast(T value)", add_last),
    member("LinkedListNode<T> AddAfter(LinkedListNode<T> node, T value)", |context, args| {
        own(context, args).and_then(|node| add_value(context, args[0], node, NEXT, args[2]))
    }),
    member("LinkedListNode<T> AddBefore(LinkedListNode<T> node, T value)", |context, args| {
        own(context, args).and_then(|node| add_value(context, args[0], node, PREVIOUS, args[2]))
    }),
    member("void AddFirst(LinkedListNode<T> node)", |context, args| {
        attach(context, args[0], Value::NULL, NEXT, args[1])
    }),
    member("void AddLast(LinkedListNode<T> node)", |context, args| {
        attach(context, args[0], Value::NULL, PREVIOUS, args[1])
    }),
    member("void AddAfter(LinkedListNode<T> node, LinkedListNode<T> newNode)", |context, args| {
        own(context, args).and_then(|node| attach(context, args[0], node, NEXT, args[2]))
    }),
    member("void AddBefore(LinkedListNode<T> node, LinkedListNode<T> newNode)", |context, args| {
        own(context, args).and_then(|node| attach(context, args[0], node, PREVIOUS, args[2]))
    }),
    member("LinkedListNode<T> Find(T value)", |context, args| {
        find(context, args, NEXT).map(|node| typed(context, node))
    }),
    member("LinkedListNode<T> FindLast(T value)", |context, args| {
        find(context, args, PREVIOUS).map(|node| typed(context, node))
    }),
    member("bool Remove(T value)", remove),
    member("void Remove(LinkedListNode<T> node)", |context, args| {
        own(context, args).and_then(|node| detach(context, args[0], node))
    }),
    member("void RemoveFirst()", |context, args| remove_end(context, args[0], NEXT)),
    member("void RemoveLast()", |context, args| remove_end(context, args[0], PREVIOUS)),
    member("void Clear()", clear),
    COUNT,
    CONTAINS,
    COPY_TO,
    GET_ENUMERATOR,
];

const NODE: &[Member] = &[
    member("new(T value)", |context, args| new_node(context, args[0]).map(|node| typed(context, node))),
    member("get LinkedListNode<T> Next", neighbour::<NEXT>),
    member("get LinkedListNode<T> Previous", neighbour::<PREVIOUS>),
    member("get LinkedList<T> List", |context, args| context.item(args[0], OWNER)),
    member("get T Value", |context, args| context.item(args[0], VALUE)),
    member("set T Value", |context, args| context.set_item(args[0], VALUE, args[1]).map(|()| Value::VOID)),
];

pub(super) fn from_items(context: &mut Context, args: &[Value]) -> Outcome {
    let (items, list) = (context.require(args[0], "collection")?, empty(context)?);
    context.for_each(items, |context, item| add_last(context, &[list, item]).map(drop))?;
    Ok(list)
}

pub(super) fn add_last(context: &mut Context, args: &[Value]) -> Outcome {
    add_value(context, args[0], Value::NULL, PREVIOUS, args[1])
}

pub(super) fn remove(context: &mut Context, args: &[Value]) -> Outcome {
    let node = find(context, args, NEXT)?;
    if !node.is_null() {
        own(context, &[args[0], node]).and_then(|node| detach(context, args[0], node))?;
    }
    Ok(Value::bool(!node.is_null()))
}

pub(super) fn clear(context: &mut Context, args: &[Value]) -> Outcome {
    while let Ok(first) = context.item(args[0], NEXT)?.not_null() {
        detach(context, args[0], first)?;
    }
    Ok(Value::VOID)
}

pub(super) fn next_value(context: &mut Context, cursor: Value) -> Outcome<Option<Value>> {
    let (list, position) = step_on(context, cursor)?;
    if position == 0 {
        context.push_item(cursor, list)?;
    }
    let Ok(node) = context.item(context.item(cursor, VISITED)?, NEXT)?.not_null() else { return Ok(None) };
    context.set_item(cursor, VISITED, node)?;
    context.item(node, VALUE).map(Some)
}

fn empty(context: &mut Context) -> Outcome {
    context.new_object(context.returns, Layout::Linked, &[Value::NULL; 2])
}

fn new_node(context: &mut Context, value: Value) -> Outcome {
    context.new_object(TypeId::OBJECT, Layout::Opaque, &[Value::NULL, Value::NULL, Value::NULL, value])
}

/// A node gets its type when a member hands it out, since one that returns no node does not know that type.
fn typed(context: &Context, node: Value) -> Value {
    if node.is_null() { node } else { Value::new(context.returns, node.bits) }
}

fn neighbour<const SIDE: usize>(context: &mut Context, args: &[Value]) -> Outcome {
    context.item(args[0], SIDE).map(|node| typed(context, node))
}

/// The second argument, which must be a node of the first.
fn own(context: &mut Context, args: &[Value]) -> Outcome {
    let node = context.require(args[1], "node")?;
    if context.item(node, OWNER)?.bits != args[0].bits {
        return Err(
            context.throw("InvalidOperationException", "The LinkedList node does not belong to current LinkedList.")
        );
    }
    Ok(node)
}

fn add_value(context: &mut Context, list: Value, anchor: Value, side: usize, value: Value) -> Outcome {
    let node = new_node(context, value)?;
    attach(context, list, anchor, side, node).map(|_| typed(context, node))
}

/// Puts `node` on one side of `anchor`, which is null for the list's end.
fn attach(context: &mut Context, list: Value, anchor: Value, side: usize, node: Value) -> Outcome {
    context.require(node, "node")?;
    if !context.item(node, OWNER)?.is_null() {
        return Err(context.throw("InvalidOperationException", "The LinkedList node already belongs to a LinkedList."));
    }
    let beyond = context.item(anchor.not_null().unwrap_or(list), side)?;
    join(context, list, anchor, side, node)?;
    join(context, list, node, side, beyond)?;
    context.object_mut(list)?.words[0] += 1;
    context.set_item(node, OWNER, list).map(|()| Value::VOID)
}

fn detach(context: &mut Context, list: Value, node: Value) -> Outcome {
    context.charge(8)?;
    join(context, list, context.item(node, PREVIOUS)?, NEXT, context.item(node, NEXT)?)?;
    context.object_mut(list)?.words[0] -= 1;
    context.object_mut(node)?.values[..VALUE].fill(Value::NULL);
    Ok(Value::VOID)
}

/// Makes `other` the neighbour of `one` on this side.
fn join(context: &mut Context, list: Value, one: Value, side: usize, other: Value) -> Outcome<()> {
    change(context, list)?;
    context.set_item(one.not_null().unwrap_or(list), side, other)?;
    context.set_item(other.not_null().unwrap_or(list), NEXT + PREVIOUS - side, one)
}

fn remove_end(context: &mut Context, list: Value, side: usize) -> Outcome {
    match context.item(list, side)?.not_null() {
        Ok(node) => detach(context, list, node),
        Err(_) => Err(context.throw("InvalidOperationException", "The LinkedList is empty.")),
    }
}

fn find(context: &mut Context, args: &[Value], side: usize) -> Outcome {
    let mut node = context.item(args[0], side)?;
    while !node.is_null() && !context.equals(context.item(node, VALUE)?, args[1])? {
        context.charge(3)?;
        node = context.item(node, side)?;
    }
    Ok(node)
}
