//! The six translations, as variations on one figure.

use super::clauses::Machine;
use super::defined::Theory;
use super::figure::Figure;
use super::image::{Image, Tally, Units};
use super::{OwnNames, Refusal, fragment};
use crate::calculus::{Calculus, JMSE, LAMBDA, Level, Shape, those_that};
use crate::limit::{Limit, NODES};
use crate::notation::Written;
use crate::source::text::{near_miss, shorten};
use crate::syntax::{Assumptions, Expr, Name, Problem};
use crate::typing::Typing;

/// `(A → B)*`, which decides the clauses for `λx.t` and `u :: l`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrow {
    /// `¬B̄ → ¬Ā`
    Contrapositive,
    /// `Ā → B̄`
    Simple,
    /// `Ā → ¬¬B̄`
    Swapped,
}

#[derive(Debug)]
pub struct Translation {
    pub id: &'static str,
    /// Its name on the screen.
    pub name: &'static str,
    pub has_garbage: bool,
    /// In λ and λJ, only an application adds a unit.
    pub is_lean: bool,
    pub arrow: Arrow,
    /// The largest calculus that it covers.
    pub(super) reach: (Shape, Level),
    /// The clauses that are run. Without them it is one of the paper's six, which `figure` runs.
    pub theory: Option<&'static Theory>,
}

impl PartialEq for Translation {
    fn eq(&self, other: &Translation) -> bool {
        self.id == other.id
    }
}

const SIMPLY_TYPED: (Shape, Level) = (Shape::Classical, Level::Simple);

/// §4.2, §4.3 and §5
pub const CGPS: Translation = Translation {
    id: "cgps",
    name: "CGPS",
    has_garbage: true,
    is_lean: false,
    arrow: Arrow::Contrapositive,
    reach: (Shape::Classical, Level::Higher),
    theory: None,
};

/// §4.1
pub const CPS: Translation = Translation { id: "cps", name: "CPS", has_garbage: false, reach: SIMPLY_TYPED, ..CGPS };

pub static ALL: &[Translation] = &[
    CGPS,
    CPS,
    // The last theorem of §4.3
    Translation { id: "cgps-lean", name: "CGPS-lean", is_lean: true, reach: (Shape::General, Level::Simple), ..CGPS },
    // §4.4
    Translation { id: "cps-simple", name: "CPS-simple", arrow: Arrow::Simple, ..CPS },
    Translation { id: "cps-swapped", name: "CPS-swapped", arrow: Arrow::Swapped, ..CPS },
    Translation {
        id: "cgps-simple",
        name: "CGPS-simple",
        is_lean: true,
        arrow: Arrow::Simple,
        reach: SIMPLY_TYPED,
        ..CGPS
    },
];

impl Translation {
    pub fn named(name: &str) -> Result<&'static Translation, String> {
        Translation::among(&[], name)
    }

    /// A built-in, or one of these.
    pub fn among(loaded: &[&'static Translation], name: &str) -> Result<&'static Translation, String> {
        let all = || Translation::built_in().chain(loaded.iter().copied());
        all().find(|translation| translation.id.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let ids: Vec<&str> = all().map(|translation| translation.id).collect();
            let advice = near_miss(name, ids.clone()).map_or_else(
                || format!("the translations are {}", ids.join(", ")),
                |meant| format!("did you mean `{meant}`?"),
            );
            format!("there is no translation `{}`; {advice}", shorten(name, 30))
        })
    }

    pub fn covers(&self, calculus: &Calculus) -> bool {
        if let Some(theory) = self.theory {
            return theory.source.signature() == calculus.signature();
        }
        let is_target = calculus.shape == Shape::Plain && calculus.has_quantifiers();
        calculus.shape <= self.reach.0 && calculus.level <= self.reach.1 && !is_target
    }
}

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

impl Translator {
    pub fn new(
        translation: &'static Translation,
        successor: Successor,
        source: &'static Calculus,
    ) -> Result<Translator, Refusal> {
        if translation.covers(source) {
            return Ok(Translator { translation, successor, source, names: OwnNames::default() });
        }
        let covered = those_that(|calculus| translation.covers(calculus));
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
        Calculus::with(Shape::Plain, self.source.level).unwrap_or(&LAMBDA)
    }

    fn goes_by_twin(self) -> bool {
        self.source.has_covariables() && self.translation.theory.is_none()
    }

    /// The image, or what is wanted of it. A theory's clauses may make about `fuel` nodes.
    pub(super) fn run<I: Image>(self, expr: &Expr, fuel: usize) -> Result<I, Refusal> {
        match self.translation.theory {
            Some(theory) => Ok(Machine::new(theory.clauses(), self, fuel).image(expr)?),
            None => Ok(Figure::new(self).image(&self.twin(expr)?)),
        }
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
        let Tally { nodes, units } = self.run(expr, NODES)?;
        Ok((usize::try_from(nodes).unwrap_or(usize::MAX), units))
    }

    pub fn units(self, expr: &Expr) -> Result<Units, Refusal> {
        Ok(self.measure(expr)?.1)
    }

    /// `t̄`, or `λgk.(c : g, k)` for a command.
    pub fn image(self, expr: &Expr) -> Result<Expr, Refusal> {
        self.build(Figure::new(self), expr)
    }

    /// `(T : G, K)`, or `(T : K)` without garbage. None of the three has loose variables, and `T` is not of λ̄μμ̃.
    pub fn colon(self, expr: &Expr, g: &Expr, k: &Expr) -> Expr {
        Figure::new(self).given(expr, g, k)
    }

    /// The image in colon notation, with its first `clauses` clauses unfolded.
    pub fn unfolded(self, expr: &Expr, clauses: usize) -> Result<Expr, Refusal> {
        self.build(Figure::new(self).unfolding(clauses), expr)
    }

    /// How many clauses the image takes, which is when the colon notation has nothing left to unfold.
    pub fn clauses(self, expr: &Expr) -> Result<usize, Refusal> {
        if self.translation.theory.is_some() {
            return Ok(0);
        }
        Ok(Figure::<Tally>::new(self).clauses_of(&self.twin(expr)?))
    }

    fn build(self, figure: Figure<Expr>, expr: &Expr) -> Result<Expr, Refusal> {
        // A theory's image may be vast however small the term, so a large one is measured before it is built.
        if self.translation.theory.is_some() {
            return self.run(expr, NODES / 1000).or_else(|_| {
                Limit::Image.admit(self.measure(expr)?.0)?;
                self.run(expr, NODES)
            });
        }
        // Below this size even a quadratic image is within the limit.
        if expr.size() > 500 {
            Limit::Image.admit(self.measure(expr)?.0)?;
        }
        Ok(figure.image(&self.twin(expr)?))
    }

    /// `Γ̄` and `Ā`. The free co-variable of a command of λ̄μμ̃ gives its type, and is no part of `Γ`.
    pub fn sequent(self, typing: &Typing) -> Option<(Vec<(Name, Expr)>, Expr)> {
        if let Some(types) = self.translation.theory.map(|theory| &theory.clauses().types) {
            let declared = |(name, ty): &(Name, Expr)| {
                Some((*name, types.of_variable(ty, typing.covariables.contains(name)).ok()?))
            };
            let ty = types.bar(typing.ty.as_ref().filter(|_| typing.failure.is_none())?).ok()?;
            return Some((typing.context.iter().map(declared).collect::<Option<_>>()?, ty));
        }
        let (exits, variables): (Vec<_>, Vec<_>) =
            typing.context.iter().partition(|(name, _)| typing.covariables.contains(name));
        let ty = typing.ty.as_ref().or(exits.first().map(|(_, ty)| ty)).filter(|_| typing.failure.is_none())?;
        Some((
            variables.into_iter().map(|(name, ty)| (*name, self.translation.bar(ty))).collect(),
            self.translation.bar(ty),
        ))
    }

    /// The image of a typed term, at `Ā` under `Γ̄`. With quantifiers, its binders get their types from the source's derivation.
    pub fn typed_image(self, typing: &Typing) -> Result<Option<Problem>, Refusal> {
        let (Some((context, ty)), Some(elaborated)) = (self.sequent(typing), typing.elaborated()) else {
            return Ok(None);
        };
        let image = match self.source.has_quantifiers().then(|| typing.saturated()).flatten() {
            Some(saturated) => self.build(Figure::new(self).annotating(), &saturated)?,
            None => self.image(&typing.problem.expr)?,
        };
        let assumptions = Assumptions { types: context.into_iter().collect(), ..(*elaborated.assumptions).clone() };
        Ok(Some(Problem { expr: image.ascribed(ty), assumptions: assumptions.into() }))
    }
}
