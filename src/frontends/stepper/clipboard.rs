//! Copying to the clipboard. The key `y` copies what the focused pane shows as text, and `Y` copies it as LaTeX.
//!
//! The copied expression is the term, a part of the term, or the term's *image*, which is its translation.

use super::error::StepperError;
use super::model::Model;
use crate::logic::notation::Printer;
use crate::logic::syntax::{Expr, Sort};
use crate::presentation::document::Pen;
use crate::presentation::export::latex;
use crate::presentation::session::{CommandError, ImageView, Pane, WaitPolicy};
use crate::support::source::text::{count_with_noun, width};

/// The maximum number of bytes that can be copied. The text goes to the terminal in Base64, which writes four bytes for
/// every three, and terminals accept about 100,000 bytes of Base64.
const MAX_COPIED_BYTES: usize = 74_000;

impl Model {
    /// Returns the expression to copy, with a noun for it such as "redex". Each node prints as at least one byte, so an
    /// image with more than `MAX_COPIED_BYTES` nodes is refused before it is built.
    fn focused_expression(&self) -> Result<(&'static str, Expr), StepperError> {
        let scene = self.session.scene(WaitPolicy::Waits);
        let term_as_shown = &scene.state().with_display_names(scene.term());
        let whole_term = || ("term", term_as_shown.clone());
        // `cursor_off_redex` is set if the cursor is on something other than the chosen redex. `witness_playback` is
        // set while the user goes through the β-steps of the image one by one.
        Ok(match (scene.display.focused, scene.cursor_off_redex(), &scene.witness_playback) {
            (Pane::Image, _, Some(playback)) => ("image", playback.image.clone()),
            (Pane::Image, _, None) => {
                let (node_count, _) = scene.image_size(scene.current).map_err(CommandError::from)?;
                if node_count > MAX_COPIED_BYTES {
                    return Err(StepperError::TooLargeToCopy("image"));
                }
                let image = scene.translator().and_then(|translator| translator.image(term_as_shown));
                ("image", image.map_err(CommandError::from)?)
            }
            (Pane::Term, None, _) => whole_term(),
            (Pane::Term | Pane::Redexes | Pane::Derivation, cursor_off_redex, _) => {
                let what = if cursor_off_redex.is_some() { "part" } else { "redex" };
                term_as_shown.named_part_at(&scene.cursor()).map_or_else(whole_term, |part| (what, part))
            }
        })
    }

    /// Puts the text of the focused expression into `self.clipboard`, from where the terminal or the browser takes it.
    pub fn copy(&mut self, as_latex: bool) -> Result<(), StepperError> {
        let (what, expr) = self.focused_expression()?;
        let term_calculus = self.session.state().calculus;
        let display = &self.session.display;
        // `target()` is `None` for a translation into λ-terms, whose image is printed in the term's calculus.
        let image_calculus = self.session.translation().target().filter(|_| display.focused == Pane::Image);
        let calculus = image_calculus.unwrap_or(term_calculus);
        let print = || {
            if !as_latex {
                // The input's definitions may not be known where the text is pasted, so they are written out in full.
                return self.pen.printer(calculus).text(&expr);
            }
            let formatter = self.session.formatter(Pen { ascii: false, ..self.pen });
            // Unless the image is shown raw, the LaTeX uses abbreviations such as `s(G)` and `x̄`.
            let printer =
                Printer { abbreviates_garbage: display.image != ImageView::Raw, ..formatter.image_printer(calculus) };
            // `shortened` writes the names of the input's definitions in place of their values.
            let expr_to_print = if display.focused == Pane::Image { expr.clone() } else { formatter.shortened(&expr) };
            latex(&formatter.pen.expr_line(printer, &expr_to_print, Sort::Term))
        };
        let text = (expr.size() <= MAX_COPIED_BYTES).then(print).filter(|text| text.len() <= MAX_COPIED_BYTES);
        let text = text.ok_or(StepperError::TooLargeToCopy(what))?;
        self.show_notice(format!("copied the {what}, {}", count_with_noun(width(&text), "character")));
        self.clipboard = Some(text);
        Ok(())
    }
}
