//! Which edition of an exercise is current, asked once for all the jobs that were already in hand.

use std::sync::Mutex;
use std::time::Instant;

use crate::fleet::store::Edition;
use crate::fleet::{Error, Store, lock};

/// Each with the moment before Redis was asked, the latest last.
#[derive(Default)]
pub struct Pointers(Mutex<Vec<(Instant, Edition)>>);

impl Pointers {
    /// An edition that was current at some time after `since`.
    pub fn current(&self, store: &mut Store, exercise: &str, since: Instant) -> Result<Option<Edition>, Error> {
        let mut known = lock(&self.0);
        // Jobs start in the order of their arrival, so what is too old for this one is too old for the next.
        known.retain(|(asked, _)| *asked > since);
        if let Some((_, edition)) = known.iter().rfind(|(_, edition)| edition.exercise == exercise) {
            return Ok(Some(edition.clone()));
        }
        drop(known);
        let asked = Instant::now();
        let current = store.current(exercise)?;
        lock(&self.0).extend(current.clone().map(|edition| (asked, edition)));
        Ok(current)
    }
}
