//! Where each pane goes. The shares do not depend on the term, so that nothing jumps from step to step.

use crate::session::{DerivationView, Layout, Pane, Scene};
use ratatui::layout::{self, Constraint, Rect};

/// A pane with nothing to show keeps its title, and two rows to say why.
const EMPTY: u16 = 3;

/// An area cut into a top of so many rows, and the rest.
pub fn split(area: Rect, rows: u16) -> [Rect; 2] {
    layout::Layout::vertical([Constraint::Length(rows), Constraint::Fill(1)]).areas(area)
}

fn four(scene: &Scene, body: Rect) -> Vec<(Pane, Rect)> {
    let display = &scene.display;
    // The two derivations of a cut may have to stand one over the other, which takes thirteen rows.
    let is_cut = display.derivation == DerivationView::Cut && !display.compares && scene.chosen.is_some();
    let top = if is_cut && body.height < 22 { 4 } else { (body.height * 6 / 24).max(5) };
    let image = match scene.measure(scene.current) {
        Err(_) => EMPTY,
        Ok(_) if is_cut => body.height.saturating_sub(top + 16).clamp(2, 6),
        Ok(_) => (body.height * if display.compares { 9 } else { 8 } / 24).max(5),
    };
    // The tallest redex takes seven rows, under a title. A long caption leaves fewer.
    let image = image.min(body.height.saturating_sub(top + 8).max(if display.compares { 6 } else { 5 }));
    let [top, rest] = split(body, top);
    let [derivation, image] = split(rest, rest.height.saturating_sub(image));
    let [term, _, redexes] =
        layout::Layout::horizontal([Constraint::Fill(4), Constraint::Length(1), Constraint::Fill(3)]).areas(top);
    Pane::ALL.into_iter().zip([term, redexes, derivation, image]).collect()
}

pub fn areas(scene: &Scene, body: Rect) -> Vec<(Pane, Rect)> {
    let panes = scene.display.layout.panes();
    let term = match scene.display.layout {
        Layout::Panes => return four(scene, body),
        Layout::Towers if scene.measure(scene.current).is_err() => body.height.saturating_sub(EMPTY),
        Layout::Towers | Layout::Derivation => (body.height / 4).max(5),
        Layout::Trace => body.height,
    };
    panes.iter().copied().zip(split(body, term)).collect()
}
