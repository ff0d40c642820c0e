//! Tests that run the `cutstep` binary as a user would. They share one executable, so that it links once.

mod bad_input;
mod cases;
mod commands;
mod corpus;
mod docs;
mod enumerate;
mod exercises;
mod export;
mod files;
mod graph;
mod house;
mod language;
mod limits;
mod marks;
mod memory;
mod prelude;
mod publishing;
mod questions;
mod runaways;
mod samples;
mod sessions;
mod support;
mod terminal;
mod theories;
mod translations;
mod verify;
