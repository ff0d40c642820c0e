//! The content of a page, independent of the format that it is exported to.
//!
//! A page is a list of blocks. Some blocks show *garbage*, the extra argument that the translation into the λ-calculus
//! passes along. It is counted in *units*, and a *tower* is the units that one node of the term contributes.

use super::figure::{Diagram, FigureRow, InferenceRule};
use super::line::{Line, TextKind};
use super::pen::Pen;
use super::proof::{Proof, Sequent};
use super::towers::TermWithTowers;

/// A displayed formula of one or more lines, with a label in the left margin and a note in the right margin.
#[derive(Clone, Default)]
pub struct DisplayedMath {
    pub label: Line,
    pub lines: Vec<Line>,
    pub margin_note: String,
}

impl DisplayedMath {
    /// Makes a formula with nothing in its margins.
    pub fn of(lines: Vec<Line>) -> DisplayedMath {
        DisplayedMath { lines, ..DisplayedMath::default() }
    }
}

pub enum Block {
    Heading(String),
    /// Running text. The expressions in it are typeset as mathematics.
    Prose(Line),
    /// A displayed term or formula.
    Row(DisplayedMath),
    Equations(Vec<FigureRow>),
    /// A figure of typing rules.
    Rules(Vec<InferenceRule>),
    Diagram(Diagram),
    /// A term with its towers under it.
    Towers {
        label: Line,
        term_with_towers: TermWithTowers,
        margin_note: String,
    },
    /// One row of a derivation that is written as an indented list. `indent` is in columns.
    Inference {
        indent: usize,
        sequent: Sequent,
        rule: &'static str,
    },
    /// One row of a bar chart. Each of `values` is a step's number and the value at that step. `most` is the largest
    /// value in the whole chart.
    Bars {
        name: &'static str,
        values: Vec<(u64, u64)>,
        most: u64,
    },
    /// A derivation tree. If another tree refers to this tree, `name` is the name in that reference, such as `𝒟₁`.
    Tree {
        name: Line,
        proof: Proof,
    },
}

impl Block {
    pub fn prose(pen: Pen, text: impl AsRef<str>) -> Block {
        Block::Prose(pen.plain(text))
    }

    /// Makes a block for the user's caption, which is emphasised to tell it from the program's own text.
    pub fn caption(pen: Pen, text: &str) -> Block {
        Block::Prose(pen.text(text, TextKind::Strong))
    }

    /// Makes a block that displays one line of mathematics.
    pub fn formula(line: Line) -> Block {
        Block::Row(DisplayedMath::of(vec![line]))
    }
}

pub struct Slide {
    pub title: String,
    pub blocks: Vec<Block>,
}

impl Slide {
    /// Splits the blocks into those that are set in large type and the rest. Only a block of towers at the top of a
    /// slide is set in large type, since that block is small enough.
    pub fn parts(&self) -> (&[Block], &[Block]) {
        let starts_with_towers = matches!(self.blocks.first(), Some(Block::Towers { .. }));
        self.blocks.split_at(if starts_with_towers { 1 } else { 0 })
    }
}

/// What an export shows of a session.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportSubject {
    Screen,
    Term,
    /// The reduction, step by step.
    Trace,
    /// The term's typing derivation.
    Derivation,
    /// The term's translation.
    Image,
    /// The β-steps by which the translated term simulates one step.
    Witness,
    /// A bar chart, by step, of the units of garbage and of the length of the translated term's longest β-reduction.
    Chart,
}

impl ExportSubject {
    pub const NAMES: [&str; 7] = ["screen", "term", "trace", "derivation", "image", "witness", "chart"];

    pub fn named(name: &str) -> Result<ExportSubject, UnknownExport> {
        let all = [
            ExportSubject::Screen,
            ExportSubject::Term,
            ExportSubject::Trace,
            ExportSubject::Derivation,
            ExportSubject::Image,
            ExportSubject::Witness,
            ExportSubject::Chart,
        ];
        let found = ExportSubject::NAMES.iter().zip(all).find(|(known, _)| **known == name);
        found.map(|(_, what)| what).ok_or(UnknownExport)
    }
}

/// The error for a name that is not among `ExportSubject::NAMES`.
#[derive(Clone, Copy, Debug)]
pub struct UnknownExport;

impl std::fmt::Display for UnknownExport {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "what can be exported is {}", ExportSubject::NAMES.join(", "))
    }
}

impl std::error::Error for UnknownExport {}
