//! Flags that several commands share.

use std::num::NonZeroUsize;
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::Failure;
use crate::job::{Engine, Options};
use crate::repair::Strategy;

const DAY_MS: u64 = 24 * 60 * 60 * 1000;

#[derive(Args, Clone, Debug)]
pub struct RepairFlags {
    /// Where edits come from
    #[arg(long, value_enum, default_value = "best", env = "SARF_STRATEGY")]
    strategy: StrategyFlag,
    /// The most time that one job gets
    #[arg(long, value_name = "MS", default_value_t = 10_000, env = "SARF_TIMEOUT_MS")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=DAY_MS))]
    timeout_ms: u64,
    /// What runs the programs
    #[arg(long, value_enum, default_value = "auto", env = "SARF_ENGINE")]
    engine: Engine,
    /// Show a repair only once it has passed the tests on real .NET too
    #[arg(long, env = "SARF_CONFIRM", value_parser = clap::builder::BoolishValueParser::new())]
    confirm: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum StrategyFlag {
    /// Only solutions with the same control flow, as in the paper
    Paper,
    /// Every source of edits
    Best,
}

impl RepairFlags {
    /// If the flags demand .NET, this waits until it has started, and fails if it cannot.
    pub fn options(&self) -> Result<Options, Failure> {
        let strategy = match self.strategy {
            StrategyFlag::Paper => Strategy::Paper,
            StrategyFlag::Best => Strategy::Best,
        };
        let timeout = Duration::from_millis(self.timeout_ms);
        let options = Options { strategy, timeout, engine: self.engine, confirm: self.confirm, ..Options::default() };
        if self.engine == Engine::Dotnet || self.confirm {
            options.dotnet.warm().map_err(|error| Failure::new(error.to_string()))?;
        }
        Ok(options)
    }
}

#[derive(Args, Clone, Copy, Debug)]
pub struct Threads {
    /// How many jobs run at once [default: one for each core that this process may use]
    #[arg(long, value_name = "N", env = "SARF_THREADS", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    /// The number, to which indexing is then held as well.
    pub fn count(self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let count = self.threads.map_or_else(cores, usize::from);
        crate::job::limit_pool(count);
        count
    }
}
