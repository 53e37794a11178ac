//! A changed text that remembers how it differs from the submitted one.

use super::Splice;
use crate::syntax::Span;

pub struct Draft {
    pub source: String,
    /// Of the submitted text.
    pub splices: Vec<Splice>,
}

impl Draft {
    pub fn of(source: &str) -> Draft {
        Draft { source: source.to_owned(), splices: Vec::new() }
    }

    /// The draft with `changes` made, which are in order and in terms of its own text. `None` if they overlap.
    pub fn with(&self, changes: &[Splice]) -> Option<Draft> {
        let mut draft = Draft { source: self.source.clone(), splices: self.splices.clone() };
        let mut limit = self.source.len() as u32;
        for change in changes.iter().rev() {
            self.source.get(change.old.range()).filter(|_| change.old.end <= limit)?;
            limit = change.old.start;
            draft.make(change);
        }
        Some(draft)
    }

    /// Earlier splices that the change touches become one with it.
    fn make(&mut self, change: &Splice) {
        let (start, end) = (i64::from(change.old.start), i64::from(change.old.end));
        let (mut from, mut to) = (start, end);
        // How much longer the draft is than the submitted text: before the touched splices, and after them.
        let (mut growth_before, mut growth) = (0, 0);
        let mut touched = 0..0;
        for (index, splice) in self.splices.iter().enumerate() {
            let own_start = i64::from(splice.old.start) + growth;
            let own_end = own_start + splice.new.len() as i64;
            if own_start > end {
                break;
            }
            growth += growth_of(splice);
            touched.end = index + 1;
            if own_end < start {
                (touched.start, growth_before) = (index + 1, growth);
            } else {
                (from, to) = (from.min(own_start), to.max(own_end));
            }
        }
        self.source.replace_range(change.old.range(), &change.new);
        let old = Span { start: (from - growth_before) as u32, end: (to - growth) as u32 };
        let new = self.source[from as usize..(to + growth_of(change)) as usize].to_owned();
        let merged = (!old.is_empty() || !new.is_empty()).then_some(Splice { old, new });
        self.splices.splice(touched, merged);
    }
}

fn growth_of(splice: &Splice) -> i64 {
    splice.new.len() as i64 - splice.old.range().len() as i64
}

/// Where the text at `offset` is once `splices` are made.
pub fn moved(offset: u32, splices: &[Splice]) -> u32 {
    let growth: i64 = splices.iter().filter(|splice| splice.old.end <= offset).map(growth_of).sum();
    (i64::from(offset) + growth) as u32
}
