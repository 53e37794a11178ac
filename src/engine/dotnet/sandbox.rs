//! The bubblewrap command that starts a host. `host/Confinement.cs` adds the caps from inside.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::Error;
use super::host::{self, Host};
use super::installation::{Installation, entries, find_on_path};

const LIBRARY_FOLDERS: [&str; 8] = [
    "/lib",
    "/lib64",
    "/usr/lib",
    "/usr/lib64",
    "/lib/x86_64-linux-gnu",
    "/lib/aarch64-linux-gnu",
    "/usr/lib/x86_64-linux-gnu",
    "/usr/lib/aarch64-linux-gnu",
];

/// How the names of the shared libraries start that .NET loads, as Microsoft or a distribution builds it.
/// ICU is among them because it decides how strings sort.
const LIBRARIES: [&str; 19] = [
    "ld-linux",
    "ld-musl",
    "libc.so.",
    "libc.musl",
    "libcrypto.so.",
    "libdl.so.",
    "libgcc_s.so.",
    "libicudata.so.",
    "libicui18n.so.",
    "libicuuc.so.",
    "liblzma.so.",
    "libm.so.",
    "libpthread.so.",
    "librt.so.",
    "libssl.so.",
    "libstdc++.so.",
    "libunwind",
    "libz.so.",
    "libzstd.so.",
];

const ENVIRONMENT: [(&str, &str); 7] = [
    ("DOTNET_GCHeapHardLimit", "0x20000000"),
    ("DOTNET_gcConcurrent", "0"),
    ("DOTNET_EnableDiagnostics", "0"),
    // These two only slow a short-lived process down.
    ("DOTNET_EnableWriteXorExecute", "0"),
    ("DOTNET_TieredPGO", "0"),
    // Each further arena of malloc would take 64 MB of the capped address space.
    ("MALLOC_ARENA_MAX", "2"),
    ("LC_ALL", "C.UTF-8"),
];

pub struct Sandbox {
    bubblewrap: PathBuf,
    installation: Installation,
    host: Host,
    libraries: Vec<PathBuf>,
}

impl Sandbox {
    pub fn prepare() -> Result<Sandbox, Error> {
        let installation = Installation::find()?;
        let bubblewrap =
            find_on_path("bwrap").ok_or_else(|| Error::NoSandbox("bubblewrap (bwrap) is not on PATH".to_owned()))?;
        let host = Host::obtain(&installation)?;
        let mut libraries: Vec<PathBuf> = LIBRARY_FOLDERS.iter().flat_map(|folder| entries(folder.as_ref())).collect();
        libraries.retain(|path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            LIBRARIES.iter().any(|start| name.starts_with(start)) && name.contains(".so") && path.is_file()
        });
        Ok(Sandbox { bubblewrap, installation, host, libraries })
    }

    /// The sandbox holds the runtime, the compiler, the host and the libraries above, and nothing in it is writable.
    pub fn command(&self) -> Command {
        let Installation { root, runtime, roslyn } = &self.installation;
        let inside = |path: &Path| Path::new("/dotnet").join(path.strip_prefix(root).unwrap_or(path));
        let mut command = Command::new(&self.bubblewrap);
        command.env_clear().envs(ENVIRONMENT).current_dir("/");
        // In a group of its own it cannot signal us, and it has no terminal to reach. A whole new session
        // would also give it its own share of the processor, whatever our priority.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.args(["--unshare-all", "--unshare-user", "--die-with-parent", "--cap-drop", "ALL"]);
        command.args(["--uid", "65534", "--gid", "65534", "--hostname", "sandbox"]);
        for library in &self.libraries {
            command.arg("--ro-bind-try").args([library, library]);
        }
        for part in [&self.installation.launcher(), &root.join("host"), runtime, roslyn] {
            command.arg("--ro-bind").arg(part).arg(inside(part));
        }
        command.arg("--ro-bind").arg(self.host.folder()).arg("/host");
        for device in ["/dev/null", "/dev/urandom"] {
            command.args(["--dev-bind", device, device]);
        }
        command.args(["--proc", "/proc", "--remount-ro", "/proc", "--remount-ro", "/", "--chdir", "/"]);
        command.arg("/dotnet/dotnet").arg(Path::new("/host").join(host::PROGRAM)).arg(inside(roslyn));
        command
    }
}
