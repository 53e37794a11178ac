//! The six ways to write a reply.

use std::fmt::Write;

use serde_json::json;
use similar::TextDiff;

use super::document::{Block, Item, Sentence, lines};
use super::escape::{markdown_code, markdown_listing, markdown_words};
use super::terminal::{self, Palette};
use super::{Reply, Status, Tests, escape_html, printable, wording};

/// A way to write a reply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// For a person, with the faulty part underlined
    #[default]
    Text,
    /// The whole reply on one line
    Json,
    /// For a comment or a forum
    Markdown,
    /// A fragment that is also well-formed XML
    Html,
    /// A unified diff, after the message
    Diff,
    /// A Gradescope results.json
    Gradescope,
}

/// Writes the reply to the submitted text `source`, ending in a line end. With an empty `source` there are
/// no excerpts and no diff.
pub fn render(reply: &Reply, source: &str, format: Format) -> String {
    let source = Some(source).filter(|source| !source.is_empty());
    match format {
        Format::Text => terminal::text(&wording::document(reply), source, Palette::default()),
        Format::Json => json_line(&reply.to_json()),
        Format::Markdown => markdown(&wording::document(reply)),
        Format::Html => html(reply, source),
        Format::Diff => diff(reply, source),
        Format::Gradescope => gradescope(reply, source),
    }
}

/// [`Format::Text`] with a terminal's colours.
pub fn render_styled(reply: &Reply, source: &str) -> String {
    terminal::text(&wording::document(reply), Some(source), Palette::coloured(reply.status))
}

/// JSON leaves some control characters as they are, and [`printable`] writes them as JSON's own escapes.
fn json_line(json: &str) -> String {
    printable(json) + "\n"
}

fn markdown(blocks: &[Block]) -> String {
    let spell = |sentence: &Sentence| sentence.spell(markdown_words, markdown_code);
    let paragraphs = blocks.iter().map(|block| match block {
        Block::Verdict(sentence) | Block::Paragraph(sentence) => spell(sentence) + "\n",
        Block::Listing { label, text } => format!("{label}:\n\n{}", markdown_listing(text, "text", "")),
        Block::Item(Item { sentence, code: None, .. }) => format!("- {}\n", spell(sentence)),
        Block::Item(Item { sentence, code: Some(code), .. }) => {
            format!("- {}\n\n{}", spell(sentence), markdown_listing(code, "csharp", "  "))
        }
    });
    paragraphs.collect::<Vec<_>>().join("\n")
}

fn html(reply: &Reply, source: Option<&str>) -> String {
    let spell = |sentence: &Sentence| sentence.spell(escape_html, |code| format!("<code>{}</code>", escape_html(code)));
    let listing = |text: &str| format!("<pre><code>{}</code></pre>", escape_html(text));
    let blocks = wording::document(reply);
    let mut out = format!("<div class=\"sarf sarf-{}\">\n", reply.status.as_str());
    for run in blocks.chunk_by(|left, right| matches!((left, right), (Block::Item(_), Block::Item(_)))) {
        let is_list = matches!(run[0], Block::Item(_));
        out.push_str(if is_list { "<ul>\n" } else { "" });
        for block in run {
            let _ = match block {
                Block::Verdict(sentence) => writeln!(out, "<p><strong>{}</strong></p>", spell(sentence)),
                Block::Paragraph(sentence) => writeln!(out, "<p>{}</p>", spell(sentence)),
                Block::Listing { label, text } => writeln!(out, "<p>{label}:</p>{}", listing(text)),
                Block::Item(item) => {
                    let code = item.code.as_deref().map(listing).unwrap_or_default();
                    let excerpt = source.and_then(|source| html_excerpt(item, source)).unwrap_or_default();
                    writeln!(out, "<li>{}{code}{excerpt}</li>", spell(&item.sentence))
                }
            };
        }
        out.push_str(if is_list { "</ul>\n" } else { "" });
    }
    out + "</div>\n"
}

fn html_excerpt(item: &Item, source: &str) -> Option<String> {
    let mark = item.mark.as_ref()?;
    let [before, within, after] = terminal::split_line(source, mark)?.map(|part| escape_html(&part));
    let within = if within.is_empty() { within } else { format!("<mark>{within}</mark>") };
    Some(format!("<pre><code>{} | {before}{within}{after}</code></pre>", mark.line))
}

/// `patch` and `git apply` skip the message above the diff. The diff's lines are the student's exact text,
/// or it would not apply; the command line makes them printable when it writes to a terminal.
fn diff(reply: &Reply, source: Option<&str>) -> String {
    let mut out: String = lines(&reply.message).map(|line| format!("# {line}").trim_end().to_owned() + "\n").collect();
    let fixed =
        reply.repaired_source.as_deref().or(reply.partial.as_ref().and_then(|partial| partial.source.as_deref()));
    if let (Some(source), Some(fixed)) = (source, fixed) {
        let _ = write!(out, "{}", TextDiff::from_lines(source, fixed).unified_diff().header("submitted", "repaired"));
    }
    out
}

/// The score is the share of tests that pass as submitted, out of 100.
fn gradescope(reply: &Reply, source: Option<&str>) -> String {
    let share = |Tests { passed, total }| (10_000.0 * passed as f64 / total.max(1) as f64).round() / 100.0;
    let score = reply.tests.map_or(0.0, share);
    let results = json!({
        "score": score,
        "execution_time": reply.elapsed_ms / 1000.0,
        "output": html(reply, source),
        "output_format": "html",
        "tests": [{
            "name": "Tests",
            "score": score,
            "max_score": 100.0,
            "status": if reply.status == Status::Correct { "passed" } else { "failed" },
            "output": reply.tests.map_or("Not run.".into(), |tests| format!("Passed {} of {}.", tests.passed, tests.total)),
            "output_format": "text",
            "visibility": "visible",
        }],
    });
    json_line(&results.to_string())
}
