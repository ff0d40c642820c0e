//! The witness of a step under a translation whose target is not the λ-calculus. It is a search by the target's rules.

use super::simulate::{BetaStep, Ledger, SimulationVerdict};
use super::step_kind::StepKind;
use super::{Reachability, Translator};
use crate::logic::rewrite::search::{FUEL, Found};
use crate::logic::rewrite::{Redex, Trace};
use crate::logic::syntax::{Expr, Path};

/// Before it searches the whole images, the search tries this many places, from the one where they part upwards.
const NEAR_LEVELS: usize = 3;

impl Translator {
    /// The steps from one image to the other, which part at `parting`. `is_loop` says that the source steps to itself.
    pub(super) fn search_in_target(
        self,
        images: &[Expr; 2],
        parting: &Path,
        is_loop: bool,
    ) -> Result<Vec<BetaStep>, SimulationVerdict> {
        let [from, to] = images;
        if from == to && !is_loop {
            return Ok(Vec::new());
        }
        let whole = Reachability::new(self.target(), self.target().rules());
        let near = |path: Path| match (Reachability { fuel: FUEL / 10, ..whole }).reaches(
            from.at(&path)?,
            to.at(&path)?,
            true,
        ) {
            Found::Yes(trace) => Some((path, trace)),
            Found::No | Found::Unknown => None,
        };
        let (root, trace) = match (0..parting.len().min(NEAR_LEVELS)).map(|levels| parting.up(levels)).find_map(near) {
            Some(found) => found,
            None => match whole.reaches(from, to, true) {
                Found::Yes(trace) => (Path::default(), trace),
                _ if from == to => return Ok(Vec::new()),
                Found::No => return Err(SimulationVerdict::Fails),
                Found::Unknown => return Err(SimulationVerdict::Unknown),
            },
        };
        let mut replayed = Trace::new(whole.rules, from.clone());
        for step in trace.steps() {
            let redex = Redex { path: root.join(&step.path), ..step.clone() };
            replayed.take(&whole.rules.place_of(replayed.end(), &redex)).ok_or(SimulationVerdict::Unknown)?;
        }
        let steps = replayed.ending_at(to).ok_or(SimulationVerdict::Unknown)?.into_iter();
        Ok(steps
            .map(|redex| BetaStep { redex, kind: StepKind::Key, ledger: Ledger::default(), drops_continuation: false })
            .collect())
    }
}
