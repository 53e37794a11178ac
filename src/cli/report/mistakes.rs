//! Counts the edits that many students need, whatever they call their variables.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::Submission;
use crate::feedback::{Edit, EditKind};
use crate::syntax::{Kind, token_spans};

const MOST_MISTAKES: usize = 15;

#[derive(Serialize)]
pub(super) struct Mistake {
    pub count: usize,
    /// The edit of the first of `submissions`.
    pub fix: Edit,
    /// Indices into the report's submissions.
    pub submissions: Vec<usize>,
}

/// The commonest first.
pub(super) fn tally(submissions: &[Submission]) -> Vec<Mistake> {
    let mut mistakes = BTreeMap::<(EditKind, Vec<String>), Mistake>::new();
    for (index, submission) in submissions.iter().enumerate() {
        let edits = submission.reply.edits.iter().filter(|edit| edit.old.is_some() || edit.new.is_some());
        let variables = if submission.reply.edits.is_empty() { BTreeSet::new() } else { variables(submission) };
        for edit in edits {
            let blank = || Mistake { count: 0, fix: edit.clone(), submissions: Vec::new() };
            let mistake = mistakes.entry((edit.kind, pattern(edit, &variables))).or_insert_with(blank);
            if mistake.submissions.last() != Some(&index) {
                mistake.submissions.push(index);
                mistake.count += 1;
            }
        }
    }
    let mut mistakes: Vec<Mistake> = mistakes.into_values().collect();
    mistakes.sort_by_key(|mistake| (Reverse(mistake.count), mistake.submissions[0], mistake.fix.line));
    mistakes.truncate(MOST_MISTAKES);
    mistakes
}

fn variables(submission: &Submission) -> BTreeSet<String> {
    let Some(tree) = submission.tree() else { return BTreeSet::new() };
    let declares = |id: &_| matches!(tree.kind(*id), Kind::Declarator | Kind::Parameter | Kind::Declaration);
    tree.descendants(tree.root()).filter(declares).map(|id| tree.name(id).to_owned()).collect()
}

/// The tokens of the old and the new code, with each variable numbered by its first use.
fn pattern(edit: &Edit, variables: &BTreeSet<String>) -> Vec<String> {
    let (mut tokens, mut seen) = (Vec::new(), Vec::new());
    for code in [&edit.old, &edit.new].map(|code| code.as_deref().unwrap_or_default()) {
        for token in token_spans(code).into_iter().filter_map(|span| code.get(span.range())) {
            if variables.contains(token) && !seen.contains(&token) {
                seen.push(token);
            }
            tokens
                .push(seen.iter().position(|name| *name == token).map_or(token.into(), |number| format!("#{number}")));
        }
        tokens.push(String::new());
    }
    tokens
}
