//! The content of a page, independent of the format that it is exported to.

use super::figure::{Diagram, FigureRow, InferenceRule};
use super::line::{Line, Tone};
use super::pen::Pen;
use super::proof::{Proof, Sequent};
use super::skyline::Skyline;

/// Mathematics over some lines, with a label before it and a remark after.
#[derive(Clone, Default)]
pub struct DisplayedMath {
    pub label: Line,
    pub lines: Vec<Line>,
    pub aside: String,
}

pub enum Block {
    Heading(String),
    /// Running text. The expressions in it are typeset as mathematics.
    Words(Line),
    Row(DisplayedMath),
    Equations(Vec<FigureRow>),
    Rules(Vec<InferenceRule>),
    Diagram(Diagram),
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
    /// A count at each of some steps, as bars. `most` is the height of the tallest bar of the whole chart.
    Bars {
        name: &'static str,
        values: Vec<(u64, u64)>,
        most: u64,
    },
    /// A derivation, with the name that another one calls it by.
    Tree {
        name: Line,
        proof: Proof,
    },
}

impl Block {
    pub fn words(pen: Pen, text: impl AsRef<str>) -> Block {
        Block::Words(pen.plain(text))
    }

    /// The author's words, which are set apart from ours.
    pub fn caption(pen: Pen, text: &str) -> Block {
        Block::Words(pen.say(text, Tone::Strong))
    }

    /// A line of a theory, in the paper's notation.
    pub fn formula(pen: Pen, text: &str) -> Block {
        Block::Row(DisplayedMath { lines: vec![pen.formula(text)], ..DisplayedMath::default() })
    }
}

pub struct Slide {
    pub title: String,
    pub blocks: Vec<Block>,
}

impl Slide {
    /// Splits the blocks into those that are set large and the rest. Only towers at the top of a slide are set large,
    /// since they are small enough to leave room for that.
    pub fn parts(&self) -> (&[Block], &[Block]) {
        self.blocks.split_at(usize::from(matches!(self.blocks.first(), Some(Block::Towers { .. }))))
    }
}

/// What an export shows of a session.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportSubject {
    Screen,
    Term,
    Trace,
    Derivation,
    Image,
    Witness,
    /// The units and the bound at each step.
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

#[derive(Clone, Copy, Debug)]
pub struct UnknownExport;

impl std::fmt::Display for UnknownExport {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "what can be exported is {}", ExportSubject::NAMES.join(", "))
    }
}

impl std::error::Error for UnknownExport {}
