//! A reduction rule, as a pattern and a template.

use super::{Pattern, Template};
use crate::syntax::{Expr, Index, Path};

/// `x not in T`
#[derive(Clone, Debug)]
pub struct Absence {
    /// Where the pattern binds the variable.
    pub binder: Path,
    pub part: Path,
    /// The variable, as seen from that part.
    pub index: Index,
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
    /// Where each letter of the schema lies in a redex.
    pub letters: Vec<(&'static str, Path)>,
    pub pattern: Pattern,
    pub conditions: Vec<Absence>,
    pub template: Template,
    /// It does what the paper's rule for such a redex does, so what is known of that rule holds of it.
    pub is_papers: bool,
}

impl Rule {
    /// Most nodes fail at their root, so that test is made without a call.
    #[inline(always)]
    pub fn matches(&self, expr: &Expr) -> bool {
        self.pattern.matches(expr) && (self.conditions.is_empty() || self.conditions_hold(expr))
    }

    fn conditions_hold(&self, expr: &Expr) -> bool {
        let holds = |Absence { part, index, .. }: &Absence| expr.at(part).is_some_and(|part| !part.mentions(*index));
        self.conditions.iter().all(holds)
    }

    /// The contractum of a node that it matches.
    pub fn contract(&self, redex: &Expr) -> Expr {
        self.template.fill(redex)
    }
}

#[derive(Clone, Debug)]
pub struct Redex {
    pub rule: &'static Rule,
    pub path: Path,
}

impl PartialEq for Redex {
    fn eq(&self, other: &Redex) -> bool {
        self.rule.id == other.rule.id && self.path == other.path
    }
}

impl Redex {
    /// The whole of `expr` after this step; `expr` itself if the redex is not one of its own.
    pub fn contract(&self, expr: &Expr) -> Expr {
        match expr.at(&self.path).filter(|redex| self.rule.matches(redex)) {
            Some(redex) => expr.replace(&self.path, self.rule.contract(redex)),
            None => expr.clone(),
        }
    }
}

/// A redex as a user names it: `0.1`, or `0.1:sigma` where several rules match there.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    pub path: Path,
    pub rule: Option<String>,
}

impl From<Path> for Place {
    fn from(path: Path) -> Place {
        Place { path, rule: None }
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.path.fmt(f)?;
        self.rule.as_ref().map_or(Ok(()), |rule| write!(f, ":{rule}"))
    }
}

impl std::str::FromStr for Place {
    type Err = String;

    fn from_str(text: &str) -> Result<Place, String> {
        let (path, rule) =
            text.split_once(':').map_or((text, None), |(path, rule)| (path, Some(rule.trim().to_owned())));
        Ok(Place { path: path.parse()?, rule })
    }
}
