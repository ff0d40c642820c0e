//! The `cutstep` program: an allocator, and a call into the library.

use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout};

/// The allocator is mimalloc, since reduction makes and frees small nodes all the time. If an allocation fails, the
/// program ends with an error message.
struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

#[inline(always)]
fn non_null_or_exit(memory: *mut u8) -> *mut u8 {
    if memory.is_null() { cutstep::out_of_memory() } else { memory }
}

// SAFETY: Each call passes its arguments to mimalloc unchanged, and returns mimalloc's pointer unchanged. An allocator
// must not unwind, and `out_of_memory` exits the process without unwinding.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        non_null_or_exit(unsafe { MiMalloc.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        non_null_or_exit(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        non_null_or_exit(unsafe { MiMalloc.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(memory, layout) }
    }
}

fn main() -> std::process::ExitCode {
    cutstep::run()
}
