//! Feedback as blocks of words and code, which each format lays out and escapes in its own way.

pub(super) enum Block {
    /// The first paragraph, which says how the program did.
    Verdict(Sentence),
    Paragraph(Sentence),
    Item(Item),
    /// Text shown verbatim under a label.
    Listing {
        label: &'static str,
        text: String,
    },
}

/// An entry of a list.
pub(super) struct Item {
    pub sentence: Sentence,
    /// Code of several lines, which the sentence leads up to.
    pub code: Option<String>,
    pub mark: Option<Mark>,
}

/// The part of the student's text that an item is about.
pub(super) struct Mark {
    pub line: u32,
    /// The first column, and the column just after it if that is on the same line.
    pub columns: Option<(u32, Option<u32>)>,
    pub label: String,
    /// A new statement that goes at the first column.
    pub added: Option<String>,
}

pub(super) enum Piece {
    /// Ours, or a cause that may quote the student.
    Words(String),
    /// On one line.
    Code(String),
}

#[derive(Default)]
pub(super) struct Sentence(pub Vec<Piece>);

impl Sentence {
    pub fn of(words: impl Into<String>) -> Sentence {
        Sentence::default().words(words)
    }

    pub fn words(mut self, words: impl Into<String>) -> Sentence {
        self.0.push(Piece::Words(words.into()));
        self
    }

    pub fn code(mut self, code: &str) -> Sentence {
        self.0.push(Piece::Code(one_line(code)));
        self
    }

    pub fn and(mut self, more: Sentence) -> Sentence {
        self.0.extend(more.0);
        self
    }

    /// Words in which code stands between backticks.
    pub fn quoting(mut self, text: &str) -> Sentence {
        if text.matches('`').count() % 2 == 1 {
            return self.words(text);
        }
        for (index, part) in text.split('`').enumerate() {
            self = if index % 2 == 1 { self.code(part) } else { self.words(part) };
        }
        self
    }

    pub fn spell(&self, words: impl Fn(&str) -> String, code: impl Fn(&str) -> String) -> String {
        let spell_piece = |piece: &Piece| match piece {
            Piece::Words(text) => words(text),
            Piece::Code(text) => code(text),
        };
        self.0.iter().map(spell_piece).collect()
    }
}

/// The lines of a text, which end in LF, CRLF or a bare CR, as positions count them.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
}

pub(super) fn one_line(code: &str) -> String {
    if !code.contains(['\n', '\r']) {
        return code.to_owned();
    }
    lines(code).map(str::trim).filter(|line| !line.is_empty()).fold(String::new(), |text, line| {
        let gap = if text.is_empty() || text.ends_with('(') || line.starts_with(['.', ')']) { "" } else { " " };
        text + gap + line
    })
}

/// Code whose first line has lost its indent, with the other lines moved left to match.
pub(super) fn dedent(code: &str) -> String {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let rest = || lines(code).skip(1).filter(|line| !line.trim().is_empty());
    let common = rest().map(indent).min().unwrap_or(0);
    // A header without braces, such as `if (x)`, is followed only by lines that belong further in.
    let is_header = rest().count() == 1 && lines(code).next().is_some_and(|line| line.trim_end().ends_with(')'));
    let margin = if is_header { "    " } else { "" };
    let first = lines(code).next().unwrap_or_default().to_owned();
    rest().fold(first, |text, line| format!("{text}\n{margin}{}", &line[common..]))
}
