//! A child process that cannot outlive the test.

use std::fs::File;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};

/// It leads a process group of its own, and signals go to that group.
pub struct Process {
    child: Child,
    /// Kills the group if the test's end of its input closes, as it does when the test is killed.
    reaper: Child,
}

impl Process {
    /// Appends the output to `log`.
    pub fn start(command: &mut Command, log: &Path) -> Process {
        let log = File::options().create(true).append(true).open(log).unwrap();
        command.stdin(Stdio::null()).stdout(log.try_clone().unwrap()).stderr(log).process_group(0);
        let child = command.spawn().unwrap_or_else(|cause| {
            panic!("cannot start {:?}: {cause}; scripts/test installs what the tests need", command.get_program())
        });
        let reaper = at_exit(r#"kill -s KILL -- "-$0""#, child.id().to_string());
        Process { child, reaper }
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn signal(&self, name: &str) {
        let group = format!("-{}", self.id());
        Command::new("sh")
            .args(["-c", r#"kill -s "$0" -- "$1""#, name, &group])
            .stderr(Stdio::null())
            .status()
            .unwrap();
    }

    pub fn ended(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().unwrap()
    }

    pub fn wait(&mut self) -> ExitStatus {
        super::wait_for("the process to end", || self.ended())
    }

    /// User and system time of the whole group.
    pub fn cpu_seconds(&self) -> f64 {
        let group = self.id().to_string();
        let ticks = |entry: std::fs::DirEntry| {
            let stat = std::fs::read_to_string(entry.path().join("stat")).ok()?;
            let fields: Vec<&str> = stat.rsplit_once(") ")?.1.split(' ').collect();
            (fields[2] == group).then(|| fields[11].parse::<f64>().unwrap() + fields[12].parse::<f64>().unwrap())
        };
        std::fs::read_dir("/proc").unwrap().flatten().filter_map(ticks).sum::<f64>() / 100.0
    }

    /// A field of `/proc/PID/status`, such as `VmRSS`.
    pub fn memory_mib(&self, field: &str) -> f64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.id())).unwrap();
        let line = status.lines().find(|line| line.starts_with(field)).unwrap();
        line.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap() / 1024.0
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if self.ended().is_none() {
            self.signal("KILL");
        }
        let _ = self.reaper.kill();
        let _ = self.reaper.wait();
        let _ = self.child.wait();
    }
}

/// Runs `script`, with `argument` as `$0`, when the returned child is dropped or this process ends.
pub fn at_exit(script: &str, argument: impl AsRef<std::ffi::OsStr>) -> Child {
    let mut command = Command::new("sh");
    command.arg("-c").arg(format!("read -r _; {script}")).arg(argument).process_group(0);
    command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}
