//! This file finds the steps that lead from the *image* (the translation) of a term to the image of its reduct, when
//! the target calculus is not the λ-calculus. It searches with the reduction rules of the target.

use super::simulate::{BetaStep, Ledger, SimulationVerdict};
use super::step_kind::StepKind;
use super::{Reachability, Translator};
use crate::logic::rewrite::search::{FUEL, SearchOutcome};
use crate::logic::rewrite::{Redex, Trace};
use crate::logic::syntax::{Expr, Path};

/// The search first tries the smallest subterm that holds all differences between the images, and then its ancestors.
/// Once this many of those subterms have failed, the search tries the whole images.
const MAX_SUBTERMS_TRIED: usize = 3;

impl Translator {
    /// Finds the steps from the first image to the second. The images differ only below `path_to_difference`. `is_loop`
    /// says that the source term reduces to itself, in which case a cycle is looked for even between equal images.
    pub(super) fn search_in_target(
        self,
        images: &[Expr; 2],
        path_to_difference: &Path,
        is_loop: bool,
    ) -> Result<Vec<BetaStep>, SimulationVerdict> {
        let [from, to] = images;
        if from == to && !is_loop {
            return Ok(Vec::new());
        }
        let reachability = Reachability::new(self.target(), self.target().rules());
        let with_less_fuel = Reachability { fuel: FUEL / 10, ..reachability };
        let needs_a_step = true;
        let search_below = |path: Path| match with_less_fuel.reaches(from.at(&path)?, to.at(&path)?, needs_a_step) {
            SearchOutcome::Yes(trace) => Some((path, trace)),
            SearchOutcome::No | SearchOutcome::Unknown => None,
        };
        let mut subterm_paths =
            (0..path_to_difference.len().min(MAX_SUBTERMS_TRIED)).map(|levels| path_to_difference.up(levels));
        let (subterm_path, trace) = match subterm_paths.find_map(search_below) {
            Some(found) => found,
            None => match reachability.reaches(from, to, needs_a_step) {
                SearchOutcome::Yes(trace) => (Path::default(), trace),
                // The images are equal and no cycle was found, so zero steps lead from one to the other.
                _ if from == to => return Ok(Vec::new()),
                SearchOutcome::No => return Err(SimulationVerdict::Fails),
                SearchOutcome::Unknown => return Err(SimulationVerdict::Unknown),
            },
        };
        // The steps were found within a subterm. They are checked by taking them again in the whole image.
        let mut replayed = Trace::new(reachability.rules, from.clone());
        for step in trace.steps() {
            let redex = Redex { path: subterm_path.join(&step.path), ..step.clone() };
            replayed
                .take(&reachability.rules.name_of_redex(replayed.end(), &redex))
                .ok_or(SimulationVerdict::Unknown)?;
        }
        // A `Ledger` accounts for the garbage argument that an image in the λ-calculus passes along, and other targets
        // have no garbage. Every step here is `Key`: it does the source step's work, and is not administrative.
        let steps = replayed.ending_at(to).ok_or(SimulationVerdict::Unknown)?.into_iter();
        Ok(steps
            .map(|redex| BetaStep { redex, kind: StepKind::Key, ledger: Ledger::default(), drops_continuation: false })
            .collect())
    }
}
