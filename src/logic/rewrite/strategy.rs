//! A strategy chooses the redex of the next step.

use super::Rules;
use super::pattern::is_variable;
use crate::logic::syntax::{Child, Expr, Form, Path};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    #[default]
    Outermost,
    Innermost,
    /// A random redex, chosen by a generator with this seed.
    Random(u64),
    /// Call by name takes the redex at the head, and none under a `λ`.
    Name,
    /// Call by value takes the leftmost redex that is under no `λ` and whose argument is a variable or an abstraction.
    Value,
    /// Head reduction takes the redex at the head, under `λ`s too.
    Head,
}

/// The error for a name that is not among [`Strategy::NAMES`].
#[derive(Debug, PartialEq)]
pub struct UnknownStrategy;

impl std::fmt::Display for UnknownStrategy {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "the strategies are {}", Strategy::NAMES.join(", "))
    }
}

impl std::error::Error for UnknownStrategy {}

impl Strategy {
    /// `normal` and `applicative` are other names for `outermost` and `innermost`.
    pub const NAMES: [&str; 8] = ["outermost", "innermost", "random", "name", "value", "head", "normal", "applicative"];

    pub fn named(name: &str) -> Result<Strategy, UnknownStrategy> {
        use Strategy::{Head, Innermost, Name, Outermost, Random, Value};
        let mut all =
            Strategy::NAMES.iter().zip([Outermost, Innermost, Random(0), Name, Value, Head, Outermost, Innermost]);
        all.find(|(known, _)| **known == name).map(|(_, strategy)| strategy).ok_or(UnknownStrategy)
    }

    pub fn id(self) -> &'static str {
        let unseeded = self.seeded(0);
        Strategy::NAMES.into_iter().find(|name| Strategy::named(name) == Ok(unseeded)).unwrap_or_default()
    }

    pub fn seeded(self, seed: u64) -> Strategy {
        if let Strategy::Random(_) = self { Strategy::Random(seed) } else { self }
    }

    /// The reason why the strategy may stop while redexes are left. Returns `None` if it never does.
    pub fn why_it_stops_early(self) -> Option<&'static str> {
        match self {
            Strategy::Name => Some("call by name reduces neither under a λ nor in an argument"),
            Strategy::Value => {
                Some("call by value reduces nothing under a λ, and passes only a variable or an abstraction")
            }
            Strategy::Head => Some("head reduction leaves the arguments of a variable alone"),
            Strategy::Outermost | Strategy::Innermost | Strategy::Random(_) => None,
        }
    }

    /// The next redex of a strategy that may leave some redexes alone. Each node that is looked at adds to `work`.
    pub(super) fn weak_redex(self, rules: Rules, term: &Expr, work: &mut u64) -> Option<Path> {
        let mut path = Vec::new();
        let mut pending = vec![(term, 0, None)];
        while let Some((node, above, child)) = pending.pop() {
            *work += 1;
            path.truncate(above);
            path.extend(child);
            let waits = self == Strategy::Value
                && node.as_pair(Form::App).is_some_and(|(_, u)| !is_variable(u.form()) && !u.is_abstraction());
            if !waits && rules.matching(node).next().is_some() {
                return Some(Path(path));
            }
            let entered = match node.form() {
                Form::App if self == Strategy::Value => 2,
                Form::App | Form::TypeApp => 1,
                _ => usize::from(self == Strategy::Head && node.is_abstraction()),
            };
            let children =
                node.children()[..entered].iter().enumerate().rev().filter(|(_, child)| rules.count(child) > 0);
            pending.extend(children.map(|(i, child)| (child, path.len(), Some(i as Child))));
        }
        None
    }
}
