//! The jobs that the fleet has given up on.

use lapin::Channel;
use lapin::message::Delivery;
use serde::Serialize;

use super::broker::{Broker, Nodes};
use super::queues::{self, Envelope};
use super::{AmqpSettings, Error};
use crate::job::Job;

#[derive(Serialize)]
pub struct DeadLetter {
    pub id: Option<String>,
    pub exercise: Option<String>,
    pub bytes: usize,
    pub cause: String,
    /// Absent if the message is not a valid job.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    #[serde(skip)]
    delivery: Delivery,
}

/// One pass over the queue. A letter that is not retried goes back to it when this is closed.
pub struct DeadLetters {
    broker: Broker,
    channel: Channel,
    /// A job that dies again during the pass is not seen twice.
    left: u32,
}

impl DeadLetters {
    pub async fn open(settings: &AmqpSettings) -> Result<DeadLetters, Error> {
        let broker = Nodes::new(settings)?.connect("sarf dead").await?;
        let mut channel = broker.channel().await?;
        let left = broker.inspect(&mut channel, queues::DEAD).await?.message_count();
        Ok(DeadLetters { broker, channel, left })
    }

    pub async fn next(&mut self) -> Result<Option<DeadLetter>, Error> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        self.left = left;
        let Some(delivery) = self.broker.take(&self.channel, queues::DEAD).await? else { return Ok(None) };
        let (id, exercise, source) = match Job::parse(&delivery.data) {
            Ok(job) => (job.id, Some(job.exercise), Some(job.source)),
            Err(rejection) => (rejection.id, rejection.exercise, None),
        };
        let cause = Envelope::of(&delivery).cause.unwrap_or_else(|| "the broker delivered it too often".into());
        Ok(Some(DeadLetter { id, exercise, bytes: delivery.data.len(), cause, source, delivery }))
    }

    /// Makes it a new job, with the same address for its reply.
    pub async fn retry(&self, letter: &DeadLetter) -> Result<(), Error> {
        let sent = Some(queues::since_epoch());
        let envelope = Envelope { sent, crashes: 0, cause: None, ..Envelope::of(&letter.delivery) };
        self.broker.pass_on(&letter.delivery, &envelope, queues::JOBS).await
    }

    pub async fn discard(&self, letter: &DeadLetter) -> Result<(), Error> {
        self.broker.acknowledge(&letter.delivery).await
    }

    pub async fn close(self) {
        // An orderly close of the channel sees its acknowledgements through.
        let _ = self.broker.patiently(self.channel.close(200, "done".into())).await;
        self.broker.close().await;
    }
}
