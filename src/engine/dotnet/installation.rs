//! Finds the parts of a .NET SDK.

use std::path::{Path, PathBuf};
use std::{env, fs};

use super::Error;

const OLDEST_RUNTIME: u32 = 8;

pub struct Installation {
    pub root: PathBuf,
    /// The newest `shared/Microsoft.NETCore.App/*`.
    pub runtime: PathBuf,
    /// The newest `sdk/*/Roslyn/bincore`.
    pub roslyn: PathBuf,
}

impl Installation {
    pub fn find() -> Result<Installation, Error> {
        Installation::at(&root_from_environment()?)
    }

    fn at(root: &Path) -> Result<Installation, Error> {
        let lacks = |part: &str| Error::NoSdk(format!("{} has no {part}", root.display()));
        let launcher = root.join("dotnet").canonicalize().map_err(|_| lacks("dotnet program"))?;
        let root = launcher.parent().unwrap_or(root).to_owned();
        let runtime = newest(&root.join("shared/Microsoft.NETCore.App"), "System.Runtime.dll")
            .filter(|runtime| version(runtime).first().is_some_and(|major| *major >= OLDEST_RUNTIME))
            .ok_or_else(|| lacks(&format!("runtime of version {OLDEST_RUNTIME} or later")))?;
        let sdk = newest(&root.join("sdk"), "Roslyn/bincore/csc.dll").ok_or_else(|| lacks("C# compiler in sdk/"))?;
        Ok(Installation { root, runtime, roslyn: sdk.join("Roslyn/bincore") })
    }

    pub fn launcher(&self) -> PathBuf {
        self.root.join("dotnet")
    }
}

pub fn find_on_path(program: &str) -> Option<PathBuf> {
    let path = env::var_os("PATH")?;
    let folders = env::split_paths(&path).filter(|folder| folder.is_absolute());
    folders.map(|folder| folder.join(program)).find(|file| file.is_file())
}

/// The entries of a folder in order, or none if it cannot be read.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder).into_iter().flatten().flatten().map(|e| e.path()).collect();
    paths.sort();
    paths
}

fn root_from_environment() -> Result<PathBuf, Error> {
    let named = env::var_os("DOTNET_ROOT").filter(|root| !root.is_empty()).map(PathBuf::from);
    named
        .or_else(|| Some(find_on_path("dotnet")?.parent()?.to_owned()))
        .ok_or_else(|| Error::NoSdk("DOTNET_ROOT is not set, and dotnet is not on PATH".to_owned()))
}

fn newest(folder: &Path, holding: &str) -> Option<PathBuf> {
    entries(folder).into_iter().filter(|path| path.join(holding).is_file()).max_by_key(|path| version(path))
}

fn version(folder: &Path) -> Vec<u32> {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    name.split(['.', '-']).map_while(|number| number.parse().ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lay_out(files: &[&str]) -> tempfile::TempDir {
        let root = tempfile::tempdir().unwrap();
        for file in files.iter().map(|file| root.path().join(file)) {
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, "").unwrap();
        }
        root
    }

    #[test]
    fn versions_are_compared_as_numbers() {
        let root = lay_out(&[
            "dotnet",
            "shared/Microsoft.NETCore.App/9.0.5/System.Runtime.dll",
            "shared/Microsoft.NETCore.App/10.0.1/System.Runtime.dll",
            "sdk/9.0.100/Roslyn/bincore/csc.dll",
            "sdk/10.0.100/Roslyn/bincore/csc.dll",
            "sdk/11.0.100/half-removed",
        ]);
        let found = Installation::at(root.path()).unwrap();
        assert!(found.runtime.ends_with("10.0.1"));
        assert!(found.roslyn.ends_with("10.0.100/Roslyn/bincore"));
    }

    #[test]
    fn a_runtime_without_a_compiler_is_named_as_such() {
        let root = lay_out(&["dotnet", "shared/Microsoft.NETCore.App/9.0.5/System.Runtime.dll"]);
        let error = Installation::at(root.path()).err().unwrap();
        assert!(error.to_string().ends_with("has no C# compiler in sdk/"), "{error}");
    }
}
