//! Seeded property tests of the translations and the maps.

mod conversion;
mod searches;
mod short_cuts;
mod simulation;
