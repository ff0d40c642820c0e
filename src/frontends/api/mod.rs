//! The library's public API. It is small, because all of it must stay compatible.
//!
//! A *translation* maps a term to its *image*, which is usually a λ-term in continuation-passing style. The default
//! translation also passes an extra argument that computes nothing, the *garbage*. A *unit* of garbage is one
//! application `s(…)` of a fixed λ-term `s`, the *successor*, to that argument.

mod questions;
mod theories;

pub use questions::{Reach, Simulation};
pub use theories::Theories;

use crate::logic::calculus::Calculus;
use crate::logic::library::Library;
use crate::logic::notation::{OutputSyntax, Printer, type_error_message};
use crate::logic::rewrite::{Outcome, Redex, Shortcut, Strategy, reduce};
use crate::logic::syntax::TypingProblem;
use crate::logic::translate::{Successor, Translator};
use crate::logic::typing;
use crate::support::limit::Limit;
use std::fmt;

/// Why something could not be done, in the words that the program would print.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

fn error(cause: impl ToString) -> Error {
    Error(cause.to_string())
}

/// A term, a command or a co-term of one calculus, with the declarations of the text that it came from.
///
/// A `Term` displays as canonical text, which is ASCII that [`read`] can parse. Two terms are equal if they belong to
/// the same calculus and differ at most in their type annotations and the names of bound variables.
#[derive(Clone)]
pub struct Term {
    calculus: &'static Calculus,
    /// The expression, with the types that are declared for its free variables.
    problem: TypingProblem,
    /// The loaded calculi and translations, among which a translation's id is looked up.
    library: &'static Library,
}

/// One step that a [`Term`] can take.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The rule's id, such as `beta` or `pi`.
    pub rule: &'static str,
    /// The child indexes from the root to the redex.
    pub path: Vec<usize>,
    /// The whole term after the step.
    pub result: Term,
}

/// The result of translating a [`Term`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Image {
    /// A term of the target calculus.
    pub term: Term,
    /// The number of units of garbage in `term`. A unit is one application `s(…)` that the translation has put in.
    pub units: u64,
}

/// Reads the terms of a source text. Without a calculus id, the text's `calculus` line names the calculus. If the text
/// has no such line, the calculus is detected from the syntax.
///
/// ```
/// let terms = cutstep::read("def id = λx.x\n{id [a]}", None)?;
/// assert_eq!(terms[0].calculus(), "jmse");
/// assert_eq!(terms[0].to_string(), r"{(\x. x) (a :: [])}");
///
/// let error = cutstep::read("{f a}", Some("jmse")).unwrap_err();
/// assert!(error.to_string().starts_with("1:4: `a` is a term"));
/// # Ok::<(), cutstep::Error>(())
/// ```
pub fn read(text: &str, calculus: Option<&str>) -> Result<Vec<Term>, Error> {
    Theories::default().read(text, calculus)
}

impl Term {
    /// Returns the id of the term's calculus, such as `jmse`.
    pub fn calculus(&self) -> &'static str {
        self.calculus.id
    }

    /// Lists the steps that the term can take, outermost first and then left to right. A step whose result would be
    /// past the size limit gives an error.
    ///
    /// ```
    /// let term = &cutstep::read("{{f (a :: [])} (b :: [])}", None)?[0];
    /// let step = term.steps().next().unwrap()?;
    /// assert_eq!((step.rule, step.path), ("pi", vec![0]));
    /// assert_eq!(step.result.to_string(), "{f (a :: b :: [])}");
    /// # Ok::<(), cutstep::Error>(())
    /// ```
    pub fn steps(&self) -> impl Iterator<Item = Result<Step, Error>> {
        self.calculus.rules().redexes(&self.problem.expr).map(|redex| self.step(&redex))
    }

    /// Reduces the term leftmost-outermost, and returns its normal form with the number of steps. Returns `None` if the
    /// reduction cycles, needs more than `max_steps` steps, or reaches a size limit.
    ///
    /// ```
    /// let terms = cutstep::read(r"(\x. x x) (\y. y); (\x. x x) (\x. x x)", None)?;
    /// let (normal, steps) = terms[0].normalise(100).unwrap();
    /// assert_eq!((normal.to_string().as_str(), steps), (r"\y. y", 2));
    /// assert!(terms[1].normalise(100).is_none());
    /// # Ok::<(), cutstep::Error>(())
    /// ```
    pub fn normalise(&self, max_steps: u64) -> Option<(Term, u64)> {
        let calculus = self.calculus;
        let expr = &self.problem.expr;
        // A `Shortcut` normalises faster, but drops the type annotations. With quantifiers, the result may not
        // type-check without its annotations, so no shortcut is taken.
        let shortcut = if calculus.has_quantifiers() { Shortcut::None } else { calculus.shortcut() };
        let (outcome, steps, result) = reduce(calculus.rules(), expr, Strategy::Outermost, max_steps, shortcut);
        (outcome == Outcome::Normal).then(|| (Term { problem: self.problem.with_reduct(result), ..*self }, steps))
    }

    /// Returns the term's type as canonical text. In the simply typed calculi, that is its principal type. A well-typed
    /// command of the calculus `lmmt` has no type, and gives `None`. The error says where two types clash, or that the
    /// term needs an annotation.
    ///
    /// ```
    /// let terms = cutstep::read(r"\x. \y. x; \x. x x", None)?;
    /// assert_eq!(terms[0].infer_type()?.unwrap(), "A -> B -> A");
    /// assert!(terms[1].infer_type().is_err());
    /// # Ok::<(), cutstep::Error>(())
    /// ```
    pub fn infer_type(&self) -> Result<Option<String>, Error> {
        let typing = typing::check(self.calculus, &self.problem).map_err(error)?;
        if let Some(type_error) = &typing.failure {
            return Err(Error(type_error_message(self.printer(), &self.problem.expr, type_error)));
        }
        let Some(ty) = typing.ty else { return Ok(None) };
        Limit::Type.check_node_count(ty.size()).map_err(error)?;
        Ok(Some(self.printer().type_text(&ty)))
    }

    /// Translates the term by the translation with this id, such as `cgps` or `cps`. In each [unit](Image::units)
    /// `s(…)` of the result, `s` is `λx.x`.
    ///
    /// ```
    /// let term = &cutstep::read("{y []}", None)?[0];
    /// assert_eq!(term.translate("cgps")?.units, 2);
    /// assert_eq!(term.translate("cps")?.term.to_string(), r"\k. y k");
    /// # Ok::<(), cutstep::Error>(())
    /// ```
    pub fn translate(&self, translation: &str) -> Result<Image, Error> {
        let translator = self.translator(translation)?;
        let term = Term {
            calculus: translator.target(),
            problem: translator.image(&self.problem.expr).map_err(error)?.into(),
            library: self.library,
        };
        Ok(Image { term, units: translator.units(&self.problem.expr).map_err(error)? })
    }

    /// Makes the translator from this term's calculus for the translation with this id.
    fn translator(&self, id: &str) -> Result<Translator, Error> {
        Translator::new(self.library.translation(id).map_err(error)?, Successor::Identity, self.calculus).map_err(error)
    }

    /// Contracts one of this term's redexes.
    fn step(&self, redex: &Redex) -> Result<Step, Error> {
        let problem = self.problem.with_reduct(redex.contract(&self.problem.expr));
        Limit::Expression.check_node_count(problem.expr.size()).map_err(error)?;
        let path = redex.path.iter().copied().map(usize::from).collect();
        Ok(Step { rule: redex.rule.id, path, result: Term { problem, ..*self } })
    }

    /// Contracts these redexes one after the other, starting from this term, and returns the steps.
    fn steps_along<'a>(&self, redexes: impl Iterator<Item = &'a Redex>) -> Result<Vec<Step>, Error> {
        let mut steps: Vec<Step> = Vec::new();
        for redex in redexes {
            steps.push(steps.last().map_or(self, |last| &last.result).step(redex)?);
        }
        Ok(steps)
    }

    fn printer(&self) -> Printer {
        Printer::new(self.calculus, OutputSyntax::Canonical)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.calculus == other.calculus && self.problem.expr == other.problem.expr
    }
}

impl Eq for Term {}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.printer().text(&self.problem.expr))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {self}", self.calculus.id)
    }
}
