//! Describes a step as cut elimination, in a sentence that speaks of formulas and not of terms. An example is "ε
//! removes a cut on A whose right premise is only an axiom."

use super::ProofWriter;
use super::cut::cuts_before_and_after;
use crate::logic::syntax::{Expr, Form, Sort};
use crate::logic::typing::{InferenceId, Typing};
use crate::presentation::document::sentence::{fill_template, sentence};
use crate::presentation::document::{Emphasis, Line};

/// The maximum width of a formula in the sentence, in columns.
const WIDEST_FORMULA: usize = 24;

/// Writes the cut formula of each cut. `premises` has both premises of each cut, and the formula is read from the left
/// premise, which proves it.
fn cut_formulas(writer: ProofWriter, typing: &Typing, premises: &[InferenceId]) -> Vec<Line> {
    let formula = |id: &InferenceId| {
        // A premise with a left type is a co-term, and so is a cut's right premise, which is skipped.
        let premise = &typing.derivation[*id];
        if premise.left_type.is_some() {
            return None;
        }
        let formula = typing.derivation.with_eigenvariables_named(*id, premise.shown_right_type()?);
        Some(writer.formatter.one_line_within(&formula, Sort::Type, WIDEST_FORMULA).emphasised(Emphasis::CutFormula))
    };
    premises.iter().filter_map(formula).collect()
}

/// Describes the writer's step. `reduct` is the typing after the step. The result is `None` if the step is not about a
/// cut formula.
pub fn cut_sentence(writer: ProofWriter, reduct: &Typing) -> Option<Line> {
    let step = writer.step?;
    let pen = writer.formatter.pen;
    let [before, after] = cuts_before_and_after(writer, reduct, &step.parts_after_step())?;
    let old_formula = cut_formulas(writer, writer.typing, &before).into_iter().next()?;
    let new_formulas = cut_formulas(writer, reduct, &after);
    let redex = &step.located_redex.expr;
    let child_forms: Vec<Form> = redex.children().iter().map(Expr::form).collect();
    // The wording for a rule of the paper that defines λJmse may be false of a user's rule with a similar redex.
    let is_rule_from_paper = writer.formatter.calculus.has_rule_from_paper(step.redex.rule);
    // The redex's shape tells which rule applies. A selection is `(x) c`, and a generalised application is like
    // `t(u, x.v)`. `Braces` is the term `{c}`. In the first arm, the selection's variable does not occur in `c`.
    let words = match (redex.form(), &child_forms[..]) {
        (Form::Cut, [_, Form::Selection(_)])
            if is_rule_from_paper && !redex.children()[1].body().has_loose_index(0) =>
        {
            "removes the cut on {}. That hypothesis is never used, so its proof is thrown away."
        }
        (Form::Cut, [_, Form::Selection(_)]) if is_rule_from_paper => {
            "removes the cut on {}. The proof of that formula takes the place of each use of it as a hypothesis."
        }
        (Form::Cut, [Form::Braces | Form::Mu(_) | Form::Cut, _])
        | (Form::GeneralisedApp, [Form::GeneralisedApp, ..])
            if is_rule_from_paper =>
        {
            "moves the cut on {} up into its left premise, towards the place where that formula is proved."
        }
        (Form::App | Form::GeneralisedApp | Form::TypeApp, [Form::Lam(_) | Form::TypeLam(_), ..]) => {
            "removes a detour: the formula {} is introduced, and at once eliminated."
        }
        (Form::Selection(_), _) if is_rule_from_paper => {
            "removes a cut on {} whose left premise is only the hypothesis itself."
        }
        (Form::Braces | Form::Mu(_), _) if is_rule_from_paper => {
            "removes a cut on {} whose right premise is only an axiom."
        }
        (Form::Cut, _) if new_formulas.len() == 1 => "replaces the cut on {} by a cut on {}.",
        (Form::Cut, [Form::Lam(_), _]) if is_rule_from_paper => "replaces the cut on {} by two cuts, on its parts {}.",
        (Form::Cut, _) if new_formulas.len() > 1 => "replaces the cut on {} by cuts on {}.",
        // Any other step gets the usual sentence about terms, with the formula in front.
        _ => return Some(pen.plain("At the formula ") + old_formula + pen.plain(", ") + sentence(step, None)),
    };
    Some(fill_template(step, words, vec![old_formula, Line::joined(new_formulas, &pen.plain(" and "))]))
}
