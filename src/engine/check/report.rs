//! Errors, and how types are spelled in them.

use rustc_hash::FxHashMap;

use super::{Binder, FAILED};
use crate::engine::ir::{Form, Id};
use crate::engine::types::{Shape, TypeId};
use crate::engine::{Refusal, Types};
use crate::syntax::{Diagnostic, Kind, NodeId, Span};

/// Reports Roslyn's error of this number at a node, and gives [`FAILED`]. The text is made only if it will be shown.
macro_rules! refuse {
    ($binder:expr, $code:expr, $node:expr, $($text:tt)+) => {{
        let cause = $binder.report.wants_text().then(|| format!($($text)+));
        $binder.fail($code, $node, cause)
    }};
}

/// Notes a construct that may be valid but is not run, and gives [`FAILED`].
macro_rules! unsupported {
    ($binder:expr, $node:expr, $($text:tt)+) => {{
        let construct = (!$binder.report.is_quiet).then(|| format!($($text)+));
        $binder.decline($node, construct)
    }};
}

const MAX_ERRORS: usize = 100;

#[derive(Default)]
pub struct Report {
    errors: Vec<Diagnostic>,
    unsupported: Option<(String, Span)>,
    /// Something that is unsupported may be the cause of the errors.
    is_doubtful: bool,
    pub failures: u32,
    /// In an alternative or a trial, where a failure is only counted.
    pub is_quiet: bool,
    /// Nothing more is worth binding.
    pub is_halted: bool,
}

impl Report {
    pub fn wants_text(&self) -> bool {
        !self.is_quiet && self.errors.len() < MAX_ERRORS
    }

    pub fn give_up(&mut self, construct: &str, span: Span) {
        self.unsupported.get_or_insert_with(|| (construct.to_owned(), span));
        self.failures += 1;
        (self.is_halted, self.is_doubtful) = (true, true);
    }

    pub fn verdict(&mut self) -> Result<(), Refusal> {
        if let Some((construct, span)) = self.unsupported.take().filter(|_| self.is_doubtful || self.errors.is_empty())
        {
            return Err(Refusal::Unsupported { construct, span });
        }
        self.errors.sort_by_key(|error| (error.span, error.code));
        self.errors.dedup();
        if self.errors.is_empty() { Ok(()) } else { Err(Refusal::Invalid(std::mem::take(&mut self.errors))) }
    }

    fn count(&mut self) {
        self.failures += 1;
        self.is_halted |= self.is_quiet;
    }
}

impl Binder<'_> {
    #[cold]
    pub(super) fn fail(&mut self, code: u16, node: NodeId, cause: Option<String>) -> Id {
        self.report.count();
        if let Some(cause) = cause {
            self.report.errors.push(Diagnostic { code: Some(code), span: self.telling_span(node, code), cause });
        }
        FAILED
    }

    #[cold]
    pub(super) fn decline(&mut self, node: NodeId, construct: Option<String>) -> Id {
        self.report.count();
        if let Some(construct) = construct {
            // A type or member that is lacking only makes a value fail, and nothing follows from a failed value.
            let is_name = matches!(self.tree.kind(node), Kind::Name | Kind::Member);
            self.report.is_doubtful |= !is_name || !self.declared.is_complete || self.depth >= super::MAX_DEPTH;
            self.report.unsupported.get_or_insert((construct, self.tree.span(node)));
        }
        FAILED
    }

    /// Runs `work` without reporting anything, and gives its result if nothing failed.
    pub(super) fn quietly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let before = (self.report.failures, self.report.is_quiet, self.report.is_halted);
        self.report.is_quiet = true;
        let result = work(self);
        let passed = self.report.failures == before.0 && !self.report.is_halted;
        (self.report.failures, self.report.is_quiet, self.report.is_halted) = before;
        passed.then_some(result)
    }

    /// A declaration is pointed at by its name, and so is a member that is itself the fault.
    fn telling_span(&self, node: NodeId, code: u16) -> Span {
        let (span, name) = (self.tree.span(node), self.tree.name(node));
        let from = match self.tree.kind(node) {
            Kind::Member if !matches!(code, 117 | 122 | 234 | 411 | 426 | 1061 | 1501 | 1955 | 7036) => return span,
            Kind::Member | Kind::Method | Kind::Property | Kind::Delegate | Kind::Parameter | Kind::Declaration => {
                self.tree.span(self.tree.child(node, 0)).end.max(span.start)
            }
            Kind::Class | Kind::Struct | Kind::Interface | Kind::Enum | Kind::Constructor => span.start,
            Kind::Declarator | Kind::Labelled => span.start,
            _ => return span,
        };
        let text = self.tree.source().get(from as usize..span.end as usize).unwrap_or_default();
        let starts_word = |at: &usize| !text[..*at].ends_with(char::is_alphanumeric);
        let found = text.match_indices(name).map(|found| found.0).find(starts_word).filter(|_| !name.is_empty());
        found.map_or(span, |at| Span { start: from + at as u32, end: from + (at + name.len()) as u32 })
    }

    /// The student's text of a node, on one line and cut short.
    pub(super) fn quote(&self, node: NodeId) -> String {
        let written = self.tree.written(node);
        let words: Vec<&str> = written.split_whitespace().collect();
        let line = if words.is_empty() { self.tree.name(node).to_owned() } else { words.join(" ") };
        match line.char_indices().nth(60) {
            Some((cut, _)) => format!("{}...", &line[..cut]),
            None => line,
        }
    }

    /// What a value is, such as `a value of type 'int'` or `null`.
    pub(super) fn describe(&self, value: Id) -> String {
        match (self.ty(value), self.form(value)) {
            (TypeId::UNTYPED, Form::Default) => "null".to_owned(),
            (TypeId::UNTYPED, Form::Pending(number)) => self.pending[number as usize].description().to_owned(),
            (TypeId::UNTYPED, _) => "this value".to_owned(),
            (TypeId::VOID, _) => "the result of a method that returns nothing".to_owned(),
            (ty, _) => format!("a value of type `{}`", self.spell(ty)),
        }
    }

    /// As C# spells it, with keywords.
    pub(super) fn spell(&self, ty: TypeId) -> String {
        let table = &self.universe.table;
        let (arguments, names) = (table.arguments(ty), table.element_names(ty));
        let list = || {
            let spell = |(at, ty): (usize, &TypeId)| match names.get(at).filter(|name| !name.is_empty()) {
                Some(name) => format!("{} {name}", self.spell(*ty)),
                None => self.spell(*ty),
            };
            arguments.iter().enumerate().map(spell).collect::<Vec<_>>().join(", ")
        };
        let generic = |name: &str| if arguments.is_empty() { name.to_owned() } else { format!("{name}<{}>", list()) };
        match table.shape(ty) {
            Shape::Simple => TypeId::KEYWORDS.get(ty.0 as usize).map_or("?", |names| names.0).to_owned(),
            Shape::Library(class) => {
                let class = &self.library.classes[usize::from(class)];
                match class.outer {
                    Some(outer) => format!("{}.{}", generic(self.library.classes[usize::from(outer)].name), class.name),
                    None => generic(class.name),
                }
            }
            Shape::User(definition) => generic(self.tree.text(self.declared.definitions[definition as usize].name)),
            Shape::Array { .. } => {
                let (mut element, mut brackets) = (ty, String::new());
                while let Shape::Array { rank } = table.shape(element) {
                    brackets += &format!("[{}]", ",".repeat(usize::from(rank) - 1));
                    element = table.arguments(element)[0];
                }
                self.spell(element) + &brackets
            }
            Shape::Nullable => list() + "?",
            Shape::Tuple(_) => format!("({})", list()),
            Shape::Anonymous(_) => format!("{{ {} }}", list()),
            Shape::Parameter(_) => self.type_parameter(ty).map_or("T", |it| self.tree.text(it.name)).to_owned(),
        }
    }

    pub(super) fn recorded_types(&self) -> Types {
        let mut types = Types::default();
        let mut numbers: FxHashMap<TypeId, Option<u16>> = FxHashMap::default();
        let mut number = |ty: TypeId| {
            let name = self.spell(ty);
            let known = types.names.iter().position(|other| *other == name);
            let position = u16::try_from(known.unwrap_or(types.names.len())).ok()?;
            types.names.extend(known.is_none().then_some(name));
            Some(position)
        };
        let of_node = self.recorded.iter().map(|&ty| match ty {
            TypeId::ERROR | TypeId::UNTYPED => None,
            _ => *numbers.entry(ty).or_insert_with(|| number(ty)),
        });
        let of_node = of_node.collect();
        Types { of_node, ..types }
    }
}
