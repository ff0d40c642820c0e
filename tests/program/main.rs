//! Tests that run the `cutstep` binary as a user would. They share one executable, so that it links once.

mod cases;
mod support;
