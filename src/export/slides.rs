//! A session as slides: one for each term that it comes to, with the step that leads on.

use super::frames::played;
use super::{Export, Unexportable, What, sheet};
use crate::document::{Block, Pen, Slide};
use crate::session::{Command, DerivationView, Patience, Script, Session, StateId, Via};
use crate::source::text::counted;

const MOST_SLIDES: usize = super::MOST_STEPS as usize;
/// How many columns of a derivation fit across a slide.
const COLUMNS: usize = 88;

/// A term that the session came to, and what was said while it was there.
struct Stop {
    state: StateId,
    chapter: String,
    captions: Vec<String>,
}

fn stops(script: &Script) -> Result<(Session, Vec<Stop>), Unexportable> {
    let first = script.prelude();
    let mut session = played(script, first)?;
    let title = |command: &Command| if let Command::Chapter(title) = command { Some(title.clone()) } else { None };
    let mut chapter = script.commands[..first].iter().rev().find_map(title).unwrap_or_default();
    let (mut stops, mut last_caption) = (Vec::<Stop>::new(), String::new());
    for command in std::iter::once(None).chain(script.commands[first..].iter().map(Some)) {
        command.map(|command| session.replay(command)).transpose()?;
        chapter = command.and_then(title).unwrap_or(chapter);
        // A run passes through terms too, and a chain opens after its first steps.
        let last = stops.last().map(|stop| stop.state);
        let mut passed: Vec<StateId> =
            session.history.lineage(session.current).take_while(|id| Some(*id) != last).collect();
        if last.is_some_and(|last| passed.last().is_some_and(|first| session.history.parent(*first) != Some(last))) {
            passed.truncate(1);
        }
        stops.extend(passed.into_iter().rev().map(|state| Stop {
            state,
            chapter: String::new(),
            captions: Vec::new(),
        }));
        let unnamed =
            stops.iter_mut().rev().enumerate().take_while(|(back, stop)| *back == 0 || stop.chapter.is_empty());
        unnamed.take(MOST_SLIDES).for_each(|(_, stop)| stop.chapter.clone_from(&chapter));
        if last_caption != session.display.caption {
            last_caption.clone_from(&session.display.caption);
            stops
                .last_mut()
                .into_iter()
                .for_each(|stop| stop.captions.extend((!last_caption.is_empty()).then(|| last_caption.clone())));
        }
    }
    Ok((session, stops))
}

impl Export {
    pub(super) fn slides(&self, script: &Script, pen: Pen) -> Result<Vec<Slide>, Unexportable> {
        let (mut session, mut stops) = stops(script)?;
        let what = self.what.unwrap_or(What::Term);
        let usual = if what == What::Derivation { "cut" } else { "towers" };
        self.show_view(&mut session, what, self.view.as_deref().unwrap_or(usual))?;
        stops.retain(|stop| self.has_step(session.history[stop.state].step));
        match stops.len() {
            0 => {
                return Err(self.past_last_step(&session));
            }
            1..=MOST_SLIDES => {}
            _ => return Err(Unexportable::TooManySlides),
        }
        let slide = |(place, stop): (usize, &Stop)| {
            let mut session = session.clone();
            session.apply(Command::Goto(stop.state))?;
            session.apply(Command::Say(String::new()))?;
            let next = stops
                .get(place + 1)
                .map(|next| next.state)
                .filter(|next| session.history.parent(*next) == Some(stop.state));
            if let Some(Via::Step(redex)) = next.map(|next| session.history[next].via.clone()) {
                session.apply(Command::Choose(session.place_of(&redex)))?;
            }
            // A normal form has no cut to show, and its whole derivation would fill several slides.
            let is_bare = session.chosen.is_none()
                && (what == What::Witness || session.display.derivation == DerivationView::Cut);
            let scene = session.scene(Patience::Waits);
            let mut blocks = sheet::of_slide(&scene, pen, Some(what).filter(|_| !is_bare), COLUMNS)?;
            blocks.extend(stop.captions.iter().cloned().map(Block::Words));
            let units = scene.units().filter(|_| scene.has_garbage()).map(|units| counted(units, "unit"));
            let parts = [
                Some(stop.chapter.clone()).filter(|title| !title.is_empty()),
                Some(format!("Step {}", session.state().step)),
                units,
            ];
            Ok(Slide { title: Vec::from_iter(parts.into_iter().flatten()).join(" · "), blocks })
        };
        stops.iter().enumerate().map(slide).collect()
    }
}
