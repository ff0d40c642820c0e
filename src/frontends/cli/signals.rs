//! Stopping a long command with a signal, so that it can still report.

use crate::support::work::{self, Control};
use signal_hook::consts::{SIGINT, SIGTERM};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

/// A process that is ended by a signal exits with this number plus the signal's number.
pub const SIGNAL_EXIT_BASE: i32 = 128;
/// How often a run looks for a signal.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

/// Lets SIGINT and SIGTERM stop the work under `control`. Returns the cell that will hold the signal's number.
pub fn stop_at_a_signal(control: Arc<Control>) -> std::io::Result<Arc<AtomicUsize>> {
    let signal = Arc::new(AtomicUsize::new(0));
    let has_come = Arc::new(AtomicBool::new(false));
    for number in [SIGINT, SIGTERM] {
        // A second signal ends the process at once, without a report.
        signal_hook::flag::register_conditional_shutdown(number, SIGNAL_EXIT_BASE + number, Arc::clone(&has_come))?;
        signal_hook::flag::register_usize(number, Arc::clone(&signal), number as usize)?;
        signal_hook::flag::register(number, Arc::clone(&has_come))?;
    }
    // Stopping the work takes a lock, which a signal handler must not do, so a thread polls the flag.
    work::spawn(move || {
        while !has_come.load(SeqCst) {
            std::thread::sleep(SIGNAL_INTERVAL);
        }
        control.stop();
    })?;
    Ok(signal)
}
