//! Caches the slow results that the screen needs. A result's key has all the inputs that it was computed from, so no
//! result is ever out of date, and clones of a session can share the cache.
//!
//! A *state* is a term in the session's history, and its *image* is its translation into the λ-calculus. The image has
//! a garbage argument, in which each `s(…)` is a *unit* and each nest `s(…s(g))` is a *tower*. The module `scene`
//! computes and explains most of the results.

use super::CommandError;
use super::history::GlobalStateId;
use super::task::{PaneTask, drop_in_background};
use crate::logic::proving::ApplicableMove;
use crate::logic::syntax::{Expr, Path, TypingProblem};
use crate::logic::translate::{
    ImageSizeCache, Simulation, Successor, Tower, TranslationError, UnitCount, WitnessAnimation,
};
use crate::logic::typing::Typing;
use crate::support::work::locked;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, OnceLock};

/// Large results are kept for two keys: that of the present screen and that of the screen before.
const MOST_KEYS_KEPT: usize = 2;

/// All that the image of a state depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ImageKey {
    pub state: GlobalStateId,
    /// The id of the translation, or `None` if no image is shown.
    pub translation: Option<&'static str>,
    /// The choice of the term `s` in a unit `s(…)`.
    pub successor: Successor,
}

/// All that the results for the chosen step depend on.
#[derive(Clone, PartialEq, Eq)]
pub struct StepKey {
    pub image: ImageKey,
    /// Whether the lazy variant of the rule π is used.
    pub is_lazy: bool,
    /// The path of the chosen redex, and the id of its rule.
    pub redex: Option<(Path, &'static str)>,
}

/// All that the list of moves for a goal depends on. A *goal* is a `?` in an unfinished proof, and a *move* is a way to
/// work on the goal, such as applying an inference rule.
#[derive(PartialEq, Eq)]
pub struct GoalKey {
    pub state: GlobalStateId,
    /// The index of the goal among the term's goals, from left to right.
    pub goal_index: usize,
    /// The number of proofs that the user has named. No named proof is ever removed, so the number identifies the list
    /// of them.
    pub lemma_count: usize,
}

/// The number of nodes of an image, and its number of units.
pub type ImageSize = Result<(usize, UnitCount), TranslationError>;
/// A `PaneTask` is a value for a pane of the screen, whose computation stops if the task is dropped.
pub type CachedTyping = OnceLock<PaneTask<Result<Typing, CommandError>>>;
pub type CachedSimulation = OnceLock<PaneTask<Result<Simulation, CommandError>>>;

/// The results that depend only on a state's term.
#[derive(Default)]
pub struct TermResults {
    /// The term with the names and the goal numbers that the screen shows.
    pub shown: OnceLock<Expr>,
    /// The term, renamed so that no name hides another.
    pub named: OnceLock<TypingProblem>,
    pub typing: CachedTyping,
}

/// The results for a state's image.
#[derive(Default)]
pub struct ImageResults {
    pub typing: CachedTyping,
    pub towers: OnceLock<PaneTask<Option<Vec<Tower>>>>,
    /// All the units as a single tower, which is drawn while `towers` is not available.
    pub one_tower: OnceLock<Option<Tower>>,
}

/// The results for the chosen step.
#[derive(Default)]
pub struct StepResults {
    pub reduct: OnceLock<Expr>,
    pub units_after: OnceLock<Option<UnitCount>>,
    pub typing_after: CachedTyping,
    /// The β-steps that simulate the step in the image.
    pub simulation: CachedSimulation,
    /// The simulation under the translation that is shown for comparison.
    pub counterpart: CachedSimulation,
    pub animation: OnceLock<PaneTask<Option<WitnessAnimation>>>,
}

/// The numbers that the chart of a reduction plots for one state. They are small, so they are kept for every state.
#[derive(Default)]
pub struct ChartValues {
    pub measure: OnceLock<ImageSize>,
    /// The length of the longest β-reduction of the image.
    pub bound: OnceLock<PaneTask<Option<u64>>>,
}

/// The results for the last few keys, the latest last.
pub struct Recent<K, V>(Mutex<Vec<(K, Arc<V>)>>);

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Recent(Mutex::default())
    }
}

impl<K: PartialEq, V: Default + Send + Sync + 'static> Recent<K, V> {
    /// Returns the results for a key, which are empty if the key is new. A new key may evict the oldest one.
    pub fn get(&self, key: K) -> Arc<V> {
        let mut entries = locked(&self.0);
        let known_index = entries.iter().position(|(known, _)| *known == key);
        let value = known_index.map(|index| entries.remove(index).1).unwrap_or_default();
        entries.push((key, Arc::clone(&value)));
        if entries.len() > MOST_KEYS_KEPT {
            drop_in_background(entries.remove(0).1);
        }
        value
    }
}

#[derive(Default)]
pub struct Memo {
    pub terms: Recent<GlobalStateId, TermResults>,
    pub images: Recent<ImageKey, ImageResults>,
    pub steps: Recent<StepKey, StepResults>,
    pub applicable_moves: Recent<GoalKey, OnceLock<Arc<Vec<ApplicableMove>>>>,
    /// The sizes of the images of subterms, which are reused from one state to the next.
    pub image_sizes: ImageSizeCache,
    chart_values: Mutex<FxHashMap<ImageKey, Arc<ChartValues>>>,
}

impl Memo {
    pub fn chart_values(&self, key: ImageKey) -> Arc<ChartValues> {
        Arc::clone(locked(&self.chart_values).entry(key).or_default())
    }
}
