//! Workers that take jobs from RabbitMQ and exercises from Redis. Knows nothing of C#.

mod backoff;
mod broker;
mod catalog;
mod client;
mod dead;
pub mod learning;
mod queues;
mod settings;
mod store;
pub mod worker;

pub use backoff::Backoff;
pub use catalog::Catalog;
pub use client::Client;
pub use dead::{DeadLetter, DeadLetters};
pub use settings::{AmqpSettings, RedisSettings};
pub use store::{Listing, Store};

use std::sync::{Mutex, MutexGuard, PoisonError};

use sha2::{Digest, Sha256};

/// No message holds a credential or a student's program.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Settings(String),
    #[error("RabbitMQ: {0}")]
    Broker(String),
    #[error("Redis: {0}")]
    Store(String),
    #[error("the stored exercise {exercise:?} cannot be used: {cause}; run `sarf index` on it again")]
    Damaged { exercise: String, cause: String },
}

impl From<lapin::Error> for Error {
    fn from(error: lapin::Error) -> Error {
        Error::Broker(error.to_string())
    }
}

/// What the fleet's locks guard is whole between any two statements, so a panic spoils nothing.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// SHA-256 in hex, of parts that cannot run into each other.
fn digest(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.as_ref().len() as u64).to_le_bytes());
        hasher.update(part);
    }
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

fn to_json(value: &impl serde::Serialize) -> Vec<u8> {
    serde_json::to_vec(value).expect("the fleet's data has only strings as keys")
}
