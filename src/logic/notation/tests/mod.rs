//! Seeded property tests of the reader and the printer.

mod naming;
mod printing;
mod suggestions;
