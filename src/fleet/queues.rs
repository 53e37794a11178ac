//! The fleet's queues, and what a job carries from one to another.
//!
//! The broker charges a crash to every job that the worker held, so its count in [`JOBS`] says nothing
//! of guilt. A job that comes a second time therefore moves to [`RETRY`], whose jobs run one at a
//! time and alone. There the count is the job's own, and a job that uses it up moves to [`DEAD`].

use std::time::{Duration, SystemTime};

use lapin::BasicProperties;
use lapin::message::Delivery;
use lapin::types::{AMQPValue, FieldTable};

pub const JOBS: &str = "sarf.jobs";
pub const RETRY: &str = "sarf.jobs.retry";
pub const DEAD: &str = "sarf.jobs.dead";
pub const FEEDBACK: &str = "sarf.feedback";

/// Each after the queue that takes its dead letters.
pub const ALL: [&str; 4] = [FEEDBACK, DEAD, RETRY, JOBS];

/// How many workers a job may take down while it runs alone.
pub const TRIES_ALONE: u64 = 3;

const SENT_HEADER: &str = "x-sarf-sent-ms";
const CRASHES_HEADER: &str = "x-sarf-crashes";
const CAUSE_HEADER: &str = "x-sarf-cause";
const PERSISTENT: u8 = 2;

pub fn arguments(queue: &str) -> FieldTable {
    let mut table = FieldTable::default();
    table.insert("x-queue-type".into(), text("quorum"));
    // The broker's limits catch only a message that kills a worker before the worker can move it.
    // RabbitMQ 3.10 has no value for "no limit", and 4.x would drop a reply after 20 deliveries.
    let (limit, dead_letters) = match queue {
        JOBS => (3, Some(RETRY)),
        RETRY => (TRIES_ALONE as i32 + 3, Some(DEAD)),
        _ => (i32::MAX, None),
    };
    table.insert("x-delivery-limit".into(), AMQPValue::LongInt(limit));
    if let Some(dead_letters) = dead_letters {
        table.insert("x-dead-letter-exchange".into(), text(""));
        table.insert("x-dead-letter-routing-key".into(), text(dead_letters));
        table.insert("x-dead-letter-strategy".into(), text("at-least-once"));
        table.insert("x-overflow".into(), text("reject-publish"));
    }
    table
}

/// All that the fleet reads from a job's properties, and all that it keeps when it moves the job.
/// Other properties could do harm in a copy: the broker refuses another user's `user_id`.
#[derive(Clone, Debug, Default)]
pub struct Envelope {
    pub reply_to: Option<String>,
    pub correlation_id: Option<String>,
    /// Since the Unix epoch.
    pub sent: Option<Duration>,
    /// How often a worker vanished while it ran this job alone.
    pub crashes: u64,
    /// Why the job is a dead letter.
    pub cause: Option<String>,
}

impl Envelope {
    pub fn of(delivery: &Delivery) -> Envelope {
        let properties = &delivery.properties;
        let precise = number(delivery, SENT_HEADER).or_else(|| number(delivery, "timestamp_in_ms"));
        Envelope {
            reply_to: properties.reply_to().as_ref().map(ToString::to_string).filter(|queue| !queue.is_empty()),
            correlation_id: properties.correlation_id().as_ref().map(ToString::to_string),
            sent: precise.map(Duration::from_millis).or(properties.timestamp().map(Duration::from_secs)),
            crashes: number(delivery, CRASHES_HEADER).unwrap_or(0),
            cause: string(delivery, CAUSE_HEADER),
        }
    }

    pub fn job_properties(&self) -> BasicProperties {
        let mut headers = FieldTable::default();
        let whole = |number: u128| AMQPValue::LongLongInt(i64::try_from(number).unwrap_or(i64::MAX));
        if let Some(sent) = self.sent {
            headers.insert(SENT_HEADER.into(), whole(sent.as_millis()));
        }
        if self.crashes > 0 {
            headers.insert(CRASHES_HEADER.into(), whole(self.crashes.into()));
        }
        if let Some(cause) = &self.cause {
            headers.insert(CAUSE_HEADER.into(), text(cause));
        }
        let properties = self.reply_properties().with_headers(headers);
        match &self.reply_to {
            Some(queue) => properties.with_reply_to(short(queue)),
            None => properties,
        }
    }

    pub fn reply_properties(&self) -> BasicProperties {
        let properties =
            BasicProperties::default().with_content_type("application/json".into()).with_delivery_mode(PERSISTENT);
        match &self.correlation_id {
            Some(id) => properties.with_correlation_id(short(id)),
            None => properties,
        }
    }
}

/// How often the queue has delivered this message before.
pub fn earlier_deliveries(delivery: &Delivery) -> u64 {
    if delivery.redelivered { number(delivery, "x-delivery-count").unwrap_or(1) } else { 0 }
}

/// Whether the broker moved this message because the `expiration` that its sender set had passed.
pub fn has_expired(delivery: &Delivery) -> bool {
    string(delivery, "x-first-death-reason").is_some_and(|reason| reason == "expired")
}

pub fn since_epoch() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// The plain conversion panics past 255 bytes.
pub fn short(text: &str) -> lapin::types::ShortString {
    lapin::types::ShortString::truncated(text)
}

fn text(text: &str) -> AMQPValue {
    AMQPValue::LongString(text.into())
}

fn header<'a>(delivery: &'a Delivery, name: &str) -> Option<&'a AMQPValue> {
    delivery.properties.headers().as_ref()?.inner().get(name)
}

fn string(delivery: &Delivery, name: &str) -> Option<String> {
    Some(String::from_utf8_lossy(header(delivery, name)?.as_long_string()?.as_bytes()).into_owned())
}

fn number(delivery: &Delivery, name: &str) -> Option<u64> {
    match *header(delivery, name)? {
        AMQPValue::ShortShortInt(number) => number.try_into().ok(),
        AMQPValue::ShortShortUInt(number) => Some(number.into()),
        AMQPValue::ShortInt(number) => number.try_into().ok(),
        AMQPValue::ShortUInt(number) => Some(number.into()),
        AMQPValue::LongInt(number) => number.try_into().ok(),
        AMQPValue::LongUInt(number) => Some(number.into()),
        AMQPValue::LongLongInt(number) => number.try_into().ok(),
        AMQPValue::Timestamp(number) => Some(number),
        _ => None,
    }
}
