//! A reduction rule, as a left side and a template.

use super::class::is_variable;
use super::{Absence, Address, Holes, LeftSide, NoResult, Pattern, Repeat, Template};
use crate::logic::syntax::{Binder, Expr, Path};
use smallvec::SmallVec;

/// A piece of the sentence that a rule carries.
#[derive(Clone, Debug)]
pub enum Saying {
    Words(String),
    /// What a letter matched.
    Part(Address),
    /// The name of a variable that the left side binds.
    Variable(Address, Binder),
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// Its name in JSON and on the command line.
    pub id: &'static str,
    pub symbol: &'static str,
    /// The rule as its file has it, after its name.
    pub text: &'static str,
    /// The same in the paper's notation.
    pub schema: &'static str,
    /// The two sides of that schema, the second with its conditions.
    pub sides: [&'static str; 2],
    /// Where each letter of the schema lies in a redex.
    pub letters: Vec<(&'static str, Address)>,
    pub left: LeftSide,
    pub template: Template,
    /// What the stepper says of a step by it. It is empty if the theory gives none.
    pub sentence: Vec<Saying>,
}

impl Rule {
    #[inline(always)]
    pub fn pattern(&self) -> &Pattern {
        &self.left.patterns[0]
    }

    /// In how many ways it matches. Only a rule with a context can in more than one.
    #[inline(always)]
    pub(super) fn count(&self, expr: &Expr) -> usize {
        match self.pattern().matches(expr) {
            false => 0,
            true if self.left.is_plain() => 1,
            true => self.ways_of_match(expr).len(),
        }
    }

    #[inline(always)]
    pub fn matches(&self, expr: &Expr) -> bool {
        self.count(expr) > 0
    }

    #[inline]
    pub(super) fn ways(&self, expr: &Expr) -> SmallVec<[Holes; 1]> {
        if self.pattern().matches(expr) { self.ways_of_match(expr) } else { SmallVec::new() }
    }

    /// For an expression that the pattern matches.
    fn ways_of_match(&self, expr: &Expr) -> SmallVec<[Holes; 1]> {
        let holds = |holes: &Holes| self.left.with_match(expr, holes, |matched| self.left.conditions_hold(matched));
        match self.left.contexts.is_empty() {
            true => Some(Holes::new()).into_iter().filter(holds).collect(),
            false if is_variable(expr.form()) => SmallVec::new(),
            false => self.pattern().ways(expr, &mut None).into_iter().filter(holds).collect(),
        }
    }

    /// The first way in which an expression has its forms, whether its conditions hold or not.
    pub fn holes_in(&self, expr: &Expr) -> Option<Holes> {
        match self.left.contexts.is_empty() {
            true => self.pattern().has_forms(expr).then(Holes::new),
            false => self.pattern().ways(expr, &mut None).into_iter().next(),
        }
    }

    /// The first `x not in T` that does not hold.
    pub fn broken_absence(&self, expr: &Expr, holes: &[Path]) -> Option<&Absence> {
        self.left.with_match(expr, holes, |matched| self.left.absences.iter().find(|absence| !absence.holds(matched)))
    }

    /// The first letter that occurs twice and stands for different parts.
    pub fn broken_repeat(&self, expr: &Expr, holes: &[Path]) -> Option<&Repeat> {
        self.left.with_match(expr, holes, |matched| self.left.repeats.iter().find(|repeat| !repeat.holds(matched)))
    }

    /// The contractum of a node that has its forms. If a function gives no result, it is past the size limit.
    #[inline]
    pub fn contract(&self, redex: &Expr, holes: &[Path]) -> Expr {
        self.try_to_contract(redex, holes).unwrap_or_else(NoResult::stand_in)
    }

    #[inline]
    pub fn try_to_contract(&self, redex: &Expr, holes: &[Path]) -> Result<Expr, NoResult> {
        self.left.with_match(redex, holes, |matched| self.template.result(matched))
    }

    /// How many levels below a node a change can make it a redex, other than by removing the last use of a variable.
    /// `None` if there is no such bound.
    pub(super) fn reach(&self) -> Option<usize> {
        let binds_one = |absence: &Absence| matches!(self.pattern().at(&absence.binder.0.path), Some(Pattern::Node(form, _)) if form.hints().len() == 1);
        self.pattern().reach().filter(|_| self.left.repeats.is_empty() && self.left.absences.iter().all(binds_one))
    }

    /// Whether it still finds its redexes when far variables have been frozen into constants. It must not match an
    /// abstraction at its root, and may look at a variable only just below a binder that is no abstraction.
    pub(super) fn allows_freezing(&self) -> bool {
        let is_abstraction = |pattern: &Pattern| matches!(pattern, Pattern::Node(form, _) if form.is_abstraction());
        let has_variable = |pattern: &Pattern| pattern.all().iter().any(|part| matches!(part, Pattern::Bound(_)));
        let is_binder = |pattern: &Pattern| matches!(pattern, Pattern::Node(form, _) if !form.hints().is_empty());
        let all = self.pattern().all();
        let looks_at_variables = has_variable(self.pattern());
        let has_one_binder =
            all.iter().filter(|part| is_binder(part)).count() == 1 && !all.iter().any(|part| is_abstraction(part));
        self.reach().is_some()
            && !is_abstraction(self.pattern())
            && if looks_at_variables { has_one_binder } else { self.left.absences.is_empty() }
    }
}

#[derive(Clone, Debug)]
pub struct Redex {
    pub rule: &'static Rule,
    pub path: Path,
    pub holes: Holes,
}

impl PartialEq for Redex {
    fn eq(&self, other: &Redex) -> bool {
        self.rule.id == other.rule.id && self.path == other.path && self.holes == other.holes
    }
}

impl Redex {
    /// What the part at its path becomes.
    #[inline]
    pub fn contractum(&self, part: &Expr) -> Expr {
        self.rule.contract(part, &self.holes)
    }

    pub fn is_in(&self, expr: &Expr) -> bool {
        expr.at(&self.path).is_some_and(|part| self.rule.ways(part).contains(&self.holes))
    }

    /// The whole of `expr` after this step; `expr` itself if the redex is not one of its own.
    pub fn contract(&self, expr: &Expr) -> Expr {
        match expr.at(&self.path).filter(|part| self.rule.ways(part).contains(&self.holes)) {
            Some(part) => expr.replace(&self.path, self.contractum(part)),
            None => expr.clone(),
        }
    }

    /// The path from the redex to something that its rule names.
    pub fn path_of(&self, address: &Address) -> Path {
        self.rule.left.path_of(address, &self.holes)
    }
}

/// A redex as a user names it: `0.1`, or `0.1:sigma` where several rules match there, or `0.1:name:2` for the second way
/// in which a rule does.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    pub path: Path,
    pub rule: Option<String>,
    /// How many ways of that rule come before it.
    pub way: usize,
}

impl From<Path> for Place {
    fn from(path: Path) -> Place {
        Place { path, rule: None, way: 0 }
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.path.fmt(f)?;
        self.rule.as_ref().map_or(Ok(()), |rule| write!(f, ":{rule}"))?;
        if self.way == 0 { Ok(()) } else { write!(f, ":{}", self.way + 1) }
    }
}

impl std::str::FromStr for Place {
    type Err = String;

    fn from_str(text: &str) -> Result<Place, String> {
        let mut fields = text.splitn(3, ':');
        let path = fields.next().unwrap_or_default().parse()?;
        let rule = fields.next().map(|rule| rule.trim().to_owned());
        let way = fields.next().map_or(Some(0), |way| way.trim().parse::<usize>().ok()?.checked_sub(1));
        Ok(Place { path, rule, way: way.ok_or("the ways of a rule are numbered from 1, as in `0.1:name:2`")? })
    }
}
