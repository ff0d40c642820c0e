//! Writes the contexts of a derivation's sequents. To keep them short, a letter stands for the older declarations and
//! only the new ones are spelt out, as in `Γ, x : A`.

use super::legend::Legend;
use super::sequent::{ContextSide, SequentContext, SequentDetail};
use super::writer::ProofWriter;
use crate::logic::notation::SymbolKind;
use crate::logic::syntax::{Expr, Name, Sort};
use crate::logic::typing::{Binding, InferenceId};
use crate::presentation::document::{Line, TextKind};

/// A context is cut off after this many declarations, since no screen or page could show more.
pub(super) const MOST_DECLARED: usize = 100;
/// The *legend* is the list that says what each abbreviating letter stands for. A formula in the legend has a line to
/// itself, so it may be this wide.
const WIDEST_IN_LEGEND: usize = 60;

/// One entry `x : A` of a context.
struct Declaration {
    name: Name,
    ty: Expr,
    /// Whether the name stands for a co-term, as in λ̄μμ̃. It is then declared on the right of the `⊢`.
    is_covariable: bool,
}

impl SequentContext {
    /// Returns one side of the `⊢`, and the letter that is used to abbreviate it.
    fn side(&mut self, is_right: bool) -> (&'static str, &mut ContextSide) {
        if is_right { ("Δ", &mut self.right) } else { ("Γ", &mut self.left) }
    }
}

impl ProofWriter<'_> {
    /// Writes the context of the inference `root`, which is the lowest one in a drawn tree. Without a root, the context
    /// declares only the term's free names.
    pub fn context(&self, root: Option<InferenceId>, legend: &mut Legend) -> SequentContext {
        let pen = self.formatter.pen;
        let typing = self.typing;
        let free = typing.context.iter().map(|(name, ty)| Declaration {
            name: *name,
            ty: ty.clone(),
            is_covariable: typing.covariables.contains(name),
        });
        let bound = root.map(|root| self.bound_between(None, root)).unwrap_or_default();
        let has_all_declarations = typing.context.len() <= MOST_DECLARED && bound.len() < MOST_DECLARED;
        // The lowest sequent's context is spelt out only if formulas are shown without terms. Otherwise a letter of the
        // legend stands for that context. `brevity` says how many columns a context or a formula may take before a
        // letter replaces it.
        let may_spell_out = self.detail == SequentDetail::Formulas && self.brevity.context > 0;
        let formula_columns = if may_spell_out { self.brevity.formula } else { WIDEST_IN_LEGEND };
        let mut context = SequentContext::default();
        for declared in free.take(MOST_DECLARED).chain(bound) {
            let line = self.declaration(&declared, formula_columns, legend);
            context.side(declared.is_covariable).1.declarations.push(line);
        }
        if !has_all_declarations {
            context.left.declarations.push(pen.text("…", TextKind::Math(SymbolKind::Ellipsis)));
        }
        for is_right in [false, true] {
            let (base_letter, side) = context.side(is_right);
            if side.declarations.is_empty() {
                continue;
            }
            let is_spelt_out = may_spell_out && side.line(pen).width() <= self.brevity.context;
            if !is_spelt_out {
                self.abbreviate(side, base_letter, legend);
            }
        }
        context
    }

    /// Writes the context of the inference `id` by adding declarations to `context`. `context` must be the context of
    /// the lower inference `below`, or of the term's free names if `below` is `None`.
    pub fn extended_context(
        &self,
        below: Option<InferenceId>,
        id: InferenceId,
        context: &SequentContext,
        legend: &mut Legend,
    ) -> SequentContext {
        let pen = self.formatter.pen;
        let mut context = context.clone();
        for declared in self.bound_between(below, id) {
            let line = self.declaration(&declared, self.brevity.formula, legend);
            let (base_letter, side) = context.side(declared.is_covariable);
            // If the new declaration would make this side too wide, a new letter replaces all the older declarations.
            if !side.declarations.is_empty() && side.line(pen).width() + line.width() > self.brevity.context {
                self.abbreviate(side, base_letter, legend);
            }
            side.declarations.push(line);
        }
        context
    }

    /// Replaces a whole side of a context by a letter of the legend.
    fn abbreviate(&self, side: &mut ContextSide, base_letter: &'static str, legend: &mut Legend) {
        side.letter = Some(legend.context(self.formatter, base_letter, side.line(self.formatter.pen)));
        side.declarations.clear();
    }

    /// Returns the declarations that are in scope at the inference `id` but not at the inference `below`, outermost
    /// first.
    fn bound_between(&self, below: Option<InferenceId>, id: InferenceId) -> Vec<Declaration> {
        let derivation = &self.typing.derivation;
        let innermost_below = below.and_then(|below| derivation.bindings(below).next());
        let is_new =
            |binding: &Binding| innermost_below.is_none_or(|outer| !std::ptr::eq(outer.inference, binding.inference));
        // A type variable is declared here only if terms are shown, and the type variables have no separate context.
        let shows_type_variables = self.detail == SequentDetail::Terms && !self.has_domains;
        let is_shown = |binding: &Binding| shows_type_variables || binding.sort() != Sort::Type;
        let declared = |binding: Binding| Declaration {
            name: binding.name(),
            ty: derivation.with_eigenvariables_named(id, binding.shown_type()),
            is_covariable: binding.sort() == Sort::CoTerm,
        };
        let bindings = derivation.bindings(id).take_while(is_new).take(MOST_DECLARED);
        let mut bound: Vec<Declaration> = bindings.filter(is_shown).map(declared).collect();
        bound.reverse();
        bound
    }

    /// Writes `x : A`, or just `A` if terms are not shown. The type is abbreviated to fit in `columns`.
    fn declaration(&self, declared: &Declaration, columns: usize, legend: &mut Legend) -> Line {
        let ty = self.formula(&declared.ty, columns, legend);
        let name = Line::of(declared.name.as_str(), TextKind::Math(SymbolKind::Variable));
        if self.detail == SequentDetail::Terms { name + self.formatter.pen.sign(" : ") + ty } else { ty }
    }
}
