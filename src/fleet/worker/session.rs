//! A worker's use of one connection to the broker: taking jobs in while it can serve them.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::StreamExt;
use lapin::options::{BasicCancelOptions, BasicConsumeOptions, BasicQosOptions};
use lapin::types::FieldTable;
use lapin::{Channel, Consumer};
use tokio::sync::Notify;
use tokio::task::JoinSet;

use super::Shared;
use super::pool::Pool;
use crate::fleet::broker::{Broker, Nodes};
use crate::fleet::{Backoff, Error, lock, queues};

const LOOK_INTERVAL: Duration = Duration::from_secs(2);
/// A connection that lasted this long was sound, so the next attempt starts with a short pause.
const SOUND_AFTER: Duration = Duration::from_secs(10);

/// Connects, and again after every loss, until the worker has stopped.
pub async fn serve(shared: Arc<Shared>, pool: Arc<Pool>, nodes: Nodes) {
    let mut backoff = Backoff::default();
    let mut was_connected = false;
    while let Some(connected) = shared.stopping.run_until_cancelled(nodes.connect("sarf worker")).await {
        match connected {
            Ok(broker) => {
                tracing::info!("connected to RabbitMQ");
                shared.metrics.amqp.up.set(1);
                shared.metrics.amqp.reconnects.inc_by(std::mem::replace(&mut was_connected, true).into());
                let (broker, start) = (Arc::new(broker), Instant::now());
                let session = Session {
                    shared: shared.clone(),
                    pool: pool.clone(),
                    broker: broker.clone(),
                    suspects: Notify::new(),
                };
                if let Err(error) = Arc::new(session).run().await {
                    tracing::warn!(cause = %error, "lost RabbitMQ");
                }
                *lock(&shared.consuming_from) = None;
                shared.metrics.amqp.up.set(0);
                broker.close().await;
                if start.elapsed() > SOUND_AFTER {
                    backoff = Backoff::default();
                }
            }
            Err(error) => tracing::warn!(cause = %error, "waiting for RabbitMQ"),
        }
        if shared.stopping.run_until_cancelled(backoff.wait()).await.is_none() {
            return;
        }
    }
}

pub struct Session {
    pub shared: Arc<Shared>,
    pub pool: Arc<Pool>,
    pub broker: Arc<Broker>,
    /// Told when this worker has put a job in the retry queue.
    pub suspects: Notify,
}

impl Session {
    /// `Ok` once the worker is stopping and holds nothing. At an error all that it holds is dropped,
    /// and the broker hands that out again.
    async fn run(self: Arc<Self>) -> Result<(), Error> {
        let channel = self.broker.channel().await?;
        // Not global: that would close the connection to a quorum queue.
        self.broker.patiently(channel.basic_qos(self.shared.prefetch, BasicQosOptions { global: false })).await?;
        let mut tasks = JoinSet::new();
        tasks.spawn(self.clone().watch_queues());
        let mut store_up = self.shared.store_up.subscribe();
        let mut intake: Option<Intake> = None;
        loop {
            let stopping = self.shared.stopping.is_cancelled();
            let wanted = *store_up.borrow_and_update() && !stopping;
            match &mut intake {
                None if wanted => intake = Some(self.open_intake(&channel).await?),
                None if stopping && tasks.is_empty() => return Ok(()),
                Some(intake) if !wanted && !intake.closing => self.close_intake(&channel, intake).await?,
                _ => {}
            }
            tokio::select! {
                Some(ended) = tasks.join_next() => ended.map_err(|_| Error::Broker("an internal error".into()))??,
                Some(delivery) = async { Some(intake.as_mut()?.consumer.next().await) } => match delivery {
                    Some(delivery) => drop(tasks.spawn(self.clone().handle(delivery?))),
                    None if intake.take().is_some_and(|intake| intake.closing) => {}
                    None => return Err(Error::Broker(format!("the broker ended the consumer of {}", queues::JOBS))),
                },
                _ = store_up.changed() => {}
                () = self.shared.stopping.cancelled(), if !stopping => {}
            }
        }
    }

    async fn open_intake(&self, channel: &Channel) -> Result<Intake, Error> {
        let options = BasicConsumeOptions::default();
        let consume = channel.basic_consume(queues::JOBS.into(), "".into(), options, FieldTable::default());
        let consumer = self.broker.patiently(consume).await?;
        *lock(&self.shared.consuming_from) = Some(self.broker.clone());
        tracing::info!("consuming");
        Ok(Intake { consumer, closing: false })
    }

    async fn close_intake(&self, channel: &Channel, intake: &mut Intake) -> Result<(), Error> {
        *lock(&self.shared.consuming_from) = None;
        intake.closing = true;
        self.broker.patiently(channel.basic_cancel(intake.consumer.tag(), BasicCancelOptions::default())).await?;
        tracing::info!("stopped consuming");
        Ok(())
    }

    /// Measures the queues, which also restores any that was deleted, and serves the retry queue. That
    /// has no consumer, because a job that waited here for its turn would be charged for others' crashes.
    async fn watch_queues(self: Arc<Self>) -> Result<(), Error> {
        let mut channel = self.broker.channel().await?;
        let Shared { metrics, stopping, store_up, .. } = &*self.shared;
        while !stopping.is_cancelled() {
            let mut suspects = 0;
            for name in queues::ALL {
                let queue = self.broker.inspect(&mut channel, name).await?;
                metrics.queue_messages.with_label_values(&[name]).set(queue.message_count().into());
                match name {
                    queues::JOBS => metrics.queue_consumers.set(queue.consumer_count().into()),
                    queues::RETRY => suspects = queue.message_count(),
                    _ => {}
                }
            }
            while suspects > 0 && *store_up.borrow() {
                let turn = self.pool.turn_alone().await;
                if stopping.is_cancelled() {
                    break;
                }
                let Some(delivery) = self.broker.take(&channel, queues::RETRY).await? else { break };
                self.handle_alone(delivery, turn).await?;
            }
            tokio::select! {
                () = tokio::time::sleep(LOOK_INTERVAL.mul_f64(0.5 + fastrand::f64())) => {}
                () = self.suspects.notified() => {}
                () = stopping.cancelled() => {}
            }
        }
        Ok(())
    }
}

struct Intake {
    consumer: Consumer,
    /// It has been cancelled, and yields only what was already on its way.
    closing: bool,
}
