//! Tests of `verify` itself, and the harness on which the seeded tests of the other modules run.

mod broken;
mod enumeration;
pub mod harness;
mod rows;
mod runs;
