//! Lists the snapshots of a recorded session, from which handouts and slides are made.
//!
//! A *moment* is one screen of the recording. One command, such as `normalise`, can take many steps between two
//! moments. There is a snapshot for each moment, and one for each term that those steps pass through.

use super::ExportError;
use crate::logic::rewrite::Redex;
use crate::presentation::document::ExportSubject;
use crate::presentation::session::{
    Arrival, Command, Display, ImageView, Layout, Moment, Pane, Session, SessionFile, StateId,
};

/// A moment, or a term on the way to a moment. Such a term has the settings and the caption of the moment that it leads
/// to.
pub struct Snapshot {
    /// The session at this snapshot. If one step leads to the next snapshot, that step's redex is the chosen one.
    pub session: Session,
    /// The title of the chapter that begins with this snapshot.
    pub chapter: Option<String>,
    /// The author's caption, if this is the first snapshot to have it.
    pub new_caption: Option<String>,
}

/// Returns the states that lie between the moment `earlier` and the moment `session`, earliest first. There are such
/// states after a command that takes several steps. There are also such states when the input file has a written-out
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

impl Snapshot {
    /// Returns the step that leads from `earlier` to this snapshot, if there is one.
    pub fn step_from(&self, earlier: &Snapshot) -> Option<&Arrival> {
        let session = &self.session;
        let follows = session.history.parent(session.current) == Some(earlier.session.current);
        Some(&session.state().arrival).filter(|arrival| follows && !matches!(arrival, Arrival::Start(_)))
    }

    /// Chooses a redex, and ignores an error. The redex may no longer exist, if the user has switched between the eager
    /// and the lazy π rule since the step was taken.
    fn choose(&mut self, redex: &Redex) {
        if self.session.chosen_redex.as_ref() != Some(redex) {
            self.session.apply(Command::Choose(self.session.redex_name_of(redex))).ok();
        }
    }
}

/// Replays a session file, and returns its snapshots in order.
pub fn snapshots(session_file: &SessionFile) -> Result<Vec<Snapshot>, ExportError> {
    let mut snapshots: Vec<Snapshot> = Vec::new();
    for moment in session_file.moments() {
        crate::support::work::unwind_if_stopped();
        let Moment { cue, session } = moment?;
        // `cue.commands` is the range of the file's commands that lead to this moment. For the first moment, all the
        // commands before that range are included too.
        let played = if snapshots.is_empty() { 0..cue.commands.end } else { cue.commands };
        let has_new_caption = session_file.commands[played].iter().any(Command::is_caption);
        let mut new_caption =
            Some(session.display.caption.clone()).filter(|caption| has_new_caption && !caption.is_empty());
        let mut chapter = cue.chapter;
        let mut sessions = Vec::new();
        for id in passed_states(&session, snapshots.last().map(|last| &last.session)) {
            let mut on_the_way = session.clone();
            on_the_way.apply(Command::Goto(id))?;
            sessions.push(on_the_way);
        }
        for session in sessions.into_iter().chain([session]) {
            let snapshot = Snapshot { session, chapter: chapter.take(), new_caption: new_caption.take() };
            if let Some(last) = snapshots.last_mut()
                && let Some(Arrival::Step(redex)) = snapshot.step_from(last)
            {
                last.choose(redex);
            }
            snapshots.push(snapshot);
        }
    }
    Ok(snapshots)
}

/// Returns what is most prominent on the screen: the term, its reduction, its derivation or its translation.
pub fn main_subject(display: &Display) -> ExportSubject {
    let is_in_front = |pane: Pane| display.focused == pane && display.panes().contains(&pane);
    // The *image* is the translation of the term. These two views of it mainly show *towers*, the columns of `●` that
    // count how many wrappers `s(…)` each node of the term adds to the image.
    let shows_more_than_towers = !matches!(display.image, ImageView::Folded | ImageView::Towers);
    match display.layout {
        // The user is *building* a proof while the term still has a goal `?`.
        _ if display.is_building || is_in_front(Pane::Derivation) => ExportSubject::Derivation,
        Layout::Derivation => ExportSubject::Derivation,
        Layout::Trace => ExportSubject::Trace,
        Layout::Image if display.has_image => ExportSubject::Image,
        Layout::Panes if display.has_image && shows_more_than_towers => ExportSubject::Image,
        _ => ExportSubject::Term,
    }
}
