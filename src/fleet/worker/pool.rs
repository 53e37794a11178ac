//! The threads that repair. They are not tokio's, so no job can starve a heartbeat or delay an exit.
//!
//! Waking the broker's thread, its socket and the broker for every single answer costs a third of a cheap
//! job. So while jobs are waiting, answers gather and leave together. An idle worker sends each at once.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use lapin::message::Delivery;
use tokio::sync::{Notify, OwnedSemaphorePermit, Semaphore, oneshot};

use super::answer::{Answer, Answerer, Order};
use super::{Shared, spawn_thread};
use crate::fleet::{Error, Store, lock};

/// The longest that an answer waits for others.
const LINGER: Duration = Duration::from_millis(20);

/// The right to run. It lasts while the thread is at work, even if the delivery is long gone.
#[derive(Clone)]
pub struct Turn {
    _permit: Option<Arc<OwnedSemaphorePermit>>,
}

struct Task {
    delivery: Arc<Delivery>,
    arrived: Instant,
    order: Order,
    answer: oneshot::Sender<Answer>,
    _turn: Turn,
}

#[derive(Default)]
struct Trays {
    waiting: VecDeque<Task>,
    done: Vec<(oneshot::Sender<Answer>, Answer)>,
}

pub struct Pool {
    shared: Arc<Shared>,
    trays: Mutex<Trays>,
    task_came: Condvar,
    answer_lingers: Notify,
    turns: Arc<Semaphore>,
}

impl Pool {
    pub fn start(shared: &Arc<Shared>) -> Result<Arc<Pool>, Error> {
        let pool = Arc::new(Pool {
            shared: shared.clone(),
            trays: Mutex::default(),
            task_came: Condvar::new(),
            answer_lingers: Notify::new(),
            turns: Arc::new(Semaphore::new(shared.prefetch.into())),
        });
        for thread in 0..shared.threads {
            let (pool, store) = (pool.clone(), Store::new(&shared.options.redis)?);
            spawn_thread("repair", shared, move |shared| pool.work(thread, Answerer::new(shared, store)))?;
        }
        tokio::spawn(pool.clone().end_lingering());
        tokio::spawn(pool.clone().release_at_closing());
        Ok(pool)
    }

    pub async fn turn(&self) -> Turn {
        self.take_turns(1).await
    }

    /// Waits for the jobs that came before, and keeps out those that come after.
    pub async fn turn_alone(&self) -> Turn {
        self.take_turns(self.shared.prefetch).await
    }

    /// `None` if the job has to wait: Redis is away, or the worker is closing.
    pub async fn run(&self, delivery: Arc<Delivery>, order: Order, turn: Turn) -> Option<Answer> {
        let (answer, answered) = oneshot::channel();
        lock(&self.trays).waiting.push_back(Task { delivery, arrived: Instant::now(), order, answer, _turn: turn });
        self.task_came.notify_one();
        answered.await.ok()
    }

    async fn take_turns(&self, count: u16) -> Turn {
        Turn { _permit: self.turns.clone().acquire_many_owned(count.into()).await.ok().map(Arc::new) }
    }

    async fn end_lingering(self: Arc<Self>) {
        loop {
            self.answer_lingers.notified().await;
            tokio::time::sleep(LINGER).await;
            self.hand_over();
        }
    }

    /// Other workers can have these jobs now, and need not wait for a long one here to end.
    async fn release_at_closing(self: Arc<Self>) {
        self.shared.closing.cancelled().await;
        lock(&self.trays).waiting.clear();
    }

    fn work(&self, thread: usize, mut answerer: Answerer) {
        let shared = &self.shared;
        loop {
            let task = self.next_task();
            // Each job would otherwise wait out the timeout of a Redis that is known to be away.
            if task.answer.is_closed() || shared.closing.is_cancelled() || !*shared.store_up.borrow() {
                continue;
            }
            let start = Instant::now();
            shared.watchdog.note(thread, Some(start));
            let outcome = answerer.answer(&task.delivery.data, task.arrived, task.order);
            shared.watchdog.note(thread, None);
            match outcome {
                Ok(answer) => {
                    shared.metrics.duration.observe(start.elapsed().as_secs_f64());
                    self.gather(task.answer, answer);
                }
                Err(error) => shared.report_store(Err(error)),
            }
        }
    }

    fn next_task(&self) -> Task {
        let mut trays = lock(&self.trays);
        loop {
            match trays.waiting.pop_front() {
                Some(task) => return task,
                None => trays = self.task_came.wait(trays).unwrap_or_else(PoisonError::into_inner),
            }
        }
    }

    /// Answers leave once they are as many as the waiting jobs, so that new jobs come before those run out.
    fn gather(&self, sender: oneshot::Sender<Answer>, answer: Answer) {
        let mut trays = lock(&self.trays);
        trays.done.push((sender, answer));
        let (done, waiting) = (trays.done.len(), trays.waiting.len());
        drop(trays);
        if done >= waiting {
            self.hand_over();
        } else if done == 1 {
            self.answer_lingers.notify_one();
        }
    }

    fn hand_over(&self) {
        let done = std::mem::take(&mut lock(&self.trays).done);
        for (sender, answer) in done {
            let _ = sender.send(answer);
        }
    }
}
