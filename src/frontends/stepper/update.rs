//! Changes the model, which is the stepper's state, for an event such as a key press.
//!
//! A key stands for an `Action`. Most actions are a `Command` to the *session*, which is the term with its history and
//! settings. Nothing here does I/O: an action that needs I/O returns an `Effect` for the caller to carry out.

use super::editor::Editor;
use super::effect::{Effect, UpdateResult};
use super::error::StepperError;
use super::event::{Event, Time};
use super::gallery::Gallery;
use super::model::{Mode, Model};
use super::prompt::Prompt;
use super::quiz::Quiz;
use crate::logic::notation::prelude;
use crate::presentation::document::ClickTarget;
use crate::presentation::session::{Action, Command, CommandError, Compared, Key, Pane, Tactic, WriteKind, table};
use ratatui::layout::Position;
use std::time::Duration;

/// The time between steps when the stepper takes them automatically.
const STEP_INTERVAL: Duration = Duration::from_millis(700);

/// Whether an action only changes the view. Any other action stops automatic stepping.
fn only_changes_view(action: &Action) -> bool {
    use Command::{Compare, Explain, Focus, Layout, Scroll, Translation, View, Zoom};
    matches!(
        action,
        Action::Session(Focus(_) | Layout(_) | Explain | Zoom | View(_) | Compare(_) | Translation(_) | Scroll(_))
    )
}

impl Model {
    /// Runs `change` on the model at the time `now`. If the change fails, the reason is shown on the screen. During a
    /// lesson, this also checks whether the change has completed the student's task.
    pub fn change(&mut self, now: Time, change: impl FnOnce(&mut Model) -> Result<(), StepperError>) {
        self.now = now;
        if let Err(error) = change(self) {
            self.report(&error);
        }
        self.check_task();
        // `seen` describes the last frame that was drawn, and that frame may now be out of date.
        self.seen.is_current = false;
    }

    /// Handles an event, and returns the I/O that it asks for, if any.
    pub fn update(&mut self, event: Event) -> UpdateResult {
        match (&mut self.mode, event) {
            (_, Event::Key(key)) => return self.handle_key(key),
            (Mode::Editor(editor), Event::Paste(text)) => editor.paste(&text),
            (Mode::RecordingEditor(editor), Event::Paste(text)) => editor.paste(&text),
            (Mode::Quiz(quiz), Event::Paste(text)) => quiz.paste(&text),
            (Mode::Prompt(prompt), Event::Paste(text)) => return Ok(prompt.paste(&text)),
            // Pasted text opens in the editor as a term. Its characters are never run as keys.
            (Mode::Stepping, Event::Paste(text)) if self.player.is_none() => {
                self.mode = Mode::Editor(Editor::with_text(&self.session, self.pen, Some(&text)))
            }
            (_, Event::Click { column, row }) => return self.handle_mouse(Position::new(column, row), 0),
            (_, Event::Wheel { column, row, rows }) => return self.handle_mouse(Position::new(column, row), rows),
            (_, Event::Beat) => self.handle_beat(),
            (_, Event::Paste(_) | Event::Resize) => {}
        }
        Ok(None)
    }

    /// Passes a key to the handler of the current mode. The mode is first reset to `Stepping`, so a handler must set
    /// `self.mode` again to keep its mode open.
    fn handle_key(&mut self, key: Key) -> UpdateResult {
        let submitted_line = self.submitted.take();
        if key == Key::Ctrl('c') {
            return self.act(Action::Quit);
        }
        match std::mem::replace(&mut self.mode, Mode::Stepping) {
            // `player` is a replay of a recorded session, and `course` is a series of lessons.
            Mode::Stepping if self.player.is_some() => return self.player_key(key),
            Mode::Stepping if self.course.is_some() => return self.lesson_key(key),
            Mode::Stepping => return self.stepping_key(key),
            Mode::Contents(picked) => return self.contents_key(picked, key),
            Mode::Gallery(gallery) => return self.gallery_key(gallery, key),
            Mode::Help(top_row) if key.row_offset() != 0 => self.scroll_help(top_row, key.row_offset()),
            // Any other key closes the help. If nothing is open yet, the gallery comes back.
            Mode::Help(_) if self.has_nothing_open => self.mode = Mode::Gallery(Gallery::default()),
            Mode::Help(_) => {}
            Mode::Prompt(prompt) => return self.prompt_key(prompt, key),
            Mode::Editor(editor) => self.editor_key(editor, key),
            Mode::Quiz(quiz) => self.quiz_key(quiz, key),
            Mode::RecordingEditor(editor) => return self.recording_editor_key(editor, key),
            Mode::Confirm(request) if matches!(key, Key::Char('y' | 'Y')) => {
                return Ok(Some(Effect::Write { request, may_replace: true }));
            }
            // Any other key means no, and gives the command back so that the user can change the file name.
            Mode::Confirm(_) => self.mode = Mode::Prompt(Prompt::with_text(&submitted_line.unwrap_or_default())),
        }
        Ok(None)
    }

    fn scroll_help(&mut self, top_row: usize, rows: isize) {
        self.mode = Mode::Help(top_row.saturating_add_signed(rows).min(self.greatest_help_scroll(self.seen.size)));
    }

    /// Handles a key over the ordinary panes. Each press of `Esc` stops or closes one thing, in the order of the arms
    /// below.
    pub fn stepping_key(&mut self, key: Key) -> UpdateResult {
        let display = &self.session.display;
        // `Play`, `Explain` and `Zoom` are toggles, so in the arms for `Esc` they switch off.
        let action = match key {
            Key::Esc if self.next_step_due.is_some() => Some(Action::Play),
            Key::Esc if display.list.is_some() => Some(Command::Show(None).into()),
            Key::Esc if display.shows_glossary => Some(Command::Explain.into()),
            Key::Esc if self.session.notice.is_some() => {
                self.session.notice = None;
                None
            }
            Key::Esc if matches!(display.compared, Compared::Strategies(_)) => Some(Command::Compare(None).into()),
            Key::Esc if display.is_zoomed => Some(Command::Zoom.into()),
            Key::Esc if !display.caption.is_empty() => Some(Command::Say(String::new()).into()),
            Key::BackTab => Some(Command::Focus(Some(display.pane_after(-1))).into()),
            key => table::action_for(key),
        };
        action.map_or(Ok(None), |action| self.act(action))
    }

    /// Carries out the action of a key or of a typed command.
    pub fn act(&mut self, action: Action) -> UpdateResult {
        let was_playing = self.next_step_due.is_some();
        if was_playing && !only_changes_view(&action) {
            self.next_step_due = None;
        }
        self.session.notice = None;
        let to_open = &self.session.state().input.to_open;
        match action {
            Action::Session(command) => self.apply_command(command)?,
            // Automatic stepping has already been stopped above.
            Action::Play if was_playing => {}
            Action::Play => {
                // This fails, with the reason, if there is no step to take.
                self.session.redex()?;
                if self.session.display.list.is_some() {
                    self.session.apply(Command::Show(None))?;
                }
                self.next_step_due = Some(self.now);
            }
            // `to_open.term` is the number of the current term among the terms of the input.
            Action::NextTerm => self.session.apply(Command::Term(to_open.term + 1))?,
            Action::PreviousTerm => self.session.apply(Command::Term(to_open.term - 1))?,
            Action::Edit => self.mode = Mode::Editor(Editor::open(&self.session, self.pen)?),
            // The prelude is the built-in set of definitions, such as `K` and `add`.
            Action::Prelude(is_on) => {
                self.session.apply(Command::Source(self.session.source_to_reopen_with_prelude(is_on)))?;
                let names = Vec::from_iter(prelude::names()).join(" ");
                self.show_notice(if is_on {
                    format!("the prelude is on: numerals, and {names}")
                } else {
                    "the prelude is off".to_owned()
                });
            }
            Action::Quiz => self.mode = Mode::Quiz(Quiz::start(&self.session)?),
            Action::Resume => self.resume_replay()?,
            Action::Gallery => {
                self.mode = Mode::Gallery(Gallery::at(&to_open.source.name));
                self.leave_course();
            }
            Action::Learn => return Ok(Some(Effect::Learn)),
            Action::Open(name) => return Ok(Some(Effect::Open(name))),
            Action::Load(file) => return Ok(Some(Effect::Load(file))),
            Action::Theme(palette) => self.palette = palette,
            Action::Notation(pen) => self.pen = pen,
            Action::Copy => self.copy(false)?,
            Action::CopyLatex => self.copy(true)?,
            Action::Write(request) if self.course.is_some() && request.kind == WriteKind::Recording => {
                return Err(StepperError::CourseIsNotRecorded);
            }
            Action::Write(request) => return Ok(Some(Effect::Write { request, may_replace: false })),
            Action::StopRecording => return Ok(Some(Effect::StopRecording)),
            Action::Prompt => self.mode = Mode::Prompt(Prompt::with_text("")),
            Action::Help => self.mode = Mode::Help(0),
            Action::Quit => self.has_quit = true,
        }
        Ok(None)
    }

    /// Applies a command. A scroll is clamped to what the pane could show in the last frame. Otherwise scrolling past
    /// the end would build up an offset, and scrolling back would seem to do nothing until the offset was used up.
    fn apply_command(&mut self, command: Command) -> Result<(), CommandError> {
        let display = &self.session.display;
        // The image pane shows the term's translation. A comparison of two strategies scrolls like that pane.
        let scrolled_pane =
            if matches!(display.compared, Compared::Strategies(_)) { Pane::Image } else { display.focused };
        // `None` means that the command needs no clamping, or that the last frame does not tell how far it may scroll.
        let wanted_rows = match (&command, scrolled_pane) {
            _ if display.list.is_some() || !self.seen.is_current => None,
            (Command::Scroll(wanted_rows), Pane::Term | Pane::Image) => Some(*wanted_rows),
            (Command::Down, Pane::Image) => Some(1),
            (Command::Up, Pane::Image) => Some(-1),
            _ => None,
        };
        let Some(wanted_rows) = wanted_rows else { return self.session.apply(command) };
        let (min_offset, max_offset) = self.seen.drawn.scroll_room[display.focused as usize];
        let offset = display.scroll[display.focused as usize];
        let new_offset = offset.clamp(min_offset, max_offset).saturating_add(wanted_rows).clamp(min_offset, max_offset);
        match new_offset.saturating_sub(offset) {
            0 => Ok(()),
            possible_rows if possible_rows == wanted_rows => self.session.apply(command),
            possible_rows => {
                self.session.apply(Command::Scroll(possible_rows.clamp(i32::MIN as isize, i32::MAX as isize)))
            }
        }
    }

    /// Handles the mouse at a position. `rows` is how far the wheel has turned, and is 0 for a click.
    fn handle_mouse(&mut self, at: Position, rows: isize) -> UpdateResult {
        let target = self.seen.drawn.targets.iter().find(|(area, _)| area.contains(at)).map(|(_, target)| *target);
        let pane = self.seen.drawn.panes.iter().find(|(area, _)| area.contains(at)).map(|(_, pane)| *pane);
        match (&mut self.mode, target) {
            (&mut Mode::Help(top_row), _) => self.scroll_help(top_row, rows),
            (Mode::Gallery(_), Some(ClickTarget::Row(picked))) if rows == 0 => {
                self.mode = Mode::Stepping;
                return self.gallery_key(Gallery { picked }, Key::Enter);
            }
            (Mode::Gallery(gallery), _) => gallery.move_by(rows),
            (Mode::Contents(_), Some(ClickTarget::Row(picked))) if rows == 0 => {
                return self.contents_key(picked, Key::Enter);
            }
            (Mode::Stepping, _) if self.player.is_none() => self.click_or_scroll(target, pane, rows)?,
            _ => {}
        }
        Ok(None)
    }

    /// Handles the mouse over the panes. `rows` is how far the wheel has turned, and is 0 for a click.
    fn click_or_scroll(
        &mut self,
        target: Option<ClickTarget>,
        pane: Option<Pane>,
        rows: isize,
    ) -> Result<(), CommandError> {
        self.submitted = None;
        let session = &self.session;
        let focus = pane.filter(|pane| *pane != session.display.focused).map(|pane| Command::Focus(Some(pane)));
        let commands = match (target, session.display.list) {
            _ if rows != 0 => [focus, Some(Command::Scroll(rows))],
            // A click on a redex chooses it without moving the focus, so that `j` and `k` go on from that redex.
            (Some(ClickTarget::Node(position)), _) => {
                [session.clicked(position).map(|path| Command::Choose(path.into())), None]
            }
            // In an open list, such as the history, a click moves to the row and then acts as `Enter` does.
            (Some(ClickTarget::Row(row)), Some((_, picked))) => {
                [Some(Command::Scroll(row as isize - picked as isize)), Some(Command::Step(None))]
            }
            // In an unfinished proof, the rows are the proof steps that apply to the goal, and then the tactic `auto`.
            (Some(ClickTarget::Row(row)), None) if session.unfinished().is_some() => {
                let moves = session.applicable_moves();
                let tactic = moves.get(row).map_or(Tactic::Auto, |applicable| applicable.action.into());
                [Some(tactic.into()), None]
            }
            _ => [focus, None],
        };
        commands.into_iter().flatten().try_for_each(|command| self.apply_command(command))
    }

    /// Handles the timer: it takes the next automatic step, or shows the next screen of a replay, if that is due.
    fn handle_beat(&mut self) {
        let now = self.now;
        if self.next_step_due.is_some_and(|due| due <= now) {
            let session = &mut self.session;
            let has_stepped = session.why_strategy_stops().is_none() && session.apply(Command::Step(None)).is_ok();
            // Stepping ends when no redex is chosen, or when the term has come round to an earlier one.
            let goes_on = has_stepped
                && session.chosen_redex.is_some()
                && session.history.ancestor_with_same_term(session.current).is_none();
            self.next_step_due = goes_on.then(|| now + STEP_INTERVAL);
        }
        self.play_if_due(now);
    }
}
