//! The sequent calculus λJmse of Espírito Santo, Matthes and Pinto, its relatives, and their
//! continuation-and-garbage-passing translations.
//!
//! Start with [`read`], then step, type or translate the [`Term`]s that it gives. Calculi, rules and
//! translations go by the same ids as on the command line.

// The browser has no command line, so it leaves unused what only the commands need.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

// Each module uses only those above it.
mod work;

mod limit;

mod memory;

mod source;

mod syntax;

mod tokens;

mod signature;

mod matcher;

mod print;

mod rewrite;

mod theory;

mod calculus;

mod typing;

mod notation;

mod translate;

mod library;

mod verify;

mod proving;

mod exercise;

mod samples;

#[cfg(not(target_family = "wasm"))]
mod disk;

mod document;

mod session;

mod view;

mod export;

mod stepper;

#[cfg(not(target_family = "wasm"))]
mod tui;

// Outside the browser, only the tests use this module.
#[cfg_attr(not(target_family = "wasm"), allow(dead_code))]
mod web;

#[cfg(not(target_family = "wasm"))]
mod cli;

mod api;

#[cfg(any(fuzzing, test))]
pub mod fuzzing;

pub use api::{Error, Image, Reach, Simulation, Step, Term, Theories, read};

/// The `cutstep` program. It is here only so that the binary can be thin.
#[doc(hidden)]
#[cfg(not(target_family = "wasm"))]
pub use cli::main as run;

/// For the binary's allocator alone.
#[doc(hidden)]
#[cfg(not(target_family = "wasm"))]
pub use memory::out_of_memory;
