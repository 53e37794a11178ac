//! Builds the host program from the sources in `host/`, once for each SDK.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use serde_json::json;
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use super::Error;
use super::installation::{Installation, entries};

pub const PROGRAM: &str = "SarfHost.dll";

const SOURCES: [(&str, &str); 8] = [
    ("Compiler.cs", include_str!("host/Compiler.cs")),
    ("Confinement.cs", include_str!("host/Confinement.cs")),
    ("Host.cs", include_str!("host/Host.cs")),
    ("Meter.cs", include_str!("host/Meter.cs")),
    ("Metering.cs", include_str!("host/Metering.cs")),
    ("Runner.cs", include_str!("host/Runner.cs")),
    ("StandardStreams.cs", include_str!("host/StandardStreams.cs")),
    ("Values.cs", include_str!("host/Values.cs")),
];

/// The folder that holds [`PROGRAM`].
pub enum Host {
    Cached(PathBuf),
    /// There is no cache folder that only this user can write to.
    Temporary(TempDir),
}

impl Host {
    pub fn obtain(installation: &Installation) -> Result<Host, Error> {
        let Some((cache, scratch)) = cache_folder().and_then(|cache| claim(&cache).map(|scratch| (cache, scratch)))
        else {
            let scratch = tempfile::tempdir().map_err(failure)?;
            build(installation, scratch.path())?;
            return Ok(Host::Temporary(scratch));
        };
        let home = cache.join(format!("dotnet-host-{}", fingerprint(installation)));
        if !home.join(PROGRAM).is_file() {
            build(installation, scratch.path())?;
            // The folder appears whole or not at all. If another process was first, its copy is as good.
            if fs::rename(scratch.path(), &home).is_err() && !home.join(PROGRAM).is_file() {
                return Ok(Host::Temporary(scratch));
            }
        }
        Ok(Host::Cached(home))
    }

    pub fn folder(&self) -> &Path {
        match self {
            Host::Cached(folder) => folder,
            Host::Temporary(folder) => folder.path(),
        }
    }
}

fn cache_folder() -> Option<PathBuf> {
    let absolute = |variable| env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(absolute("XDG_CACHE_HOME").or_else(|| Some(absolute("HOME")?.join(".cache")))?.join("sarf"))
}

/// A new folder inside `cache`, provided that nobody else could have put a program there.
#[cfg(unix)]
fn claim(cache: &Path) -> Option<TempDir> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};

    fs::DirBuilder::new().recursive(true).mode(0o700).create(cache).ok()?;
    let scratch = tempfile::tempdir_in(cache).ok()?;
    let (ours, found) = (fs::metadata(scratch.path()).ok()?, fs::symlink_metadata(cache).ok()?);
    (found.is_dir() && found.uid() == ours.uid() && found.mode() & 0o022 == 0).then_some(scratch)
}

#[cfg(not(unix))]
fn claim(_cache: &Path) -> Option<TempDir> {
    None
}

fn fingerprint(installation: &Installation) -> String {
    let mut hash = Sha256::new();
    for (_, text) in SOURCES {
        hash.update(text);
    }
    for folder in [&installation.runtime, &installation.roslyn] {
        hash.update(folder.as_os_str().as_encoded_bytes());
    }
    hash.finalize()[..12].iter().map(|byte| format!("{byte:02x}")).collect()
}

fn build(installation: &Installation, folder: &Path) -> Result<(), Error> {
    for (name, text) in SOURCES {
        fs::write(folder.join(name), text).map_err(failure)?;
    }
    let version = installation.runtime.file_name().unwrap_or_default().to_string_lossy();
    let settings =
        json!({ "runtimeOptions": { "framework": { "name": "Microsoft.NETCore.App", "version": version } } });
    fs::write(folder.join(PROGRAM).with_extension("runtimeconfig.json"), settings.to_string()).map_err(failure)?;

    let mut libraries = entries(&installation.runtime);
    libraries.retain(|path| path.extension().is_some_and(|extension| extension == "dll"));
    libraries.extend(
        ["Microsoft.CodeAnalysis.dll", "Microsoft.CodeAnalysis.CSharp.dll"].map(|name| installation.roslyn.join(name)),
    );
    let compiled = Command::new(installation.launcher())
        .arg(installation.roslyn.join("csc.dll"))
        .args(["-nologo", "-noconfig", "-nostdlib", "-optimize", "-warn:0", &format!("-out:{PROGRAM}")])
        .args(libraries.iter().map(|library| format!("-r:{}", library.display())))
        .args(SOURCES.map(|(name, _)| name))
        .current_dir(folder)
        .env_clear()
        .envs([("DOTNET_EnableDiagnostics", "0"), ("DOTNET_TieredPGO", "0"), ("DOTNET_EnableWriteXorExecute", "0")])
        .stdin(Stdio::null())
        .output()
        .map_err(failure)?;
    if !compiled.status.success() {
        let complaint = String::from_utf8_lossy(&[compiled.stdout, compiled.stderr].concat()).into_owned();
        return Err(Error::Build(complaint.lines().take(5).collect::<Vec<_>>().join(" ")));
    }
    Ok(())
}

fn failure(error: io::Error) -> Error {
    Error::Build(error.to_string())
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_cache_that_others_can_change_is_not_used() {
        let home = tempfile::tempdir().unwrap();
        let cache = home.path().join("sarf");
        assert!(claim(&cache).is_some());

        let link = home.path().join("link");
        symlink(&cache, &link).unwrap();
        assert!(claim(&link).is_none());

        fs::set_permissions(&cache, fs::Permissions::from_mode(0o777)).unwrap();
        assert!(claim(&cache).is_none());
    }
}
