//! Turns a recorded session into a handout, which has its chapters, definitions, captions and every reduction.
//!
//! The handout is written from snapshots. A snapshot is a screen of the recording, or a term that a command such as
//! `normalise` passes through.

use super::block_writer::{BlockWriter, PageWidth};
use super::snapshots::{Snapshot, main_subject, snapshots};
use super::{Export, ExportError};
use crate::presentation::document::{Block, ExportSubject, Line, Pen, words};
use crate::presentation::session::{Arrival, Compared, Scene, Session, SessionFile, WaitPolicy};
use crate::presentation::view::arrow_of_step;
use crate::support::source::text::count_with_noun;
use std::sync::Arc;

/// For a term with more nodes than this, the handout neither draws the derivation nor works out the β-steps by
/// which the translation simulates a step.
const LARGEST_WITH_FIGURES: usize = 500;

/// Writes a sentence that names the calculus and the translation of a session.
fn setting_sentence(session: &Session) -> String {
    let calculus = session.state().calculus.name;
    match session.translator() {
        Ok(translator) => format!("In {calculus}, under {}:", translator.translation.name),
        Err(_) => format!("In {calculus}:"),
    }
}

/// Writes the note beside a term, which is the number of units (pieces) of garbage in the term's translation. Garbage
/// is an extra argument that some translations pass along. If there is no garbage, the note says how the translation
/// simulates the step that led to this term. `before_step` is the session just before that step.
fn margin_note(scene: &Scene, before_step: Option<&Session>) -> String {
    if let Some(units) = scene.garbage_of(scene.current) {
        return count_with_noun(units, "unit");
    }
    let can_simulate =
        |session: &&Session| session.term().size() <= LARGEST_WITH_FIGURES && session.translator().is_ok();
    let before = before_step.filter(can_simulate).map(|session| session.scene(WaitPolicy::Waits));
    let simulation = before.as_ref().and_then(|before| before.simulation()?.as_ref().ok());
    simulation.map(words::steps_or_verdict).unwrap_or_default()
}

struct Handout<'a> {
    snapshots: &'a [Snapshot],
    pen: Pen,
    page_width: PageWidth,
    blocks: Vec<Block>,
    /// The number of nodes that have been written, which counts against the limit for a page.
    node_count: usize,
    /// The last sentence about the calculus and the translation that the handout has written.
    setting: String,
}

impl Handout<'_> {
    /// Writes the term of a snapshot, and underlines the redex that the next step contracts.
    fn term(&mut self, index: usize, label: Line, before_step: Option<&Session>) -> Result<(), ExportError> {
        let snapshot = &self.snapshots[index];
        let scene = snapshot.session.scene(WaitPolicy::Waits);
        // `current` is the id of a state in the history. Several snapshots in a row may show the same state.
        let next = self.snapshots[index..].iter().find(|later| later.session.current != scene.current);
        let next_redex_path =
            next.filter(|next| next.step_from(snapshot).is_some()).and_then(|next| next.session.state().last_path());
        let mut writer = BlockWriter::new(&scene, self.pen, self.page_width);
        writer.count_nodes(self.node_count)?;
        writer.term(scene.term(), label, next_redex_path, margin_note(&scene, before_step))?;
        self.node_count = writer.node_count;
        self.blocks.extend(writer.blocks);
        Ok(())
    }

    /// Starts a new reduction with the term of a snapshot. The term's definitions and calculus come first, if they are
    /// new.
    fn start_reduction(
        &mut self,
        index: usize,
        earlier: Option<&Session>,
        is_new_chapter: bool,
    ) -> Result<(), ExportError> {
        let session = &self.snapshots[index].session;
        let scene = session.scene(WaitPolicy::Waits);
        let has_other_definitions =
            earlier.is_none_or(|earlier| !Arc::ptr_eq(&earlier.state().abbreviations, &session.state().abbreviations));
        if has_other_definitions {
            let mut writer = BlockWriter::new(&scene, self.pen, self.page_width);
            writer.definitions()?;
            self.blocks.extend(writer.blocks);
        }
        let setting = setting_sentence(session);
        // A jump is a move to another state of the history. Filling a goal of a proof does not count as a jump.
        let is_jump =
            earlier.is_some_and(|earlier| earlier.current != session.current) && !session.state().has_filled_goals;
        if is_jump && session.state().step > 0 {
            self.blocks.push(Block::prose(self.pen, format!("From step {} again.", session.state().step)));
        }
        if is_new_chapter || is_jump || setting != self.setting {
            self.blocks.push(Block::prose(self.pen, &setting));
        }
        self.setting = setting;
        self.term(index, Line::default(), None)
    }

    /// Writes what is new in a snapshot: its chapter, its caption, and its term, which continues a reduction or starts
    /// one.
    fn write(&mut self, index: usize) -> Result<(), ExportError> {
        let snapshot = &self.snapshots[index];
        let earlier = index.checked_sub(1).map(|before| &self.snapshots[before]);
        let earlier_session = earlier.map(|earlier| &earlier.session);
        let step_taken = earlier.and_then(|earlier| snapshot.step_from(earlier));
        self.blocks.extend(snapshot.chapter.clone().map(Block::Heading));
        // A chapter that begins with a step repeats the term that the step starts from.
        if snapshot.chapter.is_some() && step_taken.is_some() {
            self.start_reduction(index - 1, earlier_session, true)?;
        }
        let caption = &snapshot.session.display.caption;
        let has_new_caption =
            !caption.is_empty() && earlier_session.is_none_or(|earlier| earlier.display.caption != *caption);
        self.blocks.extend(has_new_caption.then(|| Block::caption(self.pen, caption)));
        let is_other_term = earlier_session.is_none_or(|earlier| earlier.current != snapshot.session.current);
        // Only a single step is simulated, and not an `Arrival::Leap` of many steps.
        let before_step = earlier_session.filter(|_| matches!(step_taken, Some(Arrival::Step(_))));
        let is_new_chapter = snapshot.chapter.is_some();
        match step_taken {
            Some(step_taken) => self.term(index, arrow_of_step(self.pen, step_taken), before_step)?,
            None if is_other_term || is_new_chapter || setting_sentence(&snapshot.session) != self.setting => {
                self.start_reduction(index, earlier_session, is_new_chapter)?
            }
            None => {}
        }
        if has_new_caption { self.figure(&snapshot.session) } else { Ok(()) }
    }

    /// Writes the derivation or the comparison that is on the screen, since a caption is likely to speak of it.
    fn figure(&mut self, session: &Session) -> Result<(), ExportError> {
        let scene = session.scene(WaitPolicy::Waits);
        let mut writer = BlockWriter::new(&scene, self.pen, self.page_width);
        // If the screen compares two translations, the handout says for each whether it simulates the chosen step.
        if session.display.compared == Compared::Translations {
            writer.both_verdicts();
        }
        let is_drawn = session.state().is_typed && session.term().size() <= LARGEST_WITH_FIGURES;
        if is_drawn && main_subject(&session.display) == ExportSubject::Derivation {
            writer.derivation()?;
        }
        self.blocks.extend(writer.blocks);
        Ok(())
    }
}

impl Export {
    /// Replays a session file, and returns the blocks of its handout.
    pub(crate) fn handout(&self, session_file: &SessionFile, pen: Pen) -> Result<Vec<Block>, ExportError> {
        let mut snapshots = snapshots(session_file)?;
        for snapshot in &mut snapshots {
            // The session's settings for showing the image (the translated term) are reset, so that all terms are
            // written alike. Garbage is drawn under the terms only if `--view towers` asks for that.
            snapshot.session.display.image = Default::default();
            if let Some(view) = &self.view {
                self.show_view(&mut snapshot.session, ExportSubject::Trace, view)?;
            }
        }
        let mut handout = Handout {
            snapshots: &snapshots,
            pen,
            page_width: self.page_width(),
            blocks: Vec::new(),
            node_count: 0,
            setting: String::new(),
        };
        (0..snapshots.len()).try_for_each(|index| handout.write(index))?;
        Ok(handout.blocks)
    }
}
