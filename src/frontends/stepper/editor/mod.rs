//! Editing the term, with its errors shown as it is typed.

mod update;

use super::failure::Failure;
use super::text_input::{CursorPlace, insert, rows_of};
use crate::logic::calculus::Calculus;
use crate::presentation::document::{Line, Pen, Size, Tone};
use crate::presentation::session::{Draft, Opening, Session};
use crate::support::source::{Diagnostic, Source};
use std::sync::{Arc, OnceLock};
use tui_input::Input;

/// The most nodes of a term that can be edited. There is a limit because each change reads the whole file again.
const LARGEST_EDITED: usize = 20_000;

/// What `Enter` would open, with a remark on how the text reads, or else why the text does not read.
type Reading = Result<(Opening, String), Unread>;

/// How a text reads that is no term of the editor's calculus.
#[derive(Clone, Copy)]
enum OtherReading {
    InCalculus(&'static Calculus),
    AsGoal,
}

#[derive(Clone)]
struct Unread {
    error: Diagnostic,
    /// Another way in which the text reads, and what `Tab` would open then.
    other_reading: Option<(OtherReading, Box<Opening>)>,
}

#[derive(Clone)]
pub struct Editor {
    draft: Arc<Draft>,
    /// The calculus of the text. It is `None` for a new term, whose calculus is detected.
    calculus: Option<&'static Calculus>,
    /// The session being edited. A formula that is typed becomes a goal with this session's definitions.
    session: Box<Session>,
    input: Input,
    /// The reading of the current text. It is computed when first needed, so a burst of keys costs only one reading.
    reading: Arc<OnceLock<Reading>>,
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

    /// An editor with this text in it. Without a text, it starts with the current term.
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

    /// An empty editor for a new term, which may use the prelude and be in any calculus.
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
                let other_reading = self.calculus.filter(|_| error.span.is_some()).and_then(|_| draft.read_elsewhere());
                let other_reading =
                    other_reading.map(|(opening, document)| (OtherReading::InCalculus(document.calculus), opening));
                let as_goal = || Some((OtherReading::AsGoal, self.session.opening_of_goal(self.input.value()).ok()?));
                Unread {
                    error,
                    other_reading: other_reading.or_else(as_goal).map(|(how, opening)| (how, Box::new(opening))),
                }
            })?;
            let warning = document.warnings.last().map(|warning| format!("; warning: {}", warning.message));
            let prelude = if opening.options.prelude { ", with the prelude" } else { "" };
            Ok((opening, format!("reads in {}{prelude}{}", document.calculus.id, warning.unwrap_or_default())))
        })
    }

    /// The lines that take the footer's place, and the cursor among them.
    pub fn lines(&self, pen: Pen, [columns, rows]: Size) -> (Vec<Line>, Option<CursorPlace>) {
        let (marked, verdict) = match self.reading() {
            Ok((_, how)) => (0..0, pen.plain(how).toned(Tone::Good)),
            Err(Unread { other_reading: Some((OtherReading::AsGoal, _)), .. }) => {
                (0..0, pen.say("This is a formula, and no term. Enter makes it a goal to prove.", Tone::Good))
            }
            Err(Unread { error, other_reading }) => {
                let offer = match other_reading {
                    Some((OtherReading::InCalculus(other), _)) => {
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
