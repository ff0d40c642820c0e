//! Conversions between the chain of reductions that an exercise has and the history of a session.

use super::{Session, Via};
use crate::logic::exercise::{Examiner, Label, Solution, follow};
use crate::logic::notation::{Printer, Script};

/// At most this many steps of a chain are taken. One operator of a chain may stand for many steps.
const MOST_STEPS: usize = 5_000;

impl Session {
    /// If the term is the first of a chain, takes the chain's steps up to its first wrong one, and says what is wrong.
    pub(super) fn follow_chain(&mut self) {
        let input = std::sync::Arc::clone(&self.state().input);
        let source = &input.opening.source;
        let document = &input.document;
        let Some(chain) = document.chain_from(input.opening.term - 1).filter(|_| self.state().is_of_input) else {
            return;
        };
        let examiner = Examiner { rules: self.rules(), printer: Printer::new(document.calculus, Script::Paper) };
        let followed = follow(examiner, source, chain, document.options_of(input.opening.term - 1));
        // The loop stops at a step by elsa's η, because the stepper does not have that rule.
        for redex in followed.steps.iter().take(MOST_STEPS) {
            let Some(Ok(())) = self.same_redex(redex).map(|redex| self.take_step(&redex)) else { break };
        }
        let Some(finding) = followed.finding else {
            return self.notice = Some("each step of this chain is right; `u` goes back through them".to_owned());
        };
        let nearest =
            finding.mistake.and_then(|mistake| mistake.nearest).and_then(|(redex, _)| self.same_redex(&redex));
        nearest.into_iter().for_each(|redex| self.set_chosen(Some(redex)));
        self.notice = Some(format!("line {}: {}", source.place(finding.at.unwrap_or(0)).0, finding.message));
    }

    /// The reduction that led from a step to the current term.
    pub fn solution(&self, first_step: u64) -> Solution {
        let mut states = self.history.since(first_step, self.current).into_iter().map(|id| &self.history[id]);
        let first = states.next().map_or(self.term(), |state| &state.problem.expr).clone();
        let label = |via: &Via| if let Via::Step(redex) = via { Label::Step(redex.rule) } else { Label::Steps };
        let links = states.map(|state| (label(&state.via), state.problem.expr.clone())).collect();
        Solution { name: "reduction".to_owned(), first, links }
    }
}
