//! Stopping a long command with a signal, so that it can still report.

use crate::support::work::{self, Control};
use signal_hook::consts::{SIGINT, SIGTERM};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

/// A process that a signal ends exits with this, plus the signal's number.
pub const KILLED: i32 = 128;
/// How often a run looks for a signal.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

/// Lets SIGINT and SIGTERM stop some work. Gives the place where the signal's number will be.
pub fn stop_at_a_signal(control: Arc<Control>) -> std::io::Result<Arc<AtomicUsize>> {
    let signal = Arc::new(AtomicUsize::new(0));
    let has_come = Arc::new(AtomicBool::new(false));
    for number in [SIGINT, SIGTERM] {
        // A second signal does not wait for the report.
        signal_hook::flag::register_conditional_shutdown(number, KILLED + number, Arc::clone(&has_come))?;
        signal_hook::flag::register_usize(number, Arc::clone(&signal), number as usize)?;
        signal_hook::flag::register(number, Arc::clone(&has_come))?;
    }
    // To stop work takes a lock, which a signal's handler must not do.
    work::spawn(move || {
        while !has_come.load(SeqCst) {
            std::thread::sleep(SIGNAL_INTERVAL);
        }
        control.stop();
    })?;
    Ok(signal)
}
