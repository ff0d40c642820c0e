//! The end of a program that the system refuses memory. It gives the terminal back and says so, and does not abort.

use std::io::Write;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

const MESSAGE: &str = "error: out of memory: this needs more than the system allows the process\n";
/// The status of input that is past a limit.
const STATUS: i32 = 2;

static BEFORE_THE_END: OnceLock<fn()> = OnceLock::new();

/// Has something put right before the message is written.
pub fn before_the_end(put_right: fn()) {
    BEFORE_THE_END.get_or_init(|| put_right);
}

/// An allocator must not unwind, so no work can be dropped to make room.
#[cold]
pub fn out_of_memory() -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if IS_ENDING.swap(true, SeqCst) {
        // Another thread is ending the program, unless it was that very work that failed.
        std::thread::sleep(Duration::from_secs(1));
    } else if let Some(put_right) = BEFORE_THE_END.get() {
        put_right();
    }
    std::io::stderr().write_all(MESSAGE.as_bytes()).unwrap_or(());
    std::process::exit(STATUS)
}

/// A new segment of stack does not come from the allocator, and `stacker` panics if it gets none.
pub fn watch_the_stack() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match panic.payload_as_str() {
        Some(message) if message.contains("failed to allocate stack") => out_of_memory(),
        _ => report(panic),
    }));
}
