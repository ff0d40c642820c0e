//! Converts between a session's history and a *chain*, which is a reduction as it is written in an exercise:
//! `(\x. x) a =beta> a`.

use super::{Arrival, Session};
use crate::logic::exercise::{Label, Solution, StepChecker, check_chain};
use crate::logic::notation::{OutputSyntax, Printer};

/// At most this many steps of a chain are taken. Even a short chain may have more steps, because `=*>` stands for any
/// number of steps.
const MOST_STEPS: usize = 5_000;

impl Session {
    /// If the current term starts a chain, takes the chain's steps up to the first wrong one. The notice
    /// (the message on the screen) then says what is wrong.
    pub(super) fn follow_chain(&mut self) {
        let input = std::sync::Arc::clone(&self.state().input);
        let source = &input.to_open.source;
        let parsed_file = &input.parsed_file;
        // `to_open.term` is the number of the opened term among the terms of the file, counted from 1.
        let term_index = input.to_open.term - 1;
        let Some(chain) = parsed_file.chain_from(term_index) else { return };
        // The chain does not apply to a conversion or a translation of the file's term.
        if !self.state().starts_from_input_term {
            return;
        }
        let step_checker =
            StepChecker { rules: self.rules(), printer: Printer::new(parsed_file.calculus, OutputSyntax::Paper) };
        let checked = check_chain(step_checker, source, chain, parsed_file.options_of(term_index));
        // A file in the format of the checker elsa may have η-steps, but it is opened in a calculus without η.
        // `same_redex` does not find such a step, so the loop stops at it.
        for redex in checked.steps.iter().take(MOST_STEPS) {
            let Some(Ok(())) = self.same_redex(redex).map(|redex| self.take_step(&redex)) else { break };
        }
        let Some(feedback) = checked.feedback else {
            self.notice = Some("each step of this chain is right; `u` goes back through them".to_owned());
            return;
        };
        // The correct step that is most like the student's wrong step becomes the chosen one, so that the screen shows
        // what the student missed.
        let nearest_right_redex =
            feedback.mistake.and_then(|mistake| mistake.nearest).and_then(|(redex, _)| self.same_redex(&redex));
        if let Some(redex) = nearest_right_redex {
            self.set_chosen(Some(redex));
        }
        let (line_number, _) = source.place(feedback.at.unwrap_or(0));
        self.notice = Some(format!("line {}: {}", line_number, feedback.message));
    }

    /// Returns the chain of the steps from step number `first_step` to the current term.
    pub fn solution(&self, first_step: u64) -> Solution {
        let mut states = self.history.since(first_step, self.current).into_iter().map(|id| &self.history[id]);
        let first = states.next().map_or(self.term(), |state| &state.problem.expr).clone();
        // An `Arrival` says how a state was reached. Anything but a single step is written as `=*>`.
        let label =
            |arrival: &Arrival| if let Arrival::Step(redex) = arrival { Label::Step(redex.rule) } else { Label::Steps };
        let links = states.map(|state| (label(&state.arrival), state.problem.expr.clone())).collect();
        Solution { name: "reduction".to_owned(), first, links }
    }
}
