//! The options of an export, and the check for options that cannot be combined.
//!
//! A *picture* is a PNG or an SVG. A *page* is text and mathematics, such as a reduction or a derivation, as opposed to
//! a copy of the stepper's screen. A *deck* is a set of slides.

use super::block_writer::PageWidth;
use super::{ExportError, Format, ProofStyle};
use crate::presentation::document::{ExportSubject, Palette, Pen};

/// The maximum number of slides in a deck, and of steps on a page that shows each step separately.
pub const MOST_STEPS: u64 = 600;

/// The options of an export. They are used by `render`, for a session, and by `page`, for any other content.
#[derive(Clone, Debug)]
pub struct Export {
    pub format: Format,
    /// What to show. By default a picture shows the stepper's screen, and a page shows the reduction step by step.
    pub subject: Option<ExportSubject>,
    /// The name of a view, which is one way for a pane to draw `subject`. The default is the session's view.
    pub view: Option<String>,
    /// The size of the screen, in columns and rows.
    pub size: (u16, u16),
    /// The step to show, or the last of several. Without one, the export shows the end of the reduction.
    pub step: Option<u64>,
    /// The first step, if several are wanted.
    pub first_step: Option<u64>,
    /// Whether to write a deck of slides instead of a page.
    pub is_deck: bool,
    /// Whether the input is just a term, and not a recorded session. An HTML page then lets the user choose which
    /// reduction steps to take.
    pub is_unrecorded: bool,
    /// The LaTeX package that derivations are written for.
    pub proofs: ProofStyle,
    /// The factor by which a picture is enlarged.
    pub scale: usize,
    /// The factor by which an animation is sped up.
    pub speed: f64,
    /// Whether to leave out the preamble, so that the result can be pasted into a document.
    pub fragment: bool,
    /// The choice between Unicode and ASCII characters.
    pub pen: Pen,
    pub palette: Palette,
}

impl Export {
    /// Returns the default options for a format.
    pub fn with_defaults(format: Format, pen: Pen, palette: Palette) -> Export {
        Export {
            format,
            subject: None,
            view: None,
            size: (100, 30),
            step: None,
            first_step: None,
            is_deck: false,
            is_unrecorded: false,
            proofs: ProofStyle::Plain,
            scale: 1,
            speed: 1.0,
            fragment: false,
            pen,
            palette,
        }
    }

    pub(super) fn is_typeset(&self) -> bool {
        matches!(self.format, Format::Tex | Format::Typst)
    }

    /// Whether a step is among those that were asked for.
    pub(super) fn has_step(&self, step: u64) -> bool {
        self.step.is_none_or(|last| (self.first_step.unwrap_or(last)..=last).contains(&step))
    }

    /// Fails if the options do not go together.
    pub(super) fn check(&self, subject: ExportSubject) -> Result<(), ExportError> {
        let is_one_step = self.step.is_some() && self.first_step.is_none();
        let is_several = self.first_step.is_some();
        let is_animation = self.format.is_animation();
        Err(match subject {
            _ if self.is_deck && !self.is_typeset() => ExportError::NoDeck,
            ExportSubject::Chart | ExportSubject::Screen if self.is_deck => ExportError::NoDeck,
            // Any style but `Plain` names a LaTeX package for proofs.
            _ if self.proofs != ProofStyle::Plain && self.format != Format::Tex => ExportError::NoProofSource,
            _ if self.fragment && !self.is_typeset() => ExportError::NoFragment,
            // An animation always shows the whole screen over several steps, in the session's own view.
            _ if is_animation && (subject != ExportSubject::Screen || is_one_step || self.view.is_some()) => {
                ExportError::PartOfAnimation
            }
            _ if is_several && self.is_unrecorded && self.format == Format::Html => ExportError::SeveralSteps,
            ExportSubject::Screen if self.is_typeset() => ExportError::TypesetScreen,
            ExportSubject::Screen if is_several && !is_animation => ExportError::SeveralSteps,
            _ => return Ok(()),
        })
    }

    pub(super) fn page_width(&self) -> PageWidth {
        PageWidth { columns: self.size.0.into(), is_typeset: self.is_typeset() }
    }
}
