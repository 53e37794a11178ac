//! Feedback as plain text, and for a terminal with the faulty part underlined.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::document::{Block, Mark, Sentence, lines};
use super::{Edit, Status, cut, printable};

/// How much of a long line is shown on either side of the mark.
const CONTEXT_COLUMNS: usize = 60;

#[derive(Clone, Copy, Default)]
pub(super) struct Palette {
    verdict: Style,
    code: Style,
    gutter: Style,
    mark: Style,
    added: Style,
}

impl Palette {
    pub fn coloured(status: Status) -> Palette {
        let verdict = match status {
            Status::Correct => AnsiColor::Green,
            Status::Repaired => AnsiColor::Yellow,
            _ => AnsiColor::Red,
        };
        Palette {
            verdict: verdict.on_default().bold(),
            code: AnsiColor::Cyan.on_default(),
            gutter: AnsiColor::Blue.on_default().bold(),
            mark: AnsiColor::Red.on_default().bold(),
            added: AnsiColor::Green.on_default().bold(),
        }
    }
}

pub(super) fn plain(blocks: &[Block]) -> String {
    text(blocks, None, Palette::default()).trim_end().to_owned()
}

/// With `source`, each item is followed by the line that it is about.
pub(super) fn text(blocks: &[Block], source: Option<&str>, palette: Palette) -> String {
    let spell = |sentence: &Sentence| {
        let Palette { code: style, .. } = palette;
        sentence.spell(printable, |code| format!("{style}`{}`{style:#}", printable(code)))
    };
    let indented = |text: &str| printable(text).split('\n').map(|line| format!("    {line}\n")).collect::<String>();
    let is_marked = |block: &Block| matches!(block, Block::Item(item) if item.mark.is_some());
    let has_excerpts = source.is_some() && blocks.iter().any(is_marked);
    let mut out = String::new();
    for block in blocks {
        let _ = match block {
            Block::Verdict(sentence) => writeln!(out, "{0}{1}{0:#}", palette.verdict, spell(sentence)),
            Block::Paragraph(sentence) => writeln!(out, "\n{}", spell(sentence)),
            Block::Listing { label, text } => write!(out, "{label}:\n{}", indented(text)),
            Block::Item(item) => {
                let marked = source.zip(item.mark.as_ref());
                let code = item.code.as_deref().map(indented).unwrap_or_default();
                let below = marked.and_then(|(source, mark)| {
                    added_lines(source, mark, palette)
                        .or_else(|| Some(format!("{code}{}", excerpt(source, mark, palette)?)))
                });
                let gap = if has_excerpts { "\n" } else { "" };
                write!(out, "{gap}- {}\n{}", spell(&item.sentence), below.unwrap_or(code))
            }
        };
    }
    out
}

/// The line of an edit as it is shown: before, within and after the faulty part.
pub fn marked_line(source: &str, edit: &Edit) -> Option<[String; 3]> {
    split_line(source, &super::wording::mark(edit)?)
}

/// A line of the student's text as it is shown: before, within and after the mark.
pub(super) fn split_line(source: &str, mark: &Mark) -> Option<[String; 3]> {
    let source = source.trim_start_matches('\u{feff}');
    let line: Vec<char> = lines(source).nth((mark.line as usize).checked_sub(1)?)?.chars().collect();
    let index = |column: u32| (column as usize).saturating_sub(1).min(line.len());
    let (start, end) = mark.columns.map_or((0, 0), |(start, end)| (index(start), end.map_or(line.len(), index)));
    let end = end.clamp(start, start + 2 * CONTEXT_COLUMNS);
    let indent = line[..start].iter().take_while(|letter| letter.is_whitespace()).count();
    let (from, to) = (start.saturating_sub(CONTEXT_COLUMNS).max(indent), line.len().min(end + 2 * CONTEXT_COLUMNS));
    let shown = |part: &[char]| printable(&String::from_iter(part)).replace('\t', " ");
    let dots = |is_cut| if is_cut { "…" } else { "" };
    let after = shown(&line[end..to]);
    let after = if mark.columns.is_some() { after.trim_end() } else { after.trim() };
    Some([
        format!("{}{}", dots(from > indent), shown(&line[from..start])),
        shown(&line[start..end]),
        format!("{after}{}", dots(to < line.len())),
    ])
}

fn excerpt(source: &str, mark: &Mark, palette: Palette) -> Option<String> {
    let [before, within, after] = split_line(source, mark)?;
    let Palette { gutter, mark: red, .. } = palette;
    let number = format!("{:>5}", mark.line);
    let mut out = format!("{gutter}{number} |{gutter:#} {before}{red}{within}{red:#}{after}\n");
    if mark.columns.is_some() {
        let underline = format!("{} {}", "^".repeat(within.width().max(1)), printable(&mark.label));
        let (margin, lead) = (" ".repeat(number.len()), " ".repeat(before.width()));
        let _ = writeln!(out, "{gutter}{margin} |{gutter:#} {lead}{red}{}{red:#}", underline.trim_end());
    }
    Some(out)
}

/// A new statement that gets lines of its own, shown between the two lines that it comes between.
fn added_lines(source: &str, mark: &Mark, palette: Palette) -> Option<String> {
    let ([before, _, after], code) = (split_line(source, mark)?, mark.added.as_ref()?);
    let lines_above = match (before.trim().is_empty(), after.trim().is_empty() || after.trim().starts_with("//")) {
        (true, _) => mark.line as usize - 1,
        (false, true) => mark.line as usize,
        (false, false) => return None,
    };
    let numbered = (1..).zip(lines(source.trim_start_matches('\u{feff}')).map(str::trim));
    let written = numbered.filter(|(_, text)| !text.is_empty());
    let (above, below): (Vec<_>, Vec<_>) = written.partition(|(number, _)| *number <= lines_above);
    let Palette { gutter, added, .. } = palette;
    let context = |line: Option<&(usize, &str)>| {
        let shown = |text| printable(&cut(text, 2 * CONTEXT_COLUMNS));
        line.map(|(number, text)| format!("{gutter}{number:>5} |{gutter:#} {}\n", shown(text))).unwrap_or_default()
    };
    let code: String = printable(code).lines().map(|line| format!("      {added}+ {line}{added:#}\n")).collect();
    Some(context(above.last()) + &code + &context(below.first()))
}
