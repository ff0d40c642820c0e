//! An image folded to what a step touches.
//!
//! A part that no β-step of the witness changes moves through it whole, so it can keep one name in every frame.

use super::line::{Emphasis, Line, Marking, Tone};
use super::narrowing::narrowed;
use super::notation::Notation;
use super::step::DescribedStep;
use crate::logic::notation::{Symbol, Tag};
use crate::logic::syntax::{Child, Expr, Form, Mark, Origin, Path, Role, Sort, Spot};
use crate::logic::translate::{Film, Simulation, StepKind};
use crate::support::limit::deep;
use crate::support::source::text::subscript;
use rustc_hash::{FxHashMap, FxHashSet};

/// A source term with more nodes than this, once its names are in place, is quoted by its letter in the rule, or else
/// abridged.
const LARGEST_QUOTED: usize = 7;
/// A continuation with fewer nodes than this is not folded, since a name for it would be no shorter.
const SMALLEST_FOLDED: usize = 12;
const WIDEST_SUBSTITUTED: usize = 18;
/// If a step has no β-steps, an image of up to this many nodes is shown with its continuations spelt out.
const LARGEST_UNFOLDED_IMAGE: usize = 80;
/// The label that follows the next redex while a frame is narrowed. No node of an image has it.
const NEXT_REDEX: Origin = Origin::MAX >> 4;

#[derive(Clone)]
pub struct FoldedWitness<'a> {
    step: &'a DescribedStep<'a>,
    simulation: &'a Simulation,
    film: &'a Film,
    /// The part of the image that is shown. Every β-step is taken at or below this path.
    root: Path,
    /// For the label of each folded node, the expression that is shown in its place.
    folds: FxHashMap<Origin, Expr>,
    /// If the witness is narrowed, these are the labels of each β-redex, of its abstraction and of its contractum.
    active: Option<FxHashSet<Origin>>,
}

/// One frame, ready to print.
pub struct FoldedFrame {
    pub expr: Expr,
    /// Whether the frame shows only a part of the image.
    pub is_part: bool,
    /// The position of the next redex, and its kind.
    pub next: Option<(Path, StepKind)>,
}

impl FoldedFrame {
    fn narrowed(self, active: &FxHashSet<Origin>) -> FoldedFrame {
        let redex = self.next.as_ref().and_then(|(path, _)| Some((path, self.expr.at(path)?)));
        let labelled = redex.map_or(self.expr.clone(), |(path, redex)| {
            self.expr.replace(path, redex.with_mark(Mark::new(redex.mark().role(), NEXT_REDEX)))
        });
        let is_next = |node: &Expr| node.mark().origin() == NEXT_REDEX;
        let expr = narrowed(&labelled, &|node| is_next(node) || active.contains(&node.mark().origin()));
        let path = expr.find(|node, _| Some(is_next(node))).pop();
        FoldedFrame { next: path.zip(self.next.map(|(_, kind)| kind)), expr, is_part: self.is_part }
    }
}

/// Returns two sets of labels: those of the nodes inside which some β-step changes something, and those of the
/// abstractions that some β-step applies.
fn touched(film: &Film, simulation: &Simulation) -> [FxHashSet<Origin>; 2] {
    let mut changed = FxHashSet::default();
    let mut applied = FxHashSet::default();
    for (frame, step) in film.frames.iter().zip(&simulation.steps) {
        let Some(redex) = frame.image.at(&step.redex.path) else { continue };
        changed.extend(frame.image.ancestors(&step.redex.path).map(|(node, _)| node.mark().origin()));
        changed.insert(redex.mark().origin());
        applied.insert(redex.body().mark().origin());
        let mut pending = vec![(redex.body().body(), 0)];
        while let Some((node, index)) = pending.pop() {
            if node.mentions(index) {
                changed.insert(node.mark().origin());
                pending.extend(node.scoped_children().map(|(child, scope)| (child, index + scope)));
            }
        }
    }
    [changed, applied]
}

/// A quoted source term such as `⟦two⟧`, to stand in the place of its image `bar`.
fn quoted(bar: &Expr, source: Expr) -> Expr {
    Expr::marked(Form::Bar, [source], Mark::new(Role::Plain, bar.mark().origin()))
}

/// Replaces each `t̄` of an image by a quotation such as `⟦two⟧`, if `t` has a name. The nodes of the image must be
/// labelled by the source nodes that made them.
pub fn named_image(notation: Notation, source: &Spot, image: &Expr) -> Expr {
    image.rewrite(|part, _| {
        let position = (part.mark().origin() as usize).checked_sub(1).filter(|position| *position > 0)?;
        let term = (part.mark().role() == Role::Bar).then(|| source.node_at(position)).flatten()?;
        Some(quoted(part, Expr::new(notation.stand_in(term)?, [])))
    })
}

impl<'a> FoldedWitness<'a> {
    pub fn new(step: &'a DescribedStep<'a>, simulation: &'a Simulation, film: &'a Film) -> FoldedWitness<'a> {
        let mut witness =
            FoldedWitness { step, simulation, film, root: Path::default(), folds: FxHashMap::default(), active: None };
        witness.root = witness.common_root();
        let [changed, applied] = touched(film, simulation);
        // If the step leaves the image unchanged, no continuation is folded, so that readers can check that for themselves.
        let is_small = |root: &Expr| root.size() <= LARGEST_UNFOLDED_IMAGE;
        let is_spelt_out = simulation.steps.is_empty() && film.frames[0].image.at(&witness.root).is_some_and(is_small);
        let mut continuations: Vec<&Expr> = Vec::new();
        let mut pending = Vec::from_iter(film.frames[0].image.at(&witness.root).map(|root| (root, true)));
        while let Some((node, is_root)) = pending.pop() {
            let label = node.mark().origin();
            let is_whole = !is_root && !changed.contains(&label);
            if is_whole && node.mark().role() == Role::Bar {
                witness.folds.extend(witness.source_of(node).map(|source| (label, quoted(node, source))));
            } else if is_whole && node.as_lam().is_some() && node.size() >= SMALLEST_FOLDED {
                let is_continuation = !applied.contains(&label) && node.mark().role() == Role::Plain && !is_spelt_out;
                continuations.extend(is_continuation.then_some(node));
            }
            // A `t̄` that a β-step applies comes apart, so the parts inside it need folds of their own.
            let is_folded =
                witness.folds.contains_key(&label) || continuations.last().is_some_and(|last| last.is(node));
            if !is_folded || applied.contains(&label) {
                pending.extend(node.children().iter().rev().map(|child| (child, false)));
            }
        }
        let notation = step.notation;
        let capital = if notation.written.has_name("K") { "C" } else { "K" };
        for (number, continuation) in (1..).zip(&continuations) {
            let index = if continuations.len() > 1 { subscript(number) } else { String::new() };
            let letter = notation.written.primed(&notation.pen.spelt(&format!("{capital}{index}")));
            witness.folds.insert(continuation.mark().origin(), Expr::new(Form::Hole(letter), []));
        }
        witness
    }

    /// The lowest place that holds both the image of the redex and every β-step.
    fn common_root(&self) -> Path {
        let image = &self.film.frames[0].image;
        let is_of_redex =
            |node: &Expr| self.film.maker(node).is_some_and(|maker| self.step.spot.extent().contains(&maker));
        let redex_image = image.find(|node, _| Some(is_of_redex(node))).into_iter().next().unwrap_or_default();
        let shared = |path: &Path| redex_image.iter().zip(path.iter()).take_while(|(one, other)| one == other).count();
        let depth =
            self.simulation.steps.iter().map(|step| shared(&step.redex.path)).min().unwrap_or(redex_image.len());
        // Near the root the whole image is shown, because its `λg k.` is shorter than a mark for what is left out.
        Path(if depth <= 2 { Vec::new() } else { redex_image[..depth].to_vec() })
    }

    /// The term `t` of a `t̄`, ready to be quoted. A short term is given whole or by its name, and a long one by its
    /// letter or abridged. A variable is not quoted.
    fn source_of(&self, bar: &Expr) -> Option<Expr> {
        let DescribedStep { notation, term, .. } = self.step;
        let position = self.film.maker(bar)?;
        let source = notation.detached(term, &term.path_to(position)?).filter(|source| !source.is_variable())?;
        let short = source.excerpt(0, &[], 100 * LARGEST_QUOTED, &|_, part| notation.stand_in(part));
        let letter = self.step.letter_at(position).filter(|_| short.size() > LARGEST_QUOTED);
        Some(
            letter
                .map_or_else(|| short.abridged(LARGEST_QUOTED), |letter| Expr::new(Form::Hole(letter), []))
                .unmarked(),
        )
    }

    fn folded(&self, node: &Expr) -> Expr {
        let fold = self.folds.get(&node.mark().origin()).cloned();
        fold.unwrap_or_else(|| deep(|| node.map_children(|_, child| self.folded(child))))
    }

    /// The image after `played` β-steps.
    pub fn frame(&self, played: usize) -> FoldedFrame {
        let image = self.step.notation.printer().named(&self.film.frames[played].image);
        let part = image.detached(&self.root).unwrap_or(image);
        let next = self.simulation.steps.get(played).and_then(|step| {
            let below: &[Child] = step.redex.path.strip_prefix(&self.root[..])?;
            Some((Path(below.to_vec()), step.kind))
        });
        let shown = FoldedFrame { expr: self.folded(&part), is_part: !self.root.is_empty(), next };
        match &self.active {
            Some(active) => shown.narrowed(active),
            None => shown,
        }
    }

    /// The same witness without the stretches that lie between its β-steps. A σ-step then shows only its variable and
    /// what replaces it.
    pub fn narrowed(&self) -> FoldedWitness<'a> {
        let mut active: FxHashSet<Origin> = FxHashSet::default();
        for (frames, step) in self.film.frames.windows(2).zip(&self.simulation.steps) {
            let redex = frames[0].image.at(&step.redex.path);
            let nodes = [redex, redex.map(Expr::body), frames[1].image.at(&step.redex.path)];
            // If an outermost β-step has others inside it, its contractum is all that is shown. Counting that as active
            // would narrow nothing.
            let is_inside = |inner: &Path, outer: &Path| inner.starts_with(outer) && inner != outer;
            let mut others = self.simulation.steps.iter().map(|other| &other.redex.path);
            let is_whole = others.clone().any(|other| is_inside(other, &step.redex.path))
                && !others.any(|other| is_inside(&step.redex.path, other));
            active.extend(nodes[..if is_whole { 2 } else { 3 }].iter().flatten().map(|node| node.mark().origin()));
        }
        active.remove(&0);
        FoldedWitness { active: Some(active).filter(|active| !active.is_empty()), ..self.clone() }
    }

    /// Says what the β-step with this index substitutes, as in `⟦two⟧ for m`.
    pub fn substitution(&self, step: usize) -> Option<Line> {
        let notation = self.step.notation;
        let path = &self.simulation.steps.get(step)?.redex.path;
        let pen = notation.pen;
        let printer = notation.image_printer(notation.calculus);
        let redex = printer.named(&self.film.frames[step].image).detached(path)?;
        let (function, argument) = redex.as_pair(Form::App)?;
        // The printer abbreviates `x̄` only inside a larger expression, so here the variable is quoted instead.
        let term = self.step.term;
        let source = self.film.maker(argument).and_then(|position| notation.detached(term, &term.path_to(position)?));
        let variable = source.filter(|source| source.is_variable() && argument.mark().role() == Role::Bar);
        let argument =
            variable.map_or_else(|| self.folded(argument).abridged(60), |variable| quoted(argument, variable));
        let argument = pen.paint(printer.row(&argument, Sort::Term), &|_| Marking::default());
        let variable = Line::of(function.hint().as_str(), Tone::Math(Symbol::Variable));
        // "k for k" would tell a reader nothing.
        let is_same = argument.text() == variable.text();
        (!is_same).then(|| pen.cut(argument.unaimed(), WIDEST_SUBSTITUTED) + pen.plain(" for ") + pen.cut(variable, 8))
    }

    /// Marks the skeleton of the next β-redex as chosen, and the garbage that it takes as leaving. A quoted term has
    /// the colour of its part of the source redex.
    pub fn marking(&self, shown: &FoldedFrame) -> impl Fn(&Tag) -> Marking {
        let expr = &shown.expr;
        let extent = |below: &[Child]| shown.next.as_ref().map_or(0..0, |(path, _)| expr.extent(&path.join(below)));
        let redex = extent(&[]);
        let function = extent(&[0]);
        let argument = extent(&[1]);
        let kind = shown.next.as_ref().map(|(_, kind)| *kind);
        let is_quoted = |node: &Expr, _| Some(node.form() == Form::Bar);
        let part_of = |path: Path| Some((expr.extent(&path), self.step.part_at(self.film.maker(expr.at(&path)?)?)?));
        let parts: Vec<_> = expr.find(is_quoted).into_iter().filter_map(part_of).collect();
        let is_folded = shown
            .next
            .as_ref()
            .and_then(|(path, _)| expr.at(path))
            .is_some_and(|redex| redex.children().first().is_some_and(|function| function.form() == Form::Bar));
        move |tag| {
            let is_garbage = matches!(tag.symbol, Symbol::Successor(..) | Symbol::TowerEnd);
            let is_head = tag.position == function.start || is_folded && tag.meets(&function);
            let is_argument =
                tag.position == argument.start || argument.len() <= SMALLEST_FOLDED && tag.meets(&argument);
            let emphasis = match kind {
                Some(StepKind::Garbage) if is_garbage && tag.meets(&(redex.start..redex.start + 1)) => {
                    Emphasis::Leaving
                }
                Some(StepKind::Garbage | StepKind::Drop) if tag.position == redex.start => Emphasis::Chosen,
                Some(StepKind::Drop) if tag.meets(&argument) => Emphasis::Leaving,
                Some(StepKind::Key | StepKind::Admin) if is_head || is_argument => Emphasis::Chosen,
                _ => Emphasis::None,
            };
            Marking { emphasis, part: parts.iter().find(|(extent, _)| tag.meets(extent)).map(|(_, part)| *part) }
        }
    }
}
