//! Whether a step is simulated, and whether one term reaches another.

use super::{Error, Step, Term, error};
use crate::logic::rewrite::search::Found;
use crate::logic::rewrite::{Redex, RedexName};
use crate::logic::syntax::{Child, Path};
use crate::logic::translate::Reachability;

/// What a translation makes of one step.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simulation {
    /// `strict`, `collapsed`, `fails` or `unknown`.
    pub verdict: &'static str,
    /// The β-steps from the image of the term to the image of its reduct.
    pub steps: Vec<Step>,
    /// The units of garbage before and after.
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
    /// The search ran out of fuel.
    Unknown,
}

impl Term {
    /// What the translation with this id makes of one of the term's [`steps`](Term::steps).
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
        let path: Option<Vec<Child>> = step.path.iter().map(|child| Child::try_from(*child).ok()).collect();
        let place = |way: usize| Some(RedexName { path: Path(path.clone()?), rule: Some(step.rule.to_owned()), way });
        // A rule with a context may match in several ways at one path, and only the result tells those apart.
        let ways: Vec<Redex> = (0..).map_while(|way| self.calculus.rules().find(expr, &place(way)?)).collect();
        let redex = ways.iter().find(|redex| redex.contract(expr) == step.result.problem.expr).or(ways.first());
        let redex = redex.ok_or_else(|| error("this is not a step of the term"))?;
        let simulation = translator.simulate(expr, redex).map_err(error)?;
        let image = Term { calculus: translator.target(), problem: simulation.images[0].clone().into(), ..*self };
        Ok(Simulation {
            verdict: simulation.verdict.id(),
            steps: image.along(simulation.steps.iter().map(|step| &step.redex))?,
            units: simulation.units,
            beta_equal: if simulation.verdict.is_simulated() { Some(true) } else { simulation.is_beta_equal },
        })
    }

    /// Whether it reduces to another term of its calculus, in any number of steps.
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
        let question = Reachability::new(self.calculus, self.calculus.rules());
        Ok(match question.reaches(&self.problem.expr, &other.problem.expr, false) {
            Found::Yes(trace) => Reach::Yes(self.along(trace.steps().iter())?),
            Found::No => Reach::No,
            Found::Unknown => Reach::Unknown,
        })
    }
}
