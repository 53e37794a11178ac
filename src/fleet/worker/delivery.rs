//! One delivery, from its arrival to its acknowledgement.
//!
//! A job is acknowledged only when the broker has confirmed its reply, or a copy of it in another queue.

use std::sync::Arc;
use std::time::{Duration, Instant};

use lapin::message::Delivery;
use prometheus::IntGauge;

use super::answer::{Answer, Order};
use super::pool::Turn;
use super::session::Session;
use crate::fleet::queues::{self, Envelope};
use crate::fleet::{Backoff, Error};

/// How long a job keeps its place here while Redis is away. After that another worker may do better.
const HOLD: Duration = Duration::from_secs(10);

impl Session {
    /// A delivery from the queue of jobs.
    pub async fn handle(self: Arc<Self>, delivery: Delivery) -> Result<(), Error> {
        let (metrics, closing) = (&self.shared.metrics, &self.shared.closing);
        let _in_flight = InFlight::count(&metrics.in_flight);
        let envelope = Envelope { crashes: 0, cause: None, ..Envelope::of(&delivery) };
        if delivery.redelivered {
            self.broker.pass_on(&delivery, &envelope, queues::RETRY).await?;
            metrics.redeliveries.inc();
            self.suspects.notify_one();
            return Ok(());
        }
        if let Some(sent) = envelope.sent {
            metrics.queue_wait.observe(queues::since_epoch().saturating_sub(sent).as_secs_f64());
        }
        let delivery = Arc::new(delivery);
        let mut backoff = Backoff::default();
        let mut held_since = None;
        while self.store_is_usable(&mut held_since).await
            && let Some(turn) = closing.run_until_cancelled(self.pool.turn()).await
        {
            if let Some(answer) = self.pool.run(delivery.clone(), Order::Run, turn).await {
                return self.finish(&delivery, &envelope, answer).await;
            }
            held_since.get_or_insert_with(Instant::now);
            closing.run_until_cancelled(backoff.wait()).await;
        }
        // A fresh copy, because a refusal would count as a delivery and make the job a suspect.
        self.broker.pass_on(&delivery, &envelope, queues::JOBS).await
    }

    /// A delivery from the retry queue. Nothing else runs until `turn` is dropped.
    pub async fn handle_alone(&self, delivery: Delivery, turn: Turn) -> Result<(), Error> {
        let metrics = &self.shared.metrics;
        let _in_flight = InFlight::count(&metrics.in_flight);
        let mut envelope = Envelope::of(&delivery);
        envelope.crashes = envelope.crashes.saturating_add(queues::earlier_deliveries(&delivery));
        let order = match envelope.crashes {
            _ if queues::has_expired(&delivery) => Order::Expire,
            crashes if crashes >= queues::TRIES_ALONE => Order::GiveUp { crashes },
            crashes => Order::RunAlone { crashes },
        };
        let delivery = Arc::new(delivery);
        let Some(answer) = self.pool.run(delivery.clone(), order, turn.clone()).await else {
            return self.broker.pass_on(&delivery, &envelope, queues::RETRY).await;
        };
        if let Order::GiveUp { crashes } = order {
            envelope.cause = Some(format!("its worker died {crashes} times while running it alone"));
            self.broker.send(queues::DEAD, &delivery.data, envelope.job_properties()).await?;
            metrics.dead_letters.inc();
            tracing::error!(job = answer.id, crashes, "dead letter");
        }
        self.finish(&delivery, &envelope, answer).await
    }

    async fn store_is_usable(&self, held_since: &mut Option<Instant>) -> bool {
        if held_since.is_some_and(|since| since.elapsed() > HOLD) {
            return false;
        }
        if *self.shared.store_up.borrow() {
            return true;
        }
        let end = *held_since.get_or_insert_with(Instant::now) + HOLD;
        let mut store_up = self.shared.store_up.subscribe();
        let back = tokio::time::timeout_at(end.into(), async { store_up.wait_for(|up| *up).await.is_ok() });
        matches!(self.shared.stopping.run_until_cancelled(back).await, Some(Ok(true)))
    }

    async fn finish(&self, delivery: &Delivery, envelope: &Envelope, answer: Answer) -> Result<(), Error> {
        let metrics = &self.shared.metrics;
        let start = Instant::now();
        let arrived = match envelope.reply_to.as_deref() {
            None | Some(queues::FEEDBACK) => false,
            Some(queue) => {
                // A reply must never be taken for a job.
                let arrived = !queues::ALL.contains(&queue)
                    && self.broker.offer(queue, &answer.json, envelope.reply_properties()).await.is_ok();
                metrics.unroutable_replies.inc_by((!arrived && self.broker.is_connected()).into());
                arrived
            }
        };
        if !arrived {
            self.broker.send(queues::FEEDBACK, &answer.json, envelope.reply_properties()).await?;
        }
        metrics.phases.reply.observe(start.elapsed().as_secs_f64());
        metrics.jobs.with_label_values(&[answer.status]).inc();
        let Answer { id, exercise, status, elapsed_ms, .. } = answer;
        tracing::info!(job = id, exercise, status, elapsed_ms, "answered");
        self.broker.acknowledge(delivery).await
    }
}

struct InFlight<'a>(&'a IntGauge);

impl InFlight<'_> {
    fn count(gauge: &IntGauge) -> InFlight<'_> {
        gauge.inc();
        InFlight(gauge)
    }
}

impl Drop for InFlight<'_> {
    fn drop(&mut self) {
        self.0.dec();
    }
}
