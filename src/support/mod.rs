//! These modules know nothing of any calculus. They provide work that can be stopped, limits on size and memory, the
//! reading of input text, and the writing of files.
//!
//! Each module uses only the modules that are declared before it here.

pub mod work;

pub mod limit;

pub mod memory;

pub mod source;

#[cfg(not(target_family = "wasm"))]
pub mod disk;
