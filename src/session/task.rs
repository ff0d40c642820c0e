//! Values that are computed when first wanted: at once if that is quick, and else on another thread.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, LazyLock, OnceLock};

/// Each lane has a thread, so that a slow bound never holds up a derivation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lane {
    Here,
    Panes,
    Bounds,
}

/// It is given a way to ask whether anyone still wants the value.
type Work<T> = Box<dyn Fn(&dyn Fn() -> bool) -> T + Send + Sync>;

struct Shared<T> {
    value: OnceLock<T>,
    work: Work<T>,
    is_queued: AtomicBool,
}

pub struct Task<T> {
    shared: Arc<Shared<T>>,
    lane: Lane,
}

type Job = Box<dyn FnOnce() + Send>;

static PENDING: AtomicUsize = AtomicUsize::new(0);

/// Whether a screen that is drawn later may show more.
pub fn has_pending_tasks() -> bool {
    PENDING.load(SeqCst) > 0
}

fn worker() -> Sender<Job> {
    let (sender, jobs) = channel::<Job>();
    std::thread::spawn(move || {
        for job in jobs {
            job();
            PENDING.fetch_sub(1, SeqCst);
        }
    });
    sender
}

impl<T: Send + Sync + 'static> Task<T> {
    pub fn new(lane: Lane, work: impl Fn(&dyn Fn() -> bool) -> T + Send + Sync + 'static) -> Task<T> {
        Task {
            shared: Arc::new(Shared {
                value: OnceLock::new(),
                work: Box::new(work),
                is_queued: AtomicBool::new(false),
            }),
            lane,
        }
    }

    /// The value, or `None` while it is being worked on. A patient caller always gets it.
    pub fn get(&self, is_patient: bool) -> Option<&T> {
        static PANES: LazyLock<Sender<Job>> = LazyLock::new(worker);
        static BOUNDS: LazyLock<Sender<Job>> = LazyLock::new(worker);
        if is_patient || self.lane == Lane::Here {
            return Some(self.shared.value.get_or_init(|| (self.shared.work)(&|| true)));
        }
        if !self.shared.is_queued.swap(true, SeqCst) {
            let shared = Arc::clone(&self.shared);
            let job = move || {
                let is_wanted = || Arc::strong_count(&shared) > 1;
                if is_wanted() {
                    shared.value.get_or_init(|| (shared.work)(&is_wanted));
                }
            };
            PENDING.fetch_add(1, SeqCst);
            if if self.lane == Lane::Panes { &PANES } else { &BOUNDS }.send(Box::new(job)).is_err() {
                PENDING.fetch_sub(1, SeqCst);
            }
        }
        self.shared.value.get()
    }
}
