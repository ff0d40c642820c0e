//! The sequent calculus λJmse of Espírito Santo, Matthes and Pinto, its relatives, and their
//! continuation-and-garbage-passing translations.
//!
//! Start with [`read`], then step, type or translate the [`Term`]s that it gives. Calculi, rules and
//! translations go by the same ids as on the command line.

// The browser has no command line, so it leaves unused what only the commands need.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

// Each group of modules uses only those above it.
mod support;

mod logic;

mod presentation;

mod frontends;

#[cfg(any(fuzzing, test))]
pub mod fuzzing;

pub use frontends::api::{Error, Image, Reach, Simulation, Step, Term, Theories, read};

/// The `cutstep` program. It is here only so that the binary can be thin.
#[doc(hidden)]
#[cfg(not(target_family = "wasm"))]
pub use frontends::cli::main as run;

/// For the binary's allocator alone.
#[doc(hidden)]
#[cfg(not(target_family = "wasm"))]
pub use support::memory::out_of_memory;
