//! Sends jobs to the fleet and awaits their replies.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use futures_util::StreamExt;
use lapin::Consumer;
use lapin::options::{BasicConsumeOptions, QueueDeclareOptions};
use lapin::types::FieldTable;
use tokio::sync::oneshot;
use tokio_util::sync::{CancellationToken, DropGuard};

use super::backoff::Backoff;
use super::broker::{Broker, Nodes};
use super::queues::{self, Envelope};
use super::{AmqpSettings, Error, lock};

/// So long a failure to connect is every caller's answer, or a thousand waiting jobs would each try.
const FAILURE_STANDS: Duration = Duration::from_millis(500);

/// Connects when first used, and again whenever the connection is lost. Clones share the connection.
#[derive(Clone)]
pub struct Client {
    nodes: Arc<Nodes>,
    link: Arc<tokio::sync::Mutex<Slot>>,
}

#[derive(Default)]
enum Slot {
    #[default]
    Empty,
    Open(Arc<Link>),
    Failed(Instant, Error),
}

impl Client {
    pub fn new(settings: &AmqpSettings) -> Result<Client, Error> {
        Ok(Client { nodes: Arc::new(Nodes::new(settings)?), link: Arc::default() })
    }

    /// Connects now, unless it is connected.
    pub async fn check(&self) -> Result<(), Error> {
        self.open().await.map(drop)
    }

    /// The JSON of the reply to the JSON of a job. It waits through any outage, so the caller sets the
    /// bound. Replies come on a queue that dies with the connection, so then it sends the job again.
    pub async fn ask(&self, job: &[u8]) -> Vec<u8> {
        let sent = queues::since_epoch();
        let mut backoff = Backoff::default();
        loop {
            if let Ok(link) = self.open().await
                && let Some(Ok(reply)) = link.lost.run_until_cancelled(link.ask(job, sent)).await
            {
                return reply;
            }
            backoff.wait().await;
        }
    }

    pub async fn close(&self) {
        if let Slot::Open(link) = std::mem::take(&mut *self.link.lock().await) {
            link.broker.close().await;
        }
    }

    async fn open(&self) -> Result<Arc<Link>, Error> {
        let mut slot = self.link.lock().await;
        match &*slot {
            Slot::Open(link) if !link.lost.is_cancelled() && link.broker.is_connected() => return Ok(link.clone()),
            Slot::Failed(when, error) if when.elapsed() < FAILURE_STANDS => return Err(error.clone()),
            _ => *slot = Slot::Empty,
        }
        let opened = Link::open(&self.nodes).await.map(Arc::new);
        *slot = match &opened {
            Ok(link) => Slot::Open(link.clone()),
            Err(error) => {
                tracing::warn!(cause = %error, "waiting for RabbitMQ");
                Slot::Failed(Instant::now(), error.clone())
            }
        };
        opened
    }
}

type Waiters = Mutex<HashMap<String, oneshot::Sender<Vec<u8>>>>;

struct Link {
    broker: Broker,
    reply_queue: String,
    waiters: Arc<Waiters>,
    next_ticket: AtomicU64,
    lost: CancellationToken,
    _stop_listening: DropGuard,
}

impl Link {
    async fn open(nodes: &Nodes) -> Result<Link, Error> {
        let broker = nodes.connect("sarf client").await?;
        let channel = broker.channel().await?;
        let reply_queue = format!("sarf.replies.{:032x}", fastrand::u128(..));
        let exclusive = QueueDeclareOptions { exclusive: true, ..Default::default() };
        broker.patiently(channel.queue_declare(reply_queue.as_str().into(), exclusive, FieldTable::default())).await?;
        let options = BasicConsumeOptions { no_ack: true, ..Default::default() };
        let consume = channel.basic_consume(reply_queue.as_str().into(), "".into(), options, FieldTable::default());
        let replies = broker.patiently(consume).await?;
        let (waiters, lost) = (Arc::<Waiters>::default(), CancellationToken::new());
        let listening = hand_out(replies, waiters.clone(), lost.clone().drop_guard());
        tokio::spawn(lost.clone().run_until_cancelled_owned(listening));
        let _stop_listening = lost.clone().drop_guard();
        Ok(Link { broker, reply_queue, waiters, next_ticket: AtomicU64::new(0), lost, _stop_listening })
    }

    async fn ask(&self, job: &[u8], sent: Duration) -> Result<Vec<u8>, Error> {
        let ticket =
            Ticket { id: self.next_ticket.fetch_add(1, Ordering::Relaxed).to_string(), waiters: &self.waiters };
        let (sender, reply) = oneshot::channel();
        lock(&self.waiters).insert(ticket.id.clone(), sender);
        let envelope = Envelope {
            reply_to: Some(self.reply_queue.clone()),
            correlation_id: Some(ticket.id.clone()),
            sent: Some(sent),
            ..Envelope::default()
        };
        self.broker.send(queues::JOBS, job, envelope.job_properties()).await?;
        reply.await.map_err(|_| Error::Broker("the connection closed".into()))
    }
}

/// Forgets the waiter when its caller gives up.
struct Ticket<'a> {
    id: String,
    waiters: &'a Waiters,
}

impl Drop for Ticket<'_> {
    fn drop(&mut self) {
        lock(self.waiters).remove(&self.id);
    }
}

async fn hand_out(mut replies: Consumer, waiters: Arc<Waiters>, _report_loss: DropGuard) {
    while let Some(Ok(reply)) = replies.next().await {
        let ticket = reply.properties.correlation_id().as_ref();
        // A duplicate finds no waiter.
        if let Some(waiter) = ticket.and_then(|ticket| lock(&waiters).remove(ticket.as_str())) {
            let _ = waiter.send(reply.data);
        }
    }
}
