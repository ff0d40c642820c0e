//! Lists the *stills* of a recorded session, from which handouts and slides are made.
//!
//! A *moment* is one screen of the recording. One command, such as `normalise`, can take many steps between two
//! moments. The stills are the moments together with the terms that those steps pass through.

use super::Unexportable;
use crate::logic::rewrite::Redex;
use crate::presentation::document::ExportSubject;
use crate::presentation::session::{
    Arrival, Command, Display, ImageView, Layout, Moment, Pane, Session, SessionFile, StateId,
};

/// A moment of a session, or a term on the way to a moment. Such a term has the settings and the caption of the moment.
pub struct Still {
    /// The session at this still. If the next still is one step on, that step is chosen here.
    pub session: Session,
    /// The title of the chapter that begins with this still.
    pub chapter: Option<String>,
    /// The author's caption, if this is the first still to have it.
    pub new_caption: Option<String>,
}

/// Returns the states that lie between the moment `earlier` and the moment `session`, earliest first. There are such
/// states after a command that takes several steps. There are also some when the input file has a written-out
/// reduction, since the session then starts after those steps.
fn passed_states(session: &Session, earlier: Option<&Session>) -> Vec<StateId> {
    let earlier_state_count = earlier.map_or(0, |earlier| earlier.history.len());
    let earlier_state = earlier.map(|earlier| earlier.current);
    let ancestors = session.history.lineage(session.current).skip(1);
    let mut passed_states: Vec<StateId> = ancestors.take_while(|id| Some(*id) != earlier_state).collect();
    let continues_earlier_state =
        passed_states.last().is_some_and(|first| session.history.parent(*first) == earlier_state);
    // If the user jumped to another branch of the history, the states that existed before are not shown again.
    passed_states.retain(|id| continues_earlier_state || *id >= earlier_state_count);
    passed_states.reverse();
    passed_states
}

impl Still {
    /// Returns the step that leads from `earlier` to this still, if there is one.
    pub fn step_from(&self, earlier: &Still) -> Option<&Arrival> {
        let session = &self.session;
        let follows = session.history.parent(session.current) == Some(earlier.session.current);
        Some(&session.state().arrival).filter(|via| follows && !matches!(via, Arrival::Start(_)))
    }

    /// Chooses a redex, and ignores a failure. The user may have switched between the eager and the lazy π rule since
    /// the step was taken, so that it is no longer a redex.
    fn choose(&mut self, redex: &Redex) {
        if self.session.chosen_redex.as_ref() != Some(redex) {
            self.session.apply(Command::Choose(self.session.redex_name_of(redex))).ok();
        }
    }
}

/// Replays the session file `script`, and returns its stills in order.
pub fn stills(script: &SessionFile) -> Result<Vec<Still>, Unexportable> {
    let mut stills: Vec<Still> = Vec::new();
    for moment in script.moments() {
        crate::support::work::unwind_if_stopped();
        let Moment { cue, session } = moment?;
        // A cue has the commands that lead to its moment. The first moment also counts all the commands before its cue.
        let played = if stills.is_empty() { 0..cue.commands.end } else { cue.commands };
        let has_new_caption = script.commands[played].iter().any(Command::is_caption);
        let mut new_caption =
            Some(session.display.caption.clone()).filter(|caption| has_new_caption && !caption.is_empty());
        let mut chapter = cue.chapter;
        let mut sessions = Vec::new();
        for id in passed_states(&session, stills.last().map(|last| &last.session)) {
            let mut on_the_way = session.clone();
            on_the_way.apply(Command::Goto(id))?;
            sessions.push(on_the_way);
        }
        for session in sessions.into_iter().chain([session]) {
            let still = Still { session, chapter: chapter.take(), new_caption: new_caption.take() };
            if let Some(last) = stills.last_mut()
                && let Some(Arrival::Step(redex)) = still.step_from(last)
            {
                last.choose(redex);
            }
            stills.push(still);
        }
    }
    Ok(stills)
}

/// Returns what is most prominent on the screen: the term, its reduction, its derivation or its translation.
pub fn main_subject(display: &Display) -> ExportSubject {
    let is_in_front = |pane: Pane| display.focused == pane && display.panes().contains(&pane);
    let shows_more_than_towers = !matches!(display.image, ImageView::Folded | ImageView::Towers);
    match display.layout {
        _ if display.is_building || is_in_front(Pane::Derivation) => ExportSubject::Derivation,
        Layout::Derivation => ExportSubject::Derivation,
        Layout::Trace => ExportSubject::Trace,
        Layout::Image if display.has_image => ExportSubject::Image,
        Layout::Panes if display.has_image && shows_more_than_towers => ExportSubject::Image,
        _ => ExportSubject::Term,
    }
}
