//! The fleet, against real Redis and RabbitMQ. The ignored tests are the long forms: see docs/operations.md.

#![cfg(feature = "services")]

#[path = "../support/mod.rs"]
mod support;

mod benchmark;
mod delivery;
mod faults;
mod fixture;
mod learning;
mod outages;
mod poison;
mod protocol;
mod security;
mod store;
mod wire;
