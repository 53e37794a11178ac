//! The threads that repair. They are not tokio's, so no job can starve a heartbeat or delay an exit.

use std::sync::{Arc, Mutex, mpsc};
use std::time::Instant;

use lapin::message::Delivery;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};

use super::answer::{Answer, Answerer, Order};
use super::{Shared, spawn_thread};
use crate::fleet::{Error, Store, lock};

/// The right to run. It lasts while the thread is at work, even if the delivery is long gone.
#[derive(Clone)]
pub struct Turn {
    _permit: Option<Arc<OwnedSemaphorePermit>>,
}

struct Task {
    delivery: Arc<Delivery>,
    order: Order,
    answer: oneshot::Sender<Answer>,
    _turn: Turn,
}

pub struct Pool {
    tasks: mpsc::Sender<Task>,
    turns: Arc<Semaphore>,
    turn_count: u32,
}

impl Pool {
    pub fn start(shared: &Arc<Shared>) -> Result<Pool, Error> {
        let (tasks, receiver) = mpsc::channel();
        let receiver = Arc::new(Mutex::new(receiver));
        for thread in 0..shared.threads {
            let receiver = receiver.clone();
            let store = Store::new(&shared.options.redis)?;
            spawn_thread("repair", shared, move |shared| work(&shared, thread, store, &receiver))?;
        }
        // Two for each thread, so that its next job is waiting when it ends one.
        let turn_count = 2 * shared.threads;
        Ok(Pool { tasks, turns: Arc::new(Semaphore::new(turn_count)), turn_count: turn_count as u32 })
    }

    pub async fn turn(&self) -> Turn {
        self.take_turns(1).await
    }

    /// Waits for the jobs that came before, and keeps out those that come after.
    pub async fn turn_alone(&self) -> Turn {
        self.take_turns(self.turn_count).await
    }

    /// `None` if the job has to wait: Redis is away, or the worker is closing.
    pub async fn run(&self, delivery: Arc<Delivery>, order: Order, turn: Turn) -> Option<Answer> {
        let (answer, answered) = oneshot::channel();
        self.tasks.send(Task { delivery, order, answer, _turn: turn }).ok()?;
        answered.await.ok()
    }

    async fn take_turns(&self, count: u32) -> Turn {
        Turn { _permit: self.turns.clone().acquire_many_owned(count).await.ok().map(Arc::new) }
    }
}

fn work(shared: &Arc<Shared>, thread: usize, store: Store, tasks: &Mutex<mpsc::Receiver<Task>>) {
    let mut answerer = Answerer::new(shared.clone(), store);
    loop {
        let Ok(task) = lock(tasks).recv() else { return };
        // Each job would otherwise wait out the timeout of a Redis that is known to be away.
        if task.answer.is_closed() || shared.closing.is_cancelled() || !*shared.store_up.borrow() {
            continue;
        }
        let start = Instant::now();
        shared.watchdog.note(thread, Some(start));
        let outcome = answerer.answer(&task.delivery.data, task.order);
        shared.watchdog.note(thread, None);
        match outcome {
            Ok(answer) => {
                shared.metrics.duration.observe(start.elapsed().as_secs_f64());
                let _ = task.answer.send(answer);
            }
            Err(error) => shared.report_store(Err(error)),
        }
    }
}
