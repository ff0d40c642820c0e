//! What is shown: a session with its history, and the screens and pages that are made from it.
//!
//! Each module uses only those above it.

pub mod samples;

pub mod document;

pub mod session;

pub mod view;

pub mod export;
