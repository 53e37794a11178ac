//! RabbitMQ, as one node or several, set to use little CPU.

use std::fmt::Write;
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use serde_json::json;
use tempfile::TempDir;

use super::process::at_exit;
use super::{Certificates, Process, free_port, wait_until};

pub const PASSWORD: &str = "broker-secret-7431";
const SHARED_VHOSTS: usize = 32;

pub struct Rabbit {
    nodes: Vec<Node>,
    epmd_port: u16,
    _epmd: Process,
    pub certificates: Certificates,
    folder: TempDir,
}

struct Node {
    port: u16,
    tls_port: u16,
    distribution_port: u16,
    process: Option<Process>,
}

impl Rabbit {
    pub fn start() -> Rabbit {
        Rabbit::launch(1, 0)
    }

    pub fn start_cluster() -> Rabbit {
        Rabbit::launch(3, 0)
    }

    /// A broker for all the tests of this process that leave it running.
    pub fn shared() -> MutexGuard<'static, Rabbit> {
        static SHARED: OnceLock<(Mutex<Rabbit>, std::process::Child)> = OnceLock::new();
        let (rabbit, _) = SHARED.get_or_init(|| {
            let rabbit = Rabbit::launch(1, SHARED_VHOSTS);
            let sweeper = at_exit(r#"sleep 1; rm -rf "$0""#, rabbit.folder.path());
            (Mutex::new(rabbit), sweeper)
        });
        rabbit.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The URL of an unused virtual host on the shared broker.
    pub fn shared_url() -> String {
        static USED: AtomicUsize = AtomicUsize::new(0);
        let vhost = USED.fetch_add(1, Ordering::Relaxed);
        assert!(vhost < SHARED_VHOSTS, "raise SHARED_VHOSTS");
        format!("{}/v{vhost}", Rabbit::shared().node_url(0))
    }

    /// Of every node, with commas between.
    pub fn url(&self) -> String {
        (0..self.nodes.len()).map(|node| self.node_url(node)).collect::<Vec<_>>().join(",")
    }

    pub fn node_url(&self, node: usize) -> String {
        format!("amqp://sarf:{PASSWORD}@127.0.0.1:{}", self.nodes[node].port)
    }

    pub fn tls_port(&self) -> u16 {
        self.nodes[0].tls_port
    }

    pub fn process(&self, node: usize) -> &Process {
        self.nodes[node].process.as_ref().expect("the node is running")
    }

    /// RabbitMQ 3.10 confirms messages for a new quorum queue up to a second before it has written down the
    /// queue's name. A node that is killed in between loses them, whoever the client is.
    pub fn wait_until_queues_are_on_disk(&self, node: usize) {
        let folder = self.home(node).join("data").join(name(node)).join("quorum").join(name(node));
        wait_until("the broker to write down its queues", || {
            let names = std::fs::read(folder.join("names.dets")).unwrap_or_default();
            let names = String::from_utf8_lossy(&names);
            let entries = std::fs::read_dir(&folder).into_iter().flatten().flatten();
            entries
                .filter(|entry| entry.path().is_dir())
                .all(|queue| names.contains(&*queue.file_name().to_string_lossy()))
        });
    }

    pub fn kill(&mut self, node: usize) {
        if self.nodes[node].process.is_some() {
            self.wait_until_queues_are_on_disk(node);
        }
        self.nodes[node].process = None;
        let Node { port, distribution_port, .. } = self.nodes[node];
        let is_closed = |port| TcpStream::connect(("127.0.0.1", port)).is_err();
        wait_until("the broker to end", || is_closed(port) && is_closed(distribution_port));
    }

    /// On the same ports, with the same data.
    pub fn restart(&mut self, node: usize) {
        self.kill(node);
        let log = self.home(node).join("log");
        let _ = std::fs::remove_file(&log);
        let mut process = Process::start(&mut self.command("rabbitmq-server", node), &log);
        wait_until("RabbitMQ to start", || {
            let said = std::fs::read_to_string(&log).unwrap_or_default();
            assert!(process.ended().is_none(), "RabbitMQ ended: {said}");
            said.contains("Server startup complete") && TcpStream::connect(("127.0.0.1", self.nodes[node].port)).is_ok()
        });
        self.nodes[node].process = Some(process);
    }

    /// What `rabbitmqctl` prints. Each call costs about a second of CPU.
    pub fn control(&self, node: usize, arguments: &[&str]) -> String {
        let port = free_port().to_string();
        let mut command = self.command("rabbitmqctl", node);
        command.env("RABBITMQ_CTL_DIST_PORT_MIN", &port).env("RABBITMQ_CTL_DIST_PORT_MAX", &port);
        let output = command.arg("--silent").args(arguments).output().unwrap();
        assert!(output.status.success(), "rabbitmqctl: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    /// The node that leads `queue`, as the node `asked` sees it.
    pub fn leader(&self, asked: usize, queue: &str) -> Option<usize> {
        let listing = self.control(asked, &["list_queues", "name", "leader"]);
        let leader = listing.lines().find_map(|line| line.strip_prefix(queue)?.strip_prefix('\t'))?;
        (0..self.nodes.len()).find(|node| leader.contains(&name(*node)))
    }

    fn launch(size: usize, vhosts: usize) -> Rabbit {
        let folder = TempDir::new().unwrap();
        let epmd_port = free_port();
        let mut epmd = Command::new("epmd");
        epmd.args(["-address", "127.0.0.1", "-port", &epmd_port.to_string()]);
        let _epmd = Process::start(&mut epmd, &folder.path().join("epmd.log"));
        wait_until("epmd to start", || TcpStream::connect(("127.0.0.1", epmd_port)).is_ok());
        let node = |_| Node { port: free_port(), tls_port: free_port(), distribution_port: free_port(), process: None };
        let certificates = Certificates::create(folder.path());
        let mut rabbit = Rabbit { nodes: (0..size).map(node).collect(), epmd_port, _epmd, certificates, folder };
        for node in 0..size {
            rabbit.configure(node, vhosts);
            rabbit.restart(node);
        }
        rabbit
    }

    fn configure(&self, node: usize, vhosts: usize) {
        let home = self.home(node);
        std::fs::create_dir(&home).unwrap();
        let vhosts: Vec<String> = (0..vhosts).map(|vhost| format!("v{vhost}")).chain(["/".to_owned()]).collect();
        let permission =
            |vhost| json!({"user": "sarf", "vhost": vhost, "configure": ".*", "write": ".*", "read": ".*"});
        let definitions = json!({
            "users": [{"name": "sarf", "password": PASSWORD, "tags": ""}],
            "vhosts": vhosts.iter().map(|vhost| json!({"name": vhost})).collect::<Vec<_>>(),
            "permissions": vhosts.iter().map(permission).collect::<Vec<_>>(),
        });
        let mut settings = format!(
            "listeners.tcp.1 = 127.0.0.1:{}\nlisteners.ssl.1 = 127.0.0.1:{}\n\
             ssl_options.certfile = {}\nssl_options.keyfile = {}\nssl_options.verify = verify_none\n\
             log.console = true\nlog.file = false\ndisk_free_limit.absolute = 10MB\n\
             raft.wal_max_size_bytes = 32000000\ncluster_formation.peer_discovery_backend = classic_config\n",
            self.nodes[node].port,
            self.nodes[node].tls_port,
            self.certificates.certificate.display(),
            self.certificates.key.display(),
        );
        if node == 0 {
            writeln!(settings, "load_definitions = {}", home.join("definitions.json").display()).unwrap();
        } else {
            writeln!(settings, "cluster_formation.classic_config.nodes.1 = {}", name(0)).unwrap();
        }
        for (file, text) in [
            ("definitions.json", definitions.to_string()),
            ("rabbitmq.conf", settings),
            ("plugins", "[].".to_owned()),
            ("env.conf", String::new()),
        ] {
            std::fs::write(home.join(file), text).unwrap();
        }
    }

    fn command(&self, program: &str, node: usize) -> Command {
        // Debian's wrappers on the PATH switch to the system's own user and folders.
        let unwrapped = Path::new("/usr/lib/rabbitmq/bin").join(program);
        let mut command = if unwrapped.exists() { Command::new(unwrapped) } else { Command::new(program) };
        let home = self.home(node);
        let cookie = self.folder.path().file_name().unwrap().to_string_lossy().replace('.', "");
        let erlang = format!(
            "+S 1:1 +SDcpu 1:1 +SDio 2 +sbwt none +sbwtdcpu none +sbwtdio none -start_epmd false \
             -setcookie {cookie} -kernel inet_dist_use_interface {{127,0,0,1}}"
        );
        command
            .current_dir(&home)
            .env("HOME", &home)
            .env("LANG", "C.UTF-8")
            .env("ERL_EPMD_PORT", self.epmd_port.to_string())
            .env("RABBITMQ_NODENAME", name(node))
            .env("RABBITMQ_DIST_PORT", self.nodes[node].distribution_port.to_string())
            .env("RABBITMQ_CONF_ENV_FILE", home.join("env.conf"))
            .env("RABBITMQ_CONFIG_FILE", home.join("rabbitmq.conf"))
            .env("RABBITMQ_ADVANCED_CONFIG_FILE", home.join("advanced.config"))
            .env("RABBITMQ_ENABLED_PLUGINS_FILE", home.join("plugins"))
            .env("RABBITMQ_MNESIA_BASE", home.join("data"))
            .env("RABBITMQ_LOG_BASE", home.join("logs"))
            .env("RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS", &erlang)
            .env("RABBITMQ_CTL_ERL_ARGS", &erlang);
        command
    }

    fn home(&self, node: usize) -> PathBuf {
        self.folder.path().join(format!("node{node}"))
    }
}

fn name(node: usize) -> String {
    format!("node{node}@localhost")
}
