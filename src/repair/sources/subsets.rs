//! The subsets of one solution's fixes that are worth running, with the paper's two optimisations: a fix that no
//! failing test can reach is never tried alone, and fixes that only work together stay together.

use crate::repair::Settings;
use crate::repair::draft::Draft;
use crate::repair::pool::{PatchId, PatchSet, Pool, Script};
use crate::repair::text::Size;

/// The patches for one statement.
pub type Group = Vec<PatchId>;

/// Returns all the patches, if there were too many to try their subsets.
pub fn propose_subsets(
    draft: &Draft,
    pool: &mut Pool,
    mut groups: Vec<Group>,
    settings: &Settings,
    room: Size,
) -> Option<PatchSet> {
    let mut seen = std::collections::BTreeSet::new();
    groups.retain(|group| seen.insert(group.clone()));
    let all: PatchSet = groups.iter().flatten().copied().collect();
    let declarations: Vec<PatchId> =
        all.iter().copied().filter(|patch| settings.grouping && pool.patches[*patch].declares != 0).collect();
    groups.retain(|group| !declarations.contains(&group[0]));
    let parts: Vec<Group> = groups.iter().flatten().map(|patch| vec![*patch]).collect();

    let mut subsets = Subsets { draft, pool, settings, room, declarations, left: settings.subsets };
    let mut is_complete = true;
    for count in 1..=(room.statements as usize).min(groups.len()) {
        is_complete &= subsets.extend(&mut PatchSet::new(), &groups, count);
    }
    if parts.len() > groups.len() {
        subsets.left = settings.subsets;
        (2..=3).for_each(|count| _ = subsets.extend(&mut PatchSet::new(), &parts, count));
    }
    (!is_complete).then_some(all)
}

struct Subsets<'a, 'p> {
    draft: &'a Draft,
    pool: &'a mut Pool<'p>,
    settings: &'a Settings,
    room: Size,
    declarations: Vec<PatchId>,
    left: usize,
}

impl Subsets<'_, '_> {
    /// Adds `count` of `groups` to `chosen` in every way. False if it had to stop short.
    fn extend(&mut self, chosen: &mut PatchSet, groups: &[Group], count: usize) -> bool {
        if count == 0 {
            self.propose(chosen.clone());
            return true;
        }
        for (number, group) in groups.iter().enumerate() {
            let start = chosen.len();
            chosen.extend(group.iter().copied());
            let size = self.pool.size(self.draft, chosen);
            let fits = size.within(self.room) && size.cost() <= self.pool.ceiling;
            let is_done = !fits || (self.left > 0 && self.extend(chosen, &groups[number + 1..], count - 1));
            chosen.truncate(start);
            if !is_done {
                return false;
            }
        }
        true
    }

    fn propose(&mut self, mut patches: PatchSet) {
        self.left = self.left.saturating_sub(1);
        let is_reached = |patch: &PatchId| self.pool.suspicion[self.pool.patches[*patch].edit.spot].is_some();
        if self.settings.reachability && !patches.iter().any(is_reached) {
            return;
        }
        // Latest first, since a declaration may need an earlier one.
        let mut needs = patches.iter().fold(0, |needs, patch| needs | self.pool.patches[*patch].needs);
        for declaration in self.declarations.iter().rev() {
            let patch = &self.pool.patches[*declaration];
            if needs & patch.declares != 0 {
                needs = (needs | patch.needs) & !patch.declares;
                patches.insert(0, *declaration);
            }
        }
        if patches.len() > 1
            && (needs == 0 || !self.settings.grouping)
            && self.pool.size(self.draft, &patches).within(self.room)
        {
            self.pool.scripts.push(Script { patches, size: None });
        }
    }
}
