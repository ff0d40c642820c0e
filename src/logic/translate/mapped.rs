//! This file finds the steps that lead from the *image* (the translation) of a term to the image of its reduct, when
//! the target calculus is not the λ-calculus. It searches with the reduction rules of the target.

use super::simulate::{BetaStep, Ledger, SimulationVerdict};
use super::step_kind::StepKind;
use super::{Reachability, Translator};
use crate::logic::rewrite::search::{FUEL, Found};
use crate::logic::rewrite::{Redex, Trace};
use crate::logic::syntax::{Expr, Path};

/// The search first tries the smallest subterms that hold all differences between the images, and then their ancestors.
/// After this many places it tries the whole images.
const NEAR_LEVELS: usize = 3;

impl Translator {
    /// Finds the steps from the first image to the second. The images differ only below the path `parting`. `is_loop`
    /// says that the source term reduces to itself, in which case a cycle is looked for even between equal images.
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
        let reachability = Reachability::new(self.target(), self.target().rules());
        let search_below = |path: Path| match (Reachability { fuel: FUEL / 10, ..reachability }).reaches(
            from.at(&path)?,
            to.at(&path)?,
            true,
        ) {
            Found::Yes(trace) => Some((path, trace)),
            Found::No | Found::Unknown => None,
        };
        let (root, trace) =
            match (0..parting.len().min(NEAR_LEVELS)).map(|levels| parting.up(levels)).find_map(search_below) {
                Some(found) => found,
                None => match reachability.reaches(from, to, true) {
                    Found::Yes(trace) => (Path::default(), trace),
                    _ if from == to => return Ok(Vec::new()),
                    Found::No => return Err(SimulationVerdict::Fails),
                    Found::Unknown => return Err(SimulationVerdict::Unknown),
                },
            };
        let mut replayed = Trace::new(reachability.rules, from.clone());
        for step in trace.steps() {
            let redex = Redex { path: root.join(&step.path), ..step.clone() };
            replayed
                .take(&reachability.rules.name_of_redex(replayed.end(), &redex))
                .ok_or(SimulationVerdict::Unknown)?;
        }
        let steps = replayed.ending_at(to).ok_or(SimulationVerdict::Unknown)?.into_iter();
        Ok(steps
            .map(|redex| BetaStep { redex, kind: StepKind::Key, ledger: Ledger::default(), drops_continuation: false })
            .collect())
    }
}
