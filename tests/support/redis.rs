//! Redis, alone or as a cluster.

use std::process::Command;
use std::time::Duration;

use redis::{FromRedisValue, RedisResult};
use tempfile::TempDir;

use super::{Process, free_port, wait_until};

pub struct Redis {
    pub port: u16,
    process: Option<Process>,
    arguments: Vec<String>,
    folder: TempDir,
}

impl Redis {
    pub fn start() -> Redis {
        Redis::start_with(&[])
    }

    /// With more arguments for `redis-server`.
    pub fn start_with(arguments: &[&str]) -> Redis {
        let arguments = arguments.iter().map(|argument| argument.to_string()).collect();
        let mut redis = Redis { port: free_port(), process: None, arguments, folder: TempDir::new().unwrap() };
        redis.restart();
        redis
    }

    pub fn url(&self) -> String {
        format!("redis://127.0.0.1:{}", self.port)
    }

    pub fn process(&self) -> &Process {
        self.process.as_ref().expect("Redis is running")
    }

    pub fn kill(&mut self) {
        self.process = None;
    }

    /// On the same port, with the same data.
    pub fn restart(&mut self) {
        self.kill();
        let mut command = Command::new("redis-server");
        command.args(["--bind", "127.0.0.1", "--port", &self.port.to_string(), "--appendonly", "yes", "--save", ""]);
        command.args(&self.arguments).current_dir(self.folder.path());
        let log = self.folder.path().join("log");
        self.process = Some(Process::start(&mut command, &log));
        wait_until("Redis to start", || {
            let ended = self.process.as_mut().unwrap().ended();
            assert!(ended.is_none(), "Redis ended: {}", std::fs::read_to_string(&log).unwrap());
            self.try_query::<usize>(&["DBSIZE"]).map_or_else(|error| error.code() == Some("NOAUTH"), |_| true)
        });
    }

    #[track_caller]
    pub fn query<T: FromRedisValue>(&self, words: &[&str]) -> T {
        self.try_query(words).unwrap()
    }

    fn try_query<T: FromRedisValue>(&self, words: &[&str]) -> RedisResult<T> {
        let mut connection = redis::Client::open(self.url())?.get_connection_with_timeout(Duration::from_secs(30))?;
        redis::cmd(words[0]).arg(&words[1..]).query(&mut connection)
    }
}

/// Three primaries, each with a replica.
pub struct RedisCluster {
    pub nodes: Vec<Redis>,
}

impl RedisCluster {
    pub fn start() -> RedisCluster {
        let node = |_| {
            let settings = format!(
                "--cluster-enabled yes --cluster-port {} --cluster-node-timeout 3000 --repl-diskless-sync-delay 0 \
                 --cluster-replica-validity-factor 0",
                free_port()
            );
            Redis::start_with(&settings.split(' ').collect::<Vec<_>>())
        };
        let cluster = RedisCluster { nodes: (0..6).map(node).collect() };
        // redis-cli takes the bus port to be 10,000 above the other, so the cluster is joined by hand.
        let (first, others) = cluster.nodes.split_first().unwrap();
        for (primary, slots) in cluster.nodes.iter().zip([["0", "5460"], ["5461", "10922"], ["10923", "16383"]]) {
            primary.query::<()>(&["CLUSTER", "ADDSLOTSRANGE", slots[0], slots[1]]);
        }
        for other in others {
            let (_, bus): (String, String) = other.query(&["CONFIG", "GET", "cluster-port"]);
            first.query::<()>(&["CLUSTER", "MEET", "127.0.0.1", &other.port.to_string(), &bus]);
        }
        for (primary, replica) in cluster.nodes.iter().zip(&cluster.nodes[3..]) {
            let id: String = primary.query(&["CLUSTER", "MYID"]);
            wait_until("the nodes to meet", || replica.try_query::<()>(&["CLUSTER", "REPLICATE", &id]).is_ok());
        }
        wait_until("the cluster to form", || {
            cluster.nodes.iter().all(|node| {
                node.query::<String>(&["CLUSTER", "INFO"]).contains("cluster_state:ok")
                    && node.query::<String>(&["CLUSTER", "NODES"]).matches("slave").count() == 3
            })
        });
        cluster.wait_for_replicas();
        cluster
    }

    pub fn url(&self) -> String {
        self.nodes.iter().map(Redis::url).collect::<Vec<_>>().join(",")
    }

    pub fn wait_for_replicas(&self) {
        for (primary, replica) in self.nodes.iter().zip(&self.nodes[3..]) {
            let offset = |node: &Redis| {
                let info = node.query::<redis::InfoDict>(&["INFO", "replication"]);
                let is_linked = info.get::<String>("master_link_status").is_none_or(|status| status == "up");
                info.get::<u64>("master_repl_offset").filter(|_| is_linked)
            };
            let goal = offset(primary);
            wait_until("a replica to catch up", || offset(replica) >= goal);
        }
    }
}
