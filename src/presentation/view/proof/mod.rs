//! Derivations on a grid: how a proof is drawn, where its legend goes, and how much of it fits.

mod fitting;
mod legend;
mod page;
mod tree;

pub use fitting::{around, cut};
pub use legend::{Figure, packed};
pub use page::blocks;
pub use tree::TreeStyle;
