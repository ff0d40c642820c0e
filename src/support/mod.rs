//! These modules know nothing of the calculus. They provide work that can be stopped, limits, texts and files.
//!
//! Each module uses only those above it.

pub mod work;

pub mod limit;

pub mod memory;

pub mod source;

#[cfg(not(target_family = "wasm"))]
pub mod disk;
