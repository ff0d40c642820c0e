//! Divides the screen among the panes. Their sizes do not depend on the size of the term, so that the panes stay in
//! place from step to step.
//!
//! The four panes show the term, its redexes, its typing derivation and its *image* (its translation).

use crate::presentation::session::{Compared, Pane, Scene};
use ratatui::layout::{self, Constraint, Rect};

/// A pane with nothing to show keeps its title, and two rows to say why.
const EMPTY_PANE_ROWS: u16 = 3;

/// Splits an area into its first `rows` rows and the rest.
pub fn split(area: Rect, rows: u16) -> [Rect; 2] {
    layout::Layout::vertical([Constraint::Length(rows), Constraint::Fill(1)]).areas(area)
}

/// Splits the top area into the Term pane and, on its right, the Redexes pane.
fn top_panes(top: Rect) -> [Rect; 2] {
    let [term, _, redexes] =
        layout::Layout::horizontal([Constraint::Fill(4), Constraint::Length(1), Constraint::Fill(3)]).areas(top);
    [term, redexes]
}

/// Returns the areas of the Term, Redexes, Derivation and image panes. Their heights are given in 24ths of `body`.
fn four_panes(scene: &Scene, body: Rect) -> Vec<Rect> {
    // The image pane gets more rows when it compares several translations of the term.
    let compares_translations = scene.display.compared == Compared::Translations;
    // The view `cut` shows the derivations before and after the step. If the two derivations have to be stacked, they
    // need many rows, so the other panes shrink to leave up to sixteen for the Derivation pane.
    let is_cut = scene.display.shows_cut() && !compares_translations && scene.chosen_redex.is_some();
    let top_rows = if is_cut && body.height < 22 { 4 } else { (body.height * 6 / 24).max(5) };
    // Measuring the image fails if the term has none.
    let image_rows = match scene.image_size(scene.current) {
        Err(_) => EMPTY_PANE_ROWS,
        Ok(_) if is_cut => body.height.saturating_sub(top_rows + 16).clamp(2, 6),
        Ok(_) if compares_translations => (body.height * 9 / 24).max(5),
        Ok(_) => (body.height * 8 / 24).max(5),
    };
    // The Derivation pane needs up to eight rows to show a redex, counting its title. If `body` has few rows,
    // the image pane shrinks to keep those eight rows free.
    let shrinks_to_at_least = if compares_translations { 6 } else { 5 };
    let most_image_rows = body.height.saturating_sub(top_rows + 8).max(shrinks_to_at_least);
    let image_rows = image_rows.min(most_image_rows);
    let [top, rest] = split(body, top_rows);
    [top_panes(top), split(rest, rest.height.saturating_sub(image_rows))].concat()
}

/// Gives each visible pane its area. `body` is the part of the screen that the panes share.
pub fn areas(scene: &Scene, body: Rect) -> Vec<(Pane, Rect)> {
    let panes = scene.display.panes();
    let fewest_term_rows = if body.height < 16 { 4 } else { 5 };
    let areas = match panes[..] {
        [_] => vec![body],
        [_, Pane::Image] if scene.image_size(scene.current).is_err() => {
            split(body, body.height.saturating_sub(EMPTY_PANE_ROWS)).into()
        }
        [_, _] => split(body, (body.height / 4).max(fewest_term_rows)).into(),
        [_, _, _] => {
            // `is_building` means that the user is building a proof, so the term has goals `?`.
            let top_24ths = if scene.display.is_building { 7 } else { 6 };
            let [top, rest] = split(body, (body.height * top_24ths / 24).max(5));
            [&top_panes(top)[..], &[rest]].concat()
        }
        _ => four_panes(scene, body),
    };
    panes.into_iter().zip(areas).collect()
}
