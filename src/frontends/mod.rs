//! The front ends: the stepper in a terminal and in a browser, the command line, and the library's public functions.
//!
//! The *stepper* is the interactive screen on which a term is reduced. Each module uses only those declared above it.

pub mod stepper;

#[cfg(not(target_family = "wasm"))]
pub mod tui;

// Outside the browser, only the tests use this module.
#[cfg_attr(not(target_family = "wasm"), allow(dead_code))]
pub mod web;

#[cfg(not(target_family = "wasm"))]
pub mod cli;

pub mod api;
