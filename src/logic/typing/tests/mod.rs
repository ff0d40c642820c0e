//! Seeded property tests of the type checker.

mod checker;
mod church;
mod occurs_check;
