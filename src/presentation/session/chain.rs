//! Converts between a session's history and a *chain*, which is a reduction as it is written in an exercise:
//! `(\x. x) a =beta> a`.

use super::{Arrival, Session};
use crate::logic::exercise::{Label, Solution, StepChecker, check_chain};
use crate::logic::notation::{OutputSyntax, Printer};

/// At most this many steps of a chain are taken. Even a short chain may have more, because `=*>` stands for any number
/// of steps.
const MOST_STEPS: usize = 5_000;

impl Session {
    /// If the current term starts a chain, takes the chain's steps up to the first wrong one. The notice then says what
    /// is wrong.
    pub(super) fn follow_chain(&mut self) {
        let input = std::sync::Arc::clone(&self.state().input);
        let source = &input.opening.source;
        let document = &input.document;
        let Some(chain) = document.chain_from(input.opening.term - 1).filter(|_| self.state().starts_from_input_term)
        else {
            return;
        };
        let examiner =
            StepChecker { rules: self.rules(), printer: Printer::new(document.calculus, OutputSyntax::Paper) };
        let followed = check_chain(examiner, source, chain, document.options_of(input.opening.term - 1));
        // A file in the format of the checker elsa may have η-steps, but it is opened in a calculus without η.
        // `same_redex` does not find such a step, so the loop stops at it.
        for redex in followed.steps.iter().take(MOST_STEPS) {
            let Some(Ok(())) = self.same_redex(redex).map(|redex| self.take_step(&redex)) else { break };
        }
        let Some(finding) = followed.finding else {
            return self.notice = Some("each step of this chain is right; `u` goes back through them".to_owned());
        };
        // The right step that is most like the wrong one is chosen, so that the screen shows what the student missed.
        let nearest_right_redex =
            finding.mistake.and_then(|mistake| mistake.nearest).and_then(|(redex, _)| self.same_redex(&redex));
        nearest_right_redex.into_iter().for_each(|redex| self.set_chosen(Some(redex)));
        let (line_number, _) = source.place(finding.at.unwrap_or(0));
        self.notice = Some(format!("line {}: {}", line_number, finding.message));
    }

    /// Returns the chain of the steps from step number `first_step` to the current term.
    pub fn solution(&self, first_step: u64) -> Solution {
        let mut states = self.history.since(first_step, self.current).into_iter().map(|id| &self.history[id]);
        let first = states.next().map_or(self.term(), |state| &state.problem.expr).clone();
        let label = |via: &Arrival| if let Arrival::Step(redex) = via { Label::Step(redex.rule) } else { Label::Steps };
        let links = states.map(|state| (label(&state.arrival), state.problem.expr.clone())).collect();
        Solution { name: "reduction".to_owned(), first, links }
    }
}
