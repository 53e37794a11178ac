//! A rush of jobs while everything is killed in turn.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::time::{Duration, Instant};

use futures_util::StreamExt;
use lapin::{BasicProperties, Consumer};
use serde_json::{Value as Json, json};
use tempfile::TempDir;

use crate::fixture::*;
use crate::support::{PATIENCE, Rabbit, Redis, RedisCluster, Worker, sarf, wait_for, wait_until};
use crate::wire::{self, DEAD, FEEDBACK, JOBS, RETRY, Wire};
use Fault::*;

#[derive(Clone, Copy, Debug)]
enum Fault {
    KillWorker,
    StopWorker,
    Poison,
    Reindex,
    DeleteFeedback,
    RestartBroker,
    RestartRedis,
    FreezeRedis,
    KillLeader,
    KillPrimary,
}

const OF_WORKERS: [Fault; 6] = [KillWorker, StopWorker, Poison, Reindex, DeleteFeedback, KillWorker];
const OF_SERVICES: [Fault; 3] = [RestartBroker, RestartRedis, FreezeRedis];

#[test]
fn a_short_rush_loses_nothing() {
    let faults = [&OF_WORKERS[..], &OF_SERVICES].concat();
    rush(Rabbit::start(), vec![Redis::start()], false, 450, &faults);
}

#[test]
#[ignore = "long"]
fn a_long_rush_loses_nothing() {
    let faults = [&OF_WORKERS[..], &OF_SERVICES].concat().repeat(2);
    rush(Rabbit::start(), vec![Redis::start()], true, 10_800, &faults);
}

#[test]
#[ignore = "long"]
fn a_rush_survives_the_loss_of_the_brokers_leader() {
    let faults = [&[KillLeader], &OF_WORKERS[..], &[RestartRedis, FreezeRedis], &OF_WORKERS].concat();
    rush(Rabbit::start_cluster(), vec![Redis::start()], true, 10_800, &faults);
}

#[test]
#[ignore = "long"]
fn a_rush_survives_the_loss_of_a_redis_primary() {
    let faults = [&OF_WORKERS[..], &[RestartBroker, KillPrimary], &OF_WORKERS, &[FreezeRedis]].concat();
    rush(Rabbit::start(), RedisCluster::start().nodes, true, 10_800, &faults);
}

/// Sends an equal share of `count` jobs before each fault, which strikes while they are being answered.
fn rush(rabbit: Rabbit, redis: Vec<Redis>, with_examples: bool, count: usize, faults: &[Fault]) {
    let exercises = TempDir::new().unwrap();
    write_sum(&exercises.path().join("sum"), json!({}), &[LOOP, COUNTDOWN, RECURSION]);
    let mut kinds =
        vec![job("", LOOP), job("", OFF_BY_ONE), job("", COUNTDOWN), json!({"exercise": "none", "source": ""})];
    if with_examples {
        succeed(std::process::Command::new("cp").arg("-r").arg(examples().join(".")).arg(exercises.path()));
        kinds.extend(quick_example_jobs());
    }
    let jobs: Vec<Json> = (0..count)
        .map(|number| {
            let mut job = kinds[number % kinds.len()].clone();
            // Each text comes twice, so that the reply cache answers some jobs and not all.
            let source = format!("{}// {}\n", job["source"].as_str().unwrap(), number / kinds.len() / 2);
            (job["id"], job["source"]) = (json!(number.to_string()), json!(source));
            job
        })
        .collect();
    let mut rush = Rush::new(rabbit, redis, exercises.path(), batch(exercises.path(), &jobs));
    let start = Instant::now();
    for (share, fault) in jobs.chunks(count.div_ceil(faults.len())).zip(faults) {
        let (early, late) = share.split_at(share.len() * 3 / 4);
        let before = rush.sent;
        rush.send(early);
        rush.run_until("the share to be under way", |rush| rush.answered.len() >= before + early.len() / 8);
        eprintln!("{fault:?} with {} jobs open", rush.sent - rush.answered.len());
        rush.strike(*fault, late);
    }
    rush.drain();
    assert_eq!(rush.answered.len(), count + rush.poisons.len());
    let letters = succeed(sarf().args(["dead", "list", "--json", "--amqp-url", &rush.rabbit.url()]));
    let id = |line| serde_json::from_str::<Json>(line).unwrap()["id"].as_str().unwrap().to_owned();
    assert_eq!(letters.lines().map(id).collect::<BTreeSet<_>>(), rush.poisons);
    eprintln!(
        "{count} jobs answered as batch does, {} duplicate replies, {} of {} poisons dead, {} faults, {} workers replaced, {:.0?}",
        rush.duplicates,
        letters.lines().count(),
        rush.poisons.len(),
        faults.len(),
        rush.replaced,
        start.elapsed()
    );
}

struct Rush<'a> {
    workers: Vec<Worker>,
    link: Option<(Wire, Consumer)>,
    rabbit: Rabbit,
    redis: RedisCluster,
    exercises: &'a Path,
    expected: BTreeMap<String, Json>,
    sent: usize,
    answered: BTreeSet<String>,
    poisons: BTreeSet<String>,
    duplicates: usize,
    replaced: usize,
}

impl<'a> Rush<'a> {
    fn new(rabbit: Rabbit, nodes: Vec<Redis>, exercises: &'a Path, expected: BTreeMap<String, Json>) -> Rush<'a> {
        let redis = RedisCluster { nodes };
        index(&redis.url(), exercises);
        let (workers, answered, poisons) = Default::default();
        let mut rush = Rush {
            workers,
            link: None,
            rabbit,
            redis,
            exercises,
            expected,
            sent: 0,
            answered,
            poisons,
            duplicates: 0,
            replaced: 0,
        };
        for _ in 0..3 {
            rush.workers.push(rush.new_worker());
            rush.workers.last().unwrap().wait_ready();
        }
        rush
    }

    fn new_worker(&self) -> Worker {
        cramped_worker(&self.rabbit.url(), &self.redis.url(), &[])
    }

    /// `late` is sent while the fault lasts, where that can be.
    fn strike(&mut self, fault: Fault, late: &[Json]) {
        let victim = self.replaced % self.workers.len();
        match fault {
            KillWorker => self.workers[victim].process.signal("KILL"),
            StopWorker => {
                self.workers[victim].process.signal("TERM");
                assert!(self.workers[victim].process.wait().success());
            }
            Poison => {
                let id = format!("poison-{}", self.poisons.len());
                self.poisons.insert(id.clone());
                self.send(&[poison_job(&id)]);
                self.send(late);
                return self.run_until("the poison's reply", |rush| rush.answered.contains(&id));
            }
            Reindex => {
                write_sum(
                    &self.exercises.join("sum"),
                    json!({"title": self.sent.to_string()}),
                    &[LOOP, COUNTDOWN, RECURSION],
                );
                index(&self.redis.url(), self.exercises);
            }
            DeleteFeedback => {
                self.drain();
                self.link.take().unwrap().0.delete(FEEDBACK);
                let wire = self.open_wire();
                assert!(wire.try_send(late.iter().map(Json::to_string), persistent()).unwrap());
                self.sent += late.len();
                // Here, and not when the broker is killed, where the wait would let the open jobs run out.
                self.link();
                return self.rabbit.wait_until_queues_are_on_disk(0);
            }
            RestartBroker => {
                self.link = None;
                self.rabbit.restart(0);
            }
            RestartRedis => {
                self.redis.nodes[0].kill();
                self.send(late);
                self.run_until("the loss of Redis to show", Rush::is_unready);
                return self.redis.nodes[0].restart();
            }
            FreezeRedis => {
                self.redis.nodes.iter().for_each(|node| node.process().signal("STOP"));
                self.send(late);
                self.run_until("the frozen Redis to show", Rush::is_unready);
                return self.redis.nodes.iter().for_each(|node| node.process().signal("CONT"));
            }
            KillLeader => return self.kill_leader(late),
            KillPrimary => return self.kill_primary(late),
        }
        self.send(late);
    }

    fn kill_leader(&mut self, late: &[Json]) {
        // Finding the leader takes seconds, in which the queue must not run dry.
        self.workers.iter().for_each(|worker| worker.process.signal("STOP"));
        let leader = wait_for("a leader", || self.rabbit.leader(0, JOBS));
        self.workers.iter().for_each(|worker| worker.process.signal("CONT"));
        self.link = None;
        self.rabbit.kill(leader);
        self.send(late);
        self.drain();
        self.rabbit.restart(leader);
    }

    /// The one that holds the pointer to `sum`.
    fn kill_primary(&mut self, late: &[Json]) {
        self.redis.wait_for_replicas();
        let holds_pointer = |node: &Redis| !node.query::<Vec<String>>(&["KEYS", "*{sum}:current"]).is_empty();
        let primary = self.redis.nodes.iter().position(holds_pointer).unwrap();
        self.redis.nodes[primary].kill();
        self.send(late);
        self.drain();
        assert!(self.redis.nodes[primary + 3].query::<String>(&["INFO", "replication"]).contains("role:master"));
        self.redis.nodes[primary].restart();
    }

    fn is_unready(&mut self) -> bool {
        self.workers.iter().all(|worker| worker.status("/readyz") == Some(503))
    }

    fn send(&mut self, jobs: &[Json]) {
        wait_until("the broker to take the jobs", || {
            let confirmed = self.link().0.try_send(jobs.iter().map(Json::to_string), persistent()).unwrap_or(false);
            self.link = self.link.take().filter(|_| confirmed);
            confirmed
        });
        self.sent += jobs.len();
    }

    fn drain(&mut self) {
        self.run_until("every reply", |rush| rush.answered.len() == rush.sent);
        self.run_until("the fleet to be idle", |rush| {
            [JOBS, RETRY, FEEDBACK]
                .iter()
                .all(|queue| rush.link().0.measure(queue).is_some_and(|(ready, _)| ready == 0))
                && rush.workers.iter().all(|worker| worker.metric("sarf_jobs_in_flight") == 0.0)
        });
        assert!(self.link().0.depth(DEAD) as usize >= self.poisons.len());
    }

    /// Meanwhile checks the replies, and replaces dead workers as a supervisor would.
    #[track_caller]
    fn run_until(&mut self, what: &str, mut holds: impl FnMut(&mut Self) -> bool) {
        let mut progress = (self.answered.len(), Instant::now());
        loop {
            for worker in 0..self.workers.len() {
                if self.workers[worker].process.ended().is_some() {
                    self.workers[worker] = self.new_worker();
                    self.replaced += 1;
                }
            }
            if holds(self) {
                return;
            }
            self.receive();
            if self.answered.len() > progress.0 {
                progress = (self.answered.len(), Instant::now());
            }
            let open = self.sent - self.answered.len();
            assert!(progress.1.elapsed() < PATIENCE, "gave up waiting for {what}, with {open} jobs open");
        }
    }

    fn receive(&mut self) {
        let consumer = &mut self.link().1;
        let reply =
            match wire::block_on(async { tokio::time::timeout(Duration::from_millis(200), consumer.next()).await }) {
                Ok(Some(Ok(reply))) => reply,
                Ok(_) => return self.link = None,
                Err(_) => return,
            };
        let (id, content) = timeless(wire::json(&reply));
        if self.poisons.contains(&id) {
            assert_eq!(content["status"], "rejected", "{content}");
        } else {
            assert_eq!(content, self.expected[&id]);
        }
        self.duplicates += usize::from(!self.answered.insert(id));
        let _ = wire::block_on(reply.acker.ack(Default::default()));
    }

    fn link(&mut self) -> &mut (Wire, Consumer) {
        if self.link.is_none() {
            self.link = Some(wait_for("the feedback queue", || {
                let wire = self.open_wire();
                wire::block_on(wire.channel.basic_qos(64, Default::default())).ok()?;
                let consumer = wire.consume(FEEDBACK, false).ok()?;
                Some((wire, consumer))
            }));
        }
        self.link.as_mut().unwrap()
    }

    fn open_wire(&self) -> Wire {
        wait_for("a broker", || self.rabbit.url().split(',').find_map(|url| Wire::try_open(url).ok()))
    }
}

fn persistent() -> BasicProperties {
    BasicProperties::default().with_delivery_mode(2)
}
