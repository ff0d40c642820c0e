//! This file prepares the animation of one simulated step.
//!
//! When the source term takes a step, its translation, the *image*, takes a list of β-steps, the *witness*. The
//! animation has one frame for the image before each β-step, and one for the final image. A *unit* is one wrapper
//! `s(…)` around the translation's dummy argument. The units that come from one source node are drawn as a *tower*
//! under that node.
//!
//! A node's *position* is its index in pre-order. A node's *label*, the `Origin` in its provenance, is one more than
//! the position of the node that it comes from. The label 0 means that the origin is unknown.

use super::simulate::BetaStep;
use super::step_kind::StepKind;
use super::{Simulation, Tower, TranslationError, Translator};
use crate::logic::syntax::{Expr, Form, NodeRole, Origin, Provenance};
use crate::support::limit::with_stack_guard;
use std::collections::BTreeMap;

/// The maximum number of nodes in all the frames of an animation together. A larger animation is not made.
const MAX_ANIMATION_NODES: usize = 1_000_000;

#[derive(Clone, Debug)]
pub struct AnimationFrame {
    /// The image at this point. Each of its nodes is a copy of some node of the first frame, and its label names that
    /// node of the first frame.
    pub image: Expr,
    pub towers: Vec<Tower>,
}

#[derive(Clone, Debug)]
pub struct WitnessAnimation {
    pub frames: Vec<AnimationFrame>,
    /// For each node of the first frame, the position of the source node that made it.
    source_positions: Vec<usize>,
}

impl WitnessAnimation {
    /// Returns the position of the source node whose translation made this node of a frame. It returns `None` for a
    /// variable that has lost its label.
    pub fn source_position_of(&self, node: &Expr) -> Option<usize> {
        self.source_positions.get((node.provenance().origin() as usize).checked_sub(1)?).copied()
    }
}

/// Lists two facts for each node in pre-order: the position that its label names, and whether it is a unit. A node
/// without a label takes the label of its nearest labelled ancestor.
fn origins_and_units(image: &Expr) -> Vec<(usize, bool)> {
    let mut origins_and_units = Vec::with_capacity(image.size());
    // A node with no labelled ancestor gets the label 1, which names the root.
    let mut pending: Vec<(&Expr, Origin)> = vec![(image, 1)];
    while let Some((node, inherited)) = pending.pop() {
        let origin = Some(node.provenance().origin()).filter(|origin| *origin != 0).unwrap_or(inherited);
        origins_and_units.push((origin as usize - 1, node.provenance().role() == NodeRole::GarbageUnit));
        pending.extend(node.children().iter().rev().map(|child| (child, origin)));
    }
    origins_and_units
}

/// A label that no source node has.
const TEMPORARY_LABEL: Origin = Origin::MAX >> 4;

/// Replaces each label `old` by `label(old, above)`, where `above` is the new label of the nearest labelled ancestor.
fn relabelled(expr: &Expr, above: Origin, label: &impl Fn(Origin, Origin) -> Origin) -> Expr {
    let origin = Some(expr.provenance().origin()).filter(|origin| *origin != 0).map(|origin| label(origin, above));
    let provenance = Provenance::new(expr.provenance().role(), origin.unwrap_or(0));
    with_stack_guard(|| {
        expr.rebuilt(expr.form(), expr.annotations().cloned(), provenance, |_, child| {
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
    // The step substitutes for a source variable only if its abstraction is labelled with a source node that binds one.
    // That excludes the `λx` which the translation of an application `t u` adds, since its label is `t u`.
    let source_position = (function.provenance().origin() as usize).checked_sub(1);
    let source_node = source_position.and_then(|position| source.path_to(position)).and_then(|path| source.at(&path));
    let binds_source_variable = source_node.is_some_and(|node| !node.binder_names().is_empty());
    let is_image_of_term = argument.provenance().role() == NodeRole::ImageOfTerm;
    // A key step does the real work of the source term's step, as opposed to passing on a continuation or garbage.
    if step.kind == StepKind::Key && binds_source_variable && is_image_of_term {
        // The temporary label lets the copies of the argument be found after the step.
        let argument_path = path.join(&[1]);
        let labelled = image.replace(&argument_path, relabelled(argument, 0, &|_, _| TEMPORARY_LABEL));
        let root_label = 1;
        relabelled(&step.redex.contract(&labelled), root_label, &|label, above| {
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
    // The frames are visited from the last to the first. A node survives if one of its copies in the next frame does.
    for (image, step) in images.iter().zip(steps).rev() {
        let mut earlier = vec![false; image.size()];
        // Numbering the nodes before the step shows, for each node after it, which node it is a copy of.
        let copies = origins_and_units(&step.redex.contract(&image.numbered()));
        for ((original_position, _), survives) in copies.into_iter().zip(&survivors[survivors.len() - 1]) {
            earlier[original_position] |= survives;
        }
        survivors.push(earlier);
    }
    survivors.reverse();
    survivors
}

/// Counts the towers of one frame. `survivors` says, by position, which units remain in the last frame. A tower that
/// the latest step has removed is kept with the height 0, so that its fall can be drawn.
fn towers_of(image: &Expr, survivors: &[bool], previous_frame: Option<&AnimationFrame>) -> Vec<Tower> {
    let mut towers: BTreeMap<usize, Tower> = BTreeMap::new();
    for tower in previous_frame.iter().flat_map(|frame| &frame.towers).filter(|tower| tower.height > 0) {
        towers.insert(tower.position, Tower { previous_height: tower.height, ..Tower::standing(tower.position, 0) });
    }
    let units = origins_and_units(image).into_iter().zip(survivors).filter(|((_, is_unit), _)| *is_unit);
    for ((position, _), survives) in units {
        let tower = towers.entry(position).or_insert(Tower::standing(position, 0));
        tower.height += 1;
        // A unit is leaving if one of the remaining β-steps removes it.
        tower.leaving += u64::from(!survives);
        // In the first frame no step has been taken, so the previous height is the height itself.
        tower.previous_height += u64::from(previous_frame.is_none());
    }
    towers.into_values().collect()
}

impl Translator {
    /// Makes the animation of a step of `expr`. Returns `None` if the animation would be too large, or if the target is
    /// not the λ-calculus.
    pub fn animation(self, expr: &Expr, simulation: &Simulation) -> Result<Option<WitnessAnimation>, TranslationError> {
        let steps = &simulation.steps;
        if !self.is_into_lambda() || simulation.images[0].size().saturating_mul(steps.len() + 1) > MAX_ANIMATION_NODES {
            return Ok(None);
        }
        // The labels in these images name source nodes, for counting the towers. The labels in the frames' images name
        // nodes of the first frame instead.
        let mut labelled_images = vec![self.image(&expr.numbered())?];
        let mut node_count = 0;
        for step in steps {
            let next = contract_and_relabel(&labelled_images[labelled_images.len() - 1], step, expr);
            node_count += next.size();
            if node_count > MAX_ANIMATION_NODES {
                return Ok(None);
            }
            labelled_images.push(next);
        }
        let mut frames: Vec<AnimationFrame> = Vec::new();
        for (frame_index, survivors) in survivors(&labelled_images, steps).iter().enumerate() {
            let image = match frames.last() {
                Some(previous_frame) => steps[frame_index - 1].redex.contract(&previous_frame.image),
                None => labelled_images[0].numbered(),
            };
            let towers = towers_of(&labelled_images[frame_index], survivors, frames.last());
            frames.push(AnimationFrame { image, towers });
        }
        let source_positions =
            origins_and_units(&labelled_images[0]).into_iter().map(|(position, _)| position).collect();
        Ok(Some(WitnessAnimation { frames, source_positions }))
    }
}
