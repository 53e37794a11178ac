//! `KeyValuePair` and `Tuple`. The language's own tuples need no class.

use crate::engine::library::{Behaviour, Class, Context, Layout, Member, Outcome, Value, member};

const BY_PARTS: Behaviour = Behaviour {
    text: Some(|context, tuple, text| context.append_parts(tuple, ("(", ")"), text)),
    equals: Some(|context, left, right| context.equal_parts(left, right)),
    hash: Some(|context, tuple| context.hash_parts(tuple)),
    compare: Some(|context, left, right| context.compare_parts(left, right)),
};

const ITEM_1: Member = member("get A Item1", part::<0>);
const ITEM_2: Member = member("get B Item2", part::<1>);
const ITEM_3: Member = member("get C Item3", part::<2>);
const ITEM_4: Member = member("get D Item4", part::<3>);
const ITEM_5: Member = member("get E Item5", part::<4>);

pub const CLASSES: &[Class] = &[
    Class::new("System.Collections.Generic", "struct KeyValuePair<K, V>", PAIR).behaving(Behaviour {
        text: Some(pair_text),
        compare: None,
        ..BY_PARTS
    }),
    Class::new(
        "System.Collections.Generic",
        "static class KeyValuePair",
        &[member("static KeyValuePair<K, V> Create<K, V>(K key, V value)", create)],
    ),
    tuple("class Tuple<A> : IComparable", &[member("new(A item1)", create), ITEM_1]),
    tuple(
        "class Tuple<A, B> : IComparable",
        &[
            member("new(A item1, B item2)", create),
            member("void Deconstruct(out A item1, out B item2)", deconstruct),
            ITEM_1,
            ITEM_2,
        ],
    ),
    tuple(
        "class Tuple<A, B, C> : IComparable",
        &[
            member("new(A item1, B item2, C item3)", create),
            member("void Deconstruct(out A item1, out B item2, out C item3)", deconstruct),
            ITEM_1,
            ITEM_2,
            ITEM_3,
        ],
    ),
    tuple(
        "class Tuple<A, B, C, D> : IComparable",
        &[member("new(A item1, B item2, C item3, D item4)", create), ITEM_1, ITEM_2, ITEM_3, ITEM_4],
    ),
    tuple(
        "class Tuple<A, B, C, D, E> : IComparable",
        &[member("new(A item1, B item2, C item3, D item4, E item5)", create), ITEM_1, ITEM_2, ITEM_3, ITEM_4, ITEM_5],
    ),
    Class::new("System", "static class Tuple", FACTORY).missing("Create"),
];

const PAIR: &[Member] = &[
    member("new(K key, V value)", create),
    member("get K Key", part::<0>),
    member("get V Value", part::<1>),
    member("void Deconstruct(out K key, out V value)", deconstruct),
];

const FACTORY: &[Member] = &[
    member("static Tuple<A> Create<A>(A item1)", create),
    member("static Tuple<A, B> Create<A, B>(A item1, B item2)", create),
    member("static Tuple<A, B, C> Create<A, B, C>(A item1, B item2, C item3)", create),
    member("static Tuple<A, B, C, D> Create<A, B, C, D>(A item1, B item2, C item3, D item4)", create),
    member("static Tuple<A, B, C, D, E> Create<A, B, C, D, E>(A item1, B item2, C item3, D item4, E item5)", create),
];

const fn tuple(header: &'static str, members: &'static [Member]) -> Class {
    Class::new("System", header, members).missing("Deconstruct ToValueTuple").behaving(BY_PARTS)
}

fn create(context: &mut Context, args: &[Value]) -> Outcome {
    context.new_object(context.returns, Layout::Tuple, args)
}

fn part<const INDEX: usize>(context: &mut Context, args: &[Value]) -> Outcome {
    context.item(args[0], INDEX)
}

fn deconstruct(context: &mut Context, args: &[Value]) -> Outcome {
    for (index, &variable) in args[1..].iter().enumerate() {
        context.store(variable, context.item(args[0], index)?)?;
    }
    Ok(Value::VOID)
}

fn pair_text(context: &mut Context, pair: Value, text: &mut Vec<u16>) -> Outcome<()> {
    context.append_parts(pair, ("[", "]"), text)
}

/// Whether the class is a struct whose values, its default too, are objects made of its type arguments.
pub fn is_pair(class: u16) -> bool {
    crate::engine::library::classes()[usize::from(class)].header == CLASSES[0].header
}
