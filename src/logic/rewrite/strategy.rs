//! A strategy chooses the redex of the next step.

use super::Rules;
use super::pattern::is_variable;
use crate::logic::syntax::{ChildIndex, Expr, Form, Path};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// Normal order takes the leftmost redex that lies inside no other.
    #[default]
    Outermost,
    /// Applicative order takes the leftmost redex that contains no other.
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

    /// The name of the strategy on the command line and in JSON.
    pub fn id(self) -> &'static str {
        // `named` gives the random strategy the seed 0, so the comparison needs that seed too.
        let unseeded = self.seeded(0);
        Strategy::NAMES.into_iter().find(|name| Strategy::named(name) == Ok(unseeded)).unwrap_or_default()
    }

    /// Gives the random strategy this seed, and leaves any other strategy unchanged.
    pub fn seeded(self, seed: u64) -> Strategy {
        if let Strategy::Random(_) = self { Strategy::Random(seed) } else { self }
    }

    /// Explains to the user why the strategy may stop while redexes are left. Returns `None` for a strategy that stops
    /// only at a normal form.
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

    /// Finds the path of the next redex for `Name`, `Value` or `Head`, which leave some redexes alone. `work` grows by
    /// one for each node that is visited.
    pub(super) fn next_redex_path(self, rules: Rules, term: &Expr, work: &mut u64) -> Option<Path> {
        let mut path = Vec::new();
        // Each entry has a node to visit, the length of its parent's path, and its index in that parent.
        let mut pending = vec![(term, 0, None)];
        while let Some((node, parent_depth, child)) = pending.pop() {
            *work += 1;
            path.truncate(parent_depth);
            path.extend(child);
            // Under call by value, `(λx. t) (f y)` is not contracted until its argument has become a value.
            let awaits_value = self == Strategy::Value
                && node.as_pair(Form::App).is_some_and(|(_, u)| !is_variable(u.form()) && !u.is_abstraction());
            if !awaits_value && rules.redexes_at_root(node).next().is_some() {
                return Some(Path(path));
            }
            // Call by value enters both the function and the argument of an application, and the other strategies enter
            // only the function. Only head reduction enters the body of an abstraction.
            let entered_child_count = match node.form() {
                Form::App if self == Strategy::Value => 2,
                Form::App | Form::TypeApp => 1,
                _ if self == Strategy::Head && node.is_abstraction() => 1,
                _ => 0,
            };
            let children = node.children()[..entered_child_count]
                .iter()
                .enumerate()
                .rev()
                .filter(|(_, child)| rules.redex_count(child) > 0);
            pending.extend(children.map(|(i, child)| (child, path.len(), Some(i as ChildIndex))));
        }
        None
    }
}
