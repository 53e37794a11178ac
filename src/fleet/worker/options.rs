//! A worker's own flags.

use clap::value_parser;

use crate::fleet::{AmqpSettings, RedisSettings};

const YEAR_SECONDS: u64 = 365 * 24 * 60 * 60;

#[derive(Clone, clap::Args)]
#[group(id = "worker")]
pub struct Options {
    /// Where /metrics, /healthz and /readyz are served [default: 127.0.0.1:9464, or a free port if that is taken]
    #[arg(long, env = "SARF_LISTEN", value_name = "HOST:PORT")]
    pub listen: Option<String>,
    /// The most jobs in hand at once [default: 8 for each thread]
    #[arg(long, env = "SARF_PREFETCH", value_name = "N", value_parser = value_parser!(u16).range(1..))]
    pub prefetch: Option<u16>,
    /// The most time from SIGTERM to the exit [default: the timeout and 5 s]
    #[arg(long, env = "SARF_SHUTDOWN_GRACE_MS", value_name = "MS")]
    #[arg(value_parser = value_parser!(u64).range(..=YEAR_SECONDS * 1000))]
    pub shutdown_grace_ms: Option<u64>,
    /// The most memory for cached exercises
    #[arg(long, env = "SARF_CACHE_MIB", value_name = "MIB", default_value_t = 128)]
    pub cache_mib: u32,
    /// How long Redis keeps a reply for identical submissions; 0 turns that off
    #[arg(long, env = "SARF_REPLY_CACHE_TTL_S", value_name = "SECONDS", default_value_t = 600)]
    #[arg(value_parser = value_parser!(u64).range(..=YEAR_SECONDS))]
    pub reply_cache_ttl_s: u64,
    /// An exercise with this many solutions learns no more of them
    #[arg(long, env = "SARF_LEARN_CAP", value_name = "N", default_value_t = 2000)]
    pub learn_cap: usize,
    /// The least time between two versions that the fleet makes of a learning exercise
    #[arg(long, env = "SARF_LEARN_INTERVAL_S", value_name = "SECONDS", default_value_t = 30)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub learn_interval_s: u32,
    #[command(flatten)]
    pub amqp: AmqpSettings,
    #[command(flatten)]
    pub redis: RedisSettings,
}
