//! Seeded generators of expressions, on which the claims of the paper are tried.

mod names;
mod random;
mod source;
mod typed;
mod types;

#[cfg(test)]
mod tests;

pub use random::{Wanted, arbitrary};
pub use source::declarations;
pub use typed::well_typed;
