//! Seeded property tests of the engine of reduction.

mod freezing;
mod reduction;
