//! The stepper's state apart from the terminal: events go in, and a grid of cells comes out.

use super::editor::Editor;
use super::files::Watched;
use super::gallery::Gallery;
use super::keys;
use super::player::Player;
use super::prompt::Prompt;
use crate::document::{Line, Pen, Target, Tone};
use crate::session::{Command, Pane, Recorder, Refused, Session, has_pending_tasks, table};
use crate::view::{Canvas, Chrome, Content, Drawn, Palette, Screen, help};
use crossterm::event::{Event, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use std::time::{Duration, Instant};

/// How long a run works between two frames.
const SLICE: Duration = Duration::from_millis(30);
/// How often the screen is drawn while another thread works.
const GLANCE: Duration = Duration::from_millis(60);
/// The time between steps when they are played.
pub const BEAT: Duration = Duration::from_millis(700);

pub enum Mode {
    Stepping,
    Gallery(Gallery),
    /// With its first row.
    Help(usize),
    Prompt(Prompt),
    Editor(Editor),
    /// A command line that would replace this file.
    Confirm {
        line: String,
        file: String,
    },
}

pub struct App {
    pub session: Session,
    /// The session only stands in until one is chosen from the gallery.
    pub(super) is_placeholder: bool,
    pub pen: Pen,
    pub palette: Palette,
    pub(super) mode: Mode,
    pub recorder: Option<Recorder>,
    /// Why the recording is behind, if it is.
    pub recording_error: Option<String>,
    pub player: Option<Player>,
    /// When the next step is due, while steps are played.
    pub(super) playing: Option<Instant>,
    pub(super) watched: Option<Watched>,
    /// The command lines so far, for the prompt to recall.
    pub(super) recalled: Vec<String>,
    pub(super) clipboard: Option<String>,
    pub(super) has_quit: bool,
    /// The window when it was last drawn.
    pub(super) size: (u16, u16),
    pub(super) drawn: Drawn,
}

impl App {
    pub fn new(session: Session, pen: Pen, palette: Palette) -> App {
        App {
            session,
            is_placeholder: false,
            pen,
            palette,
            mode: Mode::Stepping,
            recorder: None,
            recording_error: None,
            player: None,
            playing: None,
            watched: None,
            recalled: Vec::new(),
            clipboard: None,
            has_quit: false,
            size: (80, 24),
            drawn: Drawn::default(),
        }
    }

    /// Starts in the gallery. The first choice takes the session's place, and keeps its settings.
    pub fn in_gallery(self) -> App {
        App { is_placeholder: true, mode: Mode::Gallery(Gallery::default()), ..self }
    }

    pub(super) fn quit(&mut self) {
        self.session.stop();
        self.keep_recording();
        self.has_quit = true;
    }

    pub(super) fn handle(&mut self, event: Event) {
        match (&mut self.mode, event) {
            (_, Event::Key(key)) if key.kind != KeyEventKind::Release => self.key(key),
            (Mode::Editor(editor), Event::Paste(text)) => editor.paste(&text, &self.session),
            (Mode::Prompt(prompt), Event::Paste(text)) => prompt.paste(&text),
            // Pasted text is a term, never keys.
            (Mode::Stepping, Event::Paste(text)) if self.player.is_none() => {
                self.mode = Mode::Editor(Editor::with_text(&self.session, self.pen, Some(&text)))
            }
            (_, Event::Mouse(mouse)) => self.mouse(mouse),
            _ => {}
        }
        self.keep_recording();
    }

    fn key(&mut self, event: KeyEvent) {
        let key = keys::name(event);
        if key == "Ctrl-C" {
            return self.quit();
        }
        match std::mem::replace(&mut self.mode, Mode::Stepping) {
            Mode::Stepping if self.player.is_some() => self.player_key(&key),
            Mode::Stepping => self.stepping_key(&key),
            Mode::Gallery(gallery) => self.gallery_key(gallery, &key),
            Mode::Help(first) => match keys::motion(&key) {
                Some(rows) => self.mode = Mode::Help(first.saturating_add_signed(rows)),
                None if self.is_placeholder => self.mode = Mode::Gallery(Gallery::default()),
                None => {}
            },
            Mode::Prompt(prompt) => self.prompt_key(prompt, event),
            Mode::Editor(editor) => self.editor_key(editor, event),
            Mode::Confirm { line, .. } if key.eq_ignore_ascii_case("y") => {
                self.session.notice = self.execute(&line, true).err().or(self.session.notice.take())
            }
            Mode::Confirm { line, .. } => self.mode = Mode::Prompt(Prompt::with_text(&line)),
        }
    }

    pub(super) fn stepping_key(&mut self, key: &str) {
        let (was_playing, display) = (self.playing.is_some(), &self.session.display);
        let line = match key {
            "Esc" if self.session.running().is_some() || was_playing => {
                self.playing = None;
                return self.session.stop();
            }
            "Esc" if display.list.is_some() => "panes".to_owned(),
            "Esc" if display.explains => "explain".to_owned(),
            "Esc" if self.session.notice.is_some() => return self.session.notice = None,
            "Esc" if display.is_zoomed => "zoom".to_owned(),
            "Esc" if !display.caption.is_empty() => "say".to_owned(),
            "BackTab" => format!("focus {}", Pane::NAMES[display.pane_after(-1) as usize]),
            key => table::line_for(key).unwrap_or_default(),
        };
        if !line.is_empty()
            && let Err(refused) = self.execute(&line, false)
        {
            self.session.notice = Some(refused);
        }
    }

    /// A scroll goes only as far as the pane has lines, so that the next one back is seen at once.
    pub(super) fn perform(&mut self, command: Command) -> Result<(), Refused> {
        let display = &self.session.display;
        let rows = match (&command, display.focused) {
            _ if display.list.is_some() => None,
            (Command::Scroll(rows), Pane::Term | Pane::Image) => Some(*rows),
            (Command::Down, Pane::Image) => Some(1),
            (Command::Up, Pane::Image) => Some(-1),
            _ => None,
        };
        let Some(rows) = rows else { return self.session.begin(command) };
        let (least, most) = self.drawn.scroll_room[display.focused as usize];
        let now = display.scroll[display.focused as usize];
        match now.clamp(least, most).saturating_add(rows).clamp(least, most).saturating_sub(now) {
            0 => Ok(()),
            possible if possible == rows => self.session.begin(command),
            possible => self.session.begin(Command::Scroll(possible)),
        }
    }

    fn mouse(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        let target = self.drawn.targets.iter().find(|(area, _)| area.contains(at)).map(|(_, target)| *target);
        let rows = match mouse.kind {
            MouseEventKind::ScrollDown => 1,
            MouseEventKind::ScrollUp => -1,
            MouseEventKind::Down(MouseButton::Left) => 0,
            _ => return,
        };
        match (&mut self.mode, target) {
            (Mode::Help(first), _) => *first = first.saturating_add_signed(rows),
            (Mode::Gallery(_), Some(Target::Row(picked))) if rows == 0 => self.gallery_key(Gallery { picked }, "Enter"),
            (Mode::Gallery(gallery), _) => gallery.move_by(rows),
            (Mode::Stepping, _) if self.player.is_none() => {
                let (session, pane) =
                    (&self.session, self.drawn.panes.iter().find(|(area, _)| area.contains(at)).map(|(_, pane)| *pane));
                let focus = pane.filter(|pane| *pane != session.display.focused).map(|pane| Command::Focus(Some(pane)));
                // A click on a redex chooses it and leaves the focus, so that `j` and `k` go on from there.
                let commands = match (target, session.display.list) {
                    _ if rows != 0 => [focus, Some(Command::Scroll(rows))],
                    (Some(Target::Node(position)), _) => [session.clicked(position).map(Command::Choose), None],
                    (Some(Target::Row(row)), Some((_, picked))) => {
                        [Some(Command::Scroll(row as isize - picked as isize)), Some(Command::Step(None))]
                    }
                    _ => [focus, None],
                };
                for command in commands.into_iter().flatten() {
                    self.session.notice = self.perform(command).err().or(self.session.notice.take());
                }
            }
            _ => {}
        }
    }

    /// When something is next due without an event. `was_waiting` says that another thread was at work before the last frame.
    pub(super) fn next_tick(&self, was_waiting: bool) -> Option<Instant> {
        let now = Instant::now();
        let working =
            self.session.running().map(|_| now).or((was_waiting || has_pending_tasks()).then(|| now + GLANCE));
        let timers = [
            self.playing,
            self.player.as_ref().and_then(Player::due),
            self.watched.as_ref().and_then(|watched| watched.due),
        ];
        timers.into_iter().chain([working]).flatten().min()
    }

    pub(super) fn tick(&mut self, now: Instant) {
        let started = Instant::now();
        self.session.work(|| started.elapsed() < SLICE);
        if self.playing.is_some_and(|due| due <= now) {
            let has_stepped = self.session.begin(Command::Step(None)).is_ok();
            let goes_on = has_stepped
                && self.session.chosen.is_some()
                && self.session.history.cycle(self.session.current).is_none();
            self.playing = goes_on.then(|| now + BEAT);
        }
        self.play_if_due(now);
        self.reload_if_due(now);
        self.keep_recording();
    }

    fn status(&self) -> Line {
        let recording =
            self.recorder.as_ref().map(|_| if self.recording_error.is_some() { "NOT recording" } else { "● rec" });
        let marks = [
            recording.map(|text| self.pen.say(text, Tone::Bad)),
            self.playing.map(|_| self.pen.say("playing", Tone::Good)),
            self.player.as_ref().map(|player| player.status(self.pen)),
        ];
        marks.into_iter().flatten().reduce(|all, next| all + self.pen.dim(" · ") + next).unwrap_or_default()
    }

    /// Gives the place of the text cursor, if there is one.
    pub(super) fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let (pen, area, status) = (self.pen, buffer.area, self.status());
        let (mut canvas, columns) =
            (Canvas::new(buffer, pen, self.palette), usize::from(area.width).saturating_sub(2).max(1));
        let (body, last_row) = (
            Rect { height: area.height.saturating_sub(1), ..area },
            Rect::new(1, area.height.saturating_sub(1), columns as u16, 1),
        );
        let mut cursor = None;
        match &mut self.mode {
            Mode::Gallery(gallery) => gallery.draw(&mut canvas, body, last_row),
            Mode::Help(first) => {
                let (mut lines, [_, rows]) = (help(pen, self.session.state().calculus, columns), Canvas::room(body));
                *first = (*first).min(lines.len().saturating_sub(rows));
                let corner = pen.dim(format!("↑{first} ↓{}", lines.len().saturating_sub(*first + rows)));
                canvas.pane(
                    body,
                    Content {
                        corner,
                        lines: lines.split_off(*first),
                        ..Content::titled(pen, "Help: keys and commands")
                    },
                    true,
                );
                canvas.lines(
                    last_row,
                    [pen.keys(&[("j k", "scroll"), ("Space", "next page"), ("Esc", "back")], columns)],
                );
            }
            mode => {
                let rows = usize::from(area.height / 2).max(1);
                let (footer, at) = match mode {
                    Mode::Prompt(prompt) => prompt.lines(pen, &self.session, [columns, rows]),
                    Mode::Editor(editor) => editor.lines(pen, [columns, rows]),
                    Mode::Confirm { file, .. } => {
                        (pen.quote(&format!("`{file}` exists. Replace it? (y/n)"), Tone::Bad).wrapped(columns), None)
                    }
                    _ => (self.player.as_ref().map(|player| player.footer(pen, columns)).into_iter().collect(), None),
                };
                let top = area.height.saturating_sub(footer.len().min(rows) as u16);
                cursor = at
                    .map(|[column, row]| Position::new(1 + column as u16, top + row as u16))
                    .filter(|cursor| area.contains(*cursor));
                Screen { session: &self.session, chrome: Chrome { status, footer } }.draw(&mut canvas);
            }
        }
        self.drawn = canvas.drawn;
        self.size = (area.width, area.height);
        cursor
    }
}
