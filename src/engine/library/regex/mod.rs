//! `Regex`. A pattern is translated from .NET's syntax and run by `fancy-regex`.

pub mod matches;
mod pattern;
mod replace;
mod set;
mod syntax;

use std::sync::Arc;

use pattern::{Pattern, Subject};

use super::text::{self, ascii};
use super::{Behaviour, Class, Context, Layout, Member, Outcome, Value, bounds, member};
use crate::engine::types::{Category, TypeId};

const NAMESPACE: &str = "System.Text.RegularExpressions";

/// The members of `RegexOptions`.
mod option {
    pub const IGNORE_CASE: u32 = 1;
    pub const MULTILINE: u32 = 2;
    pub const EXPLICIT_CAPTURE: u32 = 4;
    pub const SINGLELINE: u32 = 16;
    pub const IGNORE_WHITE_SPACE: u32 = 32;
    /// Those above, with `Compiled` and `CultureInvariant`, which change no result.
    pub const SUPPORTED: u32 = 63 | 512;
}

pub const CLASSES: &[Class] = &[
    Class::new(NAMESPACE, "class Regex", MEMBERS)
        .behaving(Behaviour {
            text: Some(|context, regex, text| text::append_text_of(context, context.item(regex, 0)?, text)),
            ..Behaviour::PLAIN
        })
        .missing(
            "new CacheSize CompileToAssembly EnumerateMatches EnumerateSplits GetGroupNumbers GroupNameFromNumber \
             InfiniteMatchTimeout MatchTimeout Options RightToLeft Unescape",
        ),
    Class::new(
        NAMESPACE,
        "flags enum RegexOptions { None = 0, IgnoreCase = 1, Multiline = 2, ExplicitCapture = 4, Compiled = 8, \
         Singleline = 16, IgnorePatternWhitespace = 32, RightToLeft = 64, ECMAScript = 256, CultureInvariant = 512, \
         NonBacktracking = 1024 }",
        &[],
    ),
    Class::new(NAMESPACE, "delegate string MatchEvaluator(Match)", &[]),
];

#[rustfmt::skip]
const MEMBERS: &[Member] = &[
    member("new(string pattern)", new),
    member("new(string pattern, RegexOptions options)", new),
    member("bool IsMatch(string input)", is_match),
    member("bool IsMatch(string input, int startat)", is_match),
    member("static bool IsMatch(string input, string pattern)", is_match),
    member("static bool IsMatch(string input, string pattern, RegexOptions options)", is_match),
    member("Match Match(string input)", first_match),
    member("Match Match(string input, int startat)", first_match),
    member("Match Match(string input, int beginning, int length)", |context, _| {
        Err(context.unsupported("`Regex.Match` in part of a string"))
    }),
    member("static Match Match(string input, string pattern)", first_match),
    member("static Match Match(string input, string pattern, RegexOptions options)", first_match),
    member("MatchCollection Matches(string input)", all_matches),
    member("MatchCollection Matches(string input, int startat)", all_matches),
    member("static MatchCollection Matches(string input, string pattern)", all_matches),
    member("static MatchCollection Matches(string input, string pattern, RegexOptions options)", all_matches),
    member("int Count(string input)", count),
    member("static int Count(string input, string pattern)", count),
    member("static int Count(string input, string pattern, RegexOptions options)", count),
    member("string Replace(string input, string replacement)", replace::replace),
    member("string Replace(string input, string replacement, int count)", replace::replace),
    member("string Replace(string input, string replacement, int count, int startat)", replace::replace),
    member("string Replace(string input, MatchEvaluator evaluator)", replace::replace),
    member("string Replace(string input, MatchEvaluator evaluator, int count)", replace::replace),
    member("string Replace(string input, MatchEvaluator evaluator, int count, int startat)", replace::replace),
    member("static string Replace(string input, string pattern, string replacement)", replace::replace),
    member(
        "static string Replace(string input, string pattern, string replacement, RegexOptions options)",
        replace::replace,
    ),
    member("static string Replace(string input, string pattern, MatchEvaluator evaluator)", replace::replace),
    member(
        "static string Replace(string input, string pattern, MatchEvaluator evaluator, RegexOptions options)",
        replace::replace,
    ),
    member("string[] Split(string input)", replace::split),
    member("string[] Split(string input, int count)", replace::split),
    member("string[] Split(string input, int count, int startat)", replace::split),
    member("static string[] Split(string input, string pattern)", replace::split),
    member("static string[] Split(string input, string pattern, RegexOptions options)", replace::split),
    member("string[] GetGroupNames()", group_names),
    member("int GroupNumberFromName(string name)", group_number),
    member("static string Escape(string str)", escape),
];

/// The arguments of an instance method or of its static twin.
struct Call<'a> {
    pattern: Arc<Pattern>,
    input: Value,
    rest: &'a [Value],
}

impl<'a> Call<'a> {
    fn read(context: &mut Context, args: &'a [Value]) -> Outcome<Call<'a>> {
        let (pattern, input) = match args[0].ty {
            TypeId::STRING | TypeId::VOID => {
                (Pattern::get(context, args[1], options_among(context, &args[2..]))?, args[0])
            }
            _ => (pattern_of(context, args[0])?, args[1]),
        };
        Ok(Call { pattern, input: context.require(input, "input")?, rest: &args[2..] })
    }
}

fn options_among(context: &Context, args: &[Value]) -> u32 {
    args.last().filter(|arg| context.types().category(arg.ty) == Category::Enum).map_or(0, |arg| arg.bits as u32)
}

/// Where the search starts, given an argument that may be a `startat`.
fn start(context: &mut Context, input: Value, argument: Option<&Value>) -> Outcome<usize> {
    let Some(&start) = argument.filter(|arg| arg.ty == TypeId::INT) else { return Ok(0) };
    let message = "Start index cannot be less than 0 or greater than input length.";
    bounds::up_to(context, start, context.text(input).len(), message, "startat")
}

fn new(context: &mut Context, args: &[Value]) -> Outcome {
    let pattern = Pattern::get(context, args[0], options_among(context, &args[1..]))?;
    // A pattern that has left the cache lives on here, so it counts as much as a compiled one may take.
    let regex = context.new_foreign(context.returns, pattern, 4096)?;
    context.push_item(regex, args[0])?;
    Ok(regex)
}

fn pattern_of(context: &Context, regex: Value) -> Outcome<Arc<Pattern>> {
    context.foreign(regex).cloned().ok_or(super::Stop::NullReference)
}

fn is_match(context: &mut Context, args: &[Value]) -> Outcome {
    let Call { pattern, input, rest } = Call::read(context, args)?;
    let (from, subject) = (start(context, input, rest.first())?, Subject::new(context, input)?);
    Ok(Value::bool(pattern.find(context, &subject, from)?.is_some()))
}

fn first_match(context: &mut Context, args: &[Value]) -> Outcome {
    let Call { pattern, input, rest } = Call::read(context, args)?;
    let from = start(context, input, rest.first())?;
    matches::first_match(context, &pattern, input, from)
}

fn all_matches(context: &mut Context, args: &[Value]) -> Outcome {
    let Call { pattern, input, rest } = Call::read(context, args)?;
    let from = start(context, input, rest.first())?;
    let collection = context.new_object(context.returns, Layout::List, &[])?;
    pattern.for_each(context, input, from, usize::MAX, |context, spans| {
        let found = matches::new_match(context, &pattern, input, spans)?;
        context.push_item(collection, found)
    })?;
    Ok(collection)
}

fn count(context: &mut Context, args: &[Value]) -> Outcome {
    let Call { pattern, input, .. } = Call::read(context, args)?;
    let mut count = 0;
    pattern.for_each(context, input, 0, usize::MAX, |_, _| {
        count += 1;
        Ok(())
    })?;
    Ok(Value::int(count))
}

fn group_names(context: &mut Context, args: &[Value]) -> Outcome {
    let pattern = pattern_of(context, args[0])?;
    let names =
        pattern.syntax.groups.iter().map(|group| context.new_str(&group.name)).collect::<Outcome<Vec<Value>>>()?;
    context.new_array(&names)
}

fn group_number(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[1], "name")?;
    Ok(Value::position(pattern_of(context, args[0])?.syntax.group_named(context.text(args[1]))))
}

fn escape(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "str")?;
    context.build_string(|context, text| {
        text::make_room(context, text, 2 * context.text(args[0]).len())?;
        context.charge(context.text(args[0]).len())?;
        for &unit in context.text(args[0]) {
            match ascii(unit) {
                b'\n' => text::push_str(text, r"\n"),
                b'\r' => text::push_str(text, r"\r"),
                b'\t' => text::push_str(text, r"\t"),
                12 => text::push_str(text, r"\f"),
                byte if br" #$()*+.?[\^{|".contains(&byte) => text::push_ascii(text, &[b'\\', byte]),
                _ => text.push(unit),
            }
        }
        Ok(())
    })
}
