//! The image pane. The *image* is the translation of the term, usually into the λ-calculus. The pane shows the image,
//! its garbage, a status line about the chosen step, and a chart.
//!
//! The *witness* of a step is the β-steps that simulate the step in the image, and a *frame* is the image after some of
//! them. A *folded* image has short names for the parts that the step leaves alone.

mod square;
mod status;
mod whole;

pub use whole::image_printer;

use super::{PaneContent, chart, pending_placeholder, towers};
use crate::logic::syntax::Sort;
use crate::logic::translate::{Simulation, TranslationError, Translator};
use crate::presentation::document::proof::{ProofWriter, VisibleInferences};
use crate::presentation::document::{FoldedWitness, Line, Pen, Size, TextKind};
use crate::presentation::session::{Bound, Compared, ImageView, Layout, SMALL_IMAGE, Scene};
use crate::presentation::view::proof;
use crate::support::source::text::count_with_noun;
use whole::{WholeImage, frame_lines};

/// At most this many frames of a step are laid out to find how many rows the step needs.
const MOST_FRAMES_MEASURED: usize = 8;

/// Completes the title, as in `CGPS image · 8 units · bound 95`. A unit is one application `s(…)` in the garbage, the
/// dummy argument that the translation passes. The bound is the length of the image's longest β-reduction.
fn add_subtitles(content: &mut PaneContent, scene: &Scene, pen: Pen, translator: Translator) {
    let translation = scene.translation();
    match translation.target() {
        Some(target) => content.add_subtitle(pen, pen.plain("in ") + pen.calculus(target)),
        None if !translator.shows_units() => {
            content.add_subtitle(pen, pen.text("continuations as garbage", TextKind::Garbage))
        }
        None if !translation.has_garbage => {}
        None => {
            content.add_subtitle(pen, pen.text(count_with_noun(scene.units().unwrap_or(0), "unit"), TextKind::Garbage))
        }
    }
    match scene.bound(scene.current) {
        // The bound is that of the term's image, so it is hidden while the user is partway through a witness.
        _ if !scene.has_bound() || scene.witness_playback.is_some() => {}
        Bound::Found(bound) => content.add_subtitle(pen, pen.text(format!("bound {bound}"), TextKind::Bound)),
        Bound::Working => content.add_subtitle(pen, pen.dim("bound …")),
        Bound::OutOfReach if scene.state().is_typed => content.add_subtitle(pen, pen.dim("bound not counted")),
        Bound::OutOfReach => content.add_subtitle(pen, pen.dim("no bound found")),
    }
}

/// Fills the image pane in the view that the user has chosen.
pub fn image(scene: &Scene, pen: Pen, [columns, rows]: Size) -> PaneContent {
    let mut content = PaneContent::with_heading(pen, &format!("{} image", scene.translation().name));
    let measured = scene.translator().and_then(|translator| Ok((translator, scene.image_size(scene.current)?)));
    let (translator, (nodes, _units)) = match measured {
        Ok(found) => found,
        Err(error) => {
            let advice = if matches!(error, TranslationError::NotIntuitionistic(_)) {
                " Try `:translation classical`."
            } else {
                ""
            };
            content.lines = pen.plain(format!("No image: {error}.{advice}")).wrapped(columns);
            return content;
        }
    };
    add_subtitles(&mut content, scene, pen, translator);
    let display = &scene.display;
    let view = if display.layout == Layout::Towers { ImageView::Towers } else { display.image };
    let whole = WholeImage { scene, pen, translator, nodes };
    if view == ImageView::Typing {
        add_image_derivation(&mut content, scene, pen, translator, [columns, rows]);
    } else if display.compared == Compared::Translations {
        whole.compare_translations(&mut content, [columns, rows]);
    } else if view == ImageView::Square {
        // The square shows the step above its two images, with the β-steps from one image to the other.
        square::square(&mut content, whole, [columns, rows]);
    } else {
        add_image_with_garbage(&mut content, whole, view, [columns, rows]);
    }
    content
}

/// Adds, from the top, the image, the term with its towers, the status line and the chart. A *tower* is the garbage
/// that one node of the term contributes. The towers and the chart are left out if they do not fit. If the chart is
/// left out, a one-line version of it goes in the corner of the title line.
fn add_image_with_garbage(content: &mut PaneContent, whole: WholeImage, view: ImageView, [columns, rows]: Size) {
    let WholeImage { scene, pen, translator, .. } = whole;
    let fewest_rows_above_chart = if view == ImageView::Towers { 5 } else { 9 };
    let chart =
        if rows > chart::TALL_ROWS + fewest_rows_above_chart { chart::tall(scene, pen, columns) } else { Vec::new() };
    let rows = rows - chart.len();
    let simulation = scene.simulation_if_ready();
    // A simulation fails if the images before and after the step are not related as they should be.
    let failed_simulation = simulation.filter(|simulation| !simulation.verdict.is_simulated());
    let is_folded = matches!(view, ImageView::Folded | ImageView::Towers) && failed_simulation.is_none();
    let folded_image = is_folded.then(|| folded_image_lines(whole, columns)).flatten();

    // If there are towers, the image gets `rows_above_towers`, the status line takes one row, and the towers get the
    // rest.
    let rows_above_towers = match &folded_image {
        _ if view == ImageView::Towers => 0,
        Some((_, needed_rows)) if !scene.has_garbage() => (*needed_rows).min(rows.saturating_sub(1)),
        Some((_, needed_rows)) => {
            // The image takes at most half of the rows, and leaves three for the towers and the status line. But an
            // image that is not empty always gets one row.
            let most_rows = rows.saturating_sub(3).min(rows / 2).max(1);
            (*needed_rows).min(most_rows)
        }
        None => rows / 2,
    };
    let tower_rows = if is_folded && scene.has_garbage() { rows.saturating_sub(rows_above_towers + 1) } else { 0 };
    let towers = (tower_rows > 1).then(|| towers::towers(scene, pen, [columns, tower_rows])).flatten();

    let mut status = status::status(scene, pen, translator);
    // Without towers, the units are drawn as one row of dots in front of the status line.
    if towers.is_none() && scene.units().is_some_and(|units| units > 0) {
        status = Line::joined_without_empty([towers::units(scene, pen), status], &Line::blank(1));
    }
    let max_status_rows = if towers.is_some() { 1 } else { rows.saturating_sub(2).clamp(1, 3) };
    let mut status = if max_status_rows == 1 { vec![status] } else { status.wrapped(columns) };
    status.truncate(max_status_rows);

    let image_rows = if towers.is_some() { rows_above_towers } else { rows.saturating_sub(status.len()) };
    let image_size = [columns, image_rows];
    match (failed_simulation, folded_image) {
        _ if image_rows == 0 => {}
        (Some(simulation), _) => content.lines = whole.differing_images(simulation, image_size),
        (None, Some((lines, _))) if !lines.is_empty() => whole.add_scrolled(content, lines, image_rows),
        (None, _) => add_unfolded_image(content, whole, simulation, image_size),
    }
    content.lines.resize(image_rows, Line::default());
    content.lines.extend(towers.into_iter().flatten());
    content.lines.resize(rows.saturating_sub(status.len()).max(image_rows), Line::default());
    if chart.is_empty() {
        let spare_columns = content.free_title_columns(columns).saturating_sub(content.corner.width() + 6);
        let parts = [chart::small(scene, pen, spare_columns), std::mem::take(&mut content.corner)];
        content.corner = Line::joined_without_empty(parts, &Line::blank(2));
    }
    content.lines.extend(status.into_iter().chain(chart));
}

/// Adds the image without folding to the pane, and then its type if there is room.
fn add_unfolded_image(
    content: &mut PaneContent,
    whole: WholeImage,
    simulation: Option<&Simulation>,
    size @ [columns, rows]: Size,
) {
    let WholeImage { scene, pen, translator, nodes } = whole;
    if nodes > SMALL_IMAGE {
        content.add_subtitle(pen, pen.dim("near the cursor"));
    }
    whole.add_scrolled(content, whole.lines(simulation, size), rows);
    let typing = scene.typing_if_ready().filter(|typing| typing.failure.is_none());
    // The image's type is the translation of the term's type, so it is computed only if the term's type and context are
    // small.
    let typing =
        typing.filter(|typing| typing.context.len() < 100 && typing.ty.as_ref().is_some_and(|ty| ty.size() < 2000));
    if let Some((_, ty)) = typing.and_then(|typing| translator.sequent(typing)).filter(|_| content.lines.len() < rows) {
        let ty = scene.formatter(pen).of_target(translator).one_line_within(&ty, Sort::Type, columns - 2);
        content.lines.push(pen.sign(": ") + ty);
    }
}

/// Writes the folded image for the chosen step. Returns the lines of the current frame, and the greatest number of
/// lines in any measured frame. The lines are not indented, so that they break at similar places in each frame. A
/// normal form has no step, so its whole image is written if that takes at most two lines. The result is `None` if the
/// user has moved the cursor off the redex or has hidden a subterm, or if the frames are not available or too large.
fn folded_image_lines(whole: WholeImage, columns: usize) -> Option<(Vec<Line>, usize)> {
    let WholeImage { scene, pen, .. } = whole;
    if scene.cursor_off_redex().is_some() || !scene.state().folds.is_empty() {
        return None;
    }
    let Some(step) = scene.chosen_step(pen) else {
        let lines = Some(whole.lines(None, [columns, 0])).filter(|lines| lines.len() <= 2).unwrap_or_default();
        return Some((lines.clone(), lines.len()));
    };
    let animation = scene.animation()?;
    let witness = FoldedWitness::new(&step, scene.witness_if_ready()?, animation);
    if scene.witness_if_ready()?.steps.is_empty() {
        let lines = before_and_after(whole, &witness, columns)?;
        return Some((lines.clone(), lines.len()));
    }
    let max_line_count = |witness: &FoldedWitness| {
        let frames = (0..animation.frames.len().min(MOST_FRAMES_MEASURED))
            .filter_map(|played| frame_lines(whole, witness, played, columns));
        frames.map(|lines| lines.len()).max()
    };
    // If a frame needs several lines, the witness is narrowed: `…` replaces everything between its β-redexes.
    let witness = if max_line_count(&witness) == Some(1) { witness } else { witness.narrowed() };
    frame_lines(whole, &witness, scene.played_beta_step_count(), columns).zip(max_line_count(&witness))
}

/// Writes the image twice, labelled "before" and "after", for a step that does not change it.
fn before_and_after(whole: WholeImage, witness: &FoldedWitness, columns: usize) -> Option<Vec<Line>> {
    let labels = ["before ", "after  "].map(|label| whole.pen.dim(label));
    let lines = frame_lines(whole, witness, 0, columns.saturating_sub(labels[0].width()))?;
    Some(labels.into_iter().flat_map(|label| label.hanging_before(lines.clone())).collect())
}

/// Adds the typing derivation of the image, in the target calculus, to the pane.
fn add_image_derivation(content: &mut PaneContent, scene: &Scene, pen: Pen, translator: Translator, size: Size) {
    match scene.image_typing() {
        Some(Ok(typing)) => {
            let writer = ProofWriter::new(scene.formatter(pen).of_target(translator), typing);
            // The drawing starts from the conclusion and its premises. It has no cursor, and no inference is folded.
            let root = typing.derivation.at(0).map(|root| VisibleInferences::at(root).with_open([root]));
            let title_columns = content.free_title_columns(size[0]);
            let figure = root.and_then(|root| proof::draw_around(writer, &root, None, size, title_columns, &[]));
            content.add_figure(pen, figure);
            content.lines = std::mem::take(&mut content.lines).into_iter().map(Line::without_click_targets).collect();
        }
        Some(Err(why)) => content.lines = pen.plain(why.to_string()).wrapped(size[0]),
        None => content.lines = vec![pending_placeholder(pen)],
    }
}
