//! This file prepares the animation of one simulated step.
//!
//! The *image* (the translation) of the source term follows that step by a list of β-steps, the *witness*. A *film* has
//! one frame for the image before each β-step, and one for the final image. A *unit* is one `s(…)` of the dummy
//! argument that the translation adds. The units that come from one source node are drawn as a *tower* under that node.
//!
//! A node's *position* is its index in pre-order. A node's *label* is the position, plus one, of the node that it comes
//! from, and the label 0 means that it has none.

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
    /// Each node is a copy of some node of the first frame, and its label names that node.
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
    /// Returns the position of the source node whose translation made this node of a frame. It returns `None` for a
    /// variable that has lost its label.
    pub fn maker(&self, node: &Expr) -> Option<usize> {
        self.makers.get((node.mark().origin() as usize).checked_sub(1)?).copied()
    }
}

/// Lists two facts for each node in pre-order: the position that its label names, and whether it is a unit. A node
/// without a label takes the label of its nearest labelled ancestor.
fn origins_and_units(image: &Expr) -> Vec<(usize, bool)> {
    let mut origins_and_units = Vec::with_capacity(image.size());
    let mut pending: Vec<(&Expr, Origin)> = vec![(image, 1)];
    while let Some((node, inherited)) = pending.pop() {
        let origin = Some(node.mark().origin()).filter(|origin| *origin != 0).unwrap_or(inherited);
        origins_and_units.push((origin as usize - 1, node.mark().role() == Role::Unit));
        pending.extend(node.children().iter().rev().map(|child| (child, origin)));
    }
    origins_and_units
}

/// A label that no source node has.
const TEMPORARY_LABEL: Origin = Origin::MAX >> 4;

/// Replaces each label `old` by `label(old, above)`, where `above` is the new label of the nearest labelled ancestor.
fn relabelled(expr: &Expr, above: Origin, label: &impl Fn(Origin, Origin) -> Origin) -> Expr {
    let origin = Some(expr.mark().origin()).filter(|origin| *origin != 0).map(|origin| label(origin, above));
    let mark = Mark::new(expr.mark().role(), origin.unwrap_or(0));
    deep(|| {
        expr.remake(expr.form(), expr.note().cloned(), mark, |_, child| {
            relabelled(child, origin.unwrap_or(above), label)
        })
    })
}

/// Takes a β-step in an image whose labels name source nodes. The step may substitute the image of a term for a source
/// variable. Each copy of that image then takes the label at the place where it lands, so that its towers are drawn
/// under the variable that it has replaced.
fn contract_and_relabel(image: &Expr, step: &BetaStep, source: &Expr) -> Expr {
    let path = &step.redex.path;
    let Some((function, argument)) = image.at(path).and_then(|redex| redex.as_pair(Form::App)) else {
        return step.redex.contract(image);
    };
    // The translation of an application `t u` of the λ-calculus has a binder `λx` of its own. That binder is labelled
    // with the application node, which binds no variable, so the test below leaves it out.
    let binder = (function.mark().origin() as usize).checked_sub(1).and_then(|position| source.path_to(position));
    let binds_source_variable = binder.and_then(|path| source.at(&path)).is_some_and(|node| !node.hints().is_empty());
    if step.kind == StepKind::Key && binds_source_variable && argument.mark().role() == Role::Bar {
        let marked = image.replace(&path.join(&[1]), relabelled(argument, 0, &|_, _| TEMPORARY_LABEL));
        relabelled(&step.redex.contract(&marked), 1, &|label, above| {
            if label == TEMPORARY_LABEL { above } else { label }
        })
    } else {
        step.redex.contract(image)
    }
}

/// Says, for each frame and each of its nodes, whether the node is a unit that still has a copy in the last frame.
fn survivors(images: &[Expr], steps: &[BetaStep]) -> Vec<Vec<bool>> {
    let last = images.last().map(origins_and_units).unwrap_or_default();
    let mut survivors = vec![last.into_iter().map(|(_, is_unit)| is_unit).collect::<Vec<bool>>()];
    for (image, step) in images.iter().zip(steps).rev() {
        let mut earlier = vec![false; image.size()];
        let copies = origins_and_units(&step.redex.contract(&image.numbered()));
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
        towers.insert(tower.position, Tower { previous_height: tower.height, ..Tower::standing(tower.position, 0) });
    }
    let units = origins_and_units(image).into_iter().zip(survivors).filter(|((_, is_unit), _)| *is_unit);
    for ((position, _), survives) in units {
        let tower = towers.entry(position).or_insert(Tower::standing(position, 0));
        tower.height += 1;
        tower.leaving += u64::from(!survives);
        tower.previous_height += u64::from(before.is_none());
    }
    towers.into_values().collect()
}

impl Translator {
    /// Makes the film of a step of `expr`. Returns `None` if the film would be too large, or if the target is not the
    /// λ-calculus.
    pub fn film(self, expr: &Expr, simulation: &Simulation) -> Result<Option<Film>, NoImage> {
        let steps = &simulation.steps;
        if !self.is_into_lambda() || simulation.images[0].size().saturating_mul(steps.len() + 1) > MOST_FILM_NODES {
            return Ok(None);
        }
        let mut labelled = vec![self.image(&expr.numbered())?];
        let mut nodes = 0;
        for step in steps {
            let next = contract_and_relabel(&labelled[labelled.len() - 1], step, expr);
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
        let makers = origins_and_units(&labelled[0]).into_iter().map(|(position, _)| position).collect();
        Ok(Some(Film { frames, makers }))
    }
}
