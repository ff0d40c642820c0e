//! This module runs work that another thread can watch and stop.
//!
//! Stopped work unwinds at its next [`check`], which every deep recursion makes. The work changes only a copy of the
//! state, so that copy is simply dropped, and no function has to return an error for it.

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
    /// A run is at this step. It can end early and keep its steps.
    Step(u64),
    /// A file is being exported. For an animation, `done` of its `total` commands have been played.
    Exporting { done: usize, total: usize },
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Stoppable,
    Stopped,
    /// The work has begun to change a file, and must finish.
    Committed,
    Ended,
}

/// The handle on one piece of work.
#[derive(Default)]
pub struct Control {
    stage: Mutex<Stage>,
    progress: Mutex<Progress>,
    is_asked_to_end: AtomicBool,
    /// The larger work that this work is a part of. Stopping the larger work stops this part too.
    outer: Option<Arc<Control>>,
}

/// The payload with which stopped work unwinds.
struct Stopped;

/// How many pieces of work have been stopped and have not ended yet. While this is zero, a check is one atomic load.
static UNWINDING: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static CURRENT: RefCell<Option<Arc<Control>>> = const { RefCell::new(None) };
    static IS_WHOLE: Cell<bool> = const { Cell::new(false) };
}

/// Work is stopped only between changes, so what a lock guards is whole even if its last holder unwound.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Control {
    /// The handle on a part of the work that this thread is doing. The part stops with the whole, and also by itself.
    pub fn for_part() -> Arc<Control> {
        let mut part = Control::default();
        part.outer = CURRENT.with_borrow(Clone::clone);
        Arc::new(part)
    }

    /// Does the whole work. Returns `None` if it was stopped.
    pub fn run<T>(self: &Arc<Control>, work: impl FnOnce() -> T) -> Option<T> {
        let result = self.run_share(work);
        let was_stopped = self.end();
        result.filter(|_| !was_stopped)
    }

    /// Does one share of the work, while other threads may do other shares. Returns `None` if it was stopped.
    pub fn run_share<T>(self: &Arc<Control>, share: impl FnOnce() -> T) -> Option<T> {
        let earlier = CURRENT.replace(Some(Arc::clone(self)));
        let result = catch_unwind(AssertUnwindSafe(|| {
            check();
            share()
        }));
        CURRENT.set(earlier);
        IS_WHOLE.set(false);
        match result {
            Err(panic) if !panic.is::<Stopped>() => resume_unwind(panic),
            result => result.ok(),
        }
    }

    /// Marks the work as ended, and returns whether it had been stopped.
    fn end(&self) -> bool {
        let was_stopped = std::mem::replace(&mut *locked(&self.stage), Stage::Ended) == Stage::Stopped;
        UNWINDING.fetch_sub(usize::from(was_stopped), Relaxed);
        was_stopped
    }

    pub fn is_stopped(&self) -> bool {
        *locked(&self.stage) == Stage::Stopped || self.outer.as_ref().is_some_and(|outer| outer.is_stopped())
    }

    /// Stops the work. Returns false if it is too late, and the work will give its result.
    pub fn stop(&self) -> bool {
        let mut stage = locked(&self.stage);
        if *stage == Stage::Stoppable {
            *stage = Stage::Stopped;
            UNWINDING.fetch_add(1, Relaxed);
        }
        *stage == Stage::Stopped
    }

    /// Asks a run to end at the step that it has come to. Returns false if it has been asked before.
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

impl Drop for Control {
    fn drop(&mut self) {
        self.end();
    }
}

fn with_current<T>(act: impl FnOnce(&Control) -> T) -> Option<T> {
    CURRENT.with_borrow(|current| current.as_deref().map(act))
}

/// Unwinds if this thread's work has been stopped.
#[inline]
pub fn check() {
    if UNWINDING.load(Relaxed) > 0 {
        go_on_as(Stage::Stoppable);
    }
}

/// Unwinds if this thread's work has been stopped, and otherwise makes it unstoppable from here on.
pub fn commit() {
    go_on_as(Stage::Committed);
}

#[cold]
fn go_on_as(next: Stage) {
    let is_stopped = with_current(|control| {
        let mut stage = locked(&control.stage);
        if *stage == Stage::Stoppable {
            *stage = next;
        }
        drop(stage);
        control.is_stopped()
    });
    if is_stopped == Some(true) {
        resume_unwind(Box::new(Stopped));
    }
}

/// Reports how far this thread's work has come. Returns false if the work is asked to end there.
pub fn report(progress: Progress) -> bool {
    check();
    if IS_WHOLE.get() {
        return true;
    }
    let goes_on = with_current(|control| {
        *locked(&control.progress) = progress;
        !control.is_asked_to_end()
    });
    goes_on.unwrap_or(true)
}

/// Does work that must be done whole or not at all, such as playing a recording. No run in it is ended early.
pub fn whole<T>(work: impl FnOnce() -> T) -> T {
    let outer = IS_WHOLE.replace(true);
    let result = work();
    IS_WHOLE.set(outer);
    result
}

/// Whether this thread's work must be done [`whole`].
pub fn must_be_whole() -> bool {
    IS_WHOLE.get()
}

fn no_thread(cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("the system refuses another thread, for want of memory or by a limit on them: {cause}"))
}

/// Starts a thread that nobody waits for.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new().spawn(work).map(drop).map_err(no_thread)
}

/// Starts the threads of parallel iterators. If the first such iterator had to start them, a failure would be a panic.
pub fn start_pool() -> io::Result<()> {
    match rayon::ThreadPoolBuilder::new().build_global() {
        // The one error that has no cause is that the pool is there already.
        Err(error) if error.source().is_some() => Err(no_thread(error)),
        _ => Ok(()),
    }
}

/// A thread that does one piece of work after another. It ends once it is dropped and idle.
pub struct Worker(Sender<Box<dyn FnOnce() + Send>>);

impl Worker {
    pub fn new() -> io::Result<Worker> {
        let (sender, jobs) = channel::<Box<dyn FnOnce() + Send>>();
        let work = move || jobs.into_iter().for_each(|job| job());
        std::thread::Builder::new().stack_size(WORKER_STACK_BYTES).spawn(work).map_err(no_thread)?;
        Ok(Worker(sender))
    }

    /// Queues a piece of work. `then` gets its result, or `None` if the work was stopped.
    pub fn start<T>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
        then: impl FnOnce(Option<T>) + Send + 'static,
    ) -> Arc<Control> {
        let control = Arc::new(Control::default());
        let in_worker = Arc::clone(&control);
        // The thread lives as long as this sender does.
        self.0.send(Box::new(move || then(in_worker.run(work)))).unwrap_or(());
        control
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stopped_work_ends_at_its_next_check_unless_it_has_committed() {
        let control = Arc::new(Control::default());
        let mut has_gone_on = false;
        let result = control.run(|| {
            assert!(control.stop());
            crate::support::limit::deep(|| has_gone_on = true)
        });
        assert!(result.is_none() && !has_gone_on);

        let control = Arc::new(Control::default());
        let result = control.run(|| {
            commit();
            (control.stop(), check())
        });
        assert_eq!(result, Some((false, ())));
    }

    #[test]
    fn inner_work_stops_with_the_outer_but_not_the_other_way_round() {
        let outer = Arc::new(Control::default());
        let [first, second] = outer.run_share(|| [Control::for_part(), Control::for_part()]).unwrap();
        first.stop();
        assert_eq!([first.run_share(|| 1), second.run_share(|| 2), outer.run_share(|| 3)], [None, Some(2), Some(3)]);
        outer.stop();
        assert_eq!(second.run_share(|| 2), None);
    }
}
