//! What the seeded property tests of every module share: generators, a runner, and counts of what was met.

use crate::logic::calculus::{Calculus, TypeLevel};
use crate::logic::notation::{OutputSyntax, Printer, ReadOptions, read};
use crate::logic::rewrite::{Redex, Rules};
use crate::logic::syntax::{Assumptions, Expr, TypingProblem};
use crate::logic::typing::{Typing, derive};
use crate::logic::verify::tally::{CheckResult, CheckTally};
use crate::logic::verify::{Property, SystemUnderTest, Variant, Wanted, arbitrary, well_typed};
use crate::support::source::Source;
use fastrand::Rng;
use proptest::prelude::{Strategy, any};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;

pub use crate::logic::verify::from_grammar::random_from_grammar;
pub use crate::logic::verify::names::COVARIABLES;
pub use crate::logic::verify::types::normal_type;

/// A generated problem. It shows as a file that `cutstep` can open.
pub struct Case {
    pub calculus: &'static Calculus,
    pub problem: TypingProblem,
    /// For the choices that a property makes itself.
    pub seed: u64,
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let TypingProblem { expr, assumptions } = &self.problem;
        write!(f, "\n{}{}", declarations(self.calculus, assumptions), annotated(self.calculus, expr))
    }
}

pub type Generator = fn(&mut Rng, &Calculus, usize) -> TypingProblem;

pub const TYPED: Generator = well_typed;
pub const UNTYPED: Generator = |rng, calculus, size| untyped(rng, calculus, size, false);
pub const MISANNOTATED: Generator = |rng, calculus, size| untyped(rng, calculus, size, true);

fn untyped(rng: &mut Rng, calculus: &Calculus, size: usize, is_annotated: bool) -> TypingProblem {
    let wanted = Wanted { size, is_command: rng.u8(..4) == 0, is_closed: rng.u8(..4) == 0, is_annotated };
    arbitrary(rng, calculus, wanted).into()
}

/// How many cases to try, and their largest size.
#[derive(Clone, Copy)]
pub struct Effort {
    pub cases: u32,
    pub size: usize,
}

/// Tries a property on seeded cases, and shrinks a failure. `CUTSTEP_EFFORT=100` tries a hundred times as many.
pub fn for_all(calculus: &'static Calculus, generator: Generator, effort: Effort, property: impl Fn(&Case)) {
    let factor: u32 = std::env::var("CUTSTEP_EFFORT").map_or(1, |factor| factor.parse().unwrap());
    let config = Config {
        cases: effort.cases * factor,
        rng_seed: RngSeed::Fixed(2009),
        failure_persistence: None,
        ..Config::default()
    };
    let cases = (any::<u64>().no_shrink(), 1..=effort.size).prop_map(|(seed, size)| Case {
        calculus,
        problem: generator(&mut Rng::with_seed(seed), calculus, size),
        seed,
    });
    let outcome = TestRunner::new(config).run(&cases, |case| {
        property(&case);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// How often a property met each thing, so that it cannot pass by meeting nothing.
#[derive(Default)]
pub struct Met(RefCell<BTreeMap<&'static str, usize>>);

impl Met {
    pub fn note(&self, what: &'static str) {
        *self.0.borrow_mut().entry(what).or_default() += 1;
    }

    /// Every redex of `expr` with its reduct, each noted by its rule.
    pub fn steps(&self, rules: Rules, expr: &Expr) -> Vec<(Redex, Expr)> {
        let redexes = rules.redexes(expr).inspect(|redex| self.note(redex.rule.id));
        redexes.map(|redex| (redex.clone(), redex.contract(expr))).collect()
    }

    #[track_caller]
    pub fn assert_all(&self, calculus: &Calculus, expected: impl IntoIterator<Item = &'static str>) {
        let met = self.0.borrow();
        for what in expected {
            assert!(met.contains_key(what), "{} never met {what}, only {met:?}", calculus.id);
        }
    }

    #[track_caller]
    pub fn assert_every_rule(&self, calculus: &Calculus) {
        self.assert_all(calculus, calculus.rules().iter().map(|rule| rule.id));
    }
}

/// The rules of a calculus, and then the same with the lazy π if it has one.
pub fn rule_sets(calculus: &Calculus) -> impl Iterator<Item = Rules> {
    std::iter::once(calculus.rules()).chain(calculus.lazy_rules().ok())
}

pub fn try_once(
    property: &Property,
    system: &SystemUnderTest,
    problem: &TypingProblem,
    tally: &mut CheckTally,
) -> CheckResult {
    property.read_for(system).unwrap().try_on(system, std::slice::from_ref(problem), tally)
}

/// Tries a property of `cutstep verify` on a case. It must be decided, and must hold.
#[track_caller]
pub fn assert_holds(id: &str, variant: Variant, case: &Case, met: &Met) {
    let property = Property::named(id).unwrap();
    let mut tally = CheckTally::default();
    let system = property.system_in(case.calculus, variant).unwrap();
    try_once(property, &system, &case.problem, &mut tally).unwrap();
    assert_eq!(tally.undecided, 0);
    if tally.checks > 0 {
        met.steps(system.rules, &case.problem.expr);
    }
}

/// The lines that a generated expression needs above it.
fn declarations(calculus: &'static Calculus, assumptions: &Assumptions) -> String {
    let problem = TypingProblem { expr: crate::logic::syntax::build::nil(), assumptions: assumptions.clone().into() };
    let items = Printer::new(calculus, OutputSyntax::Canonical).declarations(&problem);
    let domain = if calculus.level() == TypeLevel::Higher { "domain D\n" } else { "" };
    format!("calculus {}\n{domain}{}\n", calculus.id, items.join("\n"))
}

pub fn annotated(calculus: &'static Calculus, expr: &Expr) -> String {
    Printer { annotated: true, ..Printer::new(calculus, OutputSyntax::Canonical) }.text(expr)
}

/// The one item of a file that has these declarations and this text.
#[track_caller]
pub fn read_back(calculus: &'static Calculus, assumptions: &Assumptions, text: &str) -> TypingProblem {
    let source = Source::new("case", &(declarations(calculus, assumptions) + text));
    let mut file = read(&source, ReadOptions::default())
        .unwrap_or_else(|error| panic!("`{text}` does not read: {}", error.one_line_message(&source)));
    assert_eq!(file.items.len(), 1, "{text}");
    file.items.remove(0).problem
}

/// The typing of a problem that must be typed.
#[track_caller]
pub fn typed(calculus: &'static Calculus, problem: &TypingProblem) -> Typing {
    let typing = derive(calculus, problem).unwrap();
    assert!(typing.failure.is_none(), "`{}` is not typed: {:?}", annotated(calculus, &problem.expr), typing.failure);
    typing
}
