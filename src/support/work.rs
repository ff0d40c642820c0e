//! This module runs work that another thread can watch and stop.
//!
//! Stopped work unwinds, as a panic does, at its next call of [`unwind_if_stopped`], which every deep recursion calls.
//! The work changes only a copy of the program's state, so the unwinding just drops that copy, and no function has to
//! return an error for being stopped.
//!
//! A *run* is work that takes many reduction steps in a row. Besides being stopped, a run can be *asked to end*: it
//! then returns normally, with the steps that it has taken so far.

use std::cell::{Cell, RefCell};
use std::error::Error;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A worker's stack is somewhat larger than that of a program's main thread.
const WORKER_STACK_BYTES: usize = 16 << 20;

/// How far some long work has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Progress {
    #[default]
    Unknown,
    /// A run has taken this many steps.
    Step(u64),
    /// A file is being exported. For an animation, `done` of its `total` screens have been drawn.
    Exporting { done: usize, total: usize },
}

/// Whether a piece of work can still be stopped, has been stopped, or is over.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Stoppable,
    Stopped,
    /// The work has begun to change a file, and must finish.
    Unstoppable,
    Ended,
}

/// A handle through which other threads watch or stop one piece of work.
#[derive(Default)]
pub struct WorkHandle {
    stage: Mutex<Stage>,
    progress: Mutex<Progress>,
    is_asked_to_end: AtomicBool,
    /// The larger work that this work is a part of. Stopping the larger work stops this part too.
    outer: Option<Arc<WorkHandle>>,
}

/// The payload with which stopped work unwinds.
struct Stopped;

/// How many pieces of work have been stopped and have not ended yet. While this is zero, `unwind_if_stopped` is one
/// atomic load.
static STOPPED_COUNT: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// The handle of the work that this thread is doing, if any.
    static CURRENT: RefCell<Option<Arc<WorkHandle>>> = const { RefCell::new(None) };
    /// Whether this thread is inside a call of `run_to_end`.
    static MUST_RUN_TO_END: Cell<bool> = const { Cell::new(false) };
}

/// Locks a mutex even if it is poisoned. Work unwinds only where it checks for being stopped, and never in the middle
/// of changing the guarded value, so that value is still consistent.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl WorkHandle {
    /// Makes a handle for a part of the work that this thread is doing. Stopping the whole work stops the part, but
    /// stopping the part lets the rest go on.
    pub fn for_part() -> Arc<WorkHandle> {
        let mut part = WorkHandle::default();
        part.outer = CURRENT.with_borrow(Clone::clone);
        Arc::new(part)
    }

    /// Does all of the work on this thread, and marks it as ended. Returns `None` if the work was stopped.
    pub fn run<T>(self: &Arc<WorkHandle>, work: impl FnOnce() -> T) -> Option<T> {
        let result = self.run_share(work);
        let was_stopped = self.end();
        result.filter(|_| !was_stopped)
    }

    /// Does one share of the work, while other threads may do other shares. Returns `None` if the work was stopped.
    pub fn run_share<T>(self: &Arc<WorkHandle>, share: impl FnOnce() -> T) -> Option<T> {
        let previous_handle = CURRENT.replace(Some(Arc::clone(self)));
        let result = catch_unwind(AssertUnwindSafe(|| {
            unwind_if_stopped();
            share()
        }));
        CURRENT.set(previous_handle);
        // Work that unwinds out of `run_to_end` leaves this flag set.
        MUST_RUN_TO_END.set(false);
        match result {
            // A real panic is passed on.
            Err(panic) if !panic.is::<Stopped>() => resume_unwind(panic),
            result => result.ok(),
        }
    }

    /// Marks the work as ended, and returns whether it had been stopped.
    fn end(&self) -> bool {
        let was_stopped = std::mem::replace(&mut *locked(&self.stage), Stage::Ended) == Stage::Stopped;
        STOPPED_COUNT.fetch_sub(usize::from(was_stopped), Relaxed);
        was_stopped
    }

    /// Whether this work, or the larger work that it is a part of, has been stopped.
    pub fn is_stopped(&self) -> bool {
        *locked(&self.stage) == Stage::Stopped || self.outer.as_ref().is_some_and(|outer| outer.is_stopped())
    }

    /// Stops the work. Returns false if the work has already become unstoppable or ended, and so will give its result.
    pub fn stop(&self) -> bool {
        let mut stage = locked(&self.stage);
        if *stage == Stage::Stoppable {
            *stage = Stage::Stopped;
            STOPPED_COUNT.fetch_add(1, Relaxed);
        }
        *stage == Stage::Stopped
    }

    /// Asks a run of reduction steps to end after its current step. Returns false if the run has been asked before.
    pub fn ask_to_end(&self) -> bool {
        !self.is_asked_to_end.swap(true, Relaxed)
    }

    pub fn is_asked_to_end(&self) -> bool {
        self.is_asked_to_end.load(Relaxed)
    }

    pub fn progress(&self) -> Progress {
        *locked(&self.progress)
    }
}

impl Drop for WorkHandle {
    fn drop(&mut self) {
        self.end();
    }
}

/// Calls `act` on the handle of this thread's work. Returns `None` if the thread is doing no such work.
fn with_current<T>(act: impl FnOnce(&WorkHandle) -> T) -> Option<T> {
    CURRENT.with_borrow(|current| current.as_deref().map(act))
}

/// Unwinds if this thread's work has been stopped.
#[inline]
pub fn unwind_if_stopped() {
    if STOPPED_COUNT.load(Relaxed) > 0 {
        // Entering `Stoppable` leaves the stage as it is, so this call only checks for a stop.
        unwind_or_enter_stage(Stage::Stoppable);
    }
}

/// Unwinds if this thread's work has been stopped, and otherwise makes it unstoppable from here on.
pub fn become_unstoppable() {
    unwind_or_enter_stage(Stage::Unstoppable);
}

/// Unwinds if this thread's work has been stopped. Work that is still stoppable moves to the stage `next`.
#[cold]
fn unwind_or_enter_stage(next: Stage) {
    let is_stopped = with_current(|handle| {
        let mut stage = locked(&handle.stage);
        if *stage == Stage::Stoppable {
            *stage = next;
        }
        drop(stage);
        handle.is_stopped()
    });
    if is_stopped == Some(true) {
        resume_unwind(Box::new(Stopped));
    }
}

/// Reports how far this thread's work has come. Returns false if the work is asked to end there.
pub fn report(progress: Progress) -> bool {
    unwind_if_stopped();
    if MUST_RUN_TO_END.get() {
        return true;
    }
    let goes_on = with_current(|handle| {
        *locked(&handle.progress) = progress;
        !handle.is_asked_to_end()
    });
    goes_on.unwrap_or(true)
}

/// Does work that is useless if it ends early, such as playing a recording. Any run of steps inside this work reports
/// no progress, and ignores [`WorkHandle::ask_to_end`]. The work can still be stopped.
pub fn run_to_end<T>(work: impl FnOnce() -> T) -> T {
    let was_running_to_end = MUST_RUN_TO_END.replace(true);
    let result = work();
    MUST_RUN_TO_END.set(was_running_to_end);
    result
}

/// Whether this thread is inside a call of [`run_to_end`].
pub fn must_run_to_end() -> bool {
    MUST_RUN_TO_END.get()
}

fn thread_refused_error(cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("the system refuses another thread, for want of memory or by a limit on them: {cause}"))
}

/// Starts a thread that nobody waits for.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new().spawn(work).map(drop).map_err(thread_refused_error)
}

/// Starts rayon's pool of threads, and returns an error if the system refuses a thread. Left to itself, rayon starts
/// the pool at the first parallel iterator, and panics on such a refusal.
pub fn start_pool() -> io::Result<()> {
    match rayon::ThreadPoolBuilder::new().build_global() {
        // An error without a `source` only says that the pool has already been started, which is no failure.
        Err(error) if error.source().is_some() => Err(thread_refused_error(error)),
        _ => Ok(()),
    }
}

/// A thread that does one piece of work after another. Once this handle is dropped, the thread finishes its queue and
/// ends.
pub struct Worker(Sender<Box<dyn FnOnce() + Send>>);

impl Worker {
    pub fn new() -> io::Result<Worker> {
        let (sender, jobs) = channel::<Box<dyn FnOnce() + Send>>();
        let work = move || jobs.into_iter().for_each(|job| job());
        std::thread::Builder::new().stack_size(WORKER_STACK_BYTES).spawn(work).map_err(thread_refused_error)?;
        Ok(Worker(sender))
    }

    /// Queues a piece of work. `then` gets its result, or `None` if the work was stopped.
    pub fn start<T>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
        then: impl FnOnce(Option<T>) + Send + 'static,
    ) -> Arc<WorkHandle> {
        let handle = Arc::new(WorkHandle::default());
        let workers_handle = Arc::clone(&handle);
        // Sending cannot fail, because the thread keeps receiving until this sender is dropped.
        self.0.send(Box::new(move || then(workers_handle.run(work)))).unwrap_or(());
        handle
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stopped_work_ends_at_its_next_check_unless_it_has_become_unstoppable() {
        let handle = Arc::new(WorkHandle::default());
        let mut has_gone_on = false;
        let result = handle.run(|| {
            assert!(handle.stop());
            crate::support::limit::with_stack_guard(|| has_gone_on = true)
        });
        assert!(result.is_none() && !has_gone_on);

        let handle = Arc::new(WorkHandle::default());
        let result = handle.run(|| {
            become_unstoppable();
            (handle.stop(), unwind_if_stopped())
        });
        assert_eq!(result, Some((false, ())));
    }

    #[test]
    fn inner_work_stops_with_the_outer_but_not_the_other_way_round() {
        let outer = Arc::new(WorkHandle::default());
        let [first, second] = outer.run_share(|| [WorkHandle::for_part(), WorkHandle::for_part()]).unwrap();
        first.stop();
        assert_eq!([first.run_share(|| 1), second.run_share(|| 2), outer.run_share(|| 3)], [None, Some(2), Some(3)]);
        outer.stop();
        assert_eq!(second.run_share(|| 2), None);
    }
}
