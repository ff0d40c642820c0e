//! What any program needs, and the calculus does not care about: work that can be stopped, limits, texts and files.
//!
//! Each module uses only those above it.

pub mod work;

pub mod limit;

pub mod memory;

pub mod source;

#[cfg(not(target_family = "wasm"))]
pub mod disk;
