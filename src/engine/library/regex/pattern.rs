//! A pattern compiled by `fancy-regex`, the cache of such patterns, and searching within the fuel.
//!
//! The fuel of a search never depends on what the cache holds.

use std::cell::RefCell;
use std::fmt::Write;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use fancy_regex::{Regex, RegexBuilder};
use rustc_hash::FxHashMap;

use super::option;
use super::set::letter_of;
use super::syntax::{Piece, Refusal, Syntax};
use crate::engine::Limit;
use crate::engine::library::{Context, Outcome, Stop, Value, text};

/// `fancy-regex` does not tell how often it backtracked. So a search that passes one limit pays for the next
/// and starts again.
const BACKTRACK_LIMITS: [usize; 4] = [1 << 10, 1 << 14, 1 << 18, 1 << 22];
const LONGEST_PATTERN: usize = 2000;
const LONGEST_INPUT: usize = 1 << 17;
const COMPILED_BYTES: usize = 1 << 21;
const CACHED_PATTERNS: usize = 64;

thread_local! {
    /// By the pattern's text followed by its options.
    static CACHE: RefCell<FxHashMap<Vec<u16>, Arc<Pattern>>> = RefCell::default();
}

pub struct Pattern {
    pub syntax: Syntax,
    /// For ASCII inputs, whose sets are small and quick to compile, and for others; then by backtrack limit.
    compiled: [[OnceLock<Option<Regex>>; BACKTRACK_LIMITS.len()]; 2],
}

/// Where each group matched, by .NET's numbers.
pub type Spans = Vec<Option<Range<usize>>>;

impl Pattern {
    pub fn get(context: &mut Context, source: Value, options: u32) -> Outcome<Arc<Pattern>> {
        context.require(source, "pattern")?;
        let length = context.text(source).len();
        if length > LONGEST_PATTERN || options & !option::SUPPORTED != 0 {
            return Err(context.unsupported("a regular expression this long or with these options"));
        }
        context.charge(200 + 8 * length)?;
        let found = context.with_text(|context, key| {
            key.extend_from_slice(context.text(source));
            key.push(options as u16);
            CACHE.with_borrow_mut(|cache| {
                if let Some(pattern) = cache.get(key) {
                    return Ok(Arc::clone(pattern));
                }
                let pattern =
                    Arc::new(Pattern { syntax: Syntax::read(&key[..length], options)?, compiled: Default::default() });
                if cache.len() == CACHED_PATTERNS {
                    cache.clear();
                }
                cache.insert(key.clone(), Arc::clone(&pattern));
                Ok(pattern)
            })
        });
        found.map_err(|refusal| match refusal {
            Refusal::Invalid(offset, cause) => {
                let message = format!("Invalid pattern '{}' at offset {offset}. {cause}", context.utf8(source));
                context.throw("RegexParseException", &message)
            }
            Refusal::Unsupported(what) => context.unsupported(format!("a regular expression with {what}")),
        })
    }

    /// The first match that starts at `from` or later.
    pub fn find(&self, context: &mut Context, subject: &Subject, from: usize) -> Outcome<Option<Spans>> {
        let Some(start) = subject.byte_of(from) else { return Ok(None) };
        for (tier, limit) in BACKTRACK_LIMITS.into_iter().enumerate() {
            // Each step back may be followed by a scan of the rest.
            let rest = subject.text.len() - start;
            context.charge(if tier == 0 { 100 + rest / 16 } else { limit * (2 + rest / 256) })?;
            let is_ascii = subject.offsets.is_empty();
            let regex = self.compiled[usize::from(!is_ascii)][tier].get_or_init(|| self.compile(is_ascii, limit));
            let regex = regex.as_ref().ok_or_else(|| context.unsupported("this regular expression"))?;
            let Ok(captures) = regex.captures_from_pos(subject.text.as_str(), start) else { continue };
            let end =
                captures.as_ref().and_then(|captures| captures.get(0)).map_or(subject.text.len(), |whole| whole.end());
            context.charge(end.saturating_sub(start) * (4 + self.syntax.pieces.len() / 8))?;
            let Some(captures) = captures else { return Ok(None) };
            let spans = self.syntax.groups.iter().map(|group| {
                let mut matched = group.places.iter().filter_map(|&place| captures.get(place));
                match (matched.next(), matched.next()) {
                    (only, None) => Ok(only.map(|only| subject.unit_of(only.start())..subject.unit_of(only.end()))),
                    _ => Err(context.unsupported("two groups of one name that both match")),
                }
            });
            return spans.collect::<Outcome<Spans>>().map(Some);
        }
        Err(Stop::Limit(Limit::Fuel))
    }

    /// Visits at most `count` matches from left to right.
    pub fn for_each(
        &self,
        context: &mut Context,
        input: Value,
        mut from: usize,
        count: usize,
        mut visit: impl FnMut(&mut Context, &Spans) -> Outcome<()>,
    ) -> Outcome<()> {
        let subject = Subject::new(context, input)?;
        for _ in 0..count {
            let Some(spans) = self.find(context, &subject, from)? else { break };
            visit(context, &spans)?;
            from = after(whole(&spans));
        }
        Ok(())
    }

    fn compile(&self, is_ascii: bool, backtrack_limit: usize) -> Option<Regex> {
        let mut source = String::new();
        for piece in &self.syntax.pieces {
            match piece {
                Piece::Verbatim(syntax) => source.push_str(syntax),
                Piece::Unit(unit) => write!(source, r"\x{{{:x}}}", u32::from(letter_of(*unit))).ok()?,
                Piece::Set { set, ignore_case } => {
                    set.write(&mut source, if is_ascii { 0x7f } else { u16::MAX }, *ignore_case)
                }
                Piece::Repeat { least, most, is_lazy } => {
                    let most = most.map(|most| most.to_string()).unwrap_or_default();
                    write!(source, "{{{least},{most}}}{}", if *is_lazy { "?" } else { "" }).ok()?;
                }
                Piece::Reference { name, ignore_case, .. } => {
                    let place = self.syntax.groups[self.syntax.number_of(name)?].places[0];
                    write!(source, r"(?{}:\{place})", if *ignore_case { "i" } else { "" }).ok()?;
                }
            }
        }
        RegexBuilder::new(&source).backtrack_limit(backtrack_limit).delegate_size_limit(COMPILED_BYTES).build().ok()
    }
}

pub fn whole(spans: &Spans) -> Range<usize> {
    spans.first().cloned().flatten().unwrap_or_default()
}

/// Where the search for the next match starts.
pub fn after(matched: Range<usize>) -> usize {
    matched.end + usize::from(matched.is_empty())
}

/// An input in UTF-8, with one `char` for each UTF-16 unit.
pub struct Subject {
    text: String,
    /// Where each unit starts, and where the text ends. Empty for ASCII.
    offsets: Vec<usize>,
}

impl Subject {
    pub fn new(context: &mut Context, input: Value) -> Outcome<Subject> {
        context.require(input, "input")?;
        if context.text(input).len() > LONGEST_INPUT {
            return Err(context.unsupported("a regular expression on a text this long"));
        }
        context.charge(20 + context.text(input).len())?;
        let units = context.text(input);
        let text: String = units.iter().map(|&unit| letter_of(unit)).collect();
        let is_ascii = units.iter().all(|&unit| text::ascii(unit).is_ascii());
        let offsets =
            if is_ascii { Vec::new() } else { text.char_indices().map(|(at, _)| at).chain([text.len()]).collect() };
        Ok(Subject { text, offsets })
    }

    fn byte_of(&self, unit: usize) -> Option<usize> {
        if self.offsets.is_empty() {
            (unit <= self.text.len()).then_some(unit)
        } else {
            self.offsets.get(unit).copied()
        }
    }

    fn unit_of(&self, byte: usize) -> usize {
        if self.offsets.is_empty() { byte } else { self.offsets.partition_point(|&offset| offset < byte) }
    }
}
