//! This module sets a budget of memory for background work, and ends the program when the system refuses it memory.

use std::io::Write;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

const OUT_OF_MEMORY_MESSAGE: &str = "error: out of memory: this needs more than the system allows the process\n";
/// The exit status is the same as for input that is past a limit.
const EXIT_STATUS: i32 = 2;
const STACK_FAILURE_MESSAGES: [&str; 2] = ["failed to allocate stack", "failed to allocate an alternative stack"];

/// Work can be past its budget only while the process holds more bytes than this.
const CEILING: usize = 600 << 20;
/// Work may always add this many bytes, so that small work still gets done in a process that holds a lot.
const ALLOWANCE: usize = 64 << 20;

/// If the user has opened a large term, the ceiling rises to this many bytes for each of its nodes.
const BYTES_PER_NODE: usize = 2000;

static OPENED_NODES: AtomicUsize = AtomicUsize::new(0);

/// Raises the ceiling for a term that the user has opened. The budget is meant for terms that run away, and a user who
/// opens a large term wants its panes, whatever they take.
pub fn allow_for_opened_term(nodes: usize) {
    OPENED_NODES.store(nodes, SeqCst);
}

/// The memory that one piece of work may take. The system does the counting, so both heap and stack are charged,
/// whichever code uses them.
#[derive(Clone, Copy)]
pub struct Budget {
    most: usize,
}

fn resident_bytes() -> usize {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
}

impl Budget {
    /// The budget of work that starts now.
    pub fn starting_now() -> Budget {
        let ceiling = CEILING.max(OPENED_NODES.load(SeqCst).saturating_mul(BYTES_PER_NODE));
        Budget { most: ceiling.max(resident_bytes() + ALLOWANCE) }
    }

    pub fn is_spent(self) -> bool {
        resident_bytes() > self.most
    }
}

static CLEAN_UP: OnceLock<fn()> = OnceLock::new();

/// Registers a function, such as one that restores the terminal, to run before `out_of_memory` writes its message.
pub fn before_the_end(clean_up: fn()) {
    CLEAN_UP.get_or_init(|| clean_up);
}

/// Gives the terminal back, says why the program ends, and ends it. An allocator must not unwind, so no work can be
/// dropped to make room.
#[cfg(not(target_family = "wasm"))]
#[cold]
pub fn out_of_memory() -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if IS_ENDING.swap(true, SeqCst) {
        // Another thread is ending the program, so wait for it. The wait is bounded, since the clean-up itself may be
        // what ran out of memory.
        std::thread::sleep(Duration::from_secs(1));
    } else if let Some(clean_up) = CLEAN_UP.get() {
        clean_up();
    }
    std::io::stderr().write_all(OUT_OF_MEMORY_MESSAGE.as_bytes()).unwrap_or(());
    // The usual exit runs handlers that take locks and allocate, and this thread may be inside the allocator.
    signal_hook::low_level::exit(EXIT_STATUS)
}

/// Makes a failure to allocate a stack end the program as `out_of_memory` does. Stacks do not come from the allocator:
/// `stacker` panics if it gets no new segment, and so does a new thread that gets no stack for its signals.
#[cfg(not(target_family = "wasm"))]
pub fn watch_the_stack() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match panic.payload_as_str() {
        Some(message) if STACK_FAILURE_MESSAGES.iter().any(|words| message.contains(words)) => out_of_memory(),
        _ => report(panic),
    }));
}
