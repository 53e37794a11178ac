//! Exercises from disk.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::{Catalogue, Exercise, Missing, in_pool};
use crate::exercise::{Folder, LoadError, REWRITES, SOLUTIONS};
use crate::repair::{Indexed, Knowledge, Rewrites};

/// Indexes an exercise on every core. `path` is only for messages. The result may have no solution left.
pub fn index(folder: Folder, path: &Path) -> Result<Indexed, LoadError> {
    let rewrites = match &folder.rewrites {
        Some(text) => serde_json::from_str(text).map_err(|error| {
            LoadError::new(&path.join(REWRITES), format!("{error}; delete it, or make it again with `sarf learn`"))
        })?,
        None => Rewrites::default(),
    };
    catch_unwind(AssertUnwindSafe(|| in_pool(|| Knowledge::index(folder.spec, &folder.solutions, rewrites))))
        .map_err(|_| LoadError::new(path, "sarf failed while indexing it; this is a bug in sarf"))
}

/// Loads and indexes the exercise at `path`. At least one solution passes; the others are in `faults`.
pub fn index_folder(path: &Path) -> Result<Indexed, LoadError> {
    require_solution(index(Folder::load(path)?, path)?, path)
}

/// With no solution that passes, it is the tests that are most likely wrong, and no student should be judged by them.
pub fn require_solution(indexed: Indexed, path: &Path) -> Result<Indexed, LoadError> {
    if indexed.knowledge.solution_count() == 0 {
        let first = indexed.faults.first().map(|(name, _)| format!(" (the first is {name})")).unwrap_or_default();
        let cause = format!("no solution passes the tests{first}; `sarf check` says how each fails");
        return Err(LoadError::new(&path.join(SOLUTIONS), cause));
    }
    Ok(indexed)
}

/// A folder of exercises, each of which is indexed once, when a job first needs it.
pub struct Folders {
    exercises: BTreeMap<String, Slot>,
    warn: Box<dyn Fn(&LoadError) + Send + Sync>,
}

struct Slot {
    path: PathBuf,
    /// Another folder with the same id.
    twin: Option<PathBuf>,
    loaded: OnceLock<Result<Exercise, LoadError>>,
}

impl Folders {
    /// `path` holds exercise folders, or is one. `warn` hears once of each exercise that cannot be loaded,
    /// and of each solution that is left out.
    pub fn open(path: &Path, warn: impl Fn(&LoadError) + Send + Sync + 'static) -> Result<Folders, LoadError> {
        let mut exercises = BTreeMap::<String, Slot>::new();
        for path in Folder::discover(path)? {
            exercises.entry(Folder::id(&path)).and_modify(|slot| slot.twin = Some(path.clone())).or_insert(Slot {
                path,
                twin: None,
                loaded: OnceLock::new(),
            });
        }
        Ok(Folders { exercises, warn: Box::new(warn) })
    }

    /// In order, broken exercises too.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.exercises.keys().map(String::as_str)
    }

    /// The exercise with this id, or why it cannot be loaded.
    pub fn get(&self, id: &str) -> Option<Result<&Exercise, &LoadError>> {
        let slot = self.exercises.get(id)?;
        Some(slot.loaded.get_or_init(|| self.load(slot).inspect_err(|error| (self.warn)(error))).as_ref())
    }

    fn load(&self, slot: &Slot) -> Result<Exercise, LoadError> {
        if let Some(twin) = &slot.twin {
            let name = twin.file_name().unwrap_or_default().display();
            return Err(LoadError::new(&slot.path, format!("the folder {name} has the same id; give each its own")));
        }
        let indexed = index_folder(&slot.path)?;
        for (name, fault) in &indexed.faults {
            (self.warn)(&LoadError::new(&slot.path.join(SOLUTIONS).join(name), format!("left out: {fault}")));
        }
        Ok(indexed.into())
    }
}

impl Catalogue for Folders {
    fn find(&self, id: &str) -> Result<Exercise, Missing> {
        self.get(id).ok_or(Missing::Unknown)?.cloned().map_err(|error| {
            // A reply may reach a student, who has no business with the server's paths.
            let home = self.exercises.get(id).and_then(|slot| slot.path.parent()).unwrap_or(Path::new(""));
            let file = error.path().strip_prefix(home).unwrap_or(error.path());
            Missing::Broken(format!("{}: {}", file.display(), error.cause()))
        })
    }
}
