//! Draws derivations as text: the proof tree, the legend for its abbreviations, and the choice of how much of it fits.

mod fitting;
mod legend;
mod page;
mod tree;

pub use fitting::{draw_around, draw_cut};
pub use legend::{Figure, flow_into_lines};
pub use page::blocks;
pub use tree::TreeStyle;
