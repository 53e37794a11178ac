//! `Match`, `Group`, `Capture` and their collections.
//!
//! A group's values are the input and its `GroupCollection`, and its words are its index, its length, whether it
//! matched and its number. A `GroupCollection` is a list of groups that holds the pattern. A match is its own group 0.

use std::ops::Range;
use std::sync::Arc;

use super::pattern::{self, Pattern, Spans, Subject};
use super::replace;
use crate::engine::library::{Behaviour, Class, Context, Layout, Outcome, Value, bounds, member, string, text};

const NAMESPACE: &str = super::NAMESPACE;
const INPUT: usize = 0;
const GROUPS: usize = 1;
const PRINTS_ITS_VALUE: Behaviour = Behaviour { text: Some(append_value), ..Behaviour::PLAIN };
const COLLECTION_MISSING: &str = "CopyTo GetEnumerator IsReadOnly IsSynchronized SyncRoot Keys Values TryGetValue";

pub const CLASSES: &[Class] = &[
    Class::new(
        NAMESPACE,
        "class Capture",
        &[
            member("get int Index", |context, args| Ok(Value::count(range(context, args[0]).start))),
            member("get int Length", |context, args| Ok(Value::count(range(context, args[0]).len()))),
            member("get string Value", |context, args| {
                string::slice(context, context.item(args[0], INPUT)?, range(context, args[0]))
            }),
        ],
    )
    .behaving(PRINTS_ITS_VALUE)
    .missing("ValueSpan"),
    Class::new(
        NAMESPACE,
        "class Group : Capture",
        &[
            member("get bool Success", |context, args| Ok(Value::bool(has_matched(context, args[0])))),
            member("get string Name", name),
            member("get CaptureCollection Captures", captures),
        ],
    )
    .behaving(PRINTS_ITS_VALUE)
    .missing("Synchronized"),
    Class::new(
        NAMESPACE,
        "class Match : Group",
        &[
            member("static get Match Empty", |context, _| new_failure(context)),
            member("get GroupCollection Groups", |context, args| context.item(args[0], GROUPS)),
            member("Match NextMatch()", next_match),
            member("string Result(string replacement)", result),
        ],
    )
    .behaving(PRINTS_ITS_VALUE),
    Class::new(
        NAMESPACE,
        "class MatchCollection : IReadOnlyList<Match>",
        &[member("get int Count", count), member("get Match this[int i]", item)],
    )
    .missing(COLLECTION_MISSING),
    Class::new(
        NAMESPACE,
        "class CaptureCollection : IReadOnlyList<Capture>",
        &[member("get int Count", count), member("get Capture this[int i]", item)],
    )
    .missing(COLLECTION_MISSING),
    Class::new(
        NAMESPACE,
        "class GroupCollection : IReadOnlyList<Group>",
        &[
            member("get int Count", count),
            member("get Group this[int groupnum]", |context, args| group(context, args[0], Some(args[1].as_index()))),
            member("get Group this[string groupname]", |context, args| {
                let number = number_of(context, args)?;
                group(context, args[0], number)
            }),
            member("bool ContainsKey(string key)", |context, args| {
                Ok(Value::bool(number_of(context, args)?.is_some()))
            }),
        ],
    )
    .missing(COLLECTION_MISSING),
];

pub fn new_match(context: &mut Context, pattern: &Arc<Pattern>, input: Value, spans: &Spans) -> Outcome {
    let (groups, object) = context.allocate(context.library_type("GroupCollection"), Layout::List, 0)?;
    object.foreign = Some(Box::new(Arc::clone(pattern)));
    context.charge(30 + 10 * spans.len())?;
    for (number, span) in spans.iter().enumerate() {
        let group = new_group(context, [input, groups], number, span.clone())?;
        context.push_item(groups, group)?;
    }
    context.item(groups, 0)
}

/// The first match from `from` on, or one that has failed.
pub fn first_match(context: &mut Context, pattern: &Arc<Pattern>, input: Value, from: usize) -> Outcome {
    let subject = Subject::new(context, input)?;
    match pattern.find(context, &subject, from)? {
        Some(spans) => new_match(context, pattern, input, &spans),
        None => new_failure(context),
    }
}

fn new_failure(context: &mut Context) -> Outcome {
    let groups = context.new_object(context.library_type("GroupCollection"), Layout::List, &[])?;
    let failure = new_group(context, [Value::NULL, groups], 0, None)?;
    context.push_item(groups, failure)?;
    Ok(failure)
}

fn new_group(context: &mut Context, values: [Value; 2], number: usize, span: Option<Range<usize>>) -> Outcome {
    let group = context.new_object(
        context.library_type(if number == 0 { "Match" } else { "Group" }),
        Layout::Opaque,
        &values,
    )?;
    let (has_matched, span) = (span.is_some(), span.unwrap_or_default());
    context.object_mut(group)?.words = [span.start as u32, span.len() as u32, has_matched.into(), number as u32];
    Ok(group)
}

fn range(context: &Context, group: Value) -> Range<usize> {
    let [index, length, ..] = context.wide(group);
    index as usize..(index + length) as usize
}

fn has_matched(context: &Context, group: Value) -> bool {
    context.wide(group)[2] != 0
}

/// A failed match has none, and nor has a group that does not exist.
fn pattern_of(context: &Context, group: Value) -> Option<Arc<Pattern>> {
    context.foreign(context.item(group, GROUPS).ok()?).cloned()
}

fn append_value(context: &mut Context, group: Value, text: &mut Vec<u16>) -> Outcome<()> {
    text::make_room(context, text, range(context, group).len())?;
    text.extend_from_slice(context.text(context.item(group, INPUT)?).get(range(context, group)).unwrap_or_default());
    Ok(())
}

fn name(context: &mut Context, args: &[Value]) -> Outcome {
    let (pattern, number) = (pattern_of(context, args[0]), context.wide(args[0])[3] as usize);
    let name = pattern.as_ref().and_then(|pattern| pattern.syntax.groups.get(number)).map(|group| group.name.as_str());
    context.new_str(name.unwrap_or(if number == 0 { "0" } else { "" }))
}

/// Only the last capture of a group is known.
fn captures(context: &mut Context, args: &[Value]) -> Outcome {
    if context.wide(args[0])[3] != 0
        && pattern_of(context, args[0]).is_some_and(|pattern| pattern.syntax.repeats_groups)
    {
        return Err(context.unsupported("the `Captures` of a repeated group"));
    }
    context.new_object(context.returns, Layout::List, &args[..usize::from(has_matched(context, args[0]))])
}

fn next_match(context: &mut Context, args: &[Value]) -> Outcome {
    let Some(pattern) = pattern_of(context, args[0]) else { return Ok(args[0]) };
    first_match(context, &pattern, context.item(args[0], INPUT)?, pattern::after(range(context, args[0])))
}

fn result(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[1], "replacement")?;
    let Some(pattern) = pattern_of(context, args[0]) else {
        return Err(context.throw("NotSupportedException", "Result cannot be called on a failed Match."));
    };
    let (input, groups) = (context.item(args[0], INPUT)?, context.items(context.item(args[0], GROUPS)?));
    let spans = groups.iter().map(|&group| has_matched(context, group).then(|| range(context, group))).collect();
    context.build_string(|context, text| replace::append_substituted(context, &pattern, input, &spans, args[1], text))
}

fn count(context: &mut Context, args: &[Value]) -> Outcome {
    Ok(Value::count(context.items(args[0]).len()))
}

fn item(context: &mut Context, args: &[Value]) -> Outcome {
    context
        .item(args[0], args[1].as_index())
        .map_err(|_| bounds::out_of_range(context, bounds::OUTSIDE_VALID_VALUES, "i"))
}

/// A group that does not exist is one that has not matched.
fn group(context: &mut Context, groups: Value, number: Option<usize>) -> Outcome {
    match number.and_then(|number| context.item(groups, number).ok()) {
        Some(group) => Ok(group),
        None => new_group(context, [Value::NULL; 2], 1, None),
    }
}

fn number_of(context: &mut Context, args: &[Value]) -> Outcome<Option<usize>> {
    context.charge(10 + context.text(args[1]).len())?;
    if context.foreign::<Arc<Pattern>>(args[0]).is_some() {
        context.require(args[1], "name")?;
    }
    Ok(context.foreign::<Arc<Pattern>>(args[0]).and_then(|pattern| pattern.syntax.group_named(context.text(args[1]))))
}
