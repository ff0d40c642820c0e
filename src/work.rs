//! Work that can be watched and stopped from another thread.
//!
//! Stopped work unwinds at its next [`check`], which every deep recursion makes. It works on a copy of the state, so
//! the copy is simply dropped, and no function has to pass the news on.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// As much as a program's first thread has, and some more.
const STACK: usize = 16 << 20;

/// How far some long work has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Progress {
    #[default]
    Unknown,
    /// A run is at this step. It can end early and keep its steps.
    Step(u64),
    /// A file is being made. An animation has played so many of its commands.
    Exporting { done: usize, total: usize },
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Stoppable,
    Stopped,
    /// It has begun to change a file, and must finish.
    Committed,
    Ended,
}

/// The handle on one piece of work.
#[derive(Default)]
pub struct Control {
    stage: Mutex<Stage>,
    progress: Mutex<Progress>,
    is_asked_to_end: AtomicBool,
}

/// What stopped work unwinds with.
struct Stopped;

/// How many pieces of work have been stopped and have not ended yet. While none has, a check is one load.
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
    /// `None` if it was stopped.
    pub fn run<T>(self: &Arc<Control>, work: impl FnOnce() -> T) -> Option<T> {
        let outer = CURRENT.replace(Some(Arc::clone(self)));
        let result = catch_unwind(AssertUnwindSafe(|| {
            check();
            work()
        }));
        CURRENT.set(outer);
        IS_WHOLE.set(false);
        let was_stopped = std::mem::replace(&mut *locked(&self.stage), Stage::Ended) == Stage::Stopped;
        UNWINDING.fetch_sub(usize::from(was_stopped), Relaxed);
        match result {
            Err(panic) if !panic.is::<Stopped>() => resume_unwind(panic),
            result => result.ok().filter(|_| !was_stopped),
        }
    }

    /// False if it is too late, and the work will give its result.
    pub fn stop(&self) -> bool {
        let mut stage = locked(&self.stage);
        if *stage == Stage::Stoppable {
            *stage = Stage::Stopped;
            UNWINDING.fetch_add(1, Relaxed);
        }
        *stage == Stage::Stopped
    }

    /// Asks a run to end at the step that it has come to. False if it has been asked before.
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

/// The same, and from here on the work cannot be stopped.
pub fn commit() {
    go_on_as(Stage::Committed);
}

#[cold]
fn go_on_as(next: Stage) {
    let stage = with_current(|control| {
        let mut stage = locked(&control.stage);
        if *stage == Stage::Stoppable {
            *stage = next;
        }
        *stage
    });
    if stage == Some(Stage::Stopped) {
        resume_unwind(Box::new(Stopped));
    }
}

/// Says how far this thread's work has come. False if it is asked to end there.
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

/// Work that must be done whole or not at all, such as playing a recording. A run in it is never ended early.
pub fn whole<T>(work: impl FnOnce() -> T) -> T {
    let outer = IS_WHOLE.replace(true);
    let result = work();
    IS_WHOLE.set(outer);
    result
}

/// A thread that does one piece of work after another. It ends once it is dropped and idle.
pub struct Worker(Sender<Box<dyn FnOnce() + Send>>);

impl Worker {
    pub fn new() -> std::io::Result<Worker> {
        let (sender, jobs) = channel::<Box<dyn FnOnce() + Send>>();
        std::thread::Builder::new().stack_size(STACK).spawn(move || jobs.into_iter().for_each(|job| job()))?;
        Ok(Worker(sender))
    }

    /// `then` gets the result, or `None` if the work was stopped.
    pub fn start<T>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
        then: impl FnOnce(Option<T>) + Send + 'static,
    ) -> Arc<Control> {
        let control = Arc::new(Control::default());
        let own = Arc::clone(&control);
        // The thread lives as long as this sender does.
        self.0.send(Box::new(move || then(own.run(work)))).unwrap_or(());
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
            crate::limit::deep(|| has_gone_on = true)
        });
        assert!(result.is_none() && !has_gone_on);

        let control = Arc::new(Control::default());
        let result = control.run(|| {
            commit();
            (control.stop(), check())
        });
        assert_eq!(result, Some((false, ())));
    }
}
