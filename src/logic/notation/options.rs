//! The options after the name of an exercise. In `eval two [3, by value] :`, they say that the exercise is worth 3
//! points, and that its reduction must follow the strategy "by value".

use crate::logic::rewrite::Strategy;
use crate::support::source::text::shorten;
use crate::support::source::{Diagnostic, Grammar, Rule};
use pest::Parser;
use std::fmt;

const MOST_POINTS: f64 = 1_000_000.0;

/// What an exercise is worth. Points are counted in hundredths, so that a sum of them is exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Points {
    hundredths: u64,
}

impl Points {
    pub const ONE: Points = Points { hundredths: 100 };

    /// Parses a number with at most two decimals, such as `2.5`.
    fn read(text: &str) -> Option<Points> {
        let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
        let is_number = decimals.len() <= 2 && whole.bytes().chain(decimals.bytes()).all(|byte| byte.is_ascii_digit());
        let points: f64 = text.parse().ok().filter(|points| is_number && *points <= MOST_POINTS)?;
        Some(Points { hundredths: (points * 100.0).round() as u64 })
    }

    fn number(self) -> f64 {
        self.hundredths as f64 / 100.0
    }
}

impl std::iter::Sum for Points {
    fn sum<I: Iterator<Item = Points>>(all: I) -> Points {
        Points { hundredths: all.map(|points| points.hundredths).sum() }
    }
}

/// Whole points are written with no decimals.
impl serde::Serialize for Points {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.hundredths % 100 {
            0 => serializer.serialize_u64(self.hundredths / 100),
            _ => serializer.serialize_f64(self.number()),
        }
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number().fmt(f)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ExerciseOptions {
    /// The points that the exercise states, if it states any.
    pub written_points: Option<Points>,
    /// Each step of the student's reduction must be the one that this strategy takes.
    pub strategy: Option<Strategy>,
    /// The proof must have no redex.
    pub needs_normal_proof: bool,
}

impl ExerciseOptions {
    /// An exercise that names no points is worth one.
    pub fn points(self) -> Points {
        self.written_points.unwrap_or(Points::ONE)
    }

    /// Reads the options at the start of a text, which lies at `offset` in the source. `is_proof` says that the
    /// exercise asks for a proof, and not for a reduction.
    pub(super) fn read(text: &str, offset: usize, is_proof: bool) -> Result<ExerciseOptions, Diagnostic> {
        let mut result = ExerciseOptions::default();
        for option in Grammar::parse(Rule::options, text).into_iter().flatten().flat_map(|options| options.into_inner())
        {
            let start = offset + option.as_span().start();
            let span = start..start + option.as_str().trim_end().len();
            let words: Vec<&str> = option.as_str().split_whitespace().collect();
            // Each arm stores the option, and tells whether an option of that kind was stored before.
            let is_repeated = match words[..] {
                [number] if let Some(points) = Points::read(number) => result.written_points.replace(points).is_some(),
                ["normal"] if is_proof => std::mem::replace(&mut result.needs_normal_proof, true),
                ["by", name] if !is_proof && let Some(strategy) = fixed_strategy(name) => {
                    result.strategy.replace(strategy).is_some()
                }
                _ => return Err(Diagnostic::at(span, no_such_option(&words.join(" "), is_proof))),
            };
            if is_repeated {
                return Err(Diagnostic::at(span, "this exercise has such an option already"));
            }
        }
        Ok(result)
    }
}

/// The strategy with this name. Returns `None` for the random strategy, which nobody could be asked to follow.
fn fixed_strategy(name: &str) -> Option<Strategy> {
    Strategy::named(name).ok().filter(|strategy| !matches!(strategy, Strategy::Random(_)))
}

/// The message for an unknown option. In the message, a "chain" is an exercise that asks for a reduction.
fn no_such_option(option: &str, is_proof: bool) -> String {
    let option = shorten(option, 30);
    if is_proof {
        return format!("a proof has no option `{option}`; it takes points, as in `[2.5]`, and `[normal]`");
    }
    let strategies: Vec<&str> = Strategy::NAMES.into_iter().filter(|name| fixed_strategy(name).is_some()).collect();
    format!(
        "a chain has no option `{option}`; it takes points, as in `[2.5]`, and a strategy, as in `[by value]`: {}",
        strategies.join(", ")
    )
}
