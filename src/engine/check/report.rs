//! Errors, and constructs that are unsupported.

use super::{Binder, FAILED};
use crate::engine::Refusal;
use crate::engine::ir::Id;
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
}
