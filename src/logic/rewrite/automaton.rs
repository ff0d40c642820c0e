//! This file builds the finite automaton of a context from the patterns of the `context` lines.

use super::pattern::{AutomatonState, Context, Pattern};
use crate::logic::syntax::{Name, NameMap};

/// A context that needs more states than this is taken to have no finite automaton, as `D ::= D[F]` has none.
const MOST_STATES: usize = 2000;

/// One stretch of the path from the root of a context's pattern to its hole.
#[derive(Clone, Debug)]
pub enum Descent {
    /// The path enters this child of a node that matches the pattern.
    Into(Pattern, usize),
    /// The path goes down to the hole of the context with this letter.
    Through(Name),
}

/// The descents that remain on the path to the hole, with the next one last.
type RemainingDescents<'a> = Vec<&'a Descent>;

/// The index of a way in `known`, to which a new way is added. Returns `None` past `MOST_STATES` ways.
fn index_of<'a>(known: &mut Vec<RemainingDescents<'a>>, way: RemainingDescents<'a>) -> Option<usize> {
    let is_same = |other: &RemainingDescents| {
        other.len() == way.len() && other.iter().zip(&way).all(|(a, b)| std::ptr::eq(*a, *b))
    };
    known.iter().position(is_same).or_else(|| {
        known.push(way);
        (known.len() <= MOST_STATES).then(|| known.len() - 1)
    })
}

impl Context {
    /// Builds the automaton from `all`, which holds the patterns of every context of the calculus. Returns `None` if
    /// this context has no finite automaton.
    pub fn define(&self, all: &NameMap<Vec<Vec<Descent>>>) -> Option<()> {
        let start = Descent::Through(self.letter);
        let mut ways: Vec<RemainingDescents> = vec![vec![&start]];
        let mut states: Vec<AutomatonState> = Vec::new();
        let mut fuel = 50 * MOST_STATES;
        while let Some(way) = ways.get(states.len()).cloned() {
            let mut state = AutomatonState::default();
            let mut unfolded: Vec<RemainingDescents> = vec![way];
            let mut passed = 0;
            while let Some(mut way) = unfolded.get(passed).cloned() {
                passed += 1;
                fuel = fuel.checked_sub(1 + way.len())?;
                match way.pop() {
                    None => state.is_hole = true,
                    Some(Descent::Into(pattern, child)) => {
                        state.edges.push((pattern.clone(), *child, index_of(&mut ways, way)?))
                    }
                    Some(Descent::Through(letter)) => {
                        for descents in all.get(letter)? {
                            index_of(&mut unfolded, way.iter().copied().chain(descents.iter().rev()).collect())?;
                        }
                    }
                }
            }
            states.push(state);
        }
        self.states.set(states).ok()
    }
}
