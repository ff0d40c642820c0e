//! What a page says, before any format has had its say.

use super::line::Line;
use super::proof::{Proof, Sequent};
use super::skyline::Skyline;

/// Mathematics over some lines, with a label before it and a remark after.
#[derive(Clone, Default)]
pub struct Row {
    pub label: Line,
    pub lines: Vec<Line>,
    pub aside: String,
}

pub enum Block {
    Words(String),
    Row(Row),
    /// A term with its towers under it.
    Towers {
        label: Line,
        skyline: Skyline,
        aside: String,
    },
    /// One inference of an outline, indented by so many columns.
    Inference {
        indent: usize,
        sequent: Sequent,
        rule: &'static str,
    },
    /// A derivation, with the name that another one calls it by.
    Tree {
        name: Line,
        proof: Proof,
    },
}
