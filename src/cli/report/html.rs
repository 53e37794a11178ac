//! The report as one page, with no script and no other file.

use super::approaches::Approach;
use super::mistakes::Mistake;
use super::{Report, Submission, Summary};
use crate::feedback::{EditKind, Format, Status, count_of, cut, escape_html, lines, marked_line, render};

const STYLE: &str = include_str!("style.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";
const MOST_NAMES_LINKED: usize = 4;
const LONGEST_CODE_IN_A_ROW: usize = 160;
const LONGEST_LISTING: usize = 20_000;

pub(super) fn page(report: &Report) -> String {
    let title = escape_html(report.title.as_ref().unwrap_or(&report.exercise));
    let approaches = report.approaches.iter().enumerate().map(|(index, one)| approach(report, index, one));
    let submissions = report.submissions.iter().enumerate().map(|(index, one)| submission(index, one));
    format!(
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{title}: class report</title>
<style>{STYLE}</style>
<main>
<header><p class="faint">Class report</p><h1>{title}</h1>
<nav><a href='#mistakes'>Mistakes</a> <a href='#approaches'>Approaches</a> <a href='#submissions'>Submissions</a></nav></header>
{summary}
<section id="mistakes"><h2>Commonest mistakes</h2>{mistakes}</section>
<section id="approaches"><h2>Approaches</h2>
<p class="faint">Programs grouped by their loops and branches, each group with its most typical member.</p>
<div class="cards">{approaches}</div></section>
<section id="submissions"><h2>Submissions</h2>{filter}<div class="rows">{submissions}</div></section>
</main>
</html>
"#,
        summary = summary(&report.summary),
        mistakes = mistakes(report),
        approaches = approaches.collect::<String>(),
        filter = filter(&report.summary),
        submissions = submissions.collect::<String>(),
    )
}

fn label(status: Status) -> &'static str {
    match status {
        Status::Correct => "Correct",
        Status::Repaired => "Repaired",
        Status::NoRepair => "No small repair",
        Status::CompileError => "Does not compile",
        Status::Unsupported => "Not graded",
        Status::Timeout => "Out of time",
        Status::Rejected => "Rejected",
    }
}

fn occurring(summary: &Summary) -> impl Iterator<Item = (&'static str, &'static str, usize)> {
    let statuses = summary.statuses.iter().filter(|(_, count)| **count > 0);
    statuses.map(|(status, count)| (status.as_str(), label(*status), *count))
}

fn summary(summary: &Summary) -> String {
    let figure = |value: String, caption: &str| format!("<div><b>{value}</b><span>{caption}</span></div>");
    let correct = 100.0 * summary.count(Status::Correct) as f64 / summary.submissions as f64;
    let figures = [
        figure(summary.submissions.to_string(), "submissions"),
        figure(format!("{correct:.0}%"), "correct as submitted"),
        figure(summary.repaired_pct.map_or("–".into(), |rate| format!("{rate:.0}%")), "of the wrong ones repaired"),
        figure(summary.median_ms.map_or("–".into(), |time| format!("{time:.1} ms")), "median time for a wrong one"),
    ];
    let bar = occurring(summary).map(|(class, _, count)| format!(r#"<i class="{class}" style="flex:{count}"></i>"#));
    let legend = occurring(summary)
        .map(|(class, label, count)| format!(r#"<span class="status {class}">{label}: {count}</span>"#));
    format!(
        r#"<div class="figures">{}</div><div class="bar">{}</div><p class="legend">{}</p>"#,
        figures.concat(),
        bar.collect::<String>(),
        legend.collect::<String>()
    )
}

fn mistakes(report: &Report) -> String {
    if report.mistakes.is_empty() {
        return r#"<p class="faint">There is no fix to show.</p>"#.into();
    }
    let rows: String = report.mistakes.iter().map(|one| mistake(report, one)).collect();
    format!(
        r#"<p class="faint">Edits that are the same apart from the names of variables count as one.</p>
<table><tr><th>Submissions</th><th>The fix, and an example</th><th>Who</th></tr>{rows}</table>"#
    )
}

fn mistake(report: &Report, Mistake { count, fix, submissions }: &Mistake) -> String {
    let code = |code: &Option<String>| {
        let words: Vec<&str> = lines(code.as_deref().unwrap_or("…")).map(str::trim).collect();
        escape_html(&cut(&words.join(" "), LONGEST_CODE_IN_A_ROW))
    };
    let (old, new) = (code(&fix.old), code(&fix.new));
    let sentence = match fix.kind {
        EditKind::Insert => format!("Add <code>{new}</code>"),
        EditKind::Delete => format!("Remove <code>{old}</code>"),
        EditKind::Modify => format!("Change <code>{old}</code> to <code>{new}</code>"),
    };
    let is_one_sign = fix.new.as_ref().or(fix.old.as_ref()).is_some_and(|code| code.len() == 1);
    let is_within_statement =
        (is_one_sign || fix.statement.is_some() && fix.statement != fix.old) && fix.line == fix.end_line;
    let example =
        marked_line(&report.submissions[submissions[0]].source, fix).filter(|_| is_within_statement).map(|parts| {
            let [before, within, after] = parts.map(|part| escape_html(&part));
            let new = if fix.new.is_some() { &new } else { "" };
            format!("<pre>{before}<del>{within}</del><ins>{new}</ins>{after}</pre>")
        });
    let mut who: Vec<String> = submissions.iter().take(MOST_NAMES_LINKED).map(|index| link(report, *index)).collect();
    who.extend((*count > MOST_NAMES_LINKED).then(|| format!("and {} more", count - MOST_NAMES_LINKED)));
    format!(
        r#"<tr><td class="count"><b>{count}</b><i style="width:{}%"></i></td><td>{sentence}{}</td><td class="who">{}</td></tr>
"#,
        100 * count / report.mistakes[0].count,
        example.unwrap_or_default(),
        who.join(", ")
    )
}

/// The target lies inside the submission's `details`, which a browser then opens.
fn link(report: &Report, index: usize) -> String {
    format!("<a href='#s{index}'>{}</a>", escape_html(&report.submissions[index].name))
}

fn approach(report: &Report, index: usize, approach: &Approach) -> String {
    let example = &report.submissions[approach.example];
    let outline =
        if approach.outline.is_empty() { String::new() } else { format!(" · <code>{}</code>", approach.outline) };
    format!(
        r#"<article><h3>{}. {}</h3><p>{}, {} correct{outline}</p>{}<p class="faint">{} ({})</p></article>
"#,
        index + 1,
        approach.name,
        count_of(approach.submissions, "submission"),
        approach.correct,
        listing(example, true),
        link(report, approach.example),
        label(example.reply.status).to_lowercase(),
    )
}

fn filter(summary: &Summary) -> String {
    let choice = |(class, label, count)| {
        format!(r#"<label><input type="checkbox" id="show-{class}" checked> {label} ({count})</label>"#)
    };
    format!(r#"<p class="filter">{}</p>"#, occurring(summary).map(choice).collect::<String>())
}

fn submission(index: usize, submission: &Submission) -> String {
    let reply = &submission.reply;
    let facts = [
        reply.tests.map(|tests| format!("{}/{} tests", tests.passed, tests.total)),
        reply.changes.map(|count| count_of(count, "change")),
        submission.approach.map(|index| format!("approach {}", index + 1)),
    ];
    format!(
        r#"<details class="is-{class}"><summary><span class="name">{}</span><span class="status {class}">{}</span><span class="faint">{}</span></summary>
<div class="pair" id="s{index}">{}{}</div></details>
"#,
        escape_html(&submission.name),
        label(reply.status),
        facts.into_iter().flatten().collect::<Vec<_>>().join(" · "),
        render(reply, "", Format::Html),
        listing(submission, false),
        class = reply.status.as_str(),
    )
}

/// The program with numbered lines, of which those that need an edit are marked.
fn listing(Submission { source, reply, .. }: &Submission, skips_usings: bool) -> String {
    let edits = reply.edits.iter().chain(reply.partial.iter().flat_map(|partial| &partial.edits));
    let faulty: Vec<u32> =
        edits.filter_map(|edit| edit.line).chain(reply.diagnostics.first().map(|error| error.line)).collect();
    let text = cut(source.trim_start_matches('\u{feff}').trim_end(), LONGEST_LISTING);
    let row = |(number, line)| {
        format!(
            "<span{}>{}\n</span>",
            if faulty.contains(&number) { r#" class="faulty""# } else { "" },
            escape_html(line)
        )
    };
    let is_preamble = |line: &&str| skips_usings && (line.trim().is_empty() || line.starts_with("using "));
    let skipped = lines(&text).take_while(is_preamble).count();
    let rows: String = (1..).zip(lines(&text)).skip(skipped).map(row).collect();
    format!(r#"<pre class="listing" tabindex="0" style="counter-reset:line {skipped}">{rows}</pre>"#)
}
