//! An exercise on disk.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::{SolutionFile, Spec, manifest, test_files};
use crate::syntax;

pub const MANIFEST: &str = "exercise.json";
pub const REWRITES: &str = "rewrites.json";
pub const SOLUTIONS: &str = "solutions";

/// A file or folder cannot be used. It displays as the path and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct LoadError {
    path: PathBuf,
    cause: String,
}

impl LoadError {
    #[doc(hidden)]
    pub fn new(path: &Path, cause: impl Display) -> LoadError {
        LoadError { path: path.to_owned(), cause: cause.to_string() }
    }

    /// The file or folder at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What is wrong with it.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

/// All that an exercise's folder holds.
#[derive(Clone, Debug)]
pub struct Folder {
    pub spec: Spec,
    /// At least one, named by their paths below `solutions`, in the order of those.
    pub solutions: Vec<SolutionFile>,
    /// The text of `rewrites.json`.
    pub rewrites: Option<String>,
    /// What is odd in `exercise.json` without being wrong.
    pub warnings: Vec<String>,
}

impl Folder {
    pub fn load(path: &Path) -> Result<Folder, LoadError> {
        let (spec, warnings) = read_spec(path)?;
        let home = path.join(SOLUTIONS);
        let solutions = if home.is_dir() { read_sources(&home)? } else { Vec::new() };
        if solutions.is_empty() {
            return Err(LoadError::new(&home, "there are no solutions; put at least one correct .cs file here"));
        }
        Ok(Folder { spec, solutions, rewrites: read_if_there(&path.join(REWRITES))?, warnings })
    }

    /// The settings and tests alone, which is quick however many solutions there are.
    pub fn load_spec(path: &Path) -> Result<Spec, LoadError> {
        Ok(read_spec(path)?.0)
    }

    /// The id that jobs use for this folder, even if the exercise is broken.
    pub fn id(path: &Path) -> String {
        #[derive(serde::Deserialize)]
        struct Named {
            id: String,
        }
        let named = read_text(&path.join(MANIFEST)).ok().and_then(|text| serde_json::from_str::<Named>(&text).ok());
        named.map_or_else(|| folder_name(path), |named| named.id)
    }

    /// `path` itself if it is an exercise, or else the exercises directly in it, by name. At least one.
    pub fn discover(path: &Path) -> Result<Vec<PathBuf>, LoadError> {
        if path.join(MANIFEST).exists() {
            return Ok(vec![path.to_owned()]);
        }
        let entries = fs::read_dir(path).map_err(|error| LoadError::new(path, error))?;
        let folders = entries.flatten().filter(|entry| !is_dotted(&entry.file_name())).map(|entry| entry.path());
        let mut found: Vec<PathBuf> = folders.filter(|folder| folder.join(MANIFEST).exists()).collect();
        if found.is_empty() {
            return Err(LoadError::new(
                path,
                "neither it nor a folder in it has an exercise.json; `sarf new` makes one",
            ));
        }
        found.sort();
        Ok(found)
    }

    /// Writes the exercise into `path`, which must be new or empty.
    pub fn save(&self, path: &Path) -> Result<(), LoadError> {
        if fs::read_dir(path).is_ok_and(|mut entries| entries.next().is_some()) {
            return Err(LoadError::new(path, "it is not empty; choose a new folder"));
        }
        for solution in &self.solutions {
            let name = Path::new(&solution.name);
            if !name.components().all(|part| matches!(part, std::path::Component::Normal(_))) {
                return Err(LoadError::new(name, "a solution's name must stay inside the exercise"));
            }
            write(&path.join(SOLUTIONS).join(name), &solution.source)?;
        }
        if let Some(rewrites) = &self.rewrites {
            write(&path.join(REWRITES), rewrites)?;
        }
        write(&path.join(MANIFEST), &self.spec.to_manifest())
    }
}

/// Every `.cs` file below `folder`, named by its path from there. Build output and dotted names are left out.
pub fn read_sources(folder: &Path) -> Result<Vec<SolutionFile>, LoadError> {
    let mut sources = Vec::new();
    for path in files_below(folder)? {
        let relative = path.strip_prefix(folder).ok().filter(|name| !name.as_os_str().is_empty()).unwrap_or(&path);
        let is_generated =
            relative.iter().any(|part| part == "obj") || relative.ends_with("Properties/AssemblyInfo.cs");
        if is_generated || !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("cs")) {
            continue;
        }
        let bytes = fs::read(&path).map_err(|error| LoadError::new(&path, error))?;
        sources.push(SolutionFile { name: relative.to_string_lossy().into_owned(), source: syntax::decode(&bytes) });
    }
    Ok(sources)
}

/// A data file in any encoding, with LF line ends and without a byte-order mark or a final Ctrl-Z.
pub fn read_text(path: &Path) -> Result<String, LoadError> {
    let text = syntax::decode(&fs::read(path).map_err(|error| LoadError::new(path, error))?);
    Ok(text.trim_start_matches('\u{feff}').trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n"))
}

/// In the order of their names, with `2.in` before `10.in`.
pub(super) fn files_below(folder: &Path) -> Result<Vec<PathBuf>, LoadError> {
    let walk = WalkDir::new(folder).follow_links(true).into_iter();
    let mut files = Vec::new();
    for entry in walk.filter_entry(|entry| entry.depth() == 0 || !is_dotted(entry.file_name())) {
        let entry = entry.map_err(|error| match error.io_error() {
            Some(cause) => LoadError::new(error.path().unwrap_or(folder), cause),
            None => LoadError::new(folder, &error),
        })?;
        if entry.file_type().is_file() {
            files.push(entry.into_path());
        }
    }
    files.sort_by_cached_key(|path| natural_key(&path.to_string_lossy()));
    Ok(files)
}

fn natural_key(name: &str) -> (Vec<u8>, String) {
    let mut key = Vec::with_capacity(name.len() + 4);
    for run in name.as_bytes().chunk_by(|left, right| left.is_ascii_digit() == right.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            key.extend([b'0', u8::try_from(run.len()).unwrap_or(u8::MAX)]);
        }
        key.extend(run);
    }
    (key, name.to_owned())
}

fn read_spec(path: &Path) -> Result<(Spec, Vec<String>), LoadError> {
    let file = path.join(MANIFEST);
    if !path.is_dir() {
        return Err(LoadError::new(path, "there is no such folder; name the folder that holds exercise.json"));
    }
    if !file.exists() {
        return Err(LoadError::new(
            path,
            "it has no exercise.json; name an exercise's folder, or make one with `sarf new`",
        ));
    }
    let in_manifest = |cause| LoadError::new(&file, cause);
    let (mut spec, warnings) = manifest::read(&read_text(&file)?, &folder_name(path)).map_err(in_manifest)?;
    spec.tests.extend(test_files::read(&path.join("tests"), spec.method.is_some())?);
    spec.statement = spec.statement.or(read_if_there(&path.join("statement.md"))?);
    spec.starter = spec.starter.or(read_if_there(&path.join("starter.cs"))?);
    spec.validate().map_err(in_manifest)?;
    Ok((spec, warnings))
}

fn read_if_there(path: &Path) -> Result<Option<String>, LoadError> {
    path.exists().then(|| read_text(path)).transpose()
}

fn write(path: &Path, text: &str) -> Result<(), LoadError> {
    let made = path.parent().map_or(Ok(()), fs::create_dir_all);
    made.and_then(|()| fs::write(path, text)).map_err(|error| LoadError::new(path, error))
}

fn folder_name(path: &Path) -> String {
    let name = |path: &Path| path.file_name().map(|name| name.to_string_lossy().into_owned());
    name(path).or_else(|| name(&path.canonicalize().ok()?)).unwrap_or_default()
}

fn is_dotted(name: &std::ffi::OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}
