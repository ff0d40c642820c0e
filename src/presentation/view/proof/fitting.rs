//! Decides how much of a derivation a pane shows. The inferences that must be shown are abbreviated until they fit, and
//! then neighbouring inferences are added for as long as there is room.

use super::legend::Figure;
use super::tree::{Labels, TreeStyle};
use crate::logic::typing::{InferenceId, Typing};
use crate::presentation::document::proof::{
    Brevity, Legend, Proof, ProofWriter, SequentDetail, VisibleInferences, cut_figure,
};
use crate::presentation::document::{Line, Size};
use crate::presentation::view::panes::beside;

/// Each time the pane is drawn, at most this many attempts are made to add an inference.
const MOST_GROWTH_ATTEMPTS: usize = 40;

/// The space that is available for a figure (a proof tree with its legend), and the style to draw the figure in.
#[derive(Clone, Copy)]
struct FigureSpace {
    size: Size,
    /// The free columns in the pane's title, which the legend may use.
    title_columns: usize,
    style: TreeStyle,
    /// Whether a proof that has one row too many may lose its top row.
    may_crop: bool,
}

impl FigureSpace {
    fn drawn(self, proof: &Proof) -> Vec<Line> {
        // Each sequent takes two rows, its own and the one above it. A proof is cropped only if it is exactly one row
        // too tall.
        let is_cropped = self.may_crop && 2 * proof.height() - 1 == self.size[1] && proof.height() > 1;
        let crop_level = is_cropped.then(|| proof.height() - 1);
        TreeStyle { crop_level, ..self.style }.draw(proof)
    }

    /// Draws the `visible` inferences with their legend, or returns `None` if they do not fit.
    fn figure(self, writer: ProofWriter, visible: &VisibleInferences) -> Option<Figure> {
        let mut legend = Legend::default();
        let first_subderivation_number = 1;
        let proof = writer.figure(visible, first_subderivation_number, &mut legend);
        let skipped_entries = 0;
        let legend = legend.lines(writer.formatter, skipped_entries);
        Figure::new(self.style.pen, self.drawn(&proof), legend, self.size, self.title_columns)
    }

    /// Draws the `visible` inferences with the fewest abbreviations that let them fit. Also returns the writer that
    /// uses those abbreviations.
    fn fitted<'a>(self, writer: ProofWriter<'a>, visible: &VisibleInferences) -> Option<(ProofWriter<'a>, Figure)> {
        let attempt = |brevity: Brevity| {
            let writer = ProofWriter { brevity, ..writer };
            Some((writer, self.figure(writer, visible)?))
        };
        Brevity::ALL.into_iter().find_map(attempt)
    }
}

/// Adds inferences to a figure, alternately below and above it, for as long as it fits. `folded` has the pre-order
/// positions of the term's nodes whose premises must stay hidden.
fn grown(
    space: FigureSpace,
    writer: ProofWriter,
    mut visible: VisibleInferences,
    mut figure: Figure,
    folded: &[usize],
) -> Figure {
    let derivation = &writer.typing.derivation;
    let mut too_large: Vec<InferenceId> = Vec::new();
    let mut can_go_down = true;
    for attempt in 0..MOST_GROWTH_ATTEMPTS {
        let may_open = |id: &InferenceId| !too_large.contains(id) && !folded.contains(&derivation[*id].position);
        // A closed inference is drawn without its premises, and opening it adds them.
        let mut closed = visible.closed(derivation);
        closed.retain(may_open);
        let new_root = derivation.below(visible.root).filter(|_| can_go_down);
        // The smallest premise is the likeliest to fit.
        let premise_to_open = closed.into_iter().min_by_key(|id| derivation[*id].expr.size());
        let premise_to_open = premise_to_open.filter(|_| attempt % 2 == 1 || new_root.is_none());
        let larger = match (premise_to_open, new_root) {
            (Some(id), _) => visible.with_open([id]),
            (None, Some(root)) => visible.down_to(derivation, root),
            (None, None) => break,
        };
        match (space.figure(writer, &larger), premise_to_open) {
            (Some(fitting), _) => {
                visible = larger;
                figure = fitting;
            }
            (None, Some(id)) => too_large.push(id),
            (None, None) => can_go_down = false,
        }
    }
    figure
}

/// Draws the inferences that are `wanted`, and as many around them as fit. If the pane is too small, the names of the
/// rules are left out first, then the terms, and then the upper premises. Entries of the legend may use `title_columns`
/// of the pane's title. The sequent of the inference `cursor` is highlighted.
pub fn draw_around(
    writer: ProofWriter,
    wanted: &VisibleInferences,
    cursor: Option<InferenceId>,
    size: Size,
    title_columns: usize,
    folded: &[usize],
) -> Option<Figure> {
    let style = TreeStyle { cursor, ..TreeStyle::new(writer.formatter.pen) };
    let space = FigureSpace { size, title_columns, style, may_crop: true };
    let unlabelled = FigureSpace { style: TreeStyle { labels: Labels::None, ..style }, ..space };
    // This writer leaves the terms out of the sequents, and writes `Γ` for the context of the lowest one.
    let formulas = ProofWriter { detail: SequentDetail::Figure, ..writer };
    let lowest_inference = VisibleInferences::at(wanted.root).with_open(wanted.open.get(&wanted.root).copied());
    let conclusion_only = VisibleInferences::at(wanted.root);
    let attempts = [
        (space, writer, wanted),
        (unlabelled, writer, wanted),
        (space, formulas, wanted),
        (space, writer, &lowest_inference),
        (unlabelled, formulas, &lowest_inference),
        (space, writer, &conclusion_only),
    ];
    attempts.into_iter().find_map(|(space, writer, visible)| {
        let (writer, figure) = space.fitted(writer, visible)?;
        Some(grown(FigureSpace { may_crop: false, ..space }, writer, visible.clone(), figure, folded))
    })
}

/// Puts two figures side by side, aligned at the bottom, with the arrow between them.
fn side_by_side(before: &[Line], arrow: &Line, after: &[Line]) -> Vec<Line> {
    let tallest = before.len().max(after.len());
    let bottom_aligned =
        |lines: &[Line]| [vec![Line::default(); tallest.saturating_sub(lines.len())], lines.to_vec()].concat();
    // The arrow stands in the second row from the bottom, unless there is only one row.
    let arrow_rows = bottom_aligned(&[arrow.clone(), Line::default()][..tallest.min(2)]);
    beside(
        bottom_aligned(before),
        Line::widest(before) + 2,
        beside(arrow_rows, arrow.width() + 2, bottom_aligned(after)),
    )
}

/// Puts one figure over the other, with `gap` empty rows between them and the arrow in the margin of the lower figure.
fn stacked(before: &[Line], arrow: &Line, after: &[Line], gap: usize) -> Vec<Line> {
    let columns = Line::widest(before).max(Line::widest(after));
    let centred = |lines: &[Line]| {
        let margin = (columns - Line::widest(lines)) / 2;
        lines.iter().map(|line| Line::blank(margin) + line.clone()).collect::<Vec<Line>>()
    };
    let margin = [vec![Line::default(); before.len() + gap + after.len() / 2], vec![arrow.clone()]].concat();
    beside(margin, arrow.width() + 2, [centred(before), vec![Line::default(); gap], centred(after)].concat())
}

/// Draws the inferences of the chosen redex before and after its step. The two trees stand side by side if they fit,
/// and otherwise one over the other.
pub fn draw_cut(writer: ProofWriter, reduct: &Typing, size: Size, title_columns: usize) -> Option<Figure> {
    let pen = writer.formatter.pen;
    let arrow = pen.arrow(writer.step?.redex.rule.symbol);
    let attempt = |(brevity, labels): (Brevity, Labels)| {
        let mut legend = Legend::default();
        let proofs = cut_figure(ProofWriter { brevity, ..writer }, reduct, &mut legend)?;
        let skipped_entries = 0;
        let legend = legend.lines(writer.formatter, skipped_entries);
        let figure = |is_cropped: bool| {
            let style = |proof: &Proof| {
                let crop_level = Some(proof.height() - 1).filter(|crop_level| is_cropped && *crop_level > 0);
                TreeStyle { labels, crop_level, ..TreeStyle::new(pen) }
            };
            let [before, after] = proofs.each_ref().map(|proof| style(proof).draw(proof));
            let arrangements = [
                side_by_side(&before, &arrow, &after),
                stacked(&before, &arrow, &after, 1),
                stacked(&before, &arrow, &after, 0),
            ];
            arrangements.into_iter().find_map(|lines| Figure::new(pen, lines, legend.clone(), size, title_columns))
        };
        figure(false).or_else(|| figure(true))
    };
    // The names of the rules are dropped before formulas are abbreviated, because the formulas tell the user more.
    Brevity::ALL
        .into_iter()
        .flat_map(|brevity| [Labels::All, Labels::Cuts, Labels::None].map(|labels| (brevity, labels)))
        .find_map(attempt)
}
