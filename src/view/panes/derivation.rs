//! The Derivation pane, in its four views.

use super::{Content, Size, beside, pointer, window, working};
use crate::notation::explain;
use crate::session::{DerivationView, Pane, Session};
use crate::syntax::{Form, Path};
use crate::typing::{InferenceId, Typing};
use crate::view::{Emphasis, Line, Pen, ProofTree, Sequents, Tone, Wording, extent};

pub fn derivation(session: &Session, pen: Pen, [columns, rows]: Size) -> Content {
    let (mut content, view) = (Content::titled(pen, "Derivation"), session.display.derivation);
    let typing = match session.typing() {
        Some(Ok(typing)) => typing,
        Some(Err(why)) => return Content { lines: pen.plain(why).wrapped(columns), ..content },
        None => return Content { lines: vec![working(pen)], ..content },
    };
    let wording = if view == DerivationView::Formulas { Wording::Formulas } else { Wording::Terms };
    let sequents = Sequents { wording, names: session.names(), ..Sequents::new(pen, session.state().calculus, typing) };
    let legend = sequents.legend(columns);
    match view {
        DerivationView::Formulas => content.subtitle(pen, pen.plain("formulas only")),
        DerivationView::Cut => content.subtitle(pen, pen.plain("the redex before and after its step")),
        _ if legend.width() > 0 => content.subtitle(pen, legend),
        _ => {}
    }
    if let Some(failure) = &typing.failure {
        let cause = explain(pen.printer(sequents.calculus), &typing.problem.expr, failure);
        content.lines = (pen.say("✗ ", Tone::Bad) + pen.quote(&cause, Tone::Bad)).wrapped(columns);
        content.lines.truncate(rows.saturating_sub(2).max(1));
    }
    let size = [columns, rows - content.lines.len()];
    content.lines.extend(match (view, &session.chosen) {
        (DerivationView::Outline, _) => outline(session, sequents, size),
        (DerivationView::Cut, Some(redex)) if typing.failure.is_none() => {
            cut(session, sequents, size, &redex.path, redex.rule.symbol)
        }
        _ => tree(session, sequents, size),
    });
    let is_elided = |line: &Line| line.0.iter().any(|run| run.text.starts_with(['┄', '┅']));
    if content.lines.iter().any(is_elided) {
        content.corner =
            pen.dim(if session.display.focused == Pane::Derivation { "┄ more: j, z" } else { "┄ more above" });
    }
    content
}

fn inference_at(typing: &Typing, path: &[u8]) -> Option<InferenceId> {
    typing.derivation.at(typing.problem.expr.position(path))
}

/// It opens at its root. Once the cursor has been moved, or if there is a clash, it starts as low as keeps that in sight.
fn tree(session: &Session, sequents: Sequents, size: Size) -> Vec<Line> {
    let (typing, display, folded) = (sequents.typing, &session.display, session.state().folded());
    let clash = typing.failure.as_ref().filter(|_| !display.follows).map(|failure| failure.path.clone());
    let must_show = display.follows || clash.is_some();
    let path = clash.unwrap_or_else(|| session.cursor());
    let (wanted, towards) = (inference_at(typing, &path), typing.problem.expr.position(&path));
    let fitted = |depth: usize| {
        Some(ProofTree::fitted(sequents, inference_at(typing, &path[..depth])?, size, Some(towards), &|position| {
            folded.contains(&position)
        }))
    };
    let is_enough = |tree: &ProofTree| {
        let is_folded_here = |id: InferenceId| {
            folded.contains(&typing.derivation[id].position) && typing.derivation[id].covers().contains(&towards)
        };
        !must_show || tree.branches.iter().any(|branch| Some(branch.id) == wanted || is_folded_here(branch.id))
    };
    let depths = [0].into_iter().chain(path.len().saturating_sub(size[1] / 2).max(1)..=path.len());
    let Some(tree) = depths.filter_map(fitted).find(is_enough).or_else(|| fitted(0)) else { return Vec::new() };
    let chosen = session.chosen.as_ref().map_or(0..0, |redex| extent(session.term(), &redex.path));
    let has_cursor = display.follows && (display.focused == Pane::Derivation || session.stray_cursor().is_some());
    centred(tree.draw(&chosen, wanted.filter(|_| has_cursor)), size)
}

/// In the middle of the columns and on the last of the rows, so that the conclusion stays where it is.
pub fn centred(mut lines: Vec<Line>, [columns, rows]: Size) -> Vec<Line> {
    let margin = columns.saturating_sub(lines.iter().map(Line::width).max().unwrap_or(0)) / 2;
    lines.drain(..lines.len().saturating_sub(rows));
    let above = (rows - lines.len()).div_ceil(2);
    std::iter::repeat_n(Line::default(), above)
        .chain(lines.into_iter().map(|line| Line::blank(margin) + line))
        .collect()
}

/// The inferences in pre-order with their depths, less those above the folded positions.
pub fn outline_rows(typing: &Typing, folded: &[usize]) -> Vec<(InferenceId, usize)> {
    let derivation = &typing.derivation;
    let (mut rows, mut pending) = (Vec::new(), Vec::from_iter(derivation.at(0).map(|root| (root, 0))));
    while let Some((id, depth)) = pending.pop() {
        rows.push((id, depth));
        if !folded.contains(&derivation[id].position) {
            pending.extend(derivation.premises(id).into_iter().rev().map(|premise| (premise, depth + 1)));
        }
    }
    rows
}

/// One inference to a row, each premise indented under its conclusion.
fn outline(session: &Session, sequents: Sequents, [columns, rows]: Size) -> Vec<Line> {
    let (pen, derivation, folded) = (sequents.pen, &sequents.typing.derivation, session.state().folded());
    let all = outline_rows(sequents.typing, &folded);
    let cursor = inference_at(sequents.typing, &session.cursor()).unwrap_or(0);
    let picked = all.partition_point(|(id, _)| *id <= cursor).saturating_sub(1);
    let shown = window(all.len(), if session.display.follows { picked } else { 0 }, rows);
    let least = all[shown.clone()].iter().map(|(_, depth)| *depth).min().unwrap_or(0);
    let chosen = session.chosen.as_ref().map_or(0..0, |redex| extent(session.term(), &redex.path));
    let row = |row: usize| {
        let (id, depth) = all[row];
        let guide = |level: usize| {
            if level + 1 == depth - least && chosen.contains(&derivation[id].position) {
                pen.pick("║", "#")
            } else {
                pen.pick("│", "|")
            }
        };
        let guides: String = (0..depth - least).rev().take(columns / 3).rev().map(guide).collect();
        let fold = if folded.contains(&derivation[id].position) { " …" } else { "" };
        let rule = pointer(pen, row == picked)
            + Line::of(guides, Tone::Dim)
            + pen.say(format!("{}{fold}  ", derivation[id].rule.unwrap_or_default()), Tone::Rule);
        let sequent = sequents.line(id, columns.saturating_sub(rule.width()));
        rule + if row == picked { sequent.emphasised(Emphasis::Chosen) } else { sequent }
    };
    shown.map(row).collect()
}

/// The premises that share the cut formula of the first cut or elimination at or just above an inference.
pub fn cut_premises(typing: &Typing, id: InferenceId) -> Vec<InferenceId> {
    let derivation = &typing.derivation;
    let premises = derivation.premises(id);
    match derivation[id].expr.form() {
        Form::Cut => premises,
        Form::Braces | Form::Sel(_) | Form::Mu(_) => premises
            .into_iter()
            .filter(|&premise| derivation[premise].expr.form() == Form::Cut)
            .flat_map(|cut| derivation.premises(cut))
            .collect(),
        Form::App | Form::GApp | Form::TypeApp => premises.into_iter().take(1).collect(),
        _ => Vec::new(),
    }
}

/// The redex's sub-derivation and its reduct's, side by side.
fn cut(session: &Session, before: Sequents, [columns, rows]: Size, path: &Path, rule: &str) -> Vec<Line> {
    let pen = before.pen;
    let arrow = pen.say(format!("→{rule}"), Tone::Rule);
    let half = columns.saturating_sub(arrow.width() + 2) / 2;
    let side = |typing: &Typing| {
        let Some(root) = inference_at(typing, path) else { return Vec::new() };
        let (cut, wording) = (cut_premises(typing, root), Wording::FormulasAbove(typing.derivation[root].position));
        centred(
            ProofTree::fitted(Sequents { typing, cut: &cut, wording, ..before }, root, [half, rows], None, &|_| false)
                .draw(&(0..0), None),
            [half, rows],
        )
    };
    let after = match session.typing_after() {
        Some(Ok(typing)) => side(typing),
        Some(Err(why)) => pen.plain(why).wrapped(half),
        None => vec![working(pen)],
    };
    let middle = std::iter::repeat_n(Line::default(), rows / 2).chain([arrow.clone()]).collect();
    beside(side(before.typing), half + 1, beside(middle, arrow.width() + 1, after))
}
