//! Lets a signal such as Ctrl-C stop the work of a long command, which can then still print its results so far.

use crate::support::work::{self, WorkHandle};
use signal_hook::consts::{SIGINT, SIGTERM};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

/// A process that is ended by a signal exits with this number plus the signal's number.
pub const SIGNAL_EXIT_BASE: i32 = 128;
/// How often the polling thread looks for a signal.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

/// Lets SIGINT and SIGTERM stop the work that runs under `handle`. The returned number is 0 until a signal comes, and
/// is then the signal's number.
pub fn stop_at_a_signal(handle: Arc<WorkHandle>) -> std::io::Result<Arc<AtomicUsize>> {
    let received_signal = Arc::new(AtomicUsize::new(0));
    let is_signalled = Arc::new(AtomicBool::new(false));
    for signal_number in [SIGINT, SIGTERM] {
        // A second signal ends the process at once, without a report.
        signal_hook::flag::register_conditional_shutdown(
            signal_number,
            SIGNAL_EXIT_BASE + signal_number,
            Arc::clone(&is_signalled),
        )?;
        signal_hook::flag::register_usize(signal_number, Arc::clone(&received_signal), signal_number as usize)?;
        signal_hook::flag::register(signal_number, Arc::clone(&is_signalled))?;
    }
    // Stopping the work takes a lock, which a signal handler must not do, so a thread polls the flag.
    work::spawn(move || {
        while !is_signalled.load(SeqCst) {
            std::thread::sleep(SIGNAL_INTERVAL);
        }
        handle.stop();
    })?;
    Ok(received_signal)
}
