//! What a worker tells Prometheus. Every label takes its values from a fixed list here.

use prometheus::core::Collector;
use prometheus::{
    Histogram, HistogramOpts, HistogramVec, IntCounter, IntCounterVec, IntGauge, IntGaugeVec, Opts, Registry,
    TextEncoder,
};

use crate::feedback::Status;
use crate::fleet::queues;

const WORK_SECONDS: [f64; 16] =
    [0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0];
const WAIT_SECONDS: [f64; 14] = [0.005, 0.025, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 60.0, 120.0, 300.0, 900.0];

pub struct Metrics {
    registry: Registry,
    pub jobs: IntCounterVec,
    pub duration: Histogram,
    pub phases: Phases,
    pub queue_wait: Histogram,
    pub in_flight: IntGauge,
    pub candidates: IntCounter,
    pub exercise_cache: CacheCounters,
    pub shard_cache: CacheCounters,
    pub reply_cache: CacheCounters,
    pub cache_bytes: IntGauge,
    pub amqp: Service,
    pub redis: Service,
    pub dead_letters: IntCounter,
    pub redeliveries: IntCounter,
    pub unroutable_replies: IntCounter,
    pub panics: IntCounter,
    pub learned_solutions: IntCounter,
    pub learned_rewrites: IntCounter,
    pub queue_messages: IntGaugeVec,
    pub queue_consumers: IntGauge,
}

pub struct Phases {
    pub load: Histogram,
    pub grade: Histogram,
    pub search: Histogram,
    pub align: Histogram,
    pub repair: Histogram,
    pub reply: Histogram,
}

pub struct CacheCounters {
    hits: IntCounter,
    misses: IntCounter,
}

impl CacheCounters {
    pub fn count(&self, hit: bool) {
        if hit { self.hits.inc() } else { self.misses.inc() }
    }
}

pub struct Service {
    pub up: IntGauge,
    pub reconnects: IntCounter,
}

impl Metrics {
    /// Every series exists from the start, so that a rate sees its first event.
    pub fn new(threads: usize) -> prometheus::Result<Metrics> {
        let registry = Registry::new();
        let counter = |name, help| add(&registry, IntCounter::new(name, help));
        let counters = |name, help, labels: &[&str]| add(&registry, IntCounterVec::new(Opts::new(name, help), labels));
        let gauge = |name, help| add(&registry, IntGauge::new(name, help));
        let gauges = |name, help, label| add(&registry, IntGaugeVec::new(Opts::new(name, help), &[label]));
        let buckets = |name, help, bounds: &[f64]| HistogramOpts::new(name, help).buckets(bounds.to_vec());
        let histogram = |name, help, bounds| add(&registry, Histogram::with_opts(buckets(name, help, bounds)));

        #[cfg(target_os = "linux")]
        registry.register(Box::new(prometheus::process_collector::ProcessCollector::for_self()))?;
        gauge("sarf_threads", "Threads that repair.")?.set(threads as i64);
        gauges("sarf_build_info", "Always 1.", "version")?.with_label_values(&[env!("CARGO_PKG_VERSION")]).set(1);
        let jobs = counters("sarf_jobs_total", "Replies that the broker has confirmed.", &["status"])?;
        for status in Status::ALL {
            jobs.with_label_values(&[status.as_str()]);
        }
        let queue_messages = gauges("sarf_queue_messages", "Messages ready in a queue, as last seen.", "queue")?;
        for queue in queues::ALL {
            queue_messages.with_label_values(&[queue]);
        }
        let phases = buckets("sarf_job_phase_seconds", "Time in each phase of a job.", &WORK_SECONDS);
        let phases = add(&registry, HistogramVec::new(phases, &["phase"]))?;
        let phase = |name: &str| phases.with_label_values(&[name]);
        let requests = counters("sarf_cache_requests_total", "Look-ups in each cache.", &["cache", "result"])?;
        let cache = |name| CacheCounters {
            hits: requests.with_label_values(&[name, "hit"]),
            misses: requests.with_label_values(&[name, "miss"]),
        };
        let up = gauges("sarf_service_up", "1 while the service can be used.", "service")?;
        let reconnects = counters("sarf_reconnects_total", "Returns of a service after its loss.", &["service"])?;
        let service = |name: &str| Service {
            up: up.with_label_values(&[name]),
            reconnects: reconnects.with_label_values(&[name]),
        };
        let learned = counters("sarf_learned_total", "Lessons that this worker added to exercises.", &["kind"])?;
        Ok(Metrics {
            jobs,
            duration: histogram("sarf_job_duration_seconds", "Time that a job held a thread.", &WORK_SECONDS)?,
            phases: Phases {
                load: phase("load"),
                grade: phase("grade"),
                search: phase("search"),
                align: phase("align"),
                repair: phase("repair"),
                reply: phase("reply"),
            },
            queue_wait: histogram("sarf_queue_wait_seconds", "Time from sending to delivery.", &WAIT_SECONDS)?,
            in_flight: gauge("sarf_jobs_in_flight", "Jobs delivered and not yet acknowledged.")?,
            candidates: counter("sarf_candidates_total", "Candidate repairs tried.")?,
            exercise_cache: cache("exercise"),
            shard_cache: cache("shard"),
            reply_cache: cache("reply"),
            cache_bytes: gauge("sarf_cache_bytes", "Estimated size of the cached exercises and shards.")?,
            amqp: service("amqp"),
            redis: service("redis"),
            dead_letters: counter("sarf_dead_letters_total", "Jobs that this worker moved to the dead letters.")?,
            redeliveries: counter("sarf_redeliveries_total", "Jobs taken over from a worker that vanished.")?,
            unroutable_replies: counter("sarf_unroutable_replies_total", "Replies that missed their reply_to queue.")?,
            panics: counter("sarf_panics_total", "Internal errors that were contained.")?,
            learned_solutions: learned.with_label_values(&["solution"]),
            learned_rewrites: learned.with_label_values(&["rewrite"]),
            queue_messages,
            queue_consumers: gauge("sarf_queue_consumers", "Consumers of sarf.jobs, as last seen.")?,
            registry,
        })
    }

    pub fn render(&self) -> String {
        TextEncoder::new().encode_to_string(&self.registry.gather()).unwrap_or_default()
    }
}

fn add<M: Collector + Clone + 'static>(registry: &Registry, metric: prometheus::Result<M>) -> prometheus::Result<M> {
    let metric = metric?;
    registry.register(Box::new(metric.clone()))?;
    Ok(metric)
}
