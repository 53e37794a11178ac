//! The report as a table for a spreadsheet.

use super::Report;
use crate::feedback::printable;

/// With a byte-order mark, without which Excel reads a legacy code page.
const HEADER: &str = "\u{feff}submission,status,tests_passed,tests_total,changes,approach,elapsed_ms,message\r\n";

pub(super) fn table(report: &Report) -> String {
    let number = |value: Option<usize>| value.map(|value| value.to_string()).unwrap_or_default();
    let rows = report.submissions.iter().map(|submission| {
        let reply = &submission.reply;
        let approach = submission.approach.map(|index| format!("{}. {}", index + 1, report.approaches[index].name));
        let cells = [
            text(&submission.name),
            reply.status.as_str().to_owned(),
            number(reply.tests.map(|tests| tests.passed)),
            number(reply.tests.map(|tests| tests.total)),
            number(reply.changes),
            text(&approach.unwrap_or_default()),
            reply.elapsed_ms.to_string(),
            text(&reply.message),
        ];
        cells.join(",") + "\r\n"
    });
    HEADER.to_owned() + &rows.collect::<String>()
}

/// A spreadsheet runs a cell that starts like a formula, even in quotes, unless an apostrophe comes first.
fn text(cell: &str) -> String {
    let guard = if cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with('\t') { "'" } else { "" };
    format!("\"{guard}{}\"", printable(cell).replace('"', "\"\""))
}
