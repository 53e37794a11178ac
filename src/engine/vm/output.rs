//! What a run has printed, held against what it should print.

use super::{Outcome, Stop};
use crate::engine::{Limit, Run};

#[derive(Default)]
pub(super) struct Output {
    text: String,
    /// `text` up to here matches the expected output up to `matched`. Only white space follows it.
    checked: usize,
    matched: usize,
    /// The line ends in that white space.
    line_ends: usize,
    /// The first half of a surrogate pair, whose second half may come in the next write.
    high_surrogate: Option<u16>,
}

impl Output {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn clear(&mut self) {
        self.text.clear();
        (self.checked, self.matched, self.line_ends, self.high_surrogate) = (0, 0, 0, None);
    }

    pub fn write(&mut self, units: &[u16], run: &Run) -> Outcome<()> {
        let start = self.text.len();
        let room = run.limits.output_bytes.saturating_sub(start);
        let kept = &units[..units.len().min(room)];
        if self.high_surrogate.is_none() && kept.iter().all(|&unit| unit < 0x80) {
            self.text.extend(kept.iter().map(|&unit| char::from(unit as u8 & 0x7f)));
        } else {
            self.write_wide(kept);
        }
        if let Some(expected) = run.expected_stdout {
            self.check(start, expected)?;
        }
        if kept.len() < units.len() { Err(Stop::Limit(Limit::Output)) } else { Ok(()) }
    }

    pub fn finish(&mut self) {
        if self.high_surrogate.take().is_some() {
            self.text.push(char::REPLACEMENT_CHARACTER);
        }
    }

    fn write_wide(&mut self, units: &[u16]) {
        let (whole, held) = match units.split_last() {
            Some((&last, rest)) if (0xd800..0xdc00).contains(&last) => (rest, Some(last)),
            Some(_) => (units, None),
            None => return,
        };
        let units = std::mem::replace(&mut self.high_surrogate, held).into_iter().chain(whole.iter().copied());
        self.text.extend(char::decode_utf16(units).map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)));
    }

    /// Nearly always a right write repeats the expected text to the byte. If so, gives where its last white space starts.
    fn skip_exact(&mut self, start: usize, expected: &[u8]) -> Option<usize> {
        let text = self.text.as_bytes();
        let visible = &text[self.checked..=start + text[start..].iter().rposition(u8::is_ascii_graphic)?];
        let (line_ends, rest) = expected[self.matched..].split_at_checked(self.line_ends)?;
        (line_ends.iter().all(|byte| *byte == b'\n') && rest.starts_with(visible)).then(|| {
            self.matched += std::mem::take(&mut self.line_ends) + visible.len();
            self.checked += visible.len();
            self.checked
        })
    }

    /// White space is only compared once something visible follows it, since until then it may be a line's end.
    fn check(&mut self, start: usize, expected: &str) -> Outcome<()> {
        let start = self.skip_exact(start, expected.as_bytes()).unwrap_or(start);
        let (text, expected) = (self.text.as_bytes(), expected.as_bytes());
        for (offset, letter) in self.text[start..].char_indices() {
            let at = start + offset;
            if letter == '\n' {
                self.line_ends += 1;
                self.checked = at + 1;
            } else if !letter.is_whitespace() && !('\x1c'..='\x1f').contains(&letter) {
                let end = at + letter.len_utf8();
                let line_ends = std::iter::repeat_n(&b'\n', std::mem::take(&mut self.line_ends));
                for byte in line_ends.chain(&text[self.checked..end]) {
                    if expected.get(self.matched) != Some(byte) {
                        return Err(Stop::WrongOutput);
                    }
                    self.matched += 1;
                }
                self.checked = end;
            }
        }
        Ok(())
    }
}
