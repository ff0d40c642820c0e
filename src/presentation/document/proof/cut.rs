//! Shows a reduction step as cut elimination, by two proof trees: the inferences of the redex, and the inferences that
//! replace them.
//!
//! A *part* is a subexpression that a metavariable of the reduction rule matches. A part's derivation is not drawn, and
//! has a name such as `𝒟₁` in both trees.

use super::{Above, Legend, Proof, ProofWriter, SequentDetail, VisibleInferences};
use crate::logic::calculus::Calculus;
use crate::logic::syntax::Form;
use crate::logic::theory::TypingRule;
use crate::logic::typing::{Inference, InferenceId, Typing};
use crate::presentation::document::Line;
use crate::presentation::document::line::PartId;
use crate::presentation::document::step::PartsAfterStep;

/// Returns the premises in which the cut formula occurs, if the inference `id` is a cut or directly follows one. For an
/// elimination such as an application, it returns the major premise.
fn cut_premises(calculus: &Calculus, typing: &Typing, id: InferenceId) -> Vec<InferenceId> {
    let derivation = &typing.derivation;
    let premises = derivation.premises(id);
    match derivation[id].expr.form() {
        Form::Cut => premises,
        Form::Braces | Form::Selection(_) | Form::Mu(_) => premises
            .into_iter()
            .filter(|&premise| derivation[premise].expr.form() == Form::Cut)
            .flat_map(|cut| derivation.premises(cut))
            .collect(),
        Form::App | Form::GeneralisedApp | Form::TypeApp => premises.into_iter().take(1).collect(),
        // For a form that a theory file declares, the typing rule says which premise is the major one.
        form @ Form::Declared(_) => {
            let rule = calculus.typing().of_form(form);
            Vec::from_iter(rule.and_then(TypingRule::principal_premise).and_then(|index| premises.get(index).copied()))
        }
        _ => Vec::new(),
    }
}

/// Returns two lists of premises in which a cut formula occurs. The first list is for the redex. The second list is for
/// the cuts that the rule's right-hand side creates in the reduct.
pub(super) fn cuts_before_and_after(
    writer: ProofWriter,
    reduct: &Typing,
    parts_after: &PartsAfterStep,
) -> Option<[Vec<InferenceId>; 2]> {
    let calculus = writer.formatter.calculus;
    // The skeleton is the nodes that the rule's right-hand side spells out, as opposed to the parts that it reuses.
    let spelt_out = parts_after.skeleton.iter().filter_map(|position| reduct.derivation.at(*position));
    let mut after: Vec<InferenceId> = spelt_out.flat_map(|id| cut_premises(calculus, reduct, id)).collect();
    after.sort_unstable();
    after.dedup();
    Some([cut_premises(calculus, writer.typing, writer.redex_inferences()?.root), after])
}

/// Names a subderivation of the reduct after the parts that it is made from. A part that only moves keeps its name,
/// `𝒟₁`. If `𝒟₁` is put into `𝒟₂`, the result is `𝒟₂[𝒟₁]`. If something unnamed, such as an axiom, is put into `𝒟₂`,
/// the result is `𝒟₂′`.
fn name_in_reduct(
    writer: ProofWriter,
    inference: &Inference,
    parts_after: &PartsAfterStep,
    names: &[(PartId, Line)],
) -> Option<Line> {
    let mut parts: Vec<PartId> = Vec::new();
    for part in inference.covers().filter_map(|position| parts_after.part_at(position)) {
        if !parts.contains(&part) {
            parts.push(part);
        }
    }
    let name_of = |part: &PartId| names.iter().find(|(named_part, _)| named_part == part).map(|(_, name)| name.clone());
    let mut part_names: Vec<Line> = parts.iter().filter_map(name_of).collect();
    // The first part in pre-order is the part that the other parts were put into.
    let inner = part_names.split_off(part_names.len().min(1));
    let outer = part_names.pop()?;
    let pen = writer.formatter.pen;
    Some(match inner.is_empty() {
        true if parts.len() == 1 => outer,
        true => outer + pen.sign("′"),
        false => outer + pen.sign("[") + Line::joined(inner, &pen.sign(", ")) + pen.sign("]"),
    })
}

/// Builds the proof trees before and after `writer.step`, with formulas only. `reduct` is the typing after the step.
pub fn cut_figure(writer: ProofWriter, reduct: &Typing, legend: &mut Legend) -> Option<[Proof; 2]> {
    let step = writer.step?;
    let redex = writer.redex_inferences()?;
    let parts_after = step.parts_after_step();
    let root = reduct.derivation.at(writer.typing.derivation[redex.root].position)?;
    let is_spelt_out = |id: InferenceId| parts_after.skeleton.contains(&reduct.derivation[id].position);
    let contractum = VisibleInferences::open_while(&reduct.derivation, root, is_spelt_out);
    let [cut, new_cut] = cuts_before_and_after(writer, reduct, &parts_after)?;
    let redex_writer = ProofWriter { detail: SequentDetail::Figure, cut: &cut, ..writer };
    let reduct_writer = ProofWriter { typing: reduct, as_written: None, step: None, cut: &new_cut, ..redex_writer };
    redex_writer.shorten(&redex, legend);
    reduct_writer.shorten(&contractum, legend);
    let context = redex_writer.context(Some(redex.root), legend);
    // The subderivations that are not drawn are numbered from 1, and the second tree goes on where the first stops.
    let mut before = redex_writer.proof(&redex, &context, 1, legend);
    let undrawn_count = redex.closed(&redex_writer.typing.derivation).len();
    let mut after = reduct_writer.proof(&contractum, &context, 1 + undrawn_count, legend);
    // The names that the parts have in the first tree are collected, and then reused in the second.
    let mut names: Vec<(PartId, Line)> = Vec::new();
    before.visit(&mut |proof| {
        if let (Above::Named(name), Some(part)) =
            (&proof.above, step.part_at(redex_writer.typing.derivation[proof.id].position))
        {
            names.push((part, name.clone()));
        }
    });
    after.visit(&mut |proof| {
        // A click chooses a node of the current term, so the reduct's sequents must ignore clicks.
        proof.conclusion = proof.conclusion.clone().map(Line::without_click_targets);
        if let (Above::Named(name), Some(old_name)) =
            (&mut proof.above, name_in_reduct(reduct_writer, &reduct.derivation[proof.id], &parts_after, &names))
        {
            *name = old_name;
        }
    });
    Some([before, after])
}
