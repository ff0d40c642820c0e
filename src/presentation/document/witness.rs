//! Abbreviates the image of a term, so that only the parts that one step changes are spelt out.
//!
//! The *image* is the term's translation into the λ-calculus. The *witness* of a step is the list of β-steps that lead
//! from the image before it to the image after it. A *frame* is the image after some of these β-steps. Each node of the
//! first frame has a numeric *label* (the `origin` in its provenance), which its copies in later frames keep.
//!
//! To *fold* a part is to show a short name in its place: `⟦two⟧` for the image `t̄` of a subterm, or `K` for a
//! continuation. Only parts that no β-step changes are folded, so a name means the same in every frame. To *narrow* a
//! frame is to go further, and replace everything between the β-redexes by `…`.

use super::formatter::ExprFormatter;
use super::line::{Emphasis, Highlight, Line, TextKind};
use super::narrowing::narrowed;
use super::step::DescribedStep;
use crate::logic::notation::{SymbolKind, SymbolTag};
use crate::logic::syntax::{ChildIndex, Expr, Form, LocatedExpr, NodeRole, Origin, Path, Provenance, Sort};
use crate::logic::translate::{Simulation, StepKind, WitnessAnimation};
use crate::support::limit::with_stack_guard;
use crate::support::source::text::subscript;
use rustc_hash::{FxHashMap, FxHashSet};

/// The largest subterm that is spelt out between `⟦` and `⟧`, in nodes. A larger subterm is shown as the rule's
/// metavariable for it, or else is cut short with `…`.
const LARGEST_QUOTED: usize = 7;
/// A continuation with fewer nodes than this is not folded, since a name for it would be no shorter.
const SMALLEST_FOLDED: usize = 12;
/// The maximum width of the argument in a phrase such as `⟦two⟧ for m`, in columns.
const WIDEST_SUBSTITUTED: usize = 18;
/// If a step has no β-steps, an image of up to this many nodes is shown with its continuations spelt out.
const LARGEST_UNFOLDED_IMAGE: usize = 80;
/// A temporary label by which the next redex is found again after narrowing. No node of an image has this label.
const NEXT_REDEX: Origin = Origin::MAX >> 4;

/// The witness of a step, with the folds that all its frames share.
#[derive(Clone)]
pub struct FoldedWitness<'a> {
    step: &'a DescribedStep<'a>,
    simulation: &'a Simulation,
    animation: &'a WitnessAnimation,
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
    /// The path of the next β-redex, and the kind of its step.
    pub next: Option<(Path, StepKind)>,
}

impl FoldedFrame {
    /// Narrows the frame to the nodes whose labels are `active` and to the next redex, and updates that redex's path.
    fn narrowed(self, active: &FxHashSet<Origin>) -> FoldedFrame {
        let redex = self.next.as_ref().and_then(|(path, _)| Some((path, self.expr.at(path)?)));
        let labelled = redex.map_or(self.expr.clone(), |(path, redex)| {
            self.expr.replace(path, redex.with_provenance(Provenance::new(redex.provenance().role(), NEXT_REDEX)))
        });
        let is_next = |node: &Expr| node.provenance().origin() == NEXT_REDEX;
        let expr = narrowed(&labelled, &|node| is_next(node) || active.contains(&node.provenance().origin()));
        let path = expr.find_outermost(|node, _| Some(is_next(node))).pop();
        FoldedFrame { next: path.zip(self.next.map(|(_, kind)| kind)), expr, is_part: self.is_part }
    }
}

/// Returns two sets of labels: those of the nodes inside which some β-step changes something, and those of the
/// abstractions that some β-step applies.
fn changed_and_applied_labels(animation: &WitnessAnimation, simulation: &Simulation) -> [FxHashSet<Origin>; 2] {
    let mut changed = FxHashSet::default();
    let mut applied = FxHashSet::default();
    for (frame, step) in animation.frames.iter().zip(&simulation.steps) {
        let Some(redex) = frame.image.at(&step.redex.path) else { continue };
        changed.extend(frame.image.ancestors(&step.redex.path).map(|(node, _)| node.provenance().origin()));
        changed.insert(redex.provenance().origin());
        // `body` returns a node's first child, which for an application is the function.
        let function = redex.body();
        applied.insert(function.provenance().origin());
        // The substitution changes each node that contains the function's variable. `index` is that variable's
        // de Bruijn index at the node.
        let mut pending = vec![(function.body(), 0)];
        while let Some((node, index)) = pending.pop() {
            if node.has_loose_index(index) {
                changed.insert(node.provenance().origin());
                pending.extend(node.scoped_children().map(|(child, binders)| (child, index + binders)));
            }
        }
    }
    [changed, applied]
}

/// Builds the quotation `⟦source⟧` that replaces `image`, the image of `source`, and keeps the label of `image`.
fn quoted(image: &Expr, source: Expr) -> Expr {
    Expr::new_with_provenance(
        Form::PendingImage,
        [source],
        Provenance::new(NodeRole::Plain, image.provenance().origin()),
    )
}

/// Replaces the image of each subterm that has a defined name by a quotation such as `⟦two⟧`. Each node of `image` must
/// be labelled with the position, plus one, of the node of the term that it was translated from.
pub fn named_image(formatter: ExprFormatter, source: &LocatedExpr, image: &Expr) -> Expr {
    image.rewrite(|part, _| {
        // Position 0 is skipped, so that the image as a whole is never replaced.
        let position = (part.provenance().origin() as usize).checked_sub(1).filter(|position| *position > 0)?;
        let term = (part.provenance().role() == NodeRole::ImageOfTerm).then(|| source.node_at(position)).flatten()?;
        Some(quoted(part, Expr::new(formatter.abbreviation_of(term)?, [])))
    })
}

impl<'a> FoldedWitness<'a> {
    /// Decides which parts to fold: the largest unchanged images of subterms, and the large unchanged continuations.
    pub fn new(
        step: &'a DescribedStep<'a>,
        simulation: &'a Simulation,
        animation: &'a WitnessAnimation,
    ) -> FoldedWitness<'a> {
        let mut witness = FoldedWitness {
            step,
            simulation,
            animation,
            root: Path::default(),
            folds: FxHashMap::default(),
            active: None,
        };
        witness.root = witness.common_root();
        let [changed, applied] = changed_and_applied_labels(animation, simulation);
        // If the step leaves a small image unchanged, no continuation is folded, so that the user can see that nothing
        // changes.
        let is_small = |root: &Expr| root.size() <= LARGEST_UNFOLDED_IMAGE;
        let is_spelt_out =
            simulation.steps.is_empty() && animation.frames[0].image.at(&witness.root).is_some_and(is_small);
        let mut continuations: Vec<&Expr> = Vec::new();
        let mut pending = Vec::from_iter(animation.frames[0].image.at(&witness.root).map(|root| (root, true)));
        while let Some((node, is_root)) = pending.pop() {
            let label = node.provenance().origin();
            let is_unchanged = !is_root && !changed.contains(&label);
            // The role `ImageOfTerm` marks the root of the image `t̄` of a subterm `t`.
            if is_unchanged && node.provenance().role() == NodeRole::ImageOfTerm {
                witness.folds.extend(witness.term_to_quote(node).map(|source| (label, quoted(node, source))));
            } else if is_unchanged && node.as_lam().is_some() && node.size() >= SMALLEST_FOLDED {
                // A continuation is recognised as an ordinary abstraction that the β-steps only pass around.
                let is_continuation =
                    !applied.contains(&label) && node.provenance().role() == NodeRole::Plain && !is_spelt_out;
                continuations.extend(is_continuation.then_some(node));
            }
            // If a β-step applies a folded abstraction, its body shows in the later frames. So the parts of that body
            // need folds of their own.
            let is_folded =
                witness.folds.contains_key(&label) || continuations.last().is_some_and(|last| last.is_same_node(node));
            if !is_folded || applied.contains(&label) {
                pending.extend(node.children().iter().rev().map(|child| (child, false)));
            }
        }
        let formatter = step.formatter;
        // The continuations are named `K`, or `K₁`, `K₂`, … if there are several. If `K` is taken, `C` is used.
        let capital = if formatter.abbreviations.has_name("K") { "C" } else { "K" };
        for (number, continuation) in (1..).zip(&continuations) {
            let suffix = if continuations.len() > 1 { subscript(number) } else { String::new() };
            let letter = formatter.abbreviations.primed(&formatter.pen.respelt(&format!("{capital}{suffix}")));
            witness.folds.insert(continuation.provenance().origin(), Expr::new(Form::Elided(letter), []));
        }
        witness
    }

    /// Returns the path of the smallest part of the image that contains every β-step and the image of the term's redex.
    fn common_root(&self) -> Path {
        let image = &self.animation.frames[0].image;
        let redex_positions = self.step.located_redex.node_positions();
        // `source_position_of` gives the position of the term's node that a node of the image was translated from.
        let is_of_redex =
            |node: &Expr| self.animation.source_position_of(node).is_some_and(|at| redex_positions.contains(&at));
        let redex_image =
            image.find_outermost(|node, _| Some(is_of_redex(node))).into_iter().next().unwrap_or_default();
        let common_prefix_length =
            |path: &Path| redex_image.iter().zip(path.iter()).take_while(|(one, other)| one == other).count();
        let prefix_lengths = self.simulation.steps.iter().map(|step| common_prefix_length(&step.redex.path));
        let depth = prefix_lengths.min().unwrap_or(redex_image.len());
        // Within two levels of the root, little more than the image's leading binders `λg k.` would be left out, so the
        // whole image is shown.
        Path(if depth <= 2 { Vec::new() } else { redex_image[..depth].to_vec() })
    }

    /// Returns what to write between `⟦` and `⟧` for `image`, the image of a subterm. A short subterm is given whole or
    /// by its defined name. A long subterm is given as the rule's metavariable, or cut short. The result is `None` for
    /// a variable.
    fn term_to_quote(&self, image: &Expr) -> Option<Expr> {
        let DescribedStep { formatter, term, .. } = self.step;
        let position = self.animation.source_position_of(image)?;
        let source = formatter.named_part_at(term, &term.path_to(position)?).filter(|source| !source.is_variable())?;
        // The excerpt replaces parts by their defined names. Its generous budget only limits the work on a huge term.
        let root_position = 0;
        let no_focus = &[];
        let node_budget = 100 * LARGEST_QUOTED;
        let short = source.excerpt(root_position, no_focus, node_budget, &|_, part| formatter.abbreviation_of(part));
        let metavariable = self.step.metavariable_at(position).filter(|_| short.size() > LARGEST_QUOTED);
        let shown =
            metavariable.map_or_else(|| short.abridged(LARGEST_QUOTED), |name| Expr::new(Form::Elided(name), []));
        Some(shown.without_provenance())
    }

    /// Replaces each folded part of `node` by its short name.
    fn folded(&self, node: &Expr) -> Expr {
        let fold = self.folds.get(&node.provenance().origin()).cloned();
        fold.unwrap_or_else(|| with_stack_guard(|| node.map_children(|_, child| self.folded(child))))
    }

    /// Returns the folded image after `played` β-steps.
    pub fn frame(&self, played: usize) -> FoldedFrame {
        let image = self.step.formatter.printer().with_binders_renamed_apart(&self.animation.frames[played].image);
        let part = image.named_part_at(&self.root).unwrap_or(image);
        let next = self.simulation.steps.get(played).and_then(|step| {
            let below: &[ChildIndex] = step.redex.path.strip_prefix(&self.root[..])?;
            Some((Path(below.to_vec()), step.kind))
        });
        let shown = FoldedFrame { expr: self.folded(&part), is_part: !self.root.is_empty(), next };
        match &self.active {
            Some(active) => shown.narrowed(active),
            None => shown,
        }
    }

    /// Returns the same witness with its frames narrowed. For a σ-step, which substitutes, a frame then shows only the
    /// variable and what replaces it.
    pub fn narrowed(&self) -> FoldedWitness<'a> {
        let mut active: FxHashSet<Origin> = FxHashSet::default();
        for (frames, step) in self.animation.frames.windows(2).zip(&self.simulation.steps) {
            let redex = frames[0].image.at(&step.redex.path);
            let contractum = frames[1].image.at(&step.redex.path);
            // If an outermost β-step has other β-steps inside it, its contractum contains them all. That contractum is
            // not made active, because it would then be shown whole and nothing would be left out.
            let is_inside = |inner: &Path, outer: &Path| inner.starts_with(outer) && inner != outer;
            let mut others = self.simulation.steps.iter().map(|other| &other.redex.path);
            let encloses_others = others.clone().any(|other| is_inside(other, &step.redex.path))
                && !others.any(|other| is_inside(&step.redex.path, other));
            let contractum = contractum.filter(|_| !encloses_others);
            let nodes = [redex, redex.map(Expr::body), contractum];
            active.extend(nodes.iter().flatten().map(|node| node.provenance().origin()));
        }
        // All unlabelled nodes have the label 0.
        active.remove(&0);
        FoldedWitness { active: Some(active).filter(|active| !active.is_empty()), ..self.clone() }
    }

    /// Says what the β-step with this index substitutes, as in `⟦two⟧ for m`.
    pub fn substitution(&self, step_index: usize) -> Option<Line> {
        let formatter = self.step.formatter;
        let path = &self.simulation.steps.get(step_index)?.redex.path;
        let pen = formatter.pen;
        let printer = formatter.image_printer(formatter.calculus);
        let redex = printer.with_binders_renamed_apart(&self.animation.frames[step_index].image).named_part_at(path)?;
        let (function, argument) = redex.as_pair(Form::App)?;
        // The printer abbreviates `x̄` only inside a larger expression, so here the variable is quoted instead.
        let term = self.step.term;
        let source = self
            .animation
            .source_position_of(argument)
            .and_then(|position| formatter.named_part_at(term, &term.path_to(position)?));
        let variable =
            source.filter(|source| source.is_variable() && argument.provenance().role() == NodeRole::ImageOfTerm);
        let argument =
            variable.map_or_else(|| self.folded(argument).abridged(60), |variable| quoted(argument, variable));
        let argument = pen.line_of_row(printer.row(&argument, Sort::Term), &|_| Highlight::default());
        let variable = Line::of(function.binder_name().as_str(), TextKind::Math(SymbolKind::Variable));
        // If the argument has the name of the variable, the phrase would be "k for k", which says nothing.
        let is_same = argument.text() == variable.text();
        (!is_same).then(|| {
            pen.truncated(argument.without_click_targets(), WIDEST_SUBSTITUTED)
                + pen.plain(" for ")
                + pen.truncated(variable, 8)
        })
    }

    /// Returns the highlighting for a frame. The next β-redex is highlighted as chosen, and the garbage that it removes
    /// as leaving. A quotation `⟦t⟧` gets the colour that `t` has in the term's redex.
    pub fn highlight(&self, frame: &FoldedFrame) -> impl Fn(&SymbolTag) -> Highlight {
        let expr = &frame.expr;
        let positions_at =
            |below: &[ChildIndex]| frame.next.as_ref().map_or(0..0, |(path, _)| expr.positions_at(&path.join(below)));
        let redex = positions_at(&[]);
        let function = positions_at(&[0]);
        let argument = positions_at(&[1]);
        let kind = frame.next.as_ref().map(|(_, kind)| *kind);
        let is_quoted = |node: &Expr, _| Some(node.form() == Form::PendingImage);
        // `part_of` pairs the positions of a quotation with the coloured part of the term's redex that it quotes.
        let part_of = |path: Path| {
            Some((expr.positions_at(&path), self.step.part_at(self.animation.source_position_of(expr.at(&path)?)?)?))
        };
        let parts: Vec<_> = expr.find_outermost(is_quoted).into_iter().filter_map(part_of).collect();
        let is_function_quoted = frame.next.as_ref().and_then(|(path, _)| expr.at(path)).is_some_and(|redex| {
            redex.children().first().is_some_and(|function| function.form() == Form::PendingImage)
        });
        move |tag| {
            let is_garbage = matches!(tag.symbol, SymbolKind::Successor(..) | SymbolKind::TowerEnd);
            // Only the root of the function is highlighted, unless the function is a short quotation. Likewise, an
            // argument is highlighted as a whole only if it is small.
            let is_on_function = tag.position == function.start || is_function_quoted && tag.meets(&function);
            let is_on_argument =
                tag.position == argument.start || argument.len() <= SMALLEST_FOLDED && tag.meets(&argument);
            let emphasis = match kind {
                // A `Garbage` step removes the `s(` and `)` of `s(G)`, and a `Drop` step removes the `G` of `[t; G]`,
                // which is short for `(λd. t) G`.
                Some(StepKind::Garbage) if is_garbage && tag.meets(&(redex.start..redex.start + 1)) => {
                    Emphasis::Leaving
                }
                Some(StepKind::Garbage | StepKind::Drop) if tag.position == redex.start => Emphasis::Chosen,
                Some(StepKind::Drop) if tag.meets(&argument) => Emphasis::Leaving,
                // A `Key` step does the real work of the term's step. An `Admin` step passes a continuation or garbage.
                Some(StepKind::Key | StepKind::Admin) if is_on_function || is_on_argument => Emphasis::Chosen,
                _ => Emphasis::None,
            };
            Highlight { emphasis, part: parts.iter().find(|(extent, _)| tag.meets(extent)).map(|(_, part)| *part) }
        }
    }
}
