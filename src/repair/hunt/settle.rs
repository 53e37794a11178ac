//! Revises a program that passes until its audit finds nothing more to take away, and prices it.

use rustc_hash::FxHashSet;

use super::Hunt;
use super::audit::{Audit, Verdict};
use super::base::{Base, Visits};
use crate::repair::knowledge::links;
use crate::repair::text::{Revision, Size, Wording};

/// A repair this strange is not shown.
pub const TRICK: u32 = 110;

pub struct Settled {
    pub revision: Revision,
    /// With the charge.
    pub size: Size,
    pub strangeness: u32,
    pub visits: Visits,
}

impl Hunt<'_> {
    /// `None` if it is too large, or does not pass once it is written out and compiled by itself.
    pub(super) fn settle(&mut self, base: &Base, mut revision: Revision) -> Option<Settled> {
        for _ in 0..8 {
            let wording = Wording::of(&revision.text);
            let size = self.submitted.distance(&wording);
            if size.statements > self.limit.statements + 1 || size.cost() > self.ceiling() + 100 {
                return None;
            }
            let draft = self.bench.draft(&revision.text)?;
            let idiom = &self.bench.knowledge.studied().idiom;
            let new_links: FxHashSet<u64> =
                links(draft.tree(), draft.tree().root()).filter(|link| !base.links.contains(link)).collect();
            let strangeness = new_links.into_iter().map(|link| idiom.strangeness(link)).sum();
            let audit = Audit::new(&mut self.bench, base, &revision, draft);
            match audit.verdict(&self.submitted, &wording, size)? {
                Verdict::Revise(splices) => revision = revision.then(splices)?,
                Verdict::Trick => {
                    return Some(Settled { revision, size, strangeness: TRICK, visits: Visits::default() });
                }
                Verdict::Charge(charge, visits) => {
                    return Some(Settled { revision, size: size + charge, strangeness, visits })
                        .filter(|settled| settled.size.within(self.limit));
                }
            }
        }
        None
    }
}
