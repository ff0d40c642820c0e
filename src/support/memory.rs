//! The budget of memory for work that nobody is waiting for, and the end of a program that the system refuses memory.

use std::io::Write;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

const MESSAGE: &str = "error: out of memory: this needs more than the system allows the process\n";
/// The status of input that is past a limit.
const STATUS: i32 = 2;
const NO_STACK: [&str; 2] = ["failed to allocate stack", "failed to allocate an alternative stack"];

/// Work can be past its budget only while the process holds more than this.
const CEILING: usize = 600 << 20;
/// Work may always add this much, so that small work still gets done in a process that holds a lot.
const ALLOWANCE: usize = 64 << 20;

/// The ceiling is this high for each node of a large term that the user has opened.
const BYTES_PER_NODE: usize = 2000;

static OPENED_NODES: AtomicUsize = AtomicUsize::new(0);

/// The budget is there for terms that run away. One who opens a large term wants its panes, whatever they take.
pub fn allow_for_opened_term(nodes: usize) {
    OPENED_NODES.store(nodes, SeqCst);
}

/// What one piece of work may take. The system does the counting, so heap and stack are both charged, by any code.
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

static BEFORE_THE_END: OnceLock<fn()> = OnceLock::new();

/// Has something put right before the message is written.
pub fn before_the_end(put_right: fn()) {
    BEFORE_THE_END.get_or_init(|| put_right);
}

/// Gives the terminal back, says why the program ends, and ends it. An allocator must not unwind, so no work can be
/// dropped to make room.
#[cfg(not(target_family = "wasm"))]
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
    // The usual exit runs handlers that take locks and allocate, and this thread may be inside the allocator.
    signal_hook::low_level::exit(STATUS)
}

/// Stacks do not come from the allocator. `stacker` panics if it gets no new segment, and so does a new thread that gets
/// no stack for its signals.
#[cfg(not(target_family = "wasm"))]
pub fn watch_the_stack() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match panic.payload_as_str() {
        Some(message) if NO_STACK.iter().any(|words| message.contains(words)) => out_of_memory(),
        _ => report(panic),
    }));
}
