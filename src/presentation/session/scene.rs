//! A *scene* is a session together with the results that are needed to draw it, such as the term's derivation. Each
//! result is computed when first asked for and is then cached. Slow ones are computed on another thread.
//!
//! The *image* of a term is its translation into the λ-calculus. The default translation, CGPS, is CPS with an extra
//! *garbage* argument. Each `s(…)` in the garbage is a *unit*, and each nest `s(…s(g))` is a *tower*. The *witness* of
//! a step is the list of β-steps that simulate it in the image. The *bound* is the length of the image's longest
//! β-reduction.
//!
//! To *name* a term is to choose printed names for its binders. A large term is named *in parts*: only the subterms on
//! the screen are named.

use super::deriving::{SMALL_TERM, derivation_task, derive, with_distinct_names};
use super::memo::{CachedSimulation, ImageKey, ImageResults, ImageSize, StepKey, StepResults, TermResults};
use super::task::{PaneTask, TaskThread, WaitPolicy, thread_for_size};
use super::{CommandError, Session, StateId};
use crate::logic::notation::for_derivation;
use crate::logic::proving::numbered_goals;
use crate::logic::syntax::{Expr, LocatedExpr, TypingProblem};
use crate::logic::translate::{
    self, BOUND_FUEL, Simulation, Tower, TranslationError, Translator, UnitCount, WitnessAnimation,
};
use crate::logic::typing::Typing;
use crate::presentation::document::{DescribedStep, ExprFormatter, Line, Pen, proof, sentence};
use crate::support::limit::Limit;
use std::sync::{Arc, OnceLock};

/// An image of at most this many nodes is shown whole, and work on it is done at once, without another thread.
pub const SMALL_IMAGE: usize = 6_000;
/// An image with more nodes than this is measured, but not built.
const LARGEST_IMAGE: usize = 3_000_000;
/// If the cursor is under more binders than this, the whole term is named once. Naming a subterm by itself goes through
/// all the binders above it, and that work would be repeated for each subterm on the screen.
const DEEPEST_NAMED_IN_PARTS: usize = 2_000;
/// The units of a term with more nodes than this are drawn as one tower.
const LARGEST_WITH_TOWERS: usize = 50_000;
/// An animation with at most this many nodes in all its frames is made at once, without another thread.
const SMALL_ANIMATION: usize = 40_000;
/// The limit on work for the first try at a bound, which is made at once, without another thread.
const QUICK_FUEL: u64 = 60_000;

/// A value that is `None` while it is being computed.
pub type Pending<T> = Option<T>;

/// What is known of the length of the longest β-reduction of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    Working,
    Found(u64),
    /// The bound was not found within the limits on work and size. An untypable term may have no bound at all.
    OutOfReach,
}

impl Bound {
    pub fn found(self) -> Option<u64> {
        if let Bound::Found(bound) = self { Some(bound) } else { None }
    }
}

pub struct Scene<'a> {
    session: &'a Session,
    wait_policy: WaitPolicy,
    is_named_in_parts: bool,
    /// The place of the chosen redex in [`Scene::shown`], once it has been looked up.
    located_redex: OnceLock<LocatedExpr>,
    term_results: Arc<TermResults>,
    image_results: Arc<ImageResults>,
    step_results: Arc<StepResults>,
}

impl std::ops::Deref for Scene<'_> {
    type Target = Session;

    fn deref(&self) -> &Session {
        self.session
    }
}

impl Session {
    fn image_key(&self, id: StateId) -> ImageKey {
        ImageKey {
            state: self.history.global_id(id),
            translation: self.display.has_image.then(|| self.settings.translation_for(&self.history[id]).id),
            successor: self.settings.successor,
        }
    }

    pub(super) fn chosen_step_results(&self) -> Arc<StepResults> {
        let redex = self.chosen_redex.as_ref().map(|redex| (redex.path.clone(), redex.rule.id));
        self.memo.steps.get(StepKey { image: self.image_key(self.current), is_lazy: self.settings.lazy_pi, redex })
    }

    pub fn scene(&self, wait_policy: WaitPolicy) -> Scene<'_> {
        let image_key = self.image_key(self.current);
        Scene {
            session: self,
            wait_policy,
            located_redex: OnceLock::new(),
            is_named_in_parts: self.term().size() > SMALL_TERM
                && self.term().scope_at(&self.cursor()).len() <= DEEPEST_NAMED_IN_PARTS,
            term_results: self.memo.terms.get(image_key.state),
            image_results: self.memo.images.get(image_key),
            step_results: self.chosen_step_results(),
        }
    }
}

impl Scene<'_> {
    /// The formatter for the parts of [`Scene::shown`].
    pub fn formatter(&self, pen: Pen) -> ExprFormatter<'_> {
        ExprFormatter {
            binder_namer: self.is_named_in_parts.then_some(&self.state().naming),
            ..self.session.formatter(pen)
        }
    }

    /// Returns the current term as the panes show it. A large term is returned without naming it, so that the time to
    /// draw a frame depends on what is visible and not on the size of the term.
    pub fn shown(&self) -> &Expr {
        if self.is_named_in_parts {
            self.term()
        } else if self.term().size() <= SMALL_TERM {
            // A goal is a hole in an unfinished proof.
            self.term_results.shown.get_or_init(|| numbered_goals(&self.state().with_display_names(self.term())))
        } else {
            &self.distinctly_named().expr
        }
    }

    /// The writer for the derivation of the current term.
    pub fn proof_writer<'a>(&'a self, pen: Pen, typing: &'a Typing) -> proof::ProofWriter<'a> {
        let as_written = (self.term().size() <= SMALL_TERM).then(|| self.shown());
        proof::ProofWriter { as_written, ..proof::ProofWriter::new(self.formatter(pen), typing) }
    }

    /// Describes the chosen step in words. If the derivation pane shows the step's cut, the sentence is about the cut's
    /// formulas. Otherwise the sentence is about the subterms and the garbage.
    pub fn sentence(&self, step: &DescribedStep) -> Line {
        let of_formulas = || {
            let typing = self.typing_if_ready().filter(|typing| typing.failure.is_none())?;
            let writer = proof::ProofWriter { step: Some(step), ..self.proof_writer(step.formatter.pen, typing) };
            proof::cut_sentence(writer, self.typing_after()?.as_ref().ok()?)
        };
        let of_parts = || sentence(step, self.translator().ok().zip(self.witness_if_ready()));
        self.display.shows_cut().then(of_formulas).flatten().unwrap_or_else(of_parts)
    }

    pub fn session(&self) -> &Session {
        self.session
    }

    /// Returns the chosen step with what is needed to describe it. `pen` chooses the symbols, such as ASCII or Unicode.
    pub fn chosen_step(&self, pen: Pen) -> Option<DescribedStep<'_>> {
        Some(DescribedStep::at(
            self.formatter(pen),
            self.shown(),
            self.chosen_redex.as_ref()?,
            self.located_redex()?.clone(),
        ))
    }

    /// Where the chosen redex is in [`Scene::shown`].
    pub fn located_redex(&self) -> Option<&LocatedExpr> {
        self.chosen_redex.as_ref().map(|redex| self.located_redex.get_or_init(|| self.shown().locate(&redex.path)))
    }

    /// Whether the current term has an image with units of garbage in it.
    pub fn has_garbage(&self) -> bool {
        self.translator().is_ok_and(Translator::has_units) && self.image_size(self.current).is_ok()
    }

    /// Whether a count of units is worth showing for the present translation.
    pub fn shows_units(&self) -> bool {
        self.translator().ok().is_none_or(Translator::shows_units)
    }

    /// Whether the bound is worth showing. Plain CPS and its variants map some steps to no β-step, so their bound does
    /// not limit the number of steps that the term can take.
    pub fn has_bound(&self) -> bool {
        let translation = self.translation();
        let is_plain_cps = !translation.has_garbage && translation.is_from_paper();
        // A translation into the λ-calculus names no target.
        let is_into_lambda = translation.target().is_none();
        !is_plain_cps && is_into_lambda && self.image_size(self.current).is_ok()
    }

    /// The current term, renamed so that no name hides another.
    fn distinctly_named(&self) -> &TypingProblem {
        self.term_results.named.get_or_init(|| with_distinct_names(self.state(), &self.state().problem))
    }

    /// The typing derivation of the current term.
    pub fn typing(&self) -> Pending<&Result<Typing, CommandError>> {
        self.term_results
            .typing
            .get_or_init(|| derivation_task(self.state(), self.state().problem.clone()))
            .get(self.wait_policy)
    }

    /// Returns the derivation of the current term, unless it is still being made or has failed.
    pub fn typing_if_ready(&self) -> Option<&Typing> {
        self.typing()?.as_ref().ok()
    }

    /// The term after the chosen step.
    pub fn reduct(&self) -> Option<&Expr> {
        self.chosen_redex.as_ref().map(|redex| self.step_results.reduct.get_or_init(|| redex.contract(self.term())))
    }

    /// The typing derivation of the term after the chosen step.
    pub fn typing_after(&self) -> Pending<&Result<Typing, CommandError>> {
        let reduct = || self.state().problem.with_reduct(self.reduct().unwrap_or(self.term()).clone());
        self.step_results.typing_after.get_or_init(|| derivation_task(self.state(), reduct())).get(self.wait_policy)
    }

    /// Counts the nodes and the units of a state's image, without building the image.
    pub fn image_size(&self, id: StateId) -> ImageSize {
        let measure = || self.translator_of(id)?.measure_with(&self.memo.image_sizes, &self.history[id].problem.expr);
        // The *chart values* are the numbers that are cached for every state: the size of its image, and its bound.
        self.memo.chart_values(self.image_key(id)).measure.get_or_init(measure).clone()
    }

    /// Returns the number of units of a state, unless the term is large and its units have not been counted yet.
    pub fn units_if_quick(&self, id: StateId) -> Option<UnitCount> {
        let is_quick = self.history[id].problem.expr.size() <= SMALL_IMAGE
            || self.memo.chart_values(self.image_key(id)).measure.get().is_some();
        if is_quick { self.image_size(id).ok().map(|(_, units)| units) } else { None }
    }

    /// Returns the number of units on the screen. The number takes account of the β-steps of the witness that have been
    /// played.
    pub fn units(&self) -> Option<UnitCount> {
        let (_, units) = self.image_size(self.current).ok()?;
        let Some(playback) = &self.witness_playback else { return Some(units) };
        let Some(Ok(simulation)) = self.simulation() else { return Some(units) };
        // The ledger says how many units the played β-steps have added and removed.
        Some(simulation.ledger(playback.played).after(units))
    }

    /// Returns [`Scene::units`] if the current term has garbage.
    pub fn garbage(&self) -> Option<UnitCount> {
        self.units().filter(|_| self.has_garbage())
    }

    /// Returns the number of units of a state, if the current term has garbage.
    pub fn garbage_of(&self, id: StateId) -> Option<UnitCount> {
        self.image_size(id).ok().filter(|_| self.has_garbage()).map(|(_, units)| units)
    }

    /// The number of units after the chosen step.
    pub fn units_after(&self) -> Option<UnitCount> {
        let reduct = self.reduct().filter(|reduct| Limit::Expression.check_node_count(reduct.size()).is_ok());
        *self
            .step_results
            .units_after
            .get_or_init(|| Some(self.translator().ok()?.measure_with(&self.memo.image_sizes, reduct?).ok()?.1))
    }

    /// The length of the longest β-reduction of a state's image.
    pub fn bound(&self, id: StateId) -> Bound {
        let state = &self.history[id];
        let Ok(translator) = self.translator_of(id) else { return Bound::OutOfReach };
        if !translator.is_into_lambda() {
            return Bound::OutOfReach;
        }
        // The bound is sought only if the image is quick to measure and small enough to build.
        let is_quick_to_measure = self.units_if_quick(id).is_some();
        if !is_quick_to_measure {
            return Bound::OutOfReach;
        }
        let nodes = match self.image_size(id) {
            Ok((nodes, _)) if nodes <= LARGEST_IMAGE => nodes,
            _ => return Bound::OutOfReach,
        };
        let chart_values = self.memo.chart_values(self.image_key(id));
        let task = chart_values.bound.get_or_init(|| {
            let expr = state.problem.expr.clone();
            let bound = move |fuel: u64| translate::longest_reduction_length(&translator.image(&expr).ok()?, fuel);
            let first_try = if nodes <= SMALL_IMAGE { bound(QUICK_FUEL) } else { None };
            match first_try {
                // The long search is made only for a typed term. The image of an untyped term may reduce for ever.
                None if state.is_typed => PaneTask::new(TaskThread::Bounds, move || bound(BOUND_FUEL / 10)),
                quick => PaneTask::new(TaskThread::Caller, move || quick),
            }
        });
        task.get(self.wait_policy).map_or(Bound::Working, |bound| bound.map_or(Bound::OutOfReach, Bound::Found))
    }

    /// Chooses the thread for work on the current image, by the size of the image.
    fn thread_for_image(&self) -> TaskThread {
        thread_for_size(self.image_size(self.current).map_or(0, |(nodes, _)| nodes), SMALL_IMAGE)
    }

    /// The translator, if the image is small enough to be built.
    fn translator_if_buildable(&self) -> Result<Translator, CommandError> {
        match self.image_size(self.current)? {
            (nodes, _) if nodes > LARGEST_IMAGE => Err(CommandError::TooLargeToBuild { nodes }),
            _ => Ok(self.translator()?),
        }
    }

    /// Simulates the chosen step, and caches the result in `cell`. `choose` maps the session's translator to the one to
    /// use.
    fn simulate_with<'a>(
        &'a self,
        cell: &'a CachedSimulation,
        choose: fn(Translator) -> Result<Translator, TranslationError>,
    ) -> Pending<&'a Result<Simulation, CommandError>> {
        let task = cell.get_or_init(|| {
            let translator = self.translator_if_buildable();
            let expr = self.term().clone();
            let redex = self.redex().cloned();
            // The witness is computed on this thread only if that is sure to be quick. A search for a witness can be
            // slow even in a small image, and a step that copies can make the reduct large. With `has_proof`, the
            // witness comes from the proof of the simulation theorem, without a search.
            let needs_no_long_search = translator
                .as_ref()
                .is_ok_and(|translator| translator.has_proof() || translator.is_into_lambda() && self.state().is_typed);
            let is_small = self.reduct().is_none_or(|reduct| reduct.size() <= SMALL_IMAGE);
            let thread = if translator.is_err() {
                TaskThread::Caller
            } else if needs_no_long_search && is_small {
                self.thread_for_image()
            } else {
                TaskThread::Panes
            };
            PaneTask::new(thread, move || {
                let translator = translator.clone()?;
                let redex = redex.clone()?;
                choose(translator).and_then(|translator| translator.simulate(&expr, &redex)).map_err(CommandError::from)
            })
        });
        task.get(self.wait_policy)
    }

    /// The witness of the chosen step.
    pub fn simulation(&self) -> Pending<&Result<Simulation, CommandError>> {
        self.simulate_with(&self.step_results.simulation, Ok)
    }

    /// The simulation of the chosen step if it has been built, whether or not it has succeeded.
    pub fn simulation_if_ready(&self) -> Option<&Simulation> {
        self.chosen_redex.as_ref().and_then(|_| self.simulation())?.as_ref().ok()
    }

    /// The witness of the chosen step, if the simulation has been built and has succeeded.
    pub fn witness_if_ready(&self) -> Option<&Simulation> {
        self.simulation_if_ready().filter(|simulation| simulation.verdict.is_simulated())
    }

    /// The animation of the chosen step's witness, unless the witness is too long.
    pub fn animation(&self) -> Option<&WitnessAnimation> {
        let simulation = self.witness_if_ready()?;
        let translator = self.translator().ok()?;
        let task = self.step_results.animation.get_or_init(|| {
            // There is one frame for the term's image, and one more after each β-step.
            let frame_count = simulation.steps.len() + 1;
            let nodes = simulation.images[0].size().saturating_mul(frame_count);
            let state = self.state().clone();
            let simulation = simulation.clone();
            let animate = move || {
                translator.animation(&state.with_display_names(&state.problem.expr), &simulation).ok().flatten()
            };
            PaneTask::new(thread_for_size(nodes, SMALL_ANIMATION), animate)
        });
        task.get(self.wait_policy)?.as_ref()
    }

    /// The towers of the current term, before any β-step. Until the towers have been computed, all the units are drawn
    /// as one tower.
    pub fn towers(&self) -> &[Tower] {
        let task = self.image_results.towers.get_or_init(|| {
            let translator = self.translator().ok();
            let term = self.term().clone();
            PaneTask::new(thread_for_size(term.size(), SMALL_TERM), move || translator?.towers(&term).ok())
        });
        let root_position = 0;
        let as_one = || self.image_size(self.current).ok().map(|(_, units)| Tower::standing(root_position, units));
        let computed = if self.term().size() <= LARGEST_WITH_TOWERS { task.get(self.wait_policy) } else { None };
        match computed {
            Some(towers) => towers.as_deref().unwrap_or_default(),
            None => self.image_results.one_tower.get_or_init(as_one).as_slice(),
        }
    }

    /// The witness of the chosen step under the counterpart of the translation: plain CPS for CGPS, and CGPS for plain
    /// CPS.
    pub fn counterpart_simulation(&self) -> Pending<&Result<Simulation, CommandError>> {
        self.simulate_with(&self.step_results.counterpart, Translator::counterpart)
    }

    /// The image's own derivation in the target calculus.
    pub fn image_typing(&self) -> Pending<&Result<Typing, CommandError>> {
        let task = self.image_results.typing.get_or_init(|| {
            let translator = self.translator_if_buildable();
            let state = self.state().clone();
            PaneTask::new(self.thread_for_image(), move || {
                let translator = translator.clone()?;
                let image = translator
                    .typed_image(&derive(translator.source, &with_distinct_names(&state, &state.problem))?)?;
                let image = image.ok_or(CommandError::ImageOfUntyped)?;
                derive(translator.target(), &for_derivation(translator.target(), &image))
            })
        });
        task.get(self.wait_policy)
    }
}
