//! Where slow results are kept, each under the inputs that it was computed from. So none is ever out of date, and
//! copies of a session share them.

use super::Refused;
use super::history::Stamp;
use super::task::{Task, discard};
use crate::logic::proving::Offer;
use crate::logic::syntax::{Expr, Path, Problem};
use crate::logic::translate::{Film, Measures, Refusal, Simulation, Successor, Tower, Units};
use crate::logic::typing::Typing;
use crate::support::work::locked;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, OnceLock};

/// Large results are kept for what is shown, and for what was shown before.
const KEPT: usize = 2;

/// All that the image of a state depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ImageKey {
    pub state: Stamp,
    pub translation: Option<&'static str>,
    pub successor: Successor,
}

#[derive(Clone, PartialEq, Eq)]
pub struct StepKey {
    pub image: ImageKey,
    pub is_lazy: bool,
    pub redex: Option<(Path, &'static str)>,
}

/// All that the moves for a goal depend on.
#[derive(PartialEq, Eq)]
pub struct GoalKey {
    pub state: Stamp,
    /// How many goals come before it.
    pub goal: usize,
    pub lemmas: usize,
}

/// The size of an image, and its units.
pub type Measured = Result<(usize, Units), Refusal>;
pub type Derived = OnceLock<Task<Result<Typing, Refused>>>;
pub type Simulated = OnceLock<Task<Result<Simulation, Refused>>>;

#[derive(Default)]
pub struct OfTerm {
    pub shown: OnceLock<Expr>,
    pub named: OnceLock<Problem>,
    pub typing: Derived,
}

#[derive(Default)]
pub struct OfImage {
    pub typing: Derived,
    pub towers: OnceLock<Task<Option<Vec<Tower>>>>,
    pub one_tower: OnceLock<Option<Tower>>,
}

#[derive(Default)]
pub struct OfStep {
    pub reduct: OnceLock<Expr>,
    pub units_after: OnceLock<Option<Units>>,
    pub typing_after: Derived,
    pub simulation: Simulated,
    pub counterpart: Simulated,
    pub film: OnceLock<Task<Option<Film>>>,
}

/// These are small, and the charts want them for every state.
#[derive(Default)]
pub struct Figures {
    pub measure: OnceLock<Measured>,
    pub bound: OnceLock<Task<Option<u64>>>,
}

/// The results for the last few keys, the latest last.
pub struct Recent<K, V>(Mutex<Vec<(K, Arc<V>)>>);

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Recent(Mutex::default())
    }
}

impl<K: PartialEq, V: Default + Send + Sync + 'static> Recent<K, V> {
    pub fn get(&self, key: K) -> Arc<V> {
        let mut entries = locked(&self.0);
        let known = entries.iter().position(|(known, _)| *known == key);
        let value = known.map(|place| entries.remove(place).1).unwrap_or_default();
        entries.push((key, Arc::clone(&value)));
        if entries.len() > KEPT {
            discard(entries.remove(0).1);
        }
        value
    }
}

#[derive(Default)]
pub struct Memo {
    pub terms: Recent<Stamp, OfTerm>,
    pub images: Recent<ImageKey, OfImage>,
    pub steps: Recent<StepKey, OfStep>,
    pub offers: Recent<GoalKey, OnceLock<Arc<Vec<Offer>>>>,
    pub measures: Measures,
    figures: Mutex<FxHashMap<ImageKey, Arc<Figures>>>,
}

impl Memo {
    pub fn figures(&self, key: ImageKey) -> Arc<Figures> {
        Arc::clone(locked(&self.figures).entry(key).or_default())
    }
}
