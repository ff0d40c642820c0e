//! Two questions about terms: whether a translation simulates a step, and whether one term reduces to another.
//!
//! The *image* of a term is its translation. A step from `t` to `u` is *simulated* if β-steps lead from the image of
//! `t` to the image of `u`.

use super::{Error, Step, Term, error};
use crate::logic::rewrite::search::SearchOutcome;
use crate::logic::rewrite::{Redex, RedexName};
use crate::logic::syntax::{ChildIndex, Path};
use crate::logic::translate::Reachability;

/// Whether a translation simulates one step, and by which β-steps.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simulation {
    /// The verdict is `strict` if at least one β-step leads from the first image to the second, `collapsed` if the two
    /// images are equal, `fails` if no β-steps lead there, and `unknown` if the search gave up.
    pub verdict: &'static str,
    /// The β-steps from the image of the term to the image of its reduct.
    pub steps: Vec<Step>,
    /// The [units of garbage](super::Image::units) in the image before the step, and in the image after it. A unit is
    /// one `s(…)` around the extra argument that the translation `cgps` passes beside the continuation.
    pub units: [u64; 2],
    /// Whether the two images are β-equal, if that is known.
    pub beta_equal: Option<bool>,
}

/// Whether one term reduces to another.
#[derive(Clone, Debug)]
pub enum Reach {
    /// The term reduces to the other by these steps.
    Yes(Vec<Step>),
    /// No sequence of steps leads to the other term.
    No,
    /// The search reached its limit on work before it found the answer.
    Unknown,
}

impl Term {
    /// Finds out whether the translation with this id simulates one of the term's [`steps`](Term::steps).
    ///
    /// ```
    /// let term = &cutstep::read("{y []}", None)?[0];
    /// let step = term.steps().next().unwrap()?;
    /// let simulation = term.simulate(&step, "cgps")?;
    /// assert_eq!((simulation.verdict, simulation.units), ("strict", [2, 1]));
    /// assert_eq!(simulation.steps[0].result, step.result.translate("cgps")?.term);
    /// assert_eq!(term.simulate(&step, "cps")?.verdict, "collapsed");
    /// # Ok::<(), cutstep::Error>(())
    /// ```
    pub fn simulate(&self, step: &Step, translation: &str) -> Result<Simulation, Error> {
        let translator = self.translator(translation)?;
        let expr = &self.problem.expr;
        let path: Option<Vec<ChildIndex>> =
            step.path.iter().map(|child_index| ChildIndex::try_from(*child_index).ok()).collect();
        let redex_name = |match_index: usize| {
            Some(RedexName { path: Path(path.clone()?), rule: Some(step.rule.to_owned()), way: match_index })
        };
        // A rule whose left side has a context, with a hole in it, may match several times at one path. A `Step` does
        // not record which match it took, so the match is found by comparing results.
        let matches: Vec<Redex> =
            (0..).map_while(|match_index| self.calculus.rules().find(expr, &redex_name(match_index)?)).collect();
        let redex = matches.iter().find(|redex| redex.contract(expr) == step.result.problem.expr).or(matches.first());
        let redex = redex.ok_or_else(|| error("this is not a step of the term"))?;
        let simulation = translator.simulate(expr, redex).map_err(error)?;
        let image = Term { calculus: translator.target(), problem: simulation.images[0].clone().into(), ..*self };
        Ok(Simulation {
            verdict: simulation.verdict.id(),
            steps: image.steps_along(simulation.steps.iter().map(|step| &step.redex))?,
            units: simulation.units,
            beta_equal: if simulation.verdict.is_simulated() { Some(true) } else { simulation.is_beta_equal },
        })
    }

    /// Finds out whether the term reduces to another term of its calculus, in any number of steps.
    ///
    /// ```
    /// use cutstep::Reach;
    /// let terms = cutstep::read(r"(\x. x x) ((\y. y) z); z z; z", None)?;
    /// assert!(matches!(terms[0].reaches(&terms[1])?, Reach::Yes(steps) if steps.len() == 2));
    /// assert!(matches!(terms[0].reaches(&terms[2])?, Reach::No));
    /// # Ok::<(), cutstep::Error>(())
    /// ```
    pub fn reaches(&self, other: &Term) -> Result<Reach, Error> {
        if self.calculus != other.calculus {
            return Err(error(format!("one term is of {}, and the other of {}", self.calculus.id, other.calculus.id)));
        }
        let reachability = Reachability::new(self.calculus, self.calculus.rules());
        let needs_a_step = false;
        Ok(match reachability.reaches(&self.problem.expr, &other.problem.expr, needs_a_step) {
            SearchOutcome::Yes(trace) => Reach::Yes(self.steps_along(trace.steps().iter())?),
            SearchOutcome::No => Reach::No,
            SearchOutcome::Unknown => Reach::Unknown,
        })
    }
}
