//! This file parses and prints the name by which a user chooses a redex, such as `0.1:sigma`.
//!
//! The name starts with a path, which lists the indexes of the children that lead from the root to the redex.

use crate::logic::syntax::Path;
use std::fmt;
use std::str::FromStr;

/// A redex as a user names it. `0.1` is the first redex at that path, and `0.1:sigma` picks a rule where several match
/// there. A rule with an evaluation context can match one node in several ways, one for each position of the context's
/// hole, and `0.1:name:2` picks the second way for the rule whose id is `name`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RedexName {
    pub path: Path,
    /// The id or the symbol of the rule, such as `sigma` or `σ`. `None` accepts any rule.
    pub rule: Option<String>,
    /// Which of the rule's ways of matching is meant, counted from 0.
    pub way: usize,
}

impl From<Path> for RedexName {
    fn from(path: Path) -> RedexName {
        RedexName { path, rule: None, way: 0 }
    }
}

impl fmt::Display for RedexName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.fmt(f)?;
        self.rule.as_ref().map_or(Ok(()), |rule| write!(f, ":{rule}"))?;
        if self.way == 0 { Ok(()) } else { write!(f, ":{}", self.way + 1) }
    }
}

/// Why a text is not the name of a redex.
#[derive(Debug)]
pub enum RedexNameError {
    Path(<Path as FromStr>::Err),
    /// The third field is not a number from 1 up.
    Way,
}

impl fmt::Display for RedexNameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RedexNameError::Path(error) => error.fmt(f),
            RedexNameError::Way => f.write_str("the ways of a rule are numbered from 1, as in `0.1:name:2`"),
        }
    }
}

impl std::error::Error for RedexNameError {}

impl FromStr for RedexName {
    type Err = RedexNameError;

    fn from_str(text: &str) -> Result<RedexName, RedexNameError> {
        let mut fields = text.splitn(3, ':');
        let path = fields.next().unwrap_or_default().parse().map_err(RedexNameError::Path)?;
        let rule = fields.next().map(|rule| rule.trim().to_owned());
        // The user counts the ways from 1, whereas the field `way` counts them from 0.
        let way = match fields.next() {
            Some(number) => {
                let counted_from_one: usize = number.trim().parse().map_err(|_| RedexNameError::Way)?;
                counted_from_one.checked_sub(1).ok_or(RedexNameError::Way)?
            }
            None => 0,
        };
        Ok(RedexName { path, rule, way })
    }
}
