//! The reasons why an export can fail, and their messages.

use crate::logic::translate::TranslationError;
use crate::presentation::session::{CommandError, Pane};
use crate::support::source::Diagnostic;
use std::fmt;

#[derive(Debug)]
pub enum ExportError {
    /// An animation was requested for only one pane, view or step.
    PartOfAnimation,
    /// A page of text and mathematics was requested in a format for animations.
    AnimatedPage,
    /// A copy of the screen was requested as LaTeX or Typst.
    TypesetScreen,
    /// Output without a preamble was requested in a format that has no preamble.
    NoFragment,
    /// A PNG or a GIF was requested in the browser version, which has no fonts.
    NeedsFonts,
    /// Something other than a reduction was requested as a `.cut` file.
    NoChain,
    /// Slides were requested in a format other than LaTeX or Typst, or the slides were to show a chart or the screen.
    NoDeck,
    /// A LaTeX package for proofs was chosen for another format.
    NoProofSource,
    /// A chart was requested, but the term's translation has no garbage to count and no bound on its reduction.
    NoChart,
    /// Several steps were requested of an export that shows one term.
    SeveralSteps,
    TooManySlides,
    TooManyFrames,
    TooManyPixels,
    /// The term is too large for an HTML page with clickable redexes.
    TooLargeToClick,
    Png(png::EncodingError),
    /// The terms of a reduction have too many nodes in all to be written out as a `.cut` file.
    ChainTooLong,
    /// The session file cannot be replayed. The string gives the reason.
    Unplayable(String),
    /// A command or a computation that the export needs has failed.
    Session(CommandError),
    PastLastStep {
        step: u64,
        last: u64,
    },
    /// The requested step is part of a long run of steps, of which the history keeps only the result.
    StepInsideLeap,
    /// The export shows the step that led to a term, but this term is the first.
    NoStepBefore,
    /// The export shows the next step, but the term is normal.
    NoStep,
    /// The requested view is not one of the ways in which this pane can show its content.
    NoView {
        view: String,
        pane: Pane,
    },
    TooManyNodes {
        limit: usize,
    },
    TooManyLines(usize),
    GraphTooLarge {
        nodes: usize,
        edges: usize,
    },
    FigureTooLarge {
        nodes: usize,
    },
    Gif(gif::EncodingError),
}

impl From<CommandError> for ExportError {
    fn from(error: CommandError) -> ExportError {
        ExportError::Session(error)
    }
}

impl From<Diagnostic> for ExportError {
    fn from(error: Diagnostic) -> ExportError {
        ExportError::Unplayable(error.message)
    }
}

impl From<TranslationError> for ExportError {
    fn from(error: TranslationError) -> ExportError {
        ExportError::Session(error.into())
    }
}

/// Writes a number with commas between its groups of three digits, as in `50,000`.
fn with_commas(number: usize) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", with_commas(number / 1000), number % 1000) }
}

impl fmt::Display for ExportError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ExportError::PartOfAnimation => f.write_str(
                "an animation shows the whole session on the screen; a part, a view or one step goes to .svg, .tex, .typ or .txt",
            ),
            ExportError::AnimatedPage => f.write_str("a page is no animation; it goes to .tex, .typ, .svg or .txt"),
            ExportError::TypesetScreen => f.write_str("a screen is not typeset; it goes to .svg or .txt"),
            ExportError::NoFragment => f.write_str("only .tex and .typ have a fragment to paste"),
            ExportError::NeedsFonts => f.write_str("only the terminal's cutstep writes PNG and GIF; here, export an SVG or a cast"),
            ExportError::NoChain => f.write_str("only a trace goes to .cut, as a chain; a page goes to .tex, .typ, .svg or .txt"),
            ExportError::ChainTooLong => f.write_str("this is past the limit of 200,000 nodes in a chain; choose an earlier step"),
            ExportError::NoDeck => f.write_str("slides go to .tex or .typ, and show a term, a derivation, an image or a witness"),
            ExportError::NoProofSource => f.write_str("only .tex has a package for proofs"),
            ExportError::NoChart => f.write_str("this image has neither garbage nor a bound, so there is nothing to chart"),
            ExportError::SeveralSteps => f.write_str("this shows one term; several steps go to a page, to slides or to an animation"),
            ExportError::TooManySlides => f.write_str("this is past the limit of 600 steps; choose some, as in --step 0..50"),
            ExportError::TooManyFrames => f.write_str("this is past the limit of 1,000 screens in a page; choose some steps, as in --step 0..50"),
            ExportError::TooManyPixels => f.write_str("this is past the limit of 200 million pixels; lower --scale, or export it as .svg"),
            ExportError::TooLargeToClick => f.write_str("this is past the limit of 3,000 nodes for a page of reducts; export a session of it"),
            ExportError::Png(error) => write!(f, "the PNG cannot be encoded: {error}"),
            ExportError::Unplayable(reason) => f.write_str(reason),
            ExportError::Session(error) => error.fmt(f),
            ExportError::PastLastStep { step, last } => {
                write!(f, "there is no step {step}: the reduction ends at step {last}")
            }
            ExportError::StepInsideLeap => {
                f.write_str("that step lies inside a long run, whose steps are not kept; choose one of the first with --step")
            }
            ExportError::NoStepBefore => f.write_str("no step leads here, so there is none to show; steps count from 1"),
            ExportError::NoStep => f.write_str("a normal form has no step, and so no witness"),
            ExportError::NoView { view, pane } => {
                write!(f, "`{view}` is no view of this; its views are {}", pane.views().join(", "))
            }
            ExportError::TooManyNodes { limit } => {
                let limit = with_commas(*limit);
                write!(f, "this is past the limit of {limit} nodes on a page; the other commands write larger things as text")
            }
            ExportError::TooManyLines(lines) => {
                write!(f, "the picture would have {lines} lines, past the limit of 5,000; export it as .txt")
            }
            ExportError::GraphTooLarge { nodes, edges } => write!(
                f,
                "a graph of {nodes} nodes and {edges} edges is past the limit of 300 and 1,500 for a picture; lower --max-nodes, or write .dot or .json"
            ),
            ExportError::FigureTooLarge { nodes } => write!(
                f,
                "a graph of {nodes} nodes is past the limit of 40 for a typeset figure; lower --max-nodes, or write .svg or .dot"
            ),
            ExportError::Gif(error) => write!(f, "the GIF cannot be encoded: {error}"),
        }
    }
}

impl std::error::Error for ExportError {}
