//! Edits of string literals, read off the difference between what a program prints and what it should.

use crate::repair::draft::{Draft, Role};
use crate::repair::pool::Pool;
use crate::syntax::{Kind, NodeId};

/// `printed` and `expected` are whole outputs, or returned strings, of a test that the student may see.
pub fn propose(draft: &mut Draft, pool: &mut Pool, printed: &str, expected: &str) {
    let mut lines = printed.lines().map(str::trim_end).zip(expected.lines());
    let Some((printed, expected)) =
        lines.find(|(ours, right)| ours != right).filter(|(ours, right)| ours.len().max(right.len()) < 400)
    else {
        return;
    };
    let (printed, expected): (Vec<char>, Vec<char>) = (printed.chars().collect(), expected.chars().collect());
    for spot in pool.suspects() {
        let spot = draft.spot(spot);
        let literals = match draft.tree().kind(spot.node) {
            _ if spot.role != Role::Value => continue,
            Kind::String | Kind::Char => vec![spot.node],
            Kind::Interpolated => draft
                .tree()
                .children(spot.node)
                .iter()
                .copied()
                .filter(|id| draft.tree().kind(*id) == Kind::Text)
                .collect(),
            _ => continue,
        };
        literals.into_iter().for_each(|literal| correct(draft, pool, literal, &printed, &expected));
    }
}

fn correct(draft: &mut Draft, pool: &mut Pool, literal: NodeId, printed: &[char], expected: &[char]) {
    let (kind, written) = (draft.tree().kind(literal), draft.tree().name(literal).to_owned());
    let quote = match kind {
        Kind::String => "\"",
        Kind::Char => "'",
        _ => "",
    };
    let Some(content) = written.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote)) else { return };
    let head = printed.iter().zip(expected).take_while(|(ours, right)| ours == right).count();
    let tail = printed[head..]
        .iter()
        .rev()
        .zip(expected[head..].iter().rev())
        .take_while(|(ours, right)| ours == right)
        .count();
    // A format string prints in pieces, between its holes and line ends.
    for piece in
        content.split(['{', '}']).step_by(2).flat_map(|piece| piece.split("\\n")).filter(|piece| !piece.is_empty())
    {
        let letters: Vec<char> = piece.trim_end().chars().collect();
        let length = if letters.is_empty() { piece.chars().count() } else { letters.len() };
        let is_here = |start: &usize| printed[*start..].iter().copied().take(length).eq(piece.chars().take(length));
        for start in (head.saturating_sub(length)..=head.min(printed.len())).filter(is_here).take(2) {
            let old: String = piece.chars().take(length).collect();
            let rest = printed.len() - start - length;
            // The piece grew or shrank by all that the line did, or by a letter, or kept its length.
            let ends = [
                expected.len().checked_sub(rest).filter(|_| rest <= tail),
                Some(start + length),
                Some(start + length + 1),
                Some(start + length - 1),
            ];
            for (place, end) in ends.into_iter().enumerate() {
                let Some(new) = end.and_then(|end| expected.get(start..end)) else { continue };
                let new: String = new.iter().collect();
                if !new.contains(['"', '\\', '{', '}'])
                    && !new.contains(char::is_control)
                    && (kind != Kind::Char || new.chars().count() == 1)
                {
                    let node =
                        draft.code.named(kind, &format!("{quote}{}{quote}", content.replacen(&old, &new, 1)), &[]);
                    pool.replace(draft, literal, node, 2 * place as u32);
                }
            }
        }
    }
}
