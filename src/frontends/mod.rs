//! The front ends: the stepper in a terminal and in a browser, the command line, and the library's public functions.
//!
//! Each module uses only those above it.

pub mod stepper;

#[cfg(not(target_family = "wasm"))]
pub mod tui;

// Outside the browser, only the tests use this module.
#[cfg_attr(not(target_family = "wasm"), allow(dead_code))]
pub mod web;

#[cfg(not(target_family = "wasm"))]
pub mod cli;

pub mod api;
