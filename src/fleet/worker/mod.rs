//! A worker: jobs in, replies out, for as long as it is left running.
//!
//! One asynchronous thread talks to the broker and serves HTTP. The threads that repair, the one that
//! watches Redis and the one that learns all block, each on its own connection to Redis.

mod answer;
mod cache;
mod delivery;
mod exercises;
mod health;
mod learner;
mod metrics;
mod options;
mod pointers;
mod pool;
mod session;

pub use options::Options;

use std::net::SocketAddr;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::net::TcpListener;
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::watch;
use tokio_util::sync::CancellationToken;

use super::broker::{Broker, Nodes};
use super::{Backoff, Error, Store};
use crate::job;
use cache::Cache;
use health::Watchdog;
use metrics::Metrics;
use pointers::Pointers;
use pool::Pool;

const USUAL_PORT: u16 = 9464;
const PREFETCH_PER_THREAD: usize = 8;
const PROBE_INTERVAL: Duration = Duration::from_secs(1);
/// How long after a signal the jobs in hand may still start. The rest go back to the queue.
const LAST_STARTS: Duration = Duration::from_secs(2);
const GRACE_BEYOND_TIMEOUT: Duration = Duration::from_secs(5);
const STUCK_BEYOND_TIMEOUTS: Duration = Duration::from_secs(60);

struct Shared {
    options: Options,
    repair: job::Options,
    threads: usize,
    prefetch: u16,
    /// The release and the settings that shape a reply, so that unlike workers share no cached one.
    build: String,
    metrics: Metrics,
    cache: Mutex<Cache<exercises::PartName, exercises::Part>>,
    pointers: Pointers,
    submissions: SyncSender<learner::Submission>,
    watchdog: Watchdog,
    store_up: watch::Sender<bool>,
    consuming_from: Mutex<Option<Arc<Broker>>>,
    /// No more jobs are taken in.
    stopping: CancellationToken,
    /// No more jobs are started.
    closing: CancellationToken,
}

impl Shared {
    fn report_store(&self, outcome: Result<(), Error>) {
        let up = outcome.is_ok();
        self.store_up.send_if_modified(|state| {
            self.metrics.redis.up.set(up.into());
            match outcome {
                Ok(()) if !*state => tracing::info!("connected to Redis"),
                Err(error) if *state => tracing::warn!(cause = %error, "lost Redis"),
                _ => {}
            }
            std::mem::replace(state, up) != up
        });
    }
}

/// Returns after SIGTERM or SIGINT. An error means that it could not start.
pub async fn run(options: Options, repair: job::Options, threads: usize) -> Result<(), Error> {
    let cannot_start = |cause: &dyn std::fmt::Display| Error::Settings(format!("cannot start: {cause}"));
    let mut terminate = signal(SignalKind::terminate()).map_err(|cause| cannot_start(&cause))?;
    let mut interrupt = signal(SignalKind::interrupt()).map_err(|cause| cannot_start(&cause))?;
    let nodes = Nodes::new(&options.amqp)?;
    let (watcher_store, learner_store) = (Store::new(&options.redis)?, Store::new(&options.redis)?);
    let listener = listen(options.listen.as_deref()).await?;
    let grace = options.shutdown_grace_ms.map_or(repair.timeout + GRACE_BEYOND_TIMEOUT, Duration::from_millis);
    let (submissions, lessons) = sync_channel(learner::MOST_WAITING);
    let shared = Arc::new(Shared {
        threads,
        prefetch: options.prefetch.unwrap_or(u16::try_from(threads * PREFETCH_PER_THREAD).unwrap_or(u16::MAX)),
        build: format!("{:?}", (env!("CARGO_PKG_VERSION"), repair.strategy, repair.engine, repair.confirm)),
        metrics: Metrics::new(threads).map_err(|cause| cannot_start(&cause))?,
        cache: Mutex::new(Cache::new((options.cache_mib as usize).saturating_mul(1 << 20))),
        pointers: Pointers::default(),
        submissions,
        watchdog: Watchdog::new(threads, 2 * repair.timeout + STUCK_BEYOND_TIMEOUTS),
        store_up: watch::Sender::new(false),
        consuming_from: Mutex::default(),
        stopping: CancellationToken::new(),
        closing: CancellationToken::new(),
        options,
        repair,
    });
    let pool = Pool::start(&shared)?;
    spawn_thread("watch redis", &shared, move |shared| watch_store(&shared, watcher_store))?;
    spawn_thread("learn", &shared, move |shared| learner::learn(&shared, learner_store, &lessons))?;
    let address = listener.local_addr().map_err(|cause| cannot_start(&cause))?;
    tracing::info!(%address, threads, prefetch = shared.prefetch, version = env!("CARGO_PKG_VERSION"), "listening");
    tokio::spawn(axum::serve(listener, health::routes(shared.clone())).into_future());

    let stop_in_stages = async {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
        tracing::info!("stopping");
        shared.stopping.cancel();
        let last_starts = LAST_STARTS.min(grace / 2);
        tokio::time::sleep(last_starts).await;
        shared.closing.cancel();
        tokio::select! {
            () = tokio::time::sleep(grace - last_starts) => {}
            _ = interrupt.recv() => {}
        }
        tracing::warn!(
            jobs = shared.metrics.in_flight.get(),
            "the grace is over; the broker takes back what is unfinished"
        );
    };
    tokio::select! {
        () = session::serve(shared.clone(), pool, nodes) => {}
        () = stop_in_stages => {}
    }
    tracing::info!("stopped");
    Ok(())
}

/// Without an address, several workers can run on one machine.
async fn listen(address: Option<&str>) -> Result<TcpListener, Error> {
    let loopback = |port| SocketAddr::from(([127, 0, 0, 1], port));
    let listener = match address {
        Some(address) => TcpListener::bind(address).await,
        None => TcpListener::bind([loopback(USUAL_PORT), loopback(0)].as_slice()).await,
    };
    listener.map_err(|cause| Error::Settings(format!("cannot listen on {}: {cause}", address.unwrap_or("loopback"))))
}

/// Notices the loss of Redis even when no job asks, and alone declares it back.
fn watch_store(shared: &Shared, mut store: Store) {
    let mut backoff = Backoff::default();
    let mut was_ever_up = false;
    loop {
        let probe = store.probe();
        let is_down = !*shared.store_up.borrow();
        let pause = match &probe {
            Ok(()) => {
                shared.metrics.redis.reconnects.inc_by((is_down && was_ever_up).into());
                (was_ever_up, backoff) = (true, Backoff::default());
                PROBE_INTERVAL
            }
            Err(error) => {
                tracing::warn!(cause = %error, "waiting for Redis");
                backoff.pause()
            }
        };
        shared.report_store(probe);
        std::thread::sleep(pause);
    }
}

/// No thread is ever joined: one that is stuck must not hold up the exit.
fn spawn_thread(
    name: &str,
    shared: &Arc<Shared>,
    work: impl FnOnce(Arc<Shared>) + Send + 'static,
) -> Result<(), Error> {
    let shared = shared.clone();
    let spawned = job::thread(name).spawn(move || work(shared));
    spawned.map(drop).map_err(|cause| Error::Settings(format!("cannot start a thread: {cause}")))
}
