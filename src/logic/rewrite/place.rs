//! A place is the name by which a user chooses a redex.

use crate::logic::syntax::Path;
use std::fmt;
use std::str::FromStr;

/// A redex as a user names it: `0.1`, or `0.1:sigma` where several rules match there, or `0.1:name:2` for the second
/// way in which a rule matches.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RedexName {
    pub path: Path,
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

/// Why a text is not a place.
#[derive(Debug)]
pub enum PlaceError {
    Path(<Path as FromStr>::Err),
    /// The third field is not a number from 1 up.
    Way,
}

impl fmt::Display for PlaceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            PlaceError::Path(error) => error.fmt(f),
            PlaceError::Way => f.write_str("the ways of a rule are numbered from 1, as in `0.1:name:2`"),
        }
    }
}

impl std::error::Error for PlaceError {}

impl FromStr for RedexName {
    type Err = PlaceError;

    fn from_str(text: &str) -> Result<RedexName, PlaceError> {
        let mut fields = text.splitn(3, ':');
        let path = fields.next().unwrap_or_default().parse().map_err(PlaceError::Path)?;
        let rule = fields.next().map(|rule| rule.trim().to_owned());
        let way = fields.next().map_or(Some(0), |way| way.trim().parse::<usize>().ok()?.checked_sub(1));
        Ok(RedexName { path, rule, way: way.ok_or(PlaceError::Way)? })
    }
}
