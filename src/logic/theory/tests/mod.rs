//! Seeded property tests of theory files.

mod tables;
