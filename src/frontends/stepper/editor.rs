//! Editing the term, with its errors shown as it is typed.

use super::failure::Failure;
use super::gallery::Gallery;
use super::model::{Mode, Model};
use crate::logic::calculus::Calculus;
use crate::presentation::document::{Emphasis, Line, Pen, Tone};
use crate::presentation::session::Key;
use crate::presentation::session::{Draft, Opening, Session};
use crate::support::source::text::{inert, width};
use crate::support::source::{Diagnostic, Source};
use std::sync::{Arc, OnceLock};
use tui_input::{Input, InputRequest};
use unicode_segmentation::UnicodeSegmentation;

/// The whole file is read again for each frame.
const LARGEST_EDITED: usize = 20_000;

/// A column and a row.
pub type Place = [usize; 2];

/// What `Enter` would open, with a word on how it reads.
type Reading = Result<(Opening, String), Unread>;

#[derive(Clone, Copy)]
enum Elsewhere {
    InCalculus(&'static Calculus),
    AsGoal,
}

#[derive(Clone)]
struct Unread {
    error: Diagnostic,
    /// Another way in which the text reads, and what `Tab` would open then.
    elsewhere: Option<(Elsewhere, Box<Opening>)>,
}

#[derive(Clone)]
pub struct Editor {
    draft: Arc<Draft>,
    /// `None` for a term that is typed afresh, whose calculus is detected.
    calculus: Option<&'static Calculus>,
    /// A formula that is typed becomes a goal with this session's definitions.
    session: Box<Session>,
    input: Input,
    /// Of the text as it is. It is made when first wanted, so keys that come together cost one reading.
    reading: Arc<OnceLock<Reading>>,
}

/// Puts text in at the cursor, all at once.
pub fn insert(input: &mut Input, text: &str) {
    let text = inert(text);
    let cursor = input.cursor();
    let value: String =
        input.value().chars().take(cursor).chain(text.chars()).chain(input.value().chars().skip(cursor)).collect();
    *input = Input::new(value).with_cursor(cursor + text.chars().count());
}

/// Edits a line by a key, as a shell does. Says whether the text has changed.
pub fn type_into(input: &mut Input, key: Key) -> bool {
    let request = match key {
        Key::Char(sign) => InputRequest::InsertChar(sign),
        Key::Backspace | Key::Ctrl('h') => InputRequest::DeletePrevChar,
        Key::Delete => InputRequest::DeleteNextChar,
        Key::Left | Key::Ctrl('b') => InputRequest::GoToPrevChar,
        Key::Right | Key::Ctrl('f') => InputRequest::GoToNextChar,
        Key::CtrlLeft => InputRequest::GoToPrevWord,
        Key::CtrlRight => InputRequest::GoToNextWord,
        Key::Home | Key::Ctrl('a') => InputRequest::GoToStart,
        Key::End | Key::Ctrl('e') => InputRequest::GoToEnd,
        Key::Ctrl('u') => InputRequest::DeleteLine,
        Key::Ctrl('w') | Key::AltBackspace => InputRequest::DeletePrevWord,
        Key::CtrlDelete => InputRequest::DeleteNextWord,
        Key::Ctrl('k') => InputRequest::DeleteTillEnd,
        Key::Ctrl('y') => InputRequest::Yank,
        _ => return false,
    };
    input.handle(request).is_some_and(|change| change.value)
}

/// The text in rows of `columns`, with the bytes at `marked` marked, and the place of the cursor.
pub fn rows_of(input: &Input, columns: usize, marked: std::ops::Range<usize>) -> (Vec<Line>, Place) {
    let text = input.value();
    let cursor = text.char_indices().nth(input.cursor()).map_or(text.len(), |(offset, _)| offset);
    let mut lines = Vec::new();
    let mut line = Line::default();
    let mut place = [0, 0];
    for (offset, grapheme) in text.grapheme_indices(true).chain([(text.len(), " ")]) {
        let shown = if grapheme == "\n" { " ".to_owned() } else { inert(grapheme).into_owned() };
        if line.width() + width(&shown) > columns {
            lines.push(std::mem::take(&mut line));
        }
        if offset <= cursor {
            place = [line.width(), lines.len()];
        }
        line += Line::of(shown, Tone::Plain).emphasised(if marked.contains(&offset) {
            Emphasis::Clash
        } else {
            Emphasis::None
        });
        if grapheme == "\n" || offset == text.len() {
            lines.push(std::mem::take(&mut line));
        }
    }
    (lines, place)
}

impl Editor {
    pub fn open(session: &Session, pen: Pen) -> Result<Editor, Failure> {
        if session.term().size() > LARGEST_EDITED && session.state().step > 0
            || session.state().input.opening.source.text.len() > 20 * LARGEST_EDITED
        {
            return Err(Failure::TooLargeToEdit);
        }
        Ok(Editor::with_text(session, pen, None))
    }

    /// Without a text, it starts with the current term's.
    pub fn with_text(session: &Session, pen: Pen, text: Option<&str>) -> Editor {
        let draft = Arc::new(session.draft_to_edit(pen.script()));
        let calculus = Some(session.state().calculus);
        let mut editor = Editor {
            draft: Arc::clone(&draft),
            calculus,
            session: Box::new(session.clone()),
            input: Input::default(),
            reading: Arc::default(),
        };
        editor.paste(text.unwrap_or(draft.text()));
        editor
    }

    /// For a term of one's own, with the prelude and in any calculus.
    pub fn blank(session: &Session) -> Editor {
        let draft = Arc::new(Draft::blank(session.state().library()));
        Editor {
            draft,
            calculus: None,
            session: Box::new(session.clone()),
            input: Input::default(),
            reading: Arc::default(),
        }
    }

    pub fn paste(&mut self, text: &str) {
        insert(&mut self.input, &Source::new("", text).text);
        self.reading = Arc::default();
    }

    fn reading(&self) -> &Reading {
        self.reading.get_or_init(|| {
            let draft = self.draft.with_text(self.input.value());
            let (opening, document) = draft.read(self.calculus).map_err(|error| {
                let elsewhere = self.calculus.filter(|_| error.span.is_some()).and_then(|_| draft.read_elsewhere());
                let elsewhere =
                    elsewhere.map(|(opening, document)| (Elsewhere::InCalculus(document.calculus), opening));
                let as_goal = || Some((Elsewhere::AsGoal, self.session.opening_of_goal(self.input.value()).ok()?));
                Unread { error, elsewhere: elsewhere.or_else(as_goal).map(|(how, opening)| (how, Box::new(opening))) }
            })?;
            let warning = document.warnings.last().map(|warning| format!("; warning: {}", warning.message));
            let prelude = if opening.options.prelude { ", with the prelude" } else { "" };
            Ok((opening, format!("reads in {}{prelude}{}", document.calculus.id, warning.unwrap_or_default())))
        })
    }

    /// The lines that take the footer's place, and the cursor among them.
    pub fn lines(&self, pen: Pen, [columns, rows]: Place) -> (Vec<Line>, Option<Place>) {
        let (marked, verdict) = match self.reading() {
            Ok((_, how)) => (0..0, pen.plain(how).toned(Tone::Good)),
            Err(Unread { elsewhere: Some((Elsewhere::AsGoal, _)), .. }) => {
                (0..0, pen.say("This is a formula, and no term. Enter makes it a goal to prove.", Tone::Good))
            }
            Err(Unread { error, elsewhere }) => {
                let offer = match elsewhere {
                    Some((Elsewhere::InCalculus(other), _)) => {
                        format!("It reads in {}: Tab takes it there. ", other.id)
                    }
                    _ => String::new(),
                };
                let marked = error.span.as_ref().map_or(0..0, |span| span.start..span.end.max(span.start + 1));
                (marked, pen.say(offer, Tone::Good) + pen.quote(&error.message, Tone::Bad))
            }
        };
        let mut verdict = verdict.wrapped(columns);
        verdict.resize((rows / 4).min(2), Line::default());
        let title = pen.say("Edit  ", Tone::Rule)
            + pen.keys(
                &[("\\", "is λ"), ("Ctrl-U", "clear"), ("Alt-Enter", "new line"), ("Enter", "take"), ("Esc", "drop")],
                columns.saturating_sub(6),
            );
        let title = Some(title).filter(|_| rows > 2);
        let (mut text, [column, row]) = rows_of(&self.input, columns, marked);
        let above = usize::from(title.is_some());
        let room = rows.saturating_sub(verdict.len() + 1).max(1);
        let shown = crate::presentation::view::window(text.len(), row, room);
        let place = [column, above + row - shown.start];
        (title.into_iter().chain(text.drain(shown)).chain(verdict).collect(), Some(place))
    }
}

impl Model {
    pub fn editor_key(&mut self, mut editor: Editor, key: Key) {
        match key {
            Key::Esc if self.is_placeholder => return self.mode = Mode::Gallery(Gallery::default()),
            Key::Esc => return,
            key @ (Key::Enter | Key::Tab) => {
                let opening = match (key, editor.reading().clone()) {
                    (Key::Enter, Ok((opening, _))) => Some(opening),
                    (_, Err(Unread { elsewhere: Some((Elsewhere::AsGoal, opening)), .. })) => Some(*opening),
                    (Key::Tab, Err(Unread { elsewhere, .. })) => elsewhere.map(|(_, opening)| *opening),
                    _ => None,
                };
                match opening.map(|opening| self.open(opening)) {
                    Some(Ok(())) => return,
                    Some(Err(refused)) => {
                        let error = Diagnostic::nowhere(refused.to_string());
                        editor.reading = Arc::new(Err(Unread { error, elsewhere: None }).into());
                    }
                    None => {}
                }
            }
            Key::AltEnter => editor.paste("\n"),
            _ => {
                if type_into(&mut editor.input, key) {
                    editor.reading = Arc::default();
                }
            }
        }
        self.mode = Mode::Editor(editor);
    }
}
