//! Adds the kinding premises, such as `Δ ⊢ B : Prop`, to a drawn derivation. Only the view `domains` shows them.
//!
//! §5.2 of the paper calls a kind a *domain*. A domain is what a type variable ranges over, such as `Prop` or
//! `Prop → Prop`. The context `Δ` gives each type variable its domain.

use super::context::MOST_DECLARED;
use super::sequent::{Sequent, SequentContext};
use super::{Above, Legend, Proof, ProofWriter};
use crate::logic::notation::SymbolKind;
use crate::logic::syntax::build::prop;
use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::logic::typing::InferenceId;
use crate::presentation::document::{Line, TextKind};

impl ProofWriter<'_> {
    fn domain(&self, domain: &Expr) -> Line {
        let abridged = domain.abridged(MOST_DECLARED);
        // A domain is written like a type. It is no node of the term, so a mouse click on it selects nothing.
        self.formatter.pen.expr_line(self.formatter.printer(), &abridged, Sort::Type).without_click_targets()
    }

    /// Returns the letter, such as `Δ₁`, for the type variables that are in scope at an inference. The line is empty if
    /// no type variable is in scope.
    pub(super) fn delta(&self, id: InferenceId, legend: &mut Legend) -> Line {
        let pen = self.formatter.pen;
        let bindings = self.typing.derivation.bindings(id);
        let bound = bindings.filter(|binding| binding.sort() == Sort::Type).take(MOST_DECLARED);
        let mut bound: Vec<(Name, Expr)> = bound.map(|binding| (binding.name(), binding.ty().clone())).collect();
        bound.reverse();
        let declared = |(name, domain): (Name, Expr)| {
            Line::of(name.as_str(), TextKind::Math(SymbolKind::Type)) + pen.sign(" : ") + self.domain(&domain)
        };
        let all = self.typing.domains().into_iter().take(MOST_DECLARED).chain(bound).map(declared);
        let text = Line::joined(all, &pen.sign(", "));
        if text.is_empty() { text } else { legend.context(self.formatter, "Δ", text) }
    }

    /// Adds the kinding premises of the inference `id` to its `premises`, in the order that the paper's rule has them.
    pub(super) fn with_domain_premises(
        &self,
        id: InferenceId,
        mut premises: Vec<Proof>,
        context: &SequentContext,
        legend: &mut Legend,
    ) -> Vec<Proof> {
        let Some(delta) = &context.domains else { return premises };
        let pen = self.formatter.pen;
        let derivation = &self.typing.derivation;
        let inference = &derivation[id];
        let turnstile = delta.clone() + pen.sign(if delta.is_empty() { "⊢ " } else { " ⊢ " });
        // A kinding premise is no inference of the derivation, so it gets an id that no inference has.
        let premise = |subject: Line, domain: &Expr| Proof {
            id: InferenceId::MAX,
            rule: "",
            conclusion: Sequent::Turnstile(turnstile.clone() + subject + pen.sign(" : ") + self.domain(domain)),
            above: Above::Unshown,
            is_chosen: false,
            is_cut: false,
            is_clash: false,
        };
        let mut formula =
            |ty: &Expr| self.formula(&derivation.with_eigenvariables_named(id, ty), self.brevity.formula, legend);
        // This is the type that a co-term takes, or else the type that the expression has.
        let own_type = inference.shown_left_type().or(inference.shown_right_type());
        // The domain of `∀X : K. A` is `K`. The domain is `Prop` if the quantifier has no annotation.
        let domain_of = |forall: Option<&Expr>| forall.and_then(Expr::binder_annotation).cloned().unwrap_or_else(prop);
        match (inference.expr.form(), &inference.argument) {
            // An inference that replaces a type by a β-equal one requires that its type is a proposition.
            _ if inference.is_conversion => premises.extend(own_type.map(|ty| premise(formula(ty), &prop()))),
            // In `B :: l` and in `t B`, the type argument `B` must lie in the domain of the quantifier.
            (Form::TypeCons, Some(argument)) => {
                premises.insert(0, premise(formula(argument), &domain_of(inference.left_type.as_ref())))
            }
            (Form::TypeApp, Some(argument)) => {
                let forall = premises.first().and_then(|function| derivation[function.id].right_type.as_ref());
                premises.push(premise(formula(argument), &domain_of(forall)));
            }
            // An axiom requires that the types in `Γ` are propositions. The axiom for `[]` requires this of its own
            // type too.
            (form @ (Form::Bound(_) | Form::Free(_) | Form::Nil), _) => {
                let gamma = context.left.line(pen);
                let gamma =
                    if context.left.declarations.is_empty() { gamma } else { pen.sign("(") + gamma + pen.sign(")") };
                premises.extend((!gamma.is_empty()).then(|| premise(gamma, &prop())));
                premises.extend(own_type.filter(|_| form == Form::Nil).map(|ty| premise(formula(ty), &prop())));
            }
            _ => {}
        }
        premises
    }
}
