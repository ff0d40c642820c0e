//! A [`Translator`] applies one translation to the expressions of one calculus. It builds, measures and types their
//! *images*, which are the translated expressions.
//!
//! A translation is defined by *clauses*, such as `(x : G, K) = x s(G) K`. The *colon notation* `(T : G, K)` means the
//! translation of `T` with the continuation `K` and the *garbage* `G`, a dummy argument. Each application `s(G)` of the
//! *successor* `s` is one *unit* of garbage.

use super::image::{Image, Tally, UnitCount};
use super::machine::Machine;
use super::successor::Successor;
use super::translation::{CGPS, CPS, Translation};
use super::{AddedNames, ImageSizeCache, TranslationError, fragment};
use crate::logic::calculus::{Calculus, JMSE, LAMBDA, ids_of_calculi_that};
use crate::logic::notation::Abbreviations;
use crate::logic::syntax::build::{arrow, bot, not};
use crate::logic::syntax::{Assumptions, Expr, Form, Name, TypingProblem};
use crate::logic::theory::Clauses;
use crate::logic::typing::Typing;
use crate::support::limit::{Limit, NODES, with_stack_guard};

/// An image that takes at most this much fuel is built without being measured first.
const SMALL_IMAGE_FUEL: usize = 5000;

/// A translation, together with a source calculus that it covers and a choice of successor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Translator {
    pub translation: &'static Translation,
    pub successor: Successor,
    pub source: &'static Calculus,
    pub names: AddedNames,
}

/// Returns the fuel for translating an expression, which is roughly the number of nodes that may be built. The fuel
/// suffices to build any image within the size limit. Under the paper's translations it also suffices to measure an
/// image of any size.
fn fuel_for(expr: &Expr) -> usize {
    NODES.saturating_add(expr.size().min(NODES) * 10)
}

/// Replaces the final `⊥` of a translated type `B̄ = ⊤ → ¬B* → ⊥` by `answer`. Given `G` and `K`, the image of a term
/// has the type `⊥`, but the image of a co-term still takes a term.
fn with_answer(bar: &Expr, answer: Expr) -> Expr {
    match bar.as_pair(Form::Arrow) {
        Some((parameter, rest)) => arrow(parameter.clone(), with_stack_guard(|| with_answer(rest, answer))),
        None => answer,
    }
}

impl Translator {
    pub fn new(
        translation: &'static Translation,
        successor: Successor,
        source: &'static Calculus,
    ) -> Result<Translator, TranslationError> {
        if translation.covers(source) {
            return Ok(Translator { translation, successor, source, names: AddedNames::default() });
        }
        // The message lists the built-in calculi that the translation covers, or else the user's calculi that it has
        // clauses for.
        let source_ids = translation.sources().map(|source| source.id).collect::<Vec<&str>>().join(", ");
        let built_in_ids = ids_of_calculi_that(|calculus| translation.covers(calculus));
        let covered = if built_in_ids.is_empty() { source_ids } else { built_in_ids };
        Err(TranslationError::Unavailable(format!(
            "{} has no translation {}; these calculi have it: {covered}",
            source.id, translation.id
        )))
    }

    /// Returns the translator to compare this one with: plain CPS if this one has garbage, and otherwise CGPS, the
    /// continuation-and-garbage-passing translation.
    pub fn counterpart(self) -> Result<Translator, TranslationError> {
        let translation = if self.translation.has_garbage { &CPS } else { &CGPS };
        Ok(Translator { names: self.names, ..Translator::new(translation, self.successor, self.source)? })
    }

    /// Returns this translator with its added variables, such as `g` and `k`, renamed apart from the user's names.
    pub fn avoiding(self, abbreviations: &Abbreviations) -> Translator {
        Translator { names: AddedNames::avoiding(abbreviations), ..self }
    }

    /// The calculus of the images. Unless the translation names a target, this is the λ-calculus with the source's
    /// quantifiers.
    pub fn target(self) -> &'static Calculus {
        self.translation
            .target()
            .or_else(|| Calculus::with_base_and_level(&LAMBDA, self.source.level()))
            .unwrap_or(&LAMBDA)
    }

    /// Whether the images are λ-terms that reduce by β. Only for such images can the program compute the longest
    /// reduction, or search for a reduction by standardisation.
    pub fn is_into_lambda(self) -> bool {
        self.translation.target().is_none()
    }

    /// Whether the translation passes garbage that consists of units. The garbage for λμ consists of continuations
    /// instead.
    pub fn has_units(self) -> bool {
        self.translation.has_garbage && self.source_clauses().is_ok_and(|clauses| clauses.has_units)
    }

    /// Whether a count of units is worth showing. It is worth showing for plain CPS, whose count of 0 makes the
    /// contrast with CGPS, but not for a translation whose garbage is not made of units.
    pub fn shows_units(self) -> bool {
        self.is_into_lambda() && self.has_units() == self.translation.has_garbage
    }

    /// Whether the source calculus is λ̄μμ̃ and the translation has no clauses for it. Each expression is then
    /// converted to its *twin*, the same expression written in λJmse, and the clauses for λJmse are used.
    fn translates_twins(self) -> bool {
        self.source.has_covariables() && !self.translation.has_clauses(self.source)
    }

    fn source_clauses(self) -> Result<&'static Clauses, TranslationError> {
        self.translation.clauses(self.clause_calculus()).ok_or(TranslationError::NoClause)
    }

    /// Makes an interpreter for this translation's clauses. The interpreter may build about `fuel` nodes.
    fn machine(self, fuel: usize) -> Result<Machine<'static>, TranslationError> {
        Ok(self.machine_for(self.source_clauses()?, fuel))
    }

    /// Makes an interpreter for the given clauses, with this translator's source calculus, successor and names.
    pub fn machine_for(self, clauses: &Clauses, fuel: usize) -> Machine<'_> {
        Machine::new(clauses, self.source, self.successor, self.names, fuel)
    }

    /// Runs the clauses on an expression. `I` says whether the result is the image or only some measure of it.
    pub(super) fn run<I: Image>(self, expr: &Expr) -> Result<I, TranslationError> {
        Ok(self.machine(fuel_for(expr))?.image(&self.twin(expr)?)?)
    }

    /// The calculus whose clauses are used. It is λJmse if terms of λ̄μμ̃ are converted to λJmse first.
    pub fn clause_calculus(self) -> &'static Calculus {
        if self.translates_twins() { &JMSE } else { self.source }
    }

    /// Returns the expression that the clauses are run on. That is `expr`, converted from λ̄μμ̃ to λJmse if necessary.
    pub fn twin(self, expr: &Expr) -> Result<Expr, TranslationError> {
        if self.translates_twins() { fragment::from_lmmt(expr) } else { Ok(expr.clone()) }
    }

    /// Counts the nodes and the units of the image. This takes linear time even where the image has quadratic size.
    pub fn measure(self, expr: &Expr) -> Result<(usize, UnitCount), TranslationError> {
        self.measure_with(&ImageSizeCache::default(), expr)
    }

    /// Counts the nodes and the units of the image, and reuses the counts that `cache` holds for parts of the
    /// expression.
    pub fn measure_with(self, cache: &ImageSizeCache, expr: &Expr) -> Result<(usize, UnitCount), TranslationError> {
        let clauses = self.source_clauses()?;
        let twin = self.twin(expr)?;
        let cached_tally = cache.tally(clauses, self.successor, self.source.sort_of(&twin), &twin);
        // A user's clauses may copy so much that the machine runs out of fuel. The cache must not give an answer where
        // the machine gives an error, so a very large count is left to the machine.
        let cached_tally = cached_tally.filter(|tally| self.translation.is_from_paper() || tally.nodes <= NODES as u64);
        let Tally { nodes, units } = match cached_tally {
            Some(tally) => tally,
            None => self.machine_for(clauses, fuel_for(expr)).image::<Tally>(&twin)?,
        };
        Ok((usize::try_from(nodes).unwrap_or(usize::MAX), units))
    }

    pub fn units(self, expr: &Expr) -> Result<UnitCount, TranslationError> {
        Ok(self.measure(expr)?.1)
    }

    /// The image `t̄` of a term. The image of a command or a co-term `T` is `λgk.(T : g, k)`.
    pub fn image(self, expr: &Expr) -> Result<Expr, TranslationError> {
        let image = self.build(expr, |machine| machine)?;
        // A user's clauses may build something that the target's grammar does not allow. The built-in maps between
        // calculi never do, and are not checked.
        match self.translation.target().filter(|_| !self.translation.is_built_in_map()) {
            Some(target) if target.signature().ill_sorted_part(&image).is_some() => {
                Err(TranslationError::IllSorted(target.id))
            }
            _ => Ok(image),
        }
    }

    /// Builds the image, and copies the expression's type annotations to it. This suits a translation that leaves types
    /// unchanged.
    pub(super) fn image_with_annotations(self, expr: &Expr) -> Result<Expr, TranslationError> {
        self.build(expr, Machine::keeping_annotations)
    }

    /// The colon translation `(T : …)` with the given arguments, or `None` if the translation has no clause for it.
    pub fn colon(self, expr: &Expr, arguments: &[&Expr]) -> Option<Expr> {
        self.machine(fuel_for(expr)).ok()?.colon(expr, arguments).ok()
    }

    /// Builds the image only as far as the first `clause_count` uses of a clause. The rest stays in colon notation.
    pub fn unfolded(self, expr: &Expr, clause_count: usize) -> Result<Expr, TranslationError> {
        self.build(expr, |machine| machine.unfolding(clause_count))
    }

    /// How many clauses must be unfolded before no colon notation is left in the image.
    pub fn count_unfoldings(self, expr: &Expr) -> Result<usize, TranslationError> {
        Ok(self.machine(fuel_for(expr))?.count_clauses(&self.twin(expr)?)?)
    }

    /// Builds the image within the size limit. `set_up` sets the interpreter's options.
    fn build(
        self,
        expr: &Expr,
        set_up: impl Fn(Machine<'static>) -> Machine<'static>,
    ) -> Result<Expr, TranslationError> {
        let twin = self.twin(expr)?;
        // Even a small term may have a vast image. So building is first tried with little fuel, and if the fuel runs
        // out, the image is measured against the size limit before it is built.
        let machine_with_little_fuel =
            (expr.size() < SMALL_IMAGE_FUEL).then_some(set_up(self.machine(SMALL_IMAGE_FUEL)?));
        if let Some(image) = machine_with_little_fuel.and_then(|mut machine| machine.image::<Expr>(&twin).ok()) {
            Limit::Image.check_node_count(image.size())?;
            return Ok(image);
        }
        Limit::Image.check_node_count(self.measure(expr)?.0)?;
        Ok(set_up(self.machine(fuel_for(expr))?).image(&twin)?)
    }

    /// Returns the translated context `Γ̄` and the translated type `Ā`. When an expression of λ̄μμ̃ is translated as
    /// its twin, its free co-variable is left out of `Γ`, and supplies `A` if the expression has no type of its own.
    pub fn sequent(self, typing: &Typing) -> Option<(Vec<(Name, Expr)>, Expr)> {
        let types = &self.source_clauses().ok()?.types;
        if typing.failure.is_some() {
            return None;
        }
        let is_covariable = |name: &Name| typing.covariables.contains(name);
        let (covariables_of_result, variables): (Vec<_>, Vec<_>) =
            typing.context.iter().partition(|(name, _)| is_covariable(name) && self.translates_twins());
        // `types.bar` translates a type `A` to `Ā`.
        let right_type =
            typing.ty.as_ref().or(covariables_of_result.first().map(|(_, ty)| ty)).and_then(|ty| types.bar(ty).ok());
        let is_users_translation = self.translation.text.is_empty();
        // Only a co-term `l : A ⊢ B` has a type on the left of `⊢`.
        let ty = match &typing.left_type {
            None => right_type?,
            // A theory cannot state the type of a co-term's image, so that type is known only for the built-in
            // translations into the λ-calculus.
            Some(_) if is_users_translation || !self.is_into_lambda() => return None,
            Some(left_type) => with_answer(&right_type.unwrap_or_else(bot), not(types.bar(left_type).ok()?)),
        };
        let declared = |(name, ty): &(Name, Expr)| types.declarations(*name, ty, is_covariable(name)).ok();
        Some((variables.into_iter().map(declared).collect::<Option<Vec<_>>>()?.concat(), ty))
    }

    /// Returns the image of a typed term, with the type `Ā` ascribed and the context `Γ̄` assumed. With quantifiers,
    /// the binders of a CGPS image are also annotated, with types from the term's derivation.
    pub fn typed_image(self, typing: &Typing) -> Result<Option<TypingProblem>, TranslationError> {
        let (Some((context, ty)), Some(elaborated)) = (self.sequent(typing), typing.elaborated()) else {
            return Ok(None);
        };
        let annotates_binders = self.source.has_quantifiers() && *self.translation == CGPS;
        let image = match annotates_binders.then(|| typing.fully_ascribed()).flatten() {
            // A co-term `l : A ⊢ B` carries only `A` as its annotation, but the type of its `k` depends on `B`. So
            // the annotation that the machine has put on `k` is wrong, and is removed.
            Some(fully_ascribed) if typing.left_type.is_some() => {
                let image = self.build(&fully_ascribed, Machine::annotating)?;
                // The image is `λg. λk. …`, so its body is the binder of `k`.
                image.with_child(0, &image.body().clone().annotated(None))
            }
            Some(fully_ascribed) => self.build(&fully_ascribed, Machine::annotating)?,
            None => self.image(&typing.problem.expr)?,
        };
        // A domain is the kind of a free type variable. It needs declaring only where there are type operators.
        let domains = typing.domains().into_iter().filter(|_| self.source.has_type_operators()).collect();
        let assumptions =
            Assumptions { types: context.into_iter().collect(), domains, ..(*elaborated.assumptions).clone() };
        Ok(Some(TypingProblem { expr: image.ascribed(ty), assumptions: assumptions.into() }))
    }
}
