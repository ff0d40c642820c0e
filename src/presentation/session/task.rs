//! Computes the values that the screen's panes need, each when it is first asked for. Quick work is done at once. Slow
//! work is done on another thread, and a later frame shows its result.
//!
//! The stepper can go on without such a value, so the work on another thread is given up if it exceeds its budget of
//! memory.

use super::CommandError;
use crate::support::memory::Budget;
use crate::support::work::{WorkHandle, Worker, locked};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, OnceLock};
use std::time::{Duration, Instant};

/// The thread on which a task runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TaskThread {
    /// The thread that asks for the value does quick work itself.
    Caller,
    /// This thread does all slow work except that of `Bounds`, so the other panes never wait for that search.
    Panes,
    /// This thread does the slow search for the longest reduction of a translated term.
    Bounds,
}

/// Chooses the thread for some work: the caller's own if `size` is at most `small`, and otherwise a background thread.
pub(super) fn thread_for_size(size: usize, small: usize) -> TaskThread {
    if size <= small { TaskThread::Caller } else { TaskThread::Panes }
}

/// Whether slow work is waited for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WaitPolicy {
    /// The caller waits for each value, so what is shown does not depend on timing.
    Waits,
    /// The caller gets `None` for a value that is not ready, and asks again in a later frame.
    Polls,
}

/// A type that has a value which means "the work was given up".
pub trait Abandonable: Send + Sync + 'static {
    fn abandoned() -> Self;
}

impl<T: Send + Sync + 'static> Abandonable for Option<T> {
    fn abandoned() -> Self {
        None
    }
}

impl<T: Send + Sync + 'static> Abandonable for Result<T, CommandError> {
    fn abandoned() -> Self {
        Err(CommandError::PastMemoryBudget)
    }
}

/// The part of a task that is shared with the thread that works on it.
struct Shared<T> {
    value: OnceLock<T>,
    /// What [`PaneTask::get`] returns once the work has been given up. With [`WaitPolicy::Waits`], `get` does the work
    /// again instead.
    abandoned: OnceLock<T>,
    work: Box<dyn Fn() -> T + Send + Sync>,
}

/// A value for a pane, which is computed when it is first asked for. Dropping the task stops its work.
pub struct PaneTask<T> {
    shared: Arc<Shared<T>>,
    thread: TaskThread,
    /// Stops the work. It is set once the work has been handed to another thread.
    handle: OnceLock<Arc<WorkHandle>>,
}

/// The numbers of tasks that have been handed to other threads, and that have ended there.
static BEGUN: AtomicUsize = AtomicUsize::new(0);
static ENDED: AtomicUsize = AtomicUsize::new(0);

/// The tasks that other threads are working on.
static UNDER_WAY: Mutex<Vec<(Arc<WorkHandle>, Budget)>> = Mutex::new(Vec::new());

/// Gives up each task that is past its budget of memory. A front end calls this often while tasks are under way.
pub fn stop_tasks_past_budget() {
    for (handle, _) in locked(&UNDER_WAY).iter().filter(|(_, budget)| budget.is_spent()) {
        handle.stop();
    }
}

impl<T: Abandonable> Shared<T> {
    /// Computes the value, unless [`stop_tasks_past_budget`] stops the work first.
    fn work_within_budget(&self) {
        let handle = WorkHandle::for_part();
        locked(&UNDER_WAY).push((Arc::clone(&handle), Budget::starting_now()));
        if handle.run(|| self.value.get_or_init(&self.work)).is_none() {
            self.abandoned.get_or_init(T::abandoned);
        }
        locked(&UNDER_WAY).retain(|(other, _)| !Arc::ptr_eq(other, &handle));
    }
}

/// How many tasks had ended on other threads when a frame was begun.
#[derive(Clone, Copy)]
pub struct TasksEnded(usize);

impl TasksEnded {
    pub fn now() -> TasksEnded {
        TasksEnded(ENDED.load(SeqCst))
    }

    /// Whether some task had not ended when the frame was begun, so that another frame should be drawn. It is not
    /// enough to ask whether a task is under way now: a pane may start a task and be drawn without its value, and the
    /// task may end before the frame does.
    pub fn may_have_missed_one(self) -> bool {
        BEGUN.load(SeqCst) > self.0
    }
}

/// Work on another thread starts after this delay, so that it does not compete for the processor with the frame that is
/// being drawn.
const DELAY_FOR_FRAME: Duration = Duration::from_millis(15);

fn delayed_for_frame(work: impl FnOnce()) -> impl FnOnce() {
    let due = Instant::now() + DELAY_FOR_FRAME;
    move || {
        std::thread::sleep(due.saturating_duration_since(Instant::now()));
        work();
    }
}

/// Frees a value on another thread, because freeing a large derivation takes longer than drawing a frame.
pub fn drop_in_background(value: impl Send + 'static) {
    static DROPPING_WORKER: LazyLock<Option<Worker>> = LazyLock::new(|| Worker::new().ok());
    if let Some(worker) = DROPPING_WORKER.as_ref() {
        worker.start(delayed_for_frame(move || drop(value)), drop);
    }
}

impl<T: Abandonable> PaneTask<T> {
    pub fn new(thread: TaskThread, work: impl Fn() -> T + Send + Sync + 'static) -> PaneTask<T> {
        PaneTask {
            shared: Arc::new(Shared { value: OnceLock::new(), abandoned: OnceLock::new(), work: Box::new(work) }),
            thread,
            handle: OnceLock::new(),
        }
    }

    /// The value, or `None` while it is being computed. A caller who waits always gets the value.
    pub fn get(&self, wait_policy: WaitPolicy) -> Option<&T> {
        static PANES: LazyLock<Option<Worker>> = LazyLock::new(|| Worker::new().ok());
        static BOUNDS: LazyLock<Option<Worker>> = LazyLock::new(|| Worker::new().ok());
        let worker = match (wait_policy, self.thread) {
            (WaitPolicy::Waits, _) | (_, TaskThread::Caller) => None,
            (_, TaskThread::Panes) => PANES.as_ref(),
            (_, TaskThread::Bounds) => BOUNDS.as_ref(),
        };
        let Some(worker) = worker else { return Some(self.shared.value.get_or_init(&self.shared.work)) };
        self.handle.get_or_init(|| {
            let shared = Arc::clone(&self.shared);
            BEGUN.fetch_add(1, SeqCst);
            worker.start(delayed_for_frame(move || shared.work_within_budget()), |_| {
                ENDED.fetch_add(1, SeqCst);
            })
        });
        self.shared.value.get().or(self.shared.abandoned.get())
    }
}

impl<T> Drop for PaneTask<T> {
    fn drop(&mut self) {
        self.handle.get().map(|handle| handle.stop());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_task_that_begins_and_ends_within_one_frame_asks_for_another() {
        let before = TasksEnded::now();
        let task = PaneTask::new(TaskThread::Panes, || Some(1));
        while task.get(WaitPolicy::Polls).is_none() || TasksEnded::now().may_have_missed_one() {
            std::thread::yield_now();
        }
        assert!(before.may_have_missed_one());
    }
}
