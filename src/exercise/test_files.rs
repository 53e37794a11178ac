//! Tests kept as judges keep them: `tests/NAME.in` beside `tests/NAME.out`.

use std::path::Path;

use super::folder::{files_below, read_text};
use super::{Case, LoadError, Test, tidy};

const OUTPUT_EXTENSIONS: [&str; 2] = ["out", "ans"];
const HIDDEN_FOLDERS: [&str; 2] = ["hidden", "secret"];

/// For a method, NAME.in holds the JSON array of arguments and NAME.out the JSON result.
pub(super) fn read(folder: &Path, has_entry: bool) -> Result<Vec<Test>, LoadError> {
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let mut tests = Vec::new();
    for path in files_below(folder)? {
        let extension = path.extension().and_then(|extension| extension.to_str()).unwrap_or_default();
        if OUTPUT_EXTENSIONS.contains(&extension) && !path.with_extension("in").exists() {
            return Err(LoadError::new(&path, "there is no .in file beside it; add one, even if it is empty"));
        }
        if extension != "in" {
            continue;
        }
        let output_path = OUTPUT_EXTENSIONS.iter().map(|other| path.with_extension(other)).find(|other| other.exists());
        let output_path = output_path.ok_or_else(|| LoadError::new(&path, "there is no .out file beside it"))?;
        let (input, output) = (read_text(&path)?, read_text(&output_path)?);
        let case = if has_entry {
            let args = serde_json::from_str(&input)
                .map_err(|error| LoadError::new(&path, format!("it must be a JSON array of arguments: {error}")))?;
            let returns = serde_json::from_str(&output)
                .map_err(|error| LoadError::new(&output_path, format!("it must be one JSON value: {error}")))?;
            Case::Method { args, returns }
        } else {
            Case::Console { stdin: input, stdout: tidy(&output) }
        };
        let mut parts = path.strip_prefix(folder).unwrap_or(&path).iter();
        tests.push(Test { case, hidden: parts.any(|part| HIDDEN_FOLDERS.iter().any(|name| part == *name)) });
    }
    Ok(tests)
}
