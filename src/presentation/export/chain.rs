//! Exports the session's reduction as a `.cut` file that contains one chain. A *chain* is a reduction written as terms
//! with operators between them, as in `{a []} =epsilon> a`.

use super::ExportError;
use crate::logic::notation::{OutputSyntax, Printer};
use crate::presentation::session::Session;

/// A chain with more nodes than this would make a file that is too large for `cutstep grade` to read.
const MOST_NODES: usize = 200_000;

/// Returns the text of the file, whose chain runs from `first_step` to the current term.
pub fn write(session: &Session, first_step: u64) -> Result<String, ExportError> {
    let state = session.state();
    let chain = session.solution(first_step);
    if chain.links.iter().map(|(_, term)| term.size()).sum::<usize>() + 2 * chain.first.size() > MOST_NODES {
        return Err(ExportError::ChainTooLong);
    }
    let printer = Printer::new(state.calculus, OutputSyntax::Ascii);
    let start = session.history.lineage(session.current).last().map_or(state, |id| &session.history[id]);
    // In a calculus with quantifiers, the parser needs the declarations to tell whether a name is a term or a type.
    let declarations = if state.calculus.has_quantifiers() { printer.declared(&start.problem) } else { String::new() };
    // The session's rules differ from the calculus's own only if it uses the lazy variant of the rule π.
    let lazy_pi_note = if session.rules().is(state.calculus.rules()) { "" } else { "-- Mark this with --lazy-pi.\n" };
    Ok(format!("{lazy_pi_note}calculus {}\n{declarations}\n{}", state.calculus.id, chain.text(printer)))
}
