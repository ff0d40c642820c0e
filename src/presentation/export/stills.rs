//! The moments of a session as a handout or slides show them. Unlike the screen, these show each term that a run of
//! steps passes through.

use super::Unexportable;
use crate::logic::rewrite::Redex;
use crate::presentation::document::ExportSubject;
use crate::presentation::session::{
    Command, Display, ImageView, Layout, Moment, Pane, Session, SessionFile, StateId, Via,
};

/// A moment of a session, or a term on the way to a moment. Such a term has the settings and the caption of the moment.
pub struct Still {
    /// The session at this still. If the next still is one step on, that step is chosen here.
    pub session: Session,
    /// The title of the chapter that begins with this still.
    pub chapter: Option<String>,
    /// The author's caption, if this is the first still to have it.
    pub said: Option<String>,
}

/// The states between the earlier moment and this one, earliest first. There are some after a run of steps, and when a
/// chain is opened, since it opens after its first steps.
fn passed_states(session: &Session, earlier: Option<&Session>) -> Vec<StateId> {
    let known = earlier.map_or(0, |earlier| earlier.history.len());
    let last = earlier.map(|earlier| earlier.current);
    let before = session.history.lineage(session.current).skip(1);
    let mut passed_states: Vec<StateId> = before.take_while(|id| Some(*id) != last).collect();
    let comes_from_last = passed_states.last().is_some_and(|first| session.history.parent(*first) == last);
    // A jump through the history shows only where it lands.
    passed_states.retain(|id| comes_from_last || *id >= known);
    passed_states.reverse();
    passed_states
}

impl Still {
    /// The step that leads from an earlier still to this one, unless they have the same term or no step joins them.
    pub fn step_from(&self, earlier: &Still) -> Option<&Via> {
        let session = &self.session;
        let follows = session.history.parent(session.current) == Some(earlier.session.current);
        Some(&session.state().via).filter(|via| follows && !matches!(via, Via::Start(_)))
    }

    /// Chooses a redex if that is possible. A step of the history may have been taken under the other π rule, and is
    /// then no redex now.
    fn choose(&mut self, redex: &Redex) {
        if self.session.chosen.as_ref() != Some(redex) {
            self.session.apply(Command::Choose(self.session.place_of(redex))).ok();
        }
    }
}

pub fn stills(script: &SessionFile) -> Result<Vec<Still>, Unexportable> {
    let mut stills: Vec<Still> = Vec::new();
    for moment in script.moments() {
        crate::support::work::check();
        let Moment { cue, session } = moment?;
        let played = if stills.is_empty() { 0..cue.commands.end } else { cue.commands };
        let has_new_caption = script.commands[played].iter().any(Command::is_caption);
        let mut said = Some(session.display.caption.clone()).filter(|caption| has_new_caption && !caption.is_empty());
        let mut chapter = cue.chapter;
        let mut sessions = Vec::new();
        for id in passed_states(&session, stills.last().map(|last| &last.session)) {
            let mut on_the_way = session.clone();
            on_the_way.apply(Command::Goto(id))?;
            sessions.push(on_the_way);
        }
        for session in sessions.into_iter().chain([session]) {
            let still = Still { session, chapter: chapter.take(), said: said.take() };
            if let Some(last) = stills.last_mut()
                && let Some(Via::Step(redex)) = still.step_from(last)
            {
                last.choose(redex);
            }
            stills.push(still);
        }
    }
    Ok(stills)
}

/// Which aspect of the term is most prominent on the screen.
pub fn subject(display: &Display) -> ExportSubject {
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
