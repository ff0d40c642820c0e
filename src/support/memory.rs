//! This module sets a budget of memory for background work, and ends the program when an allocation fails.

use std::io::Write;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

const OUT_OF_MEMORY_MESSAGE: &str = "error: out of memory: this needs more than the system allows the process\n";
/// The exit status is the same as for input that is past a limit.
const EXIT_STATUS: i32 = 2;
/// A panic whose message has one of these phrases means that there was no memory for a stack.
const STACK_FAILURE_MESSAGES: [&str; 2] = ["failed to allocate stack", "failed to allocate an alternative stack"];

/// Background work may always go on until the whole process holds this many bytes.
const CEILING_BYTES: usize = 600 << 20;
/// A piece of work may always add this many bytes to what the process held when that work started, so that small work
/// still gets done in a process that is already above the ceiling.
const ALLOWANCE_BYTES: usize = 64 << 20;

/// If the user has opened a large term, the ceiling rises to this many bytes for each of its nodes.
const BYTES_PER_NODE: usize = 2000;

/// The size of the term that the user has opened most recently.
static OPENED_NODES: AtomicUsize = AtomicUsize::new(0);

/// Raises the ceiling in proportion to the size of a term that the user has opened. The budget is meant to stop terms
/// that grow without end, and must not keep a large input from being shown.
pub fn allow_for_opened_term(nodes: usize) {
    OPENED_NODES.store(nodes, SeqCst);
}

/// The memory that one piece of work may take. It is compared with the resident size of the whole process, as the
/// operating system reports it, so heap and stack both count.
#[derive(Clone, Copy)]
pub struct Budget {
    max_resident_bytes: usize,
}

fn resident_bytes() -> usize {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
}

impl Budget {
    /// The budget of work that starts now.
    pub fn starting_now() -> Budget {
        let ceiling = CEILING_BYTES.max(OPENED_NODES.load(SeqCst).saturating_mul(BYTES_PER_NODE));
        Budget { max_resident_bytes: ceiling.max(resident_bytes() + ALLOWANCE_BYTES) }
    }

    /// Whether the process now holds more memory than the budget allows.
    pub fn is_spent(self) -> bool {
        resident_bytes() > self.max_resident_bytes
    }
}

/// The function that `on_out_of_memory` has registered.
static CLEAN_UP: OnceLock<fn()> = OnceLock::new();

/// Registers a function, such as one that restores the terminal, to run before `out_of_memory` writes its message.
pub fn on_out_of_memory(clean_up: fn()) {
    CLEAN_UP.get_or_init(|| clean_up);
}

/// Runs the registered clean-up, reports that memory has run out, and exits. The allocator calls this function and must
/// not unwind, so the program cannot recover by abandoning the work that needed the memory.
#[cfg(not(target_family = "wasm"))]
#[cold]
pub fn out_of_memory() -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if IS_ENDING.swap(true, SeqCst) {
        // The program is already ending, usually on another thread, so this thread waits for the exit. The wait is
        // bounded, because this call may come from the clean-up itself, which would then never finish.
        std::thread::sleep(Duration::from_secs(1));
    } else if let Some(clean_up) = CLEAN_UP.get() {
        clean_up();
    }
    std::io::stderr().write_all(OUT_OF_MEMORY_MESSAGE.as_bytes()).unwrap_or(());
    // `std::process::exit` runs handlers that lock and allocate, which is unsafe while this thread may be inside the
    // allocator.
    signal_hook::low_level::exit(EXIT_STATUS)
}

/// Installs a panic hook that calls `out_of_memory` when a stack cannot be allocated. The allocator never sees such a
/// failure. Instead, `stacker` panics if it gets no new segment, and a new thread panics if it gets no signal stack.
#[cfg(not(target_family = "wasm"))]
pub fn exit_on_stack_failure() {
    let previous_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match panic.payload_as_str() {
        Some(message) if STACK_FAILURE_MESSAGES.iter().any(|words| message.contains(words)) => out_of_memory(),
        _ => previous_hook(panic),
    }));
}
