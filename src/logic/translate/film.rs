//! A witness frame by frame: the image and its towers before each β-step, and after the last.

use super::simulate::BetaStep;
use super::step_kind::StepKind;
use super::{NoImage, Simulation, Tower, Translator};
use crate::logic::syntax::{Expr, Form, Mark, Origin, Role};
use crate::support::limit::deep;
use std::collections::BTreeMap;

/// The most nodes that the frames of a film may have together. A longer film is not made.
const MOST_FILM_NODES: usize = 1_000_000;

#[derive(Clone, Debug)]
pub struct FilmFrame {
    /// Each node is labelled with the position, plus one, of the node of the first frame that it is a copy of.
    pub image: Expr,
    pub towers: Vec<Tower>,
}

#[derive(Clone, Debug)]
pub struct Film {
    pub frames: Vec<FilmFrame>,
    /// For each node of the first frame, the position of the source node that made it.
    makers: Vec<usize>,
}

impl Film {
    /// The position of the source node that made this node of a frame. A variable may have lost its label.
    pub fn maker(&self, node: &Expr) -> Option<usize> {
        self.makers.get((node.mark().origin() as usize).checked_sub(1)?).copied()
    }
}

/// For each node in pre-order, the position that its label names and whether it is a unit. A node without a label takes
/// that of its nearest labelled ancestor.
fn labels(image: &Expr) -> Vec<(usize, bool)> {
    let mut labels = Vec::with_capacity(image.size());
    let mut pending: Vec<(&Expr, Origin)> = vec![(image, 1)];
    while let Some((node, inherited)) = pending.pop() {
        let origin = Some(node.mark().origin()).filter(|origin| *origin != 0).unwrap_or(inherited);
        labels.push((origin as usize - 1, node.mark().role() == Role::Unit));
        pending.extend(node.children().iter().rev().map(|child| (child, origin)));
    }
    labels
}

/// A label that no source node has.
const HANDED_OVER: Origin = Origin::MAX >> 4;

/// The expression with each label replaced by `label(old, above)`, where `above` is the new label of the nearest
/// labelled ancestor.
fn relabelled(expr: &Expr, above: Origin, label: &impl Fn(Origin, Origin) -> Origin) -> Expr {
    let origin = Some(expr.mark().origin()).filter(|origin| *origin != 0).map(|origin| label(origin, above));
    let mark = Mark::new(expr.mark().role(), origin.unwrap_or(0));
    deep(|| {
        expr.remake(expr.form(), expr.note().cloned(), mark, |_, child| {
            relabelled(child, origin.unwrap_or(above), label)
        })
    })
}

/// Takes a β-step in an image that is labelled by source nodes. When the step puts `t̄` for a variable of the source,
/// each copy of `t̄` takes the label of the variable that it replaces, so that its towers are drawn under that
/// variable.
fn handed_over(image: &Expr, step: &BetaStep, source: &Expr) -> Expr {
    let path = &step.redex.path;
    let Some((function, argument)) = image.at(path).and_then(|redex| redex.as_pair(Form::App)) else {
        return step.redex.contract(image);
    };
    // An application of λ is translated through a selection `x. x`, whose binder is not in the source.
    let binder = (function.mark().origin() as usize).checked_sub(1).and_then(|position| source.path_to(position));
    let is_of_source = binder.and_then(|path| source.at(&path)).is_some_and(|node| !node.hints().is_empty());
    if step.kind == StepKind::Key && is_of_source && argument.mark().role() == Role::Bar {
        let marked = image.replace(&path.join(&[1]), relabelled(argument, 0, &|_, _| HANDED_OVER));
        relabelled(&step.redex.contract(&marked), 1, &|label, above| if label == HANDED_OVER { above } else { label })
    } else {
        step.redex.contract(image)
    }
}

/// For each frame and each of its nodes, whether it is a unit of which some copy is left in the end.
fn survivors(images: &[Expr], steps: &[BetaStep]) -> Vec<Vec<bool>> {
    let last = images.last().map(labels).unwrap_or_default();
    let mut survivors = vec![last.into_iter().map(|(_, is_unit)| is_unit).collect::<Vec<bool>>()];
    for (image, step) in images.iter().zip(steps).rev() {
        let mut earlier = vec![false; image.size()];
        let copies = labels(&step.redex.contract(&image.numbered()));
        for ((original, _), survives) in copies.into_iter().zip(&survivors[survivors.len() - 1]) {
            earlier[original] |= survives;
        }
        survivors.push(earlier);
    }
    survivors.reverse();
    survivors
}

fn towers_of(image: &Expr, survivors: &[bool], before: Option<&FilmFrame>) -> Vec<Tower> {
    let mut towers: BTreeMap<usize, Tower> = BTreeMap::new();
    for tower in before.iter().flat_map(|frame| &frame.towers).filter(|tower| tower.height > 0) {
        towers.insert(tower.position, Tower { earlier: tower.height, ..Tower::standing(tower.position, 0) });
    }
    let units = labels(image).into_iter().zip(survivors).filter(|((_, is_unit), _)| *is_unit);
    for ((position, _), survives) in units {
        let tower = towers.entry(position).or_insert(Tower::standing(position, 0));
        tower.height += 1;
        tower.leaving += u64::from(!survives);
        tower.earlier += u64::from(before.is_none());
    }
    towers.into_values().collect()
}

impl Translator {
    /// The film of a step of `expr`. `None` if it would be too long, or if the witness is not made of β-steps.
    pub fn film(self, expr: &Expr, simulation: &Simulation) -> Result<Option<Film>, NoImage> {
        let steps = &simulation.steps;
        if !self.is_into_lambda() || simulation.images[0].size().saturating_mul(steps.len() + 1) > MOST_FILM_NODES {
            return Ok(None);
        }
        let mut labelled = vec![self.image(&expr.numbered())?];
        let mut nodes = 0;
        for step in steps {
            let next = handed_over(&labelled[labelled.len() - 1], step, expr);
            nodes += next.size();
            if nodes > MOST_FILM_NODES {
                return Ok(None);
            }
            labelled.push(next);
        }
        let mut frames: Vec<FilmFrame> = Vec::new();
        for (played, survivors) in survivors(&labelled, steps).iter().enumerate() {
            let image = match frames.last() {
                Some(before) => steps[played - 1].redex.contract(&before.image),
                None => labelled[0].numbered(),
            };
            frames.push(FilmFrame { image, towers: towers_of(&labelled[played], survivors, frames.last()) });
        }
        let makers = labels(&labelled[0]).into_iter().map(|(position, _)| position).collect();
        Ok(Some(Film { frames, makers }))
    }
}
