//! A text, and the splices that made it from an earlier one.

use crate::syntax::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice {
    pub old: Span,
    pub new: String,
    /// It only tidies up after another splice, and is not worth telling.
    pub is_silent: bool,
}

impl Splice {
    pub fn new(old: std::ops::Range<usize>, new: impl Into<String>) -> Splice {
        Splice { old: Span { start: old.start as u32, end: old.end as u32 }, new: new.into(), is_silent: false }
    }

    pub fn silent(old: std::ops::Range<usize>) -> Splice {
        Splice { is_silent: true, ..Splice::new(old, "") }
    }

    fn growth(&self) -> i64 {
        self.new.len() as i64 - self.old.range().len() as i64
    }
}

/// Where the text at `offset` is once `splices` are made.
pub fn moved(offset: u32, splices: &[Splice]) -> u32 {
    let growth: i64 = splices.iter().filter(|splice| splice.old.end <= offset).map(Splice::growth).sum();
    (i64::from(offset) + growth) as u32
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Revision {
    pub text: String,
    /// In order, with spans of the earlier text.
    pub splices: Vec<Splice>,
}

impl Revision {
    pub fn unchanged(text: &str) -> Revision {
        Revision { text: text.to_owned(), splices: Vec::new() }
    }

    /// Each splice, with the place of its new text.
    pub fn placed(&self) -> impl Iterator<Item = (&Splice, Span)> {
        self.splices.iter().scan(0, |growth, splice| {
            let start = (i64::from(splice.old.start) + *growth) as u32;
            *growth += splice.growth();
            Some((splice, Span { start, end: start + splice.new.len() as u32 }))
        })
    }

    pub fn touches(&self, span: Span) -> bool {
        self.placed().any(|(splice, new)| !splice.is_silent && new.start < span.end && span.start < new.end)
    }

    /// Whether the code at `span` is all new.
    pub fn wrote(&self, span: Span) -> bool {
        self.placed().any(|(_, new)| new.contains(span))
    }

    /// Where `span` was in the earlier text. An end within new text moves out to that splice's end.
    pub fn origin(&self, span: Span) -> Span {
        let (mut start, mut end) = (span.start, span.end);
        for (splice, new) in self.placed() {
            if new.start <= span.start {
                start = if span.start < new.end { splice.old.start } else { splice.old.end + (span.start - new.end) };
            }
            if new.start < span.end {
                end = splice.old.end + span.end.saturating_sub(new.end);
            }
        }
        Span { start, end: end.max(start) }
    }

    /// With `later` spliced into this text. Splices that overlap become one. `None` if two of `later` overlap.
    pub fn then(&self, mut later: Vec<Splice>) -> Option<Revision> {
        later.sort_by_key(|splice| splice.old);
        let mut text = String::with_capacity(self.text.len() + 64);
        let mut copied = 0;
        for splice in &later {
            text.push_str(self.text.get(copied..splice.old.start as usize)?);
            text.push_str(&splice.new);
            copied = splice.old.end as usize;
        }
        text.push_str(self.text.get(copied..)?);

        // Both kinds by their place in this text, with what each adds to the way back and to the way on.
        let earlier = self.placed().map(|(splice, new)| (new, -splice.growth(), 0, splice.is_silent));
        let mut parts: Vec<_> = earlier.chain(later.iter().map(|it| (it.old, 0, it.growth(), it.is_silent))).collect();
        parts.sort_by_key(|part| part.0);
        let (mut splices, mut back, mut on) = (Vec::new(), 0, 0);
        let mut parts = parts.into_iter().peekable();
        while let Some(&(Span { start, mut end }, ..)) = parts.peek() {
            let (old_start, new_start) = (i64::from(start) + back, i64::from(start) + on);
            let (mut is_silent, mut is_first) = (true, true);
            while let Some(part) = parts.next_if(|part| is_first || part.0.start < end) {
                (end, back, on, is_silent) = (end.max(part.0.end), back + part.1, on + part.2, is_silent && part.3);
                is_first = false;
            }
            let old = old_start as usize..(i64::from(end) + back) as usize;
            let new = text.get(new_start as usize..(i64::from(end) + on) as usize)?;
            splices.push(Splice { is_silent, ..Splice::new(old, new) });
        }
        Some(Revision { text, splices })
    }

    /// With splices that touch made one, and without those that undid each other.
    pub fn joined(mut self) -> Revision {
        self.splices.dedup_by(|next, last| {
            let touches = last.old.end == next.old.start;
            if touches {
                last.old.end = next.old.end;
                last.new.push_str(&next.new);
            }
            touches
        });
        self.splices.retain(|splice| !splice.old.is_empty() || !splice.new.is_empty());
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splices_of_several_steps_turn_the_first_text_into_the_last() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..500 {
            let first = "abcdefghijklmnopqrstuvwxyz";
            let mut revision = Revision::unchanged(first);
            for _ in 0..4 {
                let mut cuts: Vec<usize> = (0..4).map(|_| random.usize(0..=revision.text.len())).collect();
                cuts.sort_unstable();
                let later = cuts.chunks(2).map(|cut| Splice::new(cut[0]..cut[1], &"0123"[..random.usize(0..4)]));
                revision = revision.then(later.collect()).unwrap();
            }
            assert_eq!(Revision::unchanged(first).then(revision.splices.clone()).unwrap().text, revision.text);
        }
    }

    #[test]
    fn an_edit_of_new_text_joins_the_edit_that_wrote_it() {
        let first = Revision::unchanged("x = a;").then(vec![Splice::new(4..5, "b + 1")]).unwrap();
        let second = first.then(vec![Splice::new(8..9, "2")]).unwrap();
        assert_eq!(second.splices, [Splice::new(4..5, "b + 2")]);
        assert_eq!(second.origin(Span { start: 0, end: 10 }), Span { start: 0, end: 6 });
    }
}
