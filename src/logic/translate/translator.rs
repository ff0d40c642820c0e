//! A translation at work on one calculus: images, their measures and their types.

use super::image::{Image, Tally, Units};
use super::machine::Machine;
use super::translation::{CGPS, CPS, Translation};
use super::{Measures, OwnNames, Refusal, fragment};
use crate::logic::calculus::{Calculus, JMSE, LAMBDA, those_that};
use crate::logic::notation::Written;
use crate::logic::syntax::build::{arrow, bot, not};
use crate::logic::syntax::{Assumptions, Expr, Form, Name, Problem};
use crate::logic::theory::Clauses;
use crate::logic::typing::Typing;
use crate::support::limit::{Limit, NODES};
use crate::support::source::text::shorten;

/// An image that takes no more work than this is built without being measured first.
const SMALL_IMAGE: usize = 5000;

/// The term `s` of §4.2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Successor {
    /// `λx.x`
    #[default]
    Identity,
    /// `λx.[x; λz.z]`, which takes two β-steps to remove
    Unit,
}

impl Successor {
    pub fn named(name: &str) -> Result<Successor, String> {
        let found = [Successor::Identity, Successor::Unit]
            .into_iter()
            .find(|successor| successor.id().eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            format!("there is no successor `{}`; the successors are identity and unit", shorten(name, 30))
        })
    }

    pub fn id(self) -> &'static str {
        match self {
            Successor::Identity => "identity",
            Successor::Unit => "unit",
        }
    }
}

/// A translation of a calculus that it covers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Translator {
    pub translation: &'static Translation,
    pub successor: Successor,
    pub source: &'static Calculus,
    pub names: OwnNames,
}

/// Enough for any image within the limit, and for the paper's image of any term, which can then be measured.
fn fuel_for(expr: &Expr) -> usize {
    NODES.saturating_add(expr.size().min(NODES) * 10)
}

/// `⊤ → ¬B* → answer` for `B̄`. A term's image ends in `⊥` once it has `G` and `K`, and a co-term's then takes a term.
fn with_answer(bar: &Expr, answer: Expr) -> Expr {
    match bar.as_pair(Form::Arrow) {
        Some((parameter, rest)) => arrow(parameter.clone(), with_answer(rest, answer)),
        None => answer,
    }
}

impl Translator {
    pub fn new(
        translation: &'static Translation,
        successor: Successor,
        source: &'static Calculus,
    ) -> Result<Translator, Refusal> {
        if translation.covers(source) {
            return Ok(Translator { translation, successor, source, names: OwnNames::default() });
        }
        let own = translation.sources().map(|source| source.id).collect::<Vec<&str>>().join(", ");
        let covered =
            Some(those_that(|calculus| translation.covers(calculus))).filter(|ids| !ids.is_empty()).unwrap_or(own);
        Err(Refusal::Unavailable(format!(
            "{} has no translation {}; these calculi have it: {covered}",
            source.id, translation.id
        )))
    }

    /// Plain CPS for a translation with garbage, and CGPS for one without.
    pub fn counterpart(self) -> Result<Translator, Refusal> {
        let translation = if self.translation.has_garbage { &CPS } else { &CGPS };
        Ok(Translator { names: self.names, ..Translator::new(translation, self.successor, self.source)? })
    }

    /// The same, with names of its own that are none of the user's.
    pub fn avoiding(self, written: &Written) -> Translator {
        Translator { names: OwnNames::avoiding(written), ..self }
    }

    pub fn target(self) -> &'static Calculus {
        self.translation.target().or_else(|| Calculus::with(&LAMBDA, self.source.level())).unwrap_or(&LAMBDA)
    }

    /// Whether its images are λ-terms under β. Only those have a bound, and witnesses by standardisation.
    pub fn is_into_lambda(self) -> bool {
        self.translation.target().is_none()
    }

    /// Whether the garbage that it passes for this source is units. For λμ it is continuations.
    pub fn has_units(self) -> bool {
        self.translation.has_garbage && self.theory().is_ok_and(|clauses| clauses.has_units)
    }

    /// Whether a count of units is worth showing. For plain CPS it is, since its 0 says that nothing can be spent.
    pub fn shows_units(self) -> bool {
        self.is_into_lambda() && self.has_units() == self.translation.has_garbage
    }

    fn goes_by_twin(self) -> bool {
        self.source.has_covariables() && !self.translation.has_clauses(self.source)
    }

    fn theory(self) -> Result<&'static Clauses, Refusal> {
        self.translation.clauses(self.via()).ok_or(Refusal::NoClause)
    }

    /// One that may make about `fuel` nodes.
    fn machine(self, fuel: usize) -> Result<Machine<'static>, Refusal> {
        Ok(Machine::new(self.theory()?, self, fuel))
    }

    /// The image, or what is wanted of it.
    pub(super) fn run<I: Image>(self, expr: &Expr) -> Result<I, Refusal> {
        self.run_within(expr, fuel_for(expr))
    }

    /// The same, if it takes about `fuel` nodes at most.
    pub(super) fn run_within<I: Image>(self, expr: &Expr, fuel: usize) -> Result<I, Refusal> {
        Ok(self.machine(fuel)?.image(&self.twin(expr)?)?)
    }

    /// The calculus whose clauses are used: a term of λ̄μμ̃ goes as its twin.
    pub fn via(self) -> &'static Calculus {
        if self.goes_by_twin() { &JMSE } else { self.source }
    }

    pub fn twin(self, expr: &Expr) -> Result<Expr, Refusal> {
        if self.goes_by_twin() { fragment::from_lmmt(expr) } else { Ok(expr.clone()) }
    }

    /// The size of the image and its units, in linear time even where the image is quadratic.
    pub fn measure(self, expr: &Expr) -> Result<(usize, Units), Refusal> {
        self.measure_with(&Measures::default(), expr)
    }

    /// The same, at less cost for the parts that have been measured with these before.
    pub fn measure_with(self, known: &Measures, expr: &Expr) -> Result<(usize, Units), Refusal> {
        let clauses = self.theory()?;
        let twin = self.twin(expr)?;
        let quick = known.tally(self, clauses, &twin);
        // Clauses that copy can make an image whose measure the machine would refuse.
        let quick = quick.filter(|tally| self.translation.is_papers() || tally.nodes <= NODES as u64);
        let Tally { nodes, units } =
            quick.map_or_else(|| Machine::new(clauses, self, fuel_for(expr)).image(&twin), Ok)?;
        Ok((usize::try_from(nodes).unwrap_or(usize::MAX), units))
    }

    pub fn units(self, expr: &Expr) -> Result<Units, Refusal> {
        Ok(self.measure(expr)?.1)
    }

    /// `t̄`, or `λgk.(c : g, k)` for a command, and the same for a co-term.
    pub fn image(self, expr: &Expr) -> Result<Expr, Refusal> {
        let image = self.build(expr, |machine| machine)?;
        match self.translation.target().filter(|_| !self.translation.is_built_in_map()) {
            Some(target) if target.signature().ill_sorted_part(&image).is_some() => Err(Refusal::IllSorted(target.id)),
            _ => Ok(image),
        }
    }

    /// The image under a map that keeps types, with the annotations of the source.
    pub(super) fn image_with_annotations(self, expr: &Expr) -> Result<Expr, Refusal> {
        self.build(expr, Machine::keeping_annotations)
    }

    /// `(T : …)` with any arguments. `None` if the translation has no clause for that.
    pub fn colon(self, expr: &Expr, arguments: &[&Expr]) -> Option<Expr> {
        self.machine(fuel_for(expr)).ok()?.colon(expr, arguments).ok()
    }

    /// The image in colon notation, with its first `clauses` clauses unfolded.
    pub fn unfolded(self, expr: &Expr, clauses: usize) -> Result<Expr, Refusal> {
        self.build(expr, |machine| machine.unfolding(clauses))
    }

    /// How many clauses the image takes, which is when the colon notation has nothing left to unfold.
    pub fn clauses(self, expr: &Expr) -> Result<usize, Refusal> {
        Ok(self.machine(fuel_for(expr))?.clauses_of(&self.twin(expr)?)?)
    }

    fn build(self, expr: &Expr, set_up: impl Fn(Machine<'static>) -> Machine<'static>) -> Result<Expr, Refusal> {
        let twin = self.twin(expr)?;
        // An image may be vast however small the term, so a large one is measured before it is built.
        let small = (expr.size() < SMALL_IMAGE).then_some(set_up(self.machine(SMALL_IMAGE)?));
        if let Some(image) = small.and_then(|mut machine| machine.image::<Expr>(&twin).ok()) {
            Limit::Image.admit(image.size())?;
            return Ok(image);
        }
        Limit::Image.admit(self.measure(expr)?.0)?;
        Ok(set_up(self.machine(fuel_for(expr))?).image(&twin)?)
    }

    /// `Γ̄` and `Ā`. The free co-variable of a command or a co-term of λ̄μμ̃ gives its type, and is no part of `Γ`.
    pub fn sequent(self, typing: &Typing) -> Option<(Vec<(Name, Expr)>, Expr)> {
        let types = &self.theory().ok().filter(|_| typing.failure.is_none())?.types;
        let is_covariable = |name: &Name| typing.covariables.contains(name);
        let (exits, variables): (Vec<_>, Vec<_>) =
            typing.context.iter().partition(|(name, _)| is_covariable(name) && self.goes_by_twin());
        let output = typing.ty.as_ref().or(exits.first().map(|(_, ty)| ty)).and_then(|ty| types.bar(ty).ok());
        let ty = match &typing.input {
            None => output?,
            // A theory says nothing of the types of co-terms, so they are known only for the built-in ones.
            Some(_) if self.translation.text.is_empty() || !self.is_into_lambda() => return None,
            Some(input) => with_answer(&output.unwrap_or_else(bot), not(types.bar(input).ok()?)),
        };
        let declared = |(name, ty): &(Name, Expr)| types.declarations(*name, ty, is_covariable(name)).ok();
        Some((variables.into_iter().map(declared).collect::<Option<Vec<_>>>()?.concat(), ty))
    }

    /// The image of a typed term, at `Ā` under `Γ̄`. With quantifiers, the binders of CGPS get their types from the
    /// source's derivation.
    pub fn typed_image(self, typing: &Typing) -> Result<Option<Problem>, Refusal> {
        let (Some((context, ty)), Some(elaborated)) = (self.sequent(typing), typing.elaborated()) else {
            return Ok(None);
        };
        let image =
            match (self.source.has_quantifiers() && *self.translation == CGPS).then(|| typing.saturated()).flatten() {
                // A node carries only its active formula, and the `k` of a co-term is of the other one.
                Some(saturated) if typing.input.is_some() => {
                    let image = self.build(&saturated, Machine::annotating)?;
                    image.with_child(0, &image.body().clone().annotated(None))
                }
                Some(saturated) => self.build(&saturated, Machine::annotating)?,
                None => self.image(&typing.problem.expr)?,
            };
        let domains = typing.domains().into_iter().filter(|_| self.source.has_operators()).collect();
        let assumptions =
            Assumptions { types: context.into_iter().collect(), domains, ..(*elaborated.assumptions).clone() };
        Ok(Some(Problem { expr: image.ascribed(ty), assumptions: assumptions.into() }))
    }
}
