//! A stock AMQP client, which uses nothing of sarf's.

use std::sync::LazyLock;

use futures_util::StreamExt;
use lapin::message::Delivery;
use lapin::options::{BasicConsumeOptions, BasicGetOptions, QueueDeclareOptions};
use lapin::types::FieldTable;
use lapin::{BasicProperties, Channel, Connection, ConnectionProperties, Consumer};
use serde_json::Value as Json;
use tokio::runtime::{Builder, Runtime};

use crate::support::{PATIENCE, wait_for};

pub const JOBS: &str = "sarf.jobs";
pub const RETRY: &str = "sarf.jobs.retry";
pub const DEAD: &str = "sarf.jobs.dead";
pub const FEEDBACK: &str = "sarf.feedback";

static RUNTIME: LazyLock<Runtime> =
    LazyLock::new(|| Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap());

pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    RUNTIME.block_on(async { tokio::time::timeout(PATIENCE, future).await.expect("the broker answers in time") })
}

pub struct Wire {
    connection: Connection,
    pub channel: Channel,
}

impl Wire {
    pub fn open(url: &str) -> Wire {
        Wire::try_open(url).unwrap()
    }

    pub fn try_open(url: &str) -> lapin::Result<Wire> {
        block_on(async {
            let connection = Connection::connect(url, ConnectionProperties::default()).await?;
            let channel = connection.create_channel().await?;
            channel.confirm_select(Default::default()).await?;
            Ok(Wire { connection, channel })
        })
    }

    pub fn send(&self, job: &Json) {
        self.send_with(job.to_string().as_bytes(), BasicProperties::default());
    }

    pub fn send_with(&self, body: &[u8], properties: BasicProperties) {
        assert!(self.try_send([body], properties).unwrap());
    }

    /// Whether the broker has confirmed them all.
    pub fn try_send(
        &self,
        bodies: impl IntoIterator<Item = impl AsRef<[u8]>>,
        properties: BasicProperties,
    ) -> lapin::Result<bool> {
        block_on(async {
            let mut confirms = Vec::new();
            for body in bodies {
                let (options, properties) = (Default::default(), properties.clone());
                confirms.push(
                    self.channel.basic_publish("".into(), JOBS.into(), options, body.as_ref(), properties).await?,
                );
            }
            let mut all = true;
            for confirm in confirms {
                all &= confirm.await?.is_ack();
            }
            Ok(all)
        })
    }

    pub fn declare(&self, queue: &str, arguments: FieldTable) {
        let options = QueueDeclareOptions { durable: true, ..Default::default() };
        block_on(self.channel.queue_declare(queue.into(), options, arguments)).unwrap();
    }

    pub fn delete(&self, queue: &str) {
        block_on(self.channel.queue_delete(queue.into(), Default::default())).unwrap();
    }

    /// Its ready messages and its consumers, if it exists.
    pub fn measure(&self, queue: &str) -> Option<(u32, u32)> {
        block_on(async {
            let channel = self.connection.create_channel().await.ok()?;
            let options = QueueDeclareOptions { passive: true, ..Default::default() };
            let queue = channel.queue_declare(queue.into(), options, FieldTable::default()).await.ok()?;
            Some((queue.message_count(), queue.consumer_count()))
        })
    }

    pub fn depth(&self, queue: &str) -> u32 {
        self.measure(queue).unwrap().0
    }

    pub fn try_take(&self, queue: &str) -> Option<Delivery> {
        block_on(async {
            let channel = self.connection.create_channel().await.ok()?;
            let message = channel.basic_get(queue.into(), BasicGetOptions { no_ack: true }).await.ok()??;
            Some(message.delivery)
        })
    }

    #[track_caller]
    pub fn take(&self, queue: &str) -> Delivery {
        wait_for(&format!("a message in {queue}"), || {
            assert!(self.connection.status().connected(), "the broker closed the connection");
            self.try_take(queue)
        })
    }

    /// The next reply in the feedback queue.
    #[track_caller]
    pub fn reply(&self) -> Json {
        json(&self.take(FEEDBACK))
    }

    #[track_caller]
    pub fn ask(&self, job: &Json) -> Json {
        self.send(job);
        loop {
            let reply = self.reply();
            if reply["id"] == job["id"] {
                return reply;
            }
        }
    }

    pub fn consume(&self, queue: &str, no_ack: bool) -> lapin::Result<Consumer> {
        let options = BasicConsumeOptions { no_ack, ..Default::default() };
        block_on(self.channel.basic_consume(queue.into(), "".into(), options, FieldTable::default()))
    }
}

pub fn next(consumer: &mut Consumer) -> Delivery {
    block_on(consumer.next()).unwrap().unwrap()
}

pub fn json(delivery: &Delivery) -> Json {
    serde_json::from_slice(&delivery.data).unwrap()
}
