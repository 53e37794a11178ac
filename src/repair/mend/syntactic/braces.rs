//! Missing and extra braces. They show far from their cause, so the indentation says where they belong.

use super::Scene;
use crate::repair::mend::Splice;
use crate::repair::mend::proposals::{Cost, LIKELY, POSSIBLE, Proposals, SURE, insert};
use crate::syntax::layout::{indent_at, newline_of};
use crate::syntax::lexer::TokenKind;

const MAX_MARKS: usize = 1500;
const PLACES_TRIED: usize = 5;

/// A brace, or the first token of a statement's first line.
#[derive(Clone, Copy)]
struct Mark {
    token: usize,
    /// 1 for `{`, -1 for `}`, 0 for anything else.
    step: i8,
    /// The width of its line's indent.
    indent: usize,
    starts_line: bool,
}

impl Scene<'_> {
    pub(super) fn mend_braces(&self, out: &mut Proposals) {
        if self.code == 8641 {
            self.reunite_else(out);
        }
        let marks = self.marks();
        let excess: isize = marks.iter().map(|mark| isize::from(mark.step)).sum();
        if excess == 0 {
            return self.move_brace(&marks, out);
        }
        let mut options: Vec<(usize, Splice)> = Vec::new();
        if marks.len() <= MAX_MARKS {
            self.removals(&marks, excess.signum() as i8, &mut options);
            if excess > 0 { self.closings(&marks, &mut options) } else { self.openings(&marks, &mut options) }
        }
        options.sort_by_key(|option| option.0);
        let least = options.first().map_or(0, |option| option.0);
        let is_about_braces = matches!(self.code, 106 | 116 | 1022 | 1513 | 1514 | 1519 | 1520 | 8641 | 8803);
        for (rank, (disorder, splice)) in options.into_iter().take(PLACES_TRIED).enumerate() {
            let base = if is_about_braces { SURE } else { LIKELY };
            out.offer(base + Cost::from(rank > 0) + (disorder - least).min(3) as Cost, [splice]);
        }
    }

    fn marks(&self) -> Vec<Mark> {
        let mut marks = Vec::new();
        let mut indent = 0;
        for index in 0..self.tokens.len() - 1 {
            let starts_line = self.starts_line(index);
            if starts_line {
                indent = self.indent(index).chars().map(|blank| if blank == '\t' { 4 } else { 1 }).sum();
            }
            let step = i8::from(self.text(index) == "{") - i8::from(self.text(index) == "}");
            if step != 0 || starts_line {
                marks.push(Mark { token: index, step, indent, starts_line });
            }
        }
        marks
    }

    fn indent(&self, index: usize) -> &str {
        indent_at(self.source, self.start(index))
    }

    fn removals(&self, marks: &[Mark], step: i8, options: &mut Vec<(usize, Splice)>) {
        for (place, mark) in marks.iter().enumerate().rev().filter(|(_, mark)| mark.step == step) {
            let rest = marks[..place].iter().chain(&marks[place + 1..]);
            // A brace is more often forgotten than typed twice.
            options.push((disorder(rest) + usize::from(step > 0), self.remove(mark.token)));
        }
    }

    fn closings(&self, marks: &[Mark], options: &mut Vec<(usize, Splice)>) {
        let mut open = Vec::new();
        let mut found = Vec::new();
        for place in 0..=marks.len() {
            let next = marks.get(place);
            let token = next.map_or(self.tokens.len() - 1, |mark| mark.token);
            if let Some(&opener) = open.last()
                && matches!(self.before(token, 1), ";" | "}" | "{")
            {
                let closer = Mark { step: -1, starts_line: true, ..opener };
                let all = marks[..place].iter().chain([&closer]).chain(&marks[place..]);
                found.push((disorder(all), self.closing(opener.token, token)));
            }
            match next {
                Some(mark) if mark.step > 0 => open.push(*mark),
                Some(mark) if mark.step < 0 => drop(open.pop()),
                _ => {}
            }
        }
        options.extend(found.into_iter().rev());
    }

    /// A `}` for the block that opens on the line of `opener`, before the token `next`.
    fn closing(&self, opener: usize, next: usize) -> Splice {
        let gap = self.gap(next);
        let tail =
            if next + 1 == self.tokens.len() { &self.source[gap.start as usize..] } else { &self.source[gap.range()] };
        let line = tail.split(['\n', '\r']).next().unwrap_or("");
        let is_inline = (opener + 1..next).all(|index| !self.starts_line(index));
        if is_inline || !self.starts_line(next) || line.contains("/*") {
            return insert(gap.start, " }");
        }
        let comment = if line.contains("//") { line.len() as u32 } else { 0 };
        insert(gap.start + comment, format!("{}{}}}", newline_of(self.source), self.indent(opener)))
    }

    fn opening(&self, next: usize) -> Splice {
        let own_line =
            (1..self.tokens.len()).filter(|&index| self.text(index) == "{").map(|index| self.starts_line(index));
        if self.starts_line(next) && own_line.map(|own| if own { 1 } else { -1 }).sum::<isize>() > 0 {
            return self.append(next, &format!("{}{}{{", newline_of(self.source), self.indent(next - 1)));
        }
        self.append(next, " {")
    }

    fn openings(&self, marks: &[Mark], options: &mut Vec<(usize, Splice)>) {
        for token in (1..=self.at).rev().filter(|&token| self.may_open_block(token)).take(MAX_MARKS) {
            let place = marks.partition_point(|mark| mark.token < token);
            let Some(&header) = marks[..place].last() else { continue };
            let opener = Mark { step: 1, starts_line: false, ..header };
            options
                .push((disorder(marks[..place].iter().chain([&opener]).chain(&marks[place..])), self.opening(token)));
        }
    }

    fn may_open_block(&self, token: usize) -> bool {
        let starts_statement = matches!(self.token(token).kind, TokenKind::Identifier | TokenKind::Keyword);
        let follows_header = matches!(self.before(token, 1), ")" | "else" | "do" | "try") && self.text(token) != "if";
        starts_statement
            && (follows_header || token == self.at || self.text(token) == "if" && self.before(token, 1) == ")")
    }

    /// A `}` that ends a method or a block too early, with as many `{` as `}` in all.
    fn move_brace(&self, marks: &[Mark], out: &mut Proposals) {
        if self.code == 1514 && self.at > 0 {
            let is_outer = |mark: &&Mark| mark.step < 0 && mark.token > self.at;
            if let Some(closer) = marks.iter().rfind(is_outer) {
                out.offer(LIKELY, [self.opening(self.at), self.closing(self.at - 1, closer.token)]);
            }
        }
        if matches!(self.code, 1519 | 8803 | 116)
            && let Some(early) = (0..self.at).rev().find(|&index| self.text(index) == "}")
            && let Some(next) = self.find(early + 1, &["}", "", "public", "static", "private"])
        {
            out.offer(LIKELY, [self.remove(early), self.closing(early, next)]);
        }
    }

    /// Something stands between an `if` and its `else`: a stray `;`, or a second statement without braces.
    fn reunite_else(&self, out: &mut Proposals) {
        if self.before(self.at, 1) == ";" && matches!(self.before(self.at, 2), "}" | ";") {
            out.offer(SURE, [self.remove(self.at - 1)]);
        }
        out.offer(POSSIBLE, [self.remove(self.at)]);
        let headers = (0..self.at).rev().filter(|&index| self.text(index) == "if");
        for (rank, header) in headers.take(3).enumerate() {
            let Some(body) = self.partner(header + 1).map(|close| close + 1).filter(|&body| body < self.at) else {
                continue;
            };
            let cost = SURE + rank as Cost;
            match (self.text(body), self.partner(body)) {
                (";", _) => out.offer(cost, [self.remove(body)]),
                ("{", Some(close)) => out.offer(cost + LIKELY, [self.remove(close), self.closing(header, self.at)]),
                _ => out.offer(cost, [self.opening(body), self.closing(header, self.at)]),
            }
        }
    }
}

/// How many lines are indented against what the braces say.
fn disorder<'a>(marks: impl Iterator<Item = &'a Mark>) -> usize {
    // For each open block, the indent of its opening line and of its first own line.
    let mut open = smallvec::SmallVec::<[(usize, Option<usize>); 16]>::new();
    let mut disorder = 0;
    for mark in marks {
        if mark.step < 0 {
            disorder += open.pop().map_or(1, |(outer, _)| usize::from(mark.starts_line && mark.indent != outer));
            continue;
        }
        if let Some((outer, inner)) = open.last_mut().filter(|_| mark.starts_line) {
            disorder += usize::from(mark.indent <= *outer || mark.indent != *inner.get_or_insert(mark.indent));
        }
        if mark.step > 0 {
            open.push((mark.indent, None));
        }
    }
    disorder
}
